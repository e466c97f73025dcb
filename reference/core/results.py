"""What `solve` returns. Nodes are 0-based, and costs are in the user's units."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from reference import core
from reference.core.errors import _abridged
from reference.core.problems import Problem, _counted
from reference.core.scaling import Number

_MOST_ITEMS = 10  # of a list in a repr
_MOST_PATHS = 3
_LONGEST_MESSAGE = 100  # characters in a repr


def _few(items: Sequence[object], most: int = _MOST_ITEMS) -> str:
    """The items between commas. Of a long list, only the first ones and the last are shown."""
    if len(items) > most:
        items = [*items[: most - 2], "...", items[-1]]
    return ", ".join(map(str, items))


@dataclass(frozen=True, repr=False)
class Run:
    """One independent run, and the cost of what it found itself.

    `cost` is None if it found nothing feasible, or if the problem has several objectives.
    """

    seed: int
    cost: Number | None
    seconds: float

    def __repr__(self) -> str:
        return f"Run(seed={self.seed}, cost={self.cost}, seconds={self.seconds:.3g})"


@dataclass(frozen=True, repr=False)
class FrontPoint:
    """A nondominated solution: a `tour`, or for path dissimilarity a set of `paths`.

    Tours of large fronts are compact read-only sequences; `list(point.tour)` gives a list.
    """

    objectives: tuple[Number, ...]
    tour: Sequence[int] | None = None
    paths: Sequence[Sequence[int]] | None = None

    def __repr__(self) -> str:
        fields = [f"objectives=({_few(self.objectives)}{',' if len(self.objectives) == 1 else ''})"]
        if self.tour is not None:
            fields.append(f"tour=[{_few(self.tour)}]")
        if self.paths is not None:
            paths = [f"[{_few(path)}]" for path in self.paths]
            fields.append(f"paths=[{_few(paths, _MOST_PATHS)}]")
        return f"FrontPoint({', '.join(fields)})"


@dataclass(frozen=True, repr=False)
class Result:
    """The best that all runs found, for `problem` with the options that it was solved under.

    A problem with one objective has a `cost`, a `tour` and perhaps a `lower_bound`. One with
    several has a `front`. Orienteering with a single score has both.

    `stopped_by` is "completed", "optimal" (proved), "target", "time_limit" or "interrupt".
    If nothing feasible was found, `message` says why.

    `supported_proved` is None unless phase one was asked to prove the supported points. Then it
    says whether the proof was finished, so that the front has every corner of its convex hull.
    """

    problem: Problem
    algorithm: str
    parameters: Mapping[str, object]
    seed: int
    seconds: float
    stopped_by: str
    runs: Sequence[Run] = ()
    cost: Number | None = None
    tour: list[int] | None = field(default=None, repr=False)
    lower_bound: Number | None = None
    front: Sequence[FrontPoint] | None = field(default=None, repr=False)
    message: str | None = None
    supported_proved: bool | None = None

    @property
    def feasible(self) -> bool:
        """Whether a solution was found."""
        return self.tour is not None or bool(self.front)

    def __repr__(self) -> str:
        """It leaves out the time, so that the same solve always reads the same."""
        facts = [self._found()]
        if self.lower_bound is not None and self.stopped_by != "optimal":
            facts.append(f"lower bound {self.lower_bound}")
        if self.stopped_by == "optimal":
            facts.append("optimal")
        elif self.stopped_by != "completed":
            facts.append(f"stopped by {self.stopped_by}")
        problem = f"{self.problem._kind_and_name()} of {_counted(self.problem.n, 'node')}"
        return f"<Result of {self.algorithm} on {problem}: {', '.join(facts)}>"

    def _found(self) -> str:
        if self.tour is not None:
            return f"{'score' if self.front else 'cost'} {self.cost}"
        if self.front:
            return f"a front of {_counted(len(self.front), 'point')}"
        return f"no solution ({_abridged(self.message or 'none was found', _LONGEST_MESSAGE)})"

    def _repr_svg_(self) -> str:
        return core._draw(self)
