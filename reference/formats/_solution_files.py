"""Decides which layout a file of solutions has, and hands it to the reader of that layout."""

from __future__ import annotations

from reference.core.errors import InputError
from reference.core.problems import Problem
from reference.formats._claims import Written
from reference.formats._file_kinds import ROUTE_HEADINGS
from reference.formats._node_lists import from_names, from_numbers
from reference.formats._solution_json import from_value, parse_json_or_python
from reference.formats._solution_tables import (
    from_front_with_tours_beside,
    from_our_route,
    from_table,
    is_header_of_one_indexed_column,
)
from reference.formats._tour_files import from_keywords, has_keywords
from reference.formats.text import Source
from reference.formats.tsplib_document import looks_like_tsplib


def read_written(source: Source, problem: Problem) -> Written:
    """What a file states. Its content tells its layout, and its name plays no part."""
    first_line = next((line.strip() for line in source.lines if line.strip()), "")
    if source.lines[0] == ",".join(ROUTE_HEADINGS):
        return from_our_route(source, problem)
    if first_line.startswith(("{", "[", "(")):
        return _from_brackets(source, problem)
    if looks_like_tsplib(source) or has_keywords(source):
        return from_keywords(source, problem)
    if is_header_of_one_indexed_column(first_line) and (table := from_table(source, problem)):
        return table
    written = (
        from_front_with_tours_beside(source, problem)
        or from_numbers(source, problem)
        or _from_words(source, problem, first_line)
    )
    if written is None:
        cause = "expected a tour file, JSON, a list of nodes, or a table with a name or tour column"
        first_number = next(iter(source.words()), (1, []))[0]
        raise source.error(cause, first_number)
    return written


def _from_brackets(source: Source, problem: Problem) -> Written:
    try:
        data = parse_json_or_python(source)
    except InputError:
        # NumPy prints a list without commas, and a name may begin with a bracket.
        text = "".join(source.lines)
        is_cut_off = text.count("[") != text.count("]")
        written = from_names(source, problem) or from_numbers(source, problem)
        if written is None or is_cut_off:
            raise
        return written
    return from_value(source, data, problem)


def _from_words(source: Source, problem: Problem, first_line: str) -> Written | None:
    """A table has a header, which is no node's name."""
    if first_line in problem.node_labels:
        return from_names(source, problem)
    return from_table(source, problem) or from_names(source, problem)
