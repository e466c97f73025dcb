"""A solver that is a Python function. It runs in a child process, which lives from call to call."""

from __future__ import annotations

import json
import os
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any, Callable, Union

from reference.core.errors import InputError, quoted
from reference.core.scaling import Number
from reference.oracle.blackbox import _child
from reference.oracle.blackbox._answers import NoAnswer
from reference.oracle.blackbox._processes import LONGEST_ANSWER, Workplace

Function = Union[str, Callable[..., Any]]
"""A function, or its address: FILE.py:FUNCTION or MODULE:FUNCTION."""

_SECONDS_TO_IMPORT = 120
_SECONDS_BETWEEN_LOOKS = 0.05
_IN_A_CHILD = "_child.py"  # the program that a solver's process runs


def address_of(function: Function) -> str | None:
    """Where another interpreter finds the function. A lambda or an inner function has none."""
    if isinstance(function, str):
        return function
    name = getattr(function, "__qualname__", "<unnamed>")
    module = sys.modules.get(getattr(function, "__module__", ""))
    file = getattr(module, "__file__", None) or ""
    if module is None or getattr(module, name, None) is not function or not file.endswith(".py"):
        return None
    return f"{file}:{name}"


class FunctionSolver:
    """A function that is given as an object runs in a fork, unless an `interpreter` is named."""

    def __init__(self, function: Function, interpreter: str | None) -> None:
        if os.path.basename(getattr(sys.modules["__main__"], "__file__", "")) == _IN_A_CHILD:
            raise InputError('call crosscheck under if __name__ == "__main__"')
        if not isinstance(function, str) and not callable(function):
            raise InputError(f"expected a function or FILE.py:FUNCTION, not {quoted(function)}")
        self._function = function
        self._interpreter = interpreter
        self._is_forked = callable(function) and interpreter is None and hasattr(os, "fork")
        self._address = [] if self._is_forked else _place_and_name(function)
        self._requests: int | None = None  # the pipe to the child, while there is one
        self._workplace = Workplace()

    def call(self, arguments: Sequence[Any], timeout: Number) -> Any:
        """What the function returns, as plain lists and numbers. Raises `NoAnswer`."""
        self.start()
        assert self._requests is not None
        (self._workplace.folder / _child.REQUEST).write_text(json.dumps(arguments))
        with suppress(OSError):  # if the child has ended, the wait for its reply will say how
            os.write(self._requests, b".")
        reply = self._reply(timeout)
        if "error" in reply:
            raise NoAnswer("crash", f"it raised {reply['error']}")
        return reply["value"]

    def start(self) -> None:
        """Start a child, unless there is one. Raises `InputError` if it lacks the function."""
        if self._requests is not None:
            return
        folder = str(self._workplace.folder)
        theirs, self._requests = os.pipe()
        try:
            if self._is_forked:
                self._workplace.fork(partial(_child.serve, self._itself, folder), theirs)
            else:
                # Our own interpreter also gets our search path. Another has its own packages.
                paths = sys.path if self._interpreter is None else []
                program = [self._interpreter or sys.executable, _child.__file__]
                self._workplace.start([*program, folder, *self._address, *paths], theirs)
        finally:
            os.close(theirs)
        try:
            cause = self._reply(_SECONDS_TO_IMPORT).get("error")
        except NoAnswer as silence:
            cause = silence.found
        if cause:
            if cause.startswith("ModuleNotFoundError") and self._interpreter is None:
                cause += "; name an interpreter that has it"
            raise InputError(f"cannot load the function: {cause}", ":".join(self._address))

    def _itself(self) -> Callable[..., Any]:
        assert callable(self._function)
        return self._function

    def _reply(self, timeout: Number) -> dict[str, Any]:
        workplace = self._workplace
        path = workplace.folder / _child.REPLY
        deadline = time.monotonic() + timeout
        while not path.exists():
            if not workplace.is_running and not path.exists():
                raise NoAnswer("crash", workplace.how_it_ended(self.stop()))
            if time.monotonic() > deadline:
                self.stop()
                raise NoAnswer("hang", f"no answer within {timeout:g} s")
            workplace.output.has_news.wait(_SECONDS_BETWEEN_LOOKS)
            workplace.output.has_news.clear()
        try:
            if path.stat().st_size > LONGEST_ANSWER:
                raise NoAnswer("unreadable", f"it returned over {LONGEST_ANSWER // 2**20} MiB")
            reply: dict[str, Any] = json.loads(path.read_text())
            return reply
        finally:
            path.unlink()

    def stop(self) -> int:
        """End the child, so that the next call gets a fresh one. Returns its exit status."""
        status = self._workplace.end()
        if self._requests is not None:
            os.close(self._requests)
            self._requests = None
        (self._workplace.folder / _child.REPLY).unlink(missing_ok=True)
        return status

    def close(self) -> None:
        self.stop()
        self._workplace.close()


def _place_and_name(function: Function) -> list[str]:
    address = address_of(function)
    if address is None:
        raise InputError("another interpreter can only run a function at the top level of a file")
    place, _, name = address.rpartition(":")
    if not place or not name or "\0" in address:
        raise InputError(f"expected FILE.py:FUNCTION or MODULE:FUNCTION, not {quoted(address)}")
    if place.endswith(".py") and not os.path.isfile(place):
        raise InputError("there is no such file", place)
    return [place, name]
