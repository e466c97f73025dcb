"""The files in which conform.py saves a failure and its traces, and from which it replays one."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Iterable
from contextlib import suppress
from itertools import chain
from typing import Any

from reference.core.errors import InputError
from reference.formats.output import write_lines
from reference.formats.solutions import parse_json
from reference.formats.text import load
from reference.formats.traces import TRACE_FORMAT
from reference.oracle._judging import Case, Failure
from reference.oracle.conformance import FAILURE_FORMAT
from reference.oracle.schema import Values
from reference.oracle.server import operation_named, output_of

SEQUENCE_FORMAT = "lkref-failure/2"  # adds "earlier", the requests that must come first

_DIGITS_IN_FILE_NAME = 8  # of the hash that keeps different failures in different files


def save_failure(folder: str, operation: str, failure: Failure) -> str:
    """Write the file that --replay takes, in the oldest format that will do. Returns its path."""
    saved: Values = {"format": FAILURE_FORMAT, "op": operation}
    if failure.earlier:
        saved["format"] = SEQUENCE_FORMAT
        saved["earlier"] = [{"op": op, "input": given} for op, given in failure.earlier]
    saved.update(input=failure.input, expected=failure.expected, found=failure.found)
    text = json.dumps(saved)
    digest = hashlib.sha256(text.encode()).hexdigest()[:_DIGITS_IN_FILE_NAME]
    path = os.path.join(folder, f"{operation}-{digest}.json")
    with suppress(OSError):  # the writing will then fail, and say why
        os.makedirs(folder, exist_ok=True)
    write_lines(path, [text])
    return path


def save_trace(failure_path: str, whose: str, events: Iterable[Any]) -> str:
    """Write a trace beside a saved failure, and return its path."""
    path = f"{failure_path.removesuffix('.json')}.{whose}.jsonl"
    lines = chain([{"format": TRACE_FORMAT}], events)
    write_lines(path, (json.dumps(line, separators=(",", ":")) for line in lines))
    return path


def load_failure(path: str) -> list[Case]:
    """The requests of a saved failure, which our oracle must be able to answer. The last failed."""
    source = load(path)
    saved = parse_json(source)
    if not isinstance(saved, dict) or saved.get("format") not in (FAILURE_FORMAT, SEQUENCE_FORMAT):
        cause = f"expected a saved failure of the format {FAILURE_FORMAT} or {SEQUENCE_FORMAT}"
        raise source.error(cause, 1)
    earlier = saved.get("earlier") if saved["format"] == SEQUENCE_FORMAT else []
    if not isinstance(earlier, list) or not all(isinstance(entry, dict) for entry in earlier):
        raise source.error("earlier must be a list of objects with op and input", 1)
    requests = [*earlier, saved]
    try:
        for request in requests:
            output_of(operation_named(request.get("op")).name, request.get("input"))
    except InputError as error:
        raise source.error(error.cause, 1) from None
    return [(request["op"], request["input"]) for request in requests]
