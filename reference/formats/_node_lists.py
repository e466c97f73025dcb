"""Solutions that are bare lists of nodes, as Concorde and many small programs write them.

A number that stands alone before or after the nodes may be their count or their cost. It is taken
for one only if its line sets it apart, or if it can be no node. Otherwise a tour with a node too
many could pass.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from reference.core.problems import GTSP, PathDissimilarity, Problem, TourProblem
from reference.core.scaling import Number
from reference.formats._claims import END_OF_TOUR, Figure, Listed, Measure, Numbering, Written
from reference.formats._file_kinds import TOURS_SUFFIX
from reference.formats._numbering import numbering_of_tour_files
from reference.formats._stated_costs import (
    begins_with_a_cost,
    figures_in_remarks,
    share_out,
    split_at_cost,
)
from reference.formats.text import Source, parse_number

_ARROWS = r"-+>|=>|\u2192| - "
_SEPARATORS = re.compile(rf"{_ARROWS}|(?<=\d)-(?=\d)|(?<=[\d)\]]) *:|[\s,;\[\]()]")
_WRAPPERS = re.compile(r"\b(?:np\.|numpy\.)?(?:u?int\d*|float\d*|array|tensor)(?=[(\[])", re.I)


class _Line(NamedTuple):
    number: int
    words: list[str]


def words_of_list(text: str) -> list[str]:
    """The items of a list in any usual spelling: 1 2 3, [1, 2, 3], 1 -> 2 -> 3 or 1-2-3."""
    return [word.strip("'\"") for word in _SEPARATORS.split(_WRAPPERS.sub("", text)) if word]


def node_word(word: str) -> str:
    """A whole number in its plain spelling, for NumPy saves 3 as 3.000e+00."""
    number = parse_number(word)
    return str(number) if isinstance(number, int) else word


def split_at_ends(words: list[str]) -> list[list[str]]:
    """The tours that -1 parts. There is at least one, which may be empty."""
    tours: list[list[str]] = [[]]
    for word in words:
        if word == END_OF_TOUR:
            tours.append([])
        else:
            tours[-1].append(word)
    return [tour for tour in tours if tour] or [[]]


def names_in(lines: list[str], problem: Problem) -> list[str]:
    """The items of a list in which most are the problem's names, or else nothing.

    A name may have blanks in it, so a line end or a comma is tried as the separator first.
    """
    names = {label for label in problem.node_labels if isinstance(label, str)}
    text = "\n".join(lines)
    for items in (lines, re.split(rf"{_ARROWS}|[\n\t,;]", text), text.split()):
        words = [item.strip() for item in items if item.strip()]
        if 2 * sum(word in names for word in words) > len(words):
            return words
    return []


def from_names(source: Source, problem: Problem) -> Written | None:
    """The solution in a list of the problem's names, or None if the file is no such list."""
    names = set(problem.node_labels)
    lines = []
    remarks = []
    for number, text in enumerate(map(str.strip, source.lines), 1):
        if text not in names and (text.startswith("#") or begins_with_a_cost(text, problem)):
            remarks.append((number, text))
        else:
            lines.append(text)
    words = names_in(lines, problem)
    if not words:
        return None
    listed = Listed([words], 1, figures=figures_in_remarks(source, remarks, problem))
    return Written(source, "a list", [listed], Numbering.NAMES)


def from_numbers(source: Source, problem: Problem) -> Written | None:
    """The solutions in a file of numbers and remarks, or None if it has anything else."""
    lines = []
    remarks = []
    for number, text in enumerate(source.lines, 1):
        before_comment, _, _ = text.partition("#")
        data, _ = split_at_cost(before_comment, problem)
        remark = text[len(data) :]
        words = words_of_list(data.strip().removesuffix("EOF"))
        if None in map(parse_number, words):
            return None
        if words:
            lines.append(_Line(number, list(map(node_word, words))))
        if remark:
            remarks.append((number, remark))
    if not lines:
        return None
    written = _Numbers(source, problem, lines).written()
    share_out(source, figures_in_remarks(source, remarks, problem), written.solutions)
    return written


class _Numbers:
    """Tries the layouts of a file of numbers. The examples have 3 nodes, and cost 12."""

    def __init__(self, source: Source, problem: Problem, lines: list[_Line]) -> None:
        self._source = source
        self._problem = problem
        self._lines = lines
        self._words = [word for line in lines for word in line.words]
        self._size = None  # the number of nodes in a solution, where that is fixed
        if isinstance(problem, TourProblem):
            self._size = len(problem.clusters) if isinstance(problem, GTSP) else problem.n

    def written(self) -> Written:
        return (
            self._edges()
            or self._a_solution_to_a_line()
            or self._size_and_weight()
            or self._count_first()
            or self._cost_apart()
            or self._nodes_alone()
        )

    def _edges(self) -> Written | None:
        """3 3 / 0 2 4 / 2 1 5 / 1 0 3: the counts, then each edge in turn, with its length."""
        head, *edges = self._lines
        has_counts = head.words == [str(self._problem.n), str(len(edges))]
        if not has_counts or not edges or any(len(edge.words) != 3 for edge in edges):
            return None
        nodes = [edges[0].words[0]]
        legs = []
        for stop, (line, (tail, tip, length)) in enumerate(edges):
            if tail != nodes[-1]:
                cause = f"the edge begins at {tail}, but the one before it ends at {nodes[-1]}"
                raise self._source.error(cause, line)
            nodes.append(tip)
            legs.append(Figure(Measure.LEG, self._number(length, line), "length", line, stop))
        is_closed = isinstance(self._problem, TourProblem) and not self._problem.open
        if is_closed and nodes[0] != nodes[-1]:
            raise self._source.error("the edges do not lead back to the start", edges[-1].number)
        return self._counted("Concorde's list of edges", nodes, legs)

    def _a_solution_to_a_line(self) -> Written | None:
        """0 2 1 / 0 1 2, or the paths of a set. In a front, the objectives may come first."""
        lines = self._lines
        objectives = len(self._problem.maximise)
        if isinstance(self._problem, PathDissimilarity):
            return self._all("a path on each line", [Listed([words for _, words in lines], 1)])
        if (len(lines) == 1 and objectives == 1) or not all(map(self._could_be_a_solution, lines)):
            return None

        solutions = []
        for line, words in lines:
            words = _without_end(words)
            values = None
            if self._size and objectives > 1 and len(words) >= self._size + objectives:
                values = [self._number(word, line) for word in words[:objectives]]
                words = words[objectives:]
            solutions.append(Listed([words], line, values))
        return self._all("a solution on each line", solutions)

    def _size_and_weight(self) -> Written | None:
        """3 / 12 / 1 3 2, as the GTSP Instances Library has it."""
        if not isinstance(self._problem, GTSP) or len(self._words) < 3:
            return None
        size, weight, *nodes = _without_end(self._words) if self._words[3:] else self._words
        if size != str(self._size) or len(nodes) != self._size:
            return None
        if weight == nodes[-1] and self._lines[-1].words[: len(nodes) + 1] == [weight, *nodes]:
            return None  # a count, and then a tour that repeats its start
        listed = Listed([nodes], 1, [self._number(weight, 1)])
        written = self._all("a size, a weight and a list", [listed])
        written.is_prescribed = True
        return written

    def _count_first(self) -> Written | None:
        """3 / 0 2 1, as Concorde has it. A count that is wrong is a figure like any other."""
        head = self._lines[0]
        count, *nodes = _without_end(self._words) or self._words
        if len(head.words) > 1 or not nodes:
            return None
        if self._is_set_apart(head):
            is_count = count in map(str, (self._size, len(nodes), len(set(nodes))))
        else:
            is_count = count == str(len(set(nodes))) and self._is_no_node(count, nodes)
        if not is_count:
            return None
        figures = []
        if count != str(len(nodes)):
            figures.append(Figure(Measure.STOPS, int(count), "count", head.number))
        return self._counted("a count and a list", nodes, figures)

    def _cost_apart(self) -> Written | None:
        """12 / 0 2 1, where a flag for "optimal" may follow the cost; or 0 2 1 / 12."""
        if self._size is None or len(self._lines) == 1 or len(self._problem.maximise) > 1:
            return None
        first, last = self._lines[0], self._lines[-1]
        after_first = _without_end(self._words[len(first.words) :])
        for line, nodes in ((first, after_first), (last, self._words[:-1])):
            cost, *flag = line.words
            may_have_flag = line is first and flag in (["0"], ["1"])
            if (flag and not may_have_flag) or cost == END_OF_TOUR or not self._is_whole(nodes):
                continue
            if self._is_no_node(cost, nodes) or (line is first and self._is_set_apart(line)):
                listed = Listed([nodes], line.number, [self._number(cost, line.number)])
                return self._all("a list and its cost", [listed])
        return None

    def _nodes_alone(self) -> Written:
        """0 2 1, with line ends anywhere. Each of several tours ends with -1."""
        written = self._all("a list", [Listed([tour], 1) for tour in split_at_ends(self._words)])
        head = self._lines[0]
        objectives = len(self._problem.maximise)
        if objectives > 1 and all(len(words) == objectives for _, words in self._lines):
            beside = self._source.name + TOURS_SUFFIX
            written.advice = f"if these are the points of a front, its tours belong in {beside}"
        elif head.words == [str(len(_without_end(self._words)) - 1)]:
            written.advice = f"if line {head.number} holds the count of nodes, remove it"
        return written

    def _could_be_a_solution(self, line: _Line) -> bool:
        """A tour is told by its size, and a route by its start."""
        if self._size is None:
            return len(line.words) > 1 and line.words[0] == self._words[0]
        return len(line.words) >= max(self._size, 2)

    def _is_set_apart(self, head: _Line) -> bool:
        """Whether the first line is shorter than the next, which no wrapping of lines explains."""
        return len(self._lines) > 1 and len(self._lines[1].words) > len(head.words)

    def _is_no_node(self, word: str, others: list[str]) -> bool:
        """Whether no numbering has room for this word beside the others."""
        if word in map(str, self._problem.node_labels) and "0" not in others:
            return False
        first = 0 if "0" in others or word == "0" else 1
        places = map(str, range(first, first + self._problem.n))
        return word not in places and word not in others

    def _is_whole(self, nodes: list[str]) -> bool:
        """Whether these are as many as a tour has, perhaps with the first of them again."""
        return len(nodes) >= (self._size or 0) and nodes[self._size :] in ([], nodes[:1])

    def _number(self, word: str, line: int) -> Number:
        return self._source.number(word, line)

    def _all(self, layout: str, solutions: list[Listed]) -> Written:
        return Written(self._source, layout, solutions, numbering_of_tour_files(self._problem))

    def _counted(self, layout: str, nodes: list[str], figures: list[Figure]) -> Written:
        """Concorde counts from 0, whatever the problem calls its nodes."""
        written = self._all(layout, [Listed([nodes], 1, figures=figures)])
        if "0" in nodes:
            written.numbering = Numbering.FROM_0
        return written


def _without_end(words: list[str]) -> list[str]:
    return words[:-1] if words[-1:] == [END_OF_TOUR] else words
