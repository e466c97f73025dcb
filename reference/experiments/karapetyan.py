"""The experiments of Karapetyan and Gutin 2011.

A heuristic is named as in the paper: S2co-5 is Shortest with alpha 2, CO and acceptance rule 5.
2o and 2o-co are 2-opt under options 1 and 2, and 2o-3 is 2-opt under option 3.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from statistics import mean
from typing import Any

from reference.experiments.comparison import beside, fixed, gap, triple
from reference.experiments.data import published
from reference.experiments.tasks import Experiment, Results, Task
from reference.views.tables import Table

_GROUPS = {
    "Tiniest": "30ch150 30kroa150 30krob150 31pr152 32u159 39rat195",
    "Tiny": "40kroa200 40krob200 41gr202 45ts225 45tsp225 46pr226",
    "Small": "46gr229 53gil262 56a280 60pr299 64lin318",
    "Moderate": "80rd400 84fl417 87gr431 88pr439 89pcb442",
    "Large": "99d493 107att532 107ali535 113pa561 115u574 115rat575",
    "Huge": "132d657 134gr666 145u724 157rat783",
    "Giant": "200dsj1000 201pr1002 212u1060 217vm1084",
}
_LIGHT = " ".join(_GROUPS.values()).split()
_LIMITS = (0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50)
_OPTIONS = {"": 1, "-co": 2, "-3": 3, "-4": 4, "-5": 5}
_ALL = [
    *(
        f"{v}{alpha}{co}-{rule}"
        for v in "BCS"
        for alpha in (2, 3, 4)
        for co in ("", "co")
        for rule in range(1, 6)
    ),
    *(f"E{alpha}-{rule}" for alpha in (1, 2, 3) for rule in range(1, 6)),
    *(f"{k}o{option}" for k in (2, 3) for option in _OPTIONS),
]


def best_known() -> dict[str, int]:
    return {row["instance"]: int(row["best"]) for n in "34" for row in published(f"karapetyan-{n}")}


def _columns(table: str) -> list[str]:
    return [name for name in published(table)[0] if name not in ("instance", "best", "ma")]


def _tasks(names: Iterable[str], heuristics: Sequence[str], starts: int = 10) -> list[Task]:
    return [
        Task(
            name,
            heuristic,
            _algorithm(heuristic)[0],
            seed,
            [name + ".gtsp"],
            parameters=_algorithm(heuristic)[1],
        )
        for name in names
        for heuristic in heuristics
        for seed in range(1, starts + 1)
    ]


def _algorithm(heuristic: str) -> tuple[str, dict[str, Any]]:
    match = re.fullmatch(r"([BCSE])(\d)(co)?-(\d)", heuristic)
    if not match:
        return f"gtsp-{heuristic[0]}opt", {"option": _OPTIONS[heuristic[2:]]}
    variation = {"B": "basic", "C": "closest", "S": "shortest", "E": "exact"}[match[1]]
    return "gtsp-lk", {
        "variation": variation,
        "alpha": int(match[2]),
        "co": bool(match[3]),
        "acceptance": int(match[4]),
    }


def _detailed_tasks(table: str, quick: bool) -> list[Task]:
    names = [row["instance"] for row in published(table)]
    return _tasks(_LIGHT[:12] if quick and table == "karapetyan-4" else names, _columns(table))


def _detailed_table(table: str, results: Results) -> list[Table]:
    """Errors in percent or, for Table 5, times in milliseconds. Means cover the same instances."""
    best, digits = best_known(), 1 if table == "karapetyan-5" else 2
    figures = {
        (row["instance"], label): (
            float(row[label]),
            mean(
                1000 * run["seconds"]
                if table == "karapetyan-5"
                else gap(run["cost"], best[row["instance"]])
                for run in runs
            ),
        )
        for row in published(table)
        for label, runs in results.runs.get(row["instance"], {}).items()
    }
    rows = [[*key, *beside(*pair, digits)] for key, pair in figures.items()]
    names = list(results.runs)
    groups = {"Average": names, "Light avg.": _LIGHT, "Heavy avg.": set(names) - set(_LIGHT)}
    means = []
    for group, members in list(groups.items())[: 1 if table == "karapetyan-3" else 3]:
        for label in _columns(table):
            pairs = [
                figures[name, label]
                for name in names
                if name in members and (name, label) in figures
            ]
            if pairs:
                means.append(
                    [
                        group,
                        label,
                        len(pairs),
                        *beside(mean(p[0] for p in pairs), mean(p[1] for p in pairs), digits),
                    ]
                )
    measure = triple("ms" if table == "karapetyan-5" else "error %")
    return [
        Table("", ["instance", "heuristic", *measure], rows),
        Table("Means", ["row", "heuristic", "instances", *measure], means),
    ]


def _competition_tasks(quick: bool) -> list[Task]:
    if quick:
        return _tasks(_LIGHT[:17], ["2o", *_columns("karapetyan-4"), "C3co-5", "S2co-4"], 3)
    return _tasks(_LIGHT, _ALL)


@dataclass(frozen=True)
class Entry:
    """A heuristic on a group of instances: its mean error and time, and its longest time."""

    name: str
    error: float
    time: float
    longest: float


def competition(
    entries: Sequence[Entry], limits: Sequence[float] = _LIMITS
) -> dict[float, list[Entry]]:
    """Karapetyan and Gutin 2011, Sec. 4.1: for each time limit, the winner and those
    close to it.
    """
    cells, to_beat = {}, float("inf")
    for limit in limits:
        eligible = [entry for entry in entries if entry.longest <= limit and entry.error < to_beat]
        eligible.sort(key=lambda entry: (entry.error, entry.time))
        if eligible:
            winner, to_beat = eligible[0], eligible[0].error
            margin = 0.1 * abs(winner.error)
            cells[limit] = [
                e
                for e in eligible
                if e.error <= winner.error + margin and e.time <= 1.2 * winner.time
            ]
    return cells


def _entries(results: Results) -> dict[str, list[Entry]]:
    best, groups = best_known(), dict[str, list[Entry]]()
    for group, names in _GROUPS.items():
        present = [name for name in names.split() if name in results.runs]
        for label in results.labels if present else ():
            if all(label in results.runs[name] for name in present):
                runs = [
                    (gap(run["cost"], best[name]), run["seconds"])
                    for name in present
                    for run in results.runs[name][label]
                ]
                errors, times = zip(*runs)
                groups.setdefault(group, []).append(
                    Entry(label, mean(errors), mean(times), max(times))
                )
    return groups


def _competition_table(results: Results) -> list[Table]:
    paper = {(float(row["seconds"]), row["group"]): row for row in published("karapetyan-1")}
    rows = []
    for group, entries in _entries(results).items():
        cells = competition(entries)
        for limit in _LIMITS:
            theirs, ours = paper.get((limit, group), {}), cells.get(limit, [])
            errors = (
                beside(theirs.get("error"), ours[0].error, 1)
                if ours
                else [theirs.get("error"), None, None]
            )
            if theirs or ours:
                rows.append(
                    [
                        group,
                        limit,
                        theirs.get("heuristic"),
                        ", ".join(e.name for e in ours) or None,
                        *errors,
                    ]
                )
    note = "The memetic algorithm ma is a comparator of the paper's, and is not run here."
    return [
        Table("", ["group", "seconds", "winner: paper", "ours", *triple("error %")], rows, [note])
    ]


def _distance_table(results: Results) -> list[Table]:
    """Karapetyan and Gutin 2011, Sec. 4.1: d(H), over the groups whose winner has an error."""
    distances: dict[str, list[float]] = {}
    for entries in _entries(results).values():
        cells = competition(entries)
        for entry in entries:
            limit = next((limit for limit in _LIMITS if entry.longest <= limit), 0)
            error = min(
                (cell[0].error for within, cell in cells.items() if within <= limit), default=0
            )
            if error > 0:
                distances.setdefault(entry.name, []).append(gap(entry.error, error))
    paper = {row["heuristic"]: row["distance"] for row in published("karapetyan-2")}
    rows = [
        [
            name,
            len(values),
            *beside(paper.get(name), mean(values), 0),
            fixed(
                mean(
                    1000 * run["seconds"]
                    for row in results.runs.values()
                    for run in row.get(name, ())
                ),
                1,
            ),
        ]
        for name, values in sorted(distances.items(), key=lambda item: mean(item[1]))
    ]
    return [Table("", ["heuristic", "groups", *triple("d(H) %"), "mean ms"], rows)]


_SOME = "11 heuristics, the three smallest groups, 3 starts"
EXPERIMENTS = (
    Experiment(
        "karapetyan-1",
        "Table 1: the fair competition",
        _competition_tasks,
        _competition_table,
        _SOME,
        "karapetyan-1-2",
    ),
    Experiment(
        "karapetyan-2",
        "Table 2: the most successful heuristics",
        _competition_tasks,
        _distance_table,
        _SOME,
        "karapetyan-1-2",
    ),
    Experiment(
        "karapetyan-3",
        "Table 3: errors on small instances",
        partial(_detailed_tasks, "karapetyan-3"),
        partial(_detailed_table, "karapetyan-3"),
        "the same",
    ),
    Experiment(
        "karapetyan-4",
        "Table 4: errors on larger instances",
        partial(_detailed_tasks, "karapetyan-4"),
        partial(_detailed_table, "karapetyan-4"),
        "the two smallest groups",
        "karapetyan-4-5",
    ),
    Experiment(
        "karapetyan-5",
        "Table 5: times on larger instances",
        partial(_detailed_tasks, "karapetyan-4"),
        partial(_detailed_table, "karapetyan-5"),
        "the two smallest groups",
        "karapetyan-4-5",
    ),
)
