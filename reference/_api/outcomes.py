"""What runs return, gathered into a result in the problem's own nodes and units.

The algorithms know only closed tours and integer costs. `Tours` and `Fronts` have the same
methods: they give the algorithms a problem of that form, `searched`, and translate back.

What a plain tour does not need is imported where it is used, to keep start-up short.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from math import ceil
from typing import Any, NamedTuple

from reference._api.planning import Plan
from reference.core.context import Context, Front, Search
from reference.core.costs import Costs, Edge
from reference.core.open_paths import Closed
from reference.core.problems import (
    GTSP,
    TSP,
    MultiObjectiveTSP,
    Orienteering,
    PathDissimilarity,
    Problem,
    TourProblem,
)
from reference.core.results import FrontPoint, Result
from reference.core.scaling import Number, in_user_units, scaled_down
from reference.core.spatial import hilbert_order
from reference.tsp.baselines import tour_in_order
from reference.tsp.reduction import reduced


def outcomes_for(plan: Plan) -> Tours | Fronts:
    if isinstance(plan.problem, (TSP, GTSP)):
        return Tours(plan.problem, plan)
    return Fronts(plan.problem, plan.initial)


def _arcs(problem: TourProblem, nodes: Sequence[int]) -> list[Edge]:
    arcs = list(zip(nodes, nodes[1:]))
    if not problem.open:
        arcs.append((nodes[-1], nodes[0]))
    return arcs


def _cost(problem: TourProblem, costs: Costs, nodes: Sequence[int]) -> int | None:
    """The cost of a solution, or None if it needs an edge that does not exist."""
    legs = [costs.cost(i, j) for i, j in _arcs(problem, nodes)]
    if costs.missing is not None and max(legs, default=0) >= costs.missing:
        return None
    return sum(legs)


def _has_fixed_edges(problem: TSP, nodes: Sequence[int]) -> bool:
    if not problem.fixed_edges:
        return True
    arcs = set(_arcs(problem, nodes))
    if problem.symmetric:
        arcs |= {(j, i) for i, j in arcs}
    return arcs.issuperset(problem.fixed_edges)


def _not_found(problem: Problem, is_proved: bool = False) -> str:
    """The message of a result that has no solution."""
    from reference._api.dead_ends import dead_end

    if not isinstance(problem, TourProblem):
        return "the search was stopped before it had found a solution"
    if problem.open:
        what = "a path without a missing edge"
    elif problem.kind == "hcp":
        what = "a Hamiltonian cycle"
    else:
        what = "a tour without a missing edge"
    cause = dead_end(problem)
    if is_proved:
        verdict = f"exact has ruled one out: {cause}" if cause else "exact has ruled one out"
    else:
        verdict = f"there is none: {cause}" if cause else "there may be one"
    return f"{what} was not found; {verdict}"


class _Solution(NamedTuple):
    """A feasible solution of the problem as it was given, with its cost as an integer."""

    cost: int
    nodes: list[int]


def _cheaper(first: _Solution | None, second: _Solution | None) -> _Solution | None:
    """The first on a tie. None stands for no solution."""
    if first is None or (second is not None and second.cost < first.cost):
        return second
    return first


class Tours:
    """The best tour of all runs: the earliest on ties, and never one worse than the initial."""

    def __init__(self, problem: TSP | GTSP, plan: Plan) -> None:
        self._problem = problem
        self._algorithm = plan.algorithm
        self._closed = Closed(problem)
        self.searched: Problem = self._closed.problem
        self._best: _Solution | None = None

        self._target = None
        if plan.target is not None:
            self._target = scaled_down(plan.target, problem.costs.scale)
        self._initial_tour = None
        self._initial = None
        if plan.initial is not None:
            self._initial_tour = self._closed.tour(plan.initial)
            self._initial = self._solution(self._initial_tour)
        self.initial_cost = self._user_cost_of(self._initial)

    def context(self, context: Context) -> Context:
        """The context, with the target and the initial tour in the terms of the search."""
        target = self._target
        if target is not None and self._ceiling is not None:
            target = min(target, self._ceiling)  # or a run could end on an infeasible tour
        initial = self._initial_tour
        return replace(context, target=target, initial=initial, offset=self._closed.offset)

    def any_solution(self, context: Context) -> list[int]:
        """A tour that takes no search, for when time ran out before one could begin."""
        if isinstance(self.searched, GTSP):
            return [nodes[0] for nodes in self.searched.clusters]
        assert isinstance(self.searched, TSP)
        order = hilbert_order(self._problem.points) if self._problem.points else [0]
        return reduced(tour_in_order, self.searched, order, context).run(context)

    def add(self, tour: list[int], is_cut: bool) -> Number | None:
        """Take the tour of a run. Returns the run's own cost, or None if it is infeasible."""
        own = self._solution(tour)
        if is_cut and self._best is None:
            # A run that was cut short early may have done worse than no search at all.
            own = _cheaper(own, self._solution(self.any_solution(Context())))
        self._best = _cheaper(self._best, _cheaper(own, self._initial))
        return self._user_cost_of(own)

    def finish(self, result: Result, search: Search[Any]) -> Result:
        """The result with its tour, and with the lower bound of the search, if it has one."""
        bound = search.lower_bound
        if self._best is None:
            is_exact = self._algorithm.proves_optimality and bound is not None
            is_proved = is_exact or bool(search.is_proved)
            return replace(result, message=_not_found(self._problem, is_proved))
        cost, tour = self._best
        bound = self._for_the_users_numbers(bound)
        if self._target is not None and cost <= self._target:
            stopped_by = "target"
        elif cost == self._own_bound(bound):
            stopped_by = "optimal"
        else:
            stopped_by = "completed"
        return replace(
            result,
            cost=self._user_cost_of(self._best),
            tour=tour,
            lower_bound=self._in_user_units(self._own_bound(bound)),
            stopped_by=stopped_by,
        )

    def _for_the_users_numbers(self, bound: int | None) -> int | None:
        """Where our costs are not quite the user's, a bound on ours proves a little less."""
        costs = self._problem.costs
        if bound is None or costs.alteration is None:
            return bound
        return bound - ceil(costs.n * costs.alteration.size * costs.scale)

    def user_cost(self, cost: int) -> Number | None:
        """A cost that a search reports, in the user's units, or None if it is infeasible."""
        if self._ceiling is not None and cost > self._ceiling:
            return None
        return self._in_user_units(cost)

    def user_bound(self, bound: int | None) -> Number | None:
        """The lower bound of the search in the user's units, or None if it has no meaning."""
        bound = self._own_bound(self._for_the_users_numbers(bound))
        return None if bound is None else self.user_cost(bound)

    @cached_property
    def _ceiling(self) -> int | None:
        """A cost that parts the feasible tours from the others, or None if all are feasible.

        To the search, a missing edge, a fixed edge left out and a wrong end are all penalties,
        and each is more than the difference between any two feasible tours.
        """
        problem = self._problem
        costs = problem.costs
        if costs.missing is not None:
            lowest, _ = costs.span()
            cheapest_infeasible = costs.missing + (problem.n - 1) * min(lowest, 0)
            return cheapest_infeasible - 1
        if problem.open or (isinstance(problem, TSP) and problem.fixed_edges):
            _, highest = costs.span()
            return problem.n * max(highest, 0)
        return None

    def _own_bound(self, bound: int | None) -> int | None:
        """The bound for the problem as it was given. Every Hamiltonian cycle costs 0."""
        if self._problem.kind == "hcp":
            return 0
        return None if bound is None else bound - self._closed.offset

    def _solution(self, tour: list[int]) -> _Solution | None:
        """What a tour of the searched problem stands for, or None if that is infeasible."""
        problem = self._problem
        nodes = self._closed.solution(tour)
        cost = _cost(problem, problem.costs, nodes)
        if cost is None or (isinstance(problem, TSP) and not _has_fixed_edges(problem, nodes)):
            return None
        return _Solution(cost, nodes)

    def _user_cost_of(self, solution: _Solution | None) -> Number | None:
        return None if solution is None else self._in_user_units(solution.cost)

    def _in_user_units(self, cost: int | None) -> Number | None:
        return None if cost is None else in_user_units(cost, self._problem.costs.scale)


def _without_gains_by_rounding(problem: PathDissimilarity, front: Front) -> Front:
    """The sets of paths, shortest first, that are truly more dissimilar than the one before.

    The search rounds each mean distance down, and a set has fewer than paths² such means. So a
    longer set can seem better by less than that, although it is not.
    """
    from reference.core import feasibility

    kept = front[:1]
    for (length, dissimilarity), paths in front[1:]:
        (_, dissimilarity_before), paths_before = kept[-1]
        if dissimilarity - dissimilarity_before < problem.paths**2:
            _, exactly = feasibility.objectives(problem, paths)
            _, exactly_before = feasibility.objectives(problem, paths_before)
            if exactly <= exactly_before:
                continue
        kept.append(((length, dissimilarity), paths))
    return kept


class Fronts:
    """The nondominated solutions of all runs together, and of the initial solution."""

    def __init__(self, problem: Problem, initial: Sequence[int] | None) -> None:
        self._problem = problem
        self._closed = None
        self.searched = problem
        self._initial = initial
        if isinstance(problem, MultiObjectiveTSP):
            self._closed = Closed(problem)
            self.searched = self._closed.problem
            if initial is not None:
                self._initial = self._closed.tour(initial)
        self._fronts: list[Front] = []
        self.initial_cost = None
        if self._initial is not None:
            self.initial_cost = self._single_value([self._scored(self._initial)])

    def context(self, context: Context) -> Context:
        """The context, with the initial tour or route."""
        return replace(context, initial=self._initial)

    def any_solution(self, context: Context) -> Front:
        """A front that takes no search, for when time ran out before one could begin."""
        problem = self.searched
        if isinstance(problem, MultiObjectiveTSP):
            return [self._scored(list(range(problem.n)))]
        if isinstance(problem, Orienteering):
            from reference.grasp.orienteering import OrienteeringProblem

            return [self._scored(OrienteeringProblem(problem).shortest.nodes)]
        return []

    def add(self, front: Front, is_cut: bool) -> Number | None:
        """Take the front of a run. Returns its score, if the problem has a single objective."""
        self._fronts.append(front)
        return self._single_value(front)

    def finish(self, result: Result, search: Search[Any]) -> Result:
        """The result with its front. With a single objective it has a cost and a tour as well."""
        result = replace(result, supported_proved=search.is_proved)
        front = sorted(self._union(), key=lambda entry: entry[0])
        if isinstance(self._problem, PathDissimilarity):
            front = _without_gains_by_rounding(self._problem, front)
        points = [self._point(z, x) for z, x in front]
        if not points:
            return replace(result, front=[], message=_not_found(self._problem))
        if len(self._problem.maximise) == 1:
            best = points[0]
            result = replace(result, cost=best.objectives[0], tour=list(best.tour or ()))
        return replace(result, front=points)

    def user_cost(self, cost: int) -> None:
        """A cost that a search for a front reports is that of some subproblem."""

    def user_bound(self, bound: int | None) -> None:
        """A front has no lower bound."""

    def _single_value(self, front: Front) -> Number | None:
        if not front or len(self._problem.maximise) > 1:
            return None
        (value,), _ = front[0]
        return in_user_units(value, self._problem.divisors[0])

    def _scored(self, nodes: Sequence[int]) -> tuple[tuple[int, ...], Any]:
        """A solution of the searched problem, as an entry of a front."""
        problem = self.searched
        if isinstance(problem, MultiObjectiveTSP):
            return tuple(costs.tour_cost(nodes) for costs in problem.objectives), nodes
        assert isinstance(problem, Orienteering)
        visited = set(nodes)
        return tuple(sum(scores[v] for v in visited) for scores in problem.scores), list(nodes)

    def _union(self) -> Front:
        """The solutions of the given problem that nothing found dominates."""
        from reference.pareto.nd_tree import new_archive

        problem = self._problem
        if self._initial is not None:
            self._fronts.append([self._scored(self._initial)])
        entries = [entry for front in self._fronts for entry in front]
        may_hold_dominated = len(self._fronts) > 1
        self._fronts.clear()
        if isinstance(problem, MultiObjectiveTSP):
            entries = self._restored(problem, entries)
            if problem.open:  # paths have been measured anew, without their penalties
                may_hold_dominated = True
        if not may_hold_dominated:
            return entries

        archive = new_archive(len(problem.maximise))
        for z, x in entries:
            minimised = tuple(-v if is_up else v for v, is_up in zip(z, problem.maximise))
            archive.update(minimised, (z, x))
        return [member.solution for member in archive]

    def _restored(self, problem: MultiObjectiveTSP, front: Front) -> Front:
        """The feasible ones among these tours, as solutions of the given problem.

        It works through the list in place, so that a large front is never held twice.
        """
        assert self._closed
        may_lack_edges = any(costs.missing is not None for costs in problem.objectives)
        for place, (z, tour) in enumerate(front):
            nodes = self._closed.solution(list(tour))
            values: Any = z
            if problem.open or may_lack_edges:
                values = tuple(_cost(problem, costs, nodes) for costs in problem.objectives)
            front[place] = values, array("H", nodes)  # two bytes a node
        return [(z, nodes) for z, nodes in front if None not in z]

    def _point(self, z: tuple[int, ...], solution: Any) -> FrontPoint:
        objectives = tuple(map(in_user_units, z, self._divisors))
        if isinstance(self._problem, PathDissimilarity):
            return FrontPoint(objectives, paths=solution)
        return FrontPoint(objectives, tour=solution)

    @cached_property
    def _divisors(self) -> Sequence[int]:
        return self._problem.divisors
