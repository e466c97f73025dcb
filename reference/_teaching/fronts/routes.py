"""The lessons of `grasp` and `grasp-pr` on orienteering."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from types import MappingProxyType

from reference._teaching.anchors import source_of
from reference._teaching.examples import lettered
from reference._teaching.fronts.archives import RESULT, rounded
from reference._teaching.fronts.grasp import (
    CONSTRUCTION,
    ITERATIONS,
    LOCAL_SEARCH,
    MOST_ROWS,
    GraspLesson,
)
from reference._teaching.fronts.grasp_relinking import (
    FIRST_PAIR,
    FURTHER_PAIRS,
    GraspRelinkingLesson,
)
from reference._teaching.lesson import Example, after, before
from reference._teaching.watching import Moment
from reference.core.problems import Orienteering
from reference.grasp.method import Grasp
from reference.grasp.orienteering import _NO_PLACE, Move, OrienteeringProblem, Route
from reference.views._book import Chapter, Source
from reference.views._scenes import Map, Table

_MOST_WITH_PROFITS = 14  # vertices, for the map to have the profits of all
_SIGHTS = [(50, 45), (20, 60), (30, 90), (62, 82), (92, 88), (88, 52), (84, 14), (52, 8), (16, 22)]


def _sights(scores: Sequence[Sequence[int]], L: int) -> Orienteering:
    """Eight sights round the start, with a list of profits for each objective."""
    cities = lettered(_SIGHTS)
    names = list("ABDEFHJKM")  # without the paper's symbols C and L
    return Orienteering(cities.costs, "8 sights", names, cities.points, scores=scores, max_length=L)


class RoutesLesson(GraspLesson):
    """Amounts are lengths here."""

    problem: Orienteering
    chapters: tuple[Chapter, ...] = (CONSTRUCTION, LOCAL_SEARCH, ITERATIONS, RESULT)
    shortened = MappingProxyType({"iterations": 12})

    @staticmethod
    def example() -> Example:
        scores = [[0, 9, 4, 8, 6, 8, 6, 2, 7], [0, 1, 8, 5, 7, 8, 6, 9, 2]]
        return Example(_sights(scores, L=160), {"iterations": 5}, seed=2)

    def begin(self) -> None:
        super().begin()
        self.unit = self.problem.length_scale

    @property
    def model(self) -> OrienteeringProblem:
        assert isinstance(self.run.problem, OrienteeringProblem)
        return self.run.problem

    def picture(self, x: Route, meaning: str = "x") -> Map:
        return self._with_ends(Map().path(x.nodes, meaning=meaning, arrows=True))

    def written(self, x: Route) -> str:
        return self.route(x.nodes)

    def element(self, c: int) -> str:
        return self.route([c])

    def values_of(self, x: Route, symbol: str = "x") -> dict[str, object]:
        lengths = {"length": self.amount(x.length), "L": self.amount(self.model.L)}
        return {**super().values_of(x, symbol), **lengths}

    def move_in_words(self, x: Route, move: Move) -> str:
        place, v, _ = move
        if place == _NO_PLACE:
            return f"inserts {self.name(v)}"
        return f"exchanges {self.name(x.nodes[place])} for {self.name(v)}"

    def move_in_short(self, x: Route, move: Move) -> str:
        place, v, _ = move
        leaving = "" if place == _NO_PLACE else f"{self.element(x.nodes[place])} out, "
        return f"{leaving}{self.element(v)} in"

    def move_picture(self, x: Route, move: Move, style: str = "added") -> Map:
        place, v, _ = move
        picture = self._change(x, self._moved(x, place, v), style)
        for u in [v] if place == _NO_PLACE else [v, x.nodes[place]]:
            self._write_profits(picture, u)
        return picture

    def candidates_picture(self, partial: Route, RCL: Sequence[int], others: Sequence[int]) -> Map:
        picture = self.picture(partial).dots(RCL, "added", "in the RCL")
        too_far = [v for v in self.model.outside(partial) if v not in RCL and v not in others]
        return picture.dots(others, "open", "other candidate").dots(
            too_far, "removed", "does not fit"
        )

    @after(Grasp.construct, "Fig. 1, line 3", CONSTRUCTION)
    def begin_the_route(self, at: Moment) -> None:
        start, end = self.problem.ends
        way = "and returns there" if start == end else f"and ends at {self.name(end)}"
        picture = self.picture(at.x)
        if self.problem.n <= _MOST_WITH_PROFITS:
            for v in self.model.outside(at.x):
                self._write_profits(picture, v)
        self.show(
            "The empty route",
            f"A route starts at {self.name(start)} {way}, and may be at most L = "
            f"{self.amount(self.model.L)} long. Each vertex has a profit gj for each objective fj, "
            "and the route collects them. A vertex is a candidate for as long as it fits.",
            picture,
            values=self.values_of(at.x),
        )

    @before(Grasp.construct, "Fig. 1, line 9", CONSTRUCTION)
    def insert_the_drawn_vertex(self, at: Moment) -> None:
        self._show_insertion(
            at.x,
            at.c,
            "A random draw",
            self.draw_in_words(at),
            source_of(Grasp.construct, "Fig. 1, line 8"),
        )

    @after(Grasp.construct, "Fig. 1, line 5", CONSTRUCTION)
    def end_the_route(self, at: Moment) -> None:
        outside = self.model.outside(at.x)
        if at.taken or not outside:
            return
        v = min(outside, key=lambda v: self.model.best_position(at.x.nodes, v))
        longer = self.model.add(at.x, v)
        self.show(
            "No vertex fits",
            f"Even the cheapest insertion, that of {self.name(v)}, would make the route "
            f"{self._too_long(longer)}. So C is empty, and the construction ends.",
            self._change(at.x, longer, "refused"),
            sums=self._lengths(at.x, longer),
            values=self.values_of(at.x),
        )

    @after(OrienteeringProblem.moves, "if fits:", LOCAL_SEARCH)
    def refuse_a_long_move(self, at: Moment) -> None:
        if at.taken or self.times("A move that does not fit"):
            return
        search = at.caller(Grasp._best_move)
        change = [column[at.v] - column[at.u] for column in self.problem.scores]
        if search and search.guide.value(change) > 0:
            move = (at.place, at.v, None)
            longer = self._moved(at.x, at.place, at.v)
            self.show(
                "A move that does not fit",
                f"A move that {self.move_in_words(at.x, move)} would change f by "
                f"{self.vector(change)}. But the route would be {self._too_long(longer)}, so this "
                "is not among the moves.",
                self.move_picture(at.x, move, "refused"),
                self.plane_at(at.x),
                sums=self._lengths(at.x, longer),
                values=self.values_of(at.x),
            )

    @before(OrienteeringProblem.insert_while_possible, "x = self.add(x, best)", LOCAL_SEARCH)
    def fill_the_route(self, at: Moment) -> None:
        if not at.caller(Grasp._offer_neighbours):
            lead = f"The move has left room. The best vertex that fits is {self.name(at.best)}."
            line = source_of(OrienteeringProblem.insert_while_possible, "best = C[")
            self._show_insertion(at.x, at.best, "Filling the route", lead, line)

    def _show_insertion(self, x: Route, v: int, idea: str, lead: str, line: Source) -> None:
        longer = self.model.add(x, v)
        place = longer.nodes.index(v)
        before_v, after_v = longer.nodes[place - 1], longer.nodes[place + 1]
        where = (
            f"It goes where it adds the least length, between {self.name(before_v)} and "
            f"{self.name(after_v)}."
        )
        if before_v == after_v:
            where = "The route leads there and back."
        self.show(
            idea,
            f"{lead} {where} The profits then add up to {self.vector(longer.profits)}.",
            self.move_picture(x, (_NO_PLACE, v, None)),
            self.plane_at(longer).lines([[x.profits, longer.profits]], meaning="", arrows=True),
            sums=self._lengths(x, longer),
            values=self.values_of(longer),
            lit=line,
        )

    def _moved(self, x: Route, place: int, v: int) -> Route:
        """The route just after a move, before it is filled or made to fit."""
        if place != _NO_PLACE:
            x = self.model.route(x.nodes[:place] + x.nodes[place + 1 :])
        return self.model.add(x, v)

    def _too_long(self, x: Route) -> str:
        if not all(self._exists(a, b) for a, b in _legs(x)):
            return "in need of an edge that does not exist"
        return f"{self.amount(x.length)} long, which is more than L = {self.amount(self.model.L)}"

    def _change(self, old: Route, new: Route, style: str) -> Map:
        picture = Map().lines(_only(old, new, is_shared=True), "tour", "kept", arrows=True)
        for a, b in _only(old, new):
            picture.line(a, b, "removed", self._length_of(a, b))
        for a, b in {(min(leg), max(leg)): leg for leg in _only(new, old)}.values():  # each once
            picture.line(a, b, style, self._length_of(a, b))
        return self._with_ends(picture)

    def _length_of(self, a: int, b: int) -> str:
        length = Fraction(self.model.c[a][b], self.unit)
        return rounded(length) if self._exists(a, b) else "no edge"

    def _exists(self, a: int, b: int) -> bool:
        return self.problem.costs.cost(a, b) != self.problem.costs.missing

    def _lengths(self, old: Route, new: Route) -> list[str]:
        if not all(self._exists(a, b) for a, b in _legs(old) + _legs(new)):
            return []
        c = self.model.c
        removed = [-c[a][b] for a, b in _only(old, new)]
        added = [c[a][b] for a, b in _only(new, old)]
        return [f"length = {self.sum(old.length, *removed, *added)}"]

    def _with_ends(self, picture: Map) -> Map:
        start, end = self.problem.ends
        picture.label(start, "start")
        return picture if start == end else picture.label(end, "end")

    def _write_profits(self, picture: Map, v: int) -> None:
        picture.note(v, self.vector(self.model.profit[v]))


class RelinkedRoutesLesson(RoutesLesson, GraspRelinkingLesson):
    chapters = (CONSTRUCTION, LOCAL_SEARCH, ITERATIONS, FIRST_PAIR, FURTHER_PAIRS, RESULT)

    @staticmethod
    def example() -> Example:
        scores = [[0, 9, 6, 9, 6, 1, 7, 4, 9], [0, 5, 3, 8, 2, 8, 5, 6, 2]]
        return Example(_sights(scores, L=200), {"iterations": 4}, seed=2)

    def members(self, x: Route) -> list[int]:
        return x.nodes[1:-1]

    def with_guiding(self, picture: Map) -> Map:
        return picture.path(self.ends[1].nodes, "other", "y")

    @after(OrienteeringProblem._made_feasible, "worst = min(", FIRST_PAIR)
    def make_room(self, at: Moment) -> None:
        shorter = self.model.route([u for u in at.x.nodes if u != at.worst])
        weights = self.weights(at.guide)
        ranked = sorted(at.removable, key=lambda u: at.guide.value(self.model.profit[u]))
        rows = []
        for u in ranked[:MOST_ROWS]:
            profit = self.model.profit[u]
            worth = weights.value(at.guide.value(profit))
            rows.append([self.element(u), self.vector(profit), worth])
        picture = self._change(at.x, shorter, "added").dots([at.worst], "removed", "")
        self.show(
            "Making room",
            f"The route is now {self._too_long(at.x)}. Of its vertices that y lacks, "
            f"{self.name(at.worst)} is worth least by {weights.formula('f')}, so it leaves.",
            self.with_guiding(picture),
            Table("Those that y lacks", ["vertex", "profits", "worth"], rows, lit=[0]),
            sums=self._lengths(at.x, shorter),
            values=self.differences(at.x, "route"),
        )

    @after(OrienteeringProblem._made_feasible, "if not removable", FIRST_PAIR)
    def give_the_step_up(self, at: Moment) -> None:
        if at.taken:
            self.show(
                "A step that cannot be made to fit",
                f"The route is {self._too_long(at.x)}, and all its vertices are y's, in another "
                "order. So this step is given up. If there is no other, the path ends.",
                self.with_guiding(self.picture(at.x, "too long")),
                self.between_the_ends(),
                values=self.differences(at.x, "route"),
            )


def _legs(x: Route) -> list[tuple[int, int]]:
    """The edges of a route. One that only stays at its start has none."""
    return [(a, b) for a, b in zip(x.nodes, x.nodes[1:]) if a != b]


def _only(x: Route, other: Route, is_shared: bool = False) -> list[tuple[int, int]]:
    """The legs of x that the other route lacks or, with `is_shared`, those that it has too."""
    others = set(_legs(other))
    return [leg for leg in _legs(x) if (leg in others) == is_shared]
