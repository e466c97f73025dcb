"""The lesson of `lk`: Lin and Kernighan's original algorithm.

The search makes its chain on the tour as it goes. The pictures show the whole chain on the tour T
that it began with, as the paper's do.
"""

from __future__ import annotations

from reference._teaching.anchors import source_of
from reference._teaching.examples import lettered
from reference._teaching.helsgaun.exchanges import Exchange
from reference._teaching.helsgaun.moves import IN_SUMS
from reference._teaching.helsgaun.splitting import NON_SEQUENTIAL, NonSequentialSteps
from reference._teaching.lesson import FEW, Example, after, before, leaving
from reference._teaching.watching import Moment
from reference._teaching.wording import MINUS, counted
from reference.core.tours import edge
from reference.tsp.original import _Search, _trials
from reference.views._book import Chapter
from reference.views._scenes import Map, Table

FIRST = Chapter(
    "The first exchange",
    "A chain of edges grows while its gain is above G*, the best gain of closing up so far. Only "
    f"the first few refusals of each kind are shown. {IN_SUMS}",
)
FURTHER = Chapter(
    "Further exchanges",
    "The search goes on until no t1 leads to a shorter tour. The first few exchanges that it keeps "
    "are shown whole.",
    cap=12,
)
LATER = Chapter(
    "Later trials",
    "Each trial starts from a random tour, and profits by the tours that earlier trials have "
    "found. Only the first few steps of each kind are shown.",
    cap=24,
)
END = Chapter("The result", "A run's result is the best tour of its trials.", cap=1)

_MOST_EXCHANGES = 8
_MOST_TRIALS = 4
_MOST_ROWS = 10


class LkLesson(NonSequentialSteps):
    chapters = (FIRST, FURTHER, NON_SEQUENTIAL, LATER, END)
    closed_at_cap = (FIRST,)

    @staticmethod
    def example() -> Example:
        points = [
            (2, 2), (12, 31), (20, 66), (30, 90), (37, 16), (45, 42),
            (56, 82), (76, 61), (88, 15), (93, 43), (109, 2), (117, 86),
        ]  # fmt: skip
        parameters = {"max_trials": 6, "neighbours": 3, "reduction": 2}
        return Example(lettered(points), parameters, seed=31)

    def begin(self) -> None:
        super().begin()
        self.T: list[int] = []

    @after(_trials, "search = _Search(")
    def start(self, at: Moment) -> None:
        self.T = at.tour.tour.nodes()
        cost = self.tour_cost(at.D.costs, self.T)
        self.show(
            "The starting tour",
            f"Trial {at.number} starts from this tour, which costs {cost}.",
            Map().tour(self.T),
            values={"trial": at.number},
            chapter=FIRST if at.number == 1 else LATER,
            at_most=_MOST_TRIALS,
        )

    @before(_Search._improves_from, "self._backtrack(1", FIRST)
    def choose_x1(self, at: Moment) -> None:
        self.remove_x(self._chain(at), values=self._values(at))

    @after(_Search._alternatives, "if G_i <= 0", FIRST)
    def weigh_y(self, at: Moment) -> None:
        if at.taken:
            self.refuse_for_gain(self._chain(at).then(at.a), values=self._values(at))

    @after(_Search._alternatives, "if G_i <= self.G_star", FIRST)
    def compare_with_the_best(self, at: Moment) -> None:
        if at.taken and at.a != at.self.t[0]:
            reason = (
                f"The gain would be {self.amount(at.G_i)}, and closing up has already gained "
                f"G* = {self.amount(at.self.G_star)}."
            )
            exchange = self._chain(at).then(at.a)
            self.refuse("The gain falls to G*", exchange, reason, values=self._values(at))

    @after(_Search._alternatives, "if tour.has(t_2i, a)", FIRST)
    def check_y(self, at: Moment) -> None:
        exchange = self._chain(at).then(at.a)
        if at.taken and not at.self._is_unused(edge(at.t_2i, at.a)):
            self._refuse_used_edge(exchange, at)
        elif at.taken and at.a != exchange.t[0]:  # an edge to t1 is tried as the closing edge
            self.refuse_tour_edge(exchange, values=self._values(at))

    @after(_Search._alternatives, "if self._may_break(", FIRST)
    def check_x(self, at: Moment) -> None:
        exchange = self._chain(at).then(at.a, at.b)
        if at.taken:
            return
        if not at.self._is_unused(edge(at.a, at.b)):
            self._refuse_used_edge(exchange, at)
        elif at.self._may_break(at.i + 1, at.a, at.b):
            lit = source_of(_Search._can_be_closed, "criterion 2")
            y = self.last_link(exchange.up_to(len(exchange.t) - 1))
            further = f"So the chain may not go on with {y} and {self.last_link(exchange)}."
            self.close_up(exchange, further, values=self._values(at), lit=lit, at_most=FEW)

    @leaving(_Search._alternatives, FIRST)
    def rank(self, at: Moment) -> None:
        chain = self._chain(at)
        y, x = f"y{at.i}", f"x{at.i + 1}"
        if not at.returned:
            caption = (
                f"The rules allow no {y} and {x} at {self.last_node(chain)}, so the chain ends."
            )
            self.show_exchange("The chain ends", caption, chain, values=self._values(at))
        elif len(at.returned) > 1:
            rows = [
                [self.edge(at.t_2i, a), self.edge(a, b), self.amount(priority)]
                for priority, a, b in at.found[:_MOST_ROWS]
            ]
            caption = (
                f"The rules allow {len(at.found)} ways to go on from {self.last_node(chain)}. "
            )
            if at.i == 1:
                caption += "The search may try them all, and begins with the nearest neighbour."
            elif at.i == 2:
                caption += (
                    f"The search may try them all, and begins with the highest {x} {MINUS} {y}."
                )
            else:
                caption += f"From y3 on, it tries only the one with the highest {x} {MINUS} {y}."
            table = Table("", [y, x, f"{x} {MINUS} {y}"], rows, [0])
            lit = source_of(_Search._alternatives, "if i >= 2")
            values = self._values(at)
            self.show_exchange("The alternatives", caption, chain, table, values=values, lit=lit)

    @after(_Search._step, "if tour.exchanges.is_feasible(", FIRST)
    def extend(self, at: Moment) -> None:
        chain = self._chain(at)
        values = self._values(at)
        self.add_y(
            chain.up_to(len(chain.t) - 1), values=values, lit=source_of(_Search._step, "Y.add")
        )
        self.remove_x(chain, values=values, lit=source_of(_Search._step, "X.add"))
        if not at.taken:
            closed = chain.closed()
            caption = (
                f"Closing up would give {self.cycles_of(closed)}. So early in a chain that is "
                "allowed, for a later edge can still join them."
            )
            self.show_exchange(
                "Cycles for a while", caption, closed, closed.outcome(), values=values
            )

    @after(_Search._note_close_up, "if gain > self.G_star", FIRST)
    def try_closing_up(self, at: Moment) -> None:
        closed = self._chain(at).closed()
        caption = f"Closing up with {self.last_link(closed)} would gain {self.amount(at.gain)}. "
        if at.taken:
            idea = "A better close-up"
            caption += "That becomes G*, and the search remembers this tour."
        else:
            idea = "No better close-up"
            caption += f"That is not above G* = {self.amount(at.self.G_star)}."
        self.show_exchange(idea, caption, closed, closed.outcome(), values=self._values(at))

    @after(_Search._backtrack, "self.t, self.X, self.Y = list", FIRST)
    def backtrack(self, at: Moment) -> None:
        caption = (
            f"The choice of y{at.i} = {self.edge(at.t[-1], at.a)} and x{at.i + 1} = "
            f"{self.edge(at.a, at.b)} has led to no shorter tour. It is taken back, and the search "
            "tries the next alternative, if there is one."
        )
        self.show_exchange("Backtracking", caption, self._chain(at), values=self._values(at))

    @after(_Search.improve, "if self._improves_from(", (FIRST, FURTHER))
    def keep(self, at: Moment) -> None:
        if at.taken and self.times("An exchange is kept") < _MOST_EXCHANGES:
            closed = self._chain(at).closed()
            caption = (
                f"The chain from t1 = {self.name(at.t1)} is cut back to its best close-up. That "
                f"exchanges {len(closed.t) // 2} edges, and gains G* = "
                f"{self.amount(closed.gain())}."
            )
            values = self._values(at)
            self.show_exchange(
                "An exchange is kept", caption, closed, closed.outcome(), values=values
            )
            self.close(FIRST)

    @after(_Search.improve, "tour.stack.clear()")
    def follow_the_tour(self, at: Moment) -> None:
        self.T = at.tour.tour.nodes()

    @after(_Search.improve, "known.hashes.add(", FURTHER)
    def local_optimum(self, at: Moment) -> None:
        caption = (
            f"Each of the {at.tour.n} nodes has been t1 in vain. The tour is a local optimum, and "
            f"costs {self.tour_cost(at.tour.D.costs, self.T)}."
        )
        self.show("A local optimum", caption, Map().tour(self.T))
        self.close(FIRST)
        self.close(FURTHER)

    @after(_Search.improve, "rule 7", LATER)
    def recognise(self, at: Moment) -> None:
        if at.taken:
            caption = "An earlier trial has failed to improve this very tour, so the search stops."
            self.show("A known local optimum", caption, Map().tour(self.T), at_most=FEW)

    @after(_trials, "common = set.intersection", LATER)
    def reduce(self, at: Moment) -> None:
        caption = (
            f"The first {counted(at.p.reduction, 'solution')} found have "
            f"{counted(len(at.common), 'edge')} in common. These are probably right, so from now "
            "on none of them may be x4 or a later x."
        )
        self.show("Reduction", caption, Map().lines(sorted(at.common), "added", "common edges"))

    @after(_Search._may_break, "rule 6", LATER)
    def protect(self, at: Moment) -> None:
        if at.taken and not self.times("A common edge stays") and at.b != at.self.t[0]:
            reason = "The first solutions all have it, and so only x1, x2 or x3 may break it."
            self.refuse("A common edge stays", self._chain(at).then(at.a, at.b), reason)

    @after(_trials, "tour.length < best_cost", LATER)
    def end_a_trial(self, at: Moment) -> None:
        nodes = at.tour.tour.nodes()
        picture = Map().tour(at.best, "other", "best tour before") if at.best else Map()
        caption = f"Trial {at.number} ends at the cost {self.tour_cost(at.D.costs, nodes)}. "
        if at.taken:
            idea = "A new best tour"
            caption += "Its tour is the best so far."
        else:
            idea = "No better tour"
            caption += f"That does not beat {self.tour_cost(at.D.costs, at.best)}."
        values = {"trial": at.number}
        self.show(idea, caption, picture.tour(nodes), values=values, at_most=_MOST_TRIALS)

    @leaving(_trials, END)
    def end(self, at: Moment) -> None:
        cost = self.tour_cost(at.D.costs, at.best)
        caption = f"After {counted(at.number, 'trial')}, the best tour costs {cost}."
        self.show("The best tour", caption, Map().tour(at.best))

    def _refuse_used_edge(self, exchange: Exchange, at: Moment) -> None:
        reason = "The chain has added or removed it already, and uses no edge twice."
        lit = source_of(_Search._is_unused, "rule 4")
        self.refuse("X and Y are disjoint", exchange, reason, values=self._values(at), lit=lit)

    def _chain(self, at: Moment) -> Exchange:
        return Exchange(self.T, at.self.tour.D.d, list(at.self.t))

    def _values(self, at: Moment) -> dict[str, object]:
        return {"G*": self.amount(at.self.G_star)}
