"""The generator, distances, archives and indicators."""

from __future__ import annotations

from math import isfinite
from typing import Any

from reference.core.metrics import METRICS
from reference.core.rng import Random
from reference.oracle import schema
from reference.oracle.schema import Field, Operation, Values
from reference.pareto import indicators
from reference.pareto.nd_tree import new_archive

_METRICS = [name for name in METRICS if name != "EUCLIDEAN"]


def _random(seed: int, count: int, bound: int) -> Values:
    rng = Random(seed)
    words = [rng.word() for _ in range(count)]
    return {
        "words": words,
        "below": [rng.below(bound) for _ in range(count)],
        "permutation": rng.permutation(count),
    }


def _draw_points(rng: Random, size: int, earlier: Values) -> list[list[float]]:
    """Halves and three-four-five triangles put distances exactly between two integers."""
    width, style = METRICS[earlier["metric"]].dimensions, rng.below(3)
    if style == 0:
        return [[rng.between(-8900, 8900) / 100 for _ in range(width)] for _ in range(size)]
    steps = (1.5, 2.0, 0.5) if style == 1 else (0.5, 3.0, 1.0)
    return [[rng.between(-4, 4) * step for step in steps[:width]] for _ in range(size)]


def _are_points(value: Any, earlier: Values) -> bool:
    width = METRICS[earlier["metric"]].dimensions
    return (
        isinstance(value, list)
        and 0 < len(value) <= 2000
        and all(
            isinstance(point, list)
            and len(point) == width
            and all(type(x) in (int, float) and abs(x) <= 1e12 and isfinite(x) for x in point)
            for point in value
        )
    )


def _points(name: str, like: str = "") -> Field:
    def accepts(value: Any, earlier: Values) -> bool:
        if not isinstance(value, list) or not value or not isinstance(value[0], list):
            return False
        width = len(earlier[like][0] if like else value[0])
        return 2 <= width <= 8 and schema.is_table(value, None, width)

    def draw(rng: Random, size: int, earlier: Values) -> list[list[int]]:
        width = len(earlier[like][0]) if like else rng.choice((2, 2, 3, 4))
        most = rng.choice((3, 8, 30, 20_000))
        return [[rng.below(most) for _ in range(width)] for _ in range(size)]

    return Field(
        name,
        f"points with as many objectives as {like}" if like else "points of 2 to 8 objectives",
        accepts,
        draw,
    )


def _archive(points: list[list[int]]) -> Values:
    archive = new_archive(len(points[0]))
    accepted = [
        archive.update(tuple(point), place) is not None for place, point in enumerate(points)
    ]
    return {"accepted": accepted, "kept": [member.solution for member in archive]}


def _is_archive(given: Values, output: Values, expected: Values) -> bool:
    kept, ours = ([given["points"][i] for i in each["kept"]] for each in (output, expected))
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
    lambda value, _: bool(value) and schema.is_table(value, None, 2),
    lambda rng, size, _: [[rng.below(size), rng.below(size)] for _ in range(size)],
)
_ARCHIVE = (
    "The points are offered in order to an empty archive. All objectives are minimised. A point is "
    "refused if a member is no worse in every objective; else it enters, and the members that it "
    "dominates leave. `accepted`: a boolean for each point. `kept`: the indexes of the final "
    "members, in lexicographic order of their points. Valid: `kept` names the same points, once "
    "each, in any order."
)

OPERATIONS = (
    Operation(
        "random",
        "",
        (
            schema.SEED,
            schema.integer("count", 0, 10_000, (1, 12)),
            schema.integer("bound", 1, 2**31, (1, 2**31)),
        ),
        _random,
        "From one generator, in this order: `words`, `count` calls of word(); `below`, `count` "
        "calls of below(bound); `permutation`, permutation(count).",
    ),
    Operation(
        "distances",
        "",
        (
            schema.one_of("metric", _METRICS),
            Field(
                "points",
                "points of 2 coordinates, or 3 for _3D and XRAY",
                _are_points,
                _draw_points,
            ),
        ),
        lambda metric, points: {"costs": METRICS[metric](points).rows()},
        "`costs`: the matrix of distances, with a zero diagonal. The formulas are in porting.md.",
        cases=200,
    ),
    Operation(
        "archive_2d", "Carvalho et al. 2018, Sec. 3", (_PAIRS,), _archive, _ARCHIVE, _is_archive, 30
    ),
    Operation(
        "archive",
        "Carvalho et al. 2018, Sec. 3",
        (_points("points"),),
        _archive,
        "As `archive_2d`, for any number of objectives.",
        _is_archive,
        60,
    ),
    Operation(
        "indicators",
        "Carvalho et al. 2018, Sec. 4.1; Martí et al. 2011, Sec. 6",
        (
            _points("points"),
            _points("reference_set", "points"),
            schema.integer("k", 1, 100, (1, 5)),
        ),
        _indicators,
        "All objectives are minimised. `hypervolume`: of `points`, up to the nadir of "
        "`reference_set`. `epsilon`: the additive indicator. `dominated`: how many points of "
        "`reference_set` one of `points` dominates; an equal point does not. `k_distance`: the "
        "mean and the largest Euclidean distance from each of `points` to its k-th nearest other "
        "one, or to the farthest if there are fewer; 0 for a single point.",
    ),
)
