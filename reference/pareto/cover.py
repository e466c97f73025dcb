"""Dominance queries on a fixed set of points.

The indicators and `verify` use this module. No solver does, and it uses nothing of theirs, so a
mistake in an archive cannot hide itself from the checks.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

Point = Sequence[Any]  # of ints or floats

_LEAF_SIZE = 8  # a part with more points is halved


class Cover:
    """A k-d tree: the points are halved again and again, by each objective in turn.

    Each part remembers its ideal, the best value of each objective among its points. If even the
    ideal is somewhere worse than z, a search can pass over the whole part.
    """

    def __init__(self, points: Iterable[Point], depth: int = 0) -> None:
        self._points = [tuple(point) for point in points]
        self._ideal = [min(column) for column in zip(*self._points)]
        self._halves: list[Cover] = []
        if len(self._points) > _LEAF_SIZE:
            axis = depth % len(self._ideal)
            ordered = sorted(self._points, key=lambda point: point[axis])
            half = len(ordered) // 2
            self._halves = [Cover(ordered[:half], depth + 1), Cover(ordered[half:], depth + 1)]
            self._points = []

    def find(self, z: Point, strictly: bool = False) -> Point | None:
        """A point that is nowhere worse than z, or None. With `strictly`, it must differ from z."""
        parts = [self]
        while parts:
            part = parts.pop()
            if not _nowhere_worse(part._ideal, z):
                continue
            parts += part._halves
            for point in part._points:
                if _nowhere_worse(point, z):
                    if not strictly or not _nowhere_worse(z, point):  # or somewhere better
                        return point
        return None


def _nowhere_worse(a: Point, b: Point) -> bool:
    """Whether a[k] <= b[k] for every objective k."""
    k = 0
    while k < len(a) and a[k] <= b[k]:
        k += 1
    return k == len(a)
