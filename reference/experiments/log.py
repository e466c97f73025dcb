"""The log of an experiment: a header, then one line for each finished run, synced at once.

A line names only the parameters that its run was given. The header says which defaults the others
have: without "defaults", those of the first release.
"""

from __future__ import annotations

import json
import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

from reference.core.errors import InputError
from reference.experiments.tasks import Outcome

LOG_FORMAT = "lkref-log/1"
_HEADER = (json.dumps({"format": LOG_FORMAT, "defaults": 2}) + "\n").encode()
_FIRST_HEADER = (json.dumps({"format": LOG_FORMAT}) + "\n").encode()


def has_first_defaults(path: str) -> bool:
    """Whether this is a log that was begun with the defaults of the first release."""
    if not os.path.isfile(path):
        return False
    try:
        with open(path, "rb") as stream:
            return stream.read(len(_FIRST_HEADER)) == _FIRST_HEADER
    except OSError:
        return False  # opening the log will fail too, and say why


def key(description: dict[str, Any]) -> str:
    """What identifies a run in the log: its task's description, as text."""
    return json.dumps(description, sort_keys=True)


class Log:
    """An open log. `outcomes` maps each logged run's key to its outcome."""

    def __init__(self, stream: BinaryIO, path: str, expected: Collection[str]) -> None:
        self._stream = stream
        self._path = path
        self.outcomes: dict[str, Outcome] = {}
        stream.seek(0)
        whole = 0  # the bytes in complete lines
        for line, text in enumerate(stream, 1):
            if line == 1 and not (_HEADER.startswith(text) or _FIRST_HEADER.startswith(text)):
                raise InputError(f"this is not a log of the format {LOG_FORMAT}", path, 1)
            if text.endswith(b"\n"):
                whole += len(text)
                if line > 1:
                    self._load(text, line, expected)
        stream.truncate(whole)  # drops a line that a kill tore, and nothing else
        if not whole:
            self._write(_HEADER)

    def _load(self, text: bytes, line: int, expected: Collection[str]) -> None:
        try:
            record = json.loads(text)
            run = key(record["task"])
            name = record["task"]["instance"]
            outcome = dict(record["outcome"])
        except (ValueError, KeyError, TypeError):
            raise InputError("this line of the log is damaged", self._path, line) from None
        if run not in expected:
            cause = f"this run of {name} had other settings or other data than those asked for"
            raise InputError(f"{cause}; give another --log", self._path, line)
        self.outcomes[run] = outcome

    def append(self, description: dict[str, Any], outcome: Outcome) -> None:
        record = {"task": description, "outcome": outcome}
        self._write((json.dumps(record, separators=(",", ":")) + "\n").encode())
        self.outcomes[key(description)] = outcome

    def _write(self, data: bytes) -> None:
        self._stream.write(data)
        self._stream.flush()
        os.fsync(self._stream.fileno())


@contextmanager
def open_log(path: str, expected: Collection[str]) -> Iterator[Log]:
    """Refuses a log that holds runs other than the `expected`, or that is in use."""
    try:
        os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
        with open(path, "a+b") as stream:
            _lock(stream, path)
            yield Log(stream, path, expected)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write the log: {error.strerror}", path) from None


def _lock(stream: BinaryIO, path: str) -> None:
    """A POSIX lock is not inherited by workers, and ends with the process that holds it."""
    try:
        import fcntl

        fcntl.lockf(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise InputError("another command is writing this log", path) from None
    except (ImportError, OSError):
        pass  # Windows and some cluster file systems have no such locks
