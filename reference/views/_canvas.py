"""A panel that can also draw shapes, dashes, arrows, and labels that keep clear of each other."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby
from math import ceil, hypot
from typing import NamedTuple

from reference.views._lettering import Pixel, Room, fitted, width_of
from reference.views.svg import GREY, PANEL_WIDTH, XY, Panel

BLACK = "#212529"
RED = "#c1121f"

# Outlines round the origin, about 1 in radius. They look alike in size.
SHAPES: dict[str, Sequence[Pixel]] = {
    "square": [(-0.85, -0.85), (0.85, -0.85), (0.85, 0.85), (-0.85, 0.85)],
    "triangle": [(0, -1.3), (1.15, 0.8), (-1.15, 0.8)],
    "diamond": [(0, -1.3), (1.1, 0), (0, 1.3), (-1.1, 0)],
    "cross": [
        (-0.4, -1.2), (0.4, -1.2), (0.4, -0.4), (1.2, -0.4), (1.2, 0.4), (0.4, 0.4),
        (0.4, 1.2), (-0.4, 1.2), (-0.4, 0.4), (-1.2, 0.4), (-1.2, -0.4), (-0.4, -0.4),
    ],
    "wedge": [(0, 1.3), (1.15, -0.8), (-1.15, -0.8)],
    "hourglass": [(-1, -1.05), (1, -1.05), (-1, 1.05), (1, 1.05)],
}  # fmt: skip

# All of these are in pixels.
_NAME_SIZE = 10
_WIDEST_NAME = 150
_NARROWEST_LABEL = 36  # of those under the frame
_ARROW = 4
_SHORTEST_EDGE_WITH_ARROW = 24


class Pen(NamedTuple):
    """How a line is drawn. `dashes` has the lengths of its dashes and gaps in turn."""

    colour: str
    width: float = 1.6
    dashes: str = "none"

    @property
    def style(self) -> str:
        line = f'stroke="{self.colour}" stroke-width="{self.width:g}"'
        return f'fill="none" {line} stroke-dasharray="{self.dashes}" stroke-linejoin="round"'


class Mark(NamedTuple):
    """How a node is drawn: as one of `SHAPES` or as a "circle", filled or hollow."""

    colour: str
    radius: float = 2.5
    shape: str = "circle"
    is_hollow: bool = False

    @property
    def style(self) -> str:
        if self.is_hollow:
            return f'fill="none" stroke="{self.colour}" stroke-width="1.5"'
        return f'fill="{self.colour}"'

    def outline(self, pixel: Pixel) -> str:
        x, y = pixel
        r = round(self.radius, 1)
        if self.shape == "circle":
            half = f"a{r:g} {r:g} 0 1 0"
            return f"M{x - r:g} {y:g}{half} {2 * r:g} 0{half} {-2 * r:g} 0"
        return _path((x + r * dx, y + r * dy) for dx, dy in SHAPES[self.shape]) + "z"


def _path(pixels: Iterable[Pixel]) -> str:
    rounded = ((round(x, 1), round(y, 1)) for x, y in pixels)
    return "M" + " ".join(f"{x:g},{y:g}" for (x, y), _ in groupby(rounded))


class Canvas(Panel):
    """The panel of the pictures of problems and results. Points are in the units of the data."""

    def strokes(self, lines: Iterable[Sequence[XY]], pen: Pen, meaning: str = "") -> None:
        """Draws many lines as one element. A `meaning` goes into the legend."""
        paths = dict.fromkeys(_path(map(self.pixel, line)) for line in lines if line)
        self._draw("".join(paths), pen.style)
        if meaning:
            x, y = self._legend_entry(meaning)
            self._draw(_path([(x - 8, y), (x + 8, y)]), pen._replace(width=max(2, pen.width)).style)

    def marks(self, points: Iterable[XY], mark: Mark, meaning: str = "") -> None:
        """Draws the mark at each point. A `meaning` goes into the legend."""
        if mark.shape == "circle" and not mark.is_hollow:
            self.dots(points, mark.colour, mark.radius)  # the same, in fewer bytes
        else:
            pixels = dict.fromkeys(map(self.pixel, points))
            self._draw("".join(map(mark.outline, pixels)), mark.style)
        if meaning:
            self._draw(mark._replace(radius=4).outline(self._legend_entry(meaning)), mark.style)

    def arrows(self, line: Sequence[XY], colour: str) -> None:
        """Draws an arrowhead on the middle of each edge of the line that has room for one."""
        pixels = list(map(self.pixel, line))
        heads = []
        for (x1, y1), (x2, y2) in zip(pixels, pixels[1:]):
            length = hypot(x2 - x1, y2 - y1)
            if length >= _SHORTEST_EDGE_WITH_ARROW:
                x, y = (x1 + x2) / 2, (y1 + y2) / 2
                dx, dy = _ARROW * (x2 - x1) / length, _ARROW * (y2 - y1) / length
                corners = [(x + dx, y + dy), (x - dx - dy, y - dy + dx), (x - dx + dy, y - dy - dx)]
                heads.append(_path(corners) + "z")
        self._draw("".join(heads), f'fill="{colour}"')

    def tiles(self, corners: Iterable[XY], side: float, colour: str) -> None:
        """Fills squares, each given by its corner with the lowest x and y."""
        outlines = []
        for x, y in corners:
            left, bottom = self.pixel((x, y))
            right, top = self.pixel((x + side, y + side))
            outlines.append(f"M{left:g} {bottom:g}H{right:g}V{top:g}H{left:g}z")
        self._draw("".join(outlines), f'fill="{colour}" shape-rendering="crispEdges"')

    def note(self, text: str) -> None:
        """Adds an entry without a symbol to the legend."""
        self._legend_entry(text)

    def name_columns(self, names: Sequence[str]) -> None:
        """Writes names under x = 0, 1, 2, ... Crowded ones take two lines, or are thinned out."""
        apart = self.width / (self.x[1] - self.x[0])
        lines = 1 if max(map(width_of, names)) < apart - 6 else 2
        stride = 1 if lines == 1 else ceil(_NARROWEST_LABEL / (lines * apart))
        for turn, x in enumerate(range(0, len(names), stride)):
            middle, _ = self.pixel((x, 0))
            room = min(lines * stride * apart - 6, 2 * middle, 2 * (PANEL_WIDTH - middle))
            self.label_below(x, fitted(names[x], room), line=1 + turn % lines)

    def name_nodes(
        self,
        names: Iterable[tuple[XY, object]],
        nodes: Iterable[XY],
        radius: float,
        lines: Iterable[Sequence[XY]],
    ) -> int:
        """Writes each name beside its point, and returns for how many there was room.

        A name covers no other name, and stays `radius` pixels from the middle of all `nodes`. It
        keeps off the `lines` if it can.
        """
        room = Room(self._frame, map(self.pixel, nodes), radius)
        for line in lines:
            room.avoid(list(map(self.pixel, line)))
        halo = 'stroke="white" stroke-width="2.5" stroke-linejoin="round" paint-order="stroke"'
        written = 0
        for point, name in names:
            node = self.pixel(point)
            text = fitted(name, _WIDEST_NAME, _NAME_SIZE)
            place = room.place(node, text, _NAME_SIZE)
            if place is None:
                continue
            if place.needs_a_line:
                self._draw(_path([node, place.box.nearest_to(node)]), Pen(GREY, 0.8).style)
            x, y = round(place.x, 1), round(place.y, 1)
            self.text(x, y, text, place.anchor, f'font-size="{_NAME_SIZE}" {halo}')
            written += 1
        return written

    def _draw(self, path: str, style: str) -> None:
        if path:
            self.parts.append(f'<path d="{path}" {style}/>')
