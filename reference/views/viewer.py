"""One self-contained HTML page that steps through a run, beside the source that made each step."""

from __future__ import annotations

import json
import re
import sys
from pathlib import Path

from reference.core import events
from reference.core.escaping import markup
from reference.core.results import Result
from reference.views.listing import PACKAGE
from reference.views.plots import layout, objective_names

_MOST_BYTES = 12_000_000


class Recorder:
    """A tracer that also notes the source line of each event, up to a limit."""

    def __init__(self, most_steps: int, skipped: tuple[str, ...] = ()) -> None:
        self.steps: list[str] = []
        self.files: list[str] = []
        self.is_full, self.skipped = False, skipped
        self._most_steps, self._bytes = most_steps, 0

    def emit(self, event: events.Event, *values: object) -> None:
        if event is events.RUN or event.name in self.skipped:
            return
        self.is_full = len(self.steps) >= self._most_steps or self._bytes > _MOST_BYTES
        if not self.is_full:
            caller = sys._getframe(1)
            if caller.f_code.co_filename not in self.files:
                self.files.append(caller.f_code.co_filename)
            place = {"file": self.files.index(caller.f_code.co_filename), "line": caller.f_lineno}
            step = {
                "event": event.name,
                "at": event.at,
                **place,
                **dict(zip(event.fields.split(), values)),
            }
            self.steps.append(json.dumps(step, separators=(",", ":"), default=list))
            self._bytes += len(self.steps[-1])


def page(result: Result, recorder: Recorder) -> str:
    problem, folder = result.problem, Path(__file__).parent
    sources = [
        {
            "name": Path(name).resolve().relative_to(PACKAGE.parent).as_posix(),
            "text": Path(name).read_text(encoding="utf-8"),
        }
        for name in recorder.files
    ]
    facts = {
        "points": [point[:2] for point in layout(problem)],
        "labels": list(problem.node_labels),
        "clusters": getattr(problem, "clusters", []),
        "maximise": problem.maximise,
        "divisors": problem.divisors,
        "objectives": objective_names(problem),
        "hasFront": result.front is not None,
        "unit": problem.costs.scale * int(str(result.parameters.get("precision", 1))),
        "sources": sources,
    }
    data = json.dumps(facts)[:-1] + f', "steps": [{",".join(recorder.steps)}]}}'
    notices = [
        f"The run is longer: these are its first {len(recorder.steps)} steps."
    ] * recorder.is_full
    notices += [f"The {name} steps are left out." for name in recorder.skipped]
    parts = {
        "TITLE": markup(f"{result.algorithm} on {problem.name}"),
        "NOTICE": markup(" ".join(notices)),
        "DATA": data.replace("<", "\\u003c"),
        "STYLE": (folder / "viewer.css").read_text(encoding="utf-8"),
        "SCRIPT": (folder / "viewer.js").read_text(encoding="utf-8"),
    }
    template = (folder / "viewer.html").read_text(encoding="utf-8")
    return re.sub(r"\{\{(\w+)\}\}", lambda match: parts[match[1]], template)
