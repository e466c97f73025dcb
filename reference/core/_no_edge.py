"""The numbers with which other tools mark an edge that does not exist."""

from __future__ import annotations

import sys
from math import inf, isclose

_LARGEST_OF_THEIR_TYPES = (
    2**53 - 1,  # JavaScript's largest safe integer
    2**63 - 1,
    2**64 - 1,
    3.4028235e38,  # of single precision
    sys.float_info.max,
)
_SPELLING = 1e-5  # C prints six digits by default, as in 9.22337e+18

LARGEST_OF_32_BITS = (2**31 - 1, 2**32 - 1)
"""These are marks too, but they lie within our limits, and so they may be costs."""


def marks_no_edge(value: float) -> bool:
    """Whether this is infinity, or the largest value of a type that goes beyond our limits."""
    if value == inf:
        return True
    if not 0 < value <= sys.float_info.max:
        return False
    return any(isclose(value, mark, rel_tol=_SPELLING) for mark in _LARGEST_OF_THEIR_TYPES)
