"""`auto` for orienteering with one score: an evolution of routes.

A population begins as random routes, and the first also has the caller's initial route. In each
generation, every route is crossed with another and mutated, and gives way to its best child. A
local search brings each child within the length limit.
The plan is that of Nagata and Kobayashi (2013) for the TSP. As in EA4OP (Kobeaga, Merino and Lozano
2018), sites are dropped and added by their score for each unit of length.

A small population is good soon, and a large one is better in the end. So when a population has
stopped improving, a new one of twice the size begins. More effort only continues the same search.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from reference.beyond._site_changes import mutant_of, outline, route_through, settle
from reference.beyond._site_crossover import Differences, child_of
from reference.beyond._site_route import SiteRoute
from reference.beyond._sites import END, START, Legs, Sites
from reference.beyond.effort import AutoParameters
from reference.core.budget import OutOfTime
from reference.core.context import Context, Front, Search
from reference.core.problems import Orienteering

_FIRST_POPULATION = 10
_LARGEST_POPULATION = 320
_CHILDREN = 10  # of a pair, at most
_MUTANTS = 2  # of the best among a route and its children
_PATIENCE = 10  # a population ends after this many generations without a better route

_SLACK_DIVISOR = 2  # unused length is worth the route's mean score per length, divided by this

# The routes that are made at the default effort.
_ROUTES_PER_SITE = 60
_MOST_ROUTES = 8000


def can_evolve(problem: Orienteering) -> bool:
    """There must be one score, and the route that visits nothing must be within the limit."""
    legs = Legs(problem, [])
    return len(problem.scores) == 1 and legs.cost(START, END) <= legs.limit


def default_routes(sites: Sites) -> int:
    return min(_MOST_ROUTES, _ROUTES_PER_SITE * sites.n)


def evolving_search(problem: Orienteering, p: AutoParameters, context: Context) -> Search[Front]:
    """Prepare the search. Its effort is the number of routes that it makes."""
    try:
        sites = Sites(problem, context.budget)
    except OutOfTime:  # the general fallback would first compute the costs of all pairs
        return Search(lambda _: _front_of(problem, list(problem.ends)))

    def run(context: Context) -> Front:
        context.phase("evolution")
        context.report("points", 1)
        evolution = Evolution(sites, context)
        return _front_of(problem, evolution.best_after(p.steps(default_routes(sites), context)))

    return Search(run)


def _front_of(problem: Orienteering, vertices: list[int]) -> Front:
    """A route that returns lists its start twice, but collects that vertex's score once."""
    (scores,) = problem.scores
    return [((sum(scores[v] for v in set(vertices)),), vertices)]


def _worth(route: SiteRoute) -> int:
    """The score, plus what the unused length may yet bring.

    That is score + slack * score / 2L. It is multiplied by 2L, so as to be a whole number.
    """
    return route.score * (_SLACK_DIVISOR * route.sites.L + route.slack)


class Evolution:
    """The populations of one run. `best` has the highest score of all their routes.

    The search is written as generators, which yield wherever it may stop or pause.
    """

    def __init__(self, sites: Sites, context: Context) -> None:
        self.sites = sites
        self.rng = context.rng
        self.budget = context.budget
        self.best = SiteRoute(sites)
        self.routes_made = 0
        self._differences = Differences(sites, self.rng)
        self._search = self._populations(context.initial)

    def best_after(self, routes: int) -> list[int]:
        """Go on until this many routes are made in all. Return the vertices of the best."""
        while self.routes_made < routes and not self._visits_all() and not self.budget.spent():
            next(self._search)
        return [self.sites.vertices[v] for v in self.best.nodes]

    def _visits_all(self) -> bool:
        return len(self.best.nodes) == self.sites.n

    def _populations(self, initial: Sequence[int] | None) -> Iterator[None]:
        """Only the first population gets the initial route, so that later ones differ."""
        size = _FIRST_POPULATION
        given = [self._settled(route_through(self.sites, initial))] if initial else []
        while True:
            yield from self._population(given, size)
            given = []
            size = min(2 * size, _LARGEST_POPULATION)

    def _population(self, given: list[SiteRoute], size: int) -> Iterator[None]:
        """Fill a population up with random routes, and improve it until it stands still."""
        population = list(given)
        while len(population) < size:
            population.append(self._settled(outline(self.sites, self.rng)))
            yield
        record = 0
        idle = 0
        while idle < _PATIENCE:
            yield from self._generation(population)
            highest = max(map(_worth, population))
            idle = 0 if highest > record else idle + 1
            record = max(record, highest)

    def _generation(self, population: list[SiteRoute]) -> Iterator[None]:
        """Cross each route with the one before it, in a random order."""
        self.rng.shuffle(population)
        for i, route in enumerate(population):
            taken = set(map(_worth, population))
            population[i] = self._successor(route, population[i - 1], taken)
            yield

    def _successor(self, route: SiteRoute, mate: SiteRoute, taken: set[int]) -> SiteRoute:
        """The best of the route, its children and their mutants.

        One whose worth is taken is most likely a copy. It is passed over, which keeps the
        population varied.
        """

        def better(old: SiteRoute, new: SiteRoute) -> SiteRoute:
            return new if _worth(new) > _worth(old) and _worth(new) not in taken else old

        best = route
        for cycle in self._differences.between(route, mate)[:_CHILDREN]:
            if self.budget.spent():
                return best
            best = better(best, self._settled(child_of(route, cycle)))
        for _ in range(_MUTANTS):
            best = better(best, self._settled(mutant_of(best, self.rng)))
        return best

    def _settled(self, route: SiteRoute) -> SiteRoute:
        """Give a new route its local search, and count it."""
        settle(route, self.budget)
        self.routes_made += 1
        if (route.score, route.slack) > (self.best.score, self.best.slack):
            self.best = route
        return route
