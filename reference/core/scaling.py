"""The boundary between the user's decimal numbers and the integers of the search.

Numbers are multiplied by a power of ten, the scale. The best scale makes them all whole. But a
computed number has seventeen digits, and a search on such large integers is slow. So those are
rounded to twelve digits where that does no harm, and otherwise to as many as they need.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from math import floor, inf
from typing import TYPE_CHECKING, Union

from reference.core._digits import LARGEST_SCALE, SIX_DIGITS, Alteration
from reference.core.costs import MatrixCosts
from reference.core.errors import InputWarning

if TYPE_CHECKING:
    from fractions import Fraction

Number = Union[int, float]

_TWELVE_DIGITS = 10**12  # the largest number keeps at least these
_QUICK_INTEGERS = 10**15  # sums of such integers still fit in a machine word
_SLOW_INTEGERS = 10**40
_EXACT_IN_A_FLOAT = 2**52

_NEVER_ROUNDED = 16**2  # so few numbers are solved quickly, however long they are
_MAY_BE_SLOW = 200**2  # up to so many numbers, right digits are worth a slower search
_FEW_MORE = 4  # times as many


def scale_for(values: Iterable[Number]) -> int:
    """The least power of ten that makes all values whole, or else that rounds them harmlessly.

    >>> scale_for([3, 0.25, 1000000000000.3])
    100
    """
    scale, _ = _choose_scale([value for value in values if value != inf])
    return scale


def _choose_scale(values: Sequence[Number]) -> tuple[int, Alteration | None]:
    """The scale, and the harm that rounding does if no scale that we can afford avoids it."""
    decimals = [value for value in values if value != floor(value)]
    if not decimals:
        return 1, None
    largest = max(map(abs, decimals))
    affordable = _SLOW_INTEGERS if len(values) <= _MAY_BE_SLOW else _QUICK_INTEGERS
    scales = [1]
    while largest * scales[-1] < affordable and scales[-1] < LARGEST_SCALE:
        scales.append(10 * scales[-1])

    def makes_whole(scale: int) -> bool:
        return all(scaled(value, scale) / scale == value for value in decimals)

    # Short numbers, and few numbers, are kept as they are.
    exact = next(filter(makes_whole, scales), None)
    if exact and (largest * exact <= _QUICK_INTEGERS or len(values) <= _NEVER_ROUNDED):
        return exact, None
    # Others get the coarsest scale of twelve digits or more that does them no harm.
    ascending = sorted(set(values))
    *coarser, finest = scales
    for scale in coarser:
        if scale == exact or (largest * scale >= _TWELVE_DIGITS and not _harm(ascending, scale)):
            return scale, None
    harm = _harm(ascending, finest)
    if not harm:
        return finest, None
    usual = next((scale for scale in coarser if largest * scale >= _TWELVE_DIGITS), finest)
    keeps_the_smallest = min(map(abs, decimals)) * usual >= SIX_DIGITS
    is_enough = keeps_the_smallest and _is_noise_beyond(usual, finest, ascending)
    scale = usual if is_enough else finest
    return scale, Alteration(harm, 0.5 / scale)


def _is_noise_beyond(usual: int, finest: int, values: Sequence[Number]) -> bool:
    """Digits are mere noise if they tell few more of the values apart."""
    return _count_at(values, finest) <= _FEW_MORE * _count_at(values, usual)


def _count_at(values: Sequence[Number], scale: int) -> int:
    """How many of the values are still distinct at this scale."""
    return len({scaled(value, scale) for value in values})


def _harm(ascending: Sequence[Number], scale: int) -> str | None:
    """The harm that rounding at this scale would do to these distinct values, if any."""
    before = None
    for value in ascending:
        integer = scaled(value, scale)
        if abs(integer) < SIX_DIGITS and integer / scale != value:
            return f"the numbers span too many digits, so {value} is rounded to {integer / scale:g}"
        if before is not None and scaled(before, scale) == integer:
            return f"the numbers have too many digits, so {before} and {value} count as equal"
        before = value
    return None


def scaled(value: Number, scale: int) -> int:
    """The value times the scale, rounded to the nearest integer."""
    if isinstance(value, int):
        return value * scale
    if abs(value * scale) < _EXACT_IN_A_FLOAT:
        return floor(value * scale + 0.5)
    return round(_as_printed(value) * scale)


def scaled_down(value: Number, scale: int) -> int:
    """The largest integer cost that is at most `value`, read as the decimal it prints as."""
    if isinstance(value, int):
        return value * scale
    return floor(_as_printed(value) * scale)


def _as_printed(value: float) -> Fraction:
    from fractions import Fraction  # slow to import, and seldom needed

    return Fraction(str(value))


def in_user_units(value: int, scale: int) -> Number:
    return value if scale == 1 else value / scale


def matrix_costs(rows: Sequence[Sequence[Number]]) -> MatrixCosts:
    """Costs from a square table of numbers, in which infinity marks a missing edge."""
    off_diagonal = [[*row[:i], 0, *row[i + 1 :]] for i, row in enumerate(rows)]
    scale = 1
    alteration = None
    if any(type(value) is not int and value != inf for row in off_diagonal for value in row):
        finite = [value for row in off_diagonal for value in row if value != inf]
        scale, alteration = _choose_scale(finite)
    matrix = [[0 if v == inf else scaled(v, scale) for v in row] for row in off_diagonal]
    missing = None
    if any(inf in row for row in off_diagonal):
        missing = MatrixCosts(matrix).overwhelming()
        for row, given in zip(matrix, off_diagonal):
            row[:] = [missing if value == inf else cost for cost, value in zip(row, given)]
    costs = MatrixCosts(matrix, scale, missing)
    costs.alteration = alteration
    return costs


def scaled_scores(rows: Sequence[Sequence[Number]]) -> tuple[list[list[int]], int]:
    """Turn a row of scores for each node into a list of integers for each objective.

    Returns those lists and their scale.
    """
    scale, alteration = _choose_scale([value for row in rows for value in row])
    if alteration:
        warnings.warn(InputWarning(f"among the scores, {alteration.reason}"), stacklevel=2)
    return [[scaled(value, scale) for value in column] for column in zip(*rows)], scale
