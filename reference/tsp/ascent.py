"""The subgradient ascent: penalties that push a minimum 1-tree towards being a tour.

In a tour every node has two edges. A node that has more in the minimum 1-tree gets a higher
penalty pi, which makes its edges longer, and a leaf gets a lower one. The subgradient v holds each
node's degree minus 2, and an iteration moves pi by the step size t in about that direction. That
tends to raise the lower bound w(pi) of `one_tree.py`. W is the highest bound so far.

The step size stays the same for a period, which is a number of iterations. The paper's list of six
rules for the step size has no numbers, so the marks here count them from its top.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from reference.core import events
from reference.core.context import Context
from reference.tsp.one_tree import OneTree, SparseGraph, sparse_one_tree

_SHORTEST_FIRST_PERIOD = 100
_LARGEST_STEP = 1 << 44  # the step is not doubled from here on, so that a port can use 64 bits
_MOST_GROWTH = 4  # no period is more than this many times as long as the first


class Penalties(NamedTuple):
    """What an ascent leaves: the penalties with the highest w(pi), and those that it ended with."""

    best: list[int]
    last: list[int]


def first_period(n: int) -> int:
    """Helsgaun 2000, Sec. 4.1: the length of the first period, for n nodes."""
    # Sec. 4.1, step rule 3: the first period is n/2
    # Departs: at least 100, as in LKH. With n/2 alone, small instances stop far below the bound.
    return max(n // 2, _SHORTEST_FIRST_PERIOD)


def ascent(
    graph: SparseGraph, pi: Sequence[int], t: int, period: int, context: Context, patience: int = 1
) -> list[int]:
    """The best penalties of `subgradient_optimization`, which explains the arguments."""
    return subgradient_optimization(graph, pi, t, period, context, patience).best


def subgradient_optimization(
    graph: SparseGraph, pi: Sequence[int], t: int, period: int, context: Context, patience: int = 1
) -> Penalties:
    """Helsgaun 2000, Sec. 4.1: raise w(pi) step by step, starting from these penalties.

    `t` is the first step size. The paper's is one unit of cost, which is `precision` in our units.
    The step stops doubling once W has failed to rise `patience` times in a row: once, in the paper.
    """
    tree = sparse_one_tree(graph, pi)
    W, best_pi = tree.w(pi), list(pi)
    v = last_v = _subgradient(tree)  # at the start, the previous v is v itself
    longest_period = _MOST_GROWTH * period
    failures_left = patience  # the step may still be doubled while this is above 0
    iteration = 0  # within the period

    # Sec. 4.1, step rule 6: stop when the step, the period or the subgradient is zero
    while t > 0 and period > 0 and any(v) and not context.budget.spent():
        # Sec. 4.1, step rule 1: one more iteration of the period, with the period's step
        iteration += 1
        pi = _moved(pi, t, v, last_v)
        tree = sparse_one_tree(graph, pi)
        last_v, v = v, _subgradient(tree)
        w = tree.w(pi)
        if context.trace:
            context.trace.emit(events.ONE_TREE, w, t, pi, tree.dad, tree.special, tree.second)

        has_risen = w > W
        is_tour = not any(v)
        if has_risen or is_tour:
            W, best_pi = w, pi

        # Sec. 4.1, step rule 4: early in the first period, double the step while W rises
        if failures_left > 0:
            if has_risen and t < _LARGEST_STEP:
                t *= 2
                failures_left = patience
            else:
                failures_left -= 1

        # Sec. 4.1, step rule 5: double a period whose last iteration raises W
        # Departs: a rise is over the highest w so far. Rule 4 explains a rise as one over the
        # previous w, but that happens so often that the ascent would take seven times as long.
        # Departs: a period grows to at most four times the first, and the step has a limit too. In
        # a sparse graph without a tour w(pi) has no maximum, and they would double for ever.
        if iteration == period and has_risen:
            period = min(2 * period, longest_period)

        # Sec. 4.1, step rule 2: at the end of a period, halve the period and the step
        if iteration == period:
            period //= 2
            t //= 2
            iteration = 0
            failures_left = 0
    return Penalties(best_pi, list(pi))


def _subgradient(tree: OneTree) -> list[int]:
    """Helsgaun 2000, Sec. 4.1: v, which says how many edges each node has too many."""
    return [degree - 2 for degree in tree.degrees()]


def _moved(pi: Sequence[int], t: int, v: list[int], last_v: list[int]) -> list[int]:
    """Helsgaun 2000, Sec. 4.1: pi + t * (0.7 * v + 0.3 * last_v), in integers."""
    return [pi[i] + _tenths(t * (7 * v[i] + 3 * last_v[i])) for i in range(len(pi))]


def _tenths(value: int) -> int:
    """value / 10, rounded towards zero."""
    if value < 0:
        return -(-value // 10)
    return value // 10
