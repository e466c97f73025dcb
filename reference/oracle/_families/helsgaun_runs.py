"""Families of whole runs of Helsgaun's algorithms.

A strong search reaches the same optimal tour in spite of many mistakes. So most of these runs are
weak on purpose: they have few candidates or short moves. Later trials then still find shorter
tours, and the result depends on every step before it.
"""

from __future__ import annotations

from reference.core.rng import Random
from reference.oracle._families import matrices
from reference.oracle._families.family import GROWS_TO, LARGE, Family, spread
from reference.oracle.schema import Values

_THE_PAPERS_SETTINGS = {
    "move_type": 5,
    "max_candidates": 5,
    "candidates": "alpha",
    "subgradient": True,
    "ascent_candidates": 50,
    "initial_period": 0,
    "non_sequential": True,
    "extra_pruning": False,
    "alpha_below": 0,
}


def _costs(rng: Random, size: int) -> Values:
    return {"costs": matrices.in_turn(rng, size)}


def _weak(rng: Random, size: int) -> Values:
    """Many trials, which learn from the best tour and meet known optima again."""
    return {
        **_costs(rng, size),
        "max_trials": rng.choice((1, 2, 3, 10, 15, 0)) if size <= 32 else rng.between(10, 14),
        "max_candidates": rng.choice((1, 2, 2, 3, 3, 4, 5)) if size <= 32 else rng.between(3, 4),
        "alpha_below": rng.choice((0, 0, 0, 1, 20)),
    }


def _weak_after_an_ascent(rng: Random, size: int) -> Values:
    """In so sparse a graph the ascent overshoots, and is repeated. Its step may reach its limit."""
    return {
        **_weak(rng, size),
        "max_trials": rng.between(1, 3),
        "candidates": "alpha",
        "subgradient": True,
        "ascent_candidates": rng.choice((2, 2, 3, 5)),
        "initial_period": rng.choice((1, 3, 6, 10, 20, 45, 0)) if size <= 32 else 8,
        "patience": rng.choice((1, 1, 2, 10)),
    }


def _default_period(rng: Random, size: int) -> Values:
    """The first period grows with the nodes from 202 on. Every other case is asymmetric."""
    is_asymmetric = rng.seed % 2 == 0
    costs = rng.choice((matrices.uniform, matrices.rugged))(
        rng, size // 2 if is_asymmetric else size
    )
    return {
        **_THE_PAPERS_SETTINGS,
        "costs": matrices.skewed(rng, costs) if is_asymmetric else costs,
        "max_trials": 2,
        "move_type": 3,
        "ascent_candidates": 10,
    }


def _near_the_bound(rng: Random, size: int) -> Values:
    """So small and so tied that some trial, but seldom the first, meets the lower bound."""
    return {
        **_THE_PAPERS_SETTINGS,
        "costs": matrices.in_turn(rng, size, (matrices.tied, matrices.signed)),
        "max_trials": 10,
        "move_type": 2,
        "max_candidates": 2,
        "initial_period": rng.choice((3, 10, 30)),
    }


def _many_trials(rng: Random, size: int) -> Values:
    """The best tour changes often, so the candidate lists grow, and many optima are known."""
    return {
        "costs": matrices.in_turn(rng, size, (matrices.rugged, matrices.uniform)),
        "max_trials": rng.choice((40, 70, 300)) if size <= 32 else 40,
        "move_type": rng.between(2, 3),
        "max_candidates": rng.between(1, 3),
        "subgradient": False,
        "alpha_below": 0,
    }


def _long_chains(rng: Random, size: int) -> Values:
    """Removing an edge between two clusters gives a chain of short moves much gain to spend."""
    return {
        "costs": matrices.in_turn(rng, size, (matrices.clustered, matrices.close_calls)),
        "max_trials": rng.between(1, 2),
        "move_type": rng.choice((2, 2, 3, 4, 5)),
        "max_candidates": rng.between(4, 6),
        "subgradient": False,
        "extra_pruning": False,
        "alpha_below": 0,
    }


def _as_in_the_paper(rng: Random, size: int) -> Values:
    kinds = (matrices.uniform, matrices.lattice, matrices.rugged, matrices.far_apart)
    costs = matrices.in_turn(rng, size, kinds)
    return {"costs": costs, "max_trials": 10, **_THE_PAPERS_SETTINGS, "matrix_limit": 1500}


def _deep(rng: Random, size: int) -> Values:
    """The paper's 5-opt moves without the ascent's help, which makes for long chains."""
    costs = matrices.in_turn(rng, size, (matrices.rugged, matrices.uniform, matrices.tied))
    return {
        "costs": costs,
        "max_trials": rng.between(1, 3),
        "move_type": 5,
        "max_candidates": rng.between(3, 5) if size > 32 else rng.choice((3, 4, 5, 8)),
        "subgradient": False,
        "alpha_below": 0,
    }


def _asymmetric(rng: Random, size: int) -> Values:
    """The size counts the nodes of the search, which are two for each city."""
    weak = _weak(rng, max(2, size // 2))
    costs = matrices.skewed(rng, weak["costs"])
    return {**weak, "costs": costs, "subgradient": rng.below(4) > 0}


def _nearly_symmetric(rng: Random, size: int) -> Values:
    """A single cost differs from its mirror image, which makes the problem asymmetric."""
    weak = _weak(rng, max(2, size // 2))
    i, j, *_ = rng.permutation(len(weak["costs"]))
    weak["costs"][i][j] += 1
    return weak


def _fixed_edges(rng: Random, n: int) -> list[list[int]]:
    """Some edges of a random tour, or now and then all of them."""
    tour = rng.permutation(n)
    percent = rng.choice((15, 30, 60, 100))
    return [[tour[i - 1], tour[i]] for i in range(n) if n > 2 and rng.below(100) < percent]


def _lkh_with_fixed_edges(rng: Random, size: int) -> Values:
    run = rng.choice((_weak, _asymmetric))(rng, size)
    return {**run, "fixed_edges": _fixed_edges(rng, len(run["costs"]))}


def _lk(rng: Random, size: int) -> Values:
    """Enough trials for rule 6 to take effect, and for rule 7 to meet an earlier tour."""
    return {
        **_costs(rng, size),
        "max_trials": rng.choice((1, 3, 6, 12)) if size <= 32 else 10,
        "neighbours": rng.choice((2, 3, 5, 5, 8)),
        "reduction": rng.between(0, 3),
    }


def _lk_with_fixed_edges(rng: Random, size: int) -> Values:
    return {**_lk(rng, size), "fixed_edges": _fixed_edges(rng, size)}


FAMILIES = {
    "lkh": {
        "weak": Family(_weak, [*spread(12, 32, 90), *[32] * 90, 200, *LARGE * 4]),
        "ascent": Family(_weak_after_an_ascent, [*spread(6, 32, 120), *LARGE]),
        "paper": Family(_as_in_the_paper, [*spread(20, 32, 12), *LARGE], GROWS_TO),
        "default period": Family(_default_period, [200, 200, 204, 204, 260, 260, 300, 300]),
        "near the bound": Family(_near_the_bound, spread(7, 16, 80)),
        "many trials": Family(_many_trials, [*[32] * 24, 66, 130]),
        "long chains": Family(_long_chains, [*[32] * 20, *LARGE, 300, 300]),
        "deep": Family(_deep, [*spread(24, 32, 60), *LARGE, 300, 300]),
        "asymmetric": Family(_asymmetric, [*spread(6, 32, 45), *[32] * 45, *LARGE * 2]),
        "nearly symmetric": Family(_nearly_symmetric, spread(6, 24, 18)),
        "fixed edges": Family(_lkh_with_fixed_edges, spread(4, 32, 36)),
    },
    "lk": {
        "varied": Family(_lk, [*spread(12, 32, 90), 66, 130, 260, 300], GROWS_TO),
        "fixed edges": Family(_lk_with_fixed_edges, spread(4, 32, 18)),
    },
    "nn": {"varied": Family(_costs, [*spread(8, 32, 18), *LARGE], GROWS_TO)},
    "2opt": {"varied": Family(_costs, [*spread(8, 32, 27), *LARGE], GROWS_TO)},
    "3opt": {"varied": Family(_costs, [*spread(8, 32, 27), 66, 130])},
}
