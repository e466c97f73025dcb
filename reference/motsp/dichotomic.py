"""Phase one: an approximation of the supported efficient solutions."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, islice

from reference.core import events
from reference.core.budget import OutOfTime
from reference.core.context import Context
from reference.motsp.instance import Instance
from reference.motsp.weighted import WeightedSums
from reference.pareto.archive import Archive, Member, SortedArchive
from reference.pareto.nd_tree import new_archive
from reference.tsp.construction import nearest_neighbour_tour


def phase_one(
    sums: WeightedSums, trials: int, context: Context, most: int | None = None
) -> Archive:
    """Carvalho et al. 2018, Sec. 3: the dichotomic scheme on each pair of objectives.

    `most` caps the problems solved for a pair, which the papers do not.
    """
    instance = sums.instance
    NS, pairs = new_archive(instance.p), list(combinations(range(instance.p), 2))
    context.phase("phase one")
    if context.initial:
        instance.store(NS, instance.z(context.initial), context.initial, context)
    for place, (a, b) in enumerate(pairs if instance.n > 3 else ()):
        share = context.with_share(1 / (len(pairs) - place))
        with suppress(OutOfTime):
            scheme = dichotomic_scheme(sums, a, b, trials, share.for_subproblem())
            for weights, tour in islice(scheme, most):
                instance.store(NS, instance.z(tour), tour, context)
                if context.trace:
                    context.trace.emit(events.SUPPORTED, weights, instance.z(tour))
    if context.budget.cut or instance.n <= 3:
        spread_greedy_tours(instance, NS, context)
    return NS


def dichotomic_scheme(
    sums: WeightedSums, a: int, b: int, trials: int, context: Context
) -> Iterator[tuple[list[int], list[int]]]:
    """Lust and Teghem, Sec. 2.1: Aneja and Nair's scheme for objectives a and b; weights and tours.

    Each step takes two neighbours on the convex hull of all that has been found, and solves the
    problem whose weights are normal to the line through them. Each pair is tried once, so the
    scheme ends whatever the heuristic returns. The widest gap goes first, so that it can be cut
    short at any time.
    """
    instance, found = sums.instance, SortedArchive()
    tried: set[tuple[int, ...]] = set()

    def solve(weight_a: int, weight_b: int, start: list[int] | None) -> tuple[list[int], list[int]]:
        shares = [weight_a if k == a else weight_b if k == b else 0 for k in range(instance.p)]
        weights = sums.normalised(shares)
        costs = sums.aggregate(weights, context.budget)
        # Departs: only the two extreme problems start from nearest neighbour tours. The others
        # start from the tour of a neighbour on the hull, which is far closer to their optimum.
        start = start or nearest_neighbour_tour(costs, context.rng.below(costs.n), context.budget)
        tour = sums.solve(weights, costs, trials, context.for_subproblem(start))
        z = instance.z(tour)
        found.update((z[a], z[b]), tour)
        return weights, tour

    yield solve(1, 0, None)
    yield solve(0, 1, None)
    while (gap := widest_gap(found, tried)) is not None:
        (left_a, left_b), (right_a, right_b) = gap[0].objectives, gap[1].objectives
        yield solve(left_b - right_b, right_a - left_a, gap[0].solution)


def widest_gap(found: Archive, tried: set[tuple[int, ...]]) -> tuple[Member, Member] | None:
    """The untried hull neighbours that span the largest box, the leftmost on ties. Marks them."""
    hull: list[Member] = []
    for member in found:
        while len(hull) > 1 and not _is_below(hull[-1], hull[-2], member):
            hull.pop()
        hull.append(member)
    gaps = [(l, r) for l, r in zip(hull, hull[1:]) if l.objectives + r.objectives not in tried]
    if not gaps:
        return None
    left, right = max(gaps, key=_area)
    tried.add(left.objectives + right.objectives)
    return left, right


def _area(gap: tuple[Member, Member]) -> int:
    (x0, y0), (x1, y1) = gap[0].objectives, gap[1].objectives
    return (x1 - x0) * (y0 - y1)


def _is_below(middle: Member, left: Member, right: Member) -> bool:
    (x0, y0), (x, y), (x1, y1) = left.objectives, middle.objectives, right.objectives
    return (y - y0) * (x1 - x0) < (y1 - y0) * (x - x0)


def spread_greedy_tours(instance: Instance, NS: Archive, context: Context) -> None:
    """Nearest neighbour tours for each objective and for each pair's sum, whatever the time.

    They keep the archive spread over the whole front when phase one was cut short.
    """
    pairs = [(k, k) for k in range(instance.p)] + list(combinations(range(instance.p), 2))
    for a, b in pairs[: max(3, 10**8 // instance.n**2)]:
        tour, waiting = [0], list(range(1, instance.n))
        while waiting:
            row_a, row_b, best = instance.w[a][tour[-1]], instance.w[b][tour[-1]], waiting[0]
            for j in waiting:
                if row_a[j] + row_b[j] < row_a[best] + row_b[best]:
                    best = j
            waiting.remove(best)
            tour.append(best)
        instance.store(NS, instance.z(tour), tour, context)
