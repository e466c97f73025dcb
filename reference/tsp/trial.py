"""One trial of the modified algorithm: from an initial tour to a local optimum.

The trial picks a node t1 and one of its tour edges, x1 = (t1, t2), and looks for a basic move from
there. If the best basic move does not shorten the tour, it is made all the same. The next basic
move then begins by removing the edge that closed this one, and so on. This chain of moves is kept
as soon as the tour is shorter than before it, and is undone if it runs out of gain.

When no t1 leads to an improvement, the trial tries the non-sequential moves. If one of them
helps, it goes back to the basic moves.
"""

from __future__ import annotations

from typing import Callable

from reference.core import events
from reference.core.context import Context
from reference.core.rng import Random
from reference.tsp.basic_move import BasicMove
from reference.tsp.constraints import is_fixed
from reference.tsp.dont_look import ActiveNodes
from reference.tsp.non_sequential import NonSequentialMove

_MOVES_BETWEEN_TIME_CHECKS = 64  # a long chain asks this often whether time is up


class KnownOptima:
    """Helsgaun 2000, Sec. 5.3: the hashes of the local optima found so far.

    To make sure that no move improves a tour is to check it out, and that need be done only once.

    Each node has a random code, and an edge's code is the product of its ends' codes. A tour's
    hash is the XOR of its edges' codes, so a move changes it in a few steps.
    """

    def __init__(self, n: int) -> None:
        rng = Random(0)
        # The codes are odd and below 2**31, so that a product is never 0 and fits in 63 bits.
        self._code = [(rng.word() >> 1) | 1 for _ in range(n)]
        self.hashes: set[int] = set()

    def _edge_code(self, i: int, j: int) -> int:
        return self._code[i] * self._code[j]

    def hash(self, tour: list[int]) -> int:
        """The XOR of the codes of the tour's edges, whatever its first node and its direction."""
        value = 0
        for place in range(len(tour)):
            value ^= self._edge_code(tour[place - 1], tour[place])
        return value

    def after(self, value: int, swaps: list[int]) -> int:
        """What a hash becomes by these 2-opt moves, each of which is four nodes of the list."""
        for i in range(0, len(swaps), 4):
            a, b, c, d = swaps[i : i + 4]
            value ^= self._edge_code(a, b) ^ self._edge_code(c, d)  # these two leave the tour
            value ^= self._edge_code(a, c) ^ self._edge_code(b, d)  # and these two enter it
        return value


def improve_from(move: BasicMove, t1: int, t2: int, limit: int, context: Context) -> list[int]:
    """Helsgaun 2000, Sec. 4.3: a chain of at most `limit` basic moves that begins at (t1, t2).

    If the chain shortens the tour, it stays, and the nodes of its moves are returned. Otherwise it
    is undone, and the list is empty.
    """
    tour = move.tour
    depth_before = len(tour.stack)
    length_before = tour.length
    touched: list[int] = []
    move.included.clear()
    G = tour.edge_length(t1, t2)
    for count in range(1, limit + 1):
        improves = move.find(t1, t2, G)
        is_dead_end = not move.best or count == limit
        if not improves and is_dead_end:
            break

        move.make_best()
        touched += move.best
        if context.trace:
            context.trace.emit(events.BASIC_MOVE, move.best, length_before - tour.length)
        if improves:
            return touched
        if count % _MOVES_BETWEEN_TIME_CHECKS == 0 and context.budget.spent():
            break

        # The next move removes the edge that closed this one, which leads from t1 to its last node.
        t2 = move.best[-1]
        G = move.best_G

    tour.undo(depth_before)
    if context.trace and touched:
        context.trace.emit(events.UNDO, t1)
    return []


class Trial:
    """Helsgaun 2000, Sec. 4.3: sequential moves while they help, then a non-sequential one.

    `is_kept(i, j)` says whether rule 1 of Sec. 4.2 forbids an edge as x1. It binds the
    non-sequential moves only if `move.strict`. If a length under D is known that no tour can beat,
    the trial ends on reaching this `floor`.
    """

    def __init__(
        self,
        move: BasicMove,
        is_kept: Callable[[int, int], bool],
        known: KnownOptima,
        floor: int | None = None,
    ) -> None:
        self.move = move
        self.tour = move.tour
        self.is_kept = is_kept
        self.known = known
        self.floor = floor
        nodes = self.tour.tour.nodes()
        self.hash = known.hash(nodes)
        self.active = ActiveNodes(self.tour.n)
        self.active.add(nodes)

    def run(self, non_sequential: bool, context: Context) -> None:
        """Helsgaun 2000, Sec. 4.3: improve the tour until it is a local optimum, new or known."""
        start = 0  # the first t1 that the search for a non-sequential move tries
        while self._sequential_moves(context):
            # Sec. 5.3, technique 2: note that no chain of basic moves improves this tour
            self.known.hashes.add(self.hash)
            if not non_sequential:
                return
            # Only now are the non-sequential moves tried. If one helps, the basic moves go on.
            touched = self._non_sequential_move(start, context)
            if not touched:
                return
            self._accept(touched)
            if self._is_known_optimum():
                return
            start = touched[0]

    def _sequential_moves(self, context: Context) -> bool:
        """Helsgaun 2000, Sec. 5.3: make chains of basic moves until no t1 is left to try.

        Returns False if the trial ends before that: at a known local optimum, or out of time.
        """
        tour = self.tour
        longest_chain = tour.n + 1  # rule 2 of Sec. 4.2 ends every chain before this
        # Sec. 5.3, technique 3: look only at the nodes whose don't-look bit is 0
        while self.active:
            t1 = self.active.pop()
            for t2 in tour.neighbours(t1):
                # Sec. 4.2, rule 1: x1 must not be an edge of the best tour so far
                # Sec. 5.3, technique 1: that same rule saves checkout time
                if self.is_kept(t1, t2):
                    continue
                if not self._is_free(t1, t2):
                    continue
                if context.budget.spent():
                    return False

                length = tour.length
                touched = improve_from(self.move, t1, t2, longest_chain, context)
                if touched:
                    if context.trace:
                        context.trace.emit(events.KEEP, length - tour.length)
                    self._accept(touched)
                    if self._is_known_optimum():
                        return False
                    break
        return True

    def _non_sequential_move(self, start: int, context: Context) -> list[int]:
        """Helsgaun 2000, Sec. 4.3: make the first one that improves, and return its nodes."""
        move = NonSequentialMove(
            self.tour, self.move.candidates, self._is_free, is_barred_as_x1=self._bars_a_split
        )
        if not move.find(start, context.budget):
            return []
        length = self.tour.length
        self.tour.make(move.t, move.k, move.split)
        if context.trace:
            t, u = move.t[: move.split], move.t[move.split :]
            context.trace.emit(events.NON_SEQUENTIAL, t, u, length - self.tour.length)
        return move.t

    def _bars_a_split(self, i: int, j: int) -> bool:
        """Helsgaun 2000, Sec. 4.2: whether rule 1 forbids (i, j) as the x1 of a split."""
        return self.move.strict and self.is_kept(i, j)

    def _is_free(self, i: int, j: int) -> bool:
        return not is_fixed(self.tour.D.costs, i, j)

    def _accept(self, touched: list[int]) -> None:
        """Helsgaun 2000, Sec. 5.3: accept the moves on the stack, and look at their nodes again."""
        self.hash = self.known.after(self.hash, self.tour.stack)
        self.tour.stack.clear()
        self.active.add(touched)

    def _is_known_optimum(self) -> bool:
        """Helsgaun 2000, Sec. 5.3: whether the tour is known to be a local optimum."""
        if self.tour.length == self.floor:  # no tour is shorter, so no move can improve it
            return True
        # Sec. 5.3, technique 2: look the tour up by its hash
        return self.hash in self.known.hashes
