"""What a step of the step-through page can draw: a map, objective space, layers, or a table.

A drawing says what stands where, and in which style. The page's script chooses the scale, zooms to
what is labelled, places the labels so that they do not overlap, and makes the legend. No two styles
differ by hue alone. `meaning` is a mark's text in the legend, and "" leaves it out of the legend.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar, Union

Place = Union[int, Sequence[float]]
"""A node on a `Map`, the objectives on a `Plane`, or (column, row) in `Layers`."""

LINE_STYLES = {
    "tour": "tour",  # blue
    "other": "other solution",  # a broad pale orange band, which other lines can lie on
    "faint": "",  # thin and grey
    "removed": "removed",  # red and dashed
    "added": "added",  # green and thick
    "closing": "closing edge",  # purple and dotted
    "refused": "refused",  # orange, with dashes and dots
    "series": "",  # each of its paths in a colour and a pattern of its own
}
DOT_STYLES = {
    "member": "",  # a blue disc
    "open": "",  # a blue ring
    "faint": "",  # a small grey disc
    "current": "",  # a large purple ring
    "other": "",  # an orange square
    "added": "added",  # a green diamond
    "removed": "removed",  # a red cross
    "refused": "refused",  # an orange triangle
}


class Mark(NamedTuple):
    """Something drawn. `data` holds paths for "lines" and "arrows", and places for the rest."""

    kind: str
    style: str
    meaning: str
    data: Sequence[object]


class Label(NamedTuple):
    """Text at one place, or between two."""

    at: Sequence[Place]
    text: str
    style: str


_D = TypeVar("_D", bound="Drawing")


class Drawing:
    """Lines, dots and labels. Each method returns the drawing, and later marks lie on top.

    A drawing that `is_aside` gets less room than those beside it, and is never zoomed.
    """

    kind = ""

    def __init__(self, title: str = "", is_aside: bool = False) -> None:
        self.title = title
        self.is_aside = is_aside
        self.marks: list[Mark] = []
        self.labels: list[Label] = []

    def lines(
        self: _D,
        paths: Iterable[Iterable[Place]],
        style: str = "tour",
        meaning: str | None = None,
        arrows: bool = False,
    ) -> _D:
        """Draw edges or longer paths. With `arrows`, each edge shows its direction."""
        usual = LINE_STYLES[style]
        data = [list(path) for path in paths]
        if data:
            kind = "arrows" if arrows else "lines"
            self.marks.append(Mark(kind, style, usual if meaning is None else meaning, data))
        return self

    def line(
        self: _D, a: Place, b: Place, style: str, label: str = "", meaning: str | None = None
    ) -> _D:
        """Draw one edge, perhaps with a label such as "x1"."""
        if label:
            self.labels.append(Label([a, b], label, style))
        return self.lines([(a, b)], style, meaning)

    def dots(self: _D, places: Iterable[Place], style: str, meaning: str | None = None) -> _D:
        usual = DOT_STYLES[style]
        data = list(places)
        if data:
            self.marks.append(Mark("dots", style, usual if meaning is None else meaning, data))
        return self

    def dot(self: _D, place: Place, style: str, label: str = "", meaning: str | None = None) -> _D:
        if label:
            self.label(place, label)
        return self.dots([place], style, meaning)

    def label(self: _D, place: Place, text: str) -> _D:
        """Write a symbol such as "t1" at a place. On a map, the node's name follows it."""
        self.labels.append(Label([place], text, ""))
        return self


class Map(Drawing):
    """The problem's nodes and clusters, with edges between them.

    Nodes that have no coordinates are placed by `_placing.py`, and the page says so.
    """

    kind = "map"

    def tour(self, nodes: Sequence[int], style: str = "tour", meaning: str | None = None) -> Map:
        """Draw a closed tour."""
        return self.lines([[*nodes, *nodes[:1]]], style, meaning)

    def path(
        self, nodes: Sequence[int], style: str = "tour", meaning: str = "path", arrows: bool = False
    ) -> Map:
        """Draw an open path or route."""
        return self.lines([nodes], style, meaning, arrows)

    def note(self, v: int, text: str) -> Map:
        """Write a value after a node's name, as in "A: 12"."""
        self.labels.append(Label([v], text, "note"))
        return self

    def halos(self, values: Sequence[int], largest: int, meaning: str) -> Map:
        """Draw a circle round each node, whose area shows its value: full if that is positive."""
        percent = [100 * value // max(1, largest) for value in values]
        for style, sign in ("positive", 1), ("negative", -1):
            sizes = [max(0, sign * share) for share in percent]
            self.marks.append(Mark("halos", style, f"{style} {meaning}", sizes))
        return self


class Plane(Drawing):
    """Objective space. A place is a vector in the search's integers, of which two are drawn.

    The axes are the same for all steps of a chapter.
    """

    kind = "plane"

    def dominated(self, points: Iterable[Sequence[int]], meaning: str = "dominated") -> Plane:
        """Shade all that these points dominate. With other than two objectives, nothing is."""
        data = [list(z) for z in points if len(z) == 2]
        if data:
            self.marks.append(Mark("shade", "shade", meaning, data))
        return self


class Layers(Drawing):
    """A layered network. A place is (column, row), and `headings` stand above the columns."""

    kind = "layers"

    def __init__(self, title: str, headings: Sequence[str]) -> None:
        super().__init__(title)
        self.headings = list(headings)


@dataclass
class Table:
    """Text in rows and columns, for what has no place in a picture. `lit` rows stand out."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    lit: Sequence[int] = field(default_factory=list)


Panel = Union[Drawing, Table]
