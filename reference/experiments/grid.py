"""Users' own experiments: a grid of runs from a JSON file, and finished results to compare."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields
from itertools import product
from typing import Any, NamedTuple

from reference import catalog
from reference._api.values import number, whole
from reference.core.errors import InputError, quoted, unknown
from reference.core.parameters import parse_parameters
from reference.core.scaling import Number
from reference.experiments.tasks import Outcome, Task
from reference.formats.fronts import read_fronts
from reference.formats.solutions import parse_json
from reference.formats.text import Source, load

GRID_FORMAT = "lkref-grid/1"
_OPTIONS = ("open", "start", "end", "max_length", "visit_cost", "paths")
_MOST_RUNS = 10**6
_JSON_WITHIN = 20  # lines; a JSON file has its opening brace within them


class _Instance(NamedTuple):
    """One row of a grid."""

    name: str
    files: list[str]
    options: dict[str, Any]
    target: Any


class _Variant(NamedTuple):
    """One column of a grid: an algorithm with one value for each of its listed parameters."""

    label: str
    algorithm: str
    parameters: dict[str, Any]


class _GridError(Exception):
    """A fault in a grid. `subject` is the key or the value at fault, by which its line is found."""

    def __init__(self, cause: str, subject: object = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.subject = subject


@contextmanager
def _checking(subject: object) -> Iterator[None]:
    """Blames this key or value of the grid for any `InputError` that is raised within."""
    try:
        yield
    except InputError as error:
        raise _GridError(error.cause, subject) from None


def read_grid(source: Source) -> list[Task]:
    """Every instance with every algorithm, every combination of listed values, and every seed."""
    grid = parse_json(source)
    try:
        return _tasks(grid)
    except _GridError as error:
        raise source.error(error.cause, _line_of(error.subject, source)) from None


def _line_of(subject: object, source: Source) -> int:
    """The first line on which the subject's first string stands, or else 1."""
    word = next(_strings(subject), None)
    if word is not None:
        for line, text in enumerate(source.lines, 1):
            if f'"{word}"' in text:
                return line
    return 1


def _strings(value: object) -> Iterator[str]:
    """The strings in a JSON value, in order. Of an object, only the keys are looked at."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, (list, dict)):
        for item in value:
            yield from _strings(item)


def _fields(value: Any, what: str, known: Sequence[str]) -> dict[str, Any]:
    """The value itself, which must be an object with only these keys."""
    if not isinstance(value, dict):
        raise _GridError(f"{what} must be an object, not {quoted(value)}", value)
    for key in value:
        if key not in known:
            raise _GridError(unknown(f"field of {what}", key, known), key)
    return value


def _many(value: Any, key: str) -> list[Any]:
    """The key's value as a list. A single entry may stand without brackets."""
    if value is None or value == []:
        raise _GridError(f"'{key}' must list at least one entry", key)
    return value if isinstance(value, list) else [value]


def _tasks(given: Any) -> list[Task]:
    grid = _fields(given, "the grid", ("format", "instances", "algorithms", "seeds", "time_limit"))
    stated = grid.get("format", GRID_FORMAT)
    if stated != GRID_FORMAT:
        raise _GridError(f"unknown format {quoted(stated)}; expected {GRID_FORMAT}", stated)
    limit = None
    if grid.get("time_limit") is not None:
        with _checking("time_limit"):
            limit = number(grid["time_limit"], "'time_limit'")
    with _checking("seeds"):
        seeds = _seeds(grid.get("seeds", 1))
    instances = [_instance(entry) for entry in _many(grid.get("instances"), "instances")]
    variants = []
    for entry in _many(grid.get("algorithms"), "algorithms"):
        variants += _variants(entry)
    _check_distinct([instance.name for instance in instances])
    _check_distinct([variant.label for variant in variants])
    with _checking(None):
        whole(len(instances) * len(variants) * len(seeds), "the number of runs", 1, _MOST_RUNS)
    return [
        Task(name, label, algorithm, seed, files, (), options, parameters, limit, target)
        for name, files, options, target in instances
        for label, algorithm, parameters in variants
        for seed in seeds
    ]


def _seeds(given: Any) -> list[int]:
    """A list of seeds without its repeats or, for a number n, the seeds from 1 to n."""
    if not isinstance(given, list):
        count = whole(given, "'seeds'", 1, _MOST_RUNS)
        return list(range(1, count + 1))
    seeds = [whole(seed, "each of 'seeds'", 0, 2**32 - 1) for seed in given]
    return list(dict.fromkeys(seeds))


def _check_distinct(names: list[str]) -> None:
    if len(set(names)) < len(names):
        name = max(names, key=names.count)
        raise _GridError(f"two entries are called {quoted(name)}; give each a name", name)


def _instance(entry: Any) -> _Instance:
    if not isinstance(entry, dict):
        entry = {"files": entry}
    entry = _fields(entry, "an instance", ("files", "name", "target", *_OPTIONS))
    files = [str(file) for file in _many(entry.get("files"), "files")]
    stems = [os.path.basename(file).split(".")[0] for file in files]
    name = str(entry.get("name") or "+".join(stems))
    options = {key: entry[key] for key in _OPTIONS if key in entry}
    return _Instance(name, files, options, entry.get("target"))


def _variants(entry: Any) -> list[_Variant]:
    """A variant for each combination of the values that the entry's parameters list."""
    if not isinstance(entry, dict):
        entry = {"algorithm": entry}
    entry = _fields(entry, "an algorithm", ("algorithm", "name", "parameters"))
    algorithm = str(entry.get("algorithm", "auto"))
    with _checking(entry.get("algorithm")):
        kinds = [each.parameters for each in catalog.named(algorithm)]
    # The kind of problem is not known yet, so allow as many parameters as any kind does.
    widest = max(kinds, key=lambda kind: len(fields(kind)))
    known = [item.name for item in fields(widest)]
    given = _fields(entry.get("parameters", {}), f"the parameters of {algorithm}", known)
    choices = [_many(value, key) for key, value in given.items()]
    variants = []
    for values in product(*choices):
        parameters = dict(zip(given, values))
        words = [str(entry.get("name", algorithm))]
        for key, value in parameters.items():
            with _checking(value):
                parse_parameters(widest, {key: value})
            # A given name stands for the fixed parameters, but not for those that vary.
            if "name" not in entry or isinstance(given[key], list):
                words.append(f"{key}={value}")
        variants.append(_Variant(" ".join(words), algorithm, parameters))
    return variants


def finished_elsewhere(
    specifications: Sequence[str], maximised: Sequence[int]
) -> list[tuple[Task, Outcome]]:
    """Runs from files named as FILE or LABEL=FILE: our JSON results, or fronts in any format.

    `maximised` numbers the objectives, from 1, that are maximised in fronts that do not say.
    """
    tasks = []
    outcomes: list[Outcome] = []
    for specification in specifications:
        label, path = _label_and_path(specification)
        source = load(path)
        for outcome in _outcomes(source, maximised):
            if outcomes and len(outcome["maximise"]) != len(outcomes[0]["maximise"]):
                raise source.error("it has another number of objectives than the first file", 1)
            tasks.append(Task("all", label or source.stem, ""))
            outcomes.append(outcome)
    # All files are of one instance, so the first that maximises anything speaks for them all.
    maximising = [outcome["maximise"] for outcome in outcomes if any(outcome["maximise"])]
    if maximising:
        for outcome in outcomes:
            outcome["maximise"] = maximising[0]
    return list(zip(tasks, outcomes))


def _label_and_path(specification: str) -> tuple[str, str]:
    if os.path.exists(specification):  # a file's own name may hold an equals sign
        return "", specification
    label, _, path = specification.rpartition("=")
    return label, path


def _outcomes(source: Source, maximised: Sequence[int]) -> list[Outcome]:
    """The runs in one file."""
    is_json = "".join(source.lines[:_JSON_WITHIN]).lstrip().startswith("{")
    data = parse_json(source) if is_json else {}
    if data and not data.get("front"):
        return _cost_outcomes(source, data.get("runs") or [data])
    outcomes = []
    for front in read_fronts(source):
        numbers = range(1, len(front[0]) + 1)
        if data.get("problem") == "orienteering":
            maximised = numbers
        elif data.get("problem") == "path-dissimilarity":
            maximised = [2]
        maximise = [k in maximised for k in numbers]
        outcomes.append(_outcome(None, front, _seconds(source, data), maximise))
    return outcomes


def _cost_outcomes(source: Source, runs: Any) -> list[Outcome]:
    def has_cost(run: Any) -> bool:
        return isinstance(run, dict) and "cost" in run

    if not isinstance(runs, list) or not all(map(has_cost, runs)):
        raise source.error("expected a result with a cost or a front", 1)
    outcomes = []
    for run in runs:
        cost = None if run["cost"] is None else source.number(str(run["cost"]), 1)
        outcomes.append(_outcome(cost, None, _seconds(source, run), maximise=[False]))
    return outcomes


def _seconds(source: Source, run: dict[str, Any]) -> Number:
    return source.number(str(run.get("seconds", 0)), 1)


def _outcome(cost: Number | None, front: object, seconds: Number, maximise: list[bool]) -> Outcome:
    return {
        "cost": cost,
        "front": front,
        "seconds": seconds,
        "preparation": 0,
        "maximise": maximise,
    }
