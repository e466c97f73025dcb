"""Data sets with a whole problem on each line, as people who train solvers save them.

A line is `x1 y1 x2 y2 ...`, and may go on with `output` and a tour: `output 1 3 2 1`. Without that
word, the lines look much like the rows of a matrix, and only their numbers tell the two apart.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import combinations

from reference.core.errors import InputError
from reference.core.problems import Problem
from reference.core.scaling import Number
from reference.formats._tables.deciding import points_on_a_line
from reference.formats._tables.options import TableOptions
from reference.formats._tables.reading import read_points
from reference.formats._tables.squares import could_be_a_problem
from reference.formats.gtsp_text import looks_like_gtsp_text
from reference.formats.schilde import looks_like_schilde
from reference.formats.sheet import Row
from reference.formats.text import Source, parse_number
from reference.formats.tsplib_document import looks_like_tsplib

TOUR_MARK = "output"
HEAD = 6  # lines, which are enough to tell a data set from a single problem


def is_content(line: str) -> bool:
    """Whether the line is neither blank nor a comment."""
    return line.lstrip()[:1] not in ("", "#")


def cells_of(line: str) -> list[str]:
    """The words of a line, which blanks, commas or semicolons part, without any quotes.

    Between semicolons a comma is a decimal point, as a spreadsheet writes it. In "0,5 1,5"
    it might be either, and is left as it is.
    """
    line = line.replace('"', "")
    if ";" in line:
        return line.replace(",", ".").replace(";", " ").split()
    words = line.split()
    if len(words) > 1 and not words[0].endswith(",") and words[1] != TOUR_MARK:
        return words
    return line.replace(",", " ").split()


def _numbers_in(cells: Sequence[str]) -> list[Number]:
    """The cells as numbers, or nothing if one of them is none."""
    numbers = [number for number in map(parse_number, cells) if number is not None]
    return numbers if len(numbers) == len(cells) else []


def _has_a_tour(cells: list[str]) -> bool:
    return TOUR_MARK in cells and len(_numbers_in(cells[: cells.index(TOUR_MARK)])) >= 2


def begins_a_data_set(line: str, options: TableOptions) -> bool:
    """Whether one line is sign enough, for a pipe whose next line may be long in coming.

    A matrix begins with its diagonal, which is no fraction.
    """
    cells = cells_of(line)
    if _has_a_tour(cells):
        return True
    numbers = _numbers_in(cells)
    if not could_be_a_problem(len(numbers)) or _is_said_to_be_a_table(options):
        return False
    return options.layout == "points" or 0 < numbers[0] % 1 < 1


def is_a_data_set(head: Sequence[str], options: TableOptions) -> bool:
    """Whether a file that begins with these lines of content has a problem on each line."""
    source = Source("\n".join(head))
    if not head or looks_like_tsplib(source):
        return False
    rows = list(map(cells_of, head))
    if any(map(_has_a_tour, rows)):
        return True
    if _is_said_to_be_a_table(options):
        return False
    numeric = [numbers for numbers in map(_numbers_in, rows) if numbers]
    points = [numbers for numbers in numeric if could_be_a_problem(len(numbers))]
    if 2 * len(points) < len(rows) or looks_like_schilde(source) or looks_like_gtsp_text(source):
        return False
    return options.layout == "points" or not (_is_a_triangle(numeric) or _is_a_matrix(points))


def _is_said_to_be_a_table(options: TableOptions) -> bool:
    """Whether the user has given an option that lines of points have no use for."""
    has_other_layout = options.layout not in (None, "points")
    return has_other_layout or not {"--layout", "--metric"}.issuperset(options.given())


def _is_a_triangle(rows: list[list[Number]]) -> bool:
    widths = list(map(len, rows))
    return len(rows) > 2 and all(abs(a - b) == 1 for a, b in zip(widths, widths[1:]))


def _is_a_matrix(rows: list[list[Number]]) -> bool:
    """Whether the rows begin a matrix, perhaps below a row or beside a column of numbers."""
    beside_a_column = [row[1:] for row in rows]
    corners = (rows, rows[1:], beside_a_column, beside_a_column[1:])
    return any(map(_is_the_corner_of_a_matrix, corners))


def _is_the_corner_of_a_matrix(rows: list[list[Number]]) -> bool:
    """A matrix has one value all along its diagonal, or else is symmetric."""
    size = min([len(rows), *map(len, rows)])
    if size < 3:
        return False
    has_one_diagonal = len({str(rows[i][i]) for i in range(size)}) == 1  # as text, NaN equals NaN
    return has_one_diagonal or all(
        rows[i][j] == rows[j][i] for i, j in combinations(range(size), 2)
    )


class Line(Source):
    """One line of a data set. Its errors and warnings have its number in the whole file."""

    def __init__(self, text: str, name: str, number: int) -> None:
        super().__init__(text, name)
        self._number = number

    def error(self, cause: str, line: int | None = None) -> InputError:
        return super().error(cause, self._number)

    def warn(self, cause: str, line: int | None = None) -> None:
        super().warn(cause, self._number)

    @property
    def stem(self) -> str:
        return f"{super().stem}:{self._number}"

    def problem(self, options: TableOptions) -> Problem:
        if _is_said_to_be_a_table(options):
            raise self.error("a line of points takes no options for tables but --metric")
        problem = read_points(
            self, points_on_a_line(self, Row(1, cells_of(self.lines[0]))), options
        )
        if problem.costs.alteration:
            self.warn(problem.costs.alteration.warning)
        return problem

    def tour(self, n: int) -> list[int] | None:
        """The tour that the line brings, with nodes from 0. It may count them from 1 or from 0."""
        _, _, listed = self.lines[0].partition(TOUR_MARK)
        words = re.findall(r'[^\s,;"]+', listed)
        if not words:
            return None
        nodes = _numbers_in(words)
        if len(nodes) > 1 and nodes[0] == nodes[-1]:
            nodes.pop()
        first = 0 if 0 in nodes else 1
        if sorted(nodes) != list(range(first, first + n)):
            self.warn(f"its tour does not visit each of the {n} points once, so it has no gap")
            return None
        return [int(node) - first for node in nodes]

    def with_tour(self, tour: Sequence[int]) -> str:
        """The line's own numbers, and then this closed tour in place of any that it brings."""
        coordinates, _, _ = self.lines[0].partition(TOUR_MARK)
        nodes = [str(v + 1) for v in (*tour, tour[0])]
        return " ".join([*cells_of(coordinates), TOUR_MARK, *nodes])
