"""Edge assembly crossover (Nagata and Kobayashi 2013) for routes that visit different sites.

A site that a route leaves out counts as having a loop, an edge to itself. With an edge from the end
back to the start, every site then has two links in each parent, A and B. The edges in which the two
differ fall into AB-cycles, which take an edge of A and an edge of B in turn.

A child is A with the edges of one AB-cycle exchanged. So it takes over one of B's decisions, which
may be another order of a few sites, or a whole region to visit or to leave out. The exchange can
split rings off the route, and those are joined to it again.
"""

from __future__ import annotations

from reference.beyond._site_route import NONE, SiteRoute
from reference.beyond._sites import END, START
from reference.core.rng import Random

Links = list[int]
"""The two sites that v is linked to are at the indexes 2v and 2v + 1."""


def links_of(route: SiteRoute) -> Links:
    links = [slot // 2 for slot in range(2 * route.sites.n)]
    before = END
    for v in route.nodes:
        links[2 * v] = before
        links[2 * before + 1] = v
        before = v
    return links


def _relink(links: Links, v: int, old: int, new: int) -> None:
    slot = 2 * v if links[2 * v] == old else 2 * v + 1
    links[slot] = new


def ab_cycles(A: Links, B: Links, rng: Random) -> list[list[int]]:
    """All AB-cycles, each as its sites in order. The edge from the first to the second is A's."""
    unused = [A[:], B[:]]
    for slot, v in enumerate(A):
        u = slot // 2
        if v == unused[1][2 * u] or v == unused[1][2 * u + 1]:
            unused[0][slot] = NONE
            _relink(unused[1], u, v, NONE)

    cycles = []
    index = [NONE] * len(A)  # at 2v + parent: where on the walk v is left by that parent's edge
    for slot in range(len(A)):
        if unused[0][slot] == NONE:
            continue
        walk = [slot // 2]
        index[2 * walk[0]] = 0
        while len(walk) > 1 or unused[0][slot] != NONE:
            v = _take_edge(unused[(len(walk) - 1) % 2], walk[-1], rng)
            parent = len(walk) % 2
            first = index[2 * v + parent]
            if first == NONE:
                index[2 * v + parent] = len(walk)
                walk.append(v)
                continue
            cycles.append(walk[first:] if parent == 0 else [*walk[first + 1 :], v])
            while len(walk) > first + 1:
                u = walk.pop()
                index[2 * u + len(walk) % 2] = NONE
        index[2 * walk[0]] = NONE
    return cycles


def _take_edge(unused: Links, u: int, rng: Random) -> int:
    """Use up a random one of the edges at u, and return its other end."""
    slot = 2 * u + rng.below(2)
    if unused[slot] == NONE:
        slot ^= 1
    v = unused[slot]
    unused[slot] = NONE
    _relink(unused, v, u, NONE)
    return v


def child_of(parent: SiteRoute, A: Links, cycle: list[int]) -> SiteRoute:
    """The parent, whose links are A, with the cycle's edges exchanged. It may be too long."""
    links = A[:]
    for i in range(0, len(cycle), 2):
        _relink(links, cycle[i], cycle[i + 1], NONE)
        _relink(links, cycle[i + 1], cycle[i], NONE)
    for i in range(0, len(cycle), 2):
        _relink(links, cycle[i], NONE, cycle[i - 1])
        _relink(links, cycle[i - 1], NONE, cycle[i])

    child = parent.copy()
    for v in parent.nodes:
        child.place[v] = NONE
    child.become(_ring(links, END, START), cycle)
    for v in cycle:
        if child.place[v] == NONE and links[2 * v] != v:
            _join(child, _ring(links, links[2 * v], v))
    return child


def _ring(links: Links, last: int, first: int) -> list[int]:
    """The sites from the first to the last, the long way round the ring that links the two."""
    ring = [first]
    before, v = last, first
    while v != last:
        before, v = v, links[2 * v] + links[2 * v + 1] - before
        ring.append(v)
    return ring


def _join(route: SiteRoute, ring: list[int]) -> None:
    """Exchange an edge (u, v) of the ring and an edge (a, b) of the route for (u, a) and (v, b)."""
    c = route.sites.c
    pairs = [
        (i, a) for i, u in enumerate(ring) for a in route.sites.near[u] if route.place[a] != NONE
    ]
    if not pairs:
        a = min(route.nodes, key=c[ring[0]].__getitem__)
        pairs = [(i, a) for i in range(len(ring))]
    least = 0
    best = None
    for i, a in pairs:
        u = ring[i]
        for step in (1, -1):
            b = route.beside(a, step)
            if b == NONE:
                continue
            for turn in (1, -1):
                v = ring[(i + turn) % len(ring)]
                added = c[u][a] + c[v][b] - c[u][v] - c[a][b]
                if best is None or added < least:
                    least = added
                    best = i, turn, a, step
    i, turn, a, step = best
    b = route.beside(a, step)
    way = [ring[(i - turn * k) % len(ring)] for k in range(len(ring))]
    cut = max(route.place[a], route.place[b])
    nodes = route.nodes[:cut] + way[::step] + route.nodes[cut:]
    route.become(nodes, [a, b, way[0], way[-1]])
