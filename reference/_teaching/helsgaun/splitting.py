"""The chapter on non-sequential moves, which `lkh` and `lk` share."""

from __future__ import annotations

from reference._teaching.anchors import source_of
from reference._teaching.helsgaun.exchanges import Exchange
from reference._teaching.helsgaun.moves import MoveLesson
from reference._teaching.lesson import FEW, leaving
from reference._teaching.watching import Moment
from reference.tsp.non_sequential import NonSequentialMove
from reference.views._book import Chapter
from reference.views._scenes import Map

NON_SEQUENTIAL = Chapter(
    "Non-sequential moves",
    "At a local optimum, the search splits the tour into two cycles, and looks for a second "
    "exchange that joins them. These are its first failures and its first success, from any trial.",
    cap=16,
)


class NonSequentialSteps(MoveLesson):
    @leaving(NonSequentialMove._join, NON_SEQUENTIAL)
    def join(self, at: Moment) -> None:
        if not at.returned and self.times("A split without a join") >= FEW:
            return
        move = Exchange.on(at.tour, at.t, at.self.split)
        split = move.up_to(move.split).closed()
        caption = f"This exchange gains {self.amount(at.gain)}, but leaves {self.cycles_of(split)}."
        if at.returned:
            lit = source_of(NonSequentialMove._extend_split, "self._leaves_two_cycles()")
            self.show_exchange("The split", caption, split, split.outcome(), lit=lit)
            self._retrace_the_join(move)
            self.close(NON_SEQUENTIAL)
        else:
            caption += " The search finds no way to join them for less, and gives the split up."
            lit = source_of(NonSequentialMove._join, "if self._extend_join(")
            self.show_exchange("A split without a join", caption, split, split.outcome(), lit=lit)

    @leaving(NonSequentialMove.find, NON_SEQUENTIAL)
    def give_up(self, at: Moment) -> None:
        if not at.returned:
            nodes = at.tour.tour.nodes()
            caption = (
                "Every node has been t1, and no split and join shorten this tour. The trial ends "
                f"with it, at the cost {self.tour_cost(at.tour.D.costs, nodes)}."
            )
            self.show("No non-sequential move", caption, Map().tour(nodes), at_most=1)

    def _retrace_the_join(self, move: Exchange) -> None:
        begun = move.up_to(move.split + 2)
        self.show_exchange(
            "The join begins",
            f"A second chain begins in the smaller cycle, at u1 = {self.name(begun.t[-2])}. It "
            f"removes {self.last_link(begun)}, and the gain of the split carries over.",
            begun,
            lit=source_of(NonSequentialMove._join, "if self._extend_join("),
        )
        extend = NonSequentialMove._extend_join
        for count in range(move.split + 3, len(move.t), 2):
            self.add_y(move.up_to(count), lit=source_of(extend, "criterion 3"))
            self.remove_x(move.up_to(count + 1), lit=source_of(extend, "self._may_remove("))
        closed = move.closed()
        self.show_exchange(
            "The cycles are joined",
            f"Closing up the second chain with {self.last_link(closed)} makes one tour of the two "
            f"cycles. It is {self.amount(closed.gain())} shorter, so the move is made.",
            closed,
            closed.outcome(),
            lit=source_of(extend, "if improves and"),
        )
