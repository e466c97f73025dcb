"""A problem as the files that other people's solvers read: TSPLIB, GTSPLIB or OPLib."""

from __future__ import annotations

from collections.abc import Iterator

from reference.core._lkh_metrics import POINT_METRICS
from reference.core.costs import Costs
from reference.core.feasibility import all_costs
from reference.core.metrics import PointCosts, Unrounded
from reference.core.problems import GTSP, TSP, Orienteering, Problem
from reference.core.scaling import in_user_units

_SUFFIXES = {"TSP": ".tsp", "ATSP": ".atsp", "GTSP": ".gtsp", "AGTSP": ".gtsp", "OP": ".oplib"}


def problem_files(problem: Problem, stem: str, is_directed: bool = False) -> dict[str, list[str]]:
    """The name and the lines of each file. Several objectives get a file each.

    With `is_directed`, the file says ATSP even if the costs happen to be symmetric.
    """
    objectives = all_costs(problem)
    files = {}
    for number, costs in enumerate(objectives, 1):
        kind = _type_of(problem, is_directed or not costs.symmetric)
        name = stem if len(objectives) == 1 else f"{stem}-{number}"
        files[name + _SUFFIXES[kind]] = list(_lines(problem, costs, name, kind))
    return files


def _type_of(problem: Problem, is_directed: bool) -> str:
    if isinstance(problem, Orienteering):
        return "OP"
    kind = "GTSP" if isinstance(problem, GTSP) else "TSP"
    return f"A{kind}" if is_directed else kind


def _lines(problem: Problem, costs: Costs, name: str, kind: str) -> Iterator[str]:
    yield f"NAME : {name}"
    yield f"TYPE : {kind}"
    yield f"DIMENSION : {problem.n}"
    if isinstance(problem, GTSP):
        yield f"GTSP_SETS : {len(problem.clusters)}"
    if isinstance(problem, Orienteering):
        yield f"COST_LIMIT : {problem.max_length}"
    yield from _cost_lines(costs)
    if isinstance(problem, GTSP):
        yield "GTSP_SET_SECTION"
        for number, cluster in enumerate(problem.clusters, 1):
            yield " ".join(map(str, [number, *(v + 1 for v in cluster), -1]))
    if isinstance(problem, Orienteering):
        yield from _score_lines(problem)
    if isinstance(problem, TSP) and problem.fixed_edges:
        yield "FIXED_EDGES_SECTION"
        yield from (f"{i + 1} {j + 1}" for i, j in problem.fixed_edges)
        yield "-1"
    yield "EOF"


def _cost_lines(costs: Costs) -> Iterator[str]:
    """Points stay points. Anything else is a full matrix, which is the layout that all can read."""
    if isinstance(costs, PointCosts):
        metric = next(name for name, kind in POINT_METRICS.items() if type(costs) is kind)
        if isinstance(costs, Unrounded):  # TSPLIB has no name for these distances
            metric = f"EUC_{costs.dimensions}D"
        yield f"EDGE_WEIGHT_TYPE : {metric}"
        yield "NODE_COORD_SECTION"
        yield from (" ".join(map(str, (i, *point))) for i, point in enumerate(costs.points, 1))
        return
    yield "EDGE_WEIGHT_TYPE : EXPLICIT"
    yield "EDGE_WEIGHT_FORMAT : FULL_MATRIX"
    yield "EDGE_WEIGHT_SECTION"
    for i in range(costs.n):
        row = ["inf" if c == costs.missing else in_user_units(c, costs.scale) for c in costs.row(i)]
        yield " ".join(map(str, row))


def _score_lines(problem: Orienteering) -> Iterator[str]:
    yield "NODE_SCORE_SECTION"
    for v, scores in enumerate(zip(*problem.scores), 1):
        yield " ".join(map(str, [v, *(in_user_units(s, problem.score_scale) for s in scores)]))
    start, end = problem.ends
    yield "DEPOT_SECTION"
    yield str(start + 1)
    if end != start:
        yield str(end + 1)
    yield "-1"
