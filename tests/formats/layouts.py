"""Writes a problem in the layouts that people and programs use, with no code of the readers."""

import json
from math import inf


def table(rows, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def names(n):
    return [f"Stop {chr(97 + v)}" for v in range(n)]


def words(n):
    return [f"s{chr(97 + v)}" for v in range(n)]


def quoted(cells):
    return [f'"{cell}"' for cell in cells]


def beside(labels, rows):
    return [[label, *row] for label, row in zip(labels, rows)]


def count(n, first=0):
    return list(range(first, first + n))


POINTS = {
    "bare": lambda P: table(P),
    "blanks": lambda P: table(P, "  "),
    "header": lambda P: table([("x", "y"), *P]),
    "swapped": lambda P: table([("Y", "X"), *(p[::-1] for p in P)], "\t"),
    "title": lambda P: "Name: my trip\n\n" + table([("x", "y"), *P]),
    "savetxt": lambda P: "# x,y\n" + table([[f"{x:.18e}" for x in p] for p in P], " "),
    "hash": lambda P: table([("#x", "y"), *P], " "),
    "hash column": lambda P: table([("#", "y", "x"), *beside(count(len(P)), [p[::-1] for p in P])]),
    "count": lambda P: f"{len(P)}\n" + table(P, " "),
    "count and header": lambda P: f"{len(P)}\n" + table([("x", "y"), *P]),
    "count and ids": lambda P: f"{len(P)}\n" + table(beside(count(len(P), 1), P), " ") + "EOF\n",
    "shape": lambda P: f"{len(P)} 2\n" + table(P, " "),
    "names": lambda P: table(beside(names(len(P)), P)),
    "hash names": lambda P: table(
        [("name", "x", "y"), *beside([f"#{v}" for v in words(len(P))], P)]
    ),
    "pandas index": lambda P: table([("", "x", "y"), *beside(count(len(P)), P)]),
    "pandas twice": lambda P: table(
        [("", "Unnamed: 0", "x", "y"), *beside(count(len(P)), beside(count(len(P)), P))]
    ),
    "pandas unnamed": lambda P: table([("", 0, 1), *beside(count(len(P)), P)]),
    "R csv": lambda P: table([quoted(["", "V1", "V2"]), *beside(quoted(count(len(P), 1)), P)]),
    "R csv without rows": lambda P: table([quoted(["X1", "X2"]), *P]),
    "R table": lambda P: table([quoted("xy"), *beside(quoted(count(len(P), 1)), P)], " "),
    "prefixes": lambda P: table([("posY", "posX", "load"), *((y, x, 7) for x, y in P)]),
    "other columns": lambda P: table(
        [("city", "x", "y", "weight", "cost", "scoreboard"), *(("a", *p, 1, 2, 3) for p in P)]
    ),
    "one line": lambda P: table(
        [[*(x for p in P for x in p), "output", *count(len(P), 1), 1]], " "
    ),
    "json pairs": lambda P: json.dumps(P),
    "json records": lambda P: json.dumps([{"y": y, "x": x} for x, y in P], indent=1),
}


def marked(w, mark, diagonal=0):
    """The matrix with this mark for a missing edge."""
    return [
        [diagonal if i == j else mark if cost == inf else cost for j, cost in enumerate(row)]
        for i, row in enumerate(w)
    ]


def labelled(w, above, before, corner=""):
    return table([[corner, *above], *beside(before, marked(w, "inf"))])


def pairs(w):
    return [(i, j) for i in range(len(w)) for j in range(len(w)) if i != j]


def google(w):
    def element(cost):
        if cost == inf:
            return {"status": "ZERO_RESULTS"}
        return {"status": "OK", "distance": {"text": "far", "value": cost}}

    rows = [{"elements": list(map(element, row))} for row in w]
    return {"origin_addresses": names(len(w)), "rows": rows, "status": "OK"}


def google_routes(w):
    def element(i, j):
        fields = {"originIndex": i, "destinationIndex": j, "distanceMeters": w[i][j]}
        if w[i][j] == inf:
            return {"originIndex": i, "destinationIndex": j, "condition": "ROUTE_NOT_FOUND"}
        return {
            **{key: value for key, value in fields.items() if value},
            "condition": "ROUTE_EXISTS",
        }

    return [element(i, j) for j in range(len(w)) for i in range(len(w))]


MATRICES = {
    "bare": lambda w: table(marked(w, "inf")),
    "NA": lambda w: table(marked(w, "NA", "NA"), " "),
    "NaN": lambda w: table(marked(w, "NaN", 9999), "\t"),
    "int64": lambda w: table(marked(w, 2**63 - 1, 2**63 - 1), ";"),
    "double": lambda w: table(marked(w, "1.7976931348623157E+308")),
    "six digits": lambda w: table(marked(w, "1.79769e+308"), " "),
    "count": lambda w: f"{len(w)}\n" + table(marked(w, "null"), " "),
    "shape": lambda w: f"{len(w)} {len(w)}\n" + table(marked(w, "-"), " "),
    "savetxt": lambda w: "# a,b\n" + table([[f"{c:.18e}" for c in row] for row in w], " "),
    "names above": lambda w: table([names(len(w)), *marked(w, "")]),
    "numbers above": lambda w: table([count(len(w)), *marked(w, "inf")]),
    "ids above": lambda w: table([count(len(w), 101), *marked(w, "inf")]),
    "names before": lambda w: table(beside(names(len(w)), marked(w, "inf"))),
    "numbers before": lambda w: table(beside(count(len(w), 1), marked(w, "inf"))),
    "names": lambda w: labelled(w, names(len(w)), names(len(w)), "from/to"),
    "rows reversed": lambda w: table(
        [["", *names(len(w))], *beside(names(len(w)), marked(w, "inf"))[::-1]]
    ),
    "nodes called u and v": lambda w: labelled(w, "uvwxyzab"[: len(w)], "uvwxyzab"),
    "pandas": lambda w: labelled(w, count(len(w)), count(len(w))),
    "pandas ids": lambda w: labelled(w, count(len(w), 101), count(len(w))),
    "pandas with a name column": lambda w: table(
        [["", "city", *names(len(w))], *beside(count(len(w)), beside(names(len(w)), marked(w, "")))]
    ),
    "R csv": lambda w: labelled(w, [f"V{v + 1}" for v in range(len(w))], count(len(w), 1)),
    "R names": lambda w: labelled(w, [s.replace(" ", ".") for s in names(len(w))], names(len(w))),
    "R table": lambda w: table([words(len(w)), *beside(words(len(w)), marked(w, "NA"))], " "),
    "edges": lambda w: table([("from", "to", "cost"), *((i, j, w[i][j]) for i, j in pairs(w))]),
    "edges with an index": lambda w: table(
        [
            ("", "origin_id", "destination_id", "Distance (km)"),
            *((k, f"a{i}", f"a{j}", w[i][j]) for k, (i, j) in enumerate(pairs(w))),
        ]
    ),
    "edges without a header": lambda w: table((f"a{i}", f"a{j}", w[i][j]) for i, j in pairs(w)),
    "edges with counts": lambda w: (
        f"{len(w)} {len(pairs(w))}\n" + table(((i, j, w[i][j]) for i, j in pairs(w)), " ")
    ),
    "json": lambda w: json.dumps(w),
    "OSRM": lambda w: json.dumps({"code": "Ok", "durations": marked(w, None)}),
    "OR-Tools": lambda w: json.dumps({"distance_matrix": marked(w, 2**63 - 1), "depot": 0}),
    "Valhalla": lambda w: json.dumps(
        {"sources_to_targets": [[{"time": cost} for cost in row] for row in marked(w, None)]}
    ),
    "Google": lambda w: json.dumps(google(w), indent=2),
    "Google Routes": lambda w: json.dumps(google_routes(w)),
}


def lower(w, diagonal):
    return [row[: i + diagonal] for i, row in enumerate(marked(w, "inf"))]


def upper(w, diagonal):
    return [row[i + 1 - diagonal :] for i, row in enumerate(marked(w, "inf"))]


def once(w):
    return [(i, j, w[i][j]) for i, j in pairs(w) if i > j]


SYMMETRIC_MATRICES = {
    "lower": lambda w: table(lower(w, 1)),
    "lower without diagonal": lambda w: table(lower(w, 0), " "),
    "upper": lambda w: table(upper(w, 1), " "),
    "upper without diagonal": lambda w: table(upper(w, 0)),
    "lower with a count": lambda w: f"{len(w)}\n" + table(lower(w, 0), " "),
    "PHYLIP": lambda w: f"{len(w)}\n" + table(beside(words(len(w)), lower(w, 0)), " "),
    "lower with names": lambda w: table(
        [["", *names(len(w))], *beside(names(len(w)), lower(w, 1))]
    ),
    "R dist": lambda w: table([words(len(w))[:-1], *beside(words(len(w)), lower(w, 0))[1:]], " "),
    "upper beside blanks": lambda w: table(
        [[""] * (len(w) - len(row)) + row for row in upper(w, 1)]
    ),
    "upper beside blanks, with names": lambda w: table(
        [
            ["", *names(len(w))],
            *beside(names(len(w)), [[""] * (len(w) - len(row)) + row for row in upper(w, 0)]),
        ]
    ),
    "lower beside NA": lambda w: table([row + ["NA"] * (len(w) - len(row)) for row in lower(w, 0)]),
    "each pair once": lambda w: table([("Source", "Target", "Weight"), *once(w)], ";"),
}
