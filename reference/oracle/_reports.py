"""The report of `verify`, and what its checks share in wording it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from reference.core._digits import Alteration
from reference.core.errors import _abridged
from reference.core.problems import Problem
from reference.core.results import _few
from reference.core.scaling import Number
from reference.formats.solutions import Claim

if TYPE_CHECKING:
    from reference.views._maps import Style

Witness = dict[str, Any]

_LONGEST_MESSAGE = 100  # characters in a repr


class Checked(NamedTuple):
    """What the picture of a report shows: one of the solutions, and its place among them."""

    problem: Problem
    place: int
    paths: list[list[int]]


@dataclass(frozen=True, repr=False)
class Check:
    """One verdict in a `Report`.

    Attributes:
        name: What was checked, such as "feasible" or "2opt".
        passed: Whether the solution passed.
        message: What was found, in words.
        witness: A dict that shows what is wrong, such as a move that improves the tour, or None. It
            has the input's own names for the nodes.
        decided: False if the check could not tell, as when its time ran out. It has not passed.

    Example:
        >>> import reference
        >>> rectangle = reference.from_points([(0, 0), (3, 4), (3, 0), (0, 4)])
        >>> feasible, two_opt = reference.verify(rectangle, [0, 1, 2, 3], checks=["2opt"]).checks
        >>> two_opt.name, two_opt.passed, two_opt.decided
        ('2opt', False, True)
        >>> two_opt.witness
        {'remove': [[0, 1], [2, 3]], 'add': [[0, 2], [1, 3]], 'gain': 4.0}
    """

    name: str
    passed: bool
    message: str
    witness: dict[str, Any] | None = None
    decided: bool = True

    def _verdict(self) -> str:
        if self.passed:
            return "ok"
        return "FAILED" if self.decided else "UNKNOWN"

    def _in_words(self) -> str:
        return f"{self.name}: {_abridged(self.message, _LONGEST_MESSAGE)}"

    def __repr__(self) -> str:
        return f"<Check {self._verdict()} {self._in_words()}>"


@dataclass(repr=False)
class Report:
    """What `verify` returns. A report is true if it has `passed`.

    Attributes:
        checks: A `Check` for each verdict.
        objectives: A tuple with the true values of each solution, if all solutions are feasible.
        measures: A dict of figures that are no verdicts, such as "gap_percent" or "hypervolume".
        options_from_solution: The options, such as `open`, that the problem left free and the
            solution filled in. As in a result's JSON, a node is given by its label.
        reading: How a file was understood, or what was made of a list, or None.
            docs/results.md#reading-solutions has the layouts.

    Example:
        >>> import reference
        >>> rectangle = reference.from_points([(0, 0), (3, 4), (3, 0), (0, 4)])
        >>> report = reference.verify(rectangle, [0, 1, 2, 3], gap=True)
        >>> report.passed, report.objectives, report.measures["gap"]
        (True, [(18,)], 4)
    """

    checks: list[Check] = field(default_factory=list)
    objectives: list[tuple[Number, ...]] = field(default_factory=list, repr=False)
    measures: dict[str, Any] = field(default_factory=dict)
    options_from_solution: dict[str, Any] = field(default_factory=dict)
    reading: str | None = None

    def __post_init__(self) -> None:
        self._checked: Checked | None = None  # no field, so that `asdict` and `==` leave it out

    @property
    def passed(self) -> bool:
        """Whether every check passed."""
        return all(check.passed for check in self.checks)

    def __bool__(self) -> bool:
        return self.passed

    def _verdict(self) -> str:
        if self.passed:
            return "passed"
        has_failed = any(check.decided and not check.passed for check in self.checks)
        return "FAILED" if has_failed else "UNKNOWN"

    def _found(self) -> str:
        """The true values in a few words."""
        if not self.objectives:
            return "no solution" if self.passed else "not feasible"
        if len(self.objectives) > 1:
            return f"{len(self.objectives)} feasible solutions"
        (values,) = self.objectives
        if len(values) > 1:
            return f"objectives ({_few(values)})"
        is_score = self._checked is not None and self._checked.problem.maximise[0]
        return f"{'score' if is_score else 'cost'} {values[0]}"

    def __repr__(self) -> str:
        faults = [check for check in self.checks if not check.passed]
        if not faults:
            names = ", ".join(dict.fromkeys(check.name for check in self.checks))
            return f"<Report passed ({names}): {self._found()}>"
        more = f"; and {len(faults) - 1} more" if len(faults) > 1 else ""
        return f"<Report {faults[0]._verdict()} {faults[0]._in_words()}{more}>"

    def _repr_html_(self) -> str:
        from reference.oracle._report_views import report_card  # which imports this module

        return report_card(self)

    def _picture(self, style: Style, title: str | None) -> str:
        from reference.oracle._report_views import report_picture  # which imports this module

        return report_picture(self, style, title)


def keep_for_picture(report: Report, problem: Problem, claims: Sequence[Claim]) -> None:
    """Keep the middle one of the solutions, but for any nodes that the problem does not have."""
    place = len(claims) // 2
    paths = claims[place].paths if claims else []
    known = [[v for v in path if 0 <= v < problem.n] for path in paths]
    report._checked = Checked(problem, place, known)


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
