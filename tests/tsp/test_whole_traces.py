"""Whole runs, event by event: against the naive twins, and the tuned search against the plain."""

import random

import pytest

import reference
from reference.experiments.instances import leaper
from reference.tsp.baselines import OptParameters
from reference.tsp.lkh import LkhParameters
from reference.tsp.original import LkParameters
from reference.tsp.tuned_move import TunedMove
from tests.support import random_matrix, random_points
from tests.tsp import naive


def costs(seed, n):
    """In turn: points in the plane, many ties, costs without any geometry, and negative costs."""
    if seed % 4 == 0:
        return reference.from_points(random_points(seed, n), metric="EUC_2D").costs.rows()
    low, high = [(1, 9), (0, 1000), (-30, 30)][seed % 4 - 1]
    return random_matrix(seed, n, low, high)


def traced(c, algorithm, parameters, **options):
    trace = naive.Trace()
    problem = reference.from_matrix(c)
    return reference.solve(problem, algorithm, parameters, trace=trace, **options), trace


@pytest.mark.parametrize("seed", range(32))
def test_lkh_does_what_its_naive_twin_does(seed):
    rng = random.Random(seed)
    k = 2 + seed // 4 % 4
    c = costs(seed, n=[34, 26, 18, 14][k - 2])
    parameters = {
        "move_type": k,
        "max_trials": rng.choice([0, 8]) if k > 3 else 8,
        "max_candidates": rng.choice([2, 3, 4]),
        "candidates": rng.choice(["alpha", "alpha", "nearest"]),
        "subgradient": rng.choice([True, False]),
        "ascent_candidates": rng.choice([2, 5]),
        "initial_period": rng.choice([2, 4]),
        "precision": rng.choice([10, 100]),
        "non_sequential": rng.choice([True, True, False]),
        "extra_pruning": rng.choice([True, False, False]),
        "alpha_below": rng.choice([0, 0, 1, 40]),
        "patience": rng.choice([1, 1, 3]),
        "strict_pruning": rng.choice([True, True, False]),
    }
    initial = rng.sample(range(len(c)), len(c)) if seed % 3 == 0 else None
    expected = []
    best, bound = naive.lkh(c, LkhParameters(**parameters), seed, expected, initial)
    for tuned in (True, False):
        result, trace = traced(c, "lkh", {**parameters, "tuned": tuned}, seed=seed, initial=initial)
        assert trace == expected
        assert (naive.edges(result.tour), result.lower_bound) == (best, bound)


@pytest.mark.parametrize("seed", range(12))
def test_the_preprocessing_does_what_its_naive_twin_does(seed):
    c = costs(seed, 12)
    parameters = {"max_trials": 1, "ascent_candidates": [50, 2, 2][seed % 3]}
    parameters["initial_period"] = [0, 16, 3][seed % 3]
    parameters["patience"] = 10 if seed >= 8 else 1
    expected = []
    best, bound = naive.lkh(c, LkhParameters(**parameters), 1, expected)
    result, trace = traced(c, "lkh", parameters)
    assert trace == expected
    assert (naive.edges(result.tour), result.lower_bound) == (best, bound)


@pytest.mark.parametrize("last_penalties", [True, False])
@pytest.mark.parametrize("variant", [1, 2])
def test_where_w_cannot_rise_lkh_does_what_its_naive_twin_does(variant, last_penalties):
    c = leaper(1, 2, 5, 6, variant).costs.rows()
    parameters = {"move_type": 3, "initial_period": 6, "last_penalties": last_penalties}
    expected = []
    best, bound = naive.lkh(c, LkhParameters(**parameters), 1, expected)
    result, trace = traced(c, "lkh", parameters)
    assert trace == expected and naive.edges(result.tour) == best
    assert result.lower_bound == bound == 30 * 100 * (variant - 1)


@pytest.mark.parametrize("seed", range(16))
def test_lk_does_what_its_naive_twin_does(seed):
    c = costs(seed, 22)
    parameters = {
        "max_trials": 6,
        "neighbours": 3 + seed % 3,
        "reduction": seed // 4,
        "non_sequential": seed % 5 != 0,
        "close_up": "first" if seed % 3 == 0 else "best",
    }
    expected = []
    best = naive.lk(c, LkParameters(**parameters), seed, expected)
    result, trace = traced(c, "lk", parameters, seed=seed)
    assert trace == expected and result.tour == best


@pytest.mark.parametrize("lam", [2, 3])
@pytest.mark.parametrize("seed", range(8))
def test_lambda_opt_does_what_its_naive_twin_does(lam, seed):
    c = costs(seed, 18)
    neighbours = OptParameters().neighbours if seed < 4 else 3
    start = naive.nearest_neighbour_tour(c, (seed - 1) % 18)
    expected = []
    best = naive.lambda_opt(c, lam, start, naive.nearest(c, neighbours or 18), expected)
    result, trace = traced(c, f"{lam}opt", {"neighbours": neighbours}, seed=seed)
    assert trace == expected and result.tour == best
    assert traced(c, "nn", {}, seed=seed)[0].tour == naive.after(start)


def beyond_64_bits():
    """With a precision of a million, single edges and gains no longer fit in a machine word."""
    rows = reference.from_points(random_points(3, 40), metric="EUC_2D").costs.rows()
    return reference.from_matrix([[cost * 10**11 + 7 for cost in row] for row in rows])


TWIN_CASES = {
    "points": (reference.from_points(random_points(1, 50)), {"initial_period": 5}),
    "a grid full of ties": (
        reference.from_points([(x, y) for x in range(7) for y in range(7)], metric="MAN_2D"),
        {"subgradient": False},
    ),
    "three values of cost": (reference.from_matrix(random_matrix(1, 30, 1, 3)), {"precision": 1}),
    "large costs": (beyond_64_bits(), {"precision": 10**6, "subgradient": False}),
    "asymmetric": (reference.from_matrix(random_matrix(2, 16, symmetric=False)), {"precision": 1}),
    "fixed edges": (
        reference.from_points(random_points(2, 30), fixed_edges=[(0, 9), (9, 4), (20, 21)]),
        {"subgradient": False, "extra_pruning": True, "matrix_limit": 0},
    ),
}


@pytest.mark.parametrize("case", TWIN_CASES)
def test_the_tuned_search_has_the_trace_of_the_plain_one_on_every_tour(case):
    problem, parameters = TWIN_CASES[case]
    traces = []
    for tuned in (False, True):
        for tour in ("list", "array", "two-level"):
            traces.append(naive.Trace())
            settings = {**parameters, "max_trials": 3, "tuned": tuned, "tour": tour}
            reference.solve(problem, "lkh", settings, trace=traces[-1])
    assert traces[0].named("basic_move")
    assert all(trace == traces[0] for trace in traces)


@pytest.mark.parametrize(
    "parameters, is_tuned", [({}, True), ({"tuned": False}, False), ({"move_type": 6}, False)]
)
def test_the_tuned_search_runs_by_default_and_only_then(parameters, is_tuned, monkeypatch):
    calls, find = [], TunedMove.find
    monkeypatch.setattr(TunedMove, "find", lambda *given: calls.append(given) or find(*given))
    _, trace = traced(costs(2, 12), "lkh", {"subgradient": False, "max_trials": 1, **parameters})
    assert trace.named("basic_move") and bool(calls) == is_tuned
