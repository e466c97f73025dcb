"""Checks on the values that a caller passes. `what` names the value in the error's message."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import cached_property
from math import inf, isnan, nan
from numbers import Integral, Real
from typing import Any, Callable, cast

from reference.core import limits
from reference.core._no_edge import marks_no_edge
from reference.core.errors import InputError, quoted, unknown
from reference.core.problems import Label, Problem
from reference.core.scaling import Number
from reference.formats._file_kinds import is_a_path

_LARGEST_SEED = 2**32 - 1
_LARGEST_NAME = 2**128
_MISSING_TYPES = ("NAType", "NaTType", "MaskedConstant")  # of pandas and NumPy
MOST_NAMES_TO_SUGGEST_FROM = 5000  # the search for the nearest name is slow


def plain_number(value: Any, what: str) -> Number:
    """Any kind of number, such as a Decimal or one of NumPy's, as an int or a float."""
    if type(value) in (int, float):
        return cast(Number, value)
    try:
        if isinstance(value, Integral):
            return int(value)
        if type(value).__name__ in _MISSING_TYPES or getattr(value, "imag", None):
            raise ValueError
        numeric = value + 0  # text fails here, where `float` would parse it
        try:
            # By way of its digits, a 32-bit 0.1 becomes 0.1 and not 0.10000000149.
            return float(str(numeric))
        except ValueError:
            return float(numeric)
    except (TypeError, ValueError, ArithmeticError):
        raise InputError(f"{what} must be a number, not {quoted(value)}") from None


def is_missing(value: Any) -> bool:
    """True of None, NaN, and what pandas and NumPy put in the place of a value."""
    if value is None or type(value).__name__ in _MISSING_TYPES:
        return True
    return isinstance(value, Real) and bool(value != value)


def cost_or_mark(value: Any, what: str, no_edge: Number | None = None) -> Number:
    """A cost, or infinity for a mark that says "no edge", or NaN for a value that is not there."""
    if value is None:
        return inf
    if type(value).__name__ in _MISSING_TYPES:
        return nan
    plain = plain_number(value, what)
    if plain == no_edge or (plain > limits.MAX_MAGNITUDE and marks_no_edge(plain)):
        return inf
    return nan if plain != plain else number(plain, what)


def number(value: Any, what: str) -> Number:
    """A finite number within our limit."""
    plain = plain_number(value, what)
    if abs(plain) > limits.MAX_MAGNITUDE or isnan(plain):
        raise InputError(f"{what} is {quoted(plain)}; it must be finite and within 1e15")
    return int(plain) if plain == int(plain) else plain


def not_negative(value: Any, what: str) -> Number:
    checked = number(value, what)
    if checked < 0:
        raise InputError(f"{what} must not be negative")
    return checked


def whole(value: Any, what: str, low: int, high: int) -> int:
    """A whole number from `low` to `high`. True and False are not numbers here."""
    is_whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not is_whole or not low <= int(value) <= high:
        raise InputError(f"{what} must be a whole number from {low} to {high}, not {quoted(value)}")
    return int(value)


class Nodes:
    """Finds the nodes that a caller means. A whole number is a place from 0, and text is a name.

    Names that are numbers too large to be places, such as 101 and 102, need not be given as text.
    """

    def __init__(self, labels: Sequence[Label]) -> None:
        self._labels = labels

    @cached_property
    def _places(self) -> dict[str, int]:
        return {str(label): place for place, label in enumerate(self._labels)}

    @cached_property
    def _no_name_is_a_place(self) -> bool:
        return not any(str(place) in self._places for place in range(len(self._labels)))

    def find(self, value: Any, what: str) -> int:
        n = len(self._labels)
        if isinstance(value, (str, tuple)):  # the nodes of a grid graph are named by pairs
            if str(value) not in self._places:
                names = map(str, self._labels[:MOST_NAMES_TO_SUGGEST_FROM])
                raise InputError(f"{what}: {unknown('node', str(value), names)}")
            return self._places[str(value)]
        if isinstance(value, Integral) and n <= int(value) <= _LARGEST_NAME:
            if str(value) in self._places and self._no_name_is_a_place:
                return self._places[str(value)]
        return whole(value, what, 0, n - 1)


def node(value: Any, labels: Sequence[Label], what: str) -> int:
    """One node, by its place or its name. For many nodes, one `Nodes` is much quicker."""
    return Nodes(labels).find(value, what)


def checked_seed(value: Any) -> int:
    return whole(value, "the seed", 0, _LARGEST_SEED)


def truth(value: Any, what: str) -> bool:
    """True or false. Text and lists are refused, for Python takes "false" to be true."""
    if hasattr(value, "__len__") or type(value).__name__ in _MISSING_TYPES:
        raise InputError(f"{what} must be True or False, not {quoted(value)}")
    return bool(value)


def listed(values: Any, what: str) -> list[Any]:
    """A list from any iterable. Data frames iterate over their headings, so they are unwrapped."""
    if hasattr(values, "to_numpy"):
        values = values.to_numpy()
    if hasattr(values, "getA"):  # each row of a numpy.matrix would be a matrix again
        values = values.getA()
    try:
        if not isinstance(values, (str, bytes, dict)):
            return list(values)
    except TypeError:
        pass
    raise InputError(f"{what} must be a list, not {quoted(values)}")


def table(
    values: Any, what: str, most: int, entry: Callable[[Any, str], Number] = number
) -> list[list[Number]]:
    """Up to `most` rows of numbers, all of one length. `entry` checks each number."""
    rows = listed(values, what)
    whole(len(rows), f"the number of rows of {what}", 1, most)
    checked: list[list[Number]] = []
    for i, row in enumerate(rows):
        place = f"an entry of {what}[{i}]"
        checked.append([entry(value, place) for value in listed(row, f"{what}[{i}]")])
        if len(checked[i]) != len(checked[0]):
            raise InputError(
                f"{what}[{i}] has {len(checked[i])} entries, but {what}[0] has {len(checked[0])}"
            )
    return checked


def file_name(path: Any) -> str:
    """The name of a file, from text or from a path object."""
    if not is_a_path(path):
        raise InputError(f"expected the path of a file, not {quoted(path)}")
    return os.fsdecode(path)


def file_or_name(file: Any) -> Any:
    """What `load` takes: a file that is open, or the name of one."""
    is_open_file = callable(getattr(file, "read", None)) and not isinstance(file, os.PathLike)
    return file if is_open_file else file_name(file)


def check_is_problem(value: Any) -> None:
    if not isinstance(value, Problem):
        raise InputError(
            f"expected a problem from read, from_points or from_matrix, not {quoted(value)}"
        )
