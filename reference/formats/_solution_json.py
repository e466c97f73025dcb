"""Solutions in JSON, or as Python prints them: our result, another's object, or lists of nodes."""

from __future__ import annotations

import ast
import json
import sys
import warnings
from typing import Any

from reference.core.errors import InputError, quoted
from reference.core.problems import Orienteering, PathDissimilarity, Problem
from reference.formats._claims import Figure, Listed, Numbering, Written
from reference.formats._json import json_value
from reference.formats._stated_costs import WORDS_FOR_SCORE, doubting_optima, measure_called
from reference.formats.results import RESULT_FORMAT
from reference.formats.text import Source

_KEYS_OF_A_SOLUTION = ("paths", "tour", "route", "path", "best_tour", "best_route", "solution")
_LONGEST_LITERAL = 10**6  # characters; Python's own parser needs much memory


def parse_json(source: Source) -> Any:
    """The JSON value in a file. An error names the line."""
    return json_value(source)


def parse_json_or_python(source: Source) -> Any:
    """The value in JSON, or else as Python prints it. An error is that of the JSON."""
    try:
        return parse_json(source)
    except InputError as error:
        text = "\n".join(source.lines).strip()
        if len(text) > _LONGEST_LITERAL:
            raise
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # of the text's style as Python
                return json.loads(json.dumps(ast.literal_eval(text)))  # tuples become lists
        except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
            raise error from None


def from_value(source: Source, data: Any, problem: Problem) -> Written:
    """The solutions in what `parse_json_or_python` gave."""
    if isinstance(data, dict):
        return _from_object(source, data, problem)
    entries = _entries(data, problem)
    solutions = [_solution(source, entry, problem) for entry in entries]
    return Written(source, "a list", solutions, Numbering.NAMES)


def _entries(data: Any, problem: Problem) -> list[dict[str, Any]]:
    """As objects: a tour, a tour and its values, the paths of a set, or a list of such things."""
    if not _is_list_of(data, list, dict) or not data:
        return [_entry(data)]
    if isinstance(problem, PathDissimilarity) and _is_list_of(data, list):
        return [{"paths": data}]
    if len(data) == 2 and _is_list_of(data, list) and _is_list_of(data[1], int, float):
        if len(data[1]) == len(problem.maximise) and len(data[1]) < min(len(data[0]), problem.n):
            return [_entry(data)]
    return [item if isinstance(item, dict) else _entry(item) for item in data]


def _entry(item: Any) -> dict[str, Any]:
    """A tour, or a pair of a tour and its values. A single value may also come first."""
    if isinstance(item, list) and len(item) == 2:
        for tour, values in (item, reversed(item)):
            if isinstance(tour, list):
                return {"tour": tour, "objectives": values if type(values) is list else [values]}
    return {"tour": item}


def _from_object(source: Source, data: dict[str, Any], problem: Problem) -> Written:
    """Our result, or any object with some of its fields."""
    if data.get("format", RESULT_FORMAT) != RESULT_FORMAT:
        raise source.error(f"unknown format {quoted(data['format'])}; expected {RESULT_FORMAT}", 1)
    if not data.keys() & {*_KEYS_OF_A_SOLUTION, "front"}:
        raise source.error("the JSON has neither a tour nor a front", 1)
    front = [] if data.get("front") is None else data["front"]
    options = data.get("options") or {}
    if not _is_list_of(front, dict) or not isinstance(options, dict):
        raise source.error("front must be a list of objects, and options an object", 1)
    bound = data.get("lower_bound")
    if bound is not None and type(bound) not in (int, float):
        raise source.error("lower_bound must be a number", 1)

    solutions = [_solution(source, entry, problem) for entry in front]
    if keys_of_solutions(data):
        solution = _solution(source, data, problem)
        if solution not in solutions:  # with a single score, the one point is stated twice
            solutions.append(solution)
    is_ours = "format" in data
    layout = "our JSON result" if is_ours else "a JSON object"
    return Written(source, layout, solutions, Numbering.NAMES, is_ours, "", bound, options)


def keys_of_solutions(entry: dict[str, Any]) -> list[str]:
    """Where the entry has a solution. Only "tour" means nothing else: a path may be a file's."""
    keys = [key for key in _KEYS_OF_A_SOLUTION if isinstance(entry.get(key), list) and entry[key]]
    if entry.get("tour") is not None and "tour" not in keys:
        keys.append("tour")
    return keys


def _paths(source: Source, entry: dict[str, Any]) -> Any:
    """The paths of a set, or a list of the one tour. None if the entry has neither."""
    keys = keys_of_solutions(entry)
    if not keys:
        return None
    first, *others = keys
    for key in others:
        if entry[key] != entry[first]:
            source.warn(f"its {quoted(first)} is checked, and its {quoted(key)} is not", 1)
    return entry[first] if first == "paths" else [entry[first]]


def _solution(source: Source, entry: dict[str, Any], problem: Problem) -> Listed:
    paths = _paths(source, entry)
    if not _is_list_of(paths, list) or not all(_is_list_of(p, int, float, str) for p in paths):
        raise source.error("a tour or a path must be a list of nodes", 1)

    stated = {key: value for key, value in entry.items() if value is not None}
    objectives = stated.pop("objectives", None)
    if objectives is None and "cost" in stated and not _has_a_score(stated, problem):
        cost = stated.pop("cost")
        objectives = cost if isinstance(cost, list) else [cost]
    if objectives is not None and not _is_list_of(objectives, int, float):
        raise source.error("a cost or an objective must be a number", 1)
    figures = []
    for key, value in stated.items():
        measure = measure_called(key, problem)
        if measure and type(value) in (int, float):
            figures.append(Figure(measure, value, key, 1))
        elif measure:
            source.warn(f"its {quoted(key)} is no number, so it is not checked", 1)
    if objectives:  # which are the solution's own, so that any optimum is not
        figures = [figure for figure in figures if "optim" not in figure.label.lower()]
    words = [list(map(_word, path)) for path in paths]
    return Listed(words, 1, objectives, doubting_optima(figures))


def _has_a_score(entry: dict[str, Any], problem: Problem) -> bool:
    """We call a route's score its cost. Beside a score, others mean its length by that."""
    return isinstance(problem, Orienteering) and not WORDS_FOR_SCORE.isdisjoint(entry)


def _word(node: object) -> str:
    if isinstance(node, float) and node.is_integer():
        node = int(node)
    return sys.intern(str(node))  # a large front has each word very many times


def _is_list_of(value: Any, *kinds: type) -> bool:
    """The types must match exactly, so that true and false do not pass for numbers."""
    return isinstance(value, list) and all(type(item) in kinds for item in value)
