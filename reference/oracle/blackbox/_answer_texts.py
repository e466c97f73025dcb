"""Finds the answer in what a program has written, which may hold its log as well."""

from __future__ import annotations

import os
import re
from dataclasses import replace

from reference.core.errors import InputError, quoted
from reference.core.problems import GTSP, Orienteering, Problem
from reference.core.scaling import Number
from reference.formats._file_kinds import TOURS_SUFFIX
from reference.formats.solutions import read_claims
from reference.formats.text import Source, parse_number
from reference.oracle.blackbox._answers import Answer, NoAnswer, abridged, claim_of

_Numbered = tuple[list[int], "list[Number] | None"]  # a solution's node numbers and stated values

_SECTION = re.compile(r"^[ \t]*(?:TOUR|NODE_SEQUENCE)_SECTION[ \t:]*", re.I | re.M)
_LABEL = re.compile(r"^\s*(?:\w+ )?(?:tour|route|path|order)\s*[:=]", re.I)
_SEPARATORS = re.compile(r"->|[\s,;\[\]()]+")
_WHOLE = re.compile(r"-?\d{1,30}")
_END_OF_TOUR = -1

# A stated value stands in a comment of a tour file, or on a line of its own, as in "Best cost: 7".
_STATED = r"^(?:COMMENT\b.*\b{0} *=|(?:(?:best|total|tour|optimal|route)[ _])*{0} *[:= ]) *(\S+)"
_STATED_COST = re.compile(_STATED.format("(?:length|cost|distance)"), re.I | re.M)
_STATED_SCORE = re.compile(_STATED.format("score"), re.I | re.M)


def from_text(problem: Problem, source: Source, first_node: int | None) -> Answer:
    """The answer in a tour file, in lines of numbers, or in one of our own formats.

    Unless `first_node` says otherwise, a tour file counts from 1, and lines of numbers count from 0
    if they have a 0.
    """
    text = "\n".join(source.lines)
    sections = _SECTION.split(text)
    is_tour_file = len(sections) > 1
    if is_tour_file:
        solutions = _in_tour_section(sections[-1], _stated(problem, text))
    elif _is_in_our_format(source):
        solutions = _in_our_format(problem, source)
    elif len(problem.maximise) > 1:
        solutions = _in_lines_of_a_front(problem, source.lines)
    else:
        solutions = _in_lines_of_a_tour(problem, source.lines, _stated(problem, text))
    if not solutions:
        raise NoAnswer("unreadable", f"there is no tour in {abridged(repr(text.strip()))}")

    if first_node is None:
        has_zero = any(0 in numbers for numbers, _ in solutions)
        first_node = 0 if has_zero and not is_tour_file else 1
    claims = [claim_of(problem, numbers, first_node, values) for numbers, values in solutions]
    return Answer(claims, first_node)


def _is_in_our_format(source: Source) -> bool:
    is_json_or_table = source.lines[0].startswith(("{", "objective_1,"))
    return is_json_or_table or os.path.isfile(source.name + TOURS_SUFFIX)


def _in_our_format(problem: Problem, source: Source) -> list[_Numbered]:
    """Our reader looks nodes up by their labels. With these, it gives back the file's numbers."""
    try:
        claims = read_claims(source, replace(problem, labels=range(problem.n + 1))).solutions
    except InputError as error:
        raise NoAnswer("unreadable", f"line {error.line}: {error.cause}") from None
    for claim in claims:
        if claim.unknown is not None:
            raise NoAnswer("unreadable", f"there is no node {quoted(claim.unknown)}")
    return [(claim.paths[0], claim.objectives) for claim in claims]


def _number(word: str) -> Number | None:
    return int(word) if _WHOLE.fullmatch(word) else parse_number(word)


def _stated(problem: Problem, text: str) -> list[Number] | None:
    """The last cost that the text states, or in orienteering the last score."""
    pattern = _STATED_SCORE if isinstance(problem, Orienteering) else _STATED_COST
    values = [_number(word.rstrip(",;")) for word in pattern.findall(text)]
    numbers = [value for value in values if value is not None]
    return numbers[-1:] if numbers and len(problem.maximise) == 1 else None


def _in_tour_section(section: str, stated: list[Number] | None) -> list[_Numbered]:
    """Each tour ends with -1. The stated cost is that of the first."""
    tours: list[list[int]] = [[]]
    for word in section.split():
        if not _WHOLE.fullmatch(word):
            break
        if int(word) == _END_OF_TOUR:
            tours.append([])
        else:
            tours[-1].append(int(word))
    first, *others = tours
    return [(first, stated), *((tour, None) for tour in others if tour)]


def _rows(lines: list[str]) -> list[list[Number]]:
    """The lines that hold only numbers, perhaps after a label such as "Tour:" or around a colon."""
    rows = []
    for line in lines:
        words = _SEPARATORS.split(_LABEL.sub("", line).replace(" : ", " ").replace(": ", " "))
        numbers = [_number(word) for word in words if word]
        if numbers and None not in numbers:
            rows.append([number for number in numbers if number is not None])
    return rows


def _as_nodes(numbers: list[Number]) -> list[int]:
    if not all(isinstance(number, int) for number in numbers):
        raise NoAnswer("unreadable", f"these are no nodes: {abridged(repr(numbers))}")
    nodes = [int(number) for number in numbers]
    return nodes[:-1] if nodes[-1:] == [_END_OF_TOUR] else nodes


def _in_lines_of_a_tour(
    problem: Problem, lines: list[str], stated: list[Number] | None
) -> list[_Numbered]:
    """The nodes. A number on a line of its own may come first or last: their count, or the cost."""
    rows = _rows(lines)
    if not rows:
        return []
    numbers = [number for row in rows for number in row]
    if isinstance(problem, Orienteering):  # its length is free, so no number can be told apart
        return [(_as_nodes(numbers), stated)]

    size = len(problem.clusters) if isinstance(problem, GTSP) else problem.n
    if rows[0] == [size] and len(numbers) == size + 1 and (size == 1 or _is_tour(numbers[1:])):
        is_closed_list = len(rows) == len(numbers) and size > 1 and numbers[0] == numbers[-1]
        if not is_closed_list:
            return [(_as_nodes(numbers[1:]), stated)]  # as Concorde writes it
    if len(rows) == 3 and rows[0] == [size] and len(rows[1]) == 1 and len(rows[2]) == size:
        return [(_as_nodes(rows[2]), rows[1])]  # as the GTSP Instances Library has it
    if len(rows) == 2 and len(numbers) > size:
        first, last = rows
        if len(first) == 1:
            return [(_as_nodes(last), first)]
        if len(last) == 1 and last != [_END_OF_TOUR]:
            return [(_as_nodes(first), last)]
    return [(_as_nodes(numbers), stated)]


def _is_tour(numbers: list[Number]) -> bool:
    return len(set(numbers)) == len(numbers)


def _in_lines_of_a_front(problem: Problem, lines: list[str]) -> list[_Numbered]:
    """A tour on each line, which its objectives may precede."""
    count = len(problem.maximise)
    solutions: list[_Numbered] = []
    for row in _rows(lines):
        if len(row) >= problem.n + count:
            solutions.append((_as_nodes(row[count:]), row[:count]))
        else:
            solutions.append((_as_nodes(row), None))
    return solutions
