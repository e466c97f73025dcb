"""Edge assembly crossover, first half: how two tours differ (Nagata and Kobayashi 2013).

Lay the tours A and B over each other, and leave out the edges that they share. At each node, as
many edges of A remain as of B. So a walk that takes an edge of A, then one of B, and so on in turn,
is never stuck before it has closed a cycle. That is an AB-cycle, and all remaining edges fall into
such cycles.

An AB-cycle is held as the list of its nodes [v0, v1, v2, ...]. The edges (v0, v1), (v2, v3), ...
are A's. The edges (v1, v2), ... and the one from the last node back to v0 are B's.
"""

from __future__ import annotations

from reference.core.jit import out_of_line
from reference.core.rng import Random
from reference.core.tours import EdgeSet

Cycle = list[int]

_NOWHERE = -1  # in the place of a place on the path


class AbCycles:
    """Finds the AB-cycles of any two tours of n nodes. Its lists serve one pair after another."""

    def __init__(self, n: int) -> None:
        # The path leaves its even places by edges of A, and its odd places by edges of B. So both
        # of these are indexed by `place % 2`.
        self._unused = [_Edges(n), _Edges(n)]
        self._place_of = [[_NOWHERE] * n, [_NOWHERE] * n]  # where the path has each node

    @out_of_line
    def of(self, A: EdgeSet, B: EdgeSet, rng: Random) -> list[Cycle]:
        """All the edges in which A and B differ, as AB-cycles in a random order."""
        only_in_A, only_in_B = self._unused
        starts = only_in_A.add_difference(A, B)
        only_in_B.add_difference(B, A)
        cycles: list[Cycle] = []
        for v in starts:
            if only_in_A.count[v] > 0:
                self._walk(v, rng, cycles)
        rng.shuffle(cycles)
        return cycles

    @out_of_line
    def _walk(self, v: int, rng: Random, cycles: list[Cycle]) -> None:
        """Walk from v until v has no edges left. Each cycle is cut off the path when it closes."""
        path = [v]
        turn = 0  # 0 if the next edge is A's, and 1 if it is B's
        self._place_of[turn][v] = 0
        while self._unused[turn].count[v] > 0:
            v = self._unused[turn].take(v, rng)
            turn = 1 - turn
            earlier = self._place_of[turn][v]
            if earlier == _NOWHERE:
                self._place_of[turn][v] = len(path)
                path.append(v)
            else:
                cycles.append(self._cut_off(path, earlier))
        self._place_of[turn][v] = _NOWHERE

    @out_of_line
    def _cut_off(self, path: list[int], first: int) -> Cycle:
        """The cycle by which the path has come back to path[first]. The path then ends there."""
        for place in range(first + 1, len(path)):
            self._place_of[place % 2][path[place]] = _NOWHERE
        cycle = path[first:]
        if first % 2 == 1:  # it must begin with an edge of A
            cycle.append(cycle.pop(0))
        del path[first + 1 :]
        return cycle


class _Edges:
    """Edges of one tour. Node v has `count[v]` of them, which lead to ends[2v] and ends[2v + 1]."""

    def __init__(self, n: int) -> None:
        self.count = [0] * n
        self._ends = [0] * (2 * n)

    @out_of_line
    def add_difference(self, tour: EdgeSet, other: EdgeSet) -> list[int]:
        """Add the edges of the tour that the other lacks. Returns one end of each."""
        tails = []
        for v in range(len(self.count)):
            u = tour.suc[v]
            if not other.has(v, u):
                self._link(v, u)
                self._link(u, v)
                tails.append(v)
        return tails

    def take(self, v: int, rng: Random) -> int:
        """Remove one of the edges at v, at random, and return its other end."""
        which = rng.below(2) if self.count[v] == 2 else 0
        u = self._ends[2 * v + which]
        self._unlink(v, u)
        self._unlink(u, v)
        return u

    def _link(self, v: int, u: int) -> None:
        self._ends[2 * v + self.count[v]] = u
        self.count[v] += 1

    def _unlink(self, v: int, u: int) -> None:
        self.count[v] -= 1
        if self._ends[2 * v] == u:  # the other end moves up
            self._ends[2 * v] = self._ends[2 * v + 1]
