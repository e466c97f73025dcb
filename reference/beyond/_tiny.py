"""`auto` on a tiny problem is `exact`, which is then the quicker of the two as well as the surer.

Each kind of problem has an estimate of the work that `exact` needs, in steps of its innermost loop,
and a number of steps that take about as long as the search does. The choice depends on those and on
the effort alone, so it is the same on every machine.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate, islice, permutations
from math import comb
from typing import Any, Callable, NamedTuple

from reference.beyond.effort import UNLIMITED, AutoParameters
from reference.core.budget import OutOfTime
from reference.core.context import Context, Search
from reference.core.errors import InputError
from reference.core.parameters import parameter
from reference.core.problems import GTSP, MultiObjectiveTSP, Orienteering, PathDissimilarity
from reference.exact import fronts
from reference.exact.held_karp import exact_tour
from reference.grasp.paths import Graph, yen

Prepare = Callable[[Any, Any, Context], Search[Any]]

_EXACT_SHARE = 1 / 2  # of a time limit; if that is too little, the search has the rest
_LEAST_EFFORT = 10  # percent; below this, both ways take next to no time
_ONLY_WAY = 30  # where no search takes the problem, this many times the usual work is allowed

_MOST_NODES_TO_LOOK_AT = 20  # no larger problem of tours is tiny, however sparse
_SPARSE_ODDS = 3  # a graph is sparse if it has fewer than one in this many of all arcs
_SPARSE_SAVING = 16  # then exact has about this many times fewer states

# The steps that take about as long as each search does at an effort of 100.
_MOST_FOR_CLUSTERS = 12 * 10**6
_MOST_FOR_TOURS = 10**6
_MOST_FOR_ROUTES = 3 * 10**6
_MOST_FOR_PATH_SETS = 3 * 10**6


@dataclass(frozen=True)
class TinyParameters(AutoParameters):
    prove: bool = parameter(True, "solve a tiny problem by exact", first=False)


class Exact(NamedTuple):
    """An exact method, the estimate of its work, and the most that it gets at an effort of 100."""

    prepare: Prepare
    work: Callable[[Any], int]
    most_work: int


def exact_if_tiny(
    exact: Exact, search: Prepare, problem: Any, p: TinyParameters, context: Context
) -> Search[Any]:
    """Prepare the exact method if that is quick and ends in time, and otherwise the search."""
    allowed = exact.most_work * max(_LEAST_EFFORT, p.effort or 100) // 100
    if isinstance(problem, MultiObjectiveTSP) and not problem.symmetric:
        if p.prove and exact.work(problem) <= _ONLY_WAY * max(allowed, exact.most_work):
            return exact.prepare(problem, p, context)
    elif p.prove and exact.work(problem) <= allowed:
        with suppress(OutOfTime, InputError):  # exact refuses what is beyond its own limits
            return exact.prepare(problem, p, context.with_share(_EXACT_SHARE))
    return search(problem, p, context)


def _work_for_clusters(problem: GTSP) -> int:
    """For each start and each set of clusters, a quarter of the edges is tried on average."""
    starts = min(len(cluster) for cluster in problem.clusters)
    sets: int = 2 ** (len(problem.clusters) - 1)
    return starts * sets * problem.n * (4 + problem.n // 4)


def _work_for_tours(problem: MultiObjectiveTSP) -> int:
    """For each set of nodes a quarter of the edges is tried, with all paths that are kept there.

    The number of those paths grows with the nodes, and about threefold with each objective.
    """
    n = problem.n
    paths: int = n * 3 ** min(len(problem.objectives) - 2, n - 4) if n > 4 else 1
    sets: int = 2 ** (n - 1)
    if n <= _MOST_NODES_TO_LOOK_AT:
        pairs = permutations(range(n), 2)
        arcs = sum(1 for u, v in pairs if fronts._may_follow(problem.objectives, u, v))
        sets = _reachable(sets, arcs, n)
    return sets * n * n // 4 * paths


def _reachable(states: int, arcs: int, n: int) -> int:
    """About how many of the states some path leads to. In a sparse graph, those are few."""
    is_sparse = _SPARSE_ODDS * arcs < n * n
    return states // _SPARSE_SAVING if is_sparse else states


def _work_for_routes(problem: Orienteering) -> int:
    """A state is a set of vertices with a last one. Each tries all vertices as the next.

    A set has no more vertices than the cheapest arcs into them allow. With many scores most sets
    are on the front, and are compared with each other.
    """
    if problem.n > fronts._MOST_ROUTE_NODES:
        return UNLIMITED
    legs = problem.legs()
    inner = [v for v in range(problem.n) if v not in problem.ends]
    cheapest = sorted(min(row[v] for u, row in enumerate(legs) if u != v) for v in inner)
    largest = sum(1 for length in accumulate(cheapest) if length <= problem.limit)
    sets = [comb(len(inner), size) for size in range(largest + 1)]
    states = sum(size * count for size, count in enumerate(sets))
    arcs = sum(1 for u in inner for v in inner if u != v and legs[u][v] <= problem.limit)
    states = _reachable(states, arcs, len(inner))
    front: int = min(sum(sets), 4 ** len(problem.scores))
    return states * len(inner) + sum(sets) * front // 4


def _work_for_path_sets(problem: PathDissimilarity) -> int:
    """Every set of paths is weighed, pair by pair, after the distances between all paths."""
    if problem.n > fronts._MOST_GRAPH_NODES:
        return UNLIMITED

    def work(paths: int) -> int:
        return comb(paths, problem.paths) * (20 + problem.paths**2) + (paths * problem.n) ** 2 // 4

    # Yen's algorithm meets no dead ends, so it counts the paths quickly in any graph.
    found = islice(yen(Graph(problem.n, problem.edges), *problem.ends), fronts._MOST_PATHS + 1)
    paths = 0
    for _ in found:
        paths += 1
        if work(paths) > _MOST_FOR_PATH_SETS:
            return UNLIMITED
    return work(paths)


CLUSTERS = Exact(exact_tour, _work_for_clusters, _MOST_FOR_CLUSTERS)
TOURS = Exact(fronts.exact_tours, _work_for_tours, _MOST_FOR_TOURS)
ROUTES = Exact(fronts.exact_routes, _work_for_routes, _MOST_FOR_ROUTES)
PATH_SETS = Exact(fronts.exact_path_sets, _work_for_path_sets, _MOST_FOR_PATH_SETS)
