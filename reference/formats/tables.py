"""Problems from CSV and TSV: a table of points, a matrix, or the edges of a graph."""

from __future__ import annotations

import re
from dataclasses import replace
from math import inf

from reference.core import limits
from reference.core.costs import Costs, Point
from reference.core.errors import quoted
from reference.core.metrics import GreatCircle, Unrounded
from reference.core.problems import GTSP, TSP, Label, Orienteering, Problem
from reference.core.restricted import RestrictedCosts
from reference.core.scaling import matrix_costs, scaled, scaled_scores
from reference.formats.sheet import Numbers, Row, heading, is_numeric, read_labels, read_rows
from reference.formats.text import Source, parse_number

# What a column is for, by a pattern for its heading. Any other column has the role "".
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
_Columns = dict[str, list[int]]  # the places of the columns that have each role
_Names = list[tuple[int, str]]  # the nodes' names, each after its line

_HEADER_WITHIN = 20  # rows; titles and notes may stand above a header


def read_table(source: Source) -> Problem:
    """Reads points below a header, or else a matrix, or else points without a header."""
    rows = read_rows(source)
    for place, row in enumerate(rows[:_HEADER_WITHIN]):
        columns = _columns(row)
        body = rows[place + 1 :]
        has_coordinates = {"x", "y"} <= columns.keys() or _is_geographic(columns)
        if has_coordinates and not _labels_a_matrix(row, body):
            _check_body(source, row, body, columns)
            return _points(source, columns, body)
    while len(rows) > 1 and _is_title(rows[0], rows[-1]):
        del rows[0]
    too_wide_for_points = len(rows[-1].cells) > 3
    if _labels_a_matrix(rows[0], rows[1:]) or too_wide_for_points or _is_square(source, rows):
        return _matrix(source, rows)
    if not all(map(is_numeric, rows[0].cells[-2:])):
        cause = "expected columns x and y, or latitude and longitude, or a square matrix"
        raise source.error(f"{cause}; found {quoted(', '.join(rows[0].cells))}", rows[0].line)
    return _points(source, _guess_columns(source, rows), rows)


def _columns(header: Row) -> _Columns:
    columns: _Columns = {}
    for place, cell in enumerate(header.cells):
        columns.setdefault(_role(cell), []).append(place)
    return columns


def _role(cell: str) -> str:
    text = heading(cell)
    for role, pattern in _ROLES.items():
        if re.fullmatch(pattern, text):
            return role
    return ""


def _is_geographic(columns: _Columns) -> bool:
    return "latitude" in columns and "longitude" in columns


def _check_body(source: Source, header: Row, rows: list[Row], columns: _Columns) -> None:
    """The rows below a header may leave off only columns at the end that we do not read."""
    for role, places in columns.items():
        if len(places) > 1 and role not in ("", "name", "id", "score"):
            raise source.error(f"two columns are named {role}", header.line)
    if not rows:
        raise source.error("there are no rows below the header", header.line)
    last_read = max(places[-1] for role, places in columns.items() if role)
    for line, cells in rows:
        beyond_the_header = cells[len(header.cells) :]
        if len(cells) <= last_read or any(beyond_the_header):
            raise source.error(f"expected {len(header.cells)} fields, found {len(cells)}", line)


def _is_title(row: Row, last: Row) -> bool:
    """A title has no numbers, and too few cells to be the header of the last row."""
    filled = [cell for cell in row.cells if cell]
    if any(map(is_numeric, filled)):
        return False
    return len(filled) == 1 or len(filled) < len(last.cells) - 1


def _labels_a_matrix(header: Row, body: list[Row]) -> bool:
    """Whether the names above the columns are those before the rows, in any order."""
    if not body:
        return False
    has_corner = len(header.cells) == len(body) + 1 and not is_numeric(header.cells[0])
    above = header.cells[1:] if has_corner else header.cells
    before = [row.cells[0] for row in body if row.cells]
    return sorted(map(str.casefold, above)) == sorted(map(str.casefold, before))


def _is_square(source: Source, rows: list[Row]) -> bool:
    """Whether a table of up to three columns is a matrix rather than points."""
    n = len(rows[-1].cells)
    if len(rows) not in (n, n + 1) or any(len(row.cells) != n for row in rows):
        return False
    if len(rows) > n and all(map(is_numeric, rows[0].cells)):
        return False  # the extra row is no row of names
    body = rows[-n:]
    diagonal = {row.cells[i] for i, row in enumerate(body)}
    is_blank = all(parse_number(cell) in (0, inf) or cell in ("", "-") for cell in diagonal)
    if is_blank and len(rows) == n == 2 and body[0].cells[1] != body[1].cells[0]:
        cause = "this could be two points or a matrix; add the header x,y or label the matrix"
        raise source.error(cause, rows[0].line)
    has_one_filler = n == 3 and len(diagonal) == 1  # such as 9999
    return is_blank or has_one_filler


def _guess_columns(source: Source, rows: list[Row]) -> _Columns:
    """Without a header, two columns are x and y, and three are a name, x and y."""
    width = len(rows[0].cells)
    if width not in (2, 3):
        raise source.error(f"expected 2 or 3 fields, found {width}", rows[0].line)
    for line, cells in rows:
        if len(cells) != width:
            raise source.error(f"expected {width} fields, found {len(cells)}", line)
    if width == 2:
        return {"x": [0], "y": [1]}
    first = [row.cells[0] for row in rows]
    if all(map(is_numeric, first)) and not _counts_up(first):
        cause = "three columns of numbers are ambiguous; add the header name,x,y or x,y,z"
        raise source.error(cause, rows[0].line)
    return {"name": [0], "x": [1], "y": [2]}


def _selected(rows: list[Row], places: list[int]) -> list[Row]:
    """The rows with only these columns."""
    return [Row(line, [cells[place] for place in places]) for line, cells in rows]


def _points(source: Source, columns: _Columns, rows: list[Row]) -> Problem:
    """A TSP, or orienteering if there are scores, or a GTSP if there are clusters."""
    source.count(str(len(rows)), rows[-1].line, "the number of points")
    axes = ("latitude", "longitude") if _is_geographic(columns) else ("x", "y", "z")
    places = [columns[axis][0] for axis in axes if axis in columns]
    dimensions = len(places)
    numeric = _selected(rows, places + columns.get("score", []))
    numbers = Numbers(source, numeric)
    table = [[numbers.read(cell, line) for cell in cells] for line, cells in numeric]
    points: list[Point] = [tuple(values[:dimensions]) for values in table]

    costs: Costs
    if _is_geographic(columns):
        _check_on_earth(source, rows, points)
        costs = GreatCircle(points)
        drawn: list[Point] = [(longitude, latitude) for latitude, longitude in points]
    else:
        costs = Unrounded(points)
        drawn = points

    labels = _names(source, columns, rows)
    if heading(str(labels[-1])) in ("total", "totals", "sum", "grandtotal"):
        source.warn(f"the row {quoted(labels[-1])} is read as a point", rows[-1].line)
    if "cluster" in columns and "score" in columns:
        raise source.error("give a cluster column or score columns, not both", rows[0].line - 1)
    if "score" in columns:
        scores, scale = scaled_scores([values[dimensions:] for values in table])
        return Orienteering(costs, source.stem, labels, drawn, scores=scores, score_scale=scale)
    if "cluster" in columns:
        clusters = _clusters(source, rows, columns["cluster"][0], labels)
        return GTSP(costs, source.stem, labels, drawn, clusters=clusters)
    return TSP(costs, source.stem, labels, drawn)


def _check_on_earth(source: Source, rows: list[Row], points: list[Point]) -> None:
    for row, (latitude, longitude) in zip(rows, points):
        if abs(latitude) > 90 or abs(longitude) > 360:
            cause = f"latitude {latitude}, longitude {longitude} is not on Earth"
            raise source.error(cause, row.line)


def _clusters(source: Source, rows: list[Row], place: int, labels: list[Label]) -> list[list[int]]:
    """The nodes, grouped by their cell in this column."""
    clusters: dict[str, list[int]] = {}
    for v, (line, cells) in enumerate(rows):
        if not cells[place]:
            raise source.error(f"node {labels[v]} is in no cluster", line)
        clusters.setdefault(cells[place], []).append(v)
    return list(clusters.values())


def _names(source: Source, columns: _Columns, rows: list[Row]) -> list[Label]:
    """The name column, else the id column, else a first column of distinct values, else 1..n."""
    if "name" in columns:
        place = columns["name"][0]
    elif "id" in columns:
        place = columns["id"][0]
    elif 0 in columns.get("", ()) and _are_distinct([row.cells[0] for row in rows]):
        place = 0
    else:
        return list(range(1, len(rows) + 1))
    return read_labels(source, [(row.line, row.cells[place]) for row in rows])


def _are_distinct(cells: list[str]) -> bool:
    return all(cells) and len(set(cells)) == len(cells)


def _matrix(source: Source, rows: list[Row]) -> TSP:
    top = rows[0]
    names, rows = _split_off_names(source, rows)
    n = source.count(str(len(rows)), top.line, "the matrix's size", limits.MAX_MATRIX_NODES)
    width = len(names) if names else len(top.cells)
    for line, cells in rows:
        if len(cells) != width:
            raise source.error(f"expected {width} costs, found {len(cells)}", line)
    if width != n:
        cause = f"{n} rows of {width} numbers are no square matrix"
        raise source.error(f"{cause}; points need a header such as x,y", rows[-1].line)
    labels = read_labels(source, names) if names else range(1, n + 1)
    numbers = Numbers(source, rows)
    table = []
    for line, cells in rows:
        table.append([inf if _is_absent(cell) else numbers.read(cell, line) for cell in cells])
    return TSP(matrix_costs(table), source.stem, labels)


def _split_off_names(source: Source, rows: list[Row]) -> tuple[_Names, list[Row]]:
    """A matrix's names, if it has any, and its rows of costs in the order of its columns."""
    top, *body = rows
    is_text = [_is_text(cell) for cell in top.cells]
    if _labels_a_matrix(top, body):  # names both above the columns and before the rows
        above = top.cells[-len(body) :]
        by_name = {row.cells[0]: Row(row.line, row.cells[1:]) for row in body}
        in_any_case = {name.casefold(): row for name, row in by_name.items()}
        ordered = [by_name.get(name, in_any_case[name.casefold()]) for name in above]
        return [(top.line, name) for name in above], ordered
    if len(body) == len(top.cells) and (any(is_text) or _counts_up(top.cells)):  # only above
        return [(top.line, name) for name in top.cells], body
    if len(top.cells) == len(rows) + 1 and is_text[0] and not any(is_text[1:]):  # only before
        names = [(row.line, row.cells[0]) for row in rows]
        return names, [Row(row.line, row.cells[1:]) for row in rows]
    if is_text.count(True) > 1:
        expected = "columns x and y, or latitude and longitude, or the names of a matrix's rows"
        raise source.error(f"expected {expected}; found {quoted(', '.join(top.cells))}", top.line)
    return [], rows


def _counts_up(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    from_zero = [str(i) for i in range(len(cells))]
    from_one = [str(i + 1) for i in range(len(cells))]
    return cells in (from_zero, from_one)


def _is_absent(cell: str) -> bool:
    """Whether a cell of a matrix says that there is no such edge."""
    return cell.lower() in ("", "-", "∞", "inf", "+inf", "infinity")


def _is_text(cell: str) -> bool:
    return not is_numeric(cell) and not _is_absent(cell)


def _is_edge_header(row: Row) -> bool:
    return {"from", "to"} <= _columns(row).keys()


def is_edge_table(source: Source) -> bool:
    return any(map(_is_edge_header, read_rows(source)[:_HEADER_WITHIN]))


def restrict_to_edges(problem: Problem, source: Source) -> Problem:
    """Keep only the edges of a table with the columns from, to and, optionally, length."""
    rows = read_rows(source)
    place = next(i for i, row in enumerate(rows) if _is_edge_header(row))
    header, *body = rows[place:]
    columns = _columns(header)
    _check_body(source, header, body, columns)
    numbers = Numbers(source, _selected(body, columns.get("length", [])))
    index = {str(label): i for i, label in enumerate(problem.node_labels)}

    def node(name: str, line: int) -> int:
        if name not in index:
            raise source.error(f"there is no node {quoted(name)}", line)
        return index[name]

    costs = problem.costs
    edges = []
    for line, cells in body:
        i = node(cells[columns["from"][0]], line)
        j = node(cells[columns["to"][0]], line)
        if "length" in columns:
            length = scaled(numbers.read(cells[columns["length"][0]], line), costs.scale)
        else:
            length = costs.cost(i, j)
        edges.append((i, j, length))
    return replace(problem, costs=RestrictedCosts(costs, edges))
