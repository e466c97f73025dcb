"""LKH's parameter, penalty and candidate files.

In these files nodes count from 1, and penalties and alpha values are multiplied by PRECISION.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from reference.formats import _lkh_keywords, _node_records
from reference.formats.text import Source

PARAMETER_KEYWORDS = frozenset(
    [
        "PROBLEM_FILE",
        "RUNS",
        "MAX_TRIALS",
        "SEED",
        "TIME_LIMIT",
        "OPTIMUM",
        "STOP_AT_OPTIMUM",
        "MOVE_TYPE",
        "MAX_CANDIDATES",
        "ASCENT_CANDIDATES",
        "INITIAL_PERIOD",
        "PRECISION",
        "SUBGRADIENT",
        "TRACE_LEVEL",
        "INITIAL_TOUR_FILE",
        "TOUR_FILE",
        "OUTPUT_TOUR_FILE",
        "PI_FILE",
        "CANDIDATE_FILE",
    ]
)
_PROBLEM_FILE_WITHIN = 200  # lines, in a parameter file whose name does not give it away


def looks_like_parameters(source: Source) -> bool:
    if source.name.lower().endswith(".par"):
        return True
    top = source.lines[:_PROBLEM_FILE_WITHIN]
    return any(re.match(r"\s*PROBLEM_FILE\b", line, re.IGNORECASE) for line in top)


def read_parameters(source: Source) -> dict[str, tuple[str, int]]:
    """Each keyword's value and line. Of a repeated keyword, this gives the last."""
    values = _lkh_keywords.read_keywords(source, PARAMETER_KEYWORDS)
    return {keyword: given[-1] for keyword, given in values.items()}


def read_penalties(source: Source, n: int) -> list[int]:
    numbers = _node_records.Records(source, n)
    pi = [0] * n
    for node in numbers.nodes():
        pi[node] = numbers.next()
    return pi


def read_candidates(source: Source, n: int) -> list[list[tuple[int, int]]]:
    """For each node, a list of (neighbour, alpha)."""
    return _node_records.candidate_file(source, n, is_part=False).ranked


def penalty_lines(pi: Sequence[int]) -> Iterator[str]:
    yield str(len(pi))
    yield from (f"{node} {value}" for node, value in enumerate(pi, 1))
    yield from ("-1", "EOF")


def candidate_lines(
    ranked: Sequence[Sequence[tuple[int, int]]], dad: Sequence[int]
) -> Iterator[str]:
    yield str(len(ranked))
    for i, row in enumerate(ranked):
        record = [i + 1, dad[i] + 1, len(row)]
        for j, alpha in row:
            record += [j + 1, alpha]
        yield " ".join(map(str, record))
    yield from ("-1", "EOF")
