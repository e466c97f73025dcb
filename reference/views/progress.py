"""The progress line of a terminal: phase, best cost, gap to the bound, and time."""

from __future__ import annotations

import threading
import time
from typing import Any, TextIO

from reference.core.scaling import in_user_units
from reference.views.summary import gap


class ProgressLine:
    """A listener that redraws five times a second while it is entered as a context."""

    def __init__(self, stream: TextIO, scale: int, started: float) -> None:
        self._stream, self._scale, self._started = stream, scale, started
        self._state: dict[str, Any] = {"phase": "starting"}
        self._finished = threading.Event()
        self._thread = threading.Thread(target=self._redraw, daemon=True)

    def __call__(self, key: str, value: Any) -> None:
        self._state[key] = min(value, self._state.get(key, value)) if key == "cost" else value

    def text(self) -> str:
        state, parts = self._state, [self._state["phase"]]
        if "cost" in state:
            parts.append(f"best {in_user_units(state['cost'], self._scale)}")
            if "bound" in state:
                parts.append(f"gap {gap(state['cost'], state['bound'])}")
        if "points" in state:
            parts.append(f"{state['points']} points")
        return "  ".join([*parts, f"{time.monotonic() - self._started:.1f} s"])

    def _redraw(self) -> None:
        while not self._finished.wait(0.2):
            self._stream.write(f"\r{self.text()}\x1b[K")
            self._stream.flush()

    def __enter__(self) -> ProgressLine:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._finished.set()
        self._thread.join()
        self._stream.write("\r\x1b[K")
        self._stream.flush()
