"""A failure's files: the problem as TSPLIB, and the JSON from which the failure is replayed."""

from __future__ import annotations

import hashlib
import json
import os
from dataclasses import asdict, fields
from math import inf, isfinite
from typing import Any, NamedTuple

from reference.core.errors import InputError
from reference.core.scaling import Number
from reference.formats.output import write_lines
from reference.formats.solutions import parse_json
from reference.formats.text import load
from reference.oracle.blackbox._cases import KINDS, Case
from reference.oracle.blackbox._problem_files import problem_files
from reference.oracle.blackbox._reproducing import REPEATS
from reference.oracle.blackbox._scope import METRICS

FAILURE_FORMAT = "lkref-crosscheck-failure/1"
_LARGEST = 2**63


class Saved(NamedTuple):
    """A fault, the cases to send, how often to repeat the last, and what the solver was held to."""

    kind: str
    cause: str
    calls: list[Case]
    repeats: int
    exact: bool
    max_gap: Number | None
    count_from: int | None


def save(folder: str, saved: Saved) -> list[str]:
    """The paths of the problem's files, and then of the JSON. Their names hold a hash of it."""
    calls = [_with_nulls(asdict(case)) for case in saved.calls]
    text = json.dumps({"format": FAILURE_FORMAT, **saved._asdict(), "calls": calls})
    case = saved.calls[-1]
    stem = (
        f"{saved.kind.replace(' ', '-')}-{case.n}-{hashlib.sha256(text.encode()).hexdigest()[:8]}"
    )
    files = {**problem_files(case.problem, stem, case.kind == "atsp"), f"{stem}.json": [text]}
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder: {error.strerror}", folder) from None
    for name, lines in files.items():
        write_lines(os.path.join(folder, name), lines)
    return [os.path.join(folder, name) for name in files]


def _with_nulls(case: dict[str, Any]) -> dict[str, Any]:
    """JSON has no infinity, so a missing edge is null."""
    tables = [[[None if x == inf else x for x in row] for row in t] for t in case["tables"]]
    return {**case, "tables": tables}


class _Damaged(Exception):
    """Its argument names the field."""


def read_saved(path: str) -> Saved:
    source = load(path)
    data = parse_json(source) if source.lines[0].lstrip().startswith("{") else {}
    if data.get("format") != FAILURE_FORMAT:
        raise source.error(f"expected the JSON of a saved failure, in {FAILURE_FORMAT}", 1)
    try:
        calls: Any = data.get("calls")
        _require("kind", isinstance(data.get("kind"), str))
        _require("cause", isinstance(data.get("cause"), str))
        _require("calls", isinstance(calls, list) and len(calls) > 0)
        _require("repeats", _is_whole(data.get("repeats"), 1, REPEATS))
        _require("exact", isinstance(data.get("exact"), bool))
        _require("max_gap", data.get("max_gap") is None or _is_number(data["max_gap"]))
        _require(
            "count_from", data.get("count_from") is None or _is_whole(data["count_from"], 0, 1)
        )
        cases = [_case(entry) for entry in calls]
    except _Damaged as field:
        raise source.error(f"the field '{field}' is missing or damaged", 1) from None
    values: dict[str, Any] = {name: data.get(name) for name in Saved._fields}
    return Saved(**{**values, "calls": cases})


def _require(field: str, holds: bool) -> None:
    if not holds:
        raise _Damaged(field)


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < _LARGEST and isfinite(value)


def _is_whole(value: Any, low: int, high: int) -> bool:
    return type(value) is int and low <= value <= high


def _is_lists(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(item, list) for item in value)


def _case(entry: Any) -> Case:
    names = {field.name for field in fields(Case)}
    _require("calls", isinstance(entry, dict) and entry.keys() == names)
    kind, metric, tables = entry["kind"], entry["metric"], entry["tables"]
    _require("kind", kind in KINDS)
    _require("family", isinstance(entry["family"], str))
    _require("metric", metric is None or metric in METRICS)
    _require("tables", _is_lists(tables) and all(map(_is_lists, tables)))
    _require("tables", len(tables) > 1 if kind == "motsp" else len(tables) == 1)
    n = len(tables[0])
    _require("tables", n > 0 and all(len(table) == n for table in tables))
    for row in (row for table in tables for row in table):
        _require("tables", len(row) == (2 if metric else n))
        _require("tables", all(_is_number(x) or (x is None and not metric) for x in row))
    for name in ("clusters", "best"):
        _require(name, _is_lists(entry[name]) and all(entry[name]))
        _require(name, all(_is_whole(v, 0, n - 1) for nodes in entry[name] for v in nodes))
    clustered = sorted(v for cluster in entry["clusters"] for v in cluster)
    _require("clusters", clustered == (list(range(n)) if kind == "gtsp" else []))
    scores = entry["scores"]
    _require("scores", isinstance(scores, list) and all(_is_whole(s, 0, _LARGEST) for s in scores))
    _require("scores", len(scores) == (n if kind == "orienteering" else 0))
    _require("max_length", _is_number(entry["max_length"]) and entry["max_length"] >= 0)
    _require("is_proved", isinstance(entry["is_proved"], bool))
    tables = [[[inf if x is None else x for x in row] for row in table] for table in tables]
    return Case(**{**entry, "tables": tables})
