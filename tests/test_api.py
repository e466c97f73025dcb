import copy
import random
from decimal import Decimal
from fractions import Fraction
from itertools import permutations, product
from math import inf, nan

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reference
from reference import InputError, from_matrix, from_points, solve, verify
from tests.support import (
    length,
    matrices,
    minimal,
    random_clusters,
    random_matrix,
    random_points,
    seeds,
)

LINE = [(x, 0) for x in range(4)]
ALGORITHMS = ["auto", "exact", "lkh", "lk", "3opt"]
ends = st.sampled_from([(None, None), (0, None), (None, 1), (1, 0)])


def ring(side, diagonal):
    return [
        [0 if i == j else diagonal if (i - j) % 2 == 0 else side for j in range(4)]
        for i in range(4)
    ]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(
    "problem, options, cost",
    [
        (from_points([(0, 0), (0.3, 0.3), (0.3, 0), (0, 0.3)]), {}, 1.2),
        (from_points([(0, 0), (3e-200, 4e-200)]), {}, 1e-199),
        (from_matrix(ring(0.1, 0.4)), {}, 0.4),
        (from_matrix(ring(3e9, 4e9)), {}, 12e9),
        (from_matrix(ring(10**15 - 1, 10**15)), {}, 4 * 10**15 - 4),
        (from_matrix(ring(1, inf)), {}, 4),
        (from_matrix(ring(-1, None)), {}, -4),
        (from_matrix(ring(Decimal("0.1"), Fraction(1, 2))), {}, 0.4),
        (from_points([(0, 0), (3, 4)] * 2), {}, 10),
        (from_points(LINE), {"open": True}, 3),
        (from_points(LINE), {"open": True, "start": 1}, 4),
        (from_points(LINE), {"open": True, "start": 1, "end": 2}, 5),
        (from_points(LINE), {"start": 3}, 6),
    ],
)
def test_right_answers(algorithm, problem, options, cost):
    result = solve(problem, algorithm, **options)
    assert result.cost == cost and sorted(result.tour) == list(range(problem.n))
    assert result.tour[0] == options.get("start", 0) and verify(result.problem, result)


def test_no_tour_without_a_missing_edge():
    result = solve(from_matrix(ring(inf, 1)))
    assert (result.feasible, result.cost, result.tour) == (False, None, None)
    assert "missing edge" in result.message


def paths(nodes, start, end):
    return [P for P in permutations(nodes) if start in (None, P[0]) and end in (None, P[-1])]


@pytest.mark.parametrize("algorithm", ["exact", "lkh", "nn", "2opt"])
@given(w=st.one_of(matrices(2, 6), matrices(2, 6, symmetric=False)), ends=ends)
def test_open_paths(algorithm, w, ends):
    result = solve(from_matrix(w), algorithm, open=True, start=ends[0], end=ends[1], runs=3)
    best = min(length(w, P, False) for P in paths(range(len(w)), *ends))
    assert verify(result.problem, result)
    assert result.cost == best or algorithm in ("nn", "2opt")
    assert result.lower_bound is None or result.lower_bound <= best


@given(seeds, st.booleans(), ends, st.sampled_from(["exact", "auto"]))
def test_open_paths_through_clusters(seed, symmetric, ends, algorithm):
    w, clusters = random_matrix(seed, 7, -9, 50, symmetric), [[0, 2], [1, 3, 4], [5], [6]]
    result = solve(
        from_matrix(w, clusters=clusters), algorithm, open=True, start=ends[0], end=ends[1]
    )
    assert result.cost == min(
        length(w, P, False) for nodes in product(*clusters) for P in paths(nodes, *ends)
    )
    assert verify(result.problem, result, checks=["clusters", "2opt"])


@given(seeds, ends)
def test_open_paths_with_several_objectives(seed, ends):
    W = [random_matrix(seed + k, 5) for k in (0, 1)]
    problem = reference.configure(
        reference.combine(*map(from_matrix, W)), open=True, start=ends[0], end=ends[1]
    )
    exact = minimal([length(w, P, False) for w in W] for P in paths(range(5), *ends))
    assert [point.objectives for point in solve(problem, "exact").front] == exact
    assert verify(problem, solve(problem, "pls2"), checks=["nondominated", "pareto-local"])


@pytest.mark.parametrize("algorithm", ["auto", "lkh", "lk", "lk-simple", "2opt", "nn"])
def test_a_result_is_never_worse_than_the_initial_tour(algorithm):
    problem = from_points(random_points(1, 30))
    best = solve(problem, "lkh")
    assert solve(problem, algorithm, initial=best.tour, time_limit=0).cost == best.cost
    with pytest.raises(InputError, match="node 0 is repeated"):
        solve(problem, algorithm, initial=[0] * 30)


def every_problem():
    points = random_points(1, 24)
    tsp, w = from_points(points), random_matrix(1, 24, symmetric=False)
    return [
        tsp,
        from_matrix(w),
        from_matrix(w, fixed_edges=[(5, 3)]),
        reference.configure(tsp, start=3, end=7),
        from_points(points, clusters=random_clusters(1, 24, 8)),
        reference.combine(tsp, from_points(points[::-1])),
        reference.configure(from_points(points, scores=points), max_length=2000),
        reference.configure(
            from_points(points, edges=[(i, j) for i in range(24) for j in range(i) if i - j < 3]),
            paths=2,
        ),
    ]


@pytest.mark.parametrize("problem", every_problem(), ids=lambda problem: problem.kind)
def test_every_algorithm_gives_a_valid_result_whenever_it_is_stopped(problem):
    from reference.catalog import ALGORITHMS

    for name in [a.name for a in ALGORITHMS if problem.kind in a.problems and a.name != "exact"]:
        for patience in (0, 3, 30, 300, 3000):
            calls = iter(range(10**9))
            result = solve(problem, name, stop=lambda: next(calls) >= patience)  # noqa: B023
            assert verify(problem, result), (name, patience)
            assert patience or result.stopped_by == "interrupt"


@pytest.mark.parametrize(
    "problem", [every_problem()[i] for i in (0, 4, 6)], ids=lambda problem: problem.kind
)
def test_jobs_do_not_change_the_result(problem):
    one, two = (solve(problem, "auto", {"effort": 3}, runs=3, jobs=jobs, seed=7) for jobs in (1, 2))
    assert (one.tour, one.front) == (two.tour, two.front)
    assert [(run.seed, run.cost) for run in one.runs] == [(run.seed, run.cost) for run in two.runs]
    assert [run.seed for run in one.runs] == [7, 8, 9]


def test_a_target_ends_the_run():
    problem = from_points(random_points(1, 60), metric="EUC_2D")
    result = solve(problem, "lk", target=10**9)
    assert (
        result.stopped_by == "target"
        and result.cost == solve(problem, "lk", {"max_trials": 1}).cost
    )


def test_the_library_is_silent_and_leaves_everything_alone(capfd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    w, initial = [[9 if i == j else i + j for j in range(15)] for i in range(15)], list(range(15))
    before = copy.deepcopy((w, initial, random.getstate()))
    solve(from_matrix(w), initial=initial)
    assert (w, initial, random.getstate()) == before
    assert capfd.readouterr() == ("", "") and not list(tmp_path.iterdir())


def test_numpy_arrays():
    numpy = pytest.importorskip("numpy", reason="NumPy is installed under CPython only")
    assert solve(from_matrix(numpy.array(ring(0.1, inf), dtype="float32"))).cost == 0.4
    result = solve(
        from_points(numpy.array(LINE, dtype="uint8")), initial=numpy.arange(4), start=numpy.int64(3)
    )
    assert result.tour == [3, 0, 1, 2] and verify(result.problem, numpy.array(result.tour))


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: from_points([(0, nan)]), r"points\[0\]"),
        (lambda: from_points([(0, "1")]), "must be a number"),
        (lambda: from_points([]), "number of rows"),
        (lambda: from_points([(0, 0), (1,)]), r"points\[1\] has 1"),
        (lambda: from_points([1, 2]), "must be a list"),
        (lambda: from_matrix([[0, 1]]), "square"),
        (lambda: from_matrix([[0, -inf], [1, 0]]), "finite"),
        (lambda: from_points(LINE, names="abcd"), "must be a list"),
        (lambda: from_points(LINE, fixed_edges=[(0, 1), (0, 2), (0, 3)]), "too many fixed"),
        (lambda: solve(LINE), "expected a problem"),
        (lambda: solve(from_points(LINE), "lhk"), "did you mean 'lk"),
        (lambda: solve(from_points(LINE), "memox"), "does not solve tsp"),
        (lambda: solve(from_points(LINE), "lkh", {"max_trails": 1}), "did you mean 'max_trials'"),
        (lambda: solve(from_points(LINE), "lkh", {"move_type": 1}), "from 2 to"),
        (lambda: solve(from_points(LINE), start=4), "from 0 to 3"),
        (lambda: solve(from_points(LINE), runs=0), "runs"),
        (lambda: solve(from_points(LINE, scores=LINE)), "length limit"),
        (lambda: reference.combine(from_points(LINE), from_points(LINE[:3])), "same size"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(InputError, match=message):
        call()
