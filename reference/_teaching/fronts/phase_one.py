"""The chapter on phase one: the dichotomic scheme of Aneja and Nair."""

from __future__ import annotations

from collections.abc import Sequence

from reference._teaching.anchors import source_of
from reference._teaching.fronts.archives import DOMINANCE, Point
from reference._teaching.fronts.tours import POINTS, ToursLesson, points_of
from reference._teaching.lesson import after, before
from reference._teaching.watching import Moment
from reference._teaching.wording import counted, number, written_sum
from reference.motsp.dichotomic import _lower_hull, dichotomic_scheme, phase_one
from reference.views._book import Chapter
from reference.views._scenes import Map, Plane

PHASE_ONE = Chapter(
    "Phase one",
    f"{POINTS} {DOMINANCE} The archive NS keeps the tours that no other dominates. Phase one "
    "fills it by solving weighted sums with lkh. The hull is the line of a rubber band that is "
    "stretched round NS from below, and a gap is the part between two of its corners.",
    cap=24,
)


class PhaseOneLesson(ToursLesson):
    """`gap` has the two corners that the current sum is for, or none for an end of the hull.

    The page draws the first two objectives, so only the sums of these two get steps.
    """

    def begin(self) -> None:
        super().begin()
        self.gap: list[Point] = []

    @before(dichotomic_scheme, "Under these weights", PHASE_ONE)
    def choose_a_gap(self, at: Moment) -> None:
        if not _is_drawn(at):
            return
        left, right = self.gap = [self.z(at.left.solution), self.z(at.right.solution)]
        unit_1, unit_2 = self.problem.divisors[:2]
        height = number(left[1] - right[1], unit_2)
        width = number(right[0] - left[0], unit_1)
        picture = Map().tour(at.right.solution, "other", "right end")
        plane = self._hull(at).line(left, right, "closing", meaning="gap")
        self.mark(self.mark(plane, left, "current"), right, "other")
        self.show(
            "The widest gap",
            f"Of the gaps that have not been tried, the one between {self.vector(left)} and "
            f"{self.vector(right)} has the largest rectangle between its ends. Under the weights "
            f"{height} and {width} these two tours are equally long, so a shorter one would lie "
            "below their line.",
            picture.tour(at.left.solution, meaning="left end"),
            plane,
            sums=[
                f"λ1 = {written_sum([left[1], -right[1]], unit_2)}",
                f"λ2 = {written_sum([right[0], -left[0]], unit_1)}",
                f"at both ends: {self._weighed(left)}",
            ],
            values={"λ1": height, "λ2": width},
            lit=source_of(dichotomic_scheme, "widest_gap(found, tried)"),
        )

    @before(phase_one, "instance.store(NS, z, tour, context)", PHASE_ONE)
    def offer_the_tour_of_a_sum(self, at: Moment) -> None:
        if not _is_drawn(at):
            return
        verdict = self.verdict(at.z, points_of(at.NS))
        sums = []
        if self.gap:
            left, right = self.gap
            verdict.plane.line(left, right, "closing", meaning="gap")
            sums = [f"at both ends: {self._weighed(left)}", f"this tour: {self._weighed(at.z)}"]
            if self._weight(at.z) < self._weight(left):
                idea = "A new corner"
                caption = "The tour that lkh finds lies below the line, so it is a new corner."
            else:
                idea = "A gap with nothing below it"
                caption = "Here lkh finds no tour below the line, so this gap is not tried again."
            line = "Under these weights"
        else:
            idea = "An end of the hull"
            objective = 1 + self.times(idea)
            caption = f"With nearly all the weight on objective {objective}, lkh finds this tour."
            line = "yield solve(1, 0" if objective == 1 else "yield solve(0, 1"
        self.show(
            idea,
            f"{caption} {verdict.sentence}",
            Map().tour(at.tour),
            verdict.plane,
            sums=sums,
            values={"tour": self.route(at.tour), "z": self.vector(at.z)},
            lit=source_of(dichotomic_scheme, line),
        )

    @after(dichotomic_scheme, "widest_gap(found, tried)", PHASE_ONE)
    def end_a_pair_of_objectives(self, at: Moment) -> None:
        if at.taken:
            return
        hull = _lower_hull(at.found)
        corners = counted(len(hull), "corner")
        if _is_drawn(at):
            idea = "Every gap has been tried"
            caption = (
                f"The hull has {corners}, and no gap is left to try. No weighted sum of the "
                "objectives 1 and 2 prefers a tour above it, so phase two must look for those."
            )
            plane = self._hull(at)
        else:
            idea = "Another pair of objectives"
            caption = (
                f"The same is done for the objectives {at.a + 1} and {at.b + 1}, and each tour is "
                f"offered to NS. Their hull has {corners}."
            )
            plane = self._found_in_phase_one(at)
            plane.dots([self.z(corner.solution) for corner in hull], "other", "corner")
        middle = hull[len(hull) // 2].solution
        self.show(
            idea,
            caption,
            Map().tour(middle, meaning="the tour of one corner"),
            self.mark(plane, self.z(middle), "current"),
            values={"gaps tried": len(at.tried)},
        )

    def _found_in_phase_one(self, at: Moment) -> Plane:
        run = at.caller(phase_one)
        assert run is not None
        return self.plane(points_of(run.NS))

    def _hull(self, at: Moment) -> Plane:
        corners = [self.z(member.solution) for member in _lower_hull(at.found)]
        return self._found_in_phase_one(at).lines([corners], "faint", "hull")

    def _weight(self, z: Sequence[int]) -> int:
        """The weighted sum of a point, under the weights of the gap."""
        left, right = self.gap
        return (left[1] - right[1]) * z[0] + (right[0] - left[0]) * z[1]

    def _weighed(self, z: Sequence[int]) -> str:
        """That sum, written out."""
        left, right = self.gap
        unit_1, unit_2 = self.problem.divisors[:2]
        first = f"{number(left[1] - right[1], unit_2)}·{number(z[0], unit_1)}"
        second = f"{number(right[0] - left[0], unit_1)}·{number(z[1], unit_2)}"
        return f"{first} + {second} = {number(self._weight(z), unit_1 * unit_2)}"


def _is_drawn(at: Moment) -> bool:
    """Whether the scheme is at work on the first two objectives."""
    return bool(at.a == 0 and at.b == 1)
