"""Instances that are built to defeat local search."""

from __future__ import annotations

from reference.core.costs import MatrixCosts
from reference.core.problems import TSP

PERVERSE_M = 1000  # the paper does not state it, but the gaps of Table 7 follow from this value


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

    poles = range(0, n, 4)  # the N and the S of every diamond
    for i in poles:
        for j in poles:
            join(i, j, M if 0 in (i, j) else 0)
    for first in range(0, n, 8):
        N, x, W, v, S, y, E, u = range(first, first + 8)
        next_W = (W + 8) % n
        for i, j in ((W, x), (x, N), (N, u), (u, v), (v, S), (S, y), (y, E), (E, next_W)):
            join(i, j, 1)
        join(W, v, 0)
        join(u, E, 0)
    return TSP(MatrixCosts(matrix), f"perverse{k}", range(1, n + 1))


def west_east_tour(k: int) -> list[int]:
    """The optimal tour of `perverse(k)`, which passes each diamond as W x N u v S y E."""
    return [first + place for first in range(0, 8 * k, 8) for place in (2, 1, 0, 7, 3, 4, 5, 6)]
