"""Checks on the values that a caller passes. `what` names the value in the error's message."""

from __future__ import annotations

import os
from math import inf, isnan
from numbers import Integral
from typing import Any

from reference.core import limits
from reference.core.errors import InputError, quoted
from reference.core.problems import Problem
from reference.core.scaling import Number

_LARGEST_SEED = 2**32 - 1


def plain_number(value: Any, what: str) -> Number:
    """Any kind of number, such as a Decimal or one of NumPy's, as an int or a float."""
    if isinstance(value, Integral):
        return int(value)
    try:
        numeric = value + 0  # text fails here, where `float` would parse it
        try:
            # By way of its digits, a 32-bit 0.1 becomes 0.1 and not 0.10000000149.
            return float(str(numeric))
        except ValueError:
            return float(numeric)
    except (TypeError, ValueError, ArithmeticError):
        raise InputError(f"{what} must be a number, not {quoted(value)}") from None


def number(value: Any, what: str, may_be_absent: bool = False) -> Number:
    """A finite number within our limit. If it may be absent, None and infinity give infinity."""
    if may_be_absent and value is None:
        return inf
    plain = plain_number(value, what)
    if may_be_absent and plain == inf:
        return inf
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


def checked_seed(value: Any) -> int:
    return whole(value, "the seed", 0, _LARGEST_SEED)


def truth(value: Any, what: str) -> bool:
    """True or false. Text and lists are refused, for Python takes "false" to be true."""
    if hasattr(value, "__len__"):
        raise InputError(f"{what} must be True or False, not {quoted(value)}")
    return bool(value)


def listed(values: Any, what: str) -> list[Any]:
    """A list from any iterable. Data frames iterate over their headings, so they are unwrapped."""
    if hasattr(values, "to_numpy"):
        values = values.to_numpy()
    try:
        if not isinstance(values, (str, bytes, dict)):
            return list(values)
    except TypeError:
        pass
    raise InputError(f"{what} must be a list, not {quoted(values)}")


def file_name(path: Any) -> str:
    """The name of a file, from text or from a path object."""
    if not isinstance(path, (str, bytes, os.PathLike)) or "\0" in os.fsdecode(path):
        raise InputError(f"expected the path of a file, not {quoted(path)}")
    return os.fsdecode(path)


def check_is_problem(value: Any) -> None:
    if not isinstance(value, Problem):
        raise InputError(
            f"expected a problem from read, from_points or from_matrix, not {quoted(value)}"
        )
