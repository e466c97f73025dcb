"""Text that keeps to its room: how wide it is, how to shorten it, and where a label can go.

An SVG file is shown in whichever sans-serif font the reader has. So the widths here are upper
bounds, taken from DejaVu Sans, which is among the widest.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple
from unicodedata import east_asian_width

from reference.core.errors import printable

Pixel = tuple[float, float]

FONT_SIZE = 12  # pixels
BOLD = 1.17  # bold text is this much wider

# The widths of characters, in units of the font's size.
_WIDTHS = {
    **dict.fromkeys("ijlI.,:;'|/\\ ", 0.34),
    **dict.fromkeys("frt()[]-!", 0.42),
    **dict.fromkeys("abcdeghknopqsuvxyz0123456789_", 0.64),
    **dict.fromkeys("mwMW%@…", 1.0),
}
_OTHER_ASCII = 0.84
_OTHER_LETTER = 1.1
_WIDE_LETTER = 1.35  # Chinese, Japanese, Korean and emoji

_ASCENT, _DESCENT = 0.95, 0.25  # how far text reaches above and below its line
_MOST_CHARACTERS = 300  # no line of a picture has room for more
_GAPS = (1, 11, 23)  # pixels from a node's rim to its label, in the order in which they are tried
_BESIDE = 5  # pixels; a label that is this near to a node may be taken for its name
_DIRECTIONS = ((1, -1), (-1, -1), (1, 1), (-1, 1), (1, 0), (-1, 0), (0, -1), (0, 1))


def width_of(text: str, size: float = FONT_SIZE) -> float:
    """The most pixels that this text takes."""
    return size * sum(map(_width_of_character, text))


def _width_of_character(character: str) -> float:
    if character in _WIDTHS:
        return _WIDTHS[character]
    if character.isascii():
        return _OTHER_ASCII
    return _WIDE_LETTER if east_asian_width(character) in "WF" else _OTHER_LETTER


def fitted(text: object, room: float, size: float = FONT_SIZE) -> str:
    """The text on one line of `room` pixels. If it is too long, its middle is left out."""
    whole = printable(str(text))
    if width_of(whole[:_MOST_CHARACTERS], size) <= room:
        return whole
    for kept in range(min(len(whole), _MOST_CHARACTERS) // 2, 0, -1):
        short = f"{whole[:kept]}…{whole[-kept:]}"
        if width_of(short, size) <= room:
            return short
    return "…"


class Box(NamedTuple):
    """A rectangle in pixels. As in SVG, y grows downwards."""

    left: float
    top: float
    right: float
    bottom: float

    def meets(self, other: Box) -> bool:
        is_beside = self.right <= other.left or other.right <= self.left
        is_above_or_below = self.bottom <= other.top or other.bottom <= self.top
        return not is_beside and not is_above_or_below

    def holds(self, other: Box) -> bool:
        across = self.left <= other.left and other.right <= self.right
        return across and self.top <= other.top and other.bottom <= self.bottom

    def grown(self, margin: float) -> Box:
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def nearest_to(self, pixel: Pixel) -> Pixel:
        x, y = pixel
        return min(max(x, self.left), self.right), min(max(y, self.top), self.bottom)


class Place(NamedTuple):
    """Where a label goes. Its text has its "start", "middle" or "end" at `x`, on the line `y`."""

    x: float
    y: float
    anchor: str
    box: Box
    needs_a_line: bool  # to its node, because that is far away or another is as near


class Room:
    """The part of a frame that no label and no node has taken yet. Nodes have this `radius`."""

    _CELL = 40  # pixels; what is taken is filed by square cells, so that few boxes are compared
    _INK = 4  # pixels; lines are remembered by the squares of this size that they cross

    def __init__(self, frame: Box, nodes: Iterable[Pixel], radius: float) -> None:
        self._frame = frame
        self._radius = radius
        self._nodes = {Box(x, y, x, y).grown(radius) for x, y in nodes}
        self._taken: dict[tuple[int, int], list[Box]] = {}
        self._inked: set[tuple[int, int]] = set()
        for box in self._nodes:
            self._take(box)

    def avoid(self, line: Sequence[Pixel]) -> None:
        """A label covers this line only if it must."""
        for (x1, y1), (x2, y2) in zip(line, line[1:]):
            steps = int(max(abs(x2 - x1), abs(y2 - y1)) / self._INK) + 1
            for step in range(steps + 1):
                x = x1 + (x2 - x1) * step / steps
                y = y1 + (y2 - y1) * step / steps
                self._inked.add((int(x // self._INK), int(y // self._INK)))

    def place(self, node: Pixel, text: str, size: float) -> Place | None:
        """Takes the nearest free place round the node that is clearest, if there is any."""
        for gap in _GAPS:
            free = list(filter(self._is_free, _boxes_round(node, self._radius + gap, text, size)))
            if free:
                box = min(free, key=lambda box: (self._is_ambiguous(box), self._ink_under(box)))
                needs_a_line = gap != _GAPS[0] or self._is_ambiguous(box)
                self._take(box)
                # Text is seldom as wide as its box, so it keeps to the side that faces the node.
                x, _ = box.nearest_to(node)
                anchor = {box.left: "start", box.right: "end"}.get(x, "middle")
                return Place(x, box.top + _ASCENT * size, anchor, box, needs_a_line)
        return None

    def _take(self, box: Box) -> None:
        for cell in _cells(box, self._CELL):
            self._taken.setdefault(cell, []).append(box)

    def _near(self, box: Box) -> set[Box]:
        """What has been taken of this box."""
        filed = (other for cell in _cells(box, self._CELL) for other in self._taken.get(cell, ()))
        return set(filter(box.meets, filed))

    def _is_free(self, box: Box) -> bool:
        return self._frame.holds(box) and not self._near(box)

    def _is_ambiguous(self, box: Box) -> bool:
        """Whether a label here would stand beside more nodes than one."""
        return len(self._near(box.grown(_BESIDE)) & self._nodes) > 1

    def _ink_under(self, box: Box) -> int:
        return len(self._inked.intersection(_cells(box, self._INK)))


def _cells(box: Box, side: int) -> Iterable[tuple[int, int]]:
    columns = range(int(box.left // side), int(box.right // side) + 1)
    rows = range(int(box.top // side), int(box.bottom // side) + 1)
    return [(column, row) for column in columns for row in rows]


def _boxes_round(node: Pixel, gap: float, text: str, size: float) -> Iterator[Box]:
    """The label's box at each corner and each side of the node."""
    half_width = width_of(text, size) / 2 + 1
    half_height = (_ASCENT + _DESCENT) * size / 2
    for across, down in _DIRECTIONS:
        x = node[0] + across * (gap + half_width)
        y = node[1] + down * (gap + half_height)
        if across and down:  # a corner is as far from the node as a side is
            y -= down * gap / 2
        yield Box(x - half_width, y - half_height, x + half_width, y + half_height)
