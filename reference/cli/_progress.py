"""Tells on standard error what a long command, such as conform.py, is doing."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Callable

from reference.views.progress import ProgressLine

_SECONDS_BETWEEN_LINES = 5.0


class _ProgressLog(ProgressLine):
    """For a file or a pipe: a whole line now and then, and none in a short run."""

    _shown_at = 0.0  # seconds after the start

    def _show(self, text: str) -> None:
        seconds = time.monotonic() - self._started
        if text and seconds - self._shown_at >= _SECONDS_BETWEEN_LINES:
            self._shown_at = seconds
            with suppress(OSError):
                print(text, file=self._stream, flush=True)


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Gives the function that sets the text."""
    kind = ProgressLine if sys.stderr.isatty() else _ProgressLog
    with kind(sys.stderr, scale=1, started=time.monotonic()) as line:
        yield partial(line, "phase")
