"""The lessons on the multi-objective TSP, made of their chapters, and their instances."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from types import MappingProxyType

from reference._api.combining import combine
from reference._teaching.examples import lettered
from reference._teaching.fronts.archives import RESULT
from reference._teaching.fronts.memox import FIRST_OFFSPRING, GENERATIONS, MemoxLesson
from reference._teaching.fronts.mlk import MlkLesson
from reference._teaching.fronts.pareto_search import (
    CHAINS,
    EXCHANGES,
    FIRST_TOUR,
    SEARCH,
    ParetoSearchLesson,
)
from reference._teaching.fronts.phase_one import PHASE_ONE, PhaseOneLesson
from reference._teaching.fronts.relinking import RELINKING, RelinkingLesson
from reference._teaching.lesson import Example, leaving
from reference._teaching.watching import Moment
from reference.core.problems import Problem
from reference.motsp.pls import pls_angel, pls_paquete

_CITIES = [(8, 40), (22, 82), (58, 94), (92, 70), (94, 26), (60, 4), (24, 6), (52, 50)]


def _two_objectives(second_map: Sequence[tuple[int, int]]) -> Problem:
    """The first objective is the distance on the map, and the second that on an unseen map."""
    problem = combine(lettered(_CITIES[: len(second_map)]), lettered(second_map))
    return replace(problem, name=f"{problem.n} cities with two objectives")


def _for_local_search() -> Example:
    """The five local searches share one instance, so that their steps can be compared."""
    second_map = [(25, 80), (50, 60), (40, 80), (40, 5), (20, 60), (10, 20), (30, 60)]
    return Example(_two_objectives(second_map), seed=7)


class TwoPhasePlsLesson(PhaseOneLesson, ParetoSearchLesson):
    """For `twoppls` and `pls2`, which differ only in the scheme."""

    chapters = (PHASE_ONE, EXCHANGES, SEARCH, RESULT)
    example = staticmethod(_for_local_search)


class DiLkLesson(PhaseOneLesson, MlkLesson):
    """For `di-lk-a` and `di-lk-p`, which differ only in the scheme."""

    chapters = (PHASE_ONE, CHAINS, SEARCH, RESULT)

    @staticmethod
    def example() -> Example:
        """With the paper's alpha = 2, a chain would end before it meets a restricted vertex."""
        return replace(_for_local_search(), parameters={"alpha": 3})


class PlsLesson(MlkLesson):
    """The parameters choose the neighbourhood and the scheme, so this lesson knows them all."""

    chapters = (FIRST_TOUR, SEARCH, RESULT)
    example = staticmethod(_for_local_search)

    @leaving(pls_paquete, RESULT)
    @leaving(pls_angel, RESULT)
    def end_without_phases(self, at: Moment) -> None:
        self.show_the_front(at.NS)


class TwoPhaseMemoxLesson(PhaseOneLesson, MemoxLesson):
    chapters = (PHASE_ONE, FIRST_OFFSPRING, GENERATIONS, RESULT)
    shortened = MappingProxyType({"iterations": 20})

    @staticmethod
    def example() -> Example:
        second = [(15, 35), (15, 10), (40, 40), (40, 20), (65, 40), (60, 20), (85, 80), (25, 65)]
        return Example(_two_objectives(second), {"iterations": 6, "perturbation": 20}, seed=2)


class RelinkLesson(PhaseOneLesson, RelinkingLesson, ParetoSearchLesson):
    """The chapter on the local search has steps only with `pls=true`."""

    chapters = (PHASE_ONE, RELINKING, SEARCH, RESULT)

    @staticmethod
    def example() -> Example:
        second = [(50, 25), (10, 40), (95, 10), (30, 15), (65, 75), (70, 25), (95, 35), (45, 45)]
        return Example(_two_objectives(second), {"pls": True})
