"""The traces of a run on which a port failed: ours, the port's, and where they part."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from reference.core.events import EVENTS
from reference.oracle._differences import first_differing
from reference.oracle._judging import Failure, ask, our_answer, trace_in
from reference.oracle.port import Port, PortFailure
from reference.oracle.schema import Operation, Values
from reference.oracle.trace_comparison import _event_difference, _shown

_CONTEXT = 3  # events that are shown before the first difference


@dataclass
class Traces:
    """`theirs` holds events or digests, and is None if the port gave neither."""

    ours: list[Values]
    theirs: list[Any] | None = None

    def has_their_events(self) -> bool:
        return self.theirs is not None and all(isinstance(entry, dict) for entry in self.theirs)

    def first_difference(self) -> Iterator[str]:
        """The lines that show it, after the events that lead up to it."""
        assert self.theirs is not None
        place = first_differing(self.ours, self.theirs)
        if place is None:
            yield f"The traces agree on all {len(self.ours)} events; the bug is in what follows."
            return
        ours = self.ours[place] if place < len(self.ours) else None
        cause = ""
        theirs = "its trace ends here"
        if place < len(self.theirs):
            entry = self.theirs[place]
            if not isinstance(entry, dict):
                theirs = f'{_shown(entry)}, a digest; answer "events" with events to see more'
            else:
                theirs = _bare(entry)
                if ours:
                    cause = _event_difference(ours, entry, "the port") or ""

        where = f"event {place + 1}{self._place_in_paper(place)}"
        yield f"The first difference is at {where}{': ' if cause else '.'}{cause}"
        for before in range(max(0, place - _CONTEXT), place):
            yield f"  both {before + 1}: {_bare(self.ours[before])}"
        yield f"  ours {place + 1}: {_bare(ours) if ours else 'our trace ends here'}"
        yield f"  port {place + 1}: {theirs}"

    def _place_in_paper(self, place: int) -> str:
        """That of our event. Where our trace has ended, the port's event or our last will do."""
        assert self.theirs is not None
        for entry in [*self.ours[place : place + 1], *self.theirs[place : place + 1]]:
            for event in EVENTS:
                if isinstance(entry, dict) and entry.get("event") == event.name and event.at:
                    return f" ({event.at})"
        return f" (after {self.ours[-1]['at']})" if self.ours else ""


def _bare(event: Values) -> str:
    return _shown({key: value for key, value in event.items() if key != "at"})


def traces_of(port: Port, operation: Operation, failure: Failure) -> Traces | None:
    """Runs the failed case again for its events. None if it has no trace, or no answer differed.

    The port is asked only if the case shows that it takes the field.
    """
    if failure.found is None or all(field.name != "trace" for field in operation.fields):
        return None
    if failure.earlier:
        return None  # the case by itself passes
    given = {**failure.input, "trace": "events"}
    ours = our_answer(operation, given)
    traces = Traces(ours.output.get("trace", []))
    if "trace" in failure.input:
        for form in ("events", "digests"):  # the events may be too many for one answer
            port.close()
            with suppress(PortFailure):
                output = ask(port, operation.name, {**given, "trace": form}, ours.extra_seconds)
                if isinstance(trace_in(output), list):
                    traces.theirs = output["trace"]
                    break
    return traces
