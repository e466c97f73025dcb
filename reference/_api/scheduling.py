"""The runs of a prepared search: which process makes each of them, and in how much time."""

from __future__ import annotations

import time
import warnings
from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Callable, NamedTuple

from reference._api.errors import NoWorkers, WorkerDied
from reference._api.reporting import Relay
from reference.core import events
from reference.core.budget import Budget, OutOfTime
from reference.core.context import Context, Listener, Search
from reference.core.errors import InputWarning
from reference.core.rng import Random

if TYPE_CHECKING:  # it imports every algorithm, and a new worker needs only its own
    from reference._api.planning import Plan

Stop = Callable[[], bool]

_STARTING_SHARE = 0.5  # of the time that is left, for the first worker to get ready


class Ended(NamedTuple):
    """How a run ended. `found` is None if there was no time to begin it."""

    found: Any
    seconds: float
    cut: str | None  # why it was cut short, if it was


def all_runs(
    plan: Plan, search: Search[Any], context: Context, deadline: float | None, stop: Stop
) -> Generator[Ended, None, None]:
    """The runs in the order of their seeds, whichever process makes them."""
    jobs = min(plan.jobs, plan.runs)
    is_traced = context.trace is not None  # a trace is one sequence of events
    if jobs > 1 and not is_traced:
        # The caller's own functions and files stay in this process.
        bare = replace(context, budget=Budget(), listener=None, proof=None)
        runs = _Runs(plan, search, bare, deadline, jobs)
        to_start = Budget(time.monotonic, deadline, stop).share(_STARTING_SHARE)
        try:
            yield from _in_workers(runs, stop, context.listener, to_start)
            return
        except OutOfTime:
            pass  # what time is left is better spent here
        except NoWorkers as cause:
            warnings.warn(InputWarning(f"{cause}; the runs go one after another"), stacklevel=2)
    runs = _Runs(plan, search, context, deadline, jobs=1)
    for number in range(plan.runs):
        yield runs.make(number, stop, context.listener)


def _in_workers(
    runs: _Runs, stop: Stop, listener: Listener | None, to_start: Budget
) -> Iterator[Ended]:
    from reference._api.processes import spread  # slow to import, and most solves never need it

    is_heard = listener is not None

    def work(number: int, stop: Stop, send: Listener) -> Ended:
        return runs.make(number, stop, Relay(send) if is_heard else None)

    early: dict[int, Ended] = {}  # runs that have ended before one with a lower number
    due = 0
    finished = spread(work, range(runs.count), runs.jobs, stop, listener, to_start=to_start)
    with closing(finished):
        for number, ended in finished:
            if isinstance(ended, WorkerDied):
                raise ended
            early[number] = ended
            while due in early:
                yield early.pop(due)
                due += 1


class _Runs:
    """All that it takes to make the runs, `jobs` at a time, in this process or in another."""

    def __init__(
        self, plan: Plan, search: Search[Any], context: Context, deadline: float | None, jobs: int
    ) -> None:
        self.count = plan.runs
        self.jobs = jobs
        self._first_seed = plan.seed
        self._shares_time = plan.algorithm.shares_time
        self._search = search
        self._context = context
        self._deadline = deadline
        self._clock_zero = _clock_zero()

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Arrive in a new interpreter, whose clock may count from another moment."""
        vars(self).update(state)
        if self._deadline is not None:
            self._deadline += self._clock_zero - _clock_zero()

    def make(self, number: int, stop: Stop, listener: Listener | None) -> Ended:
        """Run r has the seed `seed + r`. Once time is up no run begins, except the first."""
        started = time.monotonic()
        budget = Budget(time.monotonic, self._deadline, stop)
        if number > 0 and budget.spent():
            return Ended(None, 0.0, budget.cut)

        rng = Random(self._first_seed + number)
        context = replace(self._context, rng=rng, budget=budget, listener=listener)
        if self._shares_time:
            # The runs go in rounds of `jobs` at a time, and each round gets an equal share.
            this_round = number // self.jobs
            last_round = (self.count - 1) // self.jobs
            context = context.with_share(1 / (last_round - this_round + 1))
        if context.trace:
            context.trace.emit(events.RUN, rng.seed)
        found = self._search.run(context)
        return Ended(found, time.monotonic() - started, budget.cut)


def _clock_zero() -> float:
    """The time of day at which `time.monotonic` was 0 for this process."""
    return time.time() - time.monotonic()
