"""Reads the points of fronts: moocore's text format, CSV, or our JSON."""

from __future__ import annotations

from reference.core.scaling import Number
from reference.formats.sheet import Numbers, Row, heading, is_numeric, read_rows
from reference.formats.solutions import parse_json
from reference.formats.text import Source

Front = list[tuple[Number, ...]]


def read_fronts(source: Source) -> list[Front]:
    """One front, or several where blank lines or comments part them, as in moocore's files.

    A first column that counts 1, 2, 3, ... beside two or more others is a running number.
    """
    text = next((line.strip() for line in source.lines if line.strip()), "")
    if text.startswith("{"):
        return [_from_json(source)]
    plain = Source("\n".join(line.partition("#")[0] for line in source.lines), source.name)
    rows, width = read_rows(plain), 0
    is_table = not all(map(is_numeric, rows[0].cells))
    while rows and not any(map(is_numeric, rows[0].cells)):
        width = sum(heading(cell) not in ("tour", "paths") for cell in rows.pop(0).cells)
    if not rows:
        raise source.error("the file holds no points", source.last_line)
    for line, cells in rows:
        if len(cells) != len(rows[0].cells):
            raise source.error(f"expected {len(rows[0].cells)} fields, found {len(cells)}", line)
    rows = [Row(line, cells[: width or None]) for line, cells in rows]
    counting = all(row.cells[0] == str(i) for i, row in enumerate(rows, 1))
    skip = counting and len(rows) > 9 and len(rows[0].cells) > 2
    numbers, previous = Numbers(source, rows), -1
    fronts: list[Front] = []
    for line, cells in rows:
        if not fronts or (line > previous + 1 and not is_table):
            fronts.append([])
        fronts[-1].append(tuple(numbers.read(cell, line) for cell in cells[skip:]))
        previous = line
    return fronts


def read_front(source: Source) -> Front:
    """All points of the file as one set."""
    return [point for front in read_fronts(source) for point in front]


def _from_json(source: Source) -> Front:
    try:
        values = [entry["objectives"] for entry in parse_json(source)["front"]]
        front = [tuple(source.number(str(value), 1) for value in point) for point in values]
    except (KeyError, TypeError):
        front = []
    if len({len(point) for point in front}) != 1 or not front[0]:
        raise source.error("expected a front: a list of objects with equally many objectives", 1)
    return front
