"""`auto` hands a tiny problem of any kind to `exact`, and no other."""

from itertools import count
from math import inf

import pytest

import reference
from reference import catalog
from reference.beyond._tiny import TinyParameters
from reference.core.budget import Budget
from reference.core.context import Context
from tests.grasp.support import path_sets, plane
from tests.gtsp.cases import random_problem
from tests.support import random_matrix

SEARCHES = {"walks", "annealing", "local search", "phase one", "GRASP", "paths"}


def objectives(n, symmetric=True):
    matrices = [random_matrix(seed, n, symmetric=symmetric) for seed in (1, 2)]
    return reference.combine(*map(reference.from_matrix, matrices))


def is_searched(problem, **parameters):
    """Whether `auto` begins a search. It is interrupted as soon as it does."""
    heard = set()

    def listener(key, value):
        heard.add(value)

    reference.solve(problem, "auto", parameters, listener=listener, stop=lambda: heard & SEARCHES)
    return bool(heard & SEARCHES)


TINY = [plane(1, 9, 200), random_problem(1, 6, 15), path_sets(1, n=6, p=2)]


@pytest.mark.parametrize("problem", [*TINY, objectives(7), objectives(7, symmetric=False)])
@pytest.mark.parametrize("time_limit", [None, 3600])
def test_a_tiny_problem_gets_the_result_of_exact(problem, time_limit):
    found = reference.solve(problem, time_limit=time_limit)
    exact = reference.solve(problem, "exact")
    for field in ("front", "tour", "cost", "lower_bound", "stopped_by"):
        assert getattr(found, field) == getattr(exact, field)


@pytest.mark.parametrize("problem", TINY)
def test_the_hand_over_can_be_turned_off(problem):
    assert not is_searched(problem) and is_searched(problem, prove=False)


@pytest.mark.parametrize(
    "problem",
    [plane(1, 18, 900), random_problem(1, 18, 60), objectives(15), path_sets(1, n=12, p=5)],
)
def test_a_problem_that_would_keep_exact_busy_is_searched(problem):
    assert is_searched(problem)


def test_a_short_limit_makes_a_route_problem_tiny():
    assert not is_searched(plane(1, 18, 30))


def test_directed_objectives_go_to_exact_beyond_the_usual_size():
    n = 13
    ring = [[j + 1 if (j - i) % n in (1, 3) else inf for j in range(n)] for i in range(n)]
    problem = reference.combine(*[reference.from_matrix(ring)] * 2)
    assert [point.objectives for point in reference.solve(problem).front] == [(91, 91)]
    with pytest.raises(reference.InputError, match="only exact takes asymmetric"):
        reference.solve(objectives(17, symmetric=False))


def test_the_search_has_the_second_half_of_a_time_that_is_too_short_for_exact():
    problem = random_problem(1, 12, 24)
    clock = count()
    began = {}
    budget = Budget(clock=lambda: next(clock), deadline=400)
    context = Context(budget=budget, listener=lambda _, news: began.setdefault(news, next(clock)))
    search = catalog.find("auto", "gtsp").prepare(problem, TinyParameters(), context)
    assert reference.verify(problem, search.run(context)) and search.lower_bound is None
    assert began["subsets"] < 5 and 200 <= began["annealing"] < 260
