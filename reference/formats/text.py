"""The one place where bytes become lines of text: gzip, encodings, line ends and numbers."""

from __future__ import annotations

import codecs
import io
import os
import re
import sys
import warnings
import zlib
from math import isfinite
from typing import IO, Any, BinaryIO, Union

from reference.core import limits
from reference.core.errors import InputError, InputWarning, quoted
from reference.core.scaling import Number

Path = Union[str, "os.PathLike[str]"]

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = "[\ufeff\u200b\x1a]"  # a byte order mark, a zero-width space, and DOS's end of file
_SAMPLED_BYTES = 200  # UTF-16 without a byte order mark is recognised from this many bytes
_CHUNK = 2**20  # bytes read at a time
_BINARY = b"\0" * 8  # no text holds so many zero bytes in a row, in any encoding

_TOO_LARGE = "the file is larger than the limit of 1 GiB"

_GZIP_MAGIC = b"\x1f\x8b"
_GZIP_FORMAT = 16 + zlib.MAX_WBITS  # zlib's way to ask for gzip's header and checksum
_GZIP_ALLOWANCE = 16 * 2**20  # bytes that may be unpacked, however small the packed data is

_MOST_EXACT_DIGITS = 18  # longer numbers are far beyond our limits, and are read as floats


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
        """The number of the last line that is not blank, or 1."""
        for line in range(len(self.lines), 0, -1):
            if self.lines[line - 1].strip():
                return line
        return 1

    @property
    def stem(self) -> str:
        """The file's name without its folder, its extension and any ".gz"."""
        return os.path.splitext(os.path.basename(self.name).removesuffix(".gz"))[0]

    def words(self) -> list[tuple[int, list[str]]]:
        """The lines that are not blank, with their numbers, split at white space."""
        return [(i + 1, line.split()) for i, line in enumerate(self.lines) if line.strip()]

    def number(self, word: str, line: int | None) -> Number:
        """The word as a finite number within our limits. Anything else is an error at this line."""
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
        """The word as a whole number from 1 to `most`. An error calls it `what`."""
        value = self.integer(word, line)
        if not 1 <= value <= most:
            raise self.error(f"{what} is {value}; the limits are 1 and {most}", line)
        return value


def parse_number(word: str) -> Number | None:
    """An int where the value is whole, else a float, or None for anything but a number."""
    if word.isdecimal() and len(word) <= _MOST_EXACT_DIGITS:
        return int(word)
    if "_" in word:  # Python would read 1_000 as a number
        return None
    try:
        value = float(word.replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        return None
    return int(value) if value.is_integer() else value


def load(path: Path | IO[Any], encoding: str | None = None) -> Source:
    """Read a file by its name, a file that is open, or standard input for "-"."""
    if not isinstance(path, (str, os.PathLike)):
        return _load_open_file(path, encoding)
    name = os.fspath(path)
    try:
        if name == "-":
            return decode(_read_bytes(sys.stdin.buffer, "<stdin>"), "<stdin>", encoding)
        with open(name, "rb") as stream:
            return decode(_read_bytes(stream, name), name, encoding)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", name) from None


def _load_open_file(stream: IO[Any], encoding: str | None) -> Source:
    """Read the rest of a file of text or of bytes. It is left open."""
    name = getattr(stream, "name", None)
    if not name or not isinstance(name, str):
        name = "<file>"
    try:
        content = stream.read()
    except (OSError, ValueError, TypeError, EOFError) as error:
        raise InputError(f"cannot read the file: {error}", name) from None
    if isinstance(content, str):
        content = content.encode("utf-8", "replace")
        encoding = "utf-8"
    if not isinstance(content, bytes):
        raise InputError(f"the file gave {quoted(content)}, and neither text nor bytes", name)
    if len(content) > limits.MAX_FILE_BYTES:
        raise InputError(_TOO_LARGE, name)
    if content.startswith(_GZIP_MAGIC):
        content = _gunzip(content, io.BytesIO(), name)
    return decode(content, name, encoding)


def _read_bytes(stream: BinaryIO, name: str) -> bytes:
    data = bytearray(stream.read(_CHUNK))
    if data.startswith(_GZIP_MAGIC):
        return _gunzip(bytes(data), stream, name)
    too_large = stream.seekable() and os.fstat(stream.fileno()).st_size > limits.MAX_FILE_BYTES
    # Binary data will be refused anyway, and a device may supply it without end.
    while not too_large and _BINARY not in data[-_CHUNK:]:
        chunk = stream.read(_CHUNK)
        if not chunk:
            break
        data += chunk
        too_large = len(data) > limits.MAX_FILE_BYTES
    if too_large:
        raise InputError(_TOO_LARGE, name)
    return bytes(data)


def _gunzip(pending: bytes, stream: BinaryIO, name: str) -> bytes:
    """Unpacks the bytes already read and the rest of the stream, stopping early at a gzip bomb."""
    data = bytearray()
    taken = len(pending)  # the packed bytes read so far
    inflater = zlib.decompressobj(_GZIP_FORMAT)
    while pending:
        if inflater.eof:  # a gzip file may hold several members, one after another
            inflater = zlib.decompressobj(_GZIP_FORMAT)
        try:
            data += inflater.decompress(pending, _CHUNK)
        except zlib.error:
            raise InputError("the gzip data is damaged", name) from None
        pending = inflater.unused_data.lstrip(b"\0") if inflater.eof else inflater.unconsumed_tail
        consumed = taken - len(pending)
        allowed = max(_GZIP_ALLOWANCE, limits.MAX_GZIP_RATIO * consumed)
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
    """The text in the given or the detected encoding; or else in UTF-8; or else in Windows-1252."""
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
    source = Source(re.sub(_INVISIBLE, "", text), name)
    source.guessed_line = guessed_line
    if not text.strip():
        raise source.error("the file is empty", 1)
    return source


def _detect(data: bytes) -> str | None:
    """The encoding that the first bytes give away, if any."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16, the high byte of most characters is zero.
    head = data[:_SAMPLED_BYTES]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if 2 * high_bytes.count(0) > len(high_bytes):
            return encoding
    return None
