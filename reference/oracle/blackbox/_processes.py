"""The processes of somebody else's solver: they always end, and what they print is bounded."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Callable, NoReturn, Protocol

from reference.core.errors import InputError
from reference.oracle.blackbox import _guard

LONGEST_ANSWER = 2**24  # bytes
_KEPT_OF_ERRORS = 2**12  # bytes, at the end of standard error
_LONGEST_LAST_WORDS = 200  # characters
_CHUNK = 2**16  # bytes that are read at once
_GRACE = 1.0  # seconds for the pipes of an ended process to close


class Tail:
    """Reads a pipe to its end, in a thread, and keeps only the last bytes."""

    def __init__(self, pipe: int, kept: int) -> None:
        self.has_news = threading.Event()  # set when bytes have come, and at the end
        self._bytes = bytearray()
        self._thread = threading.Thread(target=self._read, args=(pipe, kept), daemon=True)
        self._thread.start()

    def _read(self, pipe: int, kept: int) -> None:
        with suppress(OSError):
            while chunk := os.read(pipe, _CHUNK):
                self._bytes += chunk
                if len(self._bytes) > 2 * kept:
                    del self._bytes[:-kept]
                self.has_news.set()
        os.close(pipe)
        self.has_news.set()

    def finish(self) -> None:
        self._thread.join(_GRACE)

    def text(self) -> str:
        return bytes(self._bytes).decode(errors="replace")


class _Handle(Protocol):
    """What we use of a `subprocess.Popen`."""

    pid: int

    def poll(self) -> int | None: ...
    def kill(self) -> None: ...
    def wait(self) -> int: ...


class _Fork:
    """A copy of our own process that runs `main`, with the same methods as a `Popen`."""

    def __init__(self, main: Callable[[], None], streams: Sequence[int]) -> None:
        self._status: int | None = None
        self.pid = os.fork()
        if self.pid == 0:
            self._run(main, streams)

    @staticmethod
    def _run(main: Callable[[], None], streams: Sequence[int]) -> NoReturn:
        try:
            os.setsid()
            for number, stream in enumerate(streams):
                os.dup2(stream, number)
            main()
        finally:
            os._exit(0)  # the copy must never return into the caller's program

    def poll(self) -> int | None:
        return self._reap(os.WNOHANG)

    def kill(self) -> None:
        if self._status is None:
            os.kill(self.pid, signal.SIGKILL)

    def wait(self) -> int:
        return self._reap(0) or 0

    def _reap(self, options: int) -> int | None:
        if self._status is None:
            pid, status = os.waitpid(self.pid, options)
            if pid:
                self._status = os.waitstatus_to_exitcode(status)
        return self._status


class Workplace:
    """A scratch folder, and one process of the solver at a time. `close` leaves neither behind."""

    output: Tail
    errors: Tail

    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="lkref-")
        self.folder = Path(self._folder.name)
        self._mark = os.urandom(8).hex()
        self._process: _Handle | None = None
        self._guard = subprocess.Popen(
            [sys.executable, "-I", "-S", _guard.__file__, self._mark, self.folder],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )

    @property
    def is_running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    def start(self, command: Sequence[str], stdin: int) -> None:
        """Start a program, without a shell. Raises `InputError` if that cannot be done."""

        def launch(stdout: int, stderr: int) -> _Handle:
            try:
                return subprocess.Popen(
                    command,
                    stdin=stdin,
                    stdout=stdout,
                    stderr=stderr,
                    env={**os.environ, _guard.MARK: self._mark},
                    start_new_session=True,
                )
            except OSError as error:
                raise InputError(
                    f"cannot start the program: {error.strerror}", command[0]
                ) from None

        self._begin(launch)

    def fork(self, main: Callable[[], None], stdin: int) -> None:
        """Run a function in a copy of this process."""

        def marked_main() -> None:
            assert self._guard.stdin
            self._guard.stdin.close()  # or the guard would wait for this copy as well
            os.environ[_guard.MARK] = self._mark
            main()

        self._begin(lambda stdout, stderr: _Fork(marked_main, (stdin, stdout, stderr)))

    def _begin(self, launch: Callable[[int, int], _Handle]) -> None:
        self.end()
        output, their_output = os.pipe()
        errors, their_errors = os.pipe()
        try:
            self._process = launch(their_output, their_errors)
            self._tell_the_guard(self._process.pid)
        finally:
            os.close(their_output)
            os.close(their_errors)
            self.output = Tail(output, LONGEST_ANSWER)
            self.errors = Tail(errors, _KEPT_OF_ERRORS)

    def _tell_the_guard(self, group: int) -> None:
        assert self._guard.stdin
        with suppress(OSError):
            self._guard.stdin.write(b"%d\n" % group)

    def end(self) -> int:
        """End the process and all that it has started. Returns its exit status."""
        if self._process is None:
            return 0
        _guard.end_all(self._process.pid, self._mark)
        self._process.kill()
        status = self._process.wait()
        self._process = None
        self._tell_the_guard(0)
        self.output.finish()
        self.errors.finish()
        return status

    def how_it_ended(self, status: int) -> str:
        """The exit status in words, with the last line that the process printed."""
        how = f"it ended with status {status}"
        if status < 0:
            how = f"it was ended by signal {-status} ({signal.strsignal(-status)})"
        lines = (self.errors.text().strip() or self.output.text().strip()).splitlines()
        return f"{how}: {lines[-1][:_LONGEST_LAST_WORDS]}" if lines else how

    def close(self) -> None:
        self.end()
        assert self._guard.stdin
        self._guard.kill()
        self._guard.stdin.close()
        self._guard.wait()
        self._folder.cleanup()
