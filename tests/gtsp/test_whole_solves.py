import csv
import random
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reference
from reference.core.budget import Budget
from reference.core.context import Context
from reference.gtsp.adaptation import neighbourhood
from reference.gtsp.cluster_optimization import cluster_optimization
from reference.gtsp.exact_variation import Exact
from reference.gtsp.instance import Instance, Path, nearest_neighbour, standard_clusters
from reference.gtsp.lk import LK, VARIATIONS, GtspLkParameters
from reference.gtsp.simple import lk_tsp
from reference.gtsp.variations import Shortest
from tests.support import (
    all_tours,
    edges_of,
    length,
    matrices,
    random_clusters,
    random_matrix,
    seeds,
    shortest_gtsp_tour,
)

ALGORITHMS = [
    ("auto", {}),
    *(("gtsp-lk", {"variation": name}) for name in VARIATIONS),
    *((f"gtsp-{k}opt", {"option": option}) for k in (2, 3) for option in range(1, 6)),
]


def instance(w, seed, m):
    G = Instance(w, random_clusters(seed, len(w), m))
    G.precalculate_w_min(Budget())
    return G, [random.Random(seed).choice(cluster) for cluster in G.clusters]


def w_co(G, nodes, closed=False):
    return min(length(G.w, choice, closed) for choice in product(*(G.cluster[v] for v in nodes)))


@given(matrices(6, 12, symmetric=False), seeds, st.integers(1, 6))
def test_cluster_optimization(w, seed, m):
    G, T = instance(w, seed, m)
    best = cluster_optimization(G, T)
    assert best.weight == length(w, best.nodes) == w_co(G, T, True)
    assert [G.number[v] for v in best.nodes] == [G.number[v] for v in T]


@given(matrices(12, 19, symmetric=False), seeds, st.integers(4, 9))
def test_algorithms_3_and_4_give_the_naive_shortest_path(w, seed, m):
    G, P = instance(w, seed, m)
    path = Path(P, length(w, P, False))
    for i in range(1, m - 2):
        assert Exact(G, True).gain(path, i) == w_co(G, P) - w_co(G, P[: i + 1] + P[:i:-1])


def naive_lk(G, T, p):
    """Algorithm 2 with whole paths, recursion and no speed-up but the paper's own."""
    w, m, kind = G.w, G.m, p.variation

    def best(nodes, places, closed=False):
        choices = product(*(G.cluster[nodes[i]] for i in places))
        options = [[dict(zip(places, c)).get(i, v) for i, v in enumerate(nodes)] for c in choices]
        return min(options, key=lambda option: length(w, option, closed))

    def rearranged(P, i):
        return best(
            P[: i + 1] + P[:i:-1], {"basic": [], "closest": [i], "shortest": [i, i + 1]}[kind]
        )

    def gain(P, i):
        Q = rearranged(P, i)
        Q[i] = min(G.cluster[P[i]], key=lambda x: w[x][P[-1]]) if kind == "closest" else Q[i]
        return length(w, P, False) - length(w, Q, False)

    def improve_path(P, depth, R):
        places = [i for i in range(1, m - 2) if G.number[P[i]] not in R]
        if depth >= p.alpha and places:
            top = places[0]
            for i in places:
                assumed = G.between(P[i], P[i + 1]) - G.between(P[i], P[-1])
                if gain(P, i) > gain(P, top) and (kind != "shortest" or assumed > gain(P, top)):
                    top = i
            places = [top]
        for i in places:
            Q, w_T = rearranged(P, i), length(w, T)
            margin = [
                w[P_o[-1]][P_o[0]],
                Fraction(w_T, m),
                w[P[i]][P[i + 1]],
                0,
                Fraction(w_T, 2 * m),
            ]
            if length(w, Q, False) + margin[p.acceptance - 1] < w_T:
                closed = best(Q, [] if kind == "basic" else [m - 1, 0], True)
                closed = (
                    closed
                    if length(w, closed) < w_T
                    else improve_path(Q, depth + 1, {*R, G.number[P[i]]})
                )
                if length(w, closed) < w_T:
                    return closed
        return T

    idle = j = 0
    while idle < m:
        P_o, j = T[j:] + T[:j], (j + 1) % m
        found = improve_path(P_o, 1, set())
        T, idle = (
            (T, idle + 1)
            if found is T
            else (cluster_optimization(G, found).nodes if p.co else found, 0)
        )
    return T


@pytest.mark.parametrize("variation", ["basic", "closest", "shortest"])
@given(
    w=matrices(12, 18),
    seed=seeds,
    alpha=st.integers(1, 3),
    rule=st.integers(1, 5),
    co=st.booleans(),
)
def test_algorithm_2_is_its_naive_twin(variation, w, seed, alpha, rule, co):
    (G, T), p = instance(w, seed, 7), GtspLkParameters(variation, alpha, rule, co)
    found = LK(VARIATIONS[variation](G, co), p, G.tour(T), Context()).run()
    assert (found.nodes, found.weight) == (naive_lk(G, T, p), length(w, found.nodes))


@given(matrices(10, 14), seeds)
def test_quick_bounds_hold(w, seed):
    G, P = instance(w, seed, 6)
    path, rules = Path(P, length(w, P, False)), Shortest(G, False)
    assert all(rules.gain(path, i) <= rules.gain_at_most(path, i) for i in (1, 2, 3))
    assert rules.closing_at_least(path) <= rules.close_up(path).weight


@pytest.mark.parametrize("algorithm, parameters", ALGORITHMS)
def test_tours_are_true_and_few_clusters_are_solved(algorithm, parameters):
    for m in range(1, 7):
        w = random_matrix(m, 9, -5, 40, symmetric=parameters.get("variation", "exact") != "exact")
        clusters = random_clusters(m, 9, m)
        problem = reference.from_matrix(w, clusters=clusters)
        result = reference.solve(problem, algorithm, parameters)
        assert reference.verify(
            problem, result, checks=["clusters"] * (parameters.get("option") in (2, 4, 5))
        )
        assert m > 3 or result.cost == shortest_gtsp_tour(w, clusters)


def test_neighbourhood_holds_every_tour_within_three_edges():
    twice, T = list(range(7)) * 2, list(range(7))

    def nodes(first, last):
        return twice[first : last + 1] if first <= last else twice[last : first + 1][::-1]

    for k in (2, 3):
        found = {
            frozenset(edges_of([v for p in pieces for v in nodes(*p)]))
            for pieces in neighbourhood([1] * 7, k)
        }
        near = {frozenset(edges_of(U)) for U in all_tours(7) if len(edges_of(U) - edges_of(T)) <= k}
        assert found | {frozenset(edges_of(T))} == near


def test_theorem_1():
    """Vertices 1, 2, 2', 3, 4, 5. Only edges at 2 and 2' weigh anything, and 2' -> 4 does not."""
    w = [
        [int(i != j and bool({i, j} & {1, 2}) and {i, j} != {2, 4}) for j in range(6)]
        for i in range(6)
    ]
    clusters, T = [[0], [1, 2], [3], [4], [5]], [0, 1, 3, 4, 5]
    assert cluster_optimization(Instance(w, clusters), T).weight == 2
    assert {length(w, [T[i] for i in order]) for order in all_tours(5)} == {2}
    problem = reference.from_matrix(w, clusters=clusters)
    assert reference.solve(problem, "gtsp-3opt", {"option": 2}, initial=T).cost == 2
    assert reference.solve(problem, "gtsp-2opt", {"option": 5}, initial=T).cost == 1
    assert reference.solve(problem, "exact").cost == 1


def test_asymmetric_weights_are_refused_naming_exact():
    problem = reference.from_matrix(
        random_matrix(1, 8, symmetric=False), clusters=random_clusters(1, 8, 4)
    )
    with pytest.raises(reference.InputError, match="Exact"):
        reference.solve(problem, "gtsp-lk")


@pytest.mark.parametrize(
    "clusters, cause",
    [([[0, 1], [1, 2]], "overlap"), ([[0, 1, 2], []], "empty"), ([[0], [2]], "no cluster")],
)
def test_bad_clusters(clusters, cause):
    with pytest.raises(reference.InputError, match=cause):
        reference.from_matrix(random_matrix(1, 3), clusters=clusters)


def test_run_r_starts_from_cluster_r():
    G = Instance([[abs(i - j) for j in range(6)] for i in range(6)], [[5, 0], [3, 1], [2, 4]])
    assert [nearest_neighbour(G, r, Budget()) for r in (1, 2, 4)] == [
        [5, 4, 3],
        [3, 2, 0],
        [5, 4, 3],
    ]


@given(matrices(4, 14), seeds)
def test_lk_tsp_leaves_no_gainful_first_move(w, seed):
    start = random.Random(seed).sample(range(len(w)), len(w))
    T = lk_tsp(w, start, 2, Context())
    assert sorted(T) == sorted(start) and length(w, T) <= length(w, start)
    for P in (T[j:] + T[:j] for j in range(len(T))):
        gainful = [i for i in range(len(P) - 1) if w[P[i]][P[i + 1]] > w[P[-1]][P[i]]]
        assert all(length(w, P[: i + 1] + P[:i:-1]) >= length(w, T) for i in gainful)


@pytest.mark.slow
def test_standard_clustering_gives_gtsplib(data):
    differing = set()
    for path in (data / "gtsplib").glob("*.gtsp"):
        problem = reference.read(path)
        if standard_clusters(problem.costs, len(problem.clusters)) != list(
            map(sorted, problem.clusters)
        ):
            differing.add(path.stem)
    assert differing == {"45tsp225", "212u1060"}  # made with single-precision coordinates


def test_exact_variation_solves_up_to_20_clusters_from_the_first_start(data):
    paths = {path.stem.lower(): path for path in (data / "gtsplib").glob("*.gtsp")}
    for row in list(csv.DictReader((data / "gtsplib/best.csv").read_text().splitlines()))[:17]:
        problem = reference.read(paths[row["name"].lower()])
        assert reference.solve(
            problem, "gtsp-lk", {"variation": "exact", "acceptance": 4}
        ).cost == int(row["best"])
