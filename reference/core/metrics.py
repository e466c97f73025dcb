"""Costs computed from coordinates: TSPLIB's weight types, LKH's GEOM, and unrounded distances.

The order of the floating-point operations is part of each definition: see docs/porting.md.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import acos, asin, atan2, ceil, cos, pi, sin, sqrt

from reference.core._digits import LARGEST_SCALE, Alteration
from reference.core.budget import Budget
from reference.core.costs import Costs, Matrix, Point
from reference.core.spatial import KdTree

_SPATIAL_FROM = 1000  # from this many nodes on, nearest neighbours come from a k-d tree

_TSPLIB_PI = 3.141592  # TSPLIB's optima depend on this short value
_TSPLIB_RADIUS_KM = 6378.388  # of the Earth
_TSPLIB_RADIUS_M = 6378388.0
_MEAN_DIAMETER_MM = 12742017600.0  # of the Earth: twice 6371.0088 km
_MILLIMETRE_IN_DEGREES = 1e-8

_TEN_DIGITS = 1e9  # the least number that has ten digits
_SIXTEEN_DIGITS = 1e15  # a float holds no more
_FAR_ENOUGH_APART = 1000  # the integer distance that any two distinct points should have
_UNDERFLOW_SCALE = 1e100  # differences that need a finer scale may square to zero


class PointCosts(Costs):
    """Costs that depend only on the differences of two or three coordinates."""

    dimensions = 2

    def __init__(self, points: Sequence[Point]) -> None:
        self.n = len(points)
        self.points = points
        self.x = [float(p[0]) for p in points]
        self.y = [float(p[1]) for p in points]
        self.z = [float(p[2]) for p in points] if self.dimensions == 3 else []

    def measure(self, dx: float, dy: float, dz: float) -> int:
        """The cost between two points whose coordinates differ by these amounts."""
        raise NotImplementedError

    def cost(self, i: int, j: int) -> int:
        dz = self.z[i] - self.z[j] if self.dimensions == 3 else 0.0
        return self.measure(self.x[i] - self.x[j], self.y[i] - self.y[j], dz)

    def span(self) -> tuple[int, int]:
        extent = [max(axis) - min(axis) if axis else 0.0 for axis in (self.x, self.y, self.z)]
        return 0, self.measure(*extent)

    def positions(self) -> Sequence[Point]:
        return self.points

    def nearest(self, k: int, budget: Budget) -> Matrix:
        """In large problems, take the k nearest in a straight line, and sort those by cost."""
        if self.n < _SPATIAL_FROM:
            return super().nearest(k, budget)
        tree = KdTree(self.positions(), budget)
        lists: Matrix = [[] for _ in range(self.n)]
        for i in tree.order:
            budget.check()
            by_cost = sorted((self.cost(i, j), j) for j in tree.nearest(i, k))
            lists[i] = [j for _, j in by_cost]
        return lists


class Euclidean(PointCosts):
    """EUC_2D: the straight-line distance, rounded to the nearest integer."""

    def measure(self, dx: float, dy: float, dz: float) -> int:
        return int(sqrt(dx * dx + dy * dy + dz * dz) + 0.5)

    def at_least(self, i: int, j: int) -> int:
        """Helsgaun 2000, Sec. 5.2: the larger of |dx| and |dy|."""
        return int(max(abs(self.x[i] - self.x[j]), abs(self.y[i] - self.y[j])))


class Ceiling(Euclidean):
    """CEIL_2D: the straight-line distance, rounded up."""

    def measure(self, dx: float, dy: float, dz: float) -> int:
        return ceil(sqrt(dx * dx + dy * dy))


class Manhattan(PointCosts):
    """MAN_2D: the sum of the distances along the axes, rounded to the nearest integer."""

    def measure(self, dx: float, dy: float, dz: float) -> int:
        return int(abs(dx) + abs(dy) + abs(dz) + 0.5)


class Maximum(PointCosts):
    """MAX_2D: the largest distance along an axis, rounded to the nearest integer."""

    def measure(self, dx: float, dy: float, dz: float) -> int:
        return int(max(abs(dx), abs(dy), abs(dz)) + 0.5)


class Euclidean3(Euclidean):
    """EUC_3D: as EUC_2D, in three dimensions."""

    dimensions = 3


class Manhattan3(Manhattan):
    """MAN_3D: as MAN_2D, in three dimensions."""

    dimensions = 3


class Maximum3(Maximum):
    """MAX_3D: as MAX_2D, in three dimensions."""

    dimensions = 3


class PseudoEuclidean(PointCosts):
    """ATT: the straight-line distance divided by the square root of 10, rounded up."""

    def measure(self, dx: float, dy: float, dz: float) -> int:
        return ceil(sqrt((dx * dx + dy * dy) / 10.0))


class Crystallography(PointCosts):
    """XRAY1: the time that the slowest of three motors takes. The first turns full circle."""

    dimensions = 3
    speeds = (1.0, 1.0, 1.0)

    def measure(self, dx: float, dy: float, dz: float) -> int:
        phi = min(abs(dx), abs(abs(dx) - 360.0))  # the shorter way round
        a, b, c = self.speeds
        return int(100.0 * max(phi / a, abs(dy) / b, abs(dz) / c) + 0.5)

    def span(self) -> tuple[int, int]:
        extent = max(max(axis) - min(axis) for axis in (self.x, self.y, self.z))
        return 0, 100 * ceil(extent)


class Crystallography2(Crystallography):
    """XRAY2: as XRAY1, with motors of different speeds."""

    speeds = (1.25, 1.5, 1.15)


class Unrounded(PointCosts):
    """Euclidean distances, scaled by a power of ten to keep ten digits of the longest.

    They keep up to sixteen where some points are so close that their distance needs it.
    """

    def __init__(self, points: Sequence[Point]) -> None:
        self.dimensions = len(points[0])
        super().__init__(points)
        extent = max(max(axis) - min(axis) for axis in (self.x, self.y, self.z) if axis)
        while 0 < extent * self.scale < _TEN_DIGITS and self.scale < LARGEST_SCALE:
            self.scale *= 10
        self._keep_close_points_apart(extent)
        self._factor = float(self.scale)
        if self._factor > _UNDERFLOW_SCALE:
            # Scale the coordinates now, in place of each distance after it is measured.
            self.x = self._magnified(self.x)
            self.y = self._magnified(self.y)
            self.z = self._magnified(self.z)
            self._factor = 1.0

    def _keep_close_points_apart(self, extent: float) -> None:
        distinct = set(map(tuple, self.points))
        while _some_share_a_cell(distinct, _FAR_ENOUGH_APART / self.scale):
            if extent * self.scale >= _SIXTEEN_DIGITS or self.scale >= LARGEST_SCALE:
                unit = 1 / self.scale
                cause = "some points are very close for their distance from others"
                reason = f"{cause}, and distances are rounded to multiples of {unit:g}"
                self.alteration = Alteration(reason, unit / 2)
                return
            self.scale *= 10

    def _magnified(self, axis: list[float]) -> list[float]:
        return [(value - axis[0]) * self._factor for value in axis]

    def measure(self, dx: float, dy: float, dz: float) -> int:
        return int(sqrt(dx * dx + dy * dy + dz * dz) * self._factor + 0.5)


def _some_share_a_cell(points: set[Point], side: float) -> bool:
    """Whether two of the points lie in one cell of a grid. This is a quick test for close pairs."""
    cells = {tuple([(value + side / 2) // side for value in point]) for point in points}
    return len(cells) < len(points)


class SphereCosts(PointCosts):
    """Costs between (latitude, longitude) pairs, which `x` and `y` hold in radians."""

    longest: int  # an upper bound on every cost: half the way round the Earth

    def __init__(self, points: Sequence[Point]) -> None:
        super().__init__(points)
        self.x = [self.radians(value) for value in self.x]
        self.y = [self.radians(value) for value in self.y]

    def radians(self, degrees: float) -> float:
        return pi * degrees / 180.0

    def span(self) -> tuple[int, int]:
        return 0, self.longest

    def positions(self) -> Sequence[Point]:
        """The points on the unit sphere, in three dimensions."""
        return [(cos(a) * cos(b), cos(a) * sin(b), sin(a)) for a, b in zip(self.x, self.y)]


class Geographical(SphereCosts):
    """GEO: DDD.MM coordinates and whole kilometres, with TSPLIB's short value of pi."""

    longest = 20040

    def radians(self, degrees: float) -> float:
        whole = int(degrees)
        # The fraction counts minutes: .60 is a whole degree, hence the factor of 5 / 3.
        return _TSPLIB_PI * (whole + 5.0 * (degrees - whole) / 3.0) / 180.0

    def cost(self, i: int, j: int) -> int:
        if i == j:
            return 0
        q1 = cos(self.y[i] - self.y[j])
        q2 = cos(self.x[i] - self.x[j])
        q3 = cos(self.x[i] + self.x[j])
        cosine = 0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3)
        return int(_TSPLIB_RADIUS_KM * acos(max(-1.0, min(1.0, cosine))) + 1.0)


class GeographicalMetres(SphereCosts):
    """GEOM: decimal degrees and whole metres."""

    longest = 20_040_000

    def cost(self, i: int, j: int) -> int:
        if i == j:
            return 0
        i, j = min(i, j), max(i, j)  # the formula is symmetric only up to rounding
        a, b = self.x[i], self.x[j]  # the two latitudes
        turn = self.y[i] - self.y[j]  # the difference in longitude
        east = cos(b) * sin(turn)
        north = cos(a) * sin(b) - sin(a) * cos(b) * cos(turn)
        along = sin(a) * sin(b) + cos(a) * cos(b) * cos(turn)
        return int(_TSPLIB_RADIUS_M * atan2(sqrt(east * east + north * north), along) + 1.0)


class GreatCircle(SphereCosts):
    """Decimal degrees and kilometres, to the millimetre, on a sphere of radius 6371.0088 km."""

    scale = 10**6
    longest = 20_016 * 10**6

    def __init__(self, points: Sequence[Point]) -> None:
        super().__init__(points)
        if _some_share_a_cell(set(map(tuple, points)), _MILLIMETRE_IN_DEGREES):
            reason = "some points are less than a millimetre apart, to which distances are rounded"
            self.alteration = Alteration(reason, 0.5 / self.scale)

    def cost(self, i: int, j: int) -> int:
        north = sin(abs(self.x[i] - self.x[j]) / 2.0)
        east = sin(abs(self.y[i] - self.y[j]) / 2.0)
        haversine = north * north + (cos(self.x[i]) * cos(self.x[j])) * (east * east)
        return int(_MEAN_DIAMETER_MM * asin(sqrt(max(0.0, min(1.0, haversine)))) + 0.5)


METRICS: dict[str, type[PointCosts]] = {
    "EUC_2D": Euclidean,
    "EUC_3D": Euclidean3,
    "CEIL_2D": Ceiling,
    "MAN_2D": Manhattan,
    "MAN_3D": Manhattan3,
    "MAX_2D": Maximum,
    "MAX_3D": Maximum3,
    "ATT": PseudoEuclidean,
    "XRAY1": Crystallography,
    "XRAY2": Crystallography2,
    "GEO": Geographical,
    "GEOM": GeographicalMetres,
    "EUCLIDEAN": Unrounded,
    "GREAT_CIRCLE": GreatCircle,
}
