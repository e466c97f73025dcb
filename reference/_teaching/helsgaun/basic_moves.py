"""The chapters of `lkh` on sequential moves: one search in full, one long move, and the chains."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from reference._teaching.anchors import source_of
from reference._teaching.helsgaun.exchanges import Exchange
from reference._teaching.helsgaun.moves import IN_SUMS, MoveLesson
from reference._teaching.lesson import after, before, entering, leaving
from reference._teaching.watching import Moment
from reference._teaching.wording import counted
from reference.tsp.basic_move import BasicMove
from reference.tsp.trial import Trial, improve_from
from reference.views._book import Chapter
from reference.views._scenes import Map

SEARCH = Chapter(
    "Searching for a move",
    "The search removes and adds edges in turn, and closes up to see whether the tour is shorter. "
    f"Only the first few refusals of each kind are shown. {IN_SUMS} Each length includes the "
    "penalties of the edge's ends.",
)
LONG_MOVE = Chapter(
    "A long move",
    "This is the first move with as many edges as a basic move may have. Only the choices that led "
    "to it are shown, and none of those that the search took back.",
    cap=24,
)
CHAINS = Chapter(
    "Chains of moves",
    "If no basic move shortens the tour, the most promising one is made, and the search goes on "
    "from it. These are the first few improvements and chains of the first trial.",
    cap=40,
)

_MOST_SINGLE_MOVES = 4
_MOST_IN_A_CHAIN = 4  # steps, before its last


class _Entry(NamedTuple):
    """A move that a chain has made, or one that rule 2 has forbidden."""

    exchange: Exchange
    is_made: bool


class BasicMoveSteps(MoveLesson):
    """A chain is shown only once it has ended, for only then is it known to be of a new kind."""

    def begin(self) -> None:
        super().begin()
        self.chain: list[_Entry] = []

    @entering(BasicMove.find, SEARCH)
    def begin_a_move(self, at: Moment) -> None:
        exchange = Exchange.on(at.self.tour, [at.t1, at.t2])
        self.remove_x(exchange, lit=source_of(improve_from, "G = tour.edge_length"))

    @after(BasicMove._extend, "criterion 3", SEARCH)
    def weigh_y(self, at: Moment) -> None:
        if at.taken:
            exchange = Exchange.on(at.self.tour, [*at.t, at.t_2i_plus_1])
            self.refuse_for_gain(exchange, values=self._values(at))

    @after(BasicMove._extend, "criterion 4", SEARCH)
    def choose_y(self, at: Moment) -> None:
        show = self.refuse_tour_edge if at.taken else self.add_y
        show(Exchange.on(at.self.tour, [*at.t, at.t_2i_plus_1]), values=self._values(at))

    @after(BasicMove._extend, "if x_next in X", SEARCH)
    def choose_x(self, at: Moment) -> None:
        exchange = Exchange.on(at.self.tour, [*at.t, at.t_2i_plus_1, at.t_2i_plus_2])
        if at.taken:
            reason = "The move has removed it already."
            self.refuse("No edge goes twice", exchange, reason, values=self._values(at))
        else:
            self.remove_x(exchange, values=self._values(at))

    @after(BasicMove._close_up, "criterion 2", SEARCH)
    def close_to_cycles(self, at: Moment) -> None:
        if at.taken:
            self.close_up(Exchange.on(at.self.tour, at.t), values={"r": at.r})

    @after(BasicMove._close_up, "if improves:", SEARCH)
    def close_to_a_tour(self, at: Moment) -> None:
        self.close_up(Exchange.on(at.self.tour, at.t), values={"r": at.r})

    @leaving(BasicMove._extend, SEARCH)
    def backtrack(self, at: Moment) -> None:
        if not at.returned and 1 < at.i < at.r:
            exchange = Exchange.on(at.self.tour, at.t)
            caption = (
                f"No candidate of {self.last_node(exchange)} leads to a {at.r}-opt move that "
                f"improves. The search puts {self.last_link(exchange)} back, and tries its next "
                "choice."
            )
            self.show_exchange("Backtracking", caption, exchange, values=self._values(at))

    @after(BasicMove.find, "if self._extend(", SEARCH)
    def allow_another_edge(self, at: Moment) -> None:
        if not at.taken:
            exchange = Exchange.on(at.self.tour, [at.t1, at.t2])
            caption = f"No {at.r}-opt move that begins with {self.last_link(exchange)} improves. "
            if at.r < at.self.k:
                caption += f"The search begins again, for a move of r = {at.r + 1} edges."
                self.show_exchange("One edge more", caption, exchange, values={"r": at.r})
            else:
                caption += "A basic move may be no longer, so this search is over."
                self.show_exchange("No improving move", caption, exchange, values={"r": at.r})

    @before(improve_from, "move.make_best()", SEARCH)
    def end_the_search(self, at: Moment) -> None:
        self.close(SEARCH)

    @before(improve_from, "move.make_best()", LONG_MOVE)
    def retrace_a_long_move(self, at: Moment) -> None:
        if len(at.move.best) < 2 * at.move.k:
            return
        if at.count > 1:  # later moves of a chain also spend what the earlier ones have gained
            return
        move = Exchange.on(at.tour, at.move.best)
        self.remove_x(move.up_to(2), lit=source_of(improve_from, "G = tour.edge_length"))
        for count in range(3, len(move.t), 2):
            self.add_y(move.up_to(count), lit=source_of(BasicMove._extend, "criterion 3"))
            self.remove_x(move.up_to(count + 1), lit=source_of(BasicMove._extend, "x_next in X"))
        further = "" if at.improves else "The move is made all the same, and begins a chain."
        self.close_up(move, further, lit=source_of(BasicMove._close_up, "if improves:"))
        self.close(LONG_MOVE)

    @entering(improve_from, CHAINS)
    def begin_a_chain(self, at: Moment) -> None:
        self.chain = []

    @before(improve_from, "move.make_best()", CHAINS)
    def note_a_move(self, at: Moment) -> None:
        carried = at.length_before - at.tour.length
        exchange = Exchange.on(at.tour, at.move.best, carried=carried)
        self.chain.append(_Entry(exchange, is_made=True))

    @after(BasicMove._may_be_last, "rule 2", CHAINS)
    def note_a_refusal(self, at: Moment) -> None:
        if at.taken and all(entry.is_made for entry in self.chain):
            closing, chain = at.caller(BasicMove._close_up), at.caller(improve_from)
            if closing is None or chain is None:  # the tuned twin has asked
                return
            carried = chain.length_before - chain.tour.length
            exchange = Exchange.on(chain.tour, closing.t, carried=carried)
            self.chain.append(_Entry(exchange, is_made=False))

    @leaving(improve_from, CHAINS)
    def end_a_chain(self, at: Moment) -> None:
        moves = [entry.exchange for entry in self.chain if entry.is_made]
        if at.returned and len(moves) == 1:
            self._show_improvement("An improving move", moves[0], _MOST_SINGLE_MOVES)
        elif at.returned and not self.times("A chain succeeds"):
            gap = self._show_entries(self.chain[:-1])
            self._show_improvement("A chain succeeds", moves[-1], 1, gap)
        elif not at.returned and moves and not self.times("A chain is undone"):
            gap = self._show_entries(self.chain)
            self.show(
                "A chain is undone",
                f"After {counted(len(moves), 'move')} the chain has no way to go on, and has found "
                "no shorter tour. Its moves are undone, and the tour is as it was.",
                Map().tour(moves[-1].cycles()[0], "other", "given up").tour(moves[0].tour),
                values={"t1": self.name(at.t1)},
                lit=source_of(improve_from, "tour.undo("),
                gap=gap,
            )

    @after(Trial._sequential_moves, "t1 = self.active.pop()", CHAINS)
    def take_the_next_node(self, at: Moment) -> None:
        waiting = at.self.active._queue
        if 0 < len(waiting) < at.tour.n // 2 and not self.times("Don't-look bits"):
            picture = Map().tour(at.tour.tour.nodes()).dots(waiting, "other", "waiting")
            self.show(
                "Don't-look bits",
                f"The next t1 is {self.name(at.t1)}, and {counted(len(waiting), 'node')} will "
                "follow. Each of the others has had its turn, and gets another only if a move that "
                "is kept touches it.",
                picture.dot(at.t1, "current", "t1"),
            )

    @after(Trial.run, "technique 2", CHAINS)
    def end_the_chains(self, at: Moment) -> None:
        tour = at.self.tour
        nodes = tour.tour.nodes()
        caption = (
            "No node is waiting any more, so the basic moves are over. The tour costs "
            f"{self.tour_cost(tour.D.costs, nodes)}. Its hash is noted, so that it is known again."
        )
        self.show("A local optimum", caption, Map().tour(nodes))
        self.close(CHAINS)

    def _show_entries(self, entries: Sequence[_Entry]) -> str:
        """Show the start of a chain, and return a sentence on what is left out, if anything is."""
        for exchange, is_made in entries[:_MOST_IN_A_CHAIN]:
            if is_made:
                closed = exchange.closed()
                caption = (
                    f"No basic move that begins with {self.last_link(exchange.up_to(2))} improves. "
                    "This one has the highest gain before closing up, and is made all the same. "
                    f"The next move removes its closing edge {self.last_link(closed)} again."
                )
                lit = source_of(BasicMove._close_up, "if r == self.k")
                self.show_exchange("A promising move", caption, closed, closed.outcome(), lit=lit)
            else:
                reason = "This chain has added it, and so no move of the chain may remove it last."
                lit = source_of(BasicMove._may_be_last, "rule 2")
                self.refuse("An added edge stays", exchange, reason, lit=lit)
        hidden = sum(entry.is_made for entry in entries[_MOST_IN_A_CHAIN:])
        return f"The page skips {counted(hidden, 'move')} of the chain." if hidden else ""

    def _show_improvement(self, idea: str, exchange: Exchange, at_most: int, gap: str = "") -> None:
        if self.times(idea) >= at_most:
            return
        closed = exchange.closed()
        moves = sum(entry.is_made for entry in self.chain)
        caption = f"This {len(closed.t) // 2}-opt move from t1 = {self.name(closed.t[0])} "
        if moves == 1:
            caption += f"shortens the tour by {self.amount(closed.gain())}, and is kept."
        else:
            caption += (
                f"is move {moves} of the chain. The tour is now {self.amount(closed.gain())} "
                "shorter than before the chain, so all its moves are kept."
            )
        lit = source_of(improve_from, "if improves:")
        self.show_exchange(idea, caption, closed, closed.outcome(), lit=lit, gap=gap)

    def _values(self, at: Moment) -> dict[str, object]:
        t_2i = at.t[-1]
        candidates = self.route(at.self.candidates.nodes[t_2i], ", ")
        return {"r": at.r, "i": at.i, f"candidates of {self.route([t_2i])}": candidates}
