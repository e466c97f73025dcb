"""An exchange as Helsgaun writes it: the nodes t1, t2, ... and the edges x1, y1, x2, ..."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Callable, NamedTuple

from reference.core.tours import edge
from reference.tsp.working_tour import WorkingTour
from reference.views._scenes import Map


class Link(NamedTuple):
    """An edge of an exchange. `gain` is its length if it is removed, and else minus its length."""

    symbol: str
    a: int
    b: int
    gain: int

    @property
    def is_removed(self) -> bool:
        return self.symbol.startswith("x")


@dataclass(frozen=True)
class Exchange:
    """The nodes `t` of an exchange on a `tour`, whose edges have the lengths `d`.

    A non-sequential exchange has a second chain u1, u2, ..., which begins at t[split]. `carried` is
    what earlier moves have gained. If `is_closed`, a last edge leads back to the chain's start.
    """

    tour: Sequence[int]
    d: Callable[[int, int], int]
    t: Sequence[int]
    split: int = 0
    carried: int = 0
    is_closed: bool = False

    @staticmethod
    def on(tour: WorkingTour, t: Sequence[int], split: int = 0, carried: int = 0) -> Exchange:
        """The exchange t on a search's tour. Both are copied, since the search will change them."""
        return Exchange(tour.tour.nodes(), tour.D.d, list(t), split, carried)

    def then(self, *nodes: int) -> Exchange:
        return replace(self, t=[*self.t, *nodes])

    def up_to(self, count: int) -> Exchange:
        """The exchange as it was with its first `count` nodes."""
        split = self.split if count > self.split else 0
        return replace(self, t=self.t[:count], split=split, is_closed=False)

    def closed(self) -> Exchange:
        return replace(self, is_closed=True)

    def symbol_at(self, place: int) -> str:
        """What the node t[place] is called, such as "t3"."""
        if 0 < self.split <= place:
            return f"u{place - self.split + 1}"
        return f"t{place + 1}"

    def links(self) -> list[Link]:
        """x1, y1, x2, y2, ..."""
        first, last = list(self.t[: self.split]), list(self.t[self.split :])
        walks = [first + first[:1], last + last[:1] if self.is_closed else last]
        pairs = [pair for walk in walks for pair in zip(walk, walk[1:])]
        links = []
        for place, (a, b) in enumerate(pairs):
            number = place // 2 + 1
            if place % 2 == 0:
                links.append(Link(f"x{number}", a, b, self.d(a, b)))
            else:
                links.append(Link(f"y{number}", a, b, -self.d(a, b)))
        return links

    def gain(self) -> int:
        return self.carried + sum(link.gain for link in self.links())

    def pieces(self) -> list[list[int]]:
        """The paths that are left of the tour when each x is removed."""
        removed = {edge(link.a, link.b) for link in self.links() if link.is_removed}
        pieces = [[self.tour[-1]]]
        for v in self.tour:
            if edge(pieces[-1][-1], v) in removed:
                pieces.append([])
            pieces[-1].append(v)
        return [piece for piece in pieces if len(piece) > 1]

    def cycles(self) -> list[list[int]]:
        """The cycles that closing up gives. If there is only one, it is the new tour."""
        edges = [pair for piece in self.pieces() for pair in zip(piece, piece[1:])]
        edges += [(link.a, link.b) for link in self.closed().links() if not link.is_removed]
        unused: dict[int, list[int]] = {v: [] for v in self.tour}
        for a, b in edges:
            unused[a].append(b)
            unused[b].append(a)
        cycles = []
        for v in sorted(self.tour):
            cycle = []
            while unused[v]:
                cycle.append(v)
                following = unused[v].pop()
                unused[following].remove(v)
                v = following
            if cycle:
                cycles.append(cycle)
        return cycles

    def outcome(self) -> Map:
        """A picture of the cycles that closing up gives."""
        cycles = self.cycles()
        if len(cycles) == 1:
            return Map("Closed up: one tour", is_aside=True).tour(cycles[0])
        picture = Map(f"Closed up: {len(cycles)} cycles", is_aside=True)
        picture.lines([[*cycle, cycle[0]] for cycle in cycles], "series", "the cycles")
        alone = [cycle[0] for cycle in cycles if len(cycle) == 1]
        return picture.dots(alone, "current", "a node by itself")
