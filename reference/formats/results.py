"""Writes results: JSON, TSPLIB tours, CSV routes, fronts with their tours beside them, and SVG."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from reference.core.errors import InputError, printable, quoted
from reference.core.escaping import csv_lines
from reference.core.problems import Orienteering, Problem, TourProblem
from reference.core.results import FrontPoint, Result
from reference.core.scaling import in_user_units
from reference.formats._file_kinds import (
    OPTIONS_COMMENT,
    ROUTE_HEADINGS,
    TOUR_SUFFIX,
    TOURS_SUFFIX,
    FileKind,
    is_a_path,
    kind_of,
)
from reference.formats._options import options_of
from reference.formats.output import write_lines
from reference.formats.text import Path

RESULT_FORMAT = "lkref-result/1"

_END_OF_TOUR = -1  # in a TSPLIB tour file
_DECIMALS_OF_SECONDS = 3


def tour_numbers(problem: Problem) -> Sequence[object]:
    """How files of numbers name the nodes: by their own numbers, or else by row from 1."""
    labels = problem.node_labels
    if all(isinstance(label, int) and label != _END_OF_TOUR for label in labels):
        return labels
    return range(1, problem.n + 1)


def output_paths(path: str, has_front: bool) -> list[str]:
    """The files that `write` makes for this path."""
    if has_front and kind_of(path) is FileKind.TEXT and not path.startswith("/dev/"):
        return [path, path + TOURS_SUFFIX]
    return [path]


def write(result: Result, path: Path) -> None:
    """Save a result, as the flag `--output` does. The file appears whole or not at all.

    docs/results.md describes the files. `verify` reads them all but the picture.

    Args:
        result: A `Result` of `solve`.
        path: The name of the file. Its extension may be `.json`, `.csv`, or `.svg` for a picture.
            Any other gives a TSPLIB tour file or, for a front, its points as text, with their
            solutions beside them in a file whose name ends in `.tours`.

    Raises:
        InputError: The file cannot be written, or the result has no solution and the file is not
            JSON.

    Example:
        >>> import reference
        >>> triangle = reference.from_points([(0, 0), (3, 4), (3, 0)])
        >>> reference.write(reference.solve(triangle), "triangle.json")
        >>> reference.verify(triangle, "triangle.json").objectives
        [(12,)]
    """
    if not isinstance(result, Result):
        raise InputError(f"expected a result from solve, not {quoted(result)}")
    if not is_a_path(path):
        raise InputError(f"expected the path of a file, not {quoted(path)}")
    name = os.fsdecode(path)
    kind = kind_of(name)
    if kind is FileKind.JSON:
        write_lines(name, json_lines(result))
    elif not result.feasible:
        raise InputError("there is no solution to write; only .json can say why", name)
    elif kind is FileKind.PICTURE:
        from reference.views.plots import plot  # slow to import, and seldom needed

        write_lines(name, [plot(result)])
    elif result.tour is not None and name.lower().endswith(TOUR_SUFFIX):
        write_lines(name, tour_lines(result.problem, result.tour, result.cost))
    elif result.front:
        _write_front(result.problem, result.front, name)
    elif kind is FileKind.CSV:
        write_lines(name, csv_lines(_route_rows(result.problem, result.tour or [])))
    else:
        write_lines(name, tour_lines(result.problem, result.tour or [], result.cost))


def _write_front(problem: Problem, front: Sequence[FrontPoint], name: str) -> None:
    """A table, or else the bare points that moocore reads, with the table beside them."""
    table = csv_lines(_front_rows(problem, front))
    if kind_of(name) is FileKind.CSV:
        write_lines(name, table)
        return
    if name + TOURS_SUFFIX in output_paths(name, has_front=True):
        write_lines(name + TOURS_SUFFIX, table)
    write_lines(name, (" ".join(map(str, point.objectives)) for point in front))


def tour_lines(problem: Problem, tour: Sequence[int], cost: object) -> Iterator[str]:
    """A TSPLIB tour file. It knows no open paths or routes, so a comment tells of those."""
    numbers = tour_numbers(problem)
    is_route = isinstance(problem, Orienteering)
    if is_route and tour[0] == tour[-1]:
        tour = tour[:-1]  # the format implies the way back
    yield f"NAME : {printable(problem.name)}.tour"
    yield f"COMMENT : {'Score' if is_route else 'Length'} = {cost}"
    if is_route or (isinstance(problem, TourProblem) and problem.open):
        yield f"COMMENT : {OPTIONS_COMMENT}{json.dumps(options_of(problem))}"
    yield "TYPE : TOUR"
    yield f"DIMENSION : {len(tour)}"
    yield "TOUR_SECTION"
    for v in tour:
        yield str(numbers[v])
    yield str(_END_OF_TOUR)
    yield "EOF"


def _route_rows(problem: Problem, tour: Sequence[int]) -> Iterator[Sequence[object]]:
    """`leg` is the cost to the next stop; from a closed tour's last stop, back to the first."""
    costs = problem.costs
    legs = [costs.cost(i, j) for i, j in zip(tour, tour[1:])]
    if isinstance(problem, TourProblem) and problem.open:
        legs.append(0)
    else:
        legs.append(costs.cost(tour[-1], tour[0]))
    yield ROUTE_HEADINGS
    travelled = 0
    for order, (v, leg) in enumerate(zip(tour, legs), 1):
        reached_at = in_user_units(travelled, costs.scale)
        yield order, problem.node_labels[v], reached_at, in_user_units(leg, costs.scale)
        travelled += leg


def _front_rows(problem: Problem, front: Sequence[FrontPoint]) -> Iterator[Sequence[object]]:
    """Each point's objectives, and then its solution in one cell."""
    numbers = [str(number) for number in tour_numbers(problem)]
    headings = [f"objective_{k + 1}" for k in range(len(front[0].objectives))]
    headings.append("paths" if front[0].paths else "tour")
    yield headings
    for point in front:
        paths = point.paths or [point.tour or ()]
        spelt = [" ".join([numbers[v] for v in path]) for path in paths]
        yield *point.objectives, " / ".join(spelt)


def json_lines(result: Result) -> Iterator[str]:
    """One JSON object. A front has a line for each point, so that it is never held whole."""
    head = json.dumps(_all_but_the_front(result))
    if result.front is None:
        yield head
        return
    yield head.removesuffix("}") + ', "front": ['
    names = [json.dumps(label) for label in result.problem.node_labels]
    for place, point in enumerate(result.front, 1):
        comma = "," if place < len(result.front) else ""
        yield _point_json(point, names) + comma
    yield "]}"


def _all_but_the_front(result: Result) -> dict[str, object]:
    problem = result.problem
    runs = [
        {**asdict(run), "seconds": round(run.seconds, _DECIMALS_OF_SECONDS)} for run in result.runs
    ]
    fields: dict[str, object] = {
        "format": RESULT_FORMAT,
        "problem": problem.kind,
        "name": problem.name,
        "nodes": problem.n,
        "options": options_of(problem),
        "algorithm": result.algorithm,
        "parameters": dict(result.parameters),
        "seed": result.seed,
        "seconds": round(result.seconds, _DECIMALS_OF_SECONDS),
        "stopped_by": result.stopped_by,
        "feasible": result.feasible,
        "message": result.message,
        "runs": runs,
    }
    if result.supported_proved is not None:
        fields["supported_proved"] = result.supported_proved
    if result.tour is not None:
        labels = problem.node_labels
        tour = [labels[v] for v in result.tour]
        fields.update(cost=result.cost, lower_bound=result.lower_bound, tour=tour)
    elif result.front is None:
        fields.update(cost=result.cost, lower_bound=result.lower_bound, tour=None)
    return fields


def _point_json(point: FrontPoint, names: list[str]) -> str:
    """names[v] is node v's name in JSON. Joining those is much faster than `json.dumps`."""

    def spelt(nodes: Sequence[int]) -> str:
        return "[" + ",".join([names[v] for v in nodes]) + "]"

    objectives = ", ".join(map(repr, point.objectives))
    if point.paths:
        solution = '"paths": [' + ",".join(map(spelt, point.paths)) + "]"
    else:
        solution = '"tour": ' + spelt(point.tour or ())
    return '{"objectives": [' + objectives + "], " + solution + "}"
