"""MEMOX, a memetic algorithm, with data perturbation.

Each iteration takes a first parent from where the archive is thinnest, and a second parent from
close by. It crosses them, and improves the offspring by Lin-Kernighan under a weighted sum that
suits the first parent. On the true costs, that would only find the supported tours of phase one
again. So each cost is first changed a little at random, which leads to the tours between them.

Density and closeness are measured in the objective space, where `places` says where the members
lie: places[k][i] is objective k of member i, scaled so that all objectives count alike. A parent is
named by its index i. The paper gives no parameter values, so all those here are our choice.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from heapq import nsmallest

from reference.core import events
from reference.core.context import Context
from reference.core.costs import Costs
from reference.core.rng import Random
from reference.core.tours import EdgeSet
from reference.motsp.weighted import Aggregated, WeightedSums, improve
from reference.pareto.archive import Archive, Member

_RESOLUTION = 2**20  # a scaled objective is a whole number below this
_PER_CELL = 4  # members to a cell of the hypergrid, if they were spread evenly over a front
_MATES = 10  # the second parent is one of this many nearest members
_MARGIN_PARTS = 512  # the margin in `weights_for` is an objective's range divided by this
_FIXED_POINT = 2**80  # stands for 1 in a reciprocal, so that the result is a large whole number
_STEPS_PER_PERCENT = 100  # a perturbation is drawn in hundredths of a percent
_TRIALS = 1  # many quick searches find more new points than a few deep ones
_MOVE_TYPE = 3  # for the same reason, the basic move is 3-opt


def memox(
    sums: WeightedSums, NS: Archive, iterations: int, perturbation: int, context: Context
) -> None:
    """Lust and Teghem, Sec. 2.2.2: cross two close members, and improve the offspring by LK."""
    instance = sums.instance
    rng = context.rng
    for _ in range(iterations):
        # Choose the parents.
        members = list(NS)
        places = scaled_objectives(members)
        first = least_crowded(places, rng)
        second = close_mate(places, first, rng)

        # Aggregate the objectives to suit the first parent, and perturb the data.
        weights = sums.normalised(weights_for(members, first, places))
        costs = sums.aggregate(weights, context.budget)
        costs = perturb(costs, perturbation, instance.cities, context)

        # Cross the parents, and improve the offspring under the perturbed costs.
        offspring = crossover(members[first].solution, members[second].solution, costs, rng)
        # Lin-Kernighan borrows the node penalties pi of phase one's most similar weighted sum.
        nearest = sums.nearest_solved(weights)
        pi = nearest.pi if nearest else [0] * instance.n
        tour = improve(costs, pi, _TRIALS, context.for_subproblem(offspring), _MOVE_TYPE)

        # The archive judges the result by the true costs.
        z = instance.z(tour)
        instance.store(NS, z, tour, context)
        if context.trace:
            parents = members[first].objectives, members[second].objectives
            context.trace.emit(events.OFFSPRING, *parents, z)


def scaled_objectives(members: list[Member]) -> list[list[int]]:
    """A column for each objective, with the members' own range of values mapped to 0 .. 2²⁰ - 1."""
    columns = []
    for k in range(len(members[0].objectives)):
        column = [member.objectives[k] for member in members]
        low = min(column)
        width = max(column) - low + 1
        columns.append([(z - low) * _RESOLUTION // width for z in column])
    return columns


def least_crowded(places: list[list[int]], rng: Random) -> int:
    """Lust and Teghem, Sec. 2.2.2: a random member among those of minimal density.

    The density of a member is the number of members in its cell of the hypergrid.
    """
    cells = _hypergrid_cells(places, rng)
    density = Counter(cells)
    least = min(density.values())
    return rng.choice([i for i in range(len(cells)) if density[cells[i]] == least])


def _hypergrid_cells(places: list[list[int]], rng: Random) -> list[int]:
    """Lust and Teghem, Sec. 2.2.2: the number of each member's cell in the dynamic hypergrid.

    The grid spans the archive, and gets finer as the archive grows. It is shifted by a random part
    of a cell, so that no lone member is chosen for ever.
    """
    p = len(places)
    size = len(places[0])
    # A front has one dimension less than its space, so it meets about divisions^(p - 1) cells.
    divisions = 1
    while divisions ** (p - 1) * _PER_CELL < size:
        divisions += 1
    # A cell's number has one digit for each objective. The shift adds a last slice to each axis.
    slices = divisions + 1
    cells = [0] * size
    for column in places:
        shift = rng.below(_RESOLUTION)
        for i in range(size):
            digit = (column[i] * divisions + shift) // _RESOLUTION
            cells[i] = cells[i] * slices + digit
    return cells


def close_mate(places: list[list[int]], first: int, rng: Random) -> int:
    """Lust and Teghem, Sec. 2.2.2: a random one of the ten members nearest to the first parent.

    The distance is the sum of the scaled differences, and ties go to the earlier member. The only
    member of an archive is its own mate.
    """
    size = len(places[0])
    distance = [0] * size
    for column in places:
        for i in range(size):
            distance[i] += abs(column[i] - column[first])
    others = [i for i in range(size) if i != first]
    mates = nsmallest(_MATES, others, key=distance.__getitem__)
    if not mates:
        mates = [first]
    return rng.choice(mates)


def weights_for(members: list[Member], first: int, places: list[list[int]]) -> list[int]:
    """Lust and Teghem, Sec. 2.2.2: the better the parent is in an objective, the more it weighs.

    A weight is inversely proportional to the parent's distance from the archive's best value. If
    the front were a hyperbola, the parent would be its best point under just these weights. A small
    margin is added to the distance, so that it is never 0.
    """
    weights = []
    for k in range(len(places)):
        column = [member.objectives[k] for member in members]
        best = min(column)
        width = max(column) - best + 1
        # This is distance + width / _MARGIN_PARTS, multiplied so as to stay whole.
        distance_with_margin = _MARGIN_PARTS * (column[first] - best) + width
        weights.append(_FIXED_POINT // distance_with_margin)
    return weights


def perturb(costs: Aggregated, percent: int, cities: int, context: Context) -> Aggregated:
    """Lust and Teghem, Sec. 2.2.2: change each cost by a random share of up to `percent`.

    The matrix is changed in place. Only edges among the first `cities` nodes are, since the edges
    of a depot hold the ends of an open path where they belong.
    """
    matrix = costs.matrix
    most = percent * _STEPS_PER_PERCENT
    for i in range(cities):
        context.budget.check()
        for j in range(i):
            steps = context.rng.between(-most, most)
            matrix[i][j] += matrix[i][j] * steps // (100 * _STEPS_PER_PERCENT)
            matrix[j][i] = matrix[i][j]
    return costs


def crossover(first: Sequence[int], second: Sequence[int], costs: Costs, rng: Random) -> list[int]:
    """Lust and Teghem, Sec. 2.2.2: keep the parents' common paths, and join them greedily.

    The offspring begins with a random path, and always goes on to the path with the nearest end.
    Ties go to the earliest path, and to its head before its tail.
    """
    paths = _common_paths(first, second)
    tour = paths.pop(rng.below(len(paths)))
    while paths:
        to_head = [costs.cost(tour[-1], path[0]) for path in paths]
        to_tail = [costs.cost(tour[-1], path[-1]) for path in paths]
        to_nearer_end = list(map(min, to_head, to_tail))
        nearest = to_nearer_end.index(min(to_nearer_end))
        path = paths.pop(nearest)
        if to_tail[nearest] < to_head[nearest]:
            path.reverse()
        tour += path
    return tour


def _common_paths(first: Sequence[int], second: Sequence[int]) -> list[list[int]]:
    """The list `first`, cut at each edge that the tour `second` lacks."""
    second_edges = EdgeSet(second)
    paths = [[first[0]]]
    for u, v in zip(first, first[1:]):
        if second_edges.has(u, v):
            paths[-1].append(v)
        else:
            paths.append([v])
    return paths
