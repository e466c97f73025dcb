"""The problems in a file, one at a time: the file as a whole, or each line of a data set.

A data set in plain text is never held whole. It may be of any length, or come through a pipe while
its first problems are being solved. Where a pipe keeps us waiting, the generators here yield None,
so that their caller can look after other things.
"""

from __future__ import annotations

import io
import select
import sys
import warnings
from collections.abc import Generator, Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import islice
from typing import Any

from reference.core import limits
from reference.core.errors import InputError, InputWarning
from reference.core.problems import Problem
from reference.formats._tables import data_sets
from reference.formats._tables.data_sets import Line, is_content
from reference.formats._tables.options import NO_OPTIONS, TableOptions
from reference.formats.lkh_files import looks_like_parameters
from reference.formats.problems import read_problem
from reference.formats.text import Source, load

_CHUNK = 2**16  # bytes read at a time
_SECONDS_TO_WAIT = 0.01  # for a pipe, before the caller is told
_NOT_PLAIN = (b"\0", b"\x1f\x8b")  # signs of UTF-16 or binary data, and of gzip
_BINARY = b"\0" * 1024  # a device may supply such bytes without end


@dataclass(frozen=True)
class Entry:
    """The text of one problem, or the reason why a file gave none. A whole file has no `line`."""

    file: str
    line: int | None
    content: Source | InputError

    def problem(self, unrounded: bool = False, options: TableOptions = NO_OPTIONS) -> Problem:
        if isinstance(self.content, InputError):
            raise self.content
        if isinstance(self.content, Line):
            return self.content.problem(options)
        if looks_like_parameters(self.content):
            raise self.content.error("an LKH parameter file is a whole command, and no problem")
        return read_problem([self.content], unrounded, options)


def entries_in(
    path: str, encoding: str | None = None, options: TableOptions = NO_OPTIONS
) -> Iterator[Entry | None]:
    """The problems of a file, or of standard input for "-". An error is the file's last entry."""
    name = "<stdin>" if path == "-" else path
    try:
        if path == "-" and sys.stdin is None:
            raise InputError("cannot read the file: it is closed", name)
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as stream:
            yield from _Reader(stream, name, encoding, options).entries()
    except OSError as error:
        yield Entry(name, None, InputError(f"cannot read the file: {error.strerror}", name))
    except InputError as error:
        yield Entry(name, None, error)


class _Reader:
    def __init__(self, stream: Any, name: str, encoding: str | None, options: TableOptions) -> None:
        self._stream = stream
        self._name = name
        self._encoding = encoding
        self._options = options
        self._data = bytearray()  # what has been read, and not yet used
        self._has_ended = False

    def entries(self) -> Iterator[Entry | None]:
        is_streamed = yield from self._is_a_plain_data_set()
        if is_streamed:
            yield from self._each_of(self._lines())
            return
        while not self._has_ended and not self._data.endswith(_BINARY):
            yield from self._read_more()
        whole: Any = io.BytesIO(self._data)
        whole.name = self._name
        source = load(whole, self._encoding)
        if data_sets.is_a_data_set(_head_of(source.lines), self._options):
            yield from self._each_of(source.lines)
        else:
            yield Entry(self._name, None, source)

    def _read_more(self) -> Iterator[None]:
        while not _has_data(self._stream):
            yield None
        chunk = self._stream.read1(_CHUNK)
        self._data += chunk
        self._has_ended = not chunk
        if len(self._data) > limits.MAX_FILE_BYTES:
            raise InputError("a problem is larger than the limit of 1 GiB", self._name)

    def _is_a_plain_data_set(self) -> Generator[None, None, bool]:
        """Reads as few lines as it takes to tell. They stay in `_data`."""
        while not self._has_ended and not self._encoding:
            seen = len(self._data)
            yield from self._read_more()
            if any(sign in self._data[seen:] for sign in _NOT_PLAIN):
                return False
            if b"\n" in self._data[seen:]:
                *lines, _ = _decoded(self._data).split("\n")
                head = _head_of(lines)
                if len(head) == data_sets.HEAD:
                    return data_sets.is_a_data_set(head, self._options)
                if head and not self._stream.seekable():
                    if data_sets.begins_a_data_set(head[0], self._options):
                        return True
        return False

    def _lines(self) -> Iterator[str | None]:
        searched = 0  # so many bytes are known to hold no line end
        while self._data or not self._has_ended:
            end = self._data.find(b"\n", searched)
            if end < 0 and not self._has_ended:
                searched = len(self._data)
                yield from self._read_more()
                continue
            length = len(self._data) if end < 0 else end + 1
            yield _decoded(self._data[:length])
            del self._data[:length]
            searched = 0

    def _each_of(self, lines: Iterable[str | None]) -> Iterator[Entry | None]:
        number = 0
        problems = 0
        latest = ""
        for text in lines:
            if text is None:
                yield None
                continue
            number += 1
            if is_content(text):
                problems += 1
                latest = " ".join(text.split())
                yield Entry(self._name, number, Line(latest, self._name, number))
        is_square = len(data_sets.cells_of(latest)) == problems
        if is_square and data_sets.TOUR_MARK not in latest and self._options.layout is None:
            cause = f"its {problems} lines of {problems} numbers were read as {problems} problems"
            advice = "give --layout matrix if they are one, or --layout points if not"
            warnings.warn(InputWarning(f"{cause}; {advice}", self._name), stacklevel=2)


def _head_of(lines: Iterable[str]) -> list[str]:
    return list(islice(filter(is_content, lines), data_sets.HEAD))


def _decoded(data: bytearray) -> str:
    return bytes(data).decode("utf-8-sig", "replace")


def _has_data(stream: Any) -> bool:
    """Whether a read would return at once. Where that cannot be asked, we have to try."""
    try:
        readable, _, _ = select.select([stream], [], [], _SECONDS_TO_WAIT)
    except (OSError, ValueError):
        return True
    return bool(readable)
