"""Reads a problem from one file or several, telling formats apart by their content.

The readers of tables are slow to import, so that waits until a file turns out to be a table.
"""

from __future__ import annotations

from collections.abc import Sequence

from reference.core import limits
from reference.core.problems import TSP, MultiObjectiveTSP, Problem
from reference.formats._tables.options import NO_OPTIONS, TableOptions
from reference.formats.gtsp_text import looks_like_gtsp_text, read_gtsp_text
from reference.formats.schilde import looks_like_schilde, read_schilde
from reference.formats.text import Source
from reference.formats.tsplib import read_tsplib
from reference.formats.tsplib_document import looks_like_tsplib


def read_problem(
    sources: Sequence[Source], unrounded: bool = False, options: TableOptions = NO_OPTIONS
) -> Problem:
    """Several TSP files are the objectives of one problem; a second table may list edges."""
    if len(sources) == 2 and _are_nodes_and_edges(sources[0], sources[1], options):
        from reference.formats.tables import restrict_to_edges

        nodes = _read_with(sources[0], unrounded, options.for_nodes())
        return _with_warning(restrict_to_edges(nodes, sources[1], options.for_edges()), sources[1])
    if len(sources) > limits.MAX_OBJECTIVES:
        raise sources[-1].error(f"the limit is {limits.MAX_OBJECTIVES} objectives")
    problems = [_with_warning(_read_with(each, unrounded, options), each) for each in sources]
    return problems[0] if len(problems) == 1 else _as_objectives(sources, problems)


def _are_nodes_and_edges(first: Source, second: Source, options: TableOptions) -> bool:
    """Two lists of edges are two objectives."""
    if looks_like_tsplib(second):
        return False
    from reference.formats.tables import is_edge_table

    if not is_edge_table(second, options):
        return False
    return looks_like_tsplib(first) or not is_edge_table(first)


def _with_warning(problem: Problem, source: Source) -> Problem:
    if problem.costs.alteration:
        source.warn(problem.costs.alteration.warning)
    return problem


def _as_objectives(sources: Sequence[Source], problems: Sequence[Problem]) -> Problem:
    first = problems[0]
    for source, problem in zip(sources, problems):
        if not isinstance(problem, TSP) or problem.fixed_edges:
            raise source.error("each of several files must be a plain TSP without fixed edges")
        if isinstance(first, TSP) and problem.open != first.open:
            raise source.error(f"one of it and {sources[0].name} is a path, and the other a tour")
        if problem.n != first.n:
            cause = f"it has {problem.n} nodes, but {sources[0].name} has {first.n}"
            raise source.error(f"{cause}; all objectives must have the same size")
        if list(problem.node_labels) != list(first.node_labels):
            cause = f"its nodes have other names, or another order, than {sources[0].name}"
            raise source.error(cause)
    name = "+".join(problem.name for problem in problems)
    others = [problem.costs for problem in problems[1:]]
    read_as = "; and ".join(dict.fromkeys(problem.read_as for problem in problems))
    is_open = isinstance(first, TSP) and first.open
    shared = (first.costs, name, first.labels, first.points)
    return MultiObjectiveTSP(*shared, open=is_open, other_costs=others, read_as=read_as)


def _read_with(source: Source, unrounded: bool, options: TableOptions) -> Problem:
    """Only tables take options. Other formats say everything themselves."""
    if not options.given():
        return _read_one(source, unrounded)
    if looks_like_schilde(source) or looks_like_tsplib(source) or looks_like_gtsp_text(source):
        raise source.error(f"{options.given()[0]} is for tables, and this file is none")
    from reference.formats.tables import read_table

    return read_table(source, options)


def _read_one(source: Source, unrounded: bool) -> Problem:
    if looks_like_schilde(source):
        return read_schilde(source)
    if looks_like_tsplib(source):
        return read_tsplib(source, unrounded)
    if looks_like_gtsp_text(source):
        return read_gtsp_text(source)
    from reference.formats import _chao
    from reference.formats.tables import read_table

    if _chao.looks_like_team_orienteering(source):
        return _chao.read_team_orienteering(source)
    if _chao.looks_like_tsiligirides(source):
        return _chao.read_tsiligirides(source)
    return read_table(source)
