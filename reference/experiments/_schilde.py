"""Our routes beside those of Schilde et al. 2009, with whom Martí et al. compare their own."""

from __future__ import annotations

import csv
from statistics import mean

from reference.experiments._marti_instances import Methods, route_tasks, with_seeds
from reference.experiments.comparison import fixed, minimised_front, whole_seconds
from reference.experiments.data import Data
from reference.experiments.tasks import Experiment, Results, Task
from reference.formats.text import load
from reference.pareto import indicators
from reference.views.tables import Table

_TITLE = "Against the union of 10 ACO and 10 VNS runs of Schilde et al. (2009)"

# All limits for which they have a route with a score, and a small, a middle and a large one.
_ALL_LIMITS = {"2_p273": range(1, 21), "2_p559": range(20, 151, 5)}
_THREE_LIMITS = {"2_p273": (3, 10, 20), "2_p559": (40, 80, 150)}

# Each of these changes one default of `grasp-pr`, to show what that default is worth.
_CHANGES = (
    ("weights", "fixed"),
    ("weights", "sweep"),
    ("rcl", "50"),
    ("improve_every", "10"),
    ("evolutionary", "false"),
    ("skip_old_pairs", "false"),
    ("tuned", "false"),
)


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
    """Each method's first run beside their union. Without their fronts, there is no table."""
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
    headers = ["instance", "method", "hypervolume %", "points matched or beaten", "of", "seconds"]
    return [Table(_TITLE, headers, rows)]


def _default_tasks(quick: bool) -> list[Task]:
    limits = _THREE_LIMITS if quick else _ALL_LIMITS
    return with_seeds(route_tasks({"defaults": ("grasp-pr", {})}, limits))


def _changed_tasks(quick: bool) -> list[Task]:
    methods: Methods = {
        "defaults": ("grasp-pr", {}),
        **{f"{name}={value}": ("grasp-pr", {name: value}) for name, value in _CHANGES},
    }
    tasks = route_tasks(methods, _THREE_LIMITS)
    return tasks if quick else with_seeds(tasks)


def _shares_table(results: Results) -> list[Table]:
    """The hypervolume of all runs, in percent of the union's. Both are measured from (0, 0)."""
    rows = []
    for instance, by_label in results.runs.items():
        volume = indicators.hypervolume(published_union(results.data, instance), (0, 0))
        for label, runs in by_label.items():
            figures: list[str | None] = [None, None]
            if volume:
                ours = [indicators.hypervolume(minimised_front(run), (0, 0)) for run in runs]
                shares = [100 * each / volume for each in ours]
                figures = [fixed(min(shares), 1), fixed(mean(shares), 1)]
            longest = max(whole_seconds([run]) for run in runs)
            rows.append([instance, label, len(runs), *figures, fixed(longest, 1)])
    headers = ["instance", "setting", "runs", "hypervolume %: least", "mean", "seconds: most"]
    return [Table("", headers, rows, [f"{_TITLE}. A dash means that their fronts are missing."])]


EXPERIMENTS = (
    Experiment(
        name="marti-schilde",
        title="weighted grasp-pr against Schilde et al.'s routes on 2_p273 and 2_p559",
        tasks=_default_tasks,
        tables=_shares_table,
        quick="three limits of each",
    ),
    Experiment(
        name="marti-defaults",
        title="the same at three limits, with one default changed at a time",
        tasks=_changed_tasks,
        tables=_shares_table,
        quick="one seed",
    ),
)
