"""Brings a fault back in a fresh process, and finds out what that takes."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from reference.core.scaling import Number
from reference.oracle.blackbox._cases import Case
from reference.oracle.blackbox._judging import Fault, Judge

REPEATS = 200  # of a case that fails only sometimes
FEW_REPEATS = 10  # of a case that seems always to fail
_REPEATS_IN_A_TRIAL = 60  # fewer than in a replay, so shrinking keeps to cases that often fail
_FRESH_TRIES = 3  # that must all fail, before earlier calls are blamed
_SMALL = 40  # nodes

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
        """The fault of the last case, tried in the way that suits a fault that recurs like this.

        This and the other experiments raise `TimeoutError` past the deadline.
        """
        if recurs == AFTER_EARLIER_CALLS:
            return self.in_a_fresh_process(calls)
        _, fault = self.until_it_fails(calls[-1], _REPEATS_IN_A_TRIAL if recurs == SOMETIMES else 1)
        return fault

    def in_a_fresh_process(self, calls: Sequence[Case]) -> Fault | None:
        """The fault of the last case, if the others pass."""
        *earlier, last = calls
        self._judge.solver.forget()
        return None if any(map(self.once, earlier)) else self.once(last)

    def until_it_fails(self, case: Case, most: int) -> tuple[int, Fault | None]:
        """How often the case passes, and then its fault, if there is one within so many calls."""
        for passes in range(most):
            fault = self.once(case)
            if fault:
                return passes, fault
        return most, None

    def once(self, case: Case) -> Fault | None:
        self._judge.solver.start()
        timeout = min(self._timeout, self._deadline - time.monotonic())
        if timeout <= 0:
            raise TimeoutError
        fault = self._judge.try_case(case, timeout).fault
        if fault and fault.kind == "hang" and timeout < self._timeout:
            raise TimeoutError  # it was our deadline that cut it short
        return fault


def reproduce(judge: Judge, calls: list[Case], fault: Fault, seconds: Number) -> Reproduction:
    """Try the last of the calls alone, then many times over, and then after earlier ones.

    The first try is always made. The others must fit into these seconds.
    """
    *history, case = calls
    timeout = judge.timeout_for(case)
    judge.solver.forget()
    fails_alone = fault.is_like(judge.try_case(case).fault)
    if fails_alone:
        is_sure = fault.kind == "hang" or _keeps_failing(Trials(judge, seconds, timeout), case)
        return Reproduction([case], fault, ALWAYS if is_sure else SOMETIMES)

    trials = Trials(judge, seconds / 2, timeout)
    with suppress(TimeoutError):
        passes, again = trials.until_it_fails(case, max(REPEATS, len(history)))
        if fault.is_like(again):
            # Chance would not wait for the same number of calls each time.
            repeated = [case] * (passes + 2)
            with suppress(TimeoutError):
                if case.n <= _SMALL and _surely_fails(trials, repeated, fault):
                    return Reproduction(repeated, fault, AFTER_EARLIER_CALLS)
            return Reproduction([case], fault, SOMETIMES)

    trials = Trials(judge, seconds / 2, timeout)
    with suppress(TimeoutError):
        for earlier in _suspects(history, case):
            if _surely_fails(trials, [*earlier, case], fault):
                return Reproduction([*earlier, case], fault, AFTER_EARLIER_CALLS)
    return Reproduction(calls, fault, NOT_AGAIN)


def _keeps_failing(trials: Trials, case: Case) -> bool:
    with suppress(TimeoutError):
        return all(trials.once(case) for _ in range(FEW_REPEATS))
    return True


def _surely_fails(trials: Trials, calls: list[Case], fault: Fault) -> bool:
    return all(fault.is_like(trials.in_a_fresh_process(calls)) for _ in range(_FRESH_TRIES))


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
    yield history
