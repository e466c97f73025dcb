"""The measurements of `exact`: what it proves within a minute, and how soon."""

from __future__ import annotations

from functools import partial
from statistics import median

from reference.experiments.comparison import fixed, gap, whole_seconds
from reference.experiments.data import published
from reference.experiments.helsgaun import optimum
from reference.experiments.tasks import Experiment, Results, Task
from reference.views.tables import Table

_SECONDS = 60


def _random_tasks(quick: bool) -> list[Task]:
    seeds = range(1, 6 if quick else 26)
    task = partial(Task, label="exact", algorithm="exact", time_limit=_SECONDS)
    return [task(f"uniform100-{seed}", generator=["uniform", 100, seed]) for seed in seeds]


def _library_tasks(table: str, suffix: str, most_cities: int, quick: bool) -> list[Task]:
    names = [row["instance"] for row in published(table) if int(row["cities"]) <= most_cities]
    if quick:
        names = names[::5]
    return [Task(n, "exact", "exact", files=[n + suffix], time_limit=_SECONDS) for n in names]


def _proof_table(results: Results) -> list[Table]:
    """The gap is that of our tour over our own bound. The published optimum stands beside them."""
    library = [*published("helsgaun-1"), *published("helsgaun-4")]
    optima = {row["instance"]: optimum(row) for row in library}
    rows: list[list[object]] = []
    times = []
    proofs = 0
    for name, by_label in results.runs.items():
        (run,) = by_label["exact"]
        cost, bound = run["cost"], run["lower_bound"]
        left = None if bound is None else gap(cost, bound)
        is_proved = run["stopped_by"] == "optimal"
        if is_proved:
            proofs += 1
        times.append(whole_seconds([run]))
        verdict = ["yes" if is_proved else "no", fixed(times[-1], 1)]
        rows.append([name, optima.get(name), cost, bound, fixed(left, 3), *verdict])
    verdict = [f"{proofs} of {len(times)}", fixed(median(times), 1)]
    rows.append(["count and median", None, None, None, None, *verdict])
    return [Table("", ["instance", "optimum", "ours", "bound", "gap %", "proved", "seconds"], rows)]


# Each run gets a new process, so that its time covers the compiler's warm-up.
_Cold = partial(Experiment, tables=_proof_table, cold=True)
EXPERIMENTS = (
    _Cold(
        name="exact-random",
        title="proofs for 100 random cities",
        tasks=_random_tasks,
        quick="5 of the 25 instances",
    ),
    _Cold(
        name="exact-tsp",
        title="proofs for TSPLIB up to 200 cities in 60 s",
        tasks=partial(_library_tasks, "helsgaun-1", ".tsp", 200),
        quick="every fifth instance",
    ),
    _Cold(
        name="exact-atsp",
        title="proofs for TSPLIB's asymmetric instances in 60 s",
        tasks=partial(_library_tasks, "helsgaun-4", ".atsp", 443),
        quick="every fifth instance",
    ),
)
