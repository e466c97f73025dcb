"""Lists of nodes as callers have them: lists, arrays or series, of places or of names."""

from __future__ import annotations

from collections.abc import Mapping, Set
from typing import Any

from reference._api.values import listed
from reference.core.errors import InputError, quoted


def in_order(values: Any, what: str) -> list[Any]:
    """A list from any iterable whose order means something. A file is none, though it has lines."""
    if isinstance(values, (Set, Mapping)) or hasattr(values, "read"):
        raise InputError(f"{what} must be a list, not {quoted(values)}")
    return listed(values, what)


def listed_nodes(values: Any, what: str) -> list[Any]:
    """The items as Python's own values. An array of floats may hold whole numbers."""
    if getattr(values, "ndim", None) == 1 and hasattr(values, "tolist"):
        values = values.tolist()
    return [item if type(item) is int else _plain(item) for item in in_order(values, what)]


def _plain(item: Any) -> Any:
    if getattr(item, "ndim", None) == 0 and hasattr(item, "tolist"):
        item = item.tolist()
    if isinstance(item, float) and item.is_integer():
        return int(item)
    return item
