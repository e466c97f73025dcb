"""Helsgaun 2000, Sec. 6.2: an asymmetric problem of n nodes as a symmetric one of 2n."""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.budget import Budget
from reference.core.costs import Costs, Edge, Matrix
from reference.core.tours import rotated
from reference.tsp.assignment import assignment
from reference.tsp.constraints import Constrained


class JonkerVolgenant(Constrained):
    """Helsgaun 2000, Sec. 6.2: a tour enters city i at node i and leaves it at node n + i."""

    # Departs: M outweighs every tour, and the edges (i, n + i) are fixed. The paper's example,
    # M = max c, can make an infeasible tour the shortest.
    def __init__(self, base: Costs, fixed_arcs: Sequence[Edge] = ()) -> None:
        self.cities = n = base.n
        self._directed = base
        pairs = [(i, n + i) for i in range(n)] + [(n + i, j) for i, j in fixed_arcs]
        super().__init__(_Doubled(base), pairs)

    def allows(self, i: int, j: int) -> bool:
        return (i < self.cities) != (j < self.cities)

    def head_start(self, budget: Budget) -> tuple[list[int], list[Edge]]:
        # Departs: the ascent starts from the assignment problem's duals, and its arcs are
        # candidates. From zero the ascent stalls among the interchangeable cities of the rbg
        # instances, and their optima stay out of reach.
        before, leaving, entering = assignment(self._directed, budget)
        arcs = [(self.cities + i, j) for j, i in enumerate(before)]
        return [-value for value in entering + leaving], arcs

    def doubled(self, tour: Sequence[int]) -> list[int]:
        return [v for city in tour for v in (city, self.cities + city)]

    def directed(self, tour: Sequence[int]) -> list[int]:
        nodes = rotated(tour, 0)
        if nodes[1] != self.cities:
            nodes[1:] = nodes[:0:-1]
        return [v for v in nodes if v < self.cities]


class _Doubled(Costs):
    def __init__(self, base: Costs) -> None:
        self.n, self._base = 2 * base.n, base
        self._forbidden = base.overwhelming()

    def cost(self, i: int, j: int) -> int:
        low, high, n = min(i, j), max(i, j), self._base.n
        if low < n <= high:
            return self._base.cost(high - n, low)
        return 0 if i == j else self._forbidden

    def span(self) -> tuple[int, int]:
        return min(0, self._base.span()[0]), self._forbidden

    def overwhelming(self) -> int:
        return 2 * self._forbidden

    def nearest(self, k: int, budget: Budget) -> Matrix:
        return super().nearest(min(k, self._base.n), budget)
