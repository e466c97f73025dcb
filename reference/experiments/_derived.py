"""Instances that are made from a TSPLIB instance: renumbered ones, and those of OPLib."""

from __future__ import annotations

from reference.core.costs import Costs, MatrixCosts
from reference.core.metrics import PointCosts
from reference.core.problems import TSP, Orienteering, Problem
from reference.core.rng import Random


def renumbered(problem: Problem, seed: int) -> TSP:
    """The same cities in a random order, for the order in some files is a good tour already."""
    order = Random(seed).permutation(problem.n)
    old = problem.costs
    costs: Costs
    if isinstance(old, PointCosts):
        costs = type(old)([old.points[v] for v in order])
    else:
        rows = [old.row(v) for v in order]
        costs = MatrixCosts([[row[v] for v in order] for row in rows], old.scale, old.missing)
    labels = [problem.node_labels[v] for v in order]
    points = None if problem.points is None else [problem.points[v] for v in order]
    return TSP(costs, problem.name, labels, points)


def with_oplib_scores(problem: Problem, generation: int) -> Orienteering:
    """The scores of Fischetti, Salazar and Toth (1998), which OPLib has. The depot is node 0.

    In generation 1 they are all 1. In generation 2 they are scattered from 1 to 100, and in
    generation 3 they grow from 1 to 100 with the distance from the depot.
    """
    if generation == 1:
        scores = [1] * problem.n
    elif generation == 2:
        scores = [1 + (7141 * v + 73) % 100 for v in range(problem.n)]
    else:
        distances = problem.costs.row(0)
        farthest = max(1, *distances)
        scores = [1 + 99 * distance // farthest for distance in distances]
    return Orienteering(
        problem.costs, problem.name, problem.labels, problem.points, scores=[scores]
    )
