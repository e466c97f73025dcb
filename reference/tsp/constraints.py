"""What a symmetric search must know of its problem: costs, fixed edges and forbidden edges."""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.budget import Budget
from reference.core.costs import Costs, Edge, Matrix, Point


class Constrained(Costs):
    """Symmetric costs in which each fixed edge is cheaper by M, so that no good tour lacks it.

    `offset` is what that adds to every feasible tour. `fixed[v]` lists v's partners.
    """

    def __init__(self, base: Costs, fixed_edges: Sequence[Edge]) -> None:
        self.n, self.base = base.n, base
        self.M = base.overwhelming()
        self.fixed: Matrix = [[] for _ in range(self.n)]
        for i, j in fixed_edges:
            self.fixed[i].append(j)
            self.fixed[j].append(i)
        self._partners = [j for row in self.fixed for j in (*row, -1, -1)[:2]]
        self.offset = -self.M * len(fixed_edges)

    def is_fixed(self, i: int, j: int) -> bool:
        return self._partners[2 * i] == j or self._partners[2 * i + 1] == j

    def allows(self, i: int, j: int) -> bool:
        return True

    def head_start(self, budget: Budget) -> tuple[list[int], list[Edge]]:
        """First penalties in the units of the costs, and edges that have alpha 0 under them."""
        return [0] * self.n, []

    def cost(self, i: int, j: int) -> int:
        return self.base.cost(i, j) - (self.M if self.is_fixed(i, j) else 0)

    def span(self) -> tuple[int, int]:
        low, high = self.base.span()
        return low - self.M, high

    def positions(self) -> Sequence[Point] | None:
        return self.base.positions()

    def nearest(self, k: int, budget: Budget) -> Matrix:
        lists = self.base.nearest(k, budget)
        return [
            (fixed + [j for j in near if j not in fixed])[:k]
            for fixed, near in zip(self.fixed, lists)
        ]


def usable(costs: Costs, i: int, j: int) -> bool:
    """Whether a move may add the edge (i, j) to a feasible tour."""
    return not isinstance(costs, Constrained) or (costs.allows(i, j) and not costs.is_fixed(i, j))


def is_fixed(costs: Costs, i: int, j: int) -> bool:
    return isinstance(costs, Constrained) and costs.is_fixed(i, j)
