"""The chapter on phase one: the dichotomic scheme of Aneja and Nair."""

from __future__ import annotations

from collections.abc import Sequence

from reference._teaching.anchors import source_of
from reference._teaching.fronts.archives import DOMINANCE, Point
from reference._teaching.fronts.tours import ToursLesson, points_of
from reference._teaching.lesson import after, before
from reference._teaching.watching import Moment
from reference._teaching.wording import counted, number, written_sum
from reference.motsp.dichotomic import _lower_hull, dichotomic_scheme, phase_one
from reference.views._book import Chapter
from reference.views._scenes import Map, Plane

PHASE_ONE = Chapter(
    "Phase one",
    "Each edge has a cost in each objective, so a tour has a point z = (z1, z2, …). The map shows "
    f"the first objective. {DOMINANCE} The archive NS keeps the tours that no other dominates. "
    "Phase one fills it by solving weighted sums with lkh. Their points are the corners of the "
    "hull, which is the line of a rubber band round NS from below. A gap is one of its edges.",
    cap=24,
)


class PhaseOneLesson(ToursLesson):
    """`gap` has the two corners that the current sum is for, or none for an end of the hull."""

    def begin(self) -> None:
        super().begin()
        self.gap: list[Point] = []
        self.ends = 0  # how many ends of hulls have been sought

    @before(dichotomic_scheme, "The two ends of the hull", PHASE_ONE)
    def begin_a_pair_of_objectives(self, at: Moment) -> None:
        self.gap = []

    @before(dichotomic_scheme, "Under these weights", PHASE_ONE)
    def choose_a_gap(self, at: Moment) -> None:
        left, right = self.gap = [self.z(at.left.solution), self.z(at.right.solution)]
        a, b = at.a, at.b
        unit_a, unit_b = self.problem.divisors[a], self.problem.divisors[b]
        height = number(left[b] - right[b], unit_b)
        width = number(right[a] - left[a], unit_a)
        picture = Map().tour(at.right.solution, "other", "right end")
        plane = self._hull(at).line(left, right, "closing", meaning="gap")
        self.mark(self.mark(plane, left, "current"), right, "other")
        self.show(
            "The widest gap",
            f"Of the gaps that have not been tried, the one between {self.vector(left)} and "
            f"{self.vector(right)} spans the largest box. Under the weights {height} and {width} "
            "these two tours are equally long, so a shorter one would lie below their line.",
            picture.tour(at.left.solution, meaning="left end"),
            plane,
            sums=[
                f"λ{a + 1} = {written_sum([left[b], -right[b]], unit_b)}",
                f"λ{b + 1} = {written_sum([right[a], -left[a]], unit_a)}",
                f"at both ends: {self._weighed(left, a, b)}",
            ],
            values={f"λ{a + 1}": height, f"λ{b + 1}": width, "gaps tried": len(at.tried)},
            lit=source_of(dichotomic_scheme, "widest_gap(found, tried)"),
        )

    @before(phase_one, "instance.store(NS, z, tour, context)", PHASE_ONE)
    def offer_the_tour_of_a_sum(self, at: Moment) -> None:
        verdict = self.verdict(at.z, points_of(at.NS))
        sums = []
        if self.gap:
            left, right = self.gap
            verdict.plane.line(left, right, "closing", meaning="gap")
            sums = [
                f"at both ends: {self._weighed(left, at.a, at.b)}",
                f"this tour: {self._weighed(at.z, at.a, at.b)}",
            ]
            if self._weight(at.z, at.a, at.b) < self._weight(left, at.a, at.b):
                idea = "A new corner"
                caption = "The tour that lkh finds lies below the line, so it is a new corner."
            else:
                idea = "A gap with nothing below it"
                caption = "Here lkh finds no tour below the line, so this gap is not tried again."
            line = "Under these weights"
        else:
            is_first = self.ends % 2 == 0
            self.ends += 1
            idea = "An end of the hull"
            caption = (
                f"With nearly all the weight on objective {1 + (at.a if is_first else at.b)}, "
                "lkh finds this tour."
            )
            line = "yield solve(1, 0" if is_first else "yield solve(0, 1"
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
        if not at.taken:
            hull = _lower_hull(at.found)
            middle = hull[len(hull) // 2].solution
            self.show(
                "Every gap has been tried",
                f"The hull of the objectives {at.a + 1} and {at.b + 1} has "
                f"{counted(len(hull), 'corner')}, and no gap is left to try. No weighted sum of "
                "these two prefers a tour above the hull, so such tours are left to phase two.",
                Map().tour(middle),
                self.mark(self._hull(at), self.z(middle), "current"),
                values={"gaps tried": len(at.tried)},
            )

    def _hull(self, at: Moment) -> Plane:
        run = at.caller(phase_one)
        assert run is not None
        corners = [self.z(member.solution) for member in _lower_hull(at.found)]
        return self.plane(points_of(run.NS)).lines([corners], "faint", "hull")

    def _weight(self, z: Sequence[int], a: int, b: int) -> int:
        left, right = self.gap
        return (left[b] - right[b]) * z[a] + (right[a] - left[a]) * z[b]

    def _weighed(self, z: Sequence[int], a: int, b: int) -> str:
        """The weighted sum of a point, written out."""
        left, right = self.gap
        unit_a, unit_b = self.problem.divisors[a], self.problem.divisors[b]
        first = f"{number(left[b] - right[b], unit_b)}·{number(z[a], unit_a)}"
        second = f"{number(right[a] - left[a], unit_a)}·{number(z[b], unit_b)}"
        return f"{first} + {second} = {number(self._weight(z, a, b), unit_a * unit_b)}"
