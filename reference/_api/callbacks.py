"""Checks on the functions that a caller passes, so that a wrong one is refused before any work."""

from __future__ import annotations

import inspect
from typing import Any

from reference.core.errors import InputError, quoted

_MANY = 20  # more values than any event has


def check_callbacks(trace: Any, listener: Any, stop: Any) -> None:
    """The arguments are those of `solve`. Each may be None."""
    if listener is not None and not _takes(listener, 2):
        raise InputError(f"listener must be a function of (key, value), not {quoted(listener)}")
    if stop is not None and not _takes(stop, 0):
        raise InputError(f"stop must be a function without arguments, not {quoted(stop)}")
    if trace is not None:
        emit = getattr(trace, "emit", None)
        lacks_self = isinstance(trace, type) and _first_parameter(emit) == "self"
        if lacks_self or not (_takes(emit, 2) and _takes(emit, _MANY)):
            raise InputError(
                f"trace must have a method emit(event, *values), unlike {quoted(trace)}"
            )


def _takes(function: Any, count: int) -> bool:
    """Whether a call with this many arguments would run it, as far as can be told beforehand."""
    if not callable(function) or inspect.iscoroutinefunction(function):
        return False
    signature = _signature(function)
    try:
        if signature is not None:
            signature.bind(*range(count))
    except TypeError:
        return False
    return True


def _first_parameter(function: Any) -> str | None:
    signature = _signature(function)
    return None if signature is None else next(iter(signature.parameters), None)


def _signature(function: Any) -> inspect.Signature | None:
    try:
        return inspect.signature(function, follow_wrapped=False)
    except (TypeError, ValueError):  # some built-in functions do not tell theirs
        return None
