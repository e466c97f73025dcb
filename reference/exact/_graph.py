"""The graph in which branch and bound looks for a tour, and what has been decided about its edges.

An edge is free, forced into the tour, or removed. A missing edge is not in the graph at all.

Asymmetric costs get the doubled graph of Jonker and Volgenant, as in `tsp/asymmetric.py`. City i
becomes the entrance i and the exit n + i, with a forced edge between them. The arc from city i to
city j becomes the edge between i's exit and j's entrance.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from reference.core.budget import Budget
from reference.core.costs import Costs, Edge, Matrix
from reference.core.open_paths import WithDepot
from reference.core.problems import TSP
from reference.core.tours import edge

FREE, FORCED, REMOVED = range(3)


def _missing(costs: Costs) -> int | None:
    """The cost that marks a missing edge. The depot of an open path has none of its own."""
    return costs.base.missing if isinstance(costs, WithDepot) else costs.missing


def is_feasible(problem: TSP, tour: Sequence[int]) -> bool:
    """Whether this order of all nodes has every fixed edge, and no missing one."""
    arcs = {(tour[place - 1], tour[place]) for place in range(len(tour))}
    if problem.symmetric:
        arcs |= {(j, i) for i, j in arcs}
    missing = _missing(problem.costs)
    if missing is not None and any(problem.costs.cost(i, j) >= missing for i, j in arcs):
        return False
    return arcs.issuperset(problem.fixed_edges)


class Graph:
    """Edge e joins the node `low[e]` to the higher node `high[e]`, and costs `cost[e]`.

    Decisions are taken back in the reverse of their order, so one graph serves the whole search.
    """

    def __init__(self, costs: Costs, budget: Budget) -> None:
        self.cities = costs.n
        # The tour of two cities would use one edge twice, which the doubled graph avoids.
        self.is_doubled = not costs.symmetric or costs.n == 2
        self.n = 2 * costs.n if self.is_doubled else costs.n
        self.low: list[int] = []
        self.high: list[int] = []
        self.cost: list[int] = []
        self._edges_at: Matrix = [[] for _ in range(self.n)]

        missing = _missing(costs)
        for i in range(costs.n):
            budget.check()
            for j, cost in enumerate(costs.row(i)):
                exists = missing is None or cost < missing
                if exists and (i < j or self.is_doubled):
                    self._add(self._ends(i, j), cost)

        self.edges = list(range(len(self.cost)))  # without those that are removed for good
        self.state = [FREE] * len(self.edges)
        self.lacking = [2] * self.n  # how many edges each node needs besides its forced ones
        self._spare = [len(edges) - 2 for edges in self._edges_at]  # and how many it can lose
        self.decided: list[int] = []

    def _ends(self, i: int, j: int) -> Edge:
        """The edge that leads from city i to city j or, if those are the same, through it."""
        return (j, self.cities + i) if self.is_doubled else edge(i, j)

    def _add(self, ends: Edge, cost: int) -> None:
        low, high = ends
        self._edges_at[low].append(len(self.cost))
        self._edges_at[high].append(len(self.cost))
        self.low.append(low)
        self.high.append(high)
        self.cost.append(cost)

    def edges_for(self, arcs: Iterable[Edge]) -> list[int] | None:
        """The edges that a tour has if it makes these steps, or None if one of them is missing."""
        within_cities = [(i, i) for i in range(self.cities)] if self.is_doubled else []
        edges = []
        for low, high in sorted({self._ends(i, j) for i, j in [*within_cities, *arcs]}):
            found = [e for e in self._edges_at[low] if self.high[e] == high]
            if not found:
                return None
            edges += found
        return edges

    def boundary(self, nodes: Sequence[int]) -> list[int]:
        """The edges that are not removed, and have exactly one end among these nodes."""
        is_inside = [False] * self.n
        for v in nodes:
            is_inside[v] = True
        edges = [e for v in nodes for e in self._edges_at[v] if self.state[e] != REMOVED]
        return [e for e in edges if is_inside[self.low[e]] != is_inside[self.high[e]]]

    def decide(self, forced: Sequence[int], removed: Sequence[int]) -> bool:
        """Decide these free edges, and all that follows from each node's having two edges.

        Returns False if some node cannot have two edges any more.
        """
        for e in forced:
            self._set(e, FORCED)
        for e in removed:
            self._set(e, REMOVED)
        waiting = list(range(self.n))
        while waiting:
            v = waiting.pop()
            lacking, spare = self.lacking[v], self._spare[v]
            if lacking < 0 or spare < 0:
                return False
            if (lacking == 0) != (spare == 0):  # if both are 0, it has no free edge left
                for e in self._edges_at[v]:
                    if self.state[e] == FREE:
                        self._set(e, REMOVED if lacking == 0 else FORCED)
                        waiting += [self.low[e], self.high[e]]
        return True

    def _set(self, e: int, state: int) -> None:
        self.state[e] = state
        self.decided.append(e)
        self._count(e, -1)

    def _count(self, e: int, change: int) -> None:
        counts = self.lacking if self.state[e] == FORCED else self._spare
        counts[self.low[e]] += change
        counts[self.high[e]] += change

    def take_back(self, kept: int) -> None:
        """Make all edges free again but the first `kept` that were decided."""
        while len(self.decided) > kept:
            e = self.decided.pop()
            self._count(e, 1)
            self.state[e] = FREE

    def forget_removed(self) -> None:
        """Save the time of passing over removed edges. No decision so far can be taken back."""
        self.edges = [e for e in self.edges if self.state[e] != REMOVED]
        self._edges_at = [[e for e in at if self.state[e] != REMOVED] for at in self._edges_at]

    def tour_along(self, edges: Iterable[int]) -> list[int]:
        """The cities in the order of the tour that has these edges, from city 0."""
        neighbours: Matrix = [[] for _ in range(self.n)]
        for e in edges:
            neighbours[self.low[e]].append(self.high[e])
            neighbours[self.high[e]].append(self.low[e])
        nodes = [0, self.cities if self.is_doubled else min(neighbours[0])]
        while len(nodes) < self.n:
            one, other = neighbours[nodes[-1]]
            nodes.append(other if one == nodes[-2] else one)
        return [v for v in nodes if v < self.cities]
