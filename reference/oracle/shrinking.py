"""Makes a failing input smaller, step by step, for as long as it still fails."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import partial
from typing import Any, Callable

from reference.oracle.schema import Operation, Values, size_of

_Path = tuple[Any, ...]  # a field's name, and then an index for each level of nested lists

# The values of `Field.nodes`, by what they have in common.
_MATRICES = ("matrix", "matrices")
_ONE_ENTRY_FOR_EACH_NODE = ("list", "list ids")
_MADE_OF_NODES = ("ids", "list ids", "edges", "clusters")


def shrink(
    operation: Operation, given: Values, fails: Callable[[Values], bool], attempts: int
) -> Values:
    """The smallest failing input found in up to `attempts` calls of `fails`.

    `fails` must be False for an input that the operation does not accept.
    """
    tried: set[str] = set()
    position = 0
    while True:
        options = list(_simpler(operation, given))
        # Go on from the option that last worked, since those before it have just failed to.
        start = min(position, len(options))
        for position in [*range(start, len(options)), *range(start)]:
            option = options[position]()
            text = json.dumps(option)
            if text in tried or option == given:
                continue
            if len(tried) == attempts:
                return given
            tried.add(text)
            if fails(option):
                given = option
                break
        else:
            return given


def _simpler(operation: Operation, given: Values) -> Iterator[Callable[[], Values]]:
    """The ways to simplify the input: drop a node, delete an entry, or make a number smaller.

    Each is a function, so that its copy of the input is made only when its turn comes.
    """
    if "costs" in given or "objectives" in given:
        for v in reversed(range(size_of(given))):
            yield partial(_without_node, operation, given, v)
    kinds = {field.name: field.nodes for field in operation.fields}
    for name, value in given.items():
        for path in _paths(value, (name,)):
            if _can_delete(kinds[name], depth=len(path) - 1):
                yield partial(_without_entry, given, path)
    for name, value in given.items():
        if kinds[name] in _MADE_OF_NODES:
            continue
        for path in _paths(value, (name,)):
            for smaller in _smaller_numbers(_at(given, path)):
                yield partial(_with_number, given, path, smaller, kinds[name] in _MATRICES)


def _can_delete(kind: str, depth: int) -> bool:
    """Whether a field of this kind may lose an entry that lies within this many lists."""
    if kind in ("matrix", "list"):
        return False
    if kind == "matrices":
        return depth == 1  # a whole matrix
    return depth >= 1


def _smaller_numbers(value: Any) -> list[int]:
    """What to try in place of a number, the boldest first. Nothing for 0 or for any other value."""
    if type(value) not in (int, float) or value == 0:
        return []
    just_below = int(value) - 1 if value > 0 else int(value)
    return list(dict.fromkeys([0, int(value / 1000), int(value / 2), just_below]))


def _paths(value: Any, path: _Path) -> Iterator[_Path]:
    """The path of the value, and those of all entries within it, from the last to the first."""
    yield path
    if isinstance(value, list):
        for index in reversed(range(len(value))):
            yield from _paths(value[index], (*path, index))


def _at(value: Any, path: _Path) -> Any:
    for step in path:
        value = value[step]
    return value


def _copy(given: Values) -> Values:
    copy: Values = json.loads(json.dumps(given))
    return copy


def _without_entry(given: Values, path: _Path) -> Values:
    copy = _copy(given)
    del _at(copy, path[:-1])[path[-1]]
    return copy


def _with_number(given: Values, path: _Path, number: int, in_matrix: bool) -> Values:
    """The input with this entry replaced. In a matrix, an equal mirror image changes with it."""
    copy = _copy(given)
    if in_matrix:
        matrix = _at(copy, path[:-2])
        i, j = path[-2:]
        if matrix[j][i] == matrix[i][j]:
            matrix[j][i] = number
    _at(copy, path[:-1])[path[-1]] = number
    return copy


def _without_node(operation: Operation, given: Values, v: int) -> Values:
    """The input without node v. The nodes above it move down by one."""

    def dropped(entries: list[Any]) -> list[Any]:
        return entries[:v] + entries[v + 1 :]

    def without_row_and_column(matrix: list[list[int]]) -> list[list[int]]:
        return [dropped(row) for row in dropped(matrix)]

    def renumbered(value: Any) -> Any:
        if isinstance(value, list):
            return [renumbered(item) for item in value if item != v]
        return value - 1 if value > v else value

    smaller = dict(given)
    for field in operation.fields:
        if not field.nodes:
            continue
        value = given[field.name]
        if field.nodes == "matrix":
            value = without_row_and_column(value)
        elif field.nodes == "matrices":
            value = [without_row_and_column(matrix) for matrix in value]
        elif field.nodes in _ONE_ENTRY_FOR_EACH_NODE:
            value = dropped(value)
        elif field.nodes == "edges":
            value = [pair for pair in value if v not in pair]
        elif field.nodes == "clusters":
            value = [cluster for cluster in value if cluster != [v]]
        if field.nodes in _MADE_OF_NODES:
            value = renumbered(value)
        smaller[field.name] = value
    return smaller
