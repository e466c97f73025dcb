"""The decision on a table: which of its cells mean what, and the `reason` for taking them so."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Union

from reference.formats.sheet import Row

Columns = dict[str, list[int]]
"""The places of the columns that have each role, such as "x" or "name"."""

Names = list[tuple[int, str]]
"""The nodes' names, each after its line."""


@dataclass(frozen=True)
class _Records:
    """`headings` is empty if the table has none."""

    rows: list[Row]
    columns: Columns
    reason: str
    headings: list[str] = field(default_factory=list)


class PointsLayout(_Records):
    """A row for each node."""


class EdgesLayout(_Records):
    """A row for each edge."""


@dataclass(frozen=True)
class MatrixLayout:
    """n rows of n cells, in the order of `names`. That is empty if the nodes have no names."""

    rows: list[Row]
    names: Names
    reason: str


Layout = Union[PointsLayout, EdgesLayout, MatrixLayout]
