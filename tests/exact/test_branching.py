from collections import Counter
from itertools import combinations, count

import pytest

import reference
from reference.core.budget import ENDLESS
from reference.core.context import Context
from reference.core.open_paths import Closed
from reference.exact import _branching, _splitting
from reference.exact._ascent import Pace
from reference.exact._graph import Graph
from reference.exact._one_trees import OneTrees
from reference.experiments.instances import leaper, planted, uniform
from reference.oracle._proofs import flaw
from tests.exact.cases import hard_problem, proved, small_problem
from tests.support import random_matrix


def agrees_with_the_dynamic_programme(problem, seed):
    """Returns the kinds of the steps of the proof, and "no tour" if that is what it proves."""
    optimum = reference.solve(problem, "exact").cost
    outcome, steps = proved(problem, seed)
    assert outcome.is_proved and flaw(problem, optimum, steps) is None
    if optimum is None:
        assert outcome.tour is None
        return ["no tour"]
    assert outcome.bound == optimum
    assert reference.verify(problem, Closed(problem).solution(outcome.tour), cost=optimum)
    assert flaw(problem, optimum + 1, steps) and flaw(problem, None, steps)
    return [step[0] for step in steps]


def weaken(monkeypatch):
    """Ascents so short that even small problems need many splits."""
    for module, name in [(_branching, "_AT_ROOT"), (_branching, "_IN_CASE")]:
        monkeypatch.setattr(module, name, Pace(4, 30, 1, 50))
    monkeypatch.setattr(_splitting, "_IN_TRIAL", Pace(1, 30, 1, 50))


@pytest.mark.parametrize("is_weak", [False, True])
def test_it_never_differs_from_the_dynamic_programme(is_weak, monkeypatch):
    if is_weak:
        weaken(monkeypatch)
    seen = Counter()
    for seed in range(1000 * is_weak, 1000 * is_weak + 120):
        problem = hard_problem(seed) if seed % 10 == 0 else small_problem(seed, most=9)
        seen.update(agrees_with_the_dynamic_programme(problem, seed))
    assert seen["no tour"] > 5 and seen["blossom"] > 0 and seen["narrow"] > 50
    assert not is_weak or min(seen["with"], seen["without"]) > 10


@pytest.mark.parametrize("seed, most", [(11379, 13), (11741, 9)])
def test_an_asymmetric_proof_that_there_is_no_tour_may_rest_on_a_bound(seed, most):
    assert agrees_with_the_dynamic_programme(small_problem(seed, 1, most), seed) == ["no tour"]


def one_trees_by_brute_force(graph):
    for edges in combinations(graph.edges, graph.n):
        rest = [(graph.low[e], graph.high[e]) for e in edges if graph.low[e] != 0]
        reached = {1}
        for _ in rest:
            reached |= {v for ends in rest if reached & set(ends) for v in ends}
        if len(rest) == graph.n - 2 and len(reached) == graph.n - 1:
            yield set(edges)


@pytest.mark.parametrize("seed", range(6))
def test_the_settled_edges_are_those_that_all_short_one_trees_agree_on(seed):
    graph = Graph(reference.from_matrix(random_matrix(seed, 5, -9, 9)).costs, ENDLESS)
    assert graph.decide([seed], [])
    trees = OneTrees(graph, [], precision=1)
    tree = trees.minimum([0] * 5)
    every = [T for T in one_trees_by_brute_force(graph) if seed in T]
    assert tree.w == min(sum(graph.cost[e] for e in T) for T in every)
    for slack in range(6):
        short = [T for T in every if sum(graph.cost[e] for e in T) <= tree.w + slack]
        needed, useless = trees.settled_edges(tree, slack)
        assert {seed, *needed} == set.intersection(*short)
        assert set(useless) == set(graph.edges) - set.union(*short)


def test_an_optimum_that_is_known_by_construction():
    problem, tour = planted(40, seed=1)
    result = reference.solve(problem, "exact")
    assert result.stopped_by == "optimal"
    assert result.cost == result.lower_bound == problem.costs.tour_cost(tour)


def test_a_knight_has_no_tour_of_a_board_with_an_odd_number_of_squares(tmp_path):
    problem = leaper(1, 2, 5, 5, variant=0)
    result = reference.solve(problem, "exact", certificate=tmp_path / "c")
    assert not result.feasible and "ruled one out" in result.message
    assert reference.verify(problem, result, certificate=tmp_path / "c")
    assert "there may be one" in reference.solve(problem, "exact", stop=lambda: True).message


def test_cut_short_it_has_a_tour_and_a_true_bound(tmp_path):
    """The time limit is read from the same budget as `stop`, which comes at a known moment."""
    problem = reference.from_matrix([[c / 10 for c in row] for row in uniform(24, 7).costs.rows()])
    asked = count()
    heard = []
    full = reference.solve(
        problem, "exact", stop=lambda: next(asked) < 0, listener=lambda *item: heard.append(item)
    )
    bounds = [value for key, value in heard if key == "bound"]
    assert full.stopped_by == "optimal" and bounds == sorted(bounds) and bounds[-1] == full.cost
    calls = next(asked)
    for last in (0, calls // 2, calls - 20):
        asked = count()
        result = reference.solve(
            problem,
            "exact",
            stop=lambda: next(asked) >= last,  # noqa: B023
            certificate=tmp_path / "c",
        )
        assert result.stopped_by == "interrupt" and reference.verify(problem, result)
        assert (result.lower_bound or 0) <= full.cost and not list(tmp_path.iterdir())
    assert result.lower_bound > 0.9 * full.cost


def test_a_search_that_ends_at_its_target_has_a_true_bound(monkeypatch):
    weaken(monkeypatch)
    for seed in range(10):
        problem = hard_problem(seed)
        optimum = reference.solve(problem, "exact").cost
        outcome = _branching.branch_and_bound(problem, None, Context(target=optimum + 30))
        assert outcome.bound <= optimum <= problem.costs.tour_cost(outcome.tour) <= optimum + 30


@pytest.mark.slow
@pytest.mark.parametrize(
    "name, optimum", [("tsp/st70.tsp", 675), ("tsp/gr48.tsp", 5046), ("atsp/ftv35.atsp", 1473)]
)
def test_published_optima(data, tmp_path, name, optimum):
    problem = reference.read(data / "tsplib" / name)
    result = reference.solve(problem, "exact", certificate=tmp_path / "c")
    assert (result.cost, result.stopped_by) == (optimum, "optimal")
    assert reference.verify(problem, result, certificate=tmp_path / "c")
