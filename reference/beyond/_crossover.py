"""`auto` with edge assembly crossover: what is done before the first population.

A good tour comes first, by a descent from the greedy tour (`_descent.py`), and every later step can
only improve on it. Then come a lower bound with its penalties and candidates (`_penalties.py`), and
the populations (`_evolving.py`).

A population needs time that grows with the square of the number of nodes. Where there is too
little, the chained search (`_epochs.py`) takes its place. An asymmetric problem gets runs of lkh
(`repeated.py`), which found shorter tours there than the crossover did.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from reference.beyond._descent import descended
from reference.beyond._epochs import chained_from
from reference.beyond._evolving import Evolution, founding_share
from reference.beyond._nearby import Nearby, near_neighbours
from reference.beyond._penalties import BOUND_SHARE, BOUND_UP_TO, alpha_candidates, sparse_penalties
from reference.beyond.effort import AutoParameters
from reference.beyond.repeated import asymmetric
from reference.beyond.sparse import greedy_tour
from reference.core.budget import OutOfTime
from reference.core.context import Context, Search
from reference.core.costs import Costs, Matrix
from reference.core.parameters import parameter
from reference.core.rng import Random
from reference.tsp.asymmetric import JonkerVolgenant
from reference.tsp.one_tree import minimum_one_tree

# Numbers of nodes, up to which a problem gets the crossover.
_ALWAYS_UP_TO = 3000
_WITH_FIXED_EFFORT_UP_TO = 5000
_WITH_ENOUGH_TIME_UP_TO = 20_000

_USEFUL_SIZE = 25  # tours; in a large problem, fewer lose to the chained search
_TRIAL_TOURS = 5

# The ascent is short, for a population gains little from a longer one.
_ASCENT_PERIOD = 25  # iterations in its first period
_ASCENT_SHARE = 0.08  # of the time that is left


@dataclass(frozen=True)
class CrossoverParameters(AutoParameters):
    crossover: bool = parameter(
        True, "descend first, and use edge assembly crossover where it pays", first=False
    )


def with_crossover(costs: Costs, p: AutoParameters, context: Context) -> Search[list[int]]:
    """Find a first good tour, and prepare the search that suits the costs and the time."""
    context.phase("neighbours")
    neighbours = near_neighbours(costs, context.budget)
    greedy = greedy_tour(costs, neighbours, context.budget)
    context.phase("descent")
    near = Nearby(costs, neighbours)
    first = descended(greedy, near, context.budget)
    evolution = Evolution(costs, near, first)

    if isinstance(costs, JonkerVolgenant):  # an asymmetric problem, in its symmetric form
        try:
            return _no_worse_than(first, asymmetric(costs, p, context), costs)
        except OutOfTime:
            return Search(lambda context: first)
    if not _suits_a_population(evolution, p, context):
        return _no_worse_than(first, chained_from(costs, neighbours, greedy, p, context), costs)
    if costs.n <= BOUND_UP_TO:
        with suppress(OutOfTime):
            evolution = _with_penalties(evolution, neighbours, context)
    return Search(partial(evolution.run, p), evolution.bound)


def _suits_a_population(evolution: Evolution, p: AutoParameters, context: Context) -> bool:
    """Under a time limit, a few trial tours tell whether enough of them can be afforded."""
    n = evolution.costs.n
    if n <= _ALWAYS_UP_TO:
        return True
    if not p._fills_time(context):
        return n <= _WITH_FIXED_EFFORT_UP_TO
    if n > _WITH_ENOUGH_TIME_UP_TO:
        return False
    # The trial tours get their part of the time that the founders of a population may take.
    time = context.budget.share(founding_share(n) * _TRIAL_TOURS / _USEFUL_SIZE)
    for seed in range(_TRIAL_TOURS):
        evolution.new_tour(Random(seed), time)
        if time.spent():
            return False
    return True


def _no_worse_than(tour: list[int], search: Search[list[int]], costs: Costs) -> Search[list[int]]:
    """The same search, which falls back on this tour if it is stopped very early."""

    def run(context: Context) -> list[int]:
        return min(search.run(context), tour, key=costs.tour_cost)

    return Search(run, search.lower_bound)


def _with_penalties(evolution: Evolution, neighbours: Matrix, context: Context) -> Evolution:
    """Add a lower bound, and the penalties and candidates that come with it."""
    costs = evolution.costs
    graph, D = sparse_penalties(
        costs, neighbours, evolution.start, _ASCENT_PERIOD, _ASCENT_SHARE, context
    )
    tree = minimum_one_tree(D, context.budget.share(BOUND_SHARE))
    edges = alpha_candidates(graph, D, context.budget)
    for v, row in enumerate(neighbours):
        edges[v] += row
    for i, j in tree.edges():  # these link all clusters, which the neighbours may not
        edges[i].append(j)
        edges[j].append(i)
    pi = [penalty // D.precision for penalty in D.pi]
    return replace(evolution, near=Nearby(costs, edges, pi), bound=D.bound(tree))
