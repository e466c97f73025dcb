"""A route through sites, which keeps track of what each site is worth for its length.

The detour of a site is the length that the route would save without it or, for a site that is
outside, the length that it would add beside one of its neighbours. Its rate is its prize divided by
its detour. A change to the route alters few of them, so only those are computed again.
"""

from __future__ import annotations

from collections.abc import Iterable

from reference.beyond._sites import END, ENDS, FIRST_INNER, START, Sites
from reference.core.jit import out_of_line

NONE = -1  # no site, no place or no rate
_ABOVE_ANY_RATE = 2**62


class SiteRoute:
    """`nodes` leads from the start to the end, and `place[v]` is v's index there, or NONE.

    `unchecked` holds the sites whose edges have changed since a shorter way was sought there.
    `slack` is the length that is left, which is negative while the route is too long.
    """

    def __init__(self, sites: Sites) -> None:
        self.sites = sites
        self.nodes = [START, END]
        self.place = [0, 1] + [NONE] * (sites.n - ENDS)
        self.length = sites.c[START][END]
        self.score = 0
        self.unchecked: list[int] = []
        self._unrated = [START, END]  # the sites at and near which the rates are out of date
        self._detour = [0] * sites.n
        self._rate = [NONE] * sites.n
        self.pinned = NONE

    def copy(self) -> SiteRoute:
        twin = SiteRoute.__new__(SiteRoute)
        twin.sites = self.sites
        twin.nodes = self.nodes[:]
        twin.place = self.place[:]
        twin.length = self.length
        twin.score = self.score
        twin.unchecked = self.unchecked[:]
        twin._unrated = self._unrated[:]
        twin._detour = self._detour[:]
        twin._rate = self._rate[:]
        twin.pinned = self.pinned
        return twin

    @property
    def slack(self) -> int:
        return self.sites.L - self.length

    @property
    def is_empty(self) -> bool:
        return len(self.nodes) == ENDS

    def beside(self, v: int, step: int) -> int:
        """The site after v for a step of 1, and that before it for -1. NONE is beyond the ends."""
        place = self.place[v] + step
        return self.nodes[place] if 0 <= place < len(self.nodes) else NONE

    def is_between(self, a: int, v: int, b: int, step: int) -> bool:
        """Whether such steps from a come to v no later than to b, if the route were a ring."""
        first = step * self.place[a]
        middle = step * self.place[v]
        last = step * self.place[b]
        if first <= last:
            return first <= middle <= last
        return middle >= first or middle <= last

    def cut(self, a: int, b: int) -> int:
        """The place before which the edge between a and b lies."""
        return max(self.place[a], self.place[b])

    def touch(self, v: int) -> None:
        """Note that the edges of v have changed."""
        self.unchecked.append(v)
        self._unrated.append(v)

    def pin(self, v: int) -> None:
        """Rate v so that it stays inside or outside, as it is now. NONE frees the pinned site."""
        self._unrated += [u for u in (self.pinned, v) if u != NONE]
        self.pinned = v

    def insert(self, v: int, place: int) -> None:
        a, b = self.nodes[place - 1], self.nodes[place]
        self.length += self._via(a, v, b)
        self.score += self.sites.score[v]
        self.nodes.insert(place, v)
        self._renumber(place, len(self.nodes))
        self.touch(a)
        self.touch(b)
        self.touch(v)

    def remove(self, v: int) -> None:
        place = self.place[v]
        a, b = self.nodes[place - 1], self.nodes[place + 1]
        self.length -= self.saving(v)
        self.score -= self.sites.score[v]
        del self.nodes[place]
        self.place[v] = NONE
        self._renumber(place, len(self.nodes))
        self.touch(a)
        self.touch(b)
        self.touch(v)

    @out_of_line
    def flip(self, a: int, b: int, x: int, y: int) -> None:
        """Replace (a, b) and (x, y), which point the same way, by (a, x) and (b, y).

        That reverses the stretch between them, so the costs must be symmetric.
        """
        c, nodes, place = self.sites.c, self.nodes, self.place
        self.length += c[a][x] + c[b][y] - c[a][b] - c[x][y]
        one_cut = self.cut(a, b)
        other_cut = self.cut(x, y)
        low = min(one_cut, other_cut)
        high = max(one_cut, other_cut) - 1
        while low < high:
            u, v = nodes[low], nodes[high]
            nodes[low], nodes[high] = v, u
            place[v], place[u] = low, high
            low += 1
            high -= 1
        self.touch(a)
        self.touch(b)
        self.touch(x)
        self.touch(y)

    @out_of_line
    def swap(self, cuts: list[int]) -> None:
        """Cut the route before three places, and swap the two stretches between the cuts."""
        c, nodes = self.sites.c, self.nodes
        first, middle, last = sorted(cuts)
        for place in cuts:
            self.length -= c[nodes[place - 1]][nodes[place]]
            self.touch(nodes[place - 1])
            self.touch(nodes[place])
        nodes[first:last] = nodes[middle:last] + nodes[first:middle]
        self._renumber(first, last)
        for place in (first, first + last - middle, last):
            self.length += c[nodes[place - 1]][nodes[place]]

    def become(self, nodes: list[int], changed: Iterable[int]) -> None:
        """Take another way altogether, on which only the `changed` sites have other edges."""
        c, score = self.sites.c, self.sites.score
        for v in changed:
            self.touch(v)
        for v in self.nodes:
            self.place[v] = NONE
        self.nodes = nodes
        self._renumber(0, len(nodes))
        self.length = 0
        self.score = 0
        for place in range(1, len(nodes)):
            self.length += c[nodes[place - 1]][nodes[place]]
            self.score += score[nodes[place]]

    def saving(self, v: int) -> int:
        """How much shorter the route would be without its site v."""
        place = self.place[v]
        return self._via(self.nodes[place - 1], v, self.nodes[place + 1])

    def best_place(self, v: int) -> tuple[int, int]:
        """The least length that v can add anywhere, and the first place at which it does."""
        nodes = self.nodes
        least = self._via(nodes[0], v, nodes[1])
        best = 1
        for place in range(2, len(nodes)):
            added = self._via(nodes[place - 1], v, nodes[place])
            if added < least:
                least = added
                best = place
        return least, best

    @out_of_line
    def near_place(self, v: int) -> tuple[int, int]:
        """As `best_place`, but only beside v's neighbours. Without any, the place is NONE."""
        nodes = self.nodes
        least = 0
        best = NONE
        for u in self.sites.near[v]:
            place = self.place[u]
            if place == NONE:
                continue
            if u != START:
                added = self._via(nodes[place - 1], v, u)
                if best == NONE or added < least:
                    least = added
                    best = place
            if u != END:
                added = self._via(u, v, nodes[place + 1])
                if best == NONE or added < least:
                    least = added
                    best = place + 1
        return least, best

    def worst_inside(self) -> int:
        """The first of the route's sites with the lowest rate. The route must have one."""
        self._update_rates()
        nodes, rate = self.nodes, self._rate
        worst = nodes[1]
        lowest = rate[worst]
        for place in range(2, len(nodes) - 1):
            if rate[nodes[place]] < lowest:
                worst = nodes[place]
                lowest = rate[worst]
        return worst

    def best_outside(self, room: int) -> int:
        """The site with the highest rate of those outside that add at most `room`, or NONE."""
        self._update_rates()
        rate, place, detour = self._rate, self.place, self._detour
        best = NONE
        highest = NONE
        for v in range(FIRST_INNER, len(rate)):
            if place[v] == NONE and detour[v] <= room and rate[v] > highest:
                best = v
                highest = rate[v]
        return best

    @out_of_line
    def _update_rates(self) -> None:
        due = {}  # used as a set that keeps its order
        for v in self._unrated:
            due[v] = True
            for u in self.sites.near_to[v]:
                if self.place[u] == NONE:
                    due[u] = True
        self._unrated = []
        for v in due:
            if v >= FIRST_INNER:
                self._update_rate(v)

    def _update_rate(self, v: int) -> None:
        place = self.place[v]
        if v == self.pinned:
            self._rate[v] = NONE if place == NONE else _ABOVE_ANY_RATE
            return
        if place == NONE:
            detour, place = self.near_place(v)
        else:
            detour = self.saving(v)
        self._detour[v] = detour
        self._rate[v] = NONE if place == NONE else self.sites.prize[v] // (1 + max(detour, 0))

    def _via(self, a: int, v: int, b: int) -> int:
        """How much longer the way from a to b is by way of v."""
        c = self.sites.c
        return c[a][v] + c[v][b] - c[a][b]

    def _renumber(self, first: int, end: int) -> None:
        nodes, place = self.nodes, self.place
        for i in range(first, end):
            place[nodes[i]] = i
