"""Making a route through sites shorter, by 2-opt and 3-opt moves between near sites.

The names are Lin and Kernighan's. A move removes (t1, t2), adds (t2, t3), removes (t3, t4), adds
(t4, t5), removes (t5, t6), and closes with (t6, t1). Its gain so far, G, must stay positive.
A `step` of 1 or -1 is the direction along the route that leads from t1 to t2.
"""

from __future__ import annotations

from reference.beyond._site_route import NONE, SiteRoute
from reference.core.jit import out_of_line


@out_of_line
def shorten(route: SiteRoute) -> None:
    """Make moves at the sites whose edges have changed, for as long as there are any."""
    while route.unchecked:
        t2 = route.unchecked.pop()
        if route.place[t2] == NONE or t2 in route.unchecked:  # outside, or it will come up again
            continue
        if not route.sites.symmetric:
            _improve_directed(route, t2)
        elif not _improve(route, t2, 1):
            _improve(route, t2, -1)


@out_of_line
def _improve(route: SiteRoute, t2: int, step: int) -> bool:
    """Make the first move that begins at t2 and shortens the route. Say whether there was one."""
    c = route.sites.c
    t1 = route.beside(t2, -step)
    if t1 == NONE:
        return False
    for t3 in route.sites.near[t2]:
        G = c[t2][t1] - c[t2][t3]
        if G <= 0:
            break
        if route.place[t3] == NONE or t3 == route.beside(t2, step):
            continue
        t4 = route.beside(t3, -step)
        if t4 != NONE and _flip_once_or_twice(route, t1, t2, t3, t4, G + c[t3][t4], step):
            return True
        t4 = route.beside(t3, step)
        if t4 != NONE and _open_the_ring(route, t1, t2, t3, t4, G + c[t3][t4], step):
            return True
    return False


@out_of_line
def _flip_once_or_twice(
    route: SiteRoute, t1: int, t2: int, t3: int, t4: int, G: int, step: int
) -> bool:
    """With t4 before t3, the edge (t4, t1) makes a 2-opt move. Or a second one replaces it."""
    c = route.sites.c
    if G > c[t4][t1]:
        route.flip(t1, t2, t4, t3)
        return True
    for t5 in route.sites.near[t4]:
        G2 = G - c[t4][t5]
        if G2 <= 0:
            break
        if route.place[t5] == NONE or t5 in (t1, t3):
            continue
        is_flipped = route.is_between(t2, t5, t4, step)
        t6 = route.beside(t5, step if is_flipped else -step)
        if t6 != NONE and G2 + c[t5][t6] > c[t1][t6]:
            route.flip(t1, t2, t4, t3)
            route.flip(t1, t4, t6, t5)
            return True
    return False


@out_of_line
def _open_the_ring(route: SiteRoute, t1: int, t2: int, t3: int, t4: int, G: int, step: int) -> bool:
    """With t4 after t3, the stretch from t2 to t3 has become a ring. So (t5, t6) must be on it."""
    c = route.sites.c
    for t5 in route.sites.near[t4]:
        G2 = G - c[t4][t5]
        if G2 <= 0:
            break
        if route.place[t5] == NONE or not route.is_between(t2, t5, t3, step):
            continue
        t6 = route.beside(t5, step)
        if t5 != t3 and t6 != NONE and G2 + c[t5][t6] > c[t1][t6]:
            # t1 t2..t5 t6..t3 t4 becomes t1 t6..t3 t2..t5 t4.
            route.swap([route.cut(t1, t2), route.cut(t5, t6), route.cut(t3, t4)])
            return True
        t6 = route.beside(t5, -step)
        if t5 != t2 and t6 != NONE and G2 + c[t5][t6] > c[t1][t6]:
            # t1 t2..t6 t5..t3 t4 becomes t1 t6..t2 t3..t5 t4.
            route.flip(t1, t2, t6, t5)
            route.flip(t2, t5, t3, t4)
            return True
    return False


@out_of_line
def _improve_directed(route: SiteRoute, t2: int) -> None:
    """Try the one 3-opt move that reverses nothing.

    It turns t2 t1..t4 t3..t6 t5 into t2 t3..t6 t1..t4 t5.
    """
    c, near = route.sites.c, route.sites.near
    t1 = route.beside(t2, 1)
    if t1 == NONE:
        return
    for t3 in near[t2]:
        G = c[t2][t1] - c[t2][t3]
        if G <= 0:
            break
        t4 = NONE if route.place[t3] == NONE else route.beside(t3, -1)
        if t4 == NONE:
            continue
        for t5 in near[t4]:
            G2 = G + c[t4][t3] - c[t4][t5]
            if G2 <= 0:
                break
            if route.place[t5] == NONE or t5 == t3 or not route.is_between(t3, t5, t2, 1):
                continue
            t6 = route.beside(t5, -1)
            if t6 != NONE and G2 + c[t6][t5] > c[t6][t1]:
                route.swap([route.place[t1], route.place[t3], route.place[t5]])
                return
