"""What `solve` returns. Nodes are 0-based, and costs are in the user's units."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from reference.core.problems import Problem
from reference.core.scaling import Number


@dataclass(frozen=True)
class Run:
    """One independent run, and the cost of what it found itself.

    `cost` is None if it found nothing feasible, or if the problem has several objectives.
    """

    seed: int
    cost: Number | None
    seconds: float


@dataclass(frozen=True)
class FrontPoint:
    """A nondominated solution: a `tour`, or for path dissimilarity a set of `paths`.

    Tours of large fronts are compact read-only sequences; `list(point.tour)` gives a list.
    """

    objectives: tuple[Number, ...]
    tour: Sequence[int] | None = None
    paths: Sequence[Sequence[int]] | None = None


@dataclass(frozen=True)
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
