"""Algorithm 2 against its naive twin on whole traces, for every variation and acceptance rule."""

from itertools import product

import pytest

import reference
from reference.gtsp.instance import Instance
from reference.gtsp.lk import VARIATIONS, GtspLkParameters, gain_is_acceptable, gtsp_lk
from tests.gtsp import naive
from tests.gtsp.cases import random_problem, random_tour, run_until, traced_run

RULES = [1, 2, 3, 4, 5]


def both_runs(seed, problem, p, offset=0):
    start = random_tour(seed, problem.clusters)
    ours = traced_run(gtsp_lk, problem, p, initial=start, offset=offset)
    return ours, naive.lk(Instance.of(problem), start, p, offset)


@pytest.mark.parametrize("rule", RULES)
def test_each_acceptance_rule_is_the_papers_inequality(rule):
    for weights in product(range(7, 14), (9, 11), (10, 12), (0, 2), (2, 3, 5)):
        assert gain_is_acceptable(rule, *weights) == naive.is_acceptable(rule, *weights)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("variation", VARIATIONS)
def test_the_whole_trace_is_the_naive_one(variation, rule):
    for seed, (alpha, co) in enumerate(product((1, 2, 3), (True, False)), 7 * rule):
        m = 10 - alpha
        problem = random_problem(seed, m, 2 * m, symmetric=variation != "exact")
        ours, expected = both_runs(seed, problem, GtspLkParameters(variation, alpha, rule, co))
        assert ours == expected


@pytest.mark.parametrize("rule", RULES)
def test_closest_without_its_last_edge_has_the_naive_trace(rule):
    for seed, alpha in enumerate((1, 2, 3), 7 * rule):
        p = GtspLkParameters("closest", alpha, rule, last_edge=False)
        ours, expected = both_runs(seed, random_problem(seed, 8, 16), p)
        assert ours == expected


def test_closest_finds_a_better_vertex_by_breaking_the_last_edge():
    """A square whose corner 2 has a far twin 4. No other order of the clusters gains anything."""
    points = [(0, 0), (100, 0), (100, 100), (0, 100), (110, 110)]
    problem = reference.from_points(points, metric="EUC_2D", clusters=[[0], [1], [2, 4], [3]])
    p = GtspLkParameters("closest", acceptance=1, co=False)
    tour, trace = traced_run(gtsp_lk, problem, p, initial=[0, 1, 4, 3])
    assert trace[2] == ("rearrange_path", 1, 4, 3, [0, 1, 2, 3], 300) and tour == [0, 1, 2, 3]


@pytest.mark.parametrize("variation", VARIATIONS)
def test_four_clusters_are_searched(variation):
    for seed in range(5):
        ours, expected = both_runs(seed, random_problem(seed, 4, 9), GtspLkParameters(variation))
        assert ours == expected


@pytest.mark.parametrize("rule", RULES)
def test_an_offset_is_no_part_of_an_average_edge(rule):
    for seed in (1, 3, 4):
        p = GtspLkParameters(acceptance=rule)
        ours, expected = both_runs(seed, random_problem(seed, 7, 12), p, offset=50)
        assert ours == expected


def test_the_default_is_the_papers_s2co5():
    assert GtspLkParameters() == GtspLkParameters("shortest", alpha=2, acceptance=5, co=True)


def test_the_run_ends_at_the_first_tour_that_reaches_the_target():
    problem = random_problem(1, 10, 20)
    start = random_tour(1, problem.clusters)
    _, whole = naive.lk(Instance.of(problem), start, GtspLkParameters())
    second = [event for event in whole if event[0] == "improve_tour"][1]
    _, tour, weight = second
    found = traced_run(gtsp_lk, problem, GtspLkParameters(), initial=start, target=weight)
    assert found == (tour, whole[: whole.index(second) + 1])


@pytest.mark.parametrize("alpha", [1, 3])
def test_an_interrupt_allows_no_further_move(alpha):
    for seed in range(10):
        p = GtspLkParameters(alpha=alpha, acceptance=4)
        _, trace = run_until("rearrange_path", gtsp_lk, random_problem(seed, 9, 18), p)
        names = [event[0] for event in trace]
        if "rearrange_path" in names:
            assert names[names.index("rearrange_path") + 1 :] in ([], ["improve_tour"])


@pytest.mark.parametrize("variation", ["basic", "closest", "shortest"])
def test_asymmetric_weights_are_refused_naming_exact(variation):
    problem = random_problem(1, 4, 8, symmetric=False)
    with pytest.raises(reference.InputError, match="variation=exact"):
        reference.solve(problem, "gtsp-lk", {"variation": variation})
