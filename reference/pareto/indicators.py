"""Quality indicators of sets of points. With integer points, all but k-distance are exact."""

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
    return [tuple(-z if up else z for z, up in zip(point, maximise)) for point in points]


def nadir(points: Sequence[Point]) -> tuple[Any, ...]:
    return tuple(max(column) for column in zip(*points))


def hypervolume(points: Sequence[Point], reference: Point, normalised: bool = False) -> float:
    """Carvalho et al. 2018, Sec. 4.1: the volume that the points dominate, up to `reference`.

    `normalised` divides by the product of the reference's coordinates, which gives the H of that
    paper's tables. The method is Jaszkiewicz's QHV-II (2018): take the largest box, and split what
    it leaves into one region for each objective.
    """
    inside = [list(p) for p in points if all(z < r for z, r in zip(p, reference))]
    total, regions = 0, [(inside, list(reference))] if inside else []
    while regions:
        members, corner = regions.pop()
        volumes = [_box(p, corner) for p in members]
        largest = max(volumes)
        total, pivot = total + largest, members[volumes.index(largest)]
        for k in range(len(corner)):
            beyond = [_clipped(p, pivot, k) for p in members if p[k] < pivot[k]]
            if beyond:
                regions.append((beyond, [*corner[:k], pivot[k], *corner[k + 1 :]]))
    return total / (prod(reference) or 1) if normalised else total


def _box(point: Point, corner: Point) -> Any:
    volume = 1
    for k in range(len(corner)):
        volume *= corner[k] - point[k]
    return volume


def _clipped(point: list[Any], pivot: Point, k: int) -> list[Any]:
    clipped = point[:]
    for j in range(k):
        clipped[j] = max(clipped[j], pivot[j])
    return clipped


def additive_epsilon(points: Sequence[Point], reference_set: Sequence[Point]) -> float:
    """Carvalho et al. 2018, Sec. 4.1: the least shift with which the points cover the set."""

    def shift_for(r: Point) -> Any:
        return min(max([z - goal for z, goal in zip(point, r)]) for point in points)

    cover, epsilon = Cover(points), shift_for(reference_set[0])
    for place in Random(0).permutation(len(reference_set)):  # few records in a random order
        if cover.find([goal + epsilon for goal in reference_set[place]]) is None:
            epsilon = max(epsilon, shift_for(reference_set[place]))
    result: float = epsilon
    return result


def dominated_count(A: Sequence[Point], B: Sequence[Point]) -> int:
    """How many points of B a point of A dominates. An equal point does not count."""
    cover = Cover(A)
    return sum(cover.find(b, strictly=True) is not None for b in B)


def coverage(A: Sequence[Point], B: Sequence[Point]) -> float:
    """Martí et al. 2011, Sec. 6: C(A, B), the proportion of B that A dominates."""
    return dominated_count(A, B) / len(B) if B else 0.0


def k_distance(points: Sequence[Point], k: int = 5) -> tuple[float, float]:
    """Martí et al. 2011, Sec. 6: the mean and the largest distance to the k-th nearest point.

    With k other points or fewer, the farthest stands in. A single point has distance 0.
    """
    ordered, total, largest = sorted(map(tuple, points)), 0.0, 0.0
    for place, point in enumerate(ordered):
        nearest: list[Any] = []
        for step in (-1, 1):
            other = place + step
            while 0 <= other < len(ordered):
                along = ordered[other][0] - point[0]
                if len(nearest) == k and along * along >= nearest[-1]:
                    break
                insort(nearest, _squared_distance(point, ordered[other]))
                del nearest[k:]
                other += step
        distance = sqrt(nearest[-1]) if nearest else 0.0
        total, largest = total + distance, max(largest, distance)
    return total / max(len(ordered), 1), largest


def _squared_distance(a: Point, b: Point) -> Any:
    total = 0
    for k in range(len(a)):
        total += (a[k] - b[k]) * (a[k] - b[k])
    return total


def unit_scaled(points: Sequence[Point], among: Sequence[Point]) -> list[tuple[float, ...]]:
    """Each objective mapped to 0 for the best and 1 for the worst value in `among`."""
    ranges = [(min(column), max(column) - min(column) or 1) for column in zip(*among)]
    return [tuple((z - low) / width for z, (low, width) in zip(point, ranges)) for point in points]


def space_covered(points: Sequence[Point], among: Sequence[Point]) -> float:
    """Martí et al. 2011, Sec. 6: SSC, as the dominated share of the box that `among` spans."""
    return hypervolume(unit_scaled(points, among), [1] * len(among[0]))
