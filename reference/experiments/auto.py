"""The measurements of our own `auto`, against published optima and fronts."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from statistics import mean

from reference.experiments import marti
from reference.experiments.comparison import (
    cached_front_samples,
    fixed,
    gap,
    minimised_front,
    whole_seconds,
)
from reference.experiments.data import published
from reference.experiments.helsgaun import optimum
from reference.experiments.karapetyan import best_known
from reference.experiments.tasks import Experiment, Results, Task
from reference.experiments.two_phase import files_of
from reference.formats.fronts import read_front
from reference.formats.text import load
from reference.pareto import indicators
from reference.views.tables import Table

# TSPLIB's optima for the instances that were still open in Helsgaun's Table 2.
_SOLVED_SINCE = {
    "d2103": 80450,
    "brd14051": 469385,
    "d15112": 1573084,
    "d18512": 645238,
    "pla85900": 142382641,
}


def _optima() -> dict[str, int]:
    return {
        **{row["instance"]: optimum(row) for row in published("helsgaun-1")},
        **_SOLVED_SINCE,
        **best_known(),
    }


def _tsp_tasks(quick: bool) -> list[Task]:
    names = [
        row["instance"] for row in published("helsgaun-1") if 1000 <= int(row["cities"]) <= 2400
    ]
    return [
        Task(name, "auto", "auto", 1, [name + ".tsp"], time_limit=10)
        for name in [*names, "d2103"][:: 4 if quick else 1]
    ]


def _large_tasks(quick: bool) -> list[Task]:
    limits = {"pla85900": 180, "usa13509": 60, "brd14051": 60, "d15112": 60, "d18512": 60}
    return [
        Task(name, "auto", "auto", 1, [name + ".tsp"], time_limit=limit)
        for name, limit in limits.items()
        if not quick or name == "usa13509"
    ]


def _gtsp_tasks(quick: bool) -> list[Task]:
    """A run ends early at the best known cost, which can only make its error larger."""
    rows = published("karapetyan-4")[:: 6 if quick else 1]
    return [
        Task(
            row["instance"],
            "auto",
            "auto",
            1,
            [row["instance"] + ".gtsp"],
            time_limit=30,
            target=int(row["best"]),
        )
        for row in rows
    ]


def _gap_table(results: Results) -> list[Table]:
    best = _optima()
    gaps = {
        name: mean(gap(run["cost"], best[name]) for run in row["auto"])
        for name, row in results.runs.items()
    }
    rows = [
        [
            name,
            best[name],
            row["auto"][0]["cost"],
            fixed(gaps[name], 3),
            fixed(whole_seconds(row["auto"]), 1),
            row["auto"][0]["megabytes"],
        ]
        for name, row in results.runs.items()
    ]
    rows.append([f"mean of {len(rows)}", None, None, fixed(mean(gaps.values()), 3), None, None])
    return [Table("", ["instance", "best known", "ours", "gap %", "seconds", "MB"], rows)]


def _motsp_tasks(quick: bool) -> list[Task]:
    limits = {"kroAB100": 120} if quick else {"kroAB1000": 600, "kroAB500": 600, "kroAB100": 120}
    return [
        Task(name, "auto", "auto", 1, files_of(name), time_limit=limit)
        for name, limit in limits.items()
    ]


def _motsp_table(results: Results) -> list[Table]:
    rows = []
    for name, row in results.runs.items():
        run, path = row["auto"][0], results.data.find(f"2ppls_lust_run1of20_{name}.txt")
        share = exact = None
        if path:
            theirs = read_front(load(path))
            corner = indicators.nadir(theirs)
            share = (
                100
                * indicators.hypervolume(run["front"], corner)
                / indicators.hypervolume(theirs, corner)
            )
        elif results.data.find("EPF-Lust-1.txt") and name == "kroAB100":
            exact = cached_front_samples(results, name)["shared"]["auto"][0]
        rows.append(
            [
                name,
                len(run["front"]),
                exact,
                fixed(share, 4),
                fixed(whole_seconds([run]), 0),
                run["megabytes"],
            ]
        )
    return [
        Table(
            "",
            [
                "instance",
                "points",
                "of the 3332 exact",
                "% of 2PPLS's hypervolume",
                "seconds",
                "MB",
            ],
            rows,
        )
    ]


def _route_tasks(quick: bool) -> list[Task]:
    limits = {name: series[1:2] if quick else series[1:] for name, series in marti.LIMITS.items()}
    return [
        replace(task, time_limit=60) for task in marti.route_tasks({"auto": ("auto", {})}, limits)
    ]


def _path_tasks(quick: bool) -> list[Task]:
    tasks = marti.path_tasks({"auto": ("auto", {}), **marti.RELINKINGS}, quick)
    return [replace(task, time_limit=120) for task in tasks]


def _path_table(results: Results) -> list[Table]:
    rows = []
    for name, row in results.runs.items():
        fronts = {label: minimised_front(runs[0]) for label, runs in row.items()}
        ours = fronts.pop("auto", None)
        for label, theirs in fronts.items() if ours else ():
            covers = (
                fixed(indicators.coverage(a or [], b or []), 3)
                for a, b in ((ours, theirs), (theirs, ours))
            )
            rows.append(
                [
                    name,
                    label,
                    len(ours or ()),
                    len(theirs),
                    *covers,
                    fixed(whole_seconds(row[label]), 0),
                ]
            )
    return [
        Table(
            "",
            [
                "instance",
                "variant",
                "auto's points",
                "its points",
                "C(auto, it)",
                "C(it, auto)",
                "its seconds",
            ],
            rows,
        )
    ]


_Cold = partial(Experiment, cold=True)
EXPERIMENTS = (
    _Cold(
        "auto-tsp", "1000 to 2400 cities in 10 s", _tsp_tasks, _gap_table, "every fourth instance"
    ),
    _Cold("auto-large", "13,509 to 85,900 cities", _large_tasks, _gap_table, "usa13509"),
    _Cold(
        "auto-gtsp",
        "Karapetyan and Gutin's Table 4 in 30 s",
        _gtsp_tasks,
        _gap_table,
        "every sixth instance",
    ),
    _Cold(
        "auto-motsp", "two objectives, 100 to 1000 cities", _motsp_tasks, _motsp_table, "kroAB100"
    ),
    _Cold(
        "auto-orienteering",
        "orienteering in 60 s",
        _route_tasks,
        marti.published_union_table,
        "the medium limits",
    ),
    _Cold("auto-paths", "path dissimilarity in 120 s", _path_tasks, _path_table, "three graphs"),
)
