"""LK_tsp against a naive twin of Section 2 and Algorithm 1, on whole traces."""

import random

import pytest

from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.problems import TSP
from reference.core.rng import Random
from reference.gtsp.instance import Instance, nearest_neighbour
from reference.gtsp.simple import SimpleParameters, lk_simple, lk_tsp
from tests.gtsp.cases import moved, path_weight, random_problem, run_until, traced_run
from tests.support import length


def naive_lk_tsp(w, T, alpha):
    """Return the final tour and the trace. Every path and tour is weighed in full."""
    trace = [("start_tour", T, length(w, T))]

    def improve_path(P, depth, R):
        places = [i for i in range(len(P) - 1) if P[i] not in R]
        gains = {i: path_weight(w, P) - path_weight(w, moved(P, i)) for i in places}
        if depth >= alpha and places:
            places = [max(places, key=gains.get)]
        for i in places:
            if gains[i] > 0:
                Q = moved(P, i)
                trace.append(("simple_move", depth, Q, P[i], P[i + 1], gains[i]))
                if length(w, Q) < length(w, T):
                    return Q
                if shorter := improve_path(Q, depth + 1, R | {P[i]}):
                    return shorter
        return None

    while True:
        attempts = (improve_path(T[j:] + T[:j], 1, set()) for j in range(len(T)))
        shorter = next(filter(None, attempts), None)
        if shorter is None:
            return T, trace
        T = shorter
        trace.append(("simple_tour", T))


def tsp_and_start(seed, n):
    return TSP(random_problem(seed, n, n).costs), random.Random(seed).sample(range(n), n)


@pytest.mark.parametrize("alpha", [1, 2, 3, 4])
def test_the_whole_trace_is_the_naive_one(alpha):
    for seed in range(20):
        problem, start = tsp_and_start(seed, 3 + seed % 11)
        found = traced_run(lk_simple, problem, SimpleParameters(alpha), initial=start)
        assert found == naive_lk_tsp(problem.costs.rows(), start, alpha)


def test_by_default_run_r_backtracks_to_depth_3_from_nn_r():
    problem, _ = tsp_and_start(1, 14)
    start = nearest_neighbour(Instance.of(problem), 5, Budget())
    found = traced_run(lk_simple, problem, SimpleParameters(), rng=Random(5))
    assert found == naive_lk_tsp(problem.costs.rows(), start, 3)


def test_no_gainful_first_move_is_left():
    for seed in range(20):
        problem, start = tsp_and_start(seed, 12)
        w = problem.costs.rows()
        T = lk_tsp(w, start, 2, Context())
        for P in (T[j:] + T[:j] for j in range(12)):
            gainful = [i for i in range(11) if w[P[i]][P[i + 1]] > w[P[-1]][P[i]]]
            assert all(length(w, moved(P, i)) >= length(w, T) for i in gainful)


def test_the_run_ends_at_the_first_tour_that_reaches_the_target():
    problem, start = tsp_and_start(1, 12)
    w = problem.costs.rows()
    _, trace = naive_lk_tsp(w, start, 3)
    second = [event[1] for event in trace if event[0] == "simple_tour"][1]
    settings = {"initial": start, "target": length(w, second)}
    assert traced_run(lk_simple, problem, SimpleParameters(), **settings)[0] == second


@pytest.mark.parametrize("alpha", [1, 3])
def test_an_interrupt_allows_no_further_move(alpha):
    for seed in range(10):
        problem, _ = tsp_and_start(seed, 12)
        _, trace = run_until("simple_move", lk_simple, problem, SimpleParameters(alpha))
        assert sum(1 for event in trace if event[0] == "simple_move") <= 1
