"""Lin and Kernighan's original algorithm, as Helsgaun 2000, Sec. 3 gives it.

The search builds two sets of edges, which this section of the paper calls links. X = {x1, x2, ...}
is to leave the tour, and Y = {y1, y2, ...} is to enter it. They form a chain over the nodes t1, t2,
t3, ..., with x_i = (t_2i-1, t_2i) and y_i = (t_2i, t_2i+1). G_i is the length of the first i links
of X minus that of the first i links of Y.

After each step, the chain is closed up at t1 to see how much that would shorten the tour. G* is the
most so far, and is 0 at first. The chain grows while G_i is above G*, so the number of links in an
exchange is not fixed. In the end the close-up that gave G* is kept. Helsgaun's summary leaves G*
out, so this part follows Lin and Kernighan (1973).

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
    """The parameters of `lk`. The rules are those that Helsgaun lists in his Sec. 3.2."""

    max_trials: int = parameter(20, "random starts in a run", 1)
    neighbours: int = parameter(5, "rule 5: the nearest neighbours that y may lead to", 1, 100)
    reduction: int = parameter(3, "rule 6: the solution tours whose common links stay; 0 is off")
    non_sequential: bool = parameter(True, "end each trial with the non-sequential 4-opt test")
    close_up: str = parameter(
        "best",
        "which improving close-up of a chain is kept; the best, as in 1973",
        choices=("best", "first"),
        first="first",
    )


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

        search = _Search(tour, candidates, common, p.close_up == "first", context)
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
        self,
        tour: WorkingTour,
        candidates: Candidates,
        common: set[Edge],
        stops_at_first: bool,
        context: Context,
    ) -> None:
        self.tour = tour
        self.candidates = candidates
        self.common = common
        self.stops_at_first = stops_at_first  # at the first close-up that shortens the tour
        self.context = context
        self.t: list[int] = []
        self.X: set[Edge] = set()
        self.Y: set[Edge] = set()
        self.G_star = 0
        # How long `t` and the tour's stack of moves were at the close-up that gave G*.
        self.best_nodes = 0
        self.best_depth = 0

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

            if self._improves_from(t1):
                if self.context.trace:
                    self.context.trace.emit(events.LK_EXCHANGE, self.t, self.G_star)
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
            self.G_star = 0
            self._backtrack(1, [t1, t2], D.d(t1, t2))
            if self.G_star > 0:  # the steps beyond the best close-up are taken back
                self.tour.undo(self.best_depth)
                del self.t[self.best_nodes :]
                return True
        return False

    def _backtrack(self, i: int, pending: list[int], G: int) -> None:
        """Helsgaun 2000, Sec. 3.2: try every alternative for y_i and x_i+1, for i = 1 and 2.

        The section names backtracking for x1, x2 and x3. Lin and Kernighan (1973) also try every y1
        and every y2.
        """
        depth = len(self.tour.stack)
        t, X, Y = list(self.t), set(self.X), set(self.Y)
        for a, b in self._alternatives(i, pending, G):
            pending_next, G_next = self._step(pending, a, b, G)
            go_on = self._backtrack if i == 1 else self._deepen
            go_on(i + 1, pending_next, G_next)
            if self.G_star > 0:  # there is backtracking only while no improvement has been found
                return
            # That led nowhere, so the tour and the chain are put back as they were.
            self.tour.undo(depth)
            self.t, self.X, self.Y = list(t), set(X), set(Y)

    def _deepen(self, i: int, pending: list[int], G: int) -> None:
        """Helsgaun 2000, Sec. 3.2: from y3 on, follow only the alternative of highest priority."""
        while True:
            alternatives = self._alternatives(i, pending, G)
            if not alternatives:
                return
            if i % _STEPS_BETWEEN_TIME_CHECKS == 0 and self.context.budget.spent():
                return
            a, b = alternatives[0]
            pending, G = self._step(pending, a, b, G)
            i += 1

    def _alternatives(self, i: int, pending: list[int], G: int) -> list[Edge]:
        """Helsgaun 2000, Sec. 3.2: the ways to go on, in the order in which they are tried.

        Each is a pair (a, b), which stands for y_i = (t_2i, a) and x_i+1 = (a, b).
        """
        if self.stops_at_first and self.G_star > 0:
            return []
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
            if G_i <= self.G_star:  # Lin and Kernighan (1973) stop once G_i has fallen to G*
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
            self._note_close_up(gain=G - tour.D.d(b, t1))
        return pending, G

    def _note_close_up(self, gain: int) -> None:
        """Remember the chain as it is now, if no earlier close-up has gained as much."""
        if gain > self.G_star:
            self.G_star = gain
            self.best_nodes = len(self.t)
            self.best_depth = len(self.tour.stack)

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
