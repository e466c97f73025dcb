"""Sec. 6: the graphs of the path dissimilarity problem, and the two ways to find paths in them."""

import math
import random
from fractions import Fraction
from itertools import combinations, islice

import pytest

import reference
from reference.core.costs import MatrixCosts
from reference.grasp.graphs import farthest_pair, sparse_edges
from reference.grasp.paths import Graph, iterative_penalty, yen
from tests.grasp.twins import simple_paths
from tests.support import length, random_matrix

N = 7


def graphs():
    """Costs, edges and two ends. There are ties and zeros, and some ends cannot be reached."""
    for seed in range(45):
        rng = random.Random(seed)
        c = random_matrix(seed, N, 0, [1, 3, 50][seed % 3])
        density = rng.choice([0.3, 0.6, 0.8])
        edges = [(i, j, c[i][j]) for i, j in combinations(range(N), 2) if rng.random() < density]
        rng.shuffle(edges)
        yield c, edges, *rng.sample(range(N), 2)


def test_yen_lists_all_simple_paths_in_order():
    for c, edges, start, end in graphs():
        graph = Graph(N, edges)
        paths = simple_paths(N, edges, start, end)
        assert list(islice(yen(graph, start, end), len(paths) + 1)) == paths
        assert list(map(graph.length, paths)) == [length(c, path, closed=False) for path in paths]


def test_the_shortest_path_keeps_its_root_and_avoids_the_banned_next_nodes():
    for _, edges, start, end in graphs():
        paths = simple_paths(N, edges, start, end)
        for path in paths[-3:]:
            root, banned = path[: len(path) // 2], [path[len(path) // 2], 3]
            allowed = [P for P in paths if P[: len(root)] == root and P[len(root)] not in banned]
            assert Graph(N, edges).shortest_path(root, end, banned) == next(iter(allowed), None)


def steps(path):
    return [frozenset(pair) for pair in zip(path, path[1:])]


@pytest.mark.parametrize("percent", [1, 10, 33, 100])
def test_each_round_takes_the_lightest_path_and_penalises_its_edges(percent):
    for _, edges, start, end in graphs():
        paths = sorted(simple_paths(N, edges, start, end))
        first = {frozenset((i, j)): N * cost + 1 for i, j, cost in edges}
        weight = dict(first)
        expected = []
        while paths and len(expected) < 20:
            totals = [sum(weight[step] for step in steps(path)) for path in paths]
            expected.append(paths[totals.index(min(totals))])
            for step in steps(expected[-1]):
                weight[step] += math.ceil(Fraction(first[step] * percent, 100))
        graph = Graph(N, edges)
        assert list(islice(iterative_penalty(graph, start, end, percent), 20)) == expected
        assert graph.weights == Graph(N, edges).weights


def test_penalties_push_the_path_elsewhere():
    graph = Graph(4, [(0, 1, 50), (1, 3, 50), (0, 2, 57), (2, 3, 57)])
    assert [P[1] for P in islice(iterative_penalty(graph, 0, 3, 10), 4)] == [1, 1, 2, 1]


def test_an_edge_is_penalised_in_both_directions():
    graph = Graph(4, [(0, 1, 10), (1, 2, 10), (2, 3, 10), (0, 2, 25), (1, 3, 25)])
    first, second = islice(iterative_penalty(graph, 0, 3, 1000), 2)
    assert (first, second) == ([0, 1, 2, 3], [0, 1, 3])  # and not back along 2, 1


def test_the_ends_are_the_first_farthest_pair():
    for seed in range(60):
        n = 2 + seed % 5
        c = random_matrix(seed, n, 0, 5)
        farthest = max(combinations(range(n), 2), key=lambda pair: c[pair[0]][pair[1]])
        assert farthest_pair(MatrixCosts(c)) == farthest


def test_the_graph_has_the_short_edges_and_a_minimum_spanning_tree():
    for seed in range(40):
        n = 2 + seed % 10
        pairs = list(combinations(range(n), 2))
        cost = dict(zip(pairs, random.Random(seed).sample(range(1, 100), len(pairs))))
        kept = {pair for pair in pairs if cost[pair] < max(cost.values()) / 10}
        component = list(range(n))
        for i, j in sorted(pairs, key=cost.get):  # Kruskal's algorithm
            if component[i] != component[j]:
                kept.add((i, j))
                component = [component[i] if old == component[j] else old for old in component]
        c = [[cost.get((min(i, j), max(i, j)), 0) for j in range(n)] for i in range(n)]
        assert sparse_edges(MatrixCosts(c)) == [(*pair, cost[pair]) for pair in sorted(kept)]


@pytest.mark.parametrize("x, is_kept", [(999, True), (1000, False)])
def test_an_edge_must_be_shorter_than_a_tenth_of_the_longest(x, is_kept):
    costs = reference.from_points([(0, 0), (x, 0), (500, 0), (10000, 0)], metric="EUC_2D").costs
    assert ((0, 1, x) in sparse_edges(costs)) == is_kept
