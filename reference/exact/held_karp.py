"""The dynamic programme of Held and Karp, for the TSP, the ATSP and the GTSP."""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.budget import Budget
from reference.core.context import Context, Search
from reference.core.costs import Matrix
from reference.core.errors import InputError
from reference.core.problems import GTSP, TSP

_MOST_STATES = 5 * 10**7  # 22 nodes
_MOST_STEPS = 10**10


def exact_tour(problem: TSP | GTSP, _: object, context: Context) -> Search[list[int]]:
    clusters = problem.clusters if isinstance(problem, GTSP) else [[v] for v in range(problem.n)]
    states = (1 << min(len(clusters) - 1, 60)) * problem.n
    if states > _MOST_STATES or states * problem.n * min(map(len, clusters)) > _MOST_STEPS:
        size = f"{len(clusters)} clusters" if isinstance(problem, GTSP) else f"{problem.n} nodes"
        raise InputError(
            f"exact cannot finish {size}; it takes up to 22 nodes or about 19 clusters"
        )
    w = problem.costs.rows() if isinstance(problem, GTSP) else problem.forced_rows()
    context.phase("subsets")
    first, *others = sorted(clusters, key=len)
    tours = [_best_from(w, start, others, context.budget) for start in first]
    _, tour = min(tours)
    return Search(lambda context: tour, problem.costs.tour_cost(tour))


def _best_from(
    w: Matrix, start: int, clusters: Sequence[Sequence[int]], budget: Budget
) -> tuple[int, list[int]]:
    """shortest[S][v] is the shortest path from the start, through the clusters in S, to v."""
    bit = {v: 1 << number for number, cluster in enumerate(clusters) for v in cluster}
    shortest = [[0] * len(w)]

    def ends(S: int) -> list[int]:
        return [v for number, nodes in enumerate(clusters) if S >> number & 1 for v in nodes]

    def last_step(S: int, candidates: list[int], v: int) -> tuple[int, int]:
        """The best way to reach v after the clusters in S: its length, and the node before v."""
        length, before, lengths = w[start][v], start, shortest[S]
        for u in candidates:
            if S & bits[u] and (before == start or lengths[u] + w[u][v] < length):
                length, before = lengths[u] + w[u][v], u
        return length, before

    bits = [bit.get(v, 0) for v in range(len(w))]
    for S in range(1, 1 << len(clusters)):
        budget.check()
        row, inside = [0] * len(w), ends(S)
        for v in inside:
            row[v] = last_step(S ^ bits[v], inside, v)[0]
        shortest.append(row)
    S, backwards = len(shortest) - 1, [start]
    length = last_step(S, ends(S), start)[0]
    while S:
        backwards.append(last_step(S, ends(S), backwards[-1])[1])
        S ^= bits[backwards[-1]]
    return length, [start, *backwards[:0:-1]]
