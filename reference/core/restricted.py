"""Costs in which only the listed edges of a graph exist."""

from __future__ import annotations

from collections.abc import Iterable

from reference.core.budget import Budget
from reference.core.costs import Costs, Matrix


class RestrictedCosts(Costs):
    """The lengths of a graph's edges, which `edges` gives as (i, j, length).

    An edge leads both ways, or only from i to j if `directed`. Of several edges between two nodes,
    the shortest counts. `base` still gives the distance between any two nodes, where one is known.
    """

    def __init__(
        self, base: Costs, edges: Iterable[tuple[int, int, int]], directed: bool = False
    ) -> None:
        self.n = base.n
        self.base = base
        self.scale = base.scale
        self.alteration = base.alteration
        self.lengths: list[dict[int, int]] = [{} for _ in range(base.n)]
        for i, j, length in edges:
            if i != j:
                shortest = min(length, self.lengths[i].get(j, length))
                self.lengths[i][j] = shortest
                if not directed:
                    self.lengths[j][i] = shortest
        self.symmetric = not directed or all(map(self._mirrors_its_edges, range(self.n)))
        values = [0, *(length for row in self.lengths for length in row.values())]
        self._low = min(values)
        # A missing edge outweighs any difference between two tours of edges that exist.
        self._absent = (self.n + 1) * (max(values) - self._low) + 1
        self.missing = self._absent

    def _mirrors_its_edges(self, i: int) -> bool:
        return all(self.lengths[j].get(i) == length for j, length in self.lengths[i].items())

    def cost(self, i: int, j: int) -> int:
        return 0 if i == j else self.lengths[i].get(j, self._absent)

    def span(self) -> tuple[int, int]:
        return self._low, self._absent

    def nearest(self, k: int, budget: Budget) -> Matrix:
        lists = []
        for i, row in enumerate(self.lengths):
            by_length = sorted((length, j) for j, length in row.items())
            adjacent = [j for _, j in by_length]
            # The lowest k + 1 nodes are enough to fill up a list that is too short.
            others = [j for j in range(min(self.n, k + 1)) if j != i and j not in row]
            lists.append((adjacent + others)[:k])
        return lists
