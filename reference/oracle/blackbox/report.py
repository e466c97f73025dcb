"""What `crosscheck` returns."""

from __future__ import annotations

from dataclasses import dataclass, field

from reference.core.errors import _abridged
from reference.core.problems import Problem

_LONGEST_FINDING = 60  # characters in a repr
_MOST_FAULTS = 3  # in a repr


@dataclass(repr=False)
class Failure:
    """One fault of a solver, on a case that has been made as small as the time allowed.

    `kind` is "crash", "hang", "unreadable", "invalid", "wrong cost", "dominated" or "poor".
    `recurs` is "always", "after earlier calls", "sometimes" or "not again".

    `problem` is the shrunk case, and `arguments` are what a function gets for it. It came from a
    case of `family` with `first_nodes` nodes. `files` and `replay` are set if it has been saved.
    `also` describes further cases that failed for the same likely cause.
    """

    kind: str
    expected: str
    found: str
    cause: str
    recurs: str
    family: str
    nodes: int
    first_nodes: int
    earlier_calls: int
    problem: Problem
    arguments: list[object] = field(repr=False)
    files: list[str] = field(default_factory=list)
    replay: str | None = None
    also: list[str] = field(default_factory=list)

    def _in_words(self) -> str:
        expected = _abridged(self.expected, _LONGEST_FINDING)
        found = _abridged(self.found, _LONGEST_FINDING)
        return f"{self.kind} on {self.nodes} node(s): expected {expected}, found {found}"

    def __repr__(self) -> str:
        return f"<Failure: {self._in_words()}>"

    def _repr_html_(self) -> str:
        from reference.oracle.blackbox._notebook import failure_card  # which imports this module

        return failure_card(self)


@dataclass
class Gaps:
    """The answers to one family's cases of `min_nodes` to `max_nodes` nodes.

    Of the `cases`, `compared` had a known optimum, and `optimal` reached it. The gaps are in
    percent. They leave out cases whose optimum is 0, and are None if there are no others.
    """

    family: str
    min_nodes: int
    max_nodes: int
    cases: int
    compared: int
    optimal: int
    mean_gap: float | None
    worst_gap: float | None


@dataclass(repr=False)
class CrosscheckReport:
    """The verdict on a solver. It is true if it has `passed`, and prints as the command's report.

    `cases` counts those that were sent, and `largest` is the size of the largest that passed.
    `costs` lists the forms in which cases have passed, of "matrix" and "points".
    `not_tested` says in sentences what the run left out.
    """

    problem: str
    seed: int
    cases: int = 0
    largest: int = 0
    costs: list[str] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    gaps: list[Gaps] = field(default_factory=list)
    not_tested: list[str] = field(default_factory=list)
    seconds: float = 0

    @property
    def passed(self) -> bool:
        return self.cases > 0 and not self.failures

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        from reference.oracle.blackbox._showing import text_lines  # which imports this module

        return "\n".join(text_lines(self))

    def __repr__(self) -> str:
        faults = [failure._in_words() for failure in self.failures[:_MOST_FAULTS]]
        if len(self.failures) > _MOST_FAULTS:
            faults.append(f"and {len(self.failures) - _MOST_FAULTS} more")
        verdict = "passed" if self.passed else "; ".join(faults) or "nothing was tried"
        return f"<CrosscheckReport of {self.cases} cases: {verdict}>"

    def _repr_html_(self) -> str:
        from reference.oracle.blackbox._notebook import report_card  # which imports this module

        return report_card(self)
