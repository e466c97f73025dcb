"""Writes results: JSON, TSPLIB tours, CSV routes, and fronts with their tours beside them."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from reference.core.errors import printable
from reference.core.escaping import csv_lines
from reference.core.problems import Orienteering, PathDissimilarity, Problem, TourProblem
from reference.core.results import FrontPoint, Result
from reference.core.scaling import in_user_units
from reference.formats.output import write_lines
from reference.formats.text import Path

RESULT_FORMAT = "lkref-result/1"


def tour_numbers(problem: Problem) -> Sequence[object]:
    """How files of numbers name the nodes: by their own numbers, or else by row from 1."""
    labels = problem.node_labels
    return labels if all(isinstance(label, int) for label in labels) else range(1, problem.n + 1)


def output_paths(path: str, has_front: bool) -> list[str]:
    """The files that `write` makes for this path."""
    is_plain_front = has_front and _extension(path) not in (".json", ".csv")
    return [path, path + ".tours"] if is_plain_front and not path.startswith("/dev/") else [path]


def write(result: Result, path: Path) -> None:
    """Save a result. The extension decides: .json, .csv, or else a tour file or a front as text."""
    name = os.fspath(path)
    if _extension(name) == ".json":
        write_lines(name, json_lines(result))
    elif not result.feasible:
        raise ValueError("there is no solution to write")
    elif _extension(name) == ".csv":
        write_lines(name, csv_lines(_front_rows(result) if result.front else _route_rows(result)))
    elif result.front:
        for beside in output_paths(name, True)[1:]:
            write_lines(beside, csv_lines(_front_rows(result)))
        write_lines(name, (" ".join(map(str, point.objectives)) for point in result.front))
    else:
        write_lines(name, tour_lines(result.problem, result.tour or [], result.cost))


def _extension(path: str) -> str:
    return os.path.splitext(path)[1].lower()


def tour_lines(problem: Problem, tour: Sequence[int], cost: object) -> Iterator[str]:
    numbers = tour_numbers(problem)
    yield f"NAME : {printable(problem.name)}.tour"
    yield from (f"COMMENT : Length = {cost}", "TYPE : TOUR", f"DIMENSION : {len(tour)}")
    yield "TOUR_SECTION"
    yield from (str(numbers[v]) for v in tour)
    yield from ("-1", "EOF")


def _route_rows(result: Result) -> Iterator[Sequence[object]]:
    """`leg` is the cost to the next stop; from a closed tour's last stop, back to the first."""
    problem, tour, total = result.problem, result.tour or [], 0
    is_open, scale = isinstance(problem, TourProblem) and problem.open, problem.costs.scale
    yield "order", "name", "reached_at", "leg"
    for place, v in enumerate(tour, 1):
        leg = (
            0 if is_open and place == len(tour) else problem.costs.cost(v, tour[place % len(tour)])
        )
        yield place, problem.node_labels[v], in_user_units(total, scale), in_user_units(leg, scale)
        total += leg


def _front_rows(result: Result) -> Iterator[Sequence[object]]:
    front, numbers = result.front or [], list(map(str, tour_numbers(result.problem)))
    names = [f"objective_{k + 1}" for k in range(len(front[0].objectives))]
    yield *names, "paths" if front[0].paths else "tour"
    for point in front:
        paths = point.paths or [point.tour or ()]
        yield *point.objectives, " / ".join(" ".join([numbers[v] for v in path]) for path in paths)


def _options(problem: Problem) -> dict[str, object]:
    labels = problem.node_labels
    options: dict[str, object] = {
        key: labels[node]
        for key, node in (("start", problem.start), ("end", problem.end))
        if node is not None
    }
    if isinstance(problem, TourProblem) and problem.open:
        options["open"] = True
    if isinstance(problem, Orienteering):
        options.update(max_length=problem.max_length, visit_cost=problem.visit_cost)
    if isinstance(problem, PathDissimilarity):
        options["paths"] = problem.paths
    return options


def json_lines(result: Result) -> Iterator[str]:
    """One JSON object. A front has a line for each point, so that it is never held whole."""
    problem, labels = result.problem, result.problem.node_labels
    head: dict[str, object] = {
        "format": RESULT_FORMAT,
        "problem": problem.kind,
        "name": problem.name,
        "nodes": problem.n,
        "options": _options(problem),
        "algorithm": result.algorithm,
        "parameters": dict(result.parameters),
        "seed": result.seed,
        "seconds": round(result.seconds, 3),
        "stopped_by": result.stopped_by,
        "feasible": result.feasible,
        "message": result.message,
        "runs": [{**asdict(run), "seconds": round(run.seconds, 3)} for run in result.runs],
    }
    if result.front is None or result.tour is not None:
        tour = None if result.tour is None else [labels[v] for v in result.tour]
        head.update(cost=result.cost, lower_bound=result.lower_bound, tour=tour)
    if result.front is None:
        yield json.dumps(head)
        return
    yield json.dumps(head)[:-1] + ', "front": ['
    spelt = [json.dumps(label) for label in labels]
    for place, point in enumerate(result.front, 1):
        yield _point_json(point, spelt) + "," * (place < len(result.front))
    yield "]}"


def _point_json(point: FrontPoint, spelt: list[str]) -> str:
    lists = ",".join(
        f"[{','.join([spelt[v] for v in path])}]" for path in point.paths or [point.tour or ()]
    )
    solution = f'"paths": [{lists}]' if point.paths else f'"tour": {lists}'
    return f'{{"objectives": [{", ".join(map(repr, point.objectives))}], {solution}}}'
