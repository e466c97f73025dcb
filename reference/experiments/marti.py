"""The experiments of Martí et al. 2011."""

from __future__ import annotations

import csv
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from statistics import mean
from typing import Any

from reference.experiments.comparison import beside, fixed, minimised_front, triple, whole_seconds
from reference.experiments.data import Data, published
from reference.experiments.tasks import Experiment, Results, Task
from reference.formats.text import load
from reference.grasp.guidance import CONSTRUCTIONS
from reference.pareto import indicators
from reference.views.tables import Table

Methods = Mapping[str, tuple[str, dict[str, Any]]]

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
LIMITS = {
    "2_p21": (15, 30, 45),
    "2_p32": (5, 45, 85),
    "2_p64": (15, 50, 80),
    "2_p66": (5, 70, 130),
    "2_p97": (1, 10, 20),
    "2_p273": (1, 10, 20),
    "2_p559": (10, 80, 150),
}
_STRATEGIES = {"Pure": "pure", "Seq": "sequential", "Weight": "weighted"}
_CONSTRUCTIONS: Methods = {
    label: ("grasp", {"construction": name, "local_search": False})
    for label, name in zip(("PR", "PO", "RSC", "OSC", "WC"), CONSTRUCTIONS)
}
_GRASPS: Methods = {f"{k}-GRASP": ("grasp", {"strategy": v}) for k, v in _STRATEGIES.items()}
RELINKINGS: Methods = {f"{k}-PR": ("grasp-pr", {"strategy": v}) for k, v in _STRATEGIES.items()}


def path_tasks(methods: Methods, quick: bool) -> list[Task]:
    cases = zip(_GRAPHS, (5, 10, 15)) if quick else [(g, p) for g in _GRAPHS for p in (5, 10, 15)]
    return [
        Task(
            f"{graph}, {p} paths",
            label,
            algorithm,
            1,
            [graph + ".tsp"],
            options={"paths": p},
            parameters=parameters,
        )
        for graph, p in cases
        for label, (algorithm, parameters) in methods.items()
    ]


def route_tasks(methods: Methods, limits: Mapping[str, Sequence[int]]) -> list[Task]:
    """The three real-world files serve all their limits, and leave out the cost of a visit."""
    tasks = []
    for name, limit in ((name, limit) for name, series in limits.items() for limit in series):
        is_real = name in ("2_p97", "2_p273", "2_p559")
        file = f"{name}.txt" if is_real else f"{name}_t{limit:03}.txt"
        options = {"max_length": limit, "visit_cost": 0.5} if is_real else {}
        for label, (algorithm, parameters) in methods.items():
            tasks.append(
                Task(
                    f"{name}, limit {limit}",
                    label,
                    algorithm,
                    1,
                    [file],
                    options=options,
                    parameters=parameters,
                )
            )
    return tasks


def _bop_tasks(methods: Methods, quick: bool) -> list[Task]:
    """The ten calibration instances of Tables 3, 4, 7 and 8 are not published. Medium
    limits stand in.
    """
    names = list(LIMITS)[: 5 if quick else None]
    return route_tasks(
        methods,
        {name: LIMITS[name] if methods is RELINKINGS else LIMITS[name][1:2] for name in names},
    )


def _fronts(results: Results) -> Iterator[dict[str, list[tuple[Any, ...]]]]:
    for row in results.runs.values():
        fronts = {
            label: minimised_front(runs[0]) for label, runs in row.items() if runs[0]["front"]
        }
        if len(fronts) == len(results.labels):
            yield fronts


def _measures(table: int, results: Results) -> list[Table]:
    """Martí et al. 2011, Sec. 6: each objective is scaled to the range that all
    methods' fronts span.

    Orienteering's range begins at 0, since a front there may be a single point.
    """
    values: dict[tuple[str, str], list[float]] = {}
    for fronts in _fronts(results):
        among = [point for front in fronts.values() for point in front] + [(0, 0)] * (
            table in (3, 7, 11)
        )
        for label, front in fronts.items():
            k_distances = indicators.k_distance(indicators.unit_scaled(front, among))
            figures = len(front), *k_distances, indicators.space_covered(front, among)
            for name, value in zip(("points", "k-distance mean", "k-distance max", "SSC"), figures):
                values.setdefault((label, name), []).append(value)
    for label in results.labels if table >= 9 else ():
        values[label, "seconds"] = [
            whole_seconds(row[label]) for row in results.runs.values() if label in row
        ]
    return [
        _beside_paper(table, values, "measure"),
        *(published_union_table(results) if table == 11 else ()),
    ]


def _coverage(table: int, results: Results) -> list[Table]:
    values: dict[tuple[str, str], list[float]] = {}
    for fronts in _fronts(results):
        for a, b in ((a, b) for a in fronts for b in fronts if a != b):
            values.setdefault((a, b), []).append(indicators.coverage(fronts[a], fronts[b]))
    return [_beside_paper(table, values, "covers")]


def _beside_paper(table: int, values: dict[tuple[str, str], list[float]], column: str) -> Table:
    paper = {
        (row["row"], row["column"]): row["value"]
        for row in published("marti")
        if row["table"] == str(table)
    }
    rows = [
        [*key, len(values[key]), *beside(figure, mean(values[key]), 3)]
        for key, figure in paper.items()
        if key in values
    ]
    note = (
        "The paper's instances and its scaling are not available: compare the rankings, not the "
        "figures."
    )
    return Table("", ["method", column, "instances", *triple("mean")], rows, [note])


def published_union(data: Data, instance: str) -> list[tuple[float, float]]:
    """The nondominated scores of Schilde et al.'s ACO and VNS runs, with signs to minimise."""
    name, _, limit = instance.partition(", limit ")
    path = data.find(name + ".tsv")
    rows = csv.DictReader(load(path).lines, delimiter="\t") if path else ()
    return [(-float(row["score1"]), -float(row["score2"])) for row in rows if row["tmax"] == limit]


def published_union_table(results: Results) -> list[Table]:
    rows = []
    for instance, by_label in results.runs.items():
        theirs = published_union(results.data, instance)
        volume = indicators.hypervolume(theirs, (0, 0))
        for label, runs in by_label.items() if volume else ():
            ours = minimised_front(runs[0])
            missed = len(set(indicators.nondominated([*ours, *theirs])) - set(ours))
            share = 100 * indicators.hypervolume(ours, (0, 0)) / volume
            rows.append(
                [
                    instance,
                    label,
                    fixed(share),
                    len(theirs) - missed,
                    len(theirs),
                    fixed(whole_seconds(runs), 1),
                ]
            )
    headers = ["instance", "method", "hypervolume %", "points matched or beaten", "of", "seconds"]
    if rows:
        return [
            Table(
                "Against the union of 10 ACO and 10 VNS runs of Schilde et al. (2009)",
                headers,
                rows,
            )
        ]
    return []


def _experiments() -> Iterator[Experiment]:
    stages = (
        ("constructions", _CONSTRUCTIONS),
        ("GRASP", _GRASPS),
        ("GRASP with path relinking", RELINKINGS),
    )
    for stage, (what, methods) in enumerate(stages):
        for first, problem, tasks, quick in (
            (4 * stage + 1, "path dissimilarity", path_tasks, "three graphs"),
            (4 * stage + 3, "orienteering", _bop_tasks, "up to 97 vertices"),
        ):
            for number, verb, table in (
                (first, "measures", _measures),
                (first + 1, "coverage", _coverage),
            ):
                title = f"Table {number}: {verb} of {what} on {problem}"
                yield Experiment(
                    f"marti-{number}",
                    title,
                    partial(tasks, methods),
                    partial(table, number),
                    quick,
                    f"marti-{first}-{first + 1}",
                )


EXPERIMENTS = tuple(_experiments())
