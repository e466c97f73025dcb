"""What a problem must offer for GRASP and path relinking, and what guides them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Protocol

Values = Sequence[int]
"""One whole number for each objective, with its natural sign."""


class Guide:
    """A weighted sum of the objectives, signed so that more is better."""

    def __init__(self, weights: Sequence[int]) -> None:
        self.weights = list(weights)

    def value(self, values: Values) -> int:
        weights = self.weights
        if len(weights) == 2:
            return weights[0] * values[0] + weights[1] * values[1]
        return sum([weight * value for weight, value in zip(weights, values)])

    def values(self, columns: Sequence[Sequence[int]]) -> list[int]:
        """The same for many vectors, given as one column for each objective."""
        total = [0] * len(columns[0])
        for weight, column in zip(self.weights, columns):
            for i in range(len(total) if weight else 0):
                total[i] += weight * column[i]
        return total


class GraspProblem(Protocol):
    """Solutions, partial solutions, elements and moves may be of any type.

    A finished solution is never changed. Ties go to the candidate or move that is listed first.
    """

    maximise: Sequence[bool]
    magnitudes: Values  # about how far each objective ranges, for weighing one against another

    def objectives(self, x: Any) -> Values: ...

    def empty(self) -> Any:
        """The partial solution that a construction starts from."""

    def candidates(self, partial: Any) -> tuple[Sequence[Any], Sequence[Sequence[int]]]:
        """The elements C that can be added, and for each objective the column g_j(c)."""

    def add(self, partial: Any, c: Any) -> Any:
        """The partial solution with c. It may be the same object, changed."""

    def repair(self, partial: Any) -> Any:
        """A feasible solution, from a partial one that has no candidates left."""

    def moves(self, x: Any) -> Iterable[tuple[Values, Any]]:
        """The neighbourhood: what each move changes the objectives by, and the move."""

    def moves_towards(self, x: Any, y: Any) -> Iterable[tuple[Values, Any]]:
        """The same for the moves that bring x closer to y."""

    def apply(self, x: Any, move: Any, guide: Guide) -> Any:
        """The solution after a move, or None if it turns out to be infeasible."""
