"""Carries out the tasks that a log does not hold yet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Callable

from reference.experiments.data import Data
from reference.experiments.executors import Executor
from reference.experiments.log import has_first_defaults, key, open_log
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
    first_defaults = has_first_defaults(log_path)
    with open_log(log_path, expected) as log:

        def is_pending(run: str) -> bool:
            return run not in log.outcomes or (retry_failed and "error" in log.outcomes[run])

        pending = [i for i, run in enumerate(keys) if is_pending(run)]
        if executor and pending:
            _check_commands([tasks[i] for i in pending])
            done = len(tasks) - len(pending)
            located = [tasks[i].located(data) for i in pending]
            to_run = [replace(task, first_defaults=first_defaults) for task in located]
            for number, outcome in executor(to_run):
                log.append(descriptions[pending[number]], outcome)
                done += 1
                on_progress(done, len(tasks))
        return [(task, log.outcomes[run]) for task, run in zip(tasks, keys) if run in log.outcomes]


def _check_commands(tasks: Sequence[Task]) -> None:
    """A command that cannot work is refused before any run, so that it fills no log."""
    for command, time_limit in dict.fromkeys((task.command, task.time_limit) for task in tasks):
        if command:
            command.check(time_limit)
