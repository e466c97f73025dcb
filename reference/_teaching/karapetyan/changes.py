"""What the lessons of the GTSP share: the edges that a change removes and adds, and their sum."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from reference._teaching.lesson import Lesson, after
from reference._teaching.watching import Moment
from reference._teaching.wording import MINUS, listed
from reference.core.costs import Edge
from reference.core.tours import edge
from reference.gtsp.adaptation import from_nearest_neighbour
from reference.gtsp.instance import Instance
from reference.views._scenes import Label, Map

_MOST_WRITTEN = 10  # edges of a change that are labelled and summed one by one


def arcs(path: Sequence[int]) -> list[Edge]:
    return list(zip(path, path[1:]))


def round_trip(tour: Sequence[int]) -> list[int]:
    return [*tour, tour[0]]


class Change(NamedTuple):
    """From one path to another. A tour is given as its `round_trip`."""

    G: Instance
    old: Sequence[int]
    new: Sequence[int]

    def removed(self) -> list[Edge]:
        return self._only_in(self.old, self.new)

    def added(self) -> list[Edge]:
        return self._only_in(self.new, self.old)

    def _only_in(self, path: Sequence[int], other: Sequence[int]) -> list[Edge]:
        """An edge that is only turned round has changed if, and only if, weights are directed."""
        if self.G.directed:
            others = set(arcs(other))
            return [arc for arc in arcs(path) if arc not in others]
        others = {edge(*arc) for arc in arcs(other)}
        return [arc for arc in arcs(path) if edge(*arc) not in others]


class ChangeLesson(Lesson):
    @after(from_nearest_neighbour, "return backwards.nodes")
    def end_without_a_search(self, at: Moment) -> None:
        caption = (
            "So short a tour has only one order and its reverse, and needs no search. The result "
            f"is the better of the two, of weight {self.amount(at.G.tour(at.returned).weight)}."
        )
        picture = Map().path(round_trip(at.returned), meaning="tour", arrows=at.G.directed)
        self.show("No search is needed", caption, picture, chapter=self.chapters[-1])

    def change_picture(self, change: Change, meaning: str, style: str = "added") -> Map:
        """The edges that stay have this meaning, and the new ones are drawn in this style."""
        removed, added = change.removed(), change.added()
        is_removed = set(removed)
        pieces = [[change.old[0]]]
        for a, b in arcs(change.old):
            if (a, b) in is_removed:
                pieces.append([])
            pieces[-1].append(b)
        directed = change.G.directed
        picture = Map().lines(pieces, meaning=meaning, arrows=directed)
        is_small = len(removed) + len(added) <= _MOST_WRITTEN
        for edges, edge_style in (removed, "removed"), (added, style):
            picture.lines(edges, edge_style, arrows=directed)
            if is_small:
                for a, b in edges:
                    picture.labels.append(Label([a, b], self.amount(change.G.w[a][b]), edge_style))
        return picture

    def change_sum(self, change: Change, old: str, new: str) -> str:
        """Such as "w(T') = w(T) - removed + added = 310 - 40 - 35 + 22 + 31 = 288"."""
        w = change.G.w
        removed = [-w[a][b] for a, b in change.removed()]
        added = [w[a][b] for a, b in change.added()]
        terms = removed + added
        if len(terms) > _MOST_WRITTEN:
            terms = [sum(removed), sum(added)]
        before = sum(w[a][b] for a, b in arcs(change.old))
        return f"w({new}) = w({old}) {MINUS} removed + added = {self.sum(before, *terms)}"

    def exchanged_vertices(self, change: Change) -> str:
        """A sentence on the clusters in which the change visits another vertex, if any."""
        number = change.G.number
        earlier = {number[v]: v for v in change.old}
        others = [v for v in dict.fromkeys(change.new) if v != earlier[number[v]]]
        if len(others) > _MOST_WRITTEN // 2:
            return f" It visits another vertex in {len(others)} clusters."
        phrases = [f"{self.name(v)} in place of {self.name(earlier[number[v]])}" for v in others]
        return f" It visits {listed(phrases)}." if phrases else ""
