"""Seeded instances: the families of Helsgaun 2000, Sec. 6, and examples of the other problems."""

from __future__ import annotations

from math import isqrt

from reference.core.costs import Edge, GraphCosts, MatrixCosts, Point
from reference.core.metrics import Euclidean
from reference.core.problems import GTSP, TSP, Problem
from reference.core.rng import Random
from reference.core.tours import tour_edges
from reference.gtsp.instance import standard_clusters

PERVERSE_M = 1999  # the gaps of Table 7 follow from this value


def _euclidean(name: str, points: list[Point]) -> TSP:
    return TSP(Euclidean(points), name, range(1, len(points) + 1), points)


def uniform(n: int, seed: int, side: int = 10_000) -> TSP:
    """Helsgaun 2000, Fig. 9: random points in a square."""
    rng = Random(seed)
    return _euclidean(f"uniform{n}", [(rng.below(side), rng.below(side)) for _ in range(n)])


def clustered(n: int, seed: int, side: int = 10_000, centres: int = 0) -> TSP:
    """Points in bell-shaped heaps around random centres, by default about sqrt(n) / 2 of them."""
    rng, count = Random(seed), centres or max(1, isqrt(n) // 2)
    spread = max(1, side // (3 * isqrt(count) + 3))
    middles = [(rng.below(side), rng.below(side)) for _ in range(count)]

    def near(value: int) -> int:
        return value + sum(rng.below(spread) for _ in range(4)) - 2 * spread

    return _euclidean(f"clustered{n}", [tuple(map(near, rng.choice(middles))) for _ in range(n)])


def leaper(r: int, s: int, rows: int, columns: int, variant: int) -> TSP:
    """Helsgaun 2000, Sec. 6.3: leaps cost 0 or 100 in variants 1 and 2, and other moves 1 more.

    Variant 0 is the graph itself, as a Hamiltonian cycle problem.
    """
    n, name = rows * columns, f"leaper{r}-{s}-{rows}x{columns}"
    edges: list[Edge] = [
        (row * columns + column, (row + down) * columns + column + across)
        for row in range(rows)
        for column in range(columns)
        for down, across in ((r, s), (r, -s), (s, r), (s, -r))
        if row + down < rows and 0 <= column + across < columns
    ]
    graph, squares = GraphCosts(n, edges), [(v % columns, v // columns) for v in range(n)]
    if variant == 0:
        return TSP(graph, name, range(1, n + 1), squares)
    matrix = [[100 * (variant - 1) + cost for cost in graph.row(i)] for i in range(n)]
    return TSP(MatrixCosts(matrix), name, range(1, n + 1), squares)


def perverse(k: int, M: int = PERVERSE_M) -> TSP:
    """Helsgaun 2000, Sec. 6.4: k diamonds of Papadimitriou and Steiglitz (1978).

    A diamond is the cycle N x W v S y E u with the chord u v, and can be crossed only from west to
    east or from north to south. The one west-east tour costs 8k. Every north-south tour costs
    5k + M, because it needs one edge at the first diamond's north.
    """
    n = 8 * k
    matrix = [[2 * M] * n for _ in range(n)]

    def join(i: int, j: int, cost: int) -> None:
        matrix[i][j] = matrix[j][i] = cost

    poles = [first + offset for first in range(0, n, 8) for offset in (0, 4)]
    for i in poles:
        for j in poles:
            join(i, j, M if 0 in (i, j) else 0)
    for first in range(0, n, 8):
        N, x, W, v, S, y, E, u = range(first, first + 8)
        for i, j in ((W, x), (x, N), (N, u), (u, v), (v, S), (S, y), (y, E), (E, (W + 8) % n)):
            join(i, j, 1)
        join(W, v, 0)
        join(u, E, 0)
    return TSP(MatrixCosts(matrix), f"perverse{k}", range(1, n + 1))


def planted(n: int, seed: int) -> tuple[TSP, list[int]]:
    """Helsgaun 2000, Sec. 6.1: an instance and an optimal tour, after Arthur and Frendewey (1988).

    Each edge costs a[i] + a[j], plus a random amount unless it is in the tour. Every tour pays
    2 * sum(a), so none is shorter.
    """
    rng = Random(seed)
    a, tour = [rng.below(1000) for _ in range(n)], rng.permutation(n)
    matrix, cheap = [[0] * n for _ in range(n)], set(tour_edges(tour))
    for i in range(n):
        for j in range(i):
            matrix[i][j] = matrix[j][i] = a[i] + a[j] + (0 if (j, i) in cheap else rng.below(1000))
    return TSP(MatrixCosts(matrix), f"planted{n}", range(1, n + 1)), tour


def with_standard_clusters(problem: Problem, m: int = 0) -> GTSP:
    """Karapetyan and Gutin 2011, Sec. 4: by default n / 5 clusters, rounded up."""
    m = m or -(-problem.n // 5)
    clusters = standard_clusters(problem.costs, m)
    return GTSP(
        problem.costs, f"{m}{problem.name}", problem.labels, problem.points, clusters=clusters
    )


def sights(n: int, seed: int) -> list[list[object]]:
    """A table of points with two scores, for orienteering. The first point is the hotel."""
    rng = Random(seed)
    rows: list[list[object]] = [["name", "x", "y", "score 1", "score 2"], ["hotel", 50, 50, 0, 0]]
    for number in range(1, n):
        score = rng.between(1, 30)
        rows.append(
            [f"sight {number}", rng.below(101), rng.below(101), score, 31 - score + rng.below(10)]
        )
    return rows
