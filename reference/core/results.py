"""What `solve` returns. Nodes are 0-based, and costs are in the user's units."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from reference.core.problems import Problem
from reference.core.scaling import Number


@dataclass(frozen=True)
class Run:
    """One independent run. `cost` is None if it found nothing feasible, or a front."""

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
    """`cost`, `tour` and `lower_bound` for one objective; `front` for several.

    `stopped_by` is "completed", "optimal" (proved), "target", "time_limit" or "interrupt".
    If nothing feasible was found, `message` says why.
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

    @property
    def feasible(self) -> bool:
        return self.tour is not None or bool(self.front)
