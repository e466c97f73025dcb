"""The warnings that `solve` would give about the instances of a user's grid, each of them once."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import groupby

from reference import catalog
from reference._api._suitability import warn_if_unsuited
from reference._api.variants import check_solvable
from reference.core.errors import InputError
from reference.experiments.data import Data
from reference.experiments.tasks import Task, _read_problem


def warn_of_doubts(tasks: Sequence[Task], data: Data) -> None:
    """Read each instance, and hold its algorithms against it. Errors are left to the runs."""
    for instance, group in groupby(tasks, key=lambda task: task.instance):
        runs = list(group)
        try:
            problem = _read_problem(runs[0].located(data))
            check_solvable(problem)
        except InputError:
            continue
        for name in dict.fromkeys(task.algorithm for task in runs if not task.command):
            with suppress(InputError):
                warn_if_unsuited(catalog.find(name, problem.kind), problem, instance)
