"""Two hints for PyPy's tracing compiler. Neither changes a result.

The compiler makes one trace for each path through a loop and all that the loop calls, so ten
independent tests cost up to a thousand traces. Hot code avoids that in two ways.
"""

from __future__ import annotations

import sys
from typing import Any, Callable, TypeVar

_F = TypeVar("_F", bound=Callable[..., Any])


def out_of_line(function: _F) -> _F:
    """Compile the function once by itself, and not again inside every path of its callers."""
    if sys.implementation.name == "pypy":
        __import__("pypyjit").dont_trace_here(0, False, function.__code__)
    return function


def less(a: int, b: int) -> int:
    """int(a < b) without a branch, for node numbers, places and other small integers."""
    return (a - b) >> 63 & 1


def differ(a: int, b: int) -> int:
    """int(a != b) without a branch, for small integers that are not negative."""
    return -(a ^ b) >> 63 & 1
