"""Branch and bound on 1-trees, after Held and Karp (1971) and Volgenant and Jonker (1982).

A case is the set of the tours that have certain edges and lack certain others. At first there is
one case, which holds all tours. An ascent gives a case a lower bound, and then:

- If no tour of the case can be shorter than the best one known, the case is closed.
- Otherwise it is narrowed. An edge is removed if every 1-tree with it is too long, and is forced
  if every 1-tree without it is.
- What remains is split in two: the tours with a certain edge, and those without it.

When all cases are closed, the best tour is optimal. The newest case is always taken first, so only
one waits for each split above it. Each closing, narrowing and split is a step of the proof, which
`oracle/_proofs.py` can check.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt
from typing import Callable, NamedTuple

from reference.core.budget import Budget, OutOfTime
from reference.core.context import Context
from reference.core.costs import Costs
from reference.core.problems import TSP
from reference.exact._ascent import Ascent, Pace, ascent
from reference.exact._graph import FREE, Graph, is_feasible
from reference.exact._one_trees import OneTrees

Assignment = Callable[[Costs, Budget], tuple[list[int], list[int], list[int]]]
"""The function of `tsp/assignment.py`, which this package cannot import."""

_AT_ROOT = Pace(iterations=200, share=60, patience=5, inertia=90)
_IN_CASE = Pace(iterations=40, share=30, patience=1, inertia=80)
_IN_TRIAL = Pace(iterations=15, share=30, patience=1, inertia=80)
_TRIED_EDGES = 5  # before each split
_LEAST_PRECISION = 100
_TYPICAL_LENGTH = 10**5  # the precision grows until an edge is about this long
_WHOLE_GAP = 1000  # a gain is measured in thousandths of the gap
_CASES_PER_REPORT = 100


class Outcome(NamedTuple):
    """The best feasible tour, if one is known, and a cost that no feasible tour is below, if any.

    If `is_proved`, the tour is optimal and the bound is its cost, or there is no feasible tour.
    """

    tour: list[int] | None
    bound: int | None
    is_proved: bool


def branch_and_bound(
    problem: TSP, tour: Sequence[int] | None, context: Context, assignment: Assignment | None = None
) -> Outcome:
    """Prove that this closed tour is optimal, or find a shorter one and prove that.

    The tour may be poor, infeasible or None, but a good one saves much time. The search ends early
    with the context's budget or target. With `assignment`, asymmetric costs start from its bound.
    """
    if problem.n == 1:  # there is no other tour, and no 1-tree
        context.prove("proved", 0)
        return Outcome([0], 0, is_proved=True)
    best = _Best(problem, context)
    if tour is not None and is_feasible(problem, tour):
        best.offer(list(tour))
    try:
        search = _Search(problem, best, context, assignment)
    except OutOfTime:
        return Outcome(best.tour, None, is_proved=False)
    return search.run()


class _Best:
    """The shortest tour so far. While there is none, `cost` is more than any tour can cost."""

    def __init__(self, problem: TSP, context: Context) -> None:
        self._costs = problem.costs
        self._context = context
        self.tour: list[int] | None = None
        self.cost = 0
        self.is_good_enough = False

    def offer(self, tour: list[int]) -> None:
        cost = self._costs.tour_cost(tour)
        if self.tour is None or cost < self.cost:
            self.tour = tour
            self.cost = cost
            self.is_good_enough = self._context.reaches_target(cost)


class _Case(NamedTuple):
    """The tours that obey the graph's first `kept` decisions, and these further ones."""

    kept: int
    forced: list[int]
    removed: list[int]
    pi: list[int]  # the penalties to start from
    w: int  # a lower bound on its tours, times the precision
    pace: Pace


class _Search:
    def __init__(
        self, problem: TSP, best: _Best, context: Context, assignment: Assignment | None
    ) -> None:
        self._best = best
        self._context = context
        self._graph = graph = Graph(problem.costs, context.budget)
        if best.tour is None:
            best.cost = problem.n * max([0, *graph.cost]) + 1
        self._precision = _precision_for(graph)
        self._gains: dict[int, int] = {}  # for each edge that was tried, how good a split it gave

        pi = [0] * graph.n
        if graph.is_doubled and assignment is not None:
            # Under these penalties the first 1-tree is at least as long as the best assignment.
            _, of_exits, of_entrances = assignment(problem.costs, context.budget)
            pi = [-self._precision * dual for dual in of_entrances + of_exits]
        fixed = graph.edges_for(problem.fixed_edges)
        least = self._precision * problem.n * min([0, *graph.cost])
        self._waiting: list[_Case] = []
        if fixed is None:
            self._close(pi)
        else:
            self._waiting.append(_Case(0, fixed, [], pi, least, _AT_ROOT))

    def run(self) -> Outcome:
        context, best = self._context, self._best
        context.phase("proof")
        cases = 0
        reported = None
        while self._waiting and not best.is_good_enough and not context.budget.spent():
            self._explore(self._waiting.pop())
            cases += 1
            if cases % _CASES_PER_REPORT == 0:
                context.phase(f"proof, {cases} cases")
            if context.listener is not None and self._bound() != reported:
                reported = self._bound()
                context.report("bound", reported)
        if not self._waiting:
            context.prove("proved", None if best.tour is None else best.cost)
        return Outcome(best.tour, self._bound(), is_proved=not self._waiting)

    def _bound(self) -> int:
        """A tour that beats the best one is in some waiting case. Costs are whole: round up."""
        return min([self._best.cost] + [-(-case.w // self._precision) for case in self._waiting])

    @property
    def _enough(self) -> int:
        """The lowest w(pi) that leaves no room for a shorter tour."""
        return self._precision * (self._best.cost - 1) + 1

    def _explore(self, case: _Case) -> None:
        """Close the case, or narrow it and put what remains on the waiting list."""
        graph = self._graph
        graph.take_back(case.kept)
        found = self._ascend(case)
        if found is None:
            self._close(case.pi)
            return
        trees, (tree, uses) = found
        if tree.w >= self._enough:
            self._close(tree.pi)
            return

        self._context.prove("narrow", self._precision, tree.pi, self._best.cost)
        forced, removed = trees.settled_edges(tree, slack=self._enough - 1 - tree.w)
        if not graph.decide(forced, removed):
            self._close(tree.pi)
            return
        if not self._waiting:
            graph.forget_removed()

        rest = _Case(len(graph.decided), [], [], tree.pi, max(case.w, tree.w), case.pace)
        free = [e for e in trees.free if graph.state[e] == FREE]
        # The first case gets ascents for as long as each closes a hundredth of the gap.
        is_rising = case.pace is _AT_ROOT and 100 * (rest.w - case.w) > self._enough - rest.w
        if is_rising or not free:
            self._waiting.append(rest)
        else:
            self._split(rest, self._worth_trying(free, uses, case.pace))

    def _close(self, pi: list[int]) -> None:
        self._context.prove("close", self._precision, pi)

    def _ascend(self, case: _Case) -> tuple[OneTrees, Ascent] | None:
        """Make the case's decisions and raise its bound. None means that it has no 1-tree."""
        if not self._graph.decide(case.forced, case.removed):
            return None
        trees = OneTrees(self._graph, self._precision)
        tree = trees.minimum(case.pi)
        if not trees.contains(tree):
            return None
        aim = self._precision * self._best.cost
        result = ascent(trees, tree, self._enough, aim, case.pace, self._context.budget)
        if result.best.is_tour:
            self._best.offer(self._graph.tour_along(trees.edges_of(result.best)))
        return trees, result

    def _worth_trying(self, free: list[int], uses: dict[int, int], pace: Pace) -> list[int]:
        """A few edges, first of all those that came and went in the 1-trees of the ascent.

        Among those, edges that have not been tried yet come first, and then those that did best.
        """

        def rank(e: int) -> tuple[bool, int, int]:
            doubt = min(uses.get(e, 0), pace.iterations - uses.get(e, 0))
            is_in_doubt = 6 * doubt > pace.iterations
            return not is_in_doubt, -self._gains.get(e, _WHOLE_GAP) if is_in_doubt else 0, -doubt

        return sorted(free, key=rank)[:_TRIED_EDGES]

    def _split(self, case: _Case, edges: list[int]) -> None:
        """Try a split on each of the edges, and make the one that raises both bounds most."""
        best_gain = -1
        for e in edges:
            halves = [self._tried(case, [e], []), self._tried(case, [], [e])]
            gain = self._gain(case, halves)
            self._gains[e] = (self._gains.get(e, gain) + gain) // 2
            closes_a_half = max(half.w for half in halves) >= self._enough
            if gain > best_gain or closes_a_half:
                best_gain, edge, best_halves = gain, e, halves
            if closes_a_half:
                break

        # A half that can be closed goes first, or else the one in which a short tour is likelier.
        first, second = sorted(best_halves, key=lambda half: (half.w < self._enough, half.w))
        kind = "with" if first.forced else "without"
        self._context.prove(kind, self._graph.low[edge], self._graph.high[edge])
        self._waiting += [second, first]

    def _tried(self, case: _Case, forced: list[int], removed: list[int]) -> _Case:
        """One half of a case, with the penalties and the bound of a short ascent."""
        half = case._replace(forced=forced, removed=removed, pace=_IN_CASE)
        found = self._ascend(half._replace(pace=_IN_TRIAL))
        self._graph.take_back(case.kept)
        if found is None:
            return half._replace(w=self._enough)
        _, (tree, _) = found
        return half._replace(pi=tree.pi, w=max(case.w, tree.w))

    def _gain(self, case: _Case, halves: list[_Case]) -> int:
        """The geometric mean of the shares of the gap that the halves close, each plus 1%."""
        gap = max(1, self._enough - case.w)
        one, other = [_WHOLE_GAP * min(half.w - case.w, gap) // gap + 10 for half in halves]
        return isqrt(one * other)


def _precision_for(graph: Graph) -> int:
    """A power of ten that lets penalties be much finer than the edges of a good tour."""
    sizes = sorted([abs(cost) for cost in graph.cost[:: 1 + len(graph.cost) // 1000] if cost])
    short_edge = sizes[len(sizes) // 20] if sizes else 1
    precision = _LEAST_PRECISION
    while precision * short_edge < _TYPICAL_LENGTH:
        precision *= 10
    return precision
