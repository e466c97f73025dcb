"""Hypothesis strategies for our problems. Each draws an `Example`, whose optimum or front is known.

A small example is drawn number by number, so that Hypothesis can shrink it, and is solved exactly.
A larger one is built around a solution that is optimal by construction.

The strategies share these arguments, and raise `InputError` at once for any that cannot be used:

- `min_nodes` and `max_nodes` bound the size. The latter is 8 by default, or `min_nodes` if that is
  more.
- `costs` is "matrix", or "points" for whole coordinates with TSPLIB's rounded distances.
- `min_cost` and `max_cost` are whole numbers that bound the cost of an edge. Ties are common. For
  points, `min_cost` is 0, or 1 to keep them apart.
- `decimals` is the number of decimal places that a matrix's costs may have, up to 4.
- With `missing_edges`, some of a matrix's costs are `math.inf`. There still is a solution.
"""

from __future__ import annotations

try:
    from hypothesis.strategies import SearchStrategy
except ModuleNotFoundError:
    raise ModuleNotFoundError(
        "reference.strategies needs Hypothesis: run 'python -m pip install hypothesis'",
        name="hypothesis",
    ) from None

from reference._api.values import whole
from reference.strategies import _drawing
from reference.strategies._example import Example
from reference.strategies._scope import checked_scope

__all__ = ["Example", "atsp", "gtsp", "motsp", "orienteering", "path_dissimilarity", "tsp"]

_MOST_OBJECTIVES = 4
_MOST_GRAPH_NODES = 6  # every set of paths is weighed
_MOST_PATHS = 3


def tsp(
    *,
    min_nodes: int = 1,
    max_nodes: int | None = None,
    costs: str = "matrix",
    min_cost: int = 0,
    max_cost: int = 100,
    decimals: int = 0,
    missing_edges: bool = False,
) -> SearchStrategy[Example]:
    """Symmetric TSPs. An example has a `matrix`, perhaps `points`, and an `optimum`."""
    scope = checked_scope(
        min_nodes, max_nodes, costs, min_cost, max_cost, decimals, missing_edges, symmetric=True
    )
    return _drawing.tours(scope)


def atsp(
    *,
    min_nodes: int = 1,
    max_nodes: int | None = None,
    min_cost: int = 0,
    max_cost: int = 100,
    decimals: int = 0,
    missing_edges: bool = False,
) -> SearchStrategy[Example]:
    """Asymmetric TSPs, in which `matrix[i][j]` is the cost from i to j. Some are symmetric."""
    scope = checked_scope(
        min_nodes, max_nodes, "matrix", min_cost, max_cost, decimals, missing_edges, symmetric=False
    )
    return _drawing.tours(scope)


def gtsp(
    *,
    min_nodes: int = 1,
    max_nodes: int | None = None,
    min_clusters: int = 1,
    symmetric: bool = True,
    costs: str = "matrix",
    min_cost: int = 0,
    max_cost: int = 100,
    decimals: int = 0,
    missing_edges: bool = False,
) -> SearchStrategy[Example]:
    """Generalised TSPs: a tour visits one node of each of the example's `clusters`.

    There are at least `min_clusters` of those, and so at least as many nodes.
    """
    scope = checked_scope(
        min_nodes,
        max_nodes,
        costs,
        min_cost,
        max_cost,
        decimals,
        missing_edges,
        symmetric,
        min_clusters,
    )
    return _drawing.cluster_tours(scope, int(min_clusters))


def motsp(
    *,
    min_nodes: int = 1,
    max_nodes: int | None = None,
    objectives: int = 2,
    symmetric: bool = True,
    costs: str = "matrix",
    min_cost: int = 0,
    max_cost: int = 100,
    decimals: int = 0,
    missing_edges: bool = False,
) -> SearchStrategy[Example]:
    """TSPs with two to four `objectives`, all minimised. An example has `matrices` and a `front`.

    With points, it has `point_sets` too, and up to 8 nodes.
    """
    scope = checked_scope(
        min_nodes, max_nodes, costs, min_cost, max_cost, decimals, missing_edges, symmetric
    )
    scope.check_takes_several_objectives()
    return _drawing.tour_fronts(scope, whole(objectives, "objectives", 2, _MOST_OBJECTIVES))


def orienteering(
    *,
    min_nodes: int = 1,
    max_nodes: int | None = None,
    objectives: int = 1,
    max_score: int = 100,
    symmetric: bool = True,
    costs: str = "matrix",
    min_cost: int = 0,
    max_cost: int = 100,
    decimals: int = 0,
    missing_edges: bool = False,
) -> SearchStrategy[Example]:
    """Orienteering: a route from node 0 and back, within `max_length`, collects the most `scores`.

    Scores are whole numbers from 0 to `max_score`, and node 0 has none. With one objective, each
    node has a number and the example an `optimum`. With two to four, each node has a list and the
    example a `front`; points are then for up to 8 nodes. Costs cannot be negative.
    """
    scope = checked_scope(
        min_nodes, max_nodes, costs, min_cost, max_cost, decimals, missing_edges, symmetric
    )
    scope.check_takes_routes()
    count = whole(objectives, "objectives", 1, _MOST_OBJECTIVES)
    if count > 1:
        scope.check_takes_several_objectives()
    return _drawing.routes(scope, count, whole(max_score, "max_score", 0, 10**12))


def path_dissimilarity(
    *, min_nodes: int = 3, max_nodes: int = 6, paths: int = 2, max_cost: int = 100
) -> SearchStrategy[Example]:
    """Graphs in which to find two or three `paths` from node 0 to node 1: short, and far apart.

    An example has `points`, the `edges` between them, a `matrix` of all distances, and a `front`.
    It has more nodes than paths, and at most 6.
    """
    count = whole(paths, "paths", 2, _MOST_PATHS)
    fewest = max(count + 1, whole(min_nodes, "min_nodes", 1, _MOST_GRAPH_NODES))
    most = whole(max_nodes, "max_nodes", fewest, _MOST_GRAPH_NODES)
    scope = checked_scope(fewest, most, "points", 0, max_cost, 0, False, symmetric=True)
    return _drawing.path_sets(scope, count)
