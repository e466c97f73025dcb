"""Solutions in tables: a route with a row for each stop, or a front with a row for each point."""

from __future__ import annotations

import csv
import os
import re
import sys
from collections.abc import Sequence

from reference.core.problems import Orienteering, Problem, TourProblem
from reference.formats._claims import Figure, Listed, Measure, Numbering, Written
from reference.formats._file_kinds import INDEX_HEADINGS, ROUTE_HEADINGS, TOURS_SUFFIX
from reference.formats._node_lists import words_of_list
from reference.formats._numbering import numbering_of_tour_files
from reference.formats._stated_costs import begins_with_a_cost, figures_in_remarks, measure_called
from reference.formats.sheet import Numbers, Row, heading, read_rows
from reference.formats.text import Source, load, parse_number

_MOST_ROWS_TO_HEADER = 20  # a table may have a title and notes above its header
_HEADINGS_OF_NODES = ("tour", "paths", "name", "node", "city", "route")
_MEASURES_OF_A_STOP = {"leg": Measure.LEG, "reachedat": Measure.REACHED_AT}
_NUMBERED_OBJECTIVE = re.compile(r"(objective|obj|cost|length|score|f|z)\d+")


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
    rows = _one_column(source) or read_rows(source)
    for place, header in enumerate(rows[:_MOST_ROWS_TO_HEADER]):
        column = _column_of_nodes(source, header)
        if column is not None:
            written = _below_header(source, header, rows[place + 1 :], column, problem)
            if len(written.solutions) == 1:  # of several, a remark may be about any
                remarks = _remarks(source, header, problem)
                written.solutions[0].figures += figures_in_remarks(source, remarks, problem)
            return written
    return None


def is_header_of_one_indexed_column(text: str) -> bool:
    """pandas saves a list under ,0 and R under "","x"."""
    return text.strip() in (",0", '"","x"')


def _one_column(source: Source) -> list[Row]:
    """The rows under a lone heading, where blanks and commas part nothing. Otherwise none."""
    lines = [(line, text.strip()) for line, text in enumerate(source.lines, 1)]
    lines = [(line, text) for line, text in lines if text and not text.startswith("# ")]
    if not lines or lines[0][1].lower() not in _HEADINGS_OF_NODES:
        return []
    return [Row(line, [_unquoted(text)]) for line, text in lines]


def _unquoted(cell: str) -> str:
    is_quoted = len(cell) > 1 and cell[0] == cell[-1] == '"'
    return cell[1:-1].replace('""', '"') if is_quoted else cell


def _column_of_nodes(source: Source, header: Row) -> int | None:
    if is_header_of_one_indexed_column(source.lines[header.line - 1]):
        return len(header.cells) - 1
    headings = [heading(cell) for cell in header.cells]
    return next((headings.index(name) for name in _HEADINGS_OF_NODES if name in headings), None)


def _below_header(
    source: Source, header: Row, rows: list[Row], column: int, problem: Problem
) -> Written:
    """A cell of the column holds a whole solution, or else one stop."""
    headings = [heading(cell) for cell in header.cells]
    _check_has_column(source, rows, column, len(headings))
    if headings[column] in ("tour", "paths", "route"):
        names = set(map(str, problem.node_labels))
        cells = [row.cells[column] for row in rows if row.cells[column] not in names]
        if "objective1" in headings or any(len(words_of_list(cell)) > 1 for cell in cells):
            return _front(source, header, rows, column, problem)
    return _route(source, header, rows, column, problem)


def _remarks(source: Source, header: Row, problem: Problem) -> list[tuple[int, str]]:
    """The comments of a table, and the lines above its header that state a cost."""
    return [
        (line, text)
        for line, text in enumerate(source.lines, 1)
        if text.startswith("# ") or (line < header.line and begins_with_a_cost(text, problem))
    ]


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
    """Each row has its solution in this column. Any other whose heading names a cost is checked."""
    headings = header.cells
    objectives = _columns_of_objectives(headings, column, problem)
    rest = [k for k in range(len(headings)) if k not in objectives]
    measures = {k: measure_called(headings[k], problem) for k in rest}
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
        paths = [list(map(sys.intern, _words(path))) for path in solution.split("/")]
        solutions.append(Listed(paths, line, values[: len(objectives)] or None, figures))
    numbering = numbering_of_tour_files(problem)
    is_ours = "objective_1" in headings
    return Written(source, "a table of solutions", solutions, numbering, is_ours)


def _words(path: str) -> list[str]:
    """Blanks alone are what we write, and much the quickest to split at."""
    return path.split() if path.replace(" ", "").isdigit() else words_of_list(path)


def _columns_of_objectives(headings: list[str], column: int, problem: Problem) -> list[int]:
    """Those that are numbered as f1 and f2 are, or else those before the column of solutions.

    There are none if the headings say what each value is, as in seed,cost,tour.
    """
    names = [heading(cell) for cell in headings]
    count = len(problem.maximise)
    numbered = [k for k, name in enumerate(names) if _NUMBERED_OBJECTIVE.fullmatch(name)]
    if len(numbered) >= count:
        return numbered
    before = [k for k in range(column) if names[k] not in INDEX_HEADINGS]
    measures = {names[k]: measure_called(headings[k], problem) for k in before}
    if count == 1 and len(before) > 1 and any(measures.values()):
        return []
    if isinstance(problem, Orienteering):  # we call a route's score its cost, but not its length
        return [k for k in before if names[k] == "cost" or measures[names[k]] is not Measure.LENGTH]
    return before
