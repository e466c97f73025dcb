"""Reads the points of fronts: moocore's text format, CSV, or our JSON."""

from __future__ import annotations

import re

from reference.core.errors import quoted
from reference.core.scaling import Number
from reference.formats._file_kinds import INDEX_HEADINGS
from reference.formats.sheet import Numbers, Row, heading, is_numeric, read_rows
from reference.formats.solutions import parse_json
from reference.formats.text import Source, parse_number
from reference.pareto.indicators import nondominated

Front = list[tuple[Number, ...]]

_FEWEST_ROWS_WITH_RUNNING_NUMBER = 10  # in fewer, an objective may well count 1, 2, 3 by chance
_ROWS_BEYOND_DOUBT = 100  # in so many, it does not
_GROUPED_BY_BLANKS = re.compile(r"[1-9]\d{0,2}( \d{3})+")


def read_fronts(source: Source, objectives: int | None = None) -> list[Front]:
    """One front, or several where blank lines or comments part them, as in moocore's files.

    A first column may only number the rows. The number of `objectives`, if it is known, tells.
    """
    first_line = next((line.strip() for line in source.lines if line.strip()), "")
    if first_line.startswith("{"):
        return [_from_json(source)]
    rows = _rows(source)
    header = None
    while rows and _is_header(source, rows):
        header = rows.pop(0)
    if not rows:
        raise source.error("the file holds no points", source.last_line)
    for line, cells in rows:
        if len(cells) != len(rows[0].cells):
            raise source.error(f"expected {len(rows[0].cells)} fields, found {len(cells)}", line)

    points = _points(source, rows if header is None else _columns_of_objectives(header, rows))
    is_in_doubt = header is None or objectives is not None
    if is_in_doubt and _has_running_number(source, points, objectives):
        points = [point[1:] for point in points]
    if header is not None:  # such a table holds just one front
        return [points]
    fronts: list[Front] = []
    previous_line = 0
    for row, point in zip(rows, points):
        if not fronts or row.line > previous_line + 1:
            fronts.append([])
        fronts[-1].append(point)
        previous_line = row.line
    return fronts


def read_front(source: Source, objectives: int | None = None) -> Front:
    """All points of the file as one set."""
    return [point for front in read_fronts(source, objectives) for point in front]


def _rows(source: Source) -> list[Row]:
    """Plain numbers are parted by any run of blanks and tabs. Anything else is a spreadsheet's."""
    lines = [line.partition("#")[0] for line in source.lines]
    rows = [Row(line, re.findall(r"[^ \t]+", text)) for line, text in enumerate(lines, 1)]
    rows = [row for row in rows if row.cells]
    if not rows or any(parse_number(cell) is None for row in rows for cell in row.cells):
        return read_rows(Source("\n".join(lines), source.name))
    if "\t" in lines[rows[0].line - 1].strip():
        for cell in lines[rows[0].line - 1].split("\t"):
            if _GROUPED_BY_BLANKS.fullmatch(cell):
                cause = "is read as several numbers; if its blanks group thousands, remove them"
                source.warn(f"{quoted(cell)} {cause}", rows[0].line)
                break
    return rows


def _is_header(source: Source, rows: list[Row]) -> bool:
    """Whether the first row has no numbers, or is the header 0,1,... that pandas writes."""
    line, cells = rows[0]
    if not any(map(is_numeric, cells)):
        return True
    named = cells[1:] if cells[0] == "" else cells
    if named != [str(k) for k in range(len(named))] or "," not in source.lines[line - 1]:
        return False
    if cells[0] == "":
        return True
    # As a point it would dominate all others, which no point of a front does.
    values = [(k, parse_number(cell)) for row in rows[1:] for k, cell in enumerate(row.cells)]
    if not values or any(value is None or value < k for k, value in values):
        return False
    source.warn("this row is read as a header; if it is a point, put a header above it", line)
    return True


def _columns_of_objectives(header: Row, rows: list[Row]) -> list[Row]:
    """The rows without the columns that, by the header, hold an index or the solutions."""
    headings = [heading(cell) for cell in header.cells]
    if len(headings) == len(rows[0].cells) - 1 and _counts([row.cells[0] for row in rows]):
        headings.insert(0, "")  # R gives its row names no heading
    if len(headings) != len(rows[0].cells):  # it is a title
        return rows
    columns = [k for k, name in enumerate(headings) if name not in ("tour", "paths")]
    if len(columns) > 1 and headings[0] in INDEX_HEADINGS:
        columns = columns[1:]
    return [Row(line, [cells[k] for k in columns]) for line, cells in rows]


def _points(source: Source, rows: list[Row]) -> Front:
    numbers = Numbers(source, rows)
    return [tuple(numbers.read(cell, line) for cell in cells) for line, cells in rows]


def _counts(column: list[str]) -> bool:
    """Whether it is 1, 2, 3, ... or 0, 1, 2, ..."""
    return any(column == [str(first + k) for k in range(len(column))] for first in (0, 1))


def _has_running_number(source: Source, points: Front, objectives: int | None) -> bool:
    """Whether the first column counts the rows, and the others are a front without it."""
    width = len(points[0])
    if width <= 2 or objectives not in (None, width - 1):
        return False
    if objectives is None and len(points) < _FEWEST_ROWS_WITH_RUNNING_NUMBER:
        return False
    if not _counts([str(point[0]) for point in points]):
        return False
    others = {point[1:] for point in points}
    if len(nondominated(others)) < len(others):
        return False
    enough = _ROWS_BEYOND_DOUBT if objectives is None else _FEWEST_ROWS_WITH_RUNNING_NUMBER
    if len(points) < enough:
        cause = "the first column is read as a running number"
        source.warn(f"{cause}; if it is an objective, give the columns a header", 1)
    return True


def _from_json(source: Source) -> Front:
    try:
        values = [entry["objectives"] for entry in parse_json(source)["front"]]
        front = [tuple(source.number(str(value), 1) for value in point) for point in values]
    except (KeyError, TypeError):
        front = []
    sizes = {len(point) for point in front}
    if len(sizes) != 1 or 0 in sizes:
        raise source.error("expected a front: a list of objects with equally many objectives", 1)
    return front
