"""The shapes of the oracle's inputs: how to check, describe and randomly draw each field."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Callable

from reference.core.errors import InputError, quoted, unknown
from reference.core.rng import Random

Values = dict[str, Any]

LARGEST = 10**12  # of an integer in a request
_MOST_ROWS = 2000  # of a matrix in a request


@dataclass(frozen=True)
class Field:
    """One input of an operation.

    `accepts(value, earlier)` checks a value, and `draw(rng, size, earlier)` makes a random one.
    Both may look at the fields before this one.

    `nodes` tells the shrinker how the value depends on the nodes:

    - "matrix", or "matrices" for a list of them: it has a row and a column for each node;
    - "list": it has an entry for each node;
    - "ids": it is a node, or holds nodes in nested lists;
    - "list ids": it has a list of nodes for each node;
    - "edges" and "clusters": it lists pairs of nodes, or groups of them;
    - "": it does not depend on them.

    `since` is the version of the protocol that added the field. A field of a later version than 1
    may be left out of a request, and then has the value `if_missing`. One that `is_optional` is
    sent only to a port that names it among the "options" of its hello.
    """

    name: str
    meaning: str
    accepts: Callable[[Any, Values], bool]
    draw: Callable[[Random, int, Values], Any]
    nodes: str = ""
    since: int = 1
    if_missing: Any = None
    is_optional: bool = False


@dataclass(frozen=True)
class Operation:
    """One question that the oracle answers, and that a port can be asked.

    `answer(**input)` gives the output, and `returns` documents it, with the rules for ties.

    `is_valid(input, output, expected)` judges an answer that differs from ours, and `validity`
    states its rule in words. Where `is_valid` is None, ours is the only right answer.
    """

    name: str
    paper: str
    fields: Sequence[Field]
    answer: Callable[..., Values]
    returns: str
    is_valid: Callable[[Values, Any, Values], bool] | None = None
    largest: int = 14  # the size of the largest drawn case
    cases: int = 100  # how many cases a port is asked by default
    validity: str = ""
    is_whole_run: bool = False  # whether it runs a whole algorithm, and not one building block

    def check(self, given: Any) -> None:
        """Raise `InputError` unless `given` has the required fields, and only good values."""
        if not isinstance(given, dict):
            raise InputError(f"input must be an object, not {quoted(given)}")
        names = [field.name for field in self.fields]
        for name in given.keys() - set(names):
            raise InputError(unknown("field", name, names))
        for field in self.fields:
            if field.name not in given and field.since > 1:
                continue
            if field.name not in given or not field.accepts(given[field.name], given):
                raise InputError(f"{field.name} must be {field.meaning}")

    def draw(self, rng: Random, size: int, version: int = 1) -> Values:
        """A random input of about this size, with the fields that this version requires."""
        values: Values = {}
        for field in self.fields:
            if field.since <= version and not field.is_optional:
                values[field.name] = field.draw(rng, size, values)
        return values

    def version_of(self, given: Values) -> int:
        """The oldest version of the protocol that has all the fields of this input."""
        return max((field.since for field in self.fields if field.name in given), default=1)


def added(field: Field, if_missing: Any) -> Field:
    """The field as one that version 2 added. `if_missing` gives the behaviour of version 1."""
    return replace(field, since=2, if_missing=if_missing)


def optional(field: Field, if_missing: Any) -> Field:
    """The field as one that a port of version 2 may choose to have."""
    return replace(added(field, if_missing), is_optional=True)


def is_integer(value: Any, low: int = -LARGEST, high: int = LARGEST) -> bool:
    return type(value) is int and low <= value <= high


def is_integers(
    value: Any, length: int | None = None, low: int = -LARGEST, high: int = LARGEST
) -> bool:
    """Whether it is a list of integers in this range. A `length` of None allows any."""
    return _is_list(value, length) and all(is_integer(v, low, high) for v in value)


def is_table(
    value: Any, rows: int | None, columns: int | None, low: int = -LARGEST, high: int = LARGEST
) -> bool:
    """Whether it is a list of lists of integers in this range. None allows any size."""
    return _is_list(value, rows) and all(is_integers(row, columns, low, high) for row in value)


def _is_list(value: Any, length: int | None) -> bool:
    return isinstance(value, list) and (length is None or len(value) == length)


def is_permutation(value: Any, n: int) -> bool:
    return is_integers(value, n) and sorted(value) == list(range(n))


def is_matrix(value: Any, fewest: int, symmetric: bool, low: int = -LARGEST) -> bool:
    """Whether it is a square matrix of at least `fewest` rows, with a zero diagonal."""
    n = len(value) if isinstance(value, list) else 0
    if not fewest <= n <= _MOST_ROWS or not is_table(value, n, n, low):
        return False
    if any(value[i][i] != 0 for i in range(n)):
        return False
    return not symmetric or value == [list(column) for column in zip(*value)]


def size_of(values: Mapping[str, Any]) -> int:
    """The number of nodes in an input."""
    return len(values["costs"]) if "costs" in values else len(values["objectives"][0])


def draw_matrix(
    rng: Random, n: int, symmetric: bool = True, low: int = -LARGEST
) -> list[list[int]]:
    """A random matrix of costs, in one of the styles that tend to show up a port's mistakes."""
    on_a_grid = None  # Manhattan distances between points, which often tie
    styles = (
        on_a_grid,
        on_a_grid,
        on_a_grid,
        (1, 3),  # few distinct values
        (0, 9),  # zeros
        (max(low, -5), 5),  # negative costs, where they are allowed
        (1, 1000),  # few ties
        (10**9, 3 * 10**9),  # costs and sums beyond 32 bits
    )
    cost_range = rng.choice(styles)
    side = rng.choice((3, 6, 100))
    points = [(rng.below(side), rng.below(side)) for _ in range(n)]

    def draw_cost(i: int, j: int) -> int:
        if cost_range is not None:
            return rng.between(*cost_range)
        (x_i, y_i), (x_j, y_j) = points[i], points[j]
        distance = abs(x_i - x_j) + abs(y_i - y_j)
        return distance if symmetric else distance + rng.below(3)

    matrix = [[0] * n for _ in range(n)]
    for i in range(n):
        if symmetric:
            for j in range(i):
                matrix[i][j] = matrix[j][i] = draw_cost(i, j)
        else:
            matrix[i] = [draw_cost(i, j) for j in range(n)]
            matrix[i][i] = 0
    return matrix


def costs(fewest: int, symmetric: bool = True, low: int = -LARGEST) -> Field:
    """The field "costs". Where they need not be symmetric, half of the drawn ones still are."""
    shape = "a symmetric square matrix" if symmetric else "a square matrix"
    meaning = f"{shape} of at least {fewest} rows, with a zero diagonal"
    if low >= 0:
        meaning += " and no negative entry"

    def accepts(value: Any, earlier: Values) -> bool:
        return is_matrix(value, fewest, symmetric, low)

    def draw(rng: Random, size: int, earlier: Values) -> list[list[int]]:
        is_symmetric = symmetric or rng.below(2) == 0
        return draw_matrix(rng, max(fewest, size), is_symmetric, low)

    return Field("costs", meaning, accepts, draw, nodes="matrix")


def integer(name: str, low: int, high: int, usual: tuple[int, int] | None = None) -> Field:
    """A field for an integer in low..high. Cases are drawn from the `usual` range, if given."""
    drawn_range = usual or (low, high)
    return Field(
        name,
        f"an integer from {low} to {high}",
        accepts=lambda value, _: is_integer(value, low, high),
        draw=lambda rng, *_: rng.between(*drawn_range),
    )


def one_of(name: str, choices: Sequence[Any]) -> Field:
    """A field for one of a few values, which all have the same type."""

    def as_in_json(choice: Any) -> str:
        return str(choice).lower() if isinstance(choice, bool) else str(choice)

    return Field(
        name,
        "one of " + ", ".join(map(as_in_json, choices)),
        accepts=lambda value, _: type(value) is type(choices[0]) and value in choices,
        draw=lambda rng, *_: rng.choice(choices),
    )


def flag(name: str) -> Field:
    return one_of(name, (False, True))


def node(name: str, other_than: str = "") -> Field:
    """A field for one node. `other_than` names an earlier field that it must differ from."""

    def accepts(value: Any, earlier: Values) -> bool:
        return is_integer(value, 0, size_of(earlier) - 1) and value != earlier.get(other_than)

    def draw(rng: Random, size: int, earlier: Values) -> int:
        return rng.choice([v for v in range(size_of(earlier)) if v != earlier.get(other_than)])

    meaning = f"a node other than {other_than}" if other_than else "a node"
    return Field(name, meaning, accepts, draw, nodes="ids")


def tour(name: str = "tour") -> Field:
    return Field(
        name,
        "each node once",
        accepts=lambda value, earlier: is_permutation(value, size_of(earlier)),
        draw=lambda rng, _, earlier: rng.permutation(size_of(earlier)),
        nodes="ids",
    )


SEED = integer("seed", 0, 2**32 - 1)
