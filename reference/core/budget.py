"""When a search must stop early. Algorithms ask a budget; they never read a clock."""

from __future__ import annotations

from typing import Callable

# A generous estimate of the time that it takes to write one node of a result.
_SECONDS_PER_NODE = 1.5e-7


class OutOfTime(Exception):
    """Ends a preparatory step that has no partial result to offer."""


class Budget:
    """A deadline and an interrupt flag. `Budget()` is never spent."""

    def __init__(
        self,
        clock: Callable[[], float] = lambda: 0.0,
        deadline: float | None = None,
        interrupted: Callable[[], bool] = lambda: False,
    ) -> None:
        self._clock = clock
        self._deadline = deadline
        self._interrupted = interrupted
        self._root = self  # the whole budget, of which this one may be a share
        self._reserved = 0.0  # the seconds that are kept back for writing the result
        self._cut: str | None = None

    @property
    def cut(self) -> str | None:
        """Why work was left undone, here or in any share: "time_limit", "interrupt" or None."""
        return self._root._cut

    @property
    def is_timed(self) -> bool:
        return self._deadline is not None

    def spent(self) -> bool:
        """Whether the search must stop now. If so, the reason is recorded in `cut`."""
        if self._interrupted():
            self._root._cut = "interrupt"
            return True
        if self._deadline is not None and self._clock() + self._root._reserved >= self._deadline:
            self._root._cut = "time_limit"
            return True
        return False

    def check(self) -> None:
        """Raise `OutOfTime` if the budget is spent."""
        if self.spent():
            raise OutOfTime

    def share(self, fraction: float) -> Budget:
        """A budget that ends after this fraction of the time that is left."""
        if self._deadline is None:
            return self
        now = self._clock()
        part = Budget(self._clock, now + (self._deadline - now) * fraction, self._interrupted)
        part._root = self._root
        return part

    def reserve_for_output(self, nodes: int) -> None:
        """Stop early enough to write a result that lists this many nodes."""
        self._root._reserved = nodes * _SECONDS_PER_NODE


ENDLESS = Budget()
