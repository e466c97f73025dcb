"""Hands a plan over to PyPy, which finds the same result sooner.

Only the search moves. This process has read the problem, and it keeps the caller's functions, the
files, the terminal and the signals. `_abroad.py` is the other end.
"""

from __future__ import annotations

import os
import pickle
import time
import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, Callable

from reference._api import _interpreters, _pypy
from reference._api._abroad import Request, Solver
from reference._api.errors import WorkerDied
from reference._api.packing import packed_for_pypy, with_plain_labels
from reference._api.planning import Plan
from reference._api.serving import GO_ON, STOP, Reply
from reference.core import events
from reference.core.budget import ENDLESS, Budget, OutOfTime
from reference.core.context import Listener, ProofSink
from reference.core.results import Result

_STARTING_SHARE = 0.5  # of the time that is left, for a PyPy that we can do without to get ready
_SECONDS_TO_REHEARSE = 1
_EVENTS = {event.name: event for event in events.EVENTS}

_seconds_kept_here = 0.0  # the work of small solves, which adds up to the worth of a PyPy


class _NotBegun(Exception):
    """PyPy has failed before the search began, so nothing is lost by searching elsewhere."""


class _InPyPy(Exception):
    """Shows the traceback that an exception had in PyPy."""


def run_in_pypy(
    plan: Plan,
    interpreter: str,
    trace: events.Tracer | None,
    listener: Listener | None,
    stop: Callable[[], bool],
    started: float,
    proof: ProofSink | None,
) -> Result | None:
    """The result, or None if the plan is to be carried out here after all."""
    deadline = None if plan.time_limit is None else started + plan.time_limit
    is_demanded = interpreter == _interpreters.PYPY
    if not is_demanded and not _is_worth_it(plan, deadline):
        return None

    callbacks = _callbacks(trace, listener, proof)
    try:
        request = _packed_request(plan, started, list(callbacks))
    except pickle.PicklingError as cause:
        if is_demanded:
            _pypy.refuse(interpreter, f"PyPy cannot take this problem: {cause}")
        return None

    if is_demanded:
        to_start = Budget(interrupted=stop)
    else:
        to_start = Budget(time.monotonic, deadline, stop).share(_STARTING_SHARE)
    result = _by_any_pypy(interpreter, to_start, _Visit(request, callbacks, stop))
    return None if result is None else replace(result, problem=plan.problem)


def _is_worth_it(plan: Plan, deadline: float | None) -> bool:
    seconds_left = None if deadline is None else max(0, deadline - time.monotonic())
    seconds = _interpreters.seconds_under_cpython(plan, seconds_left)
    if seconds < _interpreters.WORTH_A_WARM_PYPY:
        return False
    if _pypy.has_warm_pypy():
        return True
    if seconds_left is not None and seconds_left < _interpreters.seconds_to_catch_up(plan):
        return False
    return _adds_up_to_a_pypy(seconds)


def _adds_up_to_a_pypy(seconds: float) -> bool:
    """Whether this much work is worth a new PyPy, together with what was too little before."""
    global _seconds_kept_here
    _seconds_kept_here += seconds
    if _seconds_kept_here < _interpreters.WORTH_A_NEW_PYPY:
        return False
    _seconds_kept_here = 0.0
    return True


def warmed_up(plan: Plan, interpreter: str, stop: Callable[[], bool]) -> bool:
    """For one of many plans: whether a PyPy is ready. One is started once they are worth it.

    A PyPy that has yet to import and compile the search would waste a short time limit. So it
    first rehearses the plan.
    """
    if _pypy.has_warm_pypy():
        return True
    if interpreter != _interpreters.PYPY:
        seconds = _interpreters.seconds_under_cpython(plan, plan.time_limit)
        if seconds < _interpreters.WORTH_A_WARM_PYPY or not _adds_up_to_a_pypy(seconds):
            return False
    try:
        pypy = _pypy.new_pypy(interpreter, Solver(), Budget(interrupted=stop))
    except OutOfTime:
        return False
    if pypy is None:
        return False
    _pypy.keep_warm(pypy)
    if plan.time_limit is not None and plan.time_limit < _SECONDS_TO_REHEARSE:
        rehearsal = replace(plan, time_limit=_SECONDS_TO_REHEARSE)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # the plan itself will give them
            run_in_pypy(rehearsal, interpreter, None, None, stop, time.monotonic(), None)
    return True


def check_for_pypy() -> None:
    """Raises `InputError` unless a PyPy can be started."""
    pypy = _pypy.new_pypy(_interpreters.PYPY, Solver(), ENDLESS)
    assert pypy is not None
    pypy.end()


def _callbacks(
    trace: events.Tracer | None, listener: Listener | None, proof: ProofSink | None
) -> dict[str, Callable[..., None]]:
    """The caller's functions, by the names that `_abroad.py` has for them."""
    callbacks: dict[str, Callable[..., None]] = {}
    if trace is not None:
        callbacks["trace"] = lambda name, *values: trace.emit(_EVENTS[name], *values)
    if listener is not None:
        callbacks["listener"] = listener
    if proof is not None:
        callbacks["proof"] = proof
    return callbacks


def _packed_request(plan: Plan, started: float, callbacks: list[str]) -> bytes:
    try:
        folder = os.getcwd()
    except OSError:  # it has been removed
        folder = None
    plan = replace(plan, problem=with_plain_labels(plan.problem))
    time_of_day = time.time() - (time.monotonic() - started)
    return packed_for_pypy(Request(plan, time_of_day, folder, callbacks))


def _by_any_pypy(interpreter: str, to_start: Budget, visit: _Visit) -> Result | None:
    """The result from the warm PyPy, or else from a new one, or None if neither can be had."""
    pypy = _pypy.warm_pypy()
    if pypy is not None:
        with suppress(_NotBegun):  # it may have exited just now, for lack of work
            return visit.result_from(pypy)
    try:
        pypy = _pypy.new_pypy(interpreter, Solver(), to_start)
    except OutOfTime:
        return None
    if pypy is not None:
        try:
            return visit.result_from(pypy)
        except _NotBegun as cause:
            _pypy.refuse(interpreter, f"cannot use {pypy.program}: {cause}")
    return None


class _Visit:
    """One request, and what becomes of the replies to it."""

    def __init__(
        self, request: bytes, callbacks: Mapping[str, Callable[..., None]], stop: Callable[[], bool]
    ) -> None:
        self._request = request
        self._callbacks = callbacks
        self._stop = stop
        self._has_begun = False
        self._is_stopped = False
        self._shown_warnings: dict[Any, Any] = {}

    def result_from(self, pypy: _pypy.PyPy) -> Result:
        """Afterwards that PyPy is either idle and kept warm, or it has ended."""
        try:
            result = self._attend(pypy)
        except BaseException:
            pypy.end()
            raise
        _pypy.keep_warm(pypy)
        if self._is_stopped or self._stop():  # the search may have ended before it heard of that
            return replace(result, stopped_by="interrupt")
        return result

    def _attend(self, pypy: _pypy.PyPy) -> Result:
        def pass_on_stop() -> None:
            if not self._is_stopped and self._stop():
                self._is_stopped = True
                pypy.send(STOP)

        pypy.send(STOP if self._is_stopped else GO_ON)
        pass_on_stop()
        result: Result | None = None
        for kind, content in pypy.replies_to(self._request, pass_on_stop):
            if kind is Reply.REPORT:
                self._has_begun = True
                _, batch = content
                for callback, arguments in map(pickle.loads, batch):
                    self._callbacks[callback](*arguments)
            elif kind is Reply.WARNING:
                text, category, file, line = content
                warnings.warn_explicit(text, category, file, line, registry=self._shown_warnings)
            elif kind is Reply.ERROR:
                self._fail(*content)
            else:
                result = content
        if result is not None:
            return result
        if not self._has_begun:
            raise _NotBegun(f"it ended with {pypy.end()}")
        raise WorkerDied(f"the PyPy process died, with {pypy.end()}")

    def _fail(self, error: Exception, traceback: str) -> None:
        if not self._has_begun:
            raise _NotBegun(f"{type(error).__name__}: {error}")
        raise error from _InPyPy(traceback)
