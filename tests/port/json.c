#include "json.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "arena.h"

enum { MAX_NESTING = 64 };

/* Building and looking up */

Json *json_new(JsonType type)
{
    Json *value = NEW(Json, 1);
    value->type = type;
    return value;
}

Json *json_bool(bool truth)
{
    Json *value = json_new(JSON_BOOL);
    value->number = truth;
    return value;
}

Json *json_int(int64_t number)
{
    Json *value = json_new(JSON_INT);
    value->number = number;
    return value;
}

Json *json_string(const char *text)
{
    Json *value = json_new(JSON_STRING);
    value->text = text;
    return value;
}

Json *json_ints(const int *numbers, int count)
{
    Json *array = json_new(JSON_ARRAY);
    for (int i = 0; i < count; i++)
        json_append(array, json_int(numbers[i]));
    return array;
}

void json_append(Json *array, Json *item)
{
    if (array->last)
        array->last->next = item;
    else
        array->first = item;
    array->last = item;
    array->length++;
}

void json_set(Json *object, const char *key, Json *item)
{
    item->key = key;
    json_append(object, item);
}

bool json_is(const Json *value, JsonType type)
{
    return value && value->type == type;
}

const Json *json_get(const Json *object, const char *key)
{
    if (!json_is(object, JSON_OBJECT))
        return NULL;
    for (const Json *item = object->first; item; item = item->next)
        if (strcmp(item->key, key) == 0)
            return item;
    return NULL;
}

/* Parsing. Each function moves the cursor `at` past what it reads. */

static Json *parse_value(char **at, int nesting);

static void skip_space(char **at)
{
    *at += strspn(*at, " \t\r\n");
}

static bool accept(char **at, const char *token)
{
    skip_space(at);
    if (strncmp(*at, token, strlen(token)) != 0)
        return false;
    *at += strlen(token);
    return true;
}

/* Reads a string whose opening quote has been read. */
static const char *parse_text(char **at)
{
    char *text = *at;
    char *end = text + strcspn(text, "\"\\");
    if (*end != '"')
        return NULL;
    *end = '\0';
    *at = end + 1;
    return text;
}

static Json *parse_int(char **at)
{
    const char *digits = **at == '-' ? *at + 1 : *at;
    if (!isdigit((unsigned char)*digits))
        return NULL;
    errno = 0;
    long long number = strtoll(*at, at, 10);
    return errno ? NULL : json_int(number);
}

/* Reads an array or an object whose opening bracket has been read. */
static Json *parse_items(char **at, JsonType type, const char *closer, int nesting)
{
    Json *parent = json_new(type);
    if (accept(at, closer))
        return parent;
    do {
        const char *key = NULL;
        if (type == JSON_OBJECT) {
            key = accept(at, "\"") ? parse_text(at) : NULL;
            if (!key || !accept(at, ":"))
                return NULL;
        }
        Json *item = parse_value(at, nesting + 1);
        if (!item)
            return NULL;
        json_set(parent, key, item);
    } while (accept(at, ","));
    return accept(at, closer) ? parent : NULL;
}

static Json *parse_value(char **at, int nesting)
{
    if (nesting > MAX_NESTING)
        return NULL;
    if (accept(at, "["))
        return parse_items(at, JSON_ARRAY, "]", nesting);
    if (accept(at, "{"))
        return parse_items(at, JSON_OBJECT, "}", nesting);
    if (accept(at, "\"")) {
        const char *text = parse_text(at);
        return text ? json_string(text) : NULL;
    }
    if (accept(at, "true"))
        return json_bool(true);
    if (accept(at, "false"))
        return json_bool(false);
    if (accept(at, "null"))
        return json_new(JSON_NULL);
    return parse_int(at);
}

Json *json_parse(char *text)
{
    Json *value = parse_value(&text, 0);
    skip_space(&text);
    return *text == '\0' ? value : NULL;
}

/* Printing */

static void print_items(const Json *parent, char opener, char closer, FILE *out)
{
    fputc(opener, out);
    for (const Json *item = parent->first; item; item = item->next) {
        if (item->key)
            fprintf(out, "\"%s\": ", item->key);
        json_print(item, out);
        if (item->next)
            fputs(", ", out);
    }
    fputc(closer, out);
}

void json_print(const Json *value, FILE *out)
{
    switch (value->type) {
    case JSON_NULL:
        fputs("null", out);
        break;
    case JSON_BOOL:
        fputs(value->number ? "true" : "false", out);
        break;
    case JSON_INT:
        fprintf(out, "%" PRId64, value->number);
        break;
    case JSON_STRING:
        fprintf(out, "\"%s\"", value->text);
        break;
    case JSON_ARRAY:
        print_items(value, '[', ']', out);
        break;
    case JSON_OBJECT:
        print_items(value, '{', '}', out);
        break;
    }
}
