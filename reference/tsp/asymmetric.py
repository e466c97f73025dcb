"""Helsgaun 2000, Sec. 6.2: an asymmetric problem of n cities as a symmetric one of 2n nodes.

The transformation is Jonker and Volgenant's. City i becomes two nodes: the entrance i and the exit
n + i. The arc from city i to city j becomes the edge between i's exit and j's entrance, at the
same cost. The edge between a city's own two nodes is so cheap that every good tour has it, and all
other edges are so dear that none has one. A tour then passes entrance, exit, entrance, exit, ...,
and that gives it a direction.
"""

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
    # M = max c, lets an infeasible tour tie with the shortest, or win if costs are negative.
    def __init__(self, base: Costs, fixed_arcs: Sequence[Edge] = ()) -> None:
        n = base.n
        self.cities = n
        self._directed = base
        within_cities = [(i, n + i) for i in range(n)]
        between_cities = [(n + i, j) for i, j in fixed_arcs]
        super().__init__(_Doubled(base), within_cities + between_cities)

    def allows(self, i: int, j: int) -> bool:
        """An edge must join an entrance and an exit."""
        return min(i, j) < self.cities <= max(i, j)

    def head_start(self, budget: Budget) -> tuple[list[int], list[Edge]]:
        """The duals of the cheapest assignment as first penalties, and its arcs as edges."""
        # Departs: the ascent starts from the assignment problem's duals, and its arcs are
        # candidates. From zero the ascent stalls among the interchangeable cities of the rbg
        # instances, and their optima stay out of reach.
        predecessor, of_exits, of_entrances = assignment(self._directed, budget)
        pi = [-dual for dual in of_entrances + of_exits]
        arcs = [(self.cities + i, j) for j, i in enumerate(predecessor)]
        return pi, arcs

    def doubled(self, tour: Sequence[int]) -> list[int]:
        """The tour of 2n nodes that stands for this tour of the cities."""
        return [v for city in tour for v in (city, self.cities + city)]

    def directed(self, tour: Sequence[int]) -> list[int]:
        """The tour of the cities that this tour of 2n nodes stands for."""
        nodes = rotated(tour, 0)
        exit_of_city_0 = self.cities
        if nodes[1] != exit_of_city_0:  # the list runs against the direction of travel
            nodes[1:] = reversed(nodes[1:])
        return [v for v in nodes if v < self.cities]


class _Doubled(Costs):
    """The costs of the 2n nodes, before the edges within cities are made cheap."""

    def __init__(self, base: Costs) -> None:
        self.n = 2 * base.n
        self._base = base
        self._forbidden = base.overwhelming()

    def cost(self, i: int, j: int) -> int:
        """An arc's cost between an exit and an entrance. Every other edge is forbidden."""
        n = self._base.n
        low, high = min(i, j), max(i, j)
        if low < n <= high:  # from the exit `high` to the entrance `low`
            return self._base.cost(high - n, low)
        return 0 if i == j else self._forbidden

    def span(self) -> tuple[int, int]:
        """Bounds on the cost of an edge. A forbidden edge is the dearest."""
        lowest, _ = self._base.span()
        return min(0, lowest), self._forbidden

    def overwhelming(self) -> int:
        """An amount that outweighs even a forbidden edge."""
        return 2 * self._forbidden

    def nearest(self, k: int, budget: Budget) -> Matrix:
        """Only n of a node's edges are not forbidden."""
        return super().nearest(min(k, self._base.n), budget)
