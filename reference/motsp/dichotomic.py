"""Phase one: an approximation of the supported efficient solutions.

A tour is supported if it is the shortest under some weighted sum of the objectives. With two
objectives, the points of such tours lie on the lower convex hull of the front. The dichotomic
scheme of Aneja and Nair finds the corners of that hull. It first minimises each objective alone.
Then it takes a gap between two neighbouring corners, and chooses the weights under which both
are equally long. A shorter tour lies below the line through them, and splits the gap in two.

The letters a and b name the two objectives of one run of the scheme. In their plane, x is the value
of a, and y is the value of b.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, islice

from reference.core import events
from reference.core.budget import OutOfTime
from reference.core.context import Context
from reference.core.costs import Matrix
from reference.motsp.instance import Instance
from reference.motsp.weighted import WeightedSums
from reference.pareto.archive import Archive, Member, SortedArchive
from reference.pareto.nd_tree import new_archive
from reference.tsp.construction import nearest_neighbour_tour

# Greedy tours are built when the time is already up, and each takes n² steps. They get this many
# steps in all, but never fewer tours than the two ends and the middle of a two-objective front.
_GREEDY_STEPS = 10**8
_FEWEST_GREEDY_TOURS = 3


def phase_one(
    sums: WeightedSums, trials: int, context: Context, most: int | None = None
) -> Archive:
    """Carvalho et al. 2018, Sec. 3: the dichotomic scheme on each pair of objectives.

    Returns the archive NS of the tours that it finds. `trials` is the number of trials of `lkh` for
    each weighted sum. `most` caps the number of sums for each pair, and only `auto` sets it.
    """
    instance = sums.instance
    NS = new_archive(instance.p)
    context.phase("phase one")
    if context.initial:
        instance.store(NS, instance.z(context.initial), context.initial, context)
    if instance.n <= 3:  # there is only one tour, and any construction finds it
        spread_greedy_tours(instance, NS, context)
        return NS

    pairs = list(combinations(range(instance.p), 2))
    for done, (a, b) in enumerate(pairs):
        # The pairs that are left share the time that is left equally.
        share = context.with_share(1 / (len(pairs) - done))
        scheme = dichotomic_scheme(sums, a, b, trials, share.for_subproblem())
        with suppress(OutOfTime):
            for weights, tour in islice(scheme, most):
                z = instance.z(tour)
                instance.store(NS, z, tour, context)
                if context.trace:
                    context.trace.emit(events.SUPPORTED, weights, z)
    # Departs: the papers always finish phase one. If a time limit cuts ours short, whole parts of
    # the front may have no tour yet, so greedy tours stand in for them.
    if context.budget.cut:
        spread_greedy_tours(instance, NS, context)
    return NS


def dichotomic_scheme(
    sums: WeightedSums, a: int, b: int, trials: int, context: Context
) -> Iterator[tuple[list[int], list[int]]]:
    """Lust and Teghem, Sec. 2.1: Aneja and Nair's scheme, which yields each sum's weights and tour.

    The sums are solved by a heuristic, so a later tour may show that an earlier one is no corner.
    The hull is therefore taken anew at each step, over all that has been found. Each gap is tried
    once, so the scheme ends whatever the heuristic returns. The widest gap goes first, so that the
    scheme can be cut short at any time.
    """
    instance = sums.instance
    found = SortedArchive()  # the tours so far, judged by the objectives a and b alone
    tried: set[tuple[int, ...]] = set()  # the gaps so far, each as the coordinates of its corners

    def solve(weight_a: int, weight_b: int, start: list[int] | None) -> tuple[list[int], list[int]]:
        """Solve one weighted sum, and add its tour to `found`. Returns its weights and tour."""
        proportions = [0] * instance.p
        proportions[a] = weight_a
        proportions[b] = weight_b
        weights = sums.normalised(proportions)
        costs = sums.aggregate(weights, context.budget)
        # Departs: only the two extreme problems start from nearest neighbour tours. The others
        # start from the tour of a neighbour on the hull, which is far closer to their optimum.
        if start is None:
            start = nearest_neighbour_tour(costs, context.rng.below(costs.n), context.budget)
        tour = sums.solve(weights, costs, trials, context.for_subproblem(start))
        z = instance.z(tour)
        found.update((z[a], z[b]), tour)
        return weights, tour

    # The two ends of the hull are the shortest tours in a alone and in b alone.
    yield solve(1, 0, start=None)
    yield solve(0, 1, start=None)
    while (gap := widest_gap(found, tried)) is not None:
        left, right = gap
        x_left, y_left = left.objectives
        x_right, y_right = right.objectives
        # Under these weights, the tours of the two corners are equally long.
        yield solve(y_left - y_right, x_right - x_left, start=left.solution)


def widest_gap(found: Archive, tried: set[tuple[int, ...]]) -> tuple[Member, Member] | None:
    """The two neighbouring corners of the hull that span the largest box, the leftmost on ties.

    Gaps in `tried` are passed over, and the chosen one is added to it. Returns None if every gap
    has been tried.
    """
    hull = _lower_hull(found)
    gaps = [gap for gap in zip(hull, hull[1:]) if _coordinates(gap) not in tried]
    if not gaps:
        return None
    widest = max(gaps, key=_area)
    tried.add(_coordinates(widest))
    return widest


def _lower_hull(found: Archive) -> list[Member]:
    """The corners of the lower convex hull, from left to right, by Andrew's monotone chain."""
    hull: list[Member] = []
    for member in found:
        # The last corner stays one only if it is below the line from its predecessor to `member`.
        while len(hull) > 1 and not _is_below(hull[-1], hull[-2], member):
            hull.pop()
        hull.append(member)
    return hull


def _is_below(middle: Member, left: Member, right: Member) -> bool:
    """Whether the middle point lies strictly below the line through the other two."""
    x, y = middle.objectives
    x_left, y_left = left.objectives
    x_right, y_right = right.objectives
    # The slope from left to middle must be below that from left to right, here multiplied out.
    return (y - y_left) * (x_right - x_left) < (y_right - y_left) * (x - x_left)


def _coordinates(gap: tuple[Member, Member]) -> tuple[int, ...]:
    left, right = gap
    return (*left.objectives, *right.objectives)


def _area(gap: tuple[Member, Member]) -> int:
    x_left, y_left, x_right, y_right = _coordinates(gap)
    return (x_right - x_left) * (y_left - y_right)


def spread_greedy_tours(instance: Instance, NS: Archive, context: Context) -> None:
    """Offer NS a nearest neighbour tour for each objective, and for the sum of each pair.

    They keep the archive spread over the whole front when phase one was cut short, so they are
    built even if the budget is spent.
    """
    alone = [(k, k) for k in range(instance.p)]  # w_k + w_k gives the same tour as w_k
    pairs = list(combinations(range(instance.p), 2))
    affordable = max(_FEWEST_GREEDY_TOURS, _GREEDY_STEPS // instance.n**2)
    for a, b in islice(alone + pairs, affordable):
        tour = _greedy_tour(instance.w[a], instance.w[b])
        instance.store(NS, instance.z(tour), tour, context)


def _greedy_tour(w_a: Matrix, w_b: Matrix) -> list[int]:
    """The nearest neighbour tour from node 0 under w_a + w_b. Ties go to the lowest node."""
    tour = [0]
    waiting = list(range(1, len(w_a)))
    while waiting:
        row_a, row_b = w_a[tour[-1]], w_b[tour[-1]]
        nearest = waiting[0]
        for j in waiting:
            if row_a[j] + row_b[j] < row_a[nearest] + row_b[nearest]:
                nearest = j
        waiting.remove(nearest)
        tour.append(nearest)
    return tour
