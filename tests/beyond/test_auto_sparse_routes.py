"""Orienteering where no single insertion fits: `auto` finds the routes, and GRASP warns."""

import json
import random
import warnings
from itertools import permutations
from math import inf

import pytest

import reference
from reference.beyond._network import Network
from reference.beyond._route_moves import Moves
from reference.core._shortcuts import find_shortcut
from reference.core.budget import Budget
from reference.core.rng import Random
from reference.grasp.orienteering import OrienteeringProblem
from tests.exact.awkward import awkward_matrix, front_of, route_problem, simple_paths
from tests.grasp.support import plane, routes
from tests.support import CASES, length, random_points

FOLDER = CASES / "orienteering"
BLOCK = [
    FOLDER / "orienteering-street-block.csv",
    FOLDER / "orienteering-street-block-edges.csv",
    "--max-length",
    4,
]
ONE_WAY = [FOLDER / "orienteering-one-way-3-nodes.oplib"]


def searched(problem, effort, **settings):
    """The result of `auto` without its hand-over to `exact`."""
    result = reference.solve(problem, "auto", {"prove": False, "effort": effort, **settings})
    assert reference.verify(problem, result)
    return result


@pytest.mark.parametrize("settings", [[], ["--set", "prove=false", "--set", "effort=5"]])
@pytest.mark.parametrize("arguments, score", [(BLOCK, 18), (ONE_WAY, 11)])
def test_auto_goes_round_the_block_and_the_one_way_ring(arguments, score, settings, cli):
    status, output, errors = cli("solve", *arguments, *settings, "--json")
    assert (status, json.loads(output)["cost"], errors) == (0, score, "")


@pytest.mark.parametrize("algorithm", ["grasp", "grasp-pr"])
@pytest.mark.parametrize(
    "arguments, finding", [(BLOCK, "that from a to c"), (ONE_WAY, "1 to 2 is shorter by way of 3")]
)
def test_the_papers_methods_warn_and_point_to_auto(arguments, finding, algorithm, cli):
    status, _, errors = cli("solve", *arguments, "--algorithm", algorithm, "--set", "iterations=2")
    assert status == 0 and finding in errors and "use the algorithm auto" in errors


def test_rounded_distances_get_no_warning_and_no_other_search():
    points = plane(1, 25, 150)
    matrix = reference.from_matrix(points.costs.rows(), scores=list(zip(*points.scores)))
    for problem in points, reference.configure(matrix, max_length=150):
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            reference.solve(problem, "grasp", {"iterations": 1})
        assert searched(problem, 1).front == searched(problem, 1, reroute=False).front


def test_a_shortcut_is_found_just_where_there_is_one():
    verdicts = set()
    for seed in range(60):
        w = awkward_matrix(random.Random(seed), 4, seed % 2, 0.8)
        w = [[2 * cost for cost in row] for row in w]  # no saving is as small as a rounding
        problem = reference.configure(reference.from_matrix(w, scores=[1] * 4), max_length=20)
        triples = [(a, v, b) for a, v, b in permutations(range(4), 3) if v != 0]
        shortcuts = [t for t in triples if length(w, t, closed=False) < min(21, w[t[0]][t[2]])]
        assert find_shortcut(problem) in (shortcuts or [None])
        verdicts.add(bool(shortcuts))
    assert verdicts == {False, True}


def street_grid(width, height, scores, **options):
    points = [(x, y) for y in range(height) for x in range(width)]
    edges = [(v, v + 1) for v, (x, _) in enumerate(points) if x + 1 < width]
    edges += [(v, v + width) for v in range(len(points) - width)]
    return reference.configure(reference.from_points(points, edges=edges, scores=scores), **options)


@pytest.mark.parametrize("width, height, effort", [(4, 3, 2), (8, 6, 3)])
def test_a_round_trip_passes_every_corner_of_a_street_grid(width, height, effort):
    n = width * height
    problem = street_grid(width, height, [0] + [1] * (n - 1), max_length=n)
    assert searched(problem, effort).cost == n - 1


def test_distant_sights_are_reached_through_streets_without_any():
    scores = [0] * 100
    scores[9] = scores[90] = scores[99] = 5  # the other corners, which only the rim joins in time
    scores[11] = 1
    assert searched(street_grid(10, 10, scores, max_length=36), 2).cost == 15


def test_a_one_way_ring_is_followed_past_its_chords():
    n = 60
    order = random.Random(1).sample(range(n), n)
    w = [[inf] * n for _ in range(n)]
    for place, v in enumerate(order):
        w[order[place - 1]][v] = 1
        if place % 5 == 0:
            w[order[place - 7]][v] = 1
    problem = reference.from_matrix(w, scores=[1] * n)
    assert searched(reference.configure(problem, max_length=n), 2).cost == n


@pytest.mark.parametrize("seed", range(12))
def test_the_search_finds_the_exact_front(seed):
    problem, _, _ = route_problem(seed, 11)
    exact = reference.solve(problem, "exact")
    if exact.feasible:
        assert front_of(searched(problem, 4)) == front_of(exact)
    else:
        assert "cannot be reached" in reference.solve(problem, "auto", {"prove": False}).message


def test_on_a_complete_matrix_rerouting_only_adds_to_what_inserting_finds():
    problem = routes(1, n=30, k=1, longest=60, limit=50)
    assert searched(problem, 1).cost >= searched(problem, 1, reroute=False).cost


def test_an_interrupted_search_returns_a_feasible_route():
    problem = street_grid(6, 6, [1] * 36, max_length=20, end=35)
    for patience in (0, 30, 300):
        answers = iter([False] * patience)
        result = reference.solve(problem, stop=lambda answers=answers: next(answers, True))
        assert result.stopped_by == "interrupt" and reference.verify(problem, result)


def network_of(w, limit, end):
    problem = reference.from_matrix(w, scores=[1] * len(w))
    model = OrienteeringProblem(reference.configure(problem, max_length=limit, end=end))
    return model, Network(model, Budget())


@pytest.mark.parametrize("seed", range(6))
def test_a_way_is_the_shortest_that_avoids_the_vertices_and_fits(seed):
    w = awkward_matrix(random.Random(seed), 7, seed % 2, 0.6)
    _, network = network_of(w, 999, end=0)
    for a, b, avoided in permutations(network.in_reach[:4], 3):
        ways = [way for way in simple_paths(w, [a], b) if avoided not in way]
        shortest = min((length(w, way, closed=False) for way in ways), default=inf)
        way = network.way(a, b, [avoided], 30, [0] * 7)
        if shortest <= 30:
            assert [a, *way, b] in ways and network.length([a, *way, b]) == shortest
        else:
            assert way is None


@pytest.mark.parametrize("is_directed", [False, True])
@pytest.mark.parametrize("end", [0, 1])
def test_every_change_gives_a_route_with_its_true_score_and_length(is_directed, end):
    w = awkward_matrix(random.Random(1), 14, is_directed, 0.5)
    model, network = network_of(w, 999, end)
    scores = [x for x, _ in random_points(1, 14)]
    moves = Moves(network, scores, Random(1))
    rng = random.Random(1)
    x = moves.measured(model.shortest.nodes)
    met = set()
    for step in range(600):
        if step % 5 == 0:
            y = moves.detour(x, 999)
        else:  # most routes are refused, so that chains grow long
            y = moves.chain(x, lambda _, z: z <= 999 and rng.random() < 0.3, lambda _, z: z <= 999)
        x = y or x
        inner = x.nodes[1:-1]
        assert (x.nodes[0], x.nodes[-1]) == (0, end) and len(set(inner) - {0, end}) == len(inner)
        assert x.length == length(w, x.nodes, closed=False)
        assert x.score == sum(scores[v] for v in inner)
        met.add(tuple(inner))
    assert len(met) > 200
