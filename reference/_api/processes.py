"""Work in forked processes, which inherit the prepared search and end when their parent does."""

from __future__ import annotations

import mmap
import os
import signal
import threading
import time
from collections.abc import Sequence
from typing import Any, Callable, TypeVar

_T = TypeVar("_T")
_Stop = Callable[[], bool]
_inherited: list[Callable[[Any], Any]] = []


def follow_parent(parent: int) -> None:
    """Start a worker: it leaves signals to its parent, and exits if the parent is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def _start(work: Callable[[Any], Any], parent: int) -> None:
    follow_parent(parent)
    _inherited.append(work)


def _call(item: Any) -> Any:
    return _inherited[-1](item)


def forked_map(
    work: Callable[[Any, _Stop], _T], items: Sequence[Any], jobs: int, stop: _Stop
) -> list[_T]:
    """work(item, stop) for each item, in order. Without fork, as on Windows, one after another."""
    if min(jobs, len(items)) <= 1 or not hasattr(os, "fork"):
        return [work(item, stop) for item in items]
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor, wait

    flag = mmap.mmap(-1, 1)
    arguments = (lambda item: work(item, lambda: flag[0] == 1), os.getpid())
    fork = multiprocessing.get_context("fork")
    with ProcessPoolExecutor(min(jobs, len(items)), fork, _start, arguments) as pool:
        try:
            futures = [pool.submit(_call, item) for item in items]
            while wait(futures, 0.05).not_done:
                flag[0] = stop()
            return [future.result() for future in futures]
        finally:
            flag[0] = 1
