"""Whole runs: lkh.py, original.py, baselines.py and asymmetric.py."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reference
from reference.experiments.instances import leaper, perverse, planted
from tests.support import (
    INSTANCES,
    all_tours,
    edges_of,
    length,
    matrices,
    random_points,
    seeds,
    shortest_tour,
)
from tests.tsp.naive import Trace

HEURISTICS = ["auto", "lkh", "lk", "lk-simple", "2opt", "3opt", "nn"]


@pytest.mark.parametrize("algorithm", HEURISTICS)
@given(w=matrices(1, 7), symmetric=st.booleans(), other=matrices(1, 7, symmetric=False))
def test_tours_are_true_and_bounds_are_valid(algorithm, w, symmetric, other):
    w = w if symmetric or algorithm == "lk-simple" else other
    result = reference.solve(reference.from_matrix(w), algorithm)
    assert sorted(result.tour) == list(range(len(w)))
    assert result.cost == length(w, result.tour) >= shortest_tour(w)
    assert result.lower_bound is None or result.lower_bound <= shortest_tour(w)


@given(st.one_of(matrices(1, 10), matrices(1, 8, symmetric=False)))
def test_lkh_finds_what_exact_finds(w):
    problem = reference.from_matrix(w)
    assert reference.solve(problem, "lkh", runs=5).cost == reference.solve(problem, "exact").cost


@given(seeds, st.integers(1, 12))
def test_lkh_on_duplicate_points(seed, n):
    problem = reference.from_points(random_points(seed, n, 3))
    assert reference.solve(problem, "lkh", runs=3).cost == reference.solve(problem, "exact").cost


@pytest.mark.parametrize(
    "algorithm, check", [("2opt", "2opt"), ("3opt", "3opt"), ("3opt", "oropt")]
)
@given(w=matrices(4, 25))
def test_baselines_end_in_a_local_optimum(algorithm, check, w):
    problem = reference.from_matrix(w)
    assert reference.verify(problem, reference.solve(problem, algorithm), checks=[check])


@given(matrices(4, 15, symmetric=False))
def test_directed_two_opt_ends_in_a_local_optimum(w):
    problem = reference.from_matrix(w)
    tour = reference.solve(problem, "2opt").tour
    shifts = [tour[i:] + tour[:i] for i in range(len(w))]
    best = [
        min(length(w, T[:k][::-1] + T[k:]), length(w, T[:k] + T[k:][::-1]))
        for T in shifts
        for k in range(2, len(w) - 1)
    ]
    assert min(best) >= length(w, tour)


@pytest.mark.parametrize("algorithm", [*HEURISTICS, "exact"])
@given(w=st.one_of(matrices(5, 7), matrices(5, 7, symmetric=False)))
def test_fixed_edges_are_kept(algorithm, w):
    problem = reference.from_matrix(w, fixed_edges=[(3, 0), (0, 1), (4, 2)])
    if algorithm != "lk-simple" or problem.symmetric:
        result = reference.solve(problem, algorithm)
        assert reference.verify(problem, result)
        allowed = [T for T in all_tours(len(w)) if reference.verify(problem, T)]
        assert (
            (result.lower_bound or -(10**20)) <= min(length(w, T) for T in allowed) <= result.cost
        )


@pytest.mark.parametrize("change", [{"tour": "two-level"}, {"matrix_limit": 0}])
@pytest.mark.slow
def test_one_seed_gives_one_run_on_any_data_structure(change):
    problem, plain, other = reference.read(INSTANCES / "clustered200.tsp"), Trace(), Trace()
    reference.solve(problem, "lkh", {"max_trials": 3}, trace=plain)
    reference.solve(problem, "lkh", {"max_trials": 3, **change}, trace=other)
    assert plain == other and plain.named("undo")


@pytest.mark.parametrize(
    "parameters",
    [
        {"move_type": 2},
        {"move_type": 3},
        {"move_type": 4},
        {"candidates": "nearest"},
        {"subgradient": False},
        {"extra_pruning": True},
    ],
)
def test_each_parameter_changes_the_run_and_stays_near_the_bound(parameters):
    problem, plain, other = reference.read(INSTANCES / "uniform100.tsp"), Trace(), Trace()
    bound = reference.solve(problem, "lkh", {"max_trials": 10}, trace=plain).lower_bound
    assert (
        reference.solve(problem, "lkh", {"max_trials": 10, **parameters}, trace=other).cost
        < 1.04 * bound
    )
    assert plain != other


@pytest.mark.parametrize("wanted", [True, False])
def test_non_sequential_moves_are_made_only_if_wanted(wanted):
    problem, events = reference.read(INSTANCES / "uniform100.tsp"), Trace()
    parameters = {"max_trials": 10, "move_type": 2, "non_sequential": wanted}
    reference.solve(problem, "lkh", parameters, trace=events)
    assert bool(events.named("non_sequential_move")) == wanted


def test_original_algorithm_obeys_its_criteria():
    problem, exchanges = reference.read(INSTANCES / "uniform100.tsp"), []

    class Tracer:
        def emit(self, event, *values):
            exchanges.extend([(list(values[0]), values[1])] if event.name == "lk_exchange" else [])

    result, c = (
        reference.solve(problem, "lk", {"max_trials": 5}, trace=Tracer()),
        problem.costs.cost,
    )
    assert result.cost < 1.01 * 7952 and max(len(t) for t, _ in exchanges) > 10
    for t, gain in exchanges:
        X, Y = list(zip(t[::2], t[1::2])), list(zip(t[1::2], t[2::2]))
        assert len(set(map(frozenset, X + Y))) == len(X + Y)
        assert all(sum(c(*x) - c(*y) for x, y in zip(X[:i], Y)) > 0 for i in range(1, len(X)))
        assert all(sum(c(a, v) < c(a, b) for v in range(100)) <= 5 for a, b in Y)
        assert gain == sum(c(*x) for x in X) - sum(c(*y) for y in Y) - c(t[-1], t[0]) > 0


def test_the_ascent_alone_solves_a_perverse_instance():
    trace = Trace()
    result = reference.solve(perverse(4), "lkh", {"initial_period": 1000}, trace=trace)
    assert (result.cost, result.stopped_by) == (32, "optimal")
    assert not trace.named("trial")


def test_planted_tour_is_found():
    problem, tour = planted(60, 1)
    assert edges_of(reference.solve(problem, "lkh").tour) == edges_of(tour)


@pytest.mark.parametrize("algorithm", ["auto", "lkh"])
def test_hamiltonian_cycles_are_found_or_not_found(algorithm):
    assert reference.solve(leaper(1, 2, 8, 8, 0), algorithm).cost == 0
    odd = reference.solve(leaper(1, 2, 5, 5, 0), algorithm)
    assert not odd.feasible and "not found" in odd.message


@pytest.mark.parametrize(
    "file, optimum",
    [
        ("tsp/kroA100.tsp", 21282),
        ("tsp/gr120.tsp", 6942),
        ("tsp/linhp318.tsp", 45214),
        ("atsp/ftv170.atsp", 2755),
        ("atsp/rbg323.atsp", 1326),
        ("hcp/alb1000.hcp", 0),
    ],
)
@pytest.mark.slow
def test_published_optima(data, file, optimum):
    problem = reference.read(data / "tsplib" / file)
    result = reference.solve(problem, "lkh", target=optimum, runs=2)
    assert result.cost == optimum and reference.verify(problem, result)
