"""Solutions among keywords: TSPLIB's tours, OPLib's routes, and lines such as GLNS's "Tour : [1]".

All have lines of the form "key : value". They differ in the key that the nodes follow.
"""

from __future__ import annotations

import json
import re
from dataclasses import dataclass, field
from typing import Any

from reference.core.errors import quoted
from reference.core.problems import Orienteering, Problem
from reference.formats._claims import Figure, Listed, Measure, Numbering, Written
from reference.formats._file_kinds import OPTIONS_COMMENT
from reference.formats._node_lists import names_in, node_word, split_at_ends, words_of_list
from reference.formats._numbering import numbering_of_tour_files
from reference.formats._stated_costs import (
    doubting_optima,
    figures_in,
    measure_called,
    share_out,
    split_at_cost,
)
from reference.formats.text import Source, parse_number

_KEYED = re.compile(r"\s*([A-Za-z][\w #]{0,60}?)\s*[:=](.*)")
_BARE_KEYWORD = re.compile(r"\s*([A-Za-z]+_\w+|COMMENT|NAME|TYPE|DIMENSION|EOF)\b(.*)", re.I)
_SECTIONS = {"TOUR_SECTION": "a TSPLIB tour", "NODE_SEQUENCE_SECTION": "an OPLib route"}
_KEY_OF_A_TOUR = re.compile(
    r"((BEST|FINAL|OPTIMAL) )?(TOUR|ROUTE|PATH|SOLUTION)"
    r"( ORDERING| FOUND| FOR VEHICLE \d+| ?#?\d+)?"
)
_FIELDS = {
    "ROUTE_SCORE": Measure.VALUE,
    "ROUTE_COST": Measure.LENGTH,
    "ROUTE_NODES": Measure.STOPS,
    "TOUR COST": Measure.LENGTH,
}
_KEY_OF_GLNS = "PROBLEM INSTANCE"


@dataclass
class _Entry:
    """A key in capitals, its value, and the lines below it that have no key, with their numbers."""

    line: int
    key: str
    value: str
    below: list[tuple[int, str]] = field(default_factory=list)


def has_keywords(source: Source) -> bool:
    """Whether some line has a key that nodes follow."""
    keys = [entry.key for entry in _entries(source)]
    return any(key in _SECTIONS or _KEY_OF_A_TOUR.fullmatch(key) for key in keys)


def from_keywords(source: Source, problem: Problem) -> Written:
    """Every tour in the file, also where several files have been joined into one."""
    entries = _entries(source)
    solutions: list[Listed] = []
    for part in _parts(entries):
        tours = [tour for entry in part for tour in _tours_in_section(source, entry)]
        if not tours:
            tours = [tour for entry in part for tour in _labelled_tours(entry, problem)]
        figures = [figure for entry in part for figure in _figures(source, entry, problem)]
        solutions += tours
        if solutions:  # what is stated after the last EOF is about the tour before it
            share_out(source, doubting_optima(figures), tours or solutions[-1:])
    if not solutions:
        raise source.error("the file ends without a TOUR_SECTION", source.last_line)

    keys = [entry.key for entry in entries]
    written = Written(source, "a labelled list", solutions, numbering_of_tour_files(problem))
    if section := next((key for key in keys if key in _SECTIONS), None):
        written.layout = _SECTIONS[section]
        written.is_prescribed = True
    elif _KEY_OF_GLNS in keys:
        written.layout = "a GLNS tour"
        written.numbering = Numbering.FROM_1
        written.is_prescribed = True
    written.options = _options(entries)
    _warn_of_another_limit(source, entries, problem)
    _warn_of_nodes_after_the_end(source, entries)
    return written


def _entries(source: Source) -> list[_Entry]:
    entries = [_Entry(1, "", "")]  # for any lines above the first key
    for line, text in enumerate(source.lines, 1):
        text = text.strip()
        match = _BARE_KEYWORD.fullmatch(text) or _KEYED.fullmatch(text)
        if match:
            value = match[2].strip().lstrip(":=").strip()
            entries.append(_Entry(line, match[1].upper(), value))
        elif text:
            entries[-1].below.append((line, text))
    return entries


def _parts(entries: list[_Entry]) -> list[list[_Entry]]:
    """A part ends with EOF. The keys of GLNS have no end, but a beginning."""
    parts: list[list[_Entry]] = [[]]
    for entry in entries:
        if entry.key in ("EOF", _KEY_OF_GLNS):
            parts.append([])
        parts[-1].append(entry)
    return parts


def _rows(entry: _Entry) -> list[tuple[int, str]]:
    rows = [(entry.line, entry.value), *entry.below]
    return [(line, text) for line, text in rows if text and not text.startswith("#")]


def _tours_in_section(source: Source, entry: _Entry) -> list[Listed]:
    if entry.key not in _SECTIONS:
        return []
    words = [str(source.integer(word, line)) for line, row in _rows(entry) for word in row.split()]
    return [Listed([tour], entry.line) for tour in split_at_ends(words)]


def _labelled_tours(entry: _Entry, problem: Problem) -> list[Listed]:
    """The names, or else the numbers up to the first line of text. "Path: a.tsp" has neither."""
    if not _KEY_OF_A_TOUR.fullmatch(entry.key):
        return []
    rows = [text for _, text in _rows(entry)]
    if names := names_in(rows, problem) or names_in(words_of_list(" ".join(rows)), problem):
        return [Listed([names], entry.line)]
    words: list[str] = []
    for text in rows:
        nodes, _ = split_at_cost(text, problem)
        row = words_of_list(nodes)
        if row and parse_number(row[0]) is None:
            break
        words += map(node_word, row)
        if words and nodes != text:  # the cost ends the tour
            break
    return [Listed([tour], entry.line) for tour in split_at_ends(words) if tour]


def _figures(source: Source, entry: _Entry, problem: Problem) -> list[Figure]:
    line = entry.line
    figures = []
    if entry.key in _FIELDS:
        figures.append(
            Figure(_FIELDS[entry.key], source.number(entry.value, line), entry.key, line)
        )
    elif entry.key == "NAME":
        figures += _cost_in_the_name(entry, problem)
    elif entry.key == "COMMENT":
        if not _options([entry]):  # which may name a node "cost = 7"
            figures += figures_in(entry.value, source, line, problem)
    elif measure_called(entry.key, problem):
        figures += figures_in(f"{entry.key} = {entry.value}", source, line, problem)
    elif _KEY_OF_A_TOUR.fullmatch(entry.key):
        _, cost = split_at_cost(entry.value, problem)
        figures += figures_in(cost, source, line, problem)
    for line, text in entry.below:
        figures += figures_in(text, source, line, problem)
    return figures


def _cost_in_the_name(entry: _Entry, problem: Problem) -> list[Figure]:
    """LKH calls a tour PROBLEM.COST.tour, but others may put the number of a run there."""
    match = re.fullmatch(re.escape(problem.name) + r"\.(\d{1,18})\.tour", entry.value)
    if not match:
        return []
    return [Figure(Measure.VALUE, int(match[1]), "NAME", entry.line, is_doubtful=True)]


def _options(entries: list[_Entry]) -> dict[str, Any]:
    """The options in the comment that we write. Others may use the same word for anything."""
    for entry in entries:
        if entry.key == "COMMENT" and entry.value.startswith(OPTIONS_COMMENT + "{"):
            try:
                return dict(json.loads(entry.value.removeprefix(OPTIONS_COMMENT)))
            except (ValueError, RecursionError):
                continue
    return {}


def _warn_of_nodes_after_the_end(source: Source, entries: list[_Entry]) -> None:
    rows = [row for entry in entries if entry.key == "EOF" for row in _rows(entry)]
    for line, text in rows:
        if parse_number(text.split()[0]) is not None:
            source.warn("the numbers after EOF are not checked", line)
            return


def _warn_of_another_limit(source: Source, entries: list[_Entry], problem: Problem) -> None:
    """OPLib repeats the problem's limit in a solution, which must not change the problem."""
    if not isinstance(problem, Orienteering) or problem.max_length is None:
        return
    for entry in entries:
        if entry.key == "COST_LIMIT" and parse_number(entry.value) != problem.max_length:
            cause = f"its COST_LIMIT of {quoted(entry.value)} is not the problem's"
            source.warn(f"{cause} {problem.max_length}; only --max-length changes that", entry.line)
