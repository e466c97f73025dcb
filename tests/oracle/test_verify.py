import json
import math
import random
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reference
from reference import from_matrix, verify
from tests.support import INSTANCES, all_tours, edges_of, length, matrices, random_matrix, seeds

SMALL = INSTANCES / "uniform12.tsp"


def or_moves(T):
    for S in (T[i:] + T[:i] for i in range(len(T))):
        for size in (1, 2, 3):
            for at in range(size + 1, len(T)):
                yield from (S[size:at] + piece + S[at:] for piece in (S[:size], S[:size][::-1]))


@given(matrices(4, 7), seeds, st.sampled_from(["2opt", "3opt", "oropt"]))
def test_local_optimality_against_all_tours(w, seed, check):
    problem = from_matrix(w)
    T = reference.solve(problem, ["nn", "2opt"][seed % 2], seed=seed).tour
    near = (
        or_moves(T)
        if check == "oropt"
        else (U for U in all_tours(len(w)) if len(edges_of(U) - edges_of(T)) <= int(check[0]))
    )
    found = verify(problem, T, checks=[check]).checks[-1]
    assert found.passed == all(length(w, U) >= length(w, T) for U in near)
    if not found.passed:
        removed, added = (sum(w[i][j] for i, j in found.witness[key]) for key in ("remove", "add"))
        assert found.witness["gain"] == removed - added > 0


@pytest.mark.parametrize(
    "solution, message",
    [
        ("TOUR_SECTION\n1 1 3 4 5 6 7 8 9 10 11 12 -1", "node 1 is repeated"),
        ("TOUR_SECTION\n1 2 3 -1", "node 4 is not visited"),
        ("TOUR_SECTION\n0 1 2 3 4 5 6 7 8 9 10 12 -1", "no node '0'"),
        ("COMMENT : Length = 5\nTOUR_SECTION\n1 2 3 4 5 6 7 8 9 10 11 12 -1", "stated [5]"),
        (json.dumps({"cost": 5, "tour": list(range(1, 13))}), "stated [5]"),
        (json.dumps({"lower_bound": 10**6, "tour": list(range(1, 13))}), "above the cost"),
        ('{"tour": null}', "no solution"),
        ('{"front": []}', "no solution"),
    ],
)
def test_a_wrong_answer_is_a_failed_check(cli, solution, message):
    Path("answer").write_text(solution)
    status, out, err = cli("verify", SMALL, "--solution", "answer", "--json")
    report = json.loads(out)
    assert (status, err, report["passed"]) == (1, "", False) and message in report["checks"][-1][
        "message"
    ]


def test_infeasible_solutions_of_the_other_problems():
    w, line = random_matrix(1, 4, 1, 9), [(x, 0) for x in range(4)]
    route = reference.configure(
        reference.from_points(line, scores=line), end=1, max_length=4, visit_cost=1
    )
    graph = reference.configure(
        reference.from_points(line, edges=[(0, 1), (1, 3), (0, 3)]), paths=2
    )
    for problem, solution, message in [
        (from_matrix(w, clusters=[[0, 1], [2, 3]]), [0, 1], "cluster 1 is visited 2 times"),
        (from_matrix(w, fixed_edges=[(0, 2)]), [0, 1, 2, 3], "fixed edge"),
        (route, [0, 3, 1], "over the limit"),
        (route, [0, 2], "ends at 2"),
        (graph, [[0, 3], [0, 3]], "the same"),
        (graph, [[0, 3], [0, 2, 3]], "no edge from 0 to 2"),
        (graph, [[0, 3]], "expected 2"),
    ]:
        assert message in verify(problem, solution).checks[0].message
    assert verify(route, [0, 2, 1]).objectives == [(3, 0)]
    assert verify(graph, [[0, 3], [0, 1, 3]]).objectives == [(3, 1 / 3)]


def test_cluster_optimality_gives_the_better_tour():
    problem = reference.from_points([(0, 0), (9, 0), (1, 0)], clusters=[[0], [1, 2]])
    assert verify(problem, [0, 1], checks=["clusters"]).checks[-1].witness == {
        "tour": [0, 2],
        "gain": 16,
    }


def test_checks_and_indicators_of_fronts(tmp_path):
    problem = reference.combine(*(from_matrix(random_matrix(k, 7)) for k in (1, 2)))
    exact = reference.solve(problem, "exact")
    points = [point.objectives for point in exact.front]
    report = verify(problem, exact, checks=["nondominated", "pareto-local"], reference_front=points)
    assert report and (report.measures["shared_points"], report.measures["additive_epsilon"]) == (
        len(points),
        0,
    )
    tours = [list(exact.front[0].tour), *(random.Random(k).sample(range(7), 7) for k in range(9))]
    (tmp_path / "f.json").write_text(json.dumps({"front": [{"tour": tour} for tour in tours]}))
    report = verify(
        problem,
        tmp_path / "f.json",
        checks=["nondominated", "pareto-local"],
        reference_front=points,
    )
    assert [check.passed for check in report.checks] == [True, False, False]
    assert report.measures["hypervolume"] < report.measures["reference_hypervolume"]


def test_a_wrong_alpha_is_named(cli):
    Path("run.par").write_text(
        f"PROBLEM_FILE = {SMALL}\nRUNS = 1\nPI_FILE = pi\nCANDIDATE_FILE = candidates\n"
    )
    cli("solve", "run.par")
    rows = [line.split() for line in Path("candidates").read_text().splitlines()]
    rows[3][-1] = str(int(rows[3][-1]) + 1)
    Path("candidates").write_text("\n".join(map(" ".join, rows)))
    status, out, _ = cli("verify", SMALL, "--penalties", "pi", "--candidates", "candidates")
    assert status == 1 and f"alpha(3, {rows[3][-2]}) is {int(rows[3][-1]) - 1}" in out


@pytest.mark.parametrize("side", [10**2, 10**6, 10**10])
def test_the_true_length_between_real_points_passes_however_far_apart_they_are(side):
    rng = random.Random(side)
    points = [(rng.randrange(side), rng.randrange(side)) for _ in range(5)]
    points[1:] = [(side + x // 1000, y // 1000) for x, y in points[1:]]
    problem = reference.from_points(points * 20)
    true = 20 * sum(math.dist(points[i - 1], points[i]) for i in range(5))
    assert verify(problem, range(100), cost=true)
    assert not verify(problem, range(100), cost=true * (1 + 1e-6))
