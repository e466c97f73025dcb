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
_SPEED_LIMITS = (1, 3, 10, 60)  # seconds
_SEEDS = (1, 2, 3)

# The scores of EA4OP on OPLib's second generation: Kobeaga, Merino and Lozano 2018, Computers &
# Operations Research 90.
_EA4OP = {"rat575": 17705, "pr1002": 31746}
_OPLIB_INSTANCES = ("pcb442", "rat575", "p654", "pr1002", "rl1304", "fl1577", "pr2392")
_ROUTE_SEARCHES = {"walks": {"evolve": False}, "evolution": {}}


def _optima() -> dict[str, int]:
    return {
        **{row["instance"]: optimum(row) for row in published("helsgaun-1")},
        **_SOLVED_SINCE,
        **best_known(),
    }


def _task(name: str, files: list[str], time_limit: int, target: int | None = None) -> Task:
    return Task(name, "auto", "auto", files=files, time_limit=time_limit, target=target)


def _tsp_tasks(quick: bool) -> list[Task]:
    rows = published("helsgaun-1")
    names = [row["instance"] for row in rows if 1000 <= int(row["cities"]) <= 2400]
    names.append("d2103")
    if quick:
        names = names[::4]
    return [_task(name, [name + ".tsp"], time_limit=10) for name in names]


def _speed_tasks(quick: bool) -> list[Task]:
    """Each seed has a numbering of its own. A run ends early if it reaches the optimum."""
    best = _optima()
    limits = _SPEED_LIMITS[:2] if quick else _SPEED_LIMITS
    seeds = _SEEDS[:1] if quick else _SEEDS
    return [
        replace(
            task,
            label=f"{limit} s",
            seed=seed,
            generator=["renumbered", seed],
            time_limit=limit,
            target=best[task.instance],
        )
        for limit in limits
        for task in _tsp_tasks(quick)
        for seed in seeds
    ]


def _speed_table(results: Results) -> list[Table]:
    """A column for each time limit. The rows of the instances hold means over the seeds."""
    best = _optima()
    gaps: dict[str, list[float]] = {label: [] for label in results.labels}
    rows: list[list[object]] = []
    for name, by_label in results.runs.items():
        row: list[object] = [name]
        for label in gaps:
            own = [gap(run["cost"], best[name]) for run in by_label.get(label, [])]
            gaps[label] += own
            row.append(fixed(mean(own), 3) if own else None)
        rows.append(row)
    rows.append(["mean", *(fixed(mean(each), 3) for each in gaps.values())])
    rows.append(["worst run", *(fixed(max(each), 3) for each in gaps.values())])
    rows.append(["runs", *(len(each) for each in gaps.values())])
    return [Table("", ["instance", *(f"gap % at {label}" for label in gaps)], rows)]


def _large_tasks(quick: bool) -> list[Task]:
    limits = {"pla85900": 180, "usa13509": 60, "brd14051": 60, "d15112": 60, "d18512": 60}
    names = ["usa13509"] if quick else list(limits)
    return [_task(name, [name + ".tsp"], limits[name]) for name in names]


def _gtsp_tasks(quick: bool) -> list[Task]:
    """A run ends early at the best known cost, which can only make its error larger."""
    rows = published("karapetyan-4")
    if quick:
        rows = rows[::6]
    best = {row["instance"]: int(row["best"]) for row in rows}
    return [_task(name, [name + ".gtsp"], time_limit=30, target=best[name]) for name in best]


def _gap_table(results: Results) -> list[Table]:
    best = _optima()
    rows: list[list[object]] = []
    gaps = []
    for name, by_label in results.runs.items():
        runs = by_label["auto"]
        mean_gap = mean(gap(run["cost"], best[name]) for run in runs)
        gaps.append(mean_gap)
        effort = [fixed(whole_seconds(runs), 1), runs[0]["megabytes"]]
        rows.append([name, best[name], runs[0]["cost"], fixed(mean_gap, 3), *effort])
    rows.append([f"mean of {len(gaps)}", None, None, fixed(mean(gaps), 3), None, None])
    return [Table("", ["instance", "best known", "ours", "gap %", "seconds", "MB"], rows)]


def _motsp_tasks(quick: bool) -> list[Task]:
    limits = {"kroAB100": 120} if quick else {"kroAB1000": 600, "kroAB500": 600, "kroAB100": 120}
    return [_task(name, files_of(name), limit) for name, limit in limits.items()]


def _motsp_table(results: Results) -> list[Table]:
    """Our front beside a published run of 2PPLS or, where there is none, the exact front."""
    rows = []
    for name, by_label in results.runs.items():
        run = by_label["auto"][0]
        path = results.data.find(f"2ppls_lust_run1of20_{name}.txt")
        share = None
        exact_points = None
        if path:
            theirs = read_front(load(path))
            corner = indicators.nadir(theirs)
            our_volume = indicators.hypervolume(run["front"], corner)
            share = 100 * our_volume / indicators.hypervolume(theirs, corner)
        elif name == "kroAB100" and results.data.find("EPF-Lust-1.txt"):
            exact_points = cached_front_samples(results, name)["shared"]["auto"][0]
        effort = [fixed(whole_seconds([run]), 0), run["megabytes"]]
        rows.append([name, len(run["front"]), exact_points, fixed(share, 4), *effort])
    quality = ["points", "of the 3332 exact", "% of 2PPLS's hypervolume"]
    return [Table("", ["instance", *quality, "seconds", "MB"], rows)]


def _route_tasks(quick: bool) -> list[Task]:
    limits = {}
    for name, (_, medium, long) in marti.LIMITS.items():
        limits[name] = [medium] if quick else [medium, long]
    tasks = marti.route_tasks({"auto": ("auto", {})}, limits)
    return [replace(task, time_limit=60) for task in tasks]


def _oplib_tasks(quick: bool) -> list[Task]:
    """As in OPLib's second generation, the limit is half of the shortest tour, rounded up."""
    optima = _optima()
    names = list(_EA4OP) if quick else _OPLIB_INSTANCES
    seeds = _SEEDS[:1] if quick else _SEEDS
    return [
        replace(
            _task(name, [name + ".tsp"], time_limit=30),
            label=label,
            seed=seed,
            generator=["with_oplib_scores", 2],
            options={"max_length": (optima[name] + 1) // 2},
            parameters=parameters,
        )
        for name in names
        for label, parameters in _ROUTE_SEARCHES.items()
        for seed in seeds
    ]


def _oplib_table(results: Results) -> list[Table]:
    """The mean score of each search, and the evolution's worst run beside EA4OP's score."""
    rows: list[list[object]] = []
    for name, by_label in results.runs.items():
        row: list[object] = [name, results.tasks[name].options["max_length"]]
        for label in _ROUTE_SEARCHES:
            scores = [run["cost"] for run in by_label.get(label, [])]
            row.append(fixed(mean(scores), 0) if scores else None)
        worst = min((run["cost"] for run in by_label.get("evolution", [])), default=None)
        theirs = _EA4OP.get(name)
        share = 100 * worst / theirs if worst and theirs else None
        rows.append([*row, worst, theirs, fixed(share, 1)])
    beside = ["worst run", "EA4OP", "worst run, % of EA4OP"]
    return [Table("", ["instance", "limit", *_ROUTE_SEARCHES, *beside], rows)]


def _path_tasks(quick: bool) -> list[Task]:
    tasks = marti.path_tasks({"auto": ("auto", {}), **marti.RELINKINGS}, quick)
    return [replace(task, time_limit=120) for task in tasks]


def _path_table(results: Results) -> list[Table]:
    """C(a, b) is the share of b's front that a's front dominates."""
    rows = []
    for name, by_label in results.runs.items():
        fronts = {label: minimised_front(runs[0]) for label, runs in by_label.items()}
        ours = fronts.pop("auto", None)
        if not ours:
            continue
        for label, theirs in fronts.items():
            we_cover = fixed(indicators.coverage(ours, theirs), 3)
            they_cover = fixed(indicators.coverage(theirs, ours), 3)
            seconds = fixed(whole_seconds(by_label[label]), 0)
            rows.append([name, label, len(ours), len(theirs), we_cover, they_cover, seconds])
    quality = ["auto's points", "its points", "C(auto, it)", "C(it, auto)"]
    return [Table("", ["instance", "variant", *quality, "its seconds"], rows)]


# Each run gets a new process, so that its time limit covers the compiler's warm-up.
_Cold = partial(Experiment, cold=True)
EXPERIMENTS = (
    _Cold(
        name="auto-tsp",
        title="1000 to 2400 cities in 10 s",
        tasks=_tsp_tasks,
        tables=_gap_table,
        quick="every fourth instance",
    ),
    _Cold(
        name="auto-speed",
        title="1000 to 2400 cities, renumbered, in 1 to 60 s",
        tasks=_speed_tasks,
        tables=_speed_table,
        quick="every fourth instance, one seed, 1 s and 3 s",
    ),
    _Cold(
        name="auto-large",
        title="13,509 to 85,900 cities",
        tasks=_large_tasks,
        tables=_gap_table,
        quick="usa13509",
    ),
    _Cold(
        name="auto-gtsp",
        title="Karapetyan and Gutin's Table 4 in 30 s",
        tasks=_gtsp_tasks,
        tables=_gap_table,
        quick="every sixth instance",
    ),
    _Cold(
        name="auto-motsp",
        title="two objectives, 100 to 1000 cities",
        tasks=_motsp_tasks,
        tables=_motsp_table,
        quick="kroAB100",
    ),
    _Cold(
        name="auto-orienteering",
        title="orienteering in 60 s",
        tasks=_route_tasks,
        tables=marti.published_union_table,
        quick="the medium limits",
    ),
    _Cold(
        name="auto-oplib",
        title="orienteering with one score in 30 s",
        tasks=_oplib_tasks,
        tables=_oplib_table,
        quick="rat575 and pr1002, one seed",
    ),
    _Cold(
        name="auto-paths",
        title="path dissimilarity in 120 s",
        tasks=_path_tasks,
        tables=_path_table,
        quick="three graphs",
    ),
)
