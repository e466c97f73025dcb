"""Which objective, or which weighted sum, guides each step."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, count, cycle, repeat

from reference.core.rng import Random
from reference.grasp.protocol import GraspProblem, Guide

CONSTRUCTIONS = (
    "pure-random",
    "pure-ordered",
    "random-sequential",
    "ordered-sequential",
    "weighted",
)


class Guides:
    """`pure[j]` is objective j alone. `weighted` is the schedule of weighted sums."""

    def __init__(self, problem: GraspProblem, steps: int) -> None:
        signs = [1 if up else -1 for up in problem.maximise]
        k, largest = len(signs), max(1, *problem.magnitudes)
        self.pure = [Guide([sign * (i == j) for i, sign in enumerate(signs)]) for j in range(k)]
        scales = [sign * (64 * largest // max(1, m)) for sign, m in zip(signs, problem.magnitudes)]
        self._scales, self._steps = scales, steps

    def weighted(self) -> Iterator[Guide]:
        """Martí et al. 2011, Sec. 1: all whole weights that add up to s, in turn and for ever.

        Each is scaled by its objective's magnitude (Sec. 2). The first objective's weight ascends.
        """
        k, s = len(self._scales), self._steps
        while True:
            for bars in combinations(range(s + k - 1), k - 1):
                weights = [b - a - 1 for a, b in zip((-1, *bars), (*bars, s + k - 1))]
                yield Guide([weight * scale for weight, scale in zip(weights, self._scales)])

    def for_constructions(self, name: str, rng: Random) -> Iterator[Iterator[Guide]]:
        """Martí et al. 2011, Fig. 2: for each construction, the guides of its steps."""
        weighted = self.weighted()
        for number in count():
            if name == "pure-random":
                yield repeat(rng.choice(self.pure))
            elif name == "pure-ordered":
                yield repeat(self.pure[number % len(self.pure)])
            elif name == "random-sequential":
                yield (rng.choice(self.pure) for _ in count())
            elif name == "ordered-sequential":
                yield cycle(self.pure)
            else:
                yield repeat(next(weighted))

    def for_paths(self, strategy: str, rng: Random) -> Iterator[Iterator[Guide]]:
        """Martí et al. 2011, Sec. 4: for each application of PR, the guides of its steps.

        A pure path draws its objective, so that neither direction always gets the same one.
        """
        name = {"pure": "pure-random", "sequential": "ordered-sequential"}.get(strategy, strategy)
        return self.for_constructions(name, rng)
