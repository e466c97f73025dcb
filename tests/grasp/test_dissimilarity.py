"""Secs. 5 and 6: the pool, the constructions and the moves of the path dissimilarity problem."""

import random
from itertools import count, islice, repeat

import pytest

import reference
from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.errors import Infeasible
from reference.grasp.dissimilarity import (
    DissimilarityProblem,
    PoolParameters,
    dissimilarities,
    path_pool,
    pooled,
)
from reference.grasp.method import Grasp, GraspParameters
from reference.grasp.paths import Graph, iterative_penalty
from reference.grasp.protocol import Guide
from tests.grasp.support import Recorder, path_sets, stopped
from tests.grasp.twins import NaivePathSets, simple_paths


def pool_of(problem, shortest, penalised, penalty=30, context=None):
    p = PoolParameters(shortest_paths=shortest, penalty_paths=penalised, penalty=penalty)
    return path_pool(problem, Graph(problem.n, problem.edges), p, context or Context())


def ticking(deadline):
    """A context whose clock moves on by 1 whenever it is read."""
    return Context(budget=Budget(count().__next__, deadline))


@pytest.mark.parametrize("shortest, penalised", [(0, 0), (5, 0), (5, 1), (0, 2), (4, 4), (3, 9)])
@pytest.mark.parametrize("penalty", [3, 10, 100])
def test_the_pool_has_the_shortest_paths_and_then_new_penalised_ones(shortest, penalised, penalty):
    for seed in range(8):
        problem = path_sets(seed, n=7, p=2, density=0.8)
        first = simple_paths(7, problem.edges, 0, 6)[: max(shortest, 2)]
        rounds = iterative_penalty(Graph(7, problem.edges), 0, 6, penalty)
        later = []
        for path in islice(rounds, 5 * penalised):
            if path not in first + later:
                later.append(path)
        assert pool_of(problem, shortest, penalised, penalty) == first + later[:penalised]


def test_the_default_pool_has_the_papers_size():
    assert (PoolParameters().shortest_paths, PoolParameters().penalty_paths) == (1000, 1000)


def test_a_graph_needs_at_least_p_paths():
    assert len(pool_of(path_sets(1, n=4, p=5, density=1), 9, 9)) == 5
    with pytest.raises(Infeasible, match="fewer than 6 paths exist: there are 5"):
        pool_of(path_sets(1, n=4, p=6, density=1), 9, 9)


def test_an_interrupted_preparation_leaves_just_one_solution():
    problem = path_sets(1, p=3)
    pool = pool_of(problem, 10, 10)
    assert pool_of(problem, 10, 10, context=stopped()) == pool[:3]
    dis = dissimilarities(problem, pool, stopped())
    assert dis == NaivePathSets(problem, pool[:3]).dis
    assert DissimilarityProblem(list(range(len(pool))), dis, 3).cost == [0, 1, 2]


def test_each_method_gets_a_sixth_of_a_time_limit_and_the_matrix_half():
    problem = path_sets(1, n=9, p=2, density=1)
    pool = pool_of(problem, 500, 0, context=ticking(240))
    assert len(pool) == pytest.approx(240 / 6, abs=2)
    assert len(dissimilarities(problem, pool, ticking(60))) == pytest.approx(60 / 2, abs=2)
    context = ticking(600)
    pool_of(problem, 500, 500, context=context)
    assert context.budget.cut == "time_limit"
    asked_again = sum(1 for _ in iter(context.budget.spent, True))
    assert asked_again == pytest.approx(600 * 4 / 6, abs=5)


def test_making_the_pool_is_announced():
    recorder = Recorder()
    pool_of(path_sets(1), 3, 0, context=recorder.context())
    assert recorder.heard == [("phase", "paths")]


def test_dissimilarity_is_the_sum_of_two_mean_distances():
    problem = reference.from_points([(0, 0), (3, 0), (6, 0), (3, 4)], metric="EUC_2D")
    problem = reference.configure(problem, paths=2)
    straight, bent, direct = [0, 1, 2], [0, 3, 2], [0, 2]
    dis = dissimilarities(problem, [straight, bent, direct], Context())
    # Node 1 is 3 from both other paths. Node 3 is 4 from the straight one, and 5 from the direct.
    expected = [[0, 3 / 3 + 4 / 3, 3 / 3], [3 / 3 + 4 / 3, 0, 5 / 3], [3 / 3, 5 / 3, 0]]
    for row, expected_row in zip(dis, expected):
        assert [value / problem.resolution for value in row] == pytest.approx(expected_row)


@pytest.fixture(params=[2, 3, 4, 5, 6])
def case(request):
    """For each p, the model, its twin, and two solutions in random order."""
    p = request.param
    problem = path_sets(p, p=p, longest=40, density=0.8)
    model, pool = pooled(problem, PoolParameters(8, 4, 50), Context())
    rng = random.Random(p)
    x, y = rng.sample(range(len(pool)), p), rng.sample(range(len(pool)), p)
    return model, NaivePathSets(problem, pool), x, y


def test_the_pool_and_its_solutions_are_measured_as_in_section_5(case):
    model, naive, x, _ = case
    assert (model.cost, model.dis) == (naive.cost, naive.dis)
    assert list(model.magnitudes) == naive.magnitudes
    assert model.path_set(x).members == sorted(x)
    assert list(model.objectives(model.path_set(x))) == naive.f(x)


def test_a_construction_removes_paths_by_what_they_contribute_until_p_are_left(case):
    model, naive, _, _ = case
    for seed in 1, 2:  # the second construction must not be affected by the first
        rng = random.Random(seed)
        partial, x = model.empty(), naive.start
        while expected := naive.candidates(x):
            C, columns = model.candidates(partial)
            assert list(zip(C, map(list, zip(*columns)))) == list(expected.items())
            removed = rng.choice(x)
            partial, x = model.add(partial, removed), naive.add(x, removed)
        assert model.candidates(partial) == ([], [[], []])
        assert model.repair(partial) == model.path_set(x)


def test_an_unfinished_construction_keeps_the_first_paths(case):
    model = case[0]
    assert model.repair(model.empty()).members == list(range(model.p))


def test_the_moves_are_all_exchanges_with_the_pool_or_with_y(case):
    model, naive, x, y = case
    x, y = model.path_set(x), model.path_set(y)
    for moves, expected in [
        (model.moves(x), naive.moves(x.members)),
        (model.moves_towards(x, y), naive.moves_towards(x.members, y.members)),
    ]:
        made = [(list(change), model.apply(x, move)) for change, move in moves]
        assert made == [(change, model.path_set(make(None))) for change, make in expected]


@pytest.mark.parametrize("strategy", ["pure", "sequential", "weighted"])
def test_no_neighbour_dominates_the_end_of_a_local_search(case, strategy):
    model, naive, x, _ = case
    search = Grasp(model, GraspParameters(), Context())
    end = search.local_search(model.path_set(x), strategy, repeat(Guide([-1, 0])))
    for (cost, dissimilarity), _ in naive.moves(end.members):
        assert cost > 0 or dissimilarity < 0 or cost == dissimilarity == 0


def test_relinking_arrives_at_y_in_one_step_for_each_path_that_differs(case):
    model, _, x, y = case
    search = Grasp(model, GraspParameters(), Context())
    path = search.PR(model.path_set(x), model.path_set(y), repeat(Guide([-1, 1])))
    r = len(set(y) - set(x))
    assert [len(set(y) - set(step.members)) for step in path] == list(reversed(range(r)))
