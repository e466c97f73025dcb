"""Finds the answer in what a program has written, which may hold its log as well."""

from __future__ import annotations

import ast
import json
import os
import re
from typing import Any

from reference.core.errors import InputError, quoted
from reference.core.problems import Orienteering, Problem
from reference.core.scaling import Number
from reference.formats._file_kinds import TOURS_SUFFIX
from reference.formats._solution_files import read_written
from reference.formats.text import Source
from reference.oracle.blackbox._answer_lines import front_in, number_in, tour_in
from reference.oracle.blackbox._answers import Answer, NoAnswer, Numbered, answer_of, numbered

_SECTION = re.compile(r"^[ \t]*(?:TOUR|NODE_SEQUENCE)_SECTION[ \t:]*", re.I | re.M)
_END_OF_TOUR = -1
_LONGEST_QUOTED = 160  # characters, at the end of the text
_LONGEST_LITERAL = 10**5  # characters

_WORDS_FOR_A_TOUR = ("tour", "route", "path", "order", "solution")
_WORDS_FOR_A_COST = ("cost", "length", "distance", "objective", "weight", "value", "objectives")
_WORDS_FOR_A_SCORE = ("score", "profit", "prize", "reward", "objective")
_WORDS_OF_A_LOG = {"time", "initial", "start", "current", "bound", "average", "mean", "worst"}
# Words and a number, perhaps with a unit or a remark, as in "Best cost: 7 km (in 0.2 s)".
_LABELLED_NUMBER = re.compile(r"([a-z_ ]{1,60}?) *[:= ] *(\S+)( [a-z]+)?( \(.*\))?", re.I)
_IN_A_COMMENT = re.compile(r"([a-z]+) *[:=] *([-\d][^\s,;]*)", re.I)  # COMMENT : Length = 7


def from_text(problem: Problem, source: Source, first_node: int | None) -> Answer:
    """The answer in a tour file, in JSON, in our table of a front, or in lines of numbers.

    Unless `first_node` says otherwise, a tour file counts from 1, and any other answer counts from
    0 if it has a 0.
    """
    text = "\n".join(source.lines).strip()
    written = repr(text if len(text) <= _LONGEST_QUOTED else f"...{text[-_LONGEST_QUOTED:]}")
    _, *sections = _SECTION.split(text)
    literal = None if sections else _literal(text)
    if sections:
        solutions = _in_tour_section(sections[-1], _stated(problem, text))
    elif text.startswith("objective_1,") or os.path.isfile(source.name + TOURS_SUFFIX):
        solutions = _in_our_table(problem, source)
    elif isinstance(literal, dict):
        solutions = _in_an_object(problem, literal)
    elif literal is not None:
        solutions = numbered(problem, literal)
    elif len(problem.maximise) > 1:
        solutions = front_in(problem, source.lines)
    else:
        solutions = tour_in(problem, source.lines, _stated(problem, text))
    if not solutions:
        raise NoAnswer("unreadable", f"there is no tour in {written}")

    if first_node is None:
        has_zero = any(0 in numbers for numbers, _ in solutions)
        first_node = 0 if has_zero and not sections else 1
    return answer_of(problem, solutions, first_node)._replace(written="" if sections else written)


def _words_for_the_value(problem: Problem) -> tuple[str, ...]:
    return _WORDS_FOR_A_SCORE if isinstance(problem, Orienteering) else _WORDS_FOR_A_COST


def _stated(problem: Problem, text: str) -> list[Number] | None:
    """The last cost that a line or a comment states, or in orienteering the last score."""
    if len(problem.maximise) > 1:
        return None
    stated = None
    for line in map(str.strip, text.splitlines()):
        pairs = []
        if line.upper().startswith("COMMENT"):
            pairs = _IN_A_COMMENT.findall(line[len("COMMENT") :])
        elif match := _LABELLED_NUMBER.fullmatch(line):
            pairs = [(match[1], match[2])]
        for label, word in pairs:
            words = set(label.lower().replace("_", " ").split())
            is_the_value = not words.isdisjoint(_words_for_the_value(problem))
            number = number_in(word)
            if is_the_value and words.isdisjoint(_WORDS_OF_A_LOG) and number is not None:
                stated = [number]
    return stated


def _in_tour_section(section: str, stated: list[Number] | None) -> list[Numbered]:
    """Each tour ends with -1. The stated cost is that of the first."""
    tours: list[list[int]] = [[]]
    for number in map(number_in, section.split()):
        if not isinstance(number, int):
            break
        if number == _END_OF_TOUR:
            tours.append([])
        else:
            tours[-1].append(number)
    first, *others = tours
    return [(first, stated), *((tour, None) for tour in others if tour)]


def _in_our_table(problem: Problem, source: Source) -> list[Numbered]:
    """The file's own numbers for the nodes, and its values."""
    try:
        solutions = read_written(source, problem).solutions
    except InputError as error:
        raise NoAnswer("unreadable", f"line {error.line}: {error.cause}") from None
    numbers = {str(number): number for number in range(problem.n + 1)}
    for word in (word for listed in solutions for word in listed.paths[0]):
        if word not in numbers:
            raise NoAnswer("unreadable", f"there is no node {quoted(word)}")
    return [([numbers[w] for w in listed.paths[0]], listed.objectives) for listed in solutions]


def _literal(text: str) -> Any:
    """An object or nested lists, in JSON or as Python prints them: the text, or its last line."""
    for part in (text, text.rpartition("\n")[2].strip()):
        if not re.match(r"\{|[\[(]\s*[\[(]", part):
            continue
        try:
            return json.loads(part)
        except (ValueError, RecursionError):
            pass
        try:  # by way of JSON, tuples become lists
            return json.loads(json.dumps(ast.literal_eval(part[:_LONGEST_LITERAL])))
        except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
            pass
    return None


def _in_an_object(problem: Problem, data: dict[str, Any]) -> list[Numbered]:
    """Such as our own JSON. It has a tour and perhaps its value, or a front of such objects."""
    is_front = len(problem.maximise) > 1
    entries = data.get("front") if is_front else [data]
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        return []
    value_keys = [*_words_for_the_value(problem), *(["cost"] if "format" in data else [])]
    pairs = []
    for entry in entries:
        tour = next((entry[key] for key in _WORDS_FOR_A_TOUR if key in entry), None)
        value = next((entry[key] for key in value_keys if key in entry), None)
        pairs.append(tour if value is None else [tour, value])
    return numbered(problem, pairs if is_front else pairs[0])
