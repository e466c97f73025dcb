"""2-opt and 3-opt for the GTSP, under the five options of Sec. 3.1.

A neighbour of T is a list of pieces (first, last): places in T, written out twice so that a piece
can pass its end. A piece with first > last runs backwards.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, combinations
from typing import Callable

from reference.core import events
from reference.core.context import Context, Search
from reference.core.parameters import parameter
from reference.core.problems import GTSP, TSP
from reference.gtsp.cluster_optimization import best_pair, cluster_optimization
from reference.gtsp.instance import Instance, Path, nearest_neighbour

Pieces = Sequence[tuple[int, int]]


@dataclass(frozen=True)
class AdaptationParameters:
    option: int = parameter(2, "the combination of QuickImprove and SlowImprove in Sec. 3.1", 1, 5)


def from_nearest_neighbour(
    G: Instance, search: Callable[[Path, Context], Path]
) -> Search[list[int]]:
    """Karapetyan and Gutin 2011, Sec. 4.1: the run with seed r starts from NN_r."""

    def run(context: Context) -> list[int]:
        T = G.tour(context.initial or nearest_neighbour(G, context.rng.seed, context.budget))
        if context.trace:
            context.trace.emit(events.START_TOUR, T.nodes, T.weight)
        # Departs: up to three clusters leave no edge to break, so both directions just get CO.
        if G.m <= 3:
            both = [
                cluster_optimization(G, nodes, context.budget) for nodes in (T.nodes, T.nodes[::-1])
            ]
            return min(both, key=lambda tour: tour.weight).nodes
        return search(T, context).nodes

    return Search(run)


def adapted_opt(
    k: int, problem: GTSP | TSP, p: AdaptationParameters, _: Context
) -> Search[list[int]]:
    G = Instance.of(problem)
    has_plain_weights = isinstance(problem, GTSP) or not problem.fixed_edges

    def search(T: Path, context: Context) -> Path:
        # Departs: SlowImprove is applied to the start too. Else a start that no move improves would
        # never have its vertices optimised.
        if p.option in (2, 4, 5):
            T = cluster_optimization(G, T.nodes, context.budget)
        while (better := first_improvement(G, T, k, p.option, context)) is not None:
            T = better
            if context.trace:
                context.trace.emit(events.ADAPTED_MOVE, T.nodes, T.weight)
            if has_plain_weights and context.reaches_target(T.weight):
                break
        return T

    return from_nearest_neighbour(G, search)


def first_improvement(G: Instance, T: Path, k: int, option: int, context: Context) -> Path | None:
    """Karapetyan and Gutin 2011, Sec. 3.1: one pass of Option (i) over the k-opt neighbourhood."""
    twice = T.nodes * 2
    forward = [0, *accumulate(G.w[a][b] for a, b in zip(twice, twice[1:]))]
    backward = [0, *accumulate(G.w[b][a] for a, b in zip(twice, twice[1:]))]
    for count, pieces in enumerate(
        neighbourhood([forward[i + 1] - forward[i] for i in range(G.m)], k, G.directed)
    ):
        if (option == 5 or count % 256 == 0) and context.budget.spent():
            break
        weight, end = 0, pieces[-1][1]
        for first, last in pieces:
            inner = (
                forward[last] - forward[first]
                if first <= last
                else backward[first] - backward[last]
            )
            weight, end = weight + G.w[twice[end]][twice[first]] + inner, last
        # Sec. 3.1, options 3-4
        if option in (3, 4):
            weight -= local_optimization(G, [_ends(twice, piece) for piece in pieces])[1]
        # Sec. 3.1, option 5
        elif option == 5:
            nodes = [x for piece in pieces for x in _whole(twice, piece)]
            weight = cluster_optimization(G, nodes, context.budget).weight
        if weight < T.weight:
            paths = [_whole(twice, piece) for piece in pieces]
            nodes = (
                local_optimization(G, paths)[0]
                if option in (3, 4)
                else [x for p in paths for x in p]
            )
            # Sec. 3.1, options 1-2
            if option in (1, 3):
                return G.tour(nodes)
            return cluster_optimization(G, nodes, context.budget)
    return None


def neighbourhood(weights: list[int], k: int, directed: bool = False) -> Iterator[Pieces]:
    """All 2-opt moves and then all 3-opt moves. weights[i] is that of the edge after place i.

    The paper leaves the order open. Pairs of edges go from the heaviest down, and triples by place.
    """
    m = len(weights)
    for a, b in combinations(sorted(range(m), key=lambda i: -weights[i]), 2):
        i, j = min(a, b), max(a, b)
        if j > i + 1:
            yield (j + 1, m + i), (j, i + 1)
            if directed:  # then it matters which of the two paths is turned round
                yield (m + i, j + 1), (i + 1, j)
    for i in range(m if k == 3 else 0):
        for j in range(i + 1, m):
            for l in range(j + 1, m):
                rest = l + 1, m + i
                yield rest, (j, i + 1), (l, j + 1)
                yield rest, (j + 1, l), (i + 1, j)
                yield rest, (j + 1, l), (j, i + 1)
                yield rest, (l, j + 1), (i + 1, j)


def local_optimization(G: Instance, paths: list[list[int]]) -> tuple[list[int], int]:
    """Karapetyan and Gutin 2011, Sec. 3.1: L(T) for the tour that joins these paths, and its gain.

    Both ends of each new edge in turn get their best vertices, the closing edge first.
    """
    T, w, gain, joint = [x for path in paths for x in path], G.w, 0, 0
    for path in paths:
        p, x, y, r = T[joint - 2], T[joint - 1], T[joint], T[(joint + 1) % len(T)]
        weight, T[joint - 1], T[joint] = best_pair(w, p, G.cluster[x], G.cluster[y], r)
        gain += w[p][x] + w[x][y] + w[y][r] - weight
        joint += len(path)
    return T, gain


def _whole(twice: list[int], piece: tuple[int, int]) -> list[int]:
    first, last = piece
    return twice[first : last + 1] if first <= last else twice[last : first + 1][::-1]


def _ends(twice: list[int], piece: tuple[int, int]) -> list[int]:
    """The piece without its middle, which L(T) does not look at."""
    first, last = piece
    if abs(first - last) < 4:
        return _whole(twice, piece)
    step = 1 if first < last else -1
    return [twice[first], twice[first + step], twice[last - step], twice[last]]
