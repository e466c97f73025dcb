"""The one way by which an outside answer enters a table: it is verified, and valued by us."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from reference._api.planning import has_front
from reference.core.problems import Problem, TourProblem
from reference.core.tours import rotated
from reference.formats.solutions import Claim, Claims
from reference.oracle.verification import verify
from reference.pareto import indicators


def counted(problem: Problem, claims: Claims) -> dict[str, Any]:
    """The true "cost", "tour" and "front" of an answer, or an "error" if any of it is infeasible.

    A wrong value that the answer states is told under "misstated". The answer cannot change the
    problem: options that it names, such as an open end, are not taken.
    """
    solutions = [_from_the_start(problem, claim) for claim in claims.solutions]
    report = verify(problem, replace(claims, solutions=solutions))
    faults = [check.message for check in report.checks if not check.passed]
    if not report.objectives:
        return {"error": f"invalid answer: {faults[0]}"}

    outcome = nothing_feasible(problem)
    points = indicators.minimised(report.objectives, problem.maximise)
    if len(problem.maximise) == 1:
        best = points.index(min(points))
        outcome["cost"] = report.objectives[best][0]
        outcome["tour"] = solutions[best].paths[0]
    if has_front(problem):
        as_given = dict(zip(points, report.objectives))
        outcome["front"] = [list(as_given[point]) for point in indicators.nondominated(points)]
    if faults:
        outcome["misstated"] = faults[0]
    return outcome


def nothing_feasible(problem: Problem) -> dict[str, Any]:
    """What is kept of a run that did no wrong, but found no solution."""
    return {"cost": None, "tour": None, "front": None, "maximise": list(problem.maximise)}


def _from_the_start(problem: Problem, claim: Claim) -> Claim:
    """A closed tour is the same wherever it begins, and a tour file cannot be asked for a start."""
    start = problem.start
    if not isinstance(problem, TourProblem) or problem.open or start is None:
        return claim
    paths = [rotated(path, start) if start in path else path for path in claim.paths]
    return replace(claim, paths=paths)
