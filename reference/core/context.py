"""What an algorithm is given besides its problem: a generator, a budget and a tracer."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Callable, Generic, TypeVar

from reference.core.budget import Budget
from reference.core.events import Tracer
from reference.core.rng import Random

_T = TypeVar("_T")

Front = list[tuple[tuple[int, ...], Any]]
"""Nondominated solutions, each after its objective values in the search's integers."""

Listener = Callable[[str, object], None]
"""Hears ("phase", name), ("cost", integer), ("bound", integer) and ("points", count)."""


@dataclass
class Context:
    rng: Random = field(default_factory=lambda: Random(1))
    budget: Budget = field(default_factory=Budget)
    trace: Tracer | None = None
    listener: Listener | None = None
    target: int | None = None
    initial: Sequence[int] | None = None
    offset: int = 0  # what a transformation of the problem has added to every tour

    def phase(self, name: str) -> None:
        self.report("phase", name)

    def report(self, key: str, value: object) -> None:
        if self.listener:
            self.listener(key, value)

    def reaches_target(self, cost: int) -> bool:
        """Report the cost of a new best solution, and say whether the run may end there."""
        self.report("cost", cost - self.offset)
        return self.target is not None and cost - self.offset <= self.target

    def with_share(self, fraction: float) -> Context:
        return replace(self, budget=self.budget.share(fraction))

    def for_subproblem(self, initial: Sequence[int] | None = None) -> Context:
        """The same generator and budget, for a search whose costs mean nothing to the user."""
        return Context(self.rng, self.budget, initial=initial)


@dataclass
class Search(Generic[_T]):
    """An algorithm after its preprocessing, which is done once. `run` makes one independent run."""

    run: Callable[[Context], _T]
    lower_bound: int | None = None
