"""Checks what a caller or the command line says about a table."""

from __future__ import annotations

from collections.abc import Mapping
from numbers import Integral
from typing import Any

from reference._api.values import plain_number, truth
from reference.core._real_metrics import metric_named
from reference.core.errors import InputError, quoted, unknown
from reference.formats._tables.options import EDGE_ROLES, LAYOUTS, POINT_ROLES, Column, TableOptions

_LONG_FORMS = {"latitude": "lat", "longitude": "lon", "lng": "lon", "id": "name"}


def table_options(
    layout: Any = None,
    header: Any = None,
    columns: Any = None,
    metric: Any = None,
    directed: Any = None,
    no_edge: Any = None,
) -> TableOptions:
    if layout is not None and (not isinstance(layout, str) or layout not in LAYOUTS):
        raise InputError(unknown("layout", str(layout), LAYOUTS))
    return TableOptions(
        layout=layout,
        header=None if header is None else truth(header, "header"),
        columns={} if columns is None else _columns(columns),
        metric=None if metric is None else metric_named(metric),
        directed=None if directed is None else truth(directed, "directed"),
        no_edge=None if no_edge is None else plain_number(no_edge, "no_edge"),
    )


def _columns(given: Any) -> dict[str, list[Column]]:
    """Each role has a column, a list of columns, or None for no column."""
    if not isinstance(given, Mapping):
        raise InputError(f"columns must map roles such as 'x' to columns, not {quoted(given)}")
    columns = {}
    for key, value in given.items():
        role = _LONG_FORMS.get(str(key).lower(), str(key).lower())
        if role not in POINT_ROLES + EDGE_ROLES:
            raise InputError(unknown("role of a column", role, POINT_ROLES + EDGE_ROLES))
        several = value if isinstance(value, (list, tuple)) else [value]
        columns[role] = [_column(each) for each in several if each is not None]
    return columns


def _column(value: Any) -> Column:
    if isinstance(value, Integral):
        return int(value)
    if not isinstance(value, str):
        raise InputError(f"a column goes by its heading or its number, not by {quoted(value)}")
    return value
