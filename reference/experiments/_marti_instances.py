"""The instances of Martí et al. 2011, and the tasks that run methods on them.

The paper also has 2_p33, 2_p562 and 2_p2143, which are not in our copy of Schilde et al.'s files.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from reference.experiments.tasks import Task

Methods = Mapping[str, tuple[str, dict[str, Any]]]  # for each label, an algorithm and parameters

_GRAPHS = (
    "att532",
    "pcb442",
    "fl417",
    "ali535",
    "d493",
    "d657",
    "gr666",
    "gr431",
    "rat575",
    "u574",
)
_PATH_COUNTS = (5, 10, 15)
# The short, the medium and the long limit on a route's length, for each of Schilde et al.'s files.
LIMITS = {
    "2_p21": (15, 30, 45),
    "2_p32": (5, 45, 85),
    "2_p64": (15, 50, 80),
    "2_p66": (5, 70, 130),
    "2_p97": (1, 10, 20),
    "2_p273": (1, 10, 20),
    "2_p559": (10, 80, 150),
}
_REAL_WORLD = ("2_p97", "2_p273", "2_p559")
_REAL_WORLD_VISIT_COST = 0.5
_SEEDS = (1, 2, 3)


def _tasks(instance: str, file: str, options: dict[str, Any], methods: Methods) -> list[Task]:
    return [
        Task(instance, label, algorithm, files=[file], options=options, parameters=parameters)
        for label, (algorithm, parameters) in methods.items()
    ]


def path_tasks(methods: Methods, quick: bool) -> list[Task]:
    """Each graph with each number of paths. The quick subset has one graph for each number."""
    cases = list(zip(_GRAPHS, _PATH_COUNTS) if quick else product(_GRAPHS, _PATH_COUNTS))
    tasks = []
    for graph, p in cases:
        tasks += _tasks(f"{graph}, {p} paths", graph + ".tsp", {"paths": p}, methods)
    return tasks


def route_tasks(methods: Methods, limits: Mapping[str, Sequence[int]]) -> list[Task]:
    """Each orienteering instance with each of its limits.

    Most have a file for each limit. A real-world instance has one file for all its limits, and
    that file leaves out the cost of a visit.
    """
    tasks = []
    for name, series in limits.items():
        for limit in series:
            if name in _REAL_WORLD:
                file = f"{name}.txt"
                options = {"max_length": limit, "visit_cost": _REAL_WORLD_VISIT_COST}
            else:
                file = f"{name}_t{limit:03}.txt"
                options = {}
            tasks += _tasks(f"{name}, limit {limit}", file, options, methods)
    return tasks


def with_seeds(tasks: Sequence[Task]) -> list[Task]:
    """Each task with each seed. A task's runs follow each other, and so share its preparation."""
    return [replace(task, seed=seed) for task in tasks for seed in _SEEDS]
