"""Problems in TSPLIB's format, and in GTSPLIB's and OPLib's extensions of it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from reference.core import limits
from reference.core._lkh_metrics import POINT_METRICS, Toroidal
from reference.core.checks import check_clusters, check_fixed_edges
from reference.core.costs import Costs, Edge, GraphCosts, MatrixCosts, Point
from reference.core.errors import printable, unknown
from reference.core.metrics import PointCosts
from reference.core.problems import GTSP, TSP, Orienteering, Problem
from reference.core.restricted import RestrictedCosts
from reference.core.scaling import in_user_units, scaled_scores
from reference.formats import _weight_types
from reference.formats.text import Source
from reference.formats.tsplib_costs import numbered_rows, read_costs
from reference.formats.tsplib_document import Document, Section

_TYPES = ("TSP", "ATSP", "HCP", "HPP", "GTSP", "AGTSP", "OP")


def read_tsplib(source: Source, unrounded: bool = False) -> Problem:
    document = Document(source)
    sections = document.sections
    kind = _type_of(document)
    n = document.count("DIMENSION")
    costs: Costs
    points: list[Point] | None = None
    has_weights = "EDGE_WEIGHT_TYPE" in document.values or "EDGE_WEIGHT_SECTION" in sections
    is_graph = kind == "HCP" or (
        kind == "HPP" and "EDGE_DATA_SECTION" in sections and not has_weights
    )
    _weight_types.warn_of_unused(document)
    if is_graph:
        document.section("EDGE_DATA_SECTION")  # refuses a file without it, before n labels are made
        labels = list(range(1, n + 1))
    else:
        costs, labels, points = read_costs(document, n, unrounded)
    nodes = _Nodes(source, labels)
    if is_graph:
        costs = GraphCosts(n, _edge_data(document, nodes))
    elif "EDGE_DATA_SECTION" in sections:
        edges = _edge_data(document, nodes)
        costs = RestrictedCosts(costs, [(i, j, costs.cost(i, j)) for i, j in edges])
    _, name = document.values.get("NAME", (0, ""))
    name = name or source.stem
    common: dict[str, Any] = {"costs": costs, "name": name, "labels": labels, "points": points}
    common["read_as"] = _in_words(document, costs, unrounded)
    if kind == "HPP":
        common["open"] = True
    if "FIXED_EDGES_SECTION" in sections and kind not in ("TSP", "ATSP", "HCP", "HPP"):
        cause = f"fixed edges are not supported for TYPE {kind}"
        raise source.error(cause, sections["FIXED_EDGES_SECTION"].line)
    if kind == "OP":
        return _orienteering(document, nodes, common)
    if kind in ("GTSP", "AGTSP") or "GTSP_SET_SECTION" in sections:
        return GTSP(**common, clusters=_clusters(document, nodes))
    if kind == "TSP" and not costs.symmetric:
        cause = "TYPE is TSP, but the weights are asymmetric; solving it as an ATSP"
        source.warn(cause, document.line("TYPE"))
    if "FIXED_EDGES_SECTION" not in sections:
        return TSP(**common)
    section = sections["FIXED_EDGES_SECTION"]
    edges = nodes.pairs(section)
    fixed = check_fixed_edges(edges, labels, costs.symmetric, source.name, section.line)
    return TSP(**common, fixed_edges=fixed)


def _type_of(document: Document) -> str:
    kind = document.word("TYPE", default="TSP")
    if kind in _TYPES:
        return kind
    if kind in ("TOUR", "CVRP", "SOP"):  # TSPLIB has these too, so they are not mistyped
        cause = f"TYPE is {kind}; supported: {', '.join(_TYPES)}"
    else:
        cause = unknown("TYPE", kind, _TYPES)
    raise document.source.error(cause, document.line("TYPE"))


def _in_words(document: Document, costs: Costs, unrounded: bool) -> str:
    """How the file was read, such as "TSPLIB, 52 points, EUC_2D (rounded)"."""
    kind = document.word("TYPE")
    parts = ["OPLib" if kind == "OP" else "TSPLIB"]
    if isinstance(costs, GraphCosts):
        parts.append(f"a graph of {costs.n} nodes and {sum(map(len, costs.adjacent)) // 2} edges")
    elif document.word("EDGE_WEIGHT_TYPE", default="EXPLICIT") == "EXPLICIT":
        layout = document.word("EDGE_WEIGHT_FORMAT", default="FULL_MATRIX")
        parts += [f"a matrix of {costs.n} rows", layout]
    else:
        parts += [f"{costs.n} points", _weight_types.metric_in_words(document, unrounded)]
    if isinstance(costs, RestrictedCosts):
        parts.append("only the listed edges")
    elif isinstance(costs, MatrixCosts) and costs.missing is not None:
        parts.append("with missing edges")
    if kind == "HPP":
        parts.append("an open path")
    return ", ".join(parts)


class _Nodes:
    """Reads the sections that list nodes, and turns the file's numbers for them into ours."""

    def __init__(self, source: Source, labels: list[int]) -> None:
        self.source = source
        self.labels = labels
        self._index = {label: i for i, label in enumerate(labels)}

    def index(self, label: int, line: int) -> int:
        if label not in self._index:
            raise self.source.error(f"there is no node {label}", line)
        return self._index[label]

    def lists(self, section: Section) -> Iterator[list[tuple[int, int]]]:
        """The runs of (number, line) between the -1s."""
        run: list[tuple[int, int]] = []
        for line, word in section.words():
            value = self.source.integer(word, line)
            if value != -1:
                run.append((value, line))
            elif run:
                yield run
                run = []
        if run:
            # The last -1 may be left out, provided that an EOF shows that the file is whole.
            _, last_line = run[-1]
            if not any(text.strip().upper() == "EOF" for text in self.source.lines[last_line:]):
                raise self.source.error(f"{section.name} ends without its -1", last_line)
            yield run

    def listed_in(self, section: Section) -> list[int]:
        """All nodes of the section, whatever lists they stand in."""
        return [self.index(label, line) for run in self.lists(section) for label, line in run]

    def pairs(self, section: Section) -> list[Edge]:
        ends = self.listed_in(section)
        if len(ends) % 2:
            raise self.source.error("the last edge has only one end", section.last_line)
        return list(zip(ends[::2], ends[1::2]))


def _edge_data(document: Document, nodes: _Nodes) -> list[Edge]:
    section = document.section("EDGE_DATA_SECTION")
    layout = document.word("EDGE_DATA_FORMAT")
    if layout == "ADJ_LIST":  # each list is a node, and then its neighbours
        runs = [[nodes.index(*entry) for entry in run] for run in nodes.lists(section)]
        return [(run[0], j) for run in runs for j in run[1:]]
    if layout not in ("", "EDGE_LIST"):
        cause = unknown("EDGE_DATA_FORMAT", layout, ("EDGE_LIST", "ADJ_LIST"))
        raise document.source.error(cause, document.line("EDGE_DATA_FORMAT"))
    return nodes.pairs(section)


def _clusters(document: Document, nodes: _Nodes) -> list[list[int]]:
    section = document.section("GTSP_SET_SECTION")
    runs = list(nodes.lists(section))
    if "GTSP_SETS" in document.values and len(runs) != document.count("GTSP_SETS"):
        cause = f"there are {len(runs)} clusters, but GTSP_SETS is {document.count('GTSP_SETS')}"
        raise document.source.error(cause, section.last_line)
    clusters = []
    lines = []
    for (_, line), *members in runs:  # each list begins with the cluster's own number
        clusters.append([nodes.index(*entry) for entry in members])
        lines.append(line)
    check_clusters(clusters, nodes.labels, document.source.name, lines or [section.line])
    return clusters


def _orienteering(document: Document, nodes: _Nodes, common: dict[str, Any]) -> Orienteering:
    scores, scale = _scores(document, nodes)
    start, end = _route_ends(document, nodes)
    limit = None
    if "COST_LIMIT" in document.values:
        limit = document.source.number(document.word("COST_LIMIT"), document.line("COST_LIMIT"))
    return Orienteering(
        **common, start=start, end=end, scores=scores, score_scale=scale, max_length=limit
    )


def _scores(document: Document, nodes: _Nodes) -> tuple[list[list[int]], int]:
    """The scores and their scale. The first row tells how many scores each node has."""
    section = document.section("NODE_SCORE_SECTION")
    width = 1
    if section.rows:
        line, first_row = section.rows[0]
        width = max(1, len(first_row.split()) - 1)
        if width > limits.MAX_OBJECTIVES:
            cause = f"there are {width} scores; the limit is {limits.MAX_OBJECTIVES}"
            raise document.source.error(cause, line)
    rows = numbered_rows(document.source, section, len(nodes.labels), width)
    by_node = sorted((nodes.index(label, section.line), row) for label, row in rows.items())
    return scaled_scores([row for _, row in by_node])


def _route_ends(document: Document, nodes: _Nodes) -> Edge:
    """The start and the end. One depot is both, and without any the first node is."""
    if "DEPOT_SECTION" not in document.sections:
        return 0, 0
    section = document.sections["DEPOT_SECTION"]
    depots = nodes.listed_in(section) or [0]
    if len(depots) > 2:
        raise document.source.error("expected one depot, or a start and an end", section.line)
    return depots[0], depots[-1]


def tsplib_lines(problem: TSP | GTSP, comment: str = "") -> Iterator[str]:
    """A TSP, an ATSP, a graph or a GTSP as TSPLIB or GTSPLIB text, with nodes from 1."""
    costs = problem.costs
    yield f"NAME : {printable(problem.name)}"
    if comment:
        yield f"COMMENT : {printable(comment)}"
    yield f"TYPE : {_type_to_write(problem)}"
    yield f"DIMENSION : {problem.n}"
    if isinstance(problem, GTSP):
        yield f"GTSP_SETS : {len(problem.clusters)}"
    yield from _cost_lines(costs, problem.kind)
    if isinstance(problem, GTSP):
        yield "GTSP_SET_SECTION"
        for number, cluster in enumerate(problem.clusters, 1):
            yield " ".join(map(str, [number, *(v + 1 for v in cluster), -1]))
    elif problem.fixed_edges:
        yield "FIXED_EDGES_SECTION"
        yield from (f"{i + 1} {j + 1}" for i, j in problem.fixed_edges)
        yield "-1"
    yield "EOF"


def _type_to_write(problem: TSP | GTSP) -> str:
    if isinstance(problem, GTSP):
        return "GTSP" if problem.symmetric else "AGTSP"
    if problem.open and problem.start is None and problem.end is None:
        return "HPP"
    return problem.kind.upper()


def _cost_lines(costs: Costs, kind: str) -> Iterator[str]:
    if isinstance(costs, GraphCosts) and kind == "hcp":
        yield from ("EDGE_DATA_FORMAT : EDGE_LIST", "EDGE_DATA_SECTION")
        for i, adjacent in enumerate(costs.adjacent):
            yield from (f"{i + 1} {j + 1}" for j in adjacent if i < j)
        yield "-1"
    elif isinstance(costs, PointCosts) and (name := _weight_type_of(costs)):
        yield from _point_lines(name, costs.points)
    elif isinstance(costs, Toroidal):
        yield f"GRID_SIZE : {costs.side}"
        yield from _point_lines(f"TOR_{costs.dimensions}D", costs.points)
    else:
        yield "EDGE_WEIGHT_TYPE : EXPLICIT"
        yield f"EDGE_WEIGHT_FORMAT : {'LOWER_DIAG_ROW' if costs.symmetric else 'FULL_MATRIX'}"
        yield "EDGE_WEIGHT_SECTION"
        for i in range(costs.n):
            row = costs.row(i)
            if costs.symmetric:
                row = row[: i + 1]
            yield " ".join(_weight_text(cost, costs) for cost in row)


def _weight_type_of(costs: PointCosts) -> str | None:
    if len(costs.points[0]) != type(costs).dimensions:
        return None
    return next((name for name, metric in POINT_METRICS.items() if type(costs) is metric), None)


def _point_lines(weight_type: str, points: Sequence[Point]) -> Iterator[str]:
    yield from (f"EDGE_WEIGHT_TYPE : {weight_type}", "NODE_COORD_SECTION")
    yield from (" ".join(map(str, (i, *point))) for i, point in enumerate(points, 1))


def _weight_text(cost: int, costs: Costs) -> str:
    return "inf" if cost == costs.missing else str(in_user_units(cost, costs.scale))
