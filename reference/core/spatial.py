"""A k-d tree (Bentley 1990), for neighbours without a quadratic step, and a Hilbert curve."""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.budget import Budget
from reference.core.costs import Point

_BUCKET = 8  # the most points in a leaf
_HILBERT_SIDE = 2**16  # the curve runs through a square grid of this many cells a side
_QUADRANTS = ((1, 1), (-1, 1), (-1, -1), (1, -1))  # as signs for east and north
_FAR = float("inf")


class KdTree:
    """Halves the points again and again, each time across the axis on which they spread most.

    Cell 1 holds all points, and cell c has the children 2c and 2c + 1. `order` lists the points
    leaf by leaf, so that each cell is a slice of it.
    """

    def __init__(self, points: Sequence[Point], budget: Budget) -> None:
        n = len(points)
        self._axes = [[float(p[a]) if a < len(p) else 0.0 for p in points] for a in range(3)]
        self.order = list(range(n))
        self._leaves = 1  # how many there are, which is also the number of the first
        while self._leaves * _BUCKET < n:
            self._leaves *= 2
        cells = 2 * self._leaves
        # Cell c holds the points order[_first[c] : _end[c]].
        self._first = [0] * cells
        self._end = [n] * cells
        # On axis a, they lie between _low[3 * c + a] and _high[3 * c + a].
        self._low = [0.0] * (3 * cells)
        self._high = [0.0] * (3 * cells)
        for cell in range(1, cells):
            budget.check()
            self._build(cell)

    def _build(self, cell: int) -> None:
        """Find the cell's bounding box, and share its points between its children."""
        first, end = self._first[cell], self._end[cell]
        members = self.order[first:end]
        widths = []
        for a, axis in enumerate(self._axes):
            values = [axis[i] for i in members]
            low, high = min(values), max(values)
            self._low[3 * cell + a] = low
            self._high[3 * cell + a] = high
            widths.append(high - low)
        if cell < self._leaves:
            widest = self._axes[widths.index(max(widths))]
            members.sort(key=widest.__getitem__)
            self.order[first:end] = members
            middle = (first + end) // 2
            self._first[2 * cell], self._end[2 * cell] = first, middle
            self._first[2 * cell + 1], self._end[2 * cell + 1] = middle, end

    def _gap(self, cell: int, x: float, y: float, z: float) -> float:
        """The squared distance from (x, y, z) to the cell's box."""
        low, high = self._low, self._high
        at = 3 * cell
        dx = max(max(low[at] - x, x - high[at]), 0.0)
        dy = max(max(low[at + 1] - y, y - high[at + 1]), 0.0)
        dz = max(max(low[at + 2] - z, z - high[at + 2]), 0.0)
        return dx * dx + dy * dy + dz * dz

    def _misses(self, cell: int, x: float, y: float, east: int, north: int) -> bool:
        """Whether the cell's box lies wholly outside this quadrant of (x, y)."""
        at = 3 * cell
        farthest_x = self._high[at] if east > 0 else self._low[at]
        farthest_y = self._high[at + 1] if north > 0 else self._low[at + 1]
        return (farthest_x - x) * east < 0 or (farthest_y - y) * north < 0

    def _nearest_by_quadrant(self, i: int, k: int) -> list[int]:
        """The k points nearest to point i in each quadrant around it, each point once."""
        found = [j for east, north in _QUADRANTS for j in self.nearest(i, k, east, north)]
        return list(dict.fromkeys(found))

    def nearest(self, i: int, k: int, east: int = 0, north: int = 0) -> list[int]:
        """Up to k points nearest to point i, nearest first.

        With `east` and `north` at 1 or -1, only points in that quadrant count. Each quadrant owns
        one of its two borders, and none holds a duplicate of point i.
        """
        if k == 0:
            return []
        xs, ys, zs = self._axes
        x, y, z = xs[i], ys[i], zs[i]
        found = [-1] * k
        gaps = [_FAR] * k  # the squared distance to each point of `found`
        cells = [1]
        while cells:
            cell = cells.pop()
            if self._gap(cell, x, y, z) >= gaps[-1] or self._misses(cell, x, y, east, north):
                continue
            if cell < self._leaves:
                near, far = 2 * cell, 2 * cell + 1
                if self._gap(far, x, y, z) < self._gap(near, x, y, z):
                    near, far = far, near
                cells.append(far)
                cells.append(near)  # on top of the stack, so it is searched first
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
        # Either no quadrant is asked for, or it is one of the two that own a horizontal border.
        return east == 0 or (dx * east > 0 and dy * north >= 0)
    return dx * east >= 0 and dy * north > 0


def _insert(found: list[int], gaps: list[float], j: int, gap: float) -> None:
    """Put point j into its place in the sorted lists. Their last entries drop out."""
    place = len(found) - 1
    while place > 0 and gaps[place - 1] > gap:
        found[place] = found[place - 1]
        gaps[place] = gaps[place - 1]
        place -= 1
    found[place] = j
    gaps[place] = gap


def hilbert_order(points: Sequence[Point]) -> list[int]:
    """The points in their order along a space-filling curve, which is a quick and fair tour."""
    x0, y0 = min(p[0] for p in points), min(p[1] for p in points)
    width = max(max(p[0] - x0, p[1] - y0) for p in points) or 1

    def on_grid(offset: float) -> int:
        return int(offset / width * (_HILBERT_SIDE - 1))

    keys = [_hilbert_key(on_grid(p[0] - x0), on_grid(p[1] - y0)) for p in points]
    return sorted(range(len(points)), key=keys.__getitem__)


def _hilbert_key(x: int, y: int) -> int:
    """How many cells of the grid the curve passes before it reaches (x, y).

    The curve visits the quarters of a square in the order lower left, upper left, upper right,
    lower right. Within each it has the same shape again, mirrored in the lower two.
    """
    key = 0
    half = _HILBERT_SIDE // 2
    while half > 0:
        if x < half and y < half:
            quarter = 0
            x, y = y, x
        elif x < half:
            quarter = 1
            y -= half
        elif y >= half:
            quarter = 2
            x, y = x - half, y - half
        else:
            quarter = 3
            x, y = half - 1 - y, 2 * half - 1 - x
        key = 4 * key + quarter
        half //= 2
    return key
