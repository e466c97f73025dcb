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

from reference.beyond._ab_cycles import AbCycles, Cycle
from reference.beyond._site_route import NONE, SiteRoute
from reference.beyond._sites import END, START, Sites
from reference.core.rng import Random
from reference.core.tours import EdgeSet


class Links(EdgeSet):
    """The edges of a route, with the loops and with the edge from the end to the start."""

    def __init__(self, route: SiteRoute) -> None:
        self.suc = list(range(route.sites.n))
        self.pred = self.suc[:]
        before = END
        for v in route.nodes:
            self.suc[before] = v
            self.pred[v] = before
            before = v

    def exchange(self, cycle: Cycle) -> None:
        """Put B's edges of the cycle in place of A's. `pred` and `suc` lose their direction."""
        for i in range(0, len(cycle), 2):  # remove A's edges
            self._relink(cycle[i], cycle[i + 1], NONE)
            self._relink(cycle[i + 1], cycle[i], NONE)
        for i in range(0, len(cycle), 2):  # add B's
            self._relink(cycle[i], NONE, cycle[i - 1])
            self._relink(cycle[i - 1], NONE, cycle[i])

    def exchange_directed(self, cycle: Cycle) -> None:
        """The same for asymmetric costs, where every edge keeps its direction."""
        for i in range(0, len(cycle), 2):
            tail, head = cycle[i], cycle[i - 1]
            self.suc[tail] = head
            self.pred[head] = tail

    def ring(self, first: int, last: int) -> list[int]:
        """The sites from the first to the last, the long way round the ring that links the two."""
        ring = [first]
        before, v = last, first
        while v != last:
            onward = self.pred[v] if self.suc[v] == before else self.suc[v]
            before, v = v, onward
            ring.append(v)
        return ring

    def _relink(self, v: int, old: int, new: int) -> None:
        if self.pred[v] == old:
            self.pred[v] = new
        else:
            self.suc[v] = new


class Differences:
    """Finds the AB-cycles of any two routes through the same problem's sites."""

    def __init__(self, sites: Sites, rng: Random) -> None:
        self._rng = rng
        self._undirected = AbCycles(sites.n) if sites.symmetric else None

    def between(self, A: SiteRoute, B: SiteRoute) -> list[Cycle]:
        """All AB-cycles, in a random order."""
        if A.is_empty or B.is_empty:  # such a route has its one edge twice, unlike any tour
            return []
        if self._undirected is not None:
            return self._undirected.of(Links(A), Links(B), self._rng)
        cycles = _directed_ab_cycles(Links(A), Links(B))
        self._rng.shuffle(cycles)
        return cycles


def _directed_ab_cycles(A: Links, B: Links) -> list[Cycle]:
    """One edge of A leaves each site and one of B enters it, so the walk never has a choice."""
    is_done = [in_A == in_B for in_A, in_B in zip(A.suc, B.suc)]
    cycles = []
    for first in range(len(is_done)):
        cycle = []
        tail = first
        while not is_done[tail]:
            is_done[tail] = True
            head = A.suc[tail]
            cycle += [tail, head]
            tail = B.pred[head]
        if cycle:
            cycles.append(cycle)
    return cycles


def child_of(A: SiteRoute, cycle: Cycle) -> SiteRoute:
    """The route A with the cycle's edges exchanged. It may be too long."""
    links = Links(A)
    if A.sites.symmetric:
        links.exchange(cycle)
    else:
        links.exchange_directed(cycle)
    child = A.copy()
    child.become(links.ring(START, END), changed=cycle)
    for v in cycle:  # every ring that was split off has a site of the cycle
        is_left_out = links.suc[v] == v
        if child.place[v] == NONE and not is_left_out:
            _join(child, links.ring(v, links.pred[v]))
    return child


def _join(route: SiteRoute, ring: list[int]) -> None:
    """Open the ring and the route at one edge each, and put the ring into the route's gap."""
    joint = _cheapest_joint(route, ring)
    if route.sites.symmetric:
        joint = min(joint, _cheapest_joint(route, ring[::-1]))
    _, place, way = joint
    before, behind = route.nodes[:place], route.nodes[place:]
    route.become(before + way + behind, changed=[before[-1], way[0], way[-1], behind[0]])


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
