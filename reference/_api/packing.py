"""Turns a prepared search into bytes, from which another interpreter can rebuild it.

`pickle` saves a function as the name under which it can be imported. A search is an inner function,
which has no such name. So we save what it consists of: its code, its module, and the cells that
hold the variables which it shares with the function around it. `pickle.loads` reads all that.

PyPy cannot run CPython's code objects, nor import the caller's modules. It is sent only plain
values, and what our own package defines.
"""

from __future__ import annotations

import io
import marshal
import pickle
from dataclasses import replace
from importlib import import_module
from types import CellType, FunctionType, SimpleNamespace
from typing import Any

from reference.core.budget import ENDLESS, Budget
from reference.core.problems import Problem

_KNOWN_TO_PYPY = ("reference", "builtins", "array", "collections", "copyreg", "functools")
_PROTOCOL_OF_PYPY = 5  # the highest of Python 3.9


def packed(value: object, budget: Budget = ENDLESS) -> bytes:
    """Raises `OutOfTime`, or what `pickle` does for what it cannot save, such as an open file."""
    pieces = []

    def write(piece: bytes) -> None:
        budget.check()
        pieces.append(bytes(piece))

    _Packer(SimpleNamespace(write=write), pickle.HIGHEST_PROTOCOL).dump(value)
    return b"".join(pieces)


class _Packer(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """How to rebuild the value, in the form of `__reduce__`, where the usual way fails."""
        if isinstance(value, (type, FunctionType)) and value.__module__ == "__main__":
            raise pickle.PicklingError(f"{value.__name__} is defined in the main program")
        if isinstance(value, FunctionType) and "<" in value.__qualname__:  # <locals> or <lambda>
            code = marshal.dumps(value.__code__)
            module = value.__globals__["__name__"]
            defaults = value.__defaults__, value.__kwdefaults__
            return _function, (code, module, value.__closure__, *defaults)
        if isinstance(value, CellType):
            # A cell is made first and filled later, for it may hold the function that it is in.
            return _empty_cell, (), [value.cell_contents], None, None, _fill
        return NotImplemented


def _function(code: bytes, module: str, cells: Any, by_place: Any, by_name: Any) -> FunctionType:
    function = FunctionType(marshal.loads(code), vars(import_module(module)), None, by_place, cells)
    function.__kwdefaults__ = by_name
    return function


def _empty_cell() -> CellType:
    return CellType()


def _fill(cell: CellType, contents: list[object]) -> None:
    (cell.cell_contents,) = contents


def packed_for_pypy(value: object) -> bytes:
    """Raises `pickle.PicklingError` for anything that PyPy could not rebuild."""
    stream = io.BytesIO()
    try:
        _PackerForPyPy(stream, _PROTOCOL_OF_PYPY).dump(value)
    except Exception as error:  # pickling runs the caller's own code, which may raise anything
        raise pickle.PicklingError(str(error)) from None
    return stream.getvalue()


class _PackerForPyPy(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        definition = value if isinstance(value, (type, FunctionType)) else type(value)
        package, _, _ = definition.__module__.partition(".")
        if package not in _KNOWN_TO_PYPY:
            name = f"{definition.__module__}.{definition.__qualname__}"
            raise pickle.PicklingError(f"it holds {name}, which only this interpreter has")
        return NotImplemented


def with_plain_labels(problem: Problem) -> Problem:
    """A search needs labels only for its messages, so their text will do for any other object."""
    if problem.labels is None:
        return problem
    labels = [label if type(label) is int else f"{label}" for label in problem.labels]
    return replace(problem, labels=labels)
