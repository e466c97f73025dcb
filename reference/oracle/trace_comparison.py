"""The first difference between two traces, found without holding either in memory."""

from __future__ import annotations

import json
from collections import deque
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from reference.core.errors import printable
from reference.formats.traces import read_trace
from reference.oracle._differences import difference

_Event = dict[str, Any]
_Entry = tuple[int, _Event]  # an event, after its line number

_LONGEST_SHOWN = 240  # characters of one event in a report


def compare(first: str, second: str, context: int) -> tuple[bool, list[str]]:
    """Whether two trace files have the same events, and the lines of a report.

    Headers and citations need not agree. The report shows `context` events before a difference.
    """
    A, B = read_trace(first), read_trace(second)
    _, header_a = next(A)
    _, header_b = next(B)
    notes = _header_notes(header_a, header_b)
    recent: deque[_Entry] = deque(maxlen=context)
    count = 0
    for count, (a, b) in enumerate(zip_longest(A, B), 1):
        if a is None:
            cause: str | None = f"{first} ends here"
        elif b is None:
            cause = f"{second} ends here"
        else:
            cause = _event_difference(a[1], b[1])
        if cause:
            report = _report(count, cause, recent, (first, a), (second, b))
            return False, [*notes, *map(printable, report)]
        recent.append(a)
    return True, [*notes, f"the traces agree on all {count} events"]


def _header_notes(first: dict[str, Any], second: dict[str, Any]) -> list[str]:
    """A note on the first field that both headers have, with different values."""
    shared = {key: value for key, value in first.items() if key in second}
    cause = difference(shared, second, "the second header")
    return [printable(f"note: {cause}")] if cause else []


def _without_citation(event: _Event) -> _Event:
    return {key: value for key, value in event.items() if key != "at"}


def _event_difference(a: _Event, b: _Event, second: str = "the second") -> str | None:
    a, b = _without_citation(a), _without_citation(b)
    if json.dumps(a) == json.dumps(b):  # a quick test that nearly all events pass
        return None
    if a.get("event") != b.get("event"):
        return f"{second} has the event {b.get('event')}, not {a.get('event')}"
    cause = difference(a, b, str(a.get("event")))
    if cause:
        return cause
    extra = b.keys() - a.keys()
    return f"only {second} has {min(extra)}" if extra else None


def _report(
    count: int, cause: str, recent: deque[_Entry], *sides: tuple[str, _Entry | None]
) -> Iterator[str]:
    """Each of the two `sides` is a file's path and its entry, or None where the file has ended."""
    events = [entry[1] for _, entry in sides if entry]
    places = dict.fromkeys(str(event["at"]) for event in events if event.get("at"))
    yield f"first difference at event {count}: {cause}"
    yield f"in the paper: {' against '.join(places) or 'no place is given'}"
    for line, event in recent:
        yield f"  {line}: {_shown(event)}"
    for mark, (path, entry) in zip("<>", sides):
        if entry is None:
            yield f"{mark} {path}: the end"
        else:
            line, event = entry
            yield f"{mark} {path}:{line}: {_shown(event)}"


def _shown(event: object) -> str:
    text = json.dumps(event, ensure_ascii=False)
    if len(text) <= _LONGEST_SHOWN:
        return text
    return text[: _LONGEST_SHOWN - len("...")] + "..."
