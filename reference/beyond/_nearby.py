"""Each node's near neighbours, found by code so short that it is quick from a cold start.

In a cluster of points the nearest all lie within the cluster. So where there are points, a node
gets its nearest few in each of the four quadrants around it (Johnson and McGeoch 1997), and some of
those lead out of the cluster.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Sequence
from typing import Callable

from reference.beyond.sparse import neighbours
from reference.core.budget import Budget
from reference.core.costs import Costs, Matrix, MatrixCosts, Point
from reference.core.jit import out_of_line
from reference.core.metrics import PointCosts, SphereCosts
from reference.core.open_paths import WithDepot
from reference.core.spatial import _insert
from reference.tsp.constraints import Constrained, usable
from reference.tsp.distances import distances
from reference.tsp.one_tree import Transformed

_NEAREST_WITHOUT_POINTS = 12
_NEAREST_IN_A_QUADRANT = 3

# Numbers of nodes.
_SWEEP_UP_TO = 5000  # a sweep is quadratic at worst, so larger problems take a k-d tree
_MATRIX_UP_TO = 300

_FAR = float("inf")
_NONE = -1  # in the place of a point


class Nearby:
    """What a search needs of the costs: `d(i, j)` for any edge, and the edges that it may add.

    `nodes[v]` lists the neighbours of v, nearest first, and `lengths[v]` the edge to each. With the
    penalties `pi`, an edge is longer by those of its two ends. That changes which edges look
    promising, but not what any move gains.
    """

    def __init__(self, costs: Costs, neighbours: Matrix, pi: Sequence[int] = ()) -> None:
        self.n = costs.n
        self.d = _quickest_lookup(Transformed(costs, pi or [0] * costs.n, precision=1))
        self.nodes: Matrix = []
        self.lengths: Matrix = []
        for v, row in enumerate(neighbours):
            nodes: list[int] = []
            lengths: list[int] = []
            for u in row:
                if u not in nodes and usable(costs, v, u):
                    place = bisect(lengths, self.d(v, u))
                    nodes.insert(place, u)
                    lengths.insert(place, self.d(v, u))
            self.nodes.append(nodes)
            self.lengths.append(lengths)


def _quickest_lookup(D: Transformed) -> Callable[[int, int], int]:
    """A square root is quicker than a look into a large table, but sines and cosines are not."""
    is_flat = isinstance(D.costs, PointCosts) and not isinstance(D.costs, SphereCosts)
    if D.n > _MATRIX_UP_TO and (is_flat or isinstance(D.costs, MatrixCosts)):
        return D.d
    return distances(D, _MATRIX_UP_TO).d


def near_neighbours(costs: Costs, budget: Budget) -> Matrix:
    """For each node its nearest few, by quadrant if there are points, and its fixed edges."""
    if costs.n > _SWEEP_UP_TO:
        return neighbours(costs, budget)
    if isinstance(costs, Constrained):
        lists = near_neighbours(costs.base, budget)
        return [list(dict.fromkeys(fixed + row)) for fixed, row in zip(costs.fixed, lists)]
    if isinstance(costs, WithDepot):  # any node may end an open path
        depot = costs.base.n
        lists = [[depot, *row] for row in near_neighbours(costs.base, budget)]
        by_cost = sorted(range(depot), key=lambda v: costs.cost(depot, v))
        return [*lists, by_cost[:_NEAREST_WITHOUT_POINTS]]

    points = costs.positions()
    if points is None:
        return costs.nearest(_NEAREST_WITHOUT_POINTS, budget)
    return quadrant_neighbours(points, budget)


def quadrant_neighbours(points: Sequence[Point], budget: Budget) -> Matrix:
    """For each point, the nearest few in each quadrant.

    Only the north-east is ever searched. The plane is turned to bring each quadrant there.
    """
    xs = [float(point[0]) for point in points]
    ys = [float(point[1]) for point in points]
    zs = [float(point[2]) if len(point) > 2 else 0.0 for point in points]
    lists = _above_and_below(xs, ys, zs)
    for _ in range(4):
        order = sorted(range(len(points)), key=xs.__getitem__)
        sorted_x, sorted_y, sorted_z = ([axis[v] for v in order] for axis in (xs, ys, zs))
        for place, v in enumerate(order):
            budget.check()
            for other in _north_east_of(place, sorted_x, sorted_y, sorted_z):
                if other != _NONE:
                    lists[v].append(order[other])
        xs, ys = ys, [-x for x in xs]
    return lists


def _above_and_below(xs: list[float], ys: list[float], zs: list[float]) -> Matrix:
    """Points with the same x and y are in no quadrant of each other. They are joined in a row."""
    lists: Matrix = [[] for _ in xs]
    highest: dict[tuple[float, float], int] = {}  # so far, at each place
    for v in sorted(range(len(zs)), key=zs.__getitem__):
        place = xs[v], ys[v]
        if place in highest:
            lists[v].append(highest[place])
            lists[highest[place]].append(v)
        highest[place] = v
    return lists


@out_of_line
def _north_east_of(i: int, xs: list[float], ys: list[float], zs: list[float]) -> list[int]:
    """The nearest few points to the north-east of point i, or due east.

    The points must be sorted by x. The result has the nearest first, and is filled up with `_NONE`.
    """
    x, y, z = xs[i], ys[i], zs[i]
    found = [_NONE] * _NEAREST_IN_A_QUADRANT
    gaps = [_FAR] * _NEAREST_IN_A_QUADRANT  # the squared distance to each point of `found`
    for j in range(i + 1, len(xs)):
        dx, dy, dz = xs[j] - x, ys[j] - y, zs[j] - z
        if dx * dx >= gaps[-1]:  # the remaining points lie farther east still
            break
        gap = dx * dx + dy * dy + dz * dz
        if gap < gaps[-1] and dy >= 0 and dx > 0:
            _insert(found, gaps, j, gap)
    return found
