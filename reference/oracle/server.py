"""The oracle: one JSON answer for each JSON request, with no state between them."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from reference.core.errors import InputError, unknown
from reference.core.rng import Random
from reference.oracle.operations import basics, helsgaun, karapetyan, marti, two_phase
from reference.oracle.schema import Operation, Values

PROTOCOL = "lkref-oracle/1"
VECTOR_FORMAT = "lkref-vectors/1"

OPERATIONS: dict[str, Operation] = {
    operation.name: operation
    for module in (basics, helsgaun, karapetyan, two_phase, marti)
    for operation in module.OPERATIONS
}


def operation_named(name: object) -> Operation:
    if not isinstance(name, str) or name not in OPERATIONS:
        raise InputError(unknown("operation", str(name), OPERATIONS))
    return OPERATIONS[name]


def output_of(name: object, given: Any) -> Values:
    if name == "hello":
        return {"protocol": PROTOCOL, "operations": list(OPERATIONS)}
    operation = operation_named(name)
    operation.check(given)
    return operation.answer(**given)


def respond(line: str | bytes) -> str:
    """Never raises. An answer has the request's id, and an output or an error."""
    identity = None
    try:
        try:
            request = json.loads(line)
        except (ValueError, RecursionError):
            raise InputError("the request is not valid JSON") from None
        if not isinstance(request, dict):
            raise InputError("the request must be an object with op and input")
        identity = request.get("id") if isinstance(request.get("id"), (int, str)) else None
        return json.dumps(
            {"id": identity, "output": output_of(request.get("op"), request.get("input"))}
        )
    except InputError as error:
        return json.dumps({"id": identity, "error": str(error)})
    except Exception as error:
        return json.dumps({"id": identity, "error": f"internal error: {error!r}"})


def cases(operation: Operation, seed: int, count: int | None = None) -> Iterator[Values]:
    """Inputs that grow from the smallest size to the operation's largest."""
    rng, count = Random(seed), count or operation.cases
    for number in range(count):
        yield operation.draw(
            rng, 1 + (operation.largest - 1) * min(4 * number, 3 * count) // (3 * count)
        )


def vector_lines(operation: Operation) -> Iterator[str]:
    """Known answers: a header, then one input and its output on each line."""
    yield json.dumps({"format": VECTOR_FORMAT, "op": operation.name})
    for given in cases(operation, 2000, min(operation.cases, 16)):
        yield json.dumps(
            {"input": given, "output": operation.answer(**given)}, separators=(",", ":")
        )
