"""LK_tsp: the simplified Lin-Kernighan heuristic for the TSP.

The paper does not number its lines. We count the lines of each listing from 1, after "Require".
"""

from __future__ import annotations

from dataclasses import dataclass

from reference.core import events
from reference.core.context import Context, Search
from reference.core.costs import Matrix
from reference.core.parameters import parameter
from reference.core.problems import TSP
from reference.gtsp.instance import Instance, nearest_neighbour


@dataclass(frozen=True)
class SimpleParameters:
    alpha: int = parameter(3, "the depth at which backtracking ends", 1, 20)


def lk_simple(problem: TSP, p: SimpleParameters, context: Context) -> Search[list[int]]:
    G = Instance.of(problem)

    def run(context: Context) -> list[int]:
        T = list(context.initial or nearest_neighbour(G, context.rng.seed, context.budget))
        if context.trace:
            context.trace.emit(events.START_TOUR, T, G.tour(T).weight)
        return lk_tsp(G.w, T, p.alpha, context, problem)

    return Search(run)


def lk_tsp(
    w: Matrix, T: list[int], alpha: int, context: Context, problem: TSP | None = None
) -> list[int]:
    """Karapetyan and Gutin 2011, Sec. 2: the general scheme. Edges are tried as b =
    T[0], T[1], ...
    """
    # Sec. 2, step 1
    j = 0
    # Sec. 2, step 2
    while j < len(T) and not context.budget.spent():
        # Sec. 2, step 2a
        P = T[j:] + T[:j]
        # Sec. 2, step 2b
        better = improve_path(w, P, 1, frozenset(), w[P[-1]][P[0]], alpha, context)
        if better is None:
            # Sec. 2, step 2c
            j += 1
            continue
        T, j = better, 0
        if context.trace:
            context.trace.emit(events.SIMPLE_TOUR, T)
        if problem and context.reaches_target(problem.costs.tour_cost(T)):
            break
    return T


def improve_path(
    w: Matrix, P: list[int], depth: int, R: frozenset[int], G: int, alpha: int, context: Context
) -> list[int] | None:
    """Karapetyan and Gutin 2011, Alg. 1: an improved tour, or None. G is w(T) - w(P)."""
    # Alg. 1, line 1
    if depth < alpha:
        # Alg. 1, line 2
        for i in range(len(P) - 1):
            # Alg. 1, line 3
            g = w[P[i]][P[i + 1]] - w[P[-1]][P[i]]
            # Alg. 1, line 4
            if g > 0 and P[i] not in R and not context.budget.spent():
                Q = _rejoined(P, i, depth, g, context)
                # Alg. 1, lines 5-6
                if G + g > w[Q[-1]][Q[0]]:
                    return Q
                # Alg. 1, lines 7-8
                better = improve_path(w, Q, depth + 1, R | {P[i]}, G + g, alpha, context)
                if better is not None:
                    return better
        return None
    # Alg. 1, line 9
    while not context.budget.spent():
        # Alg. 1, line 10
        i, g = _best_edge(w, P, R)
        # Alg. 1, line 11
        if g <= 0:
            break
        Q = _rejoined(P, i, depth, g, context)
        # Alg. 1, lines 12-13
        if G + g > w[Q[-1]][Q[0]]:
            return Q
        # Alg. 1, lines 14-15
        P, depth, R, G = Q, depth + 1, R | {P[i]}, G + g
    return None


def _best_edge(w: Matrix, P: list[int], R: frozenset[int]) -> tuple[int, int]:
    """Karapetyan and Gutin 2011, Alg. 1: the first place of x with the highest gain,
    and the gain.
    """
    best, best_g, from_e = 0, 0, w[P[-1]]
    for i in range(len(P) - 1):
        g = w[P[i]][P[i + 1]] - from_e[P[i]]
        # Departs: x must be outside R, as in Alg. 2. Line 10 does not say so, but line 15 keeps R.
        if g > best_g and P[i] not in R:
            best, best_g = i, g
    return best, best_g


def _rejoined(P: list[int], i: int, depth: int, g: int, context: Context) -> list[int]:
    """Karapetyan and Gutin 2011, Fig. 1: b -> ... -> x -> e -> ... -> y, for x = P[i]."""
    Q = P[: i + 1] + P[:i:-1]
    if context.trace:
        context.trace.emit(events.SIMPLE_MOVE, depth, Q, P[i], P[i + 1], g)
    return Q
