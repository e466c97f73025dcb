"""Spreads items of work over worker processes, in the same way on every system.

Only plain pipes and threads are used, for Windows cannot wait on several pipes at once.
"""

from __future__ import annotations

import pickle
import threading
import warnings
from collections import deque
from collections.abc import Generator, Iterable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, Callable

from reference._api import launching
from reference._api.errors import NoWorkers, WorkerDied
from reference._api.packing import packed
from reference._api.serving import GREETING, LEAVE, STOP, Reply, Work, receive, send
from reference.core.budget import ENDLESS, Budget, OutOfTime
from reference.core.context import Listener
from reference.core.errors import InputWarning

_SECONDS_BETWEEN_LOOKS_AT_STOP = 0.05
_SECONDS_FOR_A_PIPE_TO_END = 1.0

NOT_YET = object()
"""Among the items of `spread`, this is no item. It says to ask again in a moment."""


def spread(
    work: Work,
    items: Iterable[Any],
    jobs: int,
    stop: Callable[[], bool] = lambda: False,
    listener: Listener | None = None,
    retires: Callable[[Any], bool] = lambda value: False,
    to_start: Budget = ENDLESS,
) -> Generator[tuple[int, Any], None, None]:
    """Yield each item's place with the value of work(item, stop, listener), as soon as it is done.

    Each of up to `jobs` workers gets `work` once, and then one item after another. A new worker
    takes over from one whose value `retires` it. If a worker dies, the value of its item is a
    `WorkerDied`. Exceptions and warnings are raised again here. `stop` and `listener` are only ever
    called in this thread: the work gets stand-ins for them. The items are taken in this thread too,
    and never more than `jobs` of them wait for a worker.

    Raises `NoWorkers` if not even one can be had, and `OutOfTime` if `to_start` is spent before one
    is ready. Closing the generator ends all workers.
    """
    packed_work = None if launching.may_fork() else _packed_work(work, to_start)
    crew = _Crew(work, packed_work, items, jobs, listener, retires)
    try:
        while crew.has_work():
            if crew.handed_out == 0:
                to_start.check()
            crew.take_items()
            crew.hire()
            if stop():
                crew.tell_to_stop()
            crew.hand_out()
            yield from crew.attend()
    finally:
        for worker in list(crew.workers):
            crew.dismiss(worker)


class _Worker:
    """A process, and a thread that puts its messages into the inbox, with None after the last.

    It is a fork, unless its work comes packed.
    """

    def __init__(self, work: Work, packed_work: bytes | None, inbox: _Inbox) -> None:
        self._process = launching.Fork(work) if packed_work is None else launching.NewInterpreter()
        self._packed_work = packed_work
        self.is_ready = False  # it has its work, and only then may it be sent anything else
        self.is_stopped = False
        self.place: int | None = None  # of the item that it is working on
        self._reader = threading.Thread(None, self._read, "lkref reader", (inbox,), daemon=True)
        self._reader.start()

    def _read(self, inbox: _Inbox) -> None:
        """No generator may run in here: a later fork under PyPy would try to close it."""
        if self._packed_work is not None:
            self.send(self._packed_work)  # which waits for the interpreter to start
        with suppress(OSError), self._process.replies as pipe:
            for line in pipe:
                if line.endswith(GREETING):
                    break
            while message := receive(pipe):
                inbox.put((self, message))
        inbox.put((self, None))

    def send(self, message: bytes) -> None:
        with suppress(OSError):  # if it has died, its reader will say so
            send(self._process.requests, message)

    def end(self) -> str:
        """End the process, and say how it ended. An idle one may first end what it has started."""
        if self.is_ready and self.place is None:
            self.send(LEAVE)
            self._reader.join(_SECONDS_FOR_A_PIPE_TO_END)
        status = self._process.end()
        self._reader.join(_SECONDS_FOR_A_PIPE_TO_END)
        with suppress(OSError):
            self._process.requests.close()
        return f"signal {-status}" if status < 0 else f"status {status}"


_Inbox = SimpleQueue[tuple[_Worker, "bytes | None"]]


class _InTheWorker(Exception):
    """Shows the traceback that an exception had in its worker."""


class _Crew:
    """The workers of one call of `spread`, and how far they have got."""

    def __init__(
        self,
        work: Work,
        packed_work: bytes | None,
        items: Iterable[Any],
        jobs: int,
        listener: Listener | None,
        retires: Callable[[Any], bool],
    ) -> None:
        self._work = work
        self._packed_work = packed_work
        self._items = iter(items)
        self._has_taken_all = False
        self._waiting: deque[Any] = deque()  # items that are taken, but not yet handed out
        self._jobs = jobs
        self._listener = listener
        self._retires = retires
        self._inbox: _Inbox = SimpleQueue()
        self._shown_warnings: dict[Any, Any] = {}
        self._has_warned = False  # of a worker that did not start
        self.handed_out = 0
        self.done = 0
        self.workers: list[_Worker] = []

    def _unfinished(self) -> int:
        return len(self._waiting) + self.handed_out - self.done

    def has_work(self) -> bool:
        return not self._has_taken_all or self._unfinished() > 0

    def take_items(self) -> None:
        """Have an item at hand for each worker, as far as there are any."""
        while not self._has_taken_all and len(self._waiting) < self._jobs:
            try:
                item = next(self._items)
            except StopIteration:
                self._has_taken_all = True
                return
            if item is NOT_YET:
                return
            self._waiting.append(item)

    def hire(self) -> None:
        """Start as many workers as can be kept busy. They all get going at the same time."""
        while len(self.workers) < min(self._jobs, self._unfinished()):
            try:
                with launching.signals_held_back():
                    self.workers.append(_Worker(self._work, self._packed_work, self._inbox))
            except OSError as error:
                self._do_with_fewer(error.strerror or str(error))

    def _do_with_fewer(self, cause: str) -> None:
        """A worker has failed to start, and another would fare no better."""
        self._jobs = len(self.workers)
        failure = f"cannot start a worker process: {cause}"
        if not self.workers:
            raise NoWorkers(failure)
        if not self._has_warned:
            self._has_warned = True
            warnings.warn(InputWarning(f"{failure}; the others do its work"), stacklevel=2)

    def tell_to_stop(self) -> None:
        for worker in self.workers:
            if worker.is_ready and not worker.is_stopped:
                worker.is_stopped = True
                worker.send(STOP)

    def hand_out(self) -> None:
        """Give the next items to the workers that are idle."""
        for worker in self.workers:
            if worker.is_ready and worker.place is None and self._waiting:
                worker.place = self.handed_out
                self.handed_out += 1
                worker.send(packed(self._waiting.popleft()))

    def attend(self) -> list[tuple[int, Any]]:
        """Wait a moment for a message. Returns the item that it finishes, if it does."""
        try:
            worker, message = self._inbox.get(timeout=_SECONDS_BETWEEN_LOOKS_AT_STOP)
        except Empty:
            return []
        if worker not in self.workers:  # it was dismissed
            return []
        if message is None:
            return self._bury(worker)

        kind, content = pickle.loads(message)
        if kind is Reply.READY:
            worker.is_ready = True
        elif kind is Reply.REPORT and self._listener is not None:
            self._listener(*content)
        elif kind is Reply.WARNING:
            text, category, file, line = content
            warnings.warn_explicit(text, category, file, line, registry=self._shown_warnings)
        elif kind is Reply.ERROR:
            self._fail(worker, *content)
        elif kind is Reply.VALUE:
            if self._retires(content):
                self.dismiss(worker)
            return self._finish(worker, content)
        return []

    def _fail(self, worker: _Worker, error: Exception, traceback: str) -> None:
        if worker.is_ready:
            raise error from _InTheWorker(traceback)
        self.dismiss(worker)
        self._do_with_fewer(f"{type(error).__name__}: {error}")

    def _bury(self, worker: _Worker) -> list[tuple[int, Any]]:
        how = self.dismiss(worker)
        if not worker.is_ready:
            self._do_with_fewer(f"it ended with {how}")
        if worker.place is None:
            return []
        return self._finish(worker, WorkerDied(f"a worker process died, with {how}"))

    def _finish(self, worker: _Worker, value: object) -> list[tuple[int, Any]]:
        place = worker.place
        assert place is not None
        worker.place = None
        self.done += 1
        return [(place, value)]

    def dismiss(self, worker: _Worker) -> str:
        self.workers.remove(worker)
        return worker.end()


def _packed_work(work: Work, budget: Budget) -> bytes:
    try:
        return packed(work, budget)
    except OutOfTime:
        raise
    except Exception as error:  # pickling runs the caller's own code, which may raise anything
        raise NoWorkers(f"cannot send the work to another process: {error}") from None
