"""Families of cases for Helsgaun's steps: 1-trees, the ascent, moves, chains and trials."""

from __future__ import annotations

from functools import partial

from reference.core.budget import Budget
from reference.core.costs import Matrix, MatrixCosts
from reference.core.rng import Random
from reference.oracle._families import matrices, shapes
from reference.oracle._families.family import GROWS_TO, LARGE, Family, spread
from reference.oracle.operations._moves import trial_output
from reference.oracle.schema import Values


def _tree(rng: Random, size: int) -> Values:
    """Penalties of about the size of the costs, so that they decide the tree."""
    costs = matrices.in_turn(rng, max(3, size))
    reach = rng.choice((0, 2, 20, min(10**9, max(costs[0]) // 4)))
    return {"costs": costs, "pi": [rng.between(-reach, reach) for _ in costs]}


def _candidates(rng: Random, size: int) -> Values:
    return {**_tree(rng, size), "count": rng.choice((1, 5, 5, 8, 50))}


def _ascent(rng: Random, size: int) -> Values:
    """Periods of up to 100 iterations, in which the step can grow, and the period too."""
    costs = matrices.in_turn(rng, max(3, size))
    period = rng.choice((1, 2, 3, 5, 8, 20, 40, 100)) if size <= 32 else 12
    return {"costs": costs, "precision": rng.choice((1, 10, 100, 100, 1000)), "period": period}


def _shape(rng: Random) -> shapes.Shape:
    return shapes.SEQUENTIAL[rng.seed % len(shapes.SEQUENTIAL)]


def _exchange(shortest: int, rng: Random, size: int) -> Values:
    tour, t = shapes.tour_with(rng, size, _shape(rng), shortest)
    first = rng.below(len(tour))
    tour = tour[first:] + tour[:first]
    if rng.below(2) == 0:
        tour.reverse()
    return {"costs": [[0] * len(tour) for _ in tour], "tour": tour, "t": t}


def _gainful(rng: Random, size: int) -> Values:
    shape = _shape(rng)
    tour, t = shapes.tour_with(rng, size, shape, shortest=2)
    return {**shapes.planted(rng, tour, [t], gain=1), "move_type": rng.between(shape.k, 5)}


def _not_gainful(rng: Random, size: int) -> Values:
    shape = _shape(rng)
    tour, t = shapes.tour_with(rng, size, shape, shortest=2)
    return {**shapes.planted(rng, tour, [t], gain=0), "move_type": shape.k}


def _borderline(rng: Random, size: int) -> Values:
    """Removed edges may meet, gains are close to 0, and the move may be one edge too long."""
    shape = _shape(rng)
    tour, t = shapes.tour_with(rng, max(4, size), shape, shortest=1)
    planted = shapes.planted(rng, tour, [t], gain=rng.between(-1, 1), doubt=3)
    return {**planted, "move_type": max(2, shape.k - rng.choice((0, 0, 0, 1)))}


def _split_and_join(shortest: int, rng: Random, size: int) -> Values:
    shape, split = shapes.NON_SEQUENTIAL[rng.seed % len(shapes.NON_SEQUENTIAL)]
    tour, t = shapes.tour_with(rng, size, shape, shortest)
    if shortest == 1:
        return shapes.planted(rng, tour, [t[:split], t[split:]], rng.between(0, 1), doubt=3)
    return shapes.planted(rng, tour, [t[:split], t[split:]], gain=1)


def _search(rng: Random, size: int) -> Values:
    """A random tour, and candidates in an order that says nothing of their lengths."""
    costs = matrices.in_turn(rng, max(4, size))
    candidates = MatrixCosts(costs).nearest(rng.choice((2, 3, 5, 5, 7)), Budget())
    for row in candidates:
        rng.shuffle(row)
    return {"costs": costs, "tour": rng.permutation(len(costs)), "candidates": candidates}


def _near_an_optimum(rng: Random, size: int) -> Values:
    """A tour that is hard to improve, so that moves are deep and chains are long.

    It begins with one of its longer edges, which gives a chain some gain to spend.
    """
    search = _search(rng, size)
    descent: Values = {"move_type": rng.between(2, 3), "best_tour": [], "known": []}
    tour = trial_output(**search, **descent, extra_pruning=False, non_sequential=False)["tour"]
    return {**search, "tour": _from_a_long_edge(rng, tour, search["costs"])}


def _from_a_long_edge(rng: Random, tour: list[int], costs: Matrix) -> list[int]:
    places = [rng.below(len(tour)) for _ in range(4)]
    place = max(places, key=lambda place: costs[tour[place - 1]][tour[place]])
    return tour[place - 1 :] + tour[: place - 1]


def _asymmetric(rng: Random, size: int) -> Values:
    """The size counts the nodes of the answer, which are two for each city."""
    return {"costs": matrices.skewed(rng, matrices.in_turn(rng, max(2, size // 2)))}


_SIZES = [*spread(8, 32, 45), *LARGE]
_ONE_FOR_EACH_SHAPE = spread(10, 20, len(shapes.SEQUENTIAL))
_TREES = {"varied": Family(_tree, _SIZES, GROWS_TO)}

FAMILIES = {
    "one_tree": _TREES,
    "alpha": _TREES,
    "candidates": {"varied": Family(_candidates, _SIZES, GROWS_TO)},
    "sparse_one_tree": _TREES,
    "ascent": {"long": Family(_ascent, [*spread(5, 32, 90), 130, 300])},
    "feasible": {
        "shapes": Family(partial(_exchange, 2), _ONE_FOR_EACH_SHAPE),
        "edges that meet": Family(partial(_exchange, 1), spread(5, 9, len(shapes.SEQUENTIAL))),
        "long pieces": Family(partial(_exchange, 1), [*[32] * 20, *LARGE * 4], GROWS_TO),
    },
    "best_move": {
        "gainful": Family(_gainful, _ONE_FOR_EACH_SHAPE),
        "not gainful": Family(_not_gainful, _ONE_FOR_EACH_SHAPE),
        "borderline": Family(_borderline, spread(5, 10, len(shapes.SEQUENTIAL))),
        "deep": Family(_near_an_optimum, [*spread(8, 32, 200), *LARGE]),
    },
    "chain": {"long": Family(_near_an_optimum, [*spread(8, 32, 200), *LARGE])},
    "non_sequential_move": {
        "shapes": Family(partial(_split_and_join, 2), spread(10, 16, len(shapes.NON_SEQUENTIAL))),
        "borderline": Family(partial(_split_and_join, 1), spread(6, 10, 300)),
        "late": Family(_near_an_optimum, [*spread(8, 32, 150), *LARGE]),
    },
    "trial": {
        "from afar": Family(_search, [*spread(8, 32, 30), 130]),
        "from near": Family(_near_an_optimum, spread(8, 32, 30)),
    },
    "initial_tour": {"varied": Family(_search, _SIZES, GROWS_TO)},
    "jonker_volgenant": {"varied": Family(_asymmetric, [*spread(4, 32, 18), 300])},
}
