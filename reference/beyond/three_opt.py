"""A 3-opt neighbourhood for two objectives, cut down to what can reach the front.

Added edges, but for the closing one, must have occurred in a good tour (Lust and Jaszkiewicz
2010). Lin and Kernighan's gain criterion applies to the weighted sum that is tangent to the front
at the solution, with some slack for solutions that are not supported.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from reference.core.context import Context
from reference.core.costs import Matrix
from reference.core.tours import positions_of
from reference.motsp.instance import Instance
from reference.motsp.weighted import WeightedSums
from reference.pareto.archive import Archive, Member, Objectives


class ThreeOpt:
    def __init__(self, sums: WeightedSums) -> None:
        self._known: Matrix = [[] for _ in range(sums.instance.n)]
        tangents = sorted((sums.instance.z(s.tour)[0], s.weights) for s in sums.solved)
        self._firsts = [first for first, _ in tangents[:-1]]
        self._weights = [weights for _, weights in tangents] or [[1, 1]]
        for solved in sums.solved:
            self.learn(solved.tour)

    def learn(self, tour: Sequence[int]) -> None:
        for place, a in enumerate(tour):
            b = tour[place - 1]
            if b not in self._known[a]:
                self._known[a].append(b)
                self._known[b].append(a)

    def __call__(
        self, instance: Instance, s: Member, NS: Archive, context: Context
    ) -> Iterator[tuple[Objectives, Sequence[int]]]:
        weights = self._weights[bisect_left(self._firsts, s.objectives[0])]
        for tour in (s.solution, s.solution[::-1]):
            scan = _Scan(instance, self._known, list(tour), s.objectives, weights, NS)
            for first in range(instance.n):
                for z, j, k, kind in scan.moves_from(first):
                    if not NS.covers(z):
                        yield z, _rearranged(tour[first:] + tour[:first], j, k, kind)


def _rearranged(P: Sequence[int], j: int, k: int, kind: int) -> Sequence[int]:
    """The path P runs from t2 to t1, with t3 at place j and t5 at place k."""
    path = list(P)
    if kind == 0:
        return path[:j][::-1] + path[j:]
    if kind == 1:
        return path[k + 1 : j] + path[: k + 1][::-1] + path[j:]
    if kind == 2:
        return path[j:k][::-1] + path[:j] + path[k:]
    if kind == 3:
        return path[k + 1 : j + 1] + path[: k + 1] + path[j + 1 :]
    return path[:k][::-1] + path[k : j + 1][::-1] + path[j + 1 :]


class _Scan:
    def __init__(
        self,
        instance: Instance,
        known: Matrix,
        tour: list[int],
        z: Objectives,
        weights: list[int],
        NS: Archive,
    ) -> None:
        (self.u, self.v), self.n, self.known, self.NS = instance.w, instance.n, known, NS
        self.tour, self.place, self.z = tour * 2, positions_of(tour), z
        self.a, self.b = weights
        weighted = self.a * z[0] + self.b * z[1]
        self.ceiling = weighted + abs(weighted) // (5 * self.n)  # the slack is a fifth of an edge
        self.found: list[tuple[Objectives, int, int, int]] = []

    def moves_from(self, first: int) -> list[tuple[Objectives, int, int, int]]:
        u, v, tour, n, self.found = self.u, self.v, self.tour, self.n, []
        t1, t2 = tour[first + n - 1], tour[first]
        for t3 in self.known[t2]:
            x, y = self.z[0] - u[t2][t1] + u[t2][t3], self.z[1] - v[t2][t1] + v[t2][t3]
            if self.a * x + self.b * y < self.ceiling:
                j = (self.place[t3] - first) % n
                if 1 < j < n - 1:
                    self._close(x, y, t3, tour[first + j - 1], t1, j, 0, 0)
                    self._third_edge(first, j, -1, x, y)
                    self._third_edge(first, j, 1, x, y)
        return self.found

    def _third_edge(self, first: int, j: int, side: int, x: int, y: int) -> None:
        tour, n = self.tour, self.n
        t1, t3, t4 = tour[first + n - 1], tour[first + j], tour[first + j + side]
        u4, v4 = self.u[t4], self.v[t4]
        for t5 in self.known[t4]:
            x5, y5 = x - u4[t3] + u4[t5], y - v4[t3] + v4[t5]
            if self.a * x5 + self.b * y5 < self.ceiling:
                k = (self.place[t5] - first) % n
                if k < j + min(side, 0):
                    self._close(x5, y5, t5, tour[first + k + 1], t1, j, k, 2 + side)
                if (side < 0 and k > j) or (side > 0 and 0 < k < j):
                    self._close(x5, y5, t5, tour[first + k - 1], t1, j, k, 3 + side)

    def _close(self, x: int, y: int, a: int, b: int, t1: int, j: int, k: int, kind: int) -> None:
        z = x - self.u[b][a] + self.u[t1][b], y - self.v[b][a] + self.v[t1][b]
        if not self.NS.covers(z):
            self.found.append((z, j, k, kind))
