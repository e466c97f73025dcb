"""The assignment problem, whose dual values are good first penalties for an asymmetric tour."""

from __future__ import annotations

from reference.core.budget import Budget
from reference.core.costs import Costs


def assignment(costs: Costs, budget: Budget) -> tuple[list[int], list[int], list[int]]:
    """The cheapest choice of a distinct predecessor for every node, and the duals u and v.

    They have the largest sum for which u[i] + v[j] <= cost(i, j) wherever i is not j.
    The Hungarian method: each row in turn is assigned along a shortest augmenting path.
    """
    n, barred = costs.n, costs.overwhelming()
    u, v, row_of = [0] * n, [0] * n, [-1] * n
    for new in range(n):
        slack = [(barred if j == new else costs.cost(new, j)) - v[j] for j in range(n)]
        before, waiting, reached = [-1] * n, list(range(n)), []
        while True:
            budget.check()
            column = min(waiting, key=slack.__getitem__)
            waiting.remove(column)
            i = row_of[column]
            if i < 0:
                break
            reached.append(column)
            for j in waiting:
                through = slack[column] + (barred if j == i else costs.cost(i, j)) - u[i] - v[j]
                if through < slack[j]:
                    slack[j], before[j] = through, column
        u[new] = slack[column]
        for j in reached:
            u[row_of[j]] += slack[column] - slack[j]
            v[j] -= slack[column] - slack[j]
        while column >= 0:
            row_of[column] = new if before[column] < 0 else row_of[before[column]]
            column = before[column]
    return row_of, u, v
