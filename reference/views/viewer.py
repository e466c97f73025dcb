"""One self-contained HTML page that steps through a run, beside the source that made each step.

The steps come from a lesson of `reference._teaching`, or from the events that a `Recorder` kept.
"""

from __future__ import annotations

import json
import re
import sys
from pathlib import Path

from reference.core import events
from reference.core.errors import printable
from reference.core.escaping import markup
from reference.core.problems import GTSP, Problem
from reference.core.results import Result
from reference.views._book import Book
from reference.views._event_steps import book_of_events
from reference.views._placing import placed
from reference.views.listing import PACKAGE
from reference.views.plots import objective_names
from reference.views.svg import XY

_MOST_BYTES = 12_000_000  # of recorded steps, so that a browser can still open the page
_SCRIPTS = ("viewer_labels.js", "viewer_drawing.js", "viewer.js")


class Recorder:
    """A tracer that keeps each event as JSON, with the line of source that emitted it.

    It leaves out the events that `skipped` names, and stops at a limit, which sets `is_full`.
    """

    def __init__(self, most_steps: int, skipped: tuple[str, ...] = ()) -> None:
        self.steps: list[str] = []
        self.files: list[str] = []
        self.skipped = skipped
        self.is_full = False
        self._most_steps = most_steps
        self._bytes = 0

    def emit(self, event: events.Event, *values: object) -> None:
        if event is events.RUN or event.name in self.skipped:
            return
        self.is_full = len(self.steps) >= self._most_steps or self._bytes > _MOST_BYTES
        if self.is_full:
            return
        caller = sys._getframe(1)
        file = caller.f_code.co_filename
        if file not in self.files:
            self.files.append(file)
        step = {
            "event": event.name,
            "at": event.at,
            "file": self.files.index(file),
            "line": caller.f_lineno,
            **dict(zip(event.fields.split(), values)),
        }
        self.steps.append(json.dumps(step, separators=(",", ":"), default=list))
        self._bytes += len(self.steps[-1])


def page(result: Result, recorder: Recorder | Book) -> str:
    """The page for a run, as HTML. `recorder` has kept the steps of the run that gave `result`."""
    book = recorder if isinstance(recorder, Book) else _book_of(recorder)
    folder = Path(__file__).parent
    scripts = [(folder / name).read_text(encoding="utf-8") for name in _SCRIPTS]
    parts = {
        "TITLE": markup(f"{result.algorithm} on {result.problem.name}"),
        "NOTICE": markup(" ".join(book.notices)),
        # A name that holds "</script>" must not end the element that the data stands in.
        "DATA": _data(result, book).replace("<", "\\u003c"),
        "STYLE": (folder / "viewer.css").read_text(encoding="utf-8"),
        "SCRIPT": "\n".join(scripts),
    }
    template = (folder / "viewer.html").read_text(encoding="utf-8")
    return re.sub(r"\{\{(\w+)\}\}", lambda match: parts[match[1]], template)


def _book_of(recorder: Recorder) -> Book:
    """The recorded events as steps, with notices of what was left out."""
    book = book_of_events([json.loads(step) for step in recorder.steps], recorder.files)
    if recorder.is_full and not book.is_full:
        book.notices.append(f"The run is longer: these are its first {len(recorder.steps)} steps.")
    for name in recorder.skipped:
        book.notices.append(f"The {name} steps are left out.")
    return book


def _data(result: Result, book: Book) -> str:
    """All that the page's script needs, as one JSON object."""
    problem = result.problem
    points, placing = (problem.points, "") if problem.points else _placed(problem)
    facts = {
        "points": [point[:2] for point in points],
        "placing": placing,
        "labels": [printable(str(label)) for label in problem.node_labels],
        "clusters": problem.clusters if isinstance(problem, GTSP) else [],
        "maximise": problem.maximise,
        "divisors": problem.divisors,
        "objectives": objective_names(problem),
        "sources": [_source(Path(file)) for file in book.files],
        **book.as_data(),
    }
    return json.dumps(facts, separators=(",", ":"), default=list)


def _placed(problem: Problem) -> tuple[list[XY], str]:
    """Made-up points, rounded so that they are the same everywhere, and what they mean."""
    points, meaning = placed(problem)
    size = max(abs(value) for point in points for value in point) or 1
    return [(round(1e6 * x / size), round(1e6 * y / size)) for x, y in points], meaning


def _source(path: Path) -> dict[str, str]:
    name = path.resolve().relative_to(PACKAGE.parent).as_posix()
    return {"name": name, "text": path.read_text(encoding="utf-8")}
