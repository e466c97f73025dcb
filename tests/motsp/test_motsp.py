"""Also covers two_phase.py and pls.py, through `solve`."""

import random
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.rng import Random
from reference.motsp.dichotomic import phase_one
from reference.motsp.instance import Instance
from reference.motsp.memox import crossover, least_crowded, perturb
from reference.motsp.mlk import MLK, invert_path
from reference.motsp.relinking import path
from reference.motsp.weighted import Aggregated, WeightedSums
from reference.pareto.archive import Archive
from reference.pareto.dominance import dominates, weakly_dominates
from tests.support import all_tours, edges_of, length, minimal, random_matrix, seeds

QUICK = {"memox": {"iterations": 20}}


def objectives(seed, n, p=2, high=100):
    return [random_matrix(seed + k, n, 0, high) for k in range(p)]


def z(W, tour):
    return tuple(length(w, tour) for w in W)


def reversals(T):
    return [T[:i] + T[i:j][::-1] + T[j:] for i, j in combinations(range(1, len(T) + 1), 2)]


@pytest.mark.parametrize(
    "algorithm", ["auto", "twoppls", "pls2", "di-lk-a", "di-lk-p", "pls", "memox", "relink"]
)
@pytest.mark.parametrize("n, p", [(1, 2), (2, 2), (3, 3), (4, 2), (9, 2), (9, 3), (6, 4)])
def test_fronts_are_true_and_nondominated(algorithm, n, p):
    problem = reference.combine(*map(reference.from_matrix, objectives(n, n, p)))
    assert reference.verify(
        problem, reference.solve(problem, algorithm, QUICK.get(algorithm)), checks=["nondominated"]
    )


@pytest.mark.parametrize(
    "algorithm, parameters",
    [
        ("twoppls", {}),
        ("pls2", {}),
        ("pls", {}),
        ("pls", {"scheme": "angel"}),
        ("relink", {"pls": True}),
    ],
)
@pytest.mark.parametrize("n, p", [(14, 2), (8, 3)])
def test_a_finished_archive_is_a_pareto_local_optimum_set(algorithm, parameters, n, p):
    W = objectives(5, n, p)
    front = reference.solve(
        reference.combine(*map(reference.from_matrix, W)), algorithm, parameters
    ).front
    neighbours = {z(W, T) for point in front for T in reversals(list(point.tour))}
    assert all(any(weakly_dominates(point.objectives, y) for point in front) for y in neighbours)


@settings(max_examples=10)
@given(seeds)
def test_phase_one_finds_the_best_tour_of_every_weighted_sum(seed):
    W = objectives(seed, 8)
    found = [point for point, _ in phase_one(WeightedSums(Instance(W)), 20, Context()).front()]
    every = minimal(z(W, T) for T in all_tours(8))
    for a in range(21):
        assert min(a * x + (20 - a) * y for x, y in found) == min(
            a * x + (20 - a) * y for x, y in every
        )


def test_phase_one_ends_with_a_solver_that_answers_at_random():
    class Careless(WeightedSums):
        def solve(self, weights, costs, trials, context):
            return context.rng.permutation(costs.n)

    W = objectives(1, 12)
    front = phase_one(Careless(Instance(W)), 1, Context()).front()
    assert [point for point, _ in front] == minimal(z(W, tour) for _, tour in front)


def naive_start(W, s, alpha, prose):
    PS = Archive()

    def improve_path(P, d, R, G):
        gains = [[w[P[i]][P[i + 1]] - w[P[i]][P[-1]] for w in W] for i in range(len(P) - 2)]
        if d >= alpha:
            g, _, i = max(
                (g[k] + G[k] * prose, -k, -i) for i, g in enumerate(gains) for k in range(len(W))
            )
            return g > 0 and PS.update(z(W, P[: 1 - i] + P[:-i:-1]), None)
        for i, g in enumerate(gains):
            Q, G_new = P[: i + 1] + P[:i:-1], [a + b for a, b in zip(G, g)]
            if P[i] not in R and max(G_new) > 0 and not dominates(z(W, s if prose else P), z(W, Q)):
                if PS.update(z(W, Q), None):
                    improve_path(Q, d + 1, {*R, P[i]}, G_new)
        return None

    for place in range(len(s)):
        improve_path(s[place:] + s[:place], 1, set(), [0] * len(W))
    return [point for point, _ in PS.front()]


@given(seeds, st.integers(2, 3), st.integers(1, 4), st.booleans(), st.sampled_from([3, 100]))
def test_mlk_is_its_naive_twin(seed, p, alpha, prose, high):
    W, s = objectives(seed, 9, p, high), random.Random(seed).sample(range(9), 9)
    front = MLK(alpha, prose=prose).start(Instance(W), s, Context()).front()
    assert [point for point, _ in front] == naive_start(W, s, alpha, prose)
    assert all(point == z(W, invert_path(*solution)) for point, solution in front)


@given(seeds)
def test_relinking_takes_the_reducing_exchange_nearest_to_the_line(seed):
    W, rng = objectives(seed, 10), random.Random(seed)
    T, guide = rng.sample(range(10), 10), rng.sample(range(10), 10)
    (x0, y0), (x1, y1) = z(W, T), z(W, guide)

    def offsets(T):
        closer = [
            U
            for U in reversals(T)
            if len(edges_of(U) - edges_of(guide)) < len(edges_of(T) - edges_of(guide))
        ]
        return {
            tuple(U): abs((z(W, U)[0] - x0) * (y1 - y0) - (z(W, U)[1] - y0) * (x1 - x0))
            for U in closer
        }

    for point, U, distance in path(Instance(W), T, guide):
        assert offsets(T)[tuple(U)] == min(offsets(T).values())
        assert (point, distance) == (z(W, U), len(edges_of(U) - edges_of(guide)))
        T = U
    assert not offsets(T)


def test_the_parts_of_memox():
    first, second = [0, 1, 2, 3, 4, 5, 6, 7], [0, 1, 5, 4, 3, 2, 7, 6]
    child = crossover(first, second, MatrixCosts(random_matrix(1, 8)), Random(1))
    assert sorted(child) == first and edges_of(first) & edges_of(second) <= edges_of(child)
    crowd_and_loner = [[*range(40), 2**20 - 1], [*range(2**20 - 40, 2**20), 0]]
    assert least_crowded(crowd_and_loner, Random(1)) == 40
    changed = perturb(Aggregated([[1000] * 20 for _ in range(20)]), 5, 20, Context()).matrix
    assert 950 <= min(map(min, changed)) < 960 and 1040 < max(map(max, changed)) <= 1050
    assert changed == [list(column) for column in zip(*changed)]


def test_objectives_of_very_different_sizes_both_get_their_optimum():
    large, small = random_matrix(1, 12, 0, 10**10), random_matrix(2, 12, 0, 20)
    front = phase_one(WeightedSums(Instance([large, small])), 20, Context()).front()
    optima = [reference.solve(reference.from_matrix(w), "exact").cost for w in (large, small)]
    assert [front[0][0][0], front[-1][0][1]] == optima


def test_a_run_cut_short_is_spread_over_the_front():
    W, calls = objectives(1, 60), iter(range(10**9))
    result = reference.solve(
        reference.combine(*map(reference.from_matrix, W)), "twoppls", stop=lambda: next(calls) > 100
    )
    (best_first, worst_second), (worst_first, best_second) = (
        result.front[0].objectives,
        result.front[-1].objectives,
    )
    assert result.stopped_by == "interrupt" and len(result.front) >= 3
    assert 3 * best_first < worst_first and 3 * best_second < worst_second
