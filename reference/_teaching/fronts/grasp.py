"""The chapters on GRASP, for any problem: the construction, the local search and the elite set."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from reference._teaching.anchors import source_of
from reference._teaching.fronts.archives import (
    DOMINANCE,
    RESULT,
    FrontLesson,
    Point,
    Weights,
    equals,
    rounded,
    spread,
)
from reference._teaching.lesson import after, before, entering, leaving
from reference._teaching.watching import Moment
from reference._teaching.wording import MINUS, counted, listed
from reference.grasp.method import _NO_MOVE, Grasp
from reference.grasp.protocol import Guide, Values
from reference.views._book import Chapter
from reference.views._scenes import Map, Plane, Table

CONSTRUCTION = Chapter(
    "A construction",
    "GRASP builds a solution x step by step. A greedy function g values each candidate of the set "
    "C. The good ones form the restricted candidate list RCL, and a random draw takes one of "
    "those. The strategy says how g weighs the objectives: by default, each step draws new "
    "weights. The percentage that counts as good is drawn once for each construction.",
    cap=24,
)
LOCAL_SEARCH = Chapter(
    "Its local search",
    "The local search makes the best move, again and again. Each solution that it visits is "
    f"offered to the elite set ES, which keeps those that no other dominates. {DOMINANCE} A "
    "move's gain is the weighted change of the objectives. Most infeasible moves are left out.",
    cap=30,
)
ITERATIONS = Chapter(
    "Further iterations",
    "Each iteration constructs a solution and improves it, with new random draws. Only the "
    "solutions that it offers to ES are shown.",
    cap=30,
)
_ALL = (CONSTRUCTION, LOCAL_SEARCH, ITERATIONS)

MOST_ROWS = 8  # of a table


class GraspLesson(FrontLesson):
    """A subclass says how its problem's solutions and moves look. `run` is the watched run."""

    archive = "ES"
    run: Grasp

    def picture(self, x: Any, meaning: str = "x") -> Map:
        """A solution on the map."""
        raise NotImplementedError

    def written(self, x: Any) -> str:
        """A solution in symbols."""
        raise NotImplementedError

    def element(self, c: int) -> str:
        """The name of a vertex or a path."""
        raise NotImplementedError

    def move_in_words(self, x: Any, move: Any) -> str:
        """What a move does, such as "exchanges A for B"."""
        raise NotImplementedError

    def move_in_short(self, x: Any, move: Any) -> str:
        """What leaves and what enters, for a table."""
        raise NotImplementedError

    def move_picture(self, x: Any, move: Any, style: str = "added") -> Map:
        raise NotImplementedError

    def candidates_picture(self, partial: Any, RCL: Sequence[int], others: Sequence[int]) -> Map:
        """A partial solution, with the candidates that are in the RCL and those that are not."""
        raise NotImplementedError

    def f(self, x: Any) -> Point:
        return tuple(self.run.problem.objectives(x))

    def elite(self) -> list[Point]:
        return sorted(self.f(member.solution) for member in self.run.ES)

    def weights(self, guide: Guide) -> Weights:
        return Weights(guide.weights, self.problem.divisors)

    def values_of(self, x: Any, symbol: str = "x") -> dict[str, object]:
        return {symbol: self.written(x), f"f({symbol})": self.vector(self.f(x))}

    def plane_at(self, x: Any) -> Plane:
        return self.mark(self.plane(self.elite()), self.f(x), "current", "x")

    def offer(self, x: Any, lead: str, picture: Map | None = None, symbol: str = "x") -> None:
        """Show how ES answers x, just before it does."""
        verdict = self.verdict(self.f(x), self.elite())
        self.show(
            verdict.idea,
            f"{lead} {verdict.sentence}",
            picture or self.picture(x),
            self.add_context(verdict.plane),
            values=self.values_of(x, symbol),
            lit=source_of(Grasp.offer, "self.ES.update("),
        )

    def add_context(self, plane: Plane) -> Plane:
        """Path relinking adds its two ends to the picture of an offer."""
        return plane

    def moves_table(
        self, x: Any, moves: Sequence[tuple[Values, Any]], guide: Guide, chosen: Any = None
    ) -> Table:
        """The moves of the highest gain, with their changes to the objectives."""
        ranked = sorted(moves, key=lambda pair: -guide.value(pair[0]))
        shown = ranked[:MOST_ROWS] + [pair for pair in ranked[MOST_ROWS:] if pair[1] == chosen]
        weights = self.weights(guide)
        rows = [
            [self.move_in_short(x, move), self.vector(change), weights.value(guide.value(change))]
            for change, move in shown
        ]
        title = "The moves" if len(shown) == len(moves) else f"The best of {len(moves)} moves"
        lit = [row for row, (_, move) in enumerate(shown) if move == chosen]
        return Table(title, ["move", "change of f", "gain"], rows, lit)

    @entering(Grasp.grasp)
    def note_the_run(self, at: Moment) -> None:
        self.run = at.self

    @after(Grasp.construct, "Fig. 1, line 7", CONSTRUCTION)
    def restrict_the_candidates(self, at: Moment) -> None:
        weights = self.weights(at.guide)
        best, worst = max(at.g), min(at.g)
        ranked = sorted(range(len(at.C)), key=lambda i: -at.g[i])[:MOST_ROWS]
        rows = [
            [
                self.element(at.C[i]),
                self.vector([column[i] for column in at.columns]),
                weights.value(at.g[i]),
            ]
            for i in ranked
        ]
        inside = [at.C[i] for i in at.RCL]
        outside = [c for c in at.C if c not in inside]
        high, span = Fraction(best, weights.unit), Fraction(best - worst, weights.unit)
        bound = high - span * at.percent / 100
        caption = f"This step follows g = {weights.formula('g')}. "
        if len(at.C) == 1:
            caption += f"The only candidate is {self.element(at.C[0])}, so it is the whole RCL."
        else:
            caption += (
                f"A candidate is good if its g is within {at.percent}% of the range from the best, "
                f"so at least {rounded(bound)}. That holds for {len(inside)} of the {len(at.C)}."
            )
        title = "C, with the RCL marked" if len(rows) == len(at.C) else "The best of C"
        symbols = ", ".join(f"g{j}" for j in range(1, len(at.columns) + 1))
        lit = [row for row, i in enumerate(ranked) if i in at.RCL]
        self.show(
            "The restricted candidate list",
            caption,
            self.candidates_picture(at.x, inside, outside),
            Table(title, ["c", f"({symbols})", "g"], rows, lit),
            sums=[
                f"best g = {weights.applied([column[ranked[0]] for column in at.columns])}",
                f"good from {rounded(high)} {MINUS} {at.percent}% of {rounded(span)} "
                + equals(bound, high, span),
            ],
            values={"C": self.elements(at.C), "RCL": self.elements(inside)},
        )

    def elements(self, elements: Sequence[int]) -> str:
        """A set of elements in symbols, without the last ones if they are many."""
        names = [self.element(c) for c in elements[:MOST_ROWS]]
        return "{" + ", ".join(names + ["…"] * (len(elements) > MOST_ROWS)) + "}"

    def draw_in_words(self, at: Moment) -> str:
        if len(at.RCL) == 1:
            return f"The RCL holds only {self.element(at.c)}, so the draw must take it."
        return (
            f"Of the {len(at.RCL)} candidates in the RCL, a random draw takes {self.element(at.c)}."
        )

    @leaving(Grasp.construct)
    def end_the_construction(self, at: Moment) -> None:
        self.close(CONSTRUCTION)

    @before(Grasp.grasp, "the first of the solutions that the search visits", _ALL)
    def offer_the_construction(self, at: Moment) -> None:
        self.offer(at.x, "A construction has given this solution x, which is offered to ES.")

    @before(Grasp.grasp, "Fig. 1, lines 16-18", _ALL)
    def offer_it_without_a_search(self, at: Moment) -> None:
        if not at.self.p.local_search:  # the search has offered its own result
            self.offer_the_construction(at)

    @after(Grasp.grasp, "Fig. 1, lines 16-18")
    def end_an_iteration(self, at: Moment) -> None:
        self.close(LOCAL_SEARCH)

    @after(Grasp._best_neighbour, "move = self._best_move(", LOCAL_SEARCH)
    def choose_a_move(self, at: Moment) -> None:
        moves = list(self.run.problem.moves(at.x))
        weights = self.weights(at.guide)
        gaining = [(change, move) for change, move in moves if at.guide.value(change) > 0]
        rule = f"This step seeks {weights.aim()}"
        rule += "." if at.may_deteriorate else ", and may harm no objective."
        idea = "The best move"
        picture = self.picture(at.x)
        chosen = None
        sums = []
        if at.move is not _NO_MOVE:
            chosen = at.move
            change = next(change for change, move in moves if move == chosen)
            outcome = f"The best such move {self.move_in_words(at.x, chosen)}."
            picture = self.move_picture(at.x, chosen)
            sums = [f"gain = {weights.applied(change)}"]
            if self._harmed(change):
                idea = "A move that gives up one objective for another"
                outcome += f" It is made although it makes {self._harmed(change)} worse."
        elif gaining:
            idea = "A move that would harm an objective"
            change, move = max(gaining, key=lambda pair: at.guide.value(pair[0]))
            outcome = (
                f"The move of the highest gain {self.move_in_words(at.x, move)}, but it makes "
                f"{self._harmed(change)} worse. No move that gains is allowed, so x stays."
            )
            picture = self.move_picture(at.x, move, "refused")
        else:
            idea = "No move gains"
            outcome = "No move gains anything, so x stays." if moves else "No move is possible."
        self.show(
            idea,
            f"{rule} {outcome}",
            picture,
            self.moves_table(at.x, moves, at.guide, chosen) if moves else self.plane_at(at.x),
            sums=sums,
            values=self.values_of(at.x),
            lit=source_of(Grasp._best_move, "if gain > best_gain"),
        )

    @after(Grasp._best_neighbour, "if y is None or not", LOCAL_SEARCH)
    def take_the_move_back(self, at: Moment) -> None:
        if at.taken:
            caption = "Together with what follows from it, the move is no improvement. So x stays."
            picture = self.picture(at.x)
            self.show("A move is taken back", caption, picture, self.plane_at(at.x))

    @before(Grasp._best_neighbour, "self.offer(y)", _ALL)
    def offer_the_neighbour(self, at: Moment) -> None:
        lead = f"The local search moves on from {self.vector(self.f(at.x))} to this solution."
        self.offer(at.y, lead)

    @before(Grasp._offer_neighbours, "self.offer(y)", _ALL)
    def offer_any_neighbour(self, at: Moment) -> None:
        self.offer(at.y, "With offer_neighbours, a neighbour is offered although x stays.")

    @after(Grasp._improve_guiding_function, "if any(guide.value(f)", LOCAL_SEARCH)
    def stop_going_round(self, at: Moment) -> None:
        if at.taken:
            earlier = next(f for f in at.earlier if at.guide.value(f) >= at.f_y)
            self.show(
                "The weights go round in circles",
                f"By this step's weights, x is no better than {self.vector(earlier)}, which the "
                "search has left. Changing weights could go round for ever, so this search ends.",
                self.picture(at.y),
                self.mark(self.plane_at(at.y), earlier, "other"),
                values=self.values_of(at.y),
            )

    @before(Grasp.improve_each_objective, "turns = cycle(", LOCAL_SEARCH)
    def begin_the_turns(self, at: Moment) -> None:
        self.show(
            "The objectives take turns",
            "Now the objectives take turns. Each makes its best move among those that harm no "
            "other, until none of them finds one.",
            self.picture(at.x),
            self.plane_at(at.x),
            values=self.values_of(at.x),
        )

    @after(Grasp.improve_each_objective, "while failures < k", LOCAL_SEARCH)
    def end_the_turns(self, at: Moment) -> None:
        if not at.taken:
            self.show(
                "A local optimum",
                "No move improves an objective without harm to another, so x at "
                f"{self.vector(self.f(at.x))} is a local optimum, and the iteration ends.",
                self.picture(at.x),
                self.plane_at(at.x),
                values=self.values_of(at.x),
            )

    @leaving(Grasp.grasp)
    def end_the_iterations(self, at: Moment) -> None:
        self.close(ITERATIONS)

    @leaving(Grasp.front, RESULT)
    def show_the_front(self, at: Moment) -> None:
        for number, x in spread(sorted(at.solutions, key=self.f)):
            self.show(
                "A solution of the front",
                f"ES ends with {counted(len(at.solutions), 'solution')}. Number {number} has the "
                f"point {self.vector(self.f(x))}.",
                self.picture(x),
                self.plane_at(x),
                values=self.values_of(x),
            )

    def _harmed(self, change: Values) -> str:
        """The objectives that a change makes worse, in words."""
        guides = enumerate(self.run.guides.pure, 1)
        return listed([f"f{j}" for j, guide in guides if guide.value(change) < 0])
