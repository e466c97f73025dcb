"""Families of cases for the operations of Martí et al. 2011."""

from __future__ import annotations

from reference.core.costs import Matrix, MatrixCosts
from reference.core.rng import Random
from reference.grasp.orienteering import shortest_ways
from reference.oracle._families import matrices
from reference.oracle._families.family import LARGE, Family, spread
from reference.oracle.schema import Values

# With costs of 3·10⁹ as well, the weighted value of a set of paths would not fit in 64 bits.
_FOR_PATHS = (
    matrices.uniform,
    matrices.clustered,
    matrices.lattice,
    matrices.rugged,
    matrices.tied,
)


def _routing(rng: Random, size: int) -> Values:
    """Routes of many vertices, with scores that conflict. The direct way may be too long."""
    n = max(2, size)
    costs = matrices.in_turn(rng, n, matrices.NONNEGATIVE)
    if rng.below(4) == 0:
        costs = matrices.skewed(rng, costs)
    start = rng.below(n)
    end = rng.choice((start, rng.below(n)))

    distance, _ = shortest_ways(costs, start)
    short_edges = sorted(sorted(row)[min(2, n - 1)] for row in costs)
    limit = distance[end] + short_edges[n // 2] * rng.between(0, min(n, 24))

    most = rng.choice((2, 6, 100, 10**6))
    scores = [[rng.below(most), rng.below(rng.choice((most, most, 6)))] for _ in range(n)]
    return {"costs": costs, "scores": scores, "start": start, "end": end, "limit": limit}


def _with_routes(rng: Random, size: int) -> Values:
    """Two long routes that have some vertices in common. The longer one is exactly on the limit."""
    routing = _routing(rng, size)
    start, end = routing["start"], routing["end"]
    others = [v for v in rng.permutation(len(routing["costs"])) if v not in (start, end)]
    routes = {}
    for name in ("route", "guiding"):
        visits = [v for v in others[:40] if rng.below(3) == 0]
        rng.shuffle(visits)
        routes[name] = [start, *visits, end]
    limit = max(map(MatrixCosts(routing["costs"]).path_cost, routes.values()))
    return {**routing, **routes, "limit": limit}


def _out_of_reach(rng: Random, size: int) -> Values:
    """The end is far away, and the limit is the length of the shortest way to it, or one less."""
    routing = _routing(rng, size)
    distance, _ = shortest_ways(routing["costs"], routing["start"])
    end = distance.index(max(distance))
    return {**routing, "end": end, "limit": max(0, distance[end] - rng.below(2))}


def _routes(rng: Random, size: int) -> Values:
    """Enough constructions for an elite set to relink, and for the weights to go round."""
    if size > 32:
        return {**_routing(rng, size), "iterations": 2, "evolutionary": False}
    return {**_routing(rng, size), "iterations": rng.between(3, 14)}


def _graph(rng: Random, size: int) -> Values:
    """Each node has edges to a few of its nearest, so that paths are long."""
    n = max(2, size)
    costs = matrices.in_turn(rng, n, _FOR_PATHS)
    degree = rng.between(2, 5)
    pairs = {(i - 1, i) for i in range(1, n) if rng.below(n) > 0}  # mostly keeps it connected
    for i, row in enumerate(costs):
        nearest = sorted(range(n), key=row.__getitem__)[: degree + 1]
        pairs.update((min(i, j), max(i, j)) for j in nearest if j != i)
    edges = [list(pair) for pair in sorted(pairs)]
    rng.shuffle(edges)
    return {"costs": costs, "edges": edges, "count": rng.between(5, 40)}


def _path_sets(rng: Random, size: int) -> Values:
    return {
        **_graph(rng, size),
        "paths": rng.between(2, 5),
        "shortest_paths": rng.between(0, 12),
        "penalty_paths": rng.between(0, 8),
        "iterations": rng.between(2, 12),
    }


def _pool(rng: Random, size: int) -> Values:
    n = max(2, size)
    paths = rng.between(2, 20)
    pool: Matrix = [rng.permutation(n)[: rng.between(1, n)] for _ in range(paths)]
    return {"costs": matrices.in_turn(rng, n, _FOR_PATHS), "pool": pool}


_SIZES = [*spread(6, 32, 160), 130, 300]
_STEPS = {"long": Family(_with_routes, _SIZES)}
_GRAPHS = {"sparse": Family(_graph, _SIZES)}
_POOLS = {"long": Family(_pool, [*spread(4, 32, 30), *LARGE])}
_ROUTES = {
    "long": Family(_routes, [*spread(6, 32, 240), *LARGE]),
    "tight": Family(_out_of_reach, spread(3, 12, 32)),
}
_PATH_SETS = {"sparse": Family(_path_sets, [*spread(6, 32, 160), *LARGE])}

FAMILIES = {
    "route_construction": {"long": Family(_routing, _SIZES)},
    "route_local_search": _STEPS,
    "route_relinking": _STEPS,
    "yen": _GRAPHS,
    "penalty_paths": _GRAPHS,
    "dissimilarity": _POOLS,
    "path_set_construction": _POOLS,
    "grasp_routes": _ROUTES,
    "grasp_pr_routes": _ROUTES,
    "grasp_path_sets": _PATH_SETS,
    "grasp_pr_path_sets": _PATH_SETS,
}
