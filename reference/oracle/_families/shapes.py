"""Tours with one move planted in them, for every shape that a move can have.

The shape of a move says in which order its removed edges x2, ..., xk follow x1 on the tour, and
which way each of them points. For k = 2, 3, 4 and 5 there are 2, 8, 48 and 384 shapes, of which 1,
4, 20 and 148 close up to a tour. A port is likely to treat each as a case of its own.
"""

from __future__ import annotations

from itertools import permutations, product
from typing import NamedTuple

from reference.core.costs import Matrix
from reference.core.rng import Random
from reference.oracle.schema import Values

# The costs are such that no move but the planted one can gain.
_KEPT = 10  # the most that a tour edge costs if the move keeps it
_REMOVED = 100
_ADDED = 90
_OTHER = 1000  # the least that any other edge costs


class Shape(NamedTuple):
    """x_i+2 is the order[i]-th removed edge after x1, and points against x1 if backwards[i]."""

    order: tuple[int, ...]
    backwards: tuple[bool, ...]

    @property
    def k(self) -> int:
        return len(self.order) + 1


def shapes_of(k: int) -> list[Shape]:
    directions = list(product((False, True), repeat=k - 1))
    return [Shape(order, way) for order in permutations(range(1, k)) for way in directions]


SEQUENTIAL = [shape for k in (2, 3, 4, 5) for shape in shapes_of(k)]

NON_SEQUENTIAL = [
    (shape, split)
    for k, split in ((4, 4), (5, 4), (5, 6))  # 2-opt and 2-opt, 2 and 3, or 3 and 2
    for shape in shapes_of(k)
]
"""Each shape with the number of nodes in its first chain."""


def tour_with(rng: Random, n: int, shape: Shape, shortest: int) -> tuple[list[int], list[int]]:
    """A random tour that begins with t1 and t2, and the nodes t of a move of this shape on it.

    The move cuts the tour into pieces of `shortest` nodes or more. If n nodes are too few for
    that, there are more.
    """
    sizes = [shortest] * shape.k
    for _ in range(n - sum(sizes)):
        # The earlier pieces grow faster, so that some pieces are short and some are long.
        sizes[rng.below(rng.between(1, shape.k))] += 1
    rng.shuffle(sizes)
    tour = rng.permutation(sum(sizes))
    t = tour[:2]
    for pieces_before, is_backwards in zip(shape.order, shape.backwards):
        place = sum(sizes[:pieces_before])
        ends = [tour[place], tour[(place + 1) % len(tour)]]
        t += reversed(ends) if is_backwards else ends
    return tour, t


def planted(rng: Random, tour: list[int], chains: Matrix, gain: int, doubt: int = 0) -> Values:
    """Costs and candidates under which these chains together shorten the tour by `gain`.

    With `doubt`, the added edges cost about what the removed ones do, so that the gain so far may
    be just 0 or just 1.
    """
    n = len(tour)
    costs = [[0] * n for _ in range(n)]
    candidates: Matrix = [[] for _ in range(n)]

    def set_cost(i: int, j: int, cost: int) -> None:
        if i != j:
            costs[i][j] = costs[j][i] = cost

    for i in range(n):
        for j in range(i):
            set_cost(i, j, _OTHER + rng.below(_OTHER))
    for place in range(n):
        set_cost(tour[place - 1], tour[place], rng.between(1, _KEPT))

    removed = [pair for t in chains for pair in zip(t[::2], t[1::2])]
    *added, closing = [pair for t in chains for pair in zip(t[1::2], [*t[2::2], t[0]])]
    for i, j in added:
        set_cost(i, j, _REMOVED - rng.between(0, doubt) if doubt else _ADDED)
        if i != j and j not in candidates[i]:
            candidates[i].append(j)
    for i, j in removed:
        set_cost(i, j, _REMOVED)
    G = _REMOVED * len(removed) - sum(costs[i][j] for i, j in added)
    set_cost(*closing, G - gain)

    for i, row in enumerate(candidates):  # a decoy, which the search must pass over
        decoy = rng.below(n)
        if decoy != i and decoy not in row:
            row.insert(rng.below(len(row) + 1), decoy)
    return {"costs": costs, "tour": tour, "candidates": candidates}
