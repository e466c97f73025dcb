"""LKH's parameter, penalty and candidate files. Nodes count from 1; values are in
PRECISION units.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from reference.core.errors import quoted
from reference.formats.text import Source

PARAMETER_KEYWORDS = frozenset(
    [
        "PROBLEM_FILE",
        "RUNS",
        "MAX_TRIALS",
        "SEED",
        "TIME_LIMIT",
        "OPTIMUM",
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


def looks_like_parameters(source: Source) -> bool:
    named = source.name.lower().endswith(".par")
    return named or any(re.match(r"\s*PROBLEM_FILE\b", line, re.I) for line in source.lines[:200])


def read_parameters(source: Source) -> dict[str, tuple[str, int]]:
    """Each keyword's value and line. The last of a repeated keyword counts."""
    values = {}
    for line, text in enumerate(source.lines, 1):
        match = re.fullmatch(r"\s*([^\s=]*)\s*=?\s*(.*)", re.sub(r"(^|\s)#.*", "", text), re.S)
        keyword, value = (match[1].upper(), match[2].strip()) if match else ("", "")
        if not keyword.endswith("_FILE"):
            value = value.partition("#")[0].strip()
        if keyword == "EOF":
            break
        if keyword in PARAMETER_KEYWORDS:
            if not value:
                raise source.error(f"{keyword} has no value", line)
            values[keyword] = value, line
        elif (keyword or value) and keyword != "COMMENT":
            source.warn(f"ignoring the unsupported keyword {quoted(keyword)}", line)
    if "PROBLEM_FILE" not in values:
        raise source.error("PROBLEM_FILE is missing", source.last_line)
    return values


class _Integers:
    """The numbers of a file that begins with n and then has one record for each node."""

    def __init__(self, source: Source, n: int) -> None:
        self.source, self.n, self.line = source, n, 1
        self._words = iter([(line, word) for line, words in source.words() for word in words])
        size = self.next()
        if size != n:
            raise source.error(f"the file is for {size} nodes, but the problem has {n}", self.line)

    def next(self) -> int:
        self.line, word = next(self._words, (self.source.last_line, "EOF"))
        if word.upper() == "EOF":
            raise self.source.error("the file ends too early", self.line)
        if re.fullmatch(r"-?[0-9]{1,30}", word):
            return int(word)
        return self.source.integer(word, self.line)

    def within(self, low: int, value: int) -> int:
        if not low <= value <= self.n:
            raise self.source.error(f"{value} is not between {low} and {self.n}", self.line)
        return value

    def nodes(self) -> Iterator[int]:
        seen: set[int] = set()
        while len(seen) < self.n:
            node = self.next()
            if node == -1:
                raise self.source.error(f"only {len(seen)} of {self.n} nodes are listed", self.line)
            if self.within(1, node) in seen:
                raise self.source.error(f"node {node} is repeated", self.line)
            seen.add(node)
            yield node - 1


def read_penalties(source: Source, n: int) -> list[int]:
    numbers, pi = _Integers(source, n), [0] * n
    for node in numbers.nodes():
        pi[node] = numbers.next()
    return pi


def read_candidates(source: Source, n: int) -> list[list[tuple[int, int]]]:
    """For each node its (neighbour, alpha). The parents are checked and dropped."""
    numbers = _Integers(source, n)
    ranked: list[list[tuple[int, int]]] = [[] for _ in range(n)]
    for node in numbers.nodes():
        numbers.within(0, numbers.next())
        for _ in range(numbers.within(0, numbers.next())):
            neighbour = numbers.within(1, numbers.next()) - 1
            if neighbour == node:
                raise source.error(f"node {node + 1} is its own candidate", numbers.line)
            ranked[node].append((neighbour, numbers.next()))
    return ranked


def penalty_lines(pi: Sequence[int]) -> Iterator[str]:
    yield str(len(pi))
    yield from (f"{node} {value}" for node, value in enumerate(pi, 1))
    yield from ("-1", "EOF")


def candidate_lines(
    ranked: Sequence[Sequence[tuple[int, int]]], dad: Sequence[int]
) -> Iterator[str]:
    yield str(len(ranked))
    for i, row in enumerate(ranked):
        pairs = [number for j, alpha in row for number in (j + 1, alpha)]
        yield " ".join(map(str, [i + 1, dad[i] + 1, len(row), *pairs]))
    yield from ("-1", "EOF")
