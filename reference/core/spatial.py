"""A k-d tree (Bentley 1990), for neighbours without a quadratic step, and a Hilbert curve."""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.budget import Budget
from reference.core.costs import Point

_BUCKET = 8
_FAR = float("inf")


class KdTree:
    """`order` lists the points leaf by leaf. Cell c has the children 2c and 2c + 1."""

    def __init__(self, points: Sequence[Point], budget: Budget) -> None:
        n = len(points)
        self._axes = [[float(p[a]) if a < len(p) else 0.0 for p in points] for a in range(3)]
        self.order = list(range(n))
        self._leaves = 1
        while self._leaves * _BUCKET < n:
            self._leaves *= 2
        self._first = [0] * (2 * self._leaves)
        self._end = [n] * (2 * self._leaves)
        self._box = [0.0] * (12 * self._leaves)  # low and high on each axis, cell by cell
        for cell in range(1, 2 * self._leaves):
            budget.check()
            self._build(cell)

    def _build(self, cell: int) -> None:
        first, end = self._first[cell], self._end[cell]
        members = self.order[first:end]
        widths = []
        for a, axis in enumerate(self._axes):
            values = [axis[i] for i in members]
            self._box[6 * cell + 2 * a] = low = min(values)
            self._box[6 * cell + 2 * a + 1] = high = max(values)
            widths.append(high - low)
        if cell < self._leaves:
            members.sort(key=self._axes[widths.index(max(widths))].__getitem__)
            self.order[first:end] = members
            middle = (first + end) // 2
            self._first[2 * cell], self._end[2 * cell] = first, middle
            self._first[2 * cell + 1], self._end[2 * cell + 1] = middle, end

    def _gap(self, cell: int, x: float, y: float, z: float) -> float:
        box, at = self._box, 6 * cell
        dx = max(max(box[at] - x, x - box[at + 1]), 0.0)
        dy = max(max(box[at + 2] - y, y - box[at + 3]), 0.0)
        dz = max(max(box[at + 4] - z, z - box[at + 5]), 0.0)
        return dx * dx + dy * dy + dz * dz

    def _misses(self, cell: int, x: float, y: float, east: int, north: int) -> bool:
        box, at = self._box, 6 * cell
        return (box[at + (east > 0)] - x) * east < 0 or (box[at + 2 + (north > 0)] - y) * north < 0

    def nearest(self, i: int, k: int, east: int = 0, north: int = 0) -> list[int]:
        """Up to k points nearest to point i, nearest first.

        With `east` and `north` at 1 or -1, only points in that quadrant count. Each quadrant owns
        one of its two borders, and none holds a duplicate of point i.
        """
        xs, ys, zs = self._axes
        x, y, z = xs[i], ys[i], zs[i]
        found, gaps = [-1] * k, [_FAR] * k
        cells = [1] if k else []
        while cells:
            cell = cells.pop()
            if self._gap(cell, x, y, z) >= gaps[-1] or self._misses(cell, x, y, east, north):
                continue
            if cell < self._leaves:
                near = 2 * cell + (self._gap(2 * cell + 1, x, y, z) < self._gap(2 * cell, x, y, z))
                cells.append(near ^ 1)
                cells.append(near)
                continue
            for place in range(self._first[cell], self._end[cell]):
                j = self.order[place]
                dx, dy, dz = xs[j] - x, ys[j] - y, zs[j] - z
                gap = dx * dx + dy * dy + dz * dz
                if gap < gaps[-1] and j != i and _in_quadrant(dx, dy, east, north):
                    _insert(found, gaps, j, gap)
        return [j for j in found if j >= 0]


def _in_quadrant(dx: float, dy: float, east: int, north: int) -> bool:
    if east == north:
        return east == 0 or (dx * east > 0 and dy * north >= 0)
    return dx * east >= 0 and dy * north > 0


def _insert(found: list[int], gaps: list[float], j: int, gap: float) -> None:
    place = len(found) - 1
    while place > 0 and gaps[place - 1] > gap:
        found[place], gaps[place] = found[place - 1], gaps[place - 1]
        place -= 1
    found[place], gaps[place] = j, gap


def hilbert_order(points: Sequence[Point]) -> list[int]:
    """The points along a space-filling curve: a fair tour for the price of one sort."""
    x0, y0 = min(p[0] for p in points), min(p[1] for p in points)
    width = max(max(p[0] - x0, p[1] - y0) for p in points) or 1
    keys = [
        _hilbert_key(int((p[0] - x0) / width * 65535), int((p[1] - y0) / width * 65535))
        for p in points
    ]
    return sorted(range(len(points)), key=keys.__getitem__)


def _hilbert_key(x: int, y: int) -> int:
    key = 0
    for bit in range(15, -1, -1):
        right, up = x >> bit & 1, y >> bit & 1
        key = 4 * key + (3 * right ^ up)
        if not up:
            x, y = (~y, ~x) if right else (y, x)
    return key
