"""Where to draw the nodes of a problem that has no coordinates."""

from __future__ import annotations

from collections.abc import Sequence
from math import cos, dist, sin, sqrt, tau
from typing import Callable

from reference.core.problems import GTSP, Problem
from reference.views.svg import XY

_Distance = Callable[[int, int], float]

_SAMPLE = 30  # nodes on which a placing is judged
_MOST_DISTORTION = 0.25  # of a placing that is worth showing, as a share of the costs


def placed(problem: Problem) -> tuple[Sequence[XY], str]:
    """A point for each node, and a caption that says what the points mean."""
    points = _by_costs(problem)
    if points:
        return points, "no coordinates: distances only resemble the costs"
    if isinstance(problem, GTSP):
        order = [v for cluster in problem.clusters for v in cluster]
        return on_a_circle(problem.n, order), "no coordinates: cluster by cluster, clockwise"
    caption = "no coordinates: nodes in their order, clockwise from the top"
    return on_a_circle(problem.n, range(problem.n)), caption


def on_a_circle(n: int, order: Sequence[int]) -> list[XY]:
    points: list[XY] = [(0, 0)] * n
    for place, v in enumerate(order):
        turn = tau * place / n
        points[v] = (sin(turn), cos(turn))
    return points


def _by_costs(problem: Problem) -> list[XY] | None:
    """Points whose distances are near the costs, if the costs are those of some plane map.

    This is FastMap, by Faloutsos and Lin. The first axis runs through two nodes that are far apart.
    The second is found in the same way, from what the first leaves unexplained.
    """
    costs = problem.costs
    if costs.missing is not None or costs.n < 3:
        return None

    def distance(i: int, j: int) -> float:
        return (costs.cost(i, j) + costs.cost(j, i)) / (2 * costs.scale)

    xs = _axis(costs.n, distance)

    def unexplained(i: int, j: int) -> float:
        return sqrt(max(0, distance(i, j) ** 2 - (xs[i] - xs[j]) ** 2))

    points: list[XY] = list(zip(xs, _axis(costs.n, unexplained)))
    sample = range(0, costs.n, max(1, costs.n // _SAMPLE))
    pairs = [(i, j) for i in sample for j in sample if i < j]
    error = sum(abs(dist(points[i], points[j]) - distance(i, j)) for i, j in pairs)
    total = sum(distance(i, j) for i, j in pairs)
    hides_a_node = any(points[i] == points[j] and distance(i, j) for i, j in pairs)
    return points if error < _MOST_DISTORTION * total and not hides_a_node else None


def _axis(n: int, distance: _Distance) -> list[float]:
    """Where each node falls on the line from a to b, by the law of cosines."""
    a = max(range(n), key=lambda v: distance(0, v))
    b = max(range(n), key=lambda v: distance(a, v))
    ab = distance(a, b)
    if ab <= 0:
        return [0.0] * n
    return [(distance(a, v) ** 2 + ab**2 - distance(b, v) ** 2) / (2 * ab) for v in range(n)]
