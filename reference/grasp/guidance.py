"""Which objective, or which weighted sum, guides each step.

With k objectives there are k greedy functions g_1 to g_k, and a step can follow only one ranking.
Martí et al. sort the answers into three strategies. A pure strategy keeps to one objective for a
whole construction. A sequential one changes the objective from step to step. A weighted one
follows the sum of all w_j g_j.

The objective can be drawn at random or taken in order, which makes the five constructions of
Figure 2. The weights w_j can stay fixed, change at each step, or sweep from one construction to the
next. Weights that change are whole numbers that add up to some s, so that w_j / s is the share of
objective j. The tables at the end of this module list all these choices.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, cycle, repeat
from typing import Callable

from reference.core.rng import Random
from reference.grasp.protocol import GraspProblem, Guide

# The scale of the objective with the largest magnitude. The other scales are whole numbers from
# here up, so that rounding changes none of them by more than 1 part in 64.
_SMALLEST_SCALE = 64

_Schedule = Iterator[Iterator[Guide]]
"""For each construction or path, the guides of its steps. Neither sequence ever ends."""


class Guides:
    """The guides for one problem. `pure[j]` stands for objective j alone.

    `steps` is the s that changing weights add up to, and `weights` says when they change. A run
    passes its own `weights`. The default here is for programs that were written without it.
    """

    def __init__(self, problem: GraspProblem, steps: int, weights: str = "sweep") -> None:
        k = len(problem.maximise)
        largest = max(1, *problem.magnitudes)
        self.pure: list[Guide] = []
        self._scales: list[int] = []
        self._steps = steps
        self._weights = weights
        for j in range(k):
            sign = 1 if problem.maximise[j] else -1
            alone = [0] * k
            alone[j] = sign
            self.pure.append(Guide(alone))
            scale = _SMALLEST_SCALE * largest // max(1, problem.magnitudes[j])
            self._scales.append(sign * scale)

    def _scaled(self, w: list[int]) -> Guide:
        """Martí et al. 2011, Sec. 2: give the weights signs, and make the magnitudes alike."""
        return Guide([w_j * scale for w_j, scale in zip(w, self._scales)])

    def _equal(self) -> Guide:
        """The sum in which all objectives count the same."""
        return self._scaled([1] * len(self.pure))

    def _drawn(self, rng: Random) -> Guide:
        """A sum with random weights: the pieces that k - 1 random cuts make of the range 0 to s."""
        cuts = sorted([rng.between(0, self._steps) for _ in range(len(self.pure) - 1)])
        borders = [0, *cuts, self._steps]
        return self._scaled([high - low for low, high in zip(borders, borders[1:])])

    def weighted(self) -> Iterator[Guide]:
        """Martí et al. 2011, Sec. 1: all whole weights that add up to s, in turn and for ever."""
        while True:
            for w in _weight_vectors(len(self.pure), self._steps):
                yield self._scaled(w)

    def for_constructions(self, name: str, rng: Random) -> Iterator[Iterator[Guide]]:
        """Martí et al. 2011, Fig. 2: for each construction, the guides of its steps."""
        return _CONSTRUCTIONS[name].schedule(self, rng)

    def for_paths(self, strategy: str, rng: Random) -> Iterator[Iterator[Guide]]:
        """Martí et al. 2011, Sec. 4: for each application of PR, the guides of its steps."""
        return _STRATEGIES[strategy].path_schedule(self, rng)


def _weight_vectors(k: int, s: int) -> Iterator[list[int]]:
    """All lists of k whole numbers from 0 that add up to s, in lexicographic order."""
    if k == 1:
        yield [s]
        return
    for first in range(s + 1):
        for others in _weight_vectors(k - 1, s - first):
            yield [first, *others]


def _pure_random(guides: Guides, rng: Random) -> _Schedule:
    """Martí et al. 2011, Sec. 2: each construction draws one objective for all of its steps."""
    while True:
        yield repeat(rng.choice(guides.pure))


def _pure_ordered(guides: Guides, _: Random) -> _Schedule:
    """Martí et al. 2011, Sec. 2: the first construction follows g_1, the next g_2, and so on."""
    for guide in cycle(guides.pure):
        yield repeat(guide)


def _random_sequential(guides: Guides, rng: Random) -> _Schedule:
    """Martí et al. 2011, Sec. 2: each step draws its objective at the moment it is taken."""
    while True:
        yield (rng.choice(guides.pure) for _ in count())


def _ordered_sequential(guides: Guides, _: Random) -> _Schedule:
    """Martí et al. 2011, Sec. 2: the first step follows g_1, the next g_2, and so on."""
    while True:
        yield cycle(guides.pure)


def _fixed_weights(guides: Guides, _: Random) -> _Schedule:
    """Martí et al. 2011, Sec. 2: all constructions keep the same weights, which are equal."""
    while True:
        yield repeat(guides._equal())


def _weights_for_each_step(guides: Guides, rng: Random) -> _Schedule:
    """Martí et al. 2011, Sec. 2: each step draws its weights at the moment it is taken."""
    while True:
        yield (guides._drawn(rng) for _ in count())


def _swept_weights(guides: Guides, _: Random) -> _Schedule:
    """Martí et al. 2011, Sec. 1: each construction keeps the next weights in all of its steps.

    This is Vianna and Arroyo's scheme, which the paper reviews. It is not one of its own two.
    """
    for guide in guides.weighted():
        yield repeat(guide)


def _weighted(guides: Guides, rng: Random) -> _Schedule:
    """Martí et al. 2011, Sec. 2: each step follows a weighted sum, by the chosen option."""
    return _WEIGHT_OPTIONS[guides._weights](guides, rng)


def _weighted_paths(guides: Guides, rng: Random) -> _Schedule:
    """Martí et al. 2011, Sec. 4: one weighted sum selects all the solutions of a path."""
    for steps in _weighted(guides, rng):
        yield repeat(next(steps))


@dataclass(frozen=True)
class _Construction:
    """One of the five schemes of Figure 2."""

    strategy: str  # the strategy that it belongs to, whose local search follows it
    schedule: Callable[[Guides, Random], _Schedule]


@dataclass(frozen=True)
class _Strategy:
    """How the local search of Sec. 3 and the relinking of Sec. 4 are guided."""

    may_deteriorate: bool  # whether the local search may give up one objective for another
    path_schedule: Callable[[Guides, Random], _Schedule]


_WEIGHT_OPTIONS = {
    "fixed": _fixed_weights,
    "each-step": _weights_for_each_step,
    "sweep": _swept_weights,
}

_CONSTRUCTIONS = {
    "pure-random": _Construction(strategy="pure", schedule=_pure_random),
    "pure-ordered": _Construction(strategy="pure", schedule=_pure_ordered),
    "random-sequential": _Construction(strategy="sequential", schedule=_random_sequential),
    "ordered-sequential": _Construction(strategy="sequential", schedule=_ordered_sequential),
    "weighted": _Construction(strategy="weighted", schedule=_weighted),
}

_STRATEGIES = {
    # A pure path draws its objective. Two objectives in order would give every PR(x, y) the first
    # and every PR(y, x) the second.
    "pure": _Strategy(may_deteriorate=True, path_schedule=_pure_random),
    "sequential": _Strategy(may_deteriorate=False, path_schedule=_ordered_sequential),
    "weighted": _Strategy(may_deteriorate=True, path_schedule=_weighted_paths),
}

CONSTRUCTIONS = tuple(_CONSTRUCTIONS)
"""The names of the five constructions, in the order of Figure 2."""
