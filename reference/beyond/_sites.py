"""An orienteering problem with one score and symmetric costs, in the form that its search needs.

The sites are the vertices that a route has a reason to visit, numbered anew. Site 0 is the start
and site 1 is the end, even where the two are the same vertex. So every route is a path between them.
"""

from __future__ import annotations

from reference.core.budget import Budget
from reference.core.costs import ROWS_LIMIT, Costs, Matrix
from reference.core.problems import Orienteering
from reference.core.scaling import scaled
from reference.core.spatial import KdTree

START = 0
END = 1
FIRST_INNER = 2

_NEAREST = 8
_NEAREST_WITHOUT_POINTS = 16
_NEAREST_IN_A_QUADRANT = 2
_QUADRANTS = ((1, 1), (-1, 1), (-1, -1), (1, -1))  # as signs for east and north

_LARGEST_PRIZE = 2**61


class _Legs(Costs):
    """The lengths between some vertices, of which the first two are the start and the end.

    They are doubled, so that each of the two legs at a vertex can bear half of its visit cost.
    """

    def __init__(self, problem: Orienteering, vertices: list[int]) -> None:
        self.n = len(vertices)
        self._costs = problem.costs
        self._vertices = vertices
        self._factor = 2 * (problem.length_scale // problem.costs.scale)
        visit = scaled(problem.visit_cost, problem.length_scale)
        self._visit = [0, 0] + [visit] * (self.n - FIRST_INNER)

    def cost(self, i: int, j: int) -> int:
        u, v = self._vertices[i], self._vertices[j]
        way = 0 if u == v else self._costs.cost(u, v)
        return self._factor * way + self._visit[i] + self._visit[j]


class Sites:
    """Site i is the problem's `vertices[i]`. The legs are c[i][j], and L limits their sum.

    `near[i]` lists the sites beside which i is tried, nearest first, and `near_to[i]` those that
    have i in their lists. `prize` holds the scores, scaled up so that they can be divided.
    """

    def __init__(self, problem: Orienteering, budget: Budget) -> None:
        (scores,) = problem.scores
        self.L = 2 * problem.limit
        self.vertices = _worth_a_visit(problem)
        self.n = len(self.vertices)
        self.score = [0, 0] + [scores[v] for v in self.vertices[FIRST_INNER:]]
        highest = max(1, *self.score)
        self.prize = [_LARGEST_PRIZE * score // highest for score in self.score]
        legs = _Legs(problem, self.vertices)
        self.c = _rows(legs, budget)
        self.near = self._neighbours(problem.costs, legs, budget)
        self.near_to: Matrix = [[] for _ in range(self.n)]
        for i, row in enumerate(self.near):
            for j in row:
                self.near_to[j].append(i)

    def _neighbours(self, costs: Costs, legs: _Legs, budget: Budget) -> Matrix:
        """The nearest sites, and the nearest in each quadrant, which lead out of a cluster."""
        points = costs.positions()
        if points is None:
            return legs.nearest(_NEAREST_WITHOUT_POINTS, budget)
        tree = KdTree([points[v] for v in self.vertices], budget)
        lists = []
        for i in range(self.n):
            budget.check()
            found = set(tree.nearest(i, _NEAREST))
            for east, north in _QUADRANTS:
                found.update(tree.nearest(i, _NEAREST_IN_A_QUADRANT, east, north))
            lists.append([j for _, j in sorted((self.c[i][j], j) for j in found)])
        return lists


def _worth_a_visit(problem: Orienteering) -> list[int]:
    """The start, the end, and each other vertex that has a positive score and is in reach."""
    (scores,) = problem.scores
    ends = list(problem.ends)
    vertices = ends + [v for v in range(problem.n) if v not in ends and scores[v] > 0]
    legs = _Legs(problem, vertices)
    inner = range(FIRST_INNER, legs.n)
    limit = 2 * problem.limit
    return ends + [vertices[i] for i in inner if legs.cost(START, i) + legs.cost(i, END) <= limit]


def _rows(legs: _Legs, budget: Budget) -> Matrix:
    """The legs of a large problem are computed on demand. Those of any other are stored."""
    if legs.n > ROWS_LIMIT:
        return legs.rows()
    rows = []
    for i in range(legs.n):
        budget.check()
        rows.append(legs.row(i))
    return rows
