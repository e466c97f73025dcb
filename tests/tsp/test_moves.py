"""The searches for single moves, against recursions written from the paper. Covers chains.py."""

import random
from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.rng import Random
from reference.core.tours import EdgeSet
from reference.tsp.basic_move import BasicMove
from reference.tsp.candidates import Candidates
from reference.tsp.construction import initial_tour, nearest_neighbour_tour
from reference.tsp.non_sequential import NonSequentialMove
from reference.tsp.one_tree import Transformed
from reference.tsp.trial import KnownOptima, improve_from
from reference.tsp.working_tour import WorkingTour
from tests.support import cycles_after, edges_of, length, matrices, random_matrix, seeds


def prepared(w, nodes, k, representation="auto"):
    costs = MatrixCosts(w)
    D = Transformed(costs, [0] * len(w), 1)
    return WorkingTour(nodes, D, representation), Candidates(costs.nearest(k, Budget()), D)


def chains(w, nodes, near, t, G, k):
    """Every chain of k removed edges that meets the gain and disjunctivity criteria."""
    if len(t) == 2 * k:
        yield t, G
        return
    links = EdgeSet(nodes)
    for a in near[t[-1]]:
        for b in sorted((links.pred[a], links.suc[a])):
            is_new = {a, b} not in [set(t[i : i + 2]) for i in range(0, len(t), 2)]
            if w[t[-1]][a] < G and not links.has(t[-1], a) and is_new:
                yield from chains(w, nodes, near, [*t, a, b], G - w[t[-1]][a] + w[a][b], k)


def naive_move(w, nodes, near, k, barred):
    for size in range(2, k + 1):
        found = chains(w, nodes, near, nodes[:2], w[nodes[0]][nodes[1]], size)
        feasible = [(t, G) for t, G in found if cycles_after(nodes, t)[0] == 1]
        for t, G in feasible:
            if w[t[-1]][t[0]] < G:
                return True, t
    allowed = [(t, G) for t, G in feasible if G > 0 and frozenset(t[-2:]) not in barred]
    return False, max(allowed, key=lambda entry: entry[1], default=([], 0))[0]


@settings(max_examples=120)
@given(matrices(5, 14), seeds, st.integers(2, 5), st.sampled_from(["array", "two-level"]))
def test_basic_move_is_that_of_the_recursion(w, seed, k, representation):
    rng = random.Random(seed)
    nodes = nearest_neighbour_tour(MatrixCosts(w), seed % len(w), Budget())
    nodes, other = nodes[-1:] + nodes[:-1], rng.sample(nodes, len(w))
    move = BasicMove(
        *prepared(w, nodes, 4, representation), k, EdgeSet(other) if seed % 2 else None
    )
    expected = naive_move(w, nodes, move.candidates.nodes, k, edges_of(other) if seed % 2 else ())
    assert (move.find(nodes[0], nodes[1], w[nodes[0]][nodes[1]]), move.best) == expected


@given(matrices(6, 25), seeds)
def test_a_chain_improves_the_tour_or_leaves_it(w, seed):
    nodes = random.Random(seed).sample(range(len(w)), len(w))
    move, known = BasicMove(*prepared(w, nodes, 3), 3), KnownOptima(len(w))
    for t1 in list(range(len(w))) * 2:
        before = move.tour.tour.nodes()
        touched = improve_from(move, t1, move.tour.link[2 * t1], 10**6, Context())
        after = move.tour.tour.nodes()
        assert length(w, after) < length(w, before) if touched else after == before
    assert known.after(known.hash(nodes), move.tour.stack) == known.hash(after)


def test_an_improving_double_bridge_is_found():
    found = 0
    for seed in range(60):
        w, nodes = random_matrix(seed, 9), list(range(9))
        bridges = [
            nodes[:a] + nodes[c:d] + nodes[b:c] + nodes[a:b] + nodes[d:]
            for a, b, c, d in combinations(range(9), 4)
            if min(b - a, c - b, d - c, 9 + a - d) > 1
        ]
        tour, candidates = prepared(w, nodes, 8)
        move = NonSequentialMove(tour, candidates, lambda a, b: True, largest=4)
        if min(length(w, bridge) for bridge in bridges) < tour.length:
            assert move.find(0, Budget())
            tour.make(move.t, move.k, move.split)
            assert tour.length == length(w, tour.tour.nodes()) < length(w, nodes)
            found += 1
    assert found > 20


def test_both_families_of_non_sequential_moves_occur():
    families = set()
    for seed in range(150):
        w = random_matrix(seed, 14)
        nodes = nearest_neighbour_tour(MatrixCosts(w), 0, Budget())
        move = NonSequentialMove(*prepared(w, nodes, 4), lambda a, b: True)
        if move.find(0, Budget()):
            first, second = move.t[: move.split], move.t[move.split : 2 * move.k]
            assert (cycles_after(nodes, first)[0], cycles_after(nodes, first, second)[0]) == (2, 1)
            families.add((len(first) // 2, len(second) // 2))
    assert families == {(2, 2), (2, 3), (3, 2)}


def test_initial_tour_follows_preferred_edges_then_candidates():
    costs, near = MatrixCosts(random_matrix(1, 9)), [[(i + 4) % 9, (i + 1) % 9] for i in range(9)]
    tour = initial_tour(costs, near, lambda i, j: j == (i + 1) % 9, Random(3))
    assert edges_of(tour) == edges_of(range(9))
    tour = initial_tour(costs, [row[:1] for row in near], lambda i, j: False, Random(3))
    assert all((b - a) % 9 == 4 for a, b in zip(tour, tour[1:]))
