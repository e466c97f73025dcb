"""Tables that compare algorithms on any instances, by Carvalho et al.'s method for fronts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from statistics import mean, median
from typing import Any

from reference.experiments.statistics import kruskal_wallis, multiple_comparisons
from reference.experiments.tasks import Outcome, Results
from reference.formats.fronts import read_front
from reference.formats.text import load
from reference.pareto import indicators
from reference.views.tables import Table

Samples = dict[str, list[float]]

_EXACT_FRONTS = {"kroAB100": "EPF-Lust-1.txt"}
_LEVEL = 0.05


def fixed(value: float | None, digits: int = 2) -> str | None:
    return None if value is None else f"{value + 0:.{digits}f}"


def beside(paper: float | str | None, ours: float, digits: int = 2) -> list[str | None]:
    """Three cells: the paper's figure, ours, and ours minus the paper's."""
    if paper is None:
        return [None, fixed(ours, digits), None]
    return [fixed(float(paper), digits), fixed(ours, digits), f"{ours - float(paper):+.{digits}f}"]


def triple(name: str) -> list[str]:
    return [f"{name}: paper", "ours", "diff."]


def gap(cost: float, best: float) -> float:
    return 100 * (cost - best) / abs(best) if best else 0.0 if cost == best else float("inf")


def whole_seconds(runs: Sequence[Outcome]) -> float:
    return mean(float(run["seconds"] + run["preparation"]) for run in runs)


def minimised_front(run: Outcome) -> list[tuple[Any, ...]]:
    return indicators.minimised(run["front"], run["maximise"])


def front_samples(results: Results, instance: str) -> dict[str, Samples]:
    """Carvalho et al. 2018, Sec. 4.1: H, epsilon and more, for each label and run.

    The reference set is the exact front where we have it, and else the nondominated points of all
    runs. Its nadir is the reference point, except that maximised objectives count from 0.
    """
    runs = {
        label: [run for run in runs if run["front"]]
        for label, runs in results.runs[instance].items()
    }
    fronts = {label: list(map(minimised_front, found)) for label, found in runs.items() if found}
    exact = results.data.find(_EXACT_FRONTS[instance]) if instance in _EXACT_FRONTS else None
    union = (point for each in fronts.values() for front in each for point in front)
    reference = indicators.nondominated(read_front(load(exact)) if exact else union)
    maximise = next(found[0]["maximise"] for found in runs.values() if found)
    corner = [max(0, z) if up else z for z, up in zip(indicators.nadir(reference), maximise)]
    scale = 1 if not any(maximise) else indicators.hypervolume(reference, corner) or 1
    known = set(reference)
    measures: Mapping[str, Any] = {
        "H": lambda front: indicators.hypervolume(front, corner, not any(maximise)) / scale,
        "epsilon": lambda front: indicators.additive_epsilon(front, reference),
        "points": len,
        "shared": lambda front: len(known.intersection(front)),
    }
    return {
        name: {label: list(map(measure, each)) for label, each in fronts.items()}
        for name, measure in measures.items()
    }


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
    """For "H", "epsilon" and "cost": each instance's samples. What box plots and tests work on."""
    measures: dict[str, dict[str, Samples]] = {}
    for instance, row in results.runs.items():
        if has_fronts(results, instance):
            samples = cached_front_samples(results, instance)
            for name in ("H", "epsilon"):
                measures.setdefault(name, {})[instance] = samples[name]
        else:
            costs = _feasible_costs(row)
            if any(costs.values()):
                measures.setdefault("cost", {})[instance] = {
                    label: c for label, c in costs.items() if c
                }
    return measures


def significance(results: Results) -> list[Table]:
    """Carvalho et al. 2018, Sec. 4.1: where algorithms differ, the better median wins."""
    rows: list[list[object]] = []
    for measure, by_instance in samples_by_measure(results).items():
        for instance, samples in by_instance.items():
            labels, values = list(samples), list(samples.values())
            if len(labels) < 2 or max(map(len, values)) < 2:
                continue
            p, wins = kruskal_wallis(values)[1], []
            for pair, p_pair in multiple_comparisons(values).items() if p < _LEVEL else ():
                better, worse = sorted(
                    pair, key=lambda i: (median(values[i]), mean(values[i])), reverse=measure == "H"
                )
                wins += [f"{labels[better]} beats {labels[worse]}"] * (p_pair < _LEVEL)
            rows.append([instance, measure, f"{p:.2g}", "; ".join(wins) or "none"])
    title = f"Kruskal-Wallis test with multiple comparisons, at the level {_LEVEL}"
    if rows:
        return [Table(title, ["instance", "measure", "p", "significant differences"], rows)]
    return []


def general_tables(results: Results) -> list[Table]:
    costs: list[list[object]] = []
    fronts: list[list[object]] = []
    for instance, row in results.runs.items():
        if has_fronts(results, instance):
            samples = cached_front_samples(results, instance)
            for label in samples["H"]:
                H, epsilon, points, shared = (median(each[label]) for each in samples.values())
                medians = [fixed(H, 5), f"{epsilon:.7g}", f"{points:g}", f"{shared:g}"]
                fronts.append(
                    [instance, label, len(row[label]), *medians, fixed(whole_seconds(row[label]))]
                )
            continue
        found = _feasible_costs(row)
        best = min((value for each in found.values() for value in each), default=0)
        for label, values in found.items():
            figures = (
                [min(values), f"{median(values):.12g}", fixed(gap(mean(values), best), 3)]
                if values
                else [None] * 3
            )
            costs.append(
                [
                    instance,
                    label,
                    len(row[label]),
                    len(values),
                    *figures,
                    fixed(whole_seconds(row[label])),
                ]
            )
    tables = [
        Table(
            "Costs",
            [
                "instance",
                "algorithm",
                "runs",
                "feasible",
                "best",
                "median",
                "mean gap to the best, %",
                "seconds",
            ],
            costs,
        ),
        Table(
            "Fronts: medians over the runs",
            [
                "instance",
                "algorithm",
                "runs",
                "H",
                "epsilon",
                "points",
                "in the reference set",
                "seconds",
            ],
            fronts,
        ),
    ]
    return [table for table in tables if table.rows] + significance(results)
