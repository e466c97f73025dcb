"""One figure: a title, a drawing, a key and a caption, narrow enough for a phone.

A figure brings its own background, light or dark, so it can be read on any page. Styles differ in
width, dashes or shape as well as in hue. Labels are placed last, where they cover nothing.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from html import escape
from math import dist
from textwrap import wrap
from typing import NamedTuple

from .geometry import Box, Line, Point, between, unit

WIDTH = 320
TOP = 30  # the drawing lies between these two heights
BOTTOM = 280

_MARGIN = 12
_LINE_HEIGHT = 18
_LETTER_WIDTH = 7.2  # a generous mean at the size of a label
_CAPTION_LETTERS = 46
_SHORT_LINE = 50
_ROOM = Box(WIDTH / 2, (TOP + BOTTOM) / 2, WIDTH / 2 - 3, (BOTTOM - TOP) / 2)
_COMPASS = [(-1, 0), (0, 1), (0, -1), (1, 0), (-1, -1), (1, -1), (1, 1), (-1, 1)]

_STYLE = """\
svg{--paper:#fff;--ink:#1f2328;--grey:#6e7781;--pale:#d0d7de;--wash:#e7ecf1;\
--red:#bc3a00;--blue:#0757ba}
@media(prefers-color-scheme:dark){svg{--paper:#0d1117;--ink:#e6edf3;--grey:#9198a1;\
--pale:#3d444d;--wash:#262d37;--red:#ffa066;--blue:#6cb6ff}}
text{font:13px Helvetica,Arial,sans-serif;fill:var(--ink)}
text.middle{text-anchor:middle}text.title{font-size:15px;font-weight:700}
text.removed{fill:var(--red)}text.added{fill:var(--blue);font-weight:700}
text.strong{font-weight:700}text.on-ink{fill:var(--paper);font-weight:700}
path{fill:none;stroke:var(--grey);stroke-width:1.8;stroke-linejoin:round}
path.removed{stroke:var(--red);stroke-width:2.2;stroke-dasharray:7 5}
path.added{stroke:var(--blue);stroke-width:4}
path.dotted{stroke-width:2.2;stroke-dasharray:0 6;stroke-linecap:round}
path.faint{stroke:var(--pale);stroke-width:1.2}
path.area{fill:var(--wash);stroke:none}
path.cluster{fill:var(--wash);stroke:var(--wash);stroke-width:34;stroke-linecap:round}
path.cross{stroke-width:1.5}path.square{fill:var(--blue);stroke:none}
circle{fill:var(--paper);stroke:var(--ink);stroke-width:1.4}circle.filled{fill:var(--ink)}
rect{fill:var(--paper);stroke:var(--pale)}"""

MARKERS = ("cross", "square", "ring", "dot")

Figures = Iterator[tuple[str, "Canvas"]]
"""Figures, each after the name of its file."""


class _Label(NamedTuple):
    text: str
    style: str
    places: list[Box]  # where it may stand, the best first
    own_line: Line | None


class Canvas:
    """`key` says what each style of line or marker means in this figure."""

    def __init__(self, title: str, caption: str, key: dict[str, str] | None = None) -> None:
        self._title = title
        self._caption = caption
        self._key = key or {}
        self._below: list[str] = []  # areas and lines
        self._above: list[str] = []  # markers and texts
        self._lines: list[Line] = []
        self._taken: list[Box] = []
        self._labels: list[_Label] = []

    def area(self, corners: Sequence[Point], style: str = "area") -> None:
        self._below.append(_path([*corners, corners[0]], style))

    def line(self, a: Point, b: Point, style: str = "kept", label: str = "") -> None:
        self._below.append(_path([a, b], style))
        self._lines.append((a, b))
        if label:
            x, y = unit(a[1] - b[1], b[0] - a[0])
            # The label of a short line must stand clear of the cities at its ends.
            gap = 9 if dist(a, b) < _SHORT_LINE else 3
            places = [
                _box_of(label).beside(between(a, b, share), side, gap)
                for share in (0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78)
                for side in ((x, y), (-x, -y))
            ]
            self._labels.append(_Label(label, style, places, (a, b)))

    def node(self, at: Point, name: str, radius: float, is_filled: bool = False) -> None:
        """A circle with a name in it."""
        self._above.append(_circle(at, radius, "filled" if is_filled else "open"))
        self._above.append(_text(at, name, "middle on-ink" if is_filled else "middle"))
        self._taken.append(Box(*at, radius - 1, radius - 1))

    def marker(self, at: Point, style: str) -> None:
        self._above.append(_marker(at, style))
        self._taken.append(Box(*at, 4, 4))

    def text(self, at: Point, text: str, style: str = "plain") -> None:
        """A text whose middle is at a fixed place."""
        self._above.append(_text(at, text, f"middle {style}"))
        self._taken.append(_box_of(text)._replace(x=at[0], y=at[1]))

    def label(self, at: Point, text: str, gap: float, style: str = "strong") -> None:
        """A text beside a point, on whichever side has room."""
        places = [_box_of(text).beside(at, unit(x, y), gap) for x, y in _COMPASS]
        self._labels.append(_Label(text, style, places, None))

    def svg(self) -> str:
        key, key_bottom = self._drawn_key()
        caption = [line for part in self._caption.split("\n") for line in _wrapped(part)]
        height = key_bottom + _LINE_HEIGHT * len(caption) + _MARGIN
        parts = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
            f'viewBox="0 0 {WIDTH} {height}" role="img">',
            f"<title>{escape(self._title)}</title>",
            f"<style>\n{_STYLE}\n</style>",
            f'<rect x="0.5" y="0.5" width="{WIDTH - 1}" height="{height - 1}" rx="6"/>',
            _text((_MARGIN, 18), self._title, "title"),
            *self._below,
            *self._above,
            *self._drawn_labels(),
            *key,
        ]
        for row, line in enumerate(caption):
            parts.append(_text((_MARGIN, key_bottom + _LINE_HEIGHT * (row + 0.6)), line, "plain"))
        return "\n".join([*parts, "</svg>\n"])

    def _drawn_labels(self) -> Iterator[str]:
        taken = list(self._taken)
        for label in self._labels:
            box = self._free_place(label, taken)
            taken.append(box.grown(1))
            yield _text((box.x, box.y), label.text, f"middle {label.style}")

    def _free_place(self, label: _Label, taken: list[Box]) -> Box:
        """The first place that is well clear of other lines, or else at least touches none."""
        other_lines = [line for line in self._lines if line != label.own_line]
        for margin in (12, 6, 2, 0):
            for box in label.places:
                if not _ROOM.holds(box) or any(box.overlaps(other) for other in taken):
                    continue
                if not any(box.grown(margin).is_crossed_by(line) for line in other_lines):
                    return box
        raise ValueError(f"no room for the label {label.text!r} in {self._title!r}")

    def _drawn_key(self) -> tuple[list[str], int]:
        """The entries of the key in as many rows as they need, and the height where they end."""
        parts = []
        x: float = WIDTH  # so that the first entry begins a row
        bottom = BOTTOM
        for style, meaning in self._key.items():
            sample_width = 12 if style in MARKERS else 20
            width = sample_width + 5 + 0.9 * _LETTER_WIDTH * len(meaning)
            if x + width > WIDTH:
                x = _MARGIN
                bottom += _LINE_HEIGHT
            y = bottom - _LINE_HEIGHT / 2
            if style in MARKERS:
                parts.append(_marker((x + sample_width / 2, y), style))
            else:
                parts.append(_path([(x, y), (x + sample_width, y)], style))
            parts.append(_text((x + sample_width + 5, y), meaning, "plain"))
            x += width + 12
        return parts, bottom + 2


def _wrapped(text: str) -> list[str]:
    return wrap(text, _CAPTION_LETTERS, break_on_hyphens=False)


def _box_of(text: str) -> Box:
    return Box(0, 0, _LETTER_WIDTH * len(text) / 2 + 1, 7)


def _text(at: Point, text: str, style: str) -> str:
    baseline = at[1] + 4.5
    return f'<text x="{at[0]:.1f}" y="{baseline:.1f}" class="{style}">{escape(text)}</text>'


def _path(points: Sequence[Point], style: str) -> str:
    steps = "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
    return f'<path d="M{steps}" class="{style}"/>'


def _circle(at: Point, radius: float, style: str) -> str:
    return f'<circle cx="{at[0]:.1f}" cy="{at[1]:.1f}" r="{radius}" class="{style}"/>'


def _marker(at: Point, style: str) -> str:
    x, y = at
    if style == "square":
        return _path([(x - 5, y - 5), (x + 5, y - 5), (x + 5, y + 5), (x - 5, y + 5)], style)
    if style == "cross":
        return _path([(x - 3, y - 3), (x + 3, y + 3), at, (x - 3, y + 3), (x + 3, y - 3)], style)
    return _circle(at, 4, "filled" if style == "dot" else "open")
