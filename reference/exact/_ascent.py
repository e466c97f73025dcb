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

SHORT_LENGTH = 10**5  # the precision is chosen so that a short edge is at least this long

_BITS = 10  # a direction and a share are fractions with this many binary places
_ONE = 1 << _BITS


class Pace(NamedTuple):
    """How long an ascent goes on, and how boldly."""

    iterations: int
    share: int  # of Polyak's step at first, in percent
    patience: int  # the share falls by a tenth after this many iterations without a higher bound
    inertia: int  # the weight of the old direction in the new one, in percent


class Ascent(NamedTuple):
    """What an ascent among these `trees` found."""

    trees: OneTrees
    best: OneTree  # the 1-tree with the highest bound
    last: OneTree
    iterations: int
    counts: list[int]  # for each of `trees.free`, in how many iterations the 1-tree had it

    def uses(self) -> dict[int, int]:
        """The counts that are not 0, by the edges' numbers in the graph."""
        return {e: count for e, count in zip(self.trees.free, self.counts) if count > 0}


def ascent(
    trees: OneTrees, tree: OneTree, enough: int, aim: int, pace: Pace, budget: Budget
) -> Ascent:
    """Raise w(pi) towards `aim` from this tree, until it is `enough` or a short tour turns up."""
    best = tree
    counts = [0] * len(trees.free)
    direction = [_ONE * excess for excess in tree.excess]
    share = _ONE * pace.share // 100
    failures = 0  # in a row
    iterations = 0
    while iterations < pace.iterations and best.w < enough and not budget.spent():
        if tree.is_tour and trees.length_of(tree) < enough:
            break
        # A poor tour, or none, would make the steps far too long.
        gap = min(aim - best.w, max(abs(best.w) // 10, SHORT_LENGTH))
        tree = trees.minimum(_moved(trees, tree.pi, direction, gap * share))
        iterations += 1
        for k in tree.links + tree.at_zero:
            counts[k] += 1
        for v in trees.variables:
            mean = pace.inertia * direction[v] + (100 - pace.inertia) * _ONE * tree.excess[v]
            direction[v] = (mean + 50) // 100  # rounded to the nearest

        if tree.w > best.w:
            best = tree
            failures = 0
        else:
            failures += 1
            if failures % pace.patience == 0:
                share = share * 9 // 10
    return Ascent(trees, best, tree, iterations, counts)


def _moved(trees: OneTrees, pi: list[int], direction: list[int], rise: int) -> list[int]:
    """The penalties after a step that would raise w(pi) by about `rise` / `_ONE`.

    The penalty of a blossom cannot fall below 0, so there the direction is cut off. It also takes
    steps of half the size, for it changes more edges than that of a node.
    """
    slope = 1  # the squared length of the direction, plus 1 so that we can divide by it
    for v in trees.variables:
        if v >= trees.n and pi[v] == 0 and direction[v] < 0:
            direction[v] = 0
        slope += direction[v] * direction[v]
    step = rise * _ONE // slope
    moved = pi[:]
    for v in trees.variables:
        change = (step * direction[v] + _ONE // 2) >> _BITS
        moved[v] = pi[v] + change if v < trees.n else max(0, pi[v] + change // 2)
    return moved
