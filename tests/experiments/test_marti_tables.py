"""The tables of Martí et al., from fronts that are small enough to measure by hand."""

import pytest

from reference.cli.reproduce import EXPERIMENTS
from reference.experiments.data import Data
from reference.experiments.tasks import Results, Task


def tables(name, fronts, folder=None):
    """`fronts` has for each label one front for each seed. Both objectives are maximised."""
    finished = []
    for label, by_seed in fronts.items():
        for seed, front in enumerate(by_seed, 1):
            outcome = {"front": front, "maximise": [True, True], "seconds": seed, "preparation": 0}
            finished.append((Task("2_p273, limit 3", label, "grasp", seed), outcome))
    return EXPERIMENTS[name].tables(Results(finished, Data(folder)))


def ours(table, column):
    return {row[0]: float(row[4]) for row in table.rows if row[1] == column}


def test_table_3_is_scaled_from_zero_and_tables_7_and_11_from_the_least_value():
    ends, middle = [[[6, 10], [10, 6]]], [[[8, 8]]]
    from_zero = tables("marti-3", {"PR": ends, "WC": middle})[0]
    assert ours(from_zero, "SSC") == {"PR": 0.84, "WC": 0.64}
    for name, method in ("marti-7", "GRASP"), ("marti-11", "PR"):
        pure, sequential = f"Pure-{method}", f"Seq-{method}"
        from_least = tables(name, {pure: ends, sequential: middle})[0]
        assert ours(from_least, "SSC") == {pure: 0, sequential: 0.25}
        assert ours(from_least, "k-distance max") == {pure: 1.414, sequential: 0}


def test_each_seed_and_each_option_for_weights_is_scaled_and_ranked_by_itself():
    fronts = {
        "Pure-GRASP": [[[0, 4], [4, 0]], [[8, 8]]],
        "Seq-GRASP": [[[2, 2]], [[4, 4]]],
        "Weight-GRASP": [[[1, 1]], [[0, 0]]],
        "Weight-GRASP, sweep": [[[8, 8]]],
    }
    measures, orders = tables("marti-7", fronts)
    assert ours(measures, "SSC") == {"Pure-GRASP": 0.5, "Seq-GRASP": 0.25, "Weight-GRASP": 0.031}
    assert {(row[0], row[1]): row[-1].replace("-GRASP", "") for row in orders.rows} == {
        ("the paper", None): "Seq > Pure > Weight",
        ("the setting", "all"): "Pure > Seq > Weight",
        ("the setting", "1"): "Seq > Weight > Pure",
        ("the setting", "2"): "Pure > Seq > Weight",
        ("weights=sweep", "all"): "Weight > Seq > Pure",
        ("weights=sweep", "1"): "Weight > Seq > Pure",
    }
    (coverage,) = tables("marti-8", fronts)
    assert ours(coverage, "Seq-GRASP") == {"Pure-GRASP": 0.5, "Weight-GRASP": 0}


@pytest.mark.parametrize("quick", [False, True])
def test_only_the_clock_ends_the_constructions_of_table_9(quick):
    tasks = EXPERIMENTS["marti-9"].tasks(quick)
    assert {task.time_limit for task in tasks} == {20 if quick else 120}
    assert {task.parameters["iterations"] for task in tasks} == {10**9}
    assert {task.seed for task in tasks} == {1, 2, 3}


def test_an_old_log_has_one_run_of_each_method_without_a_setting():
    tasks = EXPERIMENTS["marti-9"].first.tasks(True)
    strategies = [{"strategy": name} for name in ("pure", "sequential", "weighted")]
    assert [task.parameters for task in tasks] == 3 * strategies
    assert {(task.seed, task.time_limit) for task in tasks} == {(1, None)}


def test_the_share_of_the_published_hypervolume(tmp_path):
    fronts = {"defaults": [[[4, 3]], [[2, 3]]]}
    assert tables("marti-schilde", fronts)[0].rows[0][2:] == [2, None, None, "2.0"]
    (tmp_path / "2_p273.tsv").write_text("tmax\tscore1\tscore2\n3\t4\t2\n3\t2\t4\n4\t9\t9\n")
    (table,) = tables("marti-schilde", fronts, str(tmp_path))
    assert table.rows[0][2:] == [2, "50.0", "75.0", "2.0"]
