"""The experiments of Carvalho et al. 2018, and the claims of Lust and Teghem."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import partial
from statistics import mean, median
from typing import Any, NamedTuple

from reference.experiments.comparison import (
    beside,
    cached_front_samples,
    exact_front,
    fixed,
    general_tables,
    significance,
    triple,
    whole_seconds,
)
from reference.experiments.data import published
from reference.experiments.tasks import Experiment, Results, Task
from reference.views.tables import Table

# How the names of the files begin, for each family of instances.
_PREFIXES = {"kro": "kro", "eucl": "euclid", "rand": "random", "clus": "Cluster"}
_Methods = dict[str, tuple[str, dict[str, Any]]]  # for each label, an algorithm and its parameters
_PUBLISHED: _Methods = {
    "di-lk-a": ("di-lk-a", {}),
    "di-lk-p": ("di-lk-p", {}),
    "twoppls": ("twoppls", {}),
}
_WITH_DEEPER: _Methods = {
    **_PUBLISHED,
    "di-lk-a, alpha 3": ("di-lk-a", {"alpha": 3}),
    "di-lk-a, deep": ("di-lk-a", {"alpha": 6, "both_ends": True}),
}


class _Instance(NamedTuple):
    """What an instance's published name says: kroAB100 is ("kro", "AB", 100)."""

    family: str
    letters: str  # one for each objective
    cities: int

    @classmethod
    def named(cls, name: str) -> _Instance:
        family, letters, cities = re.findall(r"[a-z]+|[A-Z]+|\d+", name)
        return cls(family, letters, int(cities))

    @property
    def is_small(self) -> bool:
        return len(self.letters) == 2 and self.cities <= 200

    @property
    def has_mean_epsilon(self) -> bool:
        """Table 2 calls its epsilons medians, but these, such as 206.967, are means of 30 runs."""
        return len(self.letters) == 2 and self.cities == 100


def files_of(instance: str) -> list[str]:
    """The file for each objective.

    kroAB100 is made of kroA100 and kroB100, and mixdGG100 of euclidG100 and randomG100.
    """
    family, letters, cities = _Instance.named(instance)
    prefixes = ["euclid", "random"] if family == "mixd" else [_PREFIXES[family]] * len(letters)
    return [f"{prefix}{letter}{cities}.tsp" for prefix, letter in zip(prefixes, letters)]


def _tasks(name: str, methods: _Methods, runs: int, time_limit: int | None = None) -> list[Task]:
    files = files_of(name)
    return [
        Task(name, label, algorithm, seed, files, parameters=parameters, time_limit=time_limit)
        for label, (algorithm, parameters) in methods.items()
        for seed in range(1, runs + 1)
    ]


def _carvalho_tasks(table: str, quick: bool) -> list[Task]:
    """Carvalho et al. 2018, Sec. 4.1: 30 runs, of 3000 s beyond two objectives or 200 cities.

    The small instances have no time limit, and also get deeper searches than the paper's.
    """
    names = list(dict.fromkeys(row["instance"] for row in published(table)))
    if quick:
        subset = ("kroAB100", "randAB100", "kroABC100", "kroABCD100")
        names = [name for name in names if name in subset]
    runs = 1 if quick else 30
    tasks = []
    for name in names:
        if _Instance.named(name).is_small:
            tasks += _tasks(name, _WITH_DEEPER, runs)
        else:
            tasks += _tasks(name, _PUBLISHED, runs, time_limit=30 if quick else 3000)
    return tasks


def _carvalho_table(table: str, results: Results, remark: str = "") -> list[Table]:
    paper = {(row["instance"], row["algorithm"]): row for row in published(table)}
    rows = []
    for instance, by_label in results.runs.items():
        samples = cached_front_samples(results, instance)
        average = mean if _Instance.named(instance).has_mean_epsilon else median
        for label, runs in by_label.items():
            algorithm, _ = _WITH_DEEPER[label]
            theirs = paper[instance, algorithm]
            H = beside(theirs["H"], median(samples["H"][label]), digits=5)
            epsilon = beside(theirs["epsilon"], average(samples["epsilon"][label]), digits=0)
            points = fixed(median(samples["points"][label]), 0)
            times = theirs.get("seconds"), fixed(whole_seconds(runs), 1)
            rows.append([instance, label, len(runs), *H, *epsilon, points, *times])
    figures = [*triple("H"), *triple("epsilon"), "points", "s: paper", "ours"]
    headers = ["instance", "algorithm", "runs", *figures]
    note = (
        "H and points are medians. So is epsilon, except with two objectives and 100 cities, where "
        "the paper's figures and ours are means. The reference set is the exact front for "
        "kroAB100, and otherwise the best of all our runs. There epsilon does not compare with "
        "the paper's, and H does only if the two reference sets have the same nadir."
    )
    return [Table("", headers, rows, [note, remark]), *significance(results)]


class _Claim(NamedTuple):
    """A claim of Lust and Teghem's: one method reaches a higher H than another."""

    text: str
    better: str
    worse: str
    may_tie: bool = False


_METHODS: _Methods = {
    "PLS from a random tour": ("pls", {}),
    "PLS2": ("pls2", {}),
    "PR": ("relink", {}),
    "PR + PLS": ("relink", {"pls": True}),
    "MEMOX, short": ("memox", {"iterations": 300}),
    "MEMOX, long": ("memox", {"iterations": 20_000}),
}
_CLAIMS = (
    _Claim("phase one is a better start than a random tour", "PLS2", "PLS from a random tour"),
    _Claim("PLS2 beats path relinking", "PLS2", "PR"),
    _Claim(
        "path relinking followed by PLS is no better than PLS2", "PLS2", "PR + PLS", may_tie=True
    ),
    _Claim("MEMOX converges more slowly", "PLS2", "MEMOX, short"),
    _Claim("MEMOX passes PLS2 given time", "MEMOX, long", "PLS2"),
    _Claim("MEMOX passes path relinking given time", "MEMOX, long", "PR"),
)
_TIE = 1e-5  # the last digit of H that Carvalho et al. report


def _lust_tasks(quick: bool) -> list[Task]:
    """The paper says only that its instances have 100 cities."""
    if quick:
        return _tasks("kroAB100", _METHODS, runs=1)
    tasks = []
    for name in ("kroAB100", "euclAB100", "randAB100"):
        tasks += _tasks(name, _METHODS, runs=10)
    return tasks


def _lust_tables(results: Results) -> list[Table]:
    rows = []
    for instance in results.runs:
        H = cached_front_samples(results, instance)["H"]
        for claim in _CLAIMS:
            if claim.better not in H or claim.worse not in H:
                continue
            lead = median(H[claim.better]) - median(H[claim.worse])
            needed = -_TIE if claim.may_tie else _TIE
            verdict = "confirmed" if lead > needed else "not confirmed"
            rows.append([instance, claim.text, f"{lead:+.6f}", verdict])
    note = f"A lead is a difference of median H. One within {_TIE:g} is a tie."
    claims = Table("The claims", ["instance", "claim", "lead", "verdict"], rows, [note])
    return [*general_tables(results), claims]


# Without an offspring, the front of `memox` is that of phase one.
_PHASE_ONE: _Methods = {
    "lkh": ("memox", {"iterations": 0}),
    "proved": ("memox", {"iterations": 0, "prove": True}),
}


def _supported_tasks(quick: bool) -> list[Task]:
    return _tasks("kroAB100", _PHASE_ONE, runs=1)


def _corners(front: list[tuple[Any, ...]]) -> list[tuple[Any, ...]]:
    """The corners of a front's lower convex hull, by gift wrapping, which phase one does not use.

    The next corner is the point that lies most steeply below the last, and the farthest on ties.
    """
    corners = [min(front)]
    while True:
        x, y = corners[-1]
        slopes = [(Fraction(b - y, a - x), b, a) for a, b in front if a > x]
        if not slopes:
            return corners
        _, b, a = min(slopes)
        corners.append((a, b))


def _supported_tables(results: Results) -> list[Table]:
    rows = []
    for instance, by_label in results.runs.items():
        exact = exact_front(results, instance)
        for label, runs in by_label.items():
            for run in runs:
                points = set(map(tuple, run["front"]))
                figures: list[int | None] = [None, None, None]
                if exact is not None:
                    corners = _corners(exact)
                    efficient = points.intersection(exact)
                    figures = [len(efficient), len(points.intersection(corners)), len(corners)]
                is_proved = "yes" if run.get("supported_proved") else "no"
                seconds = fixed(whole_seconds([run]), 1)
                rows.append([instance, label, len(points), *figures, is_proved, seconds])
    figures_of = ["points", "on the exact front", "corners found", "corners"]
    headers = ["instance", "phase one", *figures_of, "proved", "seconds"]
    note = "The corners are those of the lower convex hull of Florios and Mavrotas's exact front."
    return [Table("", headers, rows, [note])]


EXPERIMENTS = (
    Experiment(
        name="carvalho-2",
        title="Table 2: two objectives",
        tasks=partial(_carvalho_tasks, "carvalho-2"),
        tables=partial(
            _carvalho_table, "carvalho-2", remark="Deep is alpha=6 with both_ends=true."
        ),
        quick="kroAB100 and randAB100, one run",
    ),
    Experiment(
        name="carvalho-3",
        title="Table 3: three and four objectives",
        tasks=partial(_carvalho_tasks, "carvalho-3"),
        tables=partial(_carvalho_table, "carvalho-3"),
        quick="kroABC100 and kroABCD100, one run of 30 s",
    ),
    Experiment(
        name="lust-claims",
        title="Sec. 3: the order of the second phases",
        tasks=_lust_tasks,
        tables=_lust_tables,
        quick="kroAB100, one run",
    ),
    Experiment(
        name="lust-supported",
        title="Sec. 2.1: the supported points of kroAB100, with and without proof",
        tasks=_supported_tasks,
        tables=_supported_tables,
        quick="the same",
    ),
)
