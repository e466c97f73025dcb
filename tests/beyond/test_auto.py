import random

import pytest
from hypothesis import given, settings

import reference
from reference.beyond.partition import partition_crossover
from reference.beyond.sparse import greedy_tour, neighbours, sparse_alpha_nearest
from reference.beyond.three_opt import ThreeOpt
from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.experiments.instances import leaper
from reference.motsp.instance import Instance
from reference.motsp.weighted import Solved, WeightedSums
from reference.pareto.archive import Member, SortedArchive
from reference.tsp.candidates import alpha_nearest
from reference.tsp.one_tree import SparseGraph, Transformed, sparse_one_tree
from tests.support import (
    INSTANCES,
    length,
    matrices,
    random_clusters,
    random_matrix,
    random_points,
    seeds,
)


@settings(max_examples=15)
@given(matrices(13, 15), matrices(13, 14, symmetric=False))
def test_tours_are_optimal_on_small_instances(w, directed):
    for problem in map(reference.from_matrix, (w, directed)):
        result, best = (
            reference.solve(problem, "auto", {"effort": 300}),
            reference.solve(problem, "exact").cost,
        )
        assert result.lower_bound <= best == result.cost


@pytest.mark.parametrize(
    "points", [[(1, 1)] * 40, [(i, 0) for i in range(40)], random_points(1, 1200, 5)]
)
def test_degenerate_geometry(points):
    problem = reference.from_points(points, metric="MAN_2D")
    result = reference.solve(problem, "auto", {"effort": 10})
    assert (
        reference.verify(problem, result)
        and result.cost == {1: 0, 40: 78, 25: 26}[len(set(points))]
    )


@pytest.mark.parametrize("symmetric", [True, False])
def test_clusters_are_optimal_on_small_instances(symmetric):
    problem = reference.from_matrix(
        random_matrix(1, 30, symmetric=symmetric), clusters=random_clusters(1, 30, 11)
    )
    assert reference.solve(problem).cost == reference.solve(problem, "exact").cost


def test_fronts_are_exact_on_a_small_instance():
    problem = reference.combine(
        *(reference.from_points(random_points(k, 12), metric="EUC_2D") for k in (1, 2))
    )
    found, exact = (
        reference.solve(problem, *how).front for how in (("auto", {"effort": 300}), ("exact",))
    )
    assert [point.objectives for point in found] == [point.objectives for point in exact]


@pytest.mark.slow
def test_more_effort_is_never_worse_and_repeats_itself():
    problem = reference.read(INSTANCES / "clustered200.tsp")
    little, much, again = (
        reference.solve(problem, "auto", {"effort": effort}) for effort in (1, 40, 40)
    )
    assert much.tour == again.tour and much.cost <= little.cost


@given(matrices(4, 20), seeds)
def test_partition_crossover_returns_a_tour_no_longer_than_the_first(w, seed):
    first = random.Random(seed).sample(range(len(w)), len(w))
    child = partition_crossover(
        MatrixCosts(w), first, first[:3][::-1] + first[3:-3] + first[3:][-3:][::-1]
    )
    assert sorted(child) == sorted(first) and length(w, child) <= length(w, first)


def test_partition_crossover_takes_the_best_of_both():
    costs = reference.from_points(
        [(x, 0) for x in range(8)] + [(x, 9) for x in range(8)][::-1]
    ).costs
    best = list(range(16))
    first, second = best[:], best[:]
    first[2:4], second[10:12] = (3, 2), (11, 10)
    assert costs.tour_cost(partition_crossover(costs, first, second)) == costs.tour_cost(best)


@given(matrices(4, 15))
def test_sparse_alpha_is_alpha_when_the_graph_is_complete(w):
    costs, pi = MatrixCosts(w), list(range(len(w)))
    near = neighbours(costs, Budget())
    graph = SparseGraph.of(near, costs, 1)
    tree = sparse_one_tree(graph, pi)
    dense = alpha_nearest(tree, Transformed(costs, pi, 1), 20, Budget())
    assert list(map(sorted, sparse_alpha_nearest(costs, graph, tree, pi, 20, Budget()))) == list(
        map(sorted, dense)
    )
    assert sorted(greedy_tour(costs, near, Budget())) == pi


@given(seeds)
def test_three_opt_neighbours_have_their_stated_objectives(seed):
    instance, rng = Instance([random_matrix(seed + k, 10) for k in (0, 1)]), random.Random(seed)
    sums, tour = WeightedSums(instance), rng.sample(range(10), 10)
    sums.solved = [Solved([1, 1], rng.sample(range(10), 10), []) for _ in range(6)]
    found = list(
        ThreeOpt(sums)(instance, Member(instance.z(tour), tour), SortedArchive(), Context())
    )
    assert found and all(sorted(T) == sorted(tour) and instance.z(T) == z for z, T in found)


def test_forced_edges_solve_a_hard_leaper():
    problem = leaper(7, 8, 15, 106, 0)
    assert reference.verify(problem, reference.solve(problem)).objectives == [(0,)]
