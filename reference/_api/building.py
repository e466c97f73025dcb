"""Problems from files and from Python values. Arguments are copied, and never changed."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any

from reference._api.values import file_name, listed, number, truth, whole
from reference._api.variants import with_ends
from reference.core import limits
from reference.core.checks import check_clusters, check_fixed_edges
from reference.core.costs import Costs, Edge, Point
from reference.core.errors import InputError, InputWarning, quoted, unknown
from reference.core.metrics import METRICS, SphereCosts
from reference.core.problems import GTSP, TSP, Label, MultiObjectiveTSP, Orienteering, Problem
from reference.core.restricted import RestrictedCosts
from reference.core.scaling import Number, matrix_costs, scaled, scaled_scores
from reference.formats.problems import read_problem
from reference.formats.text import Path, load


def read(path: Path, *more: Path, encoding: str | None = None, unrounded: bool = False) -> Problem:
    """The problem in a file of any supported format. Several files are several objectives."""
    if encoding is not None and not isinstance(encoding, str):
        raise InputError(f"encoding must be a name such as 'cp1251', not {quoted(encoding)}")
    sources = [load(file_name(each), encoding) for each in (path, *more)]
    return read_problem(sources, truth(unrounded, "unrounded"))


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
    dimensions = [2, 3] if key == "EUCLIDEAN" else [METRICS[key].dimensions]
    if len(table[0]) not in dimensions:
        raise InputError(f"{key} does not take points with {len(table[0])} coordinates")

    costs: Costs = METRICS[key](table)
    if isinstance(costs, SphereCosts):
        _check_on_earth(table)
        table = [(longitude, latitude) for latitude, longitude in table]  # as a map shows them
    if edges is not None:
        with_lengths = [_edge_with_length(edge, costs) for edge in listed(edges, "edges")]
        costs = RestrictedCosts(costs, with_lengths)
    return _problem(costs, table, names, clusters, scores, fixed_edges)


def combine(*problems: Problem) -> MultiObjectiveTSP:
    """The multi-objective TSP that has the costs of each of these TSPs as an objective.

    One tour serves them all, so it is open, or has a given start or end, if any of them says so.
    """
    whole(len(problems), "the number of objectives", 2, limits.MAX_OBJECTIVES)
    tsps: list[TSP] = []
    for problem in problems:
        if not isinstance(problem, TSP) or problem.fixed_edges:
            raise InputError("each objective must be a plain TSP without fixed edges")
        tsps.append(problem)
    first, *others = tsps
    for other in others:
        if other.n != first.n:
            raise InputError(f"objectives must have the same size, not {first.n} and {other.n}")

    combined = MultiObjectiveTSP(
        first.costs,
        name="+".join(tsp.name for tsp in tsps if tsp.name),
        labels=_shared_labels(tsps),
        points=first.points,
        other_costs=[other.costs for other in others],
    )
    start = _shared_node([tsp.start for tsp in tsps], "start")
    end = _shared_node([tsp.end for tsp in tsps], "end")
    return with_ends(combined, any(tsp.open for tsp in tsps), start, end)


def _shared_node(nodes: Sequence[int | None], what: str) -> int | None:
    """The start or the end that some objectives give, and that none contradicts."""
    given = sorted({node for node in nodes if node is not None})
    if len(given) > 1:
        raise InputError(f"objectives must have the same {what}, not {given[0]} and {given[1]}")
    return given[0] if given else None


def _shared_labels(tsps: Sequence[TSP]) -> Sequence[Label] | None:
    """The first names that any objective has for the nodes, or else the first one's numbers."""
    named = [tsp for tsp in tsps if any(isinstance(label, str) for label in tsp.node_labels)]
    if not named:
        return tsps[0].labels
    names = list(named[0].node_labels)
    if any(list(tsp.node_labels) != names for tsp in named):
        cause = "the objectives name their nodes differently; they are matched by place, not name"
        warnings.warn(InputWarning(cause), stacklevel=3)
    return names


def _table(values: Any, what: str, most: int, may_be_absent: bool = False) -> list[list[Number]]:
    """Up to `most` rows of numbers, all of one length."""
    rows = listed(values, what)
    whole(len(rows), f"the number of rows of {what}", 1, most)
    table: list[list[Number]] = []
    for i, row in enumerate(rows):
        entry = f"an entry of {what}[{i}]"
        table.append([number(value, entry, may_be_absent) for value in listed(row, f"{what}[{i}]")])
        if len(table[i]) != len(table[0]):
            raise InputError(
                f"{what}[{i}] has {len(table[i])} entries, but {what}[0] has {len(table[0])}"
            )
    return table


def _check_on_earth(points: Sequence[Point]) -> None:
    for i, (latitude, longitude) in enumerate(points):
        if abs(latitude) > 90 or abs(longitude) > 360:
            raise InputError(
                f"points[{i}]: latitude {latitude}, longitude {longitude} is not on Earth"
            )


def _node(value: Any, n: int) -> int:
    return whole(value, "a node", 0, n - 1)


def _edge(edge: Any, n: int) -> Edge:
    ends = listed(edge, "an edge")
    if len(ends) != 2:
        raise InputError(f"an edge must have two nodes, not {quoted(ends)}")
    return _node(ends[0], n), _node(ends[1], n)


def _edge_with_length(edge: Any, costs: Costs) -> tuple[int, int, int]:
    """An edge that is given no length is as long as its ends are apart."""
    fields = listed(edge, "an edge")
    if len(fields) == 3:
        i, j = _edge(fields[:2], costs.n)
        return i, j, scaled(number(fields[2], "a length"), costs.scale)
    i, j = _edge(fields, costs.n)
    return i, j, costs.cost(i, j)


def _labels(names: Any, n: int) -> list[Label]:
    if names is None:
        return list(range(n))
    labels: list[Label] = [
        int(name) if isinstance(name, Integral) else str(name) for name in listed(names, "names")
    ]
    if len(labels) != n or len(set(map(str, labels))) != n:
        raise InputError(f"names must hold {n} distinct names")
    return labels


def _clusters(clusters: Any, labels: Sequence[Label]) -> list[list[int]]:
    groups = []
    for cluster in listed(clusters, "clusters"):
        groups.append([_node(v, len(labels)) for v in listed(cluster, "a cluster")])
    check_clusters(groups, labels)
    return groups


def _score_rows(scores: Any, n: int) -> list[list[Number]]:
    """A row of scores for each node. A single number stands for a row of one."""
    rows = [row if isinstance(row, Iterable) else [row] for row in listed(scores, "scores")]
    table = _table(rows, "scores", limits.MAX_NODES)
    if len(table) != n or not 1 <= len(table[0]) <= limits.MAX_OBJECTIVES:
        raise InputError(f"scores must hold a number or a row for each of the {n} nodes")
    return table


def _problem(
    costs: Costs, points: list[Point] | None, names: Any, clusters: Any, scores: Any, fixed: Any
) -> Problem:
    """A GTSP if there are clusters, orienteering if there are scores, and otherwise a TSP."""
    labels = _labels(names, costs.n)
    if sum(1 for option in (clusters, scores, fixed) if option is not None) > 1:
        raise InputError("give only one of clusters, scores and fixed_edges")
    if clusters is not None:
        return GTSP(costs, "", labels, points, clusters=_clusters(clusters, labels))
    if scores is not None:
        columns, scale = scaled_scores(_score_rows(scores, costs.n))
        return Orienteering(costs, "", labels, points, scores=columns, score_scale=scale)
    edges = []
    if fixed is not None:
        edges = [_edge(edge, costs.n) for edge in listed(fixed, "fixed_edges")]
    fixed_edges = check_fixed_edges(edges, labels, costs.symmetric)
    return TSP(costs, "", labels, points, fixed_edges=fixed_edges)
