"""What a solver has answered, whether it returned a value or wrote a text. Nothing is judged."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple, Optional

from reference.core.problems import Orienteering, Problem
from reference.core.scaling import Number
from reference.formats.solutions import Claim

_LONGEST_SHOWN = 200  # characters of an answer in a message
_NO_SUCH_NODE = -1


Numbered = tuple[list[int], Optional[list[Number]]]
"""A solution as the solver gave it: its own numbers for the nodes, and any stated values."""


class Answer(NamedTuple):
    """The solutions, with nodes from 0, and the number that the solver gives to the first node.

    Where they had to be found in a text of no fixed format, `written` quotes that text.
    """

    solutions: list[Claim]
    first_node: int
    written: str = ""


class NoAnswer(Exception):
    """The solver gave nothing that can be judged. `kind` is "crash", "hang" or "unreadable"."""

    def __init__(self, kind: str, found: str) -> None:
        super().__init__(found)
        self.kind = kind
        self.found = found


def abridged(text: str) -> str:
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}..."


def claim_of(
    problem: Problem, numbers: Sequence[int], first_node: int, values: list[Number] | None
) -> Claim:
    """One solution. It may list its start again at its end, or leave that out."""
    nodes = [number - first_node for number in numbers]
    unknown = next((v for v in nodes if not 0 <= v < problem.n), None)
    if unknown is not None:
        nodes = [v if 0 <= v < problem.n else _NO_SUCH_NODE for v in nodes]
        return Claim([nodes], values, str(unknown + first_node))

    returns = len(nodes) > 1 and nodes[0] == nodes[-1]
    if isinstance(problem, Orienteering):
        start, end = problem.ends
        if start == end and not returns:
            nodes += nodes[:1]
    elif returns:
        nodes.pop()
    return Claim([nodes], values)


def answer_of(problem: Problem, solutions: list[Numbered], first_node: int) -> Answer:
    claims = [claim_of(problem, numbers, first_node, values) for numbers, values in solutions]
    return Answer(claims, first_node)


def numbered(problem: Problem, value: Any) -> list[Numbered]:
    """The solutions in a tour or (tour, cost), or for a front in a list of those."""
    entries = [value]
    if len(problem.maximise) > 1 and isinstance(value, list):
        entries = value
    solutions = []
    for entry in entries:
        tour, values = _tour_and_values(entry)
        if not _is_list_of_numbers(tour) or not all(map(_is_whole, tour)):
            raise NoAnswer("unreadable", f"it gave {abridged(repr(value))}")
        solutions.append(([int(node) for node in tour], values))
    return solutions


def _tour_and_values(entry: Any) -> tuple[Any, list[Number] | None]:
    if isinstance(entry, list) and len(entry) == 2 and isinstance(entry[0], list):
        tour, stated = entry
        values = stated if isinstance(stated, list) else [stated]
        if values and _is_list_of_numbers(values):
            return tour, values
    return entry, None


def _is_list_of_numbers(value: Any) -> bool:
    return isinstance(value, list) and all(type(item) in (int, float) for item in value)


def _is_whole(number: Number) -> bool:
    return isinstance(number, int) or number.is_integer()
