"""`auto` under a time limit: time that a small problem's search cannot use goes to a proof.

The search goes first, in rounds of its usual effort, until those have stopped helping. Then branch
and bound starts from its tour. If that finishes, so does `auto`. If not, the search has the rest of
the time, and the result has the higher of the two bounds.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from reference.beyond._crossover import CrossoverParameters
from reference.beyond.tsp import auto_tsp
from reference.core.context import Context, Search
from reference.core.parameters import parameter
from reference.core.problems import TSP
from reference.exact._branching import branch_and_bound
from reference.exact._graph import is_feasible
from reference.tsp.assignment import assignment

_PROVED_UP_TO = 300  # nodes; beyond them a proof seldom ends, and the search goes on gaining

# Shares of the time that is left.
_ROUNDS_SHARE = 1 / 2
_PROOF_SHARE = 1 / 2


@dataclass(frozen=True)
class TourParameters(CrossoverParameters):
    prove: bool = parameter(
        True, "with effort 0, give the spare time of a time limit to a proof", first=False
    )


def auto_with_proof(problem: TSP, p: TourParameters, context: Context) -> Search[list[int]]:
    """Prepare `auto_tsp` and, if there is time to spare, try to prove its tour optimal."""
    search = auto_tsp(problem, p, context)
    has_spare_time = p.effort == 0 and context.budget.is_timed
    if not (p.prove and has_spare_time and problem.n <= _PROVED_UP_TO):
        return search

    best = _Best(problem, search.lower_bound)
    if best.bound is not None:
        context.report("bound", best.bound)
    context = replace(context, trace=None)  # a trace holds the runs alone
    patience = 2 if problem.symmetric else 1  # an asymmetric round is several runs already
    has_stalled = _rounds(search, best, patience, context.with_share(_ROUNDS_SHARE))
    if has_stalled:
        share = context.with_share(_PROOF_SHARE)
        tour, bound, is_proved = branch_and_bound(problem, best.tour, share, assignment)
        if tour is not None:
            best.offer(tour)
        if bound is not None:
            best.bound = bound if best.bound is None else max(bound, best.bound)
        if is_proved:
            return Search(lambda context: best.tour, best.bound, is_proved=True)
    if best.is_good_enough(context):
        return Search(lambda context: best.tour, best.bound)

    def run(context: Context) -> list[int]:
        # A tour that is as short as the bound ends the run, as one that reaches the target does.
        enough = [cost for cost in (context.target, best.bound) if cost is not None]
        found = search.run(replace(context, initial=best.tour, target=max(enough, default=None)))
        return min(best.tour, found, key=best.rank)

    return Search(run, best.bound)


class _Best:
    """The best tour so far, which is empty at first, and the highest lower bound."""

    def __init__(self, problem: TSP, bound: int | None) -> None:
        self._problem = problem
        self.tour: list[int] = []
        self.bound = 0 if problem.kind == "hcp" else bound

    def rank(self, tour: list[int]) -> tuple[bool, int]:
        """Feasible tours come first, and then short ones."""
        return not is_feasible(self._problem, tour), self._problem.costs.tour_cost(tour)

    def offer(self, tour: list[int]) -> bool:
        """Take the tour if it is better, and say whether it was."""
        is_better = not self.tour or self.rank(tour) < self.rank(self.tour)
        if is_better:
            self.tour = tour
        return is_better

    def is_good_enough(self, context: Context) -> bool:
        is_infeasible, cost = self.rank(self.tour)
        return not is_infeasible and (context.reaches_target(cost) or cost == self.bound)


def _rounds(search: Search[list[int]], best: _Best, patience: int, context: Context) -> bool:
    """Search until `patience` rounds in a row have failed, and as many as the best tour took.

    Returns False if it ends before that, with a tour that is good enough or for lack of time.
    """
    context = replace(context, has_fixed_effort=True)
    rounds = 0
    idle = 0  # the rounds since the last that helped
    while idle < max(patience, rounds - idle):
        tour = search.run(replace(context, initial=best.tour or context.initial))
        rounds += 1
        idle = 0 if best.offer(tour) else idle + 1
        if best.is_good_enough(context) or context.budget.spent():
            return False
    return True
