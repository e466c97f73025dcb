"""Reads the points of fronts: moocore's text format, CSV, or our JSON."""

from __future__ import annotations

from reference.core.scaling import Number
from reference.formats.sheet import Numbers, Row, heading, is_numeric, read_rows
from reference.formats.solutions import parse_json
from reference.formats.text import Source

Front = list[tuple[Number, ...]]

_FEWEST_ROWS_WITH_RUNNING_NUMBER = 10  # in fewer, an objective could count 1, 2, 3 by chance


def read_fronts(source: Source) -> list[Front]:
    """One front, or several where blank lines or comments part them, as in moocore's files.

    A first column that counts 1, 2, 3, ... beside two or more others is a running number.
    """
    first_line = next((line.strip() for line in source.lines if line.strip()), "")
    if first_line.startswith("{"):
        return [_from_json(source)]
    without_comments = [line.partition("#")[0] for line in source.lines]
    rows = read_rows(Source("\n".join(without_comments), source.name))
    is_bare = all(map(is_numeric, rows[0].cells))  # a table with a header holds just one front
    rows = _rows_of_numbers(source, rows)
    first_objective = 1 if _has_running_number(rows) else 0

    numbers = Numbers(source, rows)
    fronts: list[Front] = []
    previous_line = 0
    for line, cells in rows:
        follows_gap = line > previous_line + 1
        if not fronts or (is_bare and follows_gap):
            fronts.append([])
        fronts[-1].append(tuple(numbers.read(cell, line) for cell in cells[first_objective:]))
        previous_line = line
    return fronts


def _rows_of_numbers(source: Source, rows: list[Row]) -> list[Row]:
    """The rows below any header, without the last column if the header says it holds solutions."""
    width = 0
    while rows and not any(map(is_numeric, rows[0].cells)):
        header = rows.pop(0)
        width = sum(1 for cell in header.cells if heading(cell) not in ("tour", "paths"))
    if not rows:
        raise source.error("the file holds no points", source.last_line)
    for line, cells in rows:
        if len(cells) != len(rows[0].cells):
            raise source.error(f"expected {len(rows[0].cells)} fields, found {len(cells)}", line)
    if width == 0:
        return rows
    return [Row(line, cells[:width]) for line, cells in rows]


def _has_running_number(rows: list[Row]) -> bool:
    if len(rows) < _FEWEST_ROWS_WITH_RUNNING_NUMBER or len(rows[0].cells) <= 2:
        return False
    return all(row.cells[0] == str(number) for number, row in enumerate(rows, 1))


def read_front(source: Source) -> Front:
    """All points of the file as one set."""
    return [point for front in read_fronts(source) for point in front]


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
