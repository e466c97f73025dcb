"""What `verify` asks the solvers for: better solutions, the steps of a proof, and lower bounds.

This is the one part of `verify` that runs a search. `_optimality.py` checks what it returns.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from reference._api.solving import solve
from reference.beyond.effort import AutoParameters
from reference.beyond.tsp import auto_tsp
from reference.core.budget import ENDLESS, Budget
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.feasibility import Paths
from reference.core.open_paths import Closed
from reference.core.problems import TSP, Problem
from reference.core.results import Result
from reference.core.scaling import Number
from reference.exact._branching import branch_and_bound
from reference.tsp.assignment import assignment

# Up to these numbers of nodes, a bound takes about a second under PyPy.
_ONE_TREES_UP_TO = 1100
_DOUBLED_ONE_TREES_UP_TO = 200
_ASSIGNMENT_UP_TO = 500


def most_nodes_for_a_quick_bound(problem: TSP) -> int:
    return _ONE_TREES_UP_TO if problem.symmetric else _ASSIGNMENT_UP_TO


def quick_bound(problem: TSP) -> int:
    """A cost that no solution is below: the bound of `auto`, or that of the best assignment."""
    closed = Closed(problem).problem
    assert isinstance(closed, TSP)
    bounds = []
    if not problem.symmetric:
        _, u, v = assignment(closed.costs, ENDLESS)
        bounds.append(sum(u) + sum(v))
    if problem.symmetric or problem.n <= _DOUBLED_ONE_TREES_UP_TO:
        bounds.append(_bound_of_auto(closed))
    return max(bounds)


def _bound_of_auto(problem: TSP) -> int:
    bound = auto_tsp(problem, AutoParameters(), Context()).lower_bound
    if bound is None:  # auto has merged the copies of a point; in a matrix it sees no points
        return _bound_of_auto(TSP(MatrixCosts(problem.costs.rows())))
    return bound


def _solutions(result: Result) -> list[Paths]:
    if result.front:
        return [point.paths or [point.tour or ()] for point in result.front]
    return [] if result.tour is None else [[result.tour]]


def improved(problem: Problem, tour: Sequence[int], seconds: Number) -> list[Paths]:
    """What `auto` makes of the tour with its usual effort."""
    return _solutions(solve(problem, "auto", {"effort": 100}, initial=tour, time_limit=seconds))


def best_of_all(problem: Problem, seconds: Number) -> list[Paths] | None:
    """An optimal solution or the whole front, or None if `exact` needs more time.

    Raises `InputError` if the problem is too large for it.
    """
    result = solve(problem, "exact", time_limit=seconds)
    return None if result.stopped_by == "time_limit" else _solutions(result)


class Attempt(NamedTuple):
    """The best solution and the bound of a branch and bound, and its proof if it has finished."""

    solution: list[int]
    bound: int | None
    steps: list[Sequence[Any]] | None


def attempt_at_a_proof(problem: TSP, solution: Sequence[int], budget: Budget) -> Attempt:
    """Branch and bound from a feasible solution. It ends at the first shorter one."""
    closed = Closed(problem)
    assert isinstance(closed.problem, TSP)
    tour = closed.tour(solution)
    steps: list[Sequence[Any]] = []
    shorter = closed.problem.costs.tour_cost(tour) - 1
    context = Context(budget=budget, target=shorter, proof=steps.append)
    outcome = branch_and_bound(closed.problem, tour, context, assignment)
    proof = steps[:-1] if outcome.is_proved else None  # the last step only states the cost
    return Attempt(closed.solution(outcome.tour or tour), outcome.bound, proof)
