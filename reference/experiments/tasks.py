"""One run of an experiment: what it is, how it is carried out, and what is kept of it."""

from __future__ import annotations

import json
import time
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Callable, TypeVar, cast

from reference import catalog
from reference._api.building import read
from reference._api.planning import make_plan
from reference._api.runs import run_plan
from reference._api.variants import configure_by_name
from reference.core import events
from reference.core.context import Context, Search
from reference.core.parameters import first_defaults
from reference.core.problems import Problem
from reference.core.scaling import Number
from reference.experiments import _derived, instances
from reference.experiments._handover import Handover
from reference.experiments._outside import Command
from reference.experiments.data import Data
from reference.experiments.memory import peak_megabytes
from reference.views.tables import Table

Outcome = dict[str, Any]
"""What the log keeps of a run: its result and its times, or else an "error".

An outside answer that is valid, but states a wrong value, has its true values and a "misstated".
"""

_T = TypeVar("_T")
_DECIMALS_OF_SECONDS = 5


@dataclass(frozen=True)
class Task:
    """One run. `instance` and `label` name the row and the column of the table that it is for.

    The problem is in `files`, or else is made by `generator`: a function of `instances`, and its
    arguments. With both, the function is one of `_derived`, and first gets what the files hold.
    With `first_defaults`, the parameters that are not given behave as they did in the first
    release. With a `command`, an outside program takes the place of the algorithm.
    """

    instance: str
    label: str
    algorithm: str
    seed: int = 1
    files: Sequence[str] = ()
    generator: Sequence[Any] = ()
    options: Mapping[str, Any] = field(default_factory=dict)
    parameters: Mapping[str, Any] = field(default_factory=dict)
    time_limit: Number | None = None
    target: Number | None = None
    first_defaults: bool = False
    command: Command | None = None

    def description(self, data: Data) -> dict[str, Any]:
        """All that decides the run, the files' content included. A log knows the run by it."""
        as_in_json = json.loads(json.dumps(asdict(self)))  # which makes lists of tuples
        del as_in_json["first_defaults"]  # the log's header says that for all of its runs
        del as_in_json["command"]
        if self.command:
            as_in_json["command"] = list(self.command.words)
        return {**as_in_json, "digests": [data.digest(name) for name in self.files]}

    def located(self, data: Data) -> Task:
        """The same task, with the paths at which its files were found."""
        return replace(self, files=[data.find(name) or name for name in self.files])

    def problem(self) -> Problem:
        """Read or generate the problem, and give it its options."""
        if self.generator and not self.files:
            function, *arguments = self.generator
            unless_given = instances.FIRST_ARGUMENTS if self.first_defaults else {}
            made = getattr(instances, function)(*arguments, **unless_given.get(function, {}))
            return configure_by_name(made, self.options, self.instance)
        with _without_warnings():
            return _read_problem(self)


def _read_problem(task: Task) -> Problem:
    problem = read(*task.files)
    if task.generator:
        function, *arguments = task.generator
        problem = getattr(_derived, function)(problem, *arguments)
    return configure_by_name(problem, task.options, task.files[0])


@contextmanager
def _without_warnings() -> Iterator[None]:
    """Every run would repeat them. A user's grid gets them beforehand, from `_doubts.py`."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


class Results:
    """The runs that succeeded, by instance and label, in the order of their tasks."""

    def __init__(self, finished: Sequence[tuple[Task, Outcome]], data: Data) -> None:
        self.data = data
        self.samples: dict[str, dict[str, dict[str, list[float]]]] = {}  # indicators, once computed
        self.tasks: dict[str, Task] = {}
        self.runs: dict[str, dict[str, list[Outcome]]] = {}
        for task, outcome in finished:
            if "error" not in outcome:
                self.tasks[task.instance] = task
                row = self.runs.setdefault(task.instance, {})
                row.setdefault(task.label, []).append(outcome)

    @property
    def labels(self) -> list[str]:
        """The labels of all instances, in the order in which they first appear."""
        return list(dict.fromkeys(label for row in self.runs.values() for label in row))


@dataclass(frozen=True)
class Experiment:
    """The runs that a paper's table needs, and the way to make the table from them.

    `tasks(False)` follows the paper's protocol. `tasks(True)` is the subset that `quick` describes.
    Experiments with the same `log` show the same runs. With `cold`, each run gets a new process,
    so that its time includes the compiler's warm-up.

    `first` is the experiment as the first release had it, if it had other tasks. A log that was
    begun then goes on with it.
    """

    name: str
    title: str
    tasks: Callable[[bool], list[Task]]
    tables: Callable[[Results], list[Table]]
    quick: str
    log: str = ""
    cold: bool = False
    first: Experiment | None = None


class _EventCounter:
    """A tracer that counts one kind of event."""

    def __init__(self, counted: events.Event) -> None:
        self._counted = counted
        self.count = 0

    def emit(self, event: events.Event, *values: object) -> None:
        if event is self._counted:
            self.count += 1


# The latest problem and the latest prepared search, each with the key that it was made for.
_latest: dict[str, tuple[str, Any]] = {}


def _reused(what: str, key: object, make: Callable[[], _T]) -> _T:
    """Runs of one instance follow each other, and share its reading and preprocessing."""
    if what in _latest and _latest[what][0] != repr(key):
        del _latest[what]  # before the next is made, so that two are never in memory at once
    if what not in _latest:
        _latest[what] = repr(key), make()
    _, value = _latest[what]
    return cast(_T, value)


class _SharedPreparation:
    """Stands in for an algorithm's `prepare`, so that it is done once for all seeds of a task.

    `seconds` is the time that it took then. Under a time limit each run prepares for itself, for
    that is part of the time that it is given.
    """

    def __init__(
        self, task: Task, prepare: Callable[[Any, Any, Context], Search[Any]], started: float
    ) -> None:
        self._key = replace(task, seed=0) if task.time_limit is None else started
        self._prepare = prepare
        self.seconds = 0.0

    def __call__(self, problem: Problem, parameters: Any, context: Context) -> Search[Any]:
        def timed() -> tuple[Search[Any], float]:
            before = time.monotonic()
            search = self._prepare(problem, parameters, context)
            return search, time.monotonic() - before

        search, self.seconds = _reused("search", self._key, timed)
        return search


def carry_out(task: Task) -> Outcome:
    """Make the run. This never raises: a failure is an outcome with an "error"."""
    try:
        return _outcome(task)
    except Exception as error:
        return {"error": f"{type(error).__name__}: {error}"}


def _outcome(task: Task) -> Outcome:
    started = time.monotonic()
    made_from = task.files, task.generator, task.options, task.first_defaults
    problem = _reused("problem", made_from, task.problem)
    if task.command:
        handover = _reused("handover", made_from, lambda: Handover(problem))
        return task.command.run(handover, task.seed, task.parameters, task.time_limit, task.target)
    parameters = task.parameters
    if task.first_defaults:
        row = catalog.find(task.algorithm, problem.kind)
        parameters = {**first_defaults(row.parameters), **parameters}
    with _without_warnings():
        plan = make_plan(
            problem,
            task.algorithm,
            parameters,
            seed=task.seed,
            time_limit=task.time_limit,
            target=task.target,
        )
    preparation = _SharedPreparation(task, plan.algorithm.prepare, started)
    trials = None
    if plan.algorithm.trial_event is not None:
        trials = _EventCounter(plan.algorithm.trial_event)

    result = run_plan(plan.prepared_by(preparation), trace=trials, started=started)

    front = None
    if result.front is not None:
        front = [list(point.objectives) for point in result.front]
    outcome = {
        "cost": result.cost,
        "tour": result.tour,
        "lower_bound": result.lower_bound,
        "front": front,
        "maximise": list(problem.maximise),
        "stopped_by": result.stopped_by,
        "trials": 0 if trials is None else trials.count,
        "seconds": round(sum(run.seconds for run in result.runs), _DECIMALS_OF_SECONDS),
        "preparation": round(preparation.seconds, _DECIMALS_OF_SECONDS),
        "megabytes": peak_megabytes(),
    }
    if result.supported_proved is not None:
        outcome["supported_proved"] = result.supported_proved
    return outcome
