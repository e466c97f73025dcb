"""Single-objective problems from a linear aggregation, solved by Helsgaun's algorithm.

Given a weight for each objective, the weighted sum of the cost matrices is an ordinary TSP. If all
weights are positive, no tour dominates its shortest tour. The papers' weights, lambda, are
fractions that add up to 1. Ours are whole numbers, so that the search stays in integers.

A run solves many such sums, and sums with similar weights are much alike. So each starts from pi,
the node penalties of Helsgaun's ascent, of the most similar sum that has been solved.
"""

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

# The weights add up to as much as keeps an aggregated cost below _LARGEST_COST, so that a tour's
# length fits in a machine word. But that total stays within these bounds.
_LARGEST_COST = 2**42
_LEAST_TOTAL = 2**10
_MOST_TOTAL = 2**20

_FIXED_POINT = 2**60  # a number is multiplied by this so that dividing it loses next to nothing
_STEPS_PER_LARGEST_COST = 10**6  # the ascent's first step is this small a part of the largest cost
_PATIENCE = 10  # ties can stall so small a step, which must not end its doubling at once
_ASCENT_CANDIDATES = 15  # edges at each node in the ascent's sparse graph
_WARM_START_SAVING = 4  # an ascent from a similar sum's penalties gets this much shorter a period
_MATRIX_LIMIT = 300  # with more nodes, so short a run does not repay a matrix of transformed costs


class Aggregated(Costs):
    """The costs of a weighted sum. The matrix is taken as symmetric, with no check and no copy."""

    def __init__(self, matrix: Matrix) -> None:
        self.n = len(matrix)
        self.matrix = matrix

    def cost(self, i: int, j: int) -> int:
        """The weighted sum of the edge's p costs, which was worked out beforehand."""
        return self.matrix[i][j]


@dataclass
class Solved:
    """A weighted sum that has been solved, with the tour and the penalties that were found."""

    weights: list[int]
    tour: list[int]
    pi: list[int]


class WeightedSums:
    """Builds and solves the weighted sums of one instance, and remembers them in `solved`.

    Multiplying objective k by factors[k] brings all objectives to about the same size. The weights
    of the objectives so scaled add up to about `total`, which makes the penalties of all sums
    comparable.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.solved: list[Solved] = []
        sizes = [_largest_magnitude(w) for w in instance.w]
        largest = max(sizes)
        self.factors = [largest // size if size else 1 for size in sizes]
        fitting = _LARGEST_COST // (largest + 1)
        self.total = max(_LEAST_TOTAL, min(_MOST_TOTAL, fitting))
        self._first_step = max(1, self.total * largest // _STEPS_PER_LARGEST_COST)

    def normalised(self, weights: Sequence[int]) -> list[int]:
        """Lust and Teghem, Sec. 2: whole weights in about these proportions."""
        shares = [weight * _FIXED_POINT // factor for weight, factor in zip(weights, self.factors)]
        whole = sum(shares)
        # Departs: weights are rounded, and none is 0, which breaks ties towards nondominated tours.
        rounded = [max(1, self.total * share // whole) for share in shares]
        return [weight * factor for weight, factor in zip(rounded, self.factors)]

    def aggregate(self, weights: Sequence[int], budget: Budget) -> Aggregated:
        """Lust and Teghem, Sec. 2: the costs of the sum over k of weight_k * z_k."""
        n = self.instance.n
        matrix = []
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
        """The solved sum whose weights differ least from these, the earliest on ties."""

        def distance(solved: Solved) -> int:
            return sum([abs(a - b) for a, b in zip(solved.weights, weights)])

        return min(self.solved, key=distance, default=None)

    def solve(self, weights: list[int], costs: Costs, trials: int, context: Context) -> list[int]:
        """A short tour under `costs`, the sum with these weights, by an ascent and then `lkh`."""
        nearest = self.nearest_solved(weights)
        if nearest:
            first_pi = nearest.pi
            period = first_period(costs.n) // _WARM_START_SAVING
        else:
            first_pi = [0] * costs.n
            period = first_period(costs.n)
        D = Transformed(costs, first_pi, 1)
        tree = minimum_one_tree(D, context.budget)
        graph = ascent_graph(tree, D, _ASCENT_CANDIDATES, context)
        pi = ascent(graph, D.pi, self._first_step, period, context, _PATIENCE)
        tour = improve(costs, pi, trials, context)
        self.solved.append(Solved(weights, tour, pi))
        return tour


def _largest_magnitude(w: Matrix) -> int:
    return max(max(max(row), -min(row)) for row in w)


def improve(
    costs: Costs, pi: list[int], trials: int, context: Context, move_type: int = 5
) -> list[int]:
    """One run of `lkh` from `context.initial`, with the penalties pi and no ascent of its own."""
    parameters = LkhParameters(
        max_trials=trials,
        move_type=move_type,
        precision=1,  # the weights have scaled the costs up already
        matrix_limit=_MATRIX_LIMIT,
        strict_pruning=False,
    )
    # Departs: Carvalho et al. call Concorde's Lin-Kernighan here. Lust and Teghem call Helsgaun's.
    # Ours runs with `strict_pruning=False` and a patient ascent, as ports of version 1 do.
    prepared = preprocess(costs, parameters, context, pi)
    return lkh_from(costs, parameters, prepared).run(context)
