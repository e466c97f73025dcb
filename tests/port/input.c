#include "input.h"

#include "arena.h"

bool read_int(const Json *value, int64_t low, int64_t high, int64_t *number)
{
    if (!json_is(value, JSON_INT) || value->number < low || value->number > high)
        return false;
    *number = value->number;
    return true;
}

bool read_ints(const Json *value, int length, int64_t **numbers)
{
    if (!json_is(value, JSON_ARRAY) || value->length != length)
        return false;
    int64_t *number = *numbers = NEW(int64_t, length);
    for (const Json *item = value->first; item; item = item->next)
        if (!read_int(item, INT64_MIN, INT64_MAX, number++))
            return false;
    return true;
}

bool read_nodes(const Json *value, int n, Nodes *nodes)
{
    if (!json_is(value, JSON_ARRAY))
        return false;
    bool *seen = NEW(bool, n);
    *nodes = (Nodes){0, NEW(int, value->length)};
    for (const Json *item = value->first; item; item = item->next) {
        int64_t node;
        if (!read_int(item, 0, n - 1, &node) || seen[node])
            return false;
        seen[node] = true;
        nodes->node[nodes->length++] = (int)node;
    }
    return true;
}

bool read_costs(const Json *value, int min_rows, Costs *costs)
{
    if (!json_is(value, JSON_ARRAY) || value->length < min_rows)
        return false;
    *costs = (Costs){value->length, NEW(int64_t *, value->length)};
    int i = 0;
    for (const Json *row = value->first; row; row = row->next, i++)
        if (!read_ints(row, costs->n, &costs->at[i]) || costs->at[i][i] != 0)
            return false;
    return true;
}

bool read_symmetric_costs(const Json *value, int min_rows, Costs *costs)
{
    if (!read_costs(value, min_rows, costs))
        return false;
    for (int i = 0; i < costs->n; i++)
        for (int j = 0; j < i; j++)
            if (costs->at[i][j] != costs->at[j][i])
                return false;
    return true;
}
