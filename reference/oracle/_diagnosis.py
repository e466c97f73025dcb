"""Finds out what a failure depends on: its input, earlier requests, or chance."""

from __future__ import annotations

import json
import time
from collections.abc import Sequence
from dataclasses import replace
from math import inf
from typing import Callable

from reference.oracle._judging import (
    Failure,
    Ours,
    ask,
    length_against_ours,
    our_answer,
    outcome_against,
)
from reference.oracle._smaller import blocks
from reference.oracle._suite import nodes_in
from reference.oracle.port import Port, PortFailure, Request
from reference.oracle.schema import Operation, Values
from reference.oracle.shrinking import shrink

_CONFIRMATIONS = 2  # that a failure comes with its earlier requests, and never without them
_SMALL = 32  # nodes or points
_LEAST_WAIT = 2.0  # seconds for the answer to a smaller input, after which we try another

_BY_CHANCE = (
    "The port is not deterministic: {}. Look for uninitialised memory, an order that depends on "
    "addresses or hashes, the clock, or threads. A replay may pass."
)
_STILL_LARGE = (
    "The case has size {}, and no smaller one was found to fail within --shrink-seconds. Look for "
    "a narrow type, a buffer of a fixed size, or a rule that depends on the size."
)


class Diagnosis:
    """Is made right after the failure, while the port still has the history that led to it."""

    def __init__(
        self,
        port: Port,
        operation: Operation,
        failure: Failure,
        level: str,
        attempts: int,
        seconds: float,
        show: Callable[[str], None],
    ) -> None:
        self._port = port
        self._operation = operation
        self._failure = failure
        self._level = level
        self._attempts = attempts
        self._seconds = seconds
        self._show = show
        self._deadline = inf
        self._ours: Ours  # for the case that failed, once it is tried again

    def simplest_failure(self) -> Failure:
        """The failure with a smaller input, or with the earlier requests that it needs."""
        failure = self._failure
        if not isinstance(self._port, Port):  # it has no process that could be started anew
            self._deadline = time.monotonic() + self._seconds
            return self._shrunk(failure, inf, is_each_fresh=False)
        history = self._port.history[:-1]
        if failure.is_slow and not history:
            return failure  # the process was fresh, and another hang would only take time

        self._say("trying it in a fresh process")
        self._ours = our_answer(self._operation, failure.input)
        started = time.monotonic()
        fresh = self._failure_after([])
        now = time.monotonic()
        self._deadline = now + self._seconds
        if fresh is None:
            failure = self._with_its_history(history)
        elif fresh.is_slow:
            failure = fresh  # each step of shrinking would cost the whole timeout
        else:
            failure = self._shrunk_and_confirmed(fresh, wait=_LEAST_WAIT + 2 * (now - started))
        self._port.close()  # the next operation shall not meet what this one left behind
        return failure

    def _say(self, text: str) -> None:
        self._show(f"{self._operation.name} failed; {text}")

    def _seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    def _failure_after(self, earlier: Sequence[Request]) -> Failure | None:
        """Asks a fresh process the earlier requests, and then the case that failed."""
        self._port.close()
        try:
            for request in earlier:
                ask(self._port, request.op, json.loads(request.input_json), request.extra_seconds)
        except PortFailure:
            return None
        given = self._failure.input
        return outcome_against(self._ours, self._port, self._operation, given, self._level).failure

    # A failure that a fresh process does not have.

    def _with_its_history(self, history: list[Request]) -> Failure:
        found = self._sequence_within(history)
        if found is None:
            note = _BY_CHANCE.format("the case passed when we sent all the same requests again")
            if self._failure.is_slow:
                note += " If the machine was busy, raise --timeout."
            return _noted(self._failure, note)
        earlier, failure = found
        if not failure.is_slow and not self._is_reliable(earlier):
            note = _BY_CHANCE.format("the same requests fail in one process and pass in another")
            return _noted(self._failure, note)

        names = ", ".join(dict.fromkeys(request.op for request in earlier))
        count = "1 earlier request" if len(earlier) == 1 else f"{len(earlier)} earlier requests"
        note = (
            "The port keeps state between requests: this case passes in a fresh process, and fails "
            f"after {count} ({names}). Look for a global, a cache or a buffer that is not reset."
        )
        cases = [(request.op, json.loads(request.input_json)) for request in earlier]
        return replace(failure, notes=[note], earlier=cases)

    def _sequence_within(self, history: list[Request]) -> tuple[list[Request], Failure] | None:
        """A short part of the history that brings the failure back, and that failure."""
        if not history:
            return None
        self._say("looking for the earlier requests that it needs")
        of_this_operation = [request for request in history if request.op == self._operation.name]
        # The short guesses come first. Of two that are equally long, only the later is tried.
        guesses = {len(guess): guess for guess in (history[-1:], of_this_operation, history)}
        for guess in filter(None, guesses.values()):
            failure = self._failure_after(guess)
            if failure:
                break
        else:
            return None

        earlier = list(guess)
        for block in blocks(lambda: len(earlier)):
            if self._seconds_left() <= 0 or len(earlier) == 1:
                break
            self._say(f"it needs at most {len(earlier)} earlier requests")
            fewer = earlier[: block.start] + earlier[block.stop :]
            again = self._failure_after(fewer) if fewer else None
            if again:
                del earlier[block.start : block.stop]
                failure = again
        return earlier, failure

    def _is_reliable(self, earlier: list[Request]) -> bool:
        """A port that fails at random would otherwise often seem to keep state."""
        return all(
            self._failure_after(earlier) and not self._failure_after([])
            for _ in range(_CONFIRMATIONS)
        )

    # A failure that a fresh process has too.

    def _shrunk_and_confirmed(self, fresh: Failure, wait: float) -> Failure:
        """Shrinks in one process, which is quick. If that misleads, each step gets its own."""
        notes = []
        smallest = self._shrunk(fresh, wait, is_each_fresh=False)
        if smallest is not fresh:
            self._port.close()
            confirmed = self._failure_on(smallest.input, wait)
            smallest = confirmed or self._shrunk(fresh, wait, is_each_fresh=True)
            if not confirmed:
                notes.append("A smaller case failed, but not in a fresh process.")
        if fresh.found is not None and fresh.cause != self._failure.cause:
            notes.append("A fresh process failed in another way.")
        if notes:
            notes.append("So the port also keeps state between requests, or is not deterministic.")
            smallest = _noted(smallest, " ".join(notes))
        smallest = self._with_its_origin(smallest, fresh)
        size = nodes_in(smallest.input)
        return _noted(smallest, _STILL_LARGE.format(size)) if size > _SMALL else smallest

    def _with_its_origin(self, smallest: Failure, first: Failure) -> Failure:
        """A small case may make a grave bug look slight, so the note tells of the first."""
        size = nodes_in(first.input)
        if nodes_in(smallest.input) == size:
            return smallest
        note = f"Shrunk from size {size} to {nodes_in(smallest.input)}"
        if isinstance(first.found, dict) and first.found.get("cost") != first.expected.get("cost"):
            length = length_against_ours(first.expected, first.found)
            if length:
                note += f"; at first the port's tour was {length}"
        return _noted(smallest, f"{note}.")

    def _shrunk(self, failure: Failure, wait: float, is_each_fresh: bool) -> Failure:
        smallest = failure

        def fails(given: Values) -> bool:
            nonlocal smallest
            left = max(0, self._seconds_left())
            self._say(f"shrinking, now at size {nodes_in(smallest.input)}, {left:.0f} s left")
            if is_each_fresh:
                self._port.close()
            again = self._failure_on(given, min(wait, left + _LEAST_WAIT))
            smallest = again or smallest
            return again is not None

        shrink(self._operation, failure.input, fails, self._attempts, self._seconds_left())
        return smallest

    def _failure_on(self, given: Values, wait: float) -> Failure | None:
        """The port's failure on a smaller input, if it answers or crashes within `wait` seconds."""
        try:
            ours = our_answer(self._operation, given)
        except Exception:  # the input is of no use to us, whatever the reason
            return None
        outcome = outcome_against(ours, self._port, self._operation, given, self._level, wait)
        return None if outcome.failure and outcome.failure.is_slow else outcome.failure


def _noted(failure: Failure, note: str) -> Failure:
    return replace(failure, notes=[*failure.notes, note])
