/* Cluster Optimization, the best nodes for an order of clusters: Karapetyan and Gutin 2011, Sec. 3.
 * It is a shortest path through the clusters, from each node of the smallest back to that node. */
#include "arena.h"
#include "input.h"
#include "operations.h"

typedef struct {
    Costs costs;
    int m;             /* the number of clusters */
    Nodes *cluster_at; /* the cluster at each place of the tour */
    int64_t *distance; /* for each node, the length of the shortest path from the start */
    int *previous;     /* and the node before it on that path */
} Layers;

/* Reaches `node` from the best node of `layer`, which on ties is the earliest in the list. */
static void reach(Layers *l, Nodes layer, int node)
{
    int best = -1;
    int64_t shortest = 0;
    for (int i = 0; i < layer.length; i++) {
        int from = layer.node[i];
        int64_t length = l->distance[from] + l->costs.at[from][node];
        if (best < 0 || length < shortest) {
            best = from;
            shortest = length;
        }
    }
    l->distance[node] = shortest;
    l->previous[node] = best;
}

/* Returns the cost of the shortest tour with `start` at place f, and leaves it in `previous`. */
static int64_t shortest_through(Layers *l, int f, int start)
{
    Nodes layer = {1, &start};
    l->distance[start] = 0;
    for (int step = 1; step < l->m; step++) {
        Nodes next = l->cluster_at[(f + step) % l->m];
        for (int i = 0; i < next.length; i++)
            reach(l, layer, next.node[i]);
        layer = next;
    }
    reach(l, layer, start);
    return l->distance[start];
}

/* Fills `tour` and returns its cost. Walking back from place f settles ties in the right order. */
static int64_t optimize(Layers *l, int *tour)
{
    int f = 0;
    for (int place = 1; place < l->m; place++)
        if (l->cluster_at[place].length < l->cluster_at[f].length)
            f = place;

    int64_t shortest = 0;
    for (int i = 0; i < l->cluster_at[f].length; i++) {
        int node = l->cluster_at[f].node[i];
        int64_t cost = shortest_through(l, f, node);
        if (i > 0 && cost >= shortest)
            continue;
        shortest = cost;
        for (int step = l->m; step > 0; step--) {
            tour[(f + step) % l->m] = node;
            node = l->previous[node];
        }
    }
    return shortest;
}

/* Returns the cluster at each place of `tour`, or NULL unless `clusters` is a partition of the n
 * nodes and the tour has one node of each. */
static Nodes *read_clusters(const Json *clusters, int n, Nodes tour)
{
    if (!json_is(clusters, JSON_ARRAY) || clusters->length != tour.length)
        return NULL;
    Nodes *cluster_at = NEW(Nodes, tour.length);
    bool *seen = NEW(bool, n);
    int covered = 0;
    for (const Json *item = clusters->first; item; item = item->next) {
        Nodes cluster;
        if (!read_nodes(item, n, &cluster))
            return NULL;
        int visits = 0;
        for (int i = 0; i < cluster.length; i++) {
            if (seen[cluster.node[i]])
                return NULL;
            seen[cluster.node[i]] = true;
            for (int place = 0; place < tour.length; place++) {
                if (tour.node[place] == cluster.node[i]) {
                    cluster_at[place] = cluster;
                    visits++;
                }
            }
        }
        if (visits != 1)
            return NULL;
        covered += cluster.length;
    }
    return covered == n ? cluster_at : NULL;
}

Json *op_cluster_optimization(const Json *input)
{
    Costs costs;
    Nodes tour;
    if (!read_costs(json_get(input, "costs"), 1, &costs)
        || !read_nodes(json_get(input, "tour"), costs.n, &tour))
        return NULL;
    Nodes *cluster_at = read_clusters(json_get(input, "clusters"), costs.n, tour);
    if (!cluster_at)
        return NULL;

    Layers layers = {costs, tour.length, cluster_at, NEW(int64_t, costs.n), NEW(int, costs.n)};
    int64_t cost = optimize(&layers, tour.node);

    Json *output = json_new(JSON_OBJECT);
    json_set(output, "cost", json_int(cost));
    json_set(output, "tour", json_ints(tour.node, tour.length));
    return output;
}
