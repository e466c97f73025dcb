"""Finds a PyPy, starts it as a worker, talks to it, and keeps it warm for the next solve.

It speaks the protocol of `serving.py`, so it exits as soon as this process has ended in any way.
"""

from __future__ import annotations

import atexit
import os
import pickle
import shutil
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import suppress
from queue import Empty, Queue
from typing import Any, Callable

from reference._api import launching
from reference._api._interpreters import HOW_TO_GET_PYPY, PYPY
from reference._api.errors import NoWorkers, _NoPyPy
from reference._api.serving import GREETING, Reply, Work, before_leaving, receive, send
from reference.core.budget import Budget
from reference.core.errors import InputError

_NAMES = ("pypy3", "pypy")
_SECONDS_TO_START = 15  # a PyPy that takes longer is taken for broken
_SECONDS_BETWEEN_LOOKS = 0.02
_SECONDS_FOR_A_PIPE_TO_END = 1.0
_MOST_WAITING_REPLIES = 4  # then PyPy has to wait, so that a long trace cannot fill the memory
_LONGEST_COMPLAINT = 200  # characters
_LAST_REPLIES = (Reply.READY, Reply.VALUE, Reply.ERROR)

_broken: set[str] = set()  # the programs that have failed to start
_said: set[str] = set()
_idle: list[PyPy] = []  # at most one


class PyPy:
    """A PyPy process that does one kind of work. Raises `NoWorkers` if it cannot be started."""

    def __init__(self, program: str, work: Work, to_start: Budget) -> None:
        """Raises `OutOfTime` if `to_start` is spent before it is ready."""
        self.program = program
        self._complaint = ""  # the last line that it printed in place of its greeting
        self._is_greeted = False
        self._inbox: Queue[tuple[Reply, Any] | None] = Queue(_MOST_WAITING_REPLIES)
        self._reader: threading.Thread | None = None
        try:
            with launching.signals_held_back():
                self._process = launching.NewInterpreter(program)
        except OSError as error:
            raise NoWorkers(error.strerror or str(error)) from None
        try:
            self._wait_until_ready(work, to_start)
        except BaseException:
            self.end()
            raise

    def _wait_until_ready(self, work: Work, to_start: Budget) -> None:
        too_late = time.monotonic() + _SECONDS_TO_START

        def look_at_the_clock() -> None:
            to_start.check()
            if time.monotonic() > too_late:
                raise NoWorkers(f"it did not start within {_SECONDS_TO_START} s")

        replies = dict(self.replies_to(pickle.dumps(work), look_at_the_clock))
        if Reply.READY in replies:
            return
        if Reply.ERROR in replies:
            error, _ = replies[Reply.ERROR]
            raise NoWorkers(f"{type(error).__name__}: {error}")
        how = self.end()
        raise NoWorkers(self._complaint[:_LONGEST_COMPLAINT] or f"it ended with {how}")

    def send(self, message: bytes) -> None:
        with suppress(OSError):  # if it has died, its replies will end
            send(self._process.requests, message)

    def replies_to(
        self, request: bytes, meanwhile: Callable[[], None]
    ) -> Iterator[tuple[Reply, Any]]:
        """Its replies up to the last, or until it dies. `meanwhile` is called every moment.

        Whoever does not take them all must `end` it.
        """
        self._reader = threading.Thread(target=self._read, name="lkref reader", daemon=True)
        self._reader.start()
        self.send(request)
        while True:
            meanwhile()
            try:
                reply = self._inbox.get(timeout=_SECONDS_BETWEEN_LOOKS)
            except Empty:
                continue
            if reply is None:
                self._reader.join()
                return
            yield reply

    def _read(self) -> None:
        """This thread ends with the last reply, so an idle PyPy costs the caller no thread."""
        pipe = self._process.replies
        try:
            while not self._is_greeted and (line := pipe.readline()):
                self._is_greeted = line.endswith(GREETING)
                if line.strip() and not self._is_greeted:
                    self._complaint = line.decode(errors="replace").strip()
            while message := receive(pipe):
                kind, content = pickle.loads(message)
                self._inbox.put((kind, content))
                if kind in _LAST_REPLIES:
                    return
        finally:
            self._inbox.put(None)

    def is_running(self) -> bool:
        return self._process.is_running()

    def end(self) -> str:
        """End the process, and say how it ended."""
        status = self._process.end()
        with suppress(OSError):
            self._process.requests.close()
        too_late = time.monotonic() + _SECONDS_FOR_A_PIPE_TO_END
        while self._reader and self._reader.is_alive():
            if time.monotonic() > too_late:  # a program that it started still has the pipe
                break
            with suppress(Empty):
                self._inbox.get(timeout=_SECONDS_BETWEEN_LOOKS)
        else:
            self._process.replies.close()
        return f"signal {-status}" if status < 0 else f"status {status}"


def on_the_path() -> list[str]:
    """The programs that may be a PyPy, in the order in which to try them."""
    by_real_path: dict[str, str] = {}
    for name in _NAMES:
        for folder in os.get_exec_path():
            program = shutil.which(os.path.abspath(os.path.join(folder, name)))
            program = program or shutil.which(os.path.abspath(os.path.join(folder, f"{name}.exe")))
            if program and os.path.isabs(folder):  # not whatever lies in the working directory
                by_real_path.setdefault(os.path.realpath(program), program)
    return list(by_real_path.values())


def new_pypy(interpreter: str, work: Work, to_start: Budget) -> PyPy | None:
    """The first PyPy on the PATH that starts. If none does, `refuse` says why."""
    programs = on_the_path()
    if not programs:
        cause = f"there is no pypy3 on the PATH; {HOW_TO_GET_PYPY}"
        if interpreter != PYPY:
            cause = f"PyPy would be several times faster, with the same results, but {cause}"
        refuse(interpreter, cause)
        return None
    failures = []
    for program in programs:
        if interpreter == PYPY or program not in _broken:
            try:
                return PyPy(program, work, to_start)
            except NoWorkers as cause:
                _broken.add(program)
                failures.append(f"cannot use {program}: {cause}")
    if failures:
        refuse(interpreter, failures[0])
    return None


def refuse(interpreter: str, cause: str) -> None:
    """An error if PyPy was demanded. Otherwise a warning, which a program gets only once."""
    if interpreter == PYPY:
        raise InputError(cause)
    if cause not in _said:
        _said.add(cause)
        warnings.warn(_NoPyPy(cause), stacklevel=2)


def keep_warm(pypy: PyPy) -> None:
    """Keep it for `warm_pypy`, in place of any other."""
    _idle.insert(0, pypy)
    _end_idle(keeping=1)


def warm_pypy() -> PyPy | None:
    """The PyPy that was kept, if it still runs and is still on the PATH. No other thread has it."""
    try:
        pypy = _idle.pop()
    except IndexError:
        return None
    if pypy.is_running() and pypy.program in on_the_path():
        return pypy
    pypy.end()
    return None


def has_warm_pypy() -> bool:
    return any(pypy.is_running() for pypy in list(_idle))


def _end_idle(keeping: int = 0) -> None:
    with suppress(IndexError):  # another thread was quicker
        while len(_idle) > keeping:
            _idle.pop().end()


atexit.register(_end_idle)
before_leaving.append(_end_idle)  # a worker of ours may have a PyPy of its own
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)
