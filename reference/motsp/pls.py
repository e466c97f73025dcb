"""Pareto local search (PLS), in Paquete's and in Angel's scheme, over any neighbourhood.

Local search with one objective keeps one solution. PLS keeps an archive NS of solutions, of which
none dominates another. To explore a member s is to offer each of its neighbours s' to the archive.
A neighbour that gets in drives out the members that it dominates, and will be explored in its turn.
The search ends when all members are explored. NS is then a Pareto local optimum set: each neighbour
of a member is dominated by a member, or has the same objectives as one.

The two schemes differ in the order of exploration, and in whether a solution that has been driven
out is still explored.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Callable

from reference.core import events
from reference.core.context import Context
from reference.core.costs import Matrix
from reference.motsp.instance import Instance
from reference.pareto.archive import Archive, Member, Objectives
from reference.pareto.dominance import dominates

Neighbourhood = Callable[
    [Instance, Member, Archive, Context], Iterable[tuple[Objectives, Sequence[int]]]
]
"""Gives the neighbours of a member, each as its objectives and its tour.

It may leave out those that the archive covers already, and so save building their tours.
"""

_EDGES_PER_CHECK = 32  # how many first edges `two_exchange` tries between looks at the budget


def pls_paquete(
    instance: Instance, NS: Archive, neighbor: Neighbourhood, context: Context
) -> Archive:
    """Carvalho et al. 2018, Alg. 3: PLS, which explores one random member of NS at a time.

    The list `unexplored` stands for the paper's flags: it holds each s whose explored(s) is false.
    A solution that is driven out of NS stays on that list, and is skipped when it is drawn.
    """
    trace = context.trace
    unexplored = list(NS)  # Alg. 3, lines 1-3: at first no member is explored
    # Alg. 3, line 4: go on while some member is not explored
    while unexplored and not context.budget.spent():
        s = context.rng.take(unexplored)  # Alg. 3, line 5: draw one of them at random
        if not s.alive:  # it has left NS since it was listed
            continue
        if trace:
            trace.emit(events.EXPLORE, s.objectives)
        added = []  # the neighbours of s that get into NS
        # Alg. 3, line 6: take each neighbour s' of s, which is `tour` with the objectives z
        for z, tour in neighbor(instance, s, NS, context):
            # Alg. 3, line 7: s must not dominate s'
            # Departs: the printed test is the wrong way round. It would keep what s dominates.
            if not dominates(s.objectives, z):
                # Alg. 3, lines 8-11: update NS with s', which is unexplored if it gets in
                member = instance.store(NS, z, tour, context)
                if member:
                    added.append(member)
                    if trace:
                        trace.emit(events.UPDATE, z)
        unexplored += _still_members(added)
        # Alg. 3, lines 12-13: s counts as explored, because the draw took it off the list
    return NS  # Alg. 3, line 14: the archive, which was changed in place, is the result


def pls_angel(
    instance: Instance, NS: Archive, neighbor: Neighbourhood, context: Context
) -> Archive:
    """Carvalho et al. 2018, Sec. 3: PLS_A, which explores a whole generation at a time.

    A solution of the generation is explored even if it has been dominated meanwhile. The next
    generation is what this one added and is still in the archive, in the order found.
    """
    generation = list(NS)
    while generation:
        added: list[Member] = []
        for s in generation:
            if context.budget.spent():
                return NS
            added += explore(instance, s, NS, neighbor, context)
            # Once over half of `added` must have left NS, drop those, only to save memory.
            if len(added) > 2 * len(NS):
                added = _still_members(added)
        generation = _still_members(added)
    return NS


def explore(
    instance: Instance, s: Member, NS: Archive, neighbor: Neighbourhood, context: Context
) -> list[Member]:
    """Carvalho et al. 2018, Alg. 3: offer each neighbour of s to NS, as lines 6 to 11 do.

    Returns those that got in and are still there. This is the inner loop of `pls_paquete`, for
    searches that choose s in another way.
    """
    trace = context.trace
    if trace:
        trace.emit(events.EXPLORE, s.objectives)
    added = []
    for z, tour in neighbor(instance, s, NS, context):
        if not dominates(s.objectives, z):
            member = instance.store(NS, z, tour, context)
            if member:
                added.append(member)
                if trace:
                    trace.emit(events.UPDATE, z)
    return _still_members(added)


def _still_members(added: list[Member]) -> list[Member]:
    """Those that have not been driven out of the archive since they were added."""
    return [member for member in added if member.alive]


def two_exchange(
    instance: Instance, s: Member, NS: Archive, context: Context
) -> Iterator[tuple[Objectives, Sequence[int]]]:
    """Lust and Teghem, Sec. 2.2.1: the 2-exchange neighbours of s, by i and then by j.

    An exchange removes the edges (a, b) and (c, d), where a is at place i and c at a later place j.
    It adds (a, c) and (b, d), which reverses the nodes from b to c. All exchanges with one i are
    evaluated together, and a tour is built only for those that NS does not cover.
    """
    n = instance.n
    tour = s.solution
    closed = [*tour, tour[0]]
    edge_costs = [[w[closed[j]][closed[j + 1]] for j in range(n)] for w in instance.w]
    for i in range(n - 2):
        if (i + 1) % _EDGES_PER_CHECK == 0 and context.budget.spent():
            return
        # Tabulate the neighbours' points, with a column for each objective and a row for each j.
        columns = [
            _lengths_after_exchanges(closed, i, w, costs, length)
            for w, costs, length in zip(instance.w, edge_costs, s.objectives)
        ]
        for row in _uncovered_rows(columns, s.objectives, NS):
            j = i + 2 + row
            up_to_a = tour[: i + 1]
            from_c_back_to_b = tour[j:i:-1]
            from_d_on = tour[j + 1 :]
            yield _point(columns, row), up_to_a + from_c_back_to_b + from_d_on


def _lengths_after_exchanges(
    closed: list[int], i: int, w: Matrix, edge_costs: list[int], length: int
) -> list[int]:
    """In one objective, the tour's length after the exchange of i with each j from i + 2 on.

    `closed` is the tour with its first node repeated, and edge_costs[j] is the cost of (c, d).
    """
    n = len(edge_costs)
    a, b = closed[i], closed[i + 1]
    w_a, w_b = w[a], w[b]
    without_ab = length - edge_costs[i]
    column = [0] * (n - i - 2)
    for j in range(i + 2, n):
        c, d = closed[j], closed[j + 1]
        column[j - i - 2] = without_ab - edge_costs[j] + w_a[c] + w_b[d]
    return column


def _uncovered_rows(columns: Matrix, z_s: Objectives, NS: Archive) -> list[int]:
    """The rows that NS does not cover, in a table of points with a column for each objective."""
    rows = range(len(columns[0]))
    if len(columns) == 2:
        first, second = columns
        return [row for row in rows if not NS.covers((first[row], second[row]))]
    # With more objectives it is slow to ask NS. But NS covers z_s, the point of s, and so it also
    # covers every point that is nowhere better than z_s. We need ask only about the others.
    better_somewhere = set()
    for column, z_k in zip(columns, z_s):
        for row in rows:
            if column[row] < z_k:
                better_somewhere.add(row)
    return [row for row in sorted(better_somewhere) if not NS.covers(_point(columns, row))]


def _point(columns: Matrix, row: int) -> Objectives:
    return tuple([column[row] for column in columns])
