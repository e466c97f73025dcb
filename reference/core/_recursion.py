"""Lets a function call itself to any depth, where the deep calls are tail calls.

Python stops a recursion after about a thousand calls, and each unfinished call holds on to its
arguments. A tail call is one whose result the caller just passes on, so the caller is no longer
needed. Whenever a chain of such calls has grown long, we drop it with an exception, and make its
newest call from where the chain began. No setting of the interpreter is touched.
"""

from __future__ import annotations

import threading
from functools import wraps
from typing import Any, Callable, TypeVar, cast

_F = TypeVar("_F", bound=Callable[..., Any])

_LONGEST_CHAIN = 50  # tail calls on the stack at one time


class _Restart(Exception):
    """Carries the arguments of a chain's newest call back to its first."""

    def __init__(self, by_place: tuple[Any, ...], by_name: dict[str, Any]) -> None:
        self.by_place = by_place
        self.by_name = by_name


class _Chain(threading.local):
    """Whether this thread is within a chain, whose first call would catch a `_Restart`."""

    has_begun = False


def tail_recursive(level: Callable[..., int]) -> Callable[[_F], _F]:
    """Make a recursive function safe at any depth.

    `level` takes the function's arguments, and must grow by one with each recursive call. From
    level 0 on, the function may call itself only once, and must return what that call returns.
    Calls at negative levels are ordinary ones, so there must be few such levels.

    >>> @tail_recursive(level=lambda k, total: k)
    ... def sum_from(k, total):
    ...     return total if k > 100_000 else sum_from(k + 1, total + k)
    >>> sum_from(0, 0)
    5000050000
    """

    def decorate(function: _F) -> _F:
        chain = _Chain()

        def begin_chain(by_place: tuple[Any, ...], by_name: dict[str, Any]) -> Any:
            had_begun = chain.has_begun
            chain.has_begun = True
            try:
                while True:
                    try:
                        return function(*by_place, **by_name)
                    except _Restart as restart:
                        by_place, by_name = restart.by_place, restart.by_name
            finally:
                chain.has_begun = had_begun

        @wraps(function)
        def guarded(*by_place: Any, **by_name: Any) -> Any:
            this_level = level(*by_place, **by_name)
            if this_level < 0:
                return function(*by_place, **by_name)
            if this_level == 0 or not chain.has_begun:
                return begin_chain(by_place, by_name)
            if this_level % _LONGEST_CHAIN == 0:
                raise _Restart(by_place, by_name)
            return function(*by_place, **by_name)

        return cast(_F, guarded)

    return decorate
