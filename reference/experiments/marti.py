"""The experiments of Martí et al. 2011.

The paper makes six comparisons: of constructions, of GRASP and of GRASP with path relinking, each
on path dissimilarity and on orienteering. Each has a table of measures and a table of coverage.

The paper does not give its parameters, and the order of the methods depends on them. So each
comparison states its setting, and shows the order under other options for weights beside it.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby, permutations
from statistics import mean
from typing import Any

from reference.experiments import _schilde
from reference.experiments._marti_instances import LIMITS as LIMITS
from reference.experiments._marti_instances import Methods as Methods
from reference.experiments._marti_instances import path_tasks as path_tasks
from reference.experiments._marti_instances import route_tasks as route_tasks
from reference.experiments._marti_instances import with_seeds
from reference.experiments._schilde import published_union as published_union
from reference.experiments._schilde import published_union_table as published_union_table
from reference.experiments.comparison import beside, fixed, minimised_front, triple, whole_seconds
from reference.experiments.data import published
from reference.experiments.tasks import Experiment, Outcome, Results, Task
from reference.grasp.guidance import CONSTRUCTIONS
from reference.pareto import indicators
from reference.views.tables import Table

_Trial = dict[str, Outcome]  # one run of each method, all on one instance and with one seed
_Figures = dict[tuple[str, str], float]  # by the row and the column of the paper's table

_QUICK_ROUTES = ("2_p21", "2_p32", "2_p64", "2_p66", "2_p97")
_STRATEGIES = {"Pure": "pure", "Seq": "sequential", "Weight": "weighted"}
_CONSTRUCTIONS: Methods = {
    label: ("grasp", {"construction": name, "local_search": False})
    for label, name in zip(("PR", "PO", "RSC", "OSC", "WC"), CONSTRUCTIONS)
}
_GRASPS: Methods = {f"{k}-GRASP": ("grasp", {"strategy": v}) for k, v in _STRATEGIES.items()}
RELINKINGS: Methods = {f"{k}-PR": ("grasp-pr", {"strategy": v}) for k, v in _STRATEGIES.items()}

# Sec. 6 gives each method of Table 9 close to two minutes. That is our time limit, of which the
# constructions get half. No run gets through as many of them as `_ENDLESS`.
_EQUAL_SECONDS = 120
_QUICK_EQUAL_SECONDS = 20
_ENDLESS = 10**9

# The comparisons on routes have these in place of the defaults, which are made for the best fronts.
_ROUTE_GRASP = {"iterations": 500, "rcl": 50}
_ROUTE_RELINKING = {**_ROUTE_GRASP, "improve_every": 10, "evolutionary": False}


@dataclass(frozen=True)
class _Comparison:
    """The methods of one table of measures, and of the table of coverage that follows it.

    All methods get the parameters in `setting`. The last method is the weighted one, and it is run
    again with each option in `other_weights`.
    """

    table: int
    what: str
    methods: Methods
    on_paths: bool
    setting: Mapping[str, Any] = field(default_factory=dict)
    other_weights: Sequence[str] = ()
    at_all_limits: bool = False  # and not at the medium ones alone
    from_zero: bool = False  # whether an objective is scaled from 0, and not from its least value
    equal_time: bool = False

    @property
    def weighted(self) -> str:
        """The label of the weighted method."""
        return list(self.methods)[-1]

    def labels_with(self, option: str) -> list[str]:
        """The methods' labels, if the weighted one has this option of `other_weights`."""
        return [*list(self.methods)[:-1], f"{self.weighted}, {option}"]


# The paper calibrates on ten orienteering instances that are not published, and our medium limits
# stand in for them. It does not say how it scales. Its k-distances are about 0.1 in Table 3, which
# fits scaling from 0, and 0.2 to 0.6 in Tables 7 and 11, which fits scaling from the least value.
_PATH_GRASPS = _Comparison(5, "GRASP", _GRASPS, on_paths=True, other_weights=("fixed", "sweep"))
_COMPARISONS = (
    _Comparison(
        1, "constructions", _CONSTRUCTIONS, on_paths=True, other_weights=("fixed", "sweep")
    ),
    _Comparison(
        3,
        "constructions",
        _CONSTRUCTIONS,
        on_paths=False,
        setting=_ROUTE_GRASP,
        other_weights=("fixed", "sweep"),
        from_zero=True,
    ),
    _PATH_GRASPS,
    _Comparison(
        7,
        "GRASP",
        _GRASPS,
        on_paths=False,
        setting={**_ROUTE_GRASP, "weights": "fixed"},
        other_weights=("each-step", "sweep"),
    ),
    _Comparison(
        9,
        "GRASP with path relinking",
        RELINKINGS,
        on_paths=True,
        setting={"iterations": _ENDLESS, "weights": "fixed"},
        other_weights=("each-step", "sweep"),
        equal_time=True,
    ),
    _Comparison(
        11,
        "GRASP with path relinking",
        RELINKINGS,
        on_paths=False,
        setting={**_ROUTE_RELINKING, "weights": "each-step"},
        other_weights=("fixed", "sweep"),
        at_all_limits=True,
    ),
)
_WITH_NEIGHBOURS = replace(_PATH_GRASPS, setting={"offer_neighbours": True}, other_weights=())


def _single_runs(comparison: _Comparison, methods: Methods, quick: bool) -> list[Task]:
    """One run of each method on each of the comparison's instances."""
    if comparison.on_paths:
        return path_tasks(methods, quick)
    limits = {}
    for name, (short, medium, long) in LIMITS.items():
        if not quick or name in _QUICK_ROUTES:
            limits[name] = [short, medium, long] if comparison.at_all_limits else [medium]
    return route_tasks(methods, limits)


def _tasks(comparison: _Comparison, quick: bool) -> list[Task]:
    methods = {
        label: (algorithm, {**parameters, **comparison.setting})
        for label, (algorithm, parameters) in comparison.methods.items()
    }
    algorithm, parameters = methods[comparison.weighted]
    for option in comparison.other_weights:
        label = comparison.labels_with(option)[-1]
        methods[label] = algorithm, {**parameters, "weights": option}

    tasks = _single_runs(comparison, methods, quick)
    if comparison.equal_time:
        seconds = _QUICK_EQUAL_SECONDS if quick else _EQUAL_SECONDS
        tasks = [replace(task, time_limit=seconds) for task in tasks]
    return with_seeds(tasks)


def _trials(results: Results, labels: Sequence[str]) -> Iterator[tuple[int, _Trial]]:
    """Each trial in which all these methods have a front, after its number on its instance."""
    for by_label in results.runs.values():
        series = [by_label.get(label, []) for label in labels]
        for number, runs in enumerate(zip(*series), 1):
            if all(run["front"] for run in runs):
                yield number, dict(zip(labels, runs))


def _measures(comparison: _Comparison, trial: _Trial) -> _Figures:
    """Martí et al. 2011, Sec. 6: the number of points, the k-distance and the space covered.

    Each objective is scaled to the range that the trial's fronts span together.
    """
    fronts = {label: minimised_front(run) for label, run in trial.items()}
    among = [point for front in fronts.values() for point in front]
    if comparison.from_zero:
        among.append((0, 0))
    figures: _Figures = {}
    for label, front in fronts.items():
        mean_distance, max_distance = indicators.k_distance(indicators.unit_scaled(front, among))
        figures[label, "points"] = len(front)
        figures[label, "k-distance mean"] = mean_distance
        figures[label, "k-distance max"] = max_distance
        figures[label, "SSC"] = indicators.space_covered(front, among)
        figures[label, "seconds"] = whole_seconds([trial[label]])
    return figures


def _coverages(trial: _Trial) -> _Figures:
    """Martí et al. 2011, Sec. 6: C(A, B) for all pairs of methods."""
    fronts = {label: minimised_front(run) for label, run in trial.items()}
    return {(a, b): indicators.coverage(fronts[a], fronts[b]) for a, b in permutations(fronts, 2)}


def _papers_figures(table: int) -> _Figures:
    cells = [cell for cell in published("marti") if int(cell["table"]) == table]
    return {(cell["row"], cell["column"]): float(cell["value"]) for cell in cells}


def _labels_run(comparison: _Comparison, results: Results) -> list[str]:
    """The paper's methods, as far as they have been run."""
    return [label for label in comparison.methods if label in results.labels]


def _beside_paper(comparison: _Comparison, table: int, ours: list[_Figures], column: str) -> Table:
    rows = []
    for cell, papers in _papers_figures(table).items():
        values = [figures[cell] for figures in ours if cell in figures]
        if values:
            rows.append([*cell, len(values), *beside(papers, mean(values), digits=3)])
    setting = [f"{name}={str(value).lower()}" for name, value in comparison.setting.items()]
    notes = [
        f"Setting: {' '.join(setting) or 'the defaults'}.",
        "The paper's instances and parameters are not available: compare orders, not figures.",
    ]
    return Table("", ["method", column, "runs", *triple("mean")], rows, notes)


def _measure_tables(comparison: _Comparison, results: Results) -> list[Table]:
    trials = _trials(results, _labels_run(comparison, results))
    ours = [_measures(comparison, trial) for _, trial in trials]
    tables = [
        _beside_paper(comparison, comparison.table, ours, "measure"),
        _order_table(comparison, results),
    ]
    if comparison.at_all_limits:
        tables += published_union_table(results)
    return tables


def _coverage_tables(comparison: _Comparison, results: Results) -> list[Table]:
    trials = _trials(results, _labels_run(comparison, results))
    ours = [_coverages(trial) for _, trial in trials]
    return [_beside_paper(comparison, comparison.table + 1, ours, "covers")]


def _order_table(comparison: _Comparison, results: Results) -> Table:
    """The mean SSC of the methods in the paper, and then for each option of weights and seed."""
    names = list(comparison.methods)
    papers = _papers_figures(comparison.table)
    rows = [["the paper", None, *_in_order(names, [papers[name, "SSC"] for name in names])]]

    variants = {"the setting": names}
    for option in comparison.other_weights:
        variants[f"weights={option}"] = comparison.labels_with(option)
    for variant, labels in variants.items():
        by_seed: dict[str, list[list[float]]] = {}
        for number, trial in _trials(results, labels):
            figures = _measures(comparison, trial)
            spaces = [figures[label, "SSC"] for label in labels]
            by_seed.setdefault("all", []).append(spaces)
            by_seed.setdefault(str(number), []).append(spaces)
        for seed, samples in by_seed.items():
            means = [mean(column) for column in zip(*samples)]
            rows.append([variant, seed, *_in_order(names, means)])
    return Table("Mean SSC", ["under", "seed", *names, "order"], rows)


def _in_order(names: Sequence[str], values: Sequence[float]) -> list[str | None]:
    """A cell for each value, and one such as "B > A = C" that ranks the values as shown."""
    shown = {name: round(value, 3) for name, value in zip(names, values)}
    best_first = sorted(names, key=shown.__getitem__, reverse=True)
    ranks = [" = ".join(equal) for _, equal in groupby(best_first, shown.__getitem__)]
    return [*(fixed(value, 3) for value in values), " > ".join(ranks)]


def _experiments(comparison: _Comparison) -> Iterator[Experiment]:
    """The table of measures and the table of coverage, which show the same runs."""
    number = comparison.table
    problem = "path dissimilarity" if comparison.on_paths else "orienteering"
    quick = "three graphs" if comparison.on_paths else "up to 97 vertices"
    # The first release ran each method once, with no setting and no time limit.
    plain = replace(comparison, setting={}, other_weights=())
    for table, kind, tables in (
        (number, "measures", _measure_tables),
        (number + 1, "coverage", _coverage_tables),
    ):
        first = Experiment(
            name=f"marti-{table}",
            title=f"Table {table}: {kind} of {comparison.what} on {problem}",
            tasks=partial(_single_runs, plain, plain.methods),
            tables=partial(tables, plain),
            quick=quick,
            log=f"marti-{number}-{number + 1}",
        )
        yield replace(
            first,
            tasks=partial(_tasks, comparison),
            tables=partial(tables, comparison),
            quick=f"{quick}, {_QUICK_EQUAL_SECONDS} s a run" if comparison.equal_time else quick,
            first=first,
        )


EXPERIMENTS = (
    *(experiment for comparison in _COMPARISONS for experiment in _experiments(comparison)),
    Experiment(
        name="marti-neighbours",
        title="Table 5 if every evaluated neighbour counts as visited",
        tasks=partial(_tasks, _WITH_NEIGHBOURS),
        tables=partial(_measure_tables, _WITH_NEIGHBOURS),
        quick="three graphs",
    ),
    *_schilde.EXPERIMENTS,
)
