"""The orienteering format of Schilde, Doerner, Hartl and Kiechle (2009). Points count from 0."""

from __future__ import annotations

from reference.core import limits
from reference.core.costs import Costs, Point
from reference.core.errors import quoted
from reference.core.metrics import Unrounded
from reference.core.problems import Orienteering
from reference.core.scaling import Number, matrix_costs, scaled_scores
from reference.formats.text import Source
from reference.formats.tsplib_costs import weights


def looks_like_schilde(source: Source) -> bool:
    return any(line.strip().upper().startswith("*TPV") for line in source.lines[:200])


def read_schilde(source: Source) -> Orienteering:
    settings: dict[str, tuple[str, int]] = {}
    rows: dict[str, list[tuple[int, list[str]]]] = {"P": [], "D": []}
    for line, text in enumerate(source.lines, 1):
        key, *fields = (f.strip() for f in text.partition("//")[0].strip().rstrip(",").split(","))
        key = key.upper()
        if "" in fields:
            raise source.error("a field is empty", line)
        if key == "D" or (key.startswith("P") and key[1:].isdecimal()):
            if key != "D" and key[1:].lstrip("0") != str(len(rows["P"])).lstrip("0"):
                raise source.error(f"expected point P{len(rows['P'])}, found {quoted(key)}", line)
            rows[key[0]].append((line, fields))
        elif key in settings:
            raise source.error(f"{key} is given twice", line)
        elif (key in ("N", "S", "C", "B", "E", "M") and len(fields) == 1) or (
            key == "U" and len(fields) == 2 and fields[0] == "-1"
        ):
            settings[key] = fields[-1], line
        elif key and not key.startswith("*TPV"):
            raise source.error(f"unsupported line {quoted(text.strip())}", line)
    for key in "NSBE":
        if key not in settings:
            raise source.error(f"the {key} line is missing", source.last_line)
    n = source.count(*settings["N"], "N")
    k = source.count(*settings["S"], "S", limits.MAX_OBJECTIVES)
    table = _table(source, rows["P"], "P", n, 2 + k)
    points: list[Point] = [(row[0], row[1]) for row in table]
    costs: Costs = Unrounded(points)
    if rows["D"] or ("M" in settings and source.integer(*settings["M"])):
        costs = matrix_costs(_table(source, rows["D"], "D", n, n))
    start, end = (source.integer(*settings[key]) for key in "BE")
    for key, node in (("B", start), ("E", end)):
        if not 0 <= node < n:
            raise source.error(f"there is no point {node}", settings[key][1])
    scores, scale = scaled_scores([row[2:] for row in table])
    limit = source.number(*settings["U"]) if "U" in settings else None
    return Orienteering(costs, source.stem, range(n), points, start, end, scores, scale, limit)


def _table(
    source: Source, rows: list[tuple[int, list[str]]], key: str, n: int, width: int
) -> list[list[Number]]:
    if len(rows) != n:
        raise source.error(f"there are {len(rows)} {key} lines, but N is {n}", source.last_line)
    for line, fields in rows:
        if len(fields) != width:
            raise source.error(f"expected {width} numbers, found {len(fields)}", line)
    if key == "D":
        return [weights(source, fields, line) for line, fields in rows]
    return [[source.number(word, line) for word in fields] for line, fields in rows]
