"""What must hold of clusters and fixed edges, wherever they come from."""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.costs import Edge
from reference.core.errors import InputError
from reference.core.problems import Label
from reference.core.tours import edge


def check_clusters(
    clusters: Sequence[Sequence[int]],
    labels: Sequence[Label],
    source: str | None = None,
    lines: Sequence[int] = (),
) -> None:
    """Clusters must partition the nodes. `lines` tells where each of them was read."""
    home = [0] * len(labels)
    for number, cluster in enumerate(clusters, 1):
        line = lines[number - 1] if lines else None
        if not cluster:
            raise InputError(f"cluster {number} is empty", source, line)
        for v in cluster:
            if home[v]:
                cause = f"clusters overlap: node {labels[v]} is in {home[v]} and again in {number}"
                raise InputError(cause, source, line)
            home[v] = number
    if 0 in home:
        cause = f"node {labels[home.index(0)]} is in no cluster"
        raise InputError(cause, source, lines[-1] if lines else None)


def check_fixed_edges(
    edges: Sequence[Edge],
    labels: Sequence[Label],
    symmetric: bool,
    source: str | None = None,
    line: int | None = None,
) -> list[Edge]:
    """The edges without repeats. They must form paths, or else one whole tour."""
    distinct = list(dict.fromkeys(edge(i, j) if symmetric else (i, j) for i, j in edges))
    used: dict[tuple[int, int], int] = {}
    other_end: dict[int, int] = {}
    for i, j in distinct:
        for key in ((i, 0), (j, 0 if symmetric else 1)):
            used[key] = used.get(key, 0) + 1
            if used[key] > 1 + symmetric:
                raise InputError(f"node {labels[key[0]]} has too many fixed edges", source, line)
        a, b = other_end.get(i, i), other_end.get(j, j)
        if a == j and (len(distinct) < len(labels) or (i, j) != distinct[-1]):
            cause = f"the fixed edge from {labels[i]} to {labels[j]} closes a cycle short of a tour"
            raise InputError(cause, source, line)
        other_end[a], other_end[b] = b, a
    return distinct
