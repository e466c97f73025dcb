/* The part of JSON that this port needs: numbers are integers, and strings have no escapes. */
#ifndef JSON_H
#define JSON_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef enum { JSON_NULL, JSON_BOOL, JSON_INT, JSON_STRING, JSON_ARRAY, JSON_OBJECT } JsonType;

typedef struct Json {
    JsonType type;
    int64_t number;            /* of an integer or a boolean */
    const char *text;          /* of a string */
    int length;                /* of an array or an object */
    struct Json *first, *last; /* its items */
    struct Json *next;         /* the next item of the same parent */
    const char *key;           /* this item's name, if the parent is an object */
} Json;

/* Returns NULL unless `text` is one value. Strings are cut out of `text` in place. */
Json *json_parse(char *text);
void json_print(const Json *value, FILE *out);

/* Returns NULL if `object` is NULL, is no object, or lacks the key. */
const Json *json_get(const Json *object, const char *key);
bool json_is(const Json *value, JsonType type);

Json *json_new(JsonType type);
Json *json_bool(bool truth);
Json *json_int(int64_t number);
Json *json_string(const char *text);
Json *json_ints(const int *numbers, int count);
void json_append(Json *array, Json *item);
void json_set(Json *object, const char *key, Json *item);

#endif
