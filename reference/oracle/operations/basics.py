"""The generator, distances, archives and indicators."""

from __future__ import annotations

from math import isfinite
from typing import Any

from reference.core.costs import Point
from reference.core.metrics import METRICS
from reference.core.rng import Random
from reference.oracle import schema
from reference.oracle.schema import Field, Operation, Values
from reference.pareto import indicators
from reference.pareto.nd_tree import new_archive

_METRICS = [name for name in METRICS if name != "EUCLIDEAN"]
_MOST_POINTS = 2000


def _random(seed: int, count: int, bound: int) -> Values:
    rng = Random(seed)
    words = [rng.word() for _ in range(count)]
    below = [rng.below(bound) for _ in range(count)]
    permutation = rng.permutation(count)
    return {"words": words, "below": below, "permutation": permutation}


def _distances(metric: str, points: list[Point]) -> Values:
    return {"costs": METRICS[metric](points).rows()}


def _draw_points(rng: Random, size: int, earlier: Values) -> list[list[float]]:
    """Points with two decimals that are valid latitudes, or else points on a small grid.

    The grids have halves and three-four-five triangles, which put distances exactly between
    two integers.
    """
    width = METRICS[earlier["metric"]].dimensions
    steps = rng.choice((None, (1.5, 2.0, 0.5), (0.5, 3.0, 1.0)))  # of the grid, along each axis
    if steps is None:
        return [[rng.between(-8900, 8900) / 100 for _ in range(width)] for _ in range(size)]
    return [[rng.between(-4, 4) * step for step in steps[:width]] for _ in range(size)]


def _are_points(value: Any, earlier: Values) -> bool:
    width = METRICS[earlier["metric"]].dimensions

    def is_coordinate(x: Any) -> bool:
        return type(x) in (int, float) and abs(x) <= schema.LARGEST and isfinite(x)

    def is_point(point: Any) -> bool:
        return isinstance(point, list) and len(point) == width and all(map(is_coordinate, point))

    return isinstance(value, list) and 0 < len(value) <= _MOST_POINTS and all(map(is_point, value))


def _points(name: str, like: str = "") -> Field:
    """A field for objective vectors, which are as long as those of the field `like`, if given."""

    def accepts(value: Any, earlier: Values) -> bool:
        if not isinstance(value, list) or not value or not isinstance(value[0], list):
            return False
        width = len(earlier[like][0] if like else value[0])
        return 2 <= width <= 8 and schema.is_table(value, None, width)

    def draw(rng: Random, size: int, earlier: Values) -> list[list[int]]:
        width = len(earlier[like][0]) if like else rng.choice((2, 2, 3, 4))
        most = rng.choice((3, 8, 30, 20_000))
        return [[rng.below(most) for _ in range(width)] for _ in range(size)]

    meaning = f"points with as many objectives as {like}" if like else "points of 2 to 8 objectives"
    return Field(name, meaning, accepts, draw)


def _archive(points: list[list[int]]) -> Values:
    archive = new_archive(len(points[0]))
    accepted = []
    for place, point in enumerate(points):
        member = archive.update(tuple(point), place)
        accepted.append(member is not None)
    return {"accepted": accepted, "kept": [member.solution for member in archive]}


def _is_archive(given: Values, output: Values, expected: Values) -> bool:
    kept = [given["points"][i] for i in output["kept"]]
    ours = [given["points"][i] for i in expected["kept"]]
    return min(output["kept"]) >= 0 and sorted(kept) == ours


def _indicators(points: list[list[int]], reference_set: list[list[int]], k: int) -> Values:
    mean, largest = indicators.k_distance(points, k)
    return {
        "hypervolume": indicators.hypervolume(points, indicators.nadir(reference_set)),
        "epsilon": indicators.additive_epsilon(points, reference_set),
        "dominated": indicators.dominated_count(points, reference_set),
        "k_distance": [mean, largest],
    }


_PAIRS = Field(
    "points",
    "one or more pairs of integers",
    accepts=lambda value, _: bool(value) and schema.is_table(value, None, 2),
    draw=lambda rng, size, _: [[rng.below(size), rng.below(size)] for _ in range(size)],
)

OPERATIONS = (
    Operation(
        name="random",
        paper="",
        fields=(
            schema.SEED,
            schema.integer("count", 0, 10_000, (1, 12)),
            schema.integer("bound", 1, 2**31, (1, 2**31)),
        ),
        answer=_random,
        returns=(
            "One generator gives all three outputs, in this order. `words` holds `count` calls "
            "of word(), `below` holds `count` calls of below(bound), and `permutation` is "
            "permutation(count)."
        ),
    ),
    Operation(
        name="distances",
        paper="",
        fields=(
            schema.one_of("metric", _METRICS),
            Field(
                "points",
                "points of 2 coordinates, or 3 for _3D and XRAY",
                accepts=_are_points,
                draw=_draw_points,
            ),
        ),
        answer=_distances,
        returns=(
            "`costs`: the matrix of distances, with a zero diagonal. The formulas are in "
            "porting.md."
        ),
        cases=200,
    ),
    Operation(
        name="archive_2d",
        paper="Carvalho et al. 2018, Sec. 3",
        fields=(_PAIRS,),
        answer=_archive,
        returns=(
            "The points are offered in order to an empty archive. All objectives are "
            "minimised. A point is refused if a member is no worse in every objective. "
            "Otherwise it enters, and the members that it dominates leave.\n\n"
            "`accepted` says for each point whether it entered. `kept` lists the indexes of "
            "the final members, in lexicographic order of their points."
        ),
        validity="`kept` names the same points, once each, in any order.",
        is_valid=_is_archive,
        largest=30,
    ),
    Operation(
        name="archive",
        paper="Carvalho et al. 2018, Sec. 3",
        fields=(_points("points"),),
        answer=_archive,
        returns="As `archive_2d`, for any number of objectives.",
        is_valid=_is_archive,
        largest=60,
    ),
    Operation(
        name="indicators",
        paper="Carvalho et al. 2018, Sec. 4.1; Martí et al. 2011, Sec. 6",
        fields=(
            _points("points"),
            _points("reference_set", "points"),
            schema.integer("k", 1, 100, (1, 5)),
        ),
        answer=_indicators,
        returns=(
            "All objectives are minimised, and repeated points each count.\n\n"
            "`hypervolume` is that of `points`, up to the nadir, which holds the largest value "
            "of each objective in `reference_set`. A point that is not below the nadir in "
            "every objective adds nothing.\n\n"
            "`epsilon` is the additive epsilon. For a point z of `points` and a point r of "
            "`reference_set`, take the largest z_k - r_k. For each r take the least of these "
            "over all z, and then take the largest over all r.\n\n"
            "`dominated` counts the points of `reference_set` that some point of `points` "
            "dominates. An equal point does not dominate.\n\n"
            "`k_distance` lists the mean and the largest Euclidean distance from each of "
            "`points` to its k-th nearest other one, or to the farthest if there are fewer. "
            "For a single point both are 0. These two numbers need agree with ours to nine "
            "digits only."
        ),
    ),
)
