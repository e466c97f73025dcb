"""Lin and Kernighan's original algorithm, as Helsgaun 2000, Sec. 3 gives it.

The search builds two sets of edges, which this section of the paper calls links. X = {x1, x2, ...}
is to leave the tour, and Y = {y1, y2, ...} is to enter it. They form a chain over the nodes t1, t2,
t3, ..., with x_i = (t_2i-1, t_2i) and y_i = (t_2i, t_2i+1). G_i is the length of the first i links
of X minus that of the first i links of Y. The chain grows while G_i is positive, so the number of
links in an exchange is not fixed. As soon as closing it up at t1 shortens the tour, it is kept.

Whenever the chain can be closed up to a tour, it is made on the tour, to be undone if it leads
nowhere. The next step is then a simple 2-opt move. Only x2 and x3 may leave two cycles for a while.
"""

from __future__ import annotations

from dataclasses import dataclass

from reference.core import events
from reference.core.context import Context, Search
from reference.core.costs import Costs, Edge
from reference.core.parameters import parameter
from reference.core.tours import edge, tour_edges
from reference.tsp.candidates import Candidates
from reference.tsp.constraints import is_fixed, usable
from reference.tsp.construction import random_tour
from reference.tsp.non_sequential import NonSequentialMove
from reference.tsp.one_tree import Transformed
from reference.tsp.trial import KnownOptima
from reference.tsp.working_tour import WorkingTour

_STEPS_BETWEEN_TIME_CHECKS = 64  # a long chain asks this often whether time is up


@dataclass(frozen=True)
class LkParameters:
    max_trials: int = parameter(20, "random starts in a run", 1)
    neighbours: int = parameter(5, "rule 5: the nearest neighbours that y may lead to", 1, 100)
    reduction: int = parameter(3, "rule 6: the solution tours whose common links stay; 0 is off")
    non_sequential: bool = parameter(True, "end each trial with the non-sequential 4-opt test")


def lin_kernighan(costs: Costs, p: LkParameters, context: Context) -> Search[list[int]]:
    """Helsgaun 2000, Sec. 3: the best of several local optima, each from a random tour."""
    D = Transformed(costs, pi=[0] * costs.n, precision=1)  # the costs as they are
    # Sec. 3.2, rule 5: a y leads only to one of the five nearest neighbours
    nearest = costs.nearest(p.neighbours, context.budget)
    usable_nearest = [[j for j in row if usable(costs, i, j)] for i, row in enumerate(nearest)]
    candidates = Candidates(usable_nearest, D)
    return Search(lambda context: _trials(D, candidates, p, context))


def _trials(D: Transformed, candidates: Candidates, p: LkParameters, context: Context) -> list[int]:
    """Helsgaun 2000, Sec. 3.1: improve one starting tour after another, and keep the best."""
    known = KnownOptima(D.n)
    first_solutions: list[set[Edge]] = []  # the links of the tours that rule 6 goes by
    common: set[Edge] = set()
    best: list[int] = []
    best_cost = 0
    context.phase("trials")
    for number in range(1, p.max_trials + 1):
        if number == 1 and context.initial:
            tour = WorkingTour(context.initial, D)
        else:
            tour = WorkingTour(random_tour(D.costs, context.rng), D)
        if context.trace:
            context.trace.emit(events.LK_START, tour.tour.nodes())

        search = _Search(tour, candidates, common, context)
        is_new_solution = search.improve(known)
        if is_new_solution and p.non_sequential:
            search.non_sequential_test()
        if is_new_solution and len(first_solutions) < p.reduction:
            first_solutions.append(set(tour_edges(tour.tour.nodes())))
            if len(first_solutions) == p.reduction:
                common = set.intersection(*first_solutions)

        if not best or tour.length < best_cost:
            best, best_cost = tour.tour.nodes(), tour.length
            if context.reaches_target(best_cost):
                break
        if context.budget.spent():
            break
    return best


class _Search:
    """The search from one starting tour. `common` holds the links that rule 6 protects.

    `t`, `X` and `Y` describe the whole chain so far. The methods pass on two more values:

    `pending`   the nodes of the part of the chain that has not been made on the tour yet. That is
                [t1, t_2i] whenever the chain could be closed up.
    `G`         the gain G_i-1 plus the length of x_i.
    """

    def __init__(
        self, tour: WorkingTour, candidates: Candidates, common: set[Edge], context: Context
    ) -> None:
        self.tour = tour
        self.candidates = candidates
        self.common = common
        self.context = context
        self.t: list[int] = []
        self.X: set[Edge] = set()
        self.Y: set[Edge] = set()

    def improve(self, known: KnownOptima) -> bool:
        """Helsgaun 2000, Sec. 3.1: try t1 = 0, 1, ... round and round, until n in a row fail.

        Returns True for a new local optimum, and False if the search was stopped before that.
        """
        tour = self.tour
        tour_hash = known.hash(tour.tour.nodes())
        t1 = 0
        failures = 0
        while failures < tour.n:
            if tour_hash in known.hashes:  # Sec. 3.2, rule 7: stop at an earlier solution tour
                return False
            if self.context.budget.spent():
                return False

            length = tour.length
            if self._improves_from(t1):
                if self.context.trace:
                    self.context.trace.emit(events.LK_EXCHANGE, self.t, length - tour.length)
                tour_hash = known.after(tour_hash, tour.stack)
                tour.stack.clear()
                failures = 0
            else:
                t1 = (t1 + 1) % tour.n
                failures += 1
        known.hashes.add(tour_hash)
        return True

    def _improves_from(self, t1: int) -> bool:
        """Helsgaun 2000, Sec. 3.2: try both links at t1 as x1."""
        D = self.tour.D
        for t2 in self.tour.neighbours(t1):
            if is_fixed(D.costs, t1, t2):
                continue
            self.t = [t1, t2]
            self.X = {edge(t1, t2)}
            self.Y = set()
            if self._backtrack(1, [t1, t2], D.d(t1, t2)):
                return True
        return False

    def _backtrack(self, i: int, pending: list[int], G: int) -> bool:
        """Helsgaun 2000, Sec. 3.2: try every alternative for y_i and x_i+1, for i = 1 and 2.

        The section names backtracking for x1, x2 and x3. Lin and Kernighan (1973) also try every y1
        and every y2.
        """
        depth = len(self.tour.stack)
        t, X, Y = list(self.t), set(self.X), set(self.Y)
        for a, b in self._alternatives(i, pending, G):
            pending_next, G_next = self._step(pending, a, b, G)
            if self._is_improved(pending_next, G_next):
                return True
            go_on = self._backtrack if i == 1 else self._deepen
            if go_on(i + 1, pending_next, G_next):
                return True
            # That led nowhere, so the tour and the chain are put back as they were.
            self.tour.undo(depth)
            self.t, self.X, self.Y = list(t), set(X), set(Y)
        return False

    def _deepen(self, i: int, pending: list[int], G: int) -> bool:
        """Helsgaun 2000, Sec. 3.2: from y3 on, follow only the alternative of highest priority."""
        while True:
            alternatives = self._alternatives(i, pending, G)
            if not alternatives:
                return False
            if i % _STEPS_BETWEEN_TIME_CHECKS == 0 and self.context.budget.spent():
                return False
            a, b = alternatives[0]
            pending, G = self._step(pending, a, b, G)
            if self._is_improved(pending, G):
                return True
            i += 1

    def _alternatives(self, i: int, pending: list[int], G: int) -> list[Edge]:
        """Helsgaun 2000, Sec. 3.2: the ways to go on, in the order in which they are tried.

        Each is a pair (a, b), which stands for y_i = (t_2i, a) and x_i+1 = (a, b).
        """
        tour = self.tour
        t_2i = pending[-1]
        found = []
        # Sec. 3.1, criterion 1: y_i begins where x_i ends, and x_i+1 where y_i ends
        # Sec. 3.2, rule 1: so every exchange is sequential
        for a, c_y in zip(self.candidates.nodes[t_2i], self.candidates.lengths[t_2i]):
            # Sec. 3.1, criterion 3: the gain G_i must be positive
            # Sec. 3.2, rule 2: the same
            G_i = G - c_y
            if G_i <= 0:
                continue
            if tour.has(t_2i, a) or not self._is_unused(edge(t_2i, a)):
                continue
            for b in tour.neighbours(a):
                if self._may_break(i + 1, a, b) and self._can_be_closed(i + 1, [*pending, a, b]):
                    # Sec. 3.2, rule 8: the priority is c(x_i+1) - c(y_i)
                    # Sec. 3.2, rule 9: two choices for x4 share their y3, so the longer leads
                    priority = tour.edge_length(a, b) - c_y
                    found.append((priority, a, b))
        if i >= 2:  # from y2 on, the highest priority comes first
            found.sort(key=lambda choice: -choice[0])
        return [(a, b) for _, a, b in found]

    def _is_unused(self, link: Edge) -> bool:
        # Sec. 3.1, criterion 4: X and Y are disjoint
        # Sec. 3.2, rule 4: a broken link is not added again, and an added link is not broken
        return link not in self.X and link not in self.Y

    def _may_break(self, i: int, a: int, b: int) -> bool:
        """Helsgaun 2000, Sec. 3.2: whether the tour's link (a, b) may be x_i."""
        # Sec. 3.2, rule 6: from x4 on, a link that the first solution tours share must stay
        if i >= 4 and edge(a, b) in self.common:
            return False
        if b == self.t[0]:  # the chain could not be closed up from t1 to t1
            return False
        return self._is_unused(edge(a, b)) and not is_fixed(self.tour.D.costs, a, b)

    def _can_be_closed(self, i: int, pending: list[int]) -> bool:
        """Helsgaun 2000, Sec. 3.1: whether x_i, the last link of `pending`, may be broken."""
        k = len(pending) // 2
        # Sec. 3.2, rule 3: the tour can be closed, with an exception for x2
        if i == 2:
            return True
        if i == 3 and k == 3:
            # This is the special case of Sec. 4.3, in which the first move is a sequential 4-opt
            # move. x2 has left two cycles, x3 may leave two as well, and then x4 must join them.
            return self.tour.exchanges.cycles(pending, k) <= 2
        # Sec. 3.1, criterion 2: joining t_2i to t1 gives a tour
        return self.tour.exchanges.is_feasible(pending, k)

    def _step(self, pending: list[int], a: int, b: int, G: int) -> tuple[list[int], int]:
        """Add y_i = (t_2i, a) and break x_i+1 = (a, b). Returns the new `pending` and `G`."""
        tour = self.tour
        t1, t_2i = pending[0], pending[-1]
        self.t += [a, b]
        self.Y.add(edge(t_2i, a))
        self.X.add(edge(a, b))
        G = G - tour.D.d(t_2i, a) + tour.D.d(a, b)

        pending = [*pending, a, b]
        k = len(pending) // 2
        if tour.exchanges.is_feasible(pending, k):
            tour.make(pending, k)
            pending = [t1, b]
        return pending, G

    def _is_improved(self, pending: list[int], G: int) -> bool:
        """Whether the chain has been closed up to a tour that is shorter than the one it left."""
        is_closed_up = len(pending) == 2
        return is_closed_up and G - self.tour.D.d(pending[0], pending[1]) > 0

    def non_sequential_test(self) -> None:
        """Helsgaun 2000, Sec. 3.2: one move as in Fig. 4, among the links that may be broken."""
        tour = self.tour

        def may_break(a: int, b: int) -> bool:
            return edge(a, b) not in self.common and not is_fixed(tour.D.costs, a, b)

        move = NonSequentialMove(tour, self.candidates, may_break, largest=4)
        if move.find(0, self.context.budget):
            length = tour.length
            tour.make(move.t, move.k, move.split)
            if self.context.trace:
                t, u = move.t[: move.split], move.t[move.split :]
                self.context.trace.emit(events.LK_DOUBLE_BRIDGE, t, u, length - tour.length)
