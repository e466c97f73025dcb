"""`auto` for orienteering with any costs: which searches a problem gets.

Metric costs get a search that inserts one vertex at a time. That is `_site_evolution` for one
score, and the walks of `orienteering` for more. Other costs get the walks of `_rerouting` as well,
which follow the edges. The two searches then take turns, and share an archive.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from reference.beyond._network import Network
from reference.beyond._rerouting import Rerouting
from reference.beyond._site_evolution import Evolution, can_evolve, default_routes, evolving_search
from reference.beyond._sites import Sites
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
    evolve: bool = parameter(True, "breed routes where there is one score", first=False)


class _Work(NamedTuple):
    """The work of a run at the default effort."""

    inserting: int  # walks, or routes of the evolution
    rerouting_steps: int
    steps_per_walk: int
    is_sparse: bool


def auto_any_routes(problem: Orienteering, p: RouteParameters, context: Context) -> Search[Front]:
    """Prepare the search that suits the costs and the number of scores."""
    evolves = p.evolve and can_evolve(problem)
    if p.reroute and find_shortcut(problem) is not None:
        return _search_in_turns(problem, evolves, p, context)
    if evolves:
        return evolving_search(problem, p, context)
    return _inserting_search(OrienteeringProblem(problem), p)


def _search_in_turns(
    problem: Orienteering, evolves: bool, p: RouteParameters, context: Context
) -> Search[Front]:
    """Prepare inserting and rerouting. The effort scales the work of both."""
    model = OrienteeringProblem(problem)
    network = Network(model, context.budget)
    work = _work_for(problem, network)
    sites = None
    if evolves and not work.is_sparse:
        sites = Sites(problem, context.budget)
        work = work._replace(inserting=default_routes(sites))

    def run(context: Context) -> Front:
        turns = _Turns(model, network, sites, context)
        context.phase("walks")
        turns.insert_up_to(_head_start(work, evolves, p, context))
        steps = p.steps(work.rerouting_steps, context)
        steps_made = 0
        while steps_made < steps and not context.budget.spent():
            walk_steps = min(work.steps_per_walk, steps - steps_made)
            turns.reroute(walk_steps)
            steps_made += walk_steps
            # Inserting catches up, until it has done the same share of its work.
            turns.insert_up_to(work.inserting * steps_made // work.rerouting_steps)
        return [(profits, x.nodes) for profits, x in turns.archive.front()]

    return Search(run)


def _head_start(work: _Work, evolves: bool, p: RouteParameters, context: Context) -> int:
    """How much inserting is done before any rerouting.

    At a given effort it is all of it, so that the result is never worse than by inserting alone.
    Under a time limit, the evolution must not use up a short one on costs that do not suit it.
    """
    if work.is_sparse:
        return 0
    if evolves and p._fills_time(context):
        return work.inserting // _MINOR_PART
    return p.steps(work.inserting, replace(context, has_fixed_effort=True))


class _Turns:
    """The two searches of one run. With sites, the evolution inserts in place of the walks."""

    def __init__(
        self, model: OrienteeringProblem, network: Network, sites: Sites | None, context: Context
    ) -> None:
        self.model = model
        self.network = network
        self.context = context
        self.evolution = None if sites is None else Evolution(sites, context)
        self.walks = _Walks(model, context)
        self.walks_made = 0
        self.archive = self.walks.archive

    def insert_up_to(self, total: int) -> None:
        """Go on inserting until this much work is done in all."""
        if self.evolution is not None:
            self.archive.offer(self.model.route(self.evolution.best_after(total)))
            return
        while self.walks_made < total and not self.context.budget.spent():
            self.walks.walk()
            self.walks_made += 1

    def reroute(self, steps: int) -> None:
        """Make one rerouting walk. Its guide and its start are drawn as for an inserting one."""
        scores = self.walks._random_guide().values(self.model.scores)
        start = self.walks._random_start()
        rerouting = Rerouting(self.model, self.network, scores, self.archive, self.context)
        rerouting.walk(start.nodes, steps)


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
    return _Work(walks, steps, min(per_vertex * vertices, steps // 2), is_sparse)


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
