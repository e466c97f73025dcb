"""What the user may say about a table, where it does not speak for itself."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Union

from reference.core.metrics import PointCosts
from reference.core.scaling import Number

LAYOUTS = ("points", "matrix", "edges")
POINT_ROLES = ("name", "x", "y", "z", "lat", "lon", "cluster", "score")
EDGE_ROLES = ("from", "to", "length")

Column = Union[str, int]
"""A column, by its heading or by its number from 1."""


@dataclass(frozen=True)
class TableOptions:
    """None leaves a question to the table. `columns` lists the columns that have each role."""

    layout: str | None = None
    header: bool | None = None
    columns: Mapping[str, Sequence[Column]] = field(default_factory=dict)
    metric: type[PointCosts] | None = None
    directed: bool | None = None
    no_edge: Number | None = None
    has_places: bool = False  # these are edges whose nodes come from another table

    def given(self) -> list[str]:
        """The flags of the options that say something."""
        names = [item.name for item in fields(self) if getattr(self, item.name) not in (None, {})]
        return ["--" + name.replace("_", "-") for name in names if name != "has_places"]

    def for_nodes(self) -> TableOptions:
        """Those that concern the first of two tables, which has the nodes."""
        columns = {role: given for role, given in self.columns.items() if role in POINT_ROLES}
        return replace(self, columns=columns, directed=None, no_edge=None)

    def for_edges(self) -> TableOptions:
        """Those that concern the second, which has the edges."""
        columns = {role: given for role, given in self.columns.items() if role in EDGE_ROLES}
        header = self.header if "from" in columns else None
        return TableOptions(
            "edges", header, columns, None, self.directed, self.no_edge, has_places=True
        )


NO_OPTIONS = TableOptions()
