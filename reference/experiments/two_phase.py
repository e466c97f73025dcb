"""The experiments of Carvalho et al. 2018, and the claims of Lust and Teghem."""

from __future__ import annotations

import re
from functools import partial
from statistics import median
from typing import Any

from reference.experiments.comparison import (
    beside,
    cached_front_samples,
    fixed,
    general_tables,
    significance,
    triple,
    whole_seconds,
)
from reference.experiments.data import published
from reference.experiments.tasks import Experiment, Results, Task
from reference.views.tables import Table

_PREFIXES = {"kro": "kro", "eucl": "euclid", "rand": "random", "clus": "Cluster"}
_DEEP = {"alpha": 6, "both_ends": True}
_ALGORITHMS: dict[str, tuple[str, dict[str, Any]]] = {
    "di-lk-a": ("di-lk-a", {}),
    "di-lk-p": ("di-lk-p", {}),
    "twoppls": ("twoppls", {}),
    "di-lk-a, alpha 3": ("di-lk-a", {"alpha": 3}),
    "di-lk-a, deep": ("di-lk-a", _DEEP),
}


def files_of(instance: str) -> list[str]:
    """kroAB100 is kroA100 and kroB100; mixdGG100 is euclidG100 and randomG100."""
    family, letters, size = re.findall(r"[a-z]+|[A-Z]+|\d+", instance)
    prefixes = ("euclid", "random") if family == "mixd" else [_PREFIXES[family]] * len(letters)
    return [f"{prefix}{letter}{size}.tsp" for prefix, letter in zip(prefixes, letters)]


def _carvalho_tasks(table: str, quick: bool) -> list[Task]:
    """Carvalho et al. 2018, Sec. 4.1: 30 runs; 3000 s beyond two objectives or 200 cities."""
    names = list(dict.fromkeys(row["instance"] for row in published(table)))
    some = ("kroAB100", "randAB100", "kroABC100", "kroABCD100")
    return [
        Task(
            name,
            label,
            algorithm,
            seed,
            files_of(name),
            parameters=parameters,
            time_limit=_limit(name, quick),
        )
        for name in names
        if not quick or name in some
        for label, (algorithm, parameters) in _ALGORITHMS.items()
        if not parameters or _limit(name, quick) is None
        for seed in range(1, 2 if quick else 31)
    ]


def _limit(name: str, quick: bool) -> int | None:
    is_small = re.fullmatch(r"[a-z]+[A-Z]{2}(100|150|200)", name)
    return None if is_small else 30 if quick else 3000


def _carvalho_table(table: str, results: Results) -> list[Table]:
    paper = {(row["instance"], row["algorithm"]): row for row in published(table)}
    rows = []
    for instance, by_label in results.runs.items():
        samples = cached_front_samples(results, instance)
        for label, runs in by_label.items():
            theirs = paper[instance, _ALGORITHMS[label][0]]
            H, epsilon, points = (
                median(samples[name][label]) for name in ("H", "epsilon", "points")
            )
            times = theirs.get("seconds"), fixed(whole_seconds(runs), 1)
            rows.append(
                [
                    instance,
                    label,
                    len(runs),
                    *beside(theirs["H"], H, 5),
                    *beside(theirs["epsilon"], epsilon, 0),
                    f"{points:.0f}",
                    *times,
                ]
            )
    headers = [
        "instance",
        "algorithm",
        "runs",
        *triple("H"),
        *triple("epsilon"),
        "points",
        "s: paper",
        "ours",
    ]
    notes = [
        "Medians. The reference set is the exact front for kroAB100, and otherwise the best of "
        "all our runs: there, H and epsilon compare our algorithms with each other, not with the "
        "paper's.",
        "Deep is alpha=6 with both_ends=true." * (table == "carvalho-2"),
    ]
    return [Table("", headers, rows, notes), *significance(results)]


_METHODS: dict[str, tuple[str, dict[str, Any]]] = {
    "PLS from a random tour": ("pls", {}),
    "PLS2": ("pls2", {}),
    "PR": ("relink", {}),
    "PR + PLS": ("relink", {"pls": True}),
    "MEMOX, short": ("memox", {"iterations": 300}),
    "MEMOX, long": ("memox", {"iterations": 20_000}),
}
_CLAIMS = (
    ("phase one is a better start than a random tour", "PLS2", "PLS from a random tour"),
    ("PLS2 beats path relinking", "PLS2", "PR"),
    ("path relinking followed by PLS is no better than PLS2", "PLS2", "PR + PLS"),
    ("MEMOX converges more slowly", "PLS2", "MEMOX, short"),
    ("MEMOX passes PLS2 given time", "MEMOX, long", "PLS2"),
    ("MEMOX passes path relinking given time", "MEMOX, long", "PR"),
)
_TIE = 1e-5  # the last digit of H that Carvalho et al. report


def _lust_tasks(quick: bool) -> list[Task]:
    """The paper says only that its instances have 100 cities."""
    return [
        Task(name, label, algorithm, seed, files_of(name), parameters=parameters)
        for name in ("kroAB100", "euclAB100", "randAB100")[: 1 if quick else 3]
        for label, (algorithm, parameters) in _METHODS.items()
        for seed in range(1, 2 if quick else 11)
    ]


def _lust_tables(results: Results) -> list[Table]:
    rows = []
    for instance in results.runs:
        H = {
            label: median(values)
            for label, values in cached_front_samples(results, instance)["H"].items()
        }
        for claim, first, second in (claim for claim in _CLAIMS if H.keys() >= set(claim[1:])):
            holds = H[first] - H[second] > (-_TIE if "no better" in claim else _TIE)
            rows.append(
                [
                    instance,
                    claim,
                    f"{H[first] - H[second]:+.6f}",
                    "confirmed" if holds else "not confirmed",
                ]
            )
    note = f"A lead is a difference of median H. One within {_TIE:g} is a tie."
    return [
        *general_tables(results),
        Table("The claims", ["instance", "claim", "lead", "verdict"], rows, [note]),
    ]


EXPERIMENTS = (
    Experiment(
        "carvalho-2",
        "Table 2: two objectives",
        partial(_carvalho_tasks, "carvalho-2"),
        partial(_carvalho_table, "carvalho-2"),
        "kroAB100 and randAB100, one run",
    ),
    Experiment(
        "carvalho-3",
        "Table 3: three and four objectives",
        partial(_carvalho_tasks, "carvalho-3"),
        partial(_carvalho_table, "carvalho-3"),
        "kroABC100 and kroABCD100, one run of 30 s",
    ),
    Experiment(
        "lust-claims",
        "Sec. 3: the order of the second phases",
        _lust_tasks,
        _lust_tables,
        "kroAB100, one run",
    ),
)
