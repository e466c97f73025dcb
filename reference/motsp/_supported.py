"""Phase one with proofs, for two objectives: every corner of the front's lower convex hull.

The scheme is that of `dichotomic.py`, but each weighted sum is solved by branch and bound, and its
weights are not rounded. If no tour lies below the line through two neighbouring corners, that line
is an edge of the true hull. If that holds for all neighbours, and the two ends are the true ends,
no corner is missing. A supported point within an edge of the hull may be.

Branch and bound starts from the tours of the usual phase one, so it seldom has to find any itself.
"""

from __future__ import annotations

from contextlib import suppress
from math import gcd

from reference.core import events
from reference.core.budget import Budget, OutOfTime
from reference.core.context import Context
from reference.core.costs import Edge, MatrixCosts
from reference.core.errors import InputError
from reference.core.limits import MAX_PROVED_NODES
from reference.core.open_paths import WithDepot
from reference.core.problems import TSP, MultiObjectiveTSP
from reference.exact._branching import branch_and_bound
from reference.exact._graph import is_feasible
from reference.motsp.dichotomic import widest_gap
from reference.motsp.instance import Instance
from reference.pareto.archive import Archive, SortedArchive


def check_is_provable(problem: MultiObjectiveTSP) -> None:
    """With more objectives, the hulls of their pairs do not make up the hull of the front."""
    if len(problem.objectives) != 2:
        raise InputError(f"prove is for two objectives, not {len(problem.objectives)}")
    cities = problem.n - 1 if isinstance(problem.costs, WithDepot) else problem.n
    if cities > MAX_PROVED_NODES:
        raise InputError(f"prove is for up to {MAX_PROVED_NODES} nodes, not {cities}")


def prove_supported(
    problem: MultiObjectiveTSP, instance: Instance, NS: Archive, context: Context
) -> bool:
    """Carvalho et al. 2018, Sec. 3: the dichotomic scheme, here with an exact solver.

    Adds the corners that NS lacks. Returns False if it was cut short.
    """
    if instance.n <= 3:  # there is only one tour, and NS has it
        return True
    with suppress(OutOfTime):
        _scheme(_ExactSums(problem, instance), NS, context)
        return True
    return False


class _ExactSums:
    """Makes TSPs whose feasible tours are those of the problem, and cost a weighted sum."""

    def __init__(self, problem: MultiObjectiveTSP, instance: Instance) -> None:
        self.instance = instance
        own = [c.base if isinstance(c, WithDepot) else c for c in problem.objectives]
        self._marks = [costs.missing for costs in own]
        # More than two feasible tours can differ by, in each objective.
        self.ranges = [costs.overwhelming() for costs in own]
        # The depot's edges to the given ends are free, and its others have a penalty.
        self._fixed: list[Edge] = []
        depot = instance.cities
        if depot < instance.n and any(instance.w[0][depot]):
            self._fixed = [(v, depot) for v in range(depot) if instance.w[0][depot][v] == 0]

    def tsp(self, weight_x: int, weight_y: int, budget: Budget) -> TSP:
        """An edge that is missing in either objective is missing in the sum."""
        n, cities = self.instance.n, self.instance.cities
        w_x, w_y = self.instance.w
        mark_x, mark_y = self._marks
        missing = weight_x * self.ranges[0] + weight_y * self.ranges[1]
        matrix = [[0] * n for _ in range(n)]
        for i in range(cities):
            budget.check()
            for j in range(cities):
                x, y = w_x[i][j], w_y[i][j]
                exists = x != mark_x and y != mark_y
                matrix[i][j] = weight_x * x + weight_y * y if exists else missing
        return TSP(MatrixCosts(matrix, missing=missing), fixed_edges=self._fixed)


def _scheme(sums: _ExactSums, NS: Archive, context: Context) -> None:
    """Raises OutOfTime if a proof is cut short."""
    instance = sums.instance
    found = SortedArchive()  # the feasible tours so far
    any_sum = sums.tsp(1, 1, context.budget)
    for member in NS:
        if is_feasible(any_sum, member.solution):
            found.update(member.objectives, list(member.solution))

    def solve(weight_x: int, weight_y: int) -> None:
        """Prove that no tour is shorter under these weights than the best that `found` then has."""
        tsp = sums.tsp(weight_x, weight_y, context.budget)
        start = min([member.solution for member in found], key=tsp.costs.tour_cost, default=None)
        tour, _, is_proved = branch_and_bound(tsp, start, context.for_subproblem())
        if tour is not None:
            z = instance.z(tour)
            found.update(z, tour)
            if instance.store(NS, z, tour, context) and context.trace:
                context.trace.emit(events.SUPPORTED, [weight_x, weight_y], z)
        if not is_proved:
            raise OutOfTime

    # An end is the shortest tour in one objective and, among those, in the other.
    context.phase("proof of the ends")
    range_x, range_y = sums.ranges
    solve(range_y, 1)
    solve(1, range_x)
    tried: set[tuple[int, ...]] = set()
    while (gap := widest_gap(found, tried)) is not None:
        context.phase(f"proof of gap {len(tried)}")
        (x_left, y_left), (x_right, y_right) = [corner.objectives for corner in gap]
        height = y_left - y_right
        width = x_right - x_left
        common = gcd(height, width)
        solve(height // common, width // common)
