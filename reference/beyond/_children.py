"""Edge assembly crossover, second half: a child from an AB-cycle (Nagata and Kobayashi 2013).

The child is the parent A with the cycle's edges of A taken out, and its edges of B put in. Every
node still has two edges, but the tour may have fallen into several subtours. The largest stays as
it is. The smallest of the others is joined to another by the cheapest exchange of two edges, again
and again, until one tour is left. The child is given up if no join is cheap enough.

A child differs from A in few edges, and most children are thrown away. So a child is made within
A's own links and undone again, and all that is kept of it is the list of its exchanges.
"""

from __future__ import annotations

from typing import NamedTuple

from reference.beyond._ab_cycles import Cycle
from reference.beyond._nearby import Nearby
from reference.core.jit import out_of_line
from reference.core.tours import EdgeSet, positions_of

_LARGEST = 0  # the number of the subtour that has the most nodes


class Child(NamedTuple):
    """The exchanges that turn a parent into its child, and how much shorter that is.

    The first exchange is an AB-cycle. Each join is listed in the same form: out, in, out, in.
    """

    exchanges: list[Cycle]
    gain: int


class Parent(EdgeSet):
    """A tour, both as the list `order` with each node's `place`, and as links `suc` and `pred`.

    While a child is tried, the links are the child's and the list is still the parent's. A new
    link takes the place of the old one, be that `suc` or `pred`. So within a piece of the parent
    `suc` still follows the list, but the links between pieces have no direction.
    """

    def __init__(self, nodes: list[int], cost: int) -> None:
        super().__init__(nodes)
        self.order = list(nodes)
        self.place = positions_of(nodes)
        self.cost = cost

    def exchange(self, cycle: Cycle) -> None:
        """Take the cycle's first, third, ... edges out of the links, and put the others in."""
        for i in range(0, len(cycle), 2):
            before, a, b = cycle[i - 1], cycle[i], cycle[i + 1]
            after = cycle[i + 2 - len(cycle)]  # a negative index, so that it wraps round
            self._relink(a, old=b, new=before)
            self._relink(b, old=a, new=after)

    def _relink(self, v: int, old: int, new: int) -> None:
        if self.suc[v] == old:
            self.suc[v] = new
        else:
            self.pred[v] = new

    def restore(self, nodes: list[int]) -> None:
        """Give these nodes the parent's own links again."""
        order = self.order
        for v in nodes:
            self.pred[v] = order[self.place[v] - 1]
            self.suc[v] = order[self.place[v] + 1 - len(order)]  # this index wraps round too

    @out_of_line
    def become(self, child: Child) -> None:
        """Make the child's exchanges for good, and list the new tour by walking along its links."""
        for cycle in child.exchanges:
            self.exchange(cycle)
        self.cost -= child.gain
        previous, v = self.pred[0], 0
        for place in range(len(self.order)):
            following = self.suc[v] + self.pred[v] - previous  # the link that does not lead back
            self.order[place] = v
            self.place[v] = place
            self.pred[v] = previous
            self.suc[v] = following
            previous, v = v, following


class Assembly:
    """Makes children. Its lists serve one child after another."""

    def __init__(self, near: Nearby) -> None:
        self._near = near
        self._subtour_of = [_LARGEST] * near.n  # for each node
        self._piece_of = [0] * near.n  # for the nodes at the ends of pieces

    @out_of_line
    def gain(self, cycle: Cycle) -> int:
        """The length of the edges that this exchange takes out, less that of those it puts in."""
        d = self._near.d
        gain = 0
        for i in range(0, len(cycle), 2):
            gain += d(cycle[i], cycle[i + 1]) - d(cycle[i - 1], cycle[i])
        return gain

    @out_of_line
    def shorter_child(self, A: Parent, cycle: Cycle, gain: int) -> Child | None:
        """The child of this cycle, which has this gain.

        It is None if its joins use the gain up, or if no near neighbour leads out of a subtour.
        """
        A.exchange(cycle)
        exchanges = [cycle]
        subtours = self._subtours(A, cycle)
        unjoined = list(range(_LARGEST + 1, len(subtours)))
        while unjoined:
            smallest = _smallest(subtours, unjoined)
            join = self._cheapest_join(A, subtours[smallest], below=gain)
            if not join:
                break
            A.exchange(join)
            exchanges.append(join)
            gain += self.gain(join)
            self._move(subtours, smallest, to=self._subtour_of[join[-1]])
            unjoined.remove(smallest)

        for number in unjoined:
            self._move(subtours, number, to=_LARGEST)
        for exchange in exchanges:
            A.restore(exchange)
        return None if unjoined else Child(exchanges, gain)

    def _move(self, subtours: list[list[int]], number: int, to: int) -> None:
        """Count the nodes of one subtour as part of another."""
        for v in subtours[number]:
            self._subtour_of[v] = to
        if to != _LARGEST:
            subtours[to] += subtours[number]

    @out_of_line
    def _subtours(self, A: Parent, cycle: Cycle) -> list[list[int]]:
        """The nodes of each subtour. The list of the largest stays empty: nothing needs it."""
        starts = _starts_of_pieces(A, cycle)
        subtours = self._pieces_by_subtour(A, starts)
        sizes = [_size(pieces, starts) for pieces in subtours]
        del subtours[sizes.index(max(sizes))]

        listed: list[list[int]] = [[]]
        for pieces in subtours:
            nodes = []
            for piece in pieces:
                for place in range(starts[piece], starts[piece + 1]):
                    nodes.append(A.order[place])
                    self._subtour_of[A.order[place]] = len(listed)
            listed.append(nodes)
        return listed

    @out_of_line
    def _pieces_by_subtour(self, A: Parent, starts: list[int]) -> list[list[int]]:
        """Follow each subtour. Within a piece it jumps from one end straight to the other."""
        count = len(starts) - 1
        for piece in range(count):
            self._piece_of[A.order[starts[piece]]] = piece
            self._piece_of[A.order[starts[piece + 1] - 1]] = piece

        subtours = []
        is_seen = [False] * count
        for piece in range(count):
            if is_seen[piece]:
                continue
            pieces = []
            v = A.order[starts[piece]]
            previous = A.pred[v]
            while not is_seen[piece]:
                is_seen[piece] = True
                pieces.append(piece)
                if A.pred[v] == previous:  # the subtour enters the piece at its first node
                    previous = A.order[starts[piece + 1] - 1]
                    v = A.suc[previous]
                else:
                    previous = A.order[starts[piece]]
                    v = A.pred[previous]
                piece = self._piece_of[v]
            subtours.append(pieces)
        return subtours

    @out_of_line
    def _cheapest_join(self, A: Parent, nodes: list[int], below: int) -> Cycle:
        """The cheapest way to join this subtour to another, or none if all cost `below` or more.

        A join takes out (a, a2) here and (b, b2) there, and puts in (a, b) and (a2, b2). Node b is
        one of a's near neighbours. Taking (a, b) for the longer of a's two edges must by itself
        cost less than the best join so far, which rules out most neighbours and few good joins.
        """
        d = self._near.d
        own = self._subtour_of[nodes[0]]
        best: Cycle = []
        for a in nodes:
            longest = max(d(a, A.suc[a]), d(a, A.pred[a]))
            near, lengths = self._near.nodes[a], self._near.lengths[a]
            for k in range(len(near)):
                if lengths[k] - longest >= below:  # the first half is too dear
                    break
                b = near[k]
                if self._subtour_of[b] != own and lengths[k] + self._least_rest(A, a, b) < below:
                    best = self._join_through(A, a, b)
                    below = -self.gain(best)
        return best

    def _least_rest(self, A: Parent, a: int, b: int) -> int:
        """The least that a join through the edge (a, b) costs, besides that edge."""
        d = self._near.d
        after_a, before_a = A.suc[a], A.pred[a]
        after_b, before_b = A.suc[b], A.pred[b]
        to_after_b, to_before_b = d(b, after_b), d(b, before_b)
        with_after = min(d(after_a, after_b) - to_after_b, d(after_a, before_b) - to_before_b)
        with_before = min(d(before_a, after_b) - to_after_b, d(before_a, before_b) - to_before_b)
        return min(with_after - d(a, after_a), with_before - d(a, before_a))

    @out_of_line
    def _join_through(self, A: Parent, a: int, b: int) -> Cycle:
        """The cheapest of the four joins that put in the edge (a, b)."""
        joins = [[a, a2, b2, b] for a2 in (A.suc[a], A.pred[a]) for b2 in (A.suc[b], A.pred[b])]
        return max(joins, key=self.gain)


def _starts_of_pieces(A: Parent, cycle: Cycle) -> list[int]:
    """Without the cycle's edges, A falls into pieces. Piece i begins at the place starts[i].

    A last entry tells where the last piece ends. That piece may run round the end of `A.order`, so
    all places are counted from that end, as negative indices are.
    """
    n = len(A.order)
    starts = []
    for i in range(0, len(cycle), 2):
        p, q = A.place[cycle[i]], A.place[cycle[i + 1]]
        is_closing_edge = abs(p - q) != 1
        starts.append(-n if is_closing_edge else max(p, q) - n)
    starts.sort()
    starts.append(starts[0] + n)
    return starts


def _size(pieces: list[int], starts: list[int]) -> int:
    size = 0
    for piece in pieces:
        size += starts[piece + 1] - starts[piece]
    return size


def _smallest(subtours: list[list[int]], numbers: list[int]) -> int:
    smallest = numbers[0]
    for number in numbers:
        if len(subtours[number]) < len(subtours[smallest]):
            smallest = number
    return smallest
