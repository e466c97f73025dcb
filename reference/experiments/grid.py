"""Users' own experiments: a grid of runs from a JSON file."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields, replace
from itertools import product
from typing import Any, NamedTuple

from reference import catalog
from reference._api.values import number, whole
from reference.core.errors import InputError, quoted, unknown
from reference.core.parameters import parse_parameters
from reference.experiments._finished import finished_elsewhere as finished_elsewhere
from reference.experiments._outside import Command, check_parameter
from reference.experiments.tasks import Task
from reference.formats.solutions import parse_json
from reference.formats.text import Source
from reference.oracle.blackbox._commands import words_of

GRID_FORMAT = "lkref-grid/1"
_OPTIONS = ("open", "start", "end", "max_length", "visit_cost", "paths")
_MOST_RUNS = 10**6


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
    command: Command | None = None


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
        return _tasks(grid, source)
    except _GridError as error:
        raise source.error(error.cause, _line_of(error.subject, source)) from None


def _line_of(subject: object, source: Source) -> int:
    """The first line on which the subject's first string stands, or else 1."""
    word = next(_strings(subject), None)
    if word is not None:
        for line, text in enumerate(source.lines, 1):
            if f'"{word}"' in text or json.dumps(word) in text:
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


def _tasks(given: Any, source: Source) -> list[Task]:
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
        if isinstance(entry, dict) and "command" in entry:
            variants += _command_variants(entry, source)
        else:
            variants += _variants(entry)
    _check_distinct([instance.name for instance in instances])
    _check_distinct([variant.label for variant in variants])
    with _checking(None):
        whole(len(instances) * len(variants) * len(seeds), "the number of runs", 1, _MOST_RUNS)
    return [
        Task(
            name,
            label,
            algorithm,
            seed,
            files,
            (),
            options,
            parameters,
            limit,
            target,
            command=command,
        )
        for name, files, options, target in instances
        for label, algorithm, parameters, command in variants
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
    entry = _fields(entry, "an algorithm", ("algorithm", "command", "name", "parameters"))
    algorithm = str(entry.get("algorithm", "auto"))
    with _checking(entry.get("algorithm")):
        kinds = [each.parameters for each in catalog.named(algorithm)]
    # The kind of problem is not known yet, so allow as many parameters as any kind does.
    widest = max(kinds, key=lambda kind: len(fields(kind)))
    known = [item.name for item in fields(widest)]
    _fields(entry.get("parameters", {}), f"the parameters of {algorithm}", known)
    variants = []
    for label, parameters in _combinations(entry, algorithm):
        for key, value in parameters.items():
            with _checking(value):
                parse_parameters(widest, {key: value})
        variants.append(_Variant(label, algorithm, parameters))
    return variants


def _combinations(entry: dict[str, Any], usual_name: str) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each way to choose one value for each of the entry's parameters, with its label."""
    given = entry.get("parameters", {})
    choices = [_many(value, key) for key, value in given.items()]
    for values in product(*choices):
        parameters = dict(zip(given, values))
        words = [str(entry.get("name", usual_name))]
        for key, value in parameters.items():
            # A given name stands for the fixed parameters, but not for those that vary.
            if "name" not in entry or isinstance(given[key], list):
                words.append(f"{key}={value}")
        yield " ".join(words), parameters


def _command_variants(entry: dict[str, Any], source: Source) -> list[_Variant]:
    """The variants of an outside program. Its parameters fill placeholders, or its {par} file."""
    entry = _fields(entry, "a command", ("command", "name", "parameters", "timeout", "first_node"))
    given = entry.get("parameters", {})
    if not isinstance(given, dict):
        raise _GridError(f"'parameters' must be an object, not {quoted(given)}", "parameters")
    written = entry["command"]
    if not isinstance(written, (str, list)):
        raise _GridError(f"a command is a text or a list, not {quoted(written)}", "command")
    with _checking(written):
        words = words_of(written, list(given))
    for key, choices in given.items():
        with _checking(key):
            check_parameter(words, key, _many(choices, key))

    line = _line_of(written, source)
    command = Command(
        tuple(words), os.path.abspath(os.path.dirname(source.name)), source.name, line
    )
    if entry.get("timeout") is not None:
        with _checking("timeout"):
            command = replace(command, timeout=number(entry["timeout"], "'timeout'"))
        if entry["timeout"] <= 0:
            raise _GridError("'timeout' must be more than 0", "timeout")
    if entry.get("first_node") is not None:
        with _checking("first_node"):
            command = replace(command, first_node=whole(entry["first_node"], "'first_node'", 0, 1))
    return [
        _Variant(label, "command", parameters, command)
        for label, parameters in _combinations(entry, command.name)
    ]
