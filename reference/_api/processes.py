"""Work in forked processes, which inherit the prepared search and end when their parent does."""

from __future__ import annotations

import mmap
import os
import signal
import threading
import time
from collections.abc import Sequence
from typing import Any, Callable, TypeVar

from reference._api.reporting import Relay
from reference.core.context import Listener

_T = TypeVar("_T")
Stop = Callable[[], bool]

_SECONDS_BETWEEN_LOOKS_AT_PARENT = 0.2
_SECONDS_BETWEEN_LOOKS_AT_WORKERS = 0.05

# A worker keeps its function here. It cannot be sent with each item, for it cannot be pickled.
_inherited: list[Callable[[Any], Any]] = []


def follow_parent(parent: int) -> None:
    """Start a worker: it leaves signals to its parent, and exits if the parent is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(_SECONDS_BETWEEN_LOOKS_AT_PARENT)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def _start_worker(work: Callable[[Any], Any], parent: int) -> None:
    follow_parent(parent)
    _inherited.append(work)


def _work_on(item: Any) -> Any:
    return _inherited[-1](item)


def forked_map(
    work: Callable[[Any, Stop, Listener | None], _T],
    items: Sequence[Any],
    jobs: int,
    stop: Stop,
    listener: Listener | None,
) -> list[_T]:
    """The values of work(item, stop, listener) for each item, in order.

    `stop` and `listener` are only ever called in this process: workers get stand-ins for them.
    Without fork, as on Windows, the items are done one after another.
    """
    workers = min(jobs, len(items))
    if workers <= 1 or not hasattr(os, "fork"):
        return [work(item, stop, listener) for item in items]

    # These take long to import, and most solves have no need of them.
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor, wait

    fork = multiprocessing.get_context("fork")
    must_stop = mmap.mmap(-1, 1)  # one byte that all the processes share
    reports = fork.SimpleQueue()

    def send(key: str, value: object) -> None:
        reports.put((key, value))

    def work_in_worker(item: Any) -> _T:
        relay = None if listener is None else Relay(send)
        return work(item, lambda: must_stop[0] == 1, relay)

    def attend(hear: Listener | None) -> bool:
        """Wait a moment and take the workers' reports. Returns whether all items are done."""
        unfinished = wait(futures, _SECONDS_BETWEEN_LOOKS_AT_WORKERS).not_done
        while not reports.empty():
            key, value = reports.get()
            if hear is not None:
                hear(key, value)
        return not unfinished

    futures = []
    with ProcessPoolExecutor(workers, fork, _start_worker, (work_in_worker, os.getpid())) as pool:
        try:
            if stop():
                must_stop[0] = 1
            for item in items:
                futures.append(pool.submit(_work_on, item))
            while not attend(listener):
                if stop():
                    must_stop[0] = 1
            return [future.result() for future in futures]
        finally:
            # After an exception the workers must end too, and a full queue would hold them up.
            must_stop[0] = 1
            while not attend(None):
                pass
            reports.close()
