import random
from itertools import combinations, permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reference
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.errors import Infeasible
from reference.core.problems import PathDissimilarity
from reference.exact.fronts import exact_path_sets
from reference.formats.fronts import read_front
from reference.formats.text import load
from tests.support import (
    all_tours,
    length,
    matrices,
    minimal,
    random_clusters,
    random_matrix,
    random_points,
    seeds,
    shortest_gtsp_tour,
    shortest_tour,
)


@given(st.one_of(matrices(1, 7), matrices(1, 7, symmetric=False)))
def test_held_karp(w):
    result = reference.solve(reference.from_matrix(w), "exact")
    assert result.cost == length(w, result.tour) == shortest_tour(w)


@given(matrices(5, 9, symmetric=False), seeds, st.integers(1, 5))
def test_clusters(w, seed, m):
    clusters = random_clusters(seed, len(w), m)
    problem = reference.from_matrix(w, clusters=clusters)
    result = reference.solve(problem, "exact")
    assert result.cost == result.lower_bound == shortest_gtsp_tour(w, clusters)
    assert reference.verify(problem, result)


@given(seeds, st.integers(1, 6), st.integers(2, 4), st.booleans())
def test_fronts_of_tours(seed, n, p, symmetric):
    W = [random_matrix(seed + k, n, -3, 9, symmetric) for k in range(p)]
    problem = reference.combine(*map(reference.from_matrix, W))
    result = reference.solve(problem, "exact")
    assert [point.objectives for point in result.front] == minimal(
        [length(w, T) for w in W] for T in all_tours(n)
    )
    assert reference.verify(problem, result)


@given(seeds, st.integers(0, 1), st.integers(0, 25))
def test_fronts_of_routes(seed, end, limit):
    w, scores = random_matrix(seed, 6, 0, 12, False), random_points(seed, 6, 9)
    routes = [[0, *inner, end] for k in range(6) for inner in permutations(range(end + 1, 6), k)]
    fitting = [set(route) for route in routes if length(w, route, False) + len(route) - 2 <= limit]
    problem = reference.configure(
        reference.from_matrix(w, scores=scores), end=end, max_length=limit, visit_cost=1
    )
    found = [
        tuple(-z for z in point.objectives) for point in reference.solve(problem, "exact").front
    ]
    assert sorted(found) == minimal(
        [-sum(scores[v][k] for v in route) for k in (0, 1)] for route in fitting
    )


@given(seeds, st.integers(2, 3))
def test_fronts_of_path_sets(seed, p):
    rng = random.Random(seed)
    edges = [(i, j, rng.randint(1, 9)) for i, j in combinations(range(5), 2) if rng.random() < 0.7]
    d = random_matrix(seed, 5, 1, 9)
    problem = PathDissimilarity(MatrixCosts(d), start=0, end=4, edges=edges, paths=p)
    orders = [[0, *inner, 4] for k in range(4) for inner in permutations([1, 2, 3], k)]
    paths = [P for P in orders if all(edge in problem.lengths for edge in zip(P, P[1:]))]

    def point(chosen):
        """The total length, and the dissimilarity negated, so that both are minimised."""
        total = sum(problem.lengths[edge] for P in chosen for edge in zip(P, P[1:]))
        apart = 0
        for P, Q in permutations(chosen, 2):
            apart += problem.resolution * sum(min(d[u][v] for v in Q) for u in P) // len(P)
        return total, -apart

    if len(paths) < p:
        with pytest.raises(Infeasible):
            exact_path_sets(problem, None, Context())
        return
    front = exact_path_sets(problem, None, Context()).run(Context())
    assert [(total, -apart) for (total, apart), _ in front] == [point(S) for _, S in front]
    assert [point(S) for _, S in front] == minimal(map(point, combinations(paths, p)))


@pytest.mark.slow
def test_the_published_front_of_15_cities(data):
    """The published 630 points differ from the files in two ways: see docs/errata.md."""
    paths = [data / f"motsp/instances/dimacs_15_{x}.tsp" for x in "abc"]
    W = [reference.read(path).costs.rows() for path in paths]
    published = read_front(load(data / "motsp/fronts/exact/3tsp-15-ExactParetoFront.txt"))
    assert W[2][0][14] == 711
    W[2][0][14] = W[2][14][0] = 714
    front = reference.solve(reference.combine(*map(reference.from_matrix, W)), "exact").front
    worst = [max(column) for column in zip(*published)]
    within = [p.objectives for p in front if all(z <= most for z, most in zip(p.objectives, worst))]
    assert (within, len(within), len(front)) == (sorted(published), 630, 641)


def test_refuses_what_it_cannot_finish():
    points = random_points(1, 40)
    tsp = reference.from_points(points)
    for problem in (
        reference.from_points(random_points(1, 1001)),
        reference.from_points(points, clusters=[[v] for v in range(40)]),
        reference.combine(tsp, tsp),
        reference.configure(reference.from_points(points, scores=points), max_length=9),
        reference.configure(tsp, paths=2),
    ):
        with pytest.raises(reference.InputError, match="cannot finish"):
            reference.solve(problem, "exact")
