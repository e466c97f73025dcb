/* Minimum 1-trees and alpha-nearness: Helsgaun 2000, Sec. 4.1. */
#include "arena.h"
#include "input.h"
#include "operations.h"

enum { NONE = -1 };

typedef struct {
    Costs costs;
    int64_t *pi;
    int *dad;    /* NONE for node 0, the root */
    int *order;  /* the nodes as they joined, so each comes after its dad */
    int special; /* a leaf of the spanning tree */
    int first;   /* its neighbour in that tree */
    int second;  /* the other end of its extra edge */
} OneTree;

static int64_t d(const OneTree *tree, int i, int j)
{
    return tree->costs.at[i][j] + tree->pi[i] + tree->pi[j];
}

/* Prim's algorithm. Strict comparisons keep the lowest node and the earliest dad on ties. */
static void span(OneTree *tree)
{
    int n = tree->costs.n;
    int *dad = tree->dad = NEW(int, n); /* at first, node 0 is the nearest to every node */
    bool *joined = NEW(bool, n);
    tree->order = NEW(int, n);
    dad[0] = NONE;
    joined[0] = true;
    for (int size = 1; size < n; size++) {
        int next = NONE;
        for (int v = 0; v < n; v++)
            if (!joined[v] && (next == NONE || d(tree, v, dad[v]) < d(tree, next, dad[next])))
                next = v;
        joined[next] = true;
        tree->order[size] = next;
        for (int v = 0; v < n; v++)
            if (!joined[v] && d(tree, v, next) < d(tree, v, dad[v]))
                dad[v] = next;
    }
}

static int nearest_except(const OneTree *tree, int node, int excluded)
{
    int nearest = NONE;
    for (int v = 0; v < tree->costs.n; v++) {
        if (v == node || v == excluded)
            continue;
        if (nearest == NONE || d(tree, node, v) < d(tree, node, nearest))
            nearest = v;
    }
    return nearest;
}

/* The special node is the leaf whose second nearest neighbour is farthest. */
static void choose_special(OneTree *tree)
{
    int n = tree->costs.n;
    int *degree = NEW(int, n);
    for (int v = 1; v < n; v++) {
        degree[v]++;
        degree[tree->dad[v]]++;
    }
    tree->special = NONE;
    for (int leaf = 0; leaf < n; leaf++) {
        if (degree[leaf] != 1)
            continue;
        int first = leaf == 0 ? tree->order[1] : tree->dad[leaf];
        int second = nearest_except(tree, leaf, first);
        if (tree->special == NONE || d(tree, leaf, second) > d(tree, tree->special, tree->second)) {
            tree->special = leaf;
            tree->first = first;
            tree->second = second;
        }
    }
}

static bool build_one_tree(const Json *input, OneTree *tree)
{
    if (!read_symmetric_costs(json_get(input, "costs"), 3, &tree->costs)
        || !read_ints(json_get(input, "pi"), tree->costs.n, &tree->pi))
        return false;
    span(tree);
    choose_special(tree);
    return true;
}

static int64_t lower_bound(const OneTree *tree)
{
    int64_t w = d(tree, tree->special, tree->second);
    for (int v = 1; v < tree->costs.n; v++)
        w += d(tree, v, tree->dad[v]);
    for (int v = 0; v < tree->costs.n; v++)
        w -= 2 * tree->pi[v];
    return w;
}

/* Fig. 7: beta[i][j] is the longest edge on the spanning tree's path from i to j. The special
 * node is a leaf, so no path between two other nodes passes through it. */
static int64_t **longest_edges(const OneTree *tree)
{
    int n = tree->costs.n;
    int64_t **beta = NEW(int64_t *, n);
    for (int v = 0; v < n; v++) {
        beta[v] = NEW(int64_t, n);
        beta[v][v] = INT64_MIN;
    }
    for (int later = 1; later < n; later++) {
        int j = tree->order[later], dad = tree->dad[j];
        int64_t edge = d(tree, j, dad);
        for (int earlier = 0; earlier < later; earlier++) {
            int i = tree->order[earlier];
            beta[i][j] = beta[j][i] = beta[i][dad] > edge ? beta[i][dad] : edge;
        }
    }
    return beta;
}

static int64_t alpha(const OneTree *tree, int64_t **beta, int i, int j)
{
    if (i == j)
        return 0;
    if (i != tree->special && j != tree->special)
        return d(tree, i, j) - beta[i][j];
    if (i == tree->first || j == tree->first)
        return 0;
    /* Rule (b): the edge replaces the longer of the special node's two. */
    return d(tree, i, j) - d(tree, tree->special, tree->second);
}

Json *op_one_tree(const Json *input)
{
    OneTree tree;
    if (!build_one_tree(input, &tree))
        return NULL;
    Json *output = json_new(JSON_OBJECT);
    json_set(output, "dad", json_ints(tree.dad, tree.costs.n));
    json_set(output, "special", json_int(tree.special));
    json_set(output, "second", json_int(tree.second));
    json_set(output, "w", json_int(lower_bound(&tree)));
    return output;
}

Json *op_alpha(const Json *input)
{
    OneTree tree;
    if (!build_one_tree(input, &tree))
        return NULL;
    int64_t **beta = longest_edges(&tree);
    Json *matrix = json_new(JSON_ARRAY);
    for (int i = 0; i < tree.costs.n; i++) {
        Json *row = json_new(JSON_ARRAY);
        for (int j = 0; j < tree.costs.n; j++)
            json_append(row, json_int(alpha(&tree, beta, i, j)));
        json_append(matrix, row);
    }
    Json *output = json_new(JSON_OBJECT);
    json_set(output, "alpha", matrix);
    return output;
}
