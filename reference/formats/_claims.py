"""What a file of solutions says: first as it is written, and then in the problem's own nodes.

Reading takes two steps. A reader for the file's layout gives `Written`, in which nodes are still
words. Then `_numbering.py` decides which nodes those words stand for, and gives `Claims`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple

from reference.core.scaling import Number
from reference.formats.text import Source

END_OF_TOUR = "-1"
NO_SUCH_NODE = -1


class Measure(Enum):
    """What a stated figure is about."""

    VALUE = auto()  # the one objective: the cost of a tour, or the score of a route
    LENGTH = auto()  # the same as the value, except in orienteering
    STOPS = auto()  # the number of different nodes
    LEG = auto()  # the cost from one stop to the next
    REACHED_AT = auto()  # the cost from the first stop to this one


class Figure(NamedTuple):
    """A number that a file states about a solution. `label` is what the file calls it.

    `stop` counts from 0, and says which stop a leg or an arrival is about. A figure that
    `is_doubtful` may be about something else, so that a wrong one deserves no more than a warning.
    """

    measure: Measure
    value: Number
    label: str
    line: int
    stop: int = 0
    is_doubtful: bool = False


class Numbering(Enum):
    """How words stand for nodes. The values are for the report."""

    NAMES = "nodes as the problem names them"
    FROM_1 = "nodes counted from 1"
    FROM_0 = "nodes counted from 0"


@dataclass
class Listed:
    """One solution as it is written: a tour or several paths, and what is stated about it."""

    paths: list[list[str]]
    line: int
    objectives: list[Number] | None = None
    figures: list[Figure] = field(default_factory=list)


@dataclass
class Written:
    """All that a file states. `layout` tells the user what kind of file it was taken for.

    `numbering` is the one that such files have. It `is_prescribed` if their format demands it.
    `advice` is for the case that a solution turns out to be infeasible.
    """

    source: Source
    layout: str
    solutions: list[Listed]
    numbering: Numbering
    is_prescribed: bool = False
    advice: str = ""
    lower_bound: Number | None = None
    options: dict[str, Any] = field(default_factory=dict)


@dataclass
class Claim:
    """One solution as stated: a tour or several paths, and perhaps its objective values.

    A node that the problem does not have is -1, and `unknown` holds the first such name.
    `figures` holds any other numbers that are stated about it.
    """

    paths: list[list[int]]
    objectives: list[Number] | None = None
    unknown: str | None = None
    line: int | None = None
    figures: Sequence[Figure] = ()


@dataclass
class Claims:
    """All that a file states. `options` are those that it says the problem was solved with.

    `reading` says how the file was understood. `advice` says how else it could have been, for the
    case that a solution is infeasible. `file` is its name.
    """

    solutions: list[Claim]
    lower_bound: Number | None = None
    options: dict[str, Any] = field(default_factory=dict)
    reading: str | None = None
    advice: str = ""
    file: str | None = None
