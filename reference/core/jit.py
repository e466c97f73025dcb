"""Two hints for PyPy's tracing compiler. Neither changes a result.

The compiler makes one trace for each path through a loop and all that the loop calls, so ten
independent tests cost up to a thousand traces. Hot code avoids that in two ways: it keeps a
function out of its callers' traces, or, in a tuned twin, it compares without a branch.
"""

from __future__ import annotations

import sys
from typing import Any, Callable, TypeVar

_F = TypeVar("_F", bound=Callable[..., Any])

_SIGN_BIT = 63


def out_of_line(function: _F) -> _F:
    """Compile the function once by itself, and not again inside every path of its callers."""
    if sys.implementation.name == "pypy":
        __import__("pypyjit").dont_trace_here(0, False, function.__code__)
    return function


def less(a: int, b: int) -> int:
    """1 if a < b, and 0 otherwise. It takes no branch while a - b fits in a machine word."""
    sign = (a - b) >> _SIGN_BIT
    if -1 <= sign <= 0:  # true of every machine word, so the compiler drops this test
        return -sign
    return 1 if a < b else 0


def differ(a: int, b: int) -> int:
    """1 if a != b, and 0 otherwise, without a branch. Both must be from 0 to 2**63 - 1."""
    return (-(a ^ b) >> _SIGN_BIT) & 1
