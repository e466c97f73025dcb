"""The chapter on path relinking between tours."""

from __future__ import annotations

from collections.abc import Sequence
from math import sqrt

from reference._teaching.fronts.archives import Point, rounded
from reference._teaching.fronts.tours import ToursLesson, exchanged, lacking, points_of
from reference._teaching.lesson import FEW, after, before
from reference._teaching.watching import Moment
from reference._teaching.wording import counted
from reference.motsp.relinking import _reducing_exchanges, path, relink_archive
from reference.views._book import Chapter
from reference.views._scenes import Map, Plane

RELINKING = Chapter(
    "Path relinking",
    "Phase two walks from each tour of phase one towards the next, by 2-exchanges. The distance of "
    "a tour is the number of its edges that the guiding tour lacks, and each step must reduce it. "
    "Only the first few refused exchanges are shown.",
)

_MOST_RANKED = 3  # exchanges whose distance from the line is written out


class RelinkingLesson(ToursLesson):
    """`guiding` is the tour at which the current path aims, and `walked` has the path's points."""

    def begin(self) -> None:
        super().begin()
        self.guiding: list[int] = []
        self.walked: list[Point] = []

    @after(path, "distance = sum(", RELINKING)
    def begin_a_path(self, at: Moment) -> None:
        self.guiding = list(at.guiding)
        self.walked = [at.origin]
        self.show(
            "The two ends",
            f"The path starts at {self.vector(at.origin)}, and is guided by "
            f"{self.vector(self.z(self.guiding))}. The guiding tour lacks "
            f"{counted(at.distance, 'edge')} of the starting tour, and that is their distance.",
            self._guided().tour(at.tour, meaning="starting tour"),
            self._ends(self._archive(at), is_labelled=True),
            values=self._path_values(at.tour),
        )

    @after(_reducing_exchanges, "if _reduction(", RELINKING)
    def refuse_an_exchange(self, at: Moment) -> None:
        if at.taken or self.times("An exchange that comes no closer") >= FEW:
            return
        new = exchanged(at.tour, at.i, at.j)
        self.show(
            "An exchange that comes no closer",
            f"This exchange {self.change_in_words(at.tour, new)}. It brings in the guiding edge "
            f"{self.edge(*sorted([at.u, at.v]))}, but gives up at least as many guiding edges as "
            "it adds. So it is refused.",
            self._guided(self.change(at.tour, new, "refused")),
            self._ends(self._archive(at)).dot(self.z(new), "refused"),
            values=self._path_values(at.tour),
        )

    @after(path, "= min(ranked)", RELINKING)
    def choose_an_exchange(self, at: Moment) -> None:
        ranked = sorted(set(at.ranked))
        new = exchanged(at.tour, at.i, at.j)
        if len(ranked) == 1:
            idea = "The only exchange"
            choice = "Only one exchange reduces the distance. It"
        else:
            idea = "The exchange nearest to the line"
            choice = (
                f"There are {len(ranked)} exchanges that reduce the distance. The one whose point "
                "is nearest to the line between the two ends"
            )
        offsets = [
            f"{self.vector(z)} is {self._off_the_line(measure, at.direction)} from the line"
            for measure, _, _, z in ranked[:_MOST_RANKED]
        ]
        plane = self._ends(self._archive(at))
        plane.dots([z for *_, z in ranked[1:]], "refused", "other exchange")
        self.show(
            idea,
            f"{choice} {self.change_in_words(at.tour, new)}. It leads to {self.vector(at.z)}, and "
            f"reduces the distance to {len(lacking(new, self.guiding))}.",
            self._guided(self.change(at.tour, new)),
            plane.dot(at.z, "added", self.vector(at.z), "chosen"),
            sums=[*self.change_in_sums(at.tour, new), *(offsets if len(ranked) > 1 else [])],
            values=self._path_values(at.tour),
        )

    @before(relink_archive, "instance.store(", RELINKING)
    def offer_the_tour(self, at: Moment) -> None:
        self.walked.append(at.z)
        if at.distance > 0:
            verdict = self.verdict(at.z, points_of(at.NS))
            self.show(
                verdict.idea,
                f"Each tour on the path is offered to NS. {verdict.sentence}",
                self._guided().tour(at.tour, meaning="current tour"),
                self._ends(verdict.plane),
                values=self._path_values(at.tour),
            )

    @after(path, "while exchanges :=", RELINKING)
    def end_a_path(self, at: Moment) -> None:
        if at.taken:
            return
        if at.distance == 0:
            idea = "The path arrives"
            caption = (
                f"After {counted(len(self.walked) - 1, 'step')}, the tour is the guiding tour."
            )
        else:
            idea = "The path ends short"
            caption = (
                f"The distance is still {at.distance}, but no single exchange reduces it. So this "
                "path ends short of the guiding tour."
            )
        self.show(
            idea,
            caption,
            self._guided().tour(at.tour, meaning="current tour"),
            self._ends(self._archive(at), is_labelled=True),
            values=self._path_values(at.tour),
        )

    def _guided(self, picture: Map | None = None) -> Map:
        return (picture or Map()).tour(self.guiding, "other", "guiding tour")

    def _archive(self, at: Moment) -> Plane:
        run = at.caller(relink_archive)
        assert run is not None
        return self.plane(points_of(run.NS))

    def _ends(self, plane: Plane, is_labelled: bool = False) -> Plane:
        """Add the two ends, the line between them, and the path so far."""
        start, goal = self.walked[0], self.z(self.guiding)
        plane.line(start, goal, "closing", meaning="line")
        if len(self.walked) > 1:
            plane.lines([self.walked], "tour", "path", arrows=True)
        plane.dot(start, "current", self.vector(start) if is_labelled else "", "starting")
        return plane.dot(goal, "other", self.vector(goal) if is_labelled else "", "guiding")

    def _off_the_line(self, measure: int, direction: Sequence[int]) -> str:
        """The distance that `_distance_from_line` stands for."""
        distance = sqrt(measure / sum(step * step for step in direction))
        if len(set(self.problem.divisors)) > 1:
            return f"{rounded(distance)} in the search's integers"
        return rounded(distance / self.problem.divisors[0])

    def _path_values(self, tour: Sequence[int]) -> dict[str, object]:
        return {
            "tour": self.route(tour),
            "guiding": self.route(self.guiding),
            "distance": len(lacking(tour, self.guiding)),
        }
