"""The lessons of `nn`, `2opt` and `3opt`."""

from __future__ import annotations

from reference._teaching.anchors import source_of
from reference._teaching.examples import lettered
from reference._teaching.helsgaun.exchanges import Exchange
from reference._teaching.helsgaun.moves import IN_SUMS, MoveLesson
from reference._teaching.lesson import Example, after, before, entering, leaving
from reference._teaching.watching import Moment
from reference.tsp.baselines import _descend, _improves
from reference.tsp.construction import nearest_neighbour_tour
from reference.views._book import Chapter
from reference.views._scenes import Map, Table

WALK = Chapter(
    "The walk", "The walk always goes on to the nearest node that it has not visited.", 30
)
TOUR = Chapter("The result", "The last node is joined to the first, however far that is.", cap=1)

FIRST = Chapter(
    "The first exchange",
    "The search removes and adds edges in turn, and closes up to see whether the tour is shorter. "
    f"Only the first few refusals of each kind are shown. {IN_SUMS}",
)
FURTHER = Chapter("All exchanges", "Each exchange that is made is shown whole.", cap=20)
END = Chapter("The result", "The search ends when every tour edge has been x1 in vain.", cap=1)

_MOST_ROWS = 5


class NearestNeighbourLesson(MoveLesson):
    chapters = (WALK, TOUR)

    @staticmethod
    def example() -> Example:
        points = [(30, 50), (48, 62), (72, 56), (95, 80), (90, 20), (58, 28), (5, 85), (8, 15)]
        return Example(lettered(points))

    @before(nearest_neighbour_tour, "walk.go_to(j)", WALK)
    def go_on(self, at: Moment) -> None:
        i, j = at.walk.nodes[-1], at.j
        cost = {v: at.costs.cost(i, v) for v in at.walk.waiting if at.walk.is_open(v)}
        nearest = sorted(cost, key=lambda v: (v != j, cost[v], v))[:_MOST_ROWS]
        picture = Map().path(at.walk.nodes, meaning="walk", arrows=True)
        picture.lines([(i, v) for v in nearest[1:]], "faint", "next nearest")
        picture.line(i, j, "added", self.amount(cost[j])).label(i, "i").label(j, "j")
        rows = [[self.name(v), self.amount(cost[v])] for v in nearest]
        self.show(
            "The nearest free node",
            f"Of the nodes that are still free, {self.name(j)} is the nearest to {self.name(i)}.",
            picture,
            Table("", ["to", "cost"], rows, [0]),
            values={"i": self.name(i), "j": self.name(j)},
            lit=source_of(nearest_neighbour_tour, "_nearest_open(costs, walk, walk.waiting)"),
        )

    @leaving(nearest_neighbour_tour, TOUR)
    def end(self, at: Moment) -> None:
        nodes = at.returned
        last, first = nodes[-1], nodes[0]
        closing = self.amount(at.costs.cost(last, first))
        self.show(
            "Closing the tour",
            f"No node is left, so the edge {self.edge(last, first)} closes the tour. It costs "
            f"{self.tour_cost(at.costs, nodes)} in all.",
            Map().path(nodes, meaning="walk", arrows=True).line(last, first, "closing", closing),
        )


class TwoOptLesson(MoveLesson):
    chapters = (FIRST, FURTHER, END)

    @staticmethod
    def example() -> Example:
        points = [(8, 60), (35, 92), (70, 85), (95, 62), (60, 48), (80, 10), (40, 30), (10, 15)]
        return Example(lettered(points), seed=1)

    @entering(_descend, FIRST)
    def start(self, at: Moment) -> None:
        nodes = at.tour.tour.nodes()
        caption = (
            "The search starts from the nearest neighbour tour, which costs "
            f"{self.tour_cost(at.tour.D.costs, nodes)}."
        )
        self.show("The starting tour", caption, Map().tour(nodes), values={"λ": at.lam})

    @entering(_improves, FIRST)
    def choose_x1(self, at: Moment) -> None:
        if len(at.t) == 2:
            self.remove_x(Exchange.on(at.tour, at.t), lit=source_of(_descend, "t1, t2 = "))

    @after(_improves, "if G_i <= 0", FIRST)
    def weigh_y(self, at: Moment) -> None:
        if at.taken:
            further = "The neighbours come nearest first, so no later one can do better."
            self.refuse_for_gain(Exchange.on(at.tour, at.t).then(at.a), further)

    @after(_improves, "if tour.has(last, a)", FIRST)
    def choose_y(self, at: Moment) -> None:
        show = self.refuse_tour_edge if at.taken else self.add_y
        show(Exchange.on(at.tour, at.t).then(at.a))

    @after(_improves, "t += (a, b)", FIRST)
    def choose_x(self, at: Moment) -> None:
        self.remove_x(Exchange.on(at.tour, at.t))

    @after(_improves, "if G_next > tour.D.d(b, t1)", FIRST)
    def try_closing_up(self, at: Moment) -> None:
        self.close_up(Exchange.on(at.tour, at.t))
        if at.taken:
            self.close(FIRST)

    @leaving(_improves, FIRST)
    def backtrack(self, at: Moment) -> None:
        exchange = Exchange.on(at.tour, at.t)
        caption = (
            f"No neighbour of {self.last_node(exchange)} leads to a shorter tour. The search puts "
            f"{self.last_link(exchange)} back, and tries its next choice."
        )
        self.show_exchange("Backtracking", caption, exchange)

    @before(_descend, "tour.make(", FURTHER)
    def exchange(self, at: Moment) -> None:
        closed = Exchange.on(at.tour, at.t).closed()
        caption = (
            f"This exchange of {len(at.t) // 2} edges from t1 = {self.name(at.t1)} shortens the "
            f"tour by {self.amount(closed.gain())}."
        )
        self.show_exchange(f"A {len(at.t) // 2}-opt move", caption, closed, closed.outcome())

    @leaving(_descend, END)
    def end(self, at: Moment) -> None:
        nodes = at.tour.tour.nodes()
        caption = (
            f"The search finds no exchange of up to {at.lam} edges that shortens this tour. It "
            f"costs {self.tour_cost(at.tour.D.costs, nodes)}."
        )
        self.show("A local optimum", caption, Map().tour(nodes))


class ThreeOptLesson(TwoOptLesson):
    @staticmethod
    def example() -> Example:
        points = [
            (0, 89), (7, 2), (16, 32), (34, 72), (55, 54),
            (56, 97), (85, 92), (97, 26), (115, 60),
        ]  # fmt: skip
        return Example(lettered(points), seed=1)
