"""Many results in words: a line for each, and a summary of them all."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from reference.core.errors import printable
from reference.core.results import Result
from reference.core.scaling import Number

_NOISE = 5e-5  # percent; a gap below this is shown as 0, and not as -0


@dataclass(frozen=True)
class Figures:
    """What is shown of one result. `given_cost` is that of a tour which came with the problem."""

    nodes: int
    seconds: float
    stopped_by: str
    cost: Number | None
    given_cost: Number | None
    points: int  # of its front
    message: str | None  # why nothing was found

    @staticmethod
    def of(result: Result, given_cost: Number | None) -> Figures:
        return Figures(
            nodes=result.problem.n,
            seconds=result.seconds,
            stopped_by=result.stopped_by,
            cost=result.cost,
            given_cost=given_cost,
            points=len(result.front or ()),
            message=None if result.feasible else result.message,
        )

    @property
    def is_feasible(self) -> bool:
        return self.cost is not None or self.points > 0

    @property
    def gap_percent(self) -> float | None:
        """How much longer our tour is than the given one. It is negative if ours is shorter."""
        if self.cost is None or not self.given_cost:
            return None
        return 100 * (self.cost - self.given_cost) / self.given_cost

    def line(self, where: str) -> str:
        parts = [where, f"{self.nodes} nodes"]
        if not self.is_feasible:
            parts.append(f"not found: {self.message}")
        elif self.cost is None:
            parts.append(f"front of {self.points} points")
        else:
            parts.append(f"{'score' if self.points else 'cost'} {self.cost}")
        if self.gap_percent is not None:
            parts.append(f"gap {_percent(self.gap_percent)}")
        parts += [f"{self.seconds:.3f} s", self.stopped_by]
        return printable("  ".join(parts))


def _percent(gap: float) -> str:
    return f"{0 if abs(gap) < _NOISE else gap:.4f}%"


class _Mean:
    def __init__(self) -> None:
        self.count = 0
        self._sum = 0.0

    def add(self, value: Number | None) -> None:
        if value is not None:
            self.count += 1
            self._sum += value

    @property
    def value(self) -> float:
        return self._sum / self.count


class Tally:
    """Counts and means of the results so far. An interrupted search counts towards no mean."""

    def __init__(self) -> None:
        self.solved = 0
        self.not_found = 0
        self.interrupted = 0
        self.failed = 0
        self._cost = _Mean()
        self._score = _Mean()
        self._gap = _Mean()
        self._seconds = _Mean()

    def add(self, figures: Figures) -> None:
        if figures.stopped_by == "interrupt":
            self.interrupted += 1
        elif not figures.is_feasible:
            self.not_found += 1
        else:
            self.solved += 1
            mean = self._score if figures.points else self._cost
            mean.add(figures.cost)
            self._gap.add(figures.gap_percent)
            self._seconds.add(figures.seconds)

    def _counts(self) -> str:
        others = {
            "without a solution": self.not_found,
            "interrupted": self.interrupted,
            "failed": self.failed,
        }
        parts = [f"{count} {what}" for what, count in others.items() if count]
        return ", ".join([f"{self.solved} solved", *parts])

    def progress(self) -> str:
        if self._gap.count:
            return f"{self._counts()}  mean gap {_percent(self._gap.value)}"
        return self._counts()

    def summary_lines(self, seconds: float) -> Iterator[str]:
        """`seconds` is the wall time of the whole command."""
        yield f"problems     {self._counts()}"
        if self._cost.count:
            yield f"mean cost    {self._cost.value:.10g}"
        if self._score.count:
            yield f"mean score   {self._score.value:.10g}"
        if self._gap.count:
            tours = "1 given tour" if self._gap.count == 1 else f"{self._gap.count} given tours"
            yield f"mean gap     {_percent(self._gap.value)} to {tours}"
        each = f"; a mean of {self._seconds.value:.3f} s for a problem" if self.solved else ""
        yield f"time         {seconds:.2f} s in all{each}"
