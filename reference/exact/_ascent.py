"""A subgradient ascent that aims at a known length, that of the best tour.

As in `tsp/ascent.py`, a node with too many edges gets a higher penalty, and a leaf a lower one. But
here there are thousands of short ascents, each from nearly the right penalties, with no time to
search for a step size. So the step is Polyak's: a share of the one that would close the gap to the
best tour, if w(pi) kept its slope. The direction is a running mean of the subgradients, in which
their zigzag cancels out.
"""

from __future__ import annotations

from typing import NamedTuple

from reference.core.budget import Budget
from reference.exact._one_trees import OneTree, OneTrees

_BITS = 10  # a direction and a share are fractions with this many binary places
_ONE = 1 << _BITS


class Pace(NamedTuple):
    """How long an ascent goes on, and how boldly."""

    iterations: int
    share: int  # of Polyak's step at first, in percent
    patience: int  # the share falls by a tenth after this many iterations without a higher bound
    inertia: int  # the weight of the old direction in the new one, in percent


class Ascent(NamedTuple):
    """The 1-tree with the highest bound, and how many of the 1-trees on the way had each edge."""

    best: OneTree
    uses: dict[int, int]


def ascent(
    trees: OneTrees, tree: OneTree, enough: int, aim: int, pace: Pace, budget: Budget
) -> Ascent:
    """Raise w(pi) towards `aim`, from this 1-tree. Stop at a tour, or once w(pi) is `enough`."""
    best = tree
    uses: dict[int, int] = {}
    direction = [_ONE * excess for excess in tree.excess]
    share = _ONE * pace.share // 100
    failures = 0
    for _ in range(pace.iterations):
        if best.w >= enough or best.is_tour or budget.spent():
            break
        slope = 1 + sum([direction[v] ** 2 for v in trees.open_nodes])
        step = (aim - best.w) * share * _ONE // slope
        pi = list(tree.pi)
        for v in trees.open_nodes:
            pi[v] += (step * direction[v] + _ONE // 2) >> _BITS
        tree = trees.minimum(pi)

        for v in trees.open_nodes:
            new = _ONE * tree.excess[v]
            direction[v] = (pace.inertia * direction[v] + (100 - pace.inertia) * new + 50) // 100
        for e in tree.links:
            uses[e] = uses.get(e, 0) + 1

        if tree.w > best.w or tree.is_tour:
            best = tree
            failures = 0
        else:
            failures += 1
            if failures % pace.patience == 0:
                share = share * 9 // 10
    return Ascent(best, uses)
