"""The parts of the library agree with each other: nothing is dropped, rescaled or misjudged."""

import json
import os
import threading
from dataclasses import replace
from decimal import Decimal
from math import inf, nan

import pytest

import reference
from reference import (
    InputError,
    InputWarning,
    combine,
    configure,
    from_matrix,
    from_points,
    solve,
    verify,
    write,
)
from reference.views.plots import plot
from tests.support import length, random_clusters, random_matrix, random_points

POINTS = [(0, 0), (1, 0), (2, 0), (3, 0), (3, 1.5), (0, 1.5)]
SIX = from_points(POINTS)
OTHER_SIX = from_points([(3, 1.5), (3, 0), (2, 0), (1, 0), (0, 0), (9, 9)])
SCORED = from_points(POINTS, scores=[0, 1, 2, 3, 4, 5])
CROSSED = [0, 2, 1, 3, 4, 5]


def failed(report):
    return [check.name for check in report.checks if not check.passed]


# verify


@pytest.mark.parametrize(
    "options", [{"open": True}, {"start": 2}, {"end": 1}, {"open": True, "start": 1, "end": 4}]
)
def test_a_result_brings_the_options_that_the_problem_leaves_free(options):
    result = solve(SIX, **options)
    report = verify(SIX, result, checks=["2opt"])
    assert report and report.objectives == [(pytest.approx(result.cost),)]
    assert report.options_from_solution.items() >= options.items()


def test_a_strict_check_takes_no_options_from_the_solution(tmp_path):
    square = reference.from_points([(0, 0), (3, 4), (3, 0), (0, 4)])
    path, tour = reference.solve(square, open=True), reference.solve(square)
    reference.write(path, tmp_path / "path.json")
    for solution in (path, tmp_path / "path.json"):
        assert reference.verify(square, solution)
        assert not reference.verify(square, solution, strict=True)
    assert reference.verify(square, tour, strict=True)


def test_a_result_brings_its_ends_by_place_and_not_by_name():
    result = solve(from_points(POINTS, names=[5, 4, 3, 2, 1, 0]), start=1, end=2)
    assert verify(SIX, result).options_from_solution == {"start": 1, "end": 2, "open": True}


@pytest.mark.parametrize(
    "problem, stated, solved_with",
    [
        (SIX, {"start": 1}, {"start": 2}),
        (SIX, {"start": 1}, {"open": True, "start": 2}),
        (SIX, {"start": 1}, {"start": 2, "end": 1}),
        (SIX, {"end": 1}, {"end": 2}),
        (SIX, {"end": 1}, {"start": 1}),
        (SIX, {"open": True}, {}),
        (SCORED, {"max_length": 4}, {"max_length": 40}),
        (SCORED, {"max_length": 0}, {"max_length": 4}),
        (SCORED, {"max_length": 9, "visit_cost": 2}, {"max_length": 9}),
        (SCORED, {"max_length": 9, "end": 1}, {"max_length": 9, "end": 2}),
        (SIX, {}, {"paths": 2}),
    ],
)
def test_a_result_never_overrules_the_problem(problem, stated, solved_with, tmp_path):
    if "paths" in solved_with:
        problem = from_points(POINTS, edges=[(v, (v + 1) % 6) for v in range(6)])
    result = solve(configure(problem, **solved_with), "exact")
    write(result, tmp_path / "result.json")
    assert verify(result.problem, result)
    assert not verify(configure(problem, **stated), result)
    assert not verify(configure(problem, **stated), tmp_path / "result.json")


def test_a_result_of_another_instance_fails_though_its_tour_and_cost_fit():
    w = [[0, 1, 9, 1], [1, 0, 1, 9], [9, 1, 0, 1], [1, 9, 1, 0]]
    other = [[0, 1, 8, 1], [1, 0, 1, 9], [8, 1, 0, 1], [1, 9, 1, 0]]
    one_more = configure(from_points([*POINTS, (99, 99)], scores=range(7)), max_length=4)
    route = configure(SCORED, max_length=4)
    for problem, solved in [
        (from_matrix(w), from_matrix(other)),
        (from_matrix(w), from_matrix(w, clusters=[[0], [1], [2], [3]])),
        (from_matrix(w, clusters=[[0, 2], [1, 3]]), from_matrix(w, clusters=[[0, 3], [1, 2]])),
        (route, one_more),
        (route, configure(from_points(POINTS, scores=[0, 1, 2, 3, 5, 5]), max_length=4)),
    ]:
        result = solve(solved, "exact")
        assert verify(problem, result.tour, cost=result.cost)
        assert failed(verify(problem, result)) == ["problem"]


def test_the_same_instance_may_be_given_in_another_form():
    w = [[((a - c) ** 2 + (b - d) ** 2) ** 0.5 for c, d in POINTS] for a, b in POINTS]
    assert verify(SIX, solve(from_matrix(w), "nn"))
    assert verify(from_matrix(w), solve(SIX, "nn"))


def test_orienteering_is_verified_only_against_some_limit():
    with pytest.raises(InputError, match="length limit"):
        verify(SCORED, [0, 1, 0])
    report = verify(SCORED, solve(configure(SCORED, max_length=4), "exact"))
    assert report and report.options_from_solution == {"max_length": 4}


def test_a_cost_is_checked_whatever_the_form_of_the_solution(tmp_path):
    result = solve(SIX)
    write(result, tmp_path / "six.tour")
    for solution in (result, result.tour, tmp_path / "six.tour"):
        assert verify(SIX, solution, cost=Decimal(9))
        assert failed(verify(SIX, solution, cost=8)) == ["cost"]
        assert failed(verify(SIX, solution, cost=nan)) == ["cost"]
    both = combine(SIX, OTHER_SIX)
    point = solve(both, "exact").front[0]
    assert verify(both, point) and verify(both, point.tour, cost=iter(point.objectives))
    assert not verify(both, point.tour, cost=point.objectives[0])


def test_every_tour_of_a_file_gets_every_check(tmp_path):
    tours = [{"tour": list(range(6))}, {"tour": CROSSED}]
    (tmp_path / "two.json").write_text(json.dumps({"front": tours}))
    assert verify(SIX, tmp_path / "two.json", checks=["2opt"]).checks[-1].witness["solution"] == 2


# Iterators


def test_checks_may_be_an_iterator():
    assert failed(verify(SIX, iter(CROSSED), checks=iter(["2opt", "3opt"]))) == ["2opt", "3opt"]


def test_a_reference_front_may_be_an_iterator_or_a_result():
    both = combine(SIX, OTHER_SIX)
    exact = solve(both, "exact")
    lazy = (iter(point.objectives) for point in exact.front)
    for front in (lazy, exact, exact.front):
        assert verify(both, exact, reference_front=front).measures["points"] == len(exact.front)


def test_every_list_of_a_problem_or_a_solve_may_be_an_iterator():
    def lazy(rows):
        return (iter(row) for row in rows)

    ring = [(v, (v + 1) % 6) for v in range(6)]
    for name, rows in [
        ("clusters", [[0, 1], [2, 3], [4, 5]]),
        ("fixed_edges", [(0, 3)]),
        ("edges", ring),
    ]:
        eager = from_points(POINTS, **{name: rows})
        problem = from_points(lazy(POINTS), names=iter("abcdef"), **{name: lazy(rows)})
        assert solve(problem).tour == solve(eager).tour
    assert (
        from_points(POINTS, scores=lazy(POINTS)).scores == from_points(POINTS, scores=POINTS).scores
    )
    result = solve(SIX, "lkh", iter([("max_trials", 2)]), initial=iter(CROSSED))
    assert result.parameters["max_trials"] == 2


# combine and configure


def test_combine_keeps_the_options_of_its_objectives():
    both = combine(configure(SIX, open=True), configure(OTHER_SIX, start=2))
    assert (both.open, both.start, both.end) == (True, 2, None)
    same = solve(combine(SIX, OTHER_SIX), "exact", open=True, start=2)
    assert solve(both, "exact").front == same.front
    assert combine(SIX, configure(OTHER_SIX, end=4)).end == 4


def test_combine_keeps_names_and_warns_if_they_differ():
    named = from_points(POINTS, names=list("abcdef"))
    assert combine(SIX, named).node_labels == list("abcdef")
    with pytest.warns(InputWarning, match="matched by place"):
        combine(named, from_points(POINTS, names=list("bacdef")))


def test_configure_keeps_what_it_is_not_given():
    path = configure(configure(SIX, open=True), start=3)
    assert (path.open, configure(path).start, configure(path, end=1).start) == (True, 3, 3)


# The listener


def heard_during(problem, *arguments, **options):
    heard = []
    result = solve(problem, *arguments, listener=lambda *report: heard.append(report), **options)
    return result, heard


def values_of(wanted, heard):
    return [value for key, value in heard if key == wanted]


def sparse_matrix(n):
    """Each node has edges to the next three and the last three, in a shuffled order."""
    w = random_matrix(1, n, 1, 99)
    place = [7 * v % n for v in range(n)]
    near = {0, 1, 2, 3, n - 3, n - 2, n - 1}
    return [
        [w[i][j] / 10 if (place[i] - place[j]) % n in near else inf for j in range(n)]
        for i in range(n)
    ]


THIRTY = random_points(1, 30)


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(
    "problem, algorithm",
    [
        (from_points(THIRTY), "2opt"),
        (from_points(THIRTY[:15] * 4), "auto"),
        (configure(from_points(THIRTY), start=3, end=7), "lkh"),
        (from_points(THIRTY, fixed_edges=[(0, 1), (5, 9)]), "auto"),
        (from_matrix(random_matrix(1, 14, symmetric=False)), "lkh"),
        (from_matrix(sparse_matrix(30)), "3opt"),
        (
            configure(from_points(THIRTY, clusters=random_clusters(1, 30, 9)), open=True, start=4),
            "gtsp-lk",
        ),
    ],
)
def test_the_listener_hears_better_and_better_costs_of_real_tours(problem, algorithm, jobs):
    result, heard = heard_during(problem, algorithm, runs=2, jobs=jobs)
    costs = values_of("cost", heard)
    assert costs == sorted(set(costs), reverse=True) and costs[-1] == result.cost
    longest_edge = max(
        cost
        for i in range(problem.n)
        for cost in problem.costs.row(i)
        if cost != problem.costs.missing
    )
    assert costs[0] <= problem.n * longest_edge / problem.costs.scale
    assert values_of("bound", heard) == ([] if result.lower_bound is None else [result.lower_bound])


def test_the_listener_hears_all_workers_in_the_callers_own_thread():
    callers = set()
    phases = []

    def listener(key, value):
        callers.add((os.getpid(), threading.get_ident()))
        phases.append(value)

    solve(from_points(THIRTY), "lk", {"max_trials": 2}, runs=4, jobs=2, listener=listener)
    assert callers == {(os.getpid(), threading.get_ident())} and phases.count("trials") == 4


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_listener_can_end_the_search(jobs):
    def complain(key, value):
        if key == "cost":
            raise KeyError("enough")

    endless = {"runs": 2, "jobs": jobs, "time_limit": 3600}
    with pytest.raises(KeyError, match="enough"):
        solve(from_points(random_points(1, 200)), listener=complain, **endless)

    costs = []

    def note(key, value):
        if key == "cost":
            costs.append(value)

    result = solve(from_points(THIRTY), listener=note, stop=lambda: costs, **endless)
    assert result.stopped_by == "interrupt" and result.cost == costs[-1]


# Runs


def test_each_run_reports_its_own_cost_and_the_result_the_best():
    problem = from_points(THIRTY)
    best = solve(problem, "lkh")
    alone = solve(problem, "nn", runs=3)
    result, heard = heard_during(problem, "nn", runs=3, initial=best.tour)
    assert [run.cost for run in result.runs] == [run.cost for run in alone.runs]
    assert result.cost == best.cost < alone.cost and values_of("cost", heard) == [best.cost]


def test_a_run_that_had_no_time_does_not_claim_the_initial_tour():
    problem = from_matrix(random_matrix(1, 30))
    best = solve(problem, "lkh")
    result = solve(problem, "3opt", initial=best.tour, stop=lambda: True)
    assert result.cost == best.cost < result.runs[0].cost


def test_a_generous_target_is_not_reached_with_a_missing_edge():
    w = sparse_matrix(30)
    result = solve(from_matrix(w), "3opt", target=10**12, runs=5)
    plain = solve(from_matrix(w), "3opt", runs=5)
    assert [run.cost is None for run in result.runs] == [run.cost is None for run in plain.runs]
    assert result.cost == pytest.approx(length(w, result.tour))


# write


@pytest.mark.parametrize("problem", [SIX, combine(SIX, OTHER_SIX)], ids=["tour", "front"])
def test_an_svg_file_is_the_plot_and_nothing_else(problem, tmp_path):
    result = solve(problem, "exact")
    write(result, tmp_path / "x.SVG")
    assert [path.read_text(encoding="utf-8") for path in tmp_path.iterdir()] == [
        plot(result) + "\n"
    ]


@pytest.mark.parametrize("name", ["x.json", "x.csv", "x.tour"])
@pytest.mark.parametrize(
    "names",
    [
        [-1, 0, 1, 2, 3, 4],
        [-7, -6, -5, -4, -3, -2],
        [" a", "a ", "", "b\nc", "d\r\ne", "'=f"],
        ["a;b", "c;d", "e;f", "g;h", "i;j", "k;l"],
    ],
)
def test_any_names_come_back(names, name, tmp_path):
    tour = from_points(POINTS, names=names)
    route = configure(from_points(POINTS, names=names, scores=POINTS), max_length=7)
    for problem in (tour, configure(tour, open=True), route):
        result = solve(problem, "exact")
        write(result, tmp_path / name)
        bare = route if problem is route else tour
        assert verify(bare, tmp_path / name).objectives == verify(bare, result).objectives != []


def test_the_points_of_a_front_are_checked_against_the_tours_beside_them(tmp_path):
    both = combine(SIX, OTHER_SIX)
    path = tmp_path / "front.txt"
    write(solve(both, "exact"), path)
    assert verify(both, path)
    path.write_text("1" + path.read_text())
    assert failed(verify(both, path)) == ["cost"]


# Bad arguments


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: combine(configure(SIX, start=1), configure(SIX, start=2)), "same start"),
        (lambda: combine(configure(SIX, end=1), configure(SIX, end=2)), "same end"),
        (lambda: combine(configure(SIX, start=1), configure(SIX, end=1)), "where it starts"),
        (lambda: solve(configure(SIX, start=1, end=2), start=2), "where it starts"),
        (lambda: configure(configure(SIX, paths=2, start=1), end=1), "another node"),
        (lambda: configure(from_points(POINTS, fixed_edges=[(0, 1)]), paths=2), "fixed edges"),
        (lambda: configure(SIX, open="false"), "True or False"),
        (lambda: reference.read(None), "path of a file"),
        (lambda: reference.read("a\0b"), "path of a file"),
        (lambda: reference.read("a.csv", encoding=8), "encoding"),
        (lambda: solve(SIX, "lkh", "max_trials=1"), "map names to values"),
        (lambda: solve(SIX, "lkh", 5), "map names to values"),
        (lambda: solve(SIX, listener="me"), "listener must be a function"),
        (lambda: solve(SIX, stop=True), "stop must be a function"),
        (lambda: solve(SIX, trace=print), "method emit"),
        (lambda: verify(POINTS, CROSSED), "expected a problem"),
        (lambda: verify(SIX, CROSSED, cost="9"), "must be a number"),
        (lambda: verify(SIX, CROSSED, checks=2), "must be a list"),
        (lambda: verify(SIX, CROSSED, checks=[2]), "unknown check"),
        (lambda: verify(SIX, CROSSED, reference_front=[9]), "must be a list"),
        (lambda: verify(SIX, CROSSED, reference_front=[["9"]]), "must be a number"),
        (lambda: verify(SIX, CROSSED, reference_front=[[inf]]), "not finite"),
        (lambda: verify(SIX, CROSSED, reference_front=iter([])), "needs points"),
        (lambda: verify(SIX, solve(combine(SIX, OTHER_SIX), "exact"), cost=9), "one solution"),
        (lambda: write(CROSSED, "x.tour"), "expected a result"),
        (lambda: write(solve(SIX), None), "path of a file"),
        (lambda: write(replace(solve(SIX), tour=None), "x.tour"), "no solution"),
    ],
)
def test_what_cannot_be_used_is_an_input_error(call, message):
    with pytest.raises(InputError, match=message):
        call()
