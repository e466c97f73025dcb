"""Drives a port through seeded cases, and judges its answers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import isclose
from typing import Any

from reference.core.errors import InputError, quoted, unknown
from reference.core.escaping import markup
from reference.oracle.port import Port, PortFailure
from reference.oracle.schema import Operation, Values
from reference.oracle.server import OPERATIONS, PROTOCOLS, output_of
from reference.oracle.shrinking import shrink

FAILURE_FORMAT = "lkref-failure/1"

_LARGEST_FLOAT = 1e300  # a larger integer in an answer might not convert to a float
_ATTEMPTS_AFTER_A_CRASH = 30  # few, because each crash costs a new process
# What judging an answer may raise, since a port can send one of any shape.
_SHAPE_ERRORS = (LookupError, TypeError, ValueError, AttributeError, ArithmeticError)


@dataclass
class Failure:
    """An input on which a port went wrong. `found` is None if it gave no output at all."""

    input: Values
    expected: Values
    found: Any
    cause: str
    is_slow: bool = False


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


@dataclass
class Offer:
    """What a port says of itself: the newest version of the protocol it speaks, and what it has."""

    version: int
    operations: list[str]


def greet(port: Port) -> list[str]:
    """The operations that the port says it has."""
    return offer_of(port).operations


def offer_of(port: Port) -> Offer:
    """Says hello. A port names one version in "protocol", and may list more in "protocols"."""
    hello = port.ask("hello", {})
    if not isinstance(hello, dict) or hello.get("protocol") not in PROTOCOLS.values():
        known = " or ".join(PROTOCOLS.values())
        raise PortFailure(f"the answer to hello must name the protocol {known}")
    spoken = [hello["protocol"]]
    if isinstance(hello.get("protocols"), list):
        spoken += hello["protocols"]
    version = max(version for version, name in PROTOCOLS.items() if name in spoken)

    names = hello.get("operations")
    if not isinstance(names, list) or not names:
        raise PortFailure("the port supports no operation")
    for name in names:
        if not isinstance(name, str) or name not in OPERATIONS:
            raise PortFailure(unknown("operation", str(name), OPERATIONS))
    return Offer(version, names)


def difference(expected: Any, found: Any, place: str = "output") -> str | None:
    """Describes the first place where two JSON values differ, or returns None.

    Further fields of `found` are ignored, and fractions need agree to nine digits only.
    """
    if isinstance(expected, dict) and isinstance(found, dict):
        for key, value in expected.items():
            if key not in found:
                return f"{place}.{key} is missing"
            cause = difference(value, found[key], f"{place}.{key}")
            if cause:
                return cause
        return None
    if isinstance(expected, list) and isinstance(found, list):
        for i, (ours, theirs) in enumerate(zip(expected, found)):
            cause = difference(ours, theirs, f"{place}[{i}]")
            if cause:
                return cause
        if len(found) != len(expected):
            return f"{place} has {len(found)} entries, not {len(expected)}"
        return None
    if _is_same(expected, found):
        return None
    return f"{place} is {quoted(found)}, not {quoted(expected)}"


def _is_same(expected: Any, found: Any) -> bool:
    if isinstance(expected, float) and type(found) in (int, float) and abs(found) < _LARGEST_FLOAT:
        return isclose(expected, found, rel_tol=1e-9)
    if isinstance(expected, bool) != isinstance(found, bool):
        return False  # Python takes True for 1, but JSON does not
    return bool(expected == found)


def judge(port: Port, operation: Operation, given: Values, level: str) -> Failure | bool:
    """Asks the port one case. Returns a failure, or else whether the answer was exactly ours."""
    expected = output_of(operation.name, given)
    try:
        found = port.ask(operation.name, given)
    except PortFailure as failure:
        return Failure(given, expected, None, str(failure), failure.is_slow)
    cause = difference(expected, found)
    if cause is None:
        return True
    if _is_valid(operation, given, found, expected):
        if level == "valid":
            return False
        cause += " (valid, but not exact)"
    elif level == "valid" and operation.is_valid:
        cause = f"it breaks the rule '{operation.validity}' Against ours, {cause}"
    return Failure(given, expected, found, cause)


def _is_valid(operation: Operation, given: Values, found: Any, expected: Values) -> bool:
    if operation.is_valid is None:
        return False
    try:
        return bool(operation.is_valid(given, found, expected))
    except _SHAPE_ERRORS:
        return False


def examine(
    port: Port, operation: Operation, inputs: Iterable[Values], level: str, attempts: int = 600
) -> Verdict:
    """Judges the inputs up to the first failure, and shrinks that in up to `attempts` requests."""
    verdict = Verdict(operation.name, operation.paper)

    def fails(given: Values) -> bool:
        try:
            outcome = judge(port, operation, given, level)
        except InputError:
            return False
        if isinstance(outcome, Failure):
            verdict.failure = outcome
            return True
        return False

    for given in inputs:
        outcome = judge(port, operation, given, level)
        if isinstance(outcome, Failure):
            verdict.failure = outcome
            shrink(operation, given, fails, _affordable(attempts, outcome))
            break
        if outcome:
            verdict.exact += 1
        else:
            verdict.valid += 1
    return verdict


def _affordable(attempts: int, failure: Failure) -> int:
    """How many requests to spend on shrinking this failure."""
    if failure.is_slow:
        return 0  # each hang costs the whole timeout
    if failure.found is None:
        return min(attempts, _ATTEMPTS_AFTER_A_CRASH)
    return attempts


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
            body = f'<failure message="{markup(failure.cause)}">{markup(failure.input)}</failure>'
        yield f'  <testcase classname="conform" name="{verdict.operation}">{body}</testcase>'
    for name in skipped:
        yield f'  <testcase classname="conform" name="{name}"><skipped/></testcase>'
    yield "</testsuite>"
