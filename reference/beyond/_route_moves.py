"""Changes of a route that need no triangle inequality, because they follow the network's arcs.

Both kinds of change begin by cutting a stretch out of the route. That leaves a gap between a loose
vertex a and a vertex b.

A detour fills the gap by short ways, which may pass a distant vertex. A chain works as Lin and
Kernighan's does. Each link adds an arc out of a and, where that arc meets the route, removes
another, so that the gap moves on. The chain ends when an arc across the gap gives a good route.
"""

from __future__ import annotations

from enum import Enum, auto
from typing import Callable

from reference.beyond._network import Network
from reference.core.rng import Random

Test = Callable[[int, int], bool]
"""Says whether a route with this score and this length is good enough."""

_LINKS = 30  # that a chain tries
_FEWEST_CHOICES = 4  # a link draws from at least this many of the cheapest arcs
_SHORT_STRETCH = 6  # the most vertices that a chain's cut removes, and every other detour's
_DIRECT_ODDS = 4  # one detour in this many passes no chosen vertex
_TOLL_TABLES = 16  # a detour draws one of this many
_MOST_TOLL = 200  # the tolls of a table are scaled by a percentage below this
_LEAST_POORNESS = 50  # even the best vertex has a toll, of up to this percentage of an arc
_PLACES_TRIED = 8  # at most, in the search for a place that is near a detour's vertex


class _Link(Enum):
    """What a link does when its arc meets the route."""

    DROP = auto()  # remove vertices
    MOVE = auto()  # change the order of stretches, and keep their directions
    REVERSE = auto()  # turn a stretch round


class Draft:
    """A route with a gap behind the place `gap`. Its length leaves the gap out."""

    def __init__(self, nodes: list[int], gap: int, score: int, length: int) -> None:
        self.nodes = nodes
        self.gap = gap
        self.score = score
        self.length = length


class Moves:
    """The changes for one walk, in which vertex v has the score `scores[v]`.

    They take and return whole routes, as drafts whose `gap` means nothing.
    """

    def __init__(self, network: Network, scores: list[int], rng: Random) -> None:
        self.network = network
        self.c = network.c
        self.scores = scores
        self.rng = rng
        self._wanted = [v for v in network.in_reach if scores[v] > 0]
        self._tolls = [self._random_tolls() for _ in range(_TOLL_TABLES)]
        # The link that suits the network is drawn twice as often as the others.
        self._links = [*_Link, _Link.REVERSE if network.is_symmetric else _Link.MOVE]

    def _random_tolls(self) -> list[int]:
        """Tolls that make ways differ, and that keep them off the vertices with poor scores."""
        best = max(1, *self.scores)
        percent = self.rng.below(_MOST_TOLL)
        tolls = []
        for u, after in enumerate(self.network.after):
            typical_arc = 1 + self.c[u][after[0]] if after else 0
            poorness = _LEAST_POORNESS + 100 * (best - max(0, self.scores[u])) // best
            tolls.append(typical_arc * percent * self.rng.between(0, poorness) // 100**2)
        return tolls

    def measured(self, nodes: list[int]) -> Draft:
        """The whole route through these vertices. The scores of its ends are left out."""
        return Draft(nodes, 0, self._score(nodes[1:-1]), self.network.length(nodes))

    def _score(self, vertices: list[int]) -> int:
        total = 0
        for v in vertices:
            total += self.scores[v]
        return total

    def _cut(self, x: Draft, first: int, last: int) -> Draft:
        """Remove all that lies between two places of a whole route."""
        nodes = x.nodes
        score = x.score - self._score(nodes[first + 1 : last])
        length = x.length - self.network.length(nodes[first : last + 1])
        return Draft(nodes[: first + 1] + nodes[last:], first, score, length)

    def _stretch_at(self, x: Draft, place: int, most: int) -> tuple[int, int]:
        """Draw two places near this one, with up to `most` between them, and usually few."""
        rng = self.rng
        count = rng.between(0, rng.between(0, rng.between(0, most)))
        first = max(0, place - rng.between(0, count))
        return first, min(first + count + 1, len(x.nodes) - 1)

    def _widened(self, x: Draft, first: int, last: int) -> tuple[int, int]:
        """Move two places apart for as long as their vertices score nothing."""
        while first > 0 and self.scores[x.nodes[first]] <= 0:
            first -= 1
        while last < len(x.nodes) - 1 and self.scores[x.nodes[last]] <= 0:
            last += 1
        return first, last

    def detour(self, x: Draft, longest: int) -> Draft | None:
        """Replace a stretch by a way through a random vertex, or by a direct way.

        Returns None if no such way was found that leaves the route within `longest`.
        """
        rng = self.rng
        stops = []
        place = rng.below(len(x.nodes) - 1)
        if self._wanted and rng.below(_DIRECT_ODDS) != 0:
            stops = [rng.choice(self._wanted)]
            distance = self.network.distances_to(stops[0])
            for _ in range(rng.below(_PLACES_TRIED)):
                other = rng.below(len(x.nodes) - 1)
                if distance[x.nodes[other]] < distance[x.nodes[place]]:
                    place = other
        first, last = self._stretch_at(x, place, rng.choice([_SHORT_STRETCH, len(x.nodes)]))
        if rng.below(2) == 0:
            first, last = self._widened(x, first, last)
        y = self._cut(x, first, last)
        if stops and stops[0] in y.nodes:
            return None
        inner = self._way_across(y, stops, longest - y.length)
        if inner is None:
            return None
        return self.measured(y.nodes[: y.gap + 1] + inner + y.nodes[y.gap + 1 :])

    def _way_across(self, y: Draft, stops: list[int], room: int) -> list[int] | None:
        """The vertices of a way across the gap, through one stop or none.

        The way to the stop may bar the way on from it, so either of the two may be laid first.
        """
        network = self.network
        a, b = y.nodes[y.gap], y.nodes[y.gap + 1]
        tolls = self.rng.choice(self._tolls)
        if not stops:
            return [] if a == b else network.way(a, b, y.nodes, room, tolls)
        (stop,) = stops
        least_there = network.distances_to(stop)[a]
        least_onward = network.distances_to(b)[stop]
        if least_there + least_onward > room:
            return None
        if self.rng.below(2) == 0:
            there = network.way(a, stop, y.nodes, room - least_onward, tolls)
            if there is None:
                return None
            room -= network.length([a, *there, stop])
            onward = network.way(stop, b, y.nodes + there, room, tolls)
        else:
            onward = network.way(stop, b, y.nodes, room - least_there, tolls)
            if onward is None:
                return None
            room -= network.length([stop, *onward, b])
            there = network.way(a, stop, y.nodes + onward, room, tolls)
        if there is None or onward is None:
            return None
        return [*there, stop, *onward]

    def chain(self, x: Draft, is_good: Test, is_promising: Test) -> Draft | None:
        """The first good route, other than x, that a random chain leads to, or None.

        A link is kept only if the route would be promising with the shortest way across its gap.
        """
        network = self.network
        place = self.rng.below(len(x.nodes) - 1)
        y = self._cut(x, *self._stretch_at(x, place, _SHORT_STRETCH))
        for _ in range(_LINKS):
            z = self._linked(y)
            if z is None:
                continue
            a, b = z.nodes[z.gap], z.nodes[z.gap + 1]
            closed = z.length + self.c[a][b]
            if self.c[a][b] <= network.L and is_good(z.score, closed) and z.nodes != x.nodes:
                return Draft(z.nodes, 0, z.score, closed)
            if is_promising(z.score, z.length + network.distances_to(b)[a]):
                y = z
        return None

    def _next_to(self, u: int) -> int:
        """Draw a vertex that u has an arc to, or u itself if there is none."""
        after = self.network.after[u]
        if len(after) > _FEWEST_CHOICES:
            return after[self.rng.below(self.rng.between(_FEWEST_CHOICES, len(after)))]
        return self.rng.choice(after) if after else u

    def _linked(self, y: Draft) -> Draft | None:
        """Draw an arc from the loose vertex a to some v, and a way to make it part of the route."""
        nodes, gap = y.nodes, y.gap
        a = nodes[gap]
        v = self._next_to(a)
        if v not in nodes:
            longer = [*nodes[: gap + 1], v, *nodes[gap + 1 :]]
            return Draft(longer, gap + 1, y.score + self.scores[v], y.length + self.c[a][v])
        place = len(nodes) - 1 if v == nodes[-1] else nodes.index(v)
        if abs(place - gap) <= 1:
            return self._without_loose_vertex(y)
        link = self.rng.choice(self._links)
        is_ahead = place > gap
        if link is _Link.DROP:
            return self._skipping_to(y, place) if is_ahead else self._without_loose_vertex(y)
        if link is _Link.MOVE:
            return self._moving(y, place) if is_ahead else self._rotating(y, place)
        return self._reversing(y, place)

    def _without_loose_vertex(self, y: Draft) -> Draft | None:
        """... u a | b ... becomes ... u | b ..."""
        nodes, gap = y.nodes, y.gap
        if gap == 0:
            return None
        u, a = nodes[gap - 1], nodes[gap]
        shorter = nodes[:gap] + nodes[gap + 1 :]
        return Draft(shorter, gap - 1, y.score - self.scores[a], y.length - self.c[u][a])

    def _skipping_to(self, y: Draft, place: int) -> Draft:
        """... a | b ... v ... becomes ... a | v ..."""
        nodes, gap = y.nodes, y.gap
        score = y.score - self._score(nodes[gap + 1 : place])
        length = y.length - self.network.length(nodes[gap + 1 : place + 1])
        return Draft(nodes[: gap + 1] + nodes[place:], gap, score, length)

    def _reversing(self, y: Draft, place: int) -> Draft | None:
        """A 2-opt move, which joins a and v and reverses the stretch between them.

        ... a | b ... v w ... becomes ... a v ... b | w ..., and
        ... v w ... a | b ... becomes ... v a ... w | b ...
        """
        nodes, c = y.nodes, self.c
        if place == len(nodes) - 1:
            return None
        first, last = min(y.gap, place), max(y.gap, place)
        added = c[nodes[first]][nodes[last]] - c[nodes[place]][nodes[place + 1]]
        backwards = nodes[last:first:-1]
        if not self.network.is_symmetric:
            added += self.network.length(backwards) - self.network.length(backwards[::-1])
        changed = nodes[: first + 1] + backwards + nodes[last + 1 :]
        return Draft(changed, last, y.score, y.length + added)

    def _moving(self, y: Draft, place: int) -> Draft | None:
        """Join a to a later v, and move the stretch between them in front of some w.

        ... a | b ... u v ... t w ... becomes ... a v ... t | b ... u w ...
        The vertex w may also lie before the gap.
        """
        nodes, gap, c = y.nodes, y.gap, self.c
        a, u, v = nodes[gap], nodes[place - 1], nodes[place]
        rest = nodes[: gap + 1] + nodes[place:]
        w = self._next_to(u)
        if w == v or w not in rest:
            return None
        to = len(rest) - 1 if w == rest[-1] else rest.index(w)
        added = c[a][v] - c[u][v] + c[u][w] - c[rest[to - 1]][w]
        changed = rest[:to] + nodes[gap + 1 : place] + rest[to:]
        return Draft(changed, to - 1, y.score, y.length + added)

    def _rotating(self, y: Draft, place: int) -> Draft | None:
        """Join a to an earlier v, and enter the loop that this makes at another vertex w.

        ... u v ... t w ... a | b ... becomes ... u w ... a v ... t | b ...
        """
        nodes, gap, c = y.nodes, y.gap, self.c
        a, u, v = nodes[gap], nodes[place - 1], nodes[place]
        loop = nodes[place : gap + 1]
        w = self._next_to(u)
        if w == v or w not in loop:
            return None
        entry = loop.index(w)
        added = c[a][v] - c[u][v] + c[u][w] - c[loop[entry - 1]][w]
        changed = nodes[:place] + loop[entry:] + loop[:entry] + nodes[gap + 1 :]
        return Draft(changed, gap, y.score, y.length + added)
