"""Output files appear whole or not at all, and are checked before any work is done for them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TextIO

from reference.core.errors import InputError
from reference.formats.text import Path

_LONGEST_NAME = 255  # in bytes, on the usual file systems
_CHARACTERS_KEPT = 40  # of a file's name in that of its temporary, which must stay short enough


def check_outputs(outputs: Sequence[str | None], inputs: Sequence[str | None] = ()) -> None:
    """Refuse a path that cannot be written, that is an input, or that is given twice."""
    # What each file is in use as, by its real path.
    taken = {os.path.realpath(path): "an input" for path in inputs if path and path != "-"}
    for path in outputs:
        if path is None or _is_stream(path):
            continue
        real = os.path.realpath(path)
        if real in taken:
            raise InputError(f"will not write over this file: it is {taken[real]}", path)
        taken[real] = "another output"
        if os.path.isdir(real) or path.endswith(os.sep):
            raise InputError("cannot write the file: it is a directory", path)
        if os.path.exists(real) and not os.access(real, os.W_OK):
            raise InputError("cannot write the file: it is read-only", path)
        with _reported(path):  # the surest test of a folder is to make a file in it
            stream, temporary = _open_beside(real)
            stream.close()
            os.unlink(temporary)


@contextmanager
def atomic(path: Path) -> Iterator[TextIO]:
    """Write to a file beside `path`, which takes its place only when all has been written."""
    name = os.fspath(path)
    with _reported(name):
        if _is_stream(name):
            with open(name, "a", encoding="utf-8", errors="replace", newline="") as direct:
                yield direct
            return
        real = os.path.realpath(name)
        stream, temporary = _open_beside(real)
        try:
            with stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if os.path.exists(real):
                os.chmod(temporary, os.stat(real).st_mode)
            os.replace(temporary, real)
        finally:
            with suppress(FileNotFoundError):
                os.unlink(temporary)


def write_lines(path: Path, lines: Iterable[str]) -> None:
    """Write a whole file of these lines, which have no line ends yet."""
    with atomic(path) as stream:
        for line in lines:
            stream.write(line + "\n")


def _is_stream(path: str) -> bool:
    """Whether it is a device, a pipe or a descriptor of ours, none of which can be replaced."""
    if path in ("/dev/stdout", "/dev/stderr") or path.startswith("/dev/fd/"):
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def _open_beside(real: str) -> tuple[TextIO, str]:
    """A new hidden file in the same folder, open for writing, and its path."""
    folder, base = os.path.split(real)
    if len(os.fsencode(base)) > _LONGEST_NAME:
        raise OSError(0, "File name too long")
    temporary = os.path.join(folder, f".{base[:_CHARACTERS_KEPT]}.{os.urandom(4).hex()}.part")
    return open(temporary, "x", encoding="utf-8", errors="replace", newline=""), temporary


@contextmanager
def _reported(path: str) -> Iterator[None]:
    """Turn a failure to write into an `InputError`. A closed pipe is no fault of the input."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror}", path) from None
