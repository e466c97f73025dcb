"""Every algorithm on sparse, directed and non-metric costs, against `exact` and brute force."""

from dataclasses import fields
from functools import cache

import pytest

import reference
from reference.catalog import ALGORITHMS
from tests.exact.awkward import CASES_BY_KIND, front_of

SETTINGS = {
    "prove": False,  # or `auto` would be `exact`
    "variation": "exact",  # the only one of gtsp-lk that takes directed costs
    "effort": 1,
    "iterations": 5,
    "max_trials": 2,
    "shortest_paths": 20,
    "penalty_paths": 5,
}
ROUNDING = 1e-6  # of a mean dissimilarity


@cache
def case(kind, seed):
    return CASES_BY_KIND[kind](seed)


def is_covered(point, front):
    return any(all(a <= b + ROUNDING for a, b in zip(best, point)) for best in front)


def check_claims(result, front):
    """Nothing is infeasible or better than the best, and nothing false is said to be proved."""
    found = front_of(result)
    assert all(is_covered(point, front) for point in found)
    if found:
        assert reference.verify(result.problem, result)
    elif front:
        assert result.message.endswith("there may be one")
    if result.stopped_by == "optimal":
        assert all(is_covered(point, found) for point in front)
    if result.lower_bound is not None:
        assert result.lower_bound <= front[0][0]


@pytest.mark.parametrize("algorithm", ["exact", "auto"])
@pytest.mark.parametrize("kind", CASES_BY_KIND)
def test_exact_and_auto_find_what_brute_force_finds(kind, algorithm):
    for seed in range(24):
        problem, front = case(kind, seed)
        result = reference.solve(problem, algorithm)
        check_claims(result, front)
        assert front_of(result) == [pytest.approx(point) for point in front]
        assert front or "there may be" not in result.message


HEURISTICS = [
    pytest.param(kind, row, id=f"{kind}-{row.name}")
    for row in ALGORITHMS
    for kind in row.problems
    if kind in CASES_BY_KIND and not row.proves_optimality
]


def quick_settings(row):
    names = {item.name for item in fields(row.parameters)}
    return {name: value for name, value in SETTINGS.items() if name in names}


@pytest.mark.filterwarnings("ignore::reference.InputWarning")
@pytest.mark.parametrize("kind, row", HEURISTICS)
def test_no_heuristic_claims_too_much(kind, row):
    for seed in range(7):
        problem, front = case(kind, seed)
        if kind == "motsp" and not problem.symmetric and row.name != "auto":
            with pytest.raises(reference.InputError, match="asymmetric"):
                reference.solve(problem, row.name)
        else:
            check_claims(reference.solve(problem, row.name, quick_settings(row)), front)


def test_every_kind_of_the_catalog_has_cases():
    """A Hamiltonian cycle problem is a TSP with missing edges."""
    assert {kind for row in ALGORITHMS for kind in row.problems} == {*CASES_BY_KIND, "hcp"}
