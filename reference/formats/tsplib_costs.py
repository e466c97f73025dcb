"""The coordinates and edge weights of a TSPLIB file."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf

from reference.core import limits
from reference.core.costs import Costs, MatrixCosts, Point
from reference.core.errors import unknown
from reference.core.metrics import METRICS, Euclidean, SphereCosts, Unrounded
from reference.core.scaling import Number, matrix_costs
from reference.formats.text import Source, parse_number
from reference.formats.tsplib_document import Document, Section

# By columns, a symmetric matrix's upper triangle reads like its lower one by rows.
_LAYOUTS = {
    "FULL_MATRIX": "FULL",
    "UPPER_ROW": "UPPER",
    "LOWER_COL": "UPPER",
    "LOWER_ROW": "LOWER",
    "UPPER_COL": "LOWER",
    "UPPER_DIAG_ROW": "UPPER_DIAG",
    "LOWER_DIAG_COL": "UPPER_DIAG",
    "LOWER_DIAG_ROW": "LOWER_DIAG",
    "UPPER_DIAG_COL": "LOWER_DIAG",
}


def numbered_rows(source: Source, section: Section, n: int, width: int) -> dict[int, list[Number]]:
    """A section that gives `width` numbers for each of n nodes, with any number to a line."""
    rows: dict[int, list[Number]] = {}
    for line, text in section.rows:
        words = text.split()
        if len(words) % (width + 1):
            cause = f"expected a node and {width} number(s), found {len(words)} field(s)"
            raise source.error(cause, line)
        for first in range(0, len(words), width + 1):
            node = source.integer(words[first], line)
            if node in rows or node < 0:
                raise source.error(f"node {node} is {'negative' if node < 0 else 'repeated'}", line)
            if len(rows) == n:
                raise source.error(f"more nodes than the DIMENSION of {n}", line)
            rows[node] = [source.number(w, line) for w in words[first + 1 : first + 1 + width]]
    if len(rows) < n:
        cause = f"{section.name} ends after {len(rows)} nodes, but DIMENSION is {n}"
        raise source.error(cause, section.last_line)
    return rows


def read_costs(
    document: Document, n: int, unrounded: bool
) -> tuple[Costs, list[int], list[Point] | None]:
    """The costs, the nodes' own numbers in ascending order, and points to draw."""
    source, sections = document.source, document.sections
    kind = document.word("EDGE_WEIGHT_TYPE", "EXPLICIT" * ("EDGE_WEIGHT_SECTION" in sections))
    if kind == "EXPLICIT":
        costs = _read_matrix(document, n)
        drawing = sections.get("DISPLAY_DATA_SECTION") or sections.get("NODE_COORD_SECTION")
        width = 3 if document.word("NODE_COORD_TYPE") == "THREED_COORDS" else 2
        drawn = _points(source, drawing, n, width)[1] if drawing else None
        return costs, list(range(1, n + 1)), drawn
    if kind not in METRICS:
        cause = unknown("EDGE_WEIGHT_TYPE", kind, [*METRICS, "EXPLICIT"])
        if kind in ("", "SPECIAL"):
            cause = "EDGE_WEIGHT_TYPE must name a distance function, such as EUC_2D, or EXPLICIT"
        raise source.error(cause, document.line("EDGE_WEIGHT_TYPE"))
    metric = METRICS[kind]
    labels, points = _points(source, document.section("NODE_COORD_SECTION"), n, metric.dimensions)
    if unrounded and not issubclass(metric, (Euclidean, Unrounded)):
        cause = f"--unrounded is for Euclidean distances, and these are {kind}"
        raise source.error(cause, document.line("EDGE_WEIGHT_TYPE"))
    computed = Unrounded(points) if unrounded else metric(points)
    if isinstance(computed, SphereCosts):
        return computed, labels, [(longitude, latitude) for latitude, longitude in points]
    if computed.scale == 1 and _mostly_rounded_away(computed):
        advice = "use --unrounded" if isinstance(computed, Euclidean) else "use a finer unit"
        cause = f"most distances round to 0 or 1 under {kind}, and are solved as such"
        source.warn(
            f"{cause}; scale the coordinates up, or {advice}", document.line("EDGE_WEIGHT_TYPE")
        )
    return computed, labels, points


def _points(source: Source, section: Section, n: int, width: int) -> tuple[list[int], list[Point]]:
    rows = numbered_rows(source, section, n, width)
    labels = sorted(rows)
    return labels, [tuple(rows[label]) for label in labels]


def _mostly_rounded_away(costs: Costs) -> bool:
    sample = range(0, costs.n, costs.n // 40 + 1)
    distances = [costs.cost(i, j) for i in sample for j in sample if i < j]
    return costs.n > 2 and 2 * sum(d <= 1 for d in distances) > len(distances)


def _read_matrix(document: Document, n: int) -> MatrixCosts:
    source, name = document.source, document.word("EDGE_WEIGHT_FORMAT", "FULL_MATRIX")
    if name not in _LAYOUTS:
        cause = unknown("EDGE_WEIGHT_FORMAT", name, _LAYOUTS)
        raise source.error(cause, document.line("EDGE_WEIGHT_FORMAT"))
    if n > limits.MAX_MATRIX_NODES:
        cause = f"DIMENSION is {n}; the limit for a matrix is {limits.MAX_MATRIX_NODES}"
        raise source.error(cause, document.line("DIMENSION"))
    layout, section = _LAYOUTS[name], document.section("EDGE_WEIGHT_SECTION")
    needed = sum(len(columns) for columns in _columns(layout, n))
    values: list[Number] = []
    for line, text in section.rows:
        values += weights(source, text.split(), line)
        if len(values) > needed:
            raise source.error(f"more than the {needed} weights of a {name} of {n} nodes", line)
    if len(values) < needed:
        cause = f"the weights end after {len(values)}; a {name} of {n} nodes has {needed}"
        raise source.error(cause, section.last_line)
    rows: list[list[Number]] = [[0] * n for _ in range(n)]
    first = 0
    for i, columns in enumerate(_columns(layout, n)):
        rows[i][columns.start : columns.stop] = values[first : first + len(columns)]
        first += len(columns)
        for j in columns if layout != "FULL" else ():
            rows[j][i] = rows[i][j]
    return matrix_costs(rows)


def weights(source: Source, words: list[str], line: int) -> list[Number]:
    """Numbers, among which "inf" marks a missing edge."""
    return [
        inf if w[-1] in "fFyY" and parse_number(w) == inf else source.number(w, line) for w in words
    ]


def _columns(layout: str, n: int) -> Iterator[range]:
    diagonal = layout.endswith("DIAG")
    for i in range(n):
        first = i + 1 - diagonal if layout.startswith("UPPER") else 0
        yield range(first, i + diagonal if layout.startswith("LOWER") else n)
