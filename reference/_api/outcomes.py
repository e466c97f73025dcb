"""What runs return, gathered into a result in the problem's own nodes and units."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from reference.core.context import Context, Front
from reference.core.costs import Costs
from reference.core.errors import InputError
from reference.core.open_paths import Closed
from reference.core.problems import GTSP, TSP, MultiObjectiveTSP, Orienteering, Problem, TourProblem
from reference.core.results import FrontPoint, Result
from reference.core.scaling import Number, in_user_units, scaled_down
from reference.core.spatial import hilbert_order
from reference.grasp.orienteering import OrienteeringProblem
from reference.pareto.nd_tree import new_archive
from reference.tsp.baselines import tour_in_order
from reference.tsp.reduction import reduced


def outcomes_for(
    problem: Problem, initial: Sequence[int] | None, target: Number | None
) -> Tours | Fronts:
    if isinstance(problem, (TSP, GTSP)):
        return Tours(problem, initial, target)
    if target is not None:
        raise InputError(
            f"a target is a cost to get down to, and {problem.kind} problems have a front"
        )
    return Fronts(problem, initial)


def _cost(problem: TourProblem, costs: Costs, nodes: Sequence[int]) -> int | None:
    """None if the solution needs an edge that does not exist."""
    legs = [costs.cost(nodes[i - 1], nodes[i]) for i in range(problem.open, len(nodes))]
    if costs.missing is not None and max(legs, default=0) >= costs.missing:
        return None
    return sum(legs)


def _not_found(problem: Problem, is_proved: bool = False) -> str:
    if not isinstance(problem, TourProblem):
        return "the search was stopped before it had found a solution"
    what = "a Hamiltonian cycle" if problem.kind == "hcp" else "a tour without a missing edge"
    if problem.open:
        what = "a path without a missing edge"
    return f"{what} was not found; {'exact has ruled one out' if is_proved else 'there may be one'}"


class Tours:
    """The best tour of all runs; the earliest on ties, and never one worse than `initial`."""

    def __init__(
        self, problem: TSP | GTSP, initial: Sequence[int] | None, target: Number | None
    ) -> None:
        self._problem, self._closed = problem, Closed(problem)
        self.searched: Problem = self._closed.problem
        self._initial = None if initial is None else self._closed.tour(initial)
        self._target = None if target is None else scaled_down(target, problem.costs.scale)
        self._best: tuple[int, list[int]] | None = None

    def context(self, context: Context) -> Context:
        return replace(
            context, target=self._target, initial=self._initial, offset=self._closed.offset
        )

    def any_solution(self, context: Context) -> list[int]:
        """For when time ran out before the search could begin."""
        if isinstance(self.searched, GTSP):
            return [nodes[0] for nodes in self.searched.clusters]
        assert isinstance(self.searched, TSP)
        order = hilbert_order(self._problem.points) if self._problem.points else [0]
        return reduced(tour_in_order, self.searched, order, context).run(context)

    def add(self, tour: list[int], is_cut: bool) -> Number | None:
        """A run that was cut short early may have done worse than no search at all."""
        fallback = self.any_solution(Context()) if is_cut and not self._best else None
        found = [self._evaluated(nodes) for nodes in (tour, self._initial, fallback) if nodes]
        best = min(filter(None, found), key=lambda entry: entry[0], default=None)
        if best and (self._best is None or best[0] < self._best[0]):
            self._best = best
        return None if best is None else in_user_units(best[0], self._problem.costs.scale)

    def _evaluated(self, tour: list[int]) -> tuple[int, list[int]] | None:
        problem, nodes = self._problem, self._closed.solution(tour)
        cost = _cost(problem, problem.costs, nodes)
        if isinstance(problem, TSP) and problem.fixed_edges:
            arcs = {(nodes[i - 1], nodes[i]) for i in range(problem.open, len(nodes))}
            arcs |= {(j, i) for i, j in arcs if problem.symmetric}
            cost = cost if arcs.issuperset(problem.fixed_edges) else None
        return None if cost is None else (cost, nodes)

    def finish(self, result: Result, bound: int | None) -> Result:
        if self._best is None:
            is_proved = result.algorithm == "exact" and bound is not None
            return replace(result, message=_not_found(self._problem, is_proved))
        (cost, tour), scale = self._best, self._problem.costs.scale
        if self._problem.kind == "hcp":
            bound = 0
        elif bound is not None:
            bound -= self._closed.offset
        reached = self._target is not None and cost <= self._target
        return replace(
            result,
            cost=in_user_units(cost, scale),
            tour=tour,
            lower_bound=None if bound is None else in_user_units(bound, scale),
            stopped_by="target" if reached else "optimal" if cost == bound else "completed",
        )


class Fronts:
    """The nondominated solutions of all runs together."""

    def __init__(self, problem: Problem, initial: Sequence[int] | None) -> None:
        self._problem, self._initial = problem, initial
        self._closed = Closed(problem) if isinstance(problem, MultiObjectiveTSP) else None
        self.searched: Problem = self._closed.problem if self._closed else problem
        self._fronts: list[Front] = []

    def context(self, context: Context) -> Context:
        if self._closed and self._initial:
            return replace(context, initial=self._closed.tour(self._initial))
        return context

    def any_solution(self, context: Context) -> Front:
        """For when time ran out before the search could begin."""
        problem = self.searched
        if isinstance(problem, MultiObjectiveTSP):
            return [self._scored(list(range(problem.n)))]
        if isinstance(problem, Orienteering):
            return [self._scored(OrienteeringProblem(problem).shortest.nodes)]
        return []

    def _scored(self, nodes: Sequence[int]) -> tuple[tuple[int, ...], Any]:
        problem = self.searched
        if isinstance(problem, MultiObjectiveTSP):
            return tuple(costs.tour_cost(nodes) for costs in problem.objectives), nodes
        assert isinstance(problem, Orienteering)
        return tuple(sum(scores[v] for v in set(nodes)) for scores in problem.scores), list(nodes)

    def add(self, front: Front, is_cut: bool = False) -> Number | None:
        self._fronts.append(front)
        if front and len(front[0][0]) == 1:
            return in_user_units(front[0][0][0], self._problem.divisors[0])
        return None

    def finish(self, result: Result, bound: int | None) -> Result:
        problem = self._problem
        if self._initial:
            self.add(
                [self._scored(self._closed.tour(self._initial) if self._closed else self._initial)]
            )
        front = [entry for front in self._fronts for entry in front]
        is_merged = len(self._fronts) > 1
        self._fronts.clear()
        if isinstance(problem, MultiObjectiveTSP):
            front, is_merged = self._restored(problem, front), is_merged or problem.open
        if is_merged:
            archive = new_archive(len(problem.maximise))
            for z, x in front:
                archive.update(tuple(-v if up else v for v, up in zip(z, problem.maximise)), (z, x))
            front = [member.solution for member in archive]
        field = "paths" if problem.kind == "path-dissimilarity" else "tour"
        divisors = problem.divisors
        points = [
            FrontPoint(tuple(map(in_user_units, z, divisors)), **{field: x})
            for z, x in sorted(front, key=lambda entry: entry[0])
        ]
        result = replace(result, front=points, message=None if points else _not_found(problem))
        if len(divisors) == 1 and points:
            return replace(result, cost=points[0].objectives[0], tour=list(points[0].tour or ()))
        return result

    def _restored(self, problem: MultiObjectiveTSP, front: Front) -> Front:
        """Works through the list in place, so that a large front is never held twice."""
        assert self._closed
        must_measure = problem.open or any(c.missing is not None for c in problem.objectives)
        for place, (z, tour) in enumerate(front):
            nodes = self._closed.solution(list(tour))
            costs: Any = (
                tuple(_cost(problem, c, nodes) for c in problem.objectives) if must_measure else z
            )
            front[place] = costs, array("H", nodes)
        return [entry for entry in front if None not in entry[0]]
