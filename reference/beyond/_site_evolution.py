from __future__ import annotations

from reference.beyond._site_crossover import ab_cycles, child_of, links_of
from reference.beyond._site_route import NONE, SiteRoute
from reference.beyond._site_search import P, settle, shorten
from reference.beyond._sites import FIRST_INNER, Sites
from reference.core.context import Context


def _worth(route):
    return route.score * (2 * route.sites.L + route.slack)


class Evolution:
    def __init__(self, sites: Sites, context: Context) -> None:
        self.sites = sites
        self.rng = context.rng
        self.budget = context.budget
        self.best = SiteRoute(sites)
        self.steps = 0

    def settled(self, route):
        self.steps += 1
        settle(route, self.budget)
        if (route.score, route.slack) > (self.best.score, self.best.slack):
            self.best = route
        return route

    def founder(self):
        rng = self.rng
        route = SiteRoute(self.sites)
        reach = self.sites.L * rng.between(P.get("lo", 20), P.get("hi", 90)) // 100
        while route.length < reach:
            v = rng.between(FIRST_INNER, self.sites.n - 1)
            if route.place[v] != NONE:
                break
            added, place = route.best_place(v)
            if added > route.slack:
                break
            route.insert(v, place)
            shorten(route)
        return self.settled(route)

    def mutant(self, parent):
        rng = self.rng
        route = parent.copy()
        if rng.below(2) and len(route.nodes) > 2:
            count = rng.between(1, min(len(route.nodes) - 2, 2 << rng.below(P.get("ruin", 5))))
            first = rng.between(1, len(route.nodes) - 1 - count)
            nodes = route.nodes
            route.become(nodes[:first] + nodes[first + count:], nodes[first - 1: first + count + 1])
        else:
            todo = [rng.choice([v for v in range(self.sites.n) if route.place[v] == NONE])]
            count = rng.between(1, 2 << rng.below(P.get("ruin", 5)))
            for v in todo:
                if route.place[v] == NONE:
                    route.insert(v, (route.best_place(v) if v == todo[0] else route.near_place(v))[1])
                    todo += [u for u in self.sites.near[v][:5] if v in self.sites.near[u]]
                    count -= 1
                    if count == 0:
                        break
        return self.settled(route)

    def offspring(self, a, b, seen):
        A = links_of(a)
        cycles = ab_cycles(A, links_of(b), self.rng)
        self.rng.shuffle(cycles)
        best = a
        for cycle in cycles[: P.get("kids", 10)]:
            child = self.settled(child_of(a, A, cycle))
            if _worth(child) > _worth(best) and _worth(child) not in seen:
                best = child
        for _ in range(P.get("mut", 2)):
            child = self.mutant(best)
            if _worth(child) > _worth(best) and _worth(child) not in seen:
                best = child
        return best

    def evolve(self, size, log):
        population = [self.founder() for _ in range(size * P.get("over", 1))]
        population = sorted(population, key=_worth)[-size:]
        stale = 0
        g = 0
        while stale < P.get("stale", 10) and not self.budget.spent():
            log(g, population)
            g += 1
            top = max(map(_worth, population))
            self.rng.shuffle(population)
            for i in range(size):
                population[i] = self.offspring(population[i], population[i - 1], set(map(_worth, population)))
                if self.budget.spent():
                    break
            stale = 0 if max(map(_worth, population)) > top else stale + 1
        log(-g, population)
