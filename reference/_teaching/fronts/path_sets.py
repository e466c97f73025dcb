"""The lessons of `grasp` and `grasp-pr` on path dissimilarity."""

from __future__ import annotations

from collections.abc import Sequence
from types import MappingProxyType
from typing import Any

from reference._teaching.anchors import source_of
from reference._teaching.examples import lettered
from reference._teaching.fronts.archives import RESULT
from reference._teaching.fronts.grasp import CONSTRUCTION, ITERATIONS, LOCAL_SEARCH, GraspLesson
from reference._teaching.fronts.grasp_relinking import (
    FIRST_PAIR,
    FURTHER_PAIRS,
    GraspRelinkingLesson,
)
from reference._teaching.fronts.pool import POOL, PoolLesson
from reference._teaching.lesson import Example, after, before
from reference._teaching.watching import Moment
from reference._teaching.wording import counted
from reference.core.problems import PathDissimilarity
from reference.grasp.dissimilarity import PathSet
from reference.grasp.method import Grasp
from reference.views._book import Chapter
from reference.views._scenes import Map

_MOST_DRAWN = 5  # paths that can be told apart by their patterns

_CROSSINGS = [
    (3, 52), (22, 75), (29, 47), (26, 16), (53, 98), (52, 58), (49, 4), (86, 78), (87, 44),
    (90, 13), (110, 47),
]  # fmt: skip
_STREETS = "AB AC AD BE CF DH EJ FK HL JM KM LM BC CD FJ HK"
_SMALL_RUN = {"iterations": 3, "shortest_paths": 4, "penalty_paths": 5, "penalty": 30}


def _town() -> PathDissimilarity:
    """Three paths are to lead from the first crossing to the last."""
    crossings = lettered(_CROSSINGS)
    number_of = list(crossings.node_labels).index
    streets = [(number_of(a), number_of(b)) for a, b in map(tuple, _STREETS.split())]
    return PathDissimilarity(
        crossings.costs,
        f"{len(streets)} streets",
        crossings.labels,
        crossings.points,
        start=0,
        end=crossings.n - 1,
        edges=[(i, j, crossings.costs.cost(i, j)) for i, j in streets],
        paths=3,
    )


class PathSetsLesson(PoolLesson, GraspLesson):
    """The objectives are means, so their values are rounded."""

    chapters: tuple[Chapter, ...] = (POOL, CONSTRUCTION, LOCAL_SEARCH, ITERATIONS, RESULT)
    shortened = MappingProxyType({"iterations": 12, "shortest_paths": 20, "penalty_paths": 20})

    @staticmethod
    def example() -> Example:
        return Example(_town(), _SMALL_RUN, seed=26)

    def vector(self, z: Sequence[int]) -> str:
        return self.rounded_vector(z)

    def picture(self, x: PathSet, meaning: str = "x") -> Map:
        paths = [self.pool[i] for i in x.members]
        picture = self.streets().lines(paths, "series", f"the paths of {meaning}")
        if len(paths) <= _MOST_DRAWN:
            self.name_the_paths(picture, x.members)
        return picture

    def written(self, x: PathSet) -> str:
        return self.elements(x.members)

    def element(self, c: int) -> str:
        return self.path_name(c)

    def move_in_words(self, x: PathSet, move: tuple[int, int]) -> str:
        return f"exchanges {self.element(move[0])} for {self.element(move[1])}"

    def move_in_short(self, x: PathSet, move: tuple[int, int]) -> str:
        return f"{self.element(move[0])} out, {self.element(move[1])} in"

    def move_picture(self, x: PathSet, move: tuple[int, int], style: str = "added") -> Map:
        leaving, entering = move
        picture = self.streets().lines([self.pool[entering]], style, f"{self.element(entering)} in")
        picture.lines([self.pool[i] for i in x.members if i != leaving], "tour", "kept")
        picture.lines([self.pool[leaving]], "removed", f"{self.element(leaving)} out")
        return self.name_the_paths(picture, move)

    def candidates_picture(self, partial: Any, RCL: Sequence[int], others: Sequence[int]) -> Map:
        picture = self.streets().lines([self.pool[i] for i in RCL], "other", "in the RCL")
        picture.lines([self.pool[i] for i in others], "tour", "other paths")
        return self.name_the_paths(picture, RCL) if len(RCL) <= _MOST_DRAWN else picture

    @after(Grasp.construct, "Fig. 1, line 3", CONSTRUCTION)
    def begin_with_the_pool(self, at: Moment) -> None:
        self.show(
            "The whole pool",
            f"A solution is a set of p = {self.problem.paths} paths. Their mean length f1 is to be "
            f"low, and their mean dissimilarity f2 high. A construction starts from all "
            f"{len(at.x.members)} paths of the pool, and removes one at a time. For a candidate, "
            "g1 and g2 estimate how its removal changes f1 and f2.",
            self.streets().lines(self.pool, "tour", "the pool"),
            self.pool_table(),
            values={"x": self.elements(at.x.members), "p": self.problem.paths},
        )

    @before(Grasp.construct, "Fig. 1, line 9", CONSTRUCTION)
    def remove_the_drawn_path(self, at: Moment) -> None:
        left = [i for i in at.x.members if i != at.c]
        picture = self.streets().lines([self.pool[i] for i in left], "tour", "left")
        picture.lines([self.pool[at.c]], "removed", self.element(at.c))
        caption = self.draw_in_words(at)
        caption += f" That path is removed, which leaves {counted(len(left), 'path')}."
        if len(left) == self.problem.paths:
            caption += " That is p, so the construction ends."
        self.show(
            "A random draw",
            caption,
            self.name_the_paths(picture, [at.c]),
            self.table_of({i: self.pool[i] for i in at.x.members}, lit=at.c),
            values={"x": self.elements(left), "c": self.element(at.c)},
            lit=source_of(Grasp.construct, "Fig. 1, line 8"),
        )


class RelinkedPathSetsLesson(PathSetsLesson, GraspRelinkingLesson):
    chapters = (POOL, CONSTRUCTION, LOCAL_SEARCH, ITERATIONS, FIRST_PAIR, FURTHER_PAIRS, RESULT)

    @staticmethod
    def example() -> Example:
        relinking = {"evolutionary": True, "improve_every": 1}
        return Example(_town(), {**_SMALL_RUN, **relinking}, seed=927)

    def members(self, x: PathSet) -> list[int]:
        return x.members

    def with_guiding(self, picture: Map) -> Map:
        paths = [self.pool[i] for i in self.ends[1].members]
        return picture.lines(paths, "other", "the paths of y")
