"""MEMOX and data perturbation: Lust and Teghem, Sec. 2.2.2."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference.core.budget import Budget, OutOfTime
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.rng import Random
from reference.motsp.instance import Instance
from reference.motsp.memox import (
    close_mate,
    crossover,
    least_crowded,
    memox,
    perturb,
    scaled_objectives,
    weights_for,
)
from reference.motsp.weighted import Aggregated, WeightedSums
from reference.pareto.archive import Member
from reference.pareto.nd_tree import new_archive
from tests.motsp import naive
from tests.support import edges_of, random_matrix, seeds


@given(seeds, st.integers(1, 40), st.integers(2, 4), st.sampled_from([1, 5, 10**6]))
def test_parents_and_weights_are_those_of_the_twin(seed, count, p, side):
    rng = random.Random(seed)
    points = [tuple(rng.randrange(side) - 2 for _ in range(p)) for _ in range(count)]
    members = [Member(point, None) for point in points]
    places = scaled_objectives(members)
    expected = naive.scaled(points)
    assert [list(place) for place in zip(*places)] == expected

    ours, theirs = Random(seed), Random(seed)
    for _ in range(3):
        first = least_crowded(places, ours)
        assert first == naive.least_crowded(expected, theirs)
        assert close_mate(places, first, ours) == naive.close_mate(expected, first, theirs)
        assert weights_for(members, first, places) == naive.parent_weights(points, points[first])


def test_a_member_far_from_the_crowd_is_the_first_parent():
    crowd_and_loner = [[*range(40), 2**20 - 1], [*range(2**20 - 40, 2**20), 0]]
    assert least_crowded(crowd_and_loner, Random(1)) == 40


@given(seeds, st.integers(4, 14), st.sampled_from([2, 100]))
def test_crossover_keeps_the_common_paths_and_joins_them_greedily(seed, n, high):
    rng = random.Random(seed)
    w = random_matrix(seed, n, 0, high)
    first = second = rng.sample(range(n), n)
    for _ in range(3):
        second = rng.choice(naive.two_exchanges(second))
    child = crossover(first, second, MatrixCosts(w), Random(seed))
    assert child == naive.crossover(first, second, w, Random(seed))
    closing = frozenset((first[-1], first[0]))
    assert (edges_of(first) & edges_of(second)) - {closing} <= edges_of(child)


def test_perturbation_fills_its_range_keeps_symmetry_and_spares_the_depot():
    matrix = perturb(Aggregated([[1000] * 21 for _ in range(21)]), 5, 20, Context()).matrix
    assert 950 <= min(map(min, matrix)) < 955 and 1045 < max(map(max, matrix)) <= 1050
    assert matrix == [list(column) for column in zip(*matrix)]
    assert matrix[20] == [1000] * 21


def test_perturbation_is_that_of_the_twin_and_ends_with_the_budget():
    W = naive.objectives(1, 8, high=10**6, low=-(10**6))
    twin = naive.Twin(W)
    costs = Aggregated(twin.aggregate([1, 2]))
    assert perturb(costs, 7, 8, Context()).matrix == twin.perturbed([1, 2], 7)
    with pytest.raises(OutOfTime):
        perturb(costs, 7, 8, Context(budget=Budget(interrupted=lambda: True)))


def test_memox_from_one_tour_and_no_solved_sum_has_the_trace_of_its_twin():
    W = naive.objectives(1, 30, 3)
    tour = list(range(30))
    twin = naive.Twin(W)
    twin.offer(tour)
    twin.memox(6, 10)

    instance = Instance(W)
    NS = new_archive(3)
    context = naive.recording()
    instance.store(NS, instance.z(tour), tour, context)
    memox(WeightedSums(instance), NS, 6, 10, context)
    twin.check(context, NS.front())
