"""From a problem and an algorithm to a result: the clock, the runs, and the best of them."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, Callable

from reference._api.outcomes import Fronts, Tours, outcomes_for
from reference._api.processes import forked_map
from reference.catalog import Algorithm
from reference.core import events
from reference.core.budget import Budget, OutOfTime
from reference.core.context import Context, Listener, Search
from reference.core.errors import Infeasible
from reference.core.problems import Problem
from reference.core.results import Result, Run
from reference.core.rng import Random
from reference.core.scaling import Number

_BATCH = 1024  # runs handed to the processes at a time


@dataclass
class Settings:
    seed: int = 1
    runs: int = 1
    jobs: int = 1
    time_limit: float | None = None
    target: Number | None = None
    initial: Sequence[int] | None = None
    trace: events.Tracer | None = None
    listener: Listener | None = None
    stop: Callable[[], bool] = lambda: False


def run(problem: Problem, algorithm: Algorithm, parameters: Any, settings: Settings) -> Result:
    started = time.monotonic()
    deadline = None if settings.time_limit is None else started + settings.time_limit
    budget = Budget(time.monotonic, deadline, settings.stop)
    outcomes = outcomes_for(problem, settings.initial, settings.target)
    context = outcomes.context(
        Context(Random(settings.seed), budget, settings.trace, settings.listener)
    )
    result = Result(problem, algorithm.name, asdict(parameters), settings.seed, 0.0, "completed")
    try:
        try:
            search = algorithm.prepare(outcomes.searched, parameters, context)
        except OutOfTime:
            found = outcomes.any_solution(context)
            search = Search(lambda context: found)
    except Infeasible as reason:
        return replace(result, seconds=time.monotonic() - started, front=[], message=str(reason))
    if search.lower_bound is not None:
        context.report("bound", search.lower_bound - context.offset)
    runs, cuts = _runs(search, outcomes, context, settings, deadline, algorithm.name == "auto")
    result = outcomes.finish(replace(result, runs=runs), search.lower_bound)
    cuts.append(budget.cut)
    if "interrupt" in cuts or settings.stop():
        result = replace(result, stopped_by="interrupt")
    elif "time_limit" in cuts and result.stopped_by == "completed":
        result = replace(result, stopped_by="time_limit")
    return replace(result, seconds=time.monotonic() - started)


def _runs(
    search: Search[Any],
    outcomes: Tours | Fronts,
    context: Context,
    settings: Settings,
    deadline: float | None,
    shares_time: bool,
) -> tuple[list[Run], list[str | None]]:
    """Run r has the seed `seed + r`. Once time is up no run begins, except the first."""
    jobs = 1 if settings.trace else settings.jobs  # a trace is one sequence of events

    def one_run(number: int, stop: Callable[[], bool]) -> tuple[Any, float, str | None]:
        started, budget = time.monotonic(), Budget(time.monotonic, deadline, stop)
        if number > 0 and budget.spent():
            return None, 0.0, budget.cut
        rounds_left = (settings.runs - 1) // jobs - number // jobs + 1
        share = budget.share(1 / rounds_left) if shares_time else budget
        own = replace(context, rng=Random(settings.seed + number), budget=share)
        if jobs > 1 and number % jobs:
            own.listener = None
        if own.trace:
            own.trace.emit(events.RUN, own.rng.seed)
        return search.run(own), time.monotonic() - started, budget.cut

    runs: list[Run] = []
    cuts: list[str | None] = []
    size = _BATCH if jobs > 1 else 1
    for first in range(0, settings.runs, size):
        numbers = range(first, min(first + size, settings.runs))
        for number, (found, seconds, cut) in zip(
            numbers, forked_map(one_run, numbers, jobs, settings.stop)
        ):
            cuts.append(cut)
            if found is None:
                return runs, cuts
            runs.append(Run(settings.seed + number, outcomes.add(found, cut is not None), seconds))
    return runs, cuts
