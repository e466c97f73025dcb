"""An open path as a tour through one more node, the depot, which costs nothing to pass."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from reference.core.budget import Budget
from reference.core.costs import Costs, Edge, Matrix
from reference.core.problems import GTSP, TSP, MultiObjectiveTSP, TourProblem
from reference.core.tours import normal_form, rotated


class WithDepot(Costs):
    """The costs of `base` with one more node, the depot, whose number is base.n.

    Its edges are free. But where a path's start or end is given, any other one pays a penalty.
    `offset` is the penalty that even a path with the right ends has to pay.
    """

    def __init__(self, base: Costs, start: int | None, end: int | None, symmetric: bool) -> None:
        self.n = base.n + 1
        self.base = base
        self.symmetric = symmetric
        self._ends = [v for v in (start, end) if v is not None]
        self._start, self._end = start, end
        self._penalty = base.overwhelming() if self._ends else 0
        # With no direction to go by, the free end of a path with one given end pays too.
        self.offset = self._penalty if symmetric and len(self._ends) == 1 else 0

    @property
    def ends(self) -> tuple[int | None, int | None]:
        """The path's start and its end, each of which is None if it is free."""
        return self._start, self._end

    def cost(self, i: int, j: int) -> int:
        depot = self.base.n
        if i != depot and j != depot:
            return self.base.cost(i, j)
        if i == j:
            return 0
        node = min(i, j)  # the one that is not the depot
        if self.symmetric:
            return 0 if node in self._ends else self._penalty
        wanted = self._start if i == depot else self._end
        return 0 if wanted is None or node == wanted else self._penalty

    def span(self) -> tuple[int, int]:
        low, high = self.base.span()
        return min(low, 0), max(high, self._penalty)

    def nearest(self, k: int, budget: Budget) -> Matrix:
        lowest_cost, _ = self.base.span()
        if self._ends or lowest_cost < 0:
            return super().nearest(k, budget)
        # The depot is now as near as can be to every node, so it heads each list.
        depot = self.base.n
        lists = [[depot, *row][:k] for row in self.base.nearest(k, budget)]
        depot_list = list(range(min(k, self.base.n)))
        return [*lists, depot_list]


class Closed:
    """Turns a problem into one of closed tours with a free start, and the tours back again.

    `problem` is the new problem. Each of its good tours costs `offset` more than the solution
    that it stands for.
    """

    def __init__(self, given: TourProblem) -> None:
        self._given = given
        self.offset = 0
        self.problem = replace(given, open=False, start=None, end=None)
        if isinstance(self.problem, GTSP):
            self.problem = replace(self.problem, clusters=self._clusters(self.problem))
        if given.open:
            self._add_depot(given)

    def _clusters(self, problem: GTSP) -> list[Sequence[int]]:
        """A cluster that holds a given end shrinks to it. The depot gets a cluster of its own."""
        given = self._given
        ends = [v for v in (given.start, given.end) if v is not None]
        clusters: list[Sequence[int]] = []
        for cluster in problem.clusters:
            its_ends = [v for v in ends if v in cluster]
            clusters.append(its_ends or cluster)
        if given.open:
            clusters.append([given.n])
        return clusters

    def _add_depot(self, given: TourProblem) -> None:
        """A TSP ties the given ends to the depot by fixed edges, and the others by penalties."""
        if isinstance(self.problem, TSP):
            costs = WithDepot(given.costs, None, None, given.symmetric)
            fixed_edges = [*self.problem.fixed_edges, *self._edges_to_depot()]
            self.problem = replace(self.problem, costs=costs, fixed_edges=fixed_edges)
            return
        costs = WithDepot(given.costs, given.start, given.end, given.symmetric)
        self.problem = replace(self.problem, costs=costs)
        self.offset = costs.offset
        if isinstance(self.problem, MultiObjectiveTSP):
            others = self.problem.other_costs
            others = [WithDepot(c, given.start, given.end, given.symmetric) for c in others]
            self.problem = replace(self.problem, other_costs=others)

    def _edges_to_depot(self) -> list[Edge]:
        given = self._given
        depot = given.n
        edges = []
        if given.start is not None:
            edges.append((depot, given.start))
        if given.end is not None:
            edges.append((given.end, depot))
        if given.n == 1:
            return edges[:1]  # both edges would join the same two nodes
        return edges

    def tour(self, solution: Sequence[int]) -> list[int]:
        """The tour of the new problem that stands for a solution of the given one."""
        return [*solution, self._given.n] if self._given.open else list(solution)

    def solution(self, tour: Sequence[int]) -> list[int]:
        """The given problem's solution, in normal form. A path begins at its lower free end."""
        given = self._given
        if not given.open:
            return normal_form(tour, given.symmetric, given.start)
        path = rotated(tour, given.n)[1:]
        if given.symmetric and self._is_backwards(path):
            path.reverse()
        # A search that was cut short may not have brought the ends into place.
        if given.start != given.end:
            head = [v for v in path if v == given.start]
            tail = [v for v in path if v == given.end]
            middle = [v for v in path if v != given.start and v != given.end]
            path = head + middle + tail
        return path

    def _is_backwards(self, path: Sequence[int]) -> bool:
        """Whether reversing puts more given ends in place or, failing that, the lower end first."""
        first, last = path[0], path[-1]
        forwards = self._ends_in_place(first, last)
        backwards = self._ends_in_place(last, first)
        if forwards != backwards:
            return backwards > forwards
        return last < first

    def _ends_in_place(self, first: int, last: int) -> int:
        return [first == self._given.start, last == self._given.end].count(True)
