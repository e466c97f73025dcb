"""Dominance queries on a fixed set of points. The indicators and `verify` use it; no
solver does.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

Point = Sequence[Any]  # of ints or floats


class Cover:
    """The points are halved again and again, and each part remembers its best coordinates."""

    def __init__(self, points: Iterable[Point], depth: int = 0) -> None:
        self._points = [tuple(point) for point in points]
        self._ideal = [min(column) for column in zip(*self._points)]
        self._halves: list[Cover] = []
        if len(self._points) > 8:
            axis, half = depth % len(self._ideal), len(self._points) // 2
            ordered, self._points = sorted(self._points, key=lambda point: point[axis]), []
            self._halves = [Cover(ordered[:half], depth + 1), Cover(ordered[half:], depth + 1)]

    def find(self, z: Point, strictly: bool = False) -> Point | None:
        """A point that is nowhere worse than z and, if `strictly`, is not z itself."""
        parts = [self]
        while parts:
            part = parts.pop()
            if _nowhere_worse(part._ideal, z):
                parts += part._halves
                for point in part._points:
                    if _nowhere_worse(point, z) and not (strictly and _nowhere_worse(z, point)):
                        return point
        return None


def _nowhere_worse(a: Point, b: Point) -> bool:
    k = 0
    while k < len(a) and a[k] <= b[k]:
        k += 1
    return k == len(a)
