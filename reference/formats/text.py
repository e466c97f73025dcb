"""The one place where bytes become lines of text: gzip, encodings, line ends and numbers."""

from __future__ import annotations

import codecs
import os
import re
import sys
import warnings
import zlib
from math import isfinite
from typing import BinaryIO, Union

from reference.core import limits
from reference.core.errors import InputError, InputWarning, quoted
from reference.core.scaling import Number

Path = Union[str, "os.PathLike[str]"]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CHUNK = 1 << 20


class Source:
    """A named text, split into lines. Line numbers count from 1."""

    def __init__(self, text: str, name: str = "<text>") -> None:
        self.name = name
        self.lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        self.guessed_line = 0  # the first line whose encoding had to be guessed, if any

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, self.name, line)

    def warn(self, cause: str, line: int | None = None) -> None:
        warnings.warn(InputWarning(cause, self.name, line), stacklevel=2)

    @property
    def last_line(self) -> int:
        return next((i + 1 for i in range(len(self.lines))[::-1] if self.lines[i].strip()), 1)

    @property
    def stem(self) -> str:
        return os.path.splitext(os.path.basename(self.name).removesuffix(".gz"))[0]

    def words(self) -> list[tuple[int, list[str]]]:
        """The lines that are not blank, with their numbers, split at white space."""
        return [(i + 1, line.split()) for i, line in enumerate(self.lines) if line.strip()]

    def number(self, word: str, line: int | None) -> Number:
        value = parse_number(word)
        if value is None:
            raise self.error(f"expected a number, found {quoted(word)}", line)
        if not isfinite(value):
            raise self.error(f"{quoted(word)} is not a finite number", line)
        if abs(value) > limits.MAX_MAGNITUDE:
            raise self.error(f"{quoted(word)} is beyond the limit of 1e15 in magnitude", line)
        return value

    def integer(self, word: str, line: int | None) -> int:
        value = self.number(word, line)
        if not isinstance(value, int):
            raise self.error(f"expected a whole number, found {quoted(word)}", line)
        return value

    def count(self, word: str, line: int | None, what: str, most: int = limits.MAX_NODES) -> int:
        value = self.integer(word, line)
        if not 1 <= value <= most:
            raise self.error(f"{what} is {value}; the limits are 1 and {most}", line)
        return value


def parse_number(word: str) -> Number | None:
    """An int where the value is whole, else a float, or None for anything but a number."""
    if word.isdecimal() and len(word) < 19:
        return int(word)
    try:
        value = float(word.replace("_", "?").replace("\u2212", "-"))
    except ValueError:
        return None
    return int(value) if value.is_integer() else value


def load(path: Path, encoding: str | None = None) -> Source:
    """Read a file, or standard input for "-"."""
    name = os.fspath(path)
    try:
        if name == "-":
            return decode(_read_bytes(sys.stdin.buffer, "<stdin>"), "<stdin>", encoding)
        with open(name, "rb") as stream:
            return decode(_read_bytes(stream, name), name, encoding)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", name) from None


def _read_bytes(stream: BinaryIO, name: str) -> bytes:
    data = bytearray(stream.read(_CHUNK))
    if data.startswith(b"\x1f\x8b"):
        return _gunzip(bytes(data), stream, name)
    too_large = stream.seekable() and os.fstat(stream.fileno()).st_size > limits.MAX_FILE_BYTES
    while not too_large and b"\0" * 8 not in data[-_CHUNK:] and (chunk := stream.read(_CHUNK)):
        data += chunk
        too_large = len(data) > limits.MAX_FILE_BYTES
    if too_large:
        raise InputError("the file is larger than the limit of 1 GiB", name)
    return bytes(data)


def _gunzip(pending: bytes, stream: BinaryIO, name: str) -> bytes:
    data, taken, inflater = bytearray(), len(pending), zlib.decompressobj(31)
    while pending:
        if inflater.eof:
            inflater = zlib.decompressobj(31)
        try:
            data += inflater.decompress(pending, _CHUNK)
        except zlib.error:
            raise InputError("the gzip data is damaged", name) from None
        pending = inflater.unused_data.lstrip(b"\0") if inflater.eof else inflater.unconsumed_tail
        allowed = max(16 * _CHUNK, limits.MAX_GZIP_RATIO * (taken - len(pending)))
        if len(data) > min(allowed, limits.MAX_FILE_BYTES):
            cause = f"to over 1 GiB or {limits.MAX_GZIP_RATIO} times its size, which is the limit"
            raise InputError(f"the gzip data unpacks {cause}", name)
        if not pending:
            pending = stream.read(_CHUNK)
            taken += len(pending)
    if not inflater.eof:
        raise InputError("the gzip data is truncated", name)
    return bytes(data)


def decode(data: bytes, name: str, encoding: str | None = None) -> Source:
    declared = encoding or _detect(data)
    guessed_line = 0
    try:
        text = data.decode(declared or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {quoted(encoding)}") from None
    except UnicodeError as error:
        guessed_line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if declared:
            raise InputError(f"the text is not valid {declared}", name, guessed_line) from None
        text = data.decode("cp1252", "replace")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError("this is binary data, not text", name, line)
    source = Source(re.sub("[\ufeff\u200b\x1a]", "", text), name)
    source.guessed_line = guessed_line
    if not text.strip():
        raise source.error("the file is empty", 1)
    return source


def _detect(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if 2 * high_bytes.count(0) > len(high_bytes):
            return encoding
    return None
