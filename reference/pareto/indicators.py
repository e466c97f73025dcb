"""Quality indicators, which sum up in one number how good a set of points is.

Two fronts can seldom be ranked by dominance alone, so the papers compare them by indicators. The
hypervolume is the size of the space that a set dominates, and more is better. The additive epsilon
is how far a set lags behind a reference set, and less is better. Coverage is the share of one set
that another dominates, and the k-distance tells how thinly a set is spread.

Every objective is minimised. With integer points, the hypervolume and epsilon are exact integers.
"""

from __future__ import annotations

from bisect import insort
from collections.abc import Iterable, Sequence
from math import prod, sqrt
from typing import Any

from reference.core.rng import Random
from reference.pareto.cover import Cover, Point


def nondominated(points: Iterable[Point]) -> list[tuple[Any, ...]]:
    """The distinct points that no other dominates, sorted."""
    distinct = sorted(set(map(tuple, points)))
    cover = Cover(distinct)
    return [point for point in distinct if cover.find(point, strictly=True) is None]


def minimised(points: Iterable[Point], maximise: Sequence[bool]) -> list[tuple[Any, ...]]:
    """The points with the sign of each maximised objective changed."""
    return [
        tuple(-z if is_maximised else z for z, is_maximised in zip(point, maximise))
        for point in points
    ]


def nadir(points: Sequence[Point]) -> tuple[Any, ...]:
    """The point that has the worst value of each objective."""
    return tuple(max(column) for column in zip(*points))


def hypervolume(points: Sequence[Point], reference: Point, normalised: bool = False) -> float:
    """Carvalho et al. 2018, Sec. 4.1: the volume that the points dominate, up to `reference`.

    `normalised` divides by the product of the reference's coordinates, unless that is 0. This gives
    the H of that paper's tables.
    """
    inside = [list(point) for point in points if _is_inside(point, reference)]
    volume = _dominated_volume(inside, list(reference))
    if normalised:
        return volume / (prod(reference) or 1)
    return volume


def _is_inside(point: Point, corner: Point) -> bool:
    return all(z < limit for z, limit in zip(point, corner))


def _dominated_volume(inside: list[list[Any]], reference: list[Any]) -> float:
    """The volume of the union of the points' boxes, by Jaszkiewicz's QHV-II (2018).

    A region is the space below a corner, with the points that lie in it. A point's box reaches from
    the point to that corner. The point with the largest box is the pivot, and its box is counted.
    The rest of the region is split into one new region for each objective k: the space that is
    better than the pivot in k, and in no objective before k. These do not overlap.
    """
    if not inside:
        return 0
    total = 0
    regions = [(inside, reference)]
    while regions:
        points, corner = regions.pop()
        volumes = [_box_volume(point, corner) for point in points]
        largest = max(volumes)
        pivot = points[volumes.index(largest)]
        total += largest
        for k in range(len(corner)):
            better = [_clipped(point, pivot, k) for point in points if point[k] < pivot[k]]
            if better:
                new_corner = corner[:]
                new_corner[k] = pivot[k]
                regions.append((better, new_corner))
    return total


def _box_volume(point: Point, corner: Point) -> Any:
    volume = 1
    for k in range(len(corner)):
        volume *= corner[k] - point[k]
    return volume


def _clipped(point: list[Any], pivot: Point, k: int) -> list[Any]:
    """Move a point into region k: before objective k, no value stays better than the pivot's."""
    clipped = point[:]
    for j in range(k):
        clipped[j] = max(clipped[j], pivot[j])
    return clipped


def additive_epsilon(points: Sequence[Point], reference_set: Sequence[Point]) -> float:
    """Carvalho et al. 2018, Sec. 4.1: the least shift with which the points cover the set.

    After epsilon is subtracted from every value of the points, each point of the reference set is
    dominated or equalled by one of them.
    """
    cover = Cover(points)
    epsilon = _shift_to_cover(points, reference_set[0])
    # Only a goal that raises epsilon needs a pass over all points. In a random order, few do.
    for place in Random(0).permutation(len(reference_set)):
        goal = reference_set[place]
        if cover.find([z + epsilon for z in goal]) is None:
            epsilon = max(epsilon, _shift_to_cover(points, goal))
    return epsilon


def _shift_to_cover(points: Sequence[Point], goal: Point) -> float:
    """The least amount that must come off all values of some point for it to cover the goal."""
    shifts: list[float] = [max([z - g for z, g in zip(point, goal)]) for point in points]
    return min(shifts)


def dominated_count(A: Sequence[Point], B: Sequence[Point]) -> int:
    """How many points of B a point of A dominates. An equal point does not count."""
    cover = Cover(A)
    return sum(1 for b in B if cover.find(b, strictly=True) is not None)


def coverage(A: Sequence[Point], B: Sequence[Point]) -> float:
    """Martí et al. 2011, Sec. 6: C(A, B), the proportion of B that A dominates."""
    return dominated_count(A, B) / len(B) if B else 0.0


def k_distance(points: Sequence[Point], k: int = 5) -> tuple[float, float]:
    """Martí et al. 2011, Sec. 6: the mean and the largest distance to the k-th nearest point.

    With k other points or fewer, the farthest stands in. A single point has distance 0.
    """
    ordered = sorted(map(tuple, points))
    if not ordered:
        return 0.0, 0.0
    total = 0.0
    largest = 0.0
    for place in range(len(ordered)):
        distance = _distance_to_kth_nearest(ordered, place, k)
        total += distance
        largest = max(largest, distance)
    return total / len(ordered), largest


def _distance_to_kth_nearest(ordered: Sequence[Point], place: int, k: int) -> float:
    """The distance from the point at this place of the sorted list to its k-th nearest.

    The search goes outwards on each side, until the first objective alone is too far off.
    """
    point = ordered[place]
    nearest: list[Any] = []  # the k smallest squared distances so far, in ascending order
    to_the_left = range(place - 1, -1, -1)
    to_the_right = range(place + 1, len(ordered))
    for side in (to_the_left, to_the_right):
        for other in side:
            apart = ordered[other][0] - point[0]
            if len(nearest) == k and apart * apart >= nearest[-1]:
                break
            insort(nearest, _squared_distance(point, ordered[other]))
            del nearest[k:]
    return sqrt(nearest[-1]) if nearest else 0.0


def _squared_distance(a: Point, b: Point) -> Any:
    total = 0
    for k in range(len(a)):
        total += (a[k] - b[k]) * (a[k] - b[k])
    return total


def unit_scaled(points: Sequence[Point], among: Sequence[Point]) -> list[tuple[float, ...]]:
    """The points with each objective mapped to 0 for the best and 1 for the worst value in `among`.

    An objective that has only one value there is shifted, and not scaled.
    """
    columns = list(zip(*among))
    lows = [min(column) for column in columns]
    widths = [(max(column) - min(column)) or 1 for column in columns]
    return [
        tuple((z - low) / width for z, low, width in zip(point, lows, widths)) for point in points
    ]


def space_covered(points: Sequence[Point], among: Sequence[Point]) -> float:
    """Martí et al. 2011, Sec. 6: SSC, as the dominated share of the box that `among` spans."""
    worst_corner = [1] * len(among[0])
    return hypervolume(unit_scaled(points, among), worst_corner)
