"""Faulty functions are caught, shrunk and explained, and sound ones pass."""

import os
import sys
from fractions import Fraction

import pytest

import reference
from reference import InputError, crosscheck
from tests.blackbox import sound
from tests.blackbox.faulty import FAULTY, caches_by_size
from tests.support import ROOT

PATIENT = {"timeout": 120, "time_limit": 600, "shrink_seconds": 120}  # no verdict hangs on speed


@pytest.mark.slow
@pytest.mark.parametrize(
    "function, kind, cause, most_nodes, options", FAULTY, ids=[f.__name__ for f, *_ in FAULTY]
)
def test_a_faulty_solver_is_caught(function, kind, cause, most_nodes, options, tmp_path):
    is_random = "Chance" in cause
    options = {**PATIENT, "max_nodes": 12, "cases": None if is_random else 32, **options}
    report = crosscheck(function, failures=tmp_path, **options)
    assert not report.passed
    failure = report.failures[0]
    assert failure.kind == kind and cause in failure.cause and failure.nodes <= most_nodes

    again = crosscheck(function, replay=failure.files[-1], timeout=options["timeout"])
    assert [other.kind for other in again.failures] == [kind]
    if failure.problem.costs.span()[1] <= 10**15:  # the limit of our readers
        assert reference.read(*failure.files[:-1]).costs.rows() == failure.problem.costs.rows()


EVERYTHING = ["negative", "decimal", "missing"]
SOUND = [
    (sound.at_random, {"max_nodes": 33, "allow": "negative,decimal"}),
    (sound.two_opt, {"max_nodes": 20}),
    (sound.nearest, {"problem": "atsp", "max_nodes": 20, "allow": "missing"}),
    (sound.nearest_of_points, {"costs": "points", "max_nodes": 20, "allow": "negative,decimal"}),
    (sound.first_of_each, {"problem": "gtsp", "max_nodes": 20}),
    (sound.extreme_points, {"problem": "motsp", "objectives": 3, "max_nodes": 7}),
    (sound.greedy_route, {"problem": "orienteering", "max_nodes": 20, "allow": "decimal"}),
]
EXACT = [
    (sound.brute_force, {"allow": EVERYTHING}),
    (sound.brute_force, {"problem": "atsp", "allow": EVERYTHING}),
    (sound.brute_force_of_points, {"costs": "points"}),
    (sound.brute_force_unrounded, {"metric": "euclidean"}),
    (sound.best_of_each, {"problem": "gtsp", "allow": EVERYTHING}),
    (sound.whole_front, {"problem": "motsp", "allow": EVERYTHING}),
    (sound.best_route, {"problem": "orienteering", "allow": ["decimal", "missing"]}),
]


@pytest.mark.slow
@pytest.mark.parametrize("function, options", SOUND)
def test_a_sound_heuristic_passes_on_many_seeds(function, options):
    for seed in range(4):
        report = crosscheck(function, seed=seed, cases=32, **PATIENT, **options)
        assert report.passed and report.cases == 32, str(report)


@pytest.mark.parametrize("function, options", EXACT)
def test_brute_force_reaches_every_optimum_and_never_beats_one(function, options):
    report = crosscheck(function, exact=True, max_nodes=6, cases=150, **PATIENT, **options)
    assert report.passed, str(report)
    assert all(row.cases == row.compared == row.optimal for row in report.gaps)
    assert {"renumbered"} < {row.family for row in report.gaps}


def test_a_gap_is_held_to_its_limit_but_not_on_the_perverse_instances():
    options = {"only": "uniform,perverse", "max_nodes": 8, "cases": 40, **PATIENT}
    rows = crosscheck(sound.nearest, max_gap=10**6, **options).gaps
    worst = max(row.worst_gap for row in rows if row.family != "perverse")
    assert worst < max(row.worst_gap for row in rows if row.family == "perverse")
    assert crosscheck(sound.nearest, max_gap=worst + 0.01, **options).passed
    assert not crosscheck(sound.nearest, max_gap=worst - 0.01, **options).passed


def test_no_case_breaks_the_claims_even_while_it_is_shrunk(tmp_path):
    def solver(w):
        costs = [cost for i, row in enumerate(w) for cost in row[:i]]
        nodes = range(len(w))
        is_metric = all(w[i][j] <= w[i][k] + w[k][j] for i in nodes for j in nodes for k in nodes)
        if not (5 <= len(w) <= 9 and min(costs) > 0 and max(costs) <= 5000 and is_metric):
            (tmp_path / "broken").touch()
        return sound.in_order(w)[: -1 if max(costs) > 4000 else None]

    claims = {"min_nodes": 5, "max_nodes": 9, "max_cost": 5000, "positive": True, "triangle": True}
    report = crosscheck(solver, cases=60, **claims, **PATIENT)
    assert [failure.nodes for failure in report.failures] == [5]
    assert not (tmp_path / "broken").exists()


def test_a_mended_solver_passes_the_replay(tmp_path):
    (failure,) = crosscheck(lambda w: [0] * len(w), failures=tmp_path).failures
    assert failure.replay == f"reference.crosscheck(function, replay={failure.files[-1]!r})"
    assert crosscheck(sound.nearest, replay=failure.files[-1]).passed


def test_the_same_seed_gives_the_same_report():
    def gaps(seed):
        return crosscheck(sound.nearest, seed=seed, max_nodes=9, cases=20, **PATIENT).gaps

    assert gaps(5) == gaps(5) != gaps(6)


class Array:
    def __init__(self, items):
        self.tolist = lambda: items


@pytest.mark.parametrize(
    "dressed",
    [
        lambda tour, cost: iter(tour),
        lambda tour, cost: (Array(tour), Array(cost)),
        lambda tour, cost: [[float(v) for v in tour], Fraction(cost)],
    ],
)
def test_other_types_of_tours_and_costs_are_taken(dressed):
    assert crosscheck(lambda w: dressed(*sound.nearest(w)), cases=5).passed


@pytest.mark.parametrize(
    "function, kind",
    [
        (lambda w: None, "unreadable"),
        (lambda w: set(range(len(w))), "unreadable"),
        (lambda w: [v == 1 for v in range(len(w))], "unreadable"),
        (lambda w: (sound.in_order(w), []), "unreadable"),
        (lambda w: [], "invalid"),
        (lambda w: [v - len(w) for v in range(len(w))], "invalid"),
        (lambda w: (sound.in_order(w), float("nan")), "wrong cost"),
        (lambda w: (sound.in_order(w), 10**400), "wrong cost"),
        (lambda w: iter(int, 1), "crash"),
        (lambda w: sys.exit(0), "crash"),
        (lambda w: os._exit(0), "crash"),
        (lambda w: input(), "crash"),
    ],
)
def test_rubbish_is_a_failure(function, kind):
    report = crosscheck(function, max_nodes=3, shrink_seconds=0, timeout=120)
    assert [failure.kind for failure in report.failures] == [kind] and kind in repr(report)


def test_a_named_interpreter_runs_a_function_from_its_file():
    assert crosscheck(sound.nearest, interpreter=sys.executable, cases=3).passed
    with pytest.raises(InputError, match="top level of a file"):
        crosscheck(lambda w: w, interpreter=sys.executable)


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"problem": "vrp"}, "unknown problem"),
        ({"problem": "atsp", "costs": "points"}, "needs a matrix"),
        ({"costs": "matrix", "metric": "ATT"}, "is for points"),
        ({"objectives": 3}, "only the problem motsp"),
        ({"min_nodes": 9, "max_nodes": 8}, "least number of nodes"),
        ({"only": "rounding"}, "no cases for this problem"),
        ({"allow": "negatives"}, "did you mean 'negative'"),
        ({"only": "costs-2^53", "max_cost": 100}, "no case fits"),
        ({"max_gap": -1}, "negative"),
        ({"timeout": 0}, "positive"),
        ({"command": "solver"}, "either"),
        ({"count_from": 1}, "from 0"),
        ({"failures": __file__}, "folder"),
        ({"replay": __file__}, "saved failure"),
    ],
)
def test_bad_arguments(options, cause):
    with pytest.raises(InputError, match=cause):
        crosscheck(sound.nearest, **options)


def test_a_failure_that_a_release_has_saved_still_replays():
    path = ROOT / "tests/stored/crosscheck-failure-1.json"
    (failure,) = crosscheck(caches_by_size, replay=path).failures
    assert (failure.kind, failure.earlier_calls) == ("wrong cost", 1)
    assert crosscheck(sound.nearest, replay=path).passed
