"""The first difference between two traces, found without holding either in memory."""

from __future__ import annotations

import json
from collections import deque
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from reference.core.errors import printable
from reference.formats.traces import read_trace
from reference.oracle.conformance import difference

_Entry = tuple[int, dict[str, Any]]


def compare(first: str, second: str, context: int) -> tuple[bool, list[str]]:
    """Whether the events are the same, and a report. Headers and citations need not agree."""
    A, B = read_trace(first), read_trace(second)
    (_, header_a), (_, header_b) = next(A), next(B)
    shared = {key: value for key, value in header_a.items() if key in header_b}
    notes = [
        printable(f"note: {cause}")
        for cause in [difference(shared, header_b, "the second header")]
        if cause
    ]
    recent: deque[_Entry] = deque(maxlen=context)
    count = 0
    for count, (a, b) in enumerate(zip_longest(A, B), 1):
        if a is None or b is None or json.dumps(_fields(a)) != json.dumps(_fields(b)):
            cause = _cause(a, b, first, second)
            if cause:
                return False, [
                    *notes,
                    *map(printable, _report(count, cause, recent, (first, a), (second, b))),
                ]
        recent.append(a)
    return True, [*notes, f"the traces agree on all {count} events"]


def _fields(entry: _Entry) -> dict[str, Any]:
    return {key: value for key, value in entry[1].items() if key != "at"}


def _cause(a: _Entry | None, b: _Entry | None, first: str, second: str) -> str | None:
    if a is None or b is None:
        return f"{first if a is None else second} ends here"
    if a[1].get("event") != b[1].get("event"):
        return f"the second has the event {b[1].get('event')}, not {a[1].get('event')}"
    extra = sorted(_fields(b).keys() - _fields(a).keys())
    return difference(_fields(a), _fields(b), str(a[1].get("event"))) or (
        f"only the second has {extra[0]}" if extra else None
    )


def _report(
    count: int, cause: str, recent: deque[_Entry], *sides: tuple[str, _Entry | None]
) -> Iterator[str]:
    places = dict.fromkeys(
        str(entry[1]["at"]) for _, entry in sides if entry and entry[1].get("at")
    )
    yield f"first difference at event {count}: {cause}"
    yield f"in the paper: {' against '.join(places) or 'no place is given'}"
    for line, event in recent:
        yield f"  {line}: {_shown(event)}"
    for mark, (path, entry) in zip("<>", sides):
        yield (
            f"{mark} {path}:{entry[0]}: {_shown(entry[1])}" if entry else f"{mark} {path}: the end"
        )


def _shown(event: dict[str, Any]) -> str:
    text = json.dumps(event, ensure_ascii=False)
    return text if len(text) <= 240 else text[:237] + "..."
