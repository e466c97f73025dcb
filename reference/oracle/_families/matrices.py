"""Symmetric costs of many kinds. Each kind leads the searches into other branches."""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt
from typing import Callable

from reference.core.costs import Matrix
from reference.core.rng import Random

Kind = Callable[[Random, int], Matrix]
"""Draws the costs between n nodes."""


def _between(points: Sequence[tuple[int, int]]) -> Matrix:
    """Straight-line distances, rounded down."""
    return [[isqrt((x - u) ** 2 + (y - v) ** 2) for u, v in points] for x, y in points]


def _drawn(n: int, draw_cost: Callable[[], int]) -> Matrix:
    matrix = [[0] * n for _ in range(n)]
    for i in range(n):
        for j in range(i):
            matrix[i][j] = matrix[j][i] = draw_cost()
    return matrix


def uniform(rng: Random, n: int) -> Matrix:
    side = rng.choice((100, 1000, 100_000))
    return _between([(rng.below(side), rng.below(side)) for _ in range(n)])


def far_apart(rng: Random, n: int) -> Matrix:
    """Costs of up to 3·10⁹, which need more than 32 bits and more digits than a float has."""
    side = 2 * 10**9
    return _between([(rng.below(side), rng.below(side)) for _ in range(n)])


def clustered(rng: Random, n: int) -> Matrix:
    """A few tight groups. Near neighbours then say nothing of the way between two groups."""
    centres = [(rng.below(10_000), rng.below(10_000)) for _ in range(rng.between(2, 3 + n // 6))]
    width = rng.choice((3, 30, 300))
    points = []
    for _ in range(n):
        x, y = rng.choice(centres)
        points.append((x + rng.below(width), y + rng.below(width)))
    return _between(points)


def lattice(rng: Random, n: int) -> Matrix:
    """Most points of a grid. Many tours are equally short, so the result shows the way to it."""
    columns = rng.between(2, isqrt(n) + 2)
    cells = rng.permutation(n + n // 4)[:n]
    return _between([(10 * (cell % columns), 10 * (cell // columns)) for cell in cells])


def rugged(rng: Random, n: int) -> Matrix:
    """Independent costs. There are many local optima, and the chains of moves grow long."""
    return _drawn(n, lambda: rng.between(1, 1000))


def tied(rng: Random, n: int) -> Matrix:
    most = rng.choice((3, 10, n))
    return _drawn(n, lambda: rng.between(0, most))


def sparse(rng: Random, n: int) -> Matrix:
    """A graph with about three edges at a node. Its edges cost 0, and all other pairs 1."""
    return _drawn(n, lambda: 0 if rng.below(n) < 3 else 1)


def signed(rng: Random, n: int) -> Matrix:
    low, high = rng.choice(((-40, 40), (-5, 0)))
    return _drawn(n, lambda: rng.between(low, high))


def close_calls(rng: Random, n: int) -> Matrix:
    """Costs in the billions that differ only in their last digits, which a float would lose."""
    return _drawn(n, lambda: rng.below(3) * 10**9 + rng.below(20))


NONNEGATIVE = (uniform, far_apart, clustered, lattice, rugged, rugged, tied, sparse, close_calls)
ALL = (*NONNEGATIVE, signed)


def in_turn(rng: Random, n: int, kinds: Sequence[Kind] = ALL) -> Matrix:
    """Costs of one of these kinds. The cases of a family go through the kinds in turn."""
    return kinds[rng.seed % len(kinds)](rng, n)


def skewed(rng: Random, matrix: Matrix) -> Matrix:
    """Asymmetric costs: each entry changes places with another in its row, or grows a little."""
    n = len(matrix)
    is_shuffled = rng.below(2) == 0
    rows = []
    for i, row in enumerate(matrix):
        others = row[:i] + row[i + 1 :]
        if is_shuffled:
            rng.shuffle(others)
        else:
            others = [cost + rng.below(2 + min(abs(cost), 10**6) // 4) for cost in others]
        rows.append([*others[:i], 0, *others[i:n]])
    return rows
