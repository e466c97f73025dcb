"""A quick descent by sequential 2-opt and 3-opt moves, of which Or-opt moves are a part.

The names are Lin and Kernighan's. A move removes the tour's edge (t1, t2), adds (t2, t3), removes
(t3, t4), and so on, until an edge back to t1 closes the tour. G is the gain so far. It must stay
positive, so only the nearest few neighbours are ever tried. The first move that gains is made.

`step` is the direction from t1 to t2: 1 along the tour's array, and -1 against it.
"""

from __future__ import annotations

from collections.abc import Sequence

from reference.beyond._nearby import Nearby
from reference.core.budget import Budget
from reference.core.jit import out_of_line
from reference.tsp.tour import _RING_OF_KEYS, ArrayTour

_NO_MOVE: list[int] = []


def descended(nodes: Sequence[int], near: Nearby, budget: Budget) -> list[int]:
    """The tour after all moves that gain. A node is looked at again when a move has touched it."""
    tour = _Descent(nodes, near)
    waiting = list(nodes)
    is_waiting = [True] * near.n
    for t1 in waiting:  # the list grows while it is read
        is_waiting[t1] = False
        touched = tour.improve(t1, 1) or tour.improve(t1, -1)
        if touched and budget.spent():
            break
        for v in touched:
            if not is_waiting[v]:
                is_waiting[v] = True
                waiting.append(v)
    return tour.as_listed()


class _Descent(ArrayTour):
    """A tour that can look for a move. Each search returns the nodes of the move that it made."""

    def __init__(self, nodes: Sequence[int], near: Nearby) -> None:
        super().__init__(nodes)
        self._near = near
        self._wrapped = [self.n - 1, *range(self.n), 0]  # the places from -1 to n, modulo n

    def as_listed(self) -> list[int]:
        return self._order

    def _next(self, v: int, step: int) -> int:
        place = self._place[v] + step
        return self._order[self._wrapped[place + 1]]

    def _lies_between(self, a: int, b: int, c: int, step: int) -> bool:
        """Whether b lies on the way from a to c in this direction, both included."""
        # As in `Tour.between`, with the places as keys: the remainders keep the order of the ring.
        start = self._place[a]
        to_b = (self._place[b] - start) * step % _RING_OF_KEYS
        to_c = (self._place[c] - start) * step % _RING_OF_KEYS
        return to_b <= to_c

    @out_of_line
    def swap(self, a: int, b: int, c: int, d: int) -> None:
        """The same 2-opt move, compiled once and not again for each kind of move below."""
        ArrayTour.swap(self, a, b, c, d)

    @out_of_line
    def improve(self, t1: int, step: int) -> list[int]:
        """Look for a move that removes the edge from t1 in this direction."""
        t2 = self._next(t1, step)
        removed = self._near.d(t1, t2)
        nodes, lengths = self._near.nodes[t2], self._near.lengths[t2]
        for k in range(len(nodes)):
            t3 = nodes[k]
            G = removed - lengths[k]
            if G <= 0:
                break
            if t3 == self._next(t2, step):  # the tour has that edge already
                continue
            move = self._with_t4_before(t1, t2, t3, G, step)
            if not move:
                move = self._with_t4_after(t1, t2, t3, G, step)
            if move:
                return move
        return _NO_MOVE

    @out_of_line
    def _with_t4_before(self, t1: int, t2: int, t3: int, G: int, step: int) -> list[int]:
        """The tour runs t1 t2 ... t4 t3. That gives a 2-opt move, which a second may follow."""
        d = self._near.d
        t4 = self._next(t3, -step)
        G += d(t3, t4)
        if G - d(t4, t1) > 0:
            self.swap(t1, t2, t4, t3)
            return [t1, t2, t3, t4]

        nodes, lengths = self._near.nodes[t4], self._near.lengths[t4]
        for k in range(len(nodes)):
            t5 = nodes[k]
            G_2 = G - lengths[k]
            if G_2 <= 0:
                break
            # t6 comes before t5 once the first move has reversed the path from t2 to t4.
            t6 = self._next(t5, step if self._lies_between(t2, t5, t4, step) else -step)
            if G_2 + d(t5, t6) - d(t6, t1) > 0 and t5 != t1 and t5 != t3 and t6 != t4:
                self.swap(t1, t2, t4, t3)
                self.swap(t1, t4, t6, t5)
                return [t1, t2, t3, t4, t5, t6]
        return _NO_MOVE

    @out_of_line
    def _with_t4_after(self, t1: int, t2: int, t3: int, G: int, step: int) -> list[int]:
        """The tour runs t1 t2 ... t3 t4. The edge (t2, t3) closes a cycle, which t5 must open."""
        d = self._near.d
        t4 = self._next(t3, step)
        G += d(t3, t4)
        nodes, lengths = self._near.nodes[t4], self._near.lengths[t4]
        for k in range(len(nodes)):
            t5 = nodes[k]
            G_2 = G - lengths[k]
            if G_2 <= 0:
                break
            if t5 == t3 or not self._lies_between(t2, t5, t3, step):
                continue

            t6 = self._next(t5, step)
            if G_2 + d(t5, t6) - d(t6, t1) > 0:
                # The paths t2 ... t5 and t6 ... t3 change places.
                self.swap(t1, t2, t3, t4)
                self.swap(t1, t3, t6, t5)
                self.swap(t3, t5, t2, t4)
                return [t1, t2, t3, t4, t5, t6]

            t6 = self._next(t5, -step)
            if t5 != t2 and G_2 + d(t5, t6) - d(t6, t1) > 0:
                # The paths t2 ... t6 and t5 ... t3 are each reversed where they are.
                self.swap(t1, t2, t6, t5)
                self.swap(t2, t5, t3, t4)
                return [t1, t2, t3, t4, t5, t6]
        return _NO_MOVE
