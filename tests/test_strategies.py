"""The stated optima and fronts are those of brute force, which uses only the plain data."""

import re
import subprocess
import sys
from fractions import Fraction
from itertools import combinations, permutations, product
from math import dist, inf
from random import Random
from types import ModuleType

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
from reference import strategies
from reference.strategies import Example, _planting
from reference.strategies._scope import checked_scope
from tests.support import ROOT, all_tours, length, minimal

MATRICES = [
    {},
    {"min_cost": -9, "max_cost": 9, "missing_edges": True},
    {"min_cost": 1, "max_cost": 3, "decimals": 2, "missing_edges": True},
    {"max_cost": 10**14},
]
POINTS = [{"costs": "points"}, {"costs": "points", "min_cost": 1, "max_cost": 8}]


def exactly(matrix):
    return [[c if c == inf or isinstance(c, int) else Fraction(str(c)) for c in r] for r in matrix]


def brute_front(example):
    matrices = list(map(exactly, example.matrices))
    w, n = matrices[0], len(example.matrix)
    if example.scores:
        rows = [row if isinstance(row, list) else [row] for row in example.scores]
        limit = Fraction(str(example.max_length))
        routes = ([0, *rest] for k in range(n) for rest in permutations(range(1, n), k))
        sets = {frozenset(route) for route in routes if length(w, route) <= limit}
        totals = [[-sum(column) for column in zip(*(rows[v] for v in each))] for each in sets]
        return sorted(tuple(-z for z in point) for point in minimal(totals))
    clusters = example.clusters or [[v] for v in range(n)]
    orders = ([clusters[i] for i in order] for order in all_tours(len(clusters)))
    values = [[length(w, t) for w in matrices] for order in orders for t in product(*order)]
    best = [min(values)] if len(matrices) == 1 else minimal(v for v in values if inf not in v)
    return [tuple(z if z == int(z) else float(z) for z in point) for point in best]


def check_data(example, options):
    low, high = options.get("min_cost", 0), options.get("max_cost", 100)
    for k, matrix in enumerate(example.matrices):
        for i, j in product(range(len(matrix)), repeat=2):
            cost = matrix[i][j]
            if i == j:
                assert cost == 0
            elif cost == inf:
                assert options.get("missing_edges")
            else:
                assert low <= cost <= high and round(cost, options.get("decimals", 0)) == cost
            if options.get("symmetric", True):
                assert cost == matrix[j][i]
            if options.get("costs") == "points":
                assert cost == int(dist(example.point_sets[k][i], example.point_sets[k][j]) + 0.5)
    assert list(map(example.evaluate, example.solutions)) in (example.front, [example.optimum])
    assert repr(eval(repr(example))) == repr(example)


def cases():
    for options in MATRICES + POINTS:
        yield "tsp", options
        yield "gtsp", {**options, "min_clusters": 2}
        yield "motsp", options
        yield "orienteering", {**options, "min_cost": max(0, options.get("min_cost", 0))}
    for options in MATRICES:
        yield "atsp", options
    yield "gtsp", {"symmetric": False, "missing_edges": True}
    yield "motsp", {"symmetric": False, "missing_edges": True, "objectives": 3}
    yield "orienteering", {"symmetric": False, "objectives": 2}


@pytest.mark.parametrize("name, options", list(cases()), ids=str)
@settings(max_examples=10)
@given(st.data())
def test_small_examples_have_the_stated_optima(name, options, data):
    example = data.draw(getattr(strategies, name)(min_nodes=1, max_nodes=6, **options))
    check_data(example, {"symmetric": name != "atsp", **options})
    assert example.front == brute_front(example)
    assert reference.verify(example.problem, example.solution)


def scope_of(n, options):
    usual = {"costs": "matrix", "min_cost": 0, "max_cost": 100, "decimals": 0}
    return checked_scope(n, n, **{**usual, "missing_edges": False, "symmetric": True, **options})


@pytest.mark.parametrize("options", [*MATRICES, *POINTS, {"symmetric": False}], ids=str)
def test_planted_optima_are_those_of_brute_force(options):
    """The constructions hold at any size, so they are tried where all solutions can be listed."""
    for seed in range(6):
        rng, n = Random(seed), 5 + seed % 2
        scope = scope_of(n, options)
        examples = [
            _planting.tour(rng, scope, n),
            _planting.cluster_tour(rng, scope, 7, 1 + seed % 5),
        ]
        if scope.low >= 0:
            objectives = 1 if scope.has_points else 1 + seed % 3
            examples.append(_planting.route(rng, scope, n, 2 + seed % 4, objectives, 20))
        if not scope.has_points:
            examples.append(_planting.tour_front(rng, scope, n, 2 + seed % 2))
        for example in examples:
            check_data(example, options)
            assert example.front == brute_front(example)


@pytest.mark.parametrize(
    "name, options",
    [
        ("tsp", {"costs": "points"}),
        ("atsp", {"missing_edges": True}),
        ("gtsp", {"costs": "points"}),
        ("motsp", {"min_nodes": 9, "max_nodes": 9}),
        ("orienteering", {"objectives": 2}),
    ],
    ids=str,
)
@settings(max_examples=4)
@given(st.data())
def test_larger_examples_agree_with_the_exact_solvers(name, options, data):
    example = data.draw(getattr(strategies, name)(**{"min_nodes": 11, "max_nodes": 11, **options}))
    result = reference.solve(example.problem, "exact")
    found = [point.objectives for point in result.front] if result.front else [(result.cost,)]
    assert example.front == sorted(found)


@settings(max_examples=5)
@given(strategies.tsp(min_nodes=60, max_nodes=90, costs="points", min_cost=1))
def test_a_large_tour_of_points_meets_the_bound_of_the_shortest_edge(example):
    n, w = len(example.points), example.matrix
    step = min(w[i][j] for i, j in combinations(range(n), 2))
    assert step > 0 and sorted(example.solution) == list(range(n))
    assert length(w, example.solution) == n * step + n % 2 * (round(step * 2**0.5) - step)


@pytest.mark.parametrize("paths", [2, 3])
@settings(max_examples=10)
@given(st.data())
def test_fronts_of_dissimilar_paths(paths, data):
    example = data.draw(strategies.path_dissimilarity(max_nodes=5, paths=paths))
    w, n = example.matrix, len(example.matrix)
    walks = ([0, *rest, 1] for k in range(n) for rest in permutations(range(2, n), k))
    found = [P for P in walks if all(tuple(sorted(e)) in example.edges for e in zip(P, P[1:]))]

    def away(P, Q):
        return Fraction(sum(min(w[u][v] for v in Q) for u in P), len(P))

    values = [
        (
            Fraction(sum(length(w, P, closed=False) for P in chosen), paths),
            -sum(away(P, Q) for P, Q in permutations(chosen, 2)) / (paths * (paths - 1) // 2),
        )
        for chosen in combinations(found, paths)
    ]
    assert example.front == [(float(a), float(-b)) for a, b in minimal(values)]
    assert list(map(example.evaluate, example.solutions)) == example.front


@pytest.mark.parametrize(
    "solution, cause",
    [
        ([0, 1, 1, 2], "node 1 is repeated"),
        ([0, 1], "node 2 is not visited"),
        ([1, 2, 3], "there is no node '3'"),
        (None, "does not list nodes"),
        (([0, 1, 2], 6), "does not list nodes"),
    ],
)
def test_an_invalid_solution_fails_the_test_with_its_cause(solution, cause):
    with pytest.raises(AssertionError, match=cause):
        Example(matrix=[[0, 1, 2], [1, 0, 3], [2, 3, 0]]).evaluate(solution)


def test_a_solver_may_change_its_data_and_close_its_tour():
    example = Example(matrix=[[0, 1, 2], [1, 0, 3], [2, 3, 0]], clusters=[[0], [1, 2]])
    example.matrix[0][1] = example.matrix[1][0] = 50
    example.clusters[1].clear()
    assert example.evaluate([0, 1, 0]) == example.optimum == 2


@pytest.mark.parametrize(
    "name, options, cause",
    [
        ("tsp", {"min_nodes": 5, "max_nodes": 4}, "max_nodes must be a whole number from 5"),
        ("tsp", {"costs": "point"}, "did you mean 'points'"),
        ("tsp", {"costs": "points", "min_cost": -1}, "min_cost is 0, or 1"),
        ("tsp", {"costs": "points", "missing_edges": True}, 'need costs="matrix"'),
        ("tsp", {"costs": "points", "max_cost": 7}, "a max_cost of at least 8"),
        ("motsp", {"costs": "points", "max_nodes": 9}, "up to 8 nodes"),
        ("orienteering", {"min_cost": -1}, "a min_cost from 0 on"),
    ],
)
def test_arguments_are_refused_at_once(name, options, cause):
    with pytest.raises(reference.InputError, match=cause):
        getattr(strategies, name)(**options)


def test_only_the_strategies_need_hypothesis():
    program = "import sys; sys.modules['hypothesis'] = None; import reference.strategies"
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert done.stderr.splitlines()[-1].endswith("run 'python -m pip install hypothesis'")
    assert "During handling" not in done.stderr
    for path in (ROOT / "reference").rglob("*.py"):
        if path.parent.name != "strategies":
            assert not re.search(
                r"^(from|import) (hypothesis|reference\.strategies)", path.read_text("utf-8"), re.M
            )


def test_the_recipe_passes_a_sound_solver_and_shrinks_the_fault_of_another(monkeypatch):
    page = (ROOT / "docs/strategies.md").read_text(encoding="utf-8")
    (recipe,) = re.findall(r"^```python\n(.*?)^```", page, re.M | re.S)
    assert len([line for line in recipe.splitlines() if line]) == 5
    solver, names = ModuleType("my_solver"), {}
    monkeypatch.setitem(sys.modules, "my_solver", solver)
    exec(recipe, names)

    solver.solve = lambda w: min(all_tours(len(w)), key=lambda tour: length(w, tour))
    names["test_finds_a_shortest_tour"]()

    solver.solve = lambda w: list(range(len(w)))
    with pytest.raises(AssertionError) as caught:
        names["test_finds_a_shortest_tour"]()
    printed = re.search(r"example=(Example\(.*\)),", "\n".join(caught.value.__notes__), re.S)
    shrunk = eval(printed[1])
    assert len(shrunk.matrix) == 4 and sum(map(sum, shrunk.matrix)) == 2
