/* The simplified Lin-Kernighan heuristic: Karapetyan and Gutin 2011, Sec. 2, Alg. 1. */
#include <string.h>

#include "arena.h"
#include "input.h"
#include "operations.h"

typedef struct {
    Costs costs;
    int alpha;        /* the depth at which backtracking stops */
    int *tour;        /* T */
    int64_t cost;     /* w(T) */
    int *path;        /* P = b -> ... -> e */
    bool *restricted; /* R */
} Search;

static bool improve_path(Search *s, int depth);

static int64_t tour_cost(const Costs *costs, const int *tour)
{
    int64_t cost = 0;
    for (int i = 0; i < costs->n; i++)
        cost += costs->at[tour[i]][tour[(i + 1) % costs->n]];
    return cost;
}

static int *normal_form(const int *tour, int n)
{
    int start = 0;
    while (tour[start] != 0)
        start++;
    int step = tour[(start + 1) % n] < tour[(start + n - 1) % n] ? 1 : n - 1;
    int *normal = NEW(int, n);
    for (int i = 0, place = start; i < n; i++, place = (place + step) % n)
        normal[i] = tour[place];
    return normal;
}

/* g = w(x -> y) - w(e -> x), for the x at `place`. */
static int64_t gain(const Search *s, int place)
{
    int x = s->path[place], y = s->path[place + 1], e = s->path[s->costs.n - 1];
    return s->costs.at[x][y] - s->costs.at[e][x];
}

/* Fig. 1: turns b ... x y ... e into b ... x e ... y. Doing it again undoes it. */
static void reverse_after(Search *s, int place)
{
    for (int i = place + 1, j = s->costs.n - 1; i < j; i++, j--) {
        int node = s->path[i];
        s->path[i] = s->path[j];
        s->path[j] = node;
    }
}

/* Breaks the path after `place`, and accepts the tour or searches deeper. P is restored after. */
static bool try_move(Search *s, int place, int depth)
{
    int x = s->path[place];
    reverse_after(s, place);
    int64_t cost = tour_cost(&s->costs, s->path);
    bool improved = cost < s->cost;
    if (improved) {
        memcpy(s->tour, s->path, (size_t)s->costs.n * sizeof *s->tour);
        s->cost = cost;
    } else {
        s->restricted[x] = true;
        improved = improve_path(s, depth + 1);
        s->restricted[x] = false;
    }
    reverse_after(s, place);
    return improved;
}

/* ImprovePath. Returns whether it replaced T with a shorter tour. */
static bool improve_path(Search *s, int depth)
{
    int best = -1;
    for (int place = 0; place < s->costs.n - 1; place++) {
        if (s->restricted[s->path[place]] || gain(s, place) <= 0)
            continue;
        if (depth < s->alpha) {
            if (try_move(s, place, depth))
                return true;
        } else if (best < 0 || gain(s, place) > gain(s, best)) {
            best = place;
        }
    }
    return best >= 0 && try_move(s, best, depth);
}

/* Opens the tour at each edge in turn, and starts again after every improvement. */
static void improve_tour(Search *s)
{
    int n = s->costs.n;
    int j = 0;
    while (j < n) {
        for (int i = 0; i < n; i++)
            s->path[i] = s->tour[(j + i) % n];
        j = improve_path(s, 1) ? 0 : j + 1;
    }
}

Json *op_lk_simple(const Json *input)
{
    Costs costs;
    Nodes tour;
    int64_t alpha;
    if (!read_symmetric_costs(json_get(input, "costs"), 3, &costs)
        || !read_nodes(json_get(input, "tour"), costs.n, &tour) || tour.length != costs.n
        || !read_int(json_get(input, "alpha"), 1, 20, &alpha))
        return NULL;

    Search s = {
        .costs = costs,
        .alpha = (int)alpha,
        .tour = tour.node,
        .cost = tour_cost(&costs, tour.node),
        .path = NEW(int, costs.n),
        .restricted = NEW(bool, costs.n),
    };
    improve_tour(&s);

    Json *output = json_new(JSON_OBJECT);
    json_set(output, "cost", json_int(s.cost));
    json_set(output, "tour", json_ints(normal_form(s.tour, costs.n), costs.n));
    return output;
}
