"""The ranks of an MPI job as workers. Start with `mpiexec -n N python -m mpi4py.futures ...`."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from concurrent.futures import Executor, Future
from pathlib import Path
from typing import Any, Callable

from reference._api.ordering import AHEAD_FOR_EACH_JOB, InOrder
from reference._api.serving import Work
from reference.core.errors import InputError

_IMPORT_ROOT = Path(__file__).resolve().parents[2]  # the folder that holds our package


def pool_of_ranks() -> Executor:
    try:
        from mpi4py.futures import MPIPoolExecutor
    except ImportError:
        raise InputError("--mpi needs mpi4py: run 'python -m pip install mpi4py'") from None
    pool: Executor = MPIPoolExecutor(main=False, path=[str(_IMPORT_ROOT)])
    return pool


def in_order_over_ranks(work: Work, items: Iterable[Any], stop: Callable[[], bool]) -> InOrder:
    """As `in_order`, but a rank cannot be stopped: it finishes the item that it has begun."""
    with pool_of_ranks() as pool:
        from mpi4py import MPI

        ahead = AHEAD_FOR_EACH_JOB * MPI.COMM_WORLD.Get_size()
        unanswered: deque[tuple[Any, Future[Any]]] = deque()
        try:
            for item in items:
                if stop():
                    break
                if item is not None:
                    unanswered.append((item, pool.submit(_to_the_end, work, item)))
                while unanswered and (len(unanswered) >= ahead or unanswered[0][1].done()):
                    oldest, future = unanswered.popleft()
                    yield oldest, future.result()
            while unanswered:
                if stop():
                    _cancel(unanswered)
                oldest, future = unanswered.popleft()
                if not future.cancelled():
                    yield oldest, future.result()
        finally:
            _cancel(unanswered)


def _to_the_end(work: Work, item: Any) -> Any:
    return work(item, lambda: False, lambda key, value: None)


def _cancel(unanswered: Iterable[tuple[Any, Future[Any]]]) -> None:
    for _, future in unanswered:
        future.cancel()
