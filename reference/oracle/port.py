"""A port under test: a child process that answers requests, or fails to."""

from __future__ import annotations

import json
import os
import signal
import subprocess
import tempfile
import threading
from collections.abc import Sequence
from contextlib import suppress
from queue import Empty, Queue
from typing import IO, Any

from reference.core.errors import quoted

_LONGEST_LINE = 2**26  # bytes of one answer
_LAST_WORDS = 300  # the bytes at the end of a port's standard error that may be quoted


class PortFailure(Exception):
    """The port crashed, hung, printed rubbish or gave an error. `is_slow` is set if it hung."""

    def __init__(self, cause: str, is_slow: bool = False) -> None:
        super().__init__(cause)
        self.is_slow = is_slow


class Port:
    """Starts the command when it is first asked, and again after each failure."""

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        self._command = list(command)
        self._timeout = timeout
        self._id = 0  # of the latest request
        self._process: subprocess.Popen[bytes] | None = None

    def ask(self, op: str, given: Any) -> Any:
        """Send one request, and return the output of the answer. Raises `PortFailure`."""
        self._id += 1
        request = json.dumps({"id": self._id, "op": op, "input": given}).encode() + b"\n"
        if self._process is None:
            self._start()
        self._requests.put(request)
        try:
            return self._output(self._answers.get(timeout=self._timeout))
        except Empty:
            self.close()
            cause = f"no answer within {self._timeout:g} s; does the port flush its output?"
            raise PortFailure(cause, is_slow=True) from None

    def _start(self) -> None:
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self._requests: Queue[bytes] = Queue()
        self._answers: Queue[bytes] = Queue()
        try:
            self._process = subprocess.Popen(
                self._command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                start_new_session=True,
            )
        except OSError as error:
            self._errors.close()
            cause = f"cannot start {quoted(self._command[0])}: {error.strerror}"
            raise PortFailure(cause) from None
        channels = self._process.stdin, self._process.stdout, self._requests, self._answers
        threading.Thread(target=_converse, args=channels, daemon=True).start()

    def _output(self, line: bytes) -> Any:
        try:
            answer = json.loads(line)
        except (ValueError, RecursionError):
            answer = None
        if isinstance(answer, dict) and answer.get("id") == self._id:
            if answer.get("error") is not None:
                raise PortFailure(f"the port gave the error {quoted(answer['error'])}")
            if "output" in answer:
                return answer["output"]
        if line:
            found = quoted(line.decode(errors="replace").strip())
            cause = f"expected an answer with id {self._id} and an output, found {found}"
        else:
            cause = self._last_words()
        self.close()
        raise PortFailure(cause)

    def _last_words(self) -> str:
        """Describes a port that has ended, with the last line of its standard error."""
        assert self._process
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(timeout=1)
        size = os.fstat(self._errors.fileno()).st_size
        self._errors.seek(max(0, size - _LAST_WORDS))
        text = self._errors.read(_LAST_WORDS).decode(errors="replace")
        last_line = text.strip().split("\n")[-1]
        cause = f"the port ended without an answer, with status {self._process.returncode}"
        return f"{cause}: {last_line}" if last_line else cause

    def close(self) -> None:
        """Ends the port and all that it started."""
        if self._process:
            self._requests.put(b"")
            with suppress(OSError, AttributeError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.kill()
            self._process.wait()
            self._errors.close()
            self._process = None


def _converse(
    stdin: IO[bytes], stdout: IO[bytes], requests: Queue[bytes], answers: Queue[bytes]
) -> None:
    """Writes each request and reads its answer, until an empty request comes.

    This runs in a thread of its own, since a port that does not read would block even the writing.
    """
    with suppress(OSError), stdin, stdout:
        while request := requests.get():
            with suppress(OSError):
                stdin.write(request)
                stdin.flush()
            answers.put(stdout.readline(_LONGEST_LINE))
