"""The two ways to start a worker process: as a fork of this one, or as a new interpreter.

The start method of `multiprocessing` chooses between them, but its processes will not do. They run
the caller's main program again, which may lack a guard or a file, and a pool's worker may not have
any. A new interpreter of ours imports only what its work needs. It may also be a PyPy that has
nothing installed: see `_guest.py`.
"""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib.util import find_spec
from typing import IO
from weakref import WeakSet

from reference._api import _guest, serving

_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; from {serving.__name__} import main; main()"
_LENT_PACKAGES = ("reference", "sortedcontainers", "tabulate")

_interpreters: WeakSet[NewInterpreter] = WeakSet()


def may_fork() -> bool:
    """Whether the start method is "fork", and the caller has no other thread.

    A fork lacks the other threads, so it may wait for ever for their locks, and under PyPy it
    finalises what they were using. Our own threads do no such harm, and are known by name.
    """
    import multiprocessing  # slow to import, and a hand-over to PyPy does not need it

    method = multiprocessing.get_start_method(allow_none=True)  # or this would fix the default
    if method is None:
        method = multiprocessing.get_all_start_methods()[0]
    threads = [thread for thread in threading.enumerate() if not thread.name.startswith("lkref ")]
    return hasattr(os, "fork") and method == "fork" and len(threads) == 1


@contextmanager
def signals_held_back() -> Iterator[None]:
    """A process that is started in here is safe from Ctrl-C until it has set its own handlers."""
    with ExitStack() as afterwards:
        if hasattr(signal, "pthread_sigmask"):
            before = signal.pthread_sigmask(signal.SIG_BLOCK, serving.LEFT_TO_THE_PARENT)
            afterwards.callback(signal.pthread_sigmask, signal.SIG_SETMASK, before)
        yield


def _folder_of(package: str) -> str | None:
    """The folder that holds the package, if it is installed."""
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        return None
    path = os.path.dirname(spec.origin) if spec.submodule_search_locations else spec.origin
    return os.path.dirname(os.path.abspath(path))


def _command_for_our_like() -> list[str]:
    import multiprocessing.spawn

    python = multiprocessing.spawn.get_executable()
    if not python or getattr(sys, "frozen", False):
        raise OSError("this program has no Python interpreter to start")
    if _guest.is_this_process():
        return _command_for_pypy(python)
    paths = [path for path in sys.path if isinstance(path, str)]
    import_root = _folder_of("reference")
    if import_root and import_root not in paths:
        paths.insert(0, import_root)
    return [python, "-c", _PROGRAM, *paths]


def _command_for_pypy(pypy: str) -> list[str]:
    """It ignores the environment, so flags pass on what that says about bytecode and file names."""
    flags = ["-I", "-S"]
    if sys.dont_write_bytecode:
        flags.append("-B")
    if sys.pycache_prefix:
        flags += ["-X", f"pycache_prefix={sys.pycache_prefix}"]
    if sys.flags.utf8_mode:
        flags += ["-X", "utf8"]
    lent = [f"{name}={folder}" for name in _LENT_PACKAGES if (folder := _folder_of(name))]
    return [pypy, *flags, _guest.__file__, *lent]


class NewInterpreter:
    """A worker that must be sent its work. Raises `OSError` if it cannot be started.

    It is the program `pypy` if that is given, and otherwise an interpreter like this one.
    """

    def __init__(self, pypy: str | None = None) -> None:
        self._process = subprocess.Popen(
            _command_for_our_like() if pypy is None else _command_for_pypy(pypy),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if pypy is None else subprocess.STDOUT,
            # On Windows, this is what keeps Ctrl-C from it.
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        assert self._process.stdin and self._process.stdout
        self.requests: IO[bytes] = self._process.stdin
        self.replies: IO[bytes] = self._process.stdout
        _interpreters.add(self)

    def is_running(self) -> bool:
        return self._process.poll() is None

    def disown(self) -> None:
        """In a fork, let go of the pipes. They would keep the worker alive after its parent."""
        nowhere = os.open(os.devnull, os.O_RDWR)
        for pipe in (self.requests, self.replies):
            if not pipe.closed:
                os.dup2(nowhere, pipe.fileno(), inheritable=False)
        os.close(nowhere)
        self._process.returncode = 0  # so it is neither killed nor waited for

    def end(self) -> int:
        """Kill the process, if it still runs. Returns its exit status."""
        self._process.kill()
        return self._process.wait()


class Fork:
    """A worker that inherits its work. Raises `OSError` if it cannot be started."""

    def __init__(self, work: serving.Work) -> None:
        ends: list[int] = []
        try:
            ends += os.pipe()
            ends += os.pipe()
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)  # of threads: see `may_fork`
                self._pid = os.fork()
        except OSError:
            _close(*ends)
            raise
        their_requests, our_requests, our_replies, their_replies = ends
        if self._pid == 0:
            # It still has our ends of earlier workers' pipes, so those workers exit after it.
            _close(our_requests, our_replies)
            serving.serve(their_requests, their_replies, work)
        _close(their_requests, their_replies)
        self.requests: IO[bytes] = os.fdopen(our_requests, "wb")
        self.replies: IO[bytes] = os.fdopen(our_replies, "rb")

    def end(self) -> int:
        """Kill the process, if it still runs. Returns its exit status."""
        with suppress(ProcessLookupError, ChildProcessError):  # the caller may reap all children
            os.kill(self._pid, signal.SIGKILL)
            _, status = os.waitpid(self._pid, 0)
            return os.waitstatus_to_exitcode(status)
        return 0


def _close(*descriptors: int) -> None:
    for descriptor in descriptors:
        os.close(descriptor)


def _disown_all() -> None:
    for interpreter in list(_interpreters):
        interpreter.disown()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_all)
