"""The modified Lin-Kernighan algorithm as a whole: preprocessing, and then runs of trials.

The preprocessing finds a penalty pi for each node, and a few candidate edges at each node. A trial
builds an initial tour, and improves it with moves along those candidates until none helps. A run
is a series of trials, and its result is the best of their tours. Its trials are not independent:
the best tour so far steers the next initial tour, reorders the candidates and prunes the search.

The search measures tours by the transformed matrix D of `one_tree.py`. A "cost" is a length under
the problem's own matrix C.
"""

from __future__ import annotations

from reference.core import events
from reference.core.context import Context, Search
from reference.core.costs import Costs
from reference.core.tours import EdgeSet
from reference.tsp.basic_move import BasicMove
from reference.tsp.candidates import Candidates, nodes_of
from reference.tsp.chains import LONGEST_CHAIN
from reference.tsp.construction import initial_tour, nearest_neighbour_tour
from reference.tsp.distances import Cached, distances
from reference.tsp.one_tree import OneTree, Transformed
from reference.tsp.parameters import LkhParameters
from reference.tsp.preprocessing import Preprocessed, preprocess
from reference.tsp.trial import KnownOptima, Trial
from reference.tsp.tuned_move import TunedMove
from reference.tsp.tuned_tour import TunedTour
from reference.tsp.working_tour import WorkingTour

_FIRST_TOUR_SHARE = 0.5  # of the time that is left, for a first tour that has no 1-tree to go by


def lkh(costs: Costs, parameters: LkhParameters, context: Context) -> Search[list[int]]:
    """Helsgaun 2000, Sec. 4: the modified algorithm, for symmetric costs of four nodes or more."""
    prepared = preprocess(costs, parameters, context)
    return lkh_from(costs, parameters, prepared)


def lkh_from(costs: Costs, p: LkhParameters, prepared: Preprocessed) -> Search[list[int]]:
    """Helsgaun 2000, Sec. 4: the runs, for penalties and candidates that are already there."""
    D = Transformed(costs, prepared.pi, p.precision)
    tree = prepared.tree
    if tree is None:
        # Time ran out before the first 1-tree, which looks at all pairs of nodes. Filling a matrix
        # would take as long, so distances are computed when they are needed, and cached.
        bound = None
        D = Cached(D)
    else:
        bound = D.bound(tree) if prepared.bound is None else prepared.bound
        if tree.is_tour():  # no tour is shorter than a minimum 1-tree, so this one is optimal
            optimal = _as_tour(tree)
            return Search(lambda context: optimal, bound)
        D = distances(D, p.matrix_limit)
    return Search(lambda context: _Run(D, p, prepared, bound).trials(context), bound)


def _as_tour(tree: OneTree) -> list[int]:
    """The nodes of a 1-tree that is a tour, in the order of that tour.

    Its spanning tree is a path, with two arms that leave the root. Each node extends one of them.
    """
    root, *others = tree.order
    arm = [root]
    other_arm = []
    for v in others:
        if tree.dad[v] == arm[-1]:
            arm.append(v)
        else:
            other_arm.append(v)
    return arm + other_arm[::-1]


class _Run:
    """What the trials of one run share: the candidates, the best tour and the known optima."""

    def __init__(
        self, D: Transformed, p: LkhParameters, prepared: Preprocessed, bound: int | None
    ) -> None:
        self.D = D
        self.p = p
        self.tree = prepared.tree
        self.bound = bound
        # Under the ascent's last penalties, it takes long to check out even an optimal tour. So a
        # trial then ends at the length under D that meets the bound.
        self.floor = None
        if prepared.bound is not None:
            self.floor = prepared.bound * D.precision + 2 * sum(D.pi)
        self.candidates = Candidates(nodes_of(prepared.candidates), D)
        self.alpha_zero = [[j for j, alpha in row if alpha == 0] for row in prepared.candidates]
        self.known = KnownOptima(D.n)
        self.best: EdgeSet | None = None  # the edges of the best tour so far

    def trials(self, context: Context) -> list[int]:
        """Helsgaun 2000, Sec. 6: a run, which by default has as many trials as there are nodes."""
        max_trials = self.p.max_trials or self.D.n
        best_tour: list[int] = []
        best_cost = 0
        context.phase("trials")
        for number in range(1, max_trials + 1):
            tour, cost = self._trial(number, context)
            if not best_tour or cost < best_cost:
                best_tour, best_cost = tour, cost
                self._learn_from(best_tour)
                if context.reaches_target(cost) or cost == self.bound:
                    break
            if context.budget.spent():
                break
        return best_tour

    def _trial(self, number: int, context: Context) -> tuple[list[int], int]:
        """Helsgaun 2000, Sec. 6: a trial. Returns the local optimum that it finds, and its cost."""
        nodes = self._initial_tour(number, context)
        if context.trace:
            context.trace.emit(events.TRIAL, number, nodes)

        move = self._basic_move(nodes, context)
        trial = Trial(move, self._is_barred_as_x1, self.known, self.floor)
        trial.run(self.p.non_sequential, context)

        working_tour = move.tour
        nodes = working_tour.tour.nodes()
        cost = self.D.original(working_tour.length)
        if context.trace:
            context.trace.emit(events.LOCAL_OPTIMUM, cost, nodes)
        return nodes, cost

    def _initial_tour(self, number: int, context: Context) -> list[int]:
        """Helsgaun 2000, Sec. 4.4: where a trial starts. The user may give the first one's tour."""
        costs = self.D.costs
        if number == 1 and context.initial:
            return list(context.initial)
        if number == 1 and self.tree is None:
            # Departs: when a time limit leaves no 1-tree, nearest neighbours stand in for the
            # alpha-nearest candidates, and the first trial starts from the nearest neighbour tour.
            budget = context.budget.share(_FIRST_TOUR_SHARE)
            return nearest_neighbour_tour(costs, 0, budget, self.candidates.nodes)
        return initial_tour(costs, self.candidates.nodes, self._is_preferred, context.rng)

    def _basic_move(self, nodes: list[int], context: Context) -> BasicMove:
        """The search for basic moves on this tour: plain, or tuned, which finds the same."""
        k = self.p.move_type
        protected = self.best if self.p.extra_pruning else None
        strict = self.p.strict_pruning
        if self.p.tuned and k <= LONGEST_CHAIN:
            tuned_tour = TunedTour(nodes, self.D, self.p.tour)
            return TunedMove(tuned_tour, self.candidates, k, protected, strict, context.budget)
        tour = WorkingTour(nodes, self.D, self.p.tour)
        return BasicMove(tour, self.candidates, k, protected, context.budget, strict)

    def _learn_from(self, best_tour: list[int]) -> None:
        """Helsgaun 2000, Sec. 4.1: each new best tour reorders the candidates."""
        previous = self.best
        self.best = EdgeSet(best_tour)
        if previous is not None:
            self.candidates.promote(self.best, previous)

    def _is_preferred(self, i: int, j: int) -> bool:
        """Helsgaun 2000, Sec. 4.4: whether a candidate has alpha 0 and is in the best tour."""
        return self.best is not None and self.best.has(i, j) and j in self.alpha_zero[i]

    def _is_barred_as_x1(self, i: int, j: int) -> bool:
        """Helsgaun 2000, Sec. 4.2: whether rule 1 forbids (i, j) as x1, the first edge to go."""
        if self.best is not None:
            return self.best.has(i, j)
        # During the first trial there is no best tour yet, and the minimum 1-tree stands in.
        return self.tree is not None and self.tree.has(i, j)
