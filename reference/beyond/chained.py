"""Chained Lin-Kernighan (Martin, Otto and Felten 1991) over Helsgaun's basic move.

A local optimum is disturbed by a kick, and then improved again around the kick. If that leaves the
tour longer, both are undone. The kick is a double bridge, which sequential moves cannot easily take
back. Its four edges are found by a random walk, so that they lie near each other (Applegate, Cook
and Rohe 2003).
"""

from __future__ import annotations

from collections.abc import Iterable

from reference.core.context import Context
from reference.core.costs import Matrix
from reference.tsp.candidates import Candidates
from reference.tsp.constraints import is_fixed
from reference.tsp.dont_look import ActiveNodes
from reference.tsp.one_tree import Transformed
from reference.tsp.trial import improve_from
from reference.tsp.tuned_move import TunedMove
from reference.tsp.tuned_tour import TunedTour
from reference.tsp.two_level import TWO_LEVEL_FROM

_MOVE_TYPE = 3  # long chains of small moves beat short chains of 5-opt moves in the same time
_LONGEST_CHAIN = 40  # basic moves
_SHORTEST_WALK = 2  # steps from one edge of a kick to the next
_LONGEST_WALK = 25
_MOST_WALKS = 12  # before a kick is given up


class ChainedSearch:
    """One tour, with the means to kick and to improve it. The walks follow the lists in `near`."""

    def __init__(
        self,
        nodes: list[int],
        D: Transformed,
        candidates: Candidates,
        near: Matrix,
        context: Context,
    ) -> None:
        # Kicks and short moves spend much of their time in reversals, where an array beats a list.
        representation = "array" if len(nodes) < TWO_LEVEL_FROM else "two-level"
        self.tour = TunedTour(nodes, D, representation)
        self.move = TunedMove(self.tour, candidates, _MOVE_TYPE, strict=False)
        self.near = near
        self.context = context.for_subproblem()
        self._active = ActiveNodes(D.n)
        self._two_pi = 2 * sum(D.pi)  # summed once, since `cost` is asked after every kick

    @property
    def cost(self) -> int:
        """The tour's length without the penalties."""
        return (self.tour.length - self._two_pi) // self.tour.D.precision

    def descend(self, nodes: Iterable[int], keep_stack: bool = True) -> None:
        """Improve from these nodes, and from all that their improvements touch.

        Without `keep_stack` the moves cannot be undone, and so take no memory.
        """
        self._active.add(nodes)
        while self._active and not self.context.budget.spent():
            t1 = self._active.pop()
            self._active.add(self._improve_at(t1))
            if not keep_stack:
                self.tour.stack.clear()

    def _improve_at(self, t1: int) -> list[int]:
        """Try a chain of moves from each edge at t1. Returns the nodes of the first that helps."""
        for t2 in self.tour.neighbours(t1):
            if not is_fixed(self.tour.D.costs, t1, t2):
                touched = improve_from(self.move, t1, t2, _LONGEST_CHAIN, self.context)
                if touched:
                    return touched
        return []

    def kick(self) -> None:
        """Make a double bridge and descend from it. Both are undone if the tour is then longer."""
        tour = self.tour
        length_before = tour.length
        t = self._double_bridge()
        if not t:
            return
        tour.make(t, k=4, split=4)  # two chains of four nodes, which exchange four edges in all
        self.descend(t)
        if tour.length > length_before:
            tour.undo()
        tour.stack.clear()

    def _double_bridge(self) -> list[int]:
        """The nodes of two interlocking 2-opt moves, or none if no four free edges turn up."""
        rng = self.context.rng
        tour = self.tour.tour
        v = rng.below(tour.n)
        steps = rng.between(_SHORTEST_WALK, _LONGEST_WALK)
        tails: list[int] = []  # each stands for the edge to its successor
        for _ in range(_MOST_WALKS):
            # If the edge after v is fixed, the next edge of the tour is tried in its place.
            tail = v if self._may_leave(v) else tour.suc(v)
            if tail not in tails and self._may_leave(tail):
                tails.append(tail)
            if len(tails) == 4:
                # The four edges cut the tour into the parts A B C D, which become A D C B.
                a, b, c, d = sorted(tails, key=tour.key)
                return [a, tour.suc(a), c, tour.suc(c), b, tour.suc(b), d, tour.suc(d)]
            for _ in range(steps):
                v = rng.choice(self.near[v])
        return []

    def _may_leave(self, v: int) -> bool:
        """Whether the edge from v to its successor may be removed."""
        return not is_fixed(self.tour.D.costs, v, self.tour.tour.suc(v))
