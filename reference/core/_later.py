"""Names for parts of this package that are imported only when they are first needed."""

from __future__ import annotations

from functools import cached_property, partial
from importlib import import_module
from typing import Any


class Later:
    """Stands for what a path within the package names, and for a function's first arguments.

    >>> resolved(Later("core.tours.rotated", [5, 6, 7]))(6)
    [6, 7, 5]
    """

    def __init__(self, path: str, *first_arguments: object) -> None:
        self._path = path
        self._first_arguments = first_arguments

    @cached_property
    def value(self) -> Any:
        module, _, name = self._path.rpartition(".")
        value = getattr(import_module(f"reference.{module}"), name)
        if self._first_arguments:
            return partial(value, *map(resolved, self._first_arguments))
        return value


def resolved(value: Any) -> Any:
    """What a `Later` stands for. Any other value stands for itself."""
    return value.value if isinstance(value, Later) else value
