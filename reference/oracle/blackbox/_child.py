"""Calls a solver's function, in the solver's own process. It needs nothing but Python 3.7.

Each byte of input says that request.json holds new arguments. What came of the call then goes to
reply.json, and a byte of output says so. The first reply tells whether the function was found.
"""

from __future__ import annotations

import importlib
import importlib.util
import json
import os
import reprlib
import sys
import traceback
from collections.abc import Mapping, Set
from itertools import islice
from numbers import Integral, Number
from typing import Any, Callable

REQUEST = "request.json"
REPLY = "reply.json"

_MOST_ITEMS = 10**6  # in what a function returns, since that may be a generator without end
_DEEPEST = 4  # lists within lists


def serve(find_function: Callable[[], Callable[..., Any]], folder: str) -> None:
    # The function may read and print as it likes, so our two streams move out of its way.
    requests, signals = os.dup(0), os.dup(1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdin = os.fdopen(0, closefd=False)
    sys.stdout = sys.stderr = os.fdopen(2, "w", 1, errors="backslashreplace", closefd=False)

    def reply(text: str) -> None:
        path = os.path.join(folder, REPLY)
        with open(path + ".part", "w", encoding="ascii") as stream:
            stream.write(text)
        os.replace(path + ".part", path)
        os.write(signals, b".")

    try:
        function = find_function()
    except BaseException as error:
        reply(json.dumps({"error": _described(error)}))
        return
    reply("{}")
    while os.read(requests, 1):
        with open(os.path.join(folder, REQUEST), encoding="ascii") as stream:
            arguments = json.load(stream)
        try:
            text = json.dumps({"value": _Plain().of(function(*arguments), depth=0)})
        except BaseException as error:
            text = json.dumps({"error": _described(error)})
        reply(text)


def _described(error: BaseException) -> str:
    """The exception, with the line of the solver that raised it and the line that led there."""
    message = " ".join(str(error).split())[:200]
    text = f"{type(error).__name__}: {message}" if message else type(error).__name__
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [f for f in frames if f.filename != __file__ and "importlib" not in f.filename]
    if theirs:
        innermost_two = reversed(theirs[-2:])
        places = [f"{_with_folder(f.filename)}, line {f.lineno}" for f in innermost_two]
        text += f" (in {', called from '.join(places)})"
    return text


def _with_folder(path: str) -> str:
    return os.path.join(os.path.basename(os.path.dirname(path)), os.path.basename(path))


class _Plain:
    """Turns arrays, tuples, iterators and all kinds of numbers into what JSON can hold."""

    def __init__(self) -> None:
        self._room = _MOST_ITEMS

    def of(self, value: Any, depth: int) -> Any:
        if hasattr(value, "tolist"):
            value = value.tolist()
        if value is None or isinstance(value, bool):
            return value
        if isinstance(value, Integral):
            return int(value)
        if isinstance(value, Number) and not isinstance(value, complex):
            return float(value)  # type: ignore[arg-type]
        is_ordered = hasattr(value, "__iter__") and not isinstance(
            value, (str, bytes, Mapping, Set)
        )
        if not is_ordered or depth > _DEEPEST:
            return reprlib.repr(value)
        items = list(islice(value, self._room + 1))
        self._room -= len(items)
        if self._room < 0:
            raise ValueError(f"the function returned more than {_MOST_ITEMS} items")
        return [self.of(item, depth + 1) for item in items]


def _found(place: str, name: str) -> Callable[..., Any]:
    """The function of this name in a file or a module."""
    if place.endswith(".py"):
        sys.path.insert(0, os.path.dirname(os.path.abspath(place)))
        stem = os.path.basename(place)[: -len(".py")]
        spec = importlib.util.spec_from_file_location(stem, place)
        assert spec and spec.loader
        found: Any = importlib.util.module_from_spec(spec)
        sys.modules.setdefault(stem, found)
        spec.loader.exec_module(found)
    else:
        found = importlib.import_module(place)
    for part in name.split("."):
        found = getattr(found, part)
    if not callable(found):
        raise TypeError(f"{name} is not a function")
    return found  # type: ignore[no-any-return]


def _main(folder: str, place: str, name: str, *more_paths: str) -> None:
    here = os.path.dirname(os.path.realpath(__file__))
    own_paths = [path for path in sys.path if os.path.realpath(path) != here]
    sys.path[:] = [os.getcwd(), *own_paths, *more_paths]
    sys.argv[:] = [place]
    serve(lambda: _found(place, name), folder)


if __name__ == "__main__":
    _main(*sys.argv[1:])
