"""Gap against time, on logarithmic axes.

A gap of zero has no logarithm, and to draw it as a small gap would be false. So it stands in a
shaded band below the axis, where each solver has a lane of its own and hides no other.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import cycle
from math import ceil, floor, log10

from reference.views.svg import _GRID_COLOUR, COLOURS, GREY, Panel, figure

Curves = Mapping[str, Sequence[tuple[float, float]]]
"""For each solver, its points (seconds, gap in percent) in the order of time."""

_BAND = 0.13  # the height of the band of zeros, as a share of that of the logarithmic axis
_BREAK = 0.04  # and of the space between the two
_MOST_DECADES_WITH_STEPS = 3  # a longer axis has numbers only at the powers of ten
_LEAST_SECONDS = 0.001
_OVERRUN = 1.2  # a run that takes 10.1 s does not stretch the axis to 20 s


def gap_plot(panels: Sequence[tuple[str, Curves]]) -> str:
    """An SVG document with a panel for each title. All have the same axes and colours."""
    points = [point for _, curves in panels for curve in curves.values() for point in curve]
    solvers = list(dict.fromkeys(solver for _, curves in panels for solver in curves))
    axes = _Axes(points, solvers)
    colours = dict(zip(solvers, cycle(COLOURS)))
    drawn = []
    for title, curves in panels:
        panel = axes.panel(title)
        for solver, curve in reversed(list(curves.items())):  # the first comes to lie on top
            places = [axes.place(solver, *point) for point in curve]
            panel.line(places, colours[solver], width=2)
            panel.dots(places, colours[solver], radius=4)
        for solver in curves:
            panel.legend(solver, colours[solver])
        drawn.append(panel)
    return figure(drawn)


def _round_values(low: float, high: float) -> list[float]:
    """Values such as 1, 2, 5 and 10, from the last at or below `low` to the first past `high`."""
    exponents = range(floor(log10(low)), ceil(log10(high)) + 2)
    is_long = log10(high / low) > _MOST_DECADES_WITH_STEPS
    steps = (1,) if is_long else (1, 2, 5)
    values = [float(f"{step}e{exponent}") for exponent in exponents for step in steps]
    first = max((value for value in values if value <= low), default=values[0])
    last = min(value for value in values if value > high)
    return [value for value in values if first <= value <= last]


def _spelt(value: float) -> str:
    """In plain decimals, never as 1e-05."""
    return f"{value:.{max(0, -floor(log10(value)))}f}"


class _Axes:
    """The panels are drawn in the logarithms of the values."""

    def __init__(self, points: Sequence[tuple[float, float]], solvers: Sequence[str]) -> None:
        seconds = [max(each, _LEAST_SECONDS) for each, _ in points]
        gaps = [gap for _, gap in points if gap > 0] or [0.01, 0.5]
        self._latest = max(seconds)
        self._times = _round_values(min(seconds), max(min(seconds), self._latest / _OVERRUN))
        self._gaps = _round_values(min(gaps), max(gaps))
        self._solvers = solvers
        lowest = log10(self._gaps[0])
        height = log10(self._gaps[-1]) - lowest
        self._band_top = lowest - _BREAK * height
        self._band_bottom = self._band_top - _BAND * height

    def place(self, solver: str, seconds: float, gap: float) -> tuple[float, float]:
        x = log10(max(seconds, _LEAST_SECONDS))
        if gap > 0:
            return x, log10(gap)
        lane = (self._solvers.index(solver) + 1) / (len(self._solvers) + 1)
        return x, self._band_top - lane * (self._band_top - self._band_bottom)

    def panel(self, title: str) -> Panel:
        """An empty panel, with its grid and its numbers."""
        corners = [
            (log10(self._times[0]), self._band_bottom),
            (log10(max(self._times[-1], self._latest)), log10(self._gaps[-1])),
        ]
        panel = Panel(title, corners)
        (left, right), (_, top) = panel.x, panel.y
        panel.y = (self._band_bottom, top)
        panel.axes("seconds from the start of the process", "gap in percent", False, False)
        for seconds in self._times:
            x = log10(seconds)
            panel.line([(x, self._band_bottom), (x, top)], _GRID_COLOUR, width=1)
            panel.label_below(x, _spelt(seconds))
        for gap in self._gaps:
            panel.line([(left, log10(gap)), (right, log10(gap))], _GRID_COLOUR, width=1)
            _label_beside(panel, log10(gap), _spelt(gap))

        x, y = panel.pixel((left, self._band_top))
        _, bottom = panel.pixel((left, self._band_bottom))
        band = f'x="{x:g}" y="{y:g}" width="{panel.width}" height="{bottom - y:.1f}"'
        panel.parts.append(f'<rect {band} fill="{GREY}" fill-opacity="0.2"/>')
        _label_beside(panel, (self._band_top + self._band_bottom) / 2, "exactly 0")
        return panel


def _label_beside(panel: Panel, y: float, text: str) -> None:
    left, pixel_y = panel.pixel((panel.x[0], y))
    panel.text(left - 6, pixel_y + 4, text, anchor="end")
