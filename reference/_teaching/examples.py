"""Makes the small problems that the lessons teach on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from reference._api.building import from_points
from reference.core.problems import Problem

LETTERS = "ABCDEFHJKLMNOQSUVWZ"  # without I, and without the papers' symbols G, P, R, T, X and Y


def lettered(points: Sequence[tuple[int, int]]) -> Problem:
    """A TSP whose nodes are called A, B, C, ... Its distances are rounded to whole numbers."""
    problem = from_points(points, metric="EUC_2D", names=list(LETTERS[: len(points)]))
    return replace(problem, name=f"{len(points)} cities")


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
