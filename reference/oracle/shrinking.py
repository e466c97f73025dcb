"""Makes a failing input smaller, step by step, for as long as it still fails."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any, Callable

from reference.oracle.schema import Operation, Values, size_of


def shrink(
    operation: Operation, given: Values, fails: Callable[[Values], bool], attempts: int
) -> Values:
    """`fails` must be False for an input that the operation does not accept."""
    tried, position = set[str](), 0
    while True:
        options = list(_simpler(operation, given))
        start = min(position, len(options))
        for position in [*range(start, len(options)), *range(start)]:
            option = options[position]()
            text = json.dumps(option)
            if text not in tried and option != given:
                if len(tried) == attempts:
                    return given
                tried.add(text)
                if fails(option):
                    given = option
                    break
        else:
            return given


def _simpler(operation: Operation, given: Values) -> Iterator[Callable[[], Values]]:
    """Each option is made only when its turn comes."""

    def later(function: Callable[..., Values], *arguments: Any) -> Callable[[], Values]:
        return lambda: function(*arguments)

    if "costs" in given or "objectives" in given:
        for v in range(size_of(given))[::-1]:
            yield later(_without_node, operation, given, v)
    kinds = {field.name: field.nodes for field in operation.fields}
    for name, value in given.items():
        for path in _places(value, (name,)):
            if (
                kinds[name] not in ("matrix", "list")
                and len(path) > 1
                and (kinds[name] != "matrices" or len(path) == 2)
            ):
                yield later(_changed, given, path, None, False)
    for name, value in given.items():
        is_matrix = kinds[name].startswith("matri")
        for path in _places(value, (name,)) if "ids" not in kinds[name] else ():
            number = _at(given, path)
            if type(number) in (int, float) and number:
                for smaller in dict.fromkeys(
                    (0, int(number / 1000), int(number / 2), int(number) - (number > 0))
                ):
                    yield later(_changed, given, path, smaller, is_matrix)


def _places(value: Any, path: tuple[Any, ...]) -> Iterator[tuple[Any, ...]]:
    yield path
    for index in range(len(value))[::-1] if isinstance(value, list) else ():
        yield from _places(value[index], (*path, index))


def _at(value: Any, path: tuple[Any, ...]) -> Any:
    for step in path:
        value = value[step]
    return value


def _changed(given: Values, path: tuple[Any, ...], value: Any, is_matrix: bool) -> Values:
    """With this entry deleted or replaced. A matrix entry's equal mirror image goes with it."""
    copy: Values = json.loads(json.dumps(given))
    if value is None:
        del _at(copy, path[:-1])[path[-1]]
        return copy
    if is_matrix and _at(copy, (*path[:-2], path[-1], path[-2])) == _at(copy, path):
        _at(copy, path[:-2])[path[-1]][path[-2]] = value
    _at(copy, path[:-1])[path[-1]] = value
    return copy


def _without_node(operation: Operation, given: Values, v: int) -> Values:
    def dropped(entries: list[Any]) -> list[Any]:
        return entries[:v] + entries[v + 1 :]

    def renumbered(value: Any) -> Any:
        if isinstance(value, list):
            return [renumbered(item) for item in value if item != v]
        return value - (value > v)

    smaller = dict(given)
    for field in operation.fields:
        value = given[field.name]
        if field.nodes == "matrix":
            value = dropped(list(map(dropped, value)))
        elif field.nodes == "matrices":
            value = [dropped(list(map(dropped, each))) for each in value]
        elif "list" in field.nodes:
            value = dropped(value)
        if field.name == "edges":
            value = [pair for pair in value if v not in pair]
        value = renumbered(value) if "ids" in field.nodes else value
        smaller[field.name] = (
            [cluster for cluster in value if cluster] if field.name == "clusters" else value
        )
    return smaller
