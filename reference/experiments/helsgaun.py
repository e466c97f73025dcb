"""The experiments of Helsgaun 2000."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from itertools import product
from math import sqrt
from statistics import mean
from typing import Any, NamedTuple

from reference.core.context import Context
from reference.core.costs import Matrix
from reference.core.tours import tour_edges
from reference.experiments._numbers import fitted_line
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

_Row = dict[str, str]  # of a published table

_DIAMONDS = range(3, 11)  # the values of k in Tables 7 and 8
_ALPHA_0 = "lkh, alpha 0"  # the label of Table 7's runs with a bound on alpha
_TABLE_8_SECONDS = dict(zip(_DIAMONDS, (0.0, 0.0, 0.0, 0.1, 0.1, 0.1, 0.1, 0.2)))
_K = 0.7124  # the limit of a tour's length / sqrt(n), for n random points in the unit square
_SIDE = 10**4  # of the square that `instances.uniform` fills
_OPTIMA = {"lin318": 42029, "att532": 27686}
_NEIGHBOURS = (5, 8, 10)
_CLOSE_UPS = ("first", "best")


def optimum(row: dict[str, str]) -> int:
    """The optimum of the instance in a row of Table 1 or 4, as today's file has it."""
    return _TODAY.get(row["instance"], int(row["optimum"]))


def _runs(count: int, task: Task) -> list[Task]:
    """The task with each of the seeds from 1 to `count`."""
    return [replace(task, seed=seed) for seed in range(1, count + 1)]


def _lkh(instance: str, **details: Any) -> Task:
    return Task(instance, label="lkh", algorithm="lkh", **details)


def _runs_of(results: Results, instance: str, label: str = "lkh") -> list[Outcome]:
    """The finished runs with this label on an instance. There may be none."""
    return results.runs.get(instance, {}).get(label, [])


def _success(runs: list[Outcome], best: int) -> float:
    """The percentage of the runs that found the optimum."""
    successes = sum(1 for run in runs if run["cost"] == best)
    return 100 * (successes / len(runs))


def _paper_success(row: _Row) -> float:
    return 100 * int(row["successes"]) / int(row["runs"])


def _mean_gap(runs: list[Outcome], best: int) -> float:
    return mean(gap(run["cost"], best) for run in runs)


def _run_seconds(runs: list[Outcome]) -> str | None:
    return fixed(mean(run["seconds"] for run in runs))


def _library_tasks(table: str, extension: str, most_if_quick: int, quick: bool) -> list[Task]:
    """Helsgaun 2000, Sec. 6: 100 runs below 1000 cities, and 10 runs from there on.

    Each run ends at the optimum. The quick subset has up to `most_if_quick` cities.
    """
    tasks = []
    for row in sorted(published(table), key=lambda row: int(row["cities"])):
        name = row["instance"]
        cities = int(row["cities"])
        if quick and cities > most_if_quick:
            continue
        count = 10 if quick or cities >= 1000 else 100
        tasks += _runs(count, _lkh(name, files=[name + extension], target=optimum(row)))
    return tasks


def _library_table(table: str, results: Results) -> list[Table]:
    rows: list[list[object]] = []
    successes = []  # for each instance, the paper's figure and ours
    gaps = []
    for row in published(table):
        runs = _runs_of(results, row["instance"])
        if not runs:
            continue
        success = _paper_success(row), _success(runs, optimum(row))
        mean_gap = float(row["mean_gap"]), _mean_gap(runs, optimum(row))
        successes.append(success)
        gaps.append(mean_gap)
        quality = [*beside(*success, digits=0), *beside(*mean_gap, digits=3)]
        times = [fixed(runs[0]["preparation"]), _run_seconds(runs)]
        rows.append([row["instance"], len(runs), *quality, runs[0]["lower_bound"], *times])
    means = [*_means_beside(successes, digits=1), *_means_beside(gaps, digits=3)]
    rows.append([f"mean of {len(rows)}", None, *means, None, None, None])
    compared = [*triple("success %"), *triple("mean gap %")]
    return [Table("", ["instance", "runs", *compared, "bound", "pre s", "run s"], rows)]


def _means_beside(pairs: list[tuple[float, float]], digits: int) -> list[str | None]:
    theirs, ours = zip(*pairs)
    return beside(mean(theirs), mean(ours), digits)


def _open_tasks(quick: bool) -> list[Task]:
    """The paper gives no protocol, and took up to two weeks for one instance."""
    names = [row["instance"] for row in published("helsgaun-2-3")]
    time_limit = None
    if quick:
        names = [name for name in names if name in ("d2103", "rl11849")]
        time_limit = 60
    return [_lkh(name, files=[name + ".tsp"], time_limit=time_limit) for name in names]


def _open_table(results: Results) -> list[Table]:
    rows = []
    for row in published("helsgaun-2-3"):
        runs = _runs_of(results, row["instance"])
        if runs:
            upper = beside(row["new_upper_bound"], runs[0]["cost"], digits=0)
            lower = beside(row["lower_bound"], runs[0]["lower_bound"] or 0, digits=0)
            rows.append([row["instance"], *upper, *lower])
    note = (
        "The published lower bounds are TSPLIB's, from branch and cut. "
        "Ours are 1-tree bounds, or 0."
    )
    return [Table("", ["instance", *triple("upper bound"), *triple("lower bound")], rows, [note])]


class _Leaper(NamedTuple):
    """A row of Table 5 or 6. `arguments` are those of `instances.leaper`."""

    name: str
    arguments: list[int]
    optimum: int
    row: _Row


def _leapers(variant: int) -> list[_Leaper]:
    leapers = []
    for row in published("helsgaun-5-6"):
        if int(row["variant"]) != variant:
            continue
        r, s = int(row["r"]), int(row["s"])
        rows, columns = int(row["rows"]), int(row["columns"])
        # The published optimum leaves out what every move costs: 100 in variant 2.
        best = int(row["optimum"]) + 100 * (variant - 1) * rows * columns
        name = f"{{{r},{s}}} {rows}x{columns}"
        leapers.append(_Leaper(name, [r, s, rows, columns, variant], best, row))
    return leapers


def _leaper_tasks(variant: int, quick: bool) -> list[Task]:
    tasks = []
    for leaper in _leapers(variant):
        count = 5 if quick else int(leaper.row["runs"])
        generator = ["leaper", *leaper.arguments]
        tasks += _runs(count, _lkh(leaper.name, generator=generator, target=leaper.optimum))
    return tasks


def _leaper_table(variant: int, results: Results) -> list[Table]:
    rows = []
    for leaper in _leapers(variant):
        runs = _runs_of(results, leaper.name)
        if runs:
            success = beside(_paper_success(leaper.row), _success(runs, leaper.optimum), digits=0)
            our_trials = mean(run["trials"] for run in runs)
            trials = beside(leaper.row["mean_trials"], our_trials, digits=1)
            rows.append([leaper.name, len(runs), *success, *trials, _run_seconds(runs)])
    return [Table("", ["leaper", "runs", *triple("success %"), *triple("trials"), "run s"], rows)]


def _perverse_optimum(k: int) -> int:
    return 8 * k


def _perverse_runs(count: int, parameters: dict[str, Any]) -> list[Task]:
    tasks = []
    for k in _DIAMONDS:
        best = _perverse_optimum(k)
        task = _lkh(str(k), generator=["perverse", k], parameters=parameters, target=best)
        tasks += _runs(count, task)
    return tasks


def _perverse_tasks(quick: bool) -> list[Task]:
    """The paper does not say which of the candidate sets of Sec. 4.1 it used, so both are run."""
    five_nearest = _five_nearest_tasks(quick)
    # No node of these instances has as many as 30 edges with alpha 0.
    by_bound = {"subgradient": False, "alpha_below": 1, "max_candidates": 30}
    return five_nearest + [replace(t, label=_ALPHA_0, parameters=by_bound) for t in five_nearest]


def _five_nearest_tasks(quick: bool) -> list[Task]:
    return _perverse_runs(20 if quick else 100, {"subgradient": False})


def _perverse_tables(results: Results) -> list[Table]:
    return [_perverse_table(results, label) for label in results.labels]


def _perverse_table(results: Results, label: str) -> Table:
    rows = []
    for row in published("helsgaun-7"):
        runs = _runs_of(results, row["k"], label)
        if runs:
            best = _perverse_optimum(int(row["k"]))
            success = beside(_paper_success(row), _success(runs, best), digits=0)
            mean_gap = beside(row["mean_gap"], _mean_gap(runs, best), digits=1)
            rows.append([row["k"], len(runs), *success, *mean_gap])
    title = "With every edge of alpha 0 as a candidate" if label == _ALPHA_0 else ""
    return Table(title, ["k", "runs", *triple("success %"), *triple("mean gap %")], rows)


def _ascent_tasks(quick: bool) -> list[Task]:
    return _perverse_runs(1, {"initial_period": 1000})


def _ascent_table(results: Results) -> list[Table]:
    """In the paper the ascent alone solves these problems, so they take no trial."""
    rows = []
    for k in _DIAMONDS:
        runs = _runs_of(results, str(k))
        if runs:
            costs = [_perverse_optimum(k), runs[0]["lower_bound"], runs[0]["cost"]]
            trials = beside(0, runs[0]["trials"], digits=0)
            seconds = beside(_TABLE_8_SECONDS[k], whole_seconds(runs), digits=1)
            rows.append([str(k), *costs, *trials, *seconds])
    headers = ["k", "optimum", "bound", "cost", *triple("trials"), *triple("seconds")]
    return [Table("", headers, rows)]


def _random_tasks(quick: bool) -> list[Task]:
    """Each instance has its size as its seed."""
    parameters = {"max_trials": 10} if quick else {}
    sizes = (500, 1000, 1500, 2000, 3000, 5000) if quick else range(500, 5001, 500)
    return [_lkh(str(n), generator=["uniform", n, n], parameters=parameters) for n in sizes]


def _random_table(results: Results) -> list[Table]:
    """The square's border adds a term in 1/sqrt(n), so K is the intercept of a line in that."""
    rows = []
    points = []
    for name, task in results.tasks.items():
        _, n, _ = task.generator
        ratio = _runs_of(results, name)[0]["cost"] / sqrt(n) / _SIDE
        points.append((1 / sqrt(n), ratio))
        rows.append([name, *beside(_K, ratio, digits=4)])
    if len(points) > 1:
        _, intercept = fitted_line(points)
        rows.append(["limit, fitted", *beside(_K, intercept, digits=4)])
    return [Table("", ["n", *triple("length / (10^4 sqrt n)")], rows)]


def _rank_tasks(quick: bool) -> list[Task]:
    return _runs(3, _lkh("att532", files=["att532.tsp"], target=_OPTIMA["att532"]))


def _rank_table(results: Results) -> list[Table]:
    """Helsgaun 2000, Sec. 4.1: where the edges of an optimal tour stand in each node's list."""
    costs = results.tasks["att532"].located(results.data).problem().costs
    context = Context()
    best = min(_runs_of(results, "att532"), key=lambda run: run["cost"])

    def by_alpha(subgradient: bool) -> Matrix:
        parameters = LkhParameters(subgradient=subgradient)
        prepared = preprocess(costs, parameters, context)
        assert prepared.tree
        D = Transformed(costs, prepared.pi, parameters.precision)
        return nodes_of(alpha_nearest(prepared.tree, D, costs.n, context.budget))

    def row(name: str, lists: Matrix, paper_worst: int, paper_mean: float) -> list[object]:
        # An edge has a rank in the list of each of its two ends.
        ranks = [
            (lists[a].index(b) + 1, lists[b].index(a) + 1) for a, b in tour_edges(best["tour"])
        ]
        worst = [paper_worst, max(map(max, ranks)), max(map(min, ranks))]
        return [name, *worst, *beside(paper_mean, mean(map(mean, ranks)))]

    rows = [
        row("cost", costs.nearest(costs.n, context.budget), paper_worst=22, paper_mean=2.4),
        row("alpha", by_alpha(subgradient=False), paper_worst=14, paper_mean=2.1),
        row("alpha after the ascent", by_alpha(subgradient=True), paper_worst=5, paper_mean=1.7),
    ]
    worst = ["worst: paper", "ours, at the worse end", "at the better end"]
    note = f"The tour has length {best['cost']}; the optimum is {_OPTIMA['att532']}."
    return [Table("", ["nearness", *worst, *triple("mean rank")], rows, [note])]


def _original_tasks(quick: bool) -> list[Task]:
    variants = (
        ("lk, 1 trial", "lk", {"max_trials": 1}),
        ("lk, 20 trials", "lk", {"max_trials": 20}),
        ("lkh, 1 trial", "lkh", {"max_trials": 1}),
        ("lkh, 20 trials", "lkh", {"max_trials": 20}),
    )
    tasks = []
    for name, best in _OPTIMA.items():
        files = [name + ".tsp"]
        for label, algorithm, parameters in variants:
            task = Task(name, label, algorithm, files=files, parameters=parameters, target=best)
            tasks += _runs(10 if quick else 100, task)
    return tasks


def _original_table(results: Results) -> list[Table]:
    rows = []
    for name, by_label in results.runs.items():
        for label, runs in by_label.items():
            success = fixed(_success(runs, _OPTIMA[name]), 0)
            mean_gap = fixed(_mean_gap(runs, _OPTIMA[name]), 3)
            rows.append([name, label, len(runs), success, mean_gap, _run_seconds(runs)])
    headers = ["instance", "algorithm", "runs", "success %", "mean gap %", "run s"]
    note = "The paper: Lin and Kernighan's own tour of lin318 was 1.3% above the optimum."
    return [Table("", headers, rows, [note])]


def _rule_5_tasks(quick: bool) -> list[Task]:
    """Single trials of `lk`, and a few runs of `lkh` that supply an optimal tour."""
    tasks = []
    for name, best in _OPTIMA.items():
        files = [name + ".tsp"]
        tasks += _runs(3, _lkh(name, files=files, target=best))
        for neighbours, close_up in product(_NEIGHBOURS, _CLOSE_UPS):
            parameters = {"max_trials": 1, "neighbours": neighbours, "close_up": close_up}
            label = _rule_5_label(neighbours, close_up)
            task = Task(name, label, "lk", files=files, parameters=parameters)
            tasks += _runs(10 if quick else 100, task)
    return tasks


def _rule_5_label(neighbours: int, close_up: str) -> str:
    return f"lk, {neighbours} neighbours, {close_up} close-up"


def _rule_5_table(results: Results) -> list[Table]:
    rows = []
    for name, neighbours in product(results.runs, _NEIGHBOURS):
        row: list[object] = [name, neighbours, _edges_out_of_reach(results, name, neighbours)]
        for close_up in _CLOSE_UPS:
            runs = _runs_of(results, name, _rule_5_label(neighbours, close_up))
            if runs:
                row += [fixed(_mean_gap(runs, _OPTIMA[name])), _run_seconds(runs)]
            else:
                row += [None, None]
        rows.append(row)
    measured = [f"{close_up}: {what}" for close_up in _CLOSE_UPS for what in ("gap %", "trial s")]
    note = "An edge of an optimal tour is out of reach if it is among neither end's neighbours."
    return [Table("", ["instance", "neighbours", "out of reach", *measured], rows, [note])]


def _edges_out_of_reach(results: Results, name: str, neighbours: int) -> int | None:
    """How many edges of an optimal tour rule 5 excludes, if `lkh` has found such a tour."""
    tours = [run["tour"] for run in _runs_of(results, name) if run["cost"] == _OPTIMA[name]]
    if not tours:
        return None
    costs = results.tasks[name].located(results.data).problem().costs
    near = costs.nearest(neighbours, Context().budget)
    return sum(1 for a, b in tour_edges(tours[0]) if b not in near[a] and a not in near[b])


_FIRST_TABLE_7 = Experiment(
    name="helsgaun-7",
    title="Table 7: perverse problems without the ascent",
    tasks=_five_nearest_tasks,
    tables=_perverse_tables,
    quick="20 runs",
)

EXPERIMENTS = (
    Experiment(
        name="helsgaun-1",
        title="Table 1: symmetric problems",
        tasks=partial(_library_tasks, "helsgaun-1", ".tsp", 300),
        tables=partial(_library_table, "helsgaun-1"),
        quick="up to 300 cities, 10 runs",
    ),
    Experiment(
        name="helsgaun-2",
        title="Table 2: bounds for the open problems",
        tasks=_open_tasks,
        tables=_open_table,
        quick="d2103 and rl11849 for 60 s",
        log="helsgaun-2-3",
    ),
    Experiment(
        name="helsgaun-3",
        title="Table 3: improved upper bounds",
        tasks=_open_tasks,
        tables=_open_table,
        quick="d2103 and rl11849 for 60 s",
        log="helsgaun-2-3",
    ),
    Experiment(
        name="helsgaun-4",
        title="Table 4: asymmetric problems",
        tasks=partial(_library_tasks, "helsgaun-4", ".atsp", 443),
        tables=partial(_library_table, "helsgaun-4"),
        quick="10 runs",
    ),
    Experiment(
        name="helsgaun-5",
        title="Table 5: leapers, variant 1",
        tasks=partial(_leaper_tasks, 1),
        tables=partial(_leaper_table, 1),
        quick="5 runs",
    ),
    Experiment(
        name="helsgaun-6",
        title="Table 6: leapers, variant 2",
        tasks=partial(_leaper_tasks, 2),
        tables=partial(_leaper_table, 2),
        quick="5 runs",
    ),
    replace(_FIRST_TABLE_7, tasks=_perverse_tasks, first=_FIRST_TABLE_7),
    Experiment(
        name="helsgaun-8",
        title="Table 8: perverse problems with the ascent",
        tasks=_ascent_tasks,
        tables=_ascent_table,
        quick="the same",
    ),
    Experiment(
        name="helsgaun-figure-9",
        title="Figure 9: random Euclidean problems",
        tasks=_random_tasks,
        tables=_random_table,
        quick="six sizes, 10 trials",
    ),
    Experiment(
        name="helsgaun-ranks",
        title="Sec. 4.1: the ranks of att532's optimal edges",
        tasks=_rank_tasks,
        tables=_rank_table,
        quick="the same",
    ),
    Experiment(
        name="helsgaun-original",
        title="Sec. 4: the original algorithm against the modified one",
        tasks=_original_tasks,
        tables=_original_table,
        quick="10 runs",
    ),
    Experiment(
        name="helsgaun-rule-5",
        title="Sec. 4.1: what the rule of five nearest neighbours costs the original algorithm",
        tasks=_rule_5_tasks,
        tables=_rule_5_table,
        quick="10 runs",
    ),
)
