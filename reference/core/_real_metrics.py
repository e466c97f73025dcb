"""The metrics that a user can name: the usual names of other libraries, and TSPLIB's."""

from __future__ import annotations

import re
from collections.abc import Sequence

from reference.core._lkh_metrics import POINT_METRICS
from reference.core.costs import Point
from reference.core.errors import InputError, quoted, unknown
from reference.core.metrics import GreatCircle, PointCosts, SphereCosts, Unrounded


class RealManhattan(Unrounded):
    """The sum of the distances along the axes. Unlike MAN_2D, it is not rounded to a whole."""

    def measure(self, dx: float, dy: float, dz: float) -> int:
        return int((abs(dx) + abs(dy) + abs(dz)) * self._factor + 0.5)


class RealChebyshev(Unrounded):
    """The largest distance along an axis. Unlike MAX_2D, it is not rounded to a whole."""

    def measure(self, dx: float, dy: float, dz: float) -> int:
        return int(max(abs(dx), abs(dy), abs(dz)) * self._factor + 0.5)


_USUAL_NAMES: dict[str, type[PointCosts]] = {
    "euclidean": Unrounded,
    "l2": Unrounded,
    "manhattan": RealManhattan,
    "cityblock": RealManhattan,
    "taxicab": RealManhattan,
    "rectilinear": RealManhattan,
    "l1": RealManhattan,
    "chebyshev": RealChebyshev,
    "maximum": RealChebyshev,
    "linf": RealChebyshev,
    "infinity": RealChebyshev,
    "great_circle": GreatCircle,
    "haversine": GreatCircle,
}
_IN_WORDS: dict[type[PointCosts], str] = {
    Unrounded: "Euclidean distances",
    RealManhattan: "Manhattan distances",
    RealChebyshev: "Chebyshev distances",
    GreatCircle: "great-circle distances in km",
}


def metric_named(name: object) -> type[PointCosts]:
    """The metric of this name, in any letter case and with any punctuation."""
    if not isinstance(name, str):
        raise InputError(f"metric must be a name or a function, not {quoted(name)}")
    known = {**POINT_METRICS, **_USUAL_NAMES}
    for spelling, metric in known.items():
        if _bare(spelling) == _bare(name):
            return metric
    if _bare(name) in ("geodesic", "vincenty", "wgs84"):
        raise InputError(f"there is no metric {name}; GREAT_CIRCLE is within 0.6% of it")
    raise InputError(unknown("metric", name, known))


def _bare(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def in_words(metric: type[PointCosts]) -> str:
    if metric in _IN_WORDS:
        return _IN_WORDS[metric]
    name = next(name for name, each in POINT_METRICS.items() if each is metric)
    return f"{name} distances (rounded)"


def check_dimensions(metric: type[PointCosts], dimensions: int) -> None:
    allowed = (2, 3) if issubclass(metric, Unrounded) else (metric.dimensions,)
    if dimensions not in allowed:
        raise InputError(f"{in_words(metric)} do not take points with {dimensions} coordinates")


def first_off_earth(points: Sequence[Point]) -> tuple[int, str] | None:
    """The place of the first (latitude, longitude) that cannot be, and the cause in words."""
    for place, (latitude, longitude) in enumerate(points):
        if abs(latitude) > 90 or abs(longitude) > 360:
            return place, f"latitude {latitude}, longitude {longitude} is not on Earth"
    return None


def as_drawn(costs: PointCosts) -> list[Point]:
    """The points as a picture shows them. A map has the longitude first."""
    if isinstance(costs, SphereCosts):
        return [(longitude, latitude) for latitude, longitude in costs.points]
    return list(costs.points)
