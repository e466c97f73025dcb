"""The steps that Helsgaun's searches share: an exchange grows by one edge, or is closed up."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from reference._teaching.helsgaun.exchanges import Exchange
from reference._teaching.lesson import FEW, Lesson
from reference._teaching.wording import MINUS, listed, written_sum
from reference.core.costs import Costs, GraphCosts
from reference.tsp.constraints import Constrained
from reference.views._scenes import Map, Panel

IN_SUMS = "In a sum, x1, y1, ... stand for the lengths of those edges."

_MOST_WRITTEN = 12  # edges of an exchange that are labelled and summed one by one


class MoveLesson(Lesson):
    """Writes and draws exchanges. Further keywords of its methods are those of `show`."""

    def begin(self) -> None:
        self._first_end_of_x: dict[tuple[int, ...], int] = {}  # by the nodes before it
        if not self.problem.costs.symmetric:
            self.book.notices.append(
                "The costs are asymmetric, so the search splits each city into an entrance and an "
                "exit, which has a prime. A very cheap edge holds the two together, and counts in "
                "the bounds."
            )
        if isinstance(self.problem.costs, GraphCosts):
            self.book.notices.append("An edge of the graph costs 0, and any other edge costs 1.")

    def cost(self, value: int) -> str:
        """An amount in the units of the problem's costs, whatever the search has multiplied in."""
        return self.amount(value * self.unit // self.problem.costs.scale)

    def tour_cost(self, costs: Costs, tour: Sequence[int]) -> str:
        """The problem's own cost of a tour of the search."""
        offset = costs.offset if isinstance(costs, Constrained) else 0
        return self.cost(costs.tour_cost(tour) - offset)

    def show_exchange(
        self,
        idea: str,
        caption: str,
        exchange: Exchange,
        *beside: Panel,
        is_refused: bool = False,
        values: Mapping[str, object] | None = None,
        **more: Any,
    ) -> None:
        """A step with the exchange and its gain sum. `is_refused` is for its last edge."""
        nodes = {exchange.symbol_at(k): self.route([v]) for k, v in enumerate(exchange.t)}
        latest = dict(list(nodes.items())[-_MOST_WRITTEN:])
        self.show(
            idea,
            caption,
            self._picture(exchange, is_refused),
            *beside,
            sums=[self._gain_sum(exchange)],
            values={**(values or {}), **latest},
            **more,
        )

    def last_link(self, exchange: Exchange) -> str:
        """Such as "y2 = (A, B)"."""
        link = exchange.links()[-1]
        return f"{link.symbol} = {self.edge(link.a, link.b)}"

    def last_node(self, exchange: Exchange) -> str:
        """Such as "t4 = A"."""
        return f"{exchange.symbol_at(len(exchange.t) - 1)} = {self.name(exchange.t[-1])}"

    def remove_x(self, exchange: Exchange, **more: Any) -> None:
        """The step in which the exchange has got its last x."""
        if len(exchange.t) == 2:
            caption = (
                f"The search begins at t1 = {self.name(exchange.t[0])}, and removes the tour edge "
                f"{self.last_link(exchange)}. Its length is the gain G so far."
            )
            self.show_exchange("Removing x1", caption, exchange, **more)
            return
        *before_x, end = exchange.t
        node = self.last_node(exchange.up_to(len(before_x)))
        first_end = self._first_end_of_x.setdefault(tuple(before_x), end)
        if first_end == end:
            caption = (
                f"The node {node} has one edge too many now, so one of its tour edges must go. "
                f"The search tries {self.last_link(exchange)}."
            )
        else:
            caption = (
                f"The search puts {self.edge(before_x[-1], first_end)} back, and tries the other "
                f"tour edge at {node}. That is {self.last_link(exchange)}."
            )
        self.show_exchange("Removing the next x", caption, exchange, **more)

    def add_y(self, exchange: Exchange, **more: Any) -> None:
        """The step in which the exchange has got its last y."""
        self._first_end_of_x.pop(tuple(exchange.t), None)
        caption = (
            f"The edge {self.last_link(exchange)} is added. It is not in the tour, and the gain "
            f"stays positive: it is {self.amount(exchange.gain())}."
        )
        self.show_exchange("Adding y", caption, exchange, **more)

    def refuse(self, idea: str, exchange: Exchange, reason: str, **more: Any) -> None:
        """One of the first few steps in which the last edge is refused for this reason."""
        more.setdefault("at_most", FEW)
        caption = f"The edge {self.last_link(exchange)} is refused. {reason}"
        self.show_exchange(idea, caption, exchange, is_refused=True, **more)

    def refuse_for_gain(self, exchange: Exchange, further: str = "", **more: Any) -> None:
        reason = f"The gain would be {self.amount(exchange.gain())}, and it must stay positive."
        self.refuse("The gain criterion", exchange, f"{reason} {further}".strip(), **more)

    def refuse_tour_edge(self, exchange: Exchange, **more: Any) -> None:
        reason = "An added edge must be new, and the tour had this one when the move began."
        self.refuse("No tour edge is added", exchange, reason, **more)

    def close_up(self, exchange: Exchange, further: str = "", **more: Any) -> None:
        """The step in which closing up gives several cycles, no shorter tour, or a shorter one."""
        if exchange.t[-1] == exchange.t[0]:
            caption = (
                f"The exchange cannot be closed up from {self.last_node(exchange)}, which is t1 "
                "itself. That node would be left out of the tour."
            )
            self.show_exchange("Back at t1", caption, exchange, **more)
            return
        closed = exchange.closed()
        gain = closed.gain()
        caption = f"Closing up with {self.last_link(closed)} "
        if len(closed.cycles()) > 1:
            idea = "Closing up gives cycles"
            caption += f"would give no tour, but {self.cycles_of(closed)}."
        elif gain > 0:
            idea = "Closing up succeeds"
            caption += f"gives a tour that is {self.amount(gain)} shorter, so the move is made."
        else:
            idea = "Closing up gains nothing"
            how = f"{self.amount(-gain)} longer" if gain else "just as long"
            caption += f"gives a tour, but that tour is {how}."
        self.show_exchange(idea, f"{caption} {further}".strip(), closed, closed.outcome(), **more)

    def cycles_of(self, exchange: Exchange) -> str:
        """Such as "2 cycles: [A B C] and [D E F]"."""
        cycles = [f"[{self.route(cycle, ' ')}]" for cycle in exchange.cycles()]
        return f"{len(cycles)} cycles: {listed(cycles)}"

    def _picture(self, exchange: Exchange, is_refused: bool) -> Map:
        """Of a long exchange, only t1 and the latest edges and nodes are labelled."""
        picture = Map().lines(exchange.pieces())
        links = exchange.links()
        unlabelled = max(0, len(links) - _MOST_WRITTEN)
        for place, link in enumerate(links):
            is_last = place == len(links) - 1
            style = "removed" if link.is_removed else "added"
            if is_last and is_refused:
                style = "refused"
            elif (is_last and exchange.is_closed) or place == exchange.split - 1:
                style = "closing"
            label = f"{link.symbol}: {self.amount(exchange.d(link.a, link.b))}"
            picture.line(link.a, link.b, style, label if place >= unlabelled else "")
        for place, v in enumerate(exchange.t):
            if place == 0 or place >= unlabelled:
                picture.label(v, exchange.symbol_at(place))
        return picture

    def _gain_sum(self, exchange: Exchange) -> str:
        """Such as "G1 = x1 - y1 = 40 - 31 = 9". The start of a long exchange is summed up first."""
        links = exchange.links()
        last = links[-1]
        total = "G" if last.is_removed else f"G{len(links) // 2}"
        terms = [(link.symbol, link.gain) for link in links]
        if exchange.carried:
            terms.insert(0, ("earlier moves", exchange.carried))
        if len(links) > _MOST_WRITTEN:
            done = len(links) // 2 - 2
            earlier = exchange.up_to(2 * done + 1).gain()
            terms = [(f"G{done}", earlier), *[(k.symbol, k.gain) for k in links[2 * done :]]]
        symbols = terms[0][0]
        for symbol, _ in terms[1:]:
            symbols += f" {'+' if symbol.startswith('x') else MINUS} {symbol}"
        ys = [place for place, (symbol, _) in enumerate(terms) if symbol.startswith("y")]
        return f"{total} = {symbols} = {written_sum([gain for _, gain in terms], self.unit, ys)}"

    def difference(self, a: int, b: int) -> str:
        """Such as "31 - 12 = 19"."""
        return written_sum([a, -b], self.unit, subtracted=[1])
