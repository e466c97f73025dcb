"""A 3-opt neighbourhood for two objectives, cut down to what can reach the front.

A move is a chain in Lin and Kernighan's notation. It removes (t1, t2), adds (t2, t3) and removes
(t3, t4). Then it either closes the tour with (t4, t1), or adds (t4, t5), removes (t5, t6) and
closes with (t6, t1). Two rules keep the moves few:

- An added edge, other than the closing one, must have occurred in a good tour (Lust and
  Jaszkiewicz 2010).
- The gain criterion applies to the weighted sum that is tangent to the front at the solution, with
  some slack for solutions that are not supported.

Without (t1, t2), the tour is a path P from t2 to t1. The node t3 is at place j of that path, and t5
is at place k.

Here x and y are no edges: z = (x, y) holds a tour's two costs, under the matrices w_x and w_y. NS
holds the front, which is the tours found so far that no other beats in both costs. It covers z if
one of them is at least as good in both. A tour is supported if it is the best for some weighted
sum, weight_x * x + weight_y * y.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Callable

from reference.core.context import Context
from reference.core.costs import Matrix
from reference.core.tours import positions_of
from reference.motsp.instance import Instance
from reference.motsp.weighted import WeightedSums
from reference.pareto.archive import Archive, Member, Objectives

_Rebuild = Callable[[list[int], int, int], list[int]]
"""Makes the new tour from P, j and k."""

_Move = tuple[Objectives, _Rebuild, int, int]
"""The objectives of the new tour, how to make it, j and k."""


class ThreeOpt:
    """The neighbourhood. The sums solved so far give it good edges to begin with, and weights."""

    def __init__(self, sums: WeightedSums) -> None:
        self._known: Matrix = [[] for _ in range(sums.instance.n)]  # good edges at each node
        for solved in sums.solved:
            self.learn(solved.tour)

        # Sort the solved sums by their tours' first cost, x. A solution uses the weights of the
        # first sum whose x is at least its own, or of the last sum if there is none.
        tangents = sorted((sums.instance.z(s.tour)[0], s.weights) for s in sums.solved)
        self._borders = [x for x, _ in tangents[:-1]]
        self._weights = [weights for _, weights in tangents]
        if not tangents:
            self._weights = [[1, 1]]

    def learn(self, tour: Sequence[int]) -> None:
        """Let moves add the edges of this tour from now on."""
        for place, a in enumerate(tour):
            b = tour[place - 1]
            if b not in self._known[a]:
                self._known[a].append(b)
                self._known[b].append(a)

    def __call__(
        self, instance: Instance, s: Member, NS: Archive, context: Context
    ) -> Iterator[tuple[Objectives, Sequence[int]]]:
        """The neighbours of s that NS does not cover, for each t2 in each direction of the tour."""
        weights = self._weights[bisect_left(self._borders, s.objectives[0])]
        forwards = list(s.solution)
        for tour in (forwards, forwards[::-1]):
            scan = _Scan(instance, self._known, tour, s.objectives, weights, NS)
            for first in range(instance.n):
                for z, rebuild, j, k in scan.moves_from(first):
                    if not NS.covers(z):  # a neighbour yielded since the scan may cover it
                        P = tour[first:] + tour[:first]
                        yield z, rebuild(P, j, k)


def _slack(weighted_length: int, n: int) -> int:
    """What a chain may lose and still go on: a fifth of the tour's average edge."""
    return abs(weighted_length) // (5 * n)


class _Scan:
    """Finds the moves of one tour in one direction, without building any tour."""

    def __init__(
        self,
        instance: Instance,
        known: Matrix,
        tour: list[int],
        z: Objectives,
        weights: list[int],
        NS: Archive,
    ) -> None:
        self.n = instance.n
        self.w_x, self.w_y = instance.w
        self.known = known
        self.NS = NS
        self.twice = tour * 2  # P[i] is twice[first + i], with no need to wrap around
        self.place = positions_of(tour)
        self.x, self.y = z
        self.weight_x, self.weight_y = weights
        weighted = self.weight_x * self.x + self.weight_y * self.y
        self.ceiling = weighted + _slack(weighted, self.n)
        self.found: list[_Move] = []

    def moves_from(self, first: int) -> list[_Move]:
        """The moves that NS does not cover, of those whose t2 is at this place of the tour."""
        w_x, w_y = self.w_x, self.w_y
        n = self.n
        t1, t2 = self.twice[first + n - 1], self.twice[first]
        self.found = []
        for t3 in self.known[t2]:
            x = self.x - w_x[t2][t1] + w_x[t2][t3]
            y = self.y - w_y[t2][t1] + w_y[t2][t3]
            if self._meets_gain_criterion(x, y):
                j = (self.place[t3] - first) % n
                if 1 < j < n - 1:  # otherwise (t2, t3) is an edge of the tour
                    t4 = self.twice[first + j - 1]
                    self._close(x, y, t3, t4, t1, _two_opt, j, 0)
                    self._go_on_before_t3(first, j, x, y)
                    self._go_on_after_t3(first, j, x, y)
        return self.found

    def _go_on_before_t3(self, first: int, j: int, x: int, y: int) -> None:
        """With t4 before t3, what is left is one path from t4 to t1, and each t5 has one t6."""
        twice = self.twice
        t1 = twice[first + self.n - 1]
        t3, t4 = twice[first + j], twice[first + j - 1]
        from_t4_x, from_t4_y = self.w_x[t4], self.w_y[t4]
        for t5 in self.known[t4]:
            x5 = x - from_t4_x[t3] + from_t4_x[t5]
            y5 = y - from_t4_y[t3] + from_t4_y[t5]
            if self._meets_gain_criterion(x5, y5):
                k = (self.place[t5] - first) % self.n
                if k < j - 1:
                    self._close(x5, y5, t5, twice[first + k + 1], t1, _swap_and_reverse_first, j, k)
                elif k > j:
                    self._close(x5, y5, t5, twice[first + k - 1], t1, _swap_and_reverse_next, j, k)

    def _go_on_after_t3(self, first: int, j: int, x: int, y: int) -> None:
        """With t4 after t3, the nodes from t2 to t3 form a cycle, which (t5, t6) must open."""
        twice = self.twice
        t1 = twice[first + self.n - 1]
        t3, t4 = twice[first + j], twice[first + j + 1]
        from_t4_x, from_t4_y = self.w_x[t4], self.w_y[t4]
        for t5 in self.known[t4]:
            x5 = x - from_t4_x[t3] + from_t4_x[t5]
            y5 = y - from_t4_y[t3] + from_t4_y[t5]
            if self._meets_gain_criterion(x5, y5):
                k = (self.place[t5] - first) % self.n
                if k < j:
                    self._close(x5, y5, t5, twice[first + k + 1], t1, _swap, j, k)
                    if k > 0:
                        self._close(x5, y5, t5, twice[first + k - 1], t1, _reverse_both, j, k)

    def _meets_gain_criterion(self, x: int, y: int) -> bool:
        """Whether a chain that has brought the edges' total to (x, y) may go on."""
        return self.weight_x * x + self.weight_y * y < self.ceiling

    def _close(
        self, x: int, y: int, a: int, b: int, t1: int, rebuild: _Rebuild, j: int, k: int
    ) -> None:
        """End a chain by removing (a, b) and adding (b, t1). Note the move unless NS covers it."""
        x += self.w_x[t1][b] - self.w_x[b][a]
        y += self.w_y[t1][b] - self.w_y[b][a]
        if not self.NS.covers((x, y)):
            self.found.append(((x, y), rebuild, j, k))


# The removed edges cut P into parts. Each function below puts them together for one kind of move.


def _two_opt(P: list[int], j: int, _: int) -> list[int]:
    """t2..t4 t3..t1 becomes t4..t2 t3..t1."""
    return P[:j][::-1] + P[j:]


def _swap_and_reverse_first(P: list[int], j: int, k: int) -> list[int]:
    """t2..t5 t6..t4 t3..t1 becomes t6..t4 t5..t2 t3..t1."""
    return P[k + 1 : j] + P[: k + 1][::-1] + P[j:]


def _swap_and_reverse_next(P: list[int], j: int, k: int) -> list[int]:
    """t2..t4 t3..t6 t5..t1 becomes t6..t3 t2..t4 t5..t1."""
    return P[j:k][::-1] + P[:j] + P[k:]


def _swap(P: list[int], j: int, k: int) -> list[int]:
    """t2..t5 t6..t3 t4..t1 becomes t6..t3 t2..t5 t4..t1."""
    return P[k + 1 : j + 1] + P[: k + 1] + P[j + 1 :]


def _reverse_both(P: list[int], j: int, k: int) -> list[int]:
    """t2..t6 t5..t3 t4..t1 becomes t6..t2 t3..t5 t4..t1."""
    return P[:k][::-1] + P[k : j + 1][::-1] + P[j + 1 :]
