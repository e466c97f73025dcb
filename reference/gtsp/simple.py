"""LK_tsp: the simplified Lin-Kernighan heuristic for the TSP.

Removing an edge e -> b from the tour T leaves a path P = b -> ... -> e. A move breaks P at an edge
x -> y and joins x to e, which gives b -> ... -> x -> e -> ... -> y. The path gets shorter by the
gain g = w(x -> y) - w(e -> x). One move follows another, until the path closes up to a tour that is
shorter than T or no move gains anything. The set R holds each x that has been used on the way, so
that no new edge is broken again. Below the depth alpha the search backtracks over all moves, and
from there on it follows only the best one.
"""

from __future__ import annotations

from dataclasses import dataclass

from reference.core import events
from reference.core._recursion import tail_recursive
from reference.core.context import Context, Search
from reference.core.costs import Matrix
from reference.core.parameters import parameter
from reference.core.problems import TSP
from reference.gtsp.instance import Instance, nearest_neighbour


@dataclass(frozen=True)
class SimpleParameters:
    """The one parameter of LK_tsp, which says how deep its search backtracks."""

    alpha: int = parameter(3, "the depth at which backtracking ends", 1, 20)


def lk_simple(problem: TSP, p: SimpleParameters, context: Context) -> Search[list[int]]:
    """Prepare LK_tsp. A run starts from the caller's tour, or else from nearest neighbour."""
    instance = Instance.of(problem)

    def run(context: Context) -> list[int]:
        T = list(context.initial or nearest_neighbour(instance, context.rng.seed, context.budget))
        if context.trace:
            context.trace.emit(events.START_TOUR, T, instance.tour(T).weight)
        return lk_tsp(instance.w, T, p.alpha, context, problem)

    return Search(run)


def lk_tsp(
    w: Matrix, T: list[int], alpha: int, context: Context, problem: TSP | None = None
) -> list[int]:
    """Karapetyan and Gutin 2011, Sec. 2: the general scheme, which improves T while it can.

    If the `problem` is given, each new tour's cost is reported, and may end the run at its target.
    """
    # Sec. 2, step 1: T is the original tour, and no edge of it has been tried yet
    j = 0
    # Sec. 2, step 2: try every edge e -> b of T, with b = T[j]
    while j < len(T) and not context.budget.spent():
        # Sec. 2, step 2a: remove the edge, which leaves the path P = b -> ... -> e
        P = T[j:] + T[:j]
        b, e = P[0], P[-1]
        G = w[e][b]  # P is this much shorter than T
        # Sec. 2, step 2b: rearrange P, and begin anew if it closes up to a shorter tour
        shorter = improve_path(w, P, 1, frozenset(), G, alpha, context)
        if shorter is not None:
            T = shorter
            j = 0
            if context.trace:
                context.trace.emit(events.SIMPLE_TOUR, T)
            if problem and context.reaches_target(problem.costs.tour_cost(T)):
                break
        else:
            # Sec. 2, step 2c: nothing was found, so go on to the next edge
            j += 1
    return T


@tail_recursive(level=lambda w, P, depth, R, G, alpha, context: depth - alpha)
def improve_path(
    w: Matrix, P: list[int], depth: int, R: frozenset[int], G: int, alpha: int, context: Context
) -> list[int] | None:
    """Karapetyan and Gutin 2011, Alg. 1: ImprovePath returns a tour shorter than T, or None.

    G is not in the paper. It is w(T) - w(P), the gain so far, and saves weighing whole tours: after
    a move with the gain g, the new path closes up to a shorter tour if its closing edge y -> b
    weighs less than G + g.

    The recursion may go as deep as there are vertices. The decorator only keeps it within Python's
    recursion limit, and changes no result.
    """
    b, e = P[0], P[-1]
    from_e = w[e]
    # Alg. 1, line 1: near the top of the search, backtrack over all moves
    if depth < alpha:
        # Alg. 1, line 2: take every edge x -> y of P whose x is not restricted
        for i in range(len(P) - 1):
            x, y = P[i], P[i + 1]
            if x in R:
                continue
            # Alg. 1, line 3: the gain of putting x -> e in the place of x -> y
            g = w[x][y] - from_e[x]
            # Alg. 1, line 4: only a move that shortens the path is made
            if g > 0 and not context.budget.spent():
                P_new = _move(P, i, depth, g, context)
                # Alg. 1, line 5: does the edge y -> b close it up to a shorter tour?
                if w[y][b] < G + g:
                    return P_new  # Alg. 1, line 6: accept that tour, and terminate
                # Alg. 1, lines 7-8: otherwise search on from the new path, with x restricted
                shorter = improve_path(w, P_new, depth + 1, R | {x}, G + g, alpha, context)
                if shorter is not None:
                    return shorter
    else:  # Alg. 1, line 9: further down, follow one move only
        # Alg. 1, line 10: find the edge x -> y with the highest gain
        i, g = _best_edge(w, P, R)
        # Alg. 1, line 11: the move is made only if it shortens the path
        if g > 0 and not context.budget.spent():
            x, y = P[i], P[i + 1]
            P_new = _move(P, i, depth, g, context)
            # Alg. 1, line 12: does the edge y -> b close it up to a shorter tour?
            if w[y][b] < G + g:
                return P_new  # Alg. 1, line 13: accept that tour, and terminate
            # Alg. 1, lines 14-15: otherwise search on from the new path, with x restricted
            return improve_path(w, P_new, depth + 1, R | {x}, G + g, alpha, context)
    return None


def _best_edge(w: Matrix, P: list[int], R: frozenset[int]) -> tuple[int, int]:
    """Karapetyan and Gutin 2011, Alg. 1: find the first edge x -> y with the highest gain.

    Returns the place of x in P, and the gain. The gain is 0 if no edge has a positive one.
    """
    from_e = w[P[-1]]
    best_i, best_g = 0, 0
    for i in range(len(P) - 1):
        x, y = P[i], P[i + 1]
        g = w[x][y] - from_e[x]
        # Departs: x must be outside R, as in Alg. 2. Line 10 does not say so, but line 15 keeps R.
        if g > best_g and x not in R:
            best_i, best_g = i, g
    return best_i, best_g


def _move(P: list[int], i: int, depth: int, g: int, context: Context) -> list[int]:
    """Karapetyan and Gutin 2011, Fig. 1: make the path b -> ... -> x -> e -> ... -> y.

    x is P[i]. The depth and the gain g are only for the trace.
    """
    b_to_x = P[: i + 1]
    e_to_y = P[:i:-1]
    P_new = b_to_x + e_to_y
    if context.trace:
        context.trace.emit(events.SIMPLE_MOVE, depth, P_new, P[i], P[i + 1], g)
    return P_new
