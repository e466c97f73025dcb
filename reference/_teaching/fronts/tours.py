"""What the lessons on the multi-objective TSP share: changed tours, and the final front."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from reference._teaching.fronts.archives import RESULT, FrontLesson, Point, spread
from reference._teaching.lesson import before
from reference._teaching.watching import Moment
from reference._teaching.wording import counted, listed, written_sum
from reference.core.costs import Edge
from reference.core.problems import MultiObjectiveTSP
from reference.core.tours import EdgeSet, tour_edges
from reference.motsp.dichotomic import _is_below, _lower_hull
from reference.motsp.two_phase import _front_after
from reference.pareto.archive import Archive, Member
from reference.views._scenes import Map

PRIME = "\N{PRIME}"
POINTS = (
    "Each edge has a cost in each objective, so a tour has a point z = (z1, z2, …). One map cannot "
    "show them all, so an edge that looks long may be cheap."
)

_MOST_NAMED_EDGES = 4  # that are removed, for a change to be written out


def points_of(archive: Iterable[Member]) -> list[Point]:
    return [member.objectives for member in archive]


def exchanged(tour: Sequence[int], i: int, j: int) -> list[int]:
    """The tour after the 2-exchange of the edges that follow the places i and j."""
    return [*tour[: i + 1], *tour[j:i:-1], *tour[j + 1 :]]


def lacking(tour: Sequence[int], other: Sequence[int]) -> list[Edge]:
    """The edges of a tour that the other lacks."""
    others = EdgeSet(other)
    return [(u, v) for u, v in tour_edges(tour) if not others.has(u, v)]


class ToursLesson(FrontLesson):
    """`from_phase_one` has the points with which phase two began."""

    problem: MultiObjectiveTSP

    def begin(self) -> None:
        self.from_phase_one: list[Point] = []

    def costs(self, u: int, v: int) -> Point:
        """The costs of an edge, one for each objective."""
        return tuple(costs.cost(u, v) for costs in self.problem.objectives)

    def z(self, tour: Sequence[int]) -> Point:
        return tuple(costs.tour_cost(tour) for costs in self.problem.objectives)

    def edges(self, edges: Sequence[Edge]) -> str:
        """A few edges in words, or the number of many."""
        if len(edges) > _MOST_NAMED_EDGES:
            return f"{len(edges)} edges"
        return listed([self.edge(u, v) for u, v in edges])

    def priced(self, picture: Map, edges: Sequence[Edge], style: str) -> Map:
        """Draw edges, and write their costs on them if they are few."""
        if len(edges) > _MOST_NAMED_EDGES:
            return picture.lines(edges, style)
        for u, v in edges:
            picture.line(u, v, style, self.rounded_vector(self.costs(u, v)))
        return picture

    def change(self, old: Sequence[int], new: Sequence[int], style: str = "added") -> Map:
        """The picture of how one tour becomes another."""
        removed = lacking(old, new)
        kept = [edge for edge in tour_edges(old) if edge not in removed]
        picture = Map().lines(kept, "tour", "kept")
        return self.priced(self.priced(picture, removed, "removed"), lacking(new, old), style)

    def change_in_words(self, old: Sequence[int], new: Sequence[int]) -> str:
        return f"removes {self.edges(lacking(old, new))}, and adds {self.edges(lacking(new, old))}"

    def change_in_sums(self, old: Sequence[int], new: Sequence[int]) -> list[str]:
        """For each objective: the old length, less the removed edges, plus the added ones."""
        removed = [self.costs(u, v) for u, v in lacking(old, new)]
        added = [self.costs(u, v) for u, v in lacking(new, old)]
        if not 0 < len(removed) <= _MOST_NAMED_EDGES:
            return []
        sums = []
        for k, (length, unit) in enumerate(zip(self.z(old), self.problem.divisors)):
            terms = [length, *[-costs[k] for costs in removed], *[costs[k] for costs in added]]
            sums.append(f"z{k + 1} = {written_sum(terms, unit)}")
        return sums

    @before(_front_after, 'context.phase("phase two")')
    def note_the_start_of_phase_two(self, at: Moment) -> None:
        self.from_phase_one = points_of(at.NS)

    @before(_front_after, "return NS.front()", RESULT)
    def end_of_phase_two(self, at: Moment) -> None:
        self.show_the_front(at.NS)

    def show_the_front(self, NS: Archive) -> None:
        members = list(NS)
        points = points_of(NS)
        old = [z for z in self.from_phase_one if z in points]
        hull = _lower_hull(NS) if len(points[0]) == 2 else []
        for number, member in spread(members):
            z = member.objectives
            caption = (
                f"NS ends with {counted(len(points), 'tour')}. Number {number} has the point "
                f"{self.vector(z)}."
            )
            if self.from_phase_one:
                caption += f" It was found in phase {'one' if z in old else 'two'}."
            idea = "A tour of the front"
            if _is_above(member, hull):
                idea = "A tour that is not supported"
                caption += (
                    " It lies above the convex hull of the front, so whatever the weights, another "
                    "tour has a smaller weighted sum."
                )
            plane = self.plane(points).lines([[c.objectives for c in hull]], "faint", "hull")
            self.show(
                idea,
                caption,
                Map().tour(member.solution),
                self.mark(plane.dots(old, "other", "from phase one"), z, "current"),
                values={"tour": self.route(member.solution), "z": self.vector(z)},
            )


def _is_above(member: Member, hull: list[Member]) -> bool:
    """Whether a point lies strictly above the edge of the hull that spans its first objective."""
    for left, right in zip(hull, hull[1:]):
        if left.objectives < member.objectives < right.objectives:
            return _is_below(right, left, member)  # then the way to `right` falls more steeply
    return False
