"""What `crosscheck` returns."""

from __future__ import annotations

from dataclasses import dataclass, field

from reference.core.errors import _abridged
from reference.core.problems import Problem, _counted

_LONGEST_FINDING = 60  # characters in a repr
_MOST_FAULTS = 3  # in a repr


@dataclass(repr=False)
class Failure:
    """One fault of a solver, on a case that has been made as small as the time allowed.

    Attributes:
        kind: "crash", "hang", "unreadable", "invalid", "wrong cost", "dominated" or "poor".
        expected: What a sound solver would have done, in words.
        found: What this solver did.
        cause: The likely cause, which is a guess.
        recurs: "always", "after earlier calls", "sometimes" or "not again".
        family: The family of the case that failed.
        nodes: The size of the shrunk case.
        first_nodes: The size of the case before it was shrunk.
        earlier_calls: How many calls before this one it takes to bring on the fault.
        problem: The shrunk case, as a `Problem`.
        arguments: What a function gets for that case.
        files: The files in which the failure was saved, if it was.
        replay: The command that runs the saved failure again, or None.
        also: Further cases that failed for the same likely cause, in words.

    Example:
        >>> import reference
        >>> def forgets_the_way_back(matrix):
        ...     tour = list(range(len(matrix)))
        ...     return tour, sum(matrix[i][j] for i, j in zip(tour, tour[1:]))
        >>> (failure,) = reference.crosscheck(forgets_the_way_back, cases=1).failures
        >>> failure.kind, failure.nodes, failure.cause
        ('wrong cost', 2, 'the cost leaves out the edge back to the start')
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
    """How far a solver was from the optimum, on the cases of one family and one range of sizes.

    Attributes:
        family: The family of the cases.
        min_nodes, max_nodes: The range of their sizes.
        cases: How many there were.
        compared: How many of those had a known optimum.
        optimal: On how many of those the solver reached it.
        mean_gap, worst_gap: The gaps in percent. They leave out cases whose optimum is 0, and are
            None if there are no others.

    Example:
        >>> import reference
        >>> def in_order(matrix):
        ...     return list(range(len(matrix)))
        >>> (gaps,) = reference.crosscheck(in_order, only=["uniform"], max_nodes=3, cases=5).gaps
        >>> gaps.family, gaps.optimal == gaps.compared, gaps.worst_gap
        ('uniform', True, 0.0)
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
    """What `crosscheck` returns. It is true if it has `passed`, and prints as the command's report.

    Attributes:
        problem: The kind of problem that was tried, such as "tsp".
        seed: The seed from which the cases were drawn.
        cases: How many cases were sent.
        largest: The size of the largest case that passed.
        costs: The forms in which cases have passed, of "matrix" and "points".
        failures: A `Failure` for each fault.
        gaps: A `Gaps` for each family and range of sizes.
        not_tested: Sentences that say what the run left out.
        seconds: How long the run took.

    Example:
        >>> import reference
        >>> report = reference.crosscheck(lambda matrix: range(len(matrix)), cases=5)
        >>> report.passed, report.cases, report.failures
        (True, 5, [])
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
        """Whether some case was tried, and none failed."""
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
        return f"<CrosscheckReport of {_counted(self.cases, 'case')}: {verdict}>"

    def _repr_html_(self) -> str:
        from reference.oracle.blackbox._notebook import report_card  # which imports this module

        return report_card(self)
