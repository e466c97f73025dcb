"""Integer costs between nodes 0..n-1: the interface, matrices and graphs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from heapq import nsmallest
from typing import cast

from reference.core._digits import Alteration
from reference.core.budget import Budget

Edge = tuple[int, int]
Point = tuple[float, ...]
Matrix = list[list[int]]

ROWS_LIMIT = 2000  # `rows` stores a matrix up to this many nodes, and computes on demand above


class Costs:
    """The cost of every ordered pair of nodes. The cost from a node to itself is 0.

    A cost of `scale` is 1 in the user's units. A cost of `missing` or more marks an edge that does
    not exist: it is so large that a tour with fewer such edges is always the shorter one.

    Nothing is called optimal under costs that have an `alteration`.
    """

    n: int
    symmetric = True
    scale = 1
    missing: int | None = None
    alteration: Alteration | None = None

    def cost(self, i: int, j: int) -> int:
        raise NotImplementedError

    def span(self) -> tuple[int, int]:
        """A lower and an upper bound on every cost. They need not be tight."""
        raise NotImplementedError

    def at_least(self, i: int, j: int) -> int:
        """A lower bound on cost(i, j) that is cheap to compute."""
        return self.cost(i, j)

    def positions(self) -> Sequence[Point] | None:
        """Points whose straight-line distances rank pairs about as the costs do, if any."""
        return None

    def rows(self) -> Matrix:
        """The costs as w[i][j]. The caller must not change them."""
        if self.n > ROWS_LIMIT:
            return cast(Matrix, [_Row(self, i) for i in range(self.n)])
        return [self.row(i) for i in range(self.n)]

    def row(self, i: int) -> list[int]:
        return [self.cost(i, j) for j in range(self.n)]

    def nearest(self, k: int, budget: Budget) -> Matrix:
        """For each node, its k nearest other nodes, ordered by cost and then by number."""
        lists = []
        for i in range(self.n):
            budget.check()
            row = self.row(i)
            others = (j for j in range(self.n) if j != i)
            lists.append(nsmallest(k, others, key=row.__getitem__))
        return lists

    def tour_cost(self, tour: Sequence[int]) -> int:
        return sum(self.cost(tour[i - 1], tour[i]) for i in range(len(tour)))

    def path_cost(self, path: Sequence[int]) -> int:
        return sum(self.cost(path[i - 1], path[i]) for i in range(1, len(path)))

    def overwhelming(self) -> int:
        """A cost that outweighs any difference between two tours."""
        low, high = self.span()
        return (self.n + 1) * (max(high, 0) - min(low, 0)) + 1


class _Row:
    """Stands in for row i of a matrix that is too large to store."""

    def __init__(self, costs: Costs, i: int) -> None:
        self._costs = costs
        self._i = i

    def __getitem__(self, j: int) -> int:
        return self._costs.cost(self._i, j)


class MatrixCosts(Costs):
    """Costs given one by one. Takes ownership of `matrix` and clears its diagonal."""

    def __init__(self, matrix: Matrix, scale: int = 1, missing: int | None = None) -> None:
        self.n = len(matrix)
        self.scale = scale
        self.missing = missing
        self._matrix = matrix
        for i, row in enumerate(matrix):
            row[i] = 0
        self.symmetric = all(_mirrors_its_column(matrix, i) for i in range(self.n))

    def cost(self, i: int, j: int) -> int:
        return self._matrix[i][j]

    def span(self) -> tuple[int, int]:
        return min(map(min, self._matrix)), max(map(max, self._matrix))

    def rows(self) -> Matrix:
        return self._matrix

    def row(self, i: int) -> list[int]:
        return self._matrix[i]


def _mirrors_its_column(matrix: Matrix, i: int) -> bool:
    """Whether row i equals column i, up to the diagonal."""
    return matrix[i][:i] == [matrix[j][i] for j in range(i)]


class GraphCosts(Costs):
    """Helsgaun 2000, Sec. 6.3: the edges of a graph cost 0 and all other pairs 1."""

    missing = 1

    def __init__(self, n: int, edges: Iterable[Edge]) -> None:
        self.n = n
        adjacent: list[set[int]] = [set() for _ in range(n)]
        for i, j in edges:
            if i != j:
                adjacent[i].add(j)
                adjacent[j].add(i)
        self.adjacent = [sorted(nodes) for nodes in adjacent]
        # The pair (i, j) is held as the number i * n + j, which is quicker to look up.
        self._pairs = {i * n + j for i, nodes in enumerate(adjacent) for j in nodes}

    def cost(self, i: int, j: int) -> int:
        return 0 if i == j or i * self.n + j in self._pairs else 1

    def span(self) -> tuple[int, int]:
        return 0, 1

    def nearest(self, k: int, budget: Budget) -> Matrix:
        lists = []
        for i, adjacent in enumerate(self.adjacent):
            # The lowest k + 1 nodes are enough to fill up a list that is too short.
            others = [j for j in range(min(self.n, k + 1)) if self.cost(i, j) == self.missing]
            lists.append((adjacent + others)[:k])
        return lists
