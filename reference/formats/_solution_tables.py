"""Solutions in tables: a route with a row for each stop, or a front with a row for each point."""

from __future__ import annotations

import csv
import os
import re
import sys
from collections.abc import Sequence

from reference.core.problems import Problem, TourProblem
from reference.formats._claims import Figure, Listed, Measure, Numbering, Written
from reference.formats._file_kinds import INDEX_HEADINGS, ROUTE_HEADINGS, TOURS_SUFFIX
from reference.formats._numbering import numbering_of_tour_files
from reference.formats._stated_costs import measure_called
from reference.formats.sheet import Numbers, Row, heading, read_rows
from reference.formats.text import Source, load, parse_number

_MOST_ROWS_TO_HEADER = 20  # a table may have a title and notes above its header
_HEADINGS_OF_NODES = ("tour", "paths", "name", "node", "city", "route")
_MEASURES_OF_A_STOP = {"leg": Measure.LEG, "reachedat": Measure.REACHED_AT}


def from_our_route(source: Source, problem: Problem) -> Written:
    """A route under our own header. Nothing is guessed, so a name may hold any character."""
    reader = csv.reader(line + "\n" for line in source.lines)
    try:
        header, *rows = [Row(reader.line_num, cells) for cells in reader if "".join(cells).strip()]
    except csv.Error as error:
        raise source.error(f"malformed CSV: {error}", reader.line_num) from None
    written = _route(source, header, rows, ROUTE_HEADINGS.index("name"), problem)
    written.is_prescribed = True
    return written


def from_table(source: Source, problem: Problem) -> Written | None:
    """A route with a name column, or a front with a tour or paths column. None without either."""
    rows = read_rows(source)
    for place, header in enumerate(rows[:_MOST_ROWS_TO_HEADER]):
        headings = [heading(cell) for cell in header.cells]
        role = next((role for role in _HEADINGS_OF_NODES if role in headings), None)
        if role is None:
            continue
        body = rows[place + 1 :]
        column = headings.index(role)
        _check_has_column(source, body, column, len(headings))
        has_lists = any(len(row.cells[column].split()) > 1 for row in body)
        if role in ("tour", "paths", "route") and (has_lists or "objective1" in headings):
            return _front(source, header, body, column, problem)
        return _route(source, header, body, column, problem)
    return None


def from_front_with_tours_beside(source: Source, problem: Problem) -> Written | None:
    """The points of a front, each with its solution from the table that `write` put beside them.

    It is None if there is no such table, or if it is not of the same shape.
    """
    beside = source.name + TOURS_SUFFIX
    if not os.path.isfile(beside):
        return None
    points = [[parse_number(word) for word in words] for _, words in source.words()]
    if any(None in point for point in points):
        return None
    table = load(beside)
    written = from_table(table, problem) if table.lines[0].startswith("objective_1,") else None
    if written is None:
        return None
    if list(map(len, points)) != [len(listed.objectives or ()) for listed in written.solutions]:
        return None

    for listed, point in zip(written.solutions, points):
        if listed.objectives != point:
            table.warn(f"its values are not those of {source.name}, which are checked", listed.line)
        listed.objectives = [value or 0 for value in point]
    written.layout = f"a front with its solutions in {os.path.basename(beside)}"
    return written


def _check_has_column(source: Source, rows: Sequence[Row], column: int, width: int) -> None:
    for line, cells in rows:
        if len(cells) <= column:
            raise source.error(f"expected {width} fields, found {len(cells)}", line)


def _cells(rows: Sequence[Row], columns: Sequence[int]) -> list[Row]:
    """These columns of each row. A cell that a short row lacks is empty."""
    return [
        Row(line, [cells[k].strip() if k < len(cells) else "" for k in columns])
        for line, cells in rows
    ]


def _route(source: Source, header: Row, rows: list[Row], column: int, problem: Problem) -> Written:
    headings = [heading(cell) for cell in header.cells]
    _check_has_column(source, rows, column, len(headings))
    if "order" in headings:
        _warn_if_out_of_order(source, _cells(rows, [headings.index("order")]))
    # Reading a file turns every line end into "\n", within a name too.
    names = {re.sub("\r\n?", "\n", str(label)): str(label) for label in problem.node_labels}
    route = [_name_in(row.cells[column], names) for row in rows]

    columns = [k for k, name in enumerate(headings) if name in _MEASURES_OF_A_STOP]
    stated = _cells(rows, columns)
    numbers = Numbers(source, stated)
    figures = []
    for stop, (line, cells) in enumerate(stated):
        for k, cell in zip(columns, cells):
            if cell:
                measure = _MEASURES_OF_A_STOP[headings[k]]
                value = numbers.read(cell, line)
                figures.append(Figure(measure, value, header.cells[k], line, stop))

    listed = Listed([route], header.line, figures=figures)
    written = Written(source, "a table of stops", [listed], Numbering.NAMES)
    if _stays_at_its_end(problem, route, figures):
        written.options = {"open": True}
    return written


def _warn_if_out_of_order(source: Source, orders: list[Row]) -> None:
    numbers = [(line, parse_number(cells[0])) for line, cells in orders]
    for (_, before), (line, number) in zip(numbers, numbers[1:]):
        if before is not None and number is not None and number < before:
            source.warn("the stops are taken row by row, which is not by the column order", line)
            return


def _name_in(cell: str, names: dict[str, str]) -> str:
    """The name in a cell, which may have blanks around it and our guard against formulas."""
    for spelling in (cell, cell.removeprefix("'"), cell.strip()):
        if spelling in names:
            return names[spelling]
    return cell.strip().removeprefix("'")


def _stays_at_its_end(problem: Problem, route: list[str], figures: list[Figure]) -> bool:
    """Whether the last leg is 0, although the way back is not. So we write an open path."""
    nodes = {str(label): v for v, label in enumerate(problem.node_labels)}
    if not isinstance(problem, TourProblem) or not route or not nodes.keys() >= set(route):
        return False
    last = len(route) - 1
    last_legs = [f.value for f in figures if f.measure is Measure.LEG and f.stop == last]
    if last_legs != [0] or route[0] == route[-1]:
        return False
    return problem.costs.cost(nodes[route[-1]], nodes[route[0]]) != 0


def _front(source: Source, header: Row, rows: list[Row], column: int, problem: Problem) -> Written:
    """Each row has its solution in this column, and its objectives in those before it.

    A column whose heading names a cost may also come after it.
    """
    headings = header.cells
    objectives = [k for k in range(column) if heading(headings[k]) not in INDEX_HEADINGS]
    measures = {k: measure_called(headings[k], problem) for k in range(column + 1, len(headings))}
    others = {k: measure for k, measure in measures.items() if measure is not None}
    stated = _cells(rows, [*objectives, *others])
    numbers = Numbers(source, stated)

    solutions = []
    for row, (line, cells) in zip(rows, stated):
        values = [numbers.read(cell, line) for cell in cells]
        figures = [
            Figure(measure, value, headings[k], line)
            for (k, measure), value in zip(others.items(), values[len(objectives) :])
        ]
        solution = row.cells[column].removeprefix("'")  # our guard against formulas
        # A large front has each word very many times.
        paths = [list(map(sys.intern, path.split())) for path in solution.split("/")]
        solutions.append(Listed(paths, line, values[: len(objectives)] or None, figures))
    numbering = numbering_of_tour_files(problem)
    is_ours = "objective_1" in headings
    return Written(source, "a table of solutions", solutions, numbering, is_ours)
