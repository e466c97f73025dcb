"""The table of lessons. Without a problem, `explain` takes an algorithm's first row."""

from __future__ import annotations

from typing import NamedTuple

from reference._teaching.fronts import path_sets, routes, two_phase
from reference._teaching.helsgaun import baselines
from reference._teaching.helsgaun.modified import LkhLesson
from reference._teaching.helsgaun.original import LkLesson
from reference._teaching.karapetyan import adaptations
from reference._teaching.karapetyan.simple import SimpleLesson
from reference._teaching.karapetyan.variations import GtspLkLesson
from reference._teaching.lesson import Lesson


class Row(NamedTuple):
    """The lesson for an algorithm on these kinds of problem."""

    algorithm: str
    problems: tuple[str, ...]
    lesson: type[Lesson]


LESSONS = (
    # Helsgaun
    Row("lkh", ("tsp", "atsp", "hcp"), LkhLesson),
    Row("lk", ("tsp", "atsp", "hcp"), LkLesson),
    Row("2opt", ("tsp", "hcp"), baselines.TwoOptLesson),
    Row("2opt", ("atsp",), adaptations.DirectedTwoOptLesson),
    Row("3opt", ("tsp", "atsp", "hcp"), baselines.ThreeOptLesson),
    Row("nn", ("tsp", "atsp", "hcp"), baselines.NearestNeighbourLesson),
    # Karapetyan and Gutin
    Row("lk-simple", ("tsp", "hcp"), SimpleLesson),
    Row("gtsp-lk", ("gtsp",), GtspLkLesson),
    Row("gtsp-2opt", ("gtsp",), adaptations.GtspTwoOptLesson),
    Row("gtsp-3opt", ("gtsp",), adaptations.GtspThreeOptLesson),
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
