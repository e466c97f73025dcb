"""Sec. 6: the constructions, moves and relinking steps of the orienteering problem."""

import random
from dataclasses import replace
from itertools import permutations, repeat

import pytest

from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.errors import Infeasible
from reference.core.problems import Orienteering
from reference.grasp.method import Grasp, GraspParameters
from reference.grasp.orienteering import OrienteeringProblem, shortest_ways
from reference.grasp.protocol import Guide
from tests.grasp.support import routes
from tests.grasp.twins import NaiveRoutes
from tests.support import length, random_matrix


def random_route(naive, rng):
    """A feasible route, often with room to spare and seldom in its best order."""
    x = naive.start
    for v in rng.sample(naive.outside(x), 6):
        place = rng.randrange(1, len(x))
        if naive.fits([*x[:place], v, *x[place:]]):
            x = [*x[:place], v, *x[place:]]
    return x


def cases():
    """The model, its twin, two routes, and weights."""
    for seed in range(120):
        rng = random.Random(seed)
        problem = routes(seed, n=9, end=seed % 2, limit=12 + seed % 12, scores=(-2, 4))
        naive = NaiveRoutes(problem)
        x, y = random_route(naive, rng), random_route(naive, rng)
        yield OrienteeringProblem(problem), naive, x, y, [rng.randrange(3), rng.randrange(3)]


def test_routes_are_measured_and_count_a_shared_end_once():
    for model, naive, x, _, _ in cases():
        route = model.route(x)
        assert (route.length, list(model.objectives(route))) == (naive.length(x), naive.f(x))
        assert model.outside(route) == naive.outside(x)
        assert model.magnitudes == naive.magnitudes


def test_a_vertex_goes_to_the_first_of_its_best_positions():
    for model, naive, x, _, _ in cases():
        for v in naive.outside(x):
            y = naive.add(x, v)
            assert model.best_position(x, v) == (naive.length(y) - naive.length(x), y.index(v))
            assert model.add(model.route(x), v) == model.route(y)


def test_the_candidates_are_the_vertices_that_fit_with_their_profits():
    for model, naive, x, _, _ in cases():
        C, columns = model.candidates(model.route(x))
        assert list(zip(C, map(list, zip(*columns)))) == list(naive.candidates(x).items())


def test_the_moves_are_all_exchanges_and_insertions_that_fit_and_each_is_filled_up():
    for model, naive, x, _, weights in cases():
        route = model.route(x)
        made = [
            (list(change), model.apply(route, move, Guide(weights)).nodes)
            for change, move in model.moves(route)
        ]
        assert made == [(change, make(weights)) for change, make in naive.moves(x)]
        assert route.nodes == x


def test_a_relinking_step_adds_a_vertex_of_y_and_removes_the_worst_others_until_it_fits():
    dead_ends = 0
    for model, naive, x, y, weights in cases():
        route = model.route(x)
        moves = list(model.moves_towards(route, model.route(y)))
        expected = naive.moves_towards(x, y)
        assert [list(change) for change, _ in moves] == [change for change, _ in expected]
        for (_, move), (_, make) in zip(moves, expected):
            step = model.apply(route, move, Guide(weights))
            if step is None:
                dead_ends += 1
                assert make(weights) is None
            else:
                assert step.nodes == make(weights)
    assert dead_ends > 0


def test_each_intermediate_route_is_feasible_and_one_vertex_closer_to_y():
    for model, naive, x, y, weights in cases():
        search = Grasp(model, GraspParameters(), Context())
        path = search.PR(model.route(x), model.route(y), repeat(Guide(weights)))
        for before, after in zip([model.route(x), *path], path):
            assert naive.fits(after.nodes) and set(after.nodes) <= {*before.nodes, *y}
            assert len(set(y) - set(after.nodes)) == len(set(y) - set(before.nodes)) - 1


@pytest.mark.parametrize("seed", range(10))
def test_shortest_ways_against_brute_force(seed):
    c = random_matrix(seed, 6, 0, 20, symmetric=False)
    distance, before = shortest_ways(c, 2)
    for end in 0, 1, 3, 4, 5:
        others = set(range(6)) - {2, end}
        ways = [[2, *inner, end] for size in range(5) for inner in permutations(others, size)]
        assert distance[end] == min(length(c, way, closed=False) for way in ways)
        assert distance[end] == distance[before[end]] + c[before[end]][end]


def test_of_equally_short_ways_the_first_found_stays():
    assert shortest_ways([[0, 1, 2], [1, 0, 1], [2, 1, 0]], 0) == ([0, 1, 2], [0, 0, 0])


def test_a_construction_starts_from_the_direct_way_or_else_from_the_shortest():
    c = [[0, 9, 1, 9, 9], [9, 0, 9, 9, 9], [9, 9, 0, 1, 9], [9, 9, 9, 0, 1], [9, 1, 9, 9, 0]]
    problem = Orienteering(MatrixCosts(c), start=0, end=1, scores=[[1] * 5], max_length=9)
    assert OrienteeringProblem(problem).empty().nodes == [0, 1]
    assert OrienteeringProblem(replace(problem, max_length=4)).empty().nodes == [0, 2, 3, 4, 1]
    with pytest.raises(Infeasible, match="limit of 3: the shortest route has length 4"):
        OrienteeringProblem(replace(problem, max_length=3))
