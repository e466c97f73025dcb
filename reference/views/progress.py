"""The progress line of a terminal: phase, best cost, gap to the bound, and time."""

from __future__ import annotations

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TextIO

from reference.core.scaling import in_user_units
from reference.views.summary import gap

_SECONDS_BETWEEN_DRAWINGS = 0.2
_ERASE_REST_OF_LINE = "\x1b[K"


class ProgressLine:
    """A listener that shows the latest of what it hears, while it is entered as a context.

    A cost or a bound that is an int is divided by `scale`. The listener of `solve` hears the user's
    units, so there a scale of 1 will do. `started` is a reading of `time.monotonic`.
    """

    def __init__(self, stream: TextIO, scale: int, started: float) -> None:
        self._stream = stream
        self._scale = scale
        self._started = started
        self._latest: dict[str, Any] = {"phase": "starting"}
        self._finished = threading.Event()
        self._drawing = threading.Lock()
        self._thread = threading.Thread(target=self._redraw, name="lkref progress", daemon=True)

    def __call__(self, key: str, value: Any) -> None:
        if key in ("cost", "bound") and isinstance(value, int):
            value = in_user_units(value, self._scale)
        self._latest[key] = value

    def text(self) -> str:
        """The line as it stands now."""
        latest = self._latest
        parts = [latest["phase"]]
        if "cost" in latest:
            parts.append(f"best {latest['cost']}")
            if "bound" in latest:
                parts.append(f"gap {gap(latest['cost'], latest['bound'])}")
        if "points" in latest:
            parts.append(f"{latest['points']} points")
        parts.append(f"{time.monotonic() - self._started:.1f} s")
        return "  ".join(parts)

    @contextmanager
    def set_aside(self) -> Iterator[None]:
        """Within this context the line is erased, so that other text can be printed."""
        with self._drawing:
            self._show("")
            yield

    def _redraw(self) -> None:
        while not self._finished.wait(_SECONDS_BETWEEN_DRAWINGS):
            with self._drawing:
                self._show(self.text())

    def _show(self, text: str) -> None:
        self._stream.write(f"\r{text}{_ERASE_REST_OF_LINE}")
        self._stream.flush()

    def __enter__(self) -> ProgressLine:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._finished.set()
        self._thread.join()
        self._show("")
