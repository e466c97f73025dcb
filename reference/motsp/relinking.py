"""Path relinking between tours, by 2-exchanges.

Two tours that are neighbours on the front share many edges, and tours that mix their edges tend to
lie between them. Path relinking walks from the starting tour towards the guiding tour, and offers
the archive each tour on the way. The distance of a tour is the number of its edges that the guiding
tour lacks, and every step reduces it.

A step is a 2-exchange. It removes the edges (a, b) and (c, d), where a is at place i and c at a
later place j, and adds (a, c) and (b, d).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from reference.core import events
from reference.core.context import Context
from reference.core.tours import EdgeSet, positions_of, tour_edges
from reference.motsp.instance import Instance
from reference.pareto.archive import Archive, Objectives


def relink_archive(instance: Instance, NS: Archive, context: Context) -> None:
    """Lust and Teghem, Sec. 2.2.3: walk from each member to the next, by the first objective."""
    members = list(NS)  # an archive lists its members in that order
    for starting, guiding in zip(members, members[1:]):
        for z, tour, distance in path(instance, starting.solution, guiding.solution):
            instance.store(NS, z, tour, context)
            if context.trace:
                context.trace.emit(events.RELINK_STEP, z, distance)
            if context.budget.spent():
                return


def path(
    instance: Instance, starting: Sequence[int], guiding: Sequence[int]
) -> Iterator[tuple[Objectives, list[int], int]]:
    """Lust and Teghem, Sec. 2.2.3: walk from the starting tour towards the guiding tour.

    After each step it yields the objectives, the tour, and its distance from the guiding tour.
    Of the exchanges that reduce the distance, a step takes the one whose point is nearest to the
    line through the points of the two given tours. Ties go to the lowest i, and then the lowest j.
    """
    goal = EdgeSet(guiding)
    origin = instance.z(starting)
    direction = _difference(instance.z(guiding), origin)

    tour = list(starting)
    z = origin
    distance = sum(1 for u, v in tour_edges(tour) if not goal.has(u, v))
    # Departs: the paper's path joins the two tours, but ours may end short of the guiding tour. The
    # paper allows only exchanges that reduce the distance, and at some tours there is none.
    while exchanges := _reducing_exchanges(tour, goal):
        ranked = []
        for i, j in exchanges:
            z_new = _objectives_after(instance, tour, z, i, j)
            ranked.append((_distance_from_line(z_new, origin, direction), i, j, z_new))
        _, i, j, z = min(ranked)  # the nearest to the line, and on ties the lowest i and j
        distance -= _reduction(tour, i, j, goal)
        tour = tour[: i + 1] + tour[j:i:-1] + tour[j + 1 :]  # the part from b to c is reversed
        yield z, tour, distance


def _reducing_exchanges(tour: list[int], goal: EdgeSet) -> list[tuple[int, int]]:
    """The places (i, j) of the exchanges that reduce the distance. Some are listed twice.

    Such an exchange adds an edge (u, v) of the guiding tour that this tour lacks. Only two
    exchanges do: one removes the edges after u and v, and the other removes the edges before them.
    """
    n = len(tour)
    place = positions_of(tour)
    exchanges = []
    for u in range(n):
        v = goal.suc[u]  # the node after u in the guiding tour
        apart = abs(place[u] - place[v])
        if apart <= 1 or apart == n - 1:  # the tour has this edge already
            continue
        after = place[u], place[v]
        before = (place[u] - 1) % n, (place[v] - 1) % n
        for places in (after, before):
            i, j = sorted(places)
            if _reduction(tour, i, j, goal) > 0:
                exchanges.append((i, j))
    return exchanges


def _ends(tour: list[int], i: int, j: int) -> tuple[int, int, int, int]:
    """The nodes a, b, c and d of an exchange."""
    return tour[i], tour[i + 1], tour[j], tour[(j + 1) % len(tour)]


def _reduction(tour: list[int], i: int, j: int, goal: EdgeSet) -> int:
    """By how much an exchange reduces the distance: the guiding edges added, less those removed."""
    a, b, c, d = _ends(tour, i, j)
    reduction = 0
    if goal.has(a, c):
        reduction += 1
    if goal.has(b, d):
        reduction += 1
    if goal.has(a, b):
        reduction -= 1
    if goal.has(c, d):
        reduction -= 1
    return reduction


def _objectives_after(
    instance: Instance, tour: list[int], z: Objectives, i: int, j: int
) -> Objectives:
    """The objectives after an exchange, where z holds those before it."""
    a, b, c, d = _ends(tour, i, j)
    return tuple([z_k + w[a][c] + w[b][d] - w[a][b] - w[c][d] for z_k, w in zip(z, instance.w)])


def _distance_from_line(z: Objectives, origin: Objectives, direction: list[int]) -> int:
    """A whole number that grows with the distance of z from the line through `origin`.

    By Pythagoras, the squared distance is |offset|² - (offset · direction)² / |direction|². We
    multiply that by |direction|², which is the same for every z.
    """
    offset = _difference(z, origin)
    return _dot(offset, offset) * _dot(direction, direction) - _dot(offset, direction) ** 2


def _difference(x: Sequence[int], y: Sequence[int]) -> list[int]:
    return [x_k - y_k for x_k, y_k in zip(x, y)]


def _dot(x: Sequence[int], y: Sequence[int]) -> int:
    return sum([x_k * y_k for x_k, y_k in zip(x, y)])
