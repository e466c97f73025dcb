"""A solve as PyPy sees it: a request comes in, and the calls of the caller's functions go out."""

from __future__ import annotations

import os
import pickle
import threading
import time
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, Callable, NamedTuple

from reference._api.planning import Plan
from reference._api.runs import run_here
from reference.core.context import Listener
from reference.core.events import Event
from reference.core.results import Result

SECONDS_KEPT_WARM = 300  # after that an idle PyPy exits, and gives its memory back

_SECONDS_BETWEEN_BATCHES = 0.05


class Request(NamedTuple):
    """`callbacks` names those that the caller has: "trace", "listener" and "proof"."""

    plan: Plan
    started: float  # by the time of day, since `time.monotonic` may differ between processes
    folder: str | None  # the caller's working directory, where a parameter file's paths begin
    callbacks: list[str]


class Solver:
    """The work of a PyPy: one request after another, until none has come for a long time."""

    def __init__(self) -> None:
        self._idle_timer: threading.Timer | None = None

    def __call__(self, request: Request, stop: Callable[[], bool], send: Listener) -> Result:
        if self._idle_timer is not None:
            self._idle_timer.cancel()
            self._idle_timer.join()
        result = _solve(request, stop, send)
        self._idle_timer = threading.Timer(SECONDS_KEPT_WARM, os._exit, [0])
        self._idle_timer.name = "lkref idle"
        self._idle_timer.start()
        return result


def _solve(request: Request, stop: Callable[[], bool], send: Listener) -> Result:
    """The result comes without its problem, which the caller has already."""
    if request.folder is not None:
        with suppress(OSError):
            os.chdir(request.folder)
    calls = _Calls(send)
    calls.send_batch()  # an empty one tells the caller that the solve has begun
    try:
        result = run_here(
            request.plan,
            trace=calls if "trace" in request.callbacks else None,
            listener=calls.hear if "listener" in request.callbacks else None,
            stop=stop,
            started=time.monotonic() - (time.time() - request.started),
            proof=partial(calls.add, "proof") if "proof" in request.callbacks else None,
        )
    finally:
        calls.send_batch()
    left_out: Any = None
    return replace(result, problem=left_out)


class _Calls:
    """Stands in for the caller's functions. Their calls travel in order, and in batches."""

    def __init__(self, send: Listener) -> None:
        self._send = send
        self._batch: list[bytes] = []
        self._next_batch_at = 0.0

    def emit(self, event: Event, *values: object) -> None:
        self.add("trace", event.name, *values)

    def hear(self, key: str, value: object) -> None:
        self.add("listener", key, value)
        if key != "points":  # the size of a front may change a million times, but the rest is news
            self.send_batch()

    def add(self, callback: str, *arguments: object) -> None:
        """The arguments are pickled at once, since the search may change them afterwards."""
        self._batch.append(pickle.dumps((callback, arguments), pickle.HIGHEST_PROTOCOL))
        if time.monotonic() >= self._next_batch_at:
            self.send_batch()

    def send_batch(self) -> None:
        self._send("calls", self._batch)
        self._batch = []
        self._next_batch_at = time.monotonic() + _SECONDS_BETWEEN_BATCHES
