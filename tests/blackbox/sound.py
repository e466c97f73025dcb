"""Solvers without a fault, written from the definitions. They share no code with the package."""

import random
from itertools import permutations, product
from math import floor, hypot, inf


def length(w, tour):
    return sum(w[tour[i - 1]][tour[i]] for i in range(len(tour)))


def rounded(points):
    return [[floor(hypot(x - u, y - v) + 0.5) for u, v in points] for x, y in points]


def in_order(w):
    return list(range(len(w)))


def at_random(w):
    """It also prints, repeats its start, and spoils its argument."""
    tour = random.sample(range(len(w)), len(w))
    cost = length(w, tour)
    print("thinking", tour)
    w.clear()
    return (*tour, tour[0]), cost


def nearest(w):
    tour = [0]
    left = set(range(1, len(w)))
    while left:
        tour.append(min(left, key=w[tour[-1]].__getitem__))
        left.remove(tour[-1])
    return tour, length(w, tour)


def two_opt(w, least_gain=1):
    tour, _ = nearest(w)
    n = len(w)
    has_improved = True
    while has_improved:
        has_improved = False
        for i in range(1, n - 1):
            for j in range(i + 1, n):
                a, b, c, d = tour[i - 1], tour[i], tour[j], tour[(j + 1) % n]
                if a != d and w[a][b] + w[c][d] - w[a][c] - w[b][d] >= least_gain:
                    tour[i : j + 1] = reversed(tour[i : j + 1])
                    has_improved = True
    return tour, length(w, tour)


def all_tours(n):
    return ([0, *rest] for rest in permutations(range(1, n)))


def brute_force(w):
    tour = min(all_tours(len(w)), key=lambda tour: length(w, tour))
    return tour, length(w, tour)


def nearest_of_points(points):
    return nearest(rounded(points))


def brute_force_of_points(points):
    return brute_force(rounded(points))


def brute_force_unrounded(points):
    return brute_force([[hypot(x - u, y - v) for u, v in points] for x, y in points])


def first_of_each(w, clusters):
    tour = [cluster[0] for cluster in clusters]
    return tour, length(w, tour)


def best_of_each(w, clusters):
    first, *others = clusters
    tours = (tour for order in permutations(others) for tour in product(first, *order))
    tour = min(tours, key=lambda tour: length(w, tour))
    return tour, length(w, tour)


def dominates(a, b):
    return a != b and all(x <= y for x, y in zip(a, b))


def front_of(matrices, tours):
    """Tours with the same objectives are all kept."""
    valued = [(tour, [length(w, tour) for w in matrices]) for tour in tours]
    valued = [(tour, z) for tour, z in valued if inf not in z]
    points = {tuple(z) for _, z in valued}
    best = {z for z in points if not any(dominates(other, z) for other in points)}
    return [(tour, z) for tour, z in valued if tuple(z) in best]


def whole_front(matrices):
    return front_of(matrices, all_tours(len(matrices[0])))


def extreme_points(matrices):
    return front_of(matrices, [nearest(w)[0] for w in matrices])


def greedy_route(w, scores, limit):
    route = [0]
    for v in sorted(range(1, len(w)), key=scores.__getitem__, reverse=True):
        if length(w, [*route, v]) <= limit:
            route.append(v)
    return route, sum(scores[v] for v in route)


def best_route(w, scores, limit):
    routes = ([0, *rest] for k in range(len(w)) for rest in permutations(range(1, len(w)), k))
    feasible = (route for route in routes if length(w, route) <= limit)
    route = max(feasible, key=lambda route: sum(scores[v] for v in route))
    return [*route, 0], sum(scores[v] for v in route)
