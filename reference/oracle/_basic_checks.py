"""What `verify` always checks: that solutions are feasible, and that their stated values hold."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from fractions import Fraction
from math import isfinite

from reference.core import feasibility
from reference.core.errors import InputWarning, printable, quoted
from reference.core.metrics import Unrounded
from reference.core.problems import PathDissimilarity, Problem, TourProblem
from reference.core.scaling import Number
from reference.formats.solutions import Claim, Claims
from reference.oracle._claims import SinglePrecision
from reference.oracle._figures import truths
from reference.oracle._instances import DIGITS_THAT_AGREE, ROUNDED_FROM_SCALE
from reference.oracle._reports import Check, plain, which

_LARGEST_IN_JSON = 1e300  # other programs read every number of a report as a float


def check_feasible(problem: Problem, claims: list[Claim], advice: str = "") -> Check:
    """The `advice` is added to the message if a solution is infeasible."""
    if not claims:
        return Check("feasible", False, "there is no solution to check")
    for number, claim in enumerate(claims, 1):
        if claim.unknown is not None:
            cause: str | None = f"there is no node {quoted(claim.unknown)}"
        else:
            cause = feasibility.fault(problem, claim.paths)
        if cause:
            message = which(number, claims) + cause + (f"; {advice}" if advice else "")
            return Check("feasible", False, printable(message))
    return Check("feasible", True, f"{len(claims)} solution(s)")


def check_stated_costs(
    problem: Problem, claims: Claims, given: list[Number] | None, true: list[list[Fraction]]
) -> list[Check]:
    """One check of the values that the solutions state and that the caller gave, if any."""
    is_any_stated = False
    for number, (claim, values) in enumerate(zip(claims.solutions, true), 1):
        prefix = which(number, claims.solutions)
        for stated in (claim.objectives or None, given):
            if stated is None:
                continue
            is_any_stated = True
            if not _agree(problem, stated, values, problem.divisors):
                return [_misstated(prefix, stated, values)]
        for figure, exact, divisor in truths(problem, claim, values):
            if _agree(problem, [figure.value], [exact], [divisor]):
                is_any_stated = True
            elif figure.is_doubtful:
                cause = f"the {figure.value} in its {figure.label} is not the cost of this solution"
                warnings.warn(InputWarning(cause, claims.file, figure.line), stacklevel=1)
            else:
                place = printable(f" ({figure.label}, line {figure.line})")
                return [_misstated(prefix, [figure.value], [exact], place)]
    return [Check("cost", True, "as stated")] if is_any_stated else []


def _misstated(prefix: str, stated: list[Number], true: list[Fraction], place: str = "") -> Check:
    witness = {"stated": list(map(_for_json, stated)), "true": list(map(plain, true))}
    message = f"{prefix}stated {witness['stated']}, but it is {witness['true']}{place}"
    return Check("cost", False, message, witness)


def _for_json(value: Number) -> Number | str:
    """JSON has no infinity and no NaN, so those and huge numbers become text."""
    return value if abs(value) <= _LARGEST_IN_JSON else quoted(value)


def _agree(
    problem: Problem, stated: list[Number], true: list[Fraction], divisors: Sequence[int]
) -> bool:
    if len(stated) != len(true):
        return False
    for value, exact, divisor in zip(stated, true, divisors):
        if isinstance(value, float) and not isfinite(value):
            return False
        margin = _margin(problem, exact, divisor) + _altered_by(problem)
        if isinstance(value, SinglePrecision):
            margin += abs(exact) * SinglePrecision.RELATIVE_ERROR
        if abs(Fraction(value) - exact) > margin:
            return False
    return True


def _altered_by(problem: Problem) -> Fraction:
    """How far a tour's cost may be off where our costs are not quite the user's numbers."""
    if not isinstance(problem, TourProblem):
        return Fraction(0)
    alterations = [costs.alteration for costs in feasibility.all_costs(problem) if costs.alteration]
    return problem.n * sum((Fraction(each.size) for each in alterations), Fraction(0))


def _margin(problem: Problem, exact: Fraction, divisor: int) -> Fraction:
    """How far a stated value may be off: by our own rounding, and in its last digits.

    The search counts in units of 1 / divisor. Whole costs must agree exactly.
    """
    # Real distances between points that are far apart have been rounded at a coarse scale.
    scales = [c.scale for c in feasibility.all_costs(problem) if isinstance(c, Unrounded)]
    is_real_distance = isinstance(problem, TourProblem) and divisor in scales
    if divisor == 1 and not is_real_distance:
        return Fraction(0)
    units = 0
    if divisor >= ROUNDED_FROM_SCALE or is_real_distance:
        units = problem.n  # one for each edge
    if isinstance(problem, PathDissimilarity):
        units = max(units, 2 * problem.paths**2)  # each pair of paths has two rounded means
    return Fraction(units, divisor) + abs(exact) * Fraction(1, 10**DIGITS_THAT_AGREE)


def check_stated_bound(bound: Number | None, objectives: list[tuple[Number, ...]]) -> list[Check]:
    """A lower bound cannot be confirmed, but the solution itself may refute it."""
    cost = objectives[0][0]
    if bound is None or bound <= cost:
        return []
    return [Check("lower_bound", False, f"the stated bound {bound} is above the cost")]
