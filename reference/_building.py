"""Problems from Python values. Arguments are copied, and never changed."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from math import inf, isnan
from numbers import Integral
from typing import Any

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
    PathDissimilarity,
    Problem,
    TourProblem,
)
from reference.core.restricted import RestrictedCosts
from reference.core.scaling import Number, matrix_costs, scaled, scaled_scores
from reference.grasp.graphs import farthest_pair, sparse_edges


def number(value: Any, what: str, may_be_absent: bool = False) -> Number:
    if may_be_absent and (value is None or (not isinstance(value, str) and _is_infinite(value))):
        return inf
    try:
        plain: Number = int(value) if isinstance(value, Integral) else float(str(value + 0))
    except (TypeError, ValueError, ArithmeticError):
        try:
            plain = float(value + 0)
        except (TypeError, ValueError, ArithmeticError):
            raise InputError(f"{what} must be a number, not {quoted(value)}") from None
    if abs(plain) > limits.MAX_MAGNITUDE or isnan(plain):
        raise InputError(f"{what} is {quoted(plain)}; it must be finite and within 1e15")
    return int(plain) if plain == int(plain) else plain


def _is_infinite(value: Any) -> bool:
    return not hasattr(value, "__len__") and bool(value == inf)


def whole(value: Any, what: str, low: int, high: int) -> int:
    if not isinstance(value, Integral) or isinstance(value, bool) or not low <= int(value) <= high:
        raise InputError(f"{what} must be a whole number from {low} to {high}, not {quoted(value)}")
    return int(value)


def listed(values: Any, what: str) -> list[Any]:
    """A list from any iterable. Data frames iterate over their headings, so they are unwrapped."""
    values = values.to_numpy() if hasattr(values, "to_numpy") else values
    try:
        if not isinstance(values, (str, bytes, dict)):
            return list(values)
    except TypeError:
        pass
    raise InputError(f"{what} must be a list, not {quoted(values)}")


def _table(values: Any, what: str, most: int, may_be_absent: bool = False) -> list[list[Number]]:
    rows = listed(values, what)
    whole(len(rows), f"the number of rows of {what}", 1, most)
    table: list[list[Number]] = []
    for i, row in enumerate(rows):
        name = f"an entry of {what}[{i}]"
        table.append([number(value, name, may_be_absent) for value in listed(row, f"{what}[{i}]")])
        if len(table[i]) != len(table[0]):
            raise InputError(f"{what}[{i}] has {len(table[i])} entries, but {what}[0] has {len(table[0])}")
    return table


def from_matrix(
    matrix: Any, *, names: Any = None, clusters: Any = None, scores: Any = None, fixed_edges: Any = None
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
                raise InputError(f"points[{i}]: latitude {latitude}, longitude {longitude} is not on Earth")
        table = [point[::-1] for point in table]
    if edges is not None:
        costs = RestrictedCosts(costs, [_edge(edge, costs, True) for edge in listed(edges, "edges")])
    return _problem(costs, table, names, clusters, scores, fixed_edges)


def _edge(edge: Any, costs: Costs, may_have_length: bool) -> tuple[int, int, int]:
    fields = listed(edge, "an edge")
    if len(fields) not in (2, 2 + may_have_length):
        raise InputError(f"an edge must have two nodes, not {quoted(fields)}")
    i, j = (whole(v, "a node", 0, costs.n - 1) for v in fields[:2])
    return i, j, scaled(number(fields[2], "a length"), costs.scale) if fields[2:] else costs.cost(i, j)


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
    pairs = [_edge(edge, costs, False)[:2] for edge in listed(() if fixed is None else fixed, "fixed_edges")]
    return TSP(costs, "", labels, points, fixed_edges=check_fixed_edges(pairs, labels, costs.symmetric))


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
        raise InputError(f"expected a problem from read, from_points or from_matrix, not {quoted(problem)}")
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
        raise InputError("a maximum length and a visit cost are for orienteering, which needs scores")
    return _tour_problem(problem, open) if isinstance(problem, TourProblem) else problem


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
        ends = [(i, j) for i, j in ((problem.n, start), (end, problem.n)) if i is not None and j is not None]
        check_fixed_edges([*problem.fixed_edges, *ends], [*problem.node_labels, "the path's end"], problem.symmetric)
    return problem


def _orienteering(problem: Orienteering, max_length: Number | None, visit_cost: Number | None) -> Orienteering:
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
        raise InputError(f"path dissimilarity needs symmetric distances, not a {problem.kind} problem")
    whole(n, "the number of nodes for path dissimilarity", 2, limits.MAX_DENSE_NODES)
    if isinstance(costs, RestrictedCosts):
        edges = [(i, j, d) for i, row in enumerate(costs.lengths) for j, d in sorted(row.items()) if i < j]
        costs = costs.base
    elif costs.missing is not None:
        raise InputError("path dissimilarity needs a distance between any two nodes: give points and edges")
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
    return PathDissimilarity(costs, problem.name, problem.labels, problem.points, start, end, edges, paths)


def check_solvable(problem: Problem) -> None:
    """What cannot be asked of a problem until all its options are known."""
    if isinstance(problem, (Orienteering, MultiObjectiveTSP)):
        whole(problem.n, f"the number of nodes for {problem.kind}", 1, limits.MAX_DENSE_NODES)
    if isinstance(problem, Orienteering):
        if problem.max_length is None:
            raise InputError("orienteering needs a length limit: give --max-length")
        if problem.costs.span()[0] < 0:
            raise InputError("orienteering needs costs that are not negative")
