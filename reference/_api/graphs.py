"""Problems from graphs: those of networkx, and lists or frames of edges."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from math import inf, isnan
from numbers import Integral, Real
from typing import Any, NamedTuple

from reference._api import frames
from reference._api.nodes import assemble, labels_from, warn
from reference._api.table_options import table_options
from reference._api.values import Nodes, cost_or_mark, is_missing, listed, number, whole
from reference.core import limits
from reference.core._edge_lists import GivenEdge, understood_edges
from reference.core.costs import Point
from reference.core.errors import InputError, quoted
from reference.core.problems import Label, Problem
from reference.formats._tables.choosing import chosen_columns
from reference.formats._tables.columns import roles_of
from reference.formats._tables.options import Column, TableOptions
from reference.formats.sheet import is_numeric

_Triple = tuple[Any, Any, Any]  # two nodes, and a length that may be left out
_LEFT_OUT = object()


class _Graph(NamedTuple):
    """`attributes` has what the graph knows of each node."""

    attributes: dict[Any, Any]
    edges: list[_Triple]
    directed: bool | None


def from_graph(
    graph: Any,
    *,
    weight: str | None = "weight",
    directed: bool | None = None,
    clusters: Any = None,
    scores: Any = None,
    fixed_edges: Any = None,
) -> Problem:
    """Make a problem in which only the edges of a graph exist. A tour visits no node twice.

    The nodes keep the graph's order, or are sorted if all are whole numbers, and `node_labels` has
    their names. A node is drawn at its attribute "pos".

    Args:
        graph: A networkx graph, a data frame with the columns "from" and "to", or a list of edges,
            each as (u, v) or (u, v, length).
        weight: The attribute or the column that has the lengths. If it is None, or if the edges
            have no numbers at all, each edge has the length 1.
        directed: Whether an edge leads only from u to v. By default a networkx graph says so
            itself, and other edges are directed if some way back is listed with another length.
        clusters, scores: As for `from_matrix`. Each may also name an attribute of the nodes.
        fixed_edges: As for `from_matrix`.

    Returns:
        A `GTSP` if there are clusters, an `Orienteering` if there are scores, or else a `TSP`.

    Raises:
        InputError: An edge does not have two nodes, a length or an attribute is missing, or another
            argument does not fit the graph.

    Warns:
        InputWarning: The edges could have meant something else.

    Example:
        >>> import reference
        >>> edges = [("a", "b", 1), ("b", "c", 2), ("c", "a", 3)]
        >>> ring = reference.from_graph(edges, directed=True)
        >>> result = reference.solve(ring, start="b")
        >>> result.cost, [ring.node_labels[v] for v in result.tour]
        (6, ['b', 'c', 'a'])
    """
    if weight is not None and not isinstance(weight, str):
        raise InputError(f"weight must name an attribute, or be None, not {quoted(weight)}")
    directed = table_options(directed=directed).directed
    if callable(getattr(graph, "is_directed", None)) and callable(getattr(graph, "edges", None)):
        given = _from_networkx(graph, weight)
    else:
        triples = edge_triples(graph, weight)
        given = _Graph({v: {} for triple in triples for v in triple[:2]}, triples, None)
    if directed and given.directed is False:
        raise InputError("the edges of an undirected graph have no direction to keep")

    nodes = list(given.attributes)
    whole(len(nodes), "the number of nodes", 1, limits.MAX_NODES)
    if all(isinstance(v, Integral) for v in nodes):
        nodes.sort()
    labels = labels_from(nodes, len(nodes))
    places = {v: place for place, v in enumerate(nodes)}
    edges = [GivenEdge(places[u], places[v], _length(length)) for u, v, length in given.edges]
    if directed is None:
        directed = given.directed
    costs, remarks = understood_edges(edges, labels, None, directed, warn)

    attributes = [given.attributes[v] for v in nodes]
    if isinstance(scores, str):
        scores = _attribute(attributes, labels, scores)
    if isinstance(clusters, str):
        clusters = frames.clusters_in(_attribute(attributes, labels, clusters))
    read_as = f"a graph of {len(edges)} edges; {', '.join(remarks)}"
    return assemble(costs, labels, _positions(attributes), read_as, clusters, scores, fixed_edges)


def _from_networkx(graph: Any, weight: str | None) -> _Graph:
    edges = list(graph.edges(data=True))
    without = [(u, v) for u, v, data in edges if weight not in data and u != v]
    if weight is not None and without:
        numeric = {key for _, _, data in edges for key in data if is_numeric(str(data[key]))}
        if weight in numeric:
            raise InputError(f"the edge {quoted(without[0])} has no {weight}, unlike others")
        if numeric or weight != "weight":
            others = ", ".join(sorted(map(str, numeric))) or "no numbers"
            advice = "choose with weight=, or give weight=None for lengths of 1"
            raise InputError(f"the edges have no {weight}, but {others}; {advice}")
    triples = [(u, v, data.get(weight, _LEFT_OUT)) for u, v, data in edges]
    return _Graph(dict(graph.nodes(data=True)), triples, bool(graph.is_directed()))


def edge_triples(
    edges: Any, weight: str | None = "weight", has_places: bool = False
) -> list[_Triple]:
    """The edges of a frame or a list."""
    if frames.is_frame(edges):
        return _triples_in_frame(edges, weight, has_places)
    if type(edges).__name__.endswith("MultiEdgeView"):
        raise InputError("these edges have keys where lengths belong; pass the graph itself")
    triples = []
    for edge in listed(edges, "edges"):
        fields = listed(edge, "an edge")
        if len(fields) not in (2, 3) or not all(map(_can_be_a_node, fields[:2])):
            raise InputError(f"an edge must have two nodes, not {quoted(fields)}")
        length = fields[2] if len(fields) == 3 and weight is not None else _LEFT_OUT
        triples.append((_as_node(fields[0]), _as_node(fields[1]), length))
    return triples


def _triples_in_frame(frame: Any, weight: str | None, has_places: bool) -> list[_Triple]:
    headings = frames.headings_of(frame)
    named: dict[str, list[Column]] = {}
    if weight != "weight" or weight in headings:
        named["length"] = [] if weight is None else [weight]
    if not roles_of(headings, {}, "edges"):  # then the columns go by place
        if len(headings) not in (2, 3):
            raise InputError(f"expected columns from and to; found {quoted(', '.join(headings))}")
        named.update({"from": [1], "to": [2]})
        named.setdefault("length", [3] if len(headings) == 3 else [])
    options = TableOptions("edges", columns=named, has_places=has_places)
    columns = chosen_columns(headings, partial(frames.cells_of, frame), options, _warn_of_lengths)
    places = columns["from"] + columns["to"] + columns.get("length", [])
    return edge_triples(zip(*(frames.column_of(frame, place) for place in places)))


def _warn_of_lengths(cause: str) -> None:
    """In Python the column of lengths is chosen by `weight`, or by its heading."""
    finding, _, _ = cause.partition("; --columns")
    warn(f"{finding}; head the lengths 'length', or name them with from_graph's weight=")


def _can_be_a_node(value: Any) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return not is_missing(value)


def _as_node(value: Any) -> Any:
    """In an array that has the lengths too, the nodes are floats."""
    is_float = isinstance(value, Real) and not isinstance(value, Integral)
    return int(value) if is_float and value % 1 == 0 else value


def _length(value: Any) -> Any:
    if value is _LEFT_OUT:
        return None
    length = cost_or_mark(value, "a length")
    return inf if isnan(length) else length


def edges_among(edges: Any, labels: Sequence[Label]) -> list[GivenEdge]:
    """The `edges` of `from_points`. A frame may have the nodes' names, as a file of edges does."""
    triples = edge_triples(edges, has_places=True)
    names = set(map(str, labels))
    if frames.is_frame(edges) and all(str(v) in names for triple in triples for v in triple[:2]):
        triples = [(str(u), str(v), length) for u, v, length in triples]
    nodes = Nodes(labels)
    return [
        GivenEdge(nodes.find(u, "a node"), nodes.find(v, "a node"), _length(length))
        for u, v, length in triples
    ]


def _attribute(attributes: list[Any], labels: Sequence[Label], key: str) -> list[Any]:
    for label, known in zip(labels, attributes):
        if key not in known:
            raise InputError(f"node {label} has no attribute {quoted(key)}")
    return [known[key] for known in attributes]


def _positions(attributes: list[Any]) -> list[Point] | None:
    """Where to draw the nodes, if each has a "pos" of two numbers."""
    try:
        pairs = [listed(known.get("pos"), "pos") for known in attributes]
        points = [tuple(number(value, "pos") for value in pair) for pair in pairs]
    except InputError:
        return None
    return points if all(len(point) == 2 for point in points) else None
