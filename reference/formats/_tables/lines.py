"""The rows of a table, told apart from its comments. A line that begins with # may be either."""

from __future__ import annotations

import re
from typing import NamedTuple

from reference.core import limits
from reference.core.errors import InputError, quoted
from reference.formats._delimited import delimiter_of, split
from reference.formats._tables.cells import is_blank, is_text
from reference.formats._tables.columns import roles_of
from reference.formats._tables.options import TableOptions
from reference.formats.sheet import Row, is_numeric
from reference.formats.text import Source

HEADER_WITHIN = 20  # rows; titles and notes may stand above a header
_HEAD = 200  # lines, which are enough to see what kind of table it is
_ATTRIBUTES = re.compile(r" \{'weight': ([^,}]+)\}$")  # as networkx writes an edge's weight


class Sheet(NamedTuple):
    """`comments` are those above the first row, split as if they were headers."""

    rows: list[Row]
    comments: list[Row]


def read_sheet(source: Source, options: TableOptions) -> Sheet:
    if len(source.lines) > limits.MAX_MATRIX_NODES:
        _refuse_too_many_nodes(source, options)
    return _sheet(source, source.lines)


def head_of(source: Source) -> Sheet:
    """The first rows alone, with no warnings."""
    return _sheet(source, source.lines[:_HEAD], is_quiet=True)


def _sheet(source: Source, all_lines: list[str], is_quiet: bool = False) -> Sheet:
    lines = ["" if line.startswith("sep=") else line for line in all_lines]
    if _ATTRIBUTES.search(_last_line_with_a_number(lines)):
        lines = [_ATTRIBUTES.sub(r" \1", line) for line in lines]
    hashed = [place for place, line in enumerate(lines) if line.lstrip().startswith("#")]
    plain = list(lines)
    for place in hashed:
        plain[place] = ""
    model_line = _last_line_with_a_number(plain) or _last_line_with_a_number(lines)
    delimiter = delimiter_of(plain if any(map(str.strip, plain)) else lines)
    model = _cells(model_line, delimiter)

    comments = []
    for place in hashed:
        cells = _cells(lines[place], delimiter)
        if not _is_a_row(lines[place], delimiter, model):
            comments.append(Row(place + 1, _as_header(lines[place], delimiter, len(model))))
            lines[place] = ""
        elif not is_quiet and _could_be_a_comment(cells, model):
            cause = f"{quoted(cells[0])} is read as a name, and not as a comment"
            source.warn(f"{cause}; put the name in quotes, or remove the line", place + 1)
    rows = [Row(*row) for row in split(source, lines, delimiter)]
    if rows[-1].cells == ["EOF"] and len(rows) > 1:
        rows.pop()
    return Sheet(rows, [comment for comment in comments if comment.line < rows[0].line])


def _could_be_a_comment(cells: list[str], model: list[str]) -> bool:
    """A header is none. Nor is #N/A, or a name such as #7 among names that are alike."""
    if cells[0] == "#" or is_blank(cells[0]) or model[0].startswith("#"):
        return False
    return any(map(is_numeric, cells[1:]))


def _last_line_with_a_number(lines: list[str]) -> str:
    return next((line for line in reversed(lines) if re.search(r"\d", line)), "")


def _cells(line: str, delimiter: str) -> list[str]:
    """The cells of one line, whose quotes need not match."""
    unquoted = re.sub(r'"([^"]*)"', lambda match: match[1].replace(delimiter, "_"), line)
    if delimiter == " ":
        return unquoted.split()
    return [cell.strip() for cell in unquoted.split(delimiter)]


def _is_a_row(line: str, delimiter: str, model: list[str]) -> bool:
    """Whether a line that begins with # is built like the other rows, such as `model`."""
    cells = _cells(line, delimiter)
    if len(cells) != len(model) or len(cells) < 2:
        return False
    has_blank_after_hash = line.lstrip()[1:2].isspace()
    if any(is_text(cell) and is_numeric(usual) for cell, usual in zip(cells[1:], model[1:])):
        # "#,x,y" and "#x y" are headers, but "#my points" is a remark.
        is_long_list = delimiter != " " and len(cells) > 3
        is_header = is_long_list or cells[0] == "#" or bool(roles_of(cells, {}))
        return is_header and not has_blank_after_hash
    name = cells[0].lstrip("# ")
    if is_numeric(name) and is_numeric(model[0]):
        # "# 2,7" is a point that has been switched off, but "#2,13,4" may be the stop #2.
        return not has_blank_after_hash and len(cells) > 2
    return bool(name) and any(map(is_numeric, cells[1:]))  # as in "# 1 Main St,0,0"


def _as_header(line: str, delimiter: str, width: int) -> list[str]:
    """A comment's words. NumPy's savetxt leaves it to the user to part them as the numbers are."""
    text = line.lstrip("# \t")
    cells = _cells(text, delimiter)
    if len(cells) == width:
        return [cell.rstrip(",;") for cell in cells]
    return re.findall(r"[^\s,;|]+", re.sub(r"\s*[(\[][^)\]]*[)\]]", "", text))


def _refuse_too_many_nodes(source: Source, options: TableOptions) -> None:
    """Refuse a table of too many nodes by counting its lines, which is far quicker than reading."""
    try:
        head = head_of(source)
        headers = [
            row for row in head.comments + head.rows[:HEADER_WITHIN] if roles_of(row.cells, {})
        ]
    except InputError:
        return
    roles = roles_of(headers[-1].cells, {}) if headers else {}
    if options.layout == "edges" or "from" in options.columns or "from" in roles:
        return
    width = len(head.rows[-1].cells)
    if width > limits.MAX_MATRIX_NODES + 2 and not roles:
        cause = f"a row has {width} cells; the limit for a matrix is {limits.MAX_MATRIX_NODES}"
        raise source.error(cause, head.rows[-1].line)
    is_list_of_names = not roles and width == 3 and is_text(head.rows[-1].cells[1])
    if len(source.lines) <= limits.MAX_NODES or is_list_of_names:
        return
    first = headers[-1].line if headers else 0
    # A line with an odd number of quotes is only a part of a row.
    whole_rows = (line for line in source.lines[first:] if line.count('"') % 2 == 0)
    count = sum(1 for line in whole_rows if line.strip(" \t,;|")[:1] not in ("", "#"))
    if not headers:  # titles and a line of counts may stand above the points
        count -= sum(1 for row in head.rows if len(row.cells) != width or is_text(row.cells[-1]))
        if head.rows[0].cells in (["0", "1"], [str(count - 1), "2"]):
            count -= 1
    if count > limits.MAX_NODES:
        source.count(str(count), source.last_line, "the number of points", limits.MAX_NODES)
