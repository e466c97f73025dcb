"""Whole solves, against exact fronts and published routes."""

import csv

import pytest

import reference
from reference.experiments.data import Data
from reference.experiments.marti import published_union
from reference.pareto.dominance import weakly_dominates
from reference.pareto.indicators import hypervolume, minimised
from tests.grasp.support import path_sets, routes
from tests.support import random_points

POOL = {"shortest_paths": 30, "penalty_paths": 5, "penalty": 10}


@pytest.mark.parametrize("strategy", ["pure", "sequential", "weighted"])
@pytest.mark.parametrize(
    "problem, pool",
    [
        (routes(1, n=9), {}),
        (reference.configure(routes(2, n=9, end=0), visit_cost=0.5), {}),
        (path_sets(1, n=7, p=2), POOL),
        (path_sets(3, n=7, p=3), POOL),
    ],
)
def test_fronts_are_feasible_and_near_the_exact_one(problem, pool, strategy):
    parameters = {"strategy": strategy, "iterations": 20, "rcl": 50, "weight_steps": 10}
    parameters.update(pool, improve_every=1, evolutionary=True)
    result = reference.solve(problem, "grasp-pr", parameters)
    exact = reference.solve(problem, "exact")
    assert reference.verify(problem, result, checks=["nondominated"])

    ours = minimised([point.objectives for point in result.front], problem.maximise)
    best = minimised([point.objectives for point in exact.front], problem.maximise)
    assert all(any(weakly_dominates(b, z) for b in best) for z in ours)
    corner = [0 if up else 2 * max(b[k] for b in best) for k, up in enumerate(problem.maximise)]
    assert hypervolume(ours, corner) >= 0.8 * hypervolume(best, corner)


def test_one_objective_gives_figure_1s_best_solution():
    problem = reference.from_points(random_points(1, 10, 50), scores=range(10))
    problem = reference.configure(problem, max_length=90)
    result = reference.solve(problem, "grasp", {"iterations": 100, "rcl": 50})
    assert result.cost == reference.solve(problem, "exact").cost


@pytest.mark.parametrize(
    "algorithm, parameters",
    [("auto", {"effort": 1}), ("grasp-pr", {"iterations": 1}), ("exact", {})],
)
def test_infeasible_problems_say_why(algorithm, parameters):
    def solved(problem, **options):
        return reference.solve(reference.configure(problem, **options), algorithm, parameters)

    line = [(0, 0), (1, 0), (2, 0)]
    chain = reference.from_points(line, edges=[(0, 1), (1, 2)])
    assert "fewer than 2 paths" in solved(chain, paths=2).message
    far = reference.from_points(line, scores=line)
    assert "cannot be reached" in solved(far, start=0, end=2, max_length=1.9).message
    detour = reference.from_matrix([[0, 1, 9], [1, 0, 1], [9, 1, 0]], scores=[0, 1, 0])
    assert solved(detour, start=0, end=2, max_length=2).tour == [0, 1, 2]


def test_published_routes_are_feasible_with_their_scores(data):
    count = 0
    for path in (data / "bop/fronts_derived").glob("*.tsv"):
        whole = data / f"bop/instances/{path.stem}.txt"
        problem = reference.read(
            whole if whole.exists() else min((data / "bop/instances").glob(f"{path.stem}_t*"))
        )
        for row in csv.DictReader(path.read_text().splitlines(), delimiter="\t"):
            limited = reference.configure(
                problem, max_length=float(row["tmax"]), visit_cost=0.5 * whole.exists()
            )
            report = reference.verify(limited, list(map(int, row["route"].split("-"))))
            assert report.objectives == [(float(row["score1"]), float(row["score2"]))], (
                path.name,
                row,
            )
            count += 1
    assert count == 1973


def test_the_defaults_come_close_to_the_published_routes_at_a_middle_limit(data):
    problem = reference.read(data / "bop/instances/2_p559.txt")
    problem = reference.configure(problem, max_length=85, visit_cost=0.5)
    result = reference.solve(problem, "grasp-pr", {"iterations": 300})
    ours = minimised([point.objectives for point in result.front], problem.maximise)
    theirs = published_union(Data(str(data)), "2_p559, limit 85")
    assert hypervolume(ours, (0, 0)) >= 0.9 * hypervolume(theirs, (0, 0)) > 0
