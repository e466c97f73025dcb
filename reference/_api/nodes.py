"""What a caller says of the nodes: their names, clusters and scores, and the fixed edges."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

from reference._api.values import Nodes, listed, table, whole
from reference.core import limits
from reference.core.checks import check_clusters, check_fixed_edges
from reference.core.costs import Costs, Edge, Point
from reference.core.errors import InputError, InputWarning, quoted
from reference.core.problems import GTSP, TSP, Label, Orienteering, Problem
from reference.core.scaling import Number, scaled_scores


def warn(cause: str) -> None:
    warnings.warn(InputWarning(cause), stacklevel=2)


def labels_from(names: Any, n: int) -> list[Label]:
    if names is None:
        return list(range(n))
    labels: list[Label] = [
        int(name) if isinstance(name, Integral) else str(name) for name in listed(names, "names")
    ]
    if len(labels) != n or len(set(map(str, labels))) != n:
        raise InputError(f"names must hold {n} distinct names")
    return labels


def assemble(
    costs: Costs,
    labels: list[Label],
    points: list[Point] | None,
    read_as: str,
    clusters: Any,
    scores: Any,
    fixed_edges: Any,
) -> Problem:
    """A GTSP if there are clusters, orienteering if there are scores, and otherwise a TSP."""
    if sum(1 for option in (clusters, scores, fixed_edges) if option is not None) > 1:
        raise InputError("give only one of clusters, scores and fixed_edges")
    if costs.alteration:
        warn(costs.alteration.warning)
    shared = (costs, "", labels, points)
    if clusters is not None:
        return GTSP(*shared, clusters=_clusters(clusters, labels), read_as=read_as)
    if scores is not None:
        columns, scale = scaled_scores(_score_rows(scores, labels))
        return Orienteering(*shared, scores=columns, score_scale=scale, read_as=read_as)
    edges = []
    if fixed_edges is not None:
        nodes = Nodes(labels)
        edges = [_edge(edge, nodes) for edge in listed(fixed_edges, "fixed_edges")]
    checked = check_fixed_edges(edges, labels, costs.symmetric)
    return TSP(*shared, fixed_edges=checked, read_as=read_as)


def _edge(edge: Any, nodes: Nodes) -> Edge:
    ends = listed(edge, "an edge")
    if len(ends) != 2:
        raise InputError(f"an edge must have two nodes, not {quoted(ends)}")
    return nodes.find(ends[0], "a node"), nodes.find(ends[1], "a node")


def _clusters(clusters: Any, labels: Sequence[Label]) -> list[list[int]]:
    nodes = Nodes(labels)
    groups = []
    for cluster in listed(clusters, "clusters"):
        groups.append([nodes.find(v, "a node") for v in listed(cluster, "a cluster")])
    check_clusters(groups, labels)
    return groups


def _score_rows(scores: Any, labels: Sequence[Label]) -> list[list[Number]]:
    """A row of scores for each node. A single number stands for a row of one."""
    rows = [row if isinstance(row, Iterable) else [row] for row in _by_node(scores, labels)]
    checked = table(rows, "scores", limits.MAX_NODES)
    if len(checked) != len(labels) or not checked[0]:
        raise InputError(f"scores must hold a number or a row for each of the {len(labels)} nodes")
    whole(len(checked[0]), "the number of scores", 1, limits.MAX_OBJECTIVES)
    return checked


def _by_node(scores: Any, labels: Sequence[Label]) -> list[Any]:
    """The scores in the order of the nodes. A dict, a series or a frame may go by their names."""
    if isinstance(scores, Mapping):
        by_name = {str(name): score for name, score in scores.items()}
        for label in labels:
            if str(label) not in by_name:
                raise InputError(f"scores has nothing for node {label}")
        return [by_name[str(label)] for label in labels]
    rows = listed(scores, "scores")
    if not hasattr(getattr(scores, "index", None), "to_numpy"):
        return rows
    index = list(map(str, scores.index))
    names = set(map(str, labels))
    has_a_name = any(isinstance(label, str) and label in names for label in scores.index)
    if sorted(index) == sorted(names) or has_a_name:
        return _by_node(dict(zip(index, rows)), labels)
    return rows
