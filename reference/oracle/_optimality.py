"""Whether solutions are optimal: proved, refuted by a better one, or left open.

The solvers do the searching, in `_searching.py`, but their word is not taken. A better solution is
checked and measured here, and the proof for a tour must pass `_proofs.py`. Only the other kinds of
problem, which have no certificates, rest on `exact` having seen every solution.
"""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from reference.core import feasibility
from reference.core.budget import Budget, OutOfTime
from reference.core.errors import InputError
from reference.core.feasibility import Paths
from reference.core.limits import MAX_PROVED_NODES
from reference.core.problems import GTSP, TSP, Problem
from reference.core.scaling import Number
from reference.oracle import _searching
from reference.oracle._proofs import flaw

_HEURISTIC_SHARE = 0.5  # of the time limit


class Verdict(NamedTuple):
    """`is_optimal` is None if that is still open.

    If it is False, `better` dominates the solution of the index `beaten`. No solution costs less
    than `bound`, which is in the costs' integers.
    """

    is_optimal: bool | None
    reason: str = ""
    better: Paths = ()
    beaten: int = 0
    bound: int | None = None


def judge(problem: Problem, solutions: Sequence[Paths], seconds: Number) -> Verdict:
    """Decide within this time whether anything is better than one of these feasible solutions."""
    deadline = time.monotonic() + seconds
    if problem.kind == "hcp":
        return Verdict(True, "every Hamiltonian cycle costs the same", bound=0)
    if not isinstance(problem, (TSP, GTSP)):
        return _by_exact(problem, solutions, seconds)

    # Most tours that are not optimal are easy to improve, at any size.
    (tour,) = solutions[0]
    rivals = [*_searching.improved(problem, tour, _HEURISTIC_SHARE * seconds), *solutions]
    refuted = _refutation(problem, solutions, rivals)
    if refuted is not None:
        return refuted
    if isinstance(problem, TSP):
        return _by_certificate(problem, tour, Budget(time.monotonic, deadline))
    try:
        return _by_exact(problem, solutions, max(0, deadline - time.monotonic()))
    except InputError as too_large:
        return Verdict(None, f"no shorter tour was found, but {too_large.cause}")


def _refutation(
    problem: Problem, solutions: Sequence[Paths], rivals: Sequence[Paths]
) -> Verdict | None:
    """The verdict, if a feasible rival is better than a solution, and worse in no objective."""

    def minimised(paths: Paths) -> list[Fraction]:
        values = feasibility.objectives(problem, paths)
        return [-z if is_up else z for z, is_up in zip(values, problem.maximise)]

    feasible = [(x, minimised(x)) for x in rivals if feasibility.fault(problem, x) is None]
    for index, solution in enumerate(solutions):
        own = minimised(solution)
        for rival, values in feasible:
            if values != own and all(a <= b for a, b in zip(values, own)):
                return Verdict(False, better=rival, beaten=index)
    return None


def _by_exact(problem: Problem, solutions: Sequence[Paths], seconds: Number) -> Verdict:
    best = _searching.best_of_all(problem, seconds)
    if best is None:
        return Verdict(None, "the time ran out before exact had finished")
    refuted = _refutation(problem, solutions, best)
    if refuted is not None:
        return refuted
    reason = "exact finds nothing better, but has no certificate for this kind of problem"
    if len(problem.maximise) > 1:
        reached = {tuple(feasibility.objectives(problem, paths)) for paths in solutions}
        reason += f"; these are {len(reached)} of the front's {len(best)} points"
    return Verdict(True, reason)


def _by_certificate(problem: TSP, tour: Sequence[int], budget: Budget) -> Verdict:
    if problem.n > MAX_PROVED_NODES:
        limit = f"proofs are for up to {MAX_PROVED_NODES} nodes"
        return Verdict(None, f"no shorter tour was found, but {limit}")
    found, bound, steps = _searching.attempt_at_a_proof(problem, tour, budget)
    refuted = _refutation(problem, [[tour]], [[found]])
    if refuted is not None:
        return refuted
    if steps is None:
        return Verdict(None, "the time ran out without a shorter tour or a proof", bound=bound)

    cost = problem.costs.path_cost(tour) if problem.open else problem.costs.tour_cost(tour)
    try:
        cause = flaw(problem, cost, _while_there_is_time(steps, budget))
    except OutOfTime:
        return Verdict(None, "a proof was found, but the time ran out while it was checked")
    if cause:
        return Verdict(None, f"the checker refuses our own proof, which is a bug: {cause}")
    return Verdict(True, f"proved, in {len(steps)} step(s) that the checker accepts", bound=cost)


def _while_there_is_time(steps: Sequence[Sequence[Any]], budget: Budget) -> Iterator[Sequence[Any]]:
    for step in steps:
        budget.check()
        yield step


def quick_bound(problem: TSP | GTSP) -> int | str:
    """A lower bound in the costs' integers or, in words, why there is none. It decides nothing."""
    if problem.kind == "hcp":
        return 0
    if not isinstance(problem, TSP):
        return f"there is none for {problem.kind} problems"
    most = _searching.most_nodes_for_a_quick_bound(problem)
    if problem.n > most:
        return f"it would be slow beyond {most} nodes"
    return _searching.quick_bound(problem)
