"""An orienteering problem with one score, in the form that the evolution of routes needs.

The sites are the vertices that a route has a reason to visit, numbered anew. Site 0 is the start
and site 1 is the end, even where the two are the same vertex. So every route is a path from 0 to 1.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import nsmallest

from reference.core.budget import Budget
from reference.core.costs import ROWS_LIMIT, Costs, Matrix, Point
from reference.core.metrics import PointCosts
from reference.core.problems import Orienteering
from reference.core.scaling import scaled
from reference.core.spatial import KdTree

START = 0
END = 1
FIRST_INNER = 2
ENDS = 2  # how many of a route's sites are its ends

_NEAREST = 8
_NEAREST_IN_A_QUADRANT = 2
_NEAREST_WITHOUT_POINTS = 16
_MOST_TWINS = 32  # twins are sites at the same position

_LARGEST_PRIZE = 2**61


class Legs(Costs):
    """The lengths between some vertices, of which the first two are the start and the end.

    They and their `limit` are doubled, so that each of the two legs at a vertex can bear half of
    its visit cost. Symmetric costs then give symmetric legs.
    """

    def __init__(self, problem: Orienteering, inner: Sequence[int]) -> None:
        self.vertices = [*problem.ends, *inner]
        self.n = len(self.vertices)
        self.limit = 2 * problem.limit
        self._costs = problem.costs
        self._factor = 2 * (problem.length_scale // problem.costs.scale)
        visit = scaled(problem.visit_cost, problem.length_scale)
        self._visit = [0, 0] + [visit] * len(inner)

    def cost(self, i: int, j: int) -> int:
        u, v = self.vertices[i], self.vertices[j]
        way = 0 if u == v else self._costs.cost(u, v)
        if way == self._costs.missing:
            return self.limit + 1
        return self._factor * way + self._visit[i] + self._visit[j]


class Sites:
    """Site i is the problem's `vertices[i]`. The legs are c[i][j], and L limits their sum.

    `near[i]` lists the sites beside which i is tried, nearest first, and `near_to[i]` those that
    have i in their lists. `prize` holds the scores, scaled up so that they can be divided.
    """

    def __init__(self, problem: Orienteering, budget: Budget) -> None:
        legs = Legs(problem, _worth_a_visit(problem))
        self.vertices = legs.vertices
        self.n = legs.n
        self.L = legs.limit
        self.c = _rows(legs, budget)
        self.symmetric = problem.costs.symmetric

        (scores,) = problem.scores
        self.score = [0, 0] + [scores[v] for v in self.vertices[FIRST_INNER:]]
        highest = max(1, *self.score)
        self.prize = [_LARGEST_PRIZE * score // highest for score in self.score]

        points = problem.costs.positions()
        if points is None:
            neighbours = _nearest_by_cost(self.c, self.symmetric)
        else:
            neighbours = _nearest_by_position([points[v] for v in self.vertices], budget)
        self.near: Matrix = []
        self.near_to: Matrix = [[] for _ in range(self.n)]
        for i, found in enumerate(neighbours):
            budget.check()
            self.near.append(sorted(sorted(found), key=self.c[i].__getitem__))
            for j in self.near[i]:
                self.near_to[j].append(i)


def _nearest_by_cost(c: Matrix, is_symmetric: bool) -> Iterator[set[int]]:
    """Each site's nearest others. With asymmetric costs, half are from it and half are to it."""
    n = len(c)
    for i in range(n):
        others = [j for j in range(n) if j != i]
        heads = nsmallest(_NEAREST_WITHOUT_POINTS, others, key=c[i].__getitem__)
        if is_symmetric:
            yield set(heads)
        else:
            half = _NEAREST_WITHOUT_POINTS // 2
            column = [c[j][i] for j in range(n)]
            yield {*heads[:half], *nsmallest(half, others, key=column.__getitem__)}


def _nearest_by_position(points: list[Point], budget: Budget) -> Iterator[set[int]]:
    """Each site's nearest others, and the nearest in each quadrant, which lead out of a cluster.

    Its twins are added, because any of them may be the one by which the route leaves their place.
    """
    tree = KdTree(points, budget)
    sites_at: dict[Point, list[int]] = {}
    for i, point in enumerate(points):
        sites_at.setdefault(point, []).append(i)
    for i, point in enumerate(points):
        found = set(tree.nearest(i, _NEAREST))
        found.update(tree._nearest_by_quadrant(i, _NEAREST_IN_A_QUADRANT))
        found.update(j for j in sites_at[point][:_MOST_TWINS] if j != i)
        yield found


def _worth_a_visit(problem: Orienteering) -> list[int]:
    """The vertices other than the ends that have a positive score, and may be in reach."""
    (scores,) = problem.scores
    inner = [v for v in range(problem.n) if v not in problem.ends and scores[v] > 0]
    if not isinstance(problem.costs, PointCosts):
        return inner  # a way round may be shorter than the direct one
    legs = Legs(problem, inner)
    return [
        legs.vertices[i]
        for i in range(FIRST_INNER, legs.n)
        if legs.cost(START, i) + legs.cost(i, END) <= legs.limit
    ]


def _rows(legs: Legs, budget: Budget) -> Matrix:
    """The legs of a large problem are computed on demand. Those of any other are stored."""
    if legs.n > ROWS_LIMIT:
        return legs.rows()
    rows = []
    for i in range(legs.n):
        budget.check()
        rows.append(legs.row(i))
    return rows
