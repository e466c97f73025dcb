"""Helsgaun 2000, Sec. 5.3: don't-look bits, as a queue of the nodes whose bit is 0."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable


class ActiveNodes:
    """First in, first out. A node is in the queue at most once."""

    def __init__(self, n: int) -> None:
        self._queue: deque[int] = deque()
        self._dont_look = [True] * n

    def __bool__(self) -> bool:
        return bool(self._queue)

    def add(self, nodes: Iterable[int]) -> None:
        for v in nodes:
            if self._dont_look[v]:
                self._dont_look[v] = False
                self._queue.append(v)

    def pop(self) -> int:
        v = self._queue.popleft()
        self._dont_look[v] = True
        return v
