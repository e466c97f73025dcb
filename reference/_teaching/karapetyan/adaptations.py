"""The lessons of `gtsp-2opt` and `gtsp-3opt`, and of `2opt` on asymmetric costs."""

from __future__ import annotations

from collections.abc import Sequence

from reference._teaching.examples import clustered, uphill
from reference._teaching.karapetyan.changes import Change, ChangeLesson, round_trip
from reference._teaching.karapetyan.layers import OPTIMISATION, OptimisationSteps
from reference._teaching.lesson import FEW, Example, after, before
from reference._teaching.watching import Moment
from reference._teaching.wording import listed
from reference.gtsp.adaptation import (
    adapted_opt,
    first_improvement,
    from_nearest_neighbour,
    local_optimization,
)
from reference.gtsp.instance import Path
from reference.views._book import Chapter
from reference.views._scenes import Map

START = Chapter("The start", "The search starts from the nearest neighbour tour.", cap=1)
SEARCH = Chapter(
    "The search",
    "The first neighbour T' that is shorter than T takes its place. 2-opt neighbours come first, "
    "from the heaviest edges down. Only the first few of those that lose are shown.",
    cap=40,
)
END = Chapter("The result", "The search ends when no neighbour is shorter.", cap=1)


class NeighbourSteps(ChangeLesson):
    winner: Path  # the latest neighbour that has been built, before SlowImprove
    latest: Sequence[int] = ()  # the latest that has been shown

    @after(from_nearest_neighbour, "T = G.tour(", START)
    def start(self, at: Moment) -> None:
        caption = f"The search starts from a tour T of weight {self.amount(at.T.weight)}."
        picture = Map().path(round_trip(at.T.nodes), meaning="tour T", arrows=at.G.directed)
        self.show("The starting tour", caption, picture, values={"T": self.route(at.T.nodes)})

    @after(first_improvement, "if cut.weight(pieces) >= T.weight", SEARCH)
    def weigh_as_it_is(self, at: Moment) -> None:
        if at.taken and self._is_new_loser(at):
            self._show_neighbour(at, at.cut.joined(at.pieces))

    @after(first_improvement, "if cut.weight(pieces) - gain", SEARCH)
    def weigh_after_local_optimization(self, at: Moment) -> None:
        if at.taken and self._is_new_loser(at):
            nodes, _ = local_optimization(at.G, [at.cut.path(piece) for piece in at.pieces])
            self._show_neighbour(at, nodes)

    @after(first_improvement, "if T_new.weight < T.weight", SEARCH)
    def weigh_the_built_tour(self, at: Moment) -> None:
        if at.taken or self._is_new_loser(at):
            self._show_neighbour(at, at.T_new.nodes)
        self.winner = at.T_new

    @before(adapted_opt, "T = shorter", SEARCH)
    def slow_improve(self, at: Moment) -> None:
        if at.shorter.weight < self.winner.weight:
            change = Change(at.G, round_trip(self.winner.nodes), round_trip(at.shorter.nodes))
            self.show(
                "SlowImprove",
                f"CO is applied to the neighbour that has won.{self.exchanged_vertices(change)}",
                self.change_picture(change, "tour"),
                sums=[self.change_sum(change, "T'", "CO(T')")],
            )

    @after(adapted_opt, "if shorter is None", END)
    def end(self, at: Moment) -> None:
        if at.taken:
            caption = (
                f"No {at.k}-opt neighbour is shorter. The result is T, of weight "
                f"{self.amount(at.T.weight)}."
            )
            picture = Map().path(round_trip(at.T.nodes), meaning="tour T", arrows=at.G.directed)
            self.show("A local optimum", caption, picture, values={"T": self.route(at.T.nodes)})

    def _is_new_loser(self, at: Moment) -> bool:
        return self.times(f"A {len(at.pieces)}-opt neighbour loses") <= FEW

    def _show_neighbour(self, at: Moment, nodes: Sequence[int]) -> None:
        """`nodes` is the neighbour after QuickImprove."""
        k = len(at.pieces)
        change = Change(at.G, round_trip(at.T.nodes), round_trip(nodes))
        wins = at.G.tour(nodes).weight < at.T.weight
        # With a piece of one vertex, a neighbour may come twice, or may put an edge back.
        if not wins and (len(change.removed()) < k or change.new == self.latest):
            return
        self.latest = change.new
        pieces = listed([f"[{self.route(at.cut.path(piece), ' ')}]" for piece in at.pieces])
        caption = f"T is cut into {k} pieces, which are joined as {pieces}."
        if at.G.directed:
            caption += " The edges of a piece that is turned round are weighed anew."
        if exchanged := self.exchanged_vertices(change):
            caption += f" QuickImprove is {at.quick_improve.name}.{exchanged}"
        caption += " T' is shorter, and replaces T." if wins else " T' is no shorter than T."
        self.show(
            f"A {k}-opt neighbour {'wins' if wins else 'loses'}",
            caption,
            self.change_picture(change, "tour", "added" if wins else "refused"),
            sums=[self.change_sum(change, "T", "T'")],
            values={
                "T": self.route(at.T.nodes),
                "QuickImprove": at.quick_improve.name,
                "SlowImprove": at.slow_improve.name,
            },
        )


class GtspTwoOptLesson(NeighbourSteps, OptimisationSteps):
    chapters = (START, OPTIMISATION, SEARCH, END)

    @staticmethod
    def example() -> Example:
        clusters = [
            [(15, 37), (17, 22)],
            [(8, 120), (21, 123), (25, 109)],
            [(15, 80), (23, 65)],
            [(50, 48), (60, 36), (68, 54)],
            [(77, 110), (88, 125)],
            [(108, 30), (122, 21), (122, 35)],
            [(163, 94), (174, 82)],
        ]
        return Example(clustered(clusters), {"option": 4}, seed=7)


class GtspThreeOptLesson(GtspTwoOptLesson):
    @staticmethod
    def example() -> Example:
        clusters = [
            [(5, 21), (20, 11)],
            [(25, 76), (35, 85), (36, 70)],
            [(45, 106), (63, 106)],
            [(105, 62), (112, 72), (119, 61)],
            [(122, 21), (136, 17)],
            [(137, 127), (148, 121), (153, 110)],
            [(148, 45), (165, 52)],
        ]
        return Example(clustered(clusters), seed=2)


class DirectedTwoOptLesson(NeighbourSteps):
    chapters = (START, SEARCH, END)

    @staticmethod
    def example() -> Example:
        points = [(10, 52), (34, 21), (42, 68), (85, 76), (94, 43), (96, 9), (129, 32)]
        return Example(uphill(points), seed=1)
