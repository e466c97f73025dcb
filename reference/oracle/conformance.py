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
from reference.oracle.server import OPERATIONS, PROTOCOL, output_of
from reference.oracle.shrinking import shrink

FAILURE_FORMAT = "lkref-failure/1"


@dataclass
class Failure:
    input: Values
    expected: Values
    found: Any
    cause: str
    is_slow: bool = False


@dataclass
class Verdict:
    """`exact` and `valid` count the answers that were ours, and that were right in another way."""

    operation: str
    paper: str = ""
    exact: int = 0
    valid: int = 0
    failure: Failure | None = None


def greet(port: Port) -> list[str]:
    """The operations that the port says it has."""
    hello = port.ask("hello", {})
    if not isinstance(hello, dict) or hello.get("protocol") != PROTOCOL:
        raise PortFailure(f"the answer to hello must name the protocol {PROTOCOL}")
    names = hello.get("operations")
    if not isinstance(names, list) or not names:
        raise PortFailure("the port supports no operation")
    for name in names:
        if not isinstance(name, str) or name not in OPERATIONS:
            raise PortFailure(unknown("operation", str(name), OPERATIONS))
    return names


def difference(expected: Any, found: Any, place: str = "output") -> str | None:
    """The first place where they differ. Further fields are ignored; fractions get nine digits."""
    if isinstance(expected, dict) and isinstance(found, dict):
        parts = (
            difference(value, found[key], f"{place}.{key}")
            if key in found
            else f"{place}.{key} is missing"
            for key, value in expected.items()
        )
        return next(filter(None, parts), None)
    if isinstance(expected, list) and isinstance(found, list):
        parts = (difference(a, b, f"{place}[{i}]") for i, (a, b) in enumerate(zip(expected, found)))
        lengths = (
            f"{place} has {len(found)} entries, not {len(expected)}"
            if len(found) != len(expected)
            else None
        )
        return next(filter(None, parts), lengths)
    if isinstance(expected, float) and type(found) in (int, float) and abs(found) < 1e300:
        same = isclose(expected, found, rel_tol=1e-9)
    else:
        same = expected == found and isinstance(expected, bool) == isinstance(found, bool)
    return None if same else f"{place} is {quoted(found)}, not {quoted(expected)}"


def judge(port: Port, operation: Operation, given: Values, level: str) -> Failure | bool:
    """A failure, or else whether the answer was exactly ours."""
    expected = output_of(operation.name, given)
    try:
        found = port.ask(operation.name, given)
    except PortFailure as failure:
        return Failure(given, expected, None, str(failure), failure.is_slow)
    cause = difference(expected, found)
    if cause is None:
        return True
    try:
        is_valid = bool(operation.is_valid and operation.is_valid(given, found, expected))
    except (
        LookupError,
        TypeError,
        ValueError,
        AttributeError,
        ArithmeticError,
    ):  # any shape can come
        is_valid = False
    if is_valid and level == "valid":
        return False
    if level == "valid" and operation.is_valid:
        cause = (
            f"it breaks the rule '{operation.returns.partition('Valid: ')[2]}' Against ours, "
            f"{cause}"
        )
    return Failure(given, expected, found, cause + " (valid, but not exact)" * is_valid)


def examine(
    port: Port, operation: Operation, inputs: Iterable[Values], level: str, attempts: int = 600
) -> Verdict:
    """Ends at the first failure, which is shrunk in up to `attempts` further requests."""
    verdict = Verdict(operation.name, operation.paper)

    def fails(given: Values) -> bool:
        try:
            outcome = judge(port, operation, given, level)
        except InputError:
            return False
        verdict.failure = outcome if isinstance(outcome, Failure) else verdict.failure
        return isinstance(outcome, Failure)

    for given in inputs:
        outcome = judge(port, operation, given, level)
        if isinstance(outcome, Failure):
            verdict.failure = outcome
            # Each crash costs a new process, and each hang the whole timeout.
            most = 0 if outcome.is_slow else 30 if outcome.found is None else attempts
            shrink(operation, given, fails, min(attempts, most))
            break
        verdict.exact, verdict.valid = verdict.exact + outcome, verdict.valid + (not outcome)
    return verdict


def junit_lines(verdicts: list[Verdict], skipped: list[str]) -> Iterator[str]:
    failures = sum(verdict.failure is not None for verdict in verdicts)
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield (
        f'<testsuite name="lkref conform" tests="{len(verdicts) + len(skipped)}" '
        f'failures="{failures}" skipped="{len(skipped)}">'
    )
    for verdict in verdicts:
        body = (
            "<failure "
            f'message="{markup(verdict.failure.cause)}">{markup(verdict.failure.input)}</failure>'
            if verdict.failure
            else ""
        )
        yield f'  <testcase classname="conform" name="{verdict.operation}">{body}</testcase>'
    for name in skipped:
        yield f'  <testcase classname="conform" name="{name}"><skipped/></testcase>'
    yield "</testsuite>"
