"""The steps of one run in chapters, as the step-through page shows them."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import NamedTuple

from reference.views._scenes import Layers, Panel, Table

_MOST_BYTES = 12_000_000  # of drawings, so that a browser can still open the page


@dataclass(frozen=True)
class Chapter:
    """One phase of an algorithm. `about` says what happens in it, and what its steps leave out."""

    title: str
    about: str
    cap: int = 60


class Source(NamedTuple):
    """A line of our own source, with the place in the paper that it stands for."""

    file: str
    line: int
    citation: str


@dataclass
class Step:
    """One decision. `idea` is its heading, and `named` holds the nodes that its text names."""

    idea: str
    caption: str
    panels: Sequence[Panel]
    source: Source
    sums: Sequence[str] = ()
    values: Mapping[str, str] = field(default_factory=dict)
    named: Sequence[int] = ()
    gap: str = ""  # says what happened since the chapter's step before, if that is not shown here


class Book:
    """Keeps the steps of each chapter, up to its cap and up to `most_steps` in all.

    `most_in_chapter`, if it is given, replaces the chapters' own caps.
    """

    def __init__(
        self, chapters: Sequence[Chapter], most_steps: int, most_in_chapter: int | None = None
    ) -> None:
        self.chapters: dict[Chapter, list[Step]] = {chapter: [] for chapter in chapters}
        self.cut: set[Chapter] = set()  # the chapters that had to refuse a step
        self.is_full = False
        self.notices: list[str] = []
        self._most_steps = most_steps
        self._most_in_chapter = most_in_chapter
        self._encoded: dict[Chapter, list[dict[str, object]]] = {c: [] for c in chapters}
        self._since: dict[Chapter, list[Chapter]] = {chapter: [] for chapter in chapters}
        self._pool: dict[str, int] = {}  # each mark as JSON, so that it is stored only once
        self._files: dict[str, int] = {}
        self._bytes = 0

    @property
    def steps(self) -> list[Step]:
        return [step for steps in self.chapters.values() for step in steps]

    @property
    def files(self) -> list[str]:
        """The source files in which a step lights a line."""
        return list(self._files)

    def add(self, chapter: Chapter, step: Step) -> None:
        """Keep the step if there is room, and otherwise note that something is left out."""
        steps = self.chapters[chapter]
        if self.is_full:
            return
        if len(steps) >= (self._most_in_chapter or chapter.cap):
            self.cut.add(chapter)
            return
        kept = sum(map(len, self.chapters.values()))
        if kept >= self._most_steps or self._bytes > _MOST_BYTES:
            self.is_full = True
            self.notices.append(f"The run is longer: these are its first {kept} steps.")
            return
        if steps and self._since[chapter] and not step.gap:
            titles = " and ".join(f"“{other.title}”" for other in self._since[chapter])
            step.gap = f"Since the step before, the run has been in {titles}."
        for other, visited in self._since.items():
            if other is chapter:
                visited.clear()
            elif chapter not in visited:
                visited.append(chapter)
        steps.append(step)
        self._encoded[chapter].append(self._encode(step))

    def as_data(self) -> dict[str, object]:
        """The chapters, the steps and the marks, for the page's script."""
        chapters = [
            {"title": c.title, "about": c.about, "steps": len(steps), "isCut": c in self.cut}
            for c, steps in self.chapters.items()
        ]
        return {
            "chapters": chapters,
            "steps": [step for steps in self._encoded.values() for step in steps],
            "marks": [json.loads(mark) for mark in self._pool],
        }

    def _encode(self, step: Step) -> dict[str, object]:
        return {
            "idea": step.idea,
            "caption": step.caption,
            "gap": step.gap,
            "sums": list(step.sums),
            "values": list(step.values.items()),
            "named": list(step.named),
            "file": self._files.setdefault(step.source.file, len(self._files)),
            "line": step.source.line,
            "at": step.source.citation,
            "panels": [self._encode_panel(panel) for panel in step.panels],
        }

    def _encode_panel(self, panel: Panel) -> dict[str, object]:
        if isinstance(panel, Table):
            return {"kind": "table", **asdict(panel)}
        return {
            "kind": panel.kind,
            "title": panel.title,
            "isAside": panel.is_aside,
            "headings": panel.headings if isinstance(panel, Layers) else [],
            "marks": [self._pooled(mark._asdict()) for mark in panel.marks],
            "labels": [label._asdict() for label in panel.labels],
        }

    def _pooled(self, mark: dict[str, object]) -> int:
        text = json.dumps(mark, separators=(",", ":"), default=list)
        if text not in self._pool:
            self._pool[text] = len(self._pool)
            self._bytes += len(text)
        return self._pool[text]
