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
    """One of the independent runs of a `Result`.

    Attributes:
        seed: The seed of this run.
        cost: The cost of what the run found itself, even if the `initial` tour is better. It is
            None if the run found nothing feasible, or if the problem has several objectives.
        seconds: How long the run took.

    Example:
        >>> import reference
        >>> triangle = reference.from_points([(0, 0), (3, 4), (3, 0)])
        >>> [(run.seed, run.cost) for run in reference.solve(triangle, "2opt", runs=2).runs]
        [(1, 12.0), (2, 12.0)]
    """

    seed: int
    cost: Number | None
    seconds: float

    def __repr__(self) -> str:
        return f"Run(seed={self.seed}, cost={self.cost}, seconds={self.seconds:.3g})"


@dataclass(frozen=True, repr=False)
class FrontPoint:
    """One solution of a front. No other point of that front is as good in every objective.

    Attributes:
        objectives: A tuple with its value in each objective.
        tour: Its nodes, or None for path dissimilarity. In a large front this is a compact sequence
            that cannot be changed, and `list(point.tour)` gives a list.
        paths: For path dissimilarity, the nodes of each of its paths. Otherwise it is None.

    Example:
        >>> import reference
        >>> length = reference.from_points([(0, 0), (3, 0), (3, 4), (0, 4)])
        >>> toll = reference.from_points([(0, 0), (3, 4), (3, 0), (0, 4)])
        >>> cheapest = reference.solve(reference.combine(length, toll)).front[-1]
        >>> cheapest.objectives, list(cheapest.tour)
        ((18.0, 14.0), [0, 2, 1, 3])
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
    """What `solve` returns: the best that all its runs found.

    A problem with one objective has a `cost` and a `tour`, and one with several has a `front`.
    Orienteering with a single score has both, and its `cost` is the score. The JSON that
    docs/results.md describes has the same fields, besides its "format" and the facts of `problem`.

    Attributes:
        problem: The `Problem`, with the options that it was solved under.
        algorithm: The name of the algorithm.
        parameters: A dict of its parameters, with the defaults among them.
        seed: The seed of the first run.
        seconds: How long the solve took.
        stopped_by: "completed", "optimal" (which is proved), "target", "time_limit" or "interrupt".
        runs: A `Run` for each run.
        cost: The cost of the tour in your units, or None.
        tour: The nodes in their order, by their places from 0, or None. A closed tour does not list
            its start again, and an orienteering route lists both its start and its end.
        lower_bound: No tour costs less than this. It is None if the algorithm knows no bound.
        front: A `FrontPoint` for each nondominated solution, sorted by objectives, or None.
        message: Why nothing feasible was found, or None.
        supported_proved: None, unless phase one was asked to prove the supported points. Then it
            says whether the proof was finished, so that the front has every corner of its convex
            hull.

    Example:
        >>> import reference
        >>> rectangle = reference.from_points([(0, 0), (3, 4), (3, 0), (0, 4)])
        >>> result = reference.solve(rectangle, "exact")
        >>> result
        <Result of exact on TSP of 4 nodes: cost 14.0, optimal>
        >>> result.feasible, result.tour, result.lower_bound
        (True, [0, 2, 1, 3], 14.0)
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
