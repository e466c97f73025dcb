"""Whether an exchange of edges leaves a tour, and how to make it with 2-opt moves.

An exchange is a list t of 2k nodes, in which the paper's t1 is t[0]. It removes the tour edges
(t[0], t[1]), (t[2], t[3]), ... and adds (t[1], t[2]), (t[3], t[4]), ..., (t[2k-1], t[0]). A
non-sequential exchange has two such chains in one list, and the second begins at t[split].

Removing k edges cuts the tour into k pieces. Each piece has two ends, and each end is one entry of
t, so an "end" here is an index into t. The added edges join the ends in pairs. To follow the result
one need not visit every node: go from one end of a piece to its other end, along the added edge
there to the next piece, and so on. The result is a tour if that walk passes all k pieces.
"""

from __future__ import annotations

from collections import deque
from functools import cache

from reference.core.jit import out_of_line
from reference.tsp.tour import Tour

Swap = tuple[int, int, int, int]
"""The nodes a, b, c and d of a 2-opt move, as `Tour.swap` takes them."""

_Reversal = tuple[int, int]  # the first and the last place of a stretch of ends

_TABLE_UP_TO = 5  # edges; the table of shortest reversals has 2**(k - 1) * (k - 1)! entries


class Exchanges:
    """Analyses exchanges of distinct edges of a tour. At first it has room for `largest` edges."""

    def __init__(self, tour: Tour, largest: int = 5) -> None:
        self._tour = tour
        self._make_room(largest)

    def _make_room(self, k: int) -> None:
        # In the tour's direction, a removed edge leads from its tail to its head.
        self._tails = [0] * k  # in the order of the tour, beginning with x1's
        self._far_end = [0] * (2 * k)  # for each end, the other end of its piece

    def _cut(self, t: list[int], k: int) -> None:
        """Find the k pieces that the tour falls into."""
        if k > len(self._tails):
            self._make_room(k)
        tour = self._tour
        tails = self._tails
        for i in range(k):
            tail = 2 * i if tour.suc(t[2 * i]) == t[2 * i + 1] else 2 * i + 1
            # An insertion sort: this tail moves ahead of those that lie further from x1.
            place = i
            while place > 1 and tour.between(t[tails[0]], t[tail], t[tails[place - 1]]):
                tails[place] = tails[place - 1]
                place -= 1
            tails[place] = tail

        # A piece runs from the head of one removed edge to the tail of the next.
        head = _across_removed_edge(tails[k - 1])
        for i in range(k):
            self._far_end[head] = tails[i]
            self._far_end[tails[i]] = head
            head = _across_removed_edge(tails[i])

    @out_of_line
    def is_feasible(self, t: list[int], k: int, split: int = 0) -> bool:
        """Helsgaun 2000, Sec. 3.1: the feasibility criterion, that the result is one tour."""
        self._cut(t, k)
        pieces = 0
        end = 0
        while True:
            end = self._far_end[_across_added_edge(end, k, split)]
            pieces += 1
            if end == 0:
                return pieces == k

    def cycles(self, t: list[int], k: int) -> int:
        """The number of cycles that a sequential exchange leaves."""
        self._cut(t, k)
        count = 0
        passed = [False] * (2 * k)
        for start in range(2 * k):
            if passed[start]:
                continue
            count += 1
            end = start
            while not passed[end]:
                far_end = self._far_end[end]
                passed[end] = passed[far_end] = True
                end = _across_added_edge(far_end, k, 0)
        return count

    def closed_pieces(self, t: list[int], k: int) -> list[tuple[int, int]]:
        """The pieces that are cycles by themselves, because an added edge joins their two ends.

        Each is given by its first and its last node, in the tour's direction.
        """
        self._cut(t, k)
        pieces = []
        for i in range(k):
            last = self._tails[i]
            first = self._far_end[last]
            if _across_added_edge(last, k, 0) == first:
                pieces.append((t[first], t[last]))
        return pieces

    def as_swaps(self, t: list[int], k: int, split: int = 0) -> list[Swap]:
        """Helsgaun 2000, Sec. 5.1: 2-opt moves that together make a feasible exchange.

        One piece stays where it is, and each 2-opt move reverses a stretch of the other k - 1.
        Up to five edges, there is no shorter series of such moves.
        """
        self._cut(t, k)
        # The ends in the order of the tour. The last and the first bound the piece that stays.
        ends = [0] * (2 * k)
        for i in range(k):
            ends[2 * i] = self._tails[i]
            ends[2 * i + 1] = _across_removed_edge(self._tails[i])

        # The places in `ends` at which the new tour enters the other pieces, one after another.
        goal = [0] * (k - 1)
        end = ends[0]
        for i in range(k - 1):
            entry = _across_added_edge(end, k, split)
            goal[i] = ends.index(entry)
            end = self._far_end[entry]

        if k <= _TABLE_UP_TO:
            reversals = _shortest_reversals(k)[_as_number(goal)]
        else:
            reversals = _reversals_piece_by_piece(goal)
        swaps = []
        for i, j in reversals:
            swaps.append((t[ends[i - 1]], t[ends[i]], t[ends[j]], t[ends[j + 1]]))
            _reverse(ends, i, j)
        return swaps


def _across_removed_edge(end: int) -> int:
    """The other end of the removed edge: 0 and 1 belong together, then 2 and 3, and so on."""
    return end ^ 1  # the two differ only in their last bit


def _across_added_edge(end: int, k: int, split: int) -> int:
    """The other end of the added edge: 1 and 2 belong together, then 3 and 4, and so on."""
    if end < split:
        first, last = 0, split - 1
    else:
        first, last = split, 2 * k - 1
    # The edge that closes up a chain joins its last end to its first.
    if end == first:
        return last
    if end == last:
        return first
    return end - 1 if end % 2 == 0 else end + 1


def _reverse(ends: list[int], i: int, j: int) -> None:
    """Reverse the stretch from place i to place j, both included."""
    while i < j:
        ends[i], ends[j] = ends[j], ends[i]
        i += 1
        j -= 1


def _as_number(entries: list[int]) -> int:
    """The number that has these decimal digits, which is a quicker key than a tuple."""
    number = 0
    for entry in entries:
        number = 10 * number + entry
    return number


@cache
def _shortest_reversals(k: int) -> dict[int, list[_Reversal]]:
    """For every way to reorder and turn k - 1 pieces, a shortest list of reversals that does it.

    A way is named by the places at which its pieces are entered. The search is breadth first.
    """
    shortest: dict[int, list[_Reversal]] = {}
    queue: deque[tuple[list[int], list[_Reversal]]] = deque([(list(range(2 * k)), [])])
    while queue:
        places, reversals = queue.popleft()
        name = _as_number(places[1:-1:2])
        if name in shortest:
            continue
        shortest[name] = reversals
        # The pieces that may move begin at the odd places, and end at the even ones.
        for i in range(1, 2 * k - 1, 2):
            for j in range(i + 1, 2 * k - 1, 2):
                turned = list(places)
                _reverse(turned, i, j)
                queue.append((turned, [*reversals, (i, j)]))
    return shortest


def _reversals_piece_by_piece(goal: list[int]) -> list[_Reversal]:
    """Reversals that put the pieces in place from first to last, with at most two for each."""
    places = list(range(2 * len(goal) + 2))
    reversals = []
    for piece, entry in enumerate(goal):
        wanted = 2 * piece + 1
        found = places.index(entry)
        if found == wanted:
            continue
        if found % 2 == 1:  # turn the piece first, since the next reversal turns it once more
            reversals.append((found, found + 1))
            _reverse(places, found, found + 1)
            found += 1
        reversals.append((wanted, found))
        _reverse(places, wanted, found)
    return reversals
