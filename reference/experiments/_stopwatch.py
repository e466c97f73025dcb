"""Measures the wall time and the peak memory of a command, and leaves none of its processes."""

from __future__ import annotations

import os
import signal
import subprocess
import time
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from reference.experiments._numbers import megabytes
from reference.oracle.blackbox._guard import MARK
from reference.oracle.blackbox._processes import Workplace

_SECONDS_BETWEEN_LOOKS = 0.002


class Timed(NamedTuple):
    """What a command took. Its exit `status` is None if it ran out of time."""

    seconds: float
    megabytes: int | None  # Windows does not tell
    status: int | None


class _Child:
    """A process that is waited for with `wait4`, which alone tells the memory of that one child."""

    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        self._process = process
        self.pid = process.pid
        self.megabytes: int | None = None

    def poll(self) -> int | None:
        return self._reap(os.WNOHANG)

    def kill(self) -> None:
        if self._process.returncode is None:
            os.kill(self.pid, signal.SIGKILL)

    def wait(self) -> int:
        return self._reap(0) or 0

    def _reap(self, options: int) -> int | None:
        if self._process.returncode is None:
            pid, status, usage = os.wait4(self.pid, options)
            if pid:
                self._process.returncode = os.waitstatus_to_exitcode(status)
                self.megabytes = megabytes(usage.ru_maxrss)
        return self._process.returncode


class Stopwatch(Workplace):
    """A workplace whose commands are measured. `output` holds what the latest one printed."""

    _child: _Child | subprocess.Popen[bytes]

    def run(
        self, command: Sequence[str], timeout: float, cwd: str | None, variables: Mapping[str, str]
    ) -> Timed:
        """Run the command with these further variables. Raises `OSError` if it cannot start."""

        def launch(stdout: int, stderr: int) -> _Child | subprocess.Popen[bytes]:
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=stdout,
                stderr=stderr,
                cwd=cwd,
                env={**os.environ, **variables, MARK: self._mark},
                start_new_session=True,
            )
            self._child = _Child(process) if hasattr(os, "wait4") else process
            return self._child

        started = time.monotonic()
        self._begin(launch)
        while self.is_running and time.monotonic() - started < timeout:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
        seconds = time.monotonic() - started
        status = self._child.poll()
        self.end()
        peak = self._child.megabytes if isinstance(self._child, _Child) else None
        return Timed(seconds, peak, status)
