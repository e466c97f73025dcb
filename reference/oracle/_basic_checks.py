"""What `verify` always checks: that solutions are feasible, and that their stated values hold."""

from __future__ import annotations

from fractions import Fraction
from math import isfinite

from reference.core import feasibility
from reference.core.errors import printable, quoted
from reference.core.metrics import Unrounded
from reference.core.problems import PathDissimilarity, Problem, TourProblem
from reference.core.scaling import Number
from reference.formats.solutions import Claim
from reference.oracle._instances import DIGITS_THAT_AGREE, ROUNDED_FROM_SCALE
from reference.oracle._reports import Check, plain, which

_LARGEST_IN_JSON = 1e300  # other programs read every number of a report as a float


def check_feasible(problem: Problem, claims: list[Claim]) -> Check:
    if not claims:
        return Check("feasible", False, "there is no solution to check")
    for number, claim in enumerate(claims, 1):
        if claim.unknown is not None:
            cause: str | None = f"there is no node {quoted(claim.unknown)}"
        else:
            cause = feasibility.fault(problem, claim.paths)
        if cause:
            return Check("feasible", False, printable(which(number, claims) + cause))
    return Check("feasible", True, f"{len(claims)} solution(s)")


def check_stated_costs(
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
                    "true": list(map(plain, values)),
                }
                message = f"stated {witness['stated']}, but it is {witness['true']}"
                return [Check("cost", False, which(number, claims) + message, witness)]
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
