"""Makes the small problems that the lessons teach on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from reference._api.building import from_matrix, from_points
from reference.core.problems import Problem

LETTERS = "ABCDEFHJKLMNOQSUVWZ"  # without I, and without the papers' symbols G, P, R, T, X and Y


def lettered(points: Sequence[tuple[int, int]]) -> Problem:
    """A TSP whose nodes are called A, B, C, ... Its distances are rounded to whole numbers."""
    problem = from_points(points, metric="EUC_2D", names=list(LETTERS[: len(points)]))
    return replace(problem, name=f"{len(points)} cities")


def uphill(points: Sequence[tuple[int, int]]) -> Problem:
    """An asymmetric TSP on a slope, where an edge up the map costs half as much again."""
    flat = lettered(points)
    matrix = flat.costs.rows()
    for i, (_, height) in enumerate(points):
        for j, (_, other_height) in enumerate(points):
            if other_height > height:
                matrix[i][j] += matrix[i][j] // 2
    problem = from_matrix(matrix, names=flat.labels)
    return replace(problem, name=f"{len(points)} cities on a slope", points=flat.points)


def clustered(clusters: Sequence[Sequence[tuple[int, int]]]) -> Problem:
    """A GTSP in which the vertices of cluster 1 are called 1a, 1b, ..., and so on."""
    points: list[tuple[int, int]] = []
    names = []
    members = []
    for number, cluster in enumerate(clusters, 1):
        members.append(list(range(len(points), len(points) + len(cluster))))
        points += cluster
        names += [f"{number}{letter}" for letter in "abcdef"[: len(cluster)]]
    problem = from_points(points, metric="EUC_2D", names=names, clusters=members)
    return replace(problem, name=f"{len(clusters)} clusters")
