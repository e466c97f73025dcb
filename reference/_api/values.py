"""Checks on the numbers and lists that a caller passes."""

from __future__ import annotations

from math import inf, isnan
from numbers import Integral
from typing import Any

from reference.core import limits
from reference.core.errors import InputError, quoted
from reference.core.scaling import Number


def number(value: Any, what: str, may_be_absent: bool = False) -> Number:
    if may_be_absent and (value is None or (not isinstance(value, str) and _is_infinite(value))):
        return inf
    try:
        plain: Number = int(value) if isinstance(value, Integral) else float(str(value + 0))
    except (TypeError, ValueError, ArithmeticError):
        try:
            plain = float(value + 0)
        except (TypeError, ValueError, ArithmeticError):
            raise InputError(f"{what} must be a number, not {quoted(value)}") from None
    if abs(plain) > limits.MAX_MAGNITUDE or isnan(plain):
        raise InputError(f"{what} is {quoted(plain)}; it must be finite and within 1e15")
    return int(plain) if plain == int(plain) else plain


def _is_infinite(value: Any) -> bool:
    return not hasattr(value, "__len__") and bool(value == inf)


def whole(value: Any, what: str, low: int, high: int) -> int:
    if not isinstance(value, Integral) or isinstance(value, bool) or not low <= int(value) <= high:
        raise InputError(f"{what} must be a whole number from {low} to {high}, not {quoted(value)}")
    return int(value)


def listed(values: Any, what: str) -> list[Any]:
    """A list from any iterable. Data frames iterate over their headings, so they are unwrapped."""
    values = values.to_numpy() if hasattr(values, "to_numpy") else values
    try:
        if not isinstance(values, (str, bytes, dict)):
            return list(values)
    except TypeError:
        pass
    raise InputError(f"{what} must be a list, not {quoted(values)}")
