"""Tours that a program prints as plain numbers, among the lines of its log."""

from __future__ import annotations

import re
from typing import NamedTuple

from reference.core.problems import GTSP, Orienteering, Problem
from reference.core.scaling import Number
from reference.formats.text import parse_number
from reference.oracle.blackbox._answers import Numbered

_Row = list[Number]

_LABEL = re.compile(
    r"[a-z ]{0,40}\b(?:tour|route|path|order|solution)\b(?: found| is)? *[:=]?", re.I
)
_SEPARATORS = re.compile(r"->| - |(?<=\d)-(?=\d)|[\s,;\[\]()]+")
_WHOLE = re.compile(r"-?\d{1,30}")
_END_OF_TOUR = -1


class _Block(NamedTuple):
    """Lines of numbers that follow each other. A label such as "Best tour:" may open them."""

    is_labelled: bool
    rows: list[_Row]

    @property
    def numbers(self) -> _Row:
        return [number for row in self.rows for number in row]


def number_in(word: str) -> Number | None:
    """A whole number keeps all its digits."""
    return int(word) if _WHOLE.fullmatch(word) else parse_number(word)


def _row(text: str) -> _Row | None:
    """The numbers of a line, or None if it has anything else."""
    found = [number_in(word) for word in _SEPARATORS.split(text) if word]
    numbers = [number for number in found if number is not None]
    return numbers if len(numbers) == len(found) else None


def _blocks(lines: list[str]) -> list[_Block]:
    blocks = [_Block(False, [])]
    for line in map(str.strip, lines):
        label = _LABEL.match(line)
        row = _row(line[label.end() :] if label else line)
        if label or row is None:
            blocks.append(_Block(bool(label) and row is not None, []))
        if row:
            blocks[-1].rows.append(row)
    return [block for block in blocks if block.rows]


def _nodes(row: _Row) -> list[int]:
    """It is empty if the numbers are not whole."""
    nodes = [number for number in row if isinstance(number, int)]
    if len(nodes) < len(row):
        return []
    return nodes[:-1] if nodes[-1:] == [_END_OF_TOUR] else nodes


def tour_in(problem: Problem, lines: list[str], stated: list[Number] | None) -> list[Numbered]:
    """The last tour in the lines. One with a label, and one that is long enough, go first."""
    size = len(problem.clusters) if isinstance(problem, GTSP) else problem.n
    if isinstance(problem, Orienteering):
        size = 1
    blocks = _blocks(lines)
    if not blocks:
        return []
    block = max(reversed(blocks), key=lambda block: (len(block.numbers) >= size, block.is_labelled))
    if isinstance(problem, Orienteering):
        row, value = _route_and_score(block)
    else:
        row, value = _tour_and_cost(block, size, problem.n)
    nodes = _nodes(row)
    return [(nodes, stated if value is None else [value])] if nodes else []


def _tour_and_cost(block: _Block, size: int, n: int) -> tuple[_Row, Number | None]:
    """Tell the nodes from the numbers around them. The examples have 3 nodes, and cost 12."""

    def is_tour(row: _Row) -> bool:
        """Whether these could be the nodes, perhaps with the first of them again or with -1."""
        ends_well = row[size:] in ([], row[:1], [_END_OF_TOUR])
        return len({v for v in row[:size] if 0 <= v <= n}) == size and ends_well

    first, *others = block.rows
    numbers = block.numbers
    is_one_to_a_line = size > 1 and len(numbers) == len(block.rows)
    if len(numbers) <= size or not others or (is_one_to_a_line and is_tour(numbers)):
        return numbers, None  # 0 2 1, or 0 / 2 / 1 / 0

    rest = numbers[len(first) :]
    last = others[-1]
    if first == [size] and is_tour(rest):
        return rest, None  # 3 / 0 2 1, as Concorde has it
    if first == [size] and len(others[0]) == 1 and is_tour(rest[1:]):
        return rest[1:], rest[0]  # 3 / 12 / 1 3 2, as the GTSP Instances Library has it
    if len(first) <= 2 and is_tour(rest):
        return rest, first[0]  # 12 / 0 2 1, where a flag for "optimal" may follow the cost
    if len(last) == 1 and last != [_END_OF_TOUR] and is_tour(numbers[:-1]):
        return numbers[:-1], last[0]  # 0 2 1 / 12
    return numbers, None


def _route_and_score(block: _Block) -> tuple[_Row, Number | None]:
    """A route's length is free, so a score can be told from it only by a line of its own."""
    if len(block.rows) == 2:
        first, last = block.rows
        if len(first) > 1 and len(last) == 1 and last != [_END_OF_TOUR]:
            return first, last[0]
        if len(first) == 1 and len(last) > 1:
            return last, None if first == [len(last)] else first[0]  # it may be the count
    return block.numbers, None


def front_in(problem: Problem, lines: list[str]) -> list[Numbered]:
    """A tour on each line, which its objectives and a colon may precede."""
    count = len(problem.maximise)
    solutions: list[Numbered] = []
    for block in _blocks([re.sub(r"(?<=[\d)\]]) *:", " ", line) for line in lines]):
        for row in block.rows:
            if len(row) >= problem.n + count:
                solutions.append((_nodes(row[count:]), row[:count]))
            else:
                solutions.append((_nodes(row), None))
    return solutions
