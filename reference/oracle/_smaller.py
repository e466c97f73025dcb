"""Smaller copies of an input. They share with it all that they do not change."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import accumulate
from typing import Any, Callable

from reference.oracle.schema import Values

Path = tuple[Any, ...]  # a field's name, and then an index for each level of nested lists
Kinds = Mapping[str, str]  # `Field.nodes` of each field that the input has

# The values of `Field.nodes`, by what they have in common.
MATRICES = ("matrix", "matrices")
MADE_OF_NODES = ("ids", "list ids", "edges", "clusters")
_ONE_ENTRY_FOR_EACH_NODE = ("list", "list ids")


def blocks(length: Callable[[], int], smallest: int = 1) -> Iterator[range]:
    """The halves of a list, then its quarters, and so on, each time from the last to the first.

    The caller may delete each block that it is given, so `length` is asked anew.
    """
    size = length()
    while size > 0:
        size = (min(size, length()) + 1) // 2
        if size < max(1, smallest):
            return
        end = length()
        while end > 0:
            yield range(max(0, end - size), end)
            end = min(end - size, length())
        if size == 1:
            return


def node_count(kinds: Kinds, given: Values) -> int:
    """How many nodes the input has that can be dropped."""
    for name, kind in kinds.items():
        if kind == "matrices" and given[name]:
            return len(given[name][0])
        if kind == "matrix" or kind in _ONE_ENTRY_FOR_EACH_NODE:
            return len(given[name])
    return 0


def named_nodes(kinds: Kinds, given: Values) -> set[int]:
    """The nodes of the fields that name some nodes and not all, such as a move or a route."""
    named: set[int] = set()
    for name, kind in kinds.items():
        if kind == "ids":
            nodes = {at(given, path) for path in paths_of_numbers(given[name], (name,))}
            if len(nodes) < node_count(kinds, given):
                named |= nodes
    return named


def without_nodes(kinds: Kinds, given: Values, dropped: set[int]) -> Values:
    """The input without these nodes. The others keep their order, and are numbered anew."""
    n = node_count(kinds, given)
    kept_below = accumulate((0 if v in dropped else 1 for v in range(n)), initial=0)
    new_number = dict(enumerate(kept_below))

    def kept(entries: list[Any]) -> list[Any]:
        return [entry for v, entry in enumerate(entries) if v not in dropped]

    def submatrix(matrix: list[list[int]]) -> list[list[int]]:
        return [kept(row) for row in kept(matrix)]

    def is_dropped(item: Any) -> bool:
        return type(item) is int and item in dropped

    def renumbered(value: Any) -> Any:
        if isinstance(value, list):
            return [renumbered(item) for item in value if not is_dropped(item)]
        return new_number.get(value, value) if type(value) is int else value

    smaller = dict(given)
    for name, kind in kinds.items():
        value = given[name]
        if kind == "matrix":
            value = submatrix(value)
        elif kind == "matrices":
            value = [submatrix(matrix) for matrix in value]
        elif kind in _ONE_ENTRY_FOR_EACH_NODE:
            value = kept(value)
        elif kind == "edges":
            value = [pair for pair in value if dropped.isdisjoint(pair)]
        elif kind == "clusters":
            value = [cluster for cluster in value if not dropped.issuperset(cluster)]
        if kind in MADE_OF_NODES:
            value = renumbered(value)
        smaller[name] = value
    return smaller


def at(value: Any, path: Path) -> Any:
    for step in path:
        value = value[step]
    return value


def replaced(value: Any, path: Path, entry: Any) -> Any:
    """A copy of the value with this entry at the end of the path."""
    if not path:
        return entry
    copy = value.copy()
    copy[path[0]] = replaced(value[path[0]], path[1:], entry)
    return copy


def paths_of_numbers(value: Any, path: Path) -> Iterator[Path]:
    """The paths of the numbers within the value at `path`, from the last to the first."""
    if isinstance(value, list):
        for index in reversed(range(len(value))):
            yield from paths_of_numbers(value[index], (*path, index))
    elif type(value) in (int, float):
        yield path


def divided(value: Any, divisor: int) -> Any:
    """The value with each number in it divided, and rounded towards 0."""
    if isinstance(value, list):
        return [divided(item, divisor) for item in value]
    return int(value / divisor) if type(value) in (int, float) else value


def smaller_numbers(value: float) -> list[int]:
    """What to try in place of a number, the boldest first."""
    if value == 0:
        return []
    just_below = int(value) - 1 if value > 0 else int(value)
    return list(dict.fromkeys([0, int(value / 1000), int(value / 2), just_below]))


def with_number(given: Values, path: Path, number: int, in_matrix: bool) -> Values:
    """The input with this entry replaced. In a matrix, an equal mirror image changes with it."""
    copy: Values = replaced(given, path, number)
    if in_matrix:
        *matrix, i, j = path
        mirror = (*matrix, j, i)
        if at(given, mirror) == at(given, path):
            copy = replaced(copy, mirror, number)
    return copy
