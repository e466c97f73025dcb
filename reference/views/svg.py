"""A small SVG figure: panels with labelled axes, lines, dots and a legend."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import ceil, floor, log10

from reference.core.escaping import markup

XY = Sequence[float]
COLOURS = ("#0b63ad", "#d95f02", "#1b9e77", "#b03a8e", "#7570b3", "#a6761d", "#56b4e9", "#66a61e")
GREY = "#9aa3ab"
PANEL_WIDTH, HEIGHT = 640, 560
_LEFT, _RIGHT, _TOP, _BOTTOM = 84, 24, 44, 92


def ticks(low: float, high: float) -> list[float]:
    unit = 10.0 ** floor(log10((high - low) / 4))
    step = next(unit * factor for factor in (1, 2, 5, 10) if (high - low) / (unit * factor) <= 7)
    return [i * step for i in range(ceil(low / step), floor(high / step) + 1)]


def padded(values: Sequence[float]) -> tuple[float, float]:
    low, high = min(values), max(values)
    margin = (
        max((high - low) * 0.04, abs(high) * 1e-9, 1e-290)
        if high > low
        else abs(high) * 0.05 or 1.0
    )
    return low - margin, high + margin


class Panel:
    """Maps data to pixels. With `equal`, a unit is as long on both axes."""

    def __init__(self, title: str, points: Sequence[XY], equal: bool = False) -> None:
        self.width, self.height = PANEL_WIDTH - _LEFT - _RIGHT, HEIGHT - _TOP - _BOTTOM
        self.x, self.y = padded([p[0] for p in points]), padded([p[1] for p in points])
        if equal:
            unit = max((self.x[1] - self.x[0]) / self.width, (self.y[1] - self.y[0]) / self.height)
            self.x, self.y = (
                ((low + high - unit * size) / 2, (low + high + unit * size) / 2)
                for (low, high), size in ((self.x, self.width), (self.y, self.height))
            )
        self.parts = [
            f'<rect x="{_LEFT}" y="{_TOP}" width="{self.width}" height="{self.height}" '
            f'fill="none" stroke="{GREY}"/>'
        ]
        self.text(_LEFT, 28, title[:70], "start", 'font-size="15" font-weight="bold"')
        self._legend_at = 0.0

    def pixel(self, point: XY) -> tuple[float, float]:
        x = _LEFT + (point[0] - self.x[0]) / (self.x[1] - self.x[0]) * self.width
        y = _TOP + (self.y[1] - point[1]) / (self.y[1] - self.y[0]) * self.height
        return round(x, 1), round(y, 1)

    def text(
        self, x: float, y: float, text: object, anchor: str = "middle", extra: str = ""
    ) -> None:
        self.parts.append(
            f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}" {extra}>{markup(text)}</text>'
        )

    def label_below(self, x: float, text: object, line: int = 1) -> None:
        self.text(self.pixel((x, self.y[0]))[0], _TOP + self.height + 18 * line, text)

    def axes(self, x_label: str, y_label: str, x_ticks: bool = True, y_ticks: bool = True) -> None:
        for value in ticks(*self.x) if x_ticks else ():
            self.line([(value, self.y[0]), (value, self.y[1])], "#e9ecef", 1)
            self.label_below(value, f"{value:.10g}")
        for value in ticks(*self.y) if y_ticks else ():
            self.line([(self.x[0], value), (self.x[1], value)], "#e9ecef", 1)
            self.text(_LEFT - 6, self.pixel((self.x[0], value))[1] + 4, f"{value:.10g}", "end")
        self.text(_LEFT + self.width / 2, _TOP + self.height + 42, x_label)
        self.text(-(_TOP + self.height / 2), 16, y_label, extra='transform="rotate(-90)"')

    def line(
        self, points: Iterable[XY], colour: str, width: float = 1.6, opacity: float = 1
    ) -> None:
        pixels = list(map(self.pixel, points))
        path = " ".join(f"{p[0]:g},{p[1]:g}" for p, q in zip(pixels, [None, *pixels]) if p != q)
        style = f'stroke="{colour}" stroke-width="{width}" stroke-opacity="{opacity}"'
        self.parts.append(
            f'<polyline points="{path}" fill="none" {style} stroke-linejoin="round"/>'
        )

    def dots(self, points: Iterable[XY], colour: str, radius: float = 2.5) -> None:
        """One path for all, and one dot for all that fall on the same pixel."""
        pixels = {(round(x), round(y)): (x, y) for x, y in map(self.pixel, points)}
        path = "".join(f"M{x:g} {y:g}h0" for x, y in pixels.values())
        self.parts.append(
            f'<path d="{path}" stroke="{colour}" stroke-width="{2 * radius}" '
            'stroke-linecap="round"/>'
        )

    def legend(self, text: str, colour: str, is_line: bool = False) -> None:
        x, y = _LEFT + self._legend_at, HEIGHT - 24
        shape = (
            f'd="M{x:g} {y - 4}h14" stroke-width="2"'
            if is_line
            else f'd="M{x + 7:g} {y - 4}h0" stroke-width="8"'
        )
        self.parts.append(f'<path {shape} stroke="{colour}" stroke-linecap="round"/>')
        self.text(x + 20, y, text, "start")
        self._legend_at += 38 + 6.6 * len(text)


def figure(panels: Sequence[Panel], columns: int = 2) -> str:
    columns = min(columns, len(panels))
    width, height = PANEL_WIDTH * columns, HEIGHT * ceil(len(panels) / columns)
    size = f'width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12" '
        'fill="#212529">',
        f'<rect width="{width}" height="{height}" fill="white"/>',
    ]
    for place, panel in enumerate(panels):
        shift = f"{PANEL_WIDTH * (place % columns)} {HEIGHT * (place // columns)}"
        lines += [f'<g transform="translate({shift})">', *panel.parts, "</g>"]
    return "\n".join([*lines, "</svg>"])
