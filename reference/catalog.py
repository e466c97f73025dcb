"""The one table of algorithms: name, problems, parameters, paper and source modules."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Callable

from reference.beyond.dissimilarity import auto_path_sets
from reference.beyond.effort import AutoParameters
from reference.beyond.gtsp import auto_gtsp
from reference.beyond.motsp import auto_motsp
from reference.beyond.orienteering import auto_routes
from reference.beyond.tsp import auto_tsp
from reference.core.context import Context, Search
from reference.core.errors import InputError, unknown
from reference.core.parameters import NoParameters
from reference.core.problems import TSP
from reference.exact.fronts import exact_path_sets, exact_routes, exact_tours
from reference.exact.held_karp import exact_tour
from reference.grasp.dissimilarity import (
    PathGraspParameters,
    PathGraspPrParameters,
    grasp_path_sets,
)
from reference.grasp.method import GraspParameters, GraspPrParameters
from reference.grasp.orienteering import grasp_routes
from reference.gtsp.adaptation import AdaptationParameters, adapted_opt
from reference.gtsp.lk import GtspLkParameters, gtsp_lk
from reference.gtsp.simple import SimpleParameters, lk_simple
from reference.motsp import two_phase
from reference.tsp.baselines import OptParameters, lambda_opt, nearest_neighbour
from reference.tsp.lkh import lkh
from reference.tsp.original import LkParameters, lin_kernighan
from reference.tsp.parameters import LkhParameters
from reference.tsp.reduction import reduced

HELSGAUN = "Helsgaun 2000"
KARAPETYAN = "Karapetyan and Gutin 2011"
CARVALHO = "Carvalho et al. 2018"
LUST = "Lust and Teghem"
MARTI = "Martí et al. 2011"


@dataclass(frozen=True)
class Algorithm:
    """`prepare(problem, parameters, context)` does the work that all runs share.

    `modules` names the source to read, in reading order.
    """

    name: str
    problems: tuple[str, ...]
    prepare: Callable[[Any, Any, Context], Search[Any]]
    parameters: type
    paper: str
    summary: str
    modules: str


def _directed_two_opt(problem: TSP, _: object, context: Context) -> Search[list[int]]:
    """The symmetric transformation has no 2-opt moves, so paths are reversed and weighed anew."""
    return _from_feasible_tour(partial(adapted_opt, 2), problem, AdaptationParameters(1), context)


def _from_feasible_tour(
    prepare: Callable[..., Search[list[int]]], problem: TSP, parameters: object, context: Context
) -> Search[list[int]]:
    """The GTSP paper's start knows nothing of fixed edges. With those, `nn` makes the start."""
    search = prepare(problem, parameters, context)
    if not problem.fixed_edges:
        return search
    start = reduced(nearest_neighbour, problem, None, context)
    return Search(lambda context: search.run(replace(context, initial=start.run(context))))


_SYMMETRIC, _TOURS = ("tsp", "hcp"), ("tsp", "atsp", "hcp")
_G, _MO, _OP, _PD = ("gtsp",), ("motsp",), ("orienteering",), ("path-dissimilarity",)
_LKH = (
    "tsp.lkh tsp.preprocessing tsp.one_tree tsp.alpha tsp.ascent tsp.candidates tsp.construction "
    "tsp.trial tsp.basic_move tsp.chains tsp.non_sequential tsp.exchange tsp.working_tour tsp.tour "
    "tsp.two_level tsp.distances tsp.asymmetric"
)
_GTSP_LK = "gtsp.lk gtsp.variations gtsp.exact_variation gtsp.cluster_optimization gtsp.instance"
_ADAPTED = "gtsp.adaptation gtsp.cluster_optimization gtsp.instance"
_PHASES = "motsp.two_phase motsp.dichotomic motsp.weighted "
_GRASP = "grasp.method grasp.guidance "
_ROUTES = _GRASP + "grasp.orienteering"
_PATHS = _GRASP + "grasp.dissimilarity grasp.paths grasp.graphs"

# fmt: off
ALGORITHMS = (
    Algorithm("auto", _TOURS, auto_tsp, AutoParameters, "", "chained LK with partition crossover",
              "beyond.tsp beyond.sparse beyond.chained beyond.partition beyond.repeated"),
    Algorithm("lkh", _TOURS, partial(reduced, lkh), LkhParameters, HELSGAUN,
              "the modified Lin-Kernighan algorithm", _LKH),
    Algorithm("lk", _TOURS, partial(reduced, lin_kernighan), LkParameters, HELSGAUN,
              "Lin and Kernighan's original algorithm", "tsp.original tsp.non_sequential"),
    Algorithm("lk-simple", _SYMMETRIC, partial(_from_feasible_tour, lk_simple), SimpleParameters,
              KARAPETYAN, "the simplified LK of Algorithm 1", "gtsp.simple"),
    Algorithm("2opt", _SYMMETRIC, partial(reduced, partial(lambda_opt, 2)), OptParameters, HELSGAUN,
              "2-opt from nearest neighbour", "tsp.baselines"),
    Algorithm("2opt", ("atsp",), _directed_two_opt, NoParameters, HELSGAUN,
              "2-opt with reversed paths weighed anew", "gtsp.adaptation"),
    Algorithm("3opt", _TOURS, partial(reduced, partial(lambda_opt, 3)), OptParameters, HELSGAUN,
              "3-opt from nearest neighbour", "tsp.baselines"),
    Algorithm("nn", _TOURS, partial(reduced, nearest_neighbour), NoParameters, HELSGAUN,
              "nearest neighbour", "tsp.baselines tsp.construction"),
    Algorithm("exact", (*_TOURS, "gtsp"), exact_tour, NoParameters, "",
              "Held and Karp's dynamic programme", "exact.held_karp"),
    Algorithm("auto", _G, auto_gtsp, AutoParameters, "",
              "annealing over removal and reinsertion", "beyond.gtsp"),
    Algorithm("gtsp-lk", _G, gtsp_lk, GtspLkParameters, KARAPETYAN,
              "Algorithm 2, in four variations", _GTSP_LK),
    Algorithm("gtsp-2opt", _G, partial(adapted_opt, 2), AdaptationParameters, KARAPETYAN,
              "2-opt, adapted as in Sec. 3.1", _ADAPTED),
    Algorithm("gtsp-3opt", _G, partial(adapted_opt, 3), AdaptationParameters, KARAPETYAN,
              "3-opt, adapted as in Sec. 3.1", _ADAPTED),
    Algorithm("auto", _MO, auto_motsp, AutoParameters, "",
              "3-opt Pareto local search with data perturbation", "beyond.motsp beyond.three_opt"),
    Algorithm("twoppls", _MO, two_phase.twoppls, two_phase.PhaseOneParameters, CARVALHO,
              "two phases; 2-opt in Angel's scheme", _PHASES + "motsp.pls"),
    Algorithm("di-lk-a", _MO, two_phase.di_lk_a, two_phase.MlkParameters, CARVALHO,
              "two phases; MLK in Angel's scheme", _PHASES + "motsp.pls motsp.mlk"),
    Algorithm("di-lk-p", _MO, two_phase.di_lk_p, two_phase.MlkParameters, CARVALHO,
              "two phases; MLK in Paquete's scheme", _PHASES + "motsp.pls motsp.mlk"),
    Algorithm("pls2", _MO, two_phase.pls2, two_phase.PhaseOneParameters, LUST,
              "two phases; 2-opt in Paquete's scheme", _PHASES + "motsp.pls"),
    Algorithm("pls", _MO, two_phase.pls, two_phase.PlsParameters, LUST,
              "Pareto local search from one random tour", "motsp.pls motsp.mlk"),
    Algorithm("memox", _MO, two_phase.two_phase_memox, two_phase.MemoxParameters, LUST,
              "two phases; a memetic algorithm with data perturbation", _PHASES + "motsp.memox"),
    Algorithm("relink", _MO, two_phase.relink, two_phase.RelinkParameters, LUST,
              "two phases; path relinking", _PHASES + "motsp.relinking"),
    Algorithm("exact", _MO, exact_tours, NoParameters, "", "the whole front", "exact.fronts"),
    Algorithm("auto", _OP, auto_routes, AutoParameters, "",
              "annealing walks and Pareto local search", "beyond.orienteering"),
    Algorithm("grasp", _OP, grasp_routes, GraspParameters, MARTI, "multi-objective GRASP", _ROUTES),
    Algorithm("grasp-pr", _OP, grasp_routes, GraspPrParameters, MARTI,
              "GRASP with path relinking", _ROUTES),
    Algorithm("exact", _OP, exact_routes, NoParameters, "", "the whole front", "exact.fronts"),
    Algorithm("auto", _PD, auto_path_sets, AutoParameters, "",
              "Pareto local search over a wider pool", "beyond.dissimilarity"),
    Algorithm("grasp", _PD, grasp_path_sets, PathGraspParameters, MARTI,
              "multi-objective GRASP", _PATHS),
    Algorithm("grasp-pr", _PD, grasp_path_sets, PathGraspPrParameters, MARTI,
              "GRASP with path relinking", _PATHS),
    Algorithm("exact", _PD, exact_path_sets, NoParameters, "", "the whole front", "exact.fronts"),
)
# fmt: on


def named(name: str) -> list[Algorithm]:
    """The algorithms of this name, one for each group of problems."""
    matches = [algorithm for algorithm in ALGORITHMS if algorithm.name == name.lower()]
    if not matches:
        raise InputError(unknown("algorithm", name, (algorithm.name for algorithm in ALGORITHMS)))
    return matches


def find(name: str, kind: str) -> Algorithm:
    suitable = {a.name: a for a in ALGORITHMS if kind in a.problems}
    if name.lower() in suitable:
        return suitable[name.lower()]
    if all(algorithm.name != name.lower() for algorithm in ALGORITHMS):
        raise InputError(unknown("algorithm", name, suitable))
    raise InputError(f"{name} does not solve {kind} problems; these do: {', '.join(suitable)}")
