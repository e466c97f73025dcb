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
"""Hears ("phase", name), ("cost", value), ("bound", value) and ("points", count).

The listener of a `Context` hears the search's integers, and that of `solve` the user's units.
"""

ProofSink = Callable[[Sequence[Any]], None]
"""Takes the steps of a proof of optimality, such as ("with", 3, 7), one at a time."""


@dataclass
class Context:
    """The surroundings of one search. `Context()` has the seed 1, and sets no limits.

    A run may end once it has a tour that costs at most `target`, and starts from the tour `initial`
    if there is one. `offset` is what transformations of the problem have added to the cost of every
    tour. The target and the listener know nothing of that. There is a `proof` if the caller wants
    a certificate. With `has_fixed_effort`, a search that would use up a time limit works as long as
    it does without one.
    """

    rng: Random = field(default_factory=lambda: Random(1))
    budget: Budget = field(default_factory=Budget)
    trace: Tracer | None = None
    listener: Listener | None = None
    target: int | None = None
    initial: Sequence[int] | None = None
    offset: int = 0
    proof: ProofSink | None = None
    has_fixed_effort: bool = False

    def phase(self, name: str) -> None:
        """Tell the listener which part of the algorithm begins now."""
        self.report("phase", name)

    def report(self, key: str, value: object) -> None:
        """Tell the listener, if there is one."""
        if self.listener is not None:
            self.listener(key, value)

    def prove(self, *step: object) -> None:
        """Hand on the next step of a proof, if a certificate is wanted."""
        if self.proof is not None:
            self.proof(step)

    def reaches_target(self, cost: int) -> bool:
        """Report the cost of a new best solution, and say whether the run may end there."""
        own_cost = cost - self.offset
        self.report("cost", own_cost)
        return self.target is not None and own_cost <= self.target

    def with_share(self, fraction: float) -> Context:
        """The same context, for a step that may take only this fraction of the time left."""
        return replace(self, budget=self.budget.share(fraction))

    def for_subproblem(self, initial: Sequence[int] | None = None) -> Context:
        """The same generator and budget, for a search whose costs mean nothing to the user."""
        return Context(self.rng, self.budget, initial=initial)


@dataclass
class Search(Generic[_T]):
    """An algorithm after its preprocessing, which is done once.

    `run` makes one independent run. No solution costs less than `lower_bound`, if there is one.
    `is_proved` says whether a proof in the preprocessing was finished, where no bound shows that.
    """

    run: Callable[[Context], _T]
    lower_bound: int | None = None
    is_proved: bool | None = None
