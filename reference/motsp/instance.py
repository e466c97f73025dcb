"""The multi-objective TSP, in which each edge has p costs and each tour has p lengths.

There are n nodes, and w[k] is the symmetric cost matrix of objective k. The lengths of a tour form
its objective vector z, also called its point. Usually no tour is the shortest in every objective,
so an algorithm collects tours in an archive NS, in which none dominates another.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from reference.core.context import Context
from reference.core.costs import Matrix
from reference.core.errors import InputError
from reference.core.open_paths import WithDepot
from reference.core.problems import MultiObjectiveTSP
from reference.pareto.archive import Archive, Member, Objectives

_TWO_BYTES = "H"  # the type of an array whose items are below 65536
_OUTPUT_OVERHEAD = 100  # writing a point takes about as long as writing this many more nodes


class Instance:
    """The costs as full matrices: w[k][i][j] is the cost of the edge (i, j) in objective k.

    An open path is solved as a tour through one more node, the depot, which is the last. `cities`
    counts the nodes other than the depot.
    """

    def __init__(self, w: Sequence[Matrix], has_depot: bool = False) -> None:
        self.w = list(w)
        self.p = len(w)
        self.n = len(w[0])
        self.cities = self.n - 1 if has_depot else self.n

    @staticmethod
    def of(problem: MultiObjectiveTSP, context: Context) -> Instance:
        """The matrices of a problem. Raises OutOfTime if the budget ends before they are built."""
        if not problem.symmetric:
            raise InputError("with several objectives, only exact takes asymmetric costs")
        w: list[Matrix] = [[] for _ in problem.objectives]
        for i in range(problem.n):
            context.budget.check()
            for rows, costs in zip(w, problem.objectives):
                rows.append(costs.row(i))
        return Instance(w, has_depot=isinstance(problem.costs, WithDepot))

    def z(self, tour: Sequence[int]) -> Objectives:
        """Carvalho et al. 2018, Sec. 2: the tour's length in each objective, by equation 1."""
        return tuple([_length(w, tour) for w in self.w])

    def store(
        self, NS: Archive, z: Objectives, tour: Sequence[int], context: Context
    ) -> Member | None:
        """Offer a tour to the archive. Returns its member, or None if the archive covers z.

        Archives grow large, so a tour is copied compactly, and only once it has been taken.
        """
        member = NS.update(z, None)
        if member:
            member.solution = array(_TWO_BYTES, tour)
            # A time limit must leave enough time to write the whole archive out.
            context.budget.reserve_for_output(len(NS) * (self.n + _OUTPUT_OVERHEAD))
            context.report("points", len(NS))
        return member


def _length(w: Matrix, tour: Sequence[int]) -> int:
    total = 0
    previous = tour[-1]
    for node in tour:
        total += w[previous][node]
        previous = node
    return total
