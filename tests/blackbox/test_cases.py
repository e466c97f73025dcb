"""The cases have what they promise, by definitions that are written out here."""

from itertools import combinations, permutations
from math import inf

import pytest

import reference
from reference.core.rng import Random
from reference.oracle.blackbox._cases import KINDS
from reference.oracle.blackbox._families import USUAL
from reference.oracle.blackbox._optima import with_best
from reference.oracle.blackbox._schedule import Order, drawn, orders
from reference.oracle.blackbox._scope import METRICS, Scope
from tests.blackbox import sound

FAMILY = {family.name: family for family in USUAL}


def case_of(name, n, seed=1, form="matrix", **scope):
    return drawn(Order(FAMILY[name], form, n), Scope(**scope), Random(seed))


def value(case, tour):
    if case.kind == "orienteering":
        return sum(case.scores[v] for v in set(tour))
    return [sound.length(costs.rows(), tour) for costs in case.all_costs]


def by_brute_force(case):
    matrices = [costs.rows() for costs in case.all_costs]
    if case.kind == "orienteering":
        limit = case.max_length * case.all_costs[0].scale
        return sound.best_route(matrices[0], case.scores, limit)[1]
    if case.kind == "gtsp":
        return [sound.best_of_each(matrices[0], case.clusters)[1]]
    (point,) = {tuple(z) for _, z in sound.whole_front(matrices)}
    return list(point)


@pytest.mark.parametrize("kind", KINDS)
def test_a_planted_solution_is_optimal(kind):
    ways = [("planted", "matrix", "EUC_2D"), ("lattice", "matrix", "EUC_2D")]
    ways += [("lattice", "points", metric) for metric in METRICS if kind != "atsp"]
    checked = 0
    for seed, (name, form, metric) in enumerate(ways * 4):
        case = case_of(name, 6 + seed % 2, seed, form, kind=kind, metric=metric)
        if case.best:
            assert value(case, case.best[0]) == by_brute_force(case)
            checked += 1
    assert checked >= 6


def test_the_perverse_tour_is_the_optimum_of_the_paper():
    for k in (1, 2, 5):
        case = case_of("perverse", 8 * k)
        assert value(case, case.best[0]) == [8 * k]


def test_branching_agrees_with_the_dynamic_programme():
    for name in ("clustered", "zeros", "costs-2^31"):
        case = with_best(case_of(name, 13), is_thorough=True)
        optimum = reference.solve(reference.from_matrix(case.tables[0]), "exact").cost
        assert case.is_proved and value(case, case.best[0]) == [optimum]


@pytest.mark.parametrize("kind", ["tsp", "atsp"])
def test_families_that_say_so_keep_the_triangle_inequality(kind):
    for family in Scope(kind, triangle=True).families("matrix"):
        for seed in range(4):
            (w,) = case_of(family.name, 11, seed, kind=kind).tables
            assert all(w[i][j] <= w[i][k] + w[k][j] for i, j, k in permutations(range(11), 3))


def test_a_default_matrix_is_symmetric_with_whole_numbers_from_0():
    for family in Scope().families("matrix"):
        (w,) = case_of(family.name, 16).tables
        assert all(w[i][j] == w[j][i] for i, j in combinations(range(16), 2))
        assert all(type(cost) is int and 0 <= cost < inf for row in w for cost in row)
        assert not any(w[i][i] for i in range(16))


@pytest.mark.parametrize("bits", [16, 24, 31, 53])
def test_costs_and_sums_pass_each_width(bits):
    small, large = case_of(f"sums-2^{bits}", 10), case_of(f"costs-2^{bits}", 40)
    assert max(small.numbers) < 2**bits < 10 * min(small.numbers)
    assert 2**bits <= min(large.numbers) and 40 * max(large.numbers) < 2**63


def test_the_sizes_cross_every_power_of_two_and_end_at_the_limit():
    sizes = {order.n for order in orders(Scope(), 1, False)}
    assert sizes >= {*range(1, 102), 127, 128, 129, 255, 256, 257} and max(sizes) == 300
    sizes = {order.n for order in orders(Scope(min_nodes=500, max_nodes=600), 1, False)}
    assert sizes >= {511, 512, 513} and (min(sizes), max(sizes)) == (500, 600)
