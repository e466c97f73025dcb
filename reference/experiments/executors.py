"""Three ways to carry out tasks: here, in processes, and over MPI.

An executor yields each task's number with its outcome, as soon as it has finished.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import as_completed
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any, Callable

from reference._api.processes import follow_parent
from reference.core.errors import InputError
from reference.experiments.tasks import Outcome, Task, carry_out

Executor = Callable[[Sequence[Task]], Iterator[tuple[int, Outcome]]]


def serial(tasks: Sequence[Task]) -> Iterator[tuple[int, Outcome]]:
    """Carries out the tasks in this process, one after another."""
    return enumerate(map(carry_out, tasks))


def _serve(connection: Any, parent: int) -> None:
    """A worker's life: it answers each task that it is sent, until it is killed."""
    follow_parent(parent)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    while True:
        connection.send(carry_out(connection.recv()))


class _Worker:
    """A child process, and our end of the pipe to it."""

    def __init__(self) -> None:
        self.connection, theirs = multiprocessing.Pipe()
        arguments = theirs, os.getpid()
        self.process = multiprocessing.Process(target=_serve, args=arguments, daemon=True)
        self.process.start()
        theirs.close()

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


def processes(jobs: int, cold: bool = False) -> Executor:
    """An executor with up to `jobs` worker processes.

    A worker that dies takes only its own run with it. With `cold`, each worker makes just one run.
    """

    def execute(tasks: Sequence[Task]) -> Iterator[tuple[int, Outcome]]:
        waiting = deque(enumerate(tasks))
        idle: list[_Worker] = []
        busy: dict[Any, tuple[_Worker, int]] = {}  # by connection, with the task's number
        try:
            while waiting or busy:
                while waiting and len(busy) < jobs:
                    worker = idle.pop() if idle else _Worker()
                    number, task = waiting.popleft()
                    busy[worker.connection] = worker, number
                    worker.connection.send(task)
                for connection in wait(list(busy)):
                    worker, number = busy.pop(connection)
                    try:
                        outcome = worker.connection.recv()
                    except (EOFError, OSError):
                        outcome = {"error": "the worker process died"}
                    if cold or "error" in outcome:
                        worker.end()
                    else:
                        idle.append(worker)
                    yield number, outcome
        finally:
            for worker in idle:
                worker.end()
            for worker, _ in busy.values():
                worker.end()

    return execute


def mpi(tasks: Sequence[Task]) -> Iterator[tuple[int, Outcome]]:
    """Start with `mpiexec -n N python -m mpi4py.futures ...`. All ranks must see the same files."""
    try:
        from mpi4py.futures import MPIPoolExecutor
    except ImportError:
        raise InputError("--mpi needs mpi4py: run 'python -m pip install mpi4py'") from None
    import_root = Path(__file__).resolve().parents[2]  # the folder that holds our package
    with MPIPoolExecutor(main=False, path=[str(import_root)]) as pool:
        futures = {pool.submit(carry_out, task): number for number, task in enumerate(tasks)}
        try:
            for future in as_completed(futures):
                yield futures[future], future.result()
        finally:
            for future in futures:
                future.cancel()
