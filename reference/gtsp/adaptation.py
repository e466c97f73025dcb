"""2-opt and 3-opt for the GTSP, under the five options of Sec. 3.1.

A local search for the TSP only reorders the vertices of the tour T. To choose the vertices too, it
is given two functions that keep the order of the clusters. QuickImprove is applied to every
neighbour T' before it is compared with T, and SlowImprove only to a neighbour that has won. Each
of the two is one of these:

    I    leaves the tour as it is
    L    chooses the best vertices at the ends of the new edges
    CO   chooses the best vertices in the whole tour

A neighbour is given as the pieces of T that it joins, as `_pieces` describes. Most neighbours lose,
so they are only weighed and never built.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from itertools import combinations
from typing import Callable

from reference.core import events
from reference.core.context import Context, Search
from reference.core.parameters import parameter
from reference.core.problems import GTSP, TSP
from reference.gtsp._pieces import CutTour, Pieces
from reference.gtsp.cluster_optimization import best_pair, cluster_optimization
from reference.gtsp.instance import Instance, Path, nearest_neighbour

_FEWEST_CLUSTERS_FOR_A_MOVE = 4
_NEIGHBOURS_PER_LOOK = 256  # weighed between two looks at the budget, unless each one needs CO


@dataclass(frozen=True)
class AdaptationParameters:
    """The one parameter of the adapted 2-opt and 3-opt."""

    option: int = parameter(2, "the combination of QuickImprove and SlowImprove in Sec. 3.1", 1, 5)


class _Improve(Enum):
    """The functions that may serve as QuickImprove or SlowImprove."""

    I = auto()
    L = auto()
    CO = auto()


def _quick_and_slow_improve(option: int) -> tuple[_Improve, _Improve]:
    """Karapetyan and Gutin 2011, Sec. 3.1: name an option's QuickImprove and SlowImprove."""
    return {
        1: (_Improve.I, _Improve.I),  # Sec. 3.1, option 1: the local search of the TSP as it is
        2: (_Improve.I, _Improve.CO),  # Sec. 3.1, option 2: CO after each improvement
        3: (_Improve.L, _Improve.I),  # Sec. 3.1, option 3: L for every neighbour
        4: (_Improve.L, _Improve.CO),  # Sec. 3.1, option 4: both of these
        5: (_Improve.CO, _Improve.I),  # Sec. 3.1, option 5: CO for every neighbour
    }[option]


def adapted_opt(
    k: int, problem: GTSP | TSP, p: AdaptationParameters, _: Context
) -> Search[list[int]]:
    """Karapetyan and Gutin 2011, Sec. 3.1: prepare 2-opt or 3-opt, as k says, for the GTSP.

    A run replaces the tour T by its first shorter neighbour, again and again, until it has none.
    """
    G = Instance.of(problem)
    # A TSP's fixed edges are kept in the tour by changing their weights. A tour's weight is then
    # not its cost, and must not be reported or compared with a target.
    weights_are_costs = isinstance(problem, GTSP) or not problem.fixed_edges

    def search(T: Path, context: Context) -> Path:
        # Departs: an option that has CO applies it to the start too. Otherwise a start that no move
        # improves would never have its vertices optimised.
        if _Improve.CO in _quick_and_slow_improve(p.option):
            T = cluster_optimization(G, T.nodes, context.budget)
        while True:
            shorter = first_improvement(G, T, k, p.option, context)
            if shorter is None:
                return T
            T = shorter
            if context.trace:
                context.trace.emit(events.ADAPTED_MOVE, T.nodes, T.weight)
            if weights_are_costs and context.reaches_target(T.weight):
                return T

    return from_nearest_neighbour(G, search)


def first_improvement(G: Instance, T: Path, k: int, option: int, context: Context) -> Path | None:
    """Karapetyan and Gutin 2011, Sec. 3.1: the loop in the listing of Option (i).

    It looks for the first k-opt neighbour that is shorter than T once QuickImprove has been
    applied. It returns that neighbour after SlowImprove, or None if there is none.
    """
    quick_improve, slow_improve = _quick_and_slow_improve(option)
    budget = context.budget
    cut = CutTour(G.w, T.nodes)
    for count, pieces in enumerate(neighbourhood(cut.edge_weights, k, G.directed)):
        if quick_improve is _Improve.CO or count % _NEIGHBOURS_PER_LOOK == 0:
            if budget.spent():
                break
        # T' <- QuickImprove(T'). With I and L, a neighbour that cannot win is not built.
        if quick_improve is _Improve.I:
            if cut.weight(pieces) >= T.weight:
                continue
            T_new = G.tour(cut.joined(pieces))
        elif quick_improve is _Improve.L:
            # L sees only the ends of the pieces, so they are enough to tell what it would save.
            _, gain = local_optimization(G, [cut.ends(piece) for piece in pieces])
            if cut.weight(pieces) - gain >= T.weight:
                continue
            nodes, _ = local_optimization(G, [cut.path(piece) for piece in pieces])
            T_new = G.tour(nodes)
        else:
            T_new = cluster_optimization(G, cut.joined(pieces), budget)
        # If w(T') < w(T), then T <- SlowImprove(T').
        if T_new.weight < T.weight:
            if slow_improve is _Improve.CO:
                return cluster_optimization(G, T_new.nodes, budget)
            return T_new
    return None


def neighbourhood(weights: list[int], k: int, directed: bool = False) -> Iterator[Pieces]:
    """Yield all 2-opt neighbours of a tour and then, if k is 3, all 3-opt neighbours.

    weights[i] belongs to the edge after the place i. The paper leaves the order open. We take pairs
    of edges from the heaviest down, and triples by their places.
    """
    m = len(weights)
    heaviest_first = sorted(range(m), key=lambda i: -weights[i])
    for one, other in combinations(heaviest_first, 2):
        # Removing the edges after the places i and j leaves a piece A and the rest of the tour.
        i, j = min(one, other), max(one, other)
        if j == i + 1:
            continue  # A is a single vertex, and turning it round changes nothing
        A, A_reversed = (i + 1, j), (j, i + 1)
        # The rest passes the end of the list, where the place i comes again as m + i.
        rest, rest_reversed = (j + 1, m + i), (m + i, j + 1)
        yield rest, A_reversed
        if directed:  # then it matters which of the two pieces is turned round
            yield rest_reversed, A
    if k != 3:
        return
    for i in range(m):
        for j in range(i + 1, m):
            for l in range(j + 1, m):
                # Removing the edges after i, j and l leaves the pieces A and B, and the rest.
                A, A_reversed = (i + 1, j), (j, i + 1)
                B, B_reversed = (j + 1, l), (l, j + 1)
                rest = (l + 1, m + i)
                # The other ways to join them put an edge back, and so are 2-opt moves.
                yield rest, A_reversed, B_reversed
                yield rest, B, A
                yield rest, B, A_reversed
                yield rest, B_reversed, A


def local_optimization(G: Instance, paths: list[list[int]]) -> tuple[list[int], int]:
    """Karapetyan and Gutin 2011, Sec. 3.1: apply L to the tour that joins these paths.

    Each new edge x -> y in turn, the closing edge first, gets the vertices of its two clusters that
    minimise w(p -> x -> y -> r). Here p comes before x in the tour, and r after y. Returns the
    tour, and the weight that this has saved.
    """
    w = G.w
    T = [x for path in paths for x in path]
    gain = 0
    joint = 0  # the place of y, where the next path begins
    for path in paths:
        p, x = T[joint - 2], T[joint - 1]
        y, r = T[joint], T[(joint + 1) % len(T)]
        old_weight = w[p][x] + w[x][y] + w[y][r]
        new_weight, x_new, y_new = best_pair(w, p, G.cluster[x], G.cluster[y], r)
        T[joint - 1], T[joint] = x_new, y_new
        gain += old_weight - new_weight
        joint += len(path)
    return T, gain


def from_nearest_neighbour(
    G: Instance, search: Callable[[Path, Context], Path]
) -> Search[list[int]]:
    """Karapetyan and Gutin 2011, Sec. 4.1: the run with the seed r starts its search from NN_r.

    A starting tour that the caller gives takes the place of NN_r.
    """

    def run(context: Context) -> list[int]:
        T = G.tour(context.initial or nearest_neighbour(G, context.rng.seed, context.budget))
        if context.trace:
            context.trace.emit(events.START_TOUR, T.nodes, T.weight)
        # Departs: up to three clusters are not searched. They have only one order and its reverse,
        # so CO in both directions gives an optimal tour.
        if G.m < _FEWEST_CLUSTERS_FOR_A_MOVE:
            forwards = cluster_optimization(G, T.nodes, context.budget)
            backwards = cluster_optimization(G, T.nodes[::-1], context.budget)
            return backwards.nodes if backwards.weight < forwards.weight else forwards.nodes
        return search(T, context).nodes

    return Search(run)
