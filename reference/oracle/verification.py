"""Checks anyone's answer. Shares nothing with the solvers but the problem and its costs."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil, isfinite
from typing import Any

from reference.core import feasibility
from reference.core.errors import InputError, printable, quoted, unknown
from reference.core.problems import GTSP, TSP, MultiObjectiveTSP, Problem, TourProblem
from reference.core.results import Result
from reference.core.scaling import Number
from reference.formats.solutions import Claim, Claims, read_claims
from reference.formats.text import load
from reference.oracle import local_optimality
from reference.oracle.bounds import PenalisedTree
from reference.pareto import indicators
from reference.pareto.cover import Cover

CHECKS = ("2opt", "oropt", "3opt", "clusters", "nondominated", "pareto-local")


@dataclass(frozen=True)
class Check:
    name: str
    passed: bool
    message: str
    witness: dict[str, Any] | None = None  # with the input's own node names


@dataclass
class Report:
    """True if every check passed. `objectives` holds each feasible solution's true values."""

    checks: list[Check] = field(default_factory=list)
    objectives: list[tuple[Number, ...]] = field(default_factory=list, repr=False)
    measures: dict[str, Any] = field(default_factory=dict)

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    def __bool__(self) -> bool:
        return self.passed


def verify(
    problem: Problem,
    solution: Any,
    *,
    cost: Number | None = None,
    checks: Sequence[str] = (),
    reference_front: Sequence[Sequence[Number]] | None = None,
) -> Report:
    """Check a `Result`, a solution file, or a list of nodes with its stated `cost`.

    Feasibility and stated costs are always checked; `checks` names more, from `CHECKS`.
    """
    checks = [checks] if isinstance(checks, str) else checks
    for name in checks:
        _check_applies(name, problem)
    claims = _claims(problem, solution, cost)
    report = Report([_feasible(problem, claims.solutions)])
    if report.passed:
        values = [feasibility.objectives(problem, claim.paths) for claim in claims.solutions]
        report.objectives = [tuple(map(_plain, point)) for point in values]
        report.checks += _stated_values(problem, claims, values)
        report.checks += [_on_request(name, problem, claims.solutions, report) for name in checks]
        if reference_front is not None:
            report.measures = _indicators(problem, report.objectives, reference_front)
    return report


def _plain(value: Fraction) -> Number:
    return value.numerator if value.denominator == 1 else float(value)


def _claims(problem: Problem, solution: Any, cost: Number | None) -> Claims:
    if isinstance(solution, Claims):
        return solution
    if isinstance(solution, (str, os.PathLike)):
        return read_claims(load(solution), problem)
    if not isinstance(solution, Result):
        paths = solution if problem.kind == "path-dissimilarity" else [solution]
        return Claims([_claim(problem, paths, None if cost is None else [cost])])
    if solution.front is not None:
        return Claims(
            [_claim(problem, p.paths or [p.tour], list(p.objectives)) for p in solution.front]
        )
    found = [] if solution.cost is None else [_claim(problem, [solution.tour], [solution.cost])]
    return Claims(found, solution.lower_bound)


def _claim(problem: Problem, paths: Any, values: list[Number] | None) -> Claim:
    try:
        nodes = [[v.__index__() for v in path] for path in paths]
    except (TypeError, AttributeError):
        raise InputError(
            f"a solution lists nodes by their index from 0, unlike {quoted(paths)}"
        ) from None
    stray = next((str(v) for path in nodes for v in path if not 0 <= v < problem.n), None)
    return Claim(nodes, values, stray)


def _which(number: int, claims: Sequence[Claim]) -> str:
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


def _stated_values(
    problem: Problem, claims: Claims, values: list[list[Fraction]]
) -> Iterator[Check]:
    """Whole costs must agree exactly. Others may differ by our rounding, or in the ninth digit."""
    stated = [
        (i, c, v) for i, (c, v) in enumerate(zip(claims.solutions, values), 1) if c.objectives
    ]
    wrong = [entry for entry in stated if not _agree(problem, entry[1].objectives or [], entry[2])]
    for number, claim, true in wrong[:1]:
        witness = {
            "stated": [repr(v) if v != v or abs(v) > 1e300 else v for v in claim.objectives or ()],
            "true": list(map(_plain, true)),
        }
        message = f"stated {witness['stated']}, but it is {witness['true']}"
        yield Check("cost", False, _which(number, claims.solutions) + message, witness)
    if stated and not wrong:
        yield Check("cost", True, "as stated")
    if claims.lower_bound is not None and not claims.lower_bound <= _plain(values[0][0]):
        yield Check(
            "lower_bound", False, f"the stated bound {claims.lower_bound} is above the cost"
        )


def _agree(problem: Problem, stated: list[Number], true: list[Fraction]) -> bool:
    def agrees(value: Number, exact: Fraction, divisor: int) -> bool:
        rounding = Fraction(problem.n, divisor) if divisor >= 10**5 else 0
        if problem.kind == "path-dissimilarity":
            rounding = max(rounding, Fraction(2, divisor) * getattr(problem, "paths") ** 2)  # noqa: B009
        margin = rounding + abs(exact) / 10**9 if divisor > 1 else 0
        return (isinstance(value, int) or isfinite(value)) and abs(
            Fraction(value) - exact
        ) <= margin

    return len(stated) == len(true) and all(map(agrees, stated, true, problem.divisors))


def _check_applies(name: str, problem: Problem) -> None:
    if name not in CHECKS:
        raise InputError(unknown("check", name, CHECKS))
    kinds = {"clusters": GTSP, "nondominated": Problem, "pareto-local": MultiObjectiveTSP}
    if not isinstance(problem, kinds.get(name, (TSP, GTSP))):
        raise InputError(f"the {name} check does not apply to {problem.kind} problems")


def _on_request(name: str, problem: Problem, claims: list[Claim], report: Report) -> Check:
    tours = [claim.paths[0] for claim in claims]
    if name == "nondominated":
        witness = _dominated_pair(indicators.minimised(report.objectives, problem.maximise))
    elif isinstance(problem, MultiObjectiveTSP):
        witness = local_optimality.uncovered_neighbour(problem, tours)
    elif name == "clusters" and isinstance(problem, GTSP):
        witness = local_optimality.better_vertices(problem, tours[0])
    else:
        assert isinstance(problem, TourProblem)
        witness = local_optimality.improving_move(problem, tours[0], name)
    if witness is None:
        return Check(name, True, "no counterexample")
    return Check(
        name, False, "; ".join(f"{key} {value}" for key, value in witness.items()), witness
    )


def _dominated_pair(points: list[tuple[Number, ...]]) -> dict[str, Any] | None:
    cover, first = Cover(points), dict[Any, int]()
    for number, point in enumerate(points, 1):
        better = cover.find(point, strictly=True)
        if better is not None:
            return {"solution": number, "is dominated by": points.index(tuple(better)) + 1}
        if first.setdefault(point, number) != number:
            return {"solution": number, "has the objectives of": first[point]}
    return None


def _indicators(
    problem: Problem,
    points: Sequence[Sequence[Number]],
    reference_front: Sequence[Sequence[Number]],
) -> dict[str, Any]:
    """The hypervolume is up to the reference front's nadir, or from 0 where all is maximised."""
    if not reference_front or any(len(point) != len(problem.maximise) for point in reference_front):
        raise InputError(f"the reference front needs points of {len(problem.maximise)} objectives")
    ours = indicators.nondominated(indicators.minimised(points, problem.maximise))
    theirs = indicators.nondominated(indicators.minimised(reference_front, problem.maximise))
    corner = [0] * len(ours[0]) if all(problem.maximise) else indicators.nadir(theirs)
    mean, largest = indicators.k_distance(ours)
    return {
        "points": len(ours),
        "reference_points": len(theirs),
        "shared_points": len(set(ours) & set(theirs)),
        "hypervolume": indicators.hypervolume(ours, corner),
        "reference_hypervolume": indicators.hypervolume(theirs, corner),
        "normalised_hypervolume": None
        if any(problem.maximise)
        else indicators.hypervolume(ours, corner, True),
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
    if (
        not isinstance(problem, TSP)
        or not problem.symmetric
        or problem.open
        or problem.fixed_edges
        or problem.n < 3
    ):
        raise InputError(
            "penalties and candidates are checked for closed symmetric tours without fixed edges"
        )
    tree = PenalisedTree(problem.costs, pi, precision)
    bound, scale = tree.bound(), problem.costs.scale
    report.measures["lower_bound"] = _plain(bound / scale)
    if stated_bound is not None:
        holds = stated_bound <= _plain(Fraction(ceil(bound), scale))
        message = f"the penalties prove {_plain(bound / scale)}; stated {stated_bound}"
        report.checks.append(Check("bound", holds, message))
    wrong = None if ranked is None else tree.wrong_alpha(ranked)
    if wrong:
        i, j, stated, true = wrong
        witness = {"edge": [i + 1, j + 1], "stated": stated, "true": true}
        report.checks.append(
            Check("alpha", False, f"alpha({i + 1}, {j + 1}) is {true}, not {stated}", witness)
        )
    elif ranked is not None:
        report.checks.append(Check("alpha", True, f"{sum(map(len, ranked))} values"))
