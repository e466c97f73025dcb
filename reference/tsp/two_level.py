"""Helsgaun 2000, Sec. 5.1: the two-level tree of Fredman, Johnson, McGeoch and Ostheimer (1995)."""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt

from reference.core.jit import out_of_line
from reference.tsp.tour import ArrayTour, Tour

TWO_LEVEL_FROM = 1000
_BACK, _ON = 0, 1


class TwoLevelTour(Tour):
    """Helsgaun 2000, Sec. 5.1: about sqrt(n) linked segments, each of which can be turned at once.

    `_link[2 * v + side]` and `_end[2 * s + side]` are in the segment's own direction, in which
    `_number` ascends. That is the tour's direction unless `_turned[s]` is 1.
    """

    def __init__(self, nodes: Sequence[int]) -> None:
        self.n = n = len(nodes)
        size = max(1, isqrt(n) // 2)
        count = -(-n // size)
        self._link, self._segment, self._number = [0] * (2 * n), [0] * n, [0] * n
        for place, v in enumerate(nodes):
            self._link[2 * v], self._link[2 * v + 1] = nodes[place - 1], nodes[place + 1 - n]
            self._segment[v], self._number[v] = place // size, place
        self._end = [nodes[p] for s in range(0, n, size) for p in (s, min(s + size, n) - 1)]
        self._turned = [0] * count
        self._ring, self._rank = list(range(count)), list(range(count))

    def _slot(self, v: int, side: int) -> int:
        return 2 * v + (side ^ self._turned[self._segment[v]])

    def _end_slot(self, s: int, side: int) -> int:
        return 2 * s + (side ^ self._turned[s])

    def _offset(self, v: int) -> int:
        """Ascends in the tour's direction within a segment."""
        return self._number[v] * (1 - 2 * self._turned[self._segment[v]])

    def key(self, v: int) -> int:
        return (self._rank[self._segment[v]] << 40) + self._offset(v)

    def pred(self, v: int) -> int:
        return self._link[self._slot(v, _BACK)]

    def suc(self, v: int) -> int:
        return self._link[self._slot(v, _ON)]

    def reverse(self, b: int, c: int) -> None:
        a, d = self.pred(b), self.suc(c)
        if self._within_segment(d, a):
            a, b, c, d = c, d, a, b
        if not self._within_segment(b, c):
            self._split_before(b, -1)
        if self._within_segment(b, c):
            self._reverse_nodes(b, c)
        else:
            self._split_before(d, b)
            first, last = self._rank[self._segment[b]], self._rank[self._segment[c]]
            if 2 * ((last - first) % len(self._ring) + 1) > len(self._ring):
                a, b, c, d = c, d, a, b
            self._reverse_segments(self._segment[b], self._segment[c])
        self._link[self._slot(a, _ON)], self._link[self._slot(c, _BACK)] = c, a
        self._link[self._slot(b, _ON)], self._link[self._slot(d, _BACK)] = d, b

    def _within_segment(self, b: int, c: int) -> bool:
        return self._segment[b] == self._segment[c] and self._offset(b) <= self._offset(c)

    @out_of_line
    def _reverse_nodes(self, b: int, c: int) -> None:
        link, number, s = self._link, self._number, self._segment[b]
        first, last = self._end_slot(s, _BACK), self._end_slot(s, _ON)
        if self._end[first] == b:
            self._end[first] = c
        if self._end[last] == c:
            self._end[last] = b
        v, total = c if self._turned[s] else b, number[b] + number[c]
        for _ in range(abs(number[c] - number[b]) + 1):
            following = link[2 * v + 1]
            link[2 * v], link[2 * v + 1] = following, link[2 * v]
            number[v] = total - number[v]
            v = following

    @out_of_line
    def _reverse_segments(self, first: int, last: int) -> None:
        ring, rank, count = self._ring, self._rank, len(self._ring)
        i, j = rank[first], rank[last]
        for _ in range(((j - i) % count + 2) // 2):
            s, t = ring[i], ring[j]
            self._turned[s], self._turned[t] = self._turned[s] ^ 1, self._turned[t] ^ 1
            ring[i], rank[t] = t, i
            ring[j], rank[s] = s, j
            i, j = i + 1 if i + 1 < count else 0, j - 1 if j else count - 1

    @out_of_line
    def _split_before(self, v: int, keep_first: int) -> None:
        """Make v the first of a segment, by handing the smaller part to a neighbouring segment."""
        s = self._segment[v]
        first, last = self._end[self._end_slot(s, _BACK)], self._end[self._end_slot(s, _ON)]
        before, after = self._offset(v) - self._offset(first), self._offset(last) - self._offset(v)
        if before <= after or self.suc(last) == keep_first:
            self._hand_over(s, _BACK, before)
        else:
            self._hand_over(s, _ON, after + 1)

    def _hand_over(self, s: int, side: int, count: int) -> None:
        """Move `count` nodes from one end of segment s to the segment that adjoins it there."""
        link, v = self._link, self._end[self._end_slot(s, side)]
        joint = link[self._slot(v, side)]
        t = self._segment[joint]
        inward, outward = side ^ 1 ^ self._turned[s], side ^ 1 ^ self._turned[t]
        for _ in range(count):
            following = link[2 * v + inward]
            link[2 * v + outward], link[2 * v + 1 - outward] = following, joint
            self._segment[v], self._number[v] = t, self._number[joint] + 2 * outward - 1
            joint, v = v, following
        self._end[self._end_slot(s, side)], self._end[2 * t + outward] = v, joint


def make_tour(nodes: Sequence[int], representation: str = "auto") -> Tour:
    """Helsgaun 2000, Sec. 5.1: the plain tour below 1000 nodes, and the two-level tree
    from there.
    """
    if representation == "auto":
        representation = "array" if len(nodes) < TWO_LEVEL_FROM else "two-level"
    return ArrayTour(nodes) if representation == "array" else TwoLevelTour(nodes)
