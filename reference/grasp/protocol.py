"""What a problem must offer for GRASP and path relinking, and what guides them.

The method of Martí et al. does not know what a solution is. It asks the problem for the elements
that a construction can add and for the moves of a search, each with one value for each of the k
objectives. A `Guide` turns those k values into one number, so that the choices can be ranked.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Protocol

Values = Sequence[int]
"""One whole number for each objective, with its natural sign."""


class Guide:
    """A weighted sum of the objectives, signed so that more is better.

    An objective that is minimised has a negative weight. A guide with only one weight other than
    0 stands for that objective alone.
    """

    def __init__(self, weights: Sequence[int]) -> None:
        self.weights = list(weights)

    def value(self, values: Values) -> int:
        """The weighted sum of one value for each objective."""
        weights = self.weights
        if len(weights) == 2:  # the usual case, which is much quicker without a loop
            return weights[0] * values[0] + weights[1] * values[1]
        return sum([weight * value for weight, value in zip(weights, values)])

    def values(self, columns: Sequence[Sequence[int]]) -> list[int]:
        """The weighted sums of many elements, where columns[j][i] is element i's j-th value."""
        sums = [0] * len(columns[0])
        for weight, column in zip(self.weights, columns):
            if weight != 0:
                for i in range(len(sums)):
                    sums[i] += weight * column[i]
        return sums


class GraspProblem(Protocol):
    """A problem that `grasp` can solve.

    Solutions, partial solutions, elements and moves may be of any type. A finished solution is
    never changed. Ties go to the candidate or move that is listed first.
    """

    maximise: Sequence[bool]  # for each objective, whether more is better
    magnitudes: Values  # about how far each objective ranges, for weighing one against another

    def objectives(self, x: Any) -> Values:
        """The values f_1(x) to f_k(x) of a solution."""

    def empty(self) -> Any:
        """The partial solution that a construction starts from."""

    def candidates(self, partial: Any) -> tuple[Sequence[Any], Sequence[Sequence[int]]]:
        """The elements C that can be added, and for each objective j the column of all g_j(c)."""

    def add(self, partial: Any, c: Any) -> Any:
        """The partial solution with c added. It may be the same object, changed."""

    def repair(self, partial: Any) -> Any:
        """A feasible solution, made from a partial one whose construction has ended."""

    def moves(self, x: Any) -> Iterable[tuple[Values, Any]]:
        """The neighbourhood N(x), as pairs of a move's change to the objectives and the move."""

    def moves_towards(self, x: Any, y: Any) -> Iterable[tuple[Values, Any]]:
        """The moves that bring x closer to y, as pairs like those of `moves`."""

    def apply(self, x: Any, move: Any, guide: Guide) -> Any:
        """The solution after a move, or None if it turns out to be infeasible.

        If the move leaves further choices open, the guide settles them.
        """
