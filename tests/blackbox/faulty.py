"""Solvers with one fault each. The decorator has what the report must say, and the options."""

import os
import random
import signal
import struct
from math import floor, hypot, inf, sqrt

from tests.blackbox import sound
from tests.blackbox.sound import all_tours, length, nearest

FAULTY = []


def fault(kind, cause, most_nodes, **options):
    def register(function):
        FAULTY.append((function, kind, cause, most_nodes, options))
        return function

    return register


def single(x):
    return struct.unpack("f", struct.pack("f", x))[0]


def edges(w, tour):
    return [w[tour[i - 1]][tour[i]] for i in range(len(tour))]


# Numbers


@fault("wrong cost", "32-bit overflow", 4)
def sums_in_32_bits(w):
    tour, cost = nearest(w)
    return tour, (cost + 2**31) % 2**32 - 2**31


@fault("wrong cost", "16-bit overflow", 2)
def costs_in_16_bits(w):
    return nearest([[cost % 2**16 for cost in row] for row in w])


@fault("wrong cost", "single precision", 4)
def sums_in_single_precision(w):
    tour, _ = nearest(w)
    total = 0.0
    for cost in edges(w, tour):
        total = single(total + cost)
    return tour, total


@fault("wrong cost", "double", 10, cases=48)
def sums_in_doubles(w):
    tour, _ = nearest(w)
    return tour, sum(map(float, edges(w, tour)))


@fault("invalid", "found none", 2)
def has_a_small_infinity(w):
    tour = [0]
    while len(tour) < len(w):
        best, least = -1, 999_999_999
        for v, cost in enumerate(w[tour[-1]]):
            if v not in tour and cost < least:
                best, least = v, cost
        tour.append(best)
    return tour


@fault("crash", "32-bit overflow", 2)
def packs_costs_into_ints(w):
    for row in w:
        struct.pack(f"{len(row)}i", *row)
    return nearest(w)


@fault("crash", "cost of 0", 2)
def divides_by_costs(w):
    [1 / cost for i, row in enumerate(w) for cost in row[:i]]
    return nearest(w)


@fault("wrong cost", "made whole", 2, allow="decimal")
def truncates_costs(w):
    return nearest([[int(cost) for cost in row] for row in w])


@fault("wrong cost", "negative", 2, allow="negative")
def drops_signs(w):
    return nearest([[abs(cost) for cost in row] for row in w])


@fault("invalid", "missing edges", 6, allow="missing")
def takes_missing_edges_as_free(w):
    return nearest([[0 if cost == inf else cost for cost in row] for row in w])


# Sizes


@fault("crash", "so few nodes", 2)
def needs_three_nodes(w):
    w[2]
    return nearest(w)


@fault("crash", "fixed buffer", 129, max_nodes=140)
def has_a_buffer_of_128(w):
    visited = [False] * 128
    visited[len(w) - 1] = True
    return sound.in_order(w)


@fault("invalid", "narrow index", 257, min_nodes=256, max_nodes=257, only="ties")
def numbers_nodes_in_a_byte(w):
    return [v % 256 for v in range(len(w))][::-1]


@fault("invalid", "size", 64, only="uniform", min_nodes=60, max_nodes=70)
def fails_on_one_size(w):
    return sound.in_order(w)[: -1 if len(w) == 64 else None]


# Tours and costs


@fault("wrong cost", "back to the start", 2)
def forgets_the_way_back(w):
    tour, cost = nearest(w)
    return tour, cost - w[tour[-1]][0]


@fault("invalid", "count from 1", 1)
def counts_from_one(w):
    return [v + 1 for v in nearest(w)[0]]


@fault("unreadable", "form", 1)
def returns_the_cost_first(w):
    return nearest(w)[::-1]


@fault("wrong cost", "backwards", 3, problem="atsp")
def reads_by_columns(w):
    return nearest([list(column) for column in zip(*w)])


@fault("invalid", "equal costs", 3)
def finds_nodes_by_their_cost(w):
    return [0] + [w[0].index(cost, 1) for cost in sorted(w[0][1:])]


@fault("hang", "gains of 0", 4, timeout=1, only="ties", min_nodes=4, max_nodes=4)
def accepts_a_gain_of_zero(w):
    return sound.two_opt(w, least_gain=0)


@fault("crash", "own message", 1)
def dies(w):
    os.kill(os.getpid(), signal.SIGKILL)


# Earlier calls, and chance


@fault("wrong cost", "between calls", 2)
def caches_by_size(w, cache={}):  # noqa: B006
    return nearest(cache.setdefault(len(w), w))


@fault("invalid", "between calls", 1)
def keeps_a_larger_tour(w, tour=[]):  # noqa: B006
    tour[: len(w)] = range(len(w))
    return tour


@fault("crash", "between calls", 1)
def leaks_something(w, handles=[]):  # noqa: B006
    handles.append(None)
    assert len(handles) < 6
    return nearest(w)


@fault("invalid", "Chance", 2)
def fails_now_and_then(w):
    tour, _ = nearest(w)
    return tour[:-1] if len(w) > 1 and random.random() < 0.15 else tour


# Optima


@fault("poor", "heuristic", 7, exact=True, max_nodes=9)
def calls_two_opt_exact(w):
    return sound.two_opt(w)


@fault("poor", "double", 5, exact=True, max_nodes=6, only="costs-2^53", cases=80)
def compares_in_doubles(w):
    return min(all_tours(len(w)), key=lambda tour: sum(map(float, edges(w, tour))))


@fault("poor", "cost of 0", 4, exact=True, max_nodes=6)
def takes_zero_for_no_edge(w):
    return sound.brute_force([[cost or inf for cost in row] for row in w])[0]


@fault("poor", "heuristic", 5, max_gap=20, max_nodes=12)
def does_not_search(w):
    return sound.in_order(w)


@fault("poor", "backwards", 3, problem="atsp", exact=True, max_nodes=6)
def traces_the_best_tour_backwards(w):
    return sound.brute_force(w)[0][::-1]


# Points


def _nearest_by(distance, points):
    return nearest([[distance(x - u, y - v) for u, v in points] for x, y in points])


@fault("wrong cost", "rounded down", 2, costs="points")
def rounds_down(points):
    return _nearest_by(lambda dx, dy: int(hypot(dx, dy)), points)


@fault("wrong cost", "even number", 2, costs="points")
def rounds_as_python_does(points):
    return _nearest_by(lambda dx, dy: round(hypot(dx, dy)), points)


@fault("wrong cost", "single precision", 2, costs="points")
def has_a_single_square_root(points):
    def distance(dx, dy):
        return floor(single(sqrt(single(single(dx * dx) + single(dy * dy)))) + 0.5)

    return _nearest_by(distance, points)


@fault("invalid", "same place", 2, costs="points")
def looks_points_up_by_place(points):
    return list({tuple(point): v for v, point in enumerate(points)}.values())


# The other problems


@fault("invalid", "", 3, problem="gtsp", cases=8)
def takes_clusters_for_ranges(w, clusters):
    return [sum(map(len, clusters[:k])) for k in range(len(clusters))]


@fault("poor", "heuristic", 4, problem="gtsp", exact=True, max_nodes=7)
def fixes_the_first_vertex(w, clusters):
    return sound.best_of_each(w, [clusters[0][:1], *clusters[1:]])


@fault("dominated", "", 5, problem="motsp", max_nodes=5, only="ties")
def keeps_weakly_dominated_points(matrices):
    valued = [(t, [length(w, t) for w in matrices]) for t in all_tours(len(matrices[0]))]
    points = {tuple(z) for _, z in valued}
    return [t for t, z in valued if not any(a < z[0] and b < z[1] for a, b in points)]


@fault("poor", "heuristic", 5, problem="motsp", exact=True, max_nodes=6)
def finds_only_the_ends_of_the_front(matrices):
    front = sorted(sound.whole_front(matrices), key=lambda entry: entry[1])
    return [front[0], front[-1]]


@fault("wrong cost", "another order", 2, problem="motsp")
def swaps_the_objectives(matrices):
    return [(tour, z[::-1]) for tour, z in sound.extreme_points(matrices)]


@fault("invalid", "way back", 3, problem="orienteering", cases=3)
def leaves_no_room_to_return(w, scores, limit):
    without_return = [[0, *row[1:]] for row in w]
    return sound.greedy_route(without_return, scores, limit)


@fault("poor", "", 3, problem="orienteering", exact=True, max_nodes=6)
def stays_below_the_limit(w, scores, limit):
    return sound.best_route(w, scores, max(0, limit - 1))


@fault("wrong cost", "twice", 1, problem="orienteering")
def scores_the_start_twice(w, scores, limit):
    route, score = sound.greedy_route(w, scores, limit)
    return route, score + scores[0]


@fault("wrong cost", "16-bit overflow", 3, problem="orienteering")
def sums_scores_in_16_bits(w, scores, limit):
    route, score = sound.greedy_route(w, scores, limit)
    return route, score % 2**16
