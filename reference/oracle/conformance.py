"""Drives a port through seeded cases, and judges its answers."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Callable

from reference.core.escaping import markup
from reference.oracle._diagnosis import Diagnosis
from reference.oracle._differences import difference
from reference.oracle._hello import Offer, greet, offer_of
from reference.oracle._judging import Case, Failure, our_answer, outcome_of, without_trace
from reference.oracle._suite import nodes_in
from reference.oracle.port import Port
from reference.oracle.schema import Operation, Values
from reference.oracle.server import OPERATIONS

__all__ = [
    "FAILURE_FORMAT",
    "Failure",
    "Offer",
    "Verdict",
    "difference",
    "examine",
    "greet",
    "judge",
    "junit_lines",
    "offer_of",
    "replay",
]

FAILURE_FORMAT = "lkref-failure/1"

_LONGEST_IN_JUNIT = 10_000  # characters of an input


@dataclass
class Verdict:
    """How a port did on one operation.

    `exact` counts the answers that equal ours, and `valid` those that are right in another way.
    """

    operation: str
    paper: str = ""
    exact: int = 0
    valid: int = 0
    failure: Failure | None = None
    largest: int = 0  # the size of the largest case that passed
    is_traced: bool | None = None  # whether the port gave its traces, or None if none was asked for
    excess: float = 0  # the most by which a valid tour was longer than ours, as a share of ours
    seconds_shrinking: float = 0


def judge(port: Port, operation: Operation, given: Values, level: str) -> Failure | bool:
    """Asks the port one case. Returns a failure, or else whether the answer was exactly ours."""
    operation.check(given)
    outcome = outcome_of(port, operation, given, level)
    return outcome.failure or outcome.is_exact


def examine(
    port: Port,
    operation: Operation,
    inputs: Iterable[Values],
    level: str,
    attempts: int = 600,
    seconds: float = 10,
    show: Callable[[str], None] = lambda text: None,
) -> Verdict:
    """Judges the inputs up to the first failure, and tries that again in a fresh process.

    Then it shrinks the failure, in up to `attempts` requests and about `seconds`. `show` is told
    what is going on.
    """
    tally = _Tally(operation)
    verdict = tally.verdict
    for number, given in enumerate(inputs, 1):
        show(f"{operation.name}, case {number}, of size {nodes_in(given)}")
        verdict.failure = tally.failure_on(port, given, level)
        if verdict.failure:
            break
    if verdict.failure and not verdict.failure.earlier:
        started = time.monotonic()
        diagnosis = Diagnosis(port, operation, verdict.failure, level, attempts, seconds, show)
        verdict.failure = diagnosis.simplest_failure()
        verdict.seconds_shrinking = time.monotonic() - started
    return verdict


def replay(port: Port, cases: list[Case], level: str) -> Verdict:
    """Judges the cases in turn, up to the first failure, and leaves that as it is."""
    tallies = {name: _Tally(OPERATIONS[name]) for name, _ in cases}
    for name, given in cases:
        verdict = tallies[name].verdict
        verdict.failure = tallies[name].failure_on(port, given, level)
        if verdict.failure:
            break
    return verdict


class _Tally:
    """Counts the cases of one operation that a port passes."""

    def __init__(self, operation: Operation) -> None:
        self.verdict = Verdict(operation.name, operation.paper)
        self._operation = operation
        self._first_to_trace: Values = {}  # the case that settled `verdict.is_traced`

    def failure_on(self, port: Port, given: Values, level: str) -> Failure | None:
        verdict = self.verdict
        outcome = outcome_of(port, self._operation, given, level)
        if outcome.failure:
            return outcome.failure
        if verdict.is_traced is None:
            verdict.is_traced = outcome.is_traced
            self._first_to_trace = given
        elif outcome.is_traced not in (None, verdict.is_traced):
            return self._traces_only_some(given)

        if outcome.is_exact:
            verdict.exact += 1
        else:
            verdict.valid += 1
        verdict.largest = max(verdict.largest, nodes_in(given))
        verdict.excess = max(verdict.excess, outcome.excess)
        return None

    def _traces_only_some(self, given: Values) -> Failure:
        if self.verdict.is_traced:
            cause = "output.trace is missing, though an earlier case had one"
        else:
            cause = "output.trace is there, though an earlier case had none"
        cause += ". Trace all cases of an operation, or none"
        output = without_trace(our_answer(self._operation, given).output)
        earlier = [(self._operation.name, self._first_to_trace)]
        return Failure(given, output, output, cause, earlier=earlier)


def junit_lines(verdicts: list[Verdict], skipped: list[str]) -> Iterator[str]:
    """The verdicts as a JUnit report, with a test case for each operation."""
    tests = len(verdicts) + len(skipped)
    failures = sum(1 for verdict in verdicts if verdict.failure)
    counts = f'tests="{tests}" failures="{failures}" skipped="{len(skipped)}"'
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f'<testsuite name="lkref conform" {counts}>'
    for verdict in verdicts:
        failure = verdict.failure
        body = ""
        if failure:
            message = " ".join([f"{failure.cause}.", *failure.notes])
            given = str(failure.input)[:_LONGEST_IN_JUNIT]
            body = f'<failure message="{markup(message)}">{markup(given)}</failure>'
        yield f'  <testcase classname="conform" name="{verdict.operation}">{body}</testcase>'
    for name in skipped:
        yield f'  <testcase classname="conform" name="{name}"><skipped/></testcase>'
    yield "</testsuite>"
