"""A graph as people give it: a list of edges, with or without lengths, directed or not."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from reference.core import tours
from reference.core._matrices import DIRECTED, UNDIRECTED, Rows, Warn, understood_matrix
from reference.core.costs import Costs, Edge
from reference.core.problems import Label
from reference.core.restricted import RestrictedCosts
from reference.core.scaling import Number, _choose_scale, scaled


class GivenEdge(NamedTuple):
    """An edge without a length is as long as its ends are apart. One of infinity does not exist."""

    i: int
    j: int
    length: Number | None


class _Magnified(Costs):
    """The costs of `base` at a finer scale."""

    def __init__(self, base: Costs, scale: int) -> None:
        self.n = base.n
        self.symmetric = base.symmetric
        self.scale = scale
        self._base = base
        self._factor = scale // base.scale
        if base.missing is not None:
            self.missing = self._factor * base.missing

    def cost(self, i: int, j: int) -> int:
        return self._factor * self._base.cost(i, j)

    def span(self) -> tuple[int, int]:
        low, high = self._base.span()
        return self._factor * low, self._factor * high


class _NoDistances(Costs):
    """Stands in for the distances of nodes that have no places."""

    def __init__(self, n: int, scale: int) -> None:
        self.n = n
        self.scale = scale


def has_places(costs: RestrictedCosts) -> bool:
    """Whether the distance between any two nodes is known, besides the lengths of the edges."""
    return not isinstance(costs.base, _NoDistances)


def understood_edges(
    edges: Sequence[GivenEdge],
    labels: Sequence[Label],
    distances: Costs | None,
    directed: bool | None,
    warn: Warn,
) -> tuple[Costs, list[str]]:
    """The costs of a graph, and what was made of its edges, in words.

    `distances` are those between the nodes' places, if they have any. If `directed` is None, the
    edges tell whether they are directed.
    """
    n = len(labels)
    lengths = _shortest_of_each(edges, labels, distances, warn)
    if distances is None and len(lengths) == n * (n - 1) and directed is not False:
        costs, remarks = understood_matrix(_as_matrix(lengths, n), directed, warn)
        return costs, ["every pair in both directions", *remarks]

    if directed is None:
        directed = _are_directed(lengths, labels, distances is not None, warn)
    existing = {edge: length for edge, length in lengths.items() if length != inf}
    if distances is None and not directed:
        existing = _lower_node_first(existing)
        if 2 * len(existing) == n * (n - 1):
            costs, _ = understood_matrix(_as_matrix(existing, n), False, warn)
            return costs, ["every pair", "undirected"]
    costs = _restricted(existing, n, distances, directed)
    return costs, ["directed" if directed else "undirected"]


def _shortest_of_each(
    edges: Sequence[GivenEdge], labels: Sequence[Label], distances: Costs | None, warn: Warn
) -> dict[Edge, Number | None]:
    """The length of each edge that is no loop. Of several from i to j, the shortest counts."""

    def measured(edge: Edge, length: Number | None) -> Number:
        if length is not None:
            return length
        return 1 if distances is None else distances.cost(*edge) / distances.scale

    lengths: dict[Edge, Number | None] = {}
    repeated = None
    for i, j, length in edges:
        if i == j:
            continue
        if distances is None:
            length = measured((i, j), length)
        earlier = lengths.setdefault((i, j), length)
        if earlier != length:
            repeated = repeated or (labels[i], labels[j])
            if measured((i, j), length) < measured((i, j), earlier):
                lengths[i, j] = length
    if repeated:
        warn(f"there are several edges from {repeated[0]} to {repeated[1]}; the shortest counts")
    return lengths


def _are_directed(
    lengths: dict[Edge, Number | None], labels: Sequence[Label], are_placed: bool, warn: Warn
) -> bool:
    """Edges are directed if some way back has another length. Any doubt gets a warning."""
    n = len(labels)
    one_way = [(i, j) for i, j in lengths if (j, i) not in lengths]
    directed = any(lengths.get((j, i), length) != length for (i, j), length in lengths.items())
    is_each_listed_once = len(one_way) == len(lengths)
    # Streets between places, and a table of all distances, are listed once as a rule.
    is_usual = is_each_listed_once and (are_placed or 2 * len(lengths) == n * (n - 1))
    if one_way and not is_usual:
        i, j = one_way[0]
        edge = f"the edge from {labels[i]} to {labels[j]} has no way back in the list"
        if directed:
            warn(f"{edge}, and is read as one-way, since other edges differ by direction; "
                 f"{DIRECTED} confirms it")  # fmt: skip
        else:
            warn(f"{edge}, and such edges are read as leading both ways; "
                 f"give {DIRECTED} or {UNDIRECTED}")  # fmt: skip
    return directed


def _lower_node_first(lengths: dict[Edge, Number | None]) -> dict[Edge, Number | None]:
    """Each undirected edge once, with the shorter of its two lengths."""
    shortest: dict[Edge, Number] = {}
    for (i, j), length in lengths.items():
        assert length is not None
        pair = tours.edge(i, j)
        shortest[pair] = min(length, shortest.get(pair, inf))
    return dict(shortest)


def _as_matrix(lengths: dict[Edge, Number | None], n: int) -> Rows:
    """The matrix of a complete graph. A way back that is not listed is as long as the way there."""
    rows: Rows = [[0] * n for _ in range(n)]
    for (i, j), length in lengths.items():
        assert length is not None
        rows[i][j] = length
        if (j, i) not in lengths:
            rows[j][i] = length
    return rows


def _restricted(
    lengths: dict[Edge, Number | None], n: int, distances: Costs | None, directed: bool
) -> Costs:
    """The scale must suit both the lengths that are given and the distances of the nodes."""
    given = [length for length in lengths.values() if length is not None]
    scale, alteration = _choose_scale(given)
    if distances is None:
        distances = _NoDistances(n, scale)
    if len(given) < len(lengths):
        alteration = alteration or distances.alteration
    if scale > distances.scale:
        distances = _Magnified(distances, scale)
    edges = []
    for (i, j), length in lengths.items():
        if length is not None:
            edges.append((i, j, scaled(length, distances.scale)))
        elif distances.cost(i, j) != distances.missing:
            edges.append((i, j, distances.cost(i, j)))
    costs = RestrictedCosts(distances, edges, directed)
    costs.alteration = alteration
    return costs
