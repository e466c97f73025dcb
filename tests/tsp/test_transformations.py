"""Fixed edges and asymmetric costs as plain symmetric costs."""

import pytest
from hypothesis import given

import reference
from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.tsp.asymmetric import JonkerVolgenant
from reference.tsp.constraints import Constrained, usable
from reference.tsp.parameters import LkhParameters
from reference.tsp.preprocessing import preprocess
from reference.tsp.reduction import symmetric_costs
from tests.support import all_tours, length, matrices, random_matrix, shortest_tour
from tests.tsp import naive


@given(matrices(3, 3, symmetric=False))
def test_the_tours_of_the_cities_are_the_shortest_tours_of_the_doubled_nodes(w):
    costs = JonkerVolgenant(MatrixCosts(w))
    ranked = sorted(all_tours(6), key=costs.tour_cost)
    genuine = ranked[:4]  # two tours of the cities, each listed in both directions
    assert sorted(map(costs.directed, genuine)) == [[0, 1, 2], [0, 1, 2], [0, 2, 1], [0, 2, 1]]
    assert costs.tour_cost(ranked[3]) < costs.tour_cost(ranked[4])
    for tour in genuine:
        cities = costs.directed(tour)
        assert costs.tour_cost(tour) == length(w, cities) + costs.offset
        assert naive.edges(costs.doubled(cities)) == naive.edges(tour)


@given(matrices(3, 6, symmetric=False))
def test_the_doubled_costs_are_those_that_the_manual_of_operations_states(w):
    n, entries = len(w), [cost for row in w for cost in row]
    F = (n + 1) * (max(entries) - min(entries)) + 1
    expected = [[0 if i == j else F for j in range(2 * n)] for i in range(2 * n)]
    for i in range(n):
        for j in range(n):
            expected[n + i][j] = expected[j][n + i] = -2 * F if i == j else w[i][j]
    costs = JonkerVolgenant(MatrixCosts(w))
    low, high = costs.span()
    assert costs.rows() == expected and low <= -2 * F and high == F
    for i, near in enumerate(costs.nearest(2 * n, Budget())):
        assert near == naive.nearest(expected, n)[i]
        assert [j for j in range(2 * n) if usable(costs, i, j)] == sorted(near[1:])


@given(matrices(3, 6, symmetric=False))
def test_the_head_start_makes_an_assignment_free_and_no_arc_negative(w):
    n, costs = len(w), JonkerVolgenant(MatrixCosts(w))
    pi, arcs = costs.head_start(Budget())
    d = naive.transformed(costs.rows(), pi, 1)
    assert sorted(v for arc in arcs for v in arc) == list(range(2 * n))
    assert all(d[i][j] == 0 for i, j in arcs) and -sum(pi) <= shortest_tour(w)
    assert all(d[n + i][j] >= 0 for i in range(n) for j in range(n) if i != j)


def test_the_assignment_leads_the_candidates_only_while_its_duals_are_the_penalties():
    stayed = set()
    for seed in range(12):
        costs = JonkerVolgenant(
            MatrixCosts(random_matrix(seed, 9, 0, 3 + 20 * seed, symmetric=False))
        )
        first, arcs = costs.head_start(Budget())
        prepared = preprocess(costs, LkhParameters(initial_period=4), Context())
        has_stayed = prepared.pi == [100 * value for value in first]
        stayed.add(has_stayed)

        tree = naive.OneTree(naive.transformed(costs.rows(), prepared.pi, 100))
        partner = {i: j for arc in arcs for i, j in (arc, arc[::-1])}
        for i, near in enumerate(tree.alpha_nearest(costs.rows(), 7)):
            expected = {partner[i]: 0} if has_stayed else {}
            for j in near:
                if usable(costs, i, j):
                    expected.setdefault(j, tree.alpha(i, j))
            assert prepared.candidates[i] == list(expected.items())[:5]
    assert stayed == {False, True}


def test_fixed_edges_take_no_place_among_the_candidates():
    w = random_matrix(1, 12)
    costs = symmetric_costs(reference.from_matrix(w, fixed_edges=[(0, 5), (0, 7)]))
    assert isinstance(costs, Constrained) and costs.nearest(3, Budget())[0][:2] == [5, 7]
    prepared = preprocess(costs, LkhParameters(candidates="nearest"), Context())
    others = [j for j in naive.nearest(w, 12)[0] if j not in (5, 7)]
    assert [j for j, _ in prepared.candidates[0]] == others[:5]
    assert {len(row) for row in prepared.candidates} == {5}


@pytest.mark.parametrize("algorithm", ["lkh", "lk", "3opt"])
@pytest.mark.parametrize("symmetric", [True, False])
def test_no_move_ever_removes_a_fixed_edge(algorithm, symmetric):
    w, trace = random_matrix(3, 14, symmetric=symmetric), naive.Trace()
    problem = reference.from_matrix(w, fixed_edges=[(3, 0), (0, 1), (4, 2)])
    parameters = {"subgradient": False, "move_type": 2} if algorithm == "lkh" else {}
    reference.solve(problem, algorithm, parameters, runs=3, trace=trace)
    costs = symmetric_costs(problem)
    chains = [values[0] for values in trace.named("basic_move") + trace.named("lk_exchange")]
    for t, u, _ in trace.named("non_sequential_move") + trace.named("lk_double_bridge"):
        chains += [t, u]
    if algorithm == "lkh":  # a chain of moves may pass through a tour that lacks one
        chains = [t[:2] for t in chains]
    assert chains and not any(costs.is_fixed(*x) for t in chains for x in naive.removed(t))


def test_an_asymmetric_run_starts_from_the_given_tour_and_hears_its_target_in_true_costs():
    w, start = random_matrix(1, 12, symmetric=False), list(range(12))
    problem, trace = reference.from_matrix(w), naive.Trace()
    target = length(w, start) - 1
    result = reference.solve(problem, "3opt", initial=start, target=target, trace=trace)
    assert trace.named("lk_start") == [[naive.after(symmetric_costs(problem).doubled(start))]]
    ((_, gain),) = trace.named("lk_exchange")
    assert result.cost == length(w, start) - gain
