"""The instance, the starting tour and the standard clustering, each against its definition."""

from itertools import product

import pytest

from reference.core.budget import Budget, OutOfTime
from reference.core.costs import MatrixCosts
from reference.core.problems import TSP
from reference.gtsp.instance import Instance, nearest_neighbour, standard_clusters
from tests.gtsp.cases import random_case, random_problem, spent_after, w_min
from tests.support import length, random_matrix


def test_w_min_is_the_shortest_edge_from_one_cluster_to_another():
    for seed in range(10):
        G, T = random_case(seed, 5, 12, symmetric=False)
        assert all(G.between(x, y) == w_min(G, x, y) for x, y in product(range(12), repeat=2))
        assert G.tour(T).weight == length(G.w, T)


def test_w_min_gives_up_when_time_is_out():
    G, _ = random_case(1, 5, 12)
    with pytest.raises(OutOfTime):
        G.precalculate_w_min(spent_after(3))


@pytest.mark.parametrize("symmetric", [True, False])
def test_a_tsp_has_a_cluster_for_each_vertex(symmetric):
    w = random_matrix(1, 4, symmetric=symmetric)
    G = Instance.of(TSP(MatrixCosts(w)))
    assert (G.w, G.m, G.clusters) == (w, 4, [[0], [1], [2], [3]])
    assert G.directed != symmetric
    assert not Instance(w, G.clusters).directed


def naive_nearest_neighbour(G, r, steps):
    tour = [G.clusters[(r - 1) % G.m][0]]
    for _ in range(steps):
        allowed = [x for X in G.clusters if not set(X) & set(tour) for x in X]
        tour.append(min(allowed, key=lambda x: G.w[tour[-1]][x]))
    return tour


def test_run_r_goes_to_the_nearest_vertex_from_cluster_r():
    for seed, r in product(range(10), range(9)):
        G, _ = random_case(seed, 7, 16, symmetric=False)
        assert nearest_neighbour(G, r, Budget()) == naive_nearest_neighbour(G, r, 6)


def test_out_of_time_the_other_clusters_follow_in_order():
    G, _ = random_case(1, 7, 20)
    begun = naive_nearest_neighbour(G, 3, 2)
    rest = [X[0] for X in G.clusters if not set(X) & set(begun)]
    assert nearest_neighbour(G, 3, spent_after(2)) == begun + rest


def naive_clusters(w, m):
    nodes = range(len(w))
    centres = [max(nodes, key=lambda v: w[v][0])]
    while len(centres) < m:
        others = [v for v in nodes if v not in centres]
        centres.append(max(others, key=lambda v: min(w[v][c] for c in centres)))

    def centre_of(v):
        return v if v in centres else min(centres, key=lambda c: w[v][c])

    return [[v for v in nodes if centre_of(v) == c] for c in centres]


def test_standard_clusters_gather_round_far_apart_centres():
    for seed, m in product(range(15), (1, 3, 6, 12)):
        costs = random_problem(seed, 1, 12, symmetric=False).costs
        assert standard_clusters(costs, m) == naive_clusters(costs.rows(), m)
