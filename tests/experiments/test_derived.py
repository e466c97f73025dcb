"""The experiments on renumbered instances, and on those with OPLib's scores."""

from itertools import combinations

import pytest

import reference
from reference.cli.reproduce import EXPERIMENTS
from reference.experiments._derived import renumbered, with_oplib_scores
from reference.experiments.data import Data
from reference.experiments.tasks import Results, Task, carry_out
from tests.support import INSTANCES

TWELVE = str(INSTANCES / "uniform12.tsp")


@pytest.mark.parametrize("as_matrix", [False, True])
def test_renumbering_keeps_the_cost_between_any_two_labels(as_matrix):
    problem = reference.read(TWELVE)
    if as_matrix:
        problem = reference.from_matrix(problem.costs.rows())
    shuffled = renumbered(problem, 1)
    was = [list(problem.node_labels).index(label) for label in shuffled.labels]
    assert was != sorted(was) == list(range(12))
    assert shuffled.labels != renumbered(problem, 2).labels
    for i, j in combinations(range(12), 2):
        assert shuffled.costs.cost(i, j) == problem.costs.cost(was[i], was[j])


def test_a_task_derives_its_problem_from_its_file():
    plain = carry_out(Task("a", "b", "exact", files=[TWELVE]))
    shuffled = carry_out(Task("a", "b", "exact", files=[TWELVE], generator=["renumbered", 1]))
    assert plain["cost"] == shuffled["cost"] and plain["tour"] != shuffled["tour"]


def test_the_three_generations_of_scores():
    problem = reference.from_points([(0, 0), (10, 0), (0, 50), (100, 0)])
    scores = [with_oplib_scores(problem, generation).scores for generation in (1, 2, 3)]
    assert scores == [[[1, 1, 1, 1]], [[74, 15, 56, 97]], [[1, 10, 50, 100]]]


def test_the_table_of_speed_has_the_mean_and_the_worst_gap_for_each_limit():
    experiment = EXPERIMENTS["auto-speed"]
    tasks = experiment.tasks(False)
    assert len(tasks) == 21 * 3 * 4
    # The seeds end 1%, 2% and 3% above the optimum after a second, and at it after more.
    finished = [
        (task, {"cost": task.target * (1 + task.seed / 100 if task.time_limit == 1 else 1)})
        for task in tasks
    ]
    (table,) = experiment.tables(Results(finished, Data(None)))
    assert table.rows[-3:-1] == [
        ["mean", "2.000", "0.000", "0.000", "0.000"],
        ["worst run", "3.000", "0.000", "0.000", "0.000"],
    ]


def test_the_oplib_table_has_the_published_limits_and_compares_the_worst_run():
    experiment = EXPERIMENTS["auto-oplib"]
    finished = [
        (task, {"cost": 100 if task.parameters else 17705 * task.seed})
        for task in experiment.tasks(False)
    ]
    (table,) = experiment.tables(Results(finished, Data(None)))
    rows = {name: rest for name, *rest in table.rows}
    assert rows["rat575"] == [3387, "100", "35410", 17705, 17705, "100.0"]
    assert rows["pr1002"] == [129523, "100", "35410", 17705, 31746, "55.8"]
    assert rows["p654"][-2:] == [None, None]
