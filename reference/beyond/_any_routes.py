"""`auto` for orienteering with any costs: which kinds of walk a problem gets.

Metric costs get the walks of `orienteering`, which insert one vertex at a time. Other costs get
those of `_rerouting` as well, which follow the edges. The two kinds take turns and share an
archive, so each goes on from the other's routes.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from reference.beyond._network import Network
from reference.beyond._rerouting import Rerouting
from reference.beyond._tiny import TinyParameters
from reference.beyond.orienteering import _default_walks, _inserting_search, _Walks
from reference.core._shortcuts import find_shortcut
from reference.core.context import Context, Front, Search
from reference.core.parameters import parameter
from reference.core.problems import Orienteering
from reference.grasp.orienteering import OrienteeringProblem

# The steps of rerouting, for each vertex in reach. A front needs many walks, so they are shorter.
_STEPS_IN_ALL = 2500
_STEPS_PER_WALK_FOR_ONE_SCORE = 100
_STEPS_PER_WALK_FOR_MORE = 30
_MOST_STEPS = 160_000  # in all, at the default effort

_MINOR_PART = 5  # a kind of walk that does not suit the costs gets its usual work divided by this

# Costs are far from metric if one in four of the sampled edges has a detour that saves a tenth.
_SAMPLED_VERTICES = 8
_DETOUR_ODDS = 4
_CLEAR_SAVING = 10


@dataclass(frozen=True)
class RouteParameters(TinyParameters):
    reroute: bool = parameter(True, "follow the edges where costs are not metric", first=False)


class _Work(NamedTuple):
    """The work of a run at the default effort."""

    inserting_walks: int
    rerouting_steps: int
    steps_per_walk: int
    inserts_first: bool


def auto_any_routes(problem: Orienteering, p: RouteParameters, context: Context) -> Search[Front]:
    """Prepare the search. The effort scales the work of both kinds of walk."""
    model = OrienteeringProblem(problem)
    if not p.reroute or find_shortcut(problem, model.c) is None:
        return _inserting_search(model, p)
    network = Network(model, context.budget)
    work = _work_for(problem, network)

    def run(context: Context) -> Front:
        inserting = _Walks(model, context)
        archive = inserting.archive
        context.phase("walks")
        steps = p.steps(work.rerouting_steps, context)
        steps_made = 0
        walks_due = 0
        if work.inserts_first:  # so that the result is never worse than by inserting alone
            walks_due = p.steps(work.inserting_walks, replace(context, has_fixed_effort=True))
        walks_made = 0
        while walks_made < walks_due or steps_made < steps:
            if walks_made < walks_due:
                inserting.walk()
                walks_made += 1
            else:
                scores = inserting._random_guide().values(model.scores)
                start = inserting._random_start()
                walk_steps = min(work.steps_per_walk, steps - steps_made)
                Rerouting(model, network, scores, archive, context).walk(start.nodes, walk_steps)
                steps_made += walk_steps
                walks_due = work.inserting_walks * steps_made // work.rerouting_steps
            if context.budget.spent():
                break
        return [(profits, x.nodes) for profits, x in archive.front()]

    return Search(run)


def _work_for(problem: Orienteering, network: Network) -> _Work:
    """Costs that are nearly metric need little rerouting, and a sparse graph little inserting."""
    vertices = 1 + len(network.in_reach)
    walks = _default_walks(problem.n)
    steps = min(_MOST_STEPS, _STEPS_IN_ALL * vertices)
    is_far_from_metric = _is_far_from_metric(network)
    is_sparse = is_far_from_metric and problem.costs.missing is not None
    if is_sparse:
        walks = max(1, walks // _MINOR_PART)
    if not is_far_from_metric:
        steps //= _MINOR_PART
    has_one_score = len(problem.scores) == 1
    per_vertex = _STEPS_PER_WALK_FOR_ONE_SCORE if has_one_score else _STEPS_PER_WALK_FOR_MORE
    return _Work(walks, steps, min(per_vertex * vertices, steps // 2), inserts_first=not is_sparse)


def _is_far_from_metric(network: Network) -> bool:
    """Judge by the edges into a few vertices, which are spread evenly over those in reach."""
    vertices = network.in_reach
    edges = 0
    detours = 0
    for v in vertices[:: 1 + len(vertices) // _SAMPLED_VERTICES]:
        distance = network.distances_to(v)
        for u in vertices:
            if u != v and distance[u] <= network.L:
                edges += 1
                if _CLEAR_SAVING * (network.c[u][v] - distance[u]) > network.c[u][v]:
                    detours += 1
    return _DETOUR_ODDS * detours >= edges
