"""The chapters on the path relinking of Martí et al., for any problem."""

from __future__ import annotations

from typing import Any

from reference._teaching.anchors import source_of
from reference._teaching.fronts.archives import Point
from reference._teaching.fronts.grasp import GraspLesson
from reference._teaching.lesson import after, before, entering, leaving
from reference._teaching.watching import Moment
from reference._teaching.wording import MINUS, counted
from reference.grasp.method import Grasp
from reference.views._book import Chapter
from reference.views._scenes import Map, Plane

FIRST_PAIR = Chapter(
    "Relinking one pair",
    "PR(x, y) turns the elite solution x = p0 into y, by bringing in one element of y at a time. "
    "The solutions p1, p2, … on the way mix the two, and are offered to ES. Then comes the way "
    f"back. El(y{MINUS}x) has the elements of y that x lacks.",
    cap=40,
)
FURTHER_PAIRS = Chapter(
    "The other pairs",
    "All pairs of the elite set are relinked in both directions. They are listed when a round "
    "begins, so a solution keeps its turns even if it is driven out. Each path is shown as a "
    "whole, and of its offers only those that ES takes.",
    cap=40,
)
_BOTH = (FIRST_PAIR, FURTHER_PAIRS)


class GraspRelinkingLesson(GraspLesson):
    """`ends` has the x and the y of the current path, and `walked` the points from x on."""

    def begin(self) -> None:
        super().begin()
        self.ends: list[Any] = []
        self.walked: list[Point] = []
        self.paths = 0
        self.rounds = 0

    def members(self, x: Any) -> list[int]:
        """The elements of a solution."""
        raise NotImplementedError

    def with_guiding(self, picture: Map) -> Map:
        """Lay the guiding solution under a picture."""
        raise NotImplementedError

    def add_context(self, plane: Plane) -> Plane:
        if not self.ends:
            return plane
        x, y = self.ends
        if len(self.walked) > 1:
            plane.lines([self.walked], "tour", "path", arrows=True)
            plane.dots(self.walked[1:-1], "open", "on the way")
        return plane.dot(self.f(x), "current", meaning="x").dot(self.f(y), "other", meaning="y")

    def between_the_ends(self) -> Plane:
        plane = self.add_context(self.plane(self.elite()))
        for symbol, end in zip("xy", self.ends):
            plane.label(self.f(end), f"{symbol} {self.vector(self.f(end))}")
        return plane

    def differences(self, p_k: Any, symbol: str = "") -> dict[str, object]:
        """What sets a solution apart from y. By default it is the path's latest."""
        symbol = symbol or f"p{len(self.walked) - 1}"
        own, guiding = self.members(p_k), self.members(self.ends[1])
        return {
            symbol: self.written(p_k),
            "y": self.written(self.ends[1]),
            f"El({symbol}{MINUS}y)": self.elements([c for c in own if c not in guiding]),
            f"El(y{MINUS}{symbol})": self.elements([c for c in guiding if c not in own]),
        }

    @before(Grasp.path_relinking, "elite = list(self.ES)")
    def note_a_round(self, at: Moment) -> None:
        self.ends = []
        self.rounds += 1
        if self.rounds > 1:
            self.close(FIRST_PAIR)

    @after(Grasp.path_relinking, "elite = list(self.ES)", _BOTH)
    def begin_a_round(self, at: Moment) -> None:
        fresh = [member.solution for member in at.elite if member not in at.relinked]
        size = len(at.elite)
        if self.rounds > 1:
            idea = "Another round"
            caption = (
                f"The last round has left {counted(len(fresh), 'new solution')} in ES. So "
                "evolutionary relinking goes on with another round."
            )
        else:
            idea = "The elite set"
            caption = (
                f"GRASP has left {counted(size, 'solution')} in ES. That makes "
                f"{counted(size * (size - 1) // 2, 'pair')} to relink in both directions."
            )
        plane = self.plane(self.elite()).dots(map(self.f, fresh), "current", "not relinked yet")
        picture = self.picture(fresh[0], "one of these solutions")
        self.show(
            idea, caption, picture, plane, values={"round": self.rounds, "solutions in ES": size}
        )

    @entering(Grasp.PR)
    def note_a_path(self, at: Moment) -> None:
        self.paths += 1
        if self.paths > 2:
            self.close(FIRST_PAIR)
        self.ends = [at.x, at.y]
        self.walked = [self.f(at.x)]

    @before(Grasp.PR, "p_k = x", FIRST_PAIR)
    def begin_a_path(self, at: Moment) -> None:
        lacking = [c for c in self.members(at.y) if c not in self.members(at.x)]
        lead = "The path" if self.paths == 1 else "Now x and y change places. The path"
        self.show(
            "The two ends" if self.paths == 1 else "The way back",
            f"{lead} starts from x at {self.vector(self.f(at.x))}, and is guided by y at "
            f"{self.vector(self.f(at.y))}. Of the elements of y, x lacks {len(lacking)}.",
            self.with_guiding(self.picture(at.x)),
            self.between_the_ends(),
            values=self.differences(at.x, "x"),
        )

    @after(Grasp._best_step, "best = gains.index", FIRST_PAIR)
    def choose_a_step(self, at: Moment) -> None:
        change, move = at.moves[at.best]
        weights = self.weights(at.guide)
        if len(at.moves) == 1:
            caption = f"Only one move towards y is left. It {self.move_in_words(at.x, move)}."
        else:
            caption = (
                f"There are {len(at.moves)} moves towards y, and this step seeks {weights.aim()}. "
                f"The best move {self.move_in_words(at.x, move)}."
            )
        if at.gains[at.best] < 0:
            caption += " It is made although its gain is negative."
        self.show(
            "The best step towards y",
            caption,
            self.with_guiding(self.move_picture(at.x, move)),
            self.moves_table(at.x, at.moves, at.guide, move),
            sums=[f"gain = {weights.applied(change)}"],
            values=self.differences(at.x),
        )

    @after(Grasp.PR, "P.append(p_k)", FIRST_PAIR)
    def reach_a_solution(self, at: Moment) -> None:
        self.walked.append(self.f(at.p_k))
        name = f"p{len(at.P)}"
        lacking = [c for c in self.members(at.y) if c not in self.members(at.p_k)]
        idea = "An intermediate solution"
        outcome = f"It still lacks {counted(len(lacking), 'element')} of y."
        if not lacking:
            idea = "The path arrives"
            outcome = "It has all the elements of y, so the path ends."
        self.show(
            idea,
            f"The step gives {name}, at {self.vector(self.f(at.p_k))}. {outcome}",
            self.with_guiding(self.picture(at.p_k, name)),
            self.between_the_ends().dot(self.f(at.p_k), "added", name, ""),
            values=self.differences(at.p_k),
            lit=source_of(Grasp.PR, "p_k = self._best_step("),
        )

    @leaving(Grasp.PR, _BOTH)
    def sum_up_a_path(self, at: Moment) -> None:
        self.walked = [self.f(p_k) for p_k in [at.x, *at.P]]
        if self.chapter is FURTHER_PAIRS:
            self.show(
                "A whole path",
                f"The path from x at {self.vector(self.f(at.x))} towards y at "
                f"{self.vector(self.f(at.y))} takes {counted(len(at.P), 'step')}.",
                self.with_guiding(self.picture(at.x)),
                self.between_the_ends(),
                values=self.differences(at.x, "x"),
                lit=source_of(Grasp.path_relinking, "P = self.PR("),
            )

    @before(Grasp.path_relinking, "self.offer(intermediate)", _BOTH)
    def offer_an_intermediate(self, at: Moment) -> None:
        x = at.intermediate
        k = next(k for k, p_k in enumerate(at.P, 1) if p_k is x)
        is_shown = self.chapter is FIRST_PAIR and self.f(x) != self.f(at.y)
        if is_shown or self._is_new(x):
            picture = self.with_guiding(self.picture(x, f"p{k}"))
            self.offer(x, f"The solution p{k} of the path is offered to ES.", picture, f"p{k}")

    @before(Grasp.path_relinking, "self.local_search(middle", FIRST_PAIR)
    def improve_the_middle(self, at: Moment) -> None:
        name = f"p{(len(at.P) + 1) // 2}"
        self.show(
            "A local search from the middle",
            f"The middle of the path is {name}, at {self.vector(self.f(at.middle))}. A local "
            "search starts from there, as it does after a construction.",
            self.picture(at.middle, name),
            self.between_the_ends().dot(self.f(at.middle), "added", name, ""),
            values=self.values_of(at.middle, name),
        )

    @before(Grasp._best_neighbour, "self.offer(y)", _BOTH)
    @before(Grasp._offer_neighbours, "self.offer(y)", _BOTH)
    def offer_an_improvement(self, at: Moment) -> None:
        if self.ends and (self.chapter is FIRST_PAIR or self._is_new(at.y)):
            lead = "The local search from the middle of the path meets this solution."
            self.offer(at.y, lead, self.picture(at.y, "solution"), "solution")

    @leaving(Grasp.path_relinking, _BOTH)
    def end_the_relinking(self, at: Moment) -> None:
        self.ends = []
        reason = "The round has brought no new member"
        if at.has_new_members:
            reason = "Without evolutionary relinking there is only one round"
        solutions = [member.solution for member in at.self.ES]
        self.show(
            "The relinking ends",
            f"{reason}, so the relinking ends. It has made {counted(at.paths, 'path')}, and ES has "
            f"{counted(len(solutions), 'solution')}.",
            self.picture(solutions[0]),
            self.plane_at(solutions[0]),
            values={"rounds": self.rounds, "paths": at.paths},
            lit=source_of(Grasp.path_relinking, "if not (evolutionary and"),
        )

    def _is_new(self, x: Any) -> bool:
        return not any(self.covers(member, self.f(x)) for member in self.elite())
