"""Points, boxes and lines on the canvas. x runs to the right, and y downwards."""

from __future__ import annotations

from math import sqrt
from typing import NamedTuple

Point = tuple[float, float]
Line = tuple[Point, Point]


def between(a: Point, b: Point, share: float) -> Point:
    """The point that lies this share of the way from a to b."""
    return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])


def unit(x: float, y: float) -> Point:
    """The vector of length 1 in this direction."""
    length = sqrt(x * x + y * y)
    return x / length, y / length


class Box(NamedTuple):
    """An upright rectangle, given by its centre and half of each side."""

    x: float
    y: float
    half_width: float
    half_height: float

    def grown(self, margin: float) -> Box:
        return Box(self.x, self.y, self.half_width + margin, self.half_height + margin)

    def reach(self, direction: Point) -> float:
        """How far the box extends from its centre, measured along a unit vector."""
        return abs(direction[0]) * self.half_width + abs(direction[1]) * self.half_height

    def beside(self, at: Point, direction: Point, gap: float) -> Box:
        """A box of this size, which begins `gap` away from a point in the given direction."""
        distance = gap + self.reach(direction)
        return self._replace(x=at[0] + distance * direction[0], y=at[1] + distance * direction[1])

    def overlaps(self, other: Box) -> bool:
        return (
            abs(self.x - other.x) < self.half_width + other.half_width
            and abs(self.y - other.y) < self.half_height + other.half_height
        )

    def holds(self, other: Box) -> bool:
        return (
            abs(self.x - other.x) <= self.half_width - other.half_width
            and abs(self.y - other.y) <= self.half_height - other.half_height
        )

    def is_crossed_by(self, line: Line) -> bool:
        (x1, y1), (x2, y2) = line
        round_the_line = Box((x1 + x2) / 2, (y1 + y2) / 2, abs(x2 - x1) / 2, abs(y2 - y1) / 2)
        if not self.overlaps(round_the_line):
            return False
        across = unit(y1 - y2, x2 - x1)
        distance = abs((self.x - x1) * across[0] + (self.y - y1) * across[1])
        return distance < self.reach(across)
