"""Traces as JSON Lines: a header that names the format, then one event a line."""

from __future__ import annotations

import codecs
import io
import json
from collections.abc import Iterator, Mapping
from typing import Any, TextIO

from reference.core.errors import InputError, quoted
from reference.core.events import Event

TRACE_FORMAT = "lkref-trace/1"


def record(event: Event, values: tuple[object, ...]) -> dict[str, object]:
    """An event with its values, as the object that stands for it in a trace."""
    return {"event": event.name, "at": event.at, **dict(zip(event.fields.split(), values))}


class TraceWriter:
    """A tracer that writes each event to a stream as it comes."""

    def __init__(self, stream: TextIO, header: Mapping[str, object]) -> None:
        self._stream = stream
        self._write({"format": TRACE_FORMAT, **header})

    def emit(self, event: Event, *values: object) -> None:
        self._write(record(event, values))

    def _write(self, data: Mapping[str, object]) -> None:
        self._stream.write(json.dumps(data, separators=(",", ":"), default=list) + "\n")


def read_trace(path: str) -> Iterator[tuple[int, dict[str, Any]]]:
    """The header and then each event, with line numbers. Holds one line at a time."""
    started = False
    try:
        with open(path, "rb") as raw:
            is_utf_16 = raw.peek(2).startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
            encoding = "utf-16" if is_utf_16 else "utf-8-sig"
            stream = io.TextIOWrapper(raw, encoding, errors="replace")
            for line, text in enumerate(stream, 1):
                if text.strip():
                    yield line, _parse(text, path, line, started)
                    started = True
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", path) from None
    if not started:
        raise InputError("the trace is empty", path, 1)


def _parse(text: str, path: str, line: int, started: bool) -> dict[str, Any]:
    try:
        data = json.loads(text)
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict):
        raise InputError(f"expected a JSON object, found {quoted(text.strip())}", path, line)
    if not started and data.get("format") != TRACE_FORMAT:
        raise InputError(f"expected a header with the format {TRACE_FORMAT}", path, line)
    return data
