"""Cluster optimisation and its parts, against brute force. The choice among ties counts too."""

from itertools import product

import pytest

from reference.gtsp.cluster_optimization import best_pair, cluster_optimization, shortest_path
from tests.gtsp.cases import best_choice, path_weight, random_case, spent_after
from tests.support import length


@pytest.mark.parametrize("m", range(1, 7))
def test_co_is_the_best_choice_of_vertices(m):
    for seed in range(20):
        G, T = random_case(seed, m, 2 * m + 3, symmetric=False)
        sizes = [len(G.cluster[x]) for x in T]
        smallest = sizes.index(min(sizes))
        backwards_from_smallest = [(smallest - k) % m for k in range(m)]
        expected = best_choice(G, T, backwards_from_smallest, length)
        found = cluster_optimization(G, T)
        assert (found.nodes, found.weight) == (expected, length(G.w, expected))


def test_co_out_of_time_keeps_one_vertex_and_optimises_the_rest():
    for seed in range(20):
        G, T = random_case(seed, 4, 14, symmetric=False)
        sizes = [len(G.cluster[x]) for x in T]
        others = [i for i in range(4) if i != sizes.index(min(sizes))]
        found = cluster_optimization(G, T, spent_after(0))
        assert found.weight == length(G.w, best_choice(G, T, others, length))
        assert found.weight == length(G.w, found.nodes) <= length(G.w, T)


@pytest.mark.parametrize("m", range(1, 6))
def test_shortest_path_is_decided_from_its_end(m):
    for seed in range(20):
        G, P = random_case(seed, m, 2 * m + 3, symmetric=False)
        expected = best_choice(G, P, range(m - 1, -1, -1), path_weight)
        found = shortest_path(G.w, [G.cluster[x] for x in P])
        assert (found.nodes, found.weight) == (expected, path_weight(G.w, expected))


def test_best_pair_is_the_first_of_the_best():
    for seed in range(40):
        G, (p, x, e, r) = random_case(seed, 4, 14, symmetric=False)
        X, E = G.cluster[x], G.cluster[e]
        options = [(path_weight(G.w, [p, *pair, r]), *pair) for pair in product(X, E)]
        assert best_pair(G.w, p, X, E, r) == min(options, key=lambda option: option[0])
