"""Problems from CSV and TSV: a table of points, a matrix, or the edges of a graph."""

from __future__ import annotations

import re
from dataclasses import replace
from math import inf

from reference.core import limits
from reference.core.costs import Point
from reference.core.errors import quoted
from reference.core.metrics import GreatCircle, Unrounded
from reference.core.problems import GTSP, TSP, Label, Orienteering, Problem
from reference.core.restricted import RestrictedCosts
from reference.core.scaling import matrix_costs, scaled, scaled_scores
from reference.formats.sheet import Numbers, Row, heading, is_numeric, read_labels, read_rows
from reference.formats.text import Source, parse_number

_ROLES = {
    "name": "name|label|city|place|location|site|stop|town|point",
    "id": "id|node|no|nr|number|index",
    "x": "x|xcoord(inate)?|coordx|easting",
    "y": "y|ycoord(inate)?|coordy|northing",
    "z": "z|zcoord(inate)?",
    "latitude": "lat|latitude",
    "longitude": "lon|lng|long|longitude",
    "cluster": "cluster(id)?|group|set",
    "score": "(score|profit|prize).*",
    "from": "from|source",
    "to": "to|target",
    "length": "length|cost|weight|distance",
}
_Columns = dict[str, list[int]]


def read_table(source: Source) -> Problem:
    rows = read_rows(source)
    for place, row in enumerate(rows[:20]):
        columns, body = _columns(row), rows[place + 1 :]
        if ("x" in columns and "y" in columns) or {"latitude", "longitude"} <= columns.keys():
            if not _labels_a_matrix(row, body):
                return _points(source, columns, _body(source, row, body, columns))
    while len(rows) > 1 and _is_title(rows[0], rows[-1]):
        del rows[0]
    width = len(rows[-1].cells)
    if _labels_a_matrix(rows[0], rows[1:]) or width > 3 or _is_square(source, rows):
        return _matrix(source, rows)
    if not all(map(is_numeric, rows[0].cells[-2:])):
        cause = "expected columns x and y, or latitude and longitude, or a square matrix"
        raise source.error(f"{cause}; found {quoted(', '.join(rows[0].cells))}", rows[0].line)
    return _points(source, _guess_columns(source, rows), rows)


def _columns(header: Row) -> _Columns:
    columns: _Columns = {}
    for place, cell in enumerate(header.cells):
        role = next((r for r, names in _ROLES.items() if re.fullmatch(names, heading(cell))), "")
        columns.setdefault(role, []).append(place)
    return columns


def _body(source: Source, header: Row, rows: list[Row], columns: _Columns) -> list[Row]:
    """The rows below a header. They may leave off only columns at the end that we do not read."""
    for role, places in columns.items():
        if len(places) > 1 and role not in ("", "name", "id", "score"):
            raise source.error(f"two columns are named {role}", header.line)
    if not rows:
        raise source.error("there are no rows below the header", header.line)
    least = 1 + max(places[-1] for role, places in columns.items() if role)
    for line, cells in rows:
        if len(cells) < least or any(cells[len(header.cells) :]):
            raise source.error(f"expected {len(header.cells)} fields, found {len(cells)}", line)
    return rows


def _is_title(row: Row, last: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    return not any(map(is_numeric, filled)) and (
        len(filled) == 1 or len(filled) < len(last.cells) - 1
    )


def _labels_a_matrix(header: Row, body: list[Row]) -> bool:
    """Whether the names above the columns are those before the rows, in any order."""
    names = sorted(row.cells[0].casefold() for row in body if row.cells)
    has_corner = len(header.cells) == len(body) + 1 and not is_numeric(header.cells[0])
    return bool(body) and sorted(map(str.casefold, header.cells[has_corner:])) == names


def _is_square(source: Source, rows: list[Row]) -> bool:
    """Whether up to three columns without a header are a matrix rather than points."""
    n = len(rows[-1].cells)
    body = rows[-n:]
    if len(rows) not in (n, n + 1) or any(len(row.cells) != n for row in rows):
        return False
    if len(rows) > n and all(map(is_numeric, rows[0].cells)):
        return False
    diagonal = {row.cells[i] for i, row in enumerate(body)}
    is_matrix = all(parse_number(cell) in (0, inf) or cell in ("", "-") for cell in diagonal)
    if is_matrix and len(rows) == n == 2 and body[0].cells[1] != body[1].cells[0]:
        cause = "this could be two points or a matrix; add the header x,y or label the matrix"
        raise source.error(cause, rows[0].line)
    return is_matrix or (n == 3 and len(diagonal) == 1)


def _guess_columns(source: Source, rows: list[Row]) -> _Columns:
    width = len(rows[0].cells)
    for line, cells in rows:
        if len(cells) != width or width not in (2, 3):
            expected = width if width in (2, 3) else "2 or 3"
            raise source.error(f"expected {expected} fields, found {len(cells)}", line)
    if width == 2:
        return {"x": [0], "y": [1]}
    first = [row.cells[0] for row in rows]
    counting = [[str(i + start) for i in range(len(rows))] for start in (0, 1)]
    if all(map(is_numeric, first)) and first not in counting:
        cause = "three columns of numbers are ambiguous; add the header name,x,y or x,y,z"
        raise source.error(cause, rows[0].line)
    return {"name": [0], "x": [1], "y": [2]}


def _points(source: Source, columns: _Columns, rows: list[Row]) -> Problem:
    source.count(str(len(rows)), rows[-1].line, "the number of points")
    geographic = "latitude" in columns and "longitude" in columns
    axes = ("latitude", "longitude") if geographic else ("x", "y", "z")
    places = [columns[axis][0] for axis in axes if axis in columns]
    size = len(places)
    numeric = [Row(r.line, [r.cells[p] for p in places + columns.get("score", [])]) for r in rows]
    numbers = Numbers(source, numeric)
    table = [[numbers.read(cell, line) for cell in cells] for line, cells in numeric]
    points: list[Point] = [tuple(values[:size]) for values in table]
    for row, point in zip(rows, points):
        if geographic and (abs(point[0]) > 90 or abs(point[1]) > 360):
            raise source.error(
                f"latitude {point[0]}, longitude {point[1]} is not on Earth", row.line
            )
    costs = GreatCircle(points) if geographic else Unrounded(points)
    drawn = [point[::-1] for point in points] if geographic else points
    labels = _names(source, columns, rows)
    if heading(str(labels[-1])) in ("total", "totals", "sum", "grandtotal"):
        source.warn(f"the row {quoted(labels[-1])} is read as a point", rows[-1].line)
    if "cluster" in columns and "score" in columns:
        raise source.error("give a cluster column or score columns, not both", rows[0].line - 1)
    if "score" in columns:
        scores, scale = scaled_scores([values[size:] for values in table])
        return Orienteering(costs, source.stem, labels, drawn, scores=scores, score_scale=scale)
    if "cluster" not in columns:
        return TSP(costs, source.stem, labels, drawn)
    clusters: dict[str, list[int]] = {}
    for v, (line, cells) in enumerate(rows):
        if not cells[columns["cluster"][0]]:
            raise source.error(f"node {labels[v]} is in no cluster", line)
        clusters.setdefault(cells[columns["cluster"][0]], []).append(v)
    return GTSP(costs, source.stem, labels, drawn, clusters=list(clusters.values()))


def _names(source: Source, columns: _Columns, rows: list[Row]) -> list[Label]:
    """The name column, else the id column, else a first column of distinct values, else 1..n."""
    places = columns.get("name") or columns.get("id")
    if not places and 0 in columns.get("", ()):
        first = {row.cells[0] for row in rows}
        places = [0] if len(first - {""}) == len(rows) else None
    if not places:
        return list(range(1, len(rows) + 1))
    return read_labels(source, [(row.line, row.cells[places[0]]) for row in rows])


def _matrix(source: Source, rows: list[Row]) -> TSP:
    top, names = rows[0], None
    is_text = [bool(c) and not is_numeric(c) and not _is_absent(c) for c in top.cells]
    if _labels_a_matrix(top, rows[1:]):
        names = [(top.line, name) for name in top.cells[1 - len(rows) :]]
        by_name = {row.cells[0]: Row(row.line, row.cells[1:]) for row in rows[1:]}
        folded = {name.casefold(): row for name, row in by_name.items()}
        rows = [by_name.get(name, folded[name.casefold()]) for _, name in names]
    elif len(rows) == len(top.cells) + 1 and (any(is_text) or _counts_up(top.cells)):
        names, rows = [(top.line, name) for name in top.cells], rows[1:]
    elif len(top.cells) == len(rows) + 1 and is_text[0] and not any(is_text[1:]):
        names = [(row.line, row.cells[0]) for row in rows]
        rows = [Row(row.line, row.cells[1:]) for row in rows]
    elif sum(is_text) > 1:
        cause = (
            "expected columns x and y, or latitude and longitude, or the names of a matrix's rows"
        )
        raise source.error(f"{cause}; found {quoted(', '.join(top.cells))}", top.line)
    n = source.count(str(len(rows)), top.line, "the matrix's size", limits.MAX_MATRIX_NODES)
    width = len(names) if names else len(top.cells)
    for line, cells in rows:
        if len(cells) != width:
            raise source.error(f"expected {width} costs, found {len(cells)}", line)
    if width != n:
        cause = (
            f"{n} rows of {width} numbers are no square matrix; points need a header such as x,y"
        )
        raise source.error(cause, rows[-1].line)
    labels = read_labels(source, names) if names else range(1, n + 1)
    numbers = Numbers(source, rows)
    table = [
        [inf if _is_absent(c) else numbers.read(c, line) for c in cells] for line, cells in rows
    ]
    return TSP(matrix_costs(table), source.stem, labels)


def _counts_up(cells: list[str]) -> bool:
    return cells in ([str(i + start) for i in range(len(cells))] for start in (0, 1))


def _is_absent(cell: str) -> bool:
    return cell.lower() in ("", "-", "∞", "inf", "+inf", "infinity")


def is_edge_table(source: Source) -> bool:
    return any({"from", "to"} <= _columns(row).keys() for row in read_rows(source)[:20])


def restrict_to_edges(problem: Problem, source: Source) -> Problem:
    """Keep only the edges of a table with the columns from, to and, optionally, length."""
    rows = read_rows(source)
    place = next(i for i, row in enumerate(rows) if {"from", "to"} <= _columns(row).keys())
    columns, costs = _columns(rows[place]), problem.costs
    rows = _body(source, rows[place], rows[place + 1 :], columns)
    index = {str(label): i for i, label in enumerate(problem.node_labels)}
    given = [Row(row.line, [row.cells[p] for p in columns.get("length", ())]) for row in rows]
    numbers, edges = Numbers(source, given), []
    for (line, cells), (_, length) in zip(rows, given):
        names = [cells[columns[role][0]] for role in ("from", "to")]
        for name in names:
            if name not in index:
                raise source.error(f"there is no node {quoted(name)}", line)
        i, j = index[names[0]], index[names[1]]
        cost = scaled(numbers.read(length[0], line), costs.scale) if length else costs.cost(i, j)
        edges.append((i, j, cost))
    return replace(problem, costs=RestrictedCosts(costs, edges))
