"""The subgradient ascent: penalties that push a minimum 1-tree towards being a tour."""

from __future__ import annotations

from collections.abc import Sequence

from reference.core import events
from reference.core.context import Context
from reference.tsp.one_tree import SparseGraph, sparse_one_tree

_PATIENCE = 10
_LARGEST_STEP = 1 << 44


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
    W = tree.w(pi)
    v = last_v = [degree - 2 for degree in tree.degrees()]
    patience, iteration, longest = _PATIENCE, 0, 4 * period
    # Sec. 4.1, step rule 6
    while t > 0 and period > 0 and any(v) and not context.budget.spent():
        iteration += 1
        pi = [pi[i] + _tenths(t * (7 * v[i] + 3 * last_v[i])) for i in range(len(pi))]
        tree = sparse_one_tree(graph, pi)
        w = tree.w(pi)
        last_v, v = v, [degree - 2 for degree in tree.degrees()]
        if context.trace:
            context.trace.emit(events.ONE_TREE, w, t, pi, tree.dad, tree.special, tree.second)
        # Sec. 4.1, step rule 4
        # Departs: the doubling ends after ten iterations in a row without a higher W, not after
        # one. Ties can stall a tiny step once, and lin318's bound then stays 0.18% short.
        if patience and w > W and t < _LARGEST_STEP:
            t, patience = 2 * t, _PATIENCE
        elif patience:
            patience -= 1
        # Sec. 4.1, step rule 5
        # Departs: a period grows to at most four times the first. In a sparse graph without a
        # tour w(pi) has no maximum, and the period would double for ever.
        if iteration == period and w > W:
            period = min(2 * period, longest)
        if w > W or not any(v):
            W, best_pi = w, pi
        # Sec. 4.1, step rules 1-2
        if iteration == period:
            period, t, iteration, patience = period // 2, t // 2, 0, 0
    return best_pi


def _tenths(value: int) -> int:
    """value / 10, rounded towards zero."""
    return value // 10 if value >= 0 else -(-value // 10)
