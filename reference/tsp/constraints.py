"""What a symmetric search must know of its problem: costs, fixed edges and forbidden edges.

A fixed edge must be in the tour. It is made cheaper by a large amount M, so that every minimum
1-tree and every good tour has it. The searches also ask `is_fixed` and `usable`, so as not to waste
time on moves that could never be kept.
"""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.budget import Budget
from reference.core.costs import Costs, Edge, Matrix, Point

_NONE = -1  # in the place of a node


class Constrained(Costs):
    """Symmetric costs in which each fixed edge is cheaper by M.

    `offset` is what that adds to the cost of every feasible tour. `fixed[v]` lists the nodes to
    which v has a fixed edge, its partners.
    """

    def __init__(self, base: Costs, fixed_edges: Sequence[Edge]) -> None:
        self.n = base.n
        self.base = base
        self.M = base.overwhelming()
        self.offset = -self.M * len(fixed_edges)
        self.fixed: Matrix = [[] for _ in range(self.n)]
        for i, j in fixed_edges:
            self.fixed[i].append(j)
            self.fixed[j].append(i)
        # The same again in flat lists, because `is_fixed` is asked for every cost.
        self._first_partner = [row[0] if row else _NONE for row in self.fixed]
        self._last_partner = [row[-1] if row else _NONE for row in self.fixed]

    def is_fixed(self, i: int, j: int) -> bool:
        """Whether every feasible tour must have the edge (i, j)."""
        return self._first_partner[i] == j or self._last_partner[i] == j

    def allows(self, i: int, j: int) -> bool:
        """Whether a feasible tour can have this edge. A subclass may forbid some."""
        return True

    def head_start(self, budget: Budget) -> tuple[list[int], list[Edge]]:
        """First penalties in the units of the costs, and edges that have alpha 0 under them."""
        return [0] * self.n, []

    def cost(self, i: int, j: int) -> int:
        """The problem's own cost of the edge, less M if the edge is fixed."""
        cost = self.base.cost(i, j)
        return cost - self.M if self.is_fixed(i, j) else cost

    def span(self) -> tuple[int, int]:
        """Bounds on the cost of an edge. The lower one allows for the fixed edges."""
        low, high = self.base.span()
        return low - self.M, high

    def positions(self) -> Sequence[Point] | None:
        """Where the nodes lie, if the problem has points. Fixing an edge moves none of them."""
        return self.base.positions()

    def nearest(self, k: int, budget: Budget) -> Matrix:
        """A node's partners come first, and then the nodes that are nearest without M."""
        lists = []
        for partners, near in zip(self.fixed, self.base.nearest(k, budget)):
            others = [j for j in near if j not in partners]
            lists.append((partners + others)[:k])
        return lists


def usable(costs: Costs, i: int, j: int) -> bool:
    """Whether a move may add the edge (i, j) to a feasible tour, which has the fixed edges."""
    if isinstance(costs, Constrained):
        return costs.allows(i, j) and not costs.is_fixed(i, j)
    return True


def is_fixed(costs: Costs, i: int, j: int) -> bool:
    """Whether the edge (i, j) must stay in the tour."""
    return isinstance(costs, Constrained) and costs.is_fixed(i, j)
