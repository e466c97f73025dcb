"""The multi-objective TSP: p symmetric cost matrices, and tours stored compactly."""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from reference.core.context import Context
from reference.core.costs import Matrix
from reference.core.errors import InputError
from reference.core.open_paths import WithDepot
from reference.core.problems import MultiObjectiveTSP
from reference.pareto.archive import Archive, Member, Objectives


class Instance:
    """w[k][i][j] is the cost of the edge (i, j) in objective k."""

    def __init__(self, w: Sequence[Matrix], has_depot: bool = False) -> None:
        self.w, self.p, self.n = list(w), len(w), len(w[0])
        self.cities = self.n - has_depot  # the nodes other than the one that closes an open path

    @staticmethod
    def of(problem: MultiObjectiveTSP, context: Context) -> Instance:
        if not problem.symmetric:
            raise InputError("with several objectives, only exact takes asymmetric costs")
        w: list[Matrix] = [[] for _ in problem.objectives]
        for i in range(problem.n):
            context.budget.check()
            for rows, costs in zip(w, problem.objectives):
                rows.append(costs.row(i))
        return Instance(w, isinstance(problem.costs, WithDepot))

    def z(self, tour: Sequence[int]) -> Objectives:
        """Carvalho et al. 2018, Sec. 2: the objective vector of equation 1."""
        return tuple([_length(w, tour) for w in self.w])

    def store(
        self, NS: Archive, z: Objectives, tour: Sequence[int], context: Context
    ) -> Member | None:
        """Update the archive. A tour takes two bytes a node there."""
        member = NS.update(z, None)
        if member:
            member.solution = array("H", tour)
            context.budget.reserve_for_output(len(NS) * (self.n + 100))
            context.report("points", len(NS))
        return member


def _length(w: Matrix, tour: Sequence[int]) -> int:
    total, previous = 0, tour[-1]
    for node in tour:
        total, previous = total + w[previous][node], node
    return total
