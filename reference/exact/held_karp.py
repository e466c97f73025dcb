"""The dynamic programme of Held and Karp, for the TSP, the ATSP and the GTSP.

Fix a start. The shortest path from there that visits the set S of clusters and ends at the node v
is one edge longer than some shortest path through S without the cluster of v. So the paths for
large sets follow from those for smaller ones, and the shortest tour is the best way back to the
start after all clusters. In the TSP every node is a cluster of its own.

A set S is held as an integer: cluster k belongs to it if the binary digit 2**k is 1. Thus every
subset of S is a smaller number than S, and `S & digit` is not 0 if S has that digit's cluster.
"""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.budget import Budget
from reference.core.context import Context, Search
from reference.core.costs import Matrix
from reference.core.errors import InputError
from reference.core.problems import GTSP, TSP

_MOST_STATES = 5 * 10**7  # pairs (S, v) that fit into memory, which is enough for 22 nodes
_MOST_STEPS = 10**10  # edges that may be tried in all


def exact_tour(problem: TSP | GTSP, _: object, context: Context) -> Search[list[int]]:
    """Find a shortest tour, or refuse a problem that is too large for that."""
    if isinstance(problem, GTSP):
        clusters = problem.clusters
        _refuse_if_too_large(problem.n, clusters, f"{len(clusters)} clusters")
        w = problem.costs.rows()
    else:
        clusters = [[v] for v in range(problem.n)]
        _refuse_if_too_large(problem.n, clusters, f"{problem.n} nodes")
        w = problem.forced_rows()
    context.phase("subsets")
    # Every tour passes through some node of the smallest cluster, so each is tried as the start.
    smallest, *others = sorted(clusters, key=len)
    tours = [_shortest_tour_from(w, start, others, context.budget) for start in smallest]
    _, tour = min(tours)
    return Search(lambda context: tour, problem.costs.tour_cost(tour), is_proved=True)


def _refuse_if_too_large(n: int, clusters: Sequence[Sequence[int]], size: str) -> None:
    """Raise an InputError that names this size, if memory or time would not suffice."""
    sets = 2 ** (len(clusters) - 1)
    states = sets * n
    starts = min(len(cluster) for cluster in clusters)
    steps = starts * states * n
    if states > _MOST_STATES or steps > _MOST_STEPS:
        limits = "it takes up to 22 nodes or about 19 clusters"
        raise InputError(f"exact cannot finish {size}; {limits}")


def _shortest_tour_from(
    w: Matrix, start: int, clusters: Sequence[Sequence[int]], budget: Budget
) -> tuple[int, list[int]]:
    """Return the length and the nodes of a shortest tour from the start through these clusters."""
    digit = [0] * len(w)  # for each node, the digit of its cluster
    for k, cluster in enumerate(clusters):
        for v in cluster:
            digit[v] = 2**k
    all_nodes = [v for cluster in clusters for v in cluster]
    all_clusters = 2 ** len(clusters) - 1

    # shortest[S][v] is the length of the shortest path from the start through S that ends at v.
    shortest = [[0] * len(w)]

    def best_way_to(v: int, S: int, candidates: list[int]) -> tuple[int, int]:
        """Find the shortest path through S and on to v. Return its length and its node before v.

        The candidates for that node must include all nodes of S. Ties go to the earliest.
        """
        to = shortest[S]
        length, before = w[start][v], start  # this is the answer if S is empty
        for u in candidates:
            if S & digit[u] and (before == start or to[u] + w[u][v] < length):
                length, before = to[u] + w[u][v], u
        return length, before

    for S in range(1, all_clusters + 1):
        budget.check()
        nodes_of_S = [v for v in all_nodes if S & digit[v]]
        lengths = [0] * len(w)
        for v in nodes_of_S:
            lengths[v], _ = best_way_to(v, S - digit[v], nodes_of_S)
        shortest.append(lengths)

    # Close the tour, and then trace it back one node at a time.
    S = all_clusters
    length, v = best_way_to(start, S, all_nodes)
    backwards = []
    while v != start:
        backwards.append(v)
        S -= digit[v]
        _, v = best_way_to(v, S, all_nodes)
    return length, [start, *reversed(backwards)]
