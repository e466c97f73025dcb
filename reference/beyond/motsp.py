"""`auto` for the multi-objective TSP: Pareto local search with data perturbation.

This is the idea that Lust and Teghem close with.
"""

from __future__ import annotations

from contextlib import suppress

from reference.beyond.effort import AutoParameters
from reference.beyond.three_opt import ThreeOpt
from reference.core.budget import OutOfTime
from reference.core.context import Context, Front, Search
from reference.core.problems import MultiObjectiveTSP
from reference.exact.fronts import exact_tours
from reference.motsp.dichotomic import phase_one
from reference.motsp.instance import Instance
from reference.motsp.memox import perturb
from reference.motsp.pls import Neighbourhood, explore, two_exchange
from reference.motsp.weighted import WeightedSums, improve
from reference.pareto.archive import Archive, Member

_MOST_NODES = 4 * 10**7  # in all tours of the archive: local search pauses there


def auto_motsp(problem: MultiObjectiveTSP, p: AutoParameters, context: Context) -> Search[Front]:
    if problem.n <= (11 if len(problem.objectives) == 2 else 8):
        return exact_tours(problem, p, context)
    instance = Instance.of(problem, context)

    def run(context: Context) -> Front:
        sums, n = WeightedSums(instance), instance.n
        problems = p.steps(max(3, 5000 // n // instance.p ** (instance.p > 2)), context)
        NS = phase_one(sums, 2, context.with_share(0.4), problems)
        context.phase("local search")
        with suppress(OutOfTime):
            _search(
                sums,
                NS,
                p.steps(min(100 * n, 5 * 10**5 // n) // (instance.p - 1) ** 4, context),
                context,
            )
        return NS.front()

    return Search(run)


def _search(sums: WeightedSums, NS: Archive, steps: int, context: Context) -> None:
    """Explore random members. When none is left, and now and then, solve a perturbed sum."""
    instance, unexplored, since = sums.instance, list(NS), 0
    three_opt = ThreeOpt(sums) if instance.p == 2 else None
    neighbourhood: Neighbourhood = three_opt or two_exchange
    patience = 10 * instance.n if three_opt else 2  # explorations between two perturbed sums
    while steps > 0 and not context.budget.spent():
        if unexplored and since < patience and len(NS) * instance.n < _MOST_NODES:
            s = context.rng.take(unexplored)
            if not s.alive:
                continue
            steps, since = steps - 1, since + 1
        else:
            tour = _perturbed_optimum(sums, context)
            if three_opt:
                three_opt.learn(tour)
            z = instance.z(tour)
            s = instance.store(NS, z, tour, context) or Member(z, tour)
            steps, since = steps - min(patience, 20), 0
        if len(NS) * instance.n < _MOST_NODES:
            unexplored += explore(instance, s, NS, neighbourhood, context)


def _perturbed_optimum(sums: WeightedSums, context: Context) -> list[int]:
    instance, rng = sums.instance, context.rng
    if instance.p == 2 and sums.solved:
        weights = rng.choice(sums.solved).weights
    else:
        weights = sums.normalised([rng.between(1, 100) ** 2 * factor for factor in sums.factors])
    nearest = sums.nearest_solved(weights)
    costs = perturb(
        sums.aggregate(weights, context.budget), rng.between(1, 10), instance.cities, context
    )
    if nearest is None or (instance.p > 2 and len(sums.solved) < 2000):
        return sums.solve(
            weights, costs, 1, context.for_subproblem(nearest.tour if nearest else None)
        )
    return improve(costs, nearest.pi, 1, context.for_subproblem(nearest.tour), 3)
