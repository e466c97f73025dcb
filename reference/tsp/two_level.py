"""Helsgaun 2000, Sec. 5.1: the two-level tree of Fredman, Johnson, McGeoch and Ostheimer (1995).

The tour is cut into segments of about sqrt(n) nodes, which stand in a ring. Within a segment the
nodes are linked, and are numbered consecutively. The tour may pass a segment in the order of those
numbers or against it. So a whole segment is reversed at once, by changing its `direction`.

To reverse a long path, nodes are first handed from segment to segment until the path consists of
whole segments. These are then turned, and put into the opposite order. Both steps take about
sqrt(n) time, where an array takes n.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt

from reference.core.jit import out_of_line
from reference.tsp.tour import ArrayTour, LinkedTour, Tour

TWO_LEVEL_FROM = 1000
"""The paper recommends the two-level tree from this many nodes on."""

_RANK_WEIGHT = 1 << 40  # in a key: far more than the number of any node
_NONE = -1  # in the place of a node


class _Segment:
    """A path of the tour. `first` and `last` are its ends, in the direction of the tour."""

    def __init__(self, first: int, last: int, rank: int) -> None:
        self.first = first
        self.last = last
        self.rank = rank  # its place in the ring
        self.direction = 1  # what the number of a node grows by along the tour: 1 or -1

    def turn(self) -> None:
        """Let the tour pass this segment the other way. No node of it is touched."""
        self.first, self.last = self.last, self.first
        self.direction = -self.direction


def _slot(v: int, direction: int) -> int:
    """Where v's neighbour is kept: towards the lower numbers (-1) at 2v, else (1) at 2v + 1."""
    return 2 * v + (direction + 1) // 2


class TwoLevelTour(Tour):
    """Helsgaun 2000, Sec. 5.1: a tour on which a 2-opt move takes time O(sqrt(n))."""

    def __init__(self, nodes: Sequence[int]) -> None:
        n = len(nodes)
        self.n = n
        size = max(1, isqrt(n) // 2)  # a node costs more to move than a segment, so these are short
        self._ring = []
        for rank, start in enumerate(range(0, n, size)):
            end = min(start + size, n)
            self._ring.append(_Segment(nodes[start], nodes[end - 1], rank))

        self._segment = [self._ring[0]] * n
        self._number = [0] * n
        self._links = [0] * (2 * n)  # each node's two tour neighbours, in the slots of `_slot`
        for place, v in enumerate(nodes):
            self._segment[v] = self._ring[place // size]
            self._number[v] = place
            self._links[_slot(v, -1)] = nodes[place - 1]
            self._links[_slot(v, 1)] = nodes[(place + 1) % n]

    def pred(self, v: int) -> int:
        """The node before v. Which of v's links that is depends on its segment's direction."""
        return self._links[_slot(v, -self._segment[v].direction)]

    def suc(self, v: int) -> int:
        """The node after v. Which of v's links that is depends on its segment's direction."""
        return self._links[_slot(v, self._segment[v].direction)]

    def key(self, v: int) -> int:
        """A number that orders nodes by their segment's rank, and then within the segment."""
        return self._segment[v].rank * _RANK_WEIGHT + self._offset(v)

    def _offset(self, v: int) -> int:
        """A number that grows by 1 from each node to its successor within a segment."""
        return self._number[v] * self._segment[v].direction

    def _link(self, u: int, v: int) -> None:
        """Make v the successor of u."""
        self._links[_slot(u, self._segment[u].direction)] = v
        self._links[_slot(v, -self._segment[v].direction)] = u

    def reverse(self, b: int, c: int) -> None:
        """Reverse the path from b to c: node by node within a segment, else by whole segments."""
        # The tour runs a, b, ..., c, d, ..., a. Exchanging the names picks the other path.
        a, d = self.pred(b), self.suc(c)
        if self._is_within_one_segment(d, a):
            a, b, c, d = c, d, a, b
        if not self._is_within_one_segment(b, c):
            self._split_before(b, _NONE)

        if self._is_within_one_segment(b, c):
            self._reverse_nodes(b, c)
        else:
            self._split_before(d, b)
            if 2 * self._count_segments(b, c) > len(self._ring):
                a, b, c, d = c, d, a, b
            self._reverse_segments(b, c)
        self._link(a, c)
        self._link(b, d)

    def _is_within_one_segment(self, b: int, c: int) -> bool:
        """Whether the whole path from b to c is."""
        return self._segment[b] is self._segment[c] and self._offset(b) <= self._offset(c)

    def _count_segments(self, b: int, c: int) -> int:
        """How many the path from b to c passes."""
        return (self._segment[c].rank - self._segment[b].rank) % len(self._ring) + 1

    @out_of_line
    def _reverse_nodes(self, b: int, c: int) -> None:
        """Reverse a path within one segment, node by node."""
        segment = self._segment[b]
        if segment.first == b:
            segment.first = c
        if segment.last == c:
            segment.last = b

        number, links = self._number, self._links
        v = b if segment.direction > 0 else c  # the end with the lower number
        total = number[b] + number[c]
        size = abs(number[c] - number[b]) + 1
        for _ in range(size):
            below, above = _slot(v, -1), _slot(v, 1)
            following = links[above]
            links[below], links[above] = links[above], links[below]
            number[v] = total - number[v]
            v = following

    @out_of_line
    def _reverse_segments(self, b: int, c: int) -> None:
        """Reverse a path of whole segments, from both of its ends towards the middle."""
        ring = self._ring
        count = self._count_segments(b, c)
        i, j = self._segment[b].rank, self._segment[c].rank
        for _ in range(count // 2):
            front, back = ring[i], ring[j]
            front.turn()
            back.turn()
            ring[i], ring[j] = back, front
            back.rank, front.rank = i, j
            i = i + 1 if i < len(ring) - 1 else 0
            j = j - 1 if j > 0 else len(ring) - 1
        if count % 2 == 1:
            ring[i].turn()

    @out_of_line
    def _split_before(self, v: int, stays_first: int) -> None:
        """Make v the first node of a segment, and leave `stays_first` the first of its own.

        Either the nodes before v go to the previous segment, or v and the nodes after it go to the
        next, whichever are fewer.
        """
        segment = self._segment[v]
        before = self._offset(v) - self._offset(segment.first)
        after = self._offset(segment.last) - self._offset(v)
        if before <= after or self.suc(segment.last) == stays_first:
            for _ in range(before):
                self._hand_back(segment)
        else:
            for _ in range(after + 1):
                self._hand_on(segment)

    def _hand_back(self, segment: _Segment) -> None:
        """Move a segment's first node to the end of the previous segment."""
        v = segment.first
        before, after = self.pred(v), self.suc(v)
        previous = self._segment[before]
        segment.first = after
        previous.last = v
        self._enter(v, previous, self._number[before] + previous.direction, before, after)

    def _hand_on(self, segment: _Segment) -> None:
        """Move a segment's last node to the start of the next segment."""
        v = segment.last
        before, after = self.pred(v), self.suc(v)
        following = self._segment[after]
        segment.last = before
        following.first = v
        self._enter(v, following, self._number[after] - following.direction, before, after)

    def _enter(self, v: int, segment: _Segment, number: int, before: int, after: int) -> None:
        """Put v into a segment. It keeps its neighbours, but they may change sides."""
        self._segment[v] = segment
        self._number[v] = number
        self._links[_slot(v, -segment.direction)] = before
        self._links[_slot(v, segment.direction)] = after


def make_tour(nodes: Sequence[int], representation: str = "auto") -> Tour:
    """Helsgaun 2000, Sec. 5.1: a "list", "array" or "two-level" tour; "auto" goes by size."""
    if representation == "auto":
        representation = "list" if len(nodes) < TWO_LEVEL_FROM else "two-level"
    if representation == "list":
        return LinkedTour(nodes)
    if representation == "array":
        return ArrayTour(nodes)
    return TwoLevelTour(nodes)
