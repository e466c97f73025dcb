"""An open path as a tour through one more node, the depot, which costs nothing to pass."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from reference.core.budget import Budget
from reference.core.costs import Costs, Matrix
from reference.core.problems import GTSP, TSP, MultiObjectiveTSP, TourProblem
from reference.core.tours import normal_form, rotated


class WithDepot(Costs):
    """`base` and node n. Where a path's start or end is given, any other one pays a penalty."""

    def __init__(self, base: Costs, start: int | None, end: int | None, symmetric: bool) -> None:
        self.n, self.base, self.symmetric = base.n + 1, base, symmetric
        self._ends = [v for v in (start, end) if v is not None]
        self._start, self._end = start, end
        self._penalty = base.overwhelming() if self._ends else 0
        # With no direction to go by, the free end of a path with one given end pays too.
        self.offset = self._penalty if symmetric and len(self._ends) == 1 else 0

    def cost(self, i: int, j: int) -> int:
        depot = self.base.n
        if i != depot and j != depot:
            return self.base.cost(i, j)
        if self.symmetric:
            return 0 if i == j or min(i, j) in self._ends else self._penalty
        wanted = self._start if i == depot else self._end
        return 0 if i == j or wanted is None or wanted == min(i, j) else self._penalty

    def span(self) -> tuple[int, int]:
        low, high = self.base.span()
        return min(low, 0), max(high, self._penalty)

    def nearest(self, k: int, budget: Budget) -> Matrix:
        if self._ends or self.base.span()[0] < 0:
            return super().nearest(k, budget)
        lists = [[self.base.n, *row][:k] for row in self.base.nearest(k, budget)]
        return [*lists, list(range(min(k, self.base.n)))]


class Closed:
    """`problem` is the given one with open paths and a GTSP's given start built into it."""

    def __init__(self, given: TourProblem) -> None:
        self._given, self.offset = given, 0
        self.problem = replace(given, open=False, start=None, end=None)
        if isinstance(given, GTSP):
            ends = [v for v in (given.start, given.end) if v is not None]
            clusters = [[v for v in ends if v in nodes] or nodes for nodes in given.clusters]
            clusters += [[given.n]] * given.open
            self.problem = replace(given, open=False, start=None, end=None, clusters=clusters)
        if given.open:
            self._add_depot(given)

    def _add_depot(self, given: TourProblem) -> None:
        if isinstance(self.problem, TSP):
            ends = [(given.n, given.start), (given.end, given.n)]
            fixed = [(i, j) for i, j in ends if i is not None and j is not None]
            costs = WithDepot(given.costs, None, None, given.symmetric)
            fixed_edges = [*self.problem.fixed_edges, *fixed[: given.n]]
            self.problem = replace(self.problem, costs=costs, fixed_edges=fixed_edges)
            return
        costs = WithDepot(given.costs, given.start, given.end, given.symmetric)
        self.problem, self.offset = replace(self.problem, costs=costs), costs.offset
        if isinstance(self.problem, MultiObjectiveTSP):
            others = self.problem.other_costs
            others = [WithDepot(c, given.start, given.end, given.symmetric) for c in others]
            self.problem = replace(self.problem, other_costs=others)

    def tour(self, solution: Sequence[int]) -> list[int]:
        return [*solution, self._given.n] if self._given.open else list(solution)

    def solution(self, tour: Sequence[int]) -> list[int]:
        """The given problem's solution, in normal form. A path begins at its lower free end."""
        given = self._given
        if not given.open:
            return normal_form(tour, given.symmetric, given.start)
        path = rotated(tour, given.n)[1:]
        as_is = (path[0] == given.start) + (path[-1] == given.end), path[0] < path[-1]
        turned = (path[-1] == given.start) + (path[0] == given.end), path[-1] < path[0]
        if given.symmetric and turned > as_is:
            path.reverse()
        # A search that was cut short may not have brought the ends into place.
        return sorted(path, key=lambda v: (v != given.start) + (v == given.end))
