"""The subgradient ascent: penalties that push a minimum 1-tree towards being a tour."""

from __future__ import annotations

from collections.abc import Sequence

from reference.core import events
from reference.core.context import Context
from reference.tsp.one_tree import SparseGraph, sparse_one_tree


def first_period(n: int) -> int:
    """Helsgaun 2000, Sec. 4.1: the length of the first period."""
    # Departs: at least 100, as in LKH. With n/2 alone, small instances stop far below the bound.
    return max(n // 2, 100)


def ascent(
    graph: SparseGraph, pi: Sequence[int], t: int, period: int, context: Context
) -> list[int]:
    """Helsgaun 2000, Sec. 4.1: the penalties with the highest w(pi) met on the way from `pi`.

    `t` is the first step size: the paper's 1 in the units of the costs, so `precision` in ours.
    """
    best_pi = list(pi)
    tree = sparse_one_tree(graph, pi)
    W = w = tree.w(pi)
    v = last_v = [degree - 2 for degree in tree.degrees()]
    doubling, iteration, longest = True, 0, 4 * period
    # Sec. 4.1, step rule 6
    while t > 0 and period > 0 and any(v) and not context.budget.spent():
        iteration += 1
        pi = [pi[i] + _tenths(t * (7 * v[i] + 3 * last_v[i])) for i in range(len(pi))]
        tree = sparse_one_tree(graph, pi)
        last_w, w = w, tree.w(pi)
        last_v, v = v, [degree - 2 for degree in tree.degrees()]
        if context.trace:
            context.trace.emit(events.ONE_TREE, w, t, pi, tree.dad, tree.special, tree.second)
        # Sec. 4.1, step rule 4
        doubling = doubling and w > last_w and iteration < _MOST_DOUBLINGS
        if doubling:
            t *= 2
        # Sec. 4.1, step rule 5
        # Departs: a period grows to at most four times the first. In a sparse graph without a
        # tour w(pi) has no maximum, and the period would double for ever.
        if iteration == period and w > W:
            period = min(2 * period, longest)
        if w > W or not any(v):
            W, best_pi = w, pi
        # Sec. 4.1, step rules 1-2
        if iteration == period:
            period, t, iteration, doubling = period // 2, t // 2, 0, False
    return best_pi


_MOST_DOUBLINGS = 40


def _tenths(value: int) -> int:
    """value / 10, rounded towards zero."""
    return value // 10 if value >= 0 else -(-value // 10)
