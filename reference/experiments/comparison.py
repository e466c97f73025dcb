"""Tables that compare algorithms on any instances, by Carvalho et al.'s method for fronts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from statistics import mean, median
from typing import Any, Callable

from reference.experiments.statistics import kruskal_wallis, multiple_comparisons
from reference.experiments.tasks import Outcome, Results
from reference.formats.fronts import read_front
from reference.formats.text import load
from reference.pareto import indicators
from reference.views.tables import Table

Samples = dict[str, list[float]]
_Front = list[tuple[Any, ...]]

_EXACT_FRONTS = {"kroAB100": "EPF-Lust-1.txt"}
_LEVEL = 0.05  # of significance


def fixed(value: float | None, digits: int = 2) -> str | None:
    """The value with this many decimals. None stays None, which a table shows as a dash."""
    if value is None:
        return None
    return f"{value + 0:.{digits}f}"  # adding 0 turns -0.0 into 0.0


def beside(paper: float | str | None, ours: float, digits: int = 2) -> list[str | None]:
    """Three cells: the paper's figure, ours, and ours minus the paper's."""
    if paper is None:
        return [None, fixed(ours, digits), None]
    return [fixed(float(paper), digits), fixed(ours, digits), f"{ours - float(paper):+.{digits}f}"]


def triple(name: str) -> list[str]:
    """The headers of the three cells that `beside` makes."""
    return [f"{name}: paper", "ours", "diff."]


def gap(cost: float, best: float) -> float:
    """How far the cost is above the best, in percent."""
    if best == 0:
        return 0.0 if cost == 0 else float("inf")
    return 100 * (cost - best) / abs(best)


def whole_seconds(runs: Sequence[Outcome]) -> float:
    """The mean time of the runs, each with its preparation."""
    return mean(float(run["seconds"] + run["preparation"]) for run in runs)


def minimised_front(run: Outcome) -> list[tuple[Any, ...]]:
    """The run's front, with the maximised objectives negated."""
    return indicators.minimised(run["front"], run["maximise"])


def front_samples(results: Results, instance: str) -> dict[str, Samples]:
    """Carvalho et al. 2018, Sec. 4.1: H, epsilon and more, for each label and run.

    The reference set is the exact front where we have it, and else the nondominated points of all
    runs. Its nadir is the reference point, except that maximised objectives count from 0.
    """
    fronts: dict[str, list[_Front]] = {}
    directions = []
    for label, runs in results.runs[instance].items():
        for run in runs:
            if run["front"]:
                fronts.setdefault(label, []).append(minimised_front(run))
                directions.append(run["maximise"])
    maximise = directions[0]
    reference = _reference_set(results, instance, fronts)
    nadir = indicators.nadir(reference)
    corner = [max(0, z) if is_maximised else z for z, is_maximised in zip(nadir, maximise)]

    # With maximised objectives, H is a share of the reference set's own hypervolume.
    all_minimised = not any(maximise)
    scale: float = 1
    if not all_minimised:
        scale = indicators.hypervolume(reference, corner) or 1
    known = set(reference)
    measures: dict[str, Callable[[_Front], float]] = {
        "H": lambda front: indicators.hypervolume(front, corner, all_minimised) / scale,
        "epsilon": lambda front: indicators.additive_epsilon(front, reference),
        "points": len,
        "shared": lambda front: len(known.intersection(front)),
    }
    return {
        name: {label: list(map(measure, each)) for label, each in fronts.items()}
        for name, measure in measures.items()
    }


def exact_front(results: Results, instance: str) -> _Front | None:
    """The published exact front, if the instance has one and it is among the data."""
    path = results.data.find(_EXACT_FRONTS[instance]) if instance in _EXACT_FRONTS else None
    return indicators.nondominated(read_front(load(path))) if path else None


def _reference_set(results: Results, instance: str, fronts: dict[str, list[_Front]]) -> _Front:
    exact = exact_front(results, instance)
    if exact is not None:
        return exact
    union = (point for each in fronts.values() for front in each for point in front)
    return indicators.nondominated(union)


def cached_front_samples(results: Results, instance: str) -> dict[str, Samples]:
    if instance not in results.samples:
        results.samples[instance] = front_samples(results, instance)
    return results.samples[instance]


def has_fronts(results: Results, instance: str) -> bool:
    return any(run["front"] for runs in results.runs[instance].values() for run in runs)


def _feasible_costs(row: Mapping[str, Sequence[Outcome]]) -> Samples:
    return {
        label: [run["cost"] for run in runs if run["cost"] is not None]
        for label, runs in row.items()
    }


def samples_by_measure(results: Results) -> dict[str, dict[str, Samples]]:
    """Each instance's samples of "H", "epsilon" and "cost", for box plots and for tests."""
    measures: dict[str, dict[str, Samples]] = {}
    for instance, row in results.runs.items():
        if has_fronts(results, instance):
            samples = cached_front_samples(results, instance)
            for name in ("H", "epsilon"):
                measures.setdefault(name, {})[instance] = samples[name]
        else:
            costs = {label: each for label, each in _feasible_costs(row).items() if each}
            if costs:
                measures.setdefault("cost", {})[instance] = costs
    return measures


def significance(results: Results) -> list[Table]:
    """Carvalho et al. 2018, Sec. 4.1: a table of the significant differences, if any are tested."""
    rows: list[list[object]] = []
    for measure, by_instance in samples_by_measure(results).items():
        for instance, samples in by_instance.items():
            values = list(samples.values())
            if len(values) < 2 or max(map(len, values)) < 2:
                continue
            _, p = kruskal_wallis(values)
            wins = _wins(samples, higher_is_better=measure == "H") if p < _LEVEL else []
            rows.append([instance, measure, f"{p:.2g}", "; ".join(wins) or "none"])
    if not rows:
        return []
    title = f"Kruskal-Wallis test with multiple comparisons, at the level {_LEVEL}"
    return [Table(title, ["instance", "measure", "p", "significant differences"], rows)]


def _wins(samples: Samples, higher_is_better: bool) -> list[str]:
    """Who beats whom, in each pair that differs significantly. Medians decide, and then means."""
    labels = list(samples)
    values = list(samples.values())
    levels = [(median(sample), mean(sample)) for sample in values]
    wins = []
    for pair, p in multiple_comparisons(values).items():
        if p < _LEVEL:
            better, worse = sorted(pair, key=levels.__getitem__, reverse=higher_is_better)
            wins.append(f"{labels[better]} beats {labels[worse]}")
    return wins


def general_tables(results: Results) -> list[Table]:
    """The tables for any experiment: its costs, its fronts, and their significant differences."""
    cost_rows = []
    front_rows = []
    for instance in results.runs:
        if has_fronts(results, instance):
            front_rows += _front_rows(results, instance)
        else:
            cost_rows += _cost_rows(results, instance)
    tables = []
    if cost_rows:
        figures = ["feasible", "best", "median", "mean gap to the best, %"]
        headers = ["instance", "algorithm", "runs", *figures, "seconds"]
        tables.append(Table("Costs", headers, cost_rows))
    if front_rows:
        figures = ["H", "epsilon", "points", "in the reference set"]
        headers = ["instance", "algorithm", "runs", *figures, "seconds"]
        tables.append(Table("Fronts: medians over the runs", headers, front_rows))
    return tables + significance(results)


def _seconds(runs: Sequence[Outcome]) -> str | None:
    """The mean time, unless a run's file does not tell its own."""
    if any(run["seconds"] is None for run in runs):
        return None
    return fixed(whole_seconds(runs))


def _cost_rows(results: Results, instance: str) -> list[list[object]]:
    found = _feasible_costs(results.runs[instance])
    best = min((cost for costs in found.values() for cost in costs), default=0)
    rows = []
    for label, costs in found.items():
        runs = results.runs[instance][label]
        figures: list[object] = [None, None, None]
        if costs:
            figures = [min(costs), f"{median(costs):.12g}", fixed(gap(mean(costs), best), 3)]
        rows.append([instance, label, len(runs), len(costs), *figures, _seconds(runs)])
    return rows


def _front_rows(results: Results, instance: str) -> list[list[object]]:
    samples = cached_front_samples(results, instance)
    rows: list[list[object]] = []
    for label in samples["H"]:
        runs = results.runs[instance][label]
        medians = [
            fixed(median(samples["H"][label]), 5),
            f"{median(samples['epsilon'][label]):.7g}",
            f"{median(samples['points'][label]):g}",
            f"{median(samples['shared'][label]):g}",
        ]
        rows.append([instance, label, len(runs), *medians, _seconds(runs)])
    return rows
