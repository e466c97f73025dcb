"""Problems from files and from Python values. Arguments are copied, and never changed."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Integral
from typing import Any

from reference._api.values import listed, number, whole
from reference.core import limits
from reference.core.checks import check_clusters, check_fixed_edges
from reference.core.costs import Costs, Point
from reference.core.errors import InputError, quoted, unknown
from reference.core.metrics import METRICS, SphereCosts
from reference.core.problems import (
    GTSP,
    TSP,
    Label,
    MultiObjectiveTSP,
    Orienteering,
    Problem,
)
from reference.core.restricted import RestrictedCosts
from reference.core.scaling import Number, matrix_costs, scaled, scaled_scores
from reference.formats.problems import read_problem
from reference.formats.text import Path, load


def read(path: Path, *more: Path, encoding: str | None = None, unrounded: bool = False) -> Problem:
    """The problem in a file of any supported format. Several files are several objectives."""
    return read_problem([load(each, encoding) for each in (path, *more)], unrounded)


def _table(values: Any, what: str, most: int, may_be_absent: bool = False) -> list[list[Number]]:
    rows = listed(values, what)
    whole(len(rows), f"the number of rows of {what}", 1, most)
    table: list[list[Number]] = []
    for i, row in enumerate(rows):
        name = f"an entry of {what}[{i}]"
        table.append([number(value, name, may_be_absent) for value in listed(row, f"{what}[{i}]")])
        if len(table[i]) != len(table[0]):
            raise InputError(
                f"{what}[{i}] has {len(table[i])} entries, but {what}[0] has {len(table[0])}"
            )
    return table


def from_matrix(
    matrix: Any,
    *,
    names: Any = None,
    clusters: Any = None,
    scores: Any = None,
    fixed_edges: Any = None,
) -> Problem:
    """A problem from the costs matrix[i][j]. Infinity or None marks a missing edge.

    With `clusters`, lists of nodes, it is a GTSP. With `scores`, one number or a row of numbers
    for each node, it is an orienteering problem, which `configure` must give a `max_length`.
    """
    rows = _table(matrix, "matrix", limits.MAX_MATRIX_NODES, may_be_absent=True)
    if len(rows) != len(rows[0]):
        raise InputError(f"the matrix has {len(rows)} rows of {len(rows[0])}; it must be square")
    return _problem(matrix_costs(rows), None, names, clusters, scores, fixed_edges)


def from_points(
    points: Any,
    *,
    metric: str = "EUCLIDEAN",
    names: Any = None,
    clusters: Any = None,
    scores: Any = None,
    fixed_edges: Any = None,
    edges: Any = None,
) -> Problem:
    """A problem from points. The other arguments are those of `from_matrix`.

    `metric` is "EUCLIDEAN" (not rounded), "GREAT_CIRCLE" (latitude and longitude, in kilometres)
    or a TSPLIB weight type. With `edges`, each (i, j) or (i, j, length), no other edge exists.
    """
    key = str(metric).upper().replace("-", "_")
    if key not in METRICS:
        raise InputError(unknown("metric", key, METRICS))
    table: list[Point] = [tuple(row) for row in _table(points, "points", limits.MAX_NODES)]
    if len(table[0]) not in ((2, 3) if key == "EUCLIDEAN" else (METRICS[key].dimensions,)):
        raise InputError(f"{key} does not take points with {len(table[0])} coordinates")
    costs: Costs = METRICS[key](table)
    if isinstance(costs, SphereCosts):
        for i, (latitude, longitude) in enumerate(table):
            if abs(latitude) > 90 or abs(longitude) > 360:
                raise InputError(
                    f"points[{i}]: latitude {latitude}, longitude {longitude} is not on Earth"
                )
        table = [point[::-1] for point in table]
    if edges is not None:
        costs = RestrictedCosts(
            costs, [_edge(edge, costs, True) for edge in listed(edges, "edges")]
        )
    return _problem(costs, table, names, clusters, scores, fixed_edges)


def _edge(edge: Any, costs: Costs, may_have_length: bool) -> tuple[int, int, int]:
    fields = listed(edge, "an edge")
    if len(fields) not in (2, 2 + may_have_length):
        raise InputError(f"an edge must have two nodes, not {quoted(fields)}")
    i, j = (whole(v, "a node", 0, costs.n - 1) for v in fields[:2])
    return (
        i,
        j,
        scaled(number(fields[2], "a length"), costs.scale) if fields[2:] else costs.cost(i, j),
    )


def _problem(
    costs: Costs, points: list[Point] | None, names: Any, clusters: Any, scores: Any, fixed: Any
) -> Problem:
    labels: list[Label] = list(range(costs.n))
    if names is not None:
        labels = [int(x) if isinstance(x, Integral) else str(x) for x in listed(names, "names")]
        if len(set(map(str, labels))) != costs.n or len(labels) != costs.n:
            raise InputError(f"names must hold {costs.n} distinct names")
    if sum(option is not None for option in (clusters, scores, fixed)) > 1:
        raise InputError("give only one of clusters, scores and fixed_edges")
    if clusters is not None:
        groups = [listed(cluster, "a cluster") for cluster in listed(clusters, "clusters")]
        groups = [[whole(v, "a node", 0, costs.n - 1) for v in group] for group in groups]
        check_clusters(groups, labels)
        return GTSP(costs, "", labels, points, clusters=groups)
    if scores is not None:
        rows = [row if isinstance(row, Iterable) else [row] for row in listed(scores, "scores")]
        table = _table(rows, "scores", limits.MAX_NODES)
        if len(table) != costs.n or not 1 <= len(table[0]) <= limits.MAX_OBJECTIVES:
            raise InputError(f"scores must hold a number or a row for each of the {costs.n} nodes")
        columns, scale = scaled_scores(table)
        return Orienteering(costs, "", labels, points, scores=columns, score_scale=scale)
    pairs = [
        _edge(edge, costs, False)[:2]
        for edge in listed(() if fixed is None else fixed, "fixed_edges")
    ]
    return TSP(
        costs, "", labels, points, fixed_edges=check_fixed_edges(pairs, labels, costs.symmetric)
    )


def combine(*problems: Problem) -> MultiObjectiveTSP:
    """The multi-objective TSP that has the costs of each of these TSPs as an objective."""
    whole(len(problems), "the number of objectives", 2, limits.MAX_OBJECTIVES)
    first = problems[0]
    for problem in problems:
        if not isinstance(problem, TSP) or problem.fixed_edges:
            raise InputError("each objective must be a plain TSP without fixed edges")
        if problem.n != first.n:
            raise InputError(f"objectives must have the same size, not {first.n} and {problem.n}")
    name, others = "+".join(p.name for p in problems if p.name), [p.costs for p in problems[1:]]
    return MultiObjectiveTSP(first.costs, name, first.labels, first.points, other_costs=others)
