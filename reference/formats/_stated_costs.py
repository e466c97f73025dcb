"""The costs that people state in words, as in "Length = 7542, found by X" or "Tour Cost : 7"."""

from __future__ import annotations

import re

from reference.core.errors import quoted
from reference.core.problems import Orienteering, Problem
from reference.formats._claims import Figure, Listed, Measure
from reference.formats.text import Source, parse_number

_WORDS_FOR_LENGTH = frozenset(["length", "len", "cost", "costs", "distance", "dist", "weight"])
_WORDS_FOR_VALUE = frozenset(["objective", "obj", "value", "optimum"])
WORDS_FOR_SCORE = frozenset(["score", "profit", "prize", "reward"])
_WORDS_AFTER_THE_NOUN = frozenset(["is", "of", "was", "found", "collected", "km", "m"])
# Beside one of these, a cost is not that of the solution: "initial length", "cost limit".
_WORDS_OF_ANOTHER_COST = frozenset(
    {"initial", "start", "starting", "previous", "average", "avg", "mean", "worst", "known"}
    | {"bound", "lower", "upper", "limit", "max", "maximum", "target", "gap", "time"}
    | {"edge", "visit", "segment", "run", "type", "format"}
)

_WORD = r"[^\W\d_]+"
_LONGEST_REMARK = 1000  # characters; the rest of a longer line is not searched
# Words, perhaps a unit in brackets, and then either a sign and anything, or else a number.
_STATEMENT = re.compile(
    rf"(?<![^\W_])(?P<label>{_WORD}(?:[ _]{_WORD}){{0,7}})(?: ?[(\[]{_WORD}\w*[)\]])?"
    r"(?:\s*[:=]+\s*(?=\S)|(?:\s+|\s*-> *| - | ?\((?=[\d.]+\)))(?=[-+]?\.?\d))"
)
_NUMBER = re.compile(r"[-+\u2212]?\.?\d(?:[\d.,_']*\d)?(?:e[-+]?\d+)?|-?inf\b|nan\b", re.I)
_OF_THE_TOUR = re.compile(
    r"[ _]of[ _](the )?((best|final|this|optimal|shortest) )?(tour|route|path|solution)", re.I
)
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}(?:[,']\d{3})+(?:\.\d+)?")
_PENALTY_AND_COST = re.compile(r"0_(-?\d+)")  # LKH-3 puts a penalty before the cost
# TSPLIB's "Optimal tour for x (7)" and Concorde's "Optimal Solution: 7.00" have no word for cost.
_AS_IN_TSPLIB = re.compile(
    r"optim(?:al|um) (?:tour|solution) +(?:for|of) \S+ +\((\d{1,18})\)", re.I
)
_AS_IN_CONCORDE = re.compile(
    r"(?:optimal|best) (?:tour|solution) *[:=] *(\d{1,18})(?:\.0+)?\s*$", re.I
)


def measure_called(label: str, problem: Problem) -> Measure | None:
    """What a label such as "Tour Cost" or "totalDistance" is about, if it is about the solution."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label)
    words = re.findall(_WORD, _OF_THE_TOUR.sub("", spaced).lower())
    while words and words[-1] in _WORDS_AFTER_THE_NOUN:
        words.pop()
    if not words or not _WORDS_OF_ANOTHER_COST.isdisjoint(words[-3:]):
        return None
    noun = words[-1].removeprefix("tour")
    if noun in _WORDS_FOR_LENGTH:
        return Measure.LENGTH
    if noun in _WORDS_FOR_VALUE:
        return Measure.VALUE
    if noun in WORDS_FOR_SCORE and isinstance(problem, Orienteering):
        return Measure.VALUE
    return None


def figures_in(remark: str, source: Source, line: int, problem: Problem) -> list[Figure]:
    """Each cost that a remark states. One that cannot be read gets a warning."""
    remark = remark[:_LONGEST_REMARK]
    figures = []
    for statement in _STATEMENT.finditer(remark):
        label = statement["label"]
        measure = measure_called(label, problem)
        if measure is None:
            continue
        rest = remark[statement.end() :]
        number = _NUMBER.match(rest)
        value = parse_number(_plain(number[0])) if number else None
        if value is None:
            source.warn(f"cannot read {quoted(rest)} as a cost, so it is not checked", line)
        else:
            figures.append(Figure(measure, value, label, line))
    optimum = _AS_IN_TSPLIB.search(remark) or _AS_IN_CONCORDE.match(remark.strip("# "))
    if optimum:
        # TSPLIB's own is not always the tour's: see tsp225.
        figures.append(Figure(Measure.VALUE, int(optimum[1]), "COMMENT", line, is_doubtful=True))
    return figures


def begins_with_a_cost(text: str, problem: Problem) -> bool:
    statement = _STATEMENT.match(text.strip()[:_LONGEST_REMARK])
    return statement is not None and measure_called(statement["label"], problem) is not None


def split_at_cost(text: str, problem: Problem) -> tuple[str, str]:
    """A line such as "1 3 2, cost: 7" as what stands before its first stated cost, and the rest."""
    for statement in _STATEMENT.finditer(text):
        if measure_called(statement["label"], problem):
            return text[: statement.start()], text[statement.start() :]
    return text, ""


def figures_in_remarks(
    source: Source, remarks: list[tuple[int, str]], problem: Problem
) -> list[Figure]:
    """Each cost in these remarks, which come with the numbers of their lines."""
    stated = [figures_in(text, source, line, problem) for line, text in remarks]
    return doubting_optima([figure for figures in stated for figure in figures])


def doubting_optima(figures: list[Figure]) -> list[Figure]:
    """Beside a cost of the solution's own, an optimal one may be given only to compare with."""
    own = [f for f in figures if not f.is_doubtful and "optim" not in f.label.lower()]
    if not own:
        return figures
    return [figure._replace(is_doubtful=figure not in own) for figure in figures]


def share_out(source: Source, figures: list[Figure], tours: list[Listed]) -> None:
    """Where there is a cost for each tour, each has its own. Otherwise all are the first tour's."""
    for measure in Measure:
        alike = [figure for figure in figures if figure.measure is measure]
        if len(alike) == len(tours):
            for figure, tour in zip(alike, tours):
                tour.figures.append(figure)
        elif alike:
            tours[0].figures += alike
            if len(tours) > 1:
                cause = f"there are {len(tours)} tours, and what is stated is held to the first"
                source.warn(cause, alike[0].line)


def _plain(number: str) -> str:
    if with_penalty := _PENALTY_AND_COST.fullmatch(number):
        return with_penalty[1]
    if _THOUSANDS.fullmatch(number):
        return re.sub("[,']", "", number)
    return number.replace(",", ".")
