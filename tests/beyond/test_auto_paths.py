"""`auto` for path dissimilarity: a floor on its quality, its parts, and a naive twin."""

from dataclasses import replace
from itertools import count

import pytest

import reference
from reference.beyond import dissimilarity
from reference.beyond.dissimilarity import (
    _explore,
    _gateway_paths,
    _path_through,
    _search,
    auto_path_sets,
)
from reference.beyond.effort import AutoParameters
from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.rng import Random
from reference.grasp.dissimilarity import PoolParameters, path_pool, pooled
from reference.grasp.method import Grasp, GraspParameters
from reference.grasp.paths import Graph
from tests.grasp.support import Recorder, path_sets, stopped
from tests.grasp.twins import NaiveGrasp, NaivePathSets, simple_paths
from tests.support import minimal


def graph_of(problem):
    return Graph(problem.n, problem.edges)


@pytest.mark.parametrize("seed, p", [(1, 2), (2, 3), (3, 3)])
def test_a_little_effort_finds_the_exact_front(seed, p):
    problem = path_sets(seed, n=7, p=p, longest=99)
    result = reference.solve(problem, "auto", {"effort": 10, "prove": False})
    exact = reference.solve(problem, "exact")
    assert reference.verify(problem, result)
    assert [p.objectives for p in result.front] == [p.objectives for p in exact.front]


def naive_path_through(problem, stops):
    path = [problem.start]
    for stop in stops:
        if stop in path:
            return None
        ways = simple_paths(problem.n, problem.edges, problem.start, stop)
        path = next((way for way in ways if way[: len(path)] == path), None)
        if path is None:
            return None
    return path


def naive_gateway_paths(problem, pool, wanted):
    rng = Random(0)
    order = rng.permutation(problem.n)
    paths = []
    for attempt in range(4 * problem.n):
        gates = [order[attempt % problem.n]]
        if attempt >= problem.n or attempt >= wanted // 2:
            gates.append(rng.below(problem.n))
        gates.sort(key=problem.costs.row(problem.start).__getitem__)
        path = _path_through(graph_of(problem), problem.start, [*gates, problem.end])
        if path and path not in pool + paths:
            paths.append(path)
    return paths[:wanted]


@pytest.mark.parametrize("seed", range(3))
def test_a_path_goes_to_each_stop_by_the_shortest_way_that_is_left(seed):
    problem = path_sets(seed, n=6, density=0.4)
    for stops in ([a, b, 5] for a in range(6) for b in range(6)):
        assert _path_through(graph_of(problem), 0, stops) == naive_path_through(problem, stops)


@pytest.mark.parametrize("wanted", [1, 5, 8, 99])
def test_gateway_paths_are_new_and_have_one_gate_first_and_two_later(wanted):
    for seed in range(8):
        problem = path_sets(seed, n=12, density=0.3)
        graph = graph_of(problem)
        pool = path_pool(problem, graph, PoolParameters(4, 0), Context())
        paths = _gateway_paths(problem, graph, pool, wanted, Context())
        assert paths and paths == naive_gateway_paths(problem, pool, wanted)
        assert _gateway_paths(problem, graph, pool, wanted, stopped()) == []


@pytest.fixture
def searched(monkeypatch):
    """Stands in for the search, and records the arguments of each call."""
    calls = []
    monkeypatch.setattr(dissimilarity, "_search", lambda *given: calls.append(given) or [])
    return calls


@pytest.mark.parametrize("effort, each, steps", [(1, 4, 250), (5, 20, 1250)])
def test_the_effort_sets_the_pool_and_the_steps(effort, each, steps, searched):
    problem = path_sets(1, n=14, p=2, longest=99)
    auto_path_sets(problem, AutoParameters(effort), Context()).run(Context())
    pool = path_pool(problem, graph_of(problem), PoolParameters(each, each), Context())
    gateway_paths = naive_gateway_paths(problem, pool, each)
    ((model, given_steps, output_per_solution, _),) = searched
    assert gateway_paths and model.dis == NaivePathSets(problem, pool + gateway_paths).dis
    assert given_steps == steps
    assert output_per_solution == 2 * (20 + max(map(len, pool + gateway_paths)))


@pytest.mark.parametrize("effort, each", [(100, 400), (1000, 1000)])
def test_the_pool_stops_growing_at_a_thousand_paths_by_each_method(effort, each, monkeypatch):
    asked = []

    def recording_pool(problem, graph, sizes, context):
        asked.append((sizes.shortest_paths, sizes.penalty_paths))
        return path_pool(problem, graph, PoolParameters(2, 0), context)

    monkeypatch.setattr(dissimilarity, "path_pool", recording_pool)
    auto_path_sets(path_sets(1), AutoParameters(effort), Context())
    assert asked == [(each, each)]


def small_case(seed):
    """A model over a pool of up to 16 paths, and its twin."""
    problem = path_sets(seed, n=10, p=3, longest=99)
    model, pool = pooled(problem, PoolParameters(8, 8, 60), Context())
    return model, NaivePathSets(problem, pool)


def neighbours(naive, x):
    return [make(None) for _, make in naive.moves(x)]


@pytest.mark.parametrize("seed", range(4))
def test_exploring_returns_the_neighbours_that_join_the_archive_and_stay(seed):
    model, naive = small_case(seed)
    search = Grasp(model, GraspParameters(), Context())
    x = [1, 4, 7]
    found = _explore(search, model, search.offer(model.path_set(x)))
    points = [naive.f(y) for y in [x, *neighbours(naive, x)]]
    assert [m.objectives for m in search.ES] == minimal((a, -b) for a, b in points)
    assert set(found) == {member for member in search.ES if member.solution.members != x}


def naive_search(naive, seed, steps):
    """Returns the twin after its rounds, and the solutions in the order of their exploration."""
    twin = NaiveGrasp(naive, seed, rcl=GraspParameters().rcl, weight_steps=10)
    explored = []
    while steps > 0:
        twin.grasp("weighted", 11, local_search=True)
        steps -= 500
        elite = twin.elite()
        waiting = [x for x in elite if x not in explored]
        while waiting and steps > 0:
            x = twin.rng.take(waiting)
            if x in elite:
                explored.append(x)
                steps -= 1
                new = [y for y in neighbours(naive, x) if y not in elite]
                twin.visited = elite + new
                elite = twin.elite()
                waiting += [y for y in new if y in elite]
    return twin, explored


@pytest.mark.parametrize("seed, steps", [(1, 500), (1, 501), (2, 506), (3, 600), (4, 1200)])
def test_the_search_explores_what_its_twin_explores(seed, steps, monkeypatch):
    model, naive = small_case(seed)
    explored = []

    def recording_explore(search, model, member):
        explored.append(member.solution.members)
        return _explore(search, model, member)

    monkeypatch.setattr(dissimilarity, "_explore", recording_explore)
    recorder = Recorder()
    front = _search(model, steps, 1, recorder.context(seed))
    twin, expected = naive_search(naive, seed, steps)
    assert explored == expected and recorder.events == twin.events
    assert [(z, x.members) for z, x in front] == twin.front()
    assert ("phase", "local search") in recorder.heard


def test_an_interrupted_search_still_returns_a_solution():
    recorder = Recorder()
    front = _search(small_case(1)[0], 10**6, 1, replace(stopped(), trace=recorder))
    assert len(front) == len(recorder.events) == 1


def test_the_search_keeps_back_time_to_write_its_front():
    context = Context(budget=Budget(count().__next__, deadline=10**6))
    reserved = []
    context.budget.reserve_for_output = reserved.append
    front = _search(small_case(1)[0], 505, 70, context)
    assert len(reserved) == 5 and reserved[-1] == 70 * len(front)
