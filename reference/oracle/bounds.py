"""The bound and the alpha values that penalties give, worked out apart from the solvers."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from reference.core.costs import Costs


class _Alpha(NamedTuple):
    """The alpha value of the edge (i, j), as a file states it and as we work it out."""

    i: int
    j: int
    stated: int
    true: int


class PenalisedTree:
    """A minimum spanning tree under d(i, j) = precision * c(i, j) + pi[i] + pi[j]."""

    def __init__(self, costs: Costs, pi: Sequence[int], precision: int) -> None:
        self.costs = costs
        self.pi = pi
        self.precision = precision
        self.adjacent: list[list[int]] = [[] for _ in pi]
        self.length = 0
        # Prim's algorithm, from node 0. Outside node v is gap[v] away from tree node nearest[v].
        outside = list(range(1, costs.n))
        nearest = [0] * costs.n
        gap = [self.d(0, v) for v in range(costs.n)]
        while outside:
            v = min(outside, key=gap.__getitem__)
            outside.remove(v)
            self.adjacent[v].append(nearest[v])
            self.adjacent[nearest[v]].append(v)
            self.length += gap[v]
            for u in outside:
                if self.d(v, u) < gap[u]:
                    nearest[u] = v
                    gap[u] = self.d(v, u)

    def d(self, i: int, j: int) -> int:
        return self.precision * self.costs.cost(i, j) + self.pi[i] + self.pi[j]

    def second_nearest(self, v: int) -> int:
        """The length of v's second shortest edge."""
        return sorted([self.d(v, u) for u in range(self.costs.n) if u != v])[1]

    def bound(self) -> Fraction:
        """w(pi) in the costs' integers, with the leaf that gives the most as the special node."""
        leaves = [v for v, row in enumerate(self.adjacent) if len(row) == 1]
        extra = max(self.second_nearest(v) for v in leaves)
        return Fraction(self.length + extra - 2 * sum(self.pi), self.precision)

    def _longest_edges(self, i: int) -> list[int]:
        """For each node, the longest edge on the tree's path from i to it."""
        longest = [0] * self.costs.n
        stack = [(v, i, self.d(i, v)) for v in self.adjacent[i]]
        while stack:
            v, previous, longest_so_far = stack.pop()
            longest[v] = longest_so_far
            for u in self.adjacent[v]:
                if u != previous:
                    stack.append((u, v, max(longest_so_far, self.d(v, u))))
        return longest

    def wrong_alpha(
        self, ranked: Sequence[Sequence[tuple[int, int]]]
    ) -> tuple[int, int, int, int] | None:
        """The first (i, j, stated alpha, true alpha) that is wrong.

        With ties, another minimum tree has other leaves. So any one node may be the special one,
        and we take the choice that leaves the fewest values wrong.
        """
        entries = []
        for i, row in enumerate(ranked):
            beta = self._longest_edges(i)
            entries += [_Alpha(i, j, stated, self.d(i, j) - beta[j]) for j, stated in row]
        unexplained = [entry for entry in entries if entry.stated != entry.true]
        if not unexplained:
            return None
        # Only a special node at one of its ends can explain the first of these values.
        first = unexplained[0]
        attempts = [self._wrong_with_special(entries, special) for special in (first.i, first.j)]
        wrong = min([*attempts, unexplained], key=len)
        return wrong[0] if wrong else None

    def _wrong_with_special(self, entries: list[_Alpha], special: int) -> list[_Alpha]:
        """The entries that are wrong if this is the special node of the 1-tree."""
        second = self.second_nearest(special)
        wrong = []
        for i, j, stated, true in entries:
            if special in (i, j):
                true = max(0, self.d(i, j) - second)
            if stated != true:
                wrong.append(_Alpha(i, j, stated, true))
        return wrong
