import csv
import random
from itertools import combinations, islice, permutations, repeat

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
from reference.core.context import Context
from reference.core.rng import Random
from reference.grasp.dissimilarity import PoolParameters, pooled
from reference.grasp.graphs import sparse_edges
from reference.grasp.guidance import CONSTRUCTIONS, Guides
from reference.grasp.method import Grasp, GraspParameters, restricted_candidate_list
from reference.grasp.orienteering import OrienteeringProblem
from reference.grasp.paths import Graph, iterative_penalty, yen
from reference.grasp.protocol import Guide
from reference.pareto.dominance import weakly_dominates
from reference.pareto.indicators import hypervolume, minimised
from tests.support import length, random_matrix, random_points, seeds

VARIANTS = [
    ("auto", {"effort": 5}),
    *(("grasp", {"construction": name, "iterations": 30}) for name in CONSTRUCTIONS),
    *(
        ("grasp-pr", {"strategy": name, "iterations": 30, "evolutionary": True})
        for name in ("pure", "sequential", "weighted")
    ),
]


def routes(seed, n=9, end=1, limit=70):
    """Asymmetric, and without the triangle inequality."""
    problem = reference.from_matrix(
        random_matrix(seed, n, 0, 60, False), scores=random_points(seed, n, 20)
    )
    return reference.configure(problem, start=0, end=end, max_length=limit, visit_cost=0.5)


def path_sets(seed, n=7, p=2):
    edges = [
        e
        for e in combinations(range(n), 2)
        if e[1] == e[0] + 1 or random.Random(f"{seed}{e}").random() < 0.4
    ]
    return reference.configure(
        reference.from_points(random_points(seed, n), edges=edges), paths=p, start=0, end=n - 1
    )


@pytest.mark.parametrize("algorithm, parameters", VARIANTS)
@pytest.mark.parametrize("problem", [routes(1), routes(2, end=0), path_sets(1), path_sets(3, p=3)])
def test_fronts_are_feasible_and_near_the_exact_one(problem, algorithm, parameters):
    result, exact = (
        reference.solve(problem, algorithm, parameters),
        reference.solve(problem, "exact"),
    )
    assert reference.verify(problem, result, checks=["nondominated"]) and reference.verify(
        problem, exact
    )
    ours, best = (
        minimised([p.objectives for p in r.front], problem.maximise) for r in (result, exact)
    )
    assert all(any(weakly_dominates(b, z) for b in best) for z in ours)
    corner = [0 if up else 2 * max(b[k] for b in best) for k, up in enumerate(problem.maximise)]
    assert hypervolume(ours, corner) >= (0.999 if algorithm == "auto" else 0.7) * hypervolume(
        best, corner
    )


def test_the_five_constructions_guide_as_described():
    guides = Guides(OrienteeringProblem(routes(1)), 2)

    def first(name):
        schedule = guides.for_constructions(name, Random(1))
        return [[tuple(g.weights) for g in islice(steps, 12)] for steps in islice(schedule, 12)]

    a, b = (1, 0), (0, 1)
    assert first("pure-ordered") == [[a] * 12, [b] * 12] * 6
    assert {tuple(steps) for steps in first("pure-random")} == {(a,) * 12, (b,) * 12}
    assert first("ordered-sequential") == [[a, b] * 6] * 12
    assert all(set(steps) == {a, b} and steps != [a, b] * 6 for steps in first("random-sequential"))
    assert [(x > 0, y > 0) for (x, y), *_ in first("weighted")[:4]] == [
        (0, 1),
        (1, 1),
        (1, 0),
        (0, 1),
    ]
    assert restricted_candidate_list([10, 0, 5, 4, 9], 50) == [0, 2, 4]


def test_one_objective_gives_figure_1s_best_solution():
    problem = reference.configure(
        reference.from_points(random_points(1, 10, 50), scores=range(10)), max_length=90
    )
    assert (
        reference.solve(problem, "grasp", {"iterations": 100}).cost
        == reference.solve(problem, "exact").cost
    )


@given(seeds, st.integers(0, 1))
def test_route_moves_are_all_the_exchanges_that_fit(seed, end):
    model = OrienteeringProblem(routes(seed, end=end))
    x = model.empty()
    for _ in range(3):
        x = model.add(x, model.candidates(x)[0][0]) if model.candidates(x)[0] else x
    fitting = set()
    for place in range(len(x.nodes) - 1):
        rest = [v for i, v in enumerate(x.nodes) if i != place or not place]
        for v in set(range(9)) - set(x.nodes):
            if (
                min(length(model.c, [*rest[:i], v, *rest[i:]], False) for i in range(1, len(rest)))
                <= model.L
            ):
                fitting.add((place, v, None))
    assert {move for _, move in model.moves(x)} == fitting


@settings(max_examples=15)
@given(seeds, st.sampled_from(["pure", "sequential", "weighted"]))
def test_path_set_search_ends_in_an_optimum_and_relinking_arrives(seed, strategy):
    problem = path_sets(seed, 9, 3)
    if len(list(islice(yen(Graph(9, problem.edges), 0, 8), 6))) < 6:
        return
    model, pool = pooled(problem, PoolParameters(20, 5), Context())
    search, guide = Grasp(model, GraspParameters(), Context()), Guide([-1, 1])
    start, goal = model.path_set([0, 1, 2]), model.path_set([3, 4, 5])
    x = search.local_search(start, strategy, repeat(guide))
    for change, move in model.moves(x):
        y = model.apply(x, move)
        assert y == model.path_set(y.members) and change == tuple(
            b - a for a, b in zip(x.totals, y.totals)
        )
        assert change == (0, 0) or change[0] > 0 or change[1] < 0
    stated = [total / divisor for total, divisor in zip(x.totals, problem.divisors)]
    assert reference.verify(problem, [pool[i] for i in x.members]).objectives[0] == pytest.approx(
        stated
    )
    steps = search.PR(start, goal, repeat(guide))
    assert [len(set(y.members) & {3, 4, 5}) for y in steps] == [1, 2, 3]


@given(seeds, st.sampled_from([1, 3, 50]))
def test_yen_against_brute_force(seed, high):
    w, rng = random_matrix(seed, 7, 0, high), random.Random(seed)
    edges = {e for e in combinations(range(7), 2) if rng.random() < 0.6}
    walks = ([0, *inner, 6] for k in range(6) for inner in permutations(range(1, 6), k))
    simple = [P for P in walks if all((min(e), max(e)) in edges for e in zip(P, P[1:]))]
    graph = Graph(7, [(i, j, w[i][j]) for i, j in edges])
    assert list(yen(graph, 0, 6)) == sorted(simple, key=lambda P: (length(w, P, False), len(P), P))


def test_penalties_push_the_path_elsewhere():
    graph = Graph(4, [(0, 1, 50), (1, 3, 50), (0, 2, 57), (2, 3, 57)])
    assert [P[1] for P in islice(iterative_penalty(graph, 0, 3, 10), 4)] == [1, 1, 2, 1]


@pytest.mark.parametrize("algorithm", ["auto", "grasp-pr", "exact"])
def test_infeasible_problems_say_why(algorithm):
    line = [(0, 0), (1, 0), (2, 0)]
    few = reference.configure(reference.from_points(line, edges=[(0, 1), (1, 2)]), paths=2)
    assert "fewer than 2 paths" in reference.solve(few, algorithm).message
    far = reference.configure(
        reference.from_points(line, scores=line), start=0, end=2, max_length=1.9
    )
    assert "cannot be reached" in reference.solve(far, algorithm).message
    detour = reference.from_matrix([[0, 1, 9], [1, 0, 1], [9, 1, 0]], scores=[0, 1, 0])
    assert reference.solve(
        reference.configure(detour, start=0, end=2, max_length=2), algorithm
    ).tour == [0, 1, 2]


def test_auto_reaches_vertices_that_no_direct_edge_leads_to():
    points, edges = [(0, 0), (1, 0), (2, 1), (3, 0)], [(0, 1), (1, 3), (1, 2), (2, 3)]
    problem = reference.from_points(points, edges=edges, scores=[0, 1, 1, 0])
    assert reference.solve(reference.configure(problem, end=3, max_length=9)).tour == [0, 1, 2, 3]


def test_the_recipe_is_repaired_to_be_connected():
    costs = reference.from_points(
        [(0, 0), (5, 0), (9, 0), (95, 0), (100, 0)], metric="EUC_2D"
    ).costs
    assert sparse_edges(costs) == [(0, 1, 5), (0, 2, 9), (1, 2, 4), (2, 3, 86), (3, 4, 5)]


def test_published_routes_are_feasible_with_their_scores(data):
    count = 0
    for path in (data / "bop/fronts_derived").glob("*.tsv"):
        whole = data / f"bop/instances/{path.stem}.txt"
        problem = reference.read(
            whole if whole.exists() else min((data / "bop/instances").glob(f"{path.stem}_t*"))
        )
        for row in csv.DictReader(path.read_text().splitlines(), delimiter="\t"):
            limited = reference.configure(
                problem, max_length=float(row["tmax"]), visit_cost=0.5 * whole.exists()
            )
            report = reference.verify(limited, list(map(int, row["route"].split("-"))))
            assert report.objectives == [(float(row["score1"]), float(row["score2"]))], (
                path.name,
                row,
            )
            count += 1
    assert count == 1973
