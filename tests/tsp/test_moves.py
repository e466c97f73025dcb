"""The searches for single moves, and the construction of tours."""

import random
from itertools import combinations, count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.rng import Random
from reference.core.tours import EdgeSet, tour_edges
from reference.tsp.baselines import tour_in_order
from reference.tsp.basic_move import BasicMove
from reference.tsp.candidates import Candidates
from reference.tsp.chains import LONGEST_CHAIN
from reference.tsp.constraints import Constrained
from reference.tsp.construction import initial_tour, nearest_neighbour_tour, random_tour
from reference.tsp.non_sequential import NonSequentialMove
from reference.tsp.one_tree import Transformed
from reference.tsp.trial import KnownOptima, improve_from
from reference.tsp.tuned_move import TunedMove
from reference.tsp.working_tour import WorkingTour
from tests.support import cycles_after, edges_of, length, matrices, random_matrix, seeds
from tests.tsp import naive


def prepared(w, nodes, k, representation="auto"):
    costs = MatrixCosts(w)
    D = Transformed(costs, [0] * len(w), 1)
    return WorkingTour(nodes, D, representation), Candidates(costs.nearest(k, Budget()), D)


@settings(max_examples=120)
@given(matrices(5, 14), seeds, st.integers(2, 5), st.sampled_from(["list", "array", "two-level"]))
def test_both_forms_of_the_basic_move_find_what_the_naive_search_finds(w, seed, k, representation):
    nodes = nearest_neighbour_tour(MatrixCosts(w), seed % len(w), Budget())
    t1, t2 = nodes[-1], nodes[0]
    other = random.Random(seed).sample(nodes, len(w))
    protected, never_last = (EdgeSet(other), edges_of(other)) if seed % 2 else (None, ())
    expected = naive.basic_move(w, nodes, naive.nearest(w, 4), t1, t2, 0, k, never_last)
    for form in (BasicMove, TunedMove):
        move = form(*prepared(w, nodes, 4, representation), k, protected)
        assert (move.find(t1, t2, w[t1][t2]), move.best) == expected
        assert move.best_G == naive.open_gain(w, move.best)


def only_one_move(k, rng):
    """A tour 0, 1, 2, ..., and costs under which its one improvement is a random k-opt move."""
    n, t = 3 * k, []
    while not t or not naive.is_tour(range(n), t):
        t = [v for i in rng.sample(range(k), k) for v in rng.sample([3 * i, 3 * i + 1], 2)]
    w = [[1000] * n for _ in range(n)]
    for cost, edges in ((10, edges_of(range(n))), (9, [*naive.added(t), (t[-1], t[0])])):
        for a, b in edges:
            w[a][b] = w[b][a] = cost
    return w, t


@pytest.mark.parametrize("k", range(2, 10))
def test_a_move_of_k_edges_is_found_and_made_for_any_k_but_not_for_less(k):
    rng = random.Random(k)
    for _ in range(40):
        w, t = only_one_move(k, rng)
        nodes = list(range(len(w)))
        for form in (BasicMove, TunedMove) if k <= LONGEST_CHAIN else (BasicMove,):
            assert k == 2 or not form(*prepared(w, nodes, 3), k - 1).find(t[0], t[1], 10)
            move = form(*prepared(w, nodes, 3), k)
            assert move.find(t[0], t[1], 10) and move.best == t
            move.make_best()
            assert move.tour.tour.nodes() == naive.after(nodes, t)
            assert move.tour.length == 10 * len(w) - k
            assert set(map(frozenset, move.included)) == set(naive.added(t))


def test_the_tuned_search_refuses_more_edges_than_it_can_hold():
    with pytest.raises(ValueError, match="only BasicMove"):
        TunedMove(*prepared(random_matrix(1, 9), range(9), 3), LONGEST_CHAIN + 1)


def test_a_very_deep_search_can_be_stopped():
    looks = count()
    problem = reference.from_matrix(random_matrix(1, 80))
    parameters = {"move_type": 30, "subgradient": False}
    result = reference.solve(problem, "lkh", parameters, stop=lambda: next(looks) > 3000)
    assert result.stopped_by == "interrupt" and reference.verify(problem, result)


@given(matrices(6, 16), seeds, st.sampled_from([4, 5]))
def test_the_non_sequential_move_is_the_first_of_the_naive_search(w, seed, largest):
    rng = random.Random(seed)
    nodes = naive.after(nearest_neighbour_tour(MatrixCosts(w), 0, Budget()))
    barred, start = rng.sample(sorted(edges_of(nodes), key=sorted), 2), rng.choice(nodes)
    move = NonSequentialMove(*prepared(w, nodes, 4), lambda a, b: {a, b} not in barred, largest)
    found = (move.t[: move.split], move.t[move.split :]) if move.find(start, Budget()) else None
    moves = naive.non_sequential_moves(w, nodes, naive.nearest(w, 4), start, barred, largest)
    assert found == next(moves, None)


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


@given(matrices(3, 20), seeds)
def test_lists_of_neighbours_do_not_change_the_nearest_neighbour_tour(w, seed):
    first = seed % len(w)
    tour = nearest_neighbour_tour(MatrixCosts(w), first, Budget(), naive.nearest(w, 2))
    assert tour == naive.nearest_neighbour_tour(w, first)


def test_nearest_neighbour_looks_at_few_nodes_when_its_time_is_up():
    on_a_line = MatrixCosts([[abs(i - j) for j in range(30)] for i in range(30)])
    tour = nearest_neighbour_tour(on_a_line, 0, Budget(interrupted=lambda: True))
    assert sorted(tour) == list(range(30)) and tour[1] > 15


@given(seeds, st.integers(1, 9))
def test_every_construction_keeps_the_fixed_edges(seed, how_many):
    """With nine of them, they are the whole tour."""
    rng = random.Random(seed)
    fixed = rng.sample(tour_edges(rng.sample(range(9), 9)), how_many)
    w = random_matrix(seed, 9)
    costs = Constrained(MatrixCosts(w), fixed)
    for tour in (
        random_tour(costs, Random(seed)),
        initial_tour(costs, naive.nearest(w, 2), lambda i, j: False, Random(seed)),
        nearest_neighbour_tour(costs, seed % 9, Budget()),
        tour_in_order(costs, [3, 1, 0, 2], Context()).run(Context()),
    ):
        assert sorted(tour) == list(range(9)) and set(fixed) <= set(tour_edges(tour))
        assert costs.tour_cost(tour) == length(w, tour) + costs.offset
