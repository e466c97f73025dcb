"""The modified Lin-Kernighan algorithm: runs, each a series of trials."""

from __future__ import annotations

from reference.core import events
from reference.core.context import Context, Search
from reference.core.costs import Costs
from reference.core.tours import EdgeSet
from reference.tsp.basic_move import BasicMove
from reference.tsp.candidates import Candidates, nodes_of
from reference.tsp.construction import initial_tour, nearest_neighbour_tour
from reference.tsp.distances import distances
from reference.tsp.one_tree import OneTree, Transformed
from reference.tsp.parameters import LkhParameters
from reference.tsp.preprocessing import Preprocessed, preprocess
from reference.tsp.trial import KnownOptima, Trial
from reference.tsp.working_tour import WorkingTour


def lkh(costs: Costs, parameters: LkhParameters, context: Context) -> Search[list[int]]:
    """Helsgaun 2000, Sec. 4: the modified algorithm, for symmetric costs of four nodes or more."""
    return lkh_from(costs, parameters, preprocess(costs, parameters, context))


def lkh_from(costs: Costs, p: LkhParameters, prepared: Preprocessed) -> Search[list[int]]:
    """The same, with penalties and candidates that are already there."""
    tree = prepared.tree  # without it, there was no time for a quadratic step
    D = distances(Transformed(costs, prepared.pi, p.precision), p.matrix_limit if tree else 0)
    bound = None if tree is None else -(-tree.w(prepared.pi) // p.precision)
    # A minimum 1-tree that is a tour is optimal.
    if tree is not None and max(tree.degrees()) == 2:
        optimal = _as_tour(tree)
        return Search(lambda context: optimal, bound)
    return Search(lambda context: _Run(D, p, prepared, bound).trials(context), bound)


def _as_tour(tree: OneTree) -> list[int]:
    """The spanning tree is a path through its root, so each node extends one of the two arms."""
    arm, other_arm = [tree.order[0]], list[int]()
    for v in tree.order[1:]:
        (arm if tree.dad[v] == arm[-1] else other_arm).append(v)
    return arm + other_arm[::-1]


class _Run:
    def __init__(
        self, D: Transformed, p: LkhParameters, prepared: Preprocessed, bound: int | None
    ) -> None:
        self.D, self.p, self.tree, self.bound = D, p, prepared.tree, bound
        self.candidates = Candidates(nodes_of(prepared.candidates), D)
        self.alpha_zero = [[j for j, alpha in row if alpha == 0] for row in prepared.candidates]
        self.known = KnownOptima(D.n)
        self.best: EdgeSet | None = None

    def trials(self, context: Context) -> list[int]:
        """Helsgaun 2000, Sec. 6: a run. Its best tour so far steers and prunes the next trial."""
        best_tour: list[int] = []
        best_cost, two_pi = 0, 2 * sum(self.D.pi)
        context.phase("trials")
        for number in range(1, (self.p.max_trials or self.D.n) + 1):
            tour = self._trial(number, context)
            cost = (tour.length - two_pi) // self.p.precision
            if context.trace:
                context.trace.emit(events.LOCAL_OPTIMUM, cost, tour.tour.nodes())
            if not best_tour or cost < best_cost:
                best_tour, best_cost = tour.tour.nodes(), cost
                previous, self.best = self.best, EdgeSet(best_tour)
                if previous:
                    self.candidates.promote(self.best, previous)
                if context.reaches_target(cost) or cost == self.bound:
                    break
            if context.budget.spent():
                break
        return best_tour

    def _trial(self, number: int, context: Context) -> WorkingTour:
        costs, near = self.D.costs, self.candidates.nodes
        if number == 1 and context.initial:
            nodes = list(context.initial)
        elif number == 1 and self.tree is None:
            # Departs: when a time limit leaves no 1-tree, nearest neighbours stand in for the
            # alpha-nearest candidates, and the first trial starts from the nearest neighbour tour.
            nodes = nearest_neighbour_tour(costs, 0, context.budget.share(0.5), near)
        else:
            nodes = initial_tour(costs, near, self._is_preferred, context.rng)
        if context.trace:
            context.trace.emit(events.TRIAL, number, nodes)
        tour = WorkingTour(nodes, self.D, self.p.tour)
        protected = self.best if self.p.extra_pruning else None
        move = BasicMove(tour, self.candidates, self.p.move_type, protected)
        Trial(move, self._is_kept, self.known).run(self.p.non_sequential, context)
        return tour

    def _is_preferred(self, i: int, j: int) -> bool:
        return self.best is not None and self.best.has(i, j) and j in self.alpha_zero[i]

    def _is_kept(self, i: int, j: int) -> bool:
        """Helsgaun 2000, Sec. 4.2: x1 is not in the best tour or, before there is one, the tree."""
        if self.best is not None:
            return self.best.has(i, j)
        return self.tree is not None and self.tree.has(i, j)
