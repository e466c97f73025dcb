"""`auto` for the multi-objective TSP: Pareto local search with data perturbation.

Phase one spreads an archive NS along the front, and Pareto local search fills the gaps. That search
alone gets stuck, so now and then a weighted sum is solved on slightly changed costs. Its tour is
good but new, and the search goes on from there. This is the idea that Lust and Teghem close with.

Work is counted in steps, of which one is the exploration of one tour's neighbourhood. The formulas
for the default amounts of work were tuned by experiment.
"""

from __future__ import annotations

from contextlib import suppress

from reference.beyond.effort import AutoParameters
from reference.beyond.three_opt import ThreeOpt
from reference.core.budget import OutOfTime
from reference.core.context import Context, Front, Search
from reference.core.problems import MultiObjectiveTSP
from reference.core.rng import Random
from reference.exact.fronts import exact_tours
from reference.motsp.dichotomic import phase_one
from reference.motsp.instance import Instance
from reference.motsp.memox import perturb
from reference.motsp.pls import Neighbourhood, explore, two_exchange
from reference.motsp.weighted import WeightedSums, improve
from reference.pareto.archive import Archive, Member

# Up to this many nodes, the exact front is quick to find.
_EXACT_NODES_FOR_TWO_OBJECTIVES = 11
_EXACT_NODES_FOR_MORE = 8

_PHASE_ONE_SHARE = 0.4  # the most that phase one gets of a time limit
_PHASE_ONE_TRIALS = 2  # trials of lkh for each of its weighted sums
_PHASE_ONE_NODES = 5000  # the nodes of all its weighted sums for two objectives
_FEWEST_SUMS = 3  # the two ends of a front, and its middle

_STEPS_PER_NODE = 100  # a front grows with the number of nodes
_MOST_EXPLORED_NODES = 500_000  # in all explored tours, which bounds the work on large instances
_MOST_STORED_NODES = 40_000_000  # in all tours of the archive, which bounds the memory

# How many explorations may come between two perturbed sums. With more than two objectives the
# search never runs out of members, and a new weighted sum adds more than a neighbourhood does.
_PATIENCE_PER_NODE_FOR_TWO_OBJECTIVES = 10
_PATIENCE_FOR_MORE = 2

_MOST_STEPS_PER_SUM = 20  # a perturbed sum counts as the patience in steps, but at most as this
_MOST_PERTURBATION = 10  # the costs of a sum change by up to a random 1 to this many percent
_WEIGHT_LEVELS = 100  # a random weight is the square of a number up to this, so many are small
_MOST_REMEMBERED_SUMS = 2000  # each new sum searches all of these for the nearest
_QUICK_MOVE_TYPE = 3  # a sum that borrows its penalties is solved with 3-opt moves


def auto_motsp(problem: MultiObjectiveTSP, p: AutoParameters, context: Context) -> Search[Front]:
    """The exact front of a tiny instance, and otherwise phase one and the local search."""
    if problem.n <= _most_exact_nodes(len(problem.objectives)):
        return exact_tours(problem, p, context)
    instance = Instance.of(problem, context)

    def run(context: Context) -> Front:
        sums = WeightedSums(instance)
        most_sums = p.steps(_sums_per_pair(instance.n, instance.p), context)
        NS = phase_one(sums, _PHASE_ONE_TRIALS, context.with_share(_PHASE_ONE_SHARE), most_sums)
        context.phase("local search")
        steps = p.steps(_search_steps(instance.n, instance.p), context)
        with suppress(OutOfTime):
            _search(sums, NS, steps, context)
        return NS.front()

    return Search(run)


def _most_exact_nodes(objectives: int) -> int:
    return _EXACT_NODES_FOR_TWO_OBJECTIVES if objectives == 2 else _EXACT_NODES_FOR_MORE


def _sums_per_pair(n: int, objectives: int) -> int:
    """How many weighted sums phase one solves by default for each pair of objectives."""
    sums = _PHASE_ONE_NODES // n
    if objectives > 2:  # there are several pairs, and they reach only the rim of the front
        sums //= objectives
    return max(_FEWEST_SUMS, sums)


def _search_steps(n: int, objectives: int) -> int:
    """How many steps the local search takes by default."""
    steps = min(_STEPS_PER_NODE * n, _MOST_EXPLORED_NODES // n)
    # With each further objective, far more neighbours enter the archive, and a step costs more.
    cost_of_a_step = (objectives - 1) ** 4
    return steps // cost_of_a_step


def _search(sums: WeightedSums, NS: Archive, steps: int, context: Context) -> None:
    """Explore random members. When none is left, and now and then, solve a perturbed sum."""
    instance = sums.instance
    neighbourhood: Neighbourhood
    if instance.p == 2:
        neighbourhood = ThreeOpt(sums)
        patience = _PATIENCE_PER_NODE_FOR_TWO_OBJECTIVES * instance.n
    else:
        neighbourhood = two_exchange
        patience = _PATIENCE_FOR_MORE

    unexplored = list(NS)
    since_last_sum = 0
    while steps > 0 and not context.budget.spent():
        if unexplored and since_last_sum < patience and _has_room(NS, instance):
            s = context.rng.take(unexplored)
            if not s.alive:
                continue
            steps -= 1
            since_last_sum += 1
        else:
            tour = _perturbed_optimum(sums, context)
            if isinstance(neighbourhood, ThreeOpt):
                neighbourhood.learn(tour)
            # The tour is explored even if the archive refuses it, since its neighbours may get in.
            z = instance.z(tour)
            s = instance.store(NS, z, tour, context) or Member(z, tour)
            steps -= min(patience, _MOST_STEPS_PER_SUM)
            since_last_sum = 0
        if _has_room(NS, instance):
            unexplored += explore(instance, s, NS, neighbourhood, context)


def _has_room(NS: Archive, instance: Instance) -> bool:
    """Whether the archive may take a whole neighbourhood. If not, only sums add to it."""
    return len(NS) * instance.n < _MOST_STORED_NODES


def _perturbed_optimum(sums: WeightedSums, context: Context) -> list[int]:
    """A short tour for a random weighted sum, on costs that are changed a little at random."""
    instance = sums.instance
    weights = _random_weights(sums, context.rng)
    costs = sums.aggregate(weights, context.budget)
    percent = context.rng.between(1, _MOST_PERTURBATION)
    costs = perturb(costs, percent, instance.cities, context)

    nearest = sums.nearest_solved(weights)
    if nearest is None:
        return sums.solve(weights, costs, trials=1, context=context.for_subproblem())
    from_nearest = context.for_subproblem(nearest.tour)
    if instance.p > 2 and len(sums.solved) < _MOST_REMEMBERED_SUMS:
        # These weights may be far from all solved ones, so they get penalties of their own.
        return sums.solve(weights, costs, trials=1, context=from_nearest)
    return improve(costs, nearest.pi, trials=1, context=from_nearest, move_type=_QUICK_MOVE_TYPE)


def _random_weights(sums: WeightedSums, rng: Random) -> list[int]:
    """With two objectives, the weights of a solved sum: phase one has spread those well."""
    if sums.instance.p == 2 and sums.solved:
        return rng.choice(sums.solved).weights
    proportions = [rng.between(1, _WEIGHT_LEVELS) ** 2 * factor for factor in sums.factors]
    return sums.normalised(proportions)
