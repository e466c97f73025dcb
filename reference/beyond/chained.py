"""Chained Lin-Kernighan (Martin, Otto and Felten 1991) over Helsgaun's basic move.

The kicks are local double bridges found by random walks (Applegate, Cook and Rohe 2003).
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
from reference.tsp.working_tour import WorkingTour

_MOVE_TYPE = 3  # long chains of small moves beat short chains of 5-opt moves in the same time
_CHAIN = 40
_WALK = 25


class ChainedSearch:
    def __init__(
        self,
        nodes: list[int],
        D: Transformed,
        candidates: Candidates,
        near: Matrix,
        context: Context,
    ) -> None:
        self.tour = WorkingTour(nodes, D)
        self.move = TunedMove(self.tour, candidates, _MOVE_TYPE)
        self.near, self.context = near, context.for_subproblem()
        self._active = ActiveNodes(D.n)
        self._two_pi = 2 * sum(D.pi)

    @property
    def cost(self) -> int:
        return (self.tour.length - self._two_pi) // self.tour.D.precision

    def descend(self, nodes: Iterable[int], keep_stack: bool = True) -> None:
        """Improve from these nodes, and from all that their improvements touch."""
        tour, active, costs = self.tour, self._active, self.tour.D.costs
        active.add(nodes)
        while active and not self.context.budget.spent():
            t1 = active.pop()
            for slot in range(2 * t1, 2 * t1 + 2):
                if not is_fixed(costs, t1, tour.link[slot]):
                    touched = improve_from(self.move, t1, tour.link[slot], _CHAIN, self.context)
                    if touched:
                        active.add(touched)
                        break
            if not keep_stack:
                tour.stack.clear()

    def kick(self) -> None:
        """A double bridge and a descent, both undone if they make the tour longer."""
        tour, before = self.tour, self.tour.length
        t = self._double_bridge()
        if t:
            tour.make(t, 4, 4)
            self.descend(t)
            if tour.length > before:
                tour.undo()
            tour.stack.clear()

    def _double_bridge(self) -> list[int]:
        rng, tour, costs = self.context.rng, self.tour.tour, self.tour.D.costs
        v, steps, tails = rng.below(tour.n), rng.between(2, _WALK), list[int]()
        for _ in range(12):
            tail = tour.suc(v) if is_fixed(costs, v, tour.suc(v)) else v
            if tail not in tails and not is_fixed(costs, tail, tour.suc(tail)):
                tails.append(tail)
            if len(tails) == 4:
                a, b, c, d = sorted(tails, key=tour.key)
                return [a, tour.suc(a), c, tour.suc(c), b, tour.suc(b), d, tour.suc(d)]
            for _ in range(steps):
                v = rng.choice(self.near[v])
        return []
