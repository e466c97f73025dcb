"""The local search on a route through sites: make it shorter, and make it fit its limit."""

from __future__ import annotations

from reference.beyond._site_route import NONE, SiteRoute
from reference.core.budget import Budget
from reference.core.jit import out_of_line

P = {}


def settle(route: SiteRoute, budget: Budget) -> None:
    """Trade sites with low rates for sites with high ones, and end within the limit."""
    _trim(route)
    tried = set()
    while not budget.spent():
        v = route.best_outside(route.sites.L)
        if v == NONE or v in tried:
            break
        tried.add(v)
        _add(route, v)
        _trim(route)
        if route.place[v] == NONE:
            break
    while not budget.spent():
        v = route.best_outside(route.slack)
        if v == NONE:
            break
        _add(route, v)


def _add(route: SiteRoute, v: int) -> None:
    _, place = route.near_place(v)
    route.insert(v, place)
    shorten(route)


def _trim(route: SiteRoute) -> None:
    shorten(route)
    while route.slack < 0:
        route.remove(route.worst_inside())
        shorten(route)


@out_of_line
def shorten(route: SiteRoute) -> None:
    """Make 2-opt and 3-opt moves at the sites whose edges have changed, while there are any."""
    while route.unchecked:
        t2 = route.unchecked.pop()
        if route.place[t2] != NONE and t2 not in route.unchecked:
            if not _improve(route, t2, 1):
                _improve(route, t2, -1)


@out_of_line
def _improve(route: SiteRoute, t2: int, step: int) -> bool:
    """Make the first move that begins by removing (t1, t2), where t2 is one step on from t1."""
    c = route.sites.c
    t1 = route.beside(t2, -step)
    if t1 == NONE:
        return False
    for t3 in route.sites.near[t2]:
        G1 = c[t2][t1] - c[t2][t3]
        if G1 <= 0:
            break
        if route.place[t3] == NONE or t3 == route.beside(t2, step):
            continue
        t4 = route.beside(t3, -step)
        if t4 != NONE and _close_or_flip_twice(route, t1, t2, t3, t4, G1 + c[t3][t4], step):
            return True
        t4 = route.beside(t3, step)
        if t4 != NONE and _open_cycle(route, t1, t2, t3, t4, G1 + c[t3][t4], step):
            return True
    return False


def _is_between(route: SiteRoute, a: int, v: int, b: int, step: int) -> bool:
    """Whether these steps from a come to v no later than to b, if the route were a ring."""
    place = route.place
    first, middle, last = step * place[a], step * place[v], step * place[b]
    if first <= last:
        return first <= middle <= last
    return middle >= first or middle <= last


@out_of_line
def _close_or_flip_twice(
    route: SiteRoute, t1: int, t2: int, t3: int, t4: int, G: int, step: int
) -> bool:
    c = route.sites.c
    if G > c[t4][t1]:
        route.flip(t1, t2, t4, t3)
        return True
    for t5 in route.sites.near[t4]:
        G2 = G - c[t4][t5]
        if G2 <= 0:
            break
        if route.place[t5] == NONE or t5 == t3 or t5 == t1:
            continue
        t6 = route.beside(t5, step if _is_between(route, t2, t5, t4, step) else -step)
        if t6 != NONE and G2 + c[t5][t6] > c[t1][t6]:
            route.flip(t1, t2, t4, t3)
            route.flip(t1, t4, t6, t5)
            return True
    return False


@out_of_line
def _open_cycle(route: SiteRoute, t1: int, t2: int, t3: int, t4: int, G: int, step: int) -> bool:
    c = route.sites.c
    for t5 in route.sites.near[t4]:
        G2 = G - c[t4][t5]
        if G2 <= 0:
            break
        if route.place[t5] == NONE or not _is_between(route, t2, t5, t3, step):
            continue
        t6 = route.beside(t5, step)
        if t5 != t3 and t6 != NONE and G2 + c[t5][t6] > c[t1][t6]:
            # t1 t2..t5 t6..t3 t4 becomes t1 t6..t3 t2..t5 t4.
            route.flip(t1, t2, t3, t4)
            route.flip(t1, t3, t6, t5)
            route.flip(t3, t5, t2, t4)
            return True
        t6 = route.beside(t5, -step)
        if t5 != t2 and t6 != NONE and G2 + c[t5][t6] > c[t1][t6]:
            # t1 t2..t6 t5..t3 t4 becomes t1 t6..t2 t3..t5 t4.
            route.flip(t1, t2, t6, t5)
            route.flip(t2, t5, t3, t4)
            return True
    return False
