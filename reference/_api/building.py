"""Problems from files and from Python values. Arguments are copied, and never changed."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from inspect import signature
from math import inf
from typing import IO, Any

from reference._api import frames
from reference._api.graphs import edges_among
from reference._api.nodes import assemble, labels_from, warn
from reference._api.table_options import table_options
from reference._api.values import cost_or_mark, file_or_name, listed, table, truth, whole
from reference.core import limits
from reference.core._edge_lists import understood_edges
from reference.core._matrices import Rows, look_for_marks, understood_matrix
from reference.core._real_metrics import as_drawn, check_dimensions, first_off_earth, in_words
from reference.core.costs import Costs, Point
from reference.core.errors import InputError, quoted
from reference.core.metrics import PointCosts, SphereCosts, Unrounded
from reference.core.problems import Problem
from reference.core.scaling import Number
from reference.formats._tables.columns import roles_of
from reference.formats.problems import read_problem
from reference.formats.text import Path, load


def read(
    path: Path | IO[Any],
    *more: Path | IO[Any],
    encoding: str | None = None,
    unrounded: bool = False,
    layout: str | None = None,
    header: bool | None = None,
    columns: Mapping[str, Any] | None = None,
    metric: str | None = None,
    directed: bool | None = None,
    no_edge: Number | None = None,
) -> Problem:
    """Read a problem from a file, whose content tells its format.

    docs/formats.md lists the formats. The arguments from `layout` on are for a table in CSV, TSV or
    JSON that does not speak for itself, and docs/tables.md explains them.

    Args:
        path: The name of the file, or a file that is open.
        *more: Further files. Several TSPs are the objectives of one problem, and a list of edges
            after a table of points says which edges exist.
        encoding: The encoding of the text, such as "cp1251", if it is neither UTF-8 nor UTF-16.
        unrounded: Whether to leave the Euclidean distances of a TSPLIB file unrounded.
        layout: What the rows of a table are: "points", "matrix" or "edges".
        header: Whether the first row of a table is a header.
        columns: A dict from a role, such as "x", to a heading or to a column's number from 1.
        metric: How to measure between points. It is one of the names that `from_points` takes.
        directed: Whether a cost holds in one direction only.
        no_edge: The number that marks a missing edge, such as 9999.

    Returns:
        A `Problem` of the kind that the file holds. Its `read_as` says how the file was understood.

    Raises:
        InputError: A file or an argument cannot be used. The message names file, line and cause.

    Warns:
        InputWarning: The input could have meant something else.

    Example:
        >>> import io, reference
        >>> stops = io.StringIO("east,north\\n0,0\\n3,4\\n")
        >>> reference.read(stops, columns={"x": "east", "y": "north"}).n
        2
    """
    if encoding is not None and not isinstance(encoding, str):
        raise InputError(f"encoding must be a name such as 'cp1251', not {quoted(encoding)}")
    options = table_options(layout, header, columns, metric, directed, no_edge)
    sources = [load(file_or_name(each), encoding) for each in (path, *more)]
    return read_problem(sources, truth(unrounded, "unrounded"), options)


def from_matrix(
    matrix: Any,
    *,
    names: Any = None,
    clusters: Any = None,
    scores: Any = None,
    fixed_edges: Any = None,
    directed: bool | None = None,
    no_edge: Number | None = None,
) -> Problem:
    """Make a problem from a square matrix of costs.

    None, infinity, NaN, `pandas.NA` and a masked entry each mark a missing edge. But if one whole
    half of the matrix is NaN, `NA` or masked, the other half is mirrored. A matrix that is
    symmetric but for noise is evened out.

    Give at most one of `clusters`, `scores` and `fixed_edges`.

    Args:
        matrix: `matrix[i][j]` is the cost from node i to node j, and the diagonal is ignored. A
            data frame is read by its labels; pass `frame.to_numpy()` to go by place.
        names: A different name for each node.
        clusters: Lists of nodes, which hold each node once. A tour visits one node of each list.
        scores: A number, or a row of numbers, for each node. A route collects them, within the
            `max_length` that `configure` must give it. A dict goes by the nodes' names, and so does
            a series or a frame whose labels are those names.
        fixed_edges: Pairs of nodes that the tour must join.
        directed: If it is true, nothing is mirrored or evened out. If it is false, a half of zeros
            or infinities is mirrored too, and a matrix that is still asymmetric is refused.
        no_edge: A number that marks a missing edge too, such as 9999.

    Returns:
        A `GTSP` if there are clusters, an `Orienteering` if there are scores, or else a `TSP`.

    Raises:
        InputError: The matrix is not square or holds something that is no cost, or another argument
            does not fit it.

    Warns:
        InputWarning: The matrix was changed, or a number in it looks like a mark for no edge.

    Example:
        >>> import reference
        >>> one_way = reference.from_matrix([[0, 1, 9], [None, 0, 2], [3, 9, 0]])
        >>> one_way
        <TSP of 3 nodes, asymmetric, missing edges>
        >>> result = reference.solve(one_way)
        >>> result.cost, result.tour
        (6, [0, 1, 2])
    """
    options = table_options(directed=directed, no_edge=no_edge)
    if hasattr(matrix, "tocoo"):  # a sparse matrix of SciPy
        whole(max(matrix.shape), "the number of rows of matrix", 1, limits.MAX_MATRIX_NODES)
        matrix = matrix.toarray()
    if frames.is_frame(matrix):
        matrix, own_names = frames.matrix_in(matrix, warn)
        names = own_names if names is None else names

    def entry(value: Any, what: str) -> Number:
        return cost_or_mark(value, what, options.no_edge)

    rows = table(matrix, "matrix", limits.MAX_MATRIX_NODES, entry)
    if len(rows) != len(rows[0]):
        raise InputError(f"the matrix has {len(rows)} rows of {len(rows[0])}; it must be square")
    if options.no_edge is None:
        look_for_marks(rows, warn)
    costs, remarks = understood_matrix(rows, options.directed, warn)
    read_as = f"a matrix of {len(rows)} rows; {', '.join(remarks)}"
    labels = labels_from(names, costs.n)
    return assemble(costs, labels, None, read_as, clusters, scores, fixed_edges)


def from_points(
    points: Any,
    *,
    metric: str | Callable[[Any, Any], Any] | None = None,
    names: Any = None,
    clusters: Any = None,
    scores: Any = None,
    fixed_edges: Any = None,
    edges: Any = None,
    directed: bool | None = None,
    columns: Mapping[str, Any] | None = None,
) -> Problem:
    """Make a problem from coordinates, or from any objects and a function for their distance.

    A data frame is read by its headings, as docs/tables.md says of a table. Its index gives the
    names if no heading such as "name" or "id" does. Two columns with other headings are x and y.
    Pass `frame.to_numpy()` to go by place.

    Args:
        points: A list of points, a dict of them by name, or a data frame.
        metric: The default is "euclidean", which is not rounded. The other names are "manhattan",
            "chebyshev", "haversine" (from latitude and longitude to kilometres), and TSPLIB's
            weight types, such as "EUC_2D". It may also be a function of two points, which may then
            be any objects. That is called once for each ordered pair, and its results are read as
            `from_matrix` reads a matrix.
        names, clusters, scores, fixed_edges: As for `from_matrix`.
        edges: The only edges that exist, each as (i, j) or (i, j, length). By default all do.
        directed: Whether each of the `edges`, or each result of a function, holds only from i to j.
        columns: For a data frame, a dict from a role, such as "x", to a heading or to a column's
            number from 1.

    Returns:
        A `GTSP` if there are clusters, an `Orienteering` if there are scores, or else a `TSP`.

    Raises:
        InputError: A point is not made of finite numbers, or another argument does not fit the
            points. An exception from your own function is passed on as it is.

    Warns:
        InputWarning: The input could have meant something else.

    Example:
        >>> import reference
        >>> places = {"a": (0, 0), "b": (3, 4), "c": (3, 0)}
        >>> stops = reference.from_points(places, metric="manhattan")
        >>> result = reference.solve(stops, open=True, start="b")
        >>> result.cost, [stops.node_labels[v] for v in result.tour]
        (7.0, ['b', 'c', 'a'])
        >>> def difference(u, v):
        ...     return abs(len(u) - len(v))
        >>> words = reference.from_points(["a", "abc", "ab"], metric=difference)
        >>> reference.solve(words, open=True, start=0).tour
        [0, 2, 1]
    """
    function = metric if callable(metric) else None
    options = table_options(metric=None if function else metric, directed=directed, columns=columns)
    chosen = options.metric
    own_names = None
    remarks = []
    points = frames.as_frame(points)
    if isinstance(points, Mapping):
        _check_has_no_columns(points)
        own_names = list(points)
        points = list(points.values())
    elif frames.is_frame(points) and (not function or options.columns or _has_axes(points)):
        frame = frames.points_in(points, options, warn)
        points, chosen, own_names = frame.points, frame.metric, frame.names
        if clusters is None and scores is None and fixed_edges is None:
            clusters, scores = frame.clusters, frame.scores
        remarks.append(frame.read_as)
    elif options.columns:
        raise InputError("columns is for a data frame")

    costs: Costs
    if function:
        objects = listed(points, "points")
        costs, _ = understood_matrix(_measured(objects, function), options.directed, warn)
        drawn = _to_draw(objects)
        remarks.append("distances from a function")
    else:
        costs = _point_costs(points, chosen or Unrounded)
        drawn = as_drawn(costs)
        remarks.append(in_words(type(costs)))
    labels = labels_from(own_names if names is None else names, costs.n)
    if edges is not None:
        given = edges_among(edges, labels)
        costs, about_edges = understood_edges(given, labels, costs, options.directed, warn)
        remarks.append(f"{len(given)} edges, {', '.join(about_edges)}")
    read_as = "; ".join([f"{costs.n} points", *remarks])
    return assemble(costs, labels, drawn, read_as, clusters, scores, fixed_edges)


def _has_axes(frame: Any) -> bool:
    return bool(roles_of(frames.headings_of(frame), {}, "points"))


def _check_has_no_columns(points: Mapping[Any, Any]) -> None:
    """A dict has a point for each name. One of the form {"x": [...], "y": [...]} has not."""
    if roles_of(list(map(str, points)), {}, "points"):
        first = listed(next(iter(points.values())), "a point")
        if len(points) == 2 or len(first) != 2:
            raise InputError(
                "this dict has columns, and not points; pass a data frame of it, or zip them"
            )


def _point_costs(points: Any, metric: type[PointCosts]) -> PointCosts:
    checked: list[Point] = [tuple(row) for row in table(points, "points", limits.MAX_NODES)]
    check_dimensions(metric, len(checked[0]))
    off_earth = first_off_earth(checked) if issubclass(metric, SphereCosts) else None
    if off_earth:
        place, cause = off_earth
        raise InputError(f"points[{place}]: {cause}")
    return metric(checked)


def _measured(objects: list[Any], distance: Callable[[Any, Any], Any]) -> Rows:
    """The matrix of a caller's function. An error within that function is left as it is."""
    n = whole(len(objects), "the number of points for a function", 1, limits.MAX_MATRIX_NODES)
    _check_takes_two(distance)
    rows: Rows = [[inf] * n for _ in range(n)]
    for i, a in enumerate(objects):
        what = f"a distance from points[{i}]"
        for j, b in enumerate(objects):
            if i != j:
                rows[i][j] = cost_or_mark(distance(a, b), what)
    return rows


def _check_takes_two(distance: Callable[..., Any]) -> None:
    try:
        signature(distance).bind(None, None)
    except ValueError:
        pass  # a function that is not written in Python need not tell its arguments
    except TypeError:
        raise InputError("a function that is given as the metric must take two points") from None


def _to_draw(objects: list[Any]) -> list[Point] | None:
    """The objects that a function measures, if they are points in the plane."""
    try:
        rows = table(objects, "points", limits.MAX_NODES)
    except InputError:
        return None
    return [tuple(row) for row in rows] if len(rows[0]) == 2 else None
