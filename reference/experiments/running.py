"""Carries out the tasks that a log does not hold yet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

from reference.experiments.data import Data
from reference.experiments.executors import Executor
from reference.experiments.log import key, open_log
from reference.experiments.tasks import Outcome, Task


def run_tasks(
    tasks: Sequence[Task],
    data: Data,
    log_path: str,
    executor: Executor | None,
    retry_failed: bool = False,
    on_progress: Callable[[int, int], None] = lambda done, total: None,
    also_expected: Sequence[Task] = (),
) -> list[tuple[Task, Outcome]]:
    """Every task that has finished, now or earlier. Without an executor, nothing new is run."""
    descriptions = [task.description(data) for task in tasks]
    keys = list(map(key, descriptions))
    expected = {*keys, *(key(task.description(data)) for task in also_expected)}
    with open_log(log_path, expected) as log:
        pending = [
            i
            for i, run in enumerate(keys)
            if run not in log.outcomes or (retry_failed and "error" in log.outcomes[run])
        ]
        finished = (
            executor([tasks[i].located(data) for i in pending]) if executor and pending else ()
        )
        for count, (number, outcome) in enumerate(finished, 1):
            log.append(descriptions[pending[number]], outcome)
            on_progress(len(tasks) - len(pending) + count, len(tasks))
        return [(task, log.outcomes[run]) for task, run in zip(tasks, keys) if run in log.outcomes]
