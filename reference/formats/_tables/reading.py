"""Reads a table whose layout has been decided, and says in words how it was understood."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from functools import partial
from math import inf, isfinite, isnan, nan, ulp

from reference.core import limits
from reference.core._digits import Alteration
from reference.core._edge_lists import GivenEdge, understood_edges
from reference.core._matrices import Rows, look_for_marks, mark_of_32_bits, understood_matrix
from reference.core._real_metrics import as_drawn, check_dimensions, first_off_earth, in_words
from reference.core.costs import Costs, Point
from reference.core.errors import InputError, quoted
from reference.core.metrics import GreatCircle, PointCosts, SphereCosts, Unrounded
from reference.core.problems import GTSP, TSP, Label, Orienteering, Problem
from reference.core.scaling import Number, scaled_scores
from reference.formats._tables.cells import is_blank, is_no_edge, whole_number
from reference.formats._tables.columns import columns_in_words, flag
from reference.formats._tables.headers import at_line
from reference.formats._tables.layouts import Columns, EdgesLayout, MatrixLayout, PointsLayout
from reference.formats._tables.options import TableOptions
from reference.formats.sheet import Numbers, Row, heading, read_labels
from reference.formats.text import Source, parse_number

_TOTALS = ("total", "totals", "sum", "grandtotal")
_MOST_ROWS_COMPARED = 1000  # no larger problem is proved optimal


def _selected(rows: list[Row], places: list[int]) -> list[Row]:
    """The rows with only these columns."""
    return [Row(line, [cells[place] for place in places]) for line, cells in rows]


def read_points(source: Source, layout: PointsLayout, options: TableOptions) -> Problem:
    """A TSP, or orienteering if there are scores, or a GTSP if there are clusters."""
    rows = layout.rows
    columns = layout.columns
    source.count(str(len(rows)), rows[-1].line, "the number of points")
    score_places = columns.get("score", [])
    if len(score_places) > limits.MAX_OBJECTIVES:
        cause = f"there are {len(score_places)} scores; the limit is {limits.MAX_OBJECTIVES}"
        raise source.error(cause, max(1, rows[0].line - 1))

    with at_line(source, rows[0].line):
        metric, places = metric_and_axes(columns, options.metric, bool(layout.headings))
    numeric = _selected(rows, places + score_places)
    numbers = Numbers(source, numeric)
    table = [[numbers.read(cell, line) for cell in cells] for line, cells in numeric]
    points: list[Point] = [tuple(values[: len(places)]) for values in table]
    off_earth = first_off_earth(points) if issubclass(metric, SphereCosts) else None
    if off_earth:
        place, cause = off_earth
        raise source.error(cause, rows[place].line)
    costs = metric(points)

    labels: list[Label] = list(range(1, len(rows) + 1))
    if "name" in columns:
        labels = read_labels(source, [(row.line, row.cells[columns["name"][0]]) for row in rows])
    if heading(str(labels[-1])) in _TOTALS:
        source.warn(f"the row {quoted(labels[-1])} is read as a point", rows[-1].line)

    used = columns_in_words(layout.headings, columns)
    read_as = f"{len(rows)} rows of points, {layout.reason}; {used}; {in_words(metric)}"
    shared = (costs, source.stem, labels, as_drawn(costs))
    if score_places:
        scores, scale = scaled_scores([values[len(places) :] for values in table])
        return Orienteering(*shared, scores=scores, score_scale=scale, read_as=read_as)
    if "cluster" in columns:
        clusters = _clusters(source, rows, columns["cluster"][0], labels)
        return GTSP(*shared, clusters=clusters, read_as=read_as)
    return TSP(*shared, read_as=read_as)


def metric_and_axes(
    columns: Columns, chosen: type[PointCosts] | None, has_header: bool
) -> tuple[type[PointCosts], list[int]]:
    """The metric, and the places of the coordinates in the order in which it takes them.

    On a sphere the latitude comes first. The headings x and y do not say which that is.
    """
    metric = chosen or (GreatCircle if "lat" in columns else Unrounded)
    is_on_sphere = issubclass(metric, SphereCosts)
    if "lat" in columns:
        axes = ["lat", "lon"] if is_on_sphere else ["lon", "lat"]
    elif is_on_sphere and has_header:
        raise InputError(
            "x and y do not say which is the latitude; name them with --columns lat=y,lon=x"
        )
    else:
        axes = [axis for axis in "xyz" if axis in columns]
    check_dimensions(metric, len(axes))
    return metric, [columns[axis][0] for axis in axes]


def _clusters(source: Source, rows: list[Row], place: int, labels: list[Label]) -> list[list[int]]:
    """The nodes, grouped by their cell in this column."""
    clusters: dict[str, list[int]] = {}
    for v, (line, cells) in enumerate(rows):
        if not cells[place]:
            raise source.error(f"node {labels[v]} is in no cluster", line)
        clusters.setdefault(cells[place], []).append(v)
    return list(clusters.values())


def _cost_rows(source: Source, rows: list[Row], no_edge: Number | None) -> Rows:
    """The cells as numbers, with NaN for a blank and infinity for no edge."""
    numbers = Numbers(source, rows)

    def cost(cell: str, line: int) -> Number:
        plain = parse_number(cell)
        is_ordinary = plain is not None and abs(plain) <= limits.MAX_MAGNITUDE
        if not is_ordinary:
            if is_blank(cell):
                return nan
            if is_no_edge(cell):
                return inf
            if no_edge is not None and parse_number(cell.replace(",", ".")) == no_edge:
                return inf
            if plain is not None and limits.MAX_MAGNITUDE < plain < inf:
                cause = f"{quoted(cell)} is beyond the limit of 1e15 in magnitude"
                raise source.error(f"{cause}; if it marks no edge, say so with --no-edge", line)
        value = numbers.read(cell, line)
        return inf if value == no_edge else value

    return [[cost(cell, line) for cell in cells] for line, cells in rows]


def _lost_digits(rows: list[Row], values: Rows) -> Alteration | None:
    """Two cells may differ only in digits that a double does not hold, as 1e-400 and 0 do."""
    first_spelling: dict[Number, str] = {0: "0"}
    for (_, cells), row in zip(rows[:_MOST_ROWS_COMPARED], values):
        for cell, value in zip(cells, row):
            other = first_spelling.setdefault(value, cell)
            if other != cell and isfinite(value) and parse_number(cell) == parse_number(other):
                with suppress(InvalidOperation):  # a number with a comma is not compared
                    if Decimal(cell) != Decimal(other):
                        reason = f"{quoted(cell)} and {quoted(other)} are the same as doubles"
                        return Alteration(reason, ulp(value))
    return None


def read_matrix(source: Source, layout: MatrixLayout, options: TableOptions) -> TSP:
    line = layout.rows[0].line
    n = source.count(str(len(layout.rows)), line, "the matrix's size", limits.MAX_MATRIX_NODES)
    labels = read_labels(source, layout.names) if layout.names else range(1, n + 1)

    warn = partial(source.warn, line=line)
    rows = _cost_rows(source, layout.rows, options.no_edge)
    if options.no_edge is None:
        look_for_marks(rows, warn)
    lost = _lost_digits(layout.rows, rows)
    with at_line(source, line):
        costs, remarks = understood_matrix(rows, options.directed, warn)
    costs.alteration = costs.alteration or lost
    read_as = f"a matrix of {n} rows, {layout.reason}; {', '.join(remarks)}"
    return TSP(costs, source.stem, labels, read_as=read_as)


def read_edges(
    source: Source, layout: EdgesLayout, options: TableOptions, nodes: Problem | None
) -> tuple[Costs, Sequence[Label], str]:
    """The costs, the nodes' names, and the reading in words. `nodes` is a table of their places."""
    rows = layout.rows
    columns = layout.columns
    ends = _selected(rows, columns["from"] + columns["to"])
    labels = _names_at_the_ends(source, ends) if nodes is None else nodes.node_labels
    places = {str(label): place for place, label in enumerate(labels)}

    def node(name: str, line: int) -> int:
        if _plain(name) not in places and name not in places:
            advice = f"choose the column of the nodes' names with {flag('name')}"
            raise source.error(f"there is no node {quoted(name)}; {advice}", line)
        return places[name if name in places else _plain(name)]

    warn = partial(source.warn, line=rows[0].line)
    lengths: Sequence[Number | None] = [None] * len(rows)
    if columns.get("length"):
        table = _cost_rows(source, _selected(rows, columns["length"]), options.no_edge)
        blank = next((row for row in rows if not row.cells[columns["length"][0]]), None)
        if blank and nodes:
            source.warn("an edge whose length is left empty is read as no edge", blank.line)
        mark = mark_of_32_bits(table, warn) if options.no_edge is None else None
        lengths = [inf if isnan(length) or length == mark else length for (length,) in table]
    edges = []
    for (line, (origin, destination)), length in zip(ends, lengths):
        edges.append(GivenEdge(node(origin, line), node(destination, line), length))

    distances = nodes.costs if nodes else None
    with at_line(source, rows[0].line):
        costs, remarks = understood_edges(edges, labels, distances, options.directed, warn)
    if not columns.get("length"):
        remarks.append("each as long as its ends are apart" if nodes else "each of length 1")
    used = columns_in_words(layout.headings, columns)
    read_as = f"{len(rows)} rows of edges, {layout.reason}; {used}; {', '.join(remarks)}"
    return costs, labels, read_as


def _plain(name: str) -> str:
    """A table of floats has the node 7 as 7.0 or 7.000e+00."""
    number = whole_number(name) if "." in name else None
    return name if number is None else str(number)


def _names_at_the_ends(source: Source, ends: list[Row]) -> list[Label]:
    """The nodes in the order of their first mention or, if all are numbers, in ascending order."""
    lines: dict[str, int] = {}
    for line, cells in ends:
        for name in cells:
            lines.setdefault(_plain(name), line)
    source.count(str(len(lines)), ends[-1].line, "the number of nodes")
    labels = read_labels(source, [(line, name) for name, line in lines.items()])
    return sorted(labels) if isinstance(labels[0], int) else labels
