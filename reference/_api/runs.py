"""The second step of every solve: keep the clock, prepare the search, and make its runs."""

from __future__ import annotations

import time
from contextlib import closing
from dataclasses import asdict, replace
from types import SimpleNamespace
from typing import Any

from reference._api._interpreters import CURRENT
from reference._api.callbacks import check_callbacks
from reference._api.outcomes import outcomes_for
from reference._api.planning import Plan
from reference._api.reporting import Reporter
from reference._api.scheduling import Stop, all_runs
from reference.core import events
from reference.core.budget import Budget, OutOfTime
from reference.core.context import Context, Listener, ProofSink, Search
from reference.core.errors import Infeasible
from reference.core.results import Result, Run
from reference.core.rng import Random


def run_plan(
    plan: Plan,
    *,
    trace: events.Tracer | None = None,
    listener: Listener | None = None,
    stop: Stop | None = None,
    started: float | None = None,
    proof: ProofSink | None = None,
    interpreter: str = CURRENT,
) -> Result:
    """Carry out the plan. `trace`, `listener` and `stop` are those of `solve`.

    The time limit and the result's seconds count from `started`, a reading of `time.monotonic`.
    A caller gives it if the time that it took to read the problem is to count as well. `proof`
    takes the steps of a certificate. `interpreter` comes from `checked_interpreter`.
    """
    check_callbacks(trace, listener, stop)
    if stop is None:
        stop = _never
    if started is None:
        started = time.monotonic()
    result = None
    if interpreter != CURRENT:
        from reference._api._handover import run_in_pypy  # slow to import, and not for PyPy

        result = run_in_pypy(plan, interpreter, trace, listener, stop, started, proof)
    if result is None:
        result = run_here(plan, trace, listener, stop, started, proof)
    return replace(result, seconds=time.monotonic() - started)


def run_here(
    plan: Plan,
    trace: events.Tracer | None,
    listener: Listener | None,
    stop: Stop,
    started: float,
    proof: ProofSink | None,
) -> Result:
    """What `run_plan` does, in whichever interpreter it has chosen."""
    if trace is not None:
        # Algorithms ask `if trace`, which a tracer that is also an empty list would fail.
        trace = SimpleNamespace(emit=trace.emit)
    return _Solve(plan, trace, listener, stop, started, proof).result()


def _never() -> bool:
    return False


class _Solve:
    """One plan while it is carried out."""

    def __init__(
        self,
        plan: Plan,
        trace: events.Tracer | None,
        listener: Listener | None,
        stop: Stop,
        started: float,
        proof: ProofSink | None,
    ) -> None:
        self.plan = plan
        self.stop = stop
        self.deadline = None if plan.time_limit is None else started + plan.time_limit
        self.outcomes = outcomes_for(plan)
        self.reporter = Reporter(listener, self.outcomes.user_cost, plan.problem.maximise[0])
        context = Context(
            rng=Random(plan.seed),
            budget=Budget(time.monotonic, self.deadline, stop),
            trace=trace,
            listener=None if listener is None else self.reporter.hear,
            proof=proof,
        )
        self.context = self.outcomes.context(context)
        if not plan.algorithm.starts_from_initial:
            self.context.initial = None

    def result(self) -> Result:
        plan = self.plan
        result = Result(
            plan.problem,
            plan.algorithm.name,
            asdict(plan.parameters),
            plan.seed,
            seconds=0.0,
            stopped_by="completed",
        )
        self.reporter.tell_cost(self.outcomes.initial_cost)
        try:
            search = self._prepared_search()
        except Infeasible as reason:
            result = replace(result, front=[], message=str(reason))
        else:
            result = self._with_runs(result, search)
        self.reporter.tell_result(result)
        return result

    def _prepared_search(self) -> Search[Any]:
        """Do the preprocessing. If time runs out in it, every run returns one quick solution."""
        prepare = self.plan.algorithm.prepare
        try:
            return prepare(self.outcomes.searched, self.plan.parameters, self.context)
        except OutOfTime:
            found = self.outcomes.any_solution(self.context)
            return Search(lambda context: found)

    def _with_runs(self, result: Result, search: Search[Any]) -> Result:
        """The result once all runs have been made, with the reason why the search ended."""
        if self.context.listener is not None:
            self.reporter.tell("bound", self.outcomes.user_bound(search.lower_bound))
        runs = []
        cuts = {self.context.budget.cut}
        with closing(all_runs(self.plan, search, self.context, self.deadline, self.stop)) as made:
            for seed, ended in enumerate(made, self.plan.seed):
                cuts.add(ended.cut)
                if ended.found is None:
                    break
                cost = self.outcomes.add(ended.found, is_cut=any(cuts))
                self.reporter.tell_cost(cost)
                runs.append(Run(seed, cost, ended.seconds))

        result = self.outcomes.finish(replace(result, runs=runs), search)
        if "interrupt" in cuts or self.stop():
            return replace(result, stopped_by="interrupt")
        if "time_limit" in cuts and result.stopped_by == "completed":
            return replace(result, stopped_by="time_limit")
        return result
