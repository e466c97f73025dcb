/* Typed fields of a request's input. Each reader returns false if its value is absent or bad. */
#ifndef INPUT_H
#define INPUT_H

#include "json.h"

typedef struct {
    int n;
    int64_t **at; /* at[i][j] is the cost from i to j */
} Costs;

typedef struct {
    int length;
    int *node;
} Nodes;

bool read_int(const Json *value, int64_t low, int64_t high, int64_t *number);

/* A list of exactly `length` integers. */
bool read_ints(const Json *value, int length, int64_t **numbers);

/* A list of distinct nodes, each from 0 to n - 1. */
bool read_nodes(const Json *value, int n, Nodes *nodes);

/* A square matrix with a zero diagonal. */
bool read_costs(const Json *value, int min_rows, Costs *costs);
bool read_symmetric_costs(const Json *value, int min_rows, Costs *costs);

#endif
