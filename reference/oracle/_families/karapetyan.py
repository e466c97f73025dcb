"""Families of cases for the operations of Karapetyan and Gutin 2011."""

from __future__ import annotations

from functools import partial

from reference.core.costs import Matrix
from reference.core.rng import Random
from reference.oracle._families import matrices
from reference.oracle._families.family import GROWS_TO, LARGE, Family, spread
from reference.oracle.schema import Values


def _symmetric(rng: Random, size: int) -> Values:
    return {"costs": matrices.in_turn(rng, max(4, size))}


def _costs(rng: Random, size: int) -> Values:
    """One in three is asymmetric."""
    costs = matrices.in_turn(rng, max(4, size))
    return {"costs": matrices.skewed(rng, costs) if rng.below(3) == 0 else costs}


def _clusters(rng: Random, costs: Matrix, m: int) -> Matrix:
    """Each node joins the cluster of the nearest of m centres, or else any cluster."""
    nodes = rng.permutation(len(costs))
    clusters = [[nodes.pop()] for _ in range(m)]
    by_distance = rng.below(2) == 0
    for v in nodes:
        nearest = min(clusters, key=lambda cluster: costs[v][cluster[0]])
        home = nearest if by_distance else rng.choice(clusters)
        home.insert(rng.between(1, len(home)), v)
    return clusters


def _instance(most_clusters: int, rng: Random, size: int) -> Values:
    """From four large clusters to clusters of single nodes."""
    costs = _costs(rng, size)["costs"]
    m = len(costs) // rng.choice((1, 2, 2, 3, 3, 5, 8))
    return {"costs": costs, "clusters": _clusters(rng, costs, max(4, min(m, most_clusters)))}


def _many_clusters(rng: Random, size: int) -> Values:
    """Nearly as many clusters as nodes."""
    costs = _symmetric(rng, size)["costs"]
    return {"costs": costs, "clusters": _clusters(rng, costs, len(costs) - len(costs) // 10)}


def _nearly_symmetric(rng: Random, size: int) -> Values:
    """One cost differs from its mirror image. That is so even if no tour can have the edge."""
    costs = _symmetric(rng, size)["costs"]
    clusters = _clusters(rng, costs, max(1, len(costs) // 3))
    i, j, *_ = max(clusters, key=len)
    costs[i][j] += 1
    return {"costs": costs, "clusters": clusters}


def _few_clusters(rng: Random, size: int) -> Values:
    """With up to three clusters there is no search, and only ties and the direction matter."""
    costs = matrices.skewed(rng, matrices.tied(rng, max(3, size)))
    return {"costs": costs, "clusters": _clusters(rng, costs, rng.choice((2, 3, 3)))}


def _lk(rng: Random, size: int) -> Values:
    alpha = rng.choice((1, 2, 2, 3, 4)) if size <= 20 else rng.choice((1, 2, 2))
    return {**_instance(40, rng, size), "alpha": alpha}


def _long_lk(rng: Random, size: int) -> Values:
    variation = rng.choice(("basic", "closest", "shortest"))
    return {**_many_clusters(rng, size), "variation": variation, "alpha": 1, "co": False}


def _simple(rng: Random, size: int) -> Values:
    alpha = rng.between(1, 4) if size <= 32 else rng.between(1, 2)
    return {**_symmetric(rng, size), "alpha": alpha}


def _large_weights(rng: Random, size: int) -> Values:
    """Each rule in turn is within 1 of equality, at weights that a float cannot tell apart."""
    m = rng.between(2, 1000)
    half_edge = rng.between(10**6, 10**8)
    w_T = 2 * m * half_edge + rng.between(-1, 1)
    w_xy, closing = rng.below(half_edge), rng.below(half_edge)
    margin = rng.choice((closing, 2 * half_edge, w_xy, 0, half_edge))
    w_P = w_T - margin + rng.between(-1, 1)
    return {"w_P": w_P, "w_Po": w_T - closing, "w_T": w_T, "w_xy": w_xy, "m": m}


_SIZES = [*spread(8, 32, 36), *LARGE]
_ANY = partial(_instance, 300)
_SIMPLE = {"varied": Family(_simple, [*spread(12, 32, 108), *LARGE])}
_SPECIAL = {
    "nearly symmetric": Family(_nearly_symmetric, spread(6, 24, 27)),
    "few clusters": Family(_few_clusters, spread(3, 14, 60)),
}

FAMILIES = {
    "lk_simple": _SIMPLE,
    "lk_simple_run": _SIMPLE,
    "cluster_optimization": {"varied": Family(_ANY, _SIZES, GROWS_TO)},
    "gtsp_step": {"varied": Family(partial(_instance, 60), [*spread(8, 32, 270), *LARGE])},
    "gain_is_acceptable": {"large": Family(_large_weights, [1] * 100)},
    "gtsp_start": {"varied": Family(_ANY, _SIZES, GROWS_TO)},
    "standard_clusters": {"varied": Family(_costs, _SIZES, GROWS_TO)},
    "gtsp_lk": {
        "varied": Family(_lk, [*spread(12, 32, 630), *LARGE * 6], GROWS_TO),
        "many clusters": Family(_long_lk, [*[32] * 45, *LARGE * 3]),
        **_SPECIAL,
    },
    "gtsp_2opt": {
        "varied": Family(partial(_instance, 24), [*spread(8, 32, 270), *LARGE * 2]),
        **_SPECIAL,
    },
    "gtsp_3opt": {
        "varied": Family(partial(_instance, 12), [*spread(8, 32, 270), 66, 130]),
        **_SPECIAL,
    },
}
