"""Runs that were made elsewhere, from their files: tours, our JSON results, and fronts."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from typing import Any

from reference.core.errors import InputError
from reference.core.problems import Problem
from reference.core.scaling import Number
from reference.experiments._counting import counted
from reference.experiments.tasks import Outcome, Task
from reference.formats._file_kinds import TOURS_SUFFIX
from reference.formats._options import stated_options
from reference.formats._solution_json import keys_of_solutions
from reference.formats.fronts import read_fronts
from reference.formats.solutions import parse_json, read_claims
from reference.formats.text import Source, load
from reference.formats.tsplib_document import looks_like_tsplib

_HEAD = 20  # lines; a JSON file has its opening brace within them, and a table its header
_HEADER_WITH_SOLUTIONS = re.compile(r'[^#]*[,;\t]\s*"?(tour|paths)"?\s*', re.IGNORECASE)


def finished_elsewhere(
    specifications: Sequence[str], maximised: Sequence[int], problem: Problem | None = None
) -> list[tuple[Task, Outcome]]:
    """Runs from files named as FILE or LABEL=FILE.

    With the `problem`, every solution is verified and valued on it. Otherwise the files' own values
    count, and `maximised` numbers the objectives, from 1, that are maximised where they do not say.
    """
    tasks = []
    outcomes: list[Outcome] = []
    for specification in specifications:
        label, path = _label_and_path(specification)
        source = load(path)
        if problem is None:
            runs = _unverified(source, maximised)
            if outcomes and len(runs[0]["maximise"]) != len(outcomes[0]["maximise"]):
                raise source.error("it has another number of objectives than the first file", 1)
        else:
            runs = _on_the_instance(source, problem)
        instance = problem.name if problem else "all"
        tasks += [Task(instance, label or source.stem, "")] * len(runs)
        outcomes += [{**run, "file": path} for run in runs]
    # All files are of one instance, so the first that maximises anything speaks for them all.
    maximising = [outcome["maximise"] for outcome in outcomes if any(outcome.get("maximise", ()))]
    if maximising:
        for outcome in outcomes:
            outcome["maximise"] = maximising[0]
    return list(zip(tasks, outcomes))


def _label_and_path(specification: str) -> tuple[str, str]:
    if os.path.exists(specification):  # a file's own name may hold an equals sign
        return "", specification
    label, _, path = specification.rpartition("=")
    return label, path


def _json_object(source: Source) -> dict[str, Any]:
    """The object that the file holds. It is empty if the file is of another kind."""
    is_json = "".join(source.lines[:_HEAD]).lstrip().startswith("{")
    return parse_json(source) if is_json else {}


def _unverified(source: Source, maximised: Sequence[int]) -> list[Outcome]:
    """The runs in a file, when the instance is not known."""
    data = _json_object(source)
    is_bare_tour = keys_of_solutions(data) and not data.keys() & {"cost", "runs", "front"}
    if is_bare_tour or (not data and looks_like_tsplib(source)):
        raise source.error("to measure a tour, name its instance with --instance FILE", 1)
    outcomes = _as_stated(source, data, maximised)
    if _names_solutions(source, data):
        source.warn("its values count as stated; to have them verified, give --instance FILE")
    return outcomes


def _on_the_instance(source: Source, problem: Problem) -> list[Outcome]:
    data = _json_object(source)
    if _names_solutions(source, data) or not (data or _is_list_of_points(source, problem)):
        return [_verified(source, data, problem)]
    maximised = [k for k, is_maximised in enumerate(problem.maximise, 1) if is_maximised]
    outcomes = _as_stated(source, data, maximised, len(problem.maximise))
    for outcome in outcomes:
        if outcome["cost"] is None and outcome["front"] is None:
            outcome["maximise"] = list(problem.maximise)  # it found nothing, and claims nothing
        elif len(outcome["maximise"]) != len(problem.maximise):
            raise source.error("it has another number of objectives than the instance", 1)
    if any(outcome["cost"] is not None or outcome["front"] for outcome in outcomes):
        source.warn("it holds no solutions to verify, so its values count as stated")
    return outcomes


def _names_solutions(source: Source, data: dict[str, Any]) -> bool:
    """Whether the file says that it has solutions. Bare numbers may be solutions too."""
    if data:
        front = data.get("front")
        entries = [data, *front] if isinstance(front, list) else [data]
        objects = [entry for entry in entries if isinstance(entry, dict)]
        return any(map(keys_of_solutions, objects))
    if looks_like_tsplib(source) or os.path.isfile(source.name + TOURS_SUFFIX):
        return True
    return any(_HEADER_WITH_SOLUTIONS.fullmatch(line) for line in source.lines[:_HEAD])


def _is_list_of_points(source: Source, problem: Problem) -> bool:
    """Whether each line has a number for each of several objectives, and nothing else."""
    try:
        first, *_ = read_fronts(source, len(problem.maximise))
    except InputError:
        return False
    return len(first[0]) == len(problem.maximise) > 1


def _verified(source: Source, data: dict[str, Any], problem: Problem) -> Outcome:
    """The file's solutions are those of one run."""
    claims = read_claims(source, problem)
    outcome = counted(problem, claims)
    own = stated_options(problem)
    others = [
        f"{key}={value}" for key, value in claims.options.items() if value != own.get(key, False)
    ]
    for fault in ("error", "misstated"):
        if fault in outcome and others:
            outcome[fault] += f" (it was found with {', '.join(others)})"
    runs = data.get("runs")
    if isinstance(runs, list) and len(runs) > 1 and not data.get("front"):
        source.warn(f"it has the tour of only the best of {len(runs)} runs, and counts as one run")
    return {**outcome, "seconds": _seconds(source, data), "preparation": 0}


def _as_stated(
    source: Source, data: dict[str, Any], maximised: Sequence[int], objectives: int | None = None
) -> list[Outcome]:
    """The runs in a file, by its own values."""
    if data and not data.get("front"):
        return _cost_outcomes(source, data.get("runs") or [data])
    outcomes = []
    for front in read_fronts(source, objectives):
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


def _seconds(source: Source, run: dict[str, Any]) -> Number | None:
    return source.number(str(run["seconds"]), 1) if "seconds" in run else None


def _outcome(
    cost: Number | None, front: object, seconds: Number | None, maximise: list[bool]
) -> Outcome:
    return {
        "cost": cost,
        "front": front,
        "seconds": seconds,
        "preparation": 0,
        "maximise": maximise,
    }
