"""The boundary between the user's decimal numbers and the integers of the search."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import floor, inf
from typing import Union

from reference.core.costs import MatrixCosts

Number = Union[int, float]

_TWELVE_DIGITS = 10**12  # the scale stops growing once the largest value has reached this
_LARGEST_SCALE = 10**300  # close to the largest that a float can hold


def scale_for(values: Iterable[Number]) -> int:
    """The least power of ten that makes all values whole, while they keep to about 12 digits."""
    finite = [value for value in values if value != inf]
    largest = max(map(abs, finite), default=0)
    scale = 1
    for value in finite:
        while scaled(value, scale) / scale != value:
            if largest * scale >= _TWELVE_DIGITS or scale >= _LARGEST_SCALE:
                return scale
            scale *= 10
    return scale


def scaled(value: Number, scale: int) -> int:
    """The value times the scale, rounded to the nearest integer."""
    return value * scale if isinstance(value, int) else floor(value * scale + 0.5)


def scaled_down(value: Number, scale: int) -> int:
    """The largest integer cost that is at most `value`, read as the decimal it prints as."""
    return floor(Fraction(str(value)) * scale)


def in_user_units(value: int, scale: int) -> Number:
    return value if scale == 1 else value / scale


def matrix_costs(rows: Sequence[Sequence[Number]]) -> MatrixCosts:
    """Costs from a square table of numbers, in which infinity marks a missing edge."""
    off_diagonal = [[*row[:i], 0, *row[i + 1 :]] for i, row in enumerate(rows)]
    scale = scale_for(value for row in off_diagonal for value in row if type(value) is not int)
    matrix = [[0 if v == inf else scaled(v, scale) for v in row] for row in off_diagonal]
    if not any(inf in row for row in off_diagonal):
        return MatrixCosts(matrix, scale)
    missing = MatrixCosts(matrix).overwhelming()
    for row, given in zip(matrix, off_diagonal):
        row[:] = [missing if value == inf else cost for cost, value in zip(row, given)]
    return MatrixCosts(matrix, scale, missing)


def scaled_scores(rows: Sequence[Sequence[Number]]) -> tuple[list[list[int]], int]:
    """Turn a row of scores for each node into a list of integers for each objective.

    Returns those lists and their scale.
    """
    scale = scale_for(value for row in rows for value in row)
    return [[scaled(value, scale) for value in column] for column in zip(*rows)], scale
