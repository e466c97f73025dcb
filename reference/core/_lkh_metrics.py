"""The weight types that LKH adds to TSPLIB's. They are not in `METRICS`, which ports must know."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from math import atan2, ceil, cos, pi, sin, sqrt

from reference.core.budget import Budget
from reference.core.costs import Costs, Matrix, Point
from reference.core.metrics import METRICS, Euclidean, PointCosts, SphereCosts
from reference.core.scaling import Number
from reference.core.spatial import KdTree

_SPATIAL_FROM = 1000  # from this many nodes on, nearest neighbours come from k-d trees

_EQUATOR_RADIUS_KM = 6378.137
_FLATTENING = 1 / 298.257


class Floor(Euclidean):
    """FLOOR_2D: the straight-line distance, rounded down."""

    def measure(self, dx: float, dy: float, dz: float) -> int:
        return int(sqrt(dx * dx + dy * dy + dz * dz))


class Floor3(Floor):
    """FLOOR_3D: as FLOOR_2D, in three dimensions."""

    dimensions = 3


class Ceiling3(Euclidean):
    """CEIL_3D: the straight-line distance in three dimensions, rounded up."""

    dimensions = 3

    def measure(self, dx: float, dy: float, dz: float) -> int:
        return ceil(sqrt(dx * dx + dy * dy + dz * dz))


class MeeusMetres(SphereCosts):
    """GEOM_MEEUS: decimal degrees and whole metres, on an Earth that is flattened at the poles.

    The formula is Andoyer's, with the symbols that it has in Meeus's Astronomical Algorithms.
    """

    units_per_km = 1000
    longest = 20_200_000

    def cost(self, i: int, j: int) -> int:
        F = (self.x[i] + self.x[j]) / 2.0  # the mean latitude
        G = abs(self.x[i] - self.x[j]) / 2.0  # half the difference in latitude
        L = abs(self.y[i] - self.y[j]) / 2.0  # and in longitude
        sin2_F, cos2_F = _squares_of_sine_and_cosine(F)
        sin2_G, cos2_G = _squares_of_sine_and_cosine(G)
        sin2_L, cos2_L = _squares_of_sine_and_cosine(L)
        S = sin2_G * cos2_L + cos2_F * sin2_L
        C = cos2_G * cos2_L + sin2_F * sin2_L
        if S == 0.0:
            return 0
        omega = atan2(sqrt(S), sqrt(C))  # half the angle between the two points
        R = sqrt(S * C) / omega
        on_a_sphere = 2.0 * omega * _EQUATOR_RADIUS_KM
        longer = (3.0 * R - 1.0) / 2.0 * (sin2_F * cos2_G / C)
        shorter = (3.0 * R + 1.0) / 2.0 * (cos2_F * sin2_G / S)
        kilometres = on_a_sphere * (1.0 + _FLATTENING * (longer - shorter))
        return int(self.units_per_km * kilometres + 0.5)


def _squares_of_sine_and_cosine(angle: float) -> tuple[float, float]:
    sine, cosine = sin(angle), cos(angle)
    return sine * sine, cosine * cosine


class Meeus(MeeusMetres):
    """GEO_MEEUS: as GEOM_MEEUS, with the DDD.MM coordinates and the whole kilometres of GEO."""

    units_per_km = 1
    longest = 20_200

    def radians(self, degrees: float) -> float:
        whole = int(degrees)
        return pi * (whole + 5.0 * (degrees - whole) / 3.0) / 180.0


class Toroidal(Costs):
    """TOR_2D and TOR_3D: rounded straight lines in a square or cube whose opposite sides meet."""

    def __init__(self, points: Sequence[Point], side: Number) -> None:
        self.n = len(points)
        self.points = points
        self.side = side
        self.dimensions = len(points[0])
        self._axes = [[float(p[a]) % side for p in points] for a in range(self.dimensions)]

    def cost(self, i: int, j: int) -> int:
        square = 0.0
        for axis in self._axes:
            within = abs(axis[i] - axis[j])
            shorter_way = min(within, self.side - within)
            square += shorter_way * shorter_way
        return int(sqrt(square) + 0.5)

    def span(self) -> tuple[int, int]:
        return 0, ceil(sqrt(self.dimensions) * self.side / 2)

    def positions(self) -> Sequence[Point]:
        return list(zip(*self._axes))

    def nearest(self, k: int, budget: Budget) -> Matrix:
        """A k-d tree knows nothing of sides that meet, so a node is looked up far from them.

        Turning the torus by half a side, along some of the axes, brings any node into the middle.
        There the tree sees all nodes within a quarter of a side at their true distances.
        """
        if self.n < _SPATIAL_FROM:
            return super().nearest(k, budget)
        lists: Matrix = [[] for _ in range(self.n)]
        turns = [tuple(self._turn(axis[i]) for axis in self._axes) for i in range(self.n)]
        for turn in product((0.0, self.side / 2), repeat=self.dimensions):
            axes = [[(x + by) % self.side for x in axis] for axis, by in zip(self._axes, turn)]
            tree = KdTree(list(zip(*axes)), budget)
            for i in tree.order:
                if turns[i] == turn:
                    budget.check()
                    by_cost = sorted((self.cost(i, j), j) for j in tree.nearest(i, k))
                    lists[i] = [j for _, j in by_cost]
        return lists

    def _turn(self, x: float) -> float:
        """What brings a coordinate into the middle half of its axis."""
        return 0.0 if self.side / 4 <= x <= 3 * self.side / 4 else self.side / 2


POINT_METRICS: dict[str, type[PointCosts]] = {
    **METRICS,
    "FLOOR_2D": Floor,
    "FLOOR_3D": Floor3,
    "CEIL_3D": Ceiling3,
    "GEO_MEEUS": Meeus,
    "GEOM_MEEUS": MeeusMetres,
}
"""Every weight type that needs nothing but the points."""
