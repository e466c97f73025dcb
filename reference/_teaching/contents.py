"""The table of lessons. Without a problem, `explain` takes an algorithm's first row."""

from __future__ import annotations

from typing import NamedTuple

from reference._teaching.lesson import Lesson
from reference._teaching.simple import SimpleLesson


class Row(NamedTuple):
    """The lesson for an algorithm on these kinds of problem."""

    algorithm: str
    problems: tuple[str, ...]
    lesson: type[Lesson]


LESSONS = (
    # Karapetyan and Gutin
    Row("lk-simple", ("tsp", "hcp"), SimpleLesson),
    # The multi-objective papers
)


def lesson_for(algorithm: str, kind: str | None = None) -> type[Lesson] | None:
    """The algorithm's lesson for this kind of problem, or its first one."""
    for row in LESSONS:
        if row.algorithm == algorithm and (kind is None or kind in row.problems):
            return row.lesson
    return None
