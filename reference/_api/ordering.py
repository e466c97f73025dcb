"""Works through items of any number, here or in workers, and keeps their values in order."""

from __future__ import annotations

import warnings
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from typing import Any, Callable

from reference._api.errors import NoWorkers
from reference._api.processes import NOT_YET, spread
from reference._api.serving import Work
from reference.core.errors import InputWarning

AHEAD_FOR_EACH_JOB = 64
"""While one slow item holds up the values, so many later ones may be taken for each job."""

InOrder = Generator[tuple[Any, Any], None, None]
"""Each item with its value, in the order of the items."""


def in_order(work: Work, items: Iterable[Any], jobs: int, stop: Callable[[], bool]) -> InOrder:
    """Yield each item with work(item, stop, listener), as soon as those before it are done too.

    None is no item: it comes from a source that has to wait, and lets us look after other things.
    Once `stop()` is true no more items are taken. If the source raises an exception, the items
    before it are finished first. If a worker dies, the value of its item is a `WorkerDied`.
    Closing the generator ends all workers.
    """
    source = _Source(items, stop)
    if jobs > 1:
        try:
            yield from _in_workers(work, source, jobs, stop)
        except NoWorkers as cause:
            warnings.warn(InputWarning(f"{cause}; the problems go one after another"), stacklevel=2)
    while source.unanswered or not source.has_ended:
        if source.unanswered:
            item = source.unanswered.popleft()
            yield item, work(item, stop, _unheard)
        else:
            source.take()
    if source.error is not None:
        raise source.error


class _Source:
    """The caller's items. `unanswered` are those that are taken, until their values are given."""

    def __init__(self, items: Iterable[Any], stop: Callable[[], bool]) -> None:
        self._items = iter(items)
        self._stop = stop
        self.unanswered: deque[Any] = deque()
        self.has_ended = False
        self.error: Exception | None = None

    def take(self) -> Any:
        """The next item, or `NOT_YET` if none has come."""
        item = None
        self.has_ended = self._stop()
        try:
            if not self.has_ended:
                item = next(self._items)
        except StopIteration:
            self.has_ended = True
        except Exception as error:
            self.has_ended = True
            self.error = error
        if item is None:
            return NOT_YET
        self.unanswered.append(item)
        return item

    def at_most(self, unanswered: int) -> Iterator[Any]:
        """The items for `spread`, which has to wait whenever this many are unanswered."""
        while not self.has_ended:
            yield self.take() if len(self.unanswered) < unanswered else NOT_YET


def _in_workers(work: Work, source: _Source, jobs: int, stop: Callable[[], bool]) -> InOrder:
    early = {}  # the values of items that were done before an earlier one
    due = 0
    with closing(spread(work, source.at_most(AHEAD_FOR_EACH_JOB * jobs), jobs, stop)) as finished:
        for place, value in finished:
            early[place] = value
            while due in early:
                yield source.unanswered.popleft(), early.pop(due)
                due += 1


def _unheard(key: str, value: object) -> None:
    """A listener that ignores everything."""
