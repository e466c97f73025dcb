"""1-trees, alpha, the ascent and candidates, against their definitions."""

from itertools import combinations, permutations

import pytest
from hypothesis import given

import reference
from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.tours import EdgeSet
from reference.tsp.alpha import alpha_row, beta_matrix, beta_rows
from reference.tsp.ascent import ascent
from reference.tsp.assignment import assignment
from reference.tsp.candidates import Candidates, alpha_nearest
from reference.tsp.one_tree import SparseGraph, Transformed, minimum_one_tree, sparse_one_tree
from reference.tsp.parameters import LkhParameters
from reference.tsp.preprocessing import preprocess
from tests.support import matrices, seeds, shortest_tour


def penalised(w, seed=0):
    return Transformed(MatrixCosts(w), [(seed >> i) % 7 - 3 for i in range(len(w))], 2)


def complete(D):
    return SparseGraph.of(
        [[j for j in range(D.n) if j != i] for i in range(D.n)], D.costs, D.precision
    )


def one_tree_length(D, special, required=()):
    """Kruskal's algorithm on the other nodes, with the required edge first."""
    edges = sorted(combinations(range(D.n), 2), key=lambda e: (e != required, D.d(*e)))
    total, part = sum([D.d(*e) for e in edges if special in e][:2]), list(range(D.n))
    for i, j in edges:
        if special not in (i, j) and part[i] != part[j]:
            total, part = total + D.d(i, j), [part[i] if p == part[j] else p for p in part]
    return total


@given(matrices(3, 9), seeds)
def test_one_tree_is_minimal_and_its_special_node_is_the_chosen_leaf(w, seed):
    D = penalised(w, seed)
    tree = minimum_one_tree(D, Budget())
    assert sum(D.d(*e) for e in tree.edges()) == one_tree_length(D, tree.special)
    spanning = [v for e in tree.edges()[:-1] for v in e]
    leaves = [v for v in range(D.n) if spanning.count(v) == 1]
    assert tree.special == max(
        leaves, key=lambda v: sorted(D.d(v, u) for u in range(D.n) if u != v)[1]
    )
    assert sparse_one_tree(complete(D), D.pi) == tree


@given(matrices(3, 9), seeds)
def test_figures_7_and_8_give_alpha_as_defined(w, seed):
    D = penalised(w, seed)
    tree = minimum_one_tree(D, Budget())
    beta, least = beta_matrix(tree), one_tree_length(D, tree.special)
    for i, b in beta_rows(tree):
        assert b == beta[i]
        defined = [
            one_tree_length(D, tree.special, (min(i, j), max(i, j))) - least for j in range(D.n)
        ]
        assert alpha_row(tree, D, i, b) == defined


@given(matrices(3, 40), seeds)
def test_candidates_are_sorted_by_alpha_and_cost(w, seed):
    D, k = penalised(w, seed), 1 + seed % 6
    tree = minimum_one_tree(D, Budget())
    ranked = alpha_nearest(tree, D, k, Budget())
    for i, b in beta_rows(tree):
        alphas = alpha_row(tree, D, i, b)
        order = sorted(set(range(D.n)) - {i}, key=lambda j: (alphas[j], w[i][j], i ^ j))
        assert ranked[i] == [(j, alphas[j]) for j in order[:k]]


def test_edges_shared_by_the_two_best_tours_come_first():
    D = penalised([[abs(i - j) for j in range(6)] for i in range(6)])
    candidates = Candidates([[2, 3, 5]] + [[0]] * 5, D)
    candidates.promote(EdgeSet([0, 1, 2, 3, 4, 5]), EdgeSet([0, 1, 3, 2, 4, 5]))
    assert candidates.nodes[0] == [1, 5, 2, 3]
    assert candidates.lengths[0] == [D.d(0, j) for j in (1, 5, 2, 3)]
    assert candidates.nodes[2] == [3, 0]


@given(matrices(3, 7))
def test_ascent_raises_the_bound_and_keeps_it_valid(w):
    D = Transformed(MatrixCosts(w), [0] * len(w), 100)
    pi = ascent(complete(D), D.pi, 100, 20, Context())
    assert (
        sparse_one_tree(complete(D), D.pi).w(D.pi)
        <= sparse_one_tree(complete(D), pi).w(pi)
        <= 100 * shortest_tour(w)
    )


@given(matrices(2, 6, symmetric=False))
def test_assignment_is_optimal_with_feasible_duals(w):
    n = len(w)
    before, u, v = assignment(MatrixCosts(w), Budget())
    least = min(
        sum(w[i][j] for j, i in enumerate(p))
        for p in permutations(range(n))
        if all(map(int.__ne__, p, range(n)))
    )
    assert sum(w[i][j] for j, i in enumerate(before)) == sum(u) + sum(v) == least
    assert all(u[i] + v[j] <= w[i][j] for i in range(n) for j in range(n) if i != j)


@pytest.mark.parametrize(
    "name, bound",
    [
        ("kroA100", 20936.5),
        ("lin318", 41881.1),
        ("pcb442", 50465.0),
        ("att532", 27415.7),
        ("rat783", 8772.2),
    ],
)
@pytest.mark.slow
def test_bounds_are_those_of_lkh(data, name, bound):
    prepared = preprocess(
        reference.read(data / f"tsplib/tsp/{name}.tsp").costs, LkhParameters(), Context()
    )
    # On lin318 the paper's rule stops the doubling of the step early, and the bound stays lower.
    tolerance = 2e-3 if name == "lin318" else 5e-4
    assert prepared.tree.w(prepared.pi) / 100 == pytest.approx(bound, rel=tolerance)
