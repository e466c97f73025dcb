"""The building blocks and the algorithms of Carvalho et al. 2018, and of Lust and Teghem."""

from __future__ import annotations

from typing import Any

from reference.core.context import Context
from reference.core.costs import Matrix
from reference.core.problems import MultiObjectiveTSP, Problem
from reference.core.rng import Random
from reference.core.tours import normal_form, tour_edges
from reference.motsp.dichotomic import phase_one, widest_gap
from reference.motsp.instance import Instance
from reference.motsp.memox import crossover
from reference.motsp.mlk import MLK, invert_path
from reference.motsp.pls import pls_angel, pls_paquete, two_exchange
from reference.motsp.relinking import path
from reference.motsp.weighted import WeightedSums
from reference.oracle import schema
from reference.oracle.local_optimality import uncovered_neighbour
from reference.oracle.operations.whole import has_values, is_front, matrix, whole
from reference.oracle.schema import Field, Operation, Values
from reference.pareto.archive import Archive, SortedArchive
from reference.pareto.nd_tree import new_archive

_C, _L = "Carvalho et al. 2018, ", "Lust and Teghem, "


def _are_objectives(value: Any, _: Values) -> bool:
    if not isinstance(value, list) or not 2 <= len(value) <= 8:
        return False
    return all(schema.is_matrix(w, 4, True) and len(w) == len(value[0]) for w in value)


_OBJECTIVES = Field(
    "objectives",
    "2 to 8 symmetric matrices of one size, at least 4, with zero diagonals",
    _are_objectives,
    lambda rng, size, _: [
        schema.draw_matrix(rng, max(4, size)) for _ in range(rng.choice((2, 2, 3)))
    ],
    "matrices",
)


def _problem(given: Values) -> MultiObjectiveTSP:
    first, *others = map(matrix, given["objectives"])
    return MultiObjectiveTSP(first, other_costs=others)


def _front(archive: Archive) -> Values:
    return {
        "front": [
            {"objectives": list(z), "tour": normal_form(list(tour))} for z, tour in archive.front()
        ]
    }


def _start(
    objectives: list[Matrix], tour: list[int], alpha: int, both_ends: bool, prose: bool
) -> Values:
    PS = MLK(alpha, both_ends, prose).start(Instance(objectives), tour, Context())
    for member in PS:
        member.solution = invert_path(*member.solution)
    return _front(PS)


def _is_front(given: Values, output: Values, expected: Values) -> bool:
    return bool(output["front"]) == bool(expected["front"]) and is_front(
        _problem(given), output["front"]
    )


def _local_search(objectives: list[Matrix], tour: list[int], scheme: str, seed: int) -> Values:
    instance = Instance(objectives)
    NS = new_archive(len(objectives))
    context = Context(Random(seed))
    instance.store(NS, instance.z(tour), tour, context)
    (pls_angel if scheme == "angel" else pls_paquete)(instance, NS, two_exchange, context)
    return _front(NS)


def _is_local_optimum_set(given: Values, output: Values, expected: Values) -> bool:
    tours = [entry["tour"] for entry in output["front"]]
    return (
        _is_front(given, output, expected) and uncovered_neighbour(_problem(given), tours) is None
    )


def _weights(points: list[list[int]]) -> Values:
    found, tried, weights = SortedArchive(), set[tuple[int, ...]](), []
    for point in points:
        found.update(tuple(point), None)
    while gap := widest_gap(found, tried):
        (x0, y0), (x1, y1) = gap[0].objectives, gap[1].objectives
        weights.append([y0 - y1, x1 - x0])
    return {"weights": weights}


def _phase_one(objectives: list[Matrix], seed: int) -> Values:
    return _front(phase_one(WeightedSums(Instance(objectives)), 1, Context(Random(seed))))


def _relink(objectives: list[Matrix], starting: list[int], guiding: list[int]) -> Values:
    steps = path(Instance(objectives), starting, guiding)
    return {
        "steps": [
            {"objectives": list(z), "tour": tour, "distance": distance}
            for z, tour, distance in steps
        ]
    }


def _is_relinking(given: Values, output: Values, expected: Values) -> bool:
    problem: Problem = _problem(given)
    goal, before = set(tour_edges(given["guiding"])), set(tour_edges(given["starting"]))
    for step in output["steps"]:
        edges = set(tour_edges(step["tour"]))
        is_closer = len(edges - before) == 2 and step["distance"] == len(edges - goal) < len(
            before - goal
        )
        if not is_closer or not has_values(problem, [step["tour"]], step["objectives"]):
            return False
        before = edges
    last = output["steps"][-1]["tour"] if output["steps"] else given["starting"]
    return not _relink(given["objectives"], last, given["guiding"])["steps"]


def _is_offspring(given: Values, output: Values, expected: Values) -> bool:
    common = set(tour_edges(given["first"])[1:]) & set(tour_edges(given["second"]))
    return schema.is_permutation(output["tour"], len(given["first"])) and common <= set(
        tour_edges(output["tour"])
    )


_POINTS = Field(
    "points",
    "points of two objectives",
    lambda value, _: schema.is_table(value, None, 2),
    lambda rng, size, _: [
        [x, 144 // (x + 1) + rng.below(3)] for x in (rng.below(24) for _ in range(size))
    ],
)
_MLK = {"alpha": (1, 4), "both_ends": None, "prose": None}
_TRIALS = {"max_trials": (1, 2)}
_SOURCE = "The source that `explain.py NAME --all` prints states each order and tie."

OPERATIONS = (
    Operation(
        "mlk_start",
        _C + "Algs. 1 and 2",
        (
            _OBJECTIVES,
            schema.tour(),
            schema.integer("alpha", 1, 50, (1, 4)),
            schema.flag("both_ends"),
            schema.flag("prose"),
        ),
        _start,
        "`front`: the set PS. The paths begin at tour[0], tour[1], ...; with `both_ends`, each is "
        "followed by its reverse. Edges (u, v) go along the path, and v = a is no move. Line 18 "
        "takes the first objective, then the first edge, with the highest gain, and ignores R. "
        "With `prose`, line 8 compares with s, and lines 18 and 19 use G + g. Valid: feasible "
        "tours with true objectives, none dominated.",
        _is_front,
        10,
    ),
    Operation(
        "pareto_local_search",
        _C + "Alg. 3",
        (_OBJECTIVES, schema.tour(), schema.one_of("scheme", ("paquete", "angel")), schema.SEED),
        _local_search,
        "`front`: PLS from one tour. A neighbour reverses the places i + 1 to j, by i and then by "
        "j from i + 2; members keep their nodes in that order. After an exploration, its new "
        "members that are still in the archive are appended to a list. Paquete's scheme draws "
        "from it with take(), and skips the dominated. Angel's explores the whole list in order, "
        "and the next list is what that added and is still in the archive. Valid: any Pareto "
        "local optimum set.",
        _is_local_optimum_set,
        8,
        40,
    ),
    Operation(
        "dichotomic_weights",
        _L + "Sec. 2.1",
        (_POINTS,),
        _weights,
        "`weights`: [y0 - y1, x1 - x0] for each two neighbouring corners of the lower convex hull "
        "of the nondominated points, by descending product, the leftmost on ties. Valid: in any "
        "order.",
        lambda _, output, expected: sorted(output["weights"]) == sorted(expected["weights"]),
    ),
    Operation(
        "phase_one",
        _L + "Sec. 2.1",
        (_OBJECTIVES, schema.SEED),
        _phase_one,
        f"`front`: phase one with one trial for each sum. {_SOURCE} Valid: as for `mlk_start`.",
        _is_front,
        7,
        10,
    ),
    Operation(
        "tour_relinking",
        _L + "Sec. 2.2.3",
        (_OBJECTIVES, schema.tour("starting"), schema.tour("guiding")),
        _relink,
        "`steps`: each with its `objectives`, its `tour` as it stands, and its `distance`, the "
        "number of its edges that `guiding` lacks. Of the reversals of places i + 1 to j that "
        "reduce the distance, a step takes the one nearest to the line through the two given "
        "points; on ties, or if the points coincide, the lowest i and then j. Valid: any such "
        "steps until none is left.",
        _is_relinking,
    ),
    Operation(
        "crossover",
        _L + "Sec. 2.2.2",
        (schema.costs(4), schema.tour("first"), schema.tour("second"), schema.SEED),
        lambda costs, first, second, seed: {
            "tour": crossover(first, second, matrix(costs), Random(seed))
        },
        "`tour`: cut the list `first` at each edge that `second` lacks. Begin with piece "
        "below(pieces), and always go on to the piece with the nearest end; on ties the earliest, "
        "and its head. Valid: any tour that keeps the pieces whole.",
        _is_offspring,
        8,
    ),
    *(
        whole(name.replace("-", "_"), name, "motsp", [_OBJECTIVES], _problem, usual, _SOURCE, 8, 8)
        for name, usual in (
            ("twoppls", _TRIALS),
            ("pls2", _TRIALS),
            ("di-lk-a", {**_TRIALS, **_MLK}),
            ("di-lk-p", {**_TRIALS, **_MLK}),
            ("pls", {**_MLK, "neighbourhood": None, "scheme": None}),
            ("memox", {**_TRIALS, "iterations": (1, 10), "perturbation": (0, 40)}),
            ("relink", {**_TRIALS, "pls": None}),
        )
    ),
)
