"""Pareto local search, in Paquete's and in Angel's scheme, over any neighbourhood."""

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
"""The neighbours of a member. It may leave out those that the archive covers already."""


def pls_paquete(instance: Instance, NS: Archive, neighbor: Neighbourhood, context: Context) -> None:
    """Carvalho et al. 2018, Alg. 3: one member at a time. One dominated meanwhile is skipped."""
    # Alg. 3, lines 1-3
    unexplored = list(NS)
    # Alg. 3, line 4
    while unexplored and not context.budget.spent():
        # Alg. 3, line 5
        s = context.rng.take(unexplored)
        if s.alive:
            # Alg. 3, lines 12-14
            unexplored += explore(instance, s, NS, neighbor, context)


def pls_angel(instance: Instance, NS: Archive, neighbor: Neighbourhood, context: Context) -> None:
    """Carvalho et al. 2018, Sec. 3: PLS_A explores a whole generation, dominated or not.

    The next generation is what this one added and is still in the archive, in the order found.
    """
    generation = list(NS)
    while generation:
        added: list[Member] = []
        for s in generation:
            if context.budget.spent():
                return
            added += explore(instance, s, NS, neighbor, context)
            if len(added) > 2 * len(NS):  # frees the tours of the dominated
                added = [member for member in added if member.alive]
        generation = [member for member in added if member.alive]


def explore(
    instance: Instance, s: Member, NS: Archive, neighbor: Neighbourhood, context: Context
) -> list[Member]:
    """Carvalho et al. 2018, Alg. 3: offer the neighbours of s. Returns those that were taken."""
    if context.trace:
        context.trace.emit(events.EXPLORE, s.objectives)
    added = []
    # Alg. 3, line 6
    for z, tour in neighbor(instance, s, NS, context):
        # Alg. 3, line 7
        # Departs: the printed test is the wrong way round. It would keep what s dominates.
        if not dominates(s.objectives, z):
            # Alg. 3, lines 8-11
            member = instance.store(NS, z, tour, context)
            if member:
                added.append(member)
                if context.trace:
                    context.trace.emit(events.UPDATE, z)
    return [member for member in added if member.alive]


def two_exchange(
    instance: Instance, s: Member, NS: Archive, context: Context
) -> Iterator[tuple[Objectives, Sequence[int]]]:
    """Lust and Teghem, Sec. 2.2.1: reverse the nodes at places i + 1 to j, by i and then j."""
    tour, n = list(s.solution), instance.n
    closed = [*tour, tour[0]]
    lengths = [[w[closed[j]][closed[j + 1]] for j in range(n)] for w in instance.w]
    for i in range(n - 2):
        if i % 32 == 31 and context.budget.spent():
            return
        values = [_values(*row, closed, i) for row in zip(instance.w, lengths, s.objectives)]
        for offset in _uncovered(values, s.objectives, NS):
            z, j = tuple([column[offset] for column in values]), i + 2 + offset
            yield z, s.solution[: i + 1] + s.solution[j:i:-1] + s.solution[j + 1 :]


def _values(w: Matrix, lengths: list[int], z: int, closed: list[int], i: int) -> list[int]:
    """One objective's value after each exchange that removes the edge at place i."""
    from_a, from_b, rest = w[closed[i]], w[closed[i + 1]], z - lengths[i]
    values = [0] * (len(lengths) - i - 2)
    for j in range(i + 2, len(lengths)):
        values[j - i - 2] = rest - lengths[j] + from_a[closed[j]] + from_b[closed[j + 1]]
    return values


def _uncovered(values: Matrix, z: Objectives, NS: Archive) -> list[int]:
    if len(z) == 2:
        first, second = values
        return [j for j in range(len(first)) if not NS.covers((first[j], second[j]))]
    hopeful = {j for k, column in enumerate(values) for j in range(len(column)) if column[j] < z[k]}
    return [j for j in sorted(hopeful) if not NS.covers(tuple([column[j] for column in values]))]
