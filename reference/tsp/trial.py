"""One trial of the modified algorithm: from an initial tour to a local optimum."""

from __future__ import annotations

from typing import Callable

from reference.core import events
from reference.core.context import Context
from reference.core.rng import Random
from reference.tsp.basic_move import BasicMove
from reference.tsp.constraints import is_fixed
from reference.tsp.dont_look import ActiveNodes
from reference.tsp.non_sequential import NonSequentialMove


class KnownOptima:
    """Helsgaun 2000, Sec. 5.3: the hashes of the local optima that have been checked out."""

    def __init__(self, n: int) -> None:
        rng = Random(0)
        self._code = [rng.word() >> 1 | 1 for _ in range(n)]
        self.hashes: set[int] = set()

    def hash(self, tour: list[int]) -> int:
        value = 0
        for place in range(len(tour)):
            value ^= self._code[tour[place - 1]] * self._code[tour[place]]
        return value

    def after(self, value: int, swaps: list[int]) -> int:
        """The hash after these 2-opt moves."""
        code = self._code
        for i in range(0, len(swaps), 4):
            a, b, c, d = code[swaps[i]], code[swaps[i + 1]], code[swaps[i + 2]], code[swaps[i + 3]]
            value ^= (a * b) ^ (c * d) ^ (a * c) ^ (b * d)
        return value


def improve_from(move: BasicMove, t1: int, t2: int, limit: int, context: Context) -> list[int]:
    """Helsgaun 2000, Sec. 4.3: a chain of at most `limit` basic moves that begins at (t1, t2).

    If the chain shortens the tour it stays, and its nodes are returned. Otherwise it is undone.
    """
    tour, touched = move.tour, []
    depth, length = len(tour.stack), tour.length
    G = tour.link_length[tour.slot(t1, t2)]
    move.included.clear()
    for count in range(1, limit + 1):
        gainful = move.find(t1, t2, G)
        if not move.best or (not gainful and count == limit):
            break
        move.make_best()
        touched += move.best
        if context.trace:
            context.trace.emit(events.BASIC_MOVE, move.best, length - tour.length)
        if gainful:
            return touched
        if count % 64 == 0 and context.budget.spent():
            break
        t2, G = move.best[-1], move.best_G
    tour.undo(depth)
    if context.trace and touched:
        context.trace.emit(events.UNDO, t1)
    return []


class Trial:
    """Helsgaun 2000, Sec. 4.3: sequential moves while they help, then a non-sequential one."""

    def __init__(
        self, move: BasicMove, is_kept: Callable[[int, int], bool], known: KnownOptima
    ) -> None:
        self.move, self.tour, self.is_kept, self.known = move, move.tour, is_kept, known
        nodes = self.tour.tour.nodes()
        self.hash = known.hash(nodes)
        self.active = ActiveNodes(self.tour.n)
        self.active.add(nodes)

    def run(self, non_sequential: bool, context: Context) -> None:
        """Helsgaun 2000, Sec. 5.3: improve the tour until it is a local optimum, new or known."""
        t1 = 0
        while self._sequential_moves(context):
            self.known.hashes.add(self.hash)
            if not non_sequential:
                return
            # Departs: x1 of a non-sequential move may be in the best tour. Rule 1 of Sec. 4.2
            # states no exception, but it would leave these moves almost nothing to start from.
            bridge = NonSequentialMove(self.tour, self.move.candidates, self._is_free)
            if not bridge.find(t1, context.budget):
                return
            t, split, length = bridge.t[: 2 * bridge.k], bridge.split, self.tour.length
            self.tour.make(t, bridge.k, split)
            if context.trace:
                gain = length - self.tour.length
                context.trace.emit(events.NON_SEQUENTIAL, t[:split], t[split:], gain)
            if not self._keep(t):
                return
            t1 = t[0]

    def _sequential_moves(self, context: Context) -> bool:
        """Helsgaun 2000, Sec. 5.3: returns False if there is no point in going on."""
        tour = self.tour
        # Sec. 5.3, technique 3
        while self.active:
            t1, length = self.active.pop(), tour.length
            for side in range(2):
                t2 = tour.link[2 * t1 + side]
                # Sec. 4.2, rule 1
                # Sec. 5.3, technique 1
                if self.is_kept(t1, t2) or not self._is_free(t1, t2):
                    continue
                if context.budget.spent():
                    return False
                # Rule 2 of Sec. 4.2 keeps every chain shorter than this limit.
                touched = improve_from(self.move, t1, t2, tour.n + 1, context)
                if touched:
                    if context.trace:
                        context.trace.emit(events.KEEP, length - tour.length)
                    if not self._keep(touched):
                        return False
                    break
        return True

    def _is_free(self, t1: int, t2: int) -> bool:
        return not is_fixed(self.tour.D.costs, t1, t2)

    def _keep(self, touched: list[int]) -> bool:
        """Helsgaun 2000, Sec. 5.3: accept the moves on the stack; False at a known optimum."""
        self.hash = self.known.after(self.hash, self.tour.stack)
        self.tour.stack.clear()
        self.active.add(touched)
        # Sec. 5.3, technique 2
        return self.hash not in self.known.hashes
