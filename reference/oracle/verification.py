"""Checks anyone's answer. Shares nothing with the solvers but the problem and its costs.

This module decides which checks to make, and each kind has a module of its own. The check `optimal`
and the quick bound need a search: `_optimality.py` says what they trust.
"""

from __future__ import annotations

from collections.abc import Iterable, Set
from typing import Any

from reference._api._node_lists import in_order
from reference._api.values import check_is_problem, not_negative, truth
from reference._api.variants import check_has_limit
from reference.core import feasibility
from reference.core.errors import InputError, unknown
from reference.core.problems import GTSP, TSP, MultiObjectiveTSP, Problem
from reference.core.results import Result
from reference.core.scaling import Number
from reference.formats.solutions import Claim, Claims
from reference.formats.text import Path
from reference.oracle._basic_checks import check_feasible, check_stated_bound, check_stated_costs
from reference.oracle._certificate_check import check_certificate, read_certificate
from reference.oracle._claims import claims_of, reference_points, stated_objectives
from reference.oracle._counterexamples import check_by_counterexample
from reference.oracle._front_measures import front_measures
from reference.oracle._instances import difference
from reference.oracle._penalty_checks import verify_penalties
from reference.oracle._reports import Check, Report, keep_for_picture, plain

__all__ = ["CHECKS", "Check", "Report", "verify", "verify_penalties"]

# Each check that can be asked for, and the problems that it applies to.
_APPLIES_TO: dict[str, tuple[type[Problem], ...]] = {
    "2opt": (TSP, GTSP),
    "oropt": (TSP, GTSP),
    "3opt": (TSP, GTSP),
    "clusters": (GTSP,),
    "nondominated": (Problem,),
    "pareto-local": (MultiObjectiveTSP,),
    "optimal": (Problem,),
}
CHECKS = tuple(_APPLIES_TO)

_SECONDS_FOR_OPTIMAL = 60


def verify(
    problem: Problem,
    solution: Any,
    *,
    cost: Number | Iterable[Number] | None = None,
    checks: Iterable[str] = (),
    reference_front: Iterable[Iterable[Number]] | Result | Path | None = None,
    strict: bool = False,
    certificate: Path | None = None,
    time_limit: Number | None = None,
    gap: bool = False,
) -> Report:
    """Check anyone's solution: that it is feasible, that it costs what it says, and more if asked.

    Everything that the problem states must hold. A result or a file may fill in the options that
    the problem leaves free: `open`, `start`, `end`, `max_length` and `visit_cost`. The report names
    those. docs/commands.md#verify says what each check does, and how the gap is found.

    Args:
        problem: The problem. For a set of paths, it is the one that `configure` has given `paths`.
        solution: A `Result`, a `FrontPoint`, a list of nodes, or a file, by its name or open.
        cost: A number, or one for each objective. It is checked besides any cost that the solution
            states. A `float32` need only agree to its own precision.
        checks: The names of further checks: "2opt", "oropt", "3opt", "clusters", "nondominated",
            "pareto-local" or "optimal".
        reference_front: A front to measure the solutions against. It is a list of points, a
            `Result`, or a file, by its name or open.
        strict: If it is true, no option is filled in, so a problem that is not open needs a closed
            tour.
        certificate: The name of a file that must prove the solution optimal. If the solution is
            None, or a result without a tour, it must prove that there is no tour.
        time_limit: The seconds for the check "optimal". The default is 60.
        gap: Whether to measure how far a tour is above a lower bound. That may take a second, so it
            is done only on request, and with the check "optimal".

    Returns:
        A `Report`. A wrong solution raises no error, and gives a report that has not `passed`.

    Raises:
        InputError: An argument cannot be used, a file cannot be read, or a check does not apply to
            this kind of problem.

    Notes:
        A `Result` fails the check "problem" if it was found for another kind of problem, or for
        other costs, clusters, scores or edges. To try its tour on another instance, pass
        `result.tour`. A `FrontPoint` states no options, so verify it against `result.problem`.

    Example:
        >>> import reference
        >>> rectangle = reference.from_points([(0, 0), (3, 4), (3, 0), (0, 4)])
        >>> reference.verify(rectangle, [0, 2, 1, 3], cost=14, checks=["optimal"]).passed
        True
        >>> reference.verify(rectangle, [0, 2, 1])
        <Report FAILED feasible: node 3 is not visited>

        A result fills in what the problem leaves free, and overrules nothing.

        >>> path = reference.solve(rectangle, open=True, start=1)
        >>> report = reference.verify(rectangle, path)
        >>> report.passed, report.options_from_solution
        (True, {'start': 1, 'open': True})
        >>> reference.verify(reference.configure(rectangle, start=2), path).passed
        False
        >>> reference.verify(rectangle, path, strict=True).passed
        False
    """
    check_is_problem(problem)
    names = _check_names(problem, checks)
    seconds = _seconds_for(names, time_limit)
    wants_gap = truth(gap, "gap")
    is_strict = truth(strict, "strict")
    given = None if cost is None else stated_objectives(cost)
    front = None if reference_front is None else reference_points(problem, reference_front)
    proof = None if certificate is None else read_certificate(problem, certificate)

    report = Report()
    if isinstance(solution, Claims):  # from a caller that has settled the options itself
        claims = solution
    elif solution is None and proof is not None:
        claims = Claims([])
    else:
        claims, problem, report.options_from_solution = claims_of(problem, solution, is_strict)
    report.reading = claims.reading
    check_has_limit(problem)
    if given is not None and len(claims.solutions) > 1:
        raise InputError(f"a cost is for one solution, and there are {len(claims.solutions)}")

    keep_for_picture(report, problem, claims.solutions)
    if claims.solutions or proof is None:
        report.checks.append(check_feasible(problem, claims.solutions, claims.advice))
    is_feasible = report.passed
    if claims.solutions and is_feasible:
        true = [feasibility.objectives(problem, claim.paths) for claim in claims.solutions]
        report.objectives = [tuple(map(plain, values)) for values in true]
        report.checks += check_stated_costs(problem, claims, given, true)
        report.checks += check_stated_bound(claims.lower_bound, report.objectives)
        _add_on_request(report, problem, claims.solutions, names, seconds, wants_gap)
        if front is not None:
            report.measures.update(front_measures(problem, report.objectives, front))
    if proof is not None and is_feasible:
        assert isinstance(problem, TSP)
        report.checks.append(check_certificate(problem, claims.solutions, proof))
    if isinstance(solution, Result):
        cause = difference(problem, solution.problem)
        if cause:
            report.checks.append(Check("problem", False, cause))
    return report


def _check_names(problem: Problem, checks: Iterable[str]) -> list[str]:
    """The checks that were asked for, all of which must exist and apply to the problem."""
    if isinstance(checks, str):
        checks = [checks]
    elif isinstance(checks, Set):
        checks = sorted(map(str, checks))
    names = [str(name) for name in in_order(checks, "checks")]
    for name in names:
        if name not in CHECKS:
            raise InputError(unknown("check", name, CHECKS))
        if not isinstance(problem, _APPLIES_TO[name]):
            raise InputError(f"the {name} check does not apply to {problem.kind} problems")
    return names


def _seconds_for(names: list[str], time_limit: Number | None) -> Number:
    if time_limit is None:
        return _SECONDS_FOR_OPTIMAL
    if "optimal" not in names:
        raise InputError("a time limit is for the check optimal")
    return not_negative(time_limit, "the time limit")


def _add_on_request(
    report: Report,
    problem: Problem,
    claims: list[Claim],
    names: list[str],
    seconds: Number,
    wants_gap: bool,
) -> None:
    """Add the named checks of these feasible solutions, and the gap. `optimal` has its own gap."""
    for name in names:
        if name == "optimal":
            from reference.oracle._optimal_check import add_optimal  # it loads the solvers

            add_optimal(report, problem, claims, seconds)
        else:
            report.checks.append(check_by_counterexample(name, problem, claims, report.objectives))
    if wants_gap and "optimal" not in names and isinstance(problem, (TSP, GTSP)):
        from reference.oracle._optimal_check import add_gap  # so does this, which is slow

        add_gap(report, problem)
