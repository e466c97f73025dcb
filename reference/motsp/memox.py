"""MEMOX with data perturbation. The paper gives no values, so all those here are our choice."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nsmallest

from reference.core import events
from reference.core.context import Context
from reference.core.costs import Costs
from reference.core.rng import Random
from reference.core.tours import EdgeSet
from reference.motsp.weighted import Aggregated, WeightedSums, improve
from reference.pareto.archive import Archive, Member

_PER_CELL = 4  # members to a cell of the hypergrid, if they were spread evenly over a front
_MATES = 10
_MOVE_TYPE = 3  # many quick searches find more new points than a few deep ones
_RESOLUTION = 1 << 20


def memox(
    sums: WeightedSums, NS: Archive, iterations: int, perturbation: int, context: Context
) -> None:
    """Lust and Teghem, Sec. 2.2.2: cross two close members, and improve the offspring by LK."""
    instance, rng = sums.instance, context.rng
    for _ in range(iterations):
        members = list(NS)
        places = scaled_objectives(members)
        first = least_crowded(places, rng)
        second = close_mate(places, first, rng)
        weights = sums.normalised(weights_for(members, first, places))
        costs = perturb(
            sums.aggregate(weights, context.budget), perturbation, instance.cities, context
        )
        offspring = crossover(members[first].solution, members[second].solution, costs, rng)
        nearest = sums.nearest_solved(weights)
        pi = nearest.pi if nearest else [0] * instance.n
        tour = improve(costs, pi, 1, context.for_subproblem(offspring), _MOVE_TYPE)
        instance.store(NS, instance.z(tour), tour, context)
        if context.trace:
            parents = members[first].objectives, members[second].objectives
            context.trace.emit(events.OFFSPRING, *parents, instance.z(tour))


def scaled_objectives(members: list[Member]) -> list[list[int]]:
    """Each objective's column, mapped from the archive's own range to 0 .. 2^20 - 1."""
    columns = []
    for k in range(len(members[0].objectives)):
        column = [member.objectives[k] for member in members]
        low, high = min(column), max(column)
        columns.append([(z - low) * _RESOLUTION // (high - low + 1) for z in column])
    return columns


def least_crowded(places: list[list[int]], rng: Random) -> int:
    """Lust and Teghem, Sec. 2.2.2: a random member among those of minimal density.

    The hypergrid is dynamic: it spans the archive, and gets finer as the archive grows. It is
    shifted by a random part of a cell, so that no lone member is chosen for ever.
    """
    size, divisions = len(places[0]), 1
    while divisions ** (len(places) - 1) * _PER_CELL < size:
        divisions += 1
    cells = [0] * size
    for column in places:
        shift = rng.below(_RESOLUTION)
        for i in range(size):
            cells[i] = cells[i] * (divisions + 1) + (column[i] * divisions + shift) // _RESOLUTION
    density: dict[int, int] = {}
    for cell in cells:
        density[cell] = density.get(cell, 0) + 1
    least = min(density.values())
    return rng.choice([i for i in range(size) if density[cells[i]] == least])


def close_mate(places: list[list[int]], first: int, rng: Random) -> int:
    """Lust and Teghem, Sec. 2.2.2: a random one of the ten members nearest in objective space."""
    distance = [0] * len(places[0])
    for column in places:
        for i in range(len(column)):
            distance[i] += abs(column[i] - column[first])
    others = [i for i in range(len(distance)) if i != first]
    return rng.choice(nsmallest(_MATES, others, key=distance.__getitem__) or [first])


def weights_for(members: list[Member], first: int, places: list[list[int]]) -> list[int]:
    """Lust and Teghem, Sec. 2.2.2: the better the parent is in an objective, the more it weighs.

    A weight is inversely proportional to the distance from the best value, plus 1/512 of the range.
    That is the normal of a hyperbolic front.
    """
    weights = []
    for k in range(len(places)):
        column = [member.objectives[k] for member in members]
        weights.append(
            (1 << 80) // (512 * (column[first] - min(column)) + max(column) - min(column) + 1)
        )
    return weights


def perturb(costs: Aggregated, percent: int, cities: int, context: Context) -> Aggregated:
    """Lust and Teghem, Sec. 2.2.2: change each cost by a random share of up to `percent`."""
    matrix, most = costs.matrix, 100 * percent
    for i in range(cities):
        context.budget.check()
        for j in range(i):
            change = matrix[i][j] * context.rng.between(-most, most) // 10_000
            matrix[i][j] = matrix[j][i] = matrix[i][j] + change
    return costs


def crossover(first: Sequence[int], second: Sequence[int], costs: Costs, rng: Random) -> list[int]:
    """Lust and Teghem, Sec. 2.2.2: keep the parents' common paths, and join them greedily.

    From a random path, go on to the path with the nearest end; ties to the earliest, and its head.
    """
    common, paths = EdgeSet(second), [[first[0]]]
    for place in range(1, len(first)):
        if not common.has(first[place - 1], first[place]):
            paths.append([])
        paths[-1].append(first[place])
    tour = paths.pop(rng.below(len(paths)))
    while paths:
        ends = [costs.cost(tour[-1], path[end]) for path in paths for end in (0, -1)]
        place, backwards = divmod(ends.index(min(ends)), 2)
        tour += paths.pop(place)[:: -1 if backwards else 1]
    return tour
