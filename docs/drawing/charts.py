"""Solutions as points in the plane of two objectives."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .canvas import BOTTOM, TOP, WIDTH, Canvas
from .geometry import Point, between
from .maps import pair

_LEFT = 44
_RIGHT = WIDTH - 20
_HIGH = TOP + 28
_LOW = BOTTOM - 40

Objectives = Sequence[float]


class Chart(Canvas):
    """A canvas with two axes. Each is given as its name and its ticks, which span it."""

    def __init__(
        self,
        title: str,
        caption: str,
        key: dict[str, str],
        x: tuple[str, range],
        y: tuple[str, range],
    ) -> None:
        super().__init__(title, caption, key)
        x_name, self._x_ticks = x
        y_name, self._y_ticks = y
        self.line((_LEFT, _HIGH), (_LEFT, _LOW), "faint")
        self.line((_LEFT, _LOW), (_RIGHT, _LOW), "faint")
        self.text(((_LEFT + _RIGHT) / 2, _LOW + 29), x_name)
        self.text((_LEFT, _HIGH - 17), y_name)
        for tick in self._x_ticks:
            across, _ = self._at((tick, self._y_ticks[0]))
            self.line((across, _LOW), (across, _LOW + 4), "faint")
            self.text((across, _LOW + 13), str(tick))
        for tick in self._y_ticks:
            _, down = self._at((self._x_ticks[0], tick))
            self.line((_LEFT - 4, down), (_LEFT, down), "faint")
            self.text((_LEFT - 19, down), str(tick))

    def _at(self, z: Objectives) -> Point:
        x, _ = between((_LEFT, 0), (_RIGHT, 0), _share(z[0], self._x_ticks))
        _, y = between((0, _LOW), (0, _HIGH), _share(z[1], self._y_ticks))
        return x, y

    def points(self, points: Iterable[Objectives], style: str, labelled: bool = False) -> None:
        for z in sorted(map(tuple, points)):
            self.marker(self._at(z), style)
            if labelled:
                self.note(z, pair(z))

    def note(self, z: Objectives, text: str) -> None:
        self.label(self._at(z), text, gap=7, style="plain")

    def join(self, points: Sequence[Objectives], style: str) -> None:
        for a, b in zip(points, points[1:]):
            self.line(self._at(a), self._at(b), style)

    def shade(self, front: Sequence[Objectives], corner: Objectives) -> None:
        """Shade what a sorted front dominates, up to a corner. Both objectives are minimised."""
        outline: list[Objectives] = [corner]
        for x, y in front:
            outline += [(x, outline[-1][1]), (x, y)]
        outline.append((corner[0], outline[-1][1]))
        self.area([self._at(z) for z in outline])


def _share(value: float, ticks: range) -> float:
    if not ticks[0] <= value <= ticks[-1]:
        raise ValueError(f"{value} lies outside the axis {ticks}")
    return (value - ticks[0]) / (ticks[-1] - ticks[0])
