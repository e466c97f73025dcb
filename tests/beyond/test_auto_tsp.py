"""`auto` for the TSP: each part against its definition, and the whole against known optima."""

import random
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
from reference.beyond import _epochs, repeated, tsp
from reference.beyond._population import Population
from reference.beyond.chained import ChainedSearch
from reference.beyond.effort import UNLIMITED, AutoParameters
from reference.beyond.partition import merged, partition_crossover
from reference.beyond.repeated import simplified
from reference.beyond.sparse import greedy_tour, neighbours, sparse_alpha_nearest
from reference.core.budget import Budget
from reference.core.context import Context, Search
from reference.core.costs import GraphCosts, MatrixCosts
from reference.core.problems import TSP
from reference.core.rng import Random
from reference.experiments.instances import leaper, planted
from reference.tsp.candidates import Candidates
from reference.tsp.constraints import Constrained
from reference.tsp.one_tree import SparseGraph, Transformed, sparse_one_tree
from reference.tsp.parameters import LkhParameters
from tests.support import (
    INSTANCES,
    all_tours,
    edges_of,
    length,
    matrices,
    random_matrix,
    random_points,
    seeds,
)
from tests.tsp import naive

CHAINED = {"crossover": False}


def euclidean(seed, n, **options):
    return reference.from_points(random_points(seed, n), metric="EUC_2D", **options)


# Floors of quality.


@pytest.mark.slow
@pytest.mark.parametrize("seed", [2, 7, 8])
def test_kicks_close_the_gap_that_the_first_descent_leaves(seed):
    """The yardstick is `lkh`, a different search, which solves instances of this size."""
    problem = euclidean(seed, 130)
    best = reference.solve(problem, "lkh", {"max_trials": 10, "initial_period": 20}).cost
    descended, kicked = (
        reference.solve(problem, "auto", {"effort": effort, **CHAINED}).cost for effort in (1, 40)
    )
    assert kicked <= best < descended < 1.015 * best


@pytest.mark.parametrize("method", [{}, CHAINED])
def test_the_bound_is_within_two_percent_and_ends_a_run_that_meets_it(method, monkeypatch):
    result = reference.solve(euclidean(1, 120), "auto", {"effort": 20, **method})
    assert 0.98 * result.cost < result.lower_bound < result.cost
    monkeypatch.setattr(ChainedSearch, "kick", lambda _: pytest.fail("there is no need to kick"))
    monkeypatch.setattr(Population, "generation", lambda _: pytest.fail("nor to cross tours"))
    line = reference.from_points([(x, 0) for x in range(20)])
    on_a_line = reference.solve(line, "auto", method, target=38)
    ring = [[min(abs(i - j), 20 - abs(i - j)) for j in range(20)] for i in range(20)]
    assert on_a_line.cost == 38
    assert reference.solve(reference.from_matrix(ring), "auto", method).stopped_by == "optimal"


def test_a_planted_tour_is_found():
    problem, tour = planted(40, 2)
    assert reference.solve(problem).cost == problem.costs.tour_cost(tour)


def test_an_asymmetric_planted_tour_is_found():
    """All costs are u[i] + v[j] plus a surcharge, which only the arcs of one tour are spared."""
    rng = random.Random(1)
    tour, u, v = rng.sample(range(40), 40), rng.sample(range(99), 40), rng.sample(range(99), 40)
    w = [[u[i] + v[j] + rng.randint(1, 30) for j in range(40)] for i in range(40)]
    for i, j in zip(tour, tour[1:] + tour[:1]):
        w[i][j] = u[i] + v[j]
    assert reference.solve(reference.from_matrix(w), "auto", {"effort": 20}).cost == sum(u + v)


def test_an_open_path_visits_copies_together_and_has_no_negative_bound():
    points = random_points(1, 14)
    best = reference.solve(reference.from_points(points), "exact", open=True).cost
    problem = reference.from_points(points * 12)
    assert reference.solve(problem, open=True, initial=range(168)).cost == best
    assert reference.solve(problem, "auto", {"effort": 1}, open=True, start=0).lower_bound >= 0


def test_no_early_stop_gives_a_worse_tour_than_an_immediate_one():
    problem = euclidean(1, 400)

    def cost_after(looks):
        count = iter(range(10**9))
        return reference.solve(problem, "auto", CHAINED, stop=lambda: next(count) >= looks).cost

    # The greedy tour is joined up after about two looks for each node.
    assert max(map(cost_after, range(790, 860, 10))) <= cost_after(0)


def test_copies_of_a_point_are_visited_together_and_counted_in_the_costs_that_are_heard():
    points, heard = random_points(1, 15, 80) * 4, []
    problem = reference.from_points(points, metric="GEO")  # two copies are 1 km apart
    best = reference.solve(reference.from_points(points[:15], metric="GEO"), "exact").cost
    start = list(range(15, 60)) + list(range(15))
    result = reference.solve(
        problem, "auto", CHAINED, initial=start, listener=lambda *said: heard.append(said)
    )
    assert reference.solve(problem, initial=start).cost == result.cost
    costs = [value for key, value in heard if key == "cost"]
    assert result.cost == costs[-1] == best + 45 and result.lower_bound is None
    assert costs[:2] == [problem.costs.tour_cost(start), problem.costs.tour_cost(range(15)) + 45]


@pytest.mark.parametrize("n, is_proved", [(12, True), (13, False)])
def test_the_smallest_problems_are_solved_exactly(n, is_proved, monkeypatch):
    calls, exact = [], tsp.exact_tour
    monkeypatch.setattr(tsp, "exact_tour", lambda *given: calls.append(given) or exact(*given))
    reference.solve(euclidean(1, n))
    assert bool(calls) == is_proved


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


@pytest.mark.slow
def test_more_kicks_are_never_worse_and_repeats_itself():
    problem = reference.read(INSTANCES / "clustered200.tsp")
    little, much, again = (
        reference.solve(problem, "auto", {"effort": effort, **CHAINED}) for effort in (1, 40, 40)
    )
    assert much.tour == again.tour and much.cost <= little.cost


def test_forced_edges_solve_a_hard_leaper():
    problem = leaper(7, 8, 15, 106, 0)
    assert reference.verify(problem, reference.solve(problem)).objectives == [(0,)]


# The amount of work.


def test_effort_is_a_percentage_and_a_time_limit_is_used_up():
    untimed, timed = Context(), Context(budget=Budget(deadline=1))
    steps = [AutoParameters(effort).steps(300, untimed) for effort in (0, 1, 50, 100, 1000)]
    assert steps == [300, 3, 150, 300, 3000] and AutoParameters(1).steps(5, untimed) == 1
    assert AutoParameters().steps(300, timed) == UNLIMITED > 10**15
    assert AutoParameters(50).steps(300, timed) == 150


def test_an_epoch_ends_after_n_failed_kicks_and_no_epoch_is_lost(monkeypatch):
    epochs, kick = {}, ChainedSearch.kick
    starts = []

    def begun(nodes, *others):
        starts.append(nodes)
        return ChainedSearch(nodes, *others)

    def watched(search):
        costs = epochs.setdefault(search, [search.cost])
        kick(search)
        costs.append(search.cost)

    monkeypatch.setattr(ChainedSearch, "kick", watched)
    monkeypatch.setattr(_epochs, "ChainedSearch", begun)
    problem = reference.from_matrix(random_matrix(4, 40, 0, 9999))
    result = reference.solve(problem, "auto", {"effort": 300, **CHAINED})
    assert sum(len(costs) - 1 for costs in epochs.values()) == 9 * 40
    *finished, _ = epochs.values()
    assert len(finished) >= 3 and all(costs.count(costs[-1]) == 41 for costs in finished)
    assert len(set(map(tuple, starts))) == len(epochs), "each epoch starts from another tour"
    assert result.cost <= min(costs[-1] for costs in epochs.values())


def test_repeated_runs_are_merged_until_the_bound_is_met():
    w = [[abs(i - j) for j in range(12)] for i in range(12)]
    first, second = list(range(12)), list(range(12))
    first[2:4], second[7:9] = (3, 2), (8, 7)

    def outcome(bound, runs):
        tours, starts = [first, second, second, second], []
        search = Search(lambda context: starts.append(context.initial) or tours.pop(0), bound)
        merging = repeated._repeated(search, MatrixCosts(w), AutoParameters(), runs)
        return length(w, merging.run(Context(initial=second))), starts

    assert outcome(bound=None, runs=1) == (24, [second])
    assert outcome(bound=None, runs=3) == (22, [second, None, None])
    assert outcome(bound=22, runs=4) == (22, [second, None])


# The chained search.


def chained(w, seed, fixed=()):
    costs = Constrained(MatrixCosts(w), fixed) if fixed else MatrixCosts(w)
    D, near = Transformed(costs, list(range(len(w))), 10), naive.nearest(w, 5)
    return ChainedSearch(list(range(len(w))), D, Candidates(near, D), near, Context(Random(seed)))


def test_a_kick_is_kept_unless_it_leaves_the_tour_longer():
    w = random_matrix(1, 40, 1, 20)
    search, outcomes, descend = chained(w, 1), set(), ChainedSearch.descend
    tried = []
    search.descend = lambda t: descend(search, t) or tried.append(search.tour.tour.nodes())
    for _ in range(40):
        before = search.tour.tour.nodes()
        search.kick()
        change = length(w, tried[-1]) - length(w, before)
        assert search.tour.tour.nodes() == (before if change > 0 else tried[-1])
        assert search.cost == length(w, search.tour.tour.nodes()) and not search.tour.stack
        if tried[-1] != before:
            outcomes.add(max(-1, min(1, change)))
    assert outcomes == {-1, 0, 1}


def test_a_kick_is_a_double_bridge_of_free_edges_and_the_descent_starts_from_its_nodes():
    fixed = [(i, i + 1) for i in range(0, 30, 2)]
    kicks = []
    for seed in range(20):
        search = chained(random_matrix(1, 30), seed, fixed)
        search.descend = kicks.append
        search.kick()
    assert len(kicks) == 20 and len(set(map(tuple, kicks))) > 15
    for t in kicks:
        tour = list(range(30))
        assert len(naive.cycles(tour, t[:4])) == len(naive.cycles(tour, t[4:])) == 2
        assert naive.is_tour(tour, t[:4], t[4:])
        assert not set(naive.removed(t)) & set(map(frozenset, fixed))


@pytest.mark.parametrize("seed", range(4))
def test_a_descent_makes_chains_of_three_opt_moves_from_every_node_that_it_touches(seed):
    w = random_matrix(seed, 24)
    d, near = naive.transformed(w, range(24), 10), naive.nearest(w, 5)
    p = LkhParameters(move_type=3, strict_pruning=False)
    tour, queue = list(range(24)), [5, 2]
    while queue:
        t1, touched = queue.pop(0), []
        for t2 in naive.neighbours(tour, t1):
            if not touched:
                tour, touched = naive.chain_of_moves(d, tour, near, t1, t2, p, (), [])
        queue = list(dict.fromkeys(queue + touched))
    search = chained(w, 1)
    search.descend([5, 2])
    assert search.tour.tour.nodes() == tour
    search.tour.undo()
    assert search.tour.tour.nodes() == list(range(24))


# Neighbours, the greedy tour and the candidates.


def test_neighbours_are_the_nearest_six_and_the_nearest_two_in_each_quadrant():
    rng = random.Random(1)
    points = [(rng.random() + 9 * (i % 3), rng.random() + 9 * (i % 2)) for i in range(60)]
    costs = reference.from_points(points).costs
    by_distance = naive.nearest(costs.rows(), 60)
    for (x, y), near, others in zip(points, neighbours(costs, Budget()), by_distance):
        expected = others[:6]
        for quadrant in ((True, True), (False, True), (False, False), (True, False)):
            within = [j for j in others if (points[j][0] > x, points[j][1] > y) == quadrant]
            expected += within[:2]
        assert near == list(dict.fromkeys(expected))
    w = random_matrix(1, 30)
    assert neighbours(MatrixCosts(w), Budget()) == naive.nearest(w, 20)


@given(seeds, st.integers(4, 25), st.sampled_from([2, 4, 25]))
def test_the_greedy_tour_has_every_shortest_edge_that_fitted(seed, n, k):
    w = reference.from_points(random_points(seed, n, 10**6)).costs.rows()
    near = naive.nearest(w, k)
    paths, taken = [[v] for v in range(n)], set()
    for i, j in sorted(combinations(range(n), 2), key=lambda e: w[e[0]][e[1]]):
        P, Q = (next((P for P in paths if v in (P[0], P[-1])), None) for v in (i, j))
        if P and Q and P is not Q and (j in near[i] or i in near[j]):
            paths.remove(Q)
            P[:] = (P if P[-1] == i else P[::-1]) + (Q if Q[0] == j else Q[::-1])
            taken.add(frozenset((i, j)))
    tour = greedy_tour(MatrixCosts(w), near, Budget())
    assert sorted(tour) == list(range(n)) and taken <= edges_of(tour)


@given(matrices(5, 15), st.integers(1, 6))
def test_sparse_candidates_are_ranked_by_alpha_and_cost_within_the_graph(w, k):
    n, pi = len(w), [v % 3 for v in range(len(w))]
    lists = [[(i + 1) % n, *row] for i, row in enumerate(naive.nearest(w, 2))]
    graph = SparseGraph.of(lists, MatrixCosts(w), 2)
    tree = naive.OneTree(naive.transformed(w, pi, 2), graph.nodes)
    found = sparse_alpha_nearest(MatrixCosts(w), graph, sparse_one_tree(graph, pi), pi, k, Budget())
    for i in range(n):
        ranked = sorted(graph.nodes[i], key=lambda j: (tree.alpha(i, j), w[i][j], j))
        assert found[i] == [(j, tree.alpha(i, j)) for j in ranked[:k]]


# Partition crossover, and graphs.


def naive_crossover(w, first, second):
    A, B = edges_of(first), edges_of(second)
    parts = []
    for edge in A ^ B:
        touching = [part for part in parts if any(edge & other for other in part)]
        parts = [part for part in parts if part not in touching] + [{edge}.union(*touching)]

    def gain(part):
        return sum(w[i][j] for i, j in part & A) - sum(w[i][j] for i, j in part & B)

    child = A
    for part in sorted(parts, key=gain, reverse=True):
        reached = {0}
        for _ in w:
            reached.update(*(edge for edge in child ^ part if edge & reached))
        if gain(part) > 0 and len(reached) == len(w):
            child = child ^ part
    return child


@given(seeds)
def test_partition_crossover_takes_each_gainful_component_that_leaves_one_tour(seed):
    rng, w = random.Random(seed), random_matrix(seed, 24, 0, 10**6)
    first, second = list(range(24)), list(range(24))
    for _ in range(4):
        i, j = sorted(rng.sample(range(24), 2))
        second[i:j] = second[i:j][::-1]
    child = partition_crossover(MatrixCosts(w), first, second)
    assert edges_of(child) == naive_crossover(w, first, second) and len(child) == 24
    shorter, longer = sorted((first, second), key=lambda tour: length(w, tour))
    for pair in ((first, second), (second, first)):
        assert edges_of(merged(MatrixCosts(w), *pair)) == naive_crossover(w, shorter, longer)


def test_of_two_equally_long_tours_the_second_is_kept_whole():
    level = MatrixCosts([[1] * 6 for _ in range(6)])
    assert merged(level, [0, 1, 2, 3, 4, 5], [0, 2, 1, 3, 4, 5]) == [0, 2, 1, 3, 4, 5]


def test_simplifying_a_graph_keeps_every_cycle_and_leaves_no_rule_to_apply():
    shrunk = 0
    for seed in range(40):
        rng = random.Random(seed)
        edges = edges_of(rng.sample(range(7), 7))
        edges |= {frozenset(rng.sample(range(7), 2)) for _ in range(5)}
        graph = GraphCosts(7, map(tuple, edges))
        simple = simplified(TSP(graph), graph)
        fixed = set(map(frozenset, simple.fixed_edges))
        for tour in filter(lambda tour: edges_of(tour) <= edges, all_tours(7)):
            assert simple.costs.tour_cost(tour) == 0 and fixed <= edges_of(tour)
        for v, adjacent in enumerate(simple.costs.adjacent):
            needed = [u for u in adjacent if {u, v} in fixed]
            assert (len(adjacent) == 2) == (len(needed) == 2)
        shrunk += simple.costs.adjacent != graph.adjacent
    assert shrunk >= 10
