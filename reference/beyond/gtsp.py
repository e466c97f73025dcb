"""`auto` for the GTSP: simulated annealing over the removal and reinsertion of clusters.

The scheme is that of GLNS (Smith and Imeson 2017). A step shakes the current tour and then polishes
it, with the moves of `_gtsp_moves`. The result becomes the current tour unless it is longer by more
than a random tolerance. That tolerance falls to 0 in the course of an epoch. The epochs grow longer
and longer, and most begin from a new random tour, so that one bad start cannot spoil a long run.
"""

from __future__ import annotations

from heapq import nsmallest

from reference.beyond._gtsp_moves import ChangingTour
from reference.beyond.effort import AutoParameters
from reference.core.budget import Budget
from reference.core.context import Context, Search
from reference.core.costs import Matrix
from reference.core.problems import GTSP
from reference.exact._graph import _missing
from reference.gtsp.adaptation import from_nearest_neighbour
from reference.gtsp.cluster_optimization import cluster_optimization
from reference.gtsp.instance import Instance, Path

_NEAR_CLUSTERS = 30  # the moves at a cluster look no further than this many others
_STEPS_PER_CLUSTER = 150  # in a whole run at the default effort
_STEPS_WITH_MISSING_EDGES = 1000  # in place of those, since most steps then find no tour
_MOST_STEPS = 30_000  # at the default effort, however many clusters there are
_FIRST_EPOCH = 25  # steps for each cluster; every later epoch is twice as long as the one before
_LONGEST_EPOCH = 600  # steps for each cluster
_RETURN_EVERY = 4  # epochs; each such epoch begins from the best tour, as the first one does
_BRIDGE_PERCENT = 10  # of the steps shake the tour by a double bridge
_HEAT_PERCENT = 200  # of a typical edge; an epoch's first tolerances are drawn from below this


def auto_gtsp(problem: GTSP, p: AutoParameters, context: Context) -> Search[list[int]]:
    """Prepare the annealing. A run starts from the caller's tour, or from nearest neighbour."""
    G = Instance.of(problem)
    G.precalculate_w_min(context.budget)
    near = _near_clusters(G, context.budget)
    is_complete = _missing(problem.costs) is None
    per_cluster = _STEPS_PER_CLUSTER if is_complete else _STEPS_WITH_MISSING_EDGES

    def search(T: Path, context: Context) -> Path:
        steps = p.steps(min(per_cluster * G.m, _MOST_STEPS), context)
        context.phase("annealing")
        return _run_epochs(ChangingTour(G, near, context.rng), T, steps, context)

    return from_nearest_neighbour(G, search)


def _near_clusters(G: Instance, budget: Budget) -> Matrix:
    """List for each cluster the nearest others, by the shortest edge in either direction."""
    near = []
    for X in range(G.m):
        budget.check()
        distance = [min(G.w_min[X][Y], G.w_min[Y][X]) for Y in range(G.m)]
        others = [Y for Y in range(G.m) if Y != X]
        near.append(nsmallest(_NEAR_CLUSTERS, others, key=distance.__getitem__))
    return near


def _run_epochs(tour: ChangingTour, best: Path, steps: int, context: Context) -> Path:
    """Spend the steps on epochs of annealing, and return the best tour of them all."""
    G = tour.G
    epoch = 1
    steps_per_cluster = _FIRST_EPOCH
    while steps > 0 and not context.reaches_target(best.weight) and not context.budget.spent():
        if epoch == 1 or epoch % _RETURN_EVERY == 0:
            start = best
        else:
            tour.build_at_random()
            start = G.tour(tour.T)
        epoch_steps = min(steps, steps_per_cluster * G.m)
        found = _anneal(tour, start, epoch_steps, context)
        if found.weight <= best.weight:
            best = found
        steps -= epoch_steps
        epoch += 1
        steps_per_cluster = min(2 * steps_per_cluster, _LONGEST_EPOCH)
    return best


def _anneal(tour: ChangingTour, start: Path, steps: int, context: Context) -> Path:
    """Run one epoch, and return its best tour after cluster optimisation."""
    G = tour.G
    rng = context.rng
    current = best = start
    for step in range(steps):
        if context.budget.spent():
            return best
        if step % G.m == 0:  # sorting the edges at every step would take too long
            typical_edge = _typical_edge(G, best)

        tour.begin_at(current.nodes)
        is_bridge = rng.below(100) < _BRIDGE_PERCENT
        touched = tour.double_bridge() if is_bridge else tour.remove_and_reinsert()
        tour.polish(touched)
        changed = G.tour(tour.T)

        temperature = typical_edge * (steps - step) // steps
        tolerance = temperature * rng.below(_HEAT_PERCENT) // 100
        if changed.weight <= current.weight + tolerance:
            current = changed
        if current.weight < best.weight:
            best = current
            if context.target is not None and best.weight - context.offset <= context.target:
                break
    return cluster_optimization(G, best.nodes, context.budget)


def _typical_edge(G: Instance, T: Path) -> int:
    """Return the upper quartile of T's edges, which sets the scale of the tolerance.

    The closing edge is left out. Where weights are negative, they are measured from the lowest.
    """
    weights = sorted(G.w[a][b] for a, b in zip(T.nodes, T.nodes[1:]))
    upper_quartile = weights[3 * G.m // 4 - 1]
    baseline = min(0, weights[0])
    return max(1, upper_quartile - baseline)
