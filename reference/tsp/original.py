"""Lin and Kernighan's original algorithm, as Helsgaun 2000, Sec. 3 gives it."""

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


@dataclass(frozen=True)
class LkParameters:
    max_trials: int = parameter(20, "random starts in a run", 1)
    neighbours: int = parameter(5, "rule 5: the nearest neighbours that y may lead to", 1, 100)
    reduction: int = parameter(3, "rule 6: the solution tours whose common links stay; 0 is off")
    non_sequential: bool = parameter(True, "end each trial with the non-sequential 4-opt test")


def lin_kernighan(costs: Costs, p: LkParameters, context: Context) -> Search[list[int]]:
    """Helsgaun 2000, Sec. 3: the best of several local optima, each from a random tour."""
    D = Transformed(costs, [0] * costs.n, 1)
    # Sec. 3.2, rule 5
    nearest = costs.nearest(p.neighbours, context.budget)
    usable_nearest = [[j for j in row if usable(costs, i, j)] for i, row in enumerate(nearest)]
    candidates = Candidates(usable_nearest, D)
    return Search(lambda context: _trials(D, candidates, p, context))


def _trials(D: Transformed, candidates: Candidates, p: LkParameters, context: Context) -> list[int]:
    known, common = KnownOptima(D.n), set[Edge]()
    best: list[int] = []
    best_cost = solutions = 0
    context.phase("trials")
    for _ in range(p.max_trials):
        start = context.initial if context.initial and not best else None
        tour = WorkingTour(start or random_tour(D.costs, context.rng), D)
        if context.trace:
            context.trace.emit(events.LK_START, tour.tour.nodes())
        search = _Search(tour, candidates, common if solutions >= p.reduction else set(), context)
        if search.local_optimum(known):
            if p.non_sequential:
                search.non_sequential_test()
            if solutions < p.reduction:
                links = set(tour_edges(tour.tour.nodes()))
                common = common & links if solutions else links
            solutions += 1
        if not best or tour.length < best_cost:
            best, best_cost = tour.tour.nodes(), tour.length
            if context.reaches_target(best_cost):
                break
        if context.budget.spent():
            break
    return best


class _Search:
    def __init__(
        self, tour: WorkingTour, candidates: Candidates, common: set[Edge], context: Context
    ) -> None:
        self.tour, self.candidates, self.common, self.context = tour, candidates, common, context
        self.X: set[Edge] = set()
        self.Y: set[Edge] = set()
        self.t: list[int] = []  # t1, t2, ..., t_2i

    def local_optimum(self, known: KnownOptima) -> bool:
        """Helsgaun 2000, Sec. 3.1: try t1 = 0, 1, ... round and round, until n in a row fail.

        Returns False if the search was stopped before that.
        """
        tour, t1, idle = self.tour, 0, 0
        code = known.hash(tour.tour.nodes())
        while idle < tour.n:
            # Sec. 3.2, rule 7
            if code in known.hashes or self.context.budget.spent():
                return False
            length = tour.length
            if any(self._improves_from(t1, tour.link[2 * t1 + side]) for side in range(2)):
                if self.context.trace:
                    self.context.trace.emit(events.LK_EXCHANGE, self.t, length - tour.length)
                code, idle = known.after(code, tour.stack), 0
                tour.stack.clear()
            else:
                t1, idle = (t1 + 1) % tour.n, idle + 1
        known.hashes.add(code)
        return True

    def _improves_from(self, t1: int, t2: int) -> bool:
        self.X, self.Y, self.t = {edge(t1, t2)}, set(), [t1, t2]
        free = not is_fixed(self.tour.D.costs, t1, t2)
        return free and self._backtrack(1, [t1, t2], self.tour.D.d(t1, t2))

    def _backtrack(self, i: int, pending: list[int], G: int) -> bool:
        """Helsgaun 2000, Sec. 3.2: all alternatives for y1, x2, y2 and x3; then only the best.

        `pending` is the part of the exchange that has not been made on the tour yet.
        """
        depth, X, Y = len(self.tour.stack), set(self.X), set(self.Y)
        for a, b in self._alternatives(i, pending, G):
            rest, G_next, gainful = self._exchange(pending, a, b, G)
            if gainful or (self._backtrack if i == 1 else self._deepen)(i + 1, rest, G_next):
                return True
            self.tour.undo(depth)
            self.X, self.Y, self.t = set(X), set(Y), self.t[: 2 * i]
        return False

    def _deepen(self, i: int, pending: list[int], G: int) -> bool:
        gainful = False
        while not gainful:
            alternatives = self._alternatives(i, pending, G)
            if not alternatives or (i % 64 == 0 and self.context.budget.spent()):
                return False
            a, b = alternatives[0]
            pending, G, gainful = self._exchange(pending, a, b, G)
            i += 1
        return True

    def _alternatives(self, i: int, pending: list[int], G: int) -> list[Edge]:
        """Helsgaun 2000, Sec. 3.2: the choices (a, b) of y_i = (t_2i, a) and x_(i+1) = (a, b)."""
        tour, last, found = self.tour, pending[-1], []
        # Sec. 3.1, criterion 1
        # Sec. 3.2, rule 1
        for a, y in zip(self.candidates.nodes[last], self.candidates.lengths[last]):
            # Sec. 3.1, criterion 3
            # Sec. 3.2, rule 2
            if G - y > 0 and not tour.has(last, a) and self._is_new(edge(last, a)):
                for slot in (2 * a, 2 * a + 1):
                    b = tour.link[slot]
                    if self._may_break(i + 1, a, b) and self._can_be_closed(i + 1, pending, a, b):
                        found.append((tour.link_length[slot] - y, a, b))
        # Sec. 3.2, rules 8-9
        if i >= 2:
            found.sort(key=lambda choice: -choice[0])
        return [(a, b) for _, a, b in found]

    def _is_new(self, link: Edge) -> bool:
        # Sec. 3.1, criterion 4
        # Sec. 3.2, rule 4
        return link not in self.X and link not in self.Y

    def _may_break(self, i: int, a: int, b: int) -> bool:
        # Sec. 3.2, rule 6
        if i >= 4 and edge(a, b) in self.common:
            return False
        return b != self.t[0] and self._is_new(edge(a, b)) and not is_fixed(self.tour.D.costs, a, b)

    def _can_be_closed(self, i: int, pending: list[int], a: int, b: int) -> bool:
        """Helsgaun 2000, Sec. 3.1: x2 may leave two cycles, which x3 or at the latest x4 joins."""
        # Sec. 3.1, criterion 2
        # Sec. 3.2, rule 3
        t, k = [*pending, a, b], len(pending) // 2 + 1
        if i == k == 3:
            return self.tour.exchanges.cycles(t, k) <= 2
        return i == 2 or self.tour.exchanges.is_feasible(t, k)

    def _exchange(self, pending: list[int], a: int, b: int, G: int) -> tuple[list[int], int, bool]:
        """Add y and x. Returns what is pending, the gain, and whether closing up improves."""
        tour, t = self.tour, [*pending, a, b]
        self.Y.add(edge(pending[-1], a))
        self.X.add(edge(a, b))
        self.t += (a, b)
        G += tour.D.d(a, b) - tour.D.d(pending[-1], a)
        if not tour.exchanges.is_feasible(t, len(t) // 2):
            return t, G, False
        tour.make(t, len(t) // 2)
        return [t[0], b], G, tour.D.d(t[0], b) < G

    def non_sequential_test(self) -> None:
        """Helsgaun 2000, Sec. 3.2: one move as in Fig. 4, among the links that may be broken."""
        tour, length = self.tour, self.tour.length

        def may_break(a: int, b: int) -> bool:
            return edge(a, b) not in self.common and not is_fixed(tour.D.costs, a, b)

        move = NonSequentialMove(tour, self.candidates, may_break, largest=4)
        if move.find(0, self.context.budget):
            tour.make(move.t, 4, 4)
            if self.context.trace:
                gain = length - tour.length
                self.context.trace.emit(events.LK_DOUBLE_BRIDGE, move.t[:4], move.t[4:8], gain)
