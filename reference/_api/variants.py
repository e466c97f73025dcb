"""Variants of a problem: open paths, given ends, length limits and path sets."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from reference._api.values import number, whole
from reference.core import limits
from reference.core.checks import check_fixed_edges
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
from reference.grasp.graphs import farthest_pair, sparse_edges


def configure(
    problem: Problem,
    *,
    open: bool = False,
    start: int | None = None,
    end: int | None = None,
    max_length: Number | None = None,
    visit_cost: Number | None = None,
    paths: int | None = None,
) -> Problem:
    """A variant of the problem. The arguments are the command's flags, with 0-based nodes."""
    if not isinstance(problem, Problem):
        raise InputError(
            f"expected a problem from read, from_points or from_matrix, not {quoted(problem)}"
        )
    start = problem.start if start is None else whole(start, "start", 0, problem.n - 1)
    end = problem.end if end is None else whole(end, "end", 0, problem.n - 1)
    problem = replace(problem, start=start, end=end)
    if open and (paths is not None or not isinstance(problem, TourProblem)):
        raise InputError("only tours can be opened; give a start and an end instead")
    if paths is not None:
        problem = _path_problem(problem, whole(paths, "the number of paths", 2, 1000))
    if isinstance(problem, Orienteering):
        return _orienteering(problem, max_length, visit_cost)
    if max_length is not None or visit_cost is not None:
        raise InputError(
            "a maximum length and a visit cost are for orienteering, which needs scores"
        )
    return _tour_problem(problem, open) if isinstance(problem, TourProblem) else problem


def configure_by_name(problem: Problem, options: Mapping[str, Any], name: str) -> Problem:
    """`configure`, with the start and the end named as in the input file called `name`."""
    try:
        return configure(
            problem,
            open=bool(options.get("open")),
            start=_node(problem, options.get("start")),
            end=_node(problem, options.get("end")),
            max_length=options.get("max_length"),
            visit_cost=options.get("visit_cost"),
            paths=options.get("paths"),
        )
    except InputError as error:
        raise InputError(error.cause, name) from None


def _node(problem: Problem, name: object) -> int | None:
    if name is None:
        return None
    labels = list(map(str, problem.node_labels))
    if str(name) in labels:
        return labels.index(str(name))
    if all(isinstance(label, int) for label in problem.node_labels):
        raise InputError(
            f"there is no node {quoted(name)}; they run from {labels[0]} to {labels[-1]}"
        )
    raise InputError(unknown("node", str(name), labels[:5000]))


def _tour_problem(problem: TourProblem, is_open: bool) -> TourProblem:
    start, end = problem.start, problem.end
    if start is not None and start == end:
        if is_open and problem.n > 1:
            raise InputError("an open path cannot end where it starts")
        return replace(problem, end=None, open=is_open)
    if isinstance(problem, GTSP) and any(start in c and end in c for c in problem.clusters):
        raise InputError("the start and the end are in the same cluster")
    problem = replace(problem, open=problem.open or is_open or end is not None)
    if isinstance(problem, TSP) and problem.open and problem.fixed_edges:
        ends = [
            (i, j)
            for i, j in ((problem.n, start), (end, problem.n))
            if i is not None and j is not None
        ]
        check_fixed_edges(
            [*problem.fixed_edges, *ends],
            [*problem.node_labels, "the path's end"],
            problem.symmetric,
        )
    return problem


def _orienteering(
    problem: Orienteering, max_length: Number | None, visit_cost: Number | None
) -> Orienteering:
    for name, value in (("max_length", max_length), ("visit_cost", visit_cost)):
        if value is not None:
            if number(value, name) < 0:
                raise InputError(f"{name} must not be negative")
            problem = replace(problem, **{name: number(value, name)})  # type: ignore[arg-type]
    return problem


def _path_problem(problem: Problem, paths: int) -> PathDissimilarity:
    if isinstance(problem, PathDissimilarity):
        return replace(problem, paths=paths)
    costs, n = problem.costs, problem.n
    if problem.kind != "tsp":
        raise InputError(
            f"path dissimilarity needs symmetric distances, not a {problem.kind} problem"
        )
    whole(n, "the number of nodes for path dissimilarity", 2, limits.MAX_DENSE_NODES)
    if isinstance(costs, RestrictedCosts):
        edges = [
            (i, j, d)
            for i, row in enumerate(costs.lengths)
            for j, d in sorted(row.items())
            if i < j
        ]
        costs = costs.base
    elif costs.missing is not None:
        raise InputError(
            "path dissimilarity needs a distance between any two nodes: give points and edges"
        )
    else:
        edges = sparse_edges(costs)
    if any(length < 0 for _, _, length in edges):
        raise InputError("path dissimilarity needs lengths that are not negative")
    start, end = problem.start, problem.end
    if start is None and end is None:
        start, end = farthest_pair(costs)
    given = start if end is None else end
    other = max((v for v in range(n) if v != given), key=costs.row(given or 0).__getitem__)
    start, end = other if start is None else start, other if end is None else end
    if start == end:
        raise InputError("the paths must end at another node than they start at")
    return PathDissimilarity(
        costs, problem.name, problem.labels, problem.points, start, end, edges, paths
    )


def check_solvable(problem: Problem) -> None:
    """What cannot be asked of a problem until all its options are known."""
    if isinstance(problem, (Orienteering, MultiObjectiveTSP)):
        whole(problem.n, f"the number of nodes for {problem.kind}", 1, limits.MAX_DENSE_NODES)
    if isinstance(problem, Orienteering):
        if problem.max_length is None:
            raise InputError("orienteering needs a length limit: give --max-length")
        if problem.costs.span()[0] < 0:
            raise InputError("orienteering needs costs that are not negative")
