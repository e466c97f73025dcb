"""Small problems with sparse, directed or non-metric costs, and their fronts by brute force."""

import random
from fractions import Fraction
from itertools import combinations, permutations, product
from math import inf

import reference
from tests.support import length, minimal, random_clusters


def awkward_matrix(rng, n, is_directed, density):
    """Costs that are either small or large, so that many detours pay. Some are 0."""
    w = [[0] * n for _ in range(n)]
    for i, j in permutations(range(n), 2):
        cost = rng.choice([rng.randint(0, 4), rng.randint(1, 40)])
        w[i][j] = cost if rng.random() < density else inf
    if is_directed:
        return w
    return [[w[min(i, j)][max(i, j)] for j in range(n)] for i in range(n)]


def _matrix_and_ends(rng, n, is_directed):
    w = awkward_matrix(rng, n, is_directed, rng.choice([0.4, 0.6, 0.8, 1]))
    start, end = rng.sample(range(n), 2)
    path = {"open": True}
    ends = [{}, {}, {"start": start}, path, {**path, "start": start}, {"end": end}]
    return w, rng.choice([*ends, {"start": start, "end": end}])


def _points(matrices, orders, ends):
    """The nondominated lengths of those orders that have the given ends and no missing edge."""
    is_closed = not ends.get("open") and "end" not in ends
    points = set()
    for order in orders:
        if order[0] == ends.get("start", order[0]) and order[-1] == ends.get("end", order[-1]):
            points.add(tuple(length(w, order, is_closed) for w in matrices))
    return minimal(z for z in points if inf not in z)


def tsp(seed, n=6, is_directed=False):
    w, ends = _matrix_and_ends(random.Random(seed), n, is_directed)
    problem = reference.configure(reference.from_matrix(w), **ends)
    return problem, _points([w], permutations(range(n)), ends)


def atsp(seed, n=6):
    return tsp(seed, n, is_directed=True)


def gtsp(seed, n=7):
    rng = random.Random(seed)
    w, ends = _matrix_and_ends(rng, n, seed % 2)
    clusters = random_clusters(seed, n, rng.randint(2, min(n, 5)))
    if any(ends.get("start") in X and ends.get("end") in X for X in clusters):
        del ends["start"]
    problem = reference.configure(reference.from_matrix(w, clusters=clusters), **ends)
    orders = (nodes for order in permutations(clusters) for nodes in product(*order))
    return problem, _points([w], orders, ends)


def motsp(seed, n=6):
    """One problem in four is directed. The objectives need not lack the same edges."""
    rng = random.Random(seed)
    is_directed = seed % 4 == 3
    w, ends = _matrix_and_ends(rng, n, is_directed)
    others = [
        awkward_matrix(rng, n, is_directed, rng.choice([0.9, 1])) for _ in range(1 + seed % 2)
    ]
    problem = reference.combine(*map(reference.from_matrix, [w, *others]))
    return reference.configure(problem, **ends), _points([w, *others], permutations(range(n)), ends)


def simple_paths(w, path, end):
    """Every way to extend the path to the end without visiting a node again."""
    for v, cost in enumerate(w[path[-1]]):
        if cost < inf and v == end:
            yield [*path, v]
        elif cost < inf and v not in path:
            yield from simple_paths(w, [*path, v], end)


def route_problem(seed, n):
    """The problem, with its matrix and its rows of scores."""
    rng = random.Random(seed)
    density = rng.choice([2.5 / n, 4 / n, 1])
    w = awkward_matrix(rng, n, seed % 2, density)
    objectives = rng.choice([1, 1, 2, 3])
    scores = [[rng.choice([0, rng.randint(-2, 20)]) for _ in range(objectives)] for _ in range(n)]
    start = rng.randrange(n)
    problem = reference.configure(
        reference.from_matrix(w, scores=scores),
        start=start,
        end=rng.choice([start, rng.randrange(n)]),
        max_length=rng.randint(n, 2 * n if density == 1 else 9 * n),
        visit_cost=rng.choice([0, 0, 0.5, 2]),
    )
    return problem, w, scores


def orienteering(seed, n=7):
    problem, w, scores = route_problem(seed, n)
    start, end = problem.ends
    losses = set()
    for route in simple_paths(w, [start], end):
        needed = length(w, route, closed=False) + problem.visit_cost * (len(route) - 2)
        if needed <= problem.max_length:
            losses.add(tuple(-sum(column) for column in zip(*(scores[v] for v in set(route)))))
    return problem, minimal(losses)


def path_dissimilarity(seed, n=6):
    """The lengths of the edges have nothing to do with the distances between their ends."""
    rng = random.Random(seed)
    w = awkward_matrix(rng, n, False, rng.choice([0.4, 0.6]))
    points = [(rng.randrange(9), rng.randrange(9)) for _ in range(n)]
    edges = [(i, j, w[i][j]) for i, j in combinations(range(n), 2) if w[i][j] < inf]
    graph = reference.from_points(points, metric="MAN_2D", edges=edges or [(0, 1, 1)])
    problem = reference.configure(graph, start=0, end=n - 1, paths=2)

    def mean_distance(P, Q):
        def gap(u):
            return min(sum(abs(a - b) for a, b in zip(points[u], points[v])) for v in Q)

        return Fraction(sum(map(gap, P)), len(P))

    values = set()
    for P, Q in combinations(simple_paths(w, [0], n - 1), 2):
        mean_length = (length(w, P, closed=False) + length(w, Q, closed=False)) / 2
        values.add((mean_length, -float(mean_distance(P, Q) + mean_distance(Q, P))))
    return problem, minimal(values)


CASES_BY_KIND = {
    "tsp": tsp,
    "atsp": atsp,
    "gtsp": gtsp,
    "motsp": motsp,
    "orienteering": orienteering,
    "path-dissimilarity": path_dissimilarity,
}
"""Each makes a problem from a seed, and its front, in which all objectives are minimised."""


def front_of(result):
    """A result's points in the same form."""
    if result.front is None:
        return [] if result.cost is None else [(result.cost,)]
    signs = [-1 if is_maximised else 1 for is_maximised in result.problem.maximise]
    return sorted(tuple(s * z for s, z in zip(signs, point.objectives)) for point in result.front)
