"""The adapted 2-opt and 3-opt against a naive twin of Section 3.1, on whole traces."""

from itertools import combinations, product

import pytest

from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.problems import TSP
from reference.core.rng import Random
from reference.gtsp.adaptation import (
    AdaptationParameters,
    adapted_opt,
    first_improvement,
    local_optimization,
    neighbourhood,
)
from reference.gtsp.cluster_optimization import cluster_optimization
from reference.gtsp.instance import Instance, nearest_neighbour
from tests.gtsp.cases import (
    best_choice,
    random_case,
    random_problem,
    random_tour,
    spent_after,
    traced_run,
)
from tests.support import all_tours, edges_of, length

OPTIONS = [1, 2, 3, 4, 5]


def two_opt(problem, p, context):
    return adapted_opt(2, problem, p, context)


def three_opt(problem, p, context):
    return adapted_opt(3, problem, p, context)


def naive_neighbours(G, T, k):
    """Yield each neighbour as the list of the paths that it joins, in the documented order."""
    m = len(T)
    heaviest_first = sorted(range(m), key=lambda i: G.w[T[i]][T[(i + 1) % m]], reverse=True)
    for i, j in map(sorted, combinations(heaviest_first, 2)):
        A = T[i + 1 : j + 1]
        rest = T[j + 1 :] + T[: i + 1]
        if len(A) > 1:
            yield [rest, A[::-1]]
            if G.directed:
                yield [rest[::-1], A]
    if k == 3:
        for i, j, l in combinations(range(m), 3):
            A, B = T[i + 1 : j + 1], T[j + 1 : l + 1]
            rest = T[l + 1 :] + T[: i + 1]
            for middle in ([A[::-1], B[::-1]], [B, A], [B, A[::-1]], [B[::-1], A]):
                yield [rest, *middle]


def joined(paths):
    return [x for path in paths for x in path]


def naive_L(G, paths):
    T = joined(paths)
    for k in range(len(paths)):
        joint = len(joined(paths[:k]))
        T = best_choice(G, T, [joint - 1, joint], length)
    return T


def naive_search(G, T, k, option):
    """Return the final tour and the trace. Every neighbour is built and weighed in full."""

    def CO(T):
        return cluster_optimization(G, T).nodes

    def quick_improve(paths):
        if option in (3, 4):
            return naive_L(G, paths)
        return CO(joined(paths)) if option == 5 else joined(paths)

    trace = [("start_tour", T, length(G.w, T))]
    if option in (2, 4, 5):
        T = CO(T)
    while True:
        for paths in naive_neighbours(G, T, k):
            neighbour = quick_improve(paths)
            if length(G.w, neighbour) < length(G.w, T):
                T = CO(neighbour) if option in (2, 4) else neighbour
                trace.append(("adapted_move", T, length(G.w, T)))
                break
        else:
            return T, trace


@pytest.mark.parametrize("option", OPTIONS)
@pytest.mark.parametrize("k, prepare", [(2, two_opt), (3, three_opt)])
def test_the_whole_trace_is_the_naive_one(k, prepare, option):
    for seed, symmetric in product(range(7), (True, False)):
        m = 4 + seed
        problem = random_problem(seed + option, m, 2 * m, symmetric)
        start = random_tour(seed, problem.clusters)
        found = traced_run(prepare, problem, AdaptationParameters(option), initial=start)
        assert found == naive_search(Instance.of(problem), start, k, option)


def test_by_default_run_r_takes_option_2_from_nn_r():
    assert AdaptationParameters().option == 2
    problem = random_problem(1, 9, 25)
    G = Instance.of(problem)
    found = traced_run(two_opt, problem, AdaptationParameters(), rng=Random(4))
    assert found == naive_search(G, nearest_neighbour(G, 4, Budget()), 2, option=2)


def paths_of(pieces, m):
    """The pieces of the tour 0, 1, ..., m - 1, written out."""
    paths = []
    for first, last in pieces:
        step = 1 if first <= last else -1
        paths.append([place % m for place in range(first, last + step, step)])
    return paths


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("k", [2, 3])
def test_the_neighbours_come_in_the_documented_order(k, symmetric):
    G = Instance.of(random_problem(0, 7, 7, symmetric))
    weights = [G.w[i][(i + 1) % 7] for i in range(7)]
    found = [paths_of(pieces, 7) for pieces in neighbourhood(weights, k, G.directed)]
    assert found == list(naive_neighbours(G, list(range(7)), k))


@pytest.mark.parametrize("k", [2, 3])
def test_the_neighbourhood_holds_every_tour_within_k_edges(k):
    edges = frozenset(edges_of(range(7)))
    neighbours = [joined(paths_of(pieces, 7)) for pieces in neighbourhood([1] * 7, k)]
    all_edge_sets = {frozenset(edges_of(T)) for T in all_tours(7)}
    within_k = {other for other in all_edge_sets if len(other - edges) <= k}
    assert {frozenset(edges_of(T)) for T in neighbours} | {edges} == within_k


def test_L_returns_its_tour_and_what_it_saves():
    for seed, cuts in product(range(10), [(1, 2), (3, 6), (2, 5)]):
        G, T = random_case(seed, 7, 18, symmetric=False)
        paths = [T[: cuts[0]], T[cuts[0] : cuts[1]], T[cuts[1] :]]
        expected = naive_L(G, paths)
        assert local_optimization(G, paths) == (expected, length(G.w, T) - length(G.w, expected))


@pytest.mark.parametrize("m", [1, 2, 3])
def test_few_clusters_get_co_in_both_directions_and_forwards_on_ties(m):
    for seed, symmetric in product(range(10), (True, False)):
        problem = random_problem(seed, m, 7, symmetric)
        start = random_tour(seed, problem.clusters)
        both = [cluster_optimization(Instance.of(problem), T) for T in (start, start[::-1])]
        tour, _ = traced_run(two_opt, problem, AdaptationParameters(1), initial=start)
        assert tour == min(both, key=lambda T: T.weight).nodes


def test_the_run_ends_at_the_first_tour_that_reaches_the_target():
    gtsp = random_problem(1, 10, 10)
    start = random_tour(1, gtsp.clusters)
    _, whole = naive_search(Instance.of(gtsp), start, 2, option=1)
    _, tour, weight = whole[2]
    for problem in (gtsp, TSP(gtsp.costs)):
        found = traced_run(two_opt, problem, AdaptationParameters(1), initial=start, target=weight)
        assert found == (tour, whole[:3])


def test_the_false_weight_of_a_fixed_edge_does_not_reach_the_target():
    problem = TSP(random_problem(1, 10, 10).costs, fixed_edges=[(0, 1)])
    start = list(range(10))
    found = traced_run(two_opt, problem, AdaptationParameters(1), initial=start, target=0)
    assert found == naive_search(Instance.of(problem), start, 2, option=1)


@pytest.mark.parametrize("option", OPTIONS)
def test_a_pass_that_is_cut_short_never_lengthens_the_tour(option):
    G, nodes = random_case(1, 6, 24)
    T = cluster_optimization(G, nodes)
    assert first_improvement(G, T, 3, option, Context())
    assert first_improvement(G, T, 3, option, Context(budget=spent_after(0))) is None
    for looks in range(1, 20):
        found = first_improvement(G, T, 3, option, Context(budget=spent_after(looks)))
        assert found is None or found.weight < T.weight
