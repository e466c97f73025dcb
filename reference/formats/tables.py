"""Problems from tables in CSV, TSV or JSON: points, a matrix, or the edges of a graph."""

from __future__ import annotations

import warnings
from dataclasses import replace
from typing import Any

from reference.core.problems import TSP, Problem
from reference.formats._tables.deciding import decide
from reference.formats._tables.headers import has_header_for_edges
from reference.formats._tables.layouts import EdgesLayout, Layout, MatrixLayout
from reference.formats._tables.lines import read_sheet
from reference.formats._tables.options import NO_OPTIONS, TableOptions
from reference.formats._tables.reading import read_edges, read_matrix, read_points
from reference.formats._tables.services import decide_json, looks_like_json
from reference.formats.text import Source


def read_table(source: Source, options: TableOptions = NO_OPTIONS) -> Problem:
    """Decides the table's layout, and then reads it."""
    layout = _layout(source, options)
    if isinstance(layout, MatrixLayout):
        _refuse_unused(source, options, "a matrix", "--metric")
        return read_matrix(source, layout, options)
    if isinstance(layout, EdgesLayout):
        _refuse_unused(source, options, "edges", "--metric")
        costs, labels, read_as = read_edges(source, layout, options, None)
        return TSP(costs, source.stem, labels, read_as=read_as)
    _refuse_unused(source, options, "points", "--directed", "--no-edge")
    return read_points(source, layout, options)


def _layout(source: Source, options: TableOptions) -> Layout:
    if looks_like_json(source):
        return decide_json(source, options)
    return decide(source, read_sheet(source, options), options)


def _refuse_unused(source: Source, options: TableOptions, what: str, *flags: str) -> None:
    for flag in flags:
        if flag in options.given():
            raise source.error(f"this is read as {what}, to which {flag} does not apply")


def is_edge_table(source: Source, options: TableOptions = NO_OPTIONS) -> bool:
    """Whether the table has a header for edges, or the user has named their columns."""
    if "from" in options.columns:
        return True
    if not looks_like_json(source):
        return has_header_for_edges(source)
    with warnings.catch_warnings():  # they will come when the table is read
        warnings.simplefilter("ignore")
        return isinstance(decide_json(source, options), EdgesLayout)


def restrict_to_edges(
    problem: Problem, source: Source, options: TableOptions = NO_OPTIONS
) -> Problem:
    """Keep only the edges of a table with the columns from, to and, optionally, length."""
    layout = _layout(source, replace(options, layout="edges", has_places=True))
    if not isinstance(layout, EdgesLayout):
        raise source.error("expected a list of edges, with the columns from and to")
    costs, _, read_as = read_edges(source, layout, options, problem)
    changes: dict[str, Any] = {"costs": costs, "read_as": f"{problem.read_as}; and {read_as}"}
    return replace(problem, **changes)
