"""The shapes of the oracle's inputs: how to check, describe and randomly draw each field."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Callable

from reference.core.errors import InputError, quoted, unknown
from reference.core.rng import Random

Values = dict[str, Any]

LARGEST = 10**12  # of an integer in a request


@dataclass(frozen=True)
class Field:
    """`accepts(value, earlier)` and `draw(rng, size, earlier)` see the fields before this one.

    `nodes` tells the shrinker how the field changes when a node is dropped: it is a "matrix", a
    "list" with an entry for each node, "ids" in nested lists, or unaffected.
    """

    name: str
    meaning: str
    accepts: Callable[[Any, Values], bool]
    draw: Callable[[Random, int, Values], Any]
    nodes: str = ""


@dataclass(frozen=True)
class Operation:
    """`answer(**input)` gives the output. `returns` documents it, with the rules for ties.

    `is_valid(input, output, expected)` judges an answer that differs from ours. Where it is None,
    ours is the only right one.
    """

    name: str
    paper: str
    fields: Sequence[Field]
    answer: Callable[..., Values]
    returns: str
    is_valid: Callable[[Values, Any, Values], bool] | None = None
    largest: int = 14  # the size of the largest drawn case
    cases: int = 100

    def check(self, given: Any) -> None:
        if not isinstance(given, dict):
            raise InputError(f"input must be an object, not {quoted(given)}")
        names = [field.name for field in self.fields]
        for name in given.keys() - set(names):
            raise InputError(unknown("field", name, names))
        for field in self.fields:
            if field.name not in given or not field.accepts(given[field.name], given):
                raise InputError(f"{field.name} must be {field.meaning}")

    def draw(self, rng: Random, size: int) -> Values:
        values: Values = {}
        for field in self.fields:
            values[field.name] = field.draw(rng, size, values)
        return values


def is_integer(value: Any, low: int = -LARGEST, high: int = LARGEST) -> bool:
    return type(value) is int and low <= value <= high


def is_integers(
    value: Any, length: int | None = None, low: int = -LARGEST, high: int = LARGEST
) -> bool:
    return (
        isinstance(value, list)
        and length in (None, len(value))
        and all(is_integer(v, low, high) for v in value)
    )


def is_table(
    value: Any, rows: int | None, columns: int | None, low: int = -LARGEST, high: int = LARGEST
) -> bool:
    return (
        isinstance(value, list)
        and rows in (None, len(value))
        and all(is_integers(row, columns, low, high) for row in value)
    )


def is_permutation(value: Any, n: int) -> bool:
    return is_integers(value, n) and sorted(value) == list(range(n))


def is_matrix(value: Any, fewest: int, symmetric: bool, low: int = -LARGEST) -> bool:
    n = len(value) if isinstance(value, list) else 0
    if (
        not fewest <= n <= 2000
        or not is_table(value, n, n, low)
        or any(value[i][i] for i in range(n))
    ):
        return False
    return not symmetric or value == [list(column) for column in zip(*value)]


def size_of(values: Mapping[str, Any]) -> int:
    return len(values["costs"]) if "costs" in values else len(values["objectives"][0])


def draw_matrix(
    rng: Random, n: int, symmetric: bool = True, low: int = -LARGEST
) -> list[list[int]]:
    """Few distinct values, points on a small grid, zeros and negatives, or values
    beyond 32 bits.
    """
    style = rng.below(8)
    side = rng.choice((3, 6, 100))
    points = [(rng.below(side), rng.below(side)) for _ in range(n)]
    matrix = [[0] * n for _ in range(n)]
    for i in range(n):
        for j in range(i if symmetric else n):
            if style < 3:
                (a, b), (c, d) = points[i], points[j]
                cost = abs(a - c) + abs(b - d) + (0 if symmetric else rng.below(3))
            else:
                cost = rng.between(
                    *((1, 3), (0, 9), (max(low, -5), 5), (1, 1000), (10**9, 3 * 10**9))[style - 3]
                )
            matrix[i][j] = 0 if i == j else cost
            matrix[j][i] = matrix[i][j] if symmetric else matrix[j][i]
    return matrix


def costs(fewest: int, symmetric: bool = True, low: int = -LARGEST) -> Field:
    kind = (
        "a symmetric" if symmetric else "a"
    ) + f" square matrix of at least {fewest} rows, with a zero diagonal"
    return Field(
        "costs",
        kind + ("" if low < 0 else " and no negative entry"),
        lambda value, _: is_matrix(value, fewest, symmetric, low),
        lambda rng, size, _: draw_matrix(
            rng, max(fewest, size), symmetric or rng.below(2) == 0, low
        ),
        "matrix",
    )


def integer(name: str, low: int, high: int, usual: tuple[int, int] | None = None) -> Field:
    return Field(
        name,
        f"an integer from {low} to {high}",
        lambda value, _: is_integer(value, low, high),
        lambda rng, *_: rng.between(*(usual or (low, high))),
    )


def one_of(name: str, choices: Sequence[Any]) -> Field:
    spelt = ", ".join(
        str(choice).lower() if isinstance(choice, bool) else str(choice) for choice in choices
    )
    return Field(
        name,
        f"one of {spelt}",
        lambda value, _: type(value) is type(choices[0]) and value in choices,
        lambda rng, *_: rng.choice(choices),
    )


def flag(name: str) -> Field:
    return one_of(name, (False, True))


def node(name: str, other_than: str = "") -> Field:
    return Field(
        name,
        "a node" + (f" other than {other_than}" if other_than else ""),
        lambda value, earlier: (
            is_integer(value, 0, size_of(earlier) - 1) and value != earlier.get(other_than)
        ),
        lambda rng, _, earlier: rng.choice(
            [v for v in range(size_of(earlier)) if v != earlier.get(other_than)]
        ),
        "ids",
    )


def tour(name: str = "tour") -> Field:
    return Field(
        name,
        "each node once",
        lambda value, earlier: is_permutation(value, size_of(earlier)),
        lambda rng, _, earlier: rng.permutation(size_of(earlier)),
        "ids",
    )


SEED = integer("seed", 0, 2**32 - 1)
