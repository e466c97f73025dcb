"""Draws the examples. Each choice of a small one is Hypothesis's own, so that it can shrink it.

Costs are drawn node by node, each with its edges to the nodes before it. So an example with one
node fewer is the same example without its last node.
"""

from __future__ import annotations

from itertools import combinations
from math import inf
from random import Random
from typing import Any, Callable, Optional

from hypothesis import strategies as st

from reference.core.feasibility import arcs
from reference.core.metrics import Euclidean
from reference.strategies import _planting
from reference.strategies._example import Example
from reference.strategies._scope import MOST_SOLVED_NODES, MOST_SOLVED_NODES_OF_A_FRONT, Scope

_Draw = Callable[[st.SearchStrategy[Any]], Any]
_Units = list[list[Optional[int]]]  # costs in units of the last decimal place; None is no edge

_NARROW_RANGES = (1, 3, 10)  # an example may keep its numbers this close together, for ties
_MOST_EDGES_FOR_THREE_PATHS = 11  # more would make too many sets of paths to weigh
_SEEDS = st.integers(0, 2**32 - 1)


@st.composite
def tours(draw: _Draw, scope: Scope) -> Example:
    n = _size(draw, scope)
    if n > MOST_SOLVED_NODES:
        return _planting.tour(Random(draw(_SEEDS)), scope, n)
    return Example(**_costs(draw, scope, n, must_exist=list(range(n))))


@st.composite
def cluster_tours(draw: _Draw, scope: Scope, min_clusters: int) -> Example:
    n = _size(draw, scope)
    if n > MOST_SOLVED_NODES:
        m = draw(st.integers(min_clusters, n))
        return _planting.cluster_tour(Random(draw(_SEEDS)), scope, n, m)
    clusters: list[list[int]] = []
    for v in range(n):
        is_needed_alone = n - v <= min_clusters - len(clusters)
        if clusters and not is_needed_alone and draw(st.booleans()):
            clusters[draw(st.integers(0, len(clusters) - 1))].append(v)
        else:
            clusters.append([v])
    costs = _costs(draw, scope, n, must_exist=[cluster[-1] for cluster in clusters])
    return Example(**costs, clusters=clusters)


@st.composite
def tour_fronts(draw: _Draw, scope: Scope, objectives: int) -> Example:
    n = _size(draw, scope, MOST_SOLVED_NODES_OF_A_FRONT)
    if n > MOST_SOLVED_NODES_OF_A_FRONT:
        return _planting.tour_front(Random(draw(_SEEDS)), scope, n, objectives)
    if scope.has_points:
        return Example(point_sets=[_points(draw, scope, n) for _ in range(objectives)])
    return Example(matrices=_matrices(draw, scope, n, objectives, must_exist=list(range(n))))


@st.composite
def routes(draw: _Draw, scope: Scope, objectives: int, max_score: int) -> Example:
    n = _size(draw, scope)
    if n > MOST_SOLVED_NODES:
        m = draw(st.integers(2, n))
        return _planting.route(Random(draw(_SEEDS)), scope, n, m, objectives, max_score)
    score = _numbers(draw, 0, max_score)
    rows = [[0] * objectives] + [[draw(score) for _ in range(objectives)] for _ in range(1, n)]
    costs = _costs(draw, scope, n, must_exist=[])

    # A limit near the length of some route leaves a choice, and tests the comparison with it.
    matrix = costs.get("matrix") or Euclidean(costs["points"]).rows()
    visited = draw(st.lists(st.integers(0, n - 1), unique=True))
    legs = [matrix[i][j] for i, j in arcs([0, *(v for v in visited if v)], closed=True)]
    length = sum(round(leg * 10**scope.decimals) for leg in legs if leg != inf)
    limit = max(0, length - draw(st.integers(0, 1)))
    return Example(**costs, **_planting.scores_and_limit(scope, rows, limit))


@st.composite
def path_sets(draw: _Draw, scope: Scope, paths: int) -> Example:
    n = _size(draw, scope)
    points = _points(draw, scope, n)
    # There are enough paths: the direct edge, and one by way of each of the nodes 2 to `paths`.
    edges = [
        (i, j)
        for i, j in combinations(range(n), 2)
        if (i <= 1 and j <= paths) or draw(st.booleans())
    ]
    if paths > 2 and len(edges) > _MOST_EDGES_FOR_THREE_PATHS:
        edges = sorted(sorted(edges, key=max)[:_MOST_EDGES_FOR_THREE_PATHS])
    return Example(points=points, edges=edges, paths=paths)


def _size(draw: _Draw, scope: Scope, most_solved: int = MOST_SOLVED_NODES) -> int:
    """The number of nodes. Small examples are common, however large the largest may be."""
    fewest, most = scope.min_nodes, scope.max_nodes
    if fewest <= most_solved < most:
        if draw(st.integers(0, 1)) == 0:
            most = most_solved
        else:
            fewest = most_solved + 1
    n: int = draw(st.integers(fewest, most))
    if scope.min_nodes <= most_solved < n:
        # Hypothesis shrinks towards fewer choices, and a planted example needs very few. With
        # these idle ones it has about as many as the largest small example, and may shrink to one.
        for _ in range(most_solved**2 // 2 if scope.symmetric else most_solved**2):
            draw(st.integers(0, 0))
    return n


def _numbers(draw: _Draw, low: int, high: int, fewest: int = 1) -> st.SearchStrategy[int]:
    """Whole numbers in this range, or in a narrow part of it that has at least the `fewest`."""
    reach = draw(st.sampled_from([high - low] * len(_NARROW_RANGES) + list(_NARROW_RANGES)))
    reach = max(reach, fewest - 1)
    simplest = min(max(0, low), high)
    return st.integers(max(low, simplest - reach), min(high, simplest + reach))


def _costs(draw: _Draw, scope: Scope, n: int, must_exist: list[int]) -> dict[str, Any]:
    """An example's argument `points` or `matrix`. Some tour of the nodes `must_exist`."""
    if scope.has_points:
        return {"points": _points(draw, scope, n)}
    (matrix,) = _matrices(draw, scope, n, 1, must_exist)
    return {"matrix": matrix}


def _points(draw: _Draw, scope: Scope, n: int) -> list[tuple[int, int]]:
    are_apart = scope.low > 0
    coordinate = _numbers(draw, 0, scope.side, fewest=n if are_apart else 1)
    point = st.tuples(coordinate, coordinate)
    if are_apart:
        return list(draw(st.lists(point, min_size=n, max_size=n, unique=True)))
    return [draw(point) for _ in range(n)]


def _matrices(draw: _Draw, scope: Scope, n: int, count: int, must_exist: list[int]) -> list[Any]:
    """A matrix for each objective. An edge that is missing is missing in all of them."""
    cost = _numbers(draw, scope.low, scope.high)
    matrices: list[_Units] = [[[0] * n for _ in range(n)] for _ in range(count)]
    missing = []
    for v in range(n):
        for u in range(v):
            for i, j in [(u, v)] if scope.symmetric else [(u, v), (v, u)]:
                for matrix in matrices:
                    matrix[i][j] = draw(cost)
                if scope.missing_edges and draw(st.booleans()):
                    missing.append((i, j))

    if missing:
        kept = arcs(draw(st.permutations(must_exist)), closed=True)
        for i, j in missing:
            if (i, j) not in kept and not (scope.symmetric and (j, i) in kept):
                for matrix in matrices:
                    matrix[i][j] = None
    return [_planting.shown_matrix(scope, matrix) for matrix in matrices]
