"""The check `optimal` and the quick bound, against the dynamic programme and brute force."""

import json
import random
from itertools import permutations
from pathlib import Path

import pytest

import reference
from reference import InputError, from_matrix, from_points, solve, verify
from reference.core.budget import Budget
from reference.oracle import _optimality, _searching
from tests.exact.cases import small_problem
from tests.support import INSTANCES, random_clusters, random_matrix, random_points

SMALL = INSTANCES / "uniform12.tsp"


def optimal(problem, solution, **options):
    return verify(problem, solution, checks=["optimal"], **options).checks[-1]


@pytest.fixture
def without_heuristic(monkeypatch):
    """Leaves it to branch and bound to find a shorter tour."""
    monkeypatch.setattr(_searching, "improved", lambda *_: [])


def feasible_tours(problem):
    tours = map(list, permutations(range(problem.n)))
    reports = ((tour, verify(problem, tour)) for tour in tours)
    return sorted((report.objectives[0][0], tour) for tour, report in reports if report)


@pytest.mark.parametrize("uses_heuristic", [True, False])
def test_the_verdict_is_that_of_brute_force(uses_heuristic, request):
    if not uses_heuristic:
        request.getfixturevalue("without_heuristic")
    verdicts = []
    for seed in range(40):
        problem = small_problem(seed, most=5)
        ranked = feasible_tours(problem)
        for cost, tour in random.Random(seed).sample(ranked, min(2, len(ranked))):
            check = optimal(problem, tour)
            assert check.decided and check.passed == (cost == ranked[0][0])
            if not check.passed:
                assert (check.witness["cost"], check.witness["tour"]) in ranked
                assert check.witness["gain"] == cost - check.witness["cost"] > 0
            verdicts.append(check.passed)
    assert verdicts.count(True) > 10 < verdicts.count(False)


def test_the_quick_bound_is_never_above_the_dynamic_programmes_optimum():
    gaps = []
    for seed in range(12):
        problem = small_problem(seed, 13, 13)
        best = solve(problem, "exact")
        if best.feasible:
            measures = verify(problem, best, gap=True).measures
            gaps.append(best.cost - measures["lower_bound"])
            assert measures["gap"] == gaps[-1] >= 0
    assert len(gaps) > 6 and any(gaps)


def test_copies_of_a_point_have_a_bound_too():
    problem = from_points([(0, 0), (0, 3), (4, 3), (4, 0)] * 4, metric="EUC_2D")
    assert 0 < verify(problem, range(16), gap=True).measures["lower_bound"] <= 14


def test_the_library_works_out_no_bound_unasked():
    assert verify(from_matrix(random_matrix(1, 5)), range(5)).measures == {}


def test_the_command_reports_the_gap_of_a_poor_tour_that_passes(cli):
    Path("poor").write_text(" ".join(map(str, range(1, 13))))
    optimum = solve(reference.read(SMALL), "exact").cost
    status, out, _ = cli("verify", SMALL, "--solution", "poor", "--json")
    report = json.loads(out)
    gap = report["cost"] - optimum
    assert status == 0 and report["passed"]
    percent = 100 * gap / optimum
    assert report["measures"] == {"lower_bound": optimum, "gap": gap, "gap_percent": percent}
    assert f"gap = {gap} ({percent:.2f}% above" in cli("verify", SMALL, "--solution", "poor")[1]
    assert "gap" not in cli("verify", SMALL, "--solution", "poor", "--no-gap")[1]


def test_a_bound_that_is_left_out_says_why():
    large = from_points(random_points(1, 1101))
    clustered = from_points(random_points(1, 4), clusters=[[0, 1], [2, 3]])
    for problem, tour, why in [(large, range(1101), "1100 nodes"), (clustered, [0, 2], "gtsp")]:
        report = verify(problem, tour, gap=True)
        assert report and list(report.measures) == ["lower_bound_left_out"]
        assert why in report.measures["lower_bound_left_out"]


@pytest.mark.parametrize("options", [[], ["--start", 3, "--open"]])
def test_the_saved_witness_is_a_solution(cli, options):
    Path("poor").write_text("3 1 2 4 5 6 7 8 9 10 11 12")
    asked = ["verify", SMALL, "--check", "optimal", "--solution"]
    status, out, _ = cli(*asked, "poor", "--better", "better.json", *options)
    assert status == 1 and "FAILED  optimal: a tour of cost" in out
    status, out, _ = cli(*asked, "better.json")
    assert status == 0 and "ok      optimal: proved" in out and "gap = 0" in out
    assert cli(*asked, "poor", "--better", "poor")[0] == 2


def test_could_not_tell_is_no_pass(cli):
    points = random_points(6, 20)  # the quick bound is not tight here
    Path("points.csv").write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in points))
    cli("solve", "points.csv", "--output", "found.tour")
    asked = ["verify", "points.csv", "--solution", "found.tour"]
    status, out, _ = cli(*asked, "--check", "optimal", "--time-limit", 0, "--json")
    report = json.loads(out)
    check = report["checks"][-1]
    assert (status, report["passed"], check["passed"], check["decided"]) == (1, False, False, False)
    assert report["measures"]["gap"] > 0
    assert cli(*asked, "--time-limit", 1)[::2] == (2, "error: --time-limit needs --check optimal\n")


def test_the_word_of_the_search_is_not_taken(monkeypatch, without_heuristic):
    problem = from_matrix(random_matrix(1, 7), fixed_edges=[(0, 1)])
    best = solve(problem, "exact")
    honest = _searching.attempt_at_a_proof(problem, best.tour, Budget())
    poor = list(range(7))
    infeasible = solve(from_matrix(random_matrix(1, 7)), "exact")
    assert not verify(problem, infeasible.tour) and best.cost < problem.costs.tour_cost(poor)
    for claimed in (poor, infeasible.tour):
        lie = honest._replace(solution=claimed)
        monkeypatch.setattr(_searching, "attempt_at_a_proof", lambda *_, lie=lie: lie)
        check = optimal(problem, poor)
        assert not check.passed and not check.decided and "refuses" in check.message


def test_a_proof_that_there_is_no_time_to_check_decides_nothing(monkeypatch):
    problem = from_matrix(random_matrix(1, 7))
    tour = solve(problem, "exact").tour
    attempt = _searching.attempt_at_a_proof(problem, tour, Budget())
    monkeypatch.setattr(_searching, "attempt_at_a_proof", lambda *_: attempt)
    assert optimal(problem, tour).passed and not optimal(problem, tour, time_limit=0).decided


def test_a_problem_that_is_too_large_for_a_proof_is_left_open(monkeypatch, without_heuristic):
    monkeypatch.setattr(_optimality, "MAX_PROVED_NODES", 4)
    assert not optimal(from_matrix(random_matrix(1, 5)), range(5)).decided
    clustered = from_points(random_points(1, 40), clusters=[[v] for v in range(40)])
    check = optimal(clustered, range(40))
    assert not check.decided and "40 clusters" in check.message
    two = reference.combine(*(from_matrix(random_matrix(k, 30)) for k in (1, 2)))
    with pytest.raises(InputError, match="cannot finish 30 nodes"):
        optimal(two, range(30))


def test_clusters_are_left_to_exact():
    clusters = random_clusters(1, 9, 4)
    problem = from_matrix(random_matrix(1, 9), clusters=clusters)
    best = solve(problem, "exact")
    assert optimal(problem, best).passed
    assert optimal(problem, [cluster[0] for cluster in clusters]).witness["cost"] == best.cost


def test_a_point_is_optimal_if_no_tour_dominates_it(tmp_path):
    problem = reference.combine(*(from_matrix(random_matrix(k, 5)) for k in (1, 2)))
    tours = [[0, *rest] for rest in permutations(range(1, 5))]
    points = [verify(problem, tour).objectives[0] for tour in tours]
    for tour, (x, y) in zip(tours, points):
        better = [[a, b] for a, b in points if a <= x and b <= y and (a, b) != (x, y)]
        check = optimal(problem, tour)
        assert check.passed == (not better)
        if better:
            assert check.witness["front"][0]["objectives"] in better
            (tmp_path / "better.json").write_text(json.dumps(check.witness))
            assert optimal(problem, tmp_path / "better.json").passed


def test_a_route_is_beaten_by_a_higher_score():
    line = from_points([(x, 0) for x in range(4)], scores=[[1], [2], [4], [8]])
    problem = reference.configure(line, end=1, max_length=3)
    assert optimal(problem, [0, 2, 1]).passed
    assert optimal(problem, [0, 1]).witness["front"] == [{"objectives": [7], "tour": [0, 2, 1]}]
