"""The families of costs. Each is made to bring out a kind of mistake that solvers have."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from math import inf, isqrt
from typing import Callable, NamedTuple

from reference.core.costs import Edge
from reference.core.feasibility import arcs
from reference.core.limits import MAX_MAGNITUDE
from reference.core.metrics import METRICS
from reference.core.rng import Random
from reference.core.scaling import Number
from reference.oracle._perverse import perverse, west_east_tour
from reference.oracle.blackbox._cases import KINDS, Table

_USUAL_COSTS = 1000
_NEAR_OUR_LIMIT = MAX_MAGNITUDE * 95 // 100  # of the costs that our own readers take


class Wish(NamedTuple):
    """What a family is asked for. If it plants a tour, then it makes `tour` optimal.

    That tour may leave out nodes. No other tour through as many nodes is then shorter.
    """

    n: int
    tour: list[int]
    is_symmetric: bool
    metric: str
    max_cost: int

    @property
    def usual(self) -> int:
        """The scale of ordinary costs. No family goes beyond eight times that."""
        return max(1, min(_USUAL_COSTS, self.max_cost // 8))


Draw = Callable[[Random, Wish], Table]


@dataclass(frozen=True)
class Family:
    """It draws `points`, or a `matrix`, or both."""

    name: str
    points: Draw | None = None
    matrix: Draw | None = None
    plants: bool = False
    keeps_triangles: bool = True  # no edge costs more than a way round by another node
    sizes: range = range(1, 10**6)
    kinds: Sequence[str] = KINDS


def _below(rng: Random, bound: int) -> int:
    """As `rng.below`, for bounds of up to 64 bits."""
    return ((rng.word() << 32 | rng.word()) * bound) >> 64


# Points


def _in_a_square(rng: Random, n: int, side: int) -> Table:
    return [[_below(rng, side), _below(rng, side)] for _ in range(n)]


def _uniform(rng: Random, wish: Wish) -> Table:
    return _in_a_square(rng, wish.n, wish.usual)


def _duplicates(rng: Random, wish: Wish) -> Table:
    """Half the points lie on others, or now and then all on one."""
    count = 1 if rng.below(6) == 0 else (wish.n + 1) // 2
    places = _in_a_square(rng, count, wish.usual)
    points = [list(places[v % count]) for v in range(wish.n)]
    rng.shuffle(points)
    return points


def _collinear(rng: Random, wish: Wish) -> Table:
    """Distinct points on a line that is level, upright or slanted."""
    dx, dy = rng.choice(((1, 0), (0, 1), (1, 1), (3, 4)))
    steps = rng.permutation(max(wish.n, wish.usual // 4))[: wish.n]
    return [[step * dx, step * dy] for step in steps]


def _clustered(rng: Random, wish: Wish) -> Table:
    """Tight heaps far apart, so that a node's nearest neighbours are all in its own heap."""
    centres = _in_a_square(rng, rng.between(2, 2 + wish.n // 12), 3 * wish.usual)
    offsets = _in_a_square(rng, wish.n, 1 + wish.usual // 20)
    return [[a + b for a, b in zip(rng.choice(centres), offset)] for offset in offsets]


def _lattice(rng: Random, wish: Wish) -> Table:
    """Points of a grid. The planted tour takes only steps to a neighbour, so none is shorter."""
    ring = _ring_of_cells(rng, len(wish.tour))
    cell_of = dict(zip(wish.tour, ring))
    taken = set(ring)
    for v in range(wish.n):
        x, y = rng.choice(ring)
        while v not in cell_of:  # walk to a free cell
            x, y = x + rng.between(-1, 1), y + rng.between(-1, 1)
            if (x, y) not in taken:
                cell_of[v] = x, y
                taken.add((x, y))
    left, bottom = min(x for x, _ in taken), min(y for _, y in taken)
    spacing = max(1, wish.usual // 100)
    cells = [cell_of[v] for v in range(wish.n)]
    return [[spacing * (x - left), spacing * (y - bottom)] for x, y in cells]


def _ring_of_cells(rng: Random, length: int) -> list[tuple[int, int]]:
    """A closed walk of at least four cells. It grows by pushing one of its steps sideways.

    Such a walk has an even length. For an odd one, the last cell comes twice.
    """
    ring = [(0, 0), (1, 0), (1, 1), (0, 1)]
    taken = set(ring)
    while len(ring) + 2 <= length:
        place = rng.below(len(ring))
        (x, y), (u, v) = ring[place - 1], ring[place]
        side = rng.choice((-1, 1))
        dx, dy = side * (v - y), side * (u - x)
        detour = [(x + dx, y + dy), (u + dx, v + dy)]
        if taken.isdisjoint(detour):
            ring[place:place] = detour
            taken.update(detour)
    return (ring + ring[-1:])[:length]


def _beside_boundaries(rng: Random, wish: Wish) -> Table:
    """A chain whose steps single precision rounds the wrong way, although doubles have no doubt."""
    points: Table = [[0, 0]]
    for _ in range(wish.n - 1):
        m = rng.between(60, 300)
        k = m * m
        # The lengths are just below k + 1/2, just above k - 1/2 and k, and just above k for ATT.
        dx, dy = rng.choice(((k, m), (k, m), (k - 1, m), (k, 1), (3 * k + 1, k - 3)))
        x, y = points[-1]
        points.append([x + dx, y + dy])
    return points


def _halves(rng: Random, wish: Wish) -> Table:
    """Steps of exactly an even number and a half. TSPLIB rounds them up, and `round` does not."""
    points: Table = [[0, 0]]
    for _ in range(wish.n - 1):
        x, _ = points[-1]
        points.append([x + 2 * rng.between(1, 20) + 0.5, 0])
    return points


def _far_apart(side: int, rng: Random, wish: Wish) -> Table:
    """No distance is so near a boundary that two sound formulas in doubles could disagree."""
    measure = METRICS[wish.metric]([(0, 0)]).measure
    less, more = 1 - 1e-15, 1 + 1e-15

    def is_clear(dx: Number, dy: Number) -> bool:
        return measure(dx * less, dy * less, 0) == measure(dx * more, dy * more, 0)

    points: Table = []
    while len(points) < wish.n:
        ((x, y),) = _in_a_square(rng, 1, side)
        if all(is_clear(x - u, y - v) for u, v in points):
            points.append([x, y])
    return points


def _negative_points(rng: Random, wish: Wish) -> Table:
    return [[x - wish.usual // 2 for x in point] for point in _uniform(rng, wish)]


def _decimal_points(rng: Random, wish: Wish) -> Table:
    return [[x / 64 for x in point] for point in _in_a_square(rng, wish.n, 64 * wish.usual)]


# Matrices


def _drawn(wish: Wish, cost: Callable[[int, int], Number]) -> Table:
    matrix: Table = [[0] * wish.n for _ in range(wish.n)]
    for i in range(wish.n):
        for j in range(i):
            matrix[i][j] = cost(i, j)
            matrix[j][i] = matrix[i][j] if wish.is_symmetric else cost(j, i)
    return matrix


def _planted_arcs(wish: Wish) -> set[Edge]:
    forward = arcs(wish.tour, closed=True)
    backward = [(j, i) for i, j in forward] if wish.is_symmetric else []
    return {*forward, *backward}


def _distances(draw_points: Draw, rng: Random, wish: Wish) -> Table:
    """Distances rounded up, which keeps the triangle inequality.

    Asymmetric costs add a toll of one to two units to each trip between two places. That keeps the
    inequality too, and the planted tour pays the least toll.
    """
    places = [(int(x), int(y)) for x, y in draw_points(rng, wish)]
    unit = max(1, wish.usual // 10)
    tolls = {(places[i], places[j]): unit for i, j in _planted_arcs(wish)}

    def cost(i: int, j: int) -> int:
        (x, y), (u, v) = trip = places[i], places[j]
        if (x, y) == (u, v):
            return 0
        distance = isqrt((x - u) ** 2 + (y - v) ** 2 - 1) + 1
        if wish.is_symmetric:
            return distance
        return distance + tolls.setdefault(trip, rng.between(unit, 2 * unit))

    return _drawn(wish, cost)


def _between(low: int, high: int, rng: Random, wish: Wish) -> Table:
    return _drawn(wish, lambda i, j: low + _below(rng, high - low + 1))


def _non_metric(rng: Random, wish: Wish) -> Table:
    return _between(1, wish.usual, rng, wish)


def _ties(rng: Random, wish: Wish) -> Table:
    """Two or three different costs, or just one."""
    low, high = rng.choice(((1, 2), (2, 4), (2, 4), (5, 5)))
    return _between(low, high, rng, wish)


def _zeros(rng: Random, wish: Wish) -> Table:
    """About two edges at each node are free, or now and then most of them."""
    one_in = 2 if rng.below(4) == 0 else max(2, wish.n // 2)
    return _drawn(wish, lambda i, j: 0 if rng.below(one_in) == 0 else rng.between(1, wish.usual))


def _planted(rng: Random, wish: Wish) -> Table:
    """After Arthur and Frendewey (1988): an edge costs a[i] + a[j], and more if it is not planted.

    Every tour pays each a[v] twice. If tours choose their nodes, all a[v] are the same.
    """
    visits_all = len(wish.tour) == wish.n
    a = [rng.between(1, wish.usual) if visits_all else wish.usual for _ in range(wish.n)]
    planted = _planted_arcs(wish)
    return _drawn(
        wish, lambda i, j: a[i] + a[j] + (0 if (i, j) in planted else rng.below(wish.usual))
    )


def _perverse(rng: Random, wish: Wish) -> Table:
    """The diamonds of Helsgaun 2000, Sec. 6.4, numbered so that their one best tour is ours."""
    k = wish.n // 8
    costs = perverse(k).costs
    node = dict(zip(wish.tour, west_east_tour(k)))
    return _drawn(wish, lambda i, j: costs.cost(node[i], node[j]))


def _at_least(low: int, most: int, rng: Random, wish: Wish) -> Table:
    """Costs of at least `low`. They differ either much, or only in their last digits."""
    spread = min(low, rng.choice((low, _USUAL_COSTS, 10)))
    return _between(low, min(most, low + spread), rng, wish)


def _large_costs(level: int, rng: Random, wish: Wish) -> Table:
    return _at_least(level, 2 * level, rng, wish)


def _large_sums(level: int, rng: Random, wish: Wish) -> Table:
    """Each cost is below the level, and a tour is beyond it."""
    low = min(2 * level // len(wish.tour) + 1, level // 2, _NEAR_OUR_LIMIT)
    return _at_least(low, min(level - 1, MAX_MAGNITUDE), rng, wish)


def _at_the_limit(rng: Random, wish: Wish) -> Table:
    return _drawn(wish, lambda i, j: wish.max_cost - _below(rng, wish.max_cost // 2 + 1))


def _negative(rng: Random, wish: Wish) -> Table:
    return _between(-wish.usual, rng.choice((-1, wish.usual)), rng, wish)


def _decimal(rng: Random, wish: Wish) -> Table:
    """Hundredths from t to 2t. Where t is small, rounding to whole numbers loses everything."""
    low = rng.choice((25, 100 * wish.usual))
    return _drawn(wish, lambda i, j: rng.between(low, 2 * low) / 100)


def _missing(rng: Random, wish: Wish) -> Table:
    """Half the edges are missing, but none of the given tour, so that there is a solution."""
    kept = _planted_arcs(wish)
    return _drawn(
        wish, lambda i, j: rng.between(1, wish.usual) if (i, j) in kept or rng.below(2) else inf
    )


def _of_points(name: str, points: Draw, plants: bool = False) -> Family:
    return Family(name, points, partial(_distances, points), plants)


def _beyond(bits: int) -> list[Family]:
    """Two families: tours beyond 2**bits, and single costs beyond it."""
    level = 2**bits
    sums_points: Draw | None = partial(_far_apart, level * 2 // 3)
    costs_points: Draw | None = partial(_far_apart, level * 4)
    if bits > 32:  # doubles cannot measure such distances to a unit
        sums_points = costs_points = None
    # Up to 40 nodes, every sum fits into 63 bits with room to spare.
    fewest = max(2, 1 + level // _NEAR_OUR_LIMIT)
    return [
        Family(f"sums-2^{bits}", sums_points, partial(_large_sums, level), sizes=range(fewest, 41)),
        Family(f"costs-2^{bits}", costs_points, partial(_large_costs, level), sizes=range(2, 41)),
    ]


UNIFORM = _of_points("uniform", _uniform)
PERVERSE = Family(
    "perverse",
    matrix=_perverse,
    plants=True,
    keeps_triangles=False,
    sizes=range(8, 2001, 8),
    kinds=("tsp", "atsp"),
)
USUAL = (
    UNIFORM,
    Family("non-metric", matrix=_non_metric, keeps_triangles=False),
    Family("ties", matrix=_ties),
    Family("zeros", matrix=_zeros, keeps_triangles=False),
    _of_points("duplicates", _duplicates),
    _of_points("collinear", _collinear),
    _of_points("clustered", _clustered),
    _of_points("lattice", _lattice, plants=True),
    Family("planted", matrix=_planted, plants=True, keeps_triangles=False),
    PERVERSE,
    Family("rounding", points=_beside_boundaries, sizes=range(2, 41)),
    Family("halves", points=_halves, sizes=range(2, 41)),
    *(family for bits in (16, 24, 31, 53) for family in _beyond(bits)),
)
AT_THE_LIMIT = Family("max-cost", matrix=_at_the_limit)
ON_REQUEST = (
    Family(
        "negative",
        _negative_points,
        _negative,
        keeps_triangles=False,
        kinds=("tsp", "atsp", "gtsp", "motsp"),
    ),
    Family("decimal", _decimal_points, _decimal),
    Family("missing", matrix=_missing, keeps_triangles=False),
)
