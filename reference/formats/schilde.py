"""The orienteering format of Schilde, Doerner, Hartl and Kiechle (2009).

Each line is a key and its fields, separated by commas. N is the number of points and S the number
of scores. B and E are the start and the end, and U is the limit on the length. P0, P1, ... give
each point's coordinates and scores. Where there are D lines, they are the rows of a matrix of
distances, which M may announce. C is ignored.
"""

from __future__ import annotations

from reference.core import limits
from reference.core.costs import Costs, Point
from reference.core.errors import quoted
from reference.core.metrics import Unrounded
from reference.core.problems import Orienteering
from reference.core.scaling import matrix_costs, scaled_scores
from reference.formats.text import Source
from reference.formats.tsplib_costs import weights

_Rows = list[tuple[int, list[str]]]  # the fields of some lines, each after its line number
_Settings = dict[str, tuple[str, int]]  # each key's value and line

_SIGNATURE = "*TPV"
_SIGNATURE_WITHIN = 200  # lines


def looks_like_schilde(source: Source) -> bool:
    top = source.lines[:_SIGNATURE_WITHIN]
    return any(line.strip().upper().startswith(_SIGNATURE) for line in top)


def read_schilde(source: Source) -> Orienteering:
    settings, point_rows, distance_rows = _sort_lines(source)
    for key in ("N", "S", "B", "E"):
        if key not in settings:
            raise source.error(f"the {key} line is missing", source.last_line)
    n = source.count(*settings["N"], "N")
    k = source.count(*settings["S"], "S", limits.MAX_OBJECTIVES)

    _check_shape(source, point_rows, "P", n, width=2 + k)
    table = [[source.number(word, line) for word in fields] for line, fields in point_rows]
    points: list[Point] = [(row[0], row[1]) for row in table]
    scores, scale = scaled_scores([row[2:] for row in table])

    costs: Costs = Unrounded(points)
    metric = "Euclidean (not rounded)"
    if distance_rows or ("M" in settings and source.integer(*settings["M"]) != 0):
        _check_shape(source, distance_rows, "D", n, width=n)
        costs = matrix_costs([weights(source, fields, line) for line, fields in distance_rows])
        metric = "distances from its matrix"

    start = source.integer(*settings["B"])
    end = source.integer(*settings["E"])
    for key, node in (("B", start), ("E", end)):
        if not 0 <= node < n:
            _, line = settings[key]
            raise source.error(f"there is no point {node}", line)
    limit = source.number(*settings["U"]) if "U" in settings else None
    read_as = f"Schilde's format, {n} points with {k} score(s) each, {metric}"
    return Orienteering(
        costs, source.stem, range(n), points, start, end, scores, scale, limit, read_as=read_as
    )


def _sort_lines(source: Source) -> tuple[_Settings, _Rows, _Rows]:
    """The settings, the P lines and the D lines."""
    settings: _Settings = {}
    point_rows: _Rows = []
    distance_rows: _Rows = []
    for line, text in enumerate(source.lines, 1):
        content = text.partition("//")[0].strip().rstrip(",")
        key, *fields = [field.strip() for field in content.split(",")]
        key = key.upper()
        if "" in fields:
            raise source.error("a field is empty", line)
        if key == "D":
            distance_rows.append((line, fields))
        elif key.startswith("P") and key[1:].isdecimal():
            expected = str(len(point_rows))
            if key[1:].lstrip("0") != expected.lstrip("0"):
                raise source.error(f"expected point P{expected}, found {quoted(key)}", line)
            point_rows.append((line, fields))
        elif key in settings:
            raise source.error(f"{key} is given twice", line)
        elif _is_setting(key, fields):
            settings[key] = fields[-1], line
        elif key and not key.startswith(_SIGNATURE):
            raise source.error(f"unsupported line {quoted(text.strip())}", line)
    return settings, point_rows, distance_rows


def _is_setting(key: str, fields: list[str]) -> bool:
    if key == "U":  # the only form that we read is "U,-1,limit"
        return len(fields) == 2 and fields[0] == "-1"
    return key in ("N", "S", "C", "B", "E", "M") and len(fields) == 1


def _check_shape(source: Source, rows: _Rows, key: str, n: int, width: int) -> None:
    if len(rows) != n:
        raise source.error(f"there are {len(rows)} {key} lines, but N is {n}", source.last_line)
    for line, fields in rows:
        if len(fields) != width:
            raise source.error(f"expected {width} numbers, found {len(fields)}", line)
