"""The assignment problem, whose dual values are good first penalties for an asymmetric tour.

An assignment gives every node a successor of its own. A tour is one, but so is any set of cycles
that passes each node once. In the cost matrix, it picks one column j for each row i.

The Hungarian method (Kuhn 1955) keeps a dual value u[i] for each row and v[j] for each column. The
reduced cost c(i, j) - u[i] - v[j] is never negative in an assigned row, and is 0 in its column.
"""

from __future__ import annotations

from reference.core.budget import Budget
from reference.core.costs import Costs

_NONE = -1  # in the place of a row or a column


def assignment(costs: Costs, budget: Budget) -> tuple[list[int], list[int], list[int]]:
    """The cheapest choice of a distinct predecessor for every node, and the duals u and v.

    The duals have the largest sum for which u[i] + v[j] <= cost(i, j) wherever i is not j.
    """
    method = _HungarianMethod(costs)
    for row in range(costs.n):
        method.assign(row, budget)
    return method.row_of, method.u, method.v


class _HungarianMethod:
    def __init__(self, costs: Costs) -> None:
        self.costs = costs
        self.barred = costs.overwhelming()  # the cost of making a node its own successor
        self.u = [0] * costs.n
        self.v = [0] * costs.n
        self.row_of = [_NONE] * costs.n  # for each column

    def reduced_cost(self, i: int, j: int) -> int:
        """What the arc from i to j costs beyond its two dual values."""
        cost = self.barred if i == j else self.costs.cost(i, j)
        return cost - self.u[i] - self.v[j]

    def assign(self, new_row: int, budget: Budget) -> None:
        """Give one more row a column. Other rows may have to move on to make room for it."""
        n = self.costs.n
        row_of = self.row_of

        # Dijkstra's algorithm finds the cheapest series of such moves that ends in a free column.
        distance = [self.reduced_cost(new_row, j) for j in range(n)]
        came_from = [_NONE] * n
        waiting = list(range(n))
        passed = []
        while True:
            budget.check()
            column = min(waiting, key=distance.__getitem__)
            waiting.remove(column)
            if row_of[column] == _NONE:
                break
            passed.append(column)
            for j in waiting:
                through_column = distance[column] + self.reduced_cost(row_of[column], j)
                if through_column < distance[j]:
                    distance[j] = through_column
                    came_from[j] = column

        # The duals change so that all those moves have the reduced cost 0.
        self.u[new_row] = distance[column]
        for j in passed:
            lead = distance[column] - distance[j]
            self.u[row_of[j]] += lead
            self.v[j] -= lead

        # The moves are made from the free column backwards.
        while came_from[column] != _NONE:
            row_of[column] = row_of[came_from[column]]
            column = came_from[column]
        row_of[column] = new_row
