"""Reads other people's answers: tour files, our JSON, routes and fronts. Judges none of them."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from reference.core.errors import quoted
from reference.core.problems import Problem
from reference.core.scaling import Number
from reference.formats.results import RESULT_FORMAT, tour_numbers
from reference.formats.sheet import Numbers, Row, heading, read_rows
from reference.formats.text import Source, parse_number
from reference.formats.tsplib_document import Document, looks_like_tsplib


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
    solutions: list[Claim]
    lower_bound: Number | None = None
    options: dict[str, Any] = field(default_factory=dict)  # of the run that wrote our JSON


def read_claims(source: Source, problem: Problem) -> Claims:
    names = {str(label): i for i, label in enumerate(problem.node_labels)}
    numbers = {str(number): i for i, number in enumerate(tour_numbers(problem))}
    if next((line.strip() for line in source.lines if line.strip()), "")[:1] in ("{", "["):
        return _from_json(source, names)
    if looks_like_tsplib(source):
        return Claims([_from_tour_file(source, numbers)])
    words = source.words()
    if all(parse_number(word) is not None for _, row in words for word in row):
        return Claims([_from_numbers(source, problem, numbers)])
    return Claims(_from_table(source, names, numbers))


def _claim(
    paths: Sequence[Sequence[object]],
    index: dict[str, int],
    objectives: list[Number] | None,
    line: int | None = None,
) -> Claim:
    nodes = [[index.get(str(name), -1) for name in path] for path in paths]
    unknown = next((str(name) for path in paths for name in path if str(name) not in index), None)
    return Claim(nodes, objectives, unknown, line)


def _from_tour_file(source: Source, numbers: dict[str, int]) -> Claim:
    document = Document(source)
    section = document.section("TOUR_SECTION")
    tour = [source.integer(word, line) for line, word in section.words()]
    stated = re.search(
        r"\b(?:length|cost)\s*=\s*(-?[\d.]+(e[-+]?\d+)?)(?!\S)", "\n".join(document.comments), re.I
    )
    cost = None if stated is None else parse_number(stated[1])
    nodes = tour[: tour.index(-1)] if -1 in tour else tour
    return _claim([nodes], numbers, None if cost is None else [cost], section.line)


def _from_numbers(source: Source, problem: Problem, numbers: dict[str, int]) -> Claim:
    """A bare list of nodes, or the GTSP Instances Library's size, weight and nodes."""
    values = [source.integer(word, line) for line, row in source.words() for word in row]
    if len(values) > 2 and values[0] == len(values) - 2 == len(getattr(problem, "clusters", ())):
        return _claim([values[2:]], numbers, [values[1]], 1)
    return _claim([values[:-1] if values[-1:] == [-1] else values], numbers, None, 1)


def _from_table(source: Source, names: dict[str, int], numbers: dict[str, int]) -> list[Claim]:
    """A route with a name column, or a front with objective columns and a tour or paths column."""
    rows = read_rows(source)
    for place, header in enumerate(rows[:20]):
        headings, body = [heading(cell) for cell in header.cells], rows[place + 1 :]
        role = next((role for role in ("tour", "paths", "name") if role in headings), None)
        if role is None:
            continue
        column = headings.index(role)
        for line, cells in body:
            if len(cells) <= column:
                raise source.error(f"expected {len(headings)} fields, found {len(cells)}", line)
        if role == "name":
            route = [row.cells[column] for row in body]
            route = [name if name in names else name.removeprefix("'") for name in route]
            return [_claim([route], names, None, header.line)]
        reader = Numbers(source, (Row(line, cells[:column]) for line, cells in body))
        return [
            _claim(
                [path.split() for path in cells[column].split("/")],
                numbers,
                [reader.read(cell, line) for cell in cells[:column]] or None,
                line,
            )
            for line, cells in body
        ]
    cause = "expected a tour file, JSON, or a table with a name, tour or paths column"
    raise source.error(cause, rows[0].line)


def parse_json(source: Source) -> Any:
    try:
        return json.loads("\n".join(source.lines))
    except json.JSONDecodeError as error:
        # PyPy's own message can hold half a character, which nothing can print.
        raise source.error(f"malformed JSON near column {error.colno}", error.lineno) from None
    except (RecursionError, ValueError):
        raise source.error(
            "malformed JSON: nested too deeply, or a number is too long", 1
        ) from None


def _from_json(source: Source, names: dict[str, int]) -> Claims:
    data = parse_json(source)
    data = {"tour": data} if isinstance(data, list) else data
    if data.get("format", RESULT_FORMAT) != RESULT_FORMAT:
        raise source.error(f"unknown format {quoted(data['format'])}; expected {RESULT_FORMAT}", 1)
    if "tour" not in data and "front" not in data:
        raise source.error("the JSON has neither a tour nor a front", 1)
    entries = data.get("front")
    if entries is None:
        cost = data.get("cost")
        entry = {"tour": data.get("tour"), "objectives": None if cost is None else [cost]}
        entries = [] if entry["tour"] is None else [entry]
    options, bound = data.get("options") or {}, data.get("lower_bound")
    if not _is_list(entries, dict) or not isinstance(options, dict):
        raise source.error("front must be a list of objects, and options an object", 1)
    claims = []
    for entry in entries:
        paths, values = entry.get("paths") or [entry.get("tour")], entry.get("objectives")
        if not _is_list(paths, list) or not all(_is_list(p, int, str) for p in paths):
            raise source.error("a tour or a path must be a list of nodes", 1)
        if values is not None and not _is_list(values, int, float):
            raise source.error("a cost or an objective must be a number", 1)
        claims.append(_claim(paths, names, values))
    if bound is not None and not _is_list([bound], int, float):
        raise source.error("lower_bound must be a number", 1)
    return Claims(claims, bound, options)


def _is_list(value: Any, *kinds: type) -> bool:
    return isinstance(value, list) and all(type(item) in kinds for item in value)
