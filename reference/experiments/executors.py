"""Three ways to carry out tasks: here, in processes, and over MPI.

An executor yields each task's number with its outcome, as soon as it has finished.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from concurrent.futures import as_completed
from contextlib import closing
from typing import Callable

from reference._api.errors import WorkerDied
from reference._api.processes import spread
from reference.experiments._ranks import pool_of_ranks
from reference.experiments.tasks import Outcome, Task, carry_out

Executor = Callable[[Sequence[Task]], Iterator[tuple[int, Outcome]]]


def serial(tasks: Sequence[Task]) -> Iterator[tuple[int, Outcome]]:
    """Carries out the tasks in this process, one after another."""
    return enumerate(map(carry_out, tasks))


def processes(jobs: int, cold: bool = False) -> Executor:
    """An executor with up to `jobs` worker processes.

    A worker that dies takes only its own run with it. With `cold`, each worker makes just one run.
    """

    def work(task: Task, *_: object) -> Outcome:
        return carry_out(task)

    def retires(outcome: Outcome) -> bool:
        return cold or "error" in outcome

    def execute(tasks: Sequence[Task]) -> Iterator[tuple[int, Outcome]]:
        with closing(spread(work, tasks, jobs, retires=retires)) as finished:
            for number, outcome in finished:
                if isinstance(outcome, WorkerDied):
                    outcome = {"error": "the worker process died"}
                yield number, outcome

    return execute


def mpi(tasks: Sequence[Task]) -> Iterator[tuple[int, Outcome]]:
    """Start with `mpiexec -n N python -m mpi4py.futures ...`. All ranks must see the same files."""
    with pool_of_ranks() as pool:
        futures = {pool.submit(carry_out, task): number for number, task in enumerate(tasks)}
        try:
            for future in as_completed(futures):
                yield futures[future], future.result()
        finally:
            for future in futures:
                future.cancel()
