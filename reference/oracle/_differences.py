"""Finds the first place at which a port's output, or its trace, differs from ours."""

from __future__ import annotations

from itertools import zip_longest
from math import isclose
from typing import Any

from reference.core.errors import quoted
from reference.oracle._tracing import digest

LARGEST_FLOAT = 1e300  # a larger integer in an answer might not convert to a float
# What judging an answer may raise, since a port can send one of any shape.
SHAPE_ERRORS = (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, RuntimeError)


def trace_difference(ours: list[Any], theirs: Any) -> str | None:
    if not isinstance(theirs, list):
        return f"output.trace is {quoted(theirs)}, not a list"
    place = first_differing(ours, theirs)
    return None if place is None else f"output.trace differs at event {place + 1}"


def first_differing(ours: list[Any], theirs: list[Any]) -> int | None:
    """The first place at which two traces differ. Each entry is an event or its digest."""
    for place, (a, b) in enumerate(zip_longest(ours, theirs)):
        if place == len(ours) or _digest_of(a) != _digest_of(b):
            return place
    return None


def _digest_of(entry: Any) -> int | None:
    if type(entry) is int:
        return entry
    try:
        return digest(entry)
    except SHAPE_ERRORS:
        return None


def difference(expected: Any, found: Any, place: str = "output") -> str | None:
    """Describes the first place where two JSON values differ, or returns None.

    Further fields of `found` are ignored, and fractions need agree to nine digits only.
    """
    if isinstance(expected, dict) and isinstance(found, dict):
        for key, value in expected.items():
            if key not in found:
                return f"{place}.{key} is missing"
            cause = difference(value, found[key], f"{place}.{key}")
            if cause:
                return cause
        return None
    if isinstance(expected, list) and isinstance(found, list):
        for i, (ours, theirs) in enumerate(zip(expected, found)):
            cause = difference(ours, theirs, f"{place}[{i}]")
            if cause:
                return cause
        if len(found) != len(expected):
            return f"{place} has {len(found)} entries, not {len(expected)}"
        return None
    if _is_same(expected, found):
        return None
    return f"{place} is {quoted(found)}, not {quoted(expected)}"


def _is_same(expected: Any, found: Any) -> bool:
    if isinstance(expected, float) and type(found) in (int, float) and abs(found) < LARGEST_FLOAT:
        return isclose(expected, found, rel_tol=1e-9)
    if isinstance(expected, bool) != isinstance(found, bool):
        return False  # Python takes True for 1, but JSON does not
    return bool(expected == found)
