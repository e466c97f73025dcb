"""Variants of a problem: open paths, given ends, length limits and path sets."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

from reference._api.values import (
    MOST_NAMES_TO_SUGGEST_FROM,
    check_is_problem,
    node,
    not_negative,
    truth,
    whole,
)
from reference.core import limits
from reference.core.checks import check_fixed_edges
from reference.core.costs import Costs, Edge
from reference.core.errors import InputError, quoted, unknown
from reference.core.problems import (
    GTSP,
    TSP,
    MultiObjectiveTSP,
    Orienteering,
    PathDissimilarity,
    Problem,
    TourProblem,
)
from reference.core.restricted import RestrictedCosts
from reference.core.scaling import Number

_TourProblem = TypeVar("_TourProblem", bound=TourProblem)

_MOST_PATHS = 1000


def configure(
    problem: Problem,
    *,
    open: bool = False,
    start: int | str | None = None,
    end: int | str | None = None,
    max_length: Number | None = None,
    visit_cost: Number | None = None,
    paths: int | None = None,
) -> Problem:
    """Make a variant of a problem, such as an open path. It keeps each option that is not given.

    Args:
        problem: The problem, which is not changed.
        open: Whether a tour leaves out the way back. False counts as not given.
        start: The first node. On a closed tour it only says where the listing begins.
        end: The last node. Unless it is the start, it makes a tour an open path.
        max_length: In orienteering, the limit on the length of a route.
        visit_cost: In orienteering, the length that each visit adds.
        paths: The number of short and dissimilar paths to find, from 2 to 1000. It turns a
            symmetric TSP into a `PathDissimilarity`. An end that is not given then lies as far as
            it can from the other.

    Returns:
        A `Problem` with these options.

    Raises:
        InputError: There is no such node, or an option does not apply to this kind of problem, or
            the options contradict each other.

    Example:
        >>> import reference
        >>> line = reference.from_points({"a": (0, 0), "b": (1, 0), "c": (2, 0), "d": (3, 0)})
        >>> path = reference.configure(line, start="b", end="c")
        >>> path
        <TSP of 4 nodes, open, from b, to c>
        >>> reference.solve(path).tour
        [1, 0, 3, 2]
    """
    check_is_problem(problem)
    is_open = truth(open, "open")
    if start is not None:
        problem = replace(problem, start=node(start, problem.node_labels, "start"))
    if end is not None:
        problem = replace(problem, end=node(end, problem.node_labels, "end"))
    if is_open and (paths is not None or not isinstance(problem, TourProblem)):
        raise InputError("only tours can be opened; give a start and an end instead")
    if paths is not None:
        problem = _with_paths(problem, whole(paths, "the number of paths", 2, _MOST_PATHS))

    if isinstance(problem, Orienteering):
        if max_length is not None:
            problem = replace(problem, max_length=not_negative(max_length, "max_length"))
        if visit_cost is not None:
            problem = replace(problem, visit_cost=not_negative(visit_cost, "visit_cost"))
        return problem
    if max_length is not None or visit_cost is not None:
        raise InputError(
            "a maximum length and a visit cost are for orienteering, which needs scores"
        )
    if isinstance(problem, TourProblem):
        return with_ends(problem, problem.open or is_open, problem.start, problem.end)
    if problem.start == problem.end:
        raise InputError("the paths must end at another node than they start at")
    return problem


def configure_by_name(problem: Problem, options: Mapping[str, Any], source: str | None) -> Problem:
    """`configure`, with the start and the end named as in the input. Errors name `source`."""
    try:
        return configure(
            problem,
            open=options.get("open", False),
            start=_node_called(problem, options.get("start")),
            end=_node_called(problem, options.get("end")),
            max_length=options.get("max_length"),
            visit_cost=options.get("visit_cost"),
            paths=options.get("paths"),
        )
    except InputError as error:
        raise InputError(error.cause, source) from None


def _node_called(problem: Problem, name: object) -> int | None:
    if name is None:
        return None
    labels = list(map(str, problem.node_labels))
    if str(name) in labels:
        return labels.index(str(name))
    if all(isinstance(label, int) for label in problem.node_labels):
        raise InputError(
            f"there is no node {quoted(name)}; they run from {labels[0]} to {labels[-1]}"
        )
    raise InputError(unknown("node", str(name), labels[:MOST_NAMES_TO_SUGGEST_FROM]))


def with_ends(
    problem: _TourProblem, is_open: bool, start: int | None, end: int | None
) -> _TourProblem:
    """A tour that ends at its start is closed, and any other end makes it an open path."""
    if start is not None and start == end:
        if is_open and problem.n > 1:
            raise InputError("an open path cannot end where it starts")
        return replace(problem, open=is_open, start=start, end=None)
    if end is not None:
        is_open = True
    if isinstance(problem, GTSP):
        if any(start in cluster and end in cluster for cluster in problem.clusters):
            raise InputError("the start and the end are in the same cluster")
    if isinstance(problem, TSP) and problem.fixed_edges and is_open:
        _check_path_can_have_fixed_edges(problem, start, end)
    return replace(problem, open=is_open, start=start, end=end)


def _check_path_can_have_fixed_edges(problem: TSP, start: int | None, end: int | None) -> None:
    """A path is a tour through one more node, to which its given ends have fixed edges."""
    depot = problem.n
    edges = list(problem.fixed_edges)
    if start is not None:
        edges.append((depot, start))
    if end is not None:
        edges.append((end, depot))
    check_fixed_edges(edges, [*problem.node_labels, "the path's end"], problem.symmetric)


def _with_paths(problem: Problem, paths: int) -> PathDissimilarity:
    """The problem of finding this many dissimilar paths among the nodes of a symmetric TSP."""
    if isinstance(problem, PathDissimilarity):
        return replace(problem, paths=paths)
    if not isinstance(problem, TSP) or problem.kind != "tsp":
        raise InputError(
            f"path dissimilarity needs symmetric distances, not a {problem.kind} problem"
        )
    if problem.fixed_edges:
        raise InputError("path dissimilarity takes no fixed edges")
    whole(problem.n, "the number of nodes for path dissimilarity", 2, limits.MAX_DENSE_NODES)
    distances, edges = _distances_and_edges(problem.costs)
    if any(length < 0 for _, _, length in edges):
        raise InputError("path dissimilarity needs lengths that are not negative")
    start, end = _far_ends(distances, problem.start, problem.end)
    shared = (problem.name, problem.labels, problem.points, start, end)
    return PathDissimilarity(distances, *shared, edges, paths, problem.read_as)


def _distances_and_edges(costs: Costs) -> tuple[Costs, list[tuple[int, int, int]]]:
    """The distances between all nodes, and the edges (i, j, length) that paths may use."""
    from reference.core._edge_lists import has_places
    from reference.grasp.graphs import sparse_edges

    if isinstance(costs, RestrictedCosts) and has_places(costs):
        edges = []
        for i, lengths in enumerate(costs.lengths):
            edges += [(i, j, lengths[j]) for j in sorted(lengths) if i < j]
        return costs.base, edges
    if costs.missing is not None:
        raise InputError(
            "path dissimilarity needs a distance between any two nodes: give points and edges"
        )
    return costs, sparse_edges(costs)


def _far_ends(distances: Costs, start: int | None, end: int | None) -> Edge:
    """An end that is not given lies as far as it can from the other."""
    from reference.grasp.graphs import farthest_pair

    if start is not None and end is not None:
        return start, end
    if start is not None:
        return start, _farthest_from(distances, start)
    if end is not None:
        return _farthest_from(distances, end), end
    return farthest_pair(distances)


def _farthest_from(distances: Costs, u: int) -> int:
    row = distances.row(u)
    return max((v for v in range(distances.n) if v != u), key=row.__getitem__)


def check_has_limit(problem: Problem) -> None:
    """Orienteering may be built without its length limit, but not solved or verified."""
    if isinstance(problem, Orienteering) and problem.max_length is None:
        raise InputError(
            "orienteering needs a length limit: give --max-length, or max_length to configure"
        )


def check_solvable(problem: Problem) -> None:
    """Refuse a problem that no algorithm takes, now that all its options are known."""
    if isinstance(problem, (Orienteering, MultiObjectiveTSP)):
        whole(problem.n, f"the number of nodes for {problem.kind}", 1, limits.MAX_DENSE_NODES)
    check_has_limit(problem)
    if isinstance(problem, Orienteering):
        lowest, _ = problem.costs.span()
        if lowest < 0:
            raise InputError("orienteering needs costs that are not negative")
