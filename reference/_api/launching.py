"""The two ways to start a worker process: as a fork of this one, or as a new interpreter.

The start method of `multiprocessing` chooses between them, but its processes will not do. They run
the caller's main program again, which may lack a guard or a file, and a pool's worker may not have
any. A new interpreter of ours imports only what its work needs.
"""

from __future__ import annotations

import multiprocessing.spawn
import os
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from reference._api import serving

_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; from {serving.__name__} import main; main()"
_IMPORT_ROOT = str(Path(__file__).resolve().parents[2])  # the folder that holds our package


def may_fork() -> bool:
    """Whether the start method is "fork", and the caller has no other thread.

    A fork lacks the other threads, so it may wait for ever for their locks, and under PyPy it
    finalises what they were using. Our own threads do no such harm, and are known by name.
    """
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


class NewInterpreter:
    """A worker that must be sent its work. Raises `OSError` if it cannot be started."""

    def __init__(self) -> None:
        python = multiprocessing.spawn.get_executable()
        if not python or getattr(sys, "frozen", False):
            raise OSError("this program has no Python interpreter to start")
        paths = [path for path in sys.path if isinstance(path, str)]
        if _IMPORT_ROOT not in paths:
            paths.insert(0, _IMPORT_ROOT)
        self._process = subprocess.Popen(
            [python, "-c", _PROGRAM, *paths],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # On Windows, this is what keeps Ctrl-C from it.
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        assert self._process.stdin and self._process.stdout
        self.requests: IO[bytes] = self._process.stdin
        self.replies: IO[bytes] = self._process.stdout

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
