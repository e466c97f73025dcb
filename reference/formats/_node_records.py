"""The layout of LKH's penalty and candidate files: the number of nodes, and a record for each."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from reference.core.scaling import Number
from reference.formats.text import Source, parse_number


def stated_size(source: Source) -> Number | None:
    """The number of nodes that the file is for, if it begins with a number."""
    first_words = (text.split()[0] for text in source.lines if text.strip())
    return parse_number(next(first_words, ""))


class Records:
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

    def nodes(self, is_part: bool = False) -> Iterator[int]:
        """The node, from 0, of each record in turn. The caller reads the rest of the record.

        A file that `is_part` may end before it has listed every node.
        """
        seen: set[int] = set()
        while len(seen) < self.n:
            node = self.next()
            if node == -1 and is_part:
                return
            if node == -1:
                raise self.source.error(f"only {len(seen)} of {self.n} nodes are listed", self.line)
            if self.checked(node, low=1) in seen:
                raise self.source.error(f"node {node} is repeated", self.line)
            seen.add(node)
            yield node - 1


class CandidateFile(NamedTuple):
    ranked: list[list[tuple[int, int]]]  # for each node, a list of (neighbour, alpha)
    roots: list[int]  # the nodes that have no dad in the spanning tree


def candidate_file(source: Source, n: int, is_part: bool) -> CandidateFile:
    numbers = Records(source, n)
    ranked: list[list[tuple[int, int]]] = [[] for _ in range(n)]
    roots = []
    for node in numbers.nodes(is_part):
        dad = numbers.checked(numbers.next(), low=0)
        if dad == 0:
            roots.append(node)
        count = numbers.checked(numbers.next(), low=0)
        for _ in range(count):
            neighbour = numbers.checked(numbers.next(), low=1) - 1
            if neighbour == node:
                raise source.error(f"node {node + 1} is its own candidate", numbers.line)
            alpha = numbers.next()
            ranked[node].append((neighbour, alpha))
    return CandidateFile(ranked, roots)
