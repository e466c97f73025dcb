"""Asks a port one case, and compares its answer with ours."""

from __future__ import annotations

import time
from dataclasses import dataclass, field
from math import inf
from typing import Any, NamedTuple

from reference.oracle._differences import LARGEST_FLOAT, SHAPE_ERRORS, difference, trace_difference
from reference.oracle.port import Port, PortFailure
from reference.oracle.schema import Operation, Values

TIMES_OUR_TIME = 30  # a port has the timeout, and this many times our processor time for the case


Case = tuple[str, Values]  # the name of an operation, and an input


@dataclass
class Failure:
    """An input on which a port went wrong. `found` is None if it gave no output at all.

    The outputs are without their traces. `notes` help to find the bug, and `earlier` holds the
    requests that must come first for the failure to show.
    """

    input: Values
    expected: Values
    found: Any
    cause: str
    is_slow: bool = False
    notes: list[str] = field(default_factory=list)
    earlier: list[Case] = field(default_factory=list)


class Ours(NamedTuple):
    """Our output for a case, and the time that a port has for it beyond the timeout."""

    output: Values
    extra_seconds: float


@dataclass
class Outcome:
    """How a port did on one case."""

    failure: Failure | None = None
    is_exact: bool = False
    is_traced: bool | None = None  # None if there was no trace to give
    excess: float = 0  # of a valid tour over ours, as a share of ours


def our_answer(operation: Operation, given: Values) -> Ours:
    """Raises `InputError` for an input that the operation does not accept."""
    started = time.process_time()
    operation.check(given)
    output = operation.answer(**given)
    return Ours(output, TIMES_OUR_TIME * (time.process_time() - started))


def outcome_of(port: Port, operation: Operation, given: Values, level: str) -> Outcome:
    """Asks one case, and computes our answer while the port works. Any `ask` will do as a port."""
    if not isinstance(port, Port):
        return outcome_against(our_answer(operation, given), port, operation, given, level)
    try:
        port.send(operation.name, given)
    except PortFailure as failure:
        return _unanswered(given, our_answer(operation, given), failure)
    try:
        ours = our_answer(operation, given)
    except Exception:
        port.close()  # its answer would be taken for that to the next request
        raise
    try:
        found = port.receive(ours.extra_seconds)
    except PortFailure as failure:
        return _unanswered(given, ours, failure)
    return _compared(operation, given, ours.output, found, level)


def outcome_against(
    ours: Ours, port: Port, operation: Operation, given: Values, level: str, at_most: float = inf
) -> Outcome:
    """Like `outcome_of`, where our answer is known. It waits for `at_most` seconds."""
    try:
        found = ask(port, operation.name, given, ours.extra_seconds, at_most)
    except PortFailure as failure:
        return _unanswered(given, ours, failure)
    return _compared(operation, given, ours.output, found, level)


def ask(port: Port, op: str, given: Values, extra_seconds: float, at_most: float = inf) -> Any:
    """The port's output. A stand-in that has only `ask` has no process, and so no time limits."""
    if not isinstance(port, Port):
        return port.ask(op, given)
    port.send(op, given)
    return port.receive(extra_seconds, at_most)


def _unanswered(given: Values, ours: Ours, failure: PortFailure) -> Outcome:
    return Outcome(Failure(given, without_trace(ours.output), None, str(failure), failure.is_slow))


def without_trace(values: Any) -> Any:
    if not isinstance(values, dict):
        return values
    return {key: value for key, value in values.items() if key != "trace"}


def trace_in(output: Any) -> Any:
    return output.get("trace") if isinstance(output, dict) else None


def _compared(
    operation: Operation, given: Values, ours: Values, theirs: Any, level: str
) -> Outcome:
    expected, found = without_trace(ours), without_trace(theirs)
    outcome = Outcome()
    trace_cause = None
    if level == "exact" and "trace" in ours:
        if trace_in(theirs) is not None:
            outcome.is_traced = True
            trace_cause = trace_difference(ours["trace"], theirs["trace"])
        elif ours["trace"]:
            outcome.is_traced = False

    cause = difference(expected, found)
    if cause is None:
        outcome.is_exact = trace_cause is None
        if trace_cause:
            outcome.failure = Failure(
                given, expected, found, f"the result agrees, but {trace_cause}"
            )
    elif not _is_valid(operation, given, found, expected):
        if level == "valid" and operation.is_valid:
            cause = f"it breaks the rule '{operation.validity}' Against ours, {cause}"
        outcome.failure = Failure(given, expected, found, cause)
    elif level == "valid":
        outcome.excess = _excess(expected, found) or 0
    else:
        notes = [_what_valid_means(operation, expected, found)]
        outcome.failure = Failure(given, expected, found, cause, notes=notes)
    return outcome


def _what_valid_means(operation: Operation, expected: Values, found: Values) -> str:
    length = length_against_ours(expected, found)
    if not operation.is_whole_run:
        tour = f" Its tour is {length}." if length else ""
        return (
            'The answer meets the operation\'s "Valid" rule, but is not ours. That may be a tie '
            f"broken otherwise, or a bug; whole runs will differ either way.{tour}"
        )
    result = f"The port's tour is {length}" if length else "The port's front may be far worse"
    return f'{result}. It is "valid" only in being feasible, as a broken search\'s result is too.'


def _excess(expected: Values, found: Values) -> float | None:
    if expected.get("cost", 0) <= 0 or type(found.get("cost")) is not int:
        return None
    return float(found["cost"] / expected["cost"] - 1)


def length_against_ours(expected: Values, found: Values) -> str:
    """Such as "4.2% longer than ours (125 against 120)". It is empty without a single tour."""
    ours, theirs = expected.get("cost"), found.get("cost")
    if type(ours) is not int or type(theirs) is not int or abs(theirs) > LARGEST_FLOAT:
        return ""
    if ours == theirs:
        return "as long as ours"
    excess = _excess(expected, found)
    amount = "" if excess is None else f"{percent(abs(excess))} "
    return f"{amount}{'longer' if theirs > ours else 'shorter'} than ours ({theirs} against {ours})"


def percent(share: float) -> str:
    """With two digits that are not 0, however small it is."""
    if share >= 0.1:
        return f"{share:.0%}"
    return f"{100 * share:.2g}%" if share >= 1e-5 else "under 0.001%"


def _is_valid(operation: Operation, given: Values, found: Any, expected: Values) -> bool:
    if operation.is_valid is None or not isinstance(found, dict):
        return False
    try:
        return bool(operation.is_valid(given, found, expected))
    except SHAPE_ERRORS:
        return False
