"""Hypothesis strategies for our problems. Each draws an `Example` with a known optimum or front.

A small example is drawn number by number, so that Hypothesis can shrink it, and is solved exactly.
A larger one is built around a solution that is optimal by construction.

This module needs Hypothesis, and nothing else in the package does. docs/strategies.md shows how to
test a solver with it.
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
    """Draw symmetric TSPs.

    Args:
        min_nodes: The fewest nodes.
        max_nodes: The most nodes, up to 1000. The default is 8, or `min_nodes` if that is more.
        costs: "matrix", or "points" for whole coordinates with TSPLIB's rounded distances.
        min_cost, max_cost: Whole numbers that bound the cost of an edge. Ties are common. For
            points, `min_cost` is 0, or 1 to keep them apart.
        decimals: The decimal places that the costs in a matrix may have, up to 4.
        missing_edges: Whether some costs in a matrix may be `math.inf`. There still is a solution.

    Returns:
        A strategy. Each `Example` has a `matrix`, perhaps `points`, and an `optimum`.

    Raises:
        InputError: An argument is out of its range, or needs a matrix where `costs` is "points".

    Example:
        >>> from hypothesis import given
        >>> from reference import solve, strategies
        >>> @given(strategies.tsp(max_nodes=4))
        ... def test_finds_a_shortest_tour(example):
        ...     assert example.evaluate(solve(example.problem, "2opt").tour) == example.optimum
        >>> test_finds_a_shortest_tour()
    """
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
    """Draw asymmetric TSPs, in which `matrix[i][j]` is the cost from i to j. Some are symmetric.

    Args:
        min_nodes, max_nodes, min_cost, max_cost, decimals, missing_edges: As for `tsp`.

    Returns:
        A strategy. Each `Example` has a `matrix` and an `optimum`.

    Raises:
        InputError: An argument is out of its range.

    Example:
        >>> from hypothesis import given
        >>> from reference import strategies
        >>> @given(strategies.atsp(max_nodes=4))
        ... def test_the_reverse_is_never_shorter(example):
        ...     assert example.evaluate(example.solution[::-1]) >= example.optimum
        >>> test_the_reverse_is_never_shorter()
    """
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
    """Draw generalized TSPs, in which a tour visits one node of each cluster.

    Args:
        min_nodes, max_nodes, costs, min_cost, max_cost, decimals, missing_edges: As for `tsp`.
        min_clusters: The fewest clusters. There are at least as many nodes.
        symmetric: Whether every edge must cost the same in both directions.

    Returns:
        A strategy. Each `Example` has a `matrix`, perhaps `points`, `clusters` and an `optimum`.

    Raises:
        InputError: An argument is out of its range, or needs a matrix where `costs` is "points".

    Example:
        >>> from hypothesis import given
        >>> from reference import strategies
        >>> @given(strategies.gtsp(max_nodes=4))
        ... def test_the_first_nodes_make_a_tour(example):
        ...     tour = [cluster[0] for cluster in example.clusters]
        ...     assert example.evaluate(tour) >= example.optimum
        >>> test_the_first_nodes_make_a_tour()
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
    """Draw TSPs with several objectives, which are all minimised.

    Args:
        min_nodes, max_nodes, min_cost, max_cost, decimals, missing_edges: As for `tsp`.
        objectives: The number of objectives, from 2 to 4.
        symmetric: As for `gtsp`.
        costs: As for `tsp`. Points are for up to 8 nodes.

    Returns:
        A strategy. Each `Example` has `matrices`, perhaps `point_sets`, and a `front`.

    Raises:
        InputError: An argument is out of its range, or needs a matrix where `costs` is "points".

    Example:
        >>> from hypothesis import given
        >>> from reference import solve, strategies
        >>> @given(strategies.motsp(max_nodes=4))
        ... def test_finds_the_whole_front(example):
        ...     tours = [point.tour for point in solve(example.problem).front]
        ...     assert sorted(map(example.evaluate, tours)) == example.front
        >>> test_finds_the_whole_front()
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
    """Draw orienteering problems, in which a route from node 0 and back collects the most scores.

    Args:
        min_nodes, max_nodes, max_cost, decimals, missing_edges: As for `tsp`.
        objectives: The number of scores of a node, from 1 to 4. With one, `scores` has a number for
            each node, and otherwise a list.
        max_score: Scores are whole numbers from 0 to this. Node 0 has none.
        symmetric: As for `gtsp`.
        costs: As for `tsp`. With several objectives, points are for up to 8 nodes.
        min_cost: As for `tsp`. It cannot be negative.

    Returns:
        A strategy. Each `Example` has a `matrix`, perhaps `points`, `scores` and a `max_length`. It
        has an `optimum` with one objective, and a `front` with several.

    Raises:
        InputError: An argument is out of its range, or needs a matrix where `costs` is "points".

    Example:
        >>> from hypothesis import given
        >>> from reference import strategies
        >>> @given(strategies.orienteering(max_nodes=4))
        ... def test_no_route_collects_more_than_there_is(example):
        ...     assert example.optimum <= sum(example.scores)
        >>> test_no_route_collects_more_than_there_is()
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
    """Draw graphs in which to find several paths from node 0 to node 1: short, and far apart.

    Args:
        min_nodes, max_nodes: The fewest and the most nodes, up to 6. There are always more nodes
            than paths.
        paths: The number of paths, 2 or 3.
        max_cost: As for `tsp`.

    Returns:
        A strategy. Each `Example` has `points`, the `edges` between them, a `matrix` of all
        distances, `paths` and a `front`.

    Raises:
        InputError: An argument is out of its range.

    Example:
        >>> from hypothesis import given
        >>> from reference import strategies
        >>> @given(strategies.path_dissimilarity(max_nodes=4))
        ... def test_the_order_of_the_paths_does_not_matter(example):
        ...     assert example.evaluate(example.solution[::-1]) == example.front[0]
        >>> test_the_order_of_the_paths_does_not_matter()
    """
    count = whole(paths, "paths", 2, _MOST_PATHS)
    fewest = max(count + 1, whole(min_nodes, "min_nodes", 1, _MOST_GRAPH_NODES))
    most = whole(max_nodes, "max_nodes", fewest, _MOST_GRAPH_NODES)
    scope = checked_scope(fewest, most, "points", 0, max_cost, 0, False, symmetric=True)
    return _drawing.path_sets(scope, count)
