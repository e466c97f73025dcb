"""Helsgaun 2000, Sec. 5.3: don't-look bits, as a queue of the nodes whose bit is 0.

If no move from t1 has improved the tour, and t1's edges have not changed since, then another search
from t1 is unlikely to do better. So a node's bit is set to 1 when it is searched from, and back to
0 only when a move that is kept touches it.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable


class ActiveNodes:
    """The nodes that are worth a search, first in and first out. None is in the queue twice."""

    def __init__(self, n: int) -> None:
        self._queue: deque[int] = deque()
        self._dont_look = [True] * n

    def __bool__(self) -> bool:
        return bool(self._queue)

    def add(self, nodes: Iterable[int]) -> None:
        """Set these nodes' bits to 0. Those that were not waiting join the end of the queue."""
        for v in nodes:
            if self._dont_look[v]:
                self._dont_look[v] = False
                self._queue.append(v)

    def pop(self) -> int:
        """Take the node that has waited longest, as the next t1, and set its bit to 1."""
        v = self._queue.popleft()
        self._dont_look[v] = True
        return v
