"""Users' own experiments: a grid of runs from a JSON file, and finished results to compare."""

from __future__ import annotations

import os
from collections.abc import Sequence
from itertools import product
from typing import Any

from reference import catalog
from reference._api.values import number, whole
from reference.core.errors import InputError, quoted, unknown
from reference.core.parameters import parse_parameters
from reference.experiments.tasks import Outcome, Task
from reference.formats.fronts import read_fronts
from reference.formats.solutions import parse_json
from reference.formats.text import Source, load

GRID_FORMAT = "lkref-grid/1"
_OPTIONS = ("open", "start", "end", "max_length", "visit_cost", "paths")
_MOST_RUNS = 10**6


def read_grid(source: Source) -> list[Task]:
    """Every instance with every algorithm, every combination of listed values, and every seed."""
    grid = parse_json(source)
    try:
        return _tasks(
            _fields(grid, "the grid", ("format", "instances", "algorithms", "seeds", "time_limit"))
        )
    except InputError as error:
        names = error.cause.split("'")[1:2]
        line = next(
            (
                i
                for i, text in enumerate(source.lines, 1)
                if any(f'"{name}"' in text for name in names)
            ),
            1,
        )
        raise source.error(error.cause, line) from None


def _fields(value: Any, what: str, known: Sequence[str]) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{what} must be an object, not {quoted(value)}")
    for key in value:
        if key not in known:
            raise InputError(unknown(f"field of {what}", key, known))
    return value


def _many(value: Any, what: str) -> list[Any]:
    if value is None or value == []:
        raise InputError(f"'{what}' must list at least one entry")
    return value if isinstance(value, list) else [value]


def _tasks(grid: dict[str, Any]) -> list[Task]:
    if grid.get("format", GRID_FORMAT) != GRID_FORMAT:
        raise InputError(f"unknown format {quoted(grid['format'])}; expected {GRID_FORMAT}")
    limit = None if grid.get("time_limit") is None else number(grid["time_limit"], "'time_limit'")
    seeds = grid.get("seeds", 1)
    seeds = (
        seeds if isinstance(seeds, list) else range(1, whole(seeds, "'seeds'", 1, _MOST_RUNS) + 1)
    )
    seeds = list(dict.fromkeys(whole(seed, "each of 'seeds'", 0, 2**32 - 1) for seed in seeds))
    instances = [_instance(entry) for entry in _many(grid.get("instances"), "instances")]
    variants = [
        variant
        for entry in _many(grid.get("algorithms"), "algorithms")
        for variant in _variants(entry)
    ]
    for entries in (instances, variants):
        names = [entry[0] for entry in entries]
        if len(set(names)) < len(names):
            raise InputError(
                f"two entries are called {quoted(max(names, key=names.count))}; give each a name"
            )
    whole(len(instances) * len(variants) * len(seeds), "the number of runs", 1, _MOST_RUNS)
    return [
        Task(name, label, algorithm, seed, files, (), options, parameters, limit, target)
        for name, files, options, target in instances
        for label, algorithm, parameters in variants
        for seed in seeds
    ]


def _instance(entry: Any) -> tuple[str, list[str], dict[str, Any], Any]:
    entry = _fields(
        entry if isinstance(entry, dict) else {"files": entry},
        "an instance",
        ("files", "name", "target", *_OPTIONS),
    )
    files = list(map(str, _many(entry.get("files"), "files")))
    name = entry.get("name") or "+".join(os.path.basename(file).split(".")[0] for file in files)
    return (
        str(name),
        files,
        {key: entry[key] for key in _OPTIONS if key in entry},
        entry.get("target"),
    )


def _variants(entry: Any) -> list[tuple[str, str, dict[str, Any]]]:
    entry = _fields(
        entry if isinstance(entry, dict) else {"algorithm": entry},
        "an algorithm",
        ("algorithm", "name", "parameters"),
    )
    algorithm, given = str(entry.get("algorithm", "auto")), entry.get("parameters", {})
    kinds = [each.parameters for each in catalog.named(algorithm)]
    widest = max(kinds, key=lambda kind: len(getattr(kind, "__dataclass_fields__", ())))
    given = _fields(
        given, f"the parameters of {algorithm}", list(getattr(widest, "__dataclass_fields__", ()))
    )
    variants = []
    for values in product(*(_many(value, key) for key, value in given.items())):
        parameters = dict(zip(given, values))
        parse_parameters(widest, parameters)
        shown = [
            f"{key}={value}"
            for key, value in parameters.items()
            if "name" not in entry or isinstance(given[key], list)
        ]
        variants.append(
            (" ".join([str(entry.get("name", algorithm)), *shown]), algorithm, parameters)
        )
    return variants


def finished_elsewhere(
    specifications: Sequence[str], maximised: Sequence[int]
) -> list[tuple[Task, Outcome]]:
    """Runs from files named as FILE or LABEL=FILE: our JSON results, or fronts in any format."""
    finished: list[tuple[Task, Outcome]] = []
    for specification in specifications:
        label, _, path = (
            ("", "", specification)
            if os.path.exists(specification)
            else specification.rpartition("=")
        )
        source = load(path)
        for outcome in _outcomes(source, maximised):
            if finished and len(outcome["maximise"]) != len(finished[0][1]["maximise"]):
                raise source.error("it has another number of objectives than the first file", 1)
            finished.append((Task("all", label or source.stem, ""), outcome))
    known = next((o["maximise"] for _, o in finished if any(o["maximise"])), None)
    return [
        (task, {**outcome, "maximise": known or outcome["maximise"]}) for task, outcome in finished
    ]


def _outcomes(source: Source, maximised: Sequence[int]) -> list[Outcome]:
    data = parse_json(source) if "".join(source.lines[:20]).lstrip().startswith("{") else {}
    blank = {"cost": None, "front": None, "seconds": 0, "preparation": 0, "maximise": [False]}
    if data and not data.get("front"):
        runs = data.get("runs") or [data]
        if not isinstance(runs, list) or not all(
            isinstance(run, dict) and "cost" in run for run in runs
        ):
            raise source.error("expected a result with a cost or a front", 1)
        return [
            {
                **blank,
                "cost": None if run["cost"] is None else source.number(str(run["cost"]), 1),
                "seconds": source.number(str(run.get("seconds", 0)), 1),
            }
            for run in runs
        ]
    outcomes = []
    for front in read_fronts(source):
        k = len(front[0])
        numbers = {"orienteering": range(1, k + 1), "path-dissimilarity": [2]}.get(
            str(data.get("problem")), maximised
        )
        seconds = source.number(str(data.get("seconds", 0)), 1)
        outcomes.append(
            {
                **blank,
                "front": front,
                "seconds": seconds,
                "maximise": [j + 1 in numbers for j in range(k)],
            }
        )
    return outcomes
