"""The table of lessons. Without a problem, `explain` takes an algorithm's first row."""

from __future__ import annotations

from typing import NamedTuple

from reference._teaching.fronts import path_sets, routes, two_phase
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
    Row("di-lk-a", ("motsp",), two_phase.DiLkLesson),
    Row("di-lk-p", ("motsp",), two_phase.DiLkLesson),
    Row("twoppls", ("motsp",), two_phase.TwoPhasePlsLesson),
    Row("pls2", ("motsp",), two_phase.TwoPhasePlsLesson),
    Row("pls", ("motsp",), two_phase.PlsLesson),
    Row("memox", ("motsp",), two_phase.TwoPhaseMemoxLesson),
    Row("relink", ("motsp",), two_phase.RelinkLesson),
    Row("grasp", ("orienteering",), routes.RoutesLesson),
    Row("grasp", ("path-dissimilarity",), path_sets.PathSetsLesson),
    Row("grasp-pr", ("orienteering",), routes.RelinkedRoutesLesson),
    Row("grasp-pr", ("path-dissimilarity",), path_sets.RelinkedPathSetsLesson),
)


def lesson_for(algorithm: str, kind: str | None = None) -> type[Lesson] | None:
    """The algorithm's lesson for this kind of problem, or its first one."""
    for row in LESSONS:
        if row.algorithm == algorithm and (kind is None or kind in row.problems):
            return row.lesson
    return None
