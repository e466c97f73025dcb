"""The GTSP's algorithms through the public API, and the paper's own examples."""

import csv

import pytest

import reference
from reference.gtsp.cluster_optimization import cluster_optimization
from reference.gtsp.instance import Instance, standard_clusters
from reference.gtsp.lk import VARIATIONS
from tests.support import all_tours, length, random_clusters, random_matrix, shortest_gtsp_tour

ALGORITHMS = [
    ("auto", {"effort": 10}),
    *(("gtsp-lk", {"variation": name}) for name in VARIATIONS),
    *((f"gtsp-{k}opt", {"option": option}) for k in (2, 3) for option in range(1, 6)),
]


@pytest.mark.parametrize("algorithm, parameters", ALGORITHMS)
def test_tours_are_true_and_few_clusters_are_solved(algorithm, parameters):
    for m in range(1, 7):
        w = random_matrix(m, 9, -5, 40, symmetric=parameters.get("variation", "exact") != "exact")
        clusters = random_clusters(m, 9, m)
        problem = reference.from_matrix(w, clusters=clusters)
        result = reference.solve(problem, algorithm, parameters)
        checks = ["clusters"] if parameters.get("option") in (2, 4, 5) else []
        assert reference.verify(problem, result, checks=checks)
        assert m > 3 or result.cost == shortest_gtsp_tour(w, clusters)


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


@pytest.mark.parametrize(
    "clusters, cause",
    [([[0, 1], [1, 2]], "overlap"), ([[0, 1, 2], []], "empty"), ([[0], [2]], "no cluster")],
)
def test_bad_clusters(clusters, cause):
    with pytest.raises(reference.InputError, match=cause):
        reference.from_matrix(random_matrix(1, 3), clusters=clusters)


@pytest.mark.slow
def test_standard_clustering_gives_gtsplib(data):
    differing = set()
    for path in (data / "gtsplib").glob("*.gtsp"):
        problem = reference.read(path)
        published = [sorted(cluster) for cluster in problem.clusters]
        if standard_clusters(problem.costs, len(published)) != published:
            differing.add(path.stem)
    assert differing == {"45tsp225", "212u1060"}  # made with single-precision coordinates


def test_exact_variation_solves_up_to_20_clusters_from_the_first_start(data):
    paths = {path.stem.lower(): path for path in (data / "gtsplib").glob("*.gtsp")}
    for row in list(csv.DictReader((data / "gtsplib/best.csv").read_text().splitlines()))[:17]:
        problem = reference.read(paths[row["name"].lower()])
        result = reference.solve(problem, "gtsp-lk", {"variation": "exact", "acceptance": 4})
        assert result.cost == int(row["best"])
