"""What the tests of the lessons share."""

import json
import re
from fractions import Fraction
from functools import cache

from reference import catalog
from reference._teaching.contents import lesson_for
from reference._teaching.wording import MINUS

NUMBER = rf"{MINUS}?\d+(?:\.\d+)?"


def watched(algorithm, example, **caps):
    """The lesson after its run on this example, and the run's result."""
    kind = example.problem.kind
    lesson = lesson_for(algorithm, kind)(example.problem, **caps)
    parameters = {**dict(catalog.find(algorithm, kind).plain_settings), **example.parameters}
    return lesson, lesson.watch(algorithm, parameters, example.seed, example.initial)


@cache
def taught(algorithm, kind=None):
    """The lesson after its run on the teaching instance."""
    return watched(algorithm, lesson_for(algorithm, kind).example())[0]


def value(text):
    return Fraction(text.replace(MINUS, "-"))


def written_sums(step):
    """Each sum such as "3 + 4 = 7" in a step's text, as its signed terms and its total."""
    pattern = (
        rf"(?:= |^|: )({NUMBER}(?: [+{MINUS}] {NUMBER})+) = ({NUMBER})(?![\d.]*\d| [+{MINUS}])"
    )
    for text in step.caption, *step.sums:
        for terms, total in re.findall(pattern, text):
            signed = terms.replace("+ ", "").replace(f"{MINUS} ", MINUS)
            yield [value(term) for term in signed.split()], value(total)


def drawn(panel, *styles):
    """The edges that a drawing has in these styles, each with its lower node first."""
    lines = [m for m in panel.marks if m.kind in ("lines", "arrows") and m.style in styles]
    paths = [path for mark in lines for path in mark.data]
    return [tuple(sorted(pair)) for path in paths for pair in zip(path, path[1:])]


def missed_ideas(book, ideas, within):
    """Those of the ideas, which "; " parts, that no chapter has within so many steps."""
    early = {step.idea for steps in book.chapters.values() for step in steps[:within]}
    return set(ideas.split("; ")) - early


def page_data(text):
    """What a page holds for its script."""
    return json.loads(re.search(r'type="application/json">(.*?)</script>', text, re.S)[1])
