"""Edge assembly crossover (Nagata and Kobayashi 2013) for routes that visit different sites.

A site that a route leaves out counts as having a loop, an edge to itself. With an edge from the end
back to the start, every site then has two links in each parent, A and B. The edges in which the two
differ fall into AB-cycles, which take an edge of A and an edge of B in turn.

A child is A with the edges of one AB-cycle exchanged. So it takes over one of B's decisions, which
may be another order of a few sites, or a whole region to visit or to leave out. The exchange can
split rings off the route, and those are joined to it again.

With asymmetric costs, an AB-cycle goes along A's edges and against B's. So nothing is reversed.
"""

from __future__ import annotations

from reference.beyond._site_route import NONE, SiteRoute
from reference.beyond._sites import END, START
from reference.core.rng import Random

Links = list[int]
"""The two sites that v is linked to are in the slots 2v and 2v + 1."""


def links_of(route: SiteRoute) -> Links:
    """Slot 2v gets the site before v, and slot 2v + 1 the site after it."""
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


def directed_ab_cycles(A: Links, B: Links) -> list[list[int]]:
    """All AB-cycles for asymmetric costs, in the form of `ab_cycles`. They leave no choice."""
    is_used = [A[2 * v + 1] == B[2 * v + 1] for v in range(len(A) // 2)]
    cycles = []
    for first in range(len(is_used)):
        cycle = []
        tail = first
        while not is_used[tail]:
            is_used[tail] = True
            head = A[2 * tail + 1]
            cycle += [tail, head]
            tail = B[2 * head]
        if cycle:
            cycles.append(cycle)
    return cycles


def ab_cycles(A: Links, B: Links, rng: Random) -> list[list[int]]:
    """All AB-cycles, each as its sites in order. The edge from the first to the second is A's.

    A random walk leaves its even places by an edge of A, and its odd places by one of B. When it
    is about to leave a site by the same parent for a second time, it has closed an AB-cycle.
    """
    unused = [_without(A, B), _without(B, A)]
    left_at = [[NONE] * (len(A) // 2) for _ in unused]  # by parent and site: a place of the walk
    cycles = []
    for slot in range(len(A)):
        walk = [slot // 2]
        while len(walk) > 1 or unused[0][slot] != NONE:
            place = len(walk) - 1
            parent = place % 2
            v = walk[place]
            first = left_at[parent][v]
            if first == NONE:
                left_at[parent][v] = place
                walk.append(_take_edge(unused[parent], v, rng))
            else:
                cycles.append(walk[first:place] if parent == 0 else walk[first + 1 :])
                for closed in range(first, place):
                    left_at[closed % 2][walk[closed]] = NONE
                del walk[first + 1 :]
    return cycles


def _without(links: Links, others: Links) -> Links:
    """The links, with NONE in place of those that the others have too."""
    own = links[:]
    for slot, v in enumerate(others):
        u = slot // 2
        if own[2 * u] == v or own[2 * u + 1] == v:
            _relink(own, u, v, NONE)
    return own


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
    links = _exchanged(A, cycle) if parent.sites.symmetric else _exchanged_directed(A, cycle)
    child = parent.copy()
    for v in parent.nodes:
        child.place[v] = NONE
    child.become(_ring(links, END, START), cycle)
    for v in cycle:
        is_left_out = links[2 * v] == v
        if child.place[v] == NONE and not is_left_out:
            _join(child, _ring(links, links[2 * v], v))
    return child


def _exchanged(A: Links, cycle: list[int]) -> Links:
    links = A[:]
    for i in range(0, len(cycle), 2):  # remove A's edges
        _relink(links, cycle[i], cycle[i + 1], NONE)
        _relink(links, cycle[i + 1], cycle[i], NONE)
    for i in range(0, len(cycle), 2):  # add B's
        _relink(links, cycle[i], NONE, cycle[i - 1])
        _relink(links, cycle[i - 1], NONE, cycle[i])
    return links


def _exchanged_directed(A: Links, cycle: list[int]) -> Links:
    links = A[:]
    for i in range(0, len(cycle), 2):
        tail, head = cycle[i], cycle[i - 1]
        links[2 * tail + 1] = head
        links[2 * head] = tail
    return links


def _ring(links: Links, last: int, first: int) -> list[int]:
    """The sites from the first to the last, the long way round the ring that links the two."""
    ring = [first]
    before, v = last, first
    while v != last:
        before, v = v, links[2 * v] + links[2 * v + 1] - before
        ring.append(v)
    return ring


def _join(route: SiteRoute, ring: list[int]) -> None:
    """Open the ring and the route at one edge each, and put the ring into the route's gap."""
    joint = _cheapest_joint(route, ring)
    if route.sites.symmetric:
        joint = min(joint, _cheapest_joint(route, ring[::-1]))
    _, place, way = joint
    before, behind = route.nodes[:place], route.nodes[place:]
    route.become(before + way + behind, [before[-1], way[0], way[-1], behind[0]])


def _cheapest_joint(route: SiteRoute, ring: list[int]) -> tuple[int, int, list[int]]:
    """The length that the joint adds, its place in the route, and the opened ring."""
    c, nodes = route.sites.c, route.nodes
    gaps = []  # a place in the route, and the index at which the opened ring begins
    for i, u in enumerate(ring):
        for a in route.sites.near[u]:
            if route.place[a] == NONE:
                continue
            if a != END:  # go from a to u
                gaps.append((route.place[a] + 1, i))
            if a != START:  # go from u to a
                gaps.append((route.place[a], (i + 1) % len(ring)))
    if not gaps:  # the ring is far from the route
        _, place = route.best_place(ring[0])
        gaps = [(place, i) for i in range(len(ring))]

    def added(gap: tuple[int, int]) -> int:
        place, i = gap
        a, b = nodes[place - 1], nodes[place]
        first, last = ring[i], ring[i - 1]
        return c[a][first] + c[last][b] - c[a][b] - c[last][first]

    place, i = min(gaps, key=added)
    return added((place, i)), place, ring[i:] + ring[:i]
