"""A population of tours that improve each other (Nagata and Kobayashi 2013).

In a generation the tours stand in a random ring. Each is the parent A once, with the next as B, and
one of their children takes A's place. Were that always the shortest child, the tours would soon be
all alike, and nothing new could come of them. So the choice also looks at the population's entropy,
which is high while many different edges are in use: the sum of -F log F over all edges, where F is
the number of tours that have the edge. The child that gains most for each loss of entropy wins.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from reference.beyond._ab_cycles import AbCycles
from reference.beyond._children import Assembly, Child, Parent
from reference.beyond._nearby import Nearby
from reference.core.jit import out_of_line
from reference.core.rng import Random

_CHILDREN = 15  # of each pair, at most
_STEPS_IN_A_BIT = 256  # entropy is counted in whole steps
_SHIFT = 16  # binary places that a quotient keeps


class Population:
    """The tours, with the number of them that have each edge."""

    def __init__(self, tours: list[Parent], near: Nearby, rng: Random) -> None:
        self.tours = tours
        self._n = near.n
        self._rng = rng
        self._cycles = AbCycles(near.n)
        self._assembly = Assembly(near)
        self._loss_at = [_entropy_loss(F) for F in range(len(tours))]
        self._F: dict[int, int] = {}  # by the number of the edge
        for tour in tours:
            self._count_edges(tour, 1)

    def generation(self) -> Iterator[Parent]:
        """Cross each tour with the next in a random ring. Yields each tour after its turn."""
        self._rng.shuffle(self.tours)
        for place, B in enumerate(self.tours):
            A = self.tours[place - 1]
            child = self._best_child(A, B)
            if child is not None:
                for edge, change in self._changes(child).items():
                    self._count(edge, change)
                A.become(child)
            yield A

    def shortest(self) -> Parent:
        return min(self.tours, key=lambda tour: tour.cost)

    def total_cost(self) -> int:
        return sum(tour.cost for tour in self.tours)

    def keep_better_half(self) -> None:
        self.tours.sort(key=lambda tour: tour.cost)
        for _ in range(len(self.tours) // 2):
            self._count_edges(self.tours.pop(), -1)

    @out_of_line
    def _best_child(self, A: Parent, B: Parent) -> Child | None:
        """Of some children that are shorter than A, the one with the most gain for its loss."""
        best = None
        best_gain, best_loss = 0, 1
        tries_left = _CHILDREN
        for cycle in self._cycles.of(A, B, self._rng):
            gain = self._assembly.gain(cycle)
            if gain <= 0:  # joins seldom gain, so this child would hardly be shorter
                continue
            child = self._assembly.shorter_child(A, cycle, gain)
            if child is not None:
                loss = max(1, self._loss(child))  # at least 1, so that gain / loss has a meaning
                if child.gain * best_loss > best_gain * loss:
                    best = child
                    best_gain, best_loss = child.gain, loss
            tries_left -= 1
            if tries_left == 0:
                break
        return best

    @out_of_line
    def _loss(self, child: Child) -> int:
        """The entropy that the population loses if this child takes its parent's place."""
        loss = 0
        for edge, change in self._changes(child).items():
            F = self._F.get(edge, 0)
            if change > 0:
                loss += self._loss_at[F]
            elif change < 0:
                loss -= self._loss_at[F - 1]
        return loss

    @out_of_line
    def _changes(self, child: Child) -> dict[int, int]:
        """1 for each edge that the child puts in, -1 for each that it takes out, and 0 for both."""
        changes: dict[int, int] = {}
        for cycle in child.exchanges:
            change = 1  # the edge from the last node back to the first is put in
            previous = cycle[-1]
            for v in cycle:
                edge = self._number(previous, v)
                changes[edge] = changes.get(edge, 0) + change
                change = -change
                previous = v
        return changes

    def _number(self, i: int, j: int) -> int:
        """An edge as one number, which is quicker to look up than a pair."""
        return min(i, j) * self._n + max(i, j)

    def _count_edges(self, tour: Parent, change: int) -> None:
        for v, following in enumerate(tour.suc):
            self._count(self._number(v, following), change)

    def _count(self, edge: int, change: int) -> None:
        self._F[edge] = self._F.get(edge, 0) + change


@cache
def _entropy_loss(F: int) -> int:
    """What is lost when an edge of F tours enters one more: (F + 1) log (F + 1) - F log F.

    That is the logarithm of the quotient below. Integers give the same on every machine: the bits
    of the 256th power of a number count its binary logarithm in steps of 1/256.
    """
    quotient: int = ((F + 1) ** (F + 1) << _SHIFT) // F**F
    power: int = quotient**_STEPS_IN_A_BIT
    return power.bit_length() - 1 - _SHIFT * _STEPS_IN_A_BIT
