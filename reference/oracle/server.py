"""The oracle: one JSON answer for each JSON request, with no state between them."""

from __future__ import annotations

import json
from collections.abc import Iterator
from fractions import Fraction
from math import floor
from typing import Any

from reference.core.errors import InputError, unknown
from reference.core.rng import Random
from reference.oracle._telling_cases import telling_cases
from reference.oracle.operations import basics, helsgaun, karapetyan, marti, two_phase
from reference.oracle.schema import Operation, Values

PROTOCOL = "lkref-oracle/1"
PROTOCOLS = {1: PROTOCOL, 2: "lkref-oracle/2"}  # each version has all that the one before it has
VECTOR_FORMAT = "lkref-vectors/1"

_VECTOR_SEED = 2000
_MOST_VECTORS = 16  # for each operation

OPERATIONS: dict[str, Operation] = {
    operation.name: operation
    for module in (basics, helsgaun, karapetyan, two_phase, marti)
    for operation in module.OPERATIONS
}
_OPTIONS = sorted(
    {field.name for op in OPERATIONS.values() for field in op.fields if field.is_optional}
)


def operation_named(name: object) -> Operation:
    if not isinstance(name, str) or name not in OPERATIONS:
        raise InputError(unknown("operation", str(name), OPERATIONS))
    return OPERATIONS[name]


def output_of(name: object, given: Any) -> Values:
    """The output of the named operation on this input, which is checked first."""
    if name == "hello":
        # A client that knows only version 1 looks at "protocol", and must find that version there.
        return {
            "protocol": PROTOCOL,
            "protocols": list(PROTOCOLS.values()),
            "operations": list(OPERATIONS),
            "options": _OPTIONS,
        }
    operation = operation_named(name)
    operation.check(given)
    return operation.answer(**given)


def respond(line: str | bytes) -> str:
    """The answer to one request. It has the request's id, and an output or an error.

    This never raises, so that a server outlives any request.
    """
    identity = None
    try:
        request = _parse_request(line)
        if isinstance(request.get("id"), (int, str)):
            identity = request["id"]
        output = output_of(request.get("op"), request.get("input"))
        return json.dumps({"id": identity, "output": output})
    except InputError as error:
        return json.dumps({"id": identity, "error": str(error)})
    except Exception as error:
        return json.dumps({"id": identity, "error": f"internal error: {error!r}"})


def _parse_request(line: str | bytes) -> Values:
    try:
        request = json.loads(line)
    except (ValueError, RecursionError):
        raise InputError("the request is not valid JSON") from None
    if not isinstance(request, dict):
        raise InputError("the request must be an object with op and input")
    return request


def cases(
    operation: Operation, seed: int, count: int | None = None, version: int = 1
) -> Iterator[Values]:
    """Random inputs. Over the first three quarters of them, the size grows to the largest.

    Version 2 adds a few to the `count`, on which its new fields are known to matter.
    """
    rng = Random(seed)
    count = count or operation.cases
    for number in range(count):
        progress = min(Fraction(number, count) / Fraction(3, 4), Fraction(1))
        size = 1 + floor((operation.largest - 1) * progress)
        yield operation.draw(rng, size, version)
    if version >= 2:
        yield from telling_cases(operation)


def vector_lines(operation: Operation, version: int = 1) -> Iterator[str]:
    """Known answers: a header, then one input and its output on each line."""
    yield json.dumps({"format": VECTOR_FORMAT, "op": operation.name})
    for given in cases(operation, _VECTOR_SEED, min(operation.cases, _MOST_VECTORS), version):
        vector = {"input": given, "output": operation.answer(**given)}
        yield json.dumps(vector, separators=(",", ":"))
