"""Single-objective problems from a linear aggregation, solved by Helsgaun's algorithm."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.costs import Costs, Matrix
from reference.motsp.instance import Instance
from reference.tsp.ascent import ascent, first_period
from reference.tsp.lkh import lkh_from
from reference.tsp.one_tree import Transformed, minimum_one_tree
from reference.tsp.parameters import LkhParameters
from reference.tsp.preprocessing import ascent_graph, preprocess


class Aggregated(Costs):
    """A symmetric matrix that is known to be one, so that nothing is checked or copied."""

    def __init__(self, matrix: Matrix) -> None:
        self.n, self.matrix = len(matrix), matrix

    def cost(self, i: int, j: int) -> int:
        return self.matrix[i][j]


@dataclass
class Solved:
    weights: list[int]
    tour: list[int]
    pi: list[int]


class WeightedSums:
    """Weights are whole and add up to `total`, so that all problems' penalties are comparable.

    Before that sum, `factors` bring objectives of very different sizes to about the same.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.solved: list[Solved] = []
        sizes = [max(max(max(row), -min(row)) for row in w) for w in instance.w]
        largest = max(sizes)
        self.factors = [largest // size if size else 1 for size in sizes]
        self.total = max(1 << 10, min(1 << 20, (1 << 42) // (largest + 1)))
        self._step = max(1, self.total * largest // 10**6)

    def normalised(self, weights: Sequence[int]) -> list[int]:
        """Lust and Teghem, Sec. 2: whole weights in about these proportions."""
        # Departs: weights are rounded, and none is 0, which breaks ties towards nondominated tours.
        shares = [(weight << 60) // factor for weight, factor in zip(weights, self.factors)]
        whole = sum(shares)
        return [f * max(1, self.total * share // whole) for share, f in zip(shares, self.factors)]

    def aggregate(self, weights: Sequence[int], budget: Budget) -> Aggregated:
        """Lust and Teghem, Sec. 2: the costs of the sum over k of weight_k * z_k."""
        n, matrix = self.instance.n, []
        for i in range(n):
            budget.check()
            row = [0] * n
            for weight, w in zip(weights, self.instance.w):
                costs = w[i]
                for j in range(n):
                    row[j] += weight * costs[j]
            matrix.append(row)
        return Aggregated(matrix)

    def nearest_solved(self, weights: Sequence[int]) -> Solved | None:
        def distance(solved: Solved) -> int:
            return sum([abs(a - b) for a, b in zip(solved.weights, weights)])

        return min(self.solved, key=distance, default=None)

    def solve(self, weights: list[int], costs: Costs, trials: int, context: Context) -> list[int]:
        """The ascent starts from the nearest solved problem's penalties, and is then short."""
        nearest = self.nearest_solved(weights)
        D = Transformed(costs, nearest.pi if nearest else [0] * costs.n, 1)
        graph = ascent_graph(minimum_one_tree(D, context.budget), D, 15, context)
        period = first_period(costs.n) // (4 if nearest else 1)
        pi = ascent(graph, D.pi, self._step, period, context)
        tour = improve(costs, pi, trials, context)
        self.solved.append(Solved(weights, tour, pi))
        return tour


def improve(
    costs: Costs, pi: list[int], trials: int, context: Context, move_type: int = 5
) -> list[int]:
    """One run of the modified Lin-Kernighan algorithm from `context.initial`."""
    # Departs: Carvalho et al. call Concorde's Lin-Kernighan here. Lust and Teghem call Helsgaun's.
    p = LkhParameters(trials, move_type, precision=1, matrix_limit=0 if costs.n > 300 else 300)
    return lkh_from(costs, p, preprocess(costs, p, context, pi)).run(context)
