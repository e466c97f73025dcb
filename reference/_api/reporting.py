"""What the caller's listener hears: the search's reports, in the terms of the result.

A search reports integers, repeats itself, and counts a missing edge as a very long one. Several
searches may run at once. The listener hears the user's units, and only costs that are feasible and
better than all before them.
"""

from __future__ import annotations

import time
from typing import Any, Callable

from reference.core.context import Listener
from reference.core.results import Result
from reference.core.scaling import Number

_SECONDS_BETWEEN_SIZES = 0.05  # of a front, which may change a million times in a run


class Reporter:
    """Stands between the searches and the caller's listener, if there is one.

    `user_cost` turns a search's integer into the user's units, or into None if it is infeasible.
    """

    def __init__(
        self,
        listener: Listener | None,
        user_cost: Callable[[int], Number | None],
        more_is_better: bool,
    ) -> None:
        self._listener = listener
        self._user_cost = user_cost
        self._more_is_better = more_is_better
        self._best: Number | None = None
        self._bound: int | None = None

    def hear(self, key: str, value: Any) -> None:
        """Take a report from a search."""
        if key == "cost":
            self.tell_cost(self._user_cost(value))
        elif key == "bound":
            if self._bound is None or value > self._bound:
                self._bound = value
                self.tell("bound", self._user_cost(value))
        else:
            self.tell(key, value)

    def tell(self, key: str, value: object) -> None:
        if self._listener is not None and value is not None:
            self._listener(key, value)

    def tell_cost(self, cost: Number | None) -> None:
        """Pass on a cost in the user's units, if it is the best so far."""
        if cost is not None and self._is_better(cost):
            self._best = cost
            self.tell("cost", cost)

    def tell_result(self, result: Result) -> None:
        """The last cost and the last size that the listener hears are those of the result."""
        self.tell_cost(result.cost)
        if result.front is not None:
            self.tell("points", len(result.front))

    def _is_better(self, cost: Number) -> bool:
        if self._best is None:
            return True
        return cost > self._best if self._more_is_better else cost < self._best


class Relay:
    """The listener of a search in another process. It sends on only what is worth the journey."""

    def __init__(self, send: Listener) -> None:
        self._send = send
        self._lowest_cost: int | None = None
        self._next_size_at = 0.0

    def __call__(self, key: str, value: Any) -> None:
        if key == "cost":
            if self._lowest_cost is not None and value >= self._lowest_cost:
                return
            self._lowest_cost = value
        elif key == "points":
            now = time.monotonic()
            if now < self._next_size_at:
                return
            self._next_size_at = now + _SECONDS_BETWEEN_SIZES
        self._send(key, value)
