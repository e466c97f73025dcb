"""The experiments of Martí et al. 2011."""

from __future__ import annotations

import csv
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import permutations, product
from statistics import mean
from typing import Any, Callable, NamedTuple

from reference.experiments.comparison import beside, fixed, minimised_front, triple, whole_seconds
from reference.experiments.data import Data, published
from reference.experiments.tasks import Experiment, Results, Task
from reference.formats.text import load
from reference.grasp.guidance import CONSTRUCTIONS
from reference.pareto import indicators
from reference.views.tables import Table

Methods = Mapping[str, tuple[str, dict[str, Any]]]  # for each label, an algorithm and parameters
_Values = dict[tuple[str, str], list[float]]  # for each cell of a table, a figure for each instance

_GRAPHS = (
    "att532",
    "pcb442",
    "fl417",
    "ali535",
    "d493",
    "d657",
    "gr666",
    "gr431",
    "rat575",
    "u574",
)
_PATH_COUNTS = (5, 10, 15)
# The short, the medium and the long limit on a route's length, for each of Schilde et al.'s files.
LIMITS = {
    "2_p21": (15, 30, 45),
    "2_p32": (5, 45, 85),
    "2_p64": (15, 50, 80),
    "2_p66": (5, 70, 130),
    "2_p97": (1, 10, 20),
    "2_p273": (1, 10, 20),
    "2_p559": (10, 80, 150),
}
_REAL_WORLD = ("2_p97", "2_p273", "2_p559")
_REAL_WORLD_VISIT_COST = 0.5
_QUICK_ROUTES = ("2_p21", "2_p32", "2_p64", "2_p66", "2_p97")
_STRATEGIES = {"Pure": "pure", "Seq": "sequential", "Weight": "weighted"}
_CONSTRUCTIONS: Methods = {
    label: ("grasp", {"construction": name, "local_search": False})
    for label, name in zip(("PR", "PO", "RSC", "OSC", "WC"), CONSTRUCTIONS)
}
_GRASPS: Methods = {f"{k}-GRASP": ("grasp", {"strategy": v}) for k, v in _STRATEGIES.items()}
RELINKINGS: Methods = {f"{k}-PR": ("grasp-pr", {"strategy": v}) for k, v in _STRATEGIES.items()}


def _tasks(instance: str, file: str, options: dict[str, Any], methods: Methods) -> list[Task]:
    return [
        Task(instance, label, algorithm, files=[file], options=options, parameters=parameters)
        for label, (algorithm, parameters) in methods.items()
    ]


def path_tasks(methods: Methods, quick: bool) -> list[Task]:
    """Each graph with each number of paths. The quick subset has one graph for each number."""
    cases = list(zip(_GRAPHS, _PATH_COUNTS) if quick else product(_GRAPHS, _PATH_COUNTS))
    tasks = []
    for graph, p in cases:
        tasks += _tasks(f"{graph}, {p} paths", graph + ".tsp", {"paths": p}, methods)
    return tasks


def route_tasks(methods: Methods, limits: Mapping[str, Sequence[int]]) -> list[Task]:
    """Each orienteering instance with each of its limits.

    Most have a file for each limit. A real-world instance has one file for all its limits, and
    that file leaves out the cost of a visit.
    """
    tasks = []
    for name, series in limits.items():
        for limit in series:
            if name in _REAL_WORLD:
                file = f"{name}.txt"
                options = {"max_length": limit, "visit_cost": _REAL_WORLD_VISIT_COST}
            else:
                file = f"{name}_t{limit:03}.txt"
                options = {}
            tasks += _tasks(f"{name}, limit {limit}", file, options, methods)
    return tasks


class _Stage(NamedTuple):
    """One of the paper's three comparisons. Each has four tables.

    The first two stages calibrate the method, on ten orienteering instances that are not
    published; our medium limits stand in for them. The final stage has all instances, and times.
    """

    what: str
    methods: Methods
    first_table: int
    is_final: bool = False


_STAGES = (
    _Stage("constructions", _CONSTRUCTIONS, first_table=1),
    _Stage("GRASP", _GRASPS, first_table=5),
    _Stage("GRASP with path relinking", RELINKINGS, first_table=9, is_final=True),
)


def _orienteering_tasks(stage: _Stage, quick: bool) -> list[Task]:
    limits = {}
    for name, (short, medium, long) in LIMITS.items():
        if not quick or name in _QUICK_ROUTES:
            limits[name] = [short, medium, long] if stage.is_final else [medium]
    return route_tasks(stage.methods, limits)


def _fronts(results: Results) -> Iterator[dict[str, list[tuple[Any, ...]]]]:
    """Each method's front, for each instance on which all methods have one."""
    for by_label in results.runs.values():
        fronts = {}
        for label, runs in by_label.items():
            if runs[0]["front"]:
                fronts[label] = minimised_front(runs[0])
        if len(fronts) == len(results.labels):
            yield fronts


def _measures(results: Results, from_zero: bool, with_times: bool) -> _Values:
    """Martí et al. 2011, Sec. 6: the number of points, the k-distance and the space covered.

    Each objective is scaled to the range that all methods' fronts span. With `from_zero`, that
    range begins at 0.
    """
    values: _Values = {}
    for fronts in _fronts(results):
        among = [point for front in fronts.values() for point in front]
        if from_zero:
            among.append((0, 0))
        for label, front in fronts.items():
            mean_distance, max_distance = indicators.k_distance(
                indicators.unit_scaled(front, among)
            )
            figures = {
                "points": len(front),
                "k-distance mean": mean_distance,
                "k-distance max": max_distance,
                "SSC": indicators.space_covered(front, among),
            }
            for name, figure in figures.items():
                values.setdefault((label, name), []).append(figure)
    if with_times:
        for by_label in results.runs.values():
            for label, runs in by_label.items():
                values.setdefault((label, "seconds"), []).append(whole_seconds(runs))
    return values


def _path_tables(stage: _Stage, table: int, results: Results) -> list[Table]:
    values = _measures(results, from_zero=False, with_times=stage.is_final)
    return [_beside_paper(table, values, "measure")]


def _route_tables(stage: _Stage, table: int, results: Results) -> list[Table]:
    """The ranges begin at 0, since a front of routes may be a single point."""
    values = _measures(results, from_zero=True, with_times=stage.is_final)
    tables = [_beside_paper(table, values, "measure")]
    if stage.is_final:
        tables += published_union_table(results)
    return tables


def _coverage(table: int, results: Results) -> list[Table]:
    values: _Values = {}
    for fronts in _fronts(results):
        for a, b in permutations(fronts, 2):
            values.setdefault((a, b), []).append(indicators.coverage(fronts[a], fronts[b]))
    return [_beside_paper(table, values, "covers")]


def _beside_paper(table: int, values: _Values, column: str) -> Table:
    rows = []
    for cell in published("marti"):
        key = cell["row"], cell["column"]
        if int(cell["table"]) == table and key in values:
            figures = beside(cell["value"], mean(values[key]), digits=3)
            rows.append([*key, len(values[key]), *figures])
    note = (
        "The paper's instances and its scaling are not available: "
        "compare the rankings, not the figures."
    )
    return Table("", ["method", column, "instances", *triple("mean")], rows, [note])


def published_union(data: Data, instance: str) -> list[tuple[float, float]]:
    """The nondominated scores of Schilde et al.'s ACO and VNS runs, with signs to minimise.

    `instance` is named as by `route_tasks`, for example "2_p21, limit 15".
    """
    name, _, limit = instance.partition(", limit ")
    path = data.find(name + ".tsv")
    if not path:
        return []
    rows = csv.DictReader(load(path).lines, delimiter="\t")
    return [(-float(row["score1"]), -float(row["score2"])) for row in rows if row["tmax"] == limit]


def published_union_table(results: Results) -> list[Table]:
    """Our routes beside Schilde et al.'s. Without their fronts, there is no table."""
    rows = []
    for instance, by_label in results.runs.items():
        theirs = published_union(results.data, instance)
        volume = indicators.hypervolume(theirs, (0, 0))
        if not volume:
            continue
        for label, runs in by_label.items():
            ours = minimised_front(runs[0])
            share = 100 * indicators.hypervolume(ours, (0, 0)) / volume
            missed = set(indicators.nondominated([*ours, *theirs])) - set(ours)
            matched = len(theirs) - len(missed)
            seconds = fixed(whole_seconds(runs), 1)
            rows.append([instance, label, fixed(share), matched, len(theirs), seconds])
    if not rows:
        return []
    title = "Against the union of 10 ACO and 10 VNS runs of Schilde et al. (2009)"
    headers = ["instance", "method", "hypervolume %", "points matched or beaten", "of", "seconds"]
    return [Table(title, headers, rows)]


def _two_tables(
    number: int,
    subject: str,
    tasks: Callable[[bool], list[Task]],
    measures: Callable[[int, Results], list[Table]],
    quick: str,
) -> Iterator[Experiment]:
    """The table of measures that has this number, and the table of coverage that follows it."""
    log = f"marti-{number}-{number + 1}"
    for table, kind, make in ((number, "measures", measures), (number + 1, "coverage", _coverage)):
        title = f"Table {table}: {kind} of {subject}"
        yield Experiment(f"marti-{table}", title, tasks, partial(make, table), quick, log)


def _experiments() -> Iterator[Experiment]:
    for stage in _STAGES:
        yield from _two_tables(
            stage.first_table,
            subject=f"{stage.what} on path dissimilarity",
            tasks=partial(path_tasks, stage.methods),
            measures=partial(_path_tables, stage),
            quick="three graphs",
        )
        yield from _two_tables(
            stage.first_table + 2,
            subject=f"{stage.what} on orienteering",
            tasks=partial(_orienteering_tasks, stage),
            measures=partial(_route_tables, stage),
            quick="up to 97 vertices",
        )


EXPERIMENTS = tuple(_experiments())
