"""The building blocks and the algorithms of Carvalho et al. 2018, and of Lust and Teghem."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from reference.core.context import Context
from reference.core.costs import Matrix
from reference.core.problems import MultiObjectiveTSP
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
from reference.oracle._tracing import TRACE, Recorder
from reference.oracle.local_optimality import uncovered_neighbour
from reference.oracle.operations.whole import _specified, has_values, is_front, matrix, whole
from reference.oracle.schema import Field, Operation, Values
from reference.pareto.archive import Archive, SortedArchive
from reference.pareto.nd_tree import new_archive

_C = "Carvalho et al. 2018, "
_L = "Lust and Teghem, "


def _are_objectives(value: Any, _: Values) -> bool:
    if not isinstance(value, list) or not 2 <= len(value) <= 8:
        return False
    return all(schema.is_matrix(w, 4, symmetric=True) and len(w) == len(value[0]) for w in value)


def _draw_objectives(rng: Random, size: int, earlier: Values) -> list[Matrix]:
    count = rng.choice((2, 2, 3))
    return [schema.draw_matrix(rng, max(4, size)) for _ in range(count)]


_OBJECTIVES = Field(
    "objectives",
    "2 to 8 symmetric matrices of one size, at least 4, with zero diagonals",
    accepts=_are_objectives,
    draw=_draw_objectives,
    nodes="matrices",
)


def _problem(given: Values) -> MultiObjectiveTSP:
    first, *others = map(matrix, given["objectives"])
    return MultiObjectiveTSP(first, other_costs=others)


def _front(archive: Archive) -> Values:
    front = archive.front()
    return {"front": [{"objectives": list(z), "tour": normal_form(list(x))} for z, x in front]}


def _start(
    objectives: list[Matrix], tour: list[int], alpha: int, both_ends: bool, prose: bool
) -> Values:
    PS = MLK(alpha, both_ends, prose).start(Instance(objectives), tour, Context())
    for member in PS:
        member.solution = invert_path(*member.solution)
    return _front(PS)


def _is_front(given: Values, output: Values, expected: Values) -> bool:
    if bool(output["front"]) != bool(expected["front"]):
        return False
    return is_front(_problem(given), output["front"])


def _local_search(objectives: list[Matrix], tour: list[int], scheme: str, seed: int) -> Values:
    instance = Instance(objectives)
    NS = new_archive(len(objectives))
    context = Context(Random(seed))
    instance.store(NS, instance.z(tour), tour, context)
    pls = pls_angel if scheme == "angel" else pls_paquete
    pls(instance, NS, two_exchange, context)
    return _front(NS)


def _is_local_optimum_set(given: Values, output: Values, expected: Values) -> bool:
    if not _is_front(given, output, expected):
        return False
    tours = [entry["tour"] for entry in output["front"]]
    return uncovered_neighbour(_problem(given), tours) is None


def _weights(points: list[list[int]]) -> Values:
    found = SortedArchive()
    for point in points:
        found.update(tuple(point), None)
    tried: set[tuple[int, ...]] = set()
    weights = []
    while gap := widest_gap(found, tried):
        left, right = gap
        x0, y0 = left.objectives
        x1, y1 = right.objectives
        weights.append([y0 - y1, x1 - x0])
    return {"weights": weights}


def _are_weights(given: Values, output: Values, expected: Values) -> bool:
    return sorted(output["weights"]) == sorted(expected["weights"])


def _phase_one(objectives: list[Matrix], seed: int, trace: str = "none") -> Values:
    sums = WeightedSums(Instance(objectives))
    recorder = Recorder(trace)
    return recorder.added_to(_front(phase_one(sums, 1, Context(Random(seed), trace=recorder))))


def _relink(objectives: list[Matrix], starting: list[int], guiding: list[int]) -> Values:
    steps = []
    for z, tour, distance in path(Instance(objectives), starting, guiding):
        steps.append({"objectives": list(z), "tour": tour, "distance": distance})
    return {"steps": steps}


def _is_relinking(given: Values, output: Values, expected: Values) -> bool:
    problem = _problem(given)
    goal = set(tour_edges(given["guiding"]))
    tour = given["starting"]
    for step in output["steps"]:
        before = set(tour_edges(tour))
        tour = step["tour"]
        after = set(tour_edges(tour))
        is_two_opt_move = len(after - before) == 2
        distance = len(after - goal)
        if not is_two_opt_move or distance >= len(before - goal):
            return False
        if step["distance"] != distance or not has_values(problem, [tour], step["objectives"]):
            return False
    steps_left = _relink(given["objectives"], tour, given["guiding"])["steps"]
    return not steps_left


def _crossover(costs: Matrix, first: list[int], second: list[int], seed: int) -> Values:
    return {"tour": crossover(first, second, matrix(costs), Random(seed))}


def _is_offspring(given: Values, output: Values, expected: Values) -> bool:
    if not schema.is_permutation(output["tour"], len(given["first"])):
        return False
    _, *inner_edges = tour_edges(given["first"])  # the list is always cut at its closing edge
    common = set(inner_edges) & set(tour_edges(given["second"]))
    return common <= set(tour_edges(output["tour"]))


def _draw_points(rng: Random, size: int, earlier: Values) -> list[list[int]]:
    """Points on or just above a hyperbola, so that many are close to the convex hull."""
    points = []
    for _ in range(size):
        x = rng.below(24)
        y = 144 // (x + 1) + rng.below(3)
        points.append([x, y])
    return points


def _whole_run(name: str, algorithm: str, usual: Mapping[str, tuple[int, int] | None]) -> Operation:
    fields = [_OBJECTIVES]
    rules = _specified("two-phase", "Whole runs")
    return whole(name, algorithm, "motsp", fields, _problem, usual, rules, largest=8, cases=8)


_POINTS = Field(
    "points",
    "points of two objectives",
    accepts=lambda value, _: schema.is_table(value, None, 2),
    draw=_draw_points,
)
_MLK = {"alpha": (1, 4), "both_ends": None, "prose": None}
_TRIALS = {"max_trials": (1, 2)}

OPERATIONS = (
    Operation(
        name="mlk_start",
        paper=_C + "Algs. 1 and 2",
        fields=(
            _OBJECTIVES,
            schema.tour(),
            schema.integer("alpha", 1, 50, (1, 4)),
            schema.flag("both_ends"),
            schema.flag("prose"),
        ),
        answer=_start,
        returns=(
            "`front` is the set PS that MLK finds from `tour`. The paths begin at tour[0], "
            "tour[1], and so on. With `both_ends`, each is followed by its reverse. The edges "
            "(u, v) are tried along the path, except the last, where v is a. Line 18 takes the "
            "highest gain, on ties in the first objective and then at the first edge, and it "
            "ignores R. With `prose`, line 8 compares with s, and lines 18 and 19 use G + g. "
            f"{_specified('two-phase', 'MLK')}"
        ),
        validity="feasible tours with true objectives, none dominated.",
        is_valid=_is_front,
        largest=10,
    ),
    Operation(
        name="pareto_local_search",
        paper=_C + "Alg. 3",
        fields=(
            _OBJECTIVES,
            schema.tour(),
            schema.one_of("scheme", ("paquete", "angel")),
            schema.SEED,
        ),
        answer=_local_search,
        returns=(
            "`front` is the result of Pareto local search from one tour. A neighbour reverses "
            "the places i + 1 to j. Neighbours are tried by ascending i, and then by ascending "
            "j from i + 2. A member keeps its list as the reversal left it.\n\n"
            "After a member has been explored, the new members that are still in the archive "
            "are appended to a waiting list. Paquete's scheme draws from that list with "
            "take(), and skips a member that is dominated by then. Angel's scheme explores the "
            "whole list in order. Its next list holds the members that this added, and that "
            "are still in the archive. "
            f"{_specified('two-phase', 'Pareto local search')}"
        ),
        validity="any Pareto local optimum set.",
        is_valid=_is_local_optimum_set,
        largest=8,
        cases=40,
    ),
    Operation(
        name="dichotomic_weights",
        paper=_L + "Sec. 2.1",
        fields=(_POINTS,),
        answer=_weights,
        returns=(
            "Take the lower convex hull of the nondominated points. Each two neighbouring "
            "corners (x0, y0) and (x1, y1) give the weights [y0 - y1, x1 - x0]. `weights` "
            "lists these pairs by descending product, the leftmost first on ties."
        ),
        validity="in any order.",
        is_valid=_are_weights,
    ),
    Operation(
        name="phase_one",
        paper=_L + "Sec. 2.1",
        fields=(_OBJECTIVES, schema.SEED, TRACE),
        answer=_phase_one,
        returns="`front`: phase one with one trial for each sum. "
        + _specified("two-phase", "Phase one"),
        validity="as for `mlk_start`.",
        is_valid=_is_front,
        largest=7,
        cases=10,
    ),
    Operation(
        name="tour_relinking",
        paper=_L + "Sec. 2.2.3",
        fields=(_OBJECTIVES, schema.tour("starting"), schema.tour("guiding")),
        answer=_relink,
        returns=(
            "`steps` lists the tours on the way from `starting` towards `guiding`. Each has "
            "its `objectives`, its `tour` as it stands, and its `distance`, which is the "
            "number of its edges that `guiding` lacks.\n\n"
            "A step reverses the places i + 1 to j, and must reduce the distance. Of such "
            "steps, it takes the one whose point is nearest to the line through the points of "
            "the two given tours. On ties, or if those two points coincide, it takes the "
            "lowest i and then the lowest j. "
            f"{_specified('two-phase', 'Path relinking')}"
        ),
        validity="any such steps until none is left.",
        is_valid=_is_relinking,
    ),
    Operation(
        name="crossover",
        paper=_L + "Sec. 2.2.2",
        fields=(schema.costs(4), schema.tour("first"), schema.tour("second"), schema.SEED),
        answer=_crossover,
        returns=(
            "Cut the list `first` into pieces, at its closing edge and at each edge that "
            "`second` lacks. `tour` begins with the piece whose number is below(the number of "
            "pieces), in its own direction. It always goes on to the piece that has the "
            "nearest end. A tie goes to the earliest piece, and to its head before its tail. A "
            "piece that is entered at its tail is reversed."
        ),
        validity="any tour that keeps the pieces whole.",
        is_valid=_is_offspring,
        largest=8,
    ),
    _whole_run("twoppls", "twoppls", _TRIALS),
    _whole_run("pls2", "pls2", _TRIALS),
    _whole_run("di_lk_a", "di-lk-a", {**_TRIALS, **_MLK}),
    _whole_run("di_lk_p", "di-lk-p", {**_TRIALS, **_MLK}),
    _whole_run("pls", "pls", {**_MLK, "neighbourhood": None, "scheme": None}),
    _whole_run("memox", "memox", {**_TRIALS, "iterations": (1, 10), "perturbation": (0, 40)}),
    _whole_run("relink", "relink", {**_TRIALS, "pls": None}),
)
