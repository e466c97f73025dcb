"""Families of cases for the operations of Carvalho et al. 2018, and of Lust and Teghem.

A front grows fast with the number of nodes. The large cases keep theirs small: their objectives
nearly agree, and conflict only around a few nodes.
"""

from __future__ import annotations

from functools import partial

from reference.core.costs import Matrix
from reference.core.rng import Random
from reference.oracle._families import matrices
from reference.oracle._families.family import LARGE, Family, spread
from reference.oracle.schema import Values


def _conflicting(rng: Random, size: int) -> Values:
    """Objectives that have nothing in common, and may differ in size by many powers of ten."""
    n = max(4, size)
    count = rng.choice((2, 2, 3, 4)) if n <= 7 else rng.choice((2, 2, 3)) if n <= 9 else 2
    objectives = [rng.choice(matrices.ALL)(rng, n) for _ in range(count)]
    if rng.below(20) == 0:
        objectives[rng.below(count)] = [[0] * n for _ in range(n)]
    return {"objectives": objectives}


def _agreeing(rng: Random, size: int) -> Values:
    n = max(4, size)
    first = matrices.in_turn(rng, n, (matrices.uniform, matrices.rugged))
    count = rng.choice((2, 2, 3)) if n <= 32 else 2
    return {"objectives": [first, *(_altered(rng, first) for _ in range(count - 1))]}


def _altered(rng: Random, costs: Matrix) -> Matrix:
    """A copy in which the edges at three nodes cost from half as much to twice as much."""
    copy = [list(row) for row in costs]
    for i in rng.permutation(len(costs))[:3]:
        for j in range(len(costs)):
            copy[i][j] = copy[j][i] = costs[i][j] * rng.between(5, 20) // 10
    return copy


def _shallow(rng: Random, size: int) -> Values:
    return {**_agreeing(rng, size), "alpha": rng.between(1, 2), "max_trials": rng.between(1, 3)}


def _memox(rng: Random, size: int) -> Values:
    """Enough offspring for the archive to grow, and its grid to become finer."""
    return {**_conflicting(rng, size), "iterations": rng.between(10, 40)}


def _tied(rng: Random, size: int) -> Values:
    """So small costs that rounding decides between edges, and a trial often meets the bound."""
    return {
        "objectives": [matrices.tied(rng, max(4, size)) for _ in range(2)],
        "max_trials": rng.choice((1, 10)),
        "iterations": 40,
        "perturbation": rng.choice((1, 1, 5)),
    }


def _many_trials(rng: Random, size: int) -> Values:
    """Weighted sums that are hard enough for later trials to find shorter tours."""
    first = matrices.rugged(rng, max(4, size))
    return {"objectives": [first, _altered(rng, first)], "max_trials": 12}


def _huge(factor: int, rng: Random, size: int) -> Values:
    """All costs are up to 3·10⁹ times the factor, so that the widest integers are needed."""
    objectives = []
    for _ in range(rng.choice((2, 2, 3)) if size <= 8 else 2):
        costs = matrices.far_apart(rng, max(4, size))
        objectives.append([[cost * factor for cost in row] for row in costs])
    return {"objectives": objectives}


def _hull(rng: Random, size: int) -> Values:
    """Points on and beside a convex curve, so large that their areas need more than 64 bits."""
    step = rng.choice((1, 1000, 10**11 // (size * size)))
    points = []
    for _ in range(size):
        x = rng.below(size)
        y = (size - x) * (size - x) // rng.choice((1, 1, 1, 2)) if rng.below(9) else size * x
        points.append([x * size * step, y * step + rng.below(2)])
    return {"points": points}


def _parents(rng: Random, size: int) -> Values:
    """Two tours that have most of their edges in common, as close members of an archive do."""
    n = max(4, size)
    first = rng.permutation(n)
    second = list(first)
    for _ in range(rng.between(0, 2 + n // 8)):
        i, j = sorted((rng.below(n + 1), rng.below(n + 1)))
        second[i:j] = reversed(second[i:j])
    return {"costs": matrices.in_turn(rng, n), "first": first, "second": second}


def _relinking(rng: Random, size: int) -> Values:
    parents = _parents(rng, size)
    return {**_conflicting(rng, size), "starting": parents["first"], "guiding": parents["second"]}


def _with_huge_costs(sizes: list[int]) -> dict[str, Family]:
    return {
        "huge": Family(partial(_huge, 1), sizes),
        "the hugest": Family(partial(_huge, 300), sizes, since=2),
    }


def _two_phases(largest: int) -> dict[str, Family]:
    return {
        **_with_huge_costs([6, 8]),
        "tied": Family(_tied, spread(8, 14, 6)),
        "conflicting": Family(_conflicting, spread(5, 11, 20)),
        "agreeing": Family(_shallow, [16, 32, largest]),
    }


FAMILIES = {
    "mlk_start": {
        "conflicting": Family(_conflicting, spread(5, 16, 200)),
        "agreeing": Family(_shallow, [32, 130, 300]),
    },
    "pareto_local_search": {
        "conflicting": Family(_conflicting, spread(5, 12, 24)),
        "agreeing": Family(_agreeing, [16, 32, 66]),
    },
    "dichotomic_weights": {"hull": Family(_hull, [*spread(4, 60, 40), *LARGE])},
    "phase_one": {
        "conflicting": Family(_conflicting, spread(5, 20, 16)),
        "agreeing": Family(_agreeing, [32, 32, 210]),
        **_with_huge_costs([6, 8, 10]),
    },
    "tour_relinking": {
        "close": Family(_relinking, [*spread(6, 32, 40), 130, 300]),
        **_with_huge_costs(spread(6, 32, 12)),
    },
    "crossover": {"close": Family(_parents, [*spread(6, 32, 45), *LARGE])},
    "twoppls": {**_two_phases(130), "many trials": Family(_many_trials, [100, 150])},
    "pls2": _two_phases(130),
    "di_lk_a": _two_phases(66),
    "di_lk_p": _two_phases(130),
    "pls": _two_phases(40),
    "memox": {
        "conflicting": Family(_memox, spread(5, 16, 20)),
        "agreeing": Family(_shallow, [32, 130]),
        "tied": Family(_tied, spread(16, 32, 10)),
        **_with_huge_costs([6, 8]),
    },
    "relink": _two_phases(130),
}
