"""Whether an exchange of edges leaves a tour, and how to make it with 2-opt moves.

An exchange is a list t of 2k nodes. It removes the tour edges (t[0], t[1]), (t[2], t[3]), ... and
adds (t[1], t[2]), (t[3], t[4]), ..., (t[2k-1], t[0]). The paper's t1 is t[0]. With `split`, the
list holds two such chains one after the other, and the second begins at t[split].
"""

from __future__ import annotations

from functools import cache

from reference.core.jit import differ, out_of_line
from reference.tsp.tour import Tour

Swap = tuple[int, int, int, int]


class Exchanges:
    """Analyses exchanges of up to `largest` distinct edges of a tour."""

    def __init__(self, tour: Tour, largest: int = 5) -> None:
        self._tour = tour
        self._tails = [0] * largest  # of the removed edges in tour order, as indexes into t
        self._mate = [0] * (2 * largest)  # the other end of the piece that ends at an index

    def _cut(self, t: list[int], k: int) -> None:
        """Find the k pieces that the tour falls into."""
        tour, tails, mate = self._tour, self._tails, self._mate
        for i in range(k):
            tail, place = 2 * i + differ(tour.suc(t[2 * i]), t[2 * i + 1]), i
            while place > 1 and tour.between(t[tails[0]], t[tail], t[tails[place - 1]]):
                tails[place] = tails[place - 1]
                place -= 1
            tails[place] = tail
        head = tails[k - 1] ^ 1
        for i in range(k):
            mate[head], mate[tails[i]] = tails[i], head
            head = tails[i] ^ 1

    @out_of_line
    def is_feasible(self, t: list[int], k: int, split: int = 0) -> bool:
        """Helsgaun 2000, Sec. 3.1: the feasibility criterion. Does one walk pass all pieces?"""
        self._cut(t, k)
        pieces, end = 1, self._mate[_joined_to(0, k, split)]
        while end != 0:
            pieces, end = pieces + 1, self._mate[_joined_to(end, k, split)]
        return pieces == k

    def cycles(self, t: list[int], k: int) -> int:
        """The number of cycles that one chain leaves."""
        self._cut(t, k)
        count, passed = 0, [False] * (2 * k)
        for end in range(2 * k):
            count += not passed[end]
            while not passed[end]:
                passed[end] = passed[self._mate[end]] = True
                end = _joined_to(self._mate[end], k, 0)
        return count

    def closed_pieces(self, t: list[int], k: int) -> list[tuple[int, int]]:
        """The pieces that one added edge closes into a cycle: first and last node in SUC order."""
        self._cut(t, k)
        mate = self._mate
        return [(t[mate[i]], t[i]) for i in self._tails[:k] if _joined_to(i, k, 0) == mate[i]]

    def as_swaps(self, t: list[int], k: int, split: int = 0) -> list[Swap]:
        """Helsgaun 2000, Sec. 5.1: the fewest 2-opt moves that make a feasible exchange."""
        self._cut(t, k)
        ends = [0] * (2 * k)  # in tour order; the last and the first bound the piece that stays
        for i in range(k):
            ends[2 * i], ends[2 * i + 1] = self._tails[i], self._tails[i] ^ 1
        goal, end = 0, ends[0]
        for _ in range(k - 1):
            entry = _joined_to(end, k, split)
            goal, end = 10 * goal + ends.index(entry), self._mate[entry]
        swaps = []
        for i, j in _shortest_reversals(k)[goal]:
            swaps.append((t[ends[i - 1]], t[ends[i]], t[ends[j]], t[ends[j + 1]]))
            while i < j:
                ends[i], ends[j], i, j = ends[j], ends[i], i + 1, j - 1
        return swaps


def _joined_to(index: int, k: int, split: int) -> int:
    """The other end of the added edge at this index."""
    first, end = (0, split) if index < split else (split, 2 * k)
    if index & 1:
        return index + 1 if index + 1 < end else first
    return index - 1 if index > first else end - 1


@cache
def _shortest_reversals(k: int) -> dict[int, list[tuple[int, int]]]:
    """For every way to reorder and turn k - 1 pieces, a shortest list of reversals that does it.

    An arrangement is named by the decimal digits of the places at which its pieces are entered.
    """
    known: dict[int, list[tuple[int, int]]] = {}
    queue: list[tuple[list[int], list[tuple[int, int]]]] = [(list(range(2 * k)), [])]
    for ends, reversals in queue:
        name = 0
        for entry in ends[1:-1:2]:
            name = 10 * name + entry
        if name not in known:
            known[name] = reversals
            for i in range(1, 2 * k - 1, 2):
                for j in range(i + 1, 2 * k - 1, 2):
                    turned = ends[:i] + ends[j : i - 1 : -1] + ends[j + 1 :]
                    queue.append((turned, [*reversals, (i, j)]))
    return known
