"""Changing which sites a route visits: random routes, mutations, and settling within the limit."""

from __future__ import annotations

from collections.abc import Sequence

from reference.beyond._site_route import NONE, SiteRoute
from reference.beyond._site_shortening import shorten
from reference.beyond._sites import END, ENDS, FIRST_INNER, START, Sites
from reference.core.budget import Budget
from reference.core.rng import Random

# An outline is drawn until it has a share of the limit, in percent, between these two.
_SHORTEST_OUTLINE = 20
_LONGEST_OUTLINE = 90

_MUTATION_BOUNDS = (2, 4, 8, 16, 32)  # a mutation's size is drawn up to one of these
_PATCH_NEIGHBOURS = 5  # a patch spreads from each of its sites to at most this many

_FAR_TOO_LONG = 3  # an excess of more than this many mean legs of the route


def outline(sites: Sites, rng: Random) -> SiteRoute:
    """A route through a few random sites. It decides in which regions a new route will lie."""
    route = SiteRoute(sites)
    length = sites.L * rng.between(_SHORTEST_OUTLINE, _LONGEST_OUTLINE) // 100
    while route.length <= length:
        v = rng.between(FIRST_INNER, sites.n - 1)
        if route.place[v] != NONE:
            break
        added, place = route.best_place(v)
        if added > route.slack:
            break
        route.insert(v, place)
        shorten(route)
    return route


def route_through(sites: Sites, vertices: Sequence[int]) -> SiteRoute:
    """A route of the problem, without those of its vertices that are no sites."""
    site_of = {sites.vertices[v]: v for v in range(FIRST_INNER, sites.n)}
    nodes = [START, *(site_of[vertex] for vertex in vertices if vertex in site_of), END]
    route = SiteRoute(sites)
    route.become(nodes, changed=nodes)
    return route


def mutant_of(parent: SiteRoute, rng: Random) -> SiteRoute:
    """The parent without a random stretch, or with a random patch of sites. It may be too long.

    One of the changed sites is pinned, or else the local search would mostly undo the change.
    """
    route = parent.copy()
    size = rng.between(1, rng.choice(_MUTATION_BOUNDS))
    if rng.below(2) == 0:
        _drop_stretch(route, size, rng)
    else:
        _add_patch(route, size, rng)
    return route


def _drop_stretch(route: SiteRoute, size: int, rng: Random) -> None:
    nodes = route.nodes
    size = min(size, len(nodes) - ENDS)
    first = rng.between(1, len(nodes) - 1 - size)
    end = first + size
    _drop(route, first, end)
    if size > 0:
        route.pin(nodes[rng.between(first, end - 1)])


def _drop(route: SiteRoute, first: int, end: int) -> None:
    """Leave out nodes[first:end]."""
    nodes = route.nodes
    route.become(nodes[:first] + nodes[end:], changed=nodes[first - 1 : end + 1])


def _add_patch(route: SiteRoute, size: int, rng: Random) -> None:
    """Insert a random site and others around it, which may together be worth a long way."""
    outside = [v for v, place in enumerate(route.place) if place == NONE]
    if not outside:
        return
    patch = [rng.choice(outside)]
    for v in patch:  # which grows meanwhile
        _, place = route.near_place(v)
        if place == NONE:
            _, place = route.best_place(v)
        route.insert(v, place)
        for u in route.sites.near[v][:_PATCH_NEIGHBOURS]:
            if len(patch) < size and route.place[u] == NONE and u not in patch:
                patch.append(u)
    route.pin(patch[0])


def settle(route: SiteRoute, budget: Budget) -> None:
    """The local search. It leaves the route within the limit, even if the budget is spent."""
    shorten(route)
    excess = -route.slack
    is_far_too_long = excess * len(route.nodes) > _FAR_TOO_LONG * route.length
    if is_far_too_long:
        _drop_poorest_stretch(route)
    _trim(route)
    _trade(route, budget)
    _fill(route, budget)
    route.pin(NONE)  # a site that was kept outside may fit in the end
    _fill(route, budget)


def _drop_poorest_stretch(route: SiteRoute) -> None:
    """Of the stretches without which the route would fit, drop one with a low score.

    Rates are blind to a distant cluster, where no single site saves much length but all together
    do. Nothing is dropped if trimming at the lowest rate promises to lose less.
    """
    c, score, nodes = route.sites.c, route.sites.score, route.nodes
    excess = -route.slack
    worst = route.worst_inside()
    # The score to beat is what trimming would lose, if it always met the lowest rate.
    least_loss = 1 + excess * score[worst] // max(1, route.saving(worst))
    pinned_place = NONE if route.pinned == NONE else route.place[route.pinned]
    poorest = None

    # The stretch nodes[first:end] slides along the route. Its length includes the legs at its ends.
    first = 1
    loss = 0
    length = c[nodes[0]][nodes[1]]
    for end in range(2, len(nodes)):
        loss += score[nodes[end - 1]]
        length += c[nodes[end - 1]][nodes[end]]
        while first < end:
            if loss < least_loss:
                if length - c[nodes[first - 1]][nodes[end]] < excess:
                    break  # the stretch must grow
                if not first <= pinned_place < end:
                    poorest = first, end
                    least_loss = loss
            loss -= score[nodes[first]]
            length -= c[nodes[first - 1]][nodes[first]]
            first += 1
    if poorest is not None:
        _drop(route, *poorest)


def _trim(route: SiteRoute) -> None:
    """Drop the sites with the lowest rates, until the route fits."""
    shorten(route)
    while route.slack < 0:
        route.remove(route.worst_inside())
        shorten(route)


def _trade(route: SiteRoute, budget: Budget) -> None:
    """Add the site with the highest rate and trim the route, until that goes round in circles."""
    tried = set()
    while not budget.spent():
        v = route.best_outside(route.sites.L)
        if v == NONE or v in tried:
            return
        tried.add(v)
        _add(route, v)
        _trim(route)
        if route.place[v] == NONE:
            return


def _fill(route: SiteRoute, budget: Budget) -> None:
    """Of the sites that still fit, add those with the highest rates."""
    while not budget.spent():
        v = route.best_outside(route.slack)
        if v == NONE:
            return
        _add(route, v)


def _add(route: SiteRoute, v: int) -> None:
    _, place = route.near_place(v)
    route.insert(v, place)
    shorten(route)
