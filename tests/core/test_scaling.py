"""Costs become integers without harm, or with a warning and no claim that a tour is optimal."""

import io
import random
from fractions import Fraction
from math import dist

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reference
from reference import InputWarning, catalog
from reference.core.scaling import matrix_costs
from tests.support import length, random_matrix, seeds, shortest_tour

pytestmark = pytest.mark.filterwarnings("error")

AWKWARD = {
    "a penalty": lambda rng: rng.choice([rng.randint(1, 9) / 10] * 3 + [1e14 + 0.5]),
    "tiny beside large": lambda rng: rng.choice([rng.random() * 1e-12] * 3 + [rng.random() * 1e9]),
    "on a large constant": lambda rng: 1e9 + rng.random() * 1e-4,
    "apart in the last digit": lambda rng: 1 + rng.randrange(9) * 2**-52,
    "all tiny": lambda rng: rng.random() * 1e-200,
}


def drawn(kind, seed, n):
    rng = random.Random(seed)
    w = [[AWKWARD[kind](rng) for _ in range(n)] for _ in range(n)]
    return [[w[min(i, j)][max(i, j)] * (i != j) for j in range(n)] for i in range(n)]


def exactly(w):
    return [[Fraction(str(cost)) for cost in row] for row in w]


@given(st.sampled_from(list(AWKWARD)), seeds, st.integers(4, 6))
def test_optimal_is_said_of_the_users_own_numbers(kind, seed, n):
    w = drawn(kind, seed, n)
    result = reference.solve(reference.from_matrix(w))
    assert result.stopped_by == "optimal"
    assert result.cost == pytest.approx(shortest_tour(w), rel=1e-15, abs=0)
    assert length(exactly(w), result.tour) == shortest_tour(exactly(w))


@pytest.mark.parametrize("kind", AWKWARD)
def test_no_cost_becomes_zero_and_the_order_of_costs_stays(kind):
    w = drawn(kind, 1, 40)
    pairs = {pair for rows in zip(w, matrix_costs(w).rows()) for pair in zip(*rows)}
    integers = [integer for _, integer in sorted(pairs)]
    assert integers[0] == 0 and integers == sorted(set(integers))


@pytest.mark.parametrize("kind", ["tiny beside large", "apart in the last digit"])
def test_every_algorithm_takes_integers_beyond_a_machine_word(kind):
    w = drawn(kind, 2, 14)
    problem = reference.from_matrix(w)
    for algorithm in catalog.ALGORITHMS:
        if "tsp" in algorithm.problems:
            result = reference.solve(problem, algorithm.name)
            assert result.cost == pytest.approx(length(w, result.tour), rel=1e-12)
            assert reference.verify(problem, result).passed


def test_ordinary_distances_keep_twelve_digits():
    rng = random.Random(1)
    points = [(rng.random(), rng.random()) for _ in range(60)]
    costs = reference.from_matrix([[dist(p, q) for q in points] for p in points]).costs
    assert 10**12 <= costs.span()[1] < 10**13


def assert_nothing_is_called_optimal(problem, path):
    result = reference.solve(problem, "exact", certificate=path)
    assert result.stopped_by == "completed" and result.lower_bound <= result.cost
    for report in (
        reference.verify(problem, result, checks=["optimal"]),
        reference.verify(problem, result, certificate=path),
    ):
        assert [check.decided for check in report.checks if not check.passed] == [False]


def test_numbers_that_span_too_many_digits(tmp_path):
    w = random_matrix(1, 5, 1, 9)
    w[0][1] = w[1][0] = 1e-60
    w[2][3] = w[3][2] = 0.5
    with pytest.warns(InputWarning, match="1e-60 is rounded to 0; no solution will be called"):
        problem = reference.from_matrix(w)
    assert_nothing_is_called_optimal(problem, tmp_path / "proof")


def test_a_large_matrix_says_which_costs_it_merges():
    w = [[1.5] * 201 for _ in range(201)]
    w[0][1] = w[1][0] = 1.5 + 2**-52
    with pytest.warns(InputWarning, match="1.5 and 1.5000000000000002 count as equal"):
        reference.from_matrix(w)


def test_close_points_stay_apart_beside_a_far_one(tmp_path):
    near = [(0, 0), (0.003, 0.004), (0.003, 0), (0, 0.004)]
    result = reference.solve(reference.from_points([*near, (1e8, 0)]), open=True, end=4)
    assert (result.stopped_by, result.cost) == ("optimal", pytest.approx(1e8 + 0.007, abs=1e-5))
    with pytest.warns(InputWarning, match="very close"):
        problem = reference.from_points([*near, (1e15, 0)])
    assert_nothing_is_called_optimal(problem, tmp_path / "proof")


def test_places_within_a_millimetre_get_a_warning():
    with pytest.warns(InputWarning, match="millimetre"):
        reference.from_points([(10, 10), (10 + 1e-9, 10)], metric="haversine")


def test_noise_is_evened_out(tmp_path):
    line = [[abs(i - j) for j in range(6)] for i in range(6)]
    noisy = [
        [cost * (1 + 1e-7 * (i < j)) for j, cost in enumerate(row)] for i, row in enumerate(line)
    ]
    with pytest.warns(InputWarning, match="taken for noise.*directed=True"):
        problem = reference.from_matrix(noisy)
    assert problem.kind == "tsp" and reference.from_matrix(noisy, directed=True).kind == "atsp"
    assert reference.verify(problem, range(6), cost=length(noisy, range(6))).passed
    assert not reference.verify(problem, range(6), cost=10.001).passed
    assert_nothing_is_called_optimal(problem, tmp_path / "proof")

    weights = " ".join(str(cost) for row in noisy for cost in row)
    text = f"TYPE: TSP\nDIMENSION: 6\nEDGE_WEIGHT_SECTION\n{weights}\n"
    with pytest.warns(InputWarning, match="taken for noise"):
        assert reference.read(io.StringIO(text)).kind == "tsp"
    assert reference.read(io.StringIO(text.replace("TSP", "ATSP"))).kind == "atsp"


@pytest.mark.parametrize("constant, step", [(10**9, 1), (1e9, 0.25)])
def test_small_differences_on_a_large_constant_are_no_noise(constant, step):
    w = [[constant + step * cost for cost in row] for row in random_matrix(1, 5, 1, 9, False)]
    assert reference.solve(reference.from_matrix(w)).cost == shortest_tour(w)


def test_a_tiny_visit_cost_and_a_tiny_score_count():
    problem = reference.from_matrix([[0, 1], [1, 0]], scores=[0.5, 1e-13])
    for visit_cost, score in ((0, 0.5 + 1e-13), (1e-12, 0.5)):
        limited = reference.configure(problem, max_length=2, visit_cost=visit_cost)
        assert reference.solve(limited, "exact").cost == pytest.approx(score, rel=1e-15, abs=0)
