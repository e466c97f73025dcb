"""Path relinking between tours, by 2-exchanges."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from reference.core import events
from reference.core.context import Context
from reference.core.tours import EdgeSet, positions_of
from reference.motsp.instance import Instance
from reference.pareto.archive import Archive, Objectives


def relink_archive(instance: Instance, NS: Archive, context: Context) -> None:
    """Lust and Teghem, Sec. 2.2.3: a path from each member to the next, by the first objective."""
    members = list(NS)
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
    """Lust and Teghem, Sec. 2.2.3: each step's objectives, tour and distance to the guiding tour.

    A step takes the exchange nearest to the line between the two points; on ties, the lowest
    places. The path ends early where no 2-exchange reduces the distance.
    """
    tour, goal = list(starting), EdgeSet(guiding)
    z = origin = instance.z(tour)
    direction = [b - a for a, b in zip(origin, instance.z(guiding))]
    distance = sum(not goal.has(tour[i - 1], tour[i]) for i in range(len(tour)))
    while True:
        steps = []
        for i, j, closer in _reducing_exchanges(tour, goal):
            a, b, c, d = tour[i], tour[i + 1], tour[j], tour[(j + 1) % len(tour)]
            after = tuple(v + w[a][c] + w[b][d] - w[a][b] - w[c][d] for v, w in zip(z, instance.w))
            steps.append((_off_line(after, origin, direction), i, j, closer, after))
        if not steps:
            return
        _, i, j, closer, z = min(steps)
        tour, distance = tour[: i + 1] + tour[j:i:-1] + tour[j + 1 :], distance - closer
        yield z, tour, distance


def _reducing_exchanges(tour: list[int], goal: EdgeSet) -> Iterator[tuple[int, int, int]]:
    """Such an exchange adds an edge of the guiding tour, so only those edges need a look."""
    n, place = len(tour), positions_of(tour)
    for u in range(n):
        if 1 < abs(place[u] - place[goal.suc[u]]) < n - 1:
            for back in (0, 1):
                i, j = sorted(((place[u] - back) % n, (place[goal.suc[u]] - back) % n))
                a, b, c, d = tour[i], tour[i + 1], tour[j], tour[(j + 1) % n]
                closer = goal.has(a, c) + goal.has(b, d) - goal.has(a, b) - goal.has(c, d)
                if closer > 0:
                    yield i, j, closer


def _off_line(z: Objectives, origin: Objectives, direction: list[int]) -> int:
    """The squared distance from the line, times the squared length of its direction."""
    v = [a - b for a, b in zip(z, origin)]
    along = sum(a * b for a, b in zip(v, direction))
    return sum(a * a for a in v) * sum(b * b for b in direction) - along * along
