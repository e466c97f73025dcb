"""The bound and the alpha values that penalties give, worked out apart from the solvers."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from reference.core.costs import Costs


class PenalisedTree:
    """A minimum spanning tree under d(i, j) = precision * c(i, j) + pi[i] + pi[j]."""

    def __init__(self, costs: Costs, pi: Sequence[int], precision: int) -> None:
        self.costs, self.pi, self.precision = costs, pi, precision
        self.adjacent: list[list[int]] = [[] for _ in pi]
        outside = list(range(1, costs.n))
        nearest, gap = [0] * costs.n, [self.d(0, v) for v in range(costs.n)]
        self.length = 0
        while outside:
            v = min(outside, key=gap.__getitem__)
            outside.remove(v)
            self.adjacent[v].append(nearest[v])
            self.adjacent[nearest[v]].append(v)
            self.length += gap[v]
            for u in outside:
                if self.d(v, u) < gap[u]:
                    nearest[u], gap[u] = v, self.d(v, u)

    def d(self, i: int, j: int) -> int:
        return self.precision * self.costs.cost(i, j) + self.pi[i] + self.pi[j]

    def second_nearest(self, v: int) -> int:
        return sorted([self.d(v, u) for u in range(self.costs.n) if u != v])[1]

    def bound(self) -> Fraction:
        """w(pi) in the costs' integers, with the leaf that gives the most as the special node."""
        extra = max(self.second_nearest(v) for v, row in enumerate(self.adjacent) if len(row) == 1)
        return Fraction(self.length + extra - 2 * sum(self.pi), self.precision)

    def _longest_edges(self, i: int) -> list[int]:
        """For each node, the longest edge on the tree's path from i to it."""
        longest, stack = [0] * self.costs.n, [(v, i, self.d(i, v)) for v in self.adjacent[i]]
        while stack:
            v, previous, longest[v] = stack.pop()
            stack += [
                (u, v, max(longest[v], self.d(v, u))) for u in self.adjacent[v] if u != previous
            ]
        return longest

    def wrong_alpha(
        self, ranked: Sequence[Sequence[tuple[int, int]]]
    ) -> tuple[int, int, int, int] | None:
        """The first (i, j, stated alpha, true alpha) that is wrong.

        With ties, another minimum tree has other leaves. So any one node may be the special one.
        """
        entries = []
        for i, row in enumerate(ranked):
            beta = self._longest_edges(i)
            entries += [(i, j, stated, self.d(i, j) - beta[j]) for j, stated in row]
        odd = [entry for entry in entries if entry[2] != entry[3]]
        attempts = []
        for special in odd[0][:2] if odd else ():
            second = self.second_nearest(special)
            true = [
                (i, j, stated, max(0, self.d(i, j) - second) if special in (i, j) else alpha)
                for i, j, stated, alpha in entries
            ]
            attempts.append([entry for entry in true if entry[2] != entry[3]])
        wrong = min([*attempts, odd], key=len)
        return wrong[0] if wrong else None
