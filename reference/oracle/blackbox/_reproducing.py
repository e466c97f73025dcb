"""Brings a fault back in a fresh process, and finds out what that takes."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reference.core.scaling import Number
from reference.oracle.blackbox._cases import Case
from reference.oracle.blackbox._judging import Fault, Judge

REPEATS = 200  # of a case that fails only sometimes
_TRIES_FOR_CERTAINTY = 3

# When a fault recurs.
ALWAYS = "always"
AFTER_EARLIER_CALLS = "after earlier calls"
SOMETIMES = "sometimes"
NOT_AGAIN = "not again"


class Reproduction(NamedTuple):
    """The cases to send to a fresh process, of which the last fails. `recurs` says how surely."""

    calls: list[Case]
    fault: Fault
    recurs: str


class Trials:
    """Runs experiments on a solver until a deadline. A call may take up to `timeout` seconds."""

    def __init__(self, judge: Judge, seconds: Number, timeout: Number) -> None:
        self._judge = judge
        self._deadline = time.monotonic() + seconds
        self._timeout = timeout

    @property
    def is_over(self) -> bool:
        return time.monotonic() >= self._deadline

    def fault_of(self, calls: Sequence[Case], recurs: str) -> Fault | None:
        """The fault of the last case, if the others pass. Raises `TimeoutError` past the deadline.

        A fault that always comes needs no fresh process, and one that comes sometimes gets many
        chances.
        """
        *earlier, last = calls
        if recurs != ALWAYS:
            self._judge.solver.forget()
        if any(self._fault_of(case) for case in earlier):
            return None
        for _ in range(REPEATS if recurs == SOMETIMES else 1):
            fault = self._fault_of(last)
            if fault:
                return fault
        return None

    def _fault_of(self, case: Case) -> Fault | None:
        self._judge.solver.start()
        timeout = min(self._timeout, self._deadline - time.monotonic())
        if timeout <= 0:
            raise TimeoutError
        fault = self._judge.try_case(case, timeout).fault
        if fault and fault.kind == "hang" and timeout < self._timeout:
            raise TimeoutError  # it was our deadline that cut it short
        return fault


def reproduce(judge: Judge, seen: Reproduction, seconds: Number) -> Reproduction:
    """Try the last case alone, then after earlier ones, and then many times over.

    The first try is always made. The others must fit into these seconds.
    """
    *history, case = seen.calls
    judge.solver.forget()
    fails_alone = seen.fault.is_like(judge.try_case(case).fault)
    alone = Reproduction([case], seen.fault, ALWAYS)
    if fails_alone and seen.fault.kind == "hang":  # each further try would take a whole timeout
        return alone

    trials = Trials(judge, seconds, judge.timeout)

    def is_certain(calls: list[Case]) -> bool:
        tries = range(_TRIES_FOR_CERTAINTY)
        return all(seen.fault.is_like(trials.fault_of(calls, AFTER_EARLIER_CALLS)) for _ in tries)

    try:
        if fails_alone:
            return alone if is_certain([case]) else alone._replace(recurs=SOMETIMES)
        for earlier in _suspects(history, case):
            if is_certain([*earlier, case]):
                return Reproduction([*earlier, case], seen.fault, AFTER_EARLIER_CALLS)
        if seen.fault.is_like(trials.fault_of([case], SOMETIMES)):
            return alone._replace(recurs=SOMETIMES)
    except TimeoutError:
        if fails_alone:
            return alone
    return seen._replace(recurs=NOT_AGAIN)


def _suspects(history: list[Case], case: Case) -> Iterator[list[Case]]:
    """The earlier calls that may have left something behind, the simplest guesses first."""
    if not history:
        return
    yield history[-1:]
    same_size = [other for other in history if other.n == case.n]
    if same_size:
        yield same_size[:1]
    yield history[:1]
    yield [max(history, key=lambda other: other.n)]
    if case.n <= 40:
        yield [case] * len(history)  # perhaps only the number of calls matters
    yield history
