"""Examples that are too large to solve, and so are built around their best solutions.

Tours follow Arthur and Frendewey, as in Helsgaun 2000, Sec. 6.1. An edge costs a price for the
cluster that it leaves, a price for the one that it enters, and an extra. Every tour pays all the
prices, so only the extras tell tours apart. In the TSP, each node is a cluster of its own.
"""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from itertools import product
from math import sqrt
from random import Random
from typing import Any

from reference.core.costs import Edge
from reference.core.feasibility import arcs
from reference.core.scaling import Number
from reference.pareto import indicators
from reference.strategies._example import Example
from reference.strategies._scope import Scope, lattice_width

_Point = tuple[int, int]

_MOST_CHOICES = 4  # between two orders of a pair of nodes, so a front has up to 16 points
_SHARE_MISSING = 0.5  # of the edges that may be missing


def tour(rng: Random, scope: Scope, n: int) -> Example:
    """A TSP whose planted tour pays no extras, or takes only the shortest steps of a lattice."""
    best = _shuffled(rng, n)
    return Example(**_costs_around(rng, scope, best, list(range(n))), solution=_from_lowest(best))


def cluster_tour(rng: Random, scope: Scope, n: int, m: int) -> Example:
    """A GTSP of m clusters, planted as a TSP is."""
    nodes = _shuffled(rng, n)
    best = nodes[:m]
    cluster_of = [rng.randrange(m) for _ in range(n)]
    for k, v in enumerate(best):
        cluster_of[v] = k
    clusters = sorted([v for v in range(n) if cluster_of[v] == k] for k in range(m))
    costs = _costs_around(rng, scope, best, cluster_of)
    return Example(**costs, clusters=clusters, solution=_from_lowest(best))


def tour_front(rng: Random, scope: Scope, n: int, objectives: int) -> Example:
    """A tour with a few choices: it passes four nodes as a b c d, or else as a c b d.

    Only the edges a b and a c have extras among those of these tours, and no other tour keeps to
    their edges. Any other edge has an extra of at least all of theirs together. So whatever tour
    uses one is no better than a planted one, and the front is that of the planted tours.
    """
    base = _shuffled(rng, n)
    places = range(0, 4 * min(_MOST_CHOICES, (n - 1) // 4), 4)
    tours = []
    for swaps in product((False, True), repeat=len(places)):
        nodes = list(base)
        for place, is_swapped in zip(places, swaps):
            if is_swapped:
                nodes[place + 1], nodes[place + 2] = nodes[place + 2], nodes[place + 1]
        tours.append(nodes)

    largest = (scope.high - scope.low) // (4 * len(places))
    planted = {edge: 0 for nodes in tours for edge in arcs(nodes, closed=True)}
    missing = _missing(rng, scope, n, planted)
    matrices = []
    for _ in range(objectives):
        extras = dict(planted)
        for place in places:
            a, b, c = base[place : place + 3]
            extras[a, b] = rng.randint(0, largest)
            extras[a, c] = rng.randint(0, largest)
        least = largest * len(places)
        matrices.append(_priced(rng, scope, list(range(n)), extras, least, missing))
    return Example(matrices=matrices, solutions=list(map(_from_lowest, tours)))


def route(rng: Random, scope: Scope, n: int, m: int, objectives: int, max_score: int) -> Example:
    """Orienteering in which the limit allows m legs and no more, for no leg is shorter than theirs.

    The planted route visits m - 2 nodes whose scores no other node beats in any objective. Its last
    visit may go to any of the remaining nodes that none of those dominates.
    """
    others = [v + 1 for v in _shuffled(rng, n - 1)]
    sure, remaining = others[: m - 2], others[m - 2 :]
    rows = [[0] * objectives for _ in range(n)]
    for v in sure:
        rows[v] = [rng.randint(max_score // 2, max_score) for _ in range(objectives)]
    for v in remaining:
        rows[v] = [rng.randint(0, max_score // 2) for _ in range(objectives)]
    points = indicators.minimised([rows[v] for v in remaining], [True] * objectives)
    lasts = [remaining[points.index(point)] for point in indicators.nondominated(points)]
    routes = [[0, *sure, last, 0] for last in lasts]

    costs: dict[str, Any]
    if scope.has_points:
        located, limit = _on_a_lattice(rng, scope, n, routes[0][:-1])
        costs = {"points": located}
    else:
        least = max(1, scope.low)
        leg = rng.randint(least, max(least, scope.high // 4))
        planted = {edge for nodes in routes for edge in arcs(nodes, closed=False)}
        units: list[list[Any]] = [rng.choices(range(leg, scope.high + 1), k=n) for _ in range(n)]
        for i, j in _missing(rng, scope, n, planted):
            units[i][j] = None
        for i, j in planted:
            units[i][j] = leg
            if scope.symmetric:
                units[j][i] = leg
        costs = {"matrix": shown_matrix(scope, units)}
        limit = m * leg
    return Example(**costs, **scores_and_limit(scope, rows, limit), solutions=routes)


def scores_and_limit(scope: Scope, rows: list[list[int]], limit: int) -> dict[str, Any]:
    """An example's arguments `scores` and `max_length`.

    A decimal limit lies halfway between two lengths, so that rounding in a sum decides nothing.
    """
    max_length: Number = limit
    if scope.decimals:
        max_length = (2 * limit + 1) / (2 * 10**scope.decimals)
    scores = rows if len(rows[0]) > 1 else [score for (score,) in rows]
    return {"scores": scores, "max_length": max_length}


def shown_matrix(scope: Scope, units: Sequence[Sequence[int | None]]) -> list[list[Number]]:
    """The costs as the user sees them. If they are symmetric, those above the diagonal count."""
    matrix = [list(map(scope.shown, row)) for row in units]
    for i, row in enumerate(matrix):
        row[i] = 0
        if scope.symmetric:
            row[:i] = [matrix[j][i] for j in range(i)]
    return matrix


def _shuffled(rng: Random, n: int) -> list[int]:
    return rng.sample(range(n), n)


def _from_lowest(nodes: list[int]) -> list[int]:
    first = nodes.index(min(nodes))
    return nodes[first:] + nodes[:first]


def _costs_around(
    rng: Random, scope: Scope, best: list[int], cluster_of: list[int]
) -> dict[str, Any]:
    """An example's argument `points` or `matrix`, under which this tour is optimal."""
    n = len(cluster_of)
    if scope.has_points:
        points, _ = _on_a_lattice(rng, scope, n, best)
        return {"points": points}
    extras = dict.fromkeys(arcs(best, closed=True), 0)
    return {"matrix": _priced(rng, scope, cluster_of, extras, 0, _missing(rng, scope, n, extras))}


def _missing(rng: Random, scope: Scope, n: int, planted: Container[Edge]) -> list[Edge]:
    """Edges that may be left out, since no planted solution uses them in either direction."""
    if not scope.missing_edges:
        return []
    pairs = product(range(n), repeat=2)
    unused = [(i, j) for i, j in pairs if (i, j) not in planted and (j, i) not in planted]
    return [edge for edge in unused if rng.random() < _SHARE_MISSING]


def _priced(
    rng: Random,
    scope: Scope,
    cluster_of: list[int],
    extras: Mapping[Edge, int],
    least_extra: int,
    missing: list[Edge],
) -> list[list[Number]]:
    """A matrix of prices and extras. An edge without a given extra gets at least `least_extra`."""
    n = len(cluster_of)
    highest_price = (scope.high - scope.low) // 4
    highest_extra = scope.high - scope.low - 2 * highest_price
    leaving = [rng.randint(0, highest_price) for _ in range(n)]
    entering = leaving if scope.symmetric else [rng.randint(0, highest_price) for _ in range(n)]

    extra = [rng.choices(range(least_extra, highest_extra + 1), k=n) for _ in range(n)]
    for (i, j), given in extras.items():
        extra[i][j] = given
        if scope.symmetric:
            extra[j][i] = given
    units: list[list[int | None]] = []
    for i in range(n):
        price = scope.low + leaving[cluster_of[i]]
        units.append([price + entering[cluster_of[j]] + extra[i][j] for j in range(n)])
    for i, j in missing:
        units[i][j] = None
    return shown_matrix(scope, units)


def _on_a_lattice(rng: Random, scope: Scope, n: int, best: list[int]) -> tuple[list[_Point], int]:
    """Different points of a square lattice, and the length of the tour `best` through some of them.

    No tour of as many points is shorter. Each of its edges is one step, the least that there is,
    but for one diagonal if their number is odd: steps alone return only after an even number.
    """
    width = lattice_width(n)
    cycle = _lattice_cycle(rng, width, len(best))
    free = sorted(set(product(range(width), repeat=2)) - set(cycle))
    rng.shuffle(free)
    place = dict(zip(best, cycle))
    step = rng.randint(1, scope.side // (width - 1))
    points = [place[v] if v in place else free.pop() for v in range(n)]
    length = len(best) * step
    if len(best) % 2:
        length += int(sqrt(2 * step * step) + 0.5) - step
    return [(x * step, y * step) for x, y in points], length


def _lattice_cycle(rng: Random, width: int, m: int) -> list[_Point]:
    """A cycle of m points, anticlockwise around a random tree of blocks of two by two points."""
    x, y = 2 * rng.randrange(width // 2), 2 * rng.randrange(width // 2)
    cycle = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)]
    corner = 3  # the place of a point at which the cycle turns
    while len(cycle) < m:
        i = rng.randrange(len(cycle))
        (px, py), (qx, qy) = cycle[i - 1], cycle[i]
        dx, dy = qy - py, px - qx  # outwards
        is_side_of_a_block = (px // 2, py // 2) == (qx // 2, qy // 2)
        is_inside = 0 <= px + dx < width and 0 <= py + dy < width
        if is_side_of_a_block and is_inside and (px + dx, py + dy) not in cycle:
            depths = [1, 2] if m - len(cycle) > 2 else [1]
            outwards = [(px + k * dx, py + k * dy) for k in depths]
            back = [(qx + k * dx, qy + k * dy) for k in reversed(depths)]
            cycle[i:i] = outwards + back
            corner = i + len(outwards)
    if m % 2:
        del cycle[corner]
    return cycle[:m]
