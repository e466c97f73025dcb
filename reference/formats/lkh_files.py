"""LKH's parameter, penalty and candidate files.

In these files nodes count from 1, and penalties and alpha values are multiplied by PRECISION.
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
_PROBLEM_FILE_WITHIN = 200  # lines, in a parameter file whose name does not give it away


def looks_like_parameters(source: Source) -> bool:
    if source.name.lower().endswith(".par"):
        return True
    top = source.lines[:_PROBLEM_FILE_WITHIN]
    return any(re.match(r"\s*PROBLEM_FILE\b", line, re.IGNORECASE) for line in top)


def read_parameters(source: Source) -> dict[str, tuple[str, int]]:
    """Each keyword's value and line. The last of a repeated keyword counts."""
    values = {}
    for line, text in enumerate(source.lines, 1):
        keyword, value = _keyword_and_value(text)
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


def _keyword_and_value(text: str) -> tuple[str, str]:
    """Splits a line such as "RUNS = 10 # a comment". The equals sign may be left out."""
    without_comment = re.sub(r"(^|\s)#.*", "", text)
    match = re.fullmatch(r"\s*([^\s=]*)\s*=?\s*(.*)", without_comment, re.DOTALL)
    assert match  # every part of the pattern may be empty
    keyword = match[1].upper()
    value = match[2]
    if not keyword.endswith("_FILE"):  # only a file's name may have a "#" within it
        value = value.partition("#")[0]
    return keyword, value.strip()


class _Integers:
    """The numbers of a file that begins with n and then has one record for each node."""

    def __init__(self, source: Source, n: int) -> None:
        self.source = source
        self.n = n
        self.line = 1  # of the number that was read last
        self._words = iter([(line, word) for line, words in source.words() for word in words])
        size = self.next()
        if size != n:
            raise source.error(f"the file is for {size} nodes, but the problem has {n}", self.line)

    def next(self) -> int:
        self.line, word = next(self._words, (self.source.last_line, "EOF"))
        if word.upper() == "EOF":
            raise self.source.error("the file ends too early", self.line)
        if re.fullmatch(r"-?[0-9]{1,30}", word):  # these may exceed the limit on costs
            return int(word)
        return self.source.integer(word, self.line)

    def checked(self, value: int, low: int) -> int:
        """The value itself, which must lie between `low` and n."""
        if not low <= value <= self.n:
            raise self.source.error(f"{value} is not between {low} and {self.n}", self.line)
        return value

    def nodes(self) -> Iterator[int]:
        """The node, from 0, of each record in turn. The caller reads the rest of the record."""
        seen: set[int] = set()
        while len(seen) < self.n:
            node = self.next()
            if node == -1:
                raise self.source.error(f"only {len(seen)} of {self.n} nodes are listed", self.line)
            if self.checked(node, low=1) in seen:
                raise self.source.error(f"node {node} is repeated", self.line)
            seen.add(node)
            yield node - 1


def read_penalties(source: Source, n: int) -> list[int]:
    numbers = _Integers(source, n)
    pi = [0] * n
    for node in numbers.nodes():
        pi[node] = numbers.next()
    return pi


def read_candidates(source: Source, n: int) -> list[list[tuple[int, int]]]:
    """For each node, a list of (neighbour, alpha)."""
    numbers = _Integers(source, n)
    ranked: list[list[tuple[int, int]]] = [[] for _ in range(n)]
    for node in numbers.nodes():
        numbers.checked(numbers.next(), low=0)  # the node's dad in the tree, which we do not need
        count = numbers.checked(numbers.next(), low=0)
        for _ in range(count):
            neighbour = numbers.checked(numbers.next(), low=1) - 1
            if neighbour == node:
                raise source.error(f"node {node + 1} is its own candidate", numbers.line)
            alpha = numbers.next()
            ranked[node].append((neighbour, alpha))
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
        record = [i + 1, dad[i] + 1, len(row)]
        for j, alpha in row:
            record += [j + 1, alpha]
        yield " ".join(map(str, record))
    yield from ("-1", "EOF")
