"""What must hold of clusters and fixed edges, wherever they come from."""

from __future__ import annotations

from collections import Counter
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
    home = [0] * len(labels)  # the number of each node's cluster, from 1, or 0 for none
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
    """Return the edges without repeats. They must form paths, or else one whole tour."""
    distinct = list(dict.fromkeys(edge(i, j) if symmetric else (i, j) for i, j in edges))
    leaving: Counter[int] = Counter()
    entering: Counter[int] = Counter()
    other_end: dict[int, int] = {}  # for each end of a path of fixed edges, its other end

    def has_too_many(v: int) -> bool:
        if symmetric:
            return leaving[v] + entering[v] > 2
        return leaving[v] > 1 or entering[v] > 1

    for i, j in distinct:
        leaving[i] += 1
        entering[j] += 1
        for v in (i, j):
            if has_too_many(v):
                raise InputError(f"node {labels[v]} has too many fixed edges", source, line)
        a, b = other_end.get(i, i), other_end.get(j, j)
        closes_a_cycle = a == j
        completes_the_tour = len(distinct) >= len(labels) and (i, j) == distinct[-1]
        if closes_a_cycle and not completes_the_tour:
            cause = f"the fixed edge from {labels[i]} to {labels[j]} closes a cycle short of a tour"
            raise InputError(cause, source, line)
        other_end[a], other_end[b] = b, a
    return distinct
