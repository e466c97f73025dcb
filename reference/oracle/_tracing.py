"""The trace of a run as part of an answer: its events, or one small number for each.

A mistake need not change a run's result, but it nearly always changes some step on the way.
"""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from reference.core.events import EVENTS, Event
from reference.formats.traces import record
from reference.oracle import schema
from reference.oracle.schema import Values

TRACE = schema.optional(schema.one_of("trace", ("none", "digests", "events")), if_missing="none")

_MULTIPLIER = 1_000_003
_MODULUS = 2**31 - 1  # a prime, so that an error of 2**32 or 2**64 changes the digest too
_FIELDS = {event.name: event.fields.split() for event in EVENTS}


class Recorder:
    """A tracer that keeps each event in the `form` that a request's field "trace" asks for."""

    def __init__(self, form: str) -> None:
        self.form = form
        self.entries: list[Any] = []

    def emit(self, event: Event, *values: object) -> None:
        if self.form == "digests":
            self.entries.append(_digest(event.name, values))
        elif self.form == "events":
            # Going through JSON copies the values, which the search may change afterwards.
            self.entries.append(json.loads(json.dumps(record(event, values), default=list)))

    def added_to(self, output: Values) -> Values:
        """The output of an operation, with the trace if one was asked for."""
        return output if self.form == "none" else {**output, "trace": self.entries}


def digest(event: Values) -> int:
    """The digest of an event, which is given as the object that stands for it in a trace file.

    Raises LookupError or TypeError if the object is no such event.
    """
    name = event["event"]
    return _digest(name, [event[field] for field in _FIELDS[name]])


def _digest(name: str, values: Sequence[Any]) -> int:
    h = 0
    for value in (*name.encode(), *values):
        h = _mixed(h, value)
    return h


def _mixed(h: int, value: Any) -> int:
    """Mix in an integer. For a list, mix in its length and then each of its entries."""
    if isinstance(value, int):
        return (h * _MULTIPLIER + value) % _MODULUS
    if isinstance(value, (str, dict)):
        raise TypeError("an event holds only integers and lists")
    h = _mixed(h, len(value))
    for entry in value:
        h = _mixed(h, entry)
    return h
