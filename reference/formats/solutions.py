"""Reads other people's answers: tour files, our JSON, routes and fronts. Judges none of them."""

from __future__ import annotations

import csv
import json
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from reference.core.errors import quoted
from reference.core.problems import GTSP, Problem, TourProblem
from reference.core.scaling import Number
from reference.formats._file_kinds import OPTIONS_COMMENT, ROUTE_HEADINGS, TOURS_SUFFIX
from reference.formats.results import RESULT_FORMAT, tour_numbers
from reference.formats.sheet import Numbers, Row, heading, read_rows
from reference.formats.text import Source, load, parse_number
from reference.formats.tsplib_document import Document, looks_like_tsplib

_Index = dict[str, int]
"""The node that each name in a file stands for."""

_NO_SUCH_NODE = -1
_END_OF_TOUR = -1  # in a TSPLIB tour file
_MOST_ROWS_TO_HEADER = 20  # a table may have a title and notes above its header
_STATED_COST = re.compile(r"\b(?:length|cost)\s*=\s*(-?[\d.]+(e[-+]?\d+)?)(?!\S)", re.IGNORECASE)


@dataclass
class Claim:
    """One solution as stated: a tour or several paths, and perhaps its objective values.

    A node that the problem does not have is -1, and `unknown` holds the first such name.
    """

    paths: list[list[int]]
    objectives: list[Number] | None = None
    unknown: str | None = None
    line: int | None = None


@dataclass
class Claims:
    """All that a file states. `options` are those that it says the problem was solved with."""

    solutions: list[Claim]
    lower_bound: Number | None = None
    options: dict[str, Any] = field(default_factory=dict)


def read_claims(source: Source, problem: Problem) -> Claims:
    """The solutions in a file of any supported format, which its content tells."""
    names = {str(label): v for v, label in enumerate(problem.node_labels)}
    numbers = {str(number): v for v, number in enumerate(tour_numbers(problem))}
    first_line = next((line.strip() for line in source.lines if line.strip()), "")
    if first_line.startswith(("{", "[")):
        return _from_json(source, names)
    if source.lines[0] == ",".join(ROUTE_HEADINGS):
        return _from_our_route(source, problem, names)
    if looks_like_tsplib(source):
        return _from_tour_file(source, numbers)
    if all(parse_number(word) is not None for _, words in source.words() for word in words):
        front = _from_front_with_tours_beside(source, names, numbers)
        return Claims(front or [_from_numbers(source, problem, numbers)])
    return Claims(_from_table(source, names, numbers))


def _claim(
    paths: Sequence[Sequence[object]],
    index: _Index,
    objectives: list[Number] | None,
    line: int | None = None,
) -> Claim:
    nodes = [[index.get(str(name), _NO_SUCH_NODE) for name in path] for path in paths]
    unknown = next((str(name) for path in paths for name in path if str(name) not in index), None)
    return Claim(nodes, objectives, unknown, line)


def _from_tour_file(source: Source, numbers: _Index) -> Claims:
    """A TSPLIB tour, whose comments may state its cost and its options."""
    document = Document(source)
    section = document.section("TOUR_SECTION")
    tour = [source.integer(word, line) for line, word in section.words()]
    if _END_OF_TOUR in tour:
        tour = tour[: tour.index(_END_OF_TOUR)]
    stated = _STATED_COST.search("\n".join(document.comments))
    cost = parse_number(stated[1]) if stated else None
    claim = _claim([tour], numbers, None if cost is None else [cost], section.line)
    return Claims([claim], options=_options_in(document.comments))


def _options_in(comments: Sequence[str]) -> dict[str, Any]:
    """The options in the comment that we write. Others may use the same word for anything."""
    for comment in comments:
        if comment.startswith(OPTIONS_COMMENT + "{"):
            try:
                return dict(json.loads(comment.removeprefix(OPTIONS_COMMENT)))
            except (ValueError, RecursionError):
                continue
    return {}


def _from_numbers(source: Source, problem: Problem, numbers: _Index) -> Claim:
    """A bare list of nodes, or the GTSP Instances Library's size, weight and nodes."""
    values = [source.integer(word, line) for line, words in source.words() for word in words]
    if isinstance(problem, GTSP) and len(values) > 2:
        size, weight, *tour = values
        if size == len(tour) == len(problem.clusters):
            return _claim([tour], numbers, [weight], line=1)
    if values and values[-1] == _END_OF_TOUR:
        values.pop()
    return _claim([values], numbers, None, line=1)


def _from_front_with_tours_beside(source: Source, names: _Index, numbers: _Index) -> list[Claim]:
    """The points of a front, each with its solution from the table that `write` put beside them.

    The list is empty if there is no such table, or if it is not of the same shape.
    """
    beside = source.name + TOURS_SUFFIX
    if not os.path.isfile(beside):
        return []
    table = load(beside)
    if not table.lines[0].startswith("objective_1,"):
        return []
    solutions = _from_table(table, names, numbers)
    points = [[parse_number(word) or 0 for word in words] for _, words in source.words()]
    if [len(point) for point in points] != [len(claim.objectives or ()) for claim in solutions]:
        return []
    return [replace(claim, objectives=point) for claim, point in zip(solutions, points)]


def _from_our_route(source: Source, problem: Problem, names: _Index) -> Claims:
    """A route under our own header. Nothing is guessed, so a name may hold any character."""
    reader = csv.reader(line + "\n" for line in source.lines)
    try:
        _, *rows = [Row(reader.line_num, cells) for cells in reader if "".join(cells).strip()]
    except csv.Error as error:
        raise source.error(f"malformed CSV: {error}", reader.line_num) from None
    name_column = ROUTE_HEADINGS.index("name")
    _check_has_column(source, rows, name_column, len(ROUTE_HEADINGS))
    # Reading a file turns every line end into "\n", within a name too.
    spellings = {re.sub("\r\n?", "\n", name): v for name, v in names.items()}
    route = [_known_spelling(row.cells[name_column], spellings) for row in rows]
    claim = _claim([route], spellings, None, line=1)

    if rows and claim.unknown is None and isinstance(problem, TourProblem):
        (nodes,) = claim.paths
        last_row = dict(zip(ROUTE_HEADINGS, rows[-1].cells))
        pays_way_back = parse_number(last_row.get("leg", "")) != 0
        if not pays_way_back and problem.costs.cost(nodes[-1], nodes[0]) != 0:
            return Claims([claim], options={"open": True})
    return Claims([claim])


def _known_spelling(cell: str, index: _Index) -> str:
    """The name in a cell, which may have blanks around it and our guard against formulas."""
    for spelling in (cell, cell.removeprefix("'"), cell.strip()):
        if spelling in index:
            return spelling
    return cell.strip().removeprefix("'")


def _from_table(source: Source, names: _Index, numbers: _Index) -> list[Claim]:
    """A route with a name column, or a front with objective columns and a tour or paths column."""
    rows = read_rows(source)
    for place, header in enumerate(rows[:_MOST_ROWS_TO_HEADER]):
        headings = [heading(cell) for cell in header.cells]
        role = next((role for role in ("tour", "paths", "name") if role in headings), None)
        if role is None:
            continue
        body = rows[place + 1 :]
        column = headings.index(role)
        _check_has_column(source, body, column, len(headings))
        if role == "name":
            route = [_known_spelling(row.cells[column], names) for row in body]
            return [_claim([route], names, None, header.line)]
        return _from_front_rows(source, body, column, numbers)
    cause = "expected a tour file, JSON, or a table with a name, tour or paths column"
    raise source.error(cause, rows[0].line)


def _check_has_column(source: Source, rows: Sequence[Row], column: int, width: int) -> None:
    for line, cells in rows:
        if len(cells) <= column:
            raise source.error(f"expected {width} fields, found {len(cells)}", line)


def _from_front_rows(
    source: Source, rows: Sequence[Row], column: int, numbers: _Index
) -> list[Claim]:
    """Each row has its solution in this column, and its objectives in those before it."""
    reader = Numbers(source, (Row(line, cells[:column]) for line, cells in rows))
    claims = []
    for line, cells in rows:
        objectives = [reader.read(cell, line) for cell in cells[:column]]
        solution = cells[column].removeprefix("'")  # our guard against formulas
        paths = [path.split() for path in solution.split("/")]
        claims.append(_claim(paths, numbers, objectives or None, line))
    return claims


def parse_json(source: Source) -> Any:
    """The JSON value in a file. An error names the line."""
    try:
        return json.loads("\n".join(source.lines))
    except json.JSONDecodeError as error:
        # PyPy's own message can hold half a character, which nothing can print.
        raise source.error(f"malformed JSON near column {error.colno}", error.lineno) from None
    except (RecursionError, ValueError):
        cause = "malformed JSON: nested too deeply, or a number is too long"
        raise source.error(cause, 1) from None


def _from_json(source: Source, names: _Index) -> Claims:
    """Our result, any object with some of its fields, or a bare list of nodes."""
    data = parse_json(source)
    if isinstance(data, list):
        data = {"tour": data}
    if data.get("format", RESULT_FORMAT) != RESULT_FORMAT:
        raise source.error(f"unknown format {quoted(data['format'])}; expected {RESULT_FORMAT}", 1)
    if "tour" not in data and "front" not in data:
        raise source.error("the JSON has neither a tour nor a front", 1)
    front = [] if data.get("front") is None else data["front"]
    options = data.get("options") or {}
    if not _is_list_of(front, dict) or not isinstance(options, dict):
        raise source.error("front must be a list of objects, and options an object", 1)

    claims = [_from_json_entry(source, entry, names) for entry in front]
    if data.get("tour") is not None:
        cost = data.get("cost")
        entry = {"tour": data["tour"], "objectives": None if cost is None else [cost]}
        claim = _from_json_entry(source, entry, names)
        if claim not in claims:  # with a single score, the one point of the front is stated twice
            claims.append(claim)
    bound = data.get("lower_bound")
    if bound is not None and type(bound) not in (int, float):
        raise source.error("lower_bound must be a number", 1)
    return Claims(claims, bound, options)


def _from_json_entry(source: Source, entry: dict[str, Any], names: _Index) -> Claim:
    paths = entry.get("paths") or [entry.get("tour")]
    if not _is_list_of(paths, list) or not all(_is_list_of(path, int, str) for path in paths):
        raise source.error("a tour or a path must be a list of nodes", 1)
    objectives = entry.get("objectives")
    if objectives is not None and not _is_list_of(objectives, int, float):
        raise source.error("a cost or an objective must be a number", 1)
    return _claim(paths, names, objectives)


def _is_list_of(value: Any, *kinds: type) -> bool:
    """The types must match exactly, so that true and false do not pass for numbers."""
    return isinstance(value, list) and all(type(item) in kinds for item in value)
