"""Seeded instances: the families of Helsgaun 2000, Sec. 6, and examples of the other problems."""

from __future__ import annotations

from math import ceil, isqrt

from reference.core.costs import Edge, GraphCosts, MatrixCosts, Point
from reference.core.metrics import Euclidean
from reference.core.problems import GTSP, TSP, Problem
from reference.core.rng import Random
from reference.core.tours import tour_edges
from reference.gtsp.instance import standard_clusters
from reference.oracle._perverse import PERVERSE_M as PERVERSE_M
from reference.oracle._perverse import perverse as perverse

FIRST_ARGUMENTS = {"perverse": {"M": 1999}}
"""The defaults that a generator had in the first release, for logs that were begun with them."""


def _euclidean(name: str, points: list[Point]) -> TSP:
    return TSP(Euclidean(points), name, range(1, len(points) + 1), points)


def uniform(n: int, seed: int, side: int = 10_000) -> TSP:
    """Helsgaun 2000, Fig. 9: random points in a square."""
    rng = Random(seed)
    return _euclidean(f"uniform{n}", [(rng.below(side), rng.below(side)) for _ in range(n)])


def clustered(n: int, seed: int, side: int = 10_000, centres: int = 0) -> TSP:
    """Points in bell-shaped heaps around random centres, by default about sqrt(n) / 2 of them."""
    rng = Random(seed)
    count = centres or max(1, isqrt(n) // 2)
    # The centres are about side / sqrt(count) apart. A third of that keeps most heaps distinct.
    spread = max(1, side // (3 * isqrt(count) + 3))
    middles = [(rng.below(side), rng.below(side)) for _ in range(count)]

    def near(value: int) -> int:
        """A sum of four even draws is close to a bell curve. Its mean is taken off."""
        return value + sum(rng.below(spread) for _ in range(4)) - 2 * spread

    points: list[Point] = []
    for _ in range(n):
        x, y = rng.choice(middles)
        points.append((near(x), near(y)))
    return _euclidean(f"clustered{n}", points)


def leaper(r: int, s: int, rows: int, columns: int, variant: int) -> TSP:
    """Helsgaun 2000, Sec. 6.3: the tour of a piece that leaps r squares one way and s the other.

    A leap costs 0 in variant 1 and 100 in variant 2, and any other move costs 1 more. Variant 0
    is the graph of the leaps itself, as a Hamiltonian cycle problem.
    """
    n = rows * columns
    name = f"leaper{r}-{s}-{rows}x{columns}"
    squares = [(column, row) for row in range(rows) for column in range(columns)]
    edges: list[Edge] = []
    for v, (column, row) in enumerate(squares):
        for down, across in ((r, s), (r, -s), (s, r), (s, -r)):
            if row + down < rows and 0 <= column + across < columns:
                edges.append((v, v + down * columns + across))
    graph = GraphCosts(n, edges)
    if variant == 0:
        return TSP(graph, name, range(1, n + 1), squares)
    leap_cost = 100 * (variant - 1)
    matrix = [[leap_cost + cost for cost in graph.row(i)] for i in range(n)]
    return TSP(MatrixCosts(matrix), name, range(1, n + 1), squares)


def planted(n: int, seed: int) -> tuple[TSP, list[int]]:
    """Helsgaun 2000, Sec. 6.1: an instance and an optimal tour, after Arthur and Frendewey (1988).

    Each edge costs a[i] + a[j], plus a random amount unless it is in the tour. Every tour pays
    2 * sum(a), so none is shorter.
    """
    rng = Random(seed)
    a = [rng.below(1000) for _ in range(n)]
    tour = rng.permutation(n)
    in_tour = set(tour_edges(tour))
    matrix = [[0] * n for _ in range(n)]
    for i in range(n):
        for j in range(i):
            extra = 0 if (j, i) in in_tour else rng.below(1000)
            matrix[i][j] = matrix[j][i] = a[i] + a[j] + extra
    return TSP(MatrixCosts(matrix), f"planted{n}", range(1, n + 1)), tour


def with_standard_clusters(problem: Problem, m: int = 0) -> GTSP:
    """Karapetyan and Gutin 2011, Sec. 4: a GTSP of m clusters, by default n / 5 rounded up."""
    m = m or ceil(problem.n / 5)
    clusters = standard_clusters(problem.costs, m)
    name = f"{m}{problem.name}"
    return GTSP(problem.costs, name, problem.labels, problem.points, clusters=clusters)


def sights(n: int, seed: int) -> list[list[object]]:
    """A table of points with two scores, for orienteering. The first point is the hotel."""
    rng = Random(seed)
    rows: list[list[object]] = [["name", "x", "y", "score 1", "score 2"], ["hotel", 50, 50, 0, 0]]
    for number in range(1, n):
        first_score = rng.between(1, 30)
        x, y = rng.between(0, 100), rng.between(0, 100)
        # The second score is high where the first is low, so that the objectives conflict.
        second_score = 31 - first_score + rng.below(10)
        rows.append([f"sight {number}", x, y, first_score, second_score])
    return rows
