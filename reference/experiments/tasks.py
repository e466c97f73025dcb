"""One run of an experiment: what it is, how it is carried out, and what is kept of it."""

from __future__ import annotations

import json
import time
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Callable, TypeVar, cast

from reference import catalog
from reference._api.building import read
from reference._api.runs import run
from reference._api.solving import checked_settings
from reference._api.variants import configure_by_name
from reference.core import events
from reference.core.context import Context, Search
from reference.core.parameters import parse_parameters
from reference.core.problems import Problem
from reference.core.scaling import Number
from reference.experiments import instances
from reference.experiments.data import Data
from reference.experiments.memory import peak_megabytes
from reference.views.tables import Table

Outcome = dict[str, Any]
_T = TypeVar("_T")


@dataclass(frozen=True)
class Task:
    """`instance` and `label` name the row and the column that the run belongs to.

    The problem is in `files`, or else is made by `generator`: a function of `instances`, and its
    arguments.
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

    def description(self, data: Data) -> dict[str, Any]:
        """All that decides the run, the files' content included."""
        return {
            **json.loads(json.dumps(asdict(self))),
            "digests": list(map(data.digest, self.files)),
        }

    def located(self, data: Data) -> Task:
        return replace(self, files=[data.find(name) or name for name in self.files])

    def problem(self) -> Problem:
        if self.generator:
            made: Problem = getattr(instances, self.generator[0])(*self.generator[1:])
            return made
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return configure_by_name(read(*self.files), self.options, self.files[0])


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
                self.runs.setdefault(task.instance, {}).setdefault(task.label, []).append(outcome)

    @property
    def labels(self) -> list[str]:
        return list(dict.fromkeys(label for row in self.runs.values() for label in row))


@dataclass(frozen=True)
class Experiment:
    """`tasks(quick)` follows the paper's protocol, or the subset that `quick` describes.

    Experiments with the same `log` show the same runs. With `cold`, each run gets a new process,
    so that its time includes the compiler's warm-up.
    """

    name: str
    title: str
    tasks: Callable[[bool], list[Task]]
    tables: Callable[[Results], list[Table]]
    quick: str
    log: str = ""
    cold: bool = False


class _TrialCounter:
    def __init__(self) -> None:
        self.count = 0

    def emit(self, event: events.Event, *values: object) -> None:
        self.count += event is events.TRIAL or event is events.LK_START


_latest: dict[str, tuple[str, Any]] = {}


def _reused(what: str, key: object, make: Callable[[], _T]) -> _T:
    """Runs of one instance follow each other, and share its reading and preprocessing."""
    if _latest.get(what, ("",))[0] != repr(key):
        _latest.pop(what, None)
        _latest[what] = repr(key), make()
    return cast(_T, _latest[what][1])


def carry_out(task: Task) -> Outcome:
    """Never raises: a failure is an outcome with an "error"."""
    try:
        return _outcome(task)
    except Exception as error:
        return {"error": f"{type(error).__name__}: {error}"}


def _outcome(task: Task) -> Outcome:
    started = time.monotonic()
    problem = _reused("problem", (task.files, task.generator, task.options), task.problem)
    algorithm, preparation = catalog.find(task.algorithm, problem.kind), [0.0]

    def timed(*arguments: Any) -> tuple[Search[Any], float]:
        before = time.monotonic()
        return algorithm.prepare(*arguments), time.monotonic() - before

    def prepare(problem: Problem, parameters: Any, context: Context) -> Search[Any]:
        key = replace(task, seed=0) if task.time_limit is None else started
        search, preparation[0] = _reused("search", key, lambda: timed(problem, parameters, context))
        return search

    left = (
        None if task.time_limit is None else max(0.0, task.time_limit - time.monotonic() + started)
    )
    settings = checked_settings(problem, task.seed, 1, 1, left, task.target, None)
    counter = _TrialCounter()
    settings.trace = counter if task.algorithm in ("lkh", "lk") else None
    parameters = parse_parameters(algorithm.parameters, task.parameters)
    result = run(problem, replace(algorithm, prepare=prepare), parameters, settings)
    return {
        "cost": result.cost,
        "tour": result.tour,
        "lower_bound": result.lower_bound,
        "front": result.front and [list(point.objectives) for point in result.front],
        "maximise": list(problem.maximise),
        "stopped_by": result.stopped_by,
        "trials": counter.count,
        "seconds": round(sum(run.seconds for run in result.runs), 5),
        "preparation": round(preparation[0], 5),
        "megabytes": peak_megabytes(),
    }
