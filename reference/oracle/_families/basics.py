"""Families of cases for the generator, the distances, the archives and the indicators."""

from __future__ import annotations

from reference.core.metrics import METRICS, SphereCosts
from reference.core.rng import Random
from reference.oracle._families.family import GROWS_TO, LARGE, Family, spread
from reference.oracle.operations.basics import _METRICS
from reference.oracle.schema import Values

_PLANAR = [name for name in _METRICS if not issubclass(METRICS[name], SphereCosts)]

# The decimals of a coordinate beside a rounding boundary. A step in the last of them changes the
# distance by far more than the error of doubles, and by far less than that of single precision.
_DECIMALS = {"GEO": 7, "GEOM": 8, "GREAT_CIRCLE": 9}
_PLANAR_DECIMALS = 5


def _generator(rng: Random, size: int) -> Values:
    """Seeds and bounds at the ends of their ranges, where a signed word goes wrong."""
    seed = rng.choice((0, 1, 2**31 - 1, 2**31, 2**32 - 1))
    return {"seed": seed, "count": size, "bound": rng.choice((1, 2, 3, 2**16 + 1, 2**31))}


def _far_apart(rng: Random, size: int) -> Values:
    """Points of the whole globe, or in the plane of up to 10⁹, in whole numbers or quarters."""
    metric = _METRICS[rng.seed % len(_METRICS)]
    if metric not in _PLANAR:
        places = [[rng.between(-9000, 9000), rng.between(-18000, 18000)] for _ in range(size)]
        if metric == "GREAT_CIRCLE":  # in millimetres, few distances are clear of every boundary
            del places[6:]
        return {"metric": metric, "points": [[x / 100, y / 100] for x, y in places]}

    most = rng.choice((400, 10**5, 10**7, 10**9))
    has_quarters = rng.below(2) == 0

    def coordinate() -> float:
        whole = rng.between(-most, most)
        return whole + rng.below(4) / 4 if has_quarters else whole

    width = METRICS[metric].dimensions
    return {"metric": metric, "points": [[coordinate() for _ in range(width)] for _ in range(size)]}


def _beside_a_boundary(rng: Random, size: int) -> Values:
    """A point, and two more whose distances from it lie just either side of a rounding boundary.

    The boundary is found by bisection along the first axis.
    """
    metric = _METRICS[rng.seed % len(_METRICS)]
    unit: int = 10 ** _DECIMALS.get(metric, _PLANAR_DECIMALS)
    reach = rng.choice((10**3, 10**5, 10**6)) if metric in _PLANAR else 40
    a = [rng.between(1, reach) + rng.below(8) / 8 for _ in range(METRICS[metric].dimensions)]
    others = [x + rng.between(1, reach // 10) for x in a[1:]]

    def point(steps: int) -> list[float]:
        return [steps / unit, *others]

    def distance(steps: int) -> int:
        return METRICS[metric]([tuple(a), tuple(point(steps))]).cost(0, 1)

    low = (int(a[0]) + rng.between(reach // 2, reach)) * unit
    high = low + 8 * unit
    while high - low > 1:
        middle = (low + high) // 2
        if distance(middle) == distance(low):
            low = middle
        else:
            high = middle
    return {"metric": metric, "points": [a, point(low - 1), point(high + 1)]}


def _whole_beside_a_boundary(rng: Random, size: int) -> Values:
    """Whole coordinates, whose distance from the origin is on a boundary or very close to one."""
    metric = _PLANAR[rng.seed % len(_PLANAR)]
    m = rng.between(40, 1500)
    k = m * m
    offsets = [
        (0, 0),
        (k, m),  # just below k + 1/2
        (k - 1, m),  # just above k - 1/2
        (k, 1),  # just above k
        (3 * k, 4 * k),  # exactly 5k
        (3 * k, k),  # exactly k in ATT
        (3 * m + 1, m - 3),  # just above m in ATT
    ]
    zeros = [0] * (METRICS[metric].dimensions - 2)
    return {"metric": metric, "points": [[x, y, *zeros] for x, y in offsets]}


def near_a_front(rng: Random, size: int, width: int, most: int) -> list[list[int]]:
    """Points close to a plane, so that most are nondominated. Later ones lie a little lower."""
    points = []
    for number in range(size):
        point = [rng.below(most) for _ in range(width - 1)]
        slack = rng.below(1 + most * (size - number) // (4 * size))
        points.append([*point, most * (width - 1) - sum(point) + slack])
    return points


def _archive_2d(rng: Random, size: int) -> Values:
    most = rng.choice((10, size, 1000, 3 * 10**9))
    shift = rng.choice((0, most))  # makes some objectives negative
    return {"points": [[x - shift, y - shift] for x, y in near_a_front(rng, size, 2, most)]}


def _archive(rng: Random, size: int) -> Values:
    width = rng.choice((2, 3, 3, 3, 4, 8))
    return {"points": near_a_front(rng, size, width, rng.choice((5, 12, 1000, 3 * 10**9)))}


def _indicators(rng: Random, size: int) -> Values:
    width = rng.choice((2, 3, 4, 5)) if size <= 30 else rng.choice((2, 3))
    most = rng.choice((6, 40, 10 ** (10 // width)))
    return {name: near_a_front(rng, size, width, most) for name in ("points", "reference_set")}


_SIZES = [*spread(10, 60, 24), *LARGE * 2]

FAMILIES = {
    "random": {"extremes": Family(_generator, [*spread(0, 32, 30), 300])},
    "distances": {
        "far apart": Family(_far_apart, [*spread(3, 20, 8 * len(_METRICS)), *LARGE], GROWS_TO),
        "boundary": Family(_beside_a_boundary, [3] * 12 * len(_METRICS)),
        "whole boundary": Family(_whole_beside_a_boundary, [7] * 6 * len(_PLANAR)),
    },
    "archive_2d": {"fronts": Family(_archive_2d, _SIZES, GROWS_TO)},
    "archive": {"fronts": Family(_archive, _SIZES, GROWS_TO)},
    "indicators": {"fronts": Family(_indicators, [*spread(4, 60, 40), 130, 300])},
}
