/* An example port: six operations behind the oracle protocol of docs/porting.md.
 *
 *     cc -std=c11 -O1 -o /tmp/port tests/port/[a-z]*.c
 *     scripts/pypy scripts/conform.py -- /tmp/port
 */
#include <stdlib.h>
#include <string.h>

#include "arena.h"
#include "operations.h"

static const struct {
    const char *name;
    Json *(*run)(const Json *input);
} OPERATIONS[] = {
    {"random", op_random},
    {"one_tree", op_one_tree},
    {"alpha", op_alpha},
    {"lk_simple", op_lk_simple},
    {"cluster_optimization", op_cluster_optimization},
    {"archive_2d", op_archive_2d},
};

enum { OPERATION_COUNT = sizeof OPERATIONS / sizeof OPERATIONS[0] };

static Json *hello(void)
{
    Json *names = json_new(JSON_ARRAY);
    for (int i = 0; i < OPERATION_COUNT; i++)
        json_append(names, json_string(OPERATIONS[i].name));
    Json *output = json_new(JSON_OBJECT);
    json_set(output, "protocol", json_string("lkref-oracle/1"));
    json_set(output, "operations", names);
    return output;
}

/* Returns the request's output, or NULL with the reason in `error`. */
static Json *dispatch(const Json *request, const char **error)
{
    const Json *op = json_get(request, "op");
    if (!json_is(op, JSON_STRING)) {
        *error = "malformed request";
        return NULL;
    }
    if (strcmp(op->text, "hello") == 0)
        return hello();
    for (int i = 0; i < OPERATION_COUNT; i++) {
        if (strcmp(op->text, OPERATIONS[i].name) == 0) {
            *error = "the input does not meet docs/operations.md";
            return OPERATIONS[i].run(json_get(request, "input"));
        }
    }
    *error = "unknown operation";
    return NULL;
}

static Json *answer_to(const Json *request)
{
    const Json *id = json_get(request, "id");
    Json *answer = json_new(JSON_OBJECT);
    json_set(answer, "id", json_is(id, JSON_INT) ? json_int(id->number) : json_new(JSON_NULL));
    const char *error = NULL;
    Json *output = dispatch(request, &error);
    if (output)
        json_set(answer, "output", output);
    else
        json_set(answer, "error", json_string(error));
    return answer;
}

/* Returns the next line, however long, or NULL at the end of the input. */
static char *read_line(FILE *in)
{
    size_t length = 0, capacity = 4096;
    char *line = NEW(char, capacity);
    int c;
    while ((c = getc(in)) != EOF && c != '\n') {
        if (length + 1 == capacity) {
            capacity *= 2;
            line = memcpy(NEW(char, capacity), line, length);
        }
        line[length++] = (char)c;
    }
    return c == EOF && length == 0 ? NULL : line;
}

int main(void)
{
    char *line;
    while ((line = read_line(stdin))) {
        json_print(answer_to(json_parse(line)), stdout);
        putchar('\n');
        fflush(stdout);
        arena_release();
    }
    arena_release();
    return EXIT_SUCCESS;
}
