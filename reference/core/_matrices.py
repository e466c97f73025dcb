"""A matrix as people give it: with blanks, with only one half filled in, or not quite symmetric.

In the rows that come in, infinity says that there is no edge, and NaN is a cell left blank.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from math import inf, isfinite, isnan, nan
from typing import Callable

from reference.core._digits import Alteration
from reference.core._no_edge import LARGEST_OF_32_BITS
from reference.core.costs import Costs, Edge, MatrixCosts
from reference.core.errors import InputError
from reference.core.scaling import Number, matrix_costs

Rows = list[list[Number]]
Warn = Callable[[str], None]

DIRECTED = "--directed (directed=True)"
UNDIRECTED = "--undirected (directed=False)"

_NOISE = 1e-6  # of a cost: single precision is wrong by about a tenth of this
_NOISE_OF_DOUBLES = 1e-12
_SHARE_OF_THE_SPREAD = 1e-3  # noise is also small beside the differences between costs
_DWARFS = 100  # a mark for no edge is at least this many times as large as any cost


def understood_matrix(rows: Rows, directed: bool | None, warn: Warn) -> tuple[Costs, list[str]]:
    """The costs, and what was made of the rows, in words. The rows are changed in place.

    With `directed` true the rows are taken as they are, and with false they are made symmetric.
    """
    remarks = []
    if directed is not True and _fill_in_the_other_half(rows, directed is False, warn):
        remarks.append("one half mirrored")
    for i, row in enumerate(rows):
        row[:] = [inf if isnan(value) else value for value in row]
        row[i] = 0

    costs = matrix_costs(rows) if directed else costs_without_noise(rows, DIRECTED)
    if costs.alteration:
        remarks.append("last digits changed")
    if directed is False and not costs.symmetric:
        i, j = next((i, j) for i, j in _pairs(rows) if rows[i][j] != rows[j][i])
        cause = f"row {i + 1}, column {j + 1} is {rows[i][j]}, but the way back is {rows[j][i]}"
        raise InputError(f"the matrix is not symmetric: {cause}")

    remarks.append("symmetric" if costs.symmetric else "from row to column")
    absent = sum(row.count(inf) for row in rows)
    if absent:
        remarks.append(f"{absent // 2 if costs.symmetric else absent} missing edge(s)")
    return costs, remarks


def costs_without_noise(rows: Rows, way_to_keep: str) -> MatrixCosts:
    """The costs of a matrix, made symmetric in place if it is so but for its last digits."""
    noise = _noise(rows)
    if not noise:
        return matrix_costs(rows)
    for i, j in _pairs(rows):
        rows[i][j] = rows[j][i] = min(rows[i][j], rows[j][i])
    costs = matrix_costs(rows)
    cause = f"the two directions differ by at most {noise:.1g}, which is taken for noise"
    reason = f"{cause} and evened out to the lower cost, unless you give {way_to_keep}"
    rounding = costs.alteration.size if costs.alteration else 0
    costs.alteration = Alteration(reason, noise + rounding)
    return costs


def _pairs(rows: Rows) -> Iterator[Edge]:
    """The places below the diagonal."""
    return ((i, j) for i in range(len(rows)) for j in range(i))


def _half(rows: Rows, side: str) -> Iterator[Number]:
    """The entries above the diagonal, or those below it."""
    if side == "above":
        return (rows[j][i] for i, j in _pairs(rows))
    return (rows[i][j] for i, j in _pairs(rows))


def _filler(rows: Rows, side: str) -> Number | None:
    """The blank, zero or infinity that fills this whole side, while the other side has costs."""
    other_side = "below" if side == "above" else "above"
    if all(map(isnan, _half(rows, side))):
        return nan if any(map(isfinite, _half(rows, other_side))) else None
    for filler in (0, inf):
        if all(value == filler for value in _half(rows, side)):
            has_costs = any(0 < abs(value) < inf for value in _half(rows, other_side))
            return filler if has_costs else None
    return None


def _fill_in_the_other_half(rows: Rows, is_undirected: bool, warn: Warn) -> bool:
    """Mirror a half that stands beside blanks. Zeros and infinities may be meant as they are."""
    for side in ("above", "below"):
        filler = _filler(rows, side)
        if filler is None:
            continue
        if isnan(filler) or is_undirected:
            if len(rows) == 2 and not is_undirected:
                warn(f"the blank cell is taken to mirror the other; {DIRECTED} makes it no edge")
            for i, j in _pairs(rows):
                if side == "above":
                    rows[j][i] = rows[i][j]
                else:
                    rows[i][j] = rows[j][i]
            return True
        if len(rows) > 2:
            what = "are 0, and are read as such" if filler == 0 else "are missing edges"
            cause = f"this looks like half a matrix: all costs {side} the diagonal {what}"
            warn(f"{cause}; {UNDIRECTED} mirrors the other half, and {DIRECTED} confirms it")
    return False


def _noise(rows: Rows) -> float | None:
    """The most by which the two directions differ, if they differ only in their last digits."""
    largest = 0.0
    is_beyond_doubles = False
    for i, j in _pairs(rows):
        there = rows[i][j]
        back = rows[j][i]
        if there == back:
            continue
        difference = abs(there - back)
        size = min(abs(there), abs(back))
        are_whole = isinstance(there, int) and isinstance(back, int)
        if are_whole or difference > _NOISE * size:
            return None
        largest = max(largest, difference)
        if difference > _NOISE_OF_DOUBLES * size:
            is_beyond_doubles = True
    if is_beyond_doubles:
        finite = [rows[i][j] for i, j in _pairs(rows) if rows[i][j] != inf]
        spread = max(finite) - min(finite)
        if largest > _SHARE_OF_THE_SPREAD * spread:
            return None
    return largest


def look_for_marks(rows: Rows, warn: Warn) -> None:
    """Take or point out the numbers that could be costs, but look like marks for no edge."""
    for i, row in enumerate(rows):
        row[i] = 0
    mark = mark_of_32_bits(rows, warn)
    if mark:
        for row in rows:
            row[:] = [inf if value == mark else value for value in row]
    negative = {value for row in rows for value in row if value < 0}
    if negative in ({-1}, {-(2**31)}):
        (only,) = map(int, negative)
        advice = f"if it marks a missing edge, give --no-edge={only} (no_edge={only})"
        warn(f"{only} is read as a cost; {advice}")
    if _is_like_an_adjacency_matrix(rows):
        advice = "if they mark missing edges, give --no-edge 0 (no_edge=0)"
        warn(f"the many zeros are read as costs; {advice}")


def mark_of_32_bits(rows: Rows, warn: Warn) -> int | None:
    """The largest integer of 32 bits marks a missing edge, if it dwarfs all other costs."""
    for mark in LARGEST_OF_32_BITS:
        if any(mark in row for row in rows):
            others = [abs(v) for row in rows for v in row if v != mark and 0 < abs(v) < inf]
            if others and _DWARFS * max(others) <= mark:
                advice = "--no-edge inf (no_edge=math.inf) keeps it as a cost"
                warn(f"{mark}, the largest integer of 32 bits, is read as no edge; {advice}")
                return mark
    return None


def _is_like_an_adjacency_matrix(rows: Rows) -> bool:
    """Whether many costs are 0, on both sides of the diagonal, and not as nodes share a place."""
    n = len(rows)
    if n < 4 or sum(row.count(0) for row in rows) - n < n * n // 8:
        return False
    if 0 not in _half(rows, "above") or 0 not in _half(rows, "below"):
        return False
    free = ((i, j) for i, j in _pairs(rows) if rows[i][j] == 0)
    return any(rows[i] != rows[j] for i, j in islice(free, n))  # nodes in one place have equal rows
