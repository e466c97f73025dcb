"""The experiments of Karapetyan and Gutin 2011.

A heuristic is named as in the paper: S2co-5 is Shortest with alpha 2, CO and acceptance rule 5.
2o and 2o-co are 2-opt under options 1 and 2, and 2o-3 is 2-opt under option 3.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from statistics import mean
from typing import Any, Callable

from reference.experiments.comparison import beside, fixed, gap, triple
from reference.experiments.data import published
from reference.experiments.tasks import Experiment, Outcome, Results, Task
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
_LIGHT = [name for names in _GROUPS.values() for name in names.split()]
# The competition's time limits, in seconds.
_LIMITS = (0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50)
# A heuristic is close to a winner if it is within 10% of its error and 20% of its time.
_ERROR_MARGIN = 0.1
_TIME_FACTOR = 1.2


def _heuristics() -> dict[str, tuple[str, dict[str, Any]]]:
    """Every heuristic of the competition, by its name, as an algorithm and its parameters."""
    heuristics = {}

    def add_lk(stem: str, variation: str, alpha: int, co: bool) -> None:
        for rule in (1, 2, 3, 4, 5):
            parameters = {"variation": variation, "alpha": alpha, "co": co, "acceptance": rule}
            heuristics[f"{stem}-{rule}"] = "gtsp-lk", parameters

    for letter, variation in (("B", "basic"), ("C", "closest"), ("S", "shortest")):
        for alpha in (2, 3, 4):
            add_lk(f"{letter}{alpha}", variation, alpha, co=False)
            add_lk(f"{letter}{alpha}co", variation, alpha, co=True)
    for alpha in (1, 2, 3):
        add_lk(f"E{alpha}", "exact", alpha, co=False)
    for k in (2, 3):
        for option, suffix in enumerate(("", "-co", "-3", "-4", "-5"), 1):
            heuristics[f"{k}o{suffix}"] = f"gtsp-{k}opt", {"option": option}
    return heuristics


_HEURISTICS = _heuristics()


def best_known() -> dict[str, int]:
    """The best known cost of each instance of Tables 3 and 4."""
    rows = [*published("karapetyan-3"), *published("karapetyan-4")]
    return {row["instance"]: int(row["best"]) for row in rows}


def _columns(table: str) -> list[str]:
    """The heuristics of a published table, without the memetic algorithm, which we do not run."""
    return [name for name in published(table)[0] if name not in ("instance", "best", "ma")]


def _tasks(names: Iterable[str], heuristics: Sequence[str], starts: int = 10) -> list[Task]:
    tasks = []
    for name in names:
        files = [name + ".gtsp"]
        for heuristic in heuristics:
            algorithm, parameters = _HEURISTICS[heuristic]
            for seed in range(1, starts + 1):
                tasks.append(Task(name, heuristic, algorithm, seed, files, parameters=parameters))
    return tasks


def _first_groups(count: int) -> list[str]:
    """The instances of this many of the smallest groups."""
    groups = list(_GROUPS.values())[:count]
    return [name for names in groups for name in names.split()]


def _small_tasks(quick: bool) -> list[Task]:
    names = [row["instance"] for row in published("karapetyan-3")]
    return _tasks(names, _columns("karapetyan-3"))


def _larger_tasks(quick: bool) -> list[Task]:
    names = [row["instance"] for row in published("karapetyan-4")]
    return _tasks(_first_groups(2) if quick else names, _columns("karapetyan-4"))


def _milliseconds(runs: Iterable[Outcome]) -> float:
    return mean(1000 * float(run["seconds"]) for run in runs)


def _error_tables(table: str, results: Results, by_size: bool) -> list[Table]:
    best = best_known()

    def error(name: str, runs: list[Outcome]) -> float:
        return mean(gap(run["cost"], best[name]) for run in runs)

    return _detailed_tables(table, results, error, "error %", digits=2, by_size=by_size)


def _time_tables(results: Results) -> list[Table]:
    def time(name: str, runs: list[Outcome]) -> float:
        return _milliseconds(runs)

    return _detailed_tables("karapetyan-5", results, time, "ms", digits=1, by_size=True)


def _detailed_tables(
    table: str,
    results: Results,
    measure: Callable[[str, list[Outcome]], float],
    unit: str,
    digits: int,
    by_size: bool,
) -> list[Table]:
    """Our figure beside the paper's for each instance and heuristic, and then their means.

    Both means cover the same instances. With `by_size`, light and heavy ones get their own too.
    """
    figures = {}  # for each instance and heuristic, the paper's figure and ours
    for row in published(table):
        name = row["instance"]
        for label, runs in results.runs.get(name, {}).items():
            figures[name, label] = float(row[label]), measure(name, runs)
    rows = [[*key, *beside(*pair, digits)] for key, pair in figures.items()]

    groups = {"Average": list(results.runs)}
    if by_size:
        groups["Light avg."] = [name for name in results.runs if name in _LIGHT]
        groups["Heavy avg."] = [name for name in results.runs if name not in _LIGHT]
    means = []
    for group, names in groups.items():
        for label in _columns(table):
            pairs = [figures[name, label] for name in names if (name, label) in figures]
            if pairs:
                theirs, ours = zip(*pairs)
                means.append([group, label, len(pairs), *beside(mean(theirs), mean(ours), digits)])
    return [
        Table("", ["instance", "heuristic", *triple(unit)], rows),
        Table("Means", ["row", "heuristic", "instances", *triple(unit)], means),
    ]


def _competition_tasks(quick: bool) -> list[Task]:
    if quick:
        heuristics = ["2o", *_columns("karapetyan-4"), "C3co-5", "S2co-4"]
        return _tasks(_first_groups(3), heuristics, starts=3)
    return _tasks(_LIGHT, list(_HEURISTICS))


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
    """Karapetyan and Gutin 2011, Sec. 4.1: for each time limit, the winner and those close to it.

    A winner must beat the winners of all lower limits, so some limits have none.
    """
    cells = {}
    to_beat = float("inf")
    for limit in limits:
        eligible = [entry for entry in entries if entry.longest <= limit and entry.error < to_beat]
        eligible.sort(key=lambda entry: (entry.error, entry.time))
        if eligible:
            winner = eligible[0]
            to_beat = winner.error
            cells[limit] = [entry for entry in eligible if _is_close(entry, winner)]
    return cells


def _is_close(entry: Entry, winner: Entry) -> bool:
    most_error = winner.error + _ERROR_MARGIN * abs(winner.error)
    return entry.error <= most_error and entry.time <= _TIME_FACTOR * winner.time


def _entries(results: Results) -> dict[str, list[Entry]]:
    """For each group, the heuristics that were run on all of its instances that have runs."""
    best = best_known()
    groups: dict[str, list[Entry]] = {}
    for group, names in _GROUPS.items():
        present = [name for name in names.split() if name in results.runs]
        if not present:
            continue
        for label in results.labels:
            if not all(label in results.runs[name] for name in present):
                continue
            errors = []
            times = []
            for name in present:
                for run in results.runs[name][label]:
                    errors.append(gap(run["cost"], best[name]))
                    times.append(run["seconds"])
            entry = Entry(label, mean(errors), mean(times), max(times))
            groups.setdefault(group, []).append(entry)
    return groups


def _competition_table(results: Results) -> list[Table]:
    paper = {(float(row["seconds"]), row["group"]): row for row in published("karapetyan-1")}
    rows = []
    for group, entries in _entries(results).items():
        cells = competition(entries)
        for limit in _LIMITS:
            theirs = paper.get((limit, group), {})
            if limit in cells:
                ours = ", ".join(entry.name for entry in cells[limit])
                errors = beside(theirs.get("error"), cells[limit][0].error, digits=1)
                rows.append([group, limit, theirs.get("heuristic"), ours, *errors])
            elif theirs:
                rows.append([group, limit, theirs["heuristic"], None, theirs["error"], None, None])
    headers = ["group", "seconds", "winner: paper", "ours", *triple("error %")]
    note = "The memetic algorithm ma is a comparator of the paper's, and is not run here."
    return [Table("", headers, rows, [note])]


def _distance_table(results: Results) -> list[Table]:
    """Karapetyan and Gutin 2011, Sec. 4.1: d(H), over the groups whose winner has an error."""
    distances: dict[str, list[float]] = {}
    for entries in _entries(results).values():
        cells = competition(entries)
        for entry in entries:
            error = _error_to_beat(entry, cells)
            if error > 0:
                distances.setdefault(entry.name, []).append(gap(entry.error, error))
    paper = {row["heuristic"]: row["distance"] for row in published("karapetyan-2")}
    rows = []
    for name in sorted(distances, key=lambda name: mean(distances[name])):
        runs = [run for by_label in results.runs.values() for run in by_label.get(name, ())]
        distance = beside(paper.get(name), mean(distances[name]), digits=0)
        rows.append([name, len(distances[name]), *distance, fixed(_milliseconds(runs), 1)])
    return [Table("", ["heuristic", "groups", *triple("d(H) %"), "mean ms"], rows)]


def _error_to_beat(entry: Entry, cells: dict[float, list[Entry]]) -> float:
    """The least error of a winner within the lowest time limit that the entry keeps, or 0."""
    its_limit = min((limit for limit in _LIMITS if entry.longest <= limit), default=0)
    winners = [cell[0] for limit, cell in cells.items() if limit <= its_limit]
    return min((winner.error for winner in winners), default=0)


_SOME = "11 heuristics, the three smallest groups, 3 starts"
EXPERIMENTS = (
    Experiment(
        name="karapetyan-1",
        title="Table 1: the fair competition",
        tasks=_competition_tasks,
        tables=_competition_table,
        quick=_SOME,
        log="karapetyan-1-2",
    ),
    Experiment(
        name="karapetyan-2",
        title="Table 2: the most successful heuristics",
        tasks=_competition_tasks,
        tables=_distance_table,
        quick=_SOME,
        log="karapetyan-1-2",
    ),
    Experiment(
        name="karapetyan-3",
        title="Table 3: errors on small instances",
        tasks=_small_tasks,
        tables=partial(_error_tables, "karapetyan-3", by_size=False),
        quick="the same",
    ),
    Experiment(
        name="karapetyan-4",
        title="Table 4: errors on larger instances",
        tasks=_larger_tasks,
        tables=partial(_error_tables, "karapetyan-4", by_size=True),
        quick="the two smallest groups",
        log="karapetyan-4-5",
    ),
    Experiment(
        name="karapetyan-5",
        title="Table 5: times on larger instances",
        tasks=_larger_tasks,
        tables=_time_tables,
        quick="the two smallest groups",
        log="karapetyan-4-5",
    ),
)
