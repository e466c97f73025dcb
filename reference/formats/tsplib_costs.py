"""The coordinates and edge weights of a TSPLIB file."""

from __future__ import annotations

import re
from math import inf, isfinite
from typing import NamedTuple

from reference.core import limits
from reference.core._matrices import costs_without_noise
from reference.core._no_edge import marks_no_edge
from reference.core._real_metrics import as_drawn
from reference.core.costs import Costs, MatrixCosts, Point
from reference.core.errors import unknown
from reference.core.metrics import Euclidean, SphereCosts
from reference.core.scaling import Number, matrix_costs
from reference.formats import _weight_types
from reference.formats.text import Source, parse_number
from reference.formats.tsplib_document import Document, Section

_SAMPLED_NODES = 40  # about this many are measured, to see whether rounding spoils the distances
# The largest double becomes infinite too, where it is printed with its last digit rounded up.
_INFINITY = re.compile(r"\+?(inf|infinity|1\.(797[67]\d*|798|80*)e\+?308)", re.IGNORECASE)


class _Layout(NamedTuple):
    """Which parts of each row of a matrix a file lists."""

    below: bool  # the entries before the diagonal
    diagonal: bool
    above: bool  # the entries after the diagonal

    def columns(self, i: int, n: int) -> range:
        """The columns of row i that are listed."""
        if self.below and self.above:
            return range(n)
        if self.below:
            return range(i + 1) if self.diagonal else range(i)
        return range(i, n) if self.diagonal else range(i + 1, n)


_FULL = _Layout(below=True, diagonal=True, above=True)
_UPPER = _Layout(below=False, diagonal=False, above=True)
_LOWER = _Layout(below=True, diagonal=False, above=False)
_UPPER_DIAG = _Layout(below=False, diagonal=True, above=True)
_LOWER_DIAG = _Layout(below=True, diagonal=True, above=False)

# By columns, a symmetric matrix's upper triangle reads like its lower one by rows.
_LAYOUTS = {
    "FULL_MATRIX": _FULL,
    "UPPER_ROW": _UPPER,
    "LOWER_COL": _UPPER,
    "LOWER_ROW": _LOWER,
    "UPPER_COL": _LOWER,
    "UPPER_DIAG_ROW": _UPPER_DIAG,
    "LOWER_DIAG_COL": _UPPER_DIAG,
    "LOWER_DIAG_ROW": _LOWER_DIAG,
    "UPPER_DIAG_COL": _LOWER_DIAG,
}


def numbered_rows(source: Source, section: Section, n: int, width: int) -> dict[int, list[Number]]:
    """Reads a section that gives `width` numbers for each of n nodes. A line may hold several."""
    return _usual_rows(section, n, width) or _rows_word_by_word(source, section, n, width)


def _usual_rows(section: Section, n: int, width: int) -> dict[int, list[Number]] | None:
    """The rows of a faultless section that lists the nodes 1 to n, one to a line, or else None.

    It takes all words at once, which is quick even before PyPy has compiled anything.
    """
    texts = [text for _, text in section.rows]
    fields = width + 1
    if len(texts) != n or set(map(len, map(str.split, texts))) != {fields}:
        return None
    whole_text = " ".join(texts)
    if "_" in whole_text:  # Python would read 1_000 as a number
        return None
    try:
        floats = list(map(float, whole_text.split()))
    except ValueError:
        return None
    if not isfinite(sum(floats)) or max(-min(floats), max(floats)) > limits.MAX_MAGNITUDE:
        return None
    numbers = [int(value) if value.is_integer() else value for value in floats]
    if numbers[::fields] != list(range(1, n + 1)):
        return None
    return {i + 1: numbers[i * fields + 1 : (i + 1) * fields] for i in range(n)}


def _rows_word_by_word(
    source: Source, section: Section, n: int, width: int
) -> dict[int, list[Number]]:
    rows: dict[int, list[Number]] = {}
    for line, text in section.rows:
        words = text.split()
        if len(words) % (width + 1):
            cause = f"expected a node and {width} number(s), found {len(words)} field(s)"
            raise source.error(cause, line)
        for first in range(0, len(words), width + 1):
            node = source.integer(words[first], line)
            if node < 0:
                raise source.error(f"node {node} is negative", line)
            if node in rows:
                raise source.error(f"node {node} is repeated", line)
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
    source = document.source
    sections = document.sections
    default = "EXPLICIT" if "EDGE_WEIGHT_SECTION" in sections else ""
    kind = document.word("EDGE_WEIGHT_TYPE", default)
    if kind == "EXPLICIT":
        costs = _read_matrix(document, n)
        drawing = sections.get("DISPLAY_DATA_SECTION") or sections.get("NODE_COORD_SECTION")
        width = 3 if document.word("NODE_COORD_TYPE") == "THREED_COORDS" else 2
        drawn = None
        if drawing:
            _, drawn = _points(source, drawing, n, width)
        return costs, list(range(1, n + 1)), drawn
    width = _weight_types.dimensions_of(document)
    labels, points = _points(source, document.section("NODE_COORD_SECTION"), n, width)
    computed = _weight_types.distances_between(points, document, unrounded)
    if isinstance(computed, SphereCosts):
        return computed, labels, as_drawn(computed)
    if computed.scale == 1 and _mostly_rounded_away(computed):
        advice = "use --unrounded" if isinstance(computed, Euclidean) else "use a finer unit"
        cause = f"most distances round to 0 or 1 under {kind}, and are solved as such"
        source.warn(
            f"{cause}; scale the coordinates up, or {advice}", document.line("EDGE_WEIGHT_TYPE")
        )
    return computed, labels, points


def _points(source: Source, section: Section, n: int, width: int) -> tuple[list[int], list[Point]]:
    """The nodes' own numbers in ascending order, and their coordinates."""
    rows = numbered_rows(source, section, n, width)
    labels = sorted(rows)
    return labels, [tuple(rows[label]) for label in labels]


def _mostly_rounded_away(costs: Costs) -> bool:
    """Whether more than half of the distances in a sample are 0 or 1."""
    if costs.n <= 2:
        return False
    sample = range(0, costs.n, costs.n // _SAMPLED_NODES + 1)
    distances = [costs.cost(i, j) for i in sample for j in sample if i < j]
    tiny = sum(1 for distance in distances if distance <= 1)
    return 2 * tiny > len(distances)


def _read_matrix(document: Document, n: int) -> MatrixCosts:
    source = document.source
    name = document.word("EDGE_WEIGHT_FORMAT", default="FULL_MATRIX")
    if name not in _LAYOUTS:
        cause = unknown("EDGE_WEIGHT_FORMAT", name, _LAYOUTS)
        raise source.error(cause, document.line("EDGE_WEIGHT_FORMAT"))
    if n > limits.MAX_MATRIX_NODES:
        cause = f"DIMENSION is {n}; the limit for a matrix is {limits.MAX_MATRIX_NODES}"
        raise source.error(cause, document.line("DIMENSION"))
    layout = _LAYOUTS[name]
    section = document.section("EDGE_WEIGHT_SECTION")
    needed = sum(len(layout.columns(i, n)) for i in range(n))
    values: list[Number] = []
    for line, text in section.rows:
        values += weights(source, text.split(), line)
        if len(values) > needed:
            raise source.error(f"more than the {needed} weights of a {name} of {n} nodes", line)
    if len(values) < needed:
        cause = f"the weights end after {len(values)}; a {name} of {n} nodes has {needed}"
        raise source.error(cause, section.last_line)
    rows = _square(values, layout, n)
    if layout != _FULL or document.word("TYPE") in ("ATSP", "AGTSP"):
        return matrix_costs(rows)
    return costs_without_noise(rows, "an asymmetric TYPE")


def _square(values: list[Number], layout: _Layout, n: int) -> list[list[Number]]:
    """The whole matrix from the values that a file lists. A triangle is mirrored."""
    rows: list[list[Number]] = [[0] * n for _ in range(n)]
    first = 0
    for i in range(n):
        columns = layout.columns(i, n)
        rows[i][columns.start : columns.stop] = values[first : first + len(columns)]
        first += len(columns)
        if layout != _FULL:
            for j in columns:
                rows[j][i] = rows[i][j]
    return rows


def weights(source: Source, words: list[str], line: int) -> list[Number]:
    """Numbers, among which "inf" and the largest integer or float of a type mark a missing edge."""
    return [_weight(source, word, line) for word in words]


def _weight(source: Source, word: str, line: int) -> Number:
    value = parse_number(word)
    if value is not None and abs(value) <= limits.MAX_MAGNITUDE:
        return value
    # A number such as 1e999 merely overflows, and is no mark.
    overflows = value == inf and not _INFINITY.fullmatch(word)
    if value is not None and marks_no_edge(value) and not overflows:
        return inf
    return source.number(word, line)  # which refuses it, and says why
