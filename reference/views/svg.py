"""A small SVG figure: panels with labelled axes, lines, dots and a legend.

A figure has no script, no style sheet and no id, so that any number can stand on one page. It
brings its own white ground, and so reads the same on a dark one.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby
from math import ceil, floor, log10

from reference.core.escaping import markup
from reference.views._lettering import BOLD, Box, fitted, width_of

XY = Sequence[float]
COLOURS = ("#0b63ad", "#d95f02", "#1b9e77", "#b03a8e", "#7570b3", "#a6761d", "#56b4e9", "#66a61e")
GREY = "#9aa3ab"
PANEL_WIDTH, HEIGHT = 640, 560
_LEFT, _RIGHT, _TOP, _BOTTOM = 84, 28, 44, 92  # the margins round a panel's frame, in pixels

_GRID_COLOUR = "#e9ecef"
_FINEST = 1e-15  # floats tell apart values that differ by this share

# All of these are in pixels.
_TITLE_SIZE = 15
_LINE_HEIGHT = 15
_WIDEST_TICK = 56  # a longer number would run into the name of the y axis
_SYMBOL_WIDTH = 20  # of an entry of the legend
_LEGEND_GAP = 14
_LEGEND_LINES = (HEIGHT - 25, HEIGHT - 8)


def ticks(low: float, high: float) -> list[float]:
    """Round values between low and high, at most seven steps apart from end to end.

    The step is 1, 2, 5 or 10 times the largest power of ten that fits four times.
    """
    span = high - low
    unit = 10.0 ** floor(log10(span / 4))
    steps = [unit * factor for factor in (1, 2, 5, 10)]
    step = next(step for step in steps if span / step <= 7)
    return [i * step for i in range(ceil(low / step), floor(high / step) + 1)]


def _spelt(values: Sequence[float], name: str) -> tuple[list[str], str]:
    """Short labels for the ticks of an axis, and its name, which says how they were shortened.

    Long numbers are given in a larger unit. If that is not enough, they count from the first.
    """
    step = values[1] - values[0]
    digits = -floor(log10(step) + 0.01)  # the decimals that the step needs; a rounded 1 is no 0.9
    unit = 10.0**-digits
    for origin, scale in (0, 1), (0, unit), (values[0], 1), (values[0], unit):
        decimals = max(0, digits) if scale == 1 else 0
        labels = [f"{(value - origin) / scale:.{decimals}f}" for value in values]
        if max(map(width_of, labels)) <= _WIDEST_TICK:
            break
    if origin:
        name += f" {'minus' if origin > 0 else 'plus'} {abs(origin):.15g}"
    if scale != 1:
        name += f", in units of {scale:g}"
    return labels, name


def padded(values: Sequence[float]) -> tuple[float, float]:
    """The range of the values with a margin at each end. It is never empty."""
    low, high = min(values), max(values)
    if high > low:
        # The margin is 4% of the range, but not so little that floats would lose it.
        least = max(abs(high) * 100 * _FINEST, 1e-290)
        margin = max((high - low) * 0.04, least)
    else:
        margin = abs(high) * 0.05 or 1.0
    return low - margin, high + margin


def _widened(ends: tuple[float, float], length: float) -> tuple[float, float]:
    """The range of this length that has the same middle."""
    low, high = ends
    return (low + high - length) / 2, (low + high + length) / 2


class Panel:
    """One picture, framed so that it holds the given points. `x` and `y` are its axes' ranges.

    With `equal`, a unit is as long on both axes. Drawing adds SVG elements to `parts`.
    """

    def __init__(self, title: str, points: Sequence[XY], equal: bool = False) -> None:
        self.width = PANEL_WIDTH - _LEFT - _RIGHT
        self.height = HEIGHT - _TOP - _BOTTOM
        self.x = padded([p[0] for p in points])
        self.y = padded([p[1] for p in points])
        if equal:
            (left, right), (bottom, top) = self.x, self.y
            across = (right - left) / self.width
            upright = (top - bottom) / self.height
            # Points on one upright or level line have the scale of that line, as far as floats go.
            if len({p[0] for p in points}) == 1:
                across = abs(right) * _FINEST
            elif len({p[1] for p in points}) == 1:
                upright = abs(top) * _FINEST
            per_pixel = max(across, upright)
            self.x = _widened(self.x, per_pixel * self.width)
            self.y = _widened(self.y, per_pixel * self.height)
        self._frame = Box(_LEFT, _TOP, _LEFT + self.width, _TOP + self.height)
        frame = f'x="{_LEFT}" y="{_TOP}" width="{self.width}" height="{self.height}"'
        self.parts = [f'<rect {frame} fill="none" stroke="{GREY}"/>']
        self._title = fitted(title, self.width + _RIGHT, _TITLE_SIZE * BOLD)
        self.text(_LEFT, 28, self._title, "start", f'font-size="{_TITLE_SIZE}" font-weight="bold"')
        self._legend_at = 0.0  # how far along the legend its next entry goes
        self._legend_line = 0

    def pixel(self, point: XY) -> tuple[float, float]:
        """Where a point of the data is drawn. In SVG, y grows downwards."""
        (left, right), (bottom, top) = self.x, self.y
        x = _LEFT + (point[0] - left) / (right - left) * self.width
        y = _TOP + (top - point[1]) / (top - bottom) * self.height
        return round(x, 1), round(y, 1)

    def text(
        self, x: float, y: float, text: object, anchor: str = "middle", extra: str = ""
    ) -> None:
        """Writes text at a place that is given in pixels."""
        attributes = f'x="{x:g}" y="{y:g}" text-anchor="{anchor}" {extra}'
        self.parts.append(f"<text {attributes}>{markup(text)}</text>")

    def label_below(self, x: float, text: object, line: int = 1) -> None:
        """Writes text under the frame, at this value of the x axis."""
        pixel_x, _ = self.pixel((x, self.y[0]))
        self.text(pixel_x, _TOP + self.height + 1 + _LINE_HEIGHT * line, text)

    def axes(self, x_label: str, y_label: str, x_ticks: bool = True, y_ticks: bool = True) -> None:
        """Draws the grid and its numbers, and names the axes."""
        (left, right), (bottom, top) = self.x, self.y
        if x_ticks:
            values = ticks(left, right)
            labels, x_label = _spelt(values, x_label)
            for x, label in zip(values, labels):
                self.line([(x, bottom), (x, top)], _GRID_COLOUR, width=1)
                self.label_below(x, label)
        if y_ticks:
            values = ticks(bottom, top)
            labels, y_label = _spelt(values, y_label)
            for y, label in zip(values, labels):
                self.line([(left, y), (right, y)], _GRID_COLOUR, width=1)
                _, pixel_y = self.pixel((left, y))
                self.text(_LEFT - 6, pixel_y + 4, label, anchor="end")
        self.text(_LEFT + self.width / 2, _TOP + self.height + 47, fitted(x_label, self.width))
        # The rotation turns the coordinates too: -x now goes down the page, and y across it.
        upright = 'transform="rotate(-90)"'
        self.text(-(_TOP + self.height / 2), 16, fitted(y_label, self.height), extra=upright)

    def line(
        self, points: Iterable[XY], colour: str, width: float = 1.6, opacity: float = 1
    ) -> None:
        """Draws a line through the points. Consecutive ones at the same place count once."""
        pixels = [pixel for pixel, _ in groupby(map(self.pixel, points))]
        path = " ".join(f"{x:g},{y:g}" for x, y in pixels)
        style = f'stroke="{colour}" stroke-width="{width}" stroke-opacity="{opacity}"'
        self.parts.append(
            f'<polyline points="{path}" fill="none" {style} stroke-linejoin="round"/>'
        )

    def dots(self, points: Iterable[XY], colour: str, radius: float = 2.5) -> None:
        """Draws dots, as strokes of no length with round ends. Those on one pixel count once."""
        pixels = {(round(x), round(y)): (x, y) for x, y in map(self.pixel, points)}
        path = "".join(f"M{x:g} {y:g}h0" for x, y in pixels.values())
        style = f'stroke="{colour}" stroke-width="{2 * radius}" stroke-linecap="round"'
        self.parts.append(f'<path d="{path}" {style}/>')

    def legend(self, text: str, colour: str, is_line: bool = False) -> None:
        """Adds an entry to the legend, with a short line or a dot as its symbol."""
        x, y = self._legend_entry(text)
        if is_line:
            shape = f'd="M{x - 7:g} {y:g}h14" stroke-width="2"'
        else:
            shape = f'd="M{x:g} {y:g}h0" stroke-width="8"'
        self.parts.append(f'<path {shape} stroke="{colour}" stroke-linecap="round"/>')

    def _legend_entry(self, text: str) -> tuple[float, float]:
        """Writes the text of an entry, and returns the pixel for the middle of its symbol."""
        room = PANEL_WIDTH - _LEFT - _SYMBOL_WIDTH
        if self._legend_at + width_of(text) > room and self._legend_line == 0:
            self._legend_at = 0
            self._legend_line = 1
        x = round(_LEFT + self._legend_at)
        y = _LEGEND_LINES[self._legend_line]
        text = fitted(text, room - self._legend_at)
        self.text(x + _SYMBOL_WIDTH, y, text, anchor="start")
        self._legend_at += _SYMBOL_WIDTH + width_of(text) + _LEGEND_GAP
        return x + 7, y - 4


def figure(panels: Sequence[Panel], columns: int = 2) -> str:
    """An SVG document with the panels in rows of up to `columns`."""
    columns = min(columns, len(panels))
    width = PANEL_WIDTH * columns
    height = HEIGHT * ceil(len(panels) / columns)
    size = f'width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
    font = 'font-family="sans-serif" font-size="12" fill="#212529"'
    titles = markup("; ".join(panel._title for panel in panels))
    on_a_page = f'role="img" aria-label="{titles}" style="max-width:100%;height:auto"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font} {on_a_page}>',
        f'<rect width="{width}" height="{height}" fill="white"/>',
    ]
    for place, panel in enumerate(panels):
        row, column = divmod(place, columns)
        shift = f"{PANEL_WIDTH * column} {HEIGHT * row}"
        lines += [f'<g transform="translate({shift})">', *panel.parts, "</g>"]
    return "\n".join([*lines, "</svg>"])
