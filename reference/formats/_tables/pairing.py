"""Pairs the rows of a matrix with its columns, by the names that stand before and above them."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from reference.core.errors import InputError, quoted
from reference.formats._tables.cells import are_made_up
from reference.formats._tables.layouts import Names
from reference.formats.text import parse_number


class Pairing(NamedTuple):
    """order[i] is the row of the node whose column is i. `names` is that of one side."""

    names: Names
    order: list[int]
    reason: str


def pair(above: Names, before: Names, n: int) -> Pairing:
    """Rows go by their names or, where one side has none or merely counts, by their places.

    Raises an `InputError` with a line if the names do not match.
    """
    in_place = list(range(n))
    if not above and not before:
        return Pairing([], in_place, "without names")
    if not before:
        return Pairing(above, in_place, "with names above")
    if not above:
        return Pairing(before, in_place, "with names before the rows")
    order = order_by_name(above, before)
    if order:
        return Pairing(above, order, "with names on both sides")

    columns = [name for _, name in above]
    rows = [name for _, name in before]
    if columns == list(map(_as_r_spells, rows)):
        return Pairing(before, in_place, "with names on both sides")
    if any(not name.isdecimal() for name in set(columns) & set(rows)):
        raise _mismatch(above, before)  # the names are meant to match
    if are_made_up(rows) and not are_made_up(columns) and not _is_a_shuffled_count(columns):
        return Pairing(above, in_place, "with names above, and numbered rows")
    if are_made_up(columns) and not _is_a_shuffled_count(rows):
        return Pairing(before, in_place, "with names before the rows, and numbered columns")
    raise _mismatch(above, before)


def order_by_name(above: Names, before: Names) -> list[int]:
    """The row of each column, if the rows have the same names as the columns, and else nothing."""
    for spelt in (str, _loosely):
        rows = {spelt(name): place for place, (_, name) in enumerate(before)}
        if sorted(rows) == sorted(spelt(name) for _, name in above):
            return [rows[spelt(name)] for _, name in above]
    return []


def _loosely(name: str) -> str:
    """Names may differ in their letter case, and 7.0 is 7."""
    number = parse_number(name)
    return name.casefold() if number is None else str(number)


def _as_r_spells(name: str) -> str:
    """R makes New.York and X101 of the column names New York and 101."""
    dotted = re.sub(r"[^\w.]", ".", name)
    return dotted if name[:1].isalpha() else "X" + dotted


def _is_a_shuffled_count(names: list[str]) -> bool:
    """Rows that were sorted keep their old numbers, and no longer stand as the columns do."""
    in_order = sorted(names, key=lambda name: (len(name), name))
    return in_order != names and are_made_up(in_order)


def _mismatch(above: Names, before: Names) -> InputError:
    columns = {_loosely(name) for _, name in above}
    rows = {_loosely(name) for _, name in before}
    lone_columns = [name for _, name in above if _loosely(name) not in rows]
    header_line, _ = above[0]
    for line, name in before:
        if _loosely(name) not in columns:
            cause = f"the row {quoted(name)} has no column of that name"
            if lone_columns:
                cause += f", and the column {quoted(lone_columns[0])} has no row"
            return InputError(cause, line=line)
    if lone_columns:
        return InputError(f"the column {quoted(lone_columns[0])} has no row", line=header_line)
    ((repeated, _),) = Counter(name for _, name in above).most_common(1)
    return InputError(f"the name {quoted(repeated)} is repeated", line=header_line)
