"""The report of `verify`, and what its checks share in wording it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from reference.core._digits import Alteration
from reference.core.scaling import Number
from reference.formats.solutions import Claim

Witness = dict[str, Any]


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
    a node by its label. `reading` says how a file was understood, or what was made of a list.
    """

    checks: list[Check] = field(default_factory=list)
    objectives: list[tuple[Number, ...]] = field(default_factory=list, repr=False)
    measures: dict[str, Any] = field(default_factory=dict)
    options_from_solution: dict[str, Any] = field(default_factory=dict)
    reading: str | None = None

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    def __bool__(self) -> bool:
        return self.passed


def add_bound(report: Report, bound: Number) -> None:
    """Report the bound, and how far the costliest solution is above it."""
    report.measures.pop("lower_bound_left_out", None)
    report.measures["lower_bound"] = bound
    if report.objectives:
        (cost,) = max(report.objectives)
        gap = Fraction(str(cost)) - Fraction(str(bound))
        report.measures["gap"] = plain(gap)
        report.measures["gap_percent"] = 100 * float(gap) / bound if bound > 0 else None


def plain(value: Fraction) -> Number:
    """The value as a report gives it: an integer if it is whole, and otherwise a float."""
    return value.numerator if value.denominator == 1 else float(value)


def which(number: int, claims: Sequence[Claim]) -> str:
    """How a message begins that is about one of several solutions."""
    return f"solution {number}: " if len(claims) > 1 else ""


def undecided(name: str, alteration: Alteration) -> Check:
    """The check of a proof that holds for our costs, where those are not quite the user's."""
    cause = f"the proof is for costs that may each be off by {alteration.size:.1g}"
    return Check(name, False, f"could not tell: {cause}", decided=False)
