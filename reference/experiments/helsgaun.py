"""The experiments of Helsgaun 2000."""

from __future__ import annotations

from functools import partial
from math import sqrt
from statistics import mean

from reference.core.context import Context
from reference.core.costs import Matrix
from reference.experiments.comparison import beside, fixed, gap, triple, whole_seconds
from reference.experiments.data import published
from reference.experiments.tasks import Experiment, Outcome, Results, Task
from reference.tsp.candidates import alpha_nearest, nodes_of
from reference.tsp.one_tree import Transformed
from reference.tsp.parameters import LkhParameters
from reference.tsp.preprocessing import preprocess
from reference.views.tables import Table

# Where today's files and double precision give another optimum: see docs/errata.md.
_TODAY = {
    "ali535": 202339,
    "tsp225": 3916,
    "d657": 48913,
    "dsj1000": 18660188,
    "ry48p": 14422,
    "linhp318": 45214,
}


def optimum(row: dict[str, str]) -> int:
    return _TODAY.get(row["instance"], int(row["optimum"]))


def _library_tasks(table: str, extension: str, quick: bool) -> list[Task]:
    """Helsgaun 2000, Sec. 6: 100 runs below 1000 cities and 10 above, each ending at
    the optimum.
    """
    rows = sorted(published(table), key=lambda row: int(row["cities"]))
    return [
        Task(
            row["instance"], "lkh", "lkh", seed, [row["instance"] + extension], target=optimum(row)
        )
        for row in rows
        if not quick or int(row["cities"]) <= (300 if extension == ".tsp" else 443)
        for seed in range(1, 1 + (10 if quick or int(row["cities"]) >= 1000 else 100))
    ]


def _success(runs: list[Outcome], best: int) -> float:
    return 100 * mean(float(run["cost"] == best) for run in runs)


def _paper_success(row: dict[str, str]) -> float:
    return 100 * int(row["successes"]) / int(row["runs"])


def _library_table(table: str, results: Results) -> list[Table]:
    rows: list[list[object]] = []
    figures = []
    for row in published(table):
        for runs in results.runs.get(row["instance"], {}).values():
            best = optimum(row)
            mean_gap = mean(gap(run["cost"], best) for run in runs)
            figures.append(
                (_paper_success(row), _success(runs, best), float(row["mean_gap"]), mean_gap)
            )
            times = fixed(runs[0]["preparation"]), fixed(mean(run["seconds"] for run in runs))
            cells = (
                *beside(*figures[-1][:2], 0),
                *beside(*figures[-1][2:], 3),
                runs[0]["lower_bound"],
                *times,
            )
            rows.append([row["instance"], len(runs), *cells])
    means = [mean(column) for column in zip(*figures)]
    rows.append(
        [
            f"mean of {len(rows)}",
            None,
            *beside(means[0], means[1], 1),
            *beside(means[2], means[3], 3),
            None,
            None,
            None,
        ]
    )
    headers = [
        "instance",
        "runs",
        *triple("success %"),
        *triple("mean gap %"),
        "bound",
        "pre s",
        "run s",
    ]
    return [Table("", headers, rows)]


def _open_tasks(quick: bool) -> list[Task]:
    """The paper gives no protocol, and took up to two weeks for one instance."""
    return [
        Task(
            row["instance"],
            "lkh",
            "lkh",
            1,
            [row["instance"] + ".tsp"],
            time_limit=60 if quick else None,
        )
        for row in published("helsgaun-2-3")
        if not quick or row["instance"] in ("d2103", "rl11849")
    ]


def _open_table(results: Results) -> list[Table]:
    rows = [
        [
            row["instance"],
            *beside(row["new_upper_bound"], runs[0]["cost"], 0),
            *beside(row["lower_bound"], runs[0]["lower_bound"] or 0, 0),
        ]
        for row in published("helsgaun-2-3")
        for runs in results.runs.get(row["instance"], {}).values()
    ]
    note = (
        "The published lower bounds are TSPLIB's, from branch and cut. Ours are 1-tree bounds, or "
        "0."
    )
    return [Table("", ["instance", *triple("upper bound"), *triple("lower bound")], rows, [note])]


def _leapers(variant: int) -> list[tuple[str, list[int], int, dict[str, str]]]:
    leapers = []
    for row in published("helsgaun-5-6"):
        r, s, rows, columns = (int(row[name]) for name in ("r", "s", "rows", "columns"))
        if int(row["variant"]) == variant:
            best = int(row["optimum"]) + 100 * (variant - 1) * rows * columns
            leapers.append((f"{{{r},{s}}} {rows}x{columns}", [r, s, rows, columns], best, row))
    return leapers


def _leaper_tasks(variant: int, quick: bool) -> list[Task]:
    return [
        Task(name, "lkh", "lkh", seed, generator=["leaper", *board, variant], target=best)
        for name, board, best, row in _leapers(variant)
        for seed in range(1, 1 + (5 if quick else int(row["runs"])))
    ]


def _leaper_table(variant: int, results: Results) -> list[Table]:
    rows = [
        [
            name,
            len(runs),
            *beside(_paper_success(row), _success(runs, best), 0),
            *beside(row["mean_trials"], mean(run["trials"] for run in runs), 1),
            fixed(mean(run["seconds"] for run in runs)),
        ]
        for name, _, best, row in _leapers(variant)
        for runs in results.runs.get(name, {}).values()
    ]
    return [Table("", ["leaper", "runs", *triple("success %"), *triple("trials"), "run s"], rows)]


def _perverse_tasks(subgradient: bool, quick: bool) -> list[Task]:
    parameters = {"initial_period": 1000} if subgradient else {"subgradient": False}
    return [
        Task(
            str(k),
            "lkh",
            "lkh",
            seed,
            generator=["perverse", k],
            parameters=parameters,
            target=8 * k,
        )
        for k in range(3, 11)
        for seed in range(1, 1 + (1 if subgradient else 20 if quick else 100))
    ]


def _perverse_table(results: Results) -> list[Table]:
    rows = [
        [
            row["k"],
            len(runs),
            *beside(_paper_success(row), _success(runs, 8 * int(row["k"])), 0),
            *beside(row["mean_gap"], mean(gap(run["cost"], 8 * int(row["k"])) for run in runs), 1),
        ]
        for row in published("helsgaun-7")
        for runs in results.runs.get(row["k"], {}).values()
    ]
    return [Table("", ["k", "runs", *triple("success %"), *triple("mean gap %")], rows)]


def _ascent_table(results: Results) -> list[Table]:
    seconds = dict(zip(range(3, 11), (0.0, 0.0, 0.0, 0.1, 0.1, 0.1, 0.1, 0.2)))
    rows = [
        [
            k,
            8 * int(k),
            runs[0]["lower_bound"],
            runs[0]["cost"],
            *beside(0, runs[0]["trials"], 0),
            *beside(seconds[int(k)], whole_seconds(runs), 1),
        ]
        for k, row in results.runs.items()
        for runs in row.values()
    ]
    return [
        Table("", ["k", "optimum", "bound", "cost", *triple("trials"), *triple("seconds")], rows)
    ]


def _random_tasks(quick: bool) -> list[Task]:
    parameters = {"max_trials": 10} if quick else {}
    sizes = (500, 1000, 1500, 2000, 3000, 5000) if quick else range(500, 5001, 500)
    return [
        Task(str(n), "lkh", "lkh", generator=["uniform", n, n], parameters=parameters)
        for n in sizes
    ]


def _random_table(results: Results) -> list[Table]:
    """The square's border adds a term in 1/sqrt(n), so K is the intercept of a line in that."""
    points = [
        (1 / sqrt(int(n)), row["lkh"][0]["cost"] / sqrt(int(n)) / 10**4)
        for n, row in results.runs.items()
    ]
    rows = [[n, *beside(0.7124, ratio, 4)] for n, (_, ratio) in zip(results.runs, points)]
    x0, y0 = (mean(column) for column in zip(*points))
    if len(points) > 1:
        slope = sum((x - x0) * (y - y0) for x, y in points) / sum((x - x0) ** 2 for x, _ in points)
        rows.append(["limit, fitted", *beside(0.7124, y0 - slope * x0, 4)])
    return [Table("", ["n", *triple("length / (10^4 sqrt n)")], rows)]


def _rank_tasks(quick: bool) -> list[Task]:
    return [Task("att532", "lkh", "lkh", seed, ["att532.tsp"], target=27686) for seed in (1, 2, 3)]


def _rank_table(results: Results) -> list[Table]:
    """Helsgaun 2000, Sec. 4.1: where the edges of an optimal tour stand in each node's list."""
    costs, context = results.tasks["att532"].located(results.data).problem().costs, Context()
    best = min(results.runs["att532"]["lkh"], key=lambda run: run["cost"])

    def by_alpha(subgradient: bool) -> Matrix:
        prepared = preprocess(costs, LkhParameters(subgradient=subgradient), context)
        assert prepared.tree
        return nodes_of(
            alpha_nearest(
                prepared.tree, Transformed(costs, prepared.pi, 100), costs.n, context.budget
            )
        )

    rows, tour = [], best["tour"]
    for name, lists, worst, average in (
        ("cost", costs.nearest(costs.n, context.budget), 22, 2.4),
        ("alpha", by_alpha(False), 14, 2.1),
        ("alpha after the ascent", by_alpha(True), 5, 1.7),
    ):
        ranks = [
            (lists[a].index(b) + 1, lists[b].index(a) + 1)
            for a, b in zip(tour, tour[1:] + tour[:1])
        ]
        rows.append(
            [
                name,
                worst,
                max(map(max, ranks)),
                max(map(min, ranks)),
                *beside(average, mean(map(mean, ranks))),
            ]
        )
    headers = [
        "nearness",
        "worst: paper",
        "ours, at the worse end",
        "at the better end",
        *triple("mean rank"),
    ]
    return [
        Table("", headers, rows, [f"The tour has length {best['cost']}; the optimum is 27686."])
    ]


_COMPARED = {"lin318": 42029, "att532": 27686}


def _original_tasks(quick: bool) -> list[Task]:
    variants = {"lk, 1 trial": 1, "lk, 20 trials": 20, "lkh, 1 trial": 1, "lkh, 20 trials": 20}
    return [
        Task(
            name,
            label,
            label.split(",")[0],
            seed,
            [name + ".tsp"],
            parameters={"max_trials": trials},
            target=best,
        )
        for name, best in _COMPARED.items()
        for label, trials in variants.items()
        for seed in range(1, 1 + (10 if quick else 100))
    ]


def _original_table(results: Results) -> list[Table]:
    rows = [
        [
            name,
            label,
            len(runs),
            fixed(_success(runs, _COMPARED[name]), 0),
            fixed(mean(gap(run["cost"], _COMPARED[name]) for run in runs), 3),
            fixed(mean(run["seconds"] for run in runs)),
        ]
        for name, row in results.runs.items()
        for label, runs in row.items()
    ]
    note = "The paper: Lin and Kernighan's own tour of lin318 was 1.3% above the optimum."
    return [
        Table(
            "", ["instance", "algorithm", "runs", "success %", "mean gap %", "run s"], rows, [note]
        )
    ]


EXPERIMENTS = (
    Experiment(
        "helsgaun-1",
        "Table 1: symmetric problems",
        partial(_library_tasks, "helsgaun-1", ".tsp"),
        partial(_library_table, "helsgaun-1"),
        "up to 300 cities, 10 runs",
    ),
    Experiment(
        "helsgaun-2",
        "Table 2: bounds for the open problems",
        _open_tasks,
        _open_table,
        "d2103 and rl11849 for 60 s",
        "helsgaun-2-3",
    ),
    Experiment(
        "helsgaun-3",
        "Table 3: improved upper bounds",
        _open_tasks,
        _open_table,
        "d2103 and rl11849 for 60 s",
        "helsgaun-2-3",
    ),
    Experiment(
        "helsgaun-4",
        "Table 4: asymmetric problems",
        partial(_library_tasks, "helsgaun-4", ".atsp"),
        partial(_library_table, "helsgaun-4"),
        "10 runs",
    ),
    Experiment(
        "helsgaun-5",
        "Table 5: leapers, variant 1",
        partial(_leaper_tasks, 1),
        partial(_leaper_table, 1),
        "5 runs",
    ),
    Experiment(
        "helsgaun-6",
        "Table 6: leapers, variant 2",
        partial(_leaper_tasks, 2),
        partial(_leaper_table, 2),
        "5 runs",
    ),
    Experiment(
        "helsgaun-7",
        "Table 7: perverse problems without the ascent",
        partial(_perverse_tasks, False),
        _perverse_table,
        "20 runs",
    ),
    Experiment(
        "helsgaun-8",
        "Table 8: perverse problems with the ascent",
        partial(_perverse_tasks, True),
        _ascent_table,
        "the same",
    ),
    Experiment(
        "helsgaun-figure-9",
        "Figure 9: random Euclidean problems",
        _random_tasks,
        _random_table,
        "six sizes, 10 trials",
    ),
    Experiment(
        "helsgaun-ranks",
        "Sec. 4.1: the ranks of att532's optimal edges",
        _rank_tasks,
        _rank_table,
        "the same",
    ),
    Experiment(
        "helsgaun-original",
        "Sec. 4: the original algorithm against the modified one",
        _original_tasks,
        _original_table,
        "10 runs",
    ),
)
