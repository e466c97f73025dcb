"""Coarse steps from the events of a trace, for a run that no lesson has watched."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from reference.core.costs import Edge
from reference.core.tours import edge, tour_edges
from reference.views._book import Book, Chapter, Source, Step
from reference.views._scenes import Map, Panel, Plane

_EVENTS = Chapter("The trace", "Each step is one event of the run's trace.", cap=10**9)
_PLACE_FIELDS = ("event", "at", "file", "line")


def book_of_events(events: Sequence[dict[str, Any]], files: Sequence[str]) -> Book:
    """One step for each event, with the event's fields and where it was emitted."""
    book = Book([_EVENTS], len(events))
    pictures = _Pictures()
    for event in events:
        name = event["event"].replace("_", " ")
        values = {
            key: str(value)
            for key, value in event.items()
            if key not in _PLACE_FIELDS and isinstance(value, int)
        }
        caption = f"The trace reports “{name}”. Its values are the search's own integers."
        source = Source(files[event["file"]], event["line"], event["at"])
        panels = [pictures.of(event)]
        book.add(_EVENTS, Step(name.capitalize(), caption, panels, source, values=values))
    return book


class _Pictures:
    """Follows the edges and the points from one event to the next."""

    def __init__(self) -> None:
        self.edges: set[Edge] = set()
        self.before_chain: set[Edge] = set()  # what an undone chain of moves goes back to
        self.points: list[list[int]] = []

    def of(self, event: dict[str, Any]) -> Panel:
        if "objectives" in event:
            z = event["objectives"]
            picture = Plane().dots(self.points, "faint", "latest points")
            self.points = [*self.points[-99:], z]
            return picture.dot(z, "current", meaning="this event")
        before = self.edges
        self.edges = self._edges_after(event)
        if event["event"] != "basic_move":
            self.before_chain = self.edges
        if not before or "dad" in event or "candidates" in event:
            before = self.edges
        changes = Map().lines(sorted(before & self.edges), meaning="edges")
        changes.lines(sorted(before - self.edges), "removed")
        return changes.lines(sorted(self.edges - before), "added")

    def _edges_after(self, event: dict[str, Any]) -> set[Edge]:
        if "tour" in event:
            return set(tour_edges(event["tour"]))
        if "path" in event:
            return set(map(edge, event["path"], event["path"][1:]))
        if "dad" in event:
            tree = {edge(v, dad) for v, dad in enumerate(event["dad"]) if dad >= 0}
            return tree | {edge(event["special"], event["second"])}
        if "candidates" in event:
            return {edge(v, u) for v, row in enumerate(event["candidates"]) for u in row}
        if "t1" in event:
            return self.before_chain
        edges = set(self.edges)
        for t in event.get("t", []), event.get("u", []):
            edges -= set(map(edge, t[0::2], t[1::2]))
            edges |= set(map(edge, t[1::2], t[2::2] + t[:1]))
        return edges
