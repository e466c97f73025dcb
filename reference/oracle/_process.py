"""One process of a port: its pipes, its end, and why it gives no answer."""

from __future__ import annotations

import json
import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, Queue

from reference.oracle import _crashes

_LONGEST_LINE = 2**26  # bytes of one answer
_CHUNK = 2**16  # bytes that are read at once
_GRACE = 1.0  # seconds for a port to end, once it has reason to
_LOOKS = 5  # at a silent port, to see whether it is running
_BETWEEN_LOOKS = 0.02  # seconds


class Process:
    """Threads do the writing and the reading, since a port may block either of them for ever."""

    def __init__(self, command: Sequence[str]) -> None:
        """Starts the command. Raises `OSError`."""
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            self._child = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                start_new_session=True,
            )
        except OSError:
            self._errors.close()
            raise
        self._to_write: Queue[bytes] = Queue()  # an empty entry closes the port's input
        self._to_read: Queue[bool] = Queue()  # True for each line to read, and False at the end
        self._lines: Queue[bytes] = Queue()
        self._unfinished = bytearray()  # what the port wrote after the last line that we took
        threading.Thread(target=self._write, daemon=True).start()
        threading.Thread(target=self._read, daemon=True).start()

    def send(self, line: bytes) -> None:
        self._to_write.put(line)
        self._to_read.put(True)

    def line(self, seconds: float) -> bytes | None:
        """The next line. It is empty if the port has ended, and None if none comes in time."""
        try:
            return self._lines.get(timeout=max(0, seconds))
        except Empty:
            return None

    def _write(self) -> None:
        assert self._child.stdin
        with suppress(OSError), self._child.stdin as stdin:
            while line := self._to_write.get():
                stdin.write(line)
                stdin.flush()

    def _read(self) -> None:
        assert self._child.stdout
        text = self._unfinished
        with suppress(OSError), self._child.stdout as stdout:
            while self._to_read.get():
                is_whole = b"\n" in text
                while not is_whole and len(text) < _LONGEST_LINE:
                    chunk = os.read(stdout.fileno(), _CHUNK)
                    text += chunk
                    is_whole = not chunk or b"\n" in chunk
                end = text.find(b"\n") + 1 or len(text)
                line = bytes(text[:end])
                del text[:end]
                self._lines.put(line)

    def why_silent(self) -> str:
        """Tells a missing flush from a hang, by what the port does when its input is closed."""
        if _is_json(bytes(self._unfinished)):
            return "the answer is there, but lacks its newline. End each answer with one"
        is_running = _is_running(self._child.pid)
        self._to_write.put(b"")
        line = self.line(_GRACE)
        if line and is_running:
            return "the port was still computing, and answered a little later. Raise --timeout"
        if line:
            return (
                "it came only when we closed the port's input. "
                "Flush the output after each answer, and answer each line before reading on"
            )
        if line is not None and not is_running:
            return (
                "the port was waiting for more input, and ended without an answer when we closed "
                "it. A request is one line, of any length, and each needs a flushed answer"
            )
        if is_running is False:
            return "the port is idle, and stays so when its input is closed. Look for a deadlock"
        return "the port is still computing. Look for an endless loop, or raise --timeout"

    def last_words(self) -> str:
        """Describes a port that has ended, with the cause that its standard error gives."""
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(timeout=_GRACE)
        size = os.fstat(self._errors.fileno()).st_size
        self._errors.seek(max(0, size - _crashes.ERRORS_READ))
        errors = self._errors.read(_crashes.ERRORS_READ).decode(errors="replace")
        return _crashes.described(self._child.returncode, errors)

    def end(self) -> None:
        """Ends the process and all that it started."""
        self._to_write.put(b"")
        self._to_read.put(False)
        with suppress(OSError, AttributeError):
            os.killpg(self._child.pid, signal.SIGKILL)
        self._child.kill()
        self._child.wait()
        self._errors.close()


def _is_json(text: bytes) -> bool:
    try:
        json.loads(text)
    except (ValueError, RecursionError):
        return False
    return True


def _is_running(pid: int) -> bool | None:
    """Whether the process or a descendant mostly wants a processor. Only Linux tells us."""
    if not os.path.exists(f"/proc/{pid}/task/{pid}/children"):
        return None
    seen_running = 0
    for _ in range(_LOOKS):
        if _has_running_thread(pid):
            seen_running += 1
        time.sleep(_BETWEEN_LOOKS)
    return seen_running > _LOOKS // 2


def _has_running_thread(pid: int) -> bool:
    with suppress(OSError):  # a thread may end while we look
        for thread in Path(f"/proc/{pid}/task").iterdir():
            if b"\nState:\tR" in (thread / "status").read_bytes():
                return True
            children = map(int, (thread / "children").read_bytes().split())
            if any(map(_has_running_thread, children)):
                return True
    return False
