"""Reads a problem from one file or several, telling formats apart by their content."""

from __future__ import annotations

from collections.abc import Sequence

from reference.core import limits
from reference.core.problems import TSP, MultiObjectiveTSP, Problem
from reference.formats import _chao
from reference.formats.gtsp_text import looks_like_gtsp_text, read_gtsp_text
from reference.formats.schilde import looks_like_schilde, read_schilde
from reference.formats.tables import is_edge_table, read_table, restrict_to_edges
from reference.formats.text import Source
from reference.formats.tsplib import read_tsplib
from reference.formats.tsplib_document import looks_like_tsplib


def read_problem(sources: Sequence[Source], unrounded: bool = False) -> Problem:
    """Several TSP files are the objectives of one problem; a second table may list edges."""
    first = _read_one(sources[0], unrounded)
    if len(sources) == 1:
        return first
    if len(sources) == 2 and not looks_like_tsplib(sources[1]) and is_edge_table(sources[1]):
        return restrict_to_edges(first, sources[1])
    if len(sources) > limits.MAX_OBJECTIVES:
        raise sources[-1].error(f"the limit is {limits.MAX_OBJECTIVES} objectives")
    problems = [first, *(_read_one(source, unrounded) for source in sources[1:])]
    for source, problem in zip(sources, problems):
        if not isinstance(problem, TSP) or problem.fixed_edges:
            raise source.error("each of several files must be a plain TSP without fixed edges")
        if problem.n != first.n:
            cause = f"it has {problem.n} nodes, but {sources[0].name} has {first.n}"
            raise source.error(f"{cause}; all objectives must have the same size")
        if list(problem.node_labels) != list(first.node_labels):
            cause = f"its nodes have other names, or another order, than {sources[0].name}"
            raise source.error(cause)
    name = "+".join(problem.name for problem in problems)
    others = [problem.costs for problem in problems[1:]]
    return MultiObjectiveTSP(first.costs, name, first.labels, first.points, other_costs=others)


def _read_one(source: Source, unrounded: bool) -> Problem:
    if looks_like_schilde(source):
        return read_schilde(source)
    if looks_like_tsplib(source):
        return read_tsplib(source, unrounded)
    if looks_like_gtsp_text(source):
        return read_gtsp_text(source)
    if _chao.looks_like_team_orienteering(source):
        return _chao.read_team_orienteering(source)
    if _chao.looks_like_tsiligirides(source):
        return _chao.read_tsiligirides(source)
    return read_table(source)
