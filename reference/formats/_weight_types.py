"""How a TSPLIB file measures the distances between its points, with LKH's SCALE and GRID_SIZE."""

from __future__ import annotations

from reference.core import limits
from reference.core._lkh_metrics import POINT_METRICS, Toroidal
from reference.core.costs import Costs, Point
from reference.core.errors import unknown
from reference.core.metrics import Euclidean, Unrounded
from reference.core.scaling import Number
from reference.formats.tsplib_document import Document

_TORI = ("TOR_2D", "TOR_3D")
_EXACT = {"EXACT_2D": "EUC_2D", "EXACT_3D": "EUC_3D"}  # the same, but for the default of SCALE
_NAMES = (*POINT_METRICS, *_TORI, *_EXACT)
_SCALE_OF_EXACT = 1000
_DEFAULT_GRID_SIZE = 10**6

# By the first word of a weight type's name.
_IN_WORDS = {
    "EUC": "rounded",
    "EXACT": "rounded",
    "CEIL": "rounded up",
    "FLOOR": "rounded down",
    "MAN": "along the axes, rounded",
    "MAX": "the longest axis, rounded",
    "TOR": "on a torus, rounded",
    "ATT": "pseudo-Euclidean",
    "XRAY1": "a diffractometer's time",
    "XRAY2": "a diffractometer's time",
    "GEO": "degrees and minutes, whole kilometres",
    "GEOM": "decimal degrees, whole metres",
    "EUCLIDEAN": "not rounded",
    "GREAT": "decimal degrees, kilometres",
}


def dimensions_of(document: Document) -> int:
    """How many coordinates a node has. This refuses a weight type that we do not know."""
    kind = document.word("EDGE_WEIGHT_TYPE")
    if kind not in _NAMES:
        cause = unknown("EDGE_WEIGHT_TYPE", kind, [*_NAMES, "EXPLICIT"])
        if kind in ("", "SPECIAL"):
            cause = "EDGE_WEIGHT_TYPE must name a distance function, such as EUC_2D, or EXPLICIT"
        raise document.source.error(cause, document.line("EDGE_WEIGHT_TYPE"))
    if kind in POINT_METRICS:
        return POINT_METRICS[kind].dimensions
    return 3 if kind.endswith("_3D") else 2


def distances_between(points: list[Point], document: Document, unrounded: bool) -> Costs:
    """SCALE multiplies each distance before it is rounded, and so it may multiply the points."""
    source = document.source
    kind = document.word("EDGE_WEIGHT_TYPE")
    type_line = document.line("EDGE_WEIGHT_TYPE")
    metric = None if kind in _TORI else POINT_METRICS[_EXACT.get(kind, kind)]
    if unrounded and not (metric and issubclass(metric, (Euclidean, Unrounded))):
        cause = f"--unrounded is for Euclidean distances, and these are {kind}"
        raise source.error(cause, type_line)
    scale = _scale(document, unrounded)
    if scale != 1:
        if "SCALE" not in document.values:
            cause = f"{kind} has no SCALE, so distances are multiplied by {scale} and rounded"
            source.warn(f"{cause}; --unrounded takes them as they are", type_line)
        points = [tuple(scale * x for x in point) for point in points]
        if max(abs(x) for point in points for x in point) > limits.MAX_MAGNITUDE:
            cause = f"times {scale}, a coordinate is beyond the limit of 1e15 in magnitude"
            raise source.error(cause, type_line)
    if metric is None:
        return Toroidal(points, scale * _positive(document, "GRID_SIZE", _DEFAULT_GRID_SIZE))
    return Unrounded(points) if unrounded else metric(points)


def metric_in_words(document: Document, unrounded: bool) -> str:
    """Such as "EUC_2D (rounded)"."""
    kind = document.word("EDGE_WEIGHT_TYPE")
    first_word, _, _ = kind.partition("_")
    remarks = ["not rounded" if unrounded else _IN_WORDS[first_word]]
    scale = _scale(document, unrounded)
    if scale != 1:
        remarks.insert(0, f"times {scale}")
    if kind in _TORI:
        remarks.append(f"GRID_SIZE {_positive(document, 'GRID_SIZE', _DEFAULT_GRID_SIZE)}")
    return f"{kind} ({', '.join(remarks)})"


def warn_of_unused(document: Document) -> None:
    """SCALE and GRID_SIZE mean something only to some weight types."""
    kind = document.word("EDGE_WEIGHT_TYPE")
    for keyword, is_used in (("SCALE", _takes_scale(kind)), ("GRID_SIZE", kind in _TORI)):
        if keyword in document.values and not is_used:
            cause = f"ignoring {keyword}, which does not apply to {kind or 'these weights'}"
            document.source.warn(cause, document.line(keyword))


def _takes_scale(kind: str) -> bool:
    return kind.endswith(("_2D", "_3D"))


def _scale(document: Document, unrounded: bool) -> Number:
    kind = document.word("EDGE_WEIGHT_TYPE")
    if not _takes_scale(kind):
        return 1
    return _positive(document, "SCALE", _SCALE_OF_EXACT if kind in _EXACT and not unrounded else 1)


def _positive(document: Document, keyword: str, default: Number) -> Number:
    if keyword not in document.values:
        return default
    value = document.source.number(document.word(keyword), document.line(keyword))
    if value <= 0:
        raise document.source.error(f"{keyword} must be above 0", document.line(keyword))
    return value
