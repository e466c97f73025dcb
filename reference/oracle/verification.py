"""Checks anyone's answer. Shares nothing with the solvers but the problem and its costs.

The check `optimal` and the quick bound need a search: `_optimality.py` says what they trust.
"""

from __future__ import annotations

import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil, isfinite
from typing import Any

from reference._api.values import check_is_problem, file_name, listed, not_negative, truth
from reference._api.variants import check_has_limit
from reference.core import feasibility
from reference.core.errors import InputError, printable, quoted, unknown
from reference.core.limits import MAX_PROVED_NODES
from reference.core.problems import (
    GTSP,
    TSP,
    MultiObjectiveTSP,
    PathDissimilarity,
    Problem,
    TourProblem,
)
from reference.core.results import Result
from reference.core.scaling import Number, in_user_units
from reference.formats._certificates import Certificate, Damaged
from reference.formats._options import options_of
from reference.formats.solutions import Claim, Claims
from reference.formats.text import Path, load
from reference.oracle import local_optimality
from reference.oracle._claims import claimed_variant, claims_of, reference_points, stated_objectives
from reference.oracle._instances import DIGITS_THAT_AGREE, ROUNDED_FROM_SCALE, difference
from reference.oracle._proofs import flaw
from reference.oracle.bounds import PenalisedTree
from reference.pareto import indicators
from reference.pareto.cover import Cover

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
_MOST_NODES_IN_A_MESSAGE = 200

_LARGEST_IN_JSON = 1e300  # other programs read every number of a report as a float

_Witness = dict[str, Any]


@dataclass(frozen=True)
class Check:
    """One verdict. A `witness` shows what is wrong, with the input's own names for the nodes.

    A check that could not tell has not passed, and is not `decided`.
    """

    name: str
    passed: bool
    message: str
    witness: dict[str, Any] | None = None
    decided: bool = True


@dataclass
class Report:
    """The verdicts on a solution. A report is true if every check passed.

    `objectives` holds the true values of each solution, if all are feasible. `measures` holds
    figures that are no verdicts. `options_from_solution` holds the options, such as `open`, that
    the problem left free and the solution said it was found under. As in a result's JSON, it gives
    a node by its label.
    """

    checks: list[Check] = field(default_factory=list)
    objectives: list[tuple[Number, ...]] = field(default_factory=list, repr=False)
    measures: dict[str, Any] = field(default_factory=dict)
    options_from_solution: dict[str, Any] = field(default_factory=dict)

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    def __bool__(self) -> bool:
        return self.passed


def verify(
    problem: Problem,
    solution: Any,
    *,
    cost: Number | Iterable[Number] | None = None,
    checks: Iterable[str] = (),
    reference_front: Iterable[Iterable[Number]] | Result | None = None,
    strict: bool = False,
    certificate: Path | None = None,
    time_limit: Number | None = None,
    gap: bool = False,
) -> Report:
    """Check a `Result`, a `FrontPoint`, a solution file or a list of nodes, and its stated `cost`.

    Feasibility and stated costs are always checked; `checks` names more, from `CHECKS`. A result or
    a file may fill in options that the problem leaves free, such as `open`, but never overrules one
    that the problem states. With `strict` it fills in none, so a closed problem needs a closed
    tour. A result fails if it was found for another instance.

    `certificate` names a file that must prove the solution optimal. If the solution is None, or a
    result without a tour, it must prove that there is no tour.

    The check `optimal` searches for up to `time_limit` seconds, 60 by default. With that check or
    with `gap`, the measures say how far a tour is above a lower bound, which may take a second.

    A wrong solution gives a report that is false. Arguments that cannot be used raise `InputError`.
    """
    check_is_problem(problem)
    names = _check_names(problem, checks)
    seconds = _seconds_for(names, time_limit)
    wants_gap = truth(gap, "gap") or "optimal" in names
    given = None if cost is None else stated_objectives(cost)
    front = None if reference_front is None else reference_points(problem, reference_front)
    proof = None if certificate is None else _read_certificate(problem, certificate)

    report = Report()
    if isinstance(solution, Claims):  # from a caller that has settled the options itself
        claims = solution
    elif solution is None and proof is not None:
        claims = Claims([])
    else:
        claims = claims_of(problem, solution)
        if not truth(strict, "strict"):
            problem, report.options_from_solution = claimed_variant(problem, claims)
    check_has_limit(problem)
    if given is not None and len(claims.solutions) > 1:
        raise InputError(f"a cost is for one solution, and there are {len(claims.solutions)}")

    if claims.solutions or proof is None:
        report.checks.append(_feasible(problem, claims.solutions))
    is_feasible = report.passed
    if claims.solutions and is_feasible:
        true = [feasibility.objectives(problem, claim.paths) for claim in claims.solutions]
        report.objectives = [tuple(map(_plain, values)) for values in true]
        report.checks += _stated_costs(problem, claims.solutions, given, true)
        report.checks += _stated_bound(claims.lower_bound, report.objectives)
        bounds: list[int] = []
        if wants_gap and isinstance(problem, (TSP, GTSP)):
            bounds, seconds = _quick_bounds(report, problem, seconds)
        for name in names:
            if name == "optimal":
                check, bound = _optimal(problem, claims.solutions, seconds)
                bounds += [] if bound is None else [bound]
            else:
                check = _on_request(name, problem, claims.solutions, report.objectives)
            report.checks.append(check)
        if bounds:
            _add_bound(report, in_user_units(max(bounds), problem.costs.scale))
        if front is not None:
            report.measures.update(_indicators(problem, report.objectives, front))
    if proof is not None and is_feasible:
        assert isinstance(problem, TSP)
        report.checks.append(_certified(problem, claims.solutions, proof))
    if isinstance(solution, Result):
        cause = difference(problem, solution.problem)
        if cause:
            report.checks.append(Check("problem", False, cause))
    return report


def _check_names(problem: Problem, checks: Iterable[str]) -> list[str]:
    """The checks that were asked for, all of which must exist and apply to the problem."""
    if isinstance(checks, str):
        checks = [checks]
    names = [str(name) for name in listed(checks, "checks")]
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


def _quick_bounds(report: Report, problem: TSP | GTSP, seconds: Number) -> tuple[list[int], Number]:
    """The quick bound, if there is one, and how much of the seconds it has left."""
    from reference.oracle._optimality import quick_bound  # it loads the solvers, which is slow

    started = time.monotonic()
    bound = quick_bound(problem)
    if isinstance(bound, str):
        report.measures["lower_bound_left_out"] = bound
        return [], seconds
    return [bound], max(0, seconds - (time.monotonic() - started))


def _add_bound(report: Report, bound: Number) -> None:
    """Report the bound, and how far the costliest solution is above it."""
    report.measures.pop("lower_bound_left_out", None)
    report.measures["lower_bound"] = bound
    if report.objectives:
        (cost,) = max(report.objectives)
        gap = Fraction(str(cost)) - Fraction(str(bound))
        report.measures["gap"] = _plain(gap)
        report.measures["gap_percent"] = 100 * float(gap) / bound if bound > 0 else None


def _optimal(problem: Problem, claims: list[Claim], seconds: Number) -> tuple[Check, int | None]:
    """The check `optimal`, and the lower bound that it has reached, if any."""
    from reference.oracle._optimality import judge  # it loads the solvers, which is slow

    verdict = judge(problem, [claim.paths for claim in claims], seconds)
    if verdict.is_optimal is None:
        check = Check("optimal", False, f"could not tell: {verdict.reason}", decided=False)
    elif verdict.is_optimal:
        check = Check("optimal", True, verdict.reason)
    else:
        message, witness = _shown(problem, verdict.better, claims[verdict.beaten].paths)
        check = Check("optimal", False, _which(verdict.beaten + 1, claims) + message, witness)
    return check, verdict.bound


def _shown(
    problem: Problem, better: feasibility.Paths, beaten: feasibility.Paths
) -> tuple[str, _Witness]:
    """A better solution in words, and as a witness. Saved as JSON, that is a solution file."""
    values = feasibility.objectives(problem, better)
    named = [[problem.node_labels[v] for v in path] for path in better]
    witness: _Witness = {"options": options_of(problem)}
    if isinstance(problem, (TSP, GTSP)):
        (given,) = feasibility.objectives(problem, beaten)
        witness.update(tour=named[0], cost=_plain(values[0]), gain=_plain(given - values[0]))
        message = f"a tour of cost {witness['cost']} is shorter by {witness['gain']}"
    else:
        point: _Witness = {"objectives": list(map(_plain, values))}
        point.update({"paths": named} if len(named) > 1 else {"tour": named[0]})
        witness["front"] = [point]
        message = f"a solution with the objectives {point['objectives']} is better"
    if sum(map(len, named)) <= _MOST_NODES_IN_A_MESSAGE:
        message += ": " + " / ".join(" ".join(map(str, path)) for path in named)
    return printable(message), witness


def _read_certificate(problem: Problem, path: Path) -> Certificate:
    if not isinstance(problem, TSP):
        raise InputError(f"there are no certificates for {problem.kind} problems")
    if problem.n > MAX_PROVED_NODES:
        raise InputError(f"certificates are for up to {MAX_PROVED_NODES} nodes")
    return Certificate(load(file_name(path)))


def _certified(problem: TSP, claims: list[Claim], certificate: Certificate) -> Check:
    """Whether it proves these feasible solutions optimal or, without any, that none exists."""
    cost_of = problem.costs.path_cost if problem.open else problem.costs.tour_cost
    cost = max((cost_of(claim.paths[0]) for claim in claims), default=None)
    try:
        cause = certificate.mismatch(problem, cost) or flaw(problem, cost, certificate.steps())
    except Damaged:
        cause = "this is no step of a proof"
    if cause:
        return Check("certificate", False, f"line {certificate.line}: {cause}")
    return Check("certificate", True, "it is optimal" if claims else "there is no tour")


def _plain(value: Fraction) -> Number:
    return value.numerator if value.denominator == 1 else float(value)


def _which(number: int, claims: Sequence[Claim]) -> str:
    """How a message begins that is about one of several solutions."""
    return f"solution {number}: " if len(claims) > 1 else ""


def _feasible(problem: Problem, claims: list[Claim]) -> Check:
    if not claims:
        return Check("feasible", False, "there is no solution to check")
    for number, claim in enumerate(claims, 1):
        if claim.unknown is not None:
            cause: str | None = f"there is no node {quoted(claim.unknown)}"
        else:
            cause = feasibility.fault(problem, claim.paths)
        if cause:
            return Check("feasible", False, printable(_which(number, claims) + cause))
    return Check("feasible", True, f"{len(claims)} solution(s)")


def _stated_costs(
    problem: Problem, claims: list[Claim], given: list[Number] | None, true: list[list[Fraction]]
) -> list[Check]:
    """One check of the values that the solutions state and that the caller gave, if any."""
    is_any_stated = False
    for number, (claim, values) in enumerate(zip(claims, true), 1):
        for stated in (claim.objectives or None, given):
            if stated is None:
                continue
            is_any_stated = True
            if not _agree(problem, stated, values):
                witness = {
                    "stated": list(map(_for_json, stated)),
                    "true": list(map(_plain, values)),
                }
                message = f"stated {witness['stated']}, but it is {witness['true']}"
                return [Check("cost", False, _which(number, claims) + message, witness)]
    return [Check("cost", True, "as stated")] if is_any_stated else []


def _for_json(value: Number) -> Number | str:
    """JSON has no infinity and no NaN, so those and huge numbers become text."""
    return value if abs(value) <= _LARGEST_IN_JSON else repr(value)


def _agree(problem: Problem, stated: list[Number], true: list[Fraction]) -> bool:
    if len(stated) != len(true):
        return False
    for value, exact, divisor in zip(stated, true, problem.divisors):
        if isinstance(value, float) and not isfinite(value):
            return False
        if abs(Fraction(value) - exact) > _margin(problem, exact, divisor):
            return False
    return True


def _margin(problem: Problem, exact: Fraction, divisor: int) -> Fraction:
    """How far a stated value may be off: by our own rounding, and in its last digits.

    The search counts in units of 1 / divisor. Whole costs must agree exactly.
    """
    if divisor == 1:
        return Fraction(0)
    units = 0
    if divisor >= ROUNDED_FROM_SCALE:
        units = problem.n  # one for each edge
    if isinstance(problem, PathDissimilarity):
        units = max(units, 2 * problem.paths**2)  # each pair of paths has two rounded means
    return Fraction(units, divisor) + abs(exact) * Fraction(1, 10**DIGITS_THAT_AGREE)


def _stated_bound(bound: Number | None, objectives: list[tuple[Number, ...]]) -> list[Check]:
    """A lower bound cannot be confirmed, but the solution itself may refute it."""
    cost = objectives[0][0]
    if bound is None or bound <= cost:
        return []
    return [Check("lower_bound", False, f"the stated bound {bound} is above the cost")]


def _on_request(
    name: str, problem: Problem, claims: list[Claim], objectives: list[tuple[Number, ...]]
) -> Check:
    """One of `CHECKS`. It passes if the search for a counterexample finds none."""
    tours = [claim.paths[0] for claim in claims]
    if name == "nondominated":
        witness = _dominated_pair(indicators.minimised(objectives, problem.maximise))
    elif isinstance(problem, MultiObjectiveTSP):
        witness = local_optimality.uncovered_neighbour(problem, tours)
    else:
        assert isinstance(problem, TourProblem)
        witness = _first_improvement(name, problem, tours)
    if witness is None:
        return Check(name, True, "no counterexample")
    message = "; ".join(f"{key} {value}" for key, value in witness.items())
    return Check(name, False, message, witness)


def _first_improvement(name: str, problem: TourProblem, tours: list[list[int]]) -> _Witness | None:
    """A way to improve one of the tours, of the kind that the check is named after."""
    for number, tour in enumerate(tours, 1):
        if name == "clusters" and isinstance(problem, GTSP):
            witness = local_optimality.better_vertices(problem, tour)
        else:
            witness = local_optimality.improving_move(problem, tour, name)
        if witness is not None:
            return {"solution": number, **witness} if len(tours) > 1 else witness
    return None


def _dominated_pair(points: list[tuple[Number, ...]]) -> _Witness | None:
    """The first solution that another dominates, or that repeats the objectives of another."""
    cover = Cover(points)
    first_with: dict[tuple[Number, ...], int] = {}
    for number, point in enumerate(points, 1):
        better = cover.find(point, strictly=True)
        if better is not None:
            return {"solution": number, "is dominated by": points.index(tuple(better)) + 1}
        if point in first_with:
            return {"solution": number, "has the objectives of": first_with[point]}
        first_with[point] = number
    return None


def _indicators(
    problem: Problem,
    points: Sequence[Sequence[Number]],
    reference_front: Sequence[Sequence[Number]],
) -> dict[str, Any]:
    """The hypervolume is up to the reference front's nadir, or from 0 where all is maximised."""
    ours = indicators.nondominated(indicators.minimised(points, problem.maximise))
    theirs = indicators.nondominated(indicators.minimised(reference_front, problem.maximise))
    origin = [0] * len(problem.maximise)
    corner = origin if all(problem.maximise) else indicators.nadir(theirs)
    normalised = None
    if not any(problem.maximise):
        normalised = indicators.hypervolume(ours, corner, True)
    mean, largest = indicators.k_distance(ours)
    return {
        "points": len(ours),
        "reference_points": len(theirs),
        "shared_points": len(set(ours) & set(theirs)),
        "hypervolume": indicators.hypervolume(ours, corner),
        "reference_hypervolume": indicators.hypervolume(theirs, corner),
        "normalised_hypervolume": normalised,
        "additive_epsilon": indicators.additive_epsilon(ours, theirs),
        "coverage_of_reference": indicators.coverage(ours, theirs),
        "coverage_by_reference": indicators.coverage(theirs, ours),
        "k_distance_mean": mean,
        "k_distance_max": largest,
    }


def verify_penalties(
    report: Report,
    problem: Problem,
    pi: Sequence[int],
    precision: int,
    stated_bound: Number | None,
    ranked: Sequence[Sequence[tuple[int, int]]] | None,
) -> None:
    """Add the bound that the penalties prove, and check a stated bound and alpha values by it."""
    if not _has_one_trees(problem):
        raise InputError(
            "penalties and candidates are checked for closed symmetric tours without fixed edges"
        )
    tree = PenalisedTree(problem.costs, pi, precision)
    bound = tree.bound()
    scale = problem.costs.scale
    proved = _plain(bound / scale)
    _add_bound(report, proved)
    if stated_bound is not None:
        # Every tour costs a whole number of the search's units, so the bound may be rounded up.
        holds = stated_bound <= _plain(Fraction(ceil(bound), scale))
        message = f"the penalties prove {proved}; stated {stated_bound}"
        report.checks.append(Check("bound", holds, message))
    if ranked is not None:
        report.checks.append(_alpha_values(tree, ranked))


def _has_one_trees(problem: Problem) -> bool:
    """Whether the 1-trees of the problem's own costs give bounds on its tours."""
    if not isinstance(problem, TSP) or problem.open or problem.fixed_edges:
        return False
    return problem.symmetric and problem.n >= 3


def _alpha_values(tree: PenalisedTree, ranked: Sequence[Sequence[tuple[int, int]]]) -> Check:
    """Nodes count from 1 here, as they do in a candidate file."""
    wrong = tree.wrong_alpha(ranked)
    if wrong is None:
        return Check("alpha", True, f"{sum(map(len, ranked))} values")
    i, j, stated, true = wrong
    witness = {"edge": [i + 1, j + 1], "stated": stated, "true": true}
    return Check("alpha", False, f"alpha({i + 1}, {j + 1}) is {true}, not {stated}", witness)
