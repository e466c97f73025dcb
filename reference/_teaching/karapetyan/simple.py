"""The lesson of `lk-simple`: Algorithm 1 of Karapetyan and Gutin."""

from __future__ import annotations

from collections.abc import Sequence

from reference._teaching.anchors import source_of
from reference._teaching.examples import lettered
from reference._teaching.lesson import FEW, Example, Lesson, after, entering, leaving
from reference._teaching.watching import Moment
from reference._teaching.wording import MINUS
from reference.gtsp.simple import improve_path, lk_tsp
from reference.views._book import Chapter
from reference.views._scenes import Map

FIRST = Chapter(
    "The first improvement",
    "The search removes an edge of the tour T, and rearranges the path that is left until it "
    "closes up to a shorter tour. Of the moves that are refused, only the first few are shown.",
)
LATER = Chapter(
    "Further improvements",
    "The search begins anew from each shorter tour, until no edge leads to one. Only the shorter "
    "tours are shown.",
    cap=20,
)
END = Chapter("The result", "No edge of the tour leads to a shorter one.")


class SimpleLesson(Lesson):
    chapters = (FIRST, LATER, END)

    @staticmethod
    def example() -> Example:
        points = [
            (1, 7), (9, 58), (28, 95), (32, 36), (64, 0),
            (65, 27), (86, 43), (98, 19), (116, 79),
        ]  # fmt: skip
        return Example(lettered(points), seed=2)

    def begin(self) -> None:
        self.T: list[int] = []
        self.has_improved = False

    @entering(lk_tsp, FIRST)
    def start(self, at: Moment) -> None:
        self.T = at.T
        caption = f"The search starts from a tour T of weight {self._weight(at.T)}."
        values = {"T": self.route(at.T), "alpha": at.alpha}
        self.show("The starting tour", caption, Map().tour(at.T), values=values)

    @after(lk_tsp, "G = w[e][b]", FIRST)
    def open_the_tour(self, at: Moment) -> None:
        self.show(
            "Opening the tour",
            f"Removing the edge from e = {self.name(at.e)} to b = {self.name(at.b)} leaves the "
            f"path P. It is {self.amount(at.G)} shorter than T, and that is the gain G so far.",
            self._picture(at.P).line(at.e, at.b, "removed", self.amount(at.G)),
            values={"P": self.route(at.P), "G": self.amount(at.G)},
        )

    @after(improve_path, "if x in R", FIRST)
    def restricted(self, at: Moment) -> None:
        if at.taken and self.times("A restricted vertex") < FEW:
            self.show(
                "A restricted vertex",
                f"The edge from x = {self.name(at.x)} to y = {self.name(at.y)} may not be broken. "
                "An earlier move has given x a new edge, and has put it into R.",
                self._picture(at.P).line(at.x, at.y, "refused").label(at.x, "x").label(at.y, "y"),
                values=self._values(at),
            )

    @after(improve_path, "Alg. 1, line 4", FIRST)
    def weigh_a_move(self, at: Moment) -> None:
        if at.taken:
            self._move(at, "A move", "The path gets shorter, so the move is made.")
        elif self.times("A move without gain") < FEW:
            if at.y != at.e:
                self._move(at, "A move without gain", "That is no gain, so the move is refused.")

    @after(improve_path, "Alg. 1, line 11", FIRST)
    def weigh_the_best_move(self, at: Moment) -> None:
        rule = f"From the depth alpha = {at.alpha} on, only the move of highest gain is tried"
        if at.taken:
            self._move(at, "The best move only", f"{rule}, and this is it.")
        else:
            caption = f"{rule}. Here no move that is allowed gains anything."
            self.show("A dead end", caption, self._picture(at.P), values=self._values(at))

    @after(improve_path, "Alg. 1, line 5", FIRST)
    @after(improve_path, "Alg. 1, line 12", FIRST)
    def close_up(self, at: Moment) -> None:
        closing = at.w[at.y][at.b]
        caption = (
            f"The new path is {self.amount(at.G + at.g)} shorter than T, and the edge "
            f"{self.edge(at.y, at.b)} that would close it weighs {self.amount(closing)}. "
        )
        if at.taken:
            idea = "Closing up succeeds"
            caption += "So closing up gives a shorter tour."
        else:
            idea = "Closing up fails"
            caption += (
                f"That tour is no shorter, so the search goes on, with {self.name(at.x)} in R."
            )
        self.show(
            idea,
            caption,
            self._picture(at.P_new).line(at.y, at.b, "closing", self.amount(closing)),
            sums=[f"G + g {MINUS} w(closing edge) = {self.sum(at.G, at.g, -closing)}"],
            values={**self._values(at), "P": self.route(at.P_new), "g": self.amount(at.g)},
        )

    @after(improve_path, "if shorter is not None", FIRST)
    def backtrack(self, at: Moment) -> None:
        if not at.taken:
            self.show(
                "Backtracking",
                f"The move at x = {self.name(at.x)} has led to no shorter tour. The search goes "
                f"back to the path that it had at depth {at.depth}, and tries the next edge.",
                self._picture(at.P).label(at.x, "x"),
                values=self._values(at),
            )

    @after(lk_tsp, "if shorter is not None", FIRST)
    def give_the_edge_up(self, at: Moment) -> None:
        if not at.taken:
            caption = (
                f"Removing {self.edge(at.e, at.b)} has led to no shorter tour. The edge is put "
                "back, and the search goes on to the next."
            )
            self.show("The next edge", caption, Map().tour(at.T), values={"T": self.route(at.T)})

    @after(lk_tsp, "T = shorter")
    def accept(self, at: Moment) -> None:
        self.show(
            "A shorter tour",
            f"The shorter tour becomes T. Its weight is {self._weight(at.T)}, where it was "
            f"{self._weight(self.T)}. Every edge now deserves another try.",
            Map().tour(self.T, "other", "the tour before").tour(at.T),
            values={"T": self.route(at.T)},
            chapter=LATER if self.has_improved or FIRST in self.book.cut else FIRST,
        )
        self.has_improved = True
        self.T = at.T
        self.close(FIRST)

    @leaving(lk_tsp, END)
    def end(self, at: Moment) -> None:
        caption = (
            f"Each of the {len(at.T)} edges has been removed in turn, and none has led to a "
            f"shorter tour. The result is T, of weight {self._weight(at.T)}."
        )
        values = {"T": self.route(at.T)}
        lit = source_of(lk_tsp, "while j < len(T)")
        self.show("A local optimum", caption, Map().tour(at.T), values=values, lit=lit)

    def _move(self, at: Moment, idea: str, verdict: str) -> None:
        x, y = at.P[at.i], at.P[at.i + 1]
        broken, joined = at.w[x][y], at.w[x][at.e]
        picture = Map().lines([at.P[: at.i + 1], at.P[at.i + 1 :]], meaning="path P", arrows=True)
        picture.line(x, y, "removed", self.amount(broken))
        picture.line(x, at.e, "added" if at.taken else "refused", self.amount(joined))
        picture.label(at.b, "b").label(at.e, "e").label(x, "x").label(y, "y")
        self.show(
            idea,
            f"Breaking the path between x = {self.name(x)} and y = {self.name(y)}, and joining x "
            f"to e = {self.name(at.e)}, gives g = {self.amount(at.g)}. {verdict}",
            picture,
            sums=[f"g = w(x → y) {MINUS} w(e → x) = {self.sum(broken, -joined)}"],
            values={**self._values(at), "g": self.amount(at.g)},
        )

    def _picture(self, P: Sequence[int]) -> Map:
        return Map().path(P, meaning="path P", arrows=True).label(P[0], "b").label(P[-1], "e")

    def _values(self, at: Moment) -> dict[str, object]:
        R = "{" + self.route(sorted(at.R), ", ") + "}"
        return {"P": self.route(at.P), "depth": at.depth, "R": R, "G": self.amount(at.G)}

    def _weight(self, T: Sequence[int]) -> str:
        return self.amount(self.problem.costs.tour_cost(T))
