"""A tour cut into pieces and joined up anew, which can be weighed without being built.

A piece (first, last) is the part of the tour between two places, both included. The places count
through the tour written out twice, so that a piece can pass its end. A piece with first > last runs
backwards. For example, the pieces (4, 7) and (3, 1) of the tour a b c d e f g join to the tour
e f g a d c b.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from reference.core.costs import Matrix

Pieces = Sequence[tuple[int, int]]

_VERTICES_AT_THE_ENDS = 4  # two at each end of a piece


class CutTour:
    """A tour that is ready to be cut. `edge_weights[i]` belongs to the edge after the place i."""

    def __init__(self, w: Matrix, nodes: list[int]) -> None:
        self._w = w
        self._twice = nodes + nodes
        edges = list(zip(self._twice, self._twice[1:]))
        forward_weights = [w[a][b] for a, b in edges]
        backward_weights = [w[b][a] for a, b in edges]
        self.edge_weights = forward_weights[: len(nodes)]
        # These are the weights of the paths from place 0 to each place, and from each place back.
        self._forwards = [0, *accumulate(forward_weights)]
        self._backwards = [0, *accumulate(backward_weights)]

    def weight(self, pieces: Pieces) -> int:
        """Weigh the tour that joins these two or three pieces, in constant time."""
        # The two cases are written out, since a loop would make 3-opt much slower under PyPy.
        if len(pieces) == 2:
            A, B = pieces
            return self._onward(A, B) + self._onward(B, A)
        A, B, C = pieces
        return self._onward(A, B) + self._onward(B, C) + self._onward(C, A)

    def _onward(self, piece: tuple[int, int], next_piece: tuple[int, int]) -> int:
        """Weigh a piece together with the new edge from its end to the next piece."""
        first, last = piece
        next_first, _ = next_piece
        new_edge = self._w[self._twice[last]][self._twice[next_first]]
        if first <= last:
            return self._forwards[last] - self._forwards[first] + new_edge
        return self._backwards[first] - self._backwards[last] + new_edge

    def joined(self, pieces: Pieces) -> list[int]:
        """List the vertices of the tour that joins these pieces."""
        return [x for piece in pieces for x in self.path(piece)]

    def path(self, piece: tuple[int, int]) -> list[int]:
        """List the vertices of a piece."""
        first, last = piece
        if first <= last:
            return self._twice[first : last + 1]
        return self._twice[last : first + 1][::-1]

    def ends(self, piece: tuple[int, int]) -> list[int]:
        """List the first two and the last two vertices of a piece, or all of a shorter one."""
        first, last = piece
        if abs(first - last) + 1 <= _VERTICES_AT_THE_ENDS:
            return self.path(piece)
        step = 1 if first < last else -1
        twice = self._twice
        return [twice[first], twice[first + step], twice[last - step], twice[last]]
