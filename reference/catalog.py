"""The one table of algorithms: what each solves, what it can do, and where to read it.

The rest of the program learns all that it needs about an algorithm from its row, and never from
its name.

To import all the algorithms takes longer than to solve a small problem. So a row names its code,
which is imported when it is first needed.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, Callable

from reference.core import events
from reference.core._later import Later, resolved
from reference.core.context import Context, Search
from reference.core.errors import InputError, unknown
from reference.core.parameters import NoParameters
from reference.core.problems import TSP

HELSGAUN = "Helsgaun 2000"
KARAPETYAN = "Karapetyan and Gutin 2011"
CARVALHO = "Carvalho et al. 2018"
LUST = "Lust and Teghem"
MARTI = "Martí et al. 2011"


@dataclass(frozen=True)
class Algorithm:
    """A row of the table. Rows for different kinds of problem may have the same name."""

    name: str
    problems: tuple[str, ...]
    """The kinds of problem that it solves."""
    prepare: Callable[[Any, Any, Context], Search[Any]]
    """`prepare(problem, parameters, context)` does the work that all runs share."""
    parameters: type
    """The dataclass of its parameters."""
    paper: str
    """The paper that it comes from, or "" if it is from none of the five."""
    summary: str
    modules: str
    """The source to read, in reading order and parted by blanks."""

    shares_time: bool = False
    """It uses all the time that it is given, so each run gets a share of a time limit."""
    proves_optimality: bool = False
    """If it finishes, there is no better solution, and none at all if it has found none."""
    starts_from_initial: bool = True
    """Its runs are handed the caller's initial tour. A mere construction builds its own."""
    takes_stage_files: bool = False
    """It takes the search settings, the penalty file and the candidate file of LKH."""
    trial_event: events.Event | None = None
    """The event that begins each of its trials, if the experiments count those."""
    has_steps: bool = False
    """It has steps that `explain --html` can show."""
    hidden_steps: tuple[events.Event, ...] = ()
    """The steps that are too many to show."""
    twin_modules: str = ""
    """The source of its tuned twin, which is faster than the plain form and finds the same."""
    plain_settings: tuple[tuple[str, object], ...] = ()
    """The parameters, with their values, that run the plain form in place of the twin."""
    certifies: bool = False
    """It can hand the steps of its proof to `Context.prove`, for a certificate."""
    inserts_singly: bool = False
    """It adds one vertex at a time to a route, so it misses routes that only a detour leads to."""
    slow_from: int = 50
    """About the number of nodes at which a run with the defaults takes CPython a second."""

    if not TYPE_CHECKING:  # or a type checker would let any misspelt field pass

        def __getattribute__(self, name: str) -> Any:
            """Whoever reads a field gets the code that it names."""
            return resolved(super().__getattribute__(name))


def _later(path: str, *first_arguments: object) -> Any:
    """A `Later`, which may stand in a field of any type."""
    return Later(path, *first_arguments)


def _reduced(path: str, *first_arguments: object) -> Any:
    """An algorithm for plain symmetric costs, made fit for asymmetric ones and fixed edges."""
    return Later("tsp.reduction.reduced", Later(path, *first_arguments))


def _exact_if_tiny(exact: str, search: str) -> Any:
    """A search that leaves tiny problems to one of the exact methods in `beyond/_tiny.py`."""
    return Later("beyond._tiny.exact_if_tiny", Later(f"beyond._tiny.{exact}"), Later(search))


def _directed_two_opt(problem: TSP, _: object, context: Context) -> Search[list[int]]:
    """The symmetric transformation has no 2-opt moves, so paths are reversed and weighed anew."""
    from reference.gtsp.adaptation import AdaptationParameters, adapted_opt

    two_opt = partial(adapted_opt, 2)
    return _from_feasible_tour(two_opt, problem, AdaptationParameters(option=1), context)


def _simple_lk(problem: TSP, parameters: object, context: Context) -> Search[list[int]]:
    from reference.gtsp.simple import lk_simple

    return _from_feasible_tour(lk_simple, problem, parameters, context)


def _from_feasible_tour(
    prepare: Callable[..., Search[list[int]]], problem: TSP, parameters: object, context: Context
) -> Search[list[int]]:
    """The GTSP paper's start knows nothing of fixed edges. With those, `nn` makes the start."""
    from reference.tsp.baselines import nearest_neighbour
    from reference.tsp.reduction import reduced

    search = prepare(problem, parameters, context)
    if not problem.fixed_edges:
        return search
    start = reduced(nearest_neighbour, problem, None, context)

    def run(context: Context) -> list[int]:
        return search.run(replace(context, initial=start.run(context)))

    return Search(run)


def _first_tour(problem: TSP, context: Context) -> Search[list[int]]:
    """`auto` with a fixed effort, so that it leaves the rest of a time limit to the proof."""
    from reference.beyond.effort import AutoParameters
    from reference.beyond.tsp import auto_tsp

    return auto_tsp(problem, AutoParameters(effort=100), context)


_FOR_TOURS = (
    Algorithm(
        name="auto",
        problems=("tsp", "atsp", "hcp"),
        prepare=_later("beyond._proving.auto_with_proof"),
        parameters=_later("beyond._proving.TourParameters"),
        paper="",
        summary="edge assembly crossover, or chained LK",
        modules=(
            "beyond.tsp beyond._crossover beyond._nearby beyond._descent beyond._evolving "
            "beyond._population beyond._ab_cycles beyond._children beyond._penalties "
            "beyond._epochs beyond.sparse beyond.chained beyond.partition beyond.repeated "
            "beyond._proving"
        ),
        shares_time=True,
        slow_from=150,
    ),
    Algorithm(
        name="lkh",
        problems=("tsp", "atsp", "hcp"),
        prepare=_reduced("tsp.lkh.lkh"),
        parameters=_later("tsp.parameters.LkhParameters"),
        paper=HELSGAUN,
        summary="the modified Lin-Kernighan algorithm",
        modules=(
            "tsp.lkh tsp.preprocessing tsp.one_tree tsp.alpha tsp.ascent tsp.candidates "
            "tsp.construction tsp.trial tsp.basic_move tsp.non_sequential tsp.exchange "
            "tsp.dont_look tsp.working_tour tsp.tour tsp.two_level tsp.distances tsp.asymmetric"
        ),
        has_steps=True,
        takes_stage_files=True,
        trial_event=events.TRIAL,
        twin_modules="tsp.tuned_move tsp.chains tsp.tuned_tour",
        plain_settings=(("tuned", False),),
        slow_from=100,
    ),
    Algorithm(
        name="lk",
        problems=("tsp", "atsp", "hcp"),
        prepare=_reduced("tsp.original.lin_kernighan"),
        parameters=_later("tsp.original.LkParameters"),
        paper=HELSGAUN,
        summary="Lin and Kernighan's original algorithm",
        modules="tsp.original tsp.non_sequential",
        has_steps=True,
        trial_event=events.LK_START,
        slow_from=80,
    ),
    Algorithm(
        name="lk-simple",
        problems=("tsp", "hcp"),
        prepare=_simple_lk,
        parameters=_later("gtsp.simple.SimpleParameters"),
        paper=KARAPETYAN,
        summary="the simplified LK of Algorithm 1",
        modules="gtsp.simple",
        has_steps=True,
        slow_from=300,
    ),
    Algorithm(
        name="2opt",
        problems=("tsp", "hcp"),
        prepare=_reduced("tsp.baselines.lambda_opt", 2),
        parameters=_later("tsp.baselines.OptParameters"),
        paper=HELSGAUN,
        summary="2-opt from nearest neighbour",
        modules="tsp.baselines",
        has_steps=True,
        slow_from=2500,
    ),
    Algorithm(
        name="2opt",
        problems=("atsp",),
        prepare=_directed_two_opt,
        parameters=NoParameters,
        paper=HELSGAUN,
        summary="2-opt with reversed paths weighed anew",
        modules="gtsp.adaptation gtsp._pieces",
        has_steps=True,
        slow_from=300,
    ),
    Algorithm(
        name="3opt",
        problems=("tsp", "atsp", "hcp"),
        prepare=_reduced("tsp.baselines.lambda_opt", 3),
        parameters=_later("tsp.baselines.OptParameters"),
        paper=HELSGAUN,
        summary="3-opt from nearest neighbour",
        modules="tsp.baselines",
        has_steps=True,
        slow_from=1000,
    ),
    Algorithm(
        name="nn",
        problems=("tsp", "atsp", "hcp"),
        prepare=_reduced("tsp.baselines.nearest_neighbour"),
        parameters=NoParameters,
        paper=HELSGAUN,
        summary="nearest neighbour",
        modules="tsp.baselines tsp.construction",
        starts_from_initial=False,
        has_steps=True,
        slow_from=8000,
    ),
    Algorithm(
        name="exact",
        problems=("tsp", "atsp", "hcp"),
        prepare=_later("exact._tours.exact_tsp", _first_tour, _later("tsp.assignment.assignment")),
        parameters=NoParameters,
        paper="",
        summary="branch and bound on 1-trees; up to 22 nodes, a dynamic programme",
        modules=(
            "exact._tours exact.held_karp exact._branching exact._cases exact._graph "
            "exact._one_trees exact._ascent exact._blossoms exact._splitting"
        ),
        proves_optimality=True,
        certifies=True,
        slow_from=35,
    ),
    Algorithm(
        name="exact",
        problems=("gtsp",),
        prepare=_later("exact.held_karp.exact_tour"),
        parameters=NoParameters,
        paper="",
        summary="Held and Karp's dynamic programme",
        modules="exact.held_karp",
        proves_optimality=True,
        slow_from=70,
    ),
)

_ADAPTATION_MODULES = "gtsp.adaptation gtsp._pieces gtsp.cluster_optimization gtsp.instance"

_FOR_CLUSTERS = (
    Algorithm(
        name="auto",
        problems=("gtsp",),
        prepare=_exact_if_tiny("CLUSTERS", "beyond.gtsp.auto_gtsp"),
        parameters=_later("beyond._tiny.TinyParameters"),
        paper="",
        summary="annealing over removal and reinsertion",
        modules="beyond.gtsp beyond._gtsp_moves beyond._tiny",
        shares_time=True,
        slow_from=80,
    ),
    Algorithm(
        name="gtsp-lk",
        problems=("gtsp",),
        prepare=_later("gtsp.lk.gtsp_lk"),
        parameters=_later("gtsp.lk.GtspLkParameters"),
        paper=KARAPETYAN,
        summary="Algorithm 2, in four variations",
        modules=(
            "gtsp.lk gtsp.variations gtsp.exact_variation gtsp.cluster_optimization gtsp.instance"
        ),
        has_steps=True,
        slow_from=500,
    ),
    Algorithm(
        name="gtsp-2opt",
        problems=("gtsp",),
        prepare=_later("gtsp.adaptation.adapted_opt", 2),
        parameters=_later("gtsp.adaptation.AdaptationParameters"),
        paper=KARAPETYAN,
        summary="2-opt, adapted as in Sec. 3.1",
        modules=_ADAPTATION_MODULES,
        has_steps=True,
        slow_from=1000,
    ),
    Algorithm(
        name="gtsp-3opt",
        problems=("gtsp",),
        prepare=_later("gtsp.adaptation.adapted_opt", 3),
        parameters=_later("gtsp.adaptation.AdaptationParameters"),
        paper=KARAPETYAN,
        summary="3-opt, adapted as in Sec. 3.1",
        modules=_ADAPTATION_MODULES,
        has_steps=True,
        slow_from=300,
    ),
)

_PHASE_ONE_MODULES = "motsp.two_phase motsp.dichotomic motsp.weighted motsp._supported"

_FOR_SEVERAL_OBJECTIVES = (
    Algorithm(
        name="auto",
        problems=("motsp",),
        prepare=_exact_if_tiny("TOURS", "beyond.motsp.auto_motsp"),
        parameters=_later("beyond._tiny.TinyParameters"),
        paper="",
        summary="3-opt Pareto local search with data perturbation",
        modules="beyond.motsp beyond.three_opt beyond._tiny",
        shares_time=True,
        slow_from=18,
    ),
    Algorithm(
        name="twoppls",
        problems=("motsp",),
        prepare=_later("motsp.two_phase.twoppls"),
        parameters=_later("motsp.two_phase.PhaseOneParameters"),
        paper=CARVALHO,
        summary="two phases; 2-opt in Angel's scheme",
        modules=f"{_PHASE_ONE_MODULES} motsp.pls",
        has_steps=True,
        slow_from=25,
    ),
    Algorithm(
        name="di-lk-a",
        problems=("motsp",),
        prepare=_later("motsp.two_phase.di_lk_a"),
        parameters=_later("motsp.two_phase.MlkParameters"),
        paper=CARVALHO,
        summary="two phases; MLK in Angel's scheme",
        modules=f"{_PHASE_ONE_MODULES} motsp.pls motsp.mlk",
        has_steps=True,
        slow_from=25,
    ),
    Algorithm(
        name="di-lk-p",
        problems=("motsp",),
        prepare=_later("motsp.two_phase.di_lk_p"),
        parameters=_later("motsp.two_phase.MlkParameters"),
        paper=CARVALHO,
        summary="two phases; MLK in Paquete's scheme",
        modules=f"{_PHASE_ONE_MODULES} motsp.pls motsp.mlk",
        has_steps=True,
        slow_from=25,
    ),
    Algorithm(
        name="pls2",
        problems=("motsp",),
        prepare=_later("motsp.two_phase.pls2"),
        parameters=_later("motsp.two_phase.PhaseOneParameters"),
        paper=LUST,
        summary="two phases; 2-opt in Paquete's scheme",
        modules=f"{_PHASE_ONE_MODULES} motsp.pls",
        has_steps=True,
        slow_from=25,
    ),
    Algorithm(
        name="pls",
        problems=("motsp",),
        prepare=_later("motsp.two_phase.pls"),
        parameters=_later("motsp.two_phase.PlsParameters"),
        paper=LUST,
        summary="Pareto local search from one random tour",
        modules="motsp.pls motsp.mlk",
        has_steps=True,
        slow_from=40,
    ),
    Algorithm(
        name="memox",
        problems=("motsp",),
        prepare=_later("motsp.two_phase.two_phase_memox"),
        parameters=_later("motsp.two_phase.MemoxParameters"),
        paper=LUST,
        summary="two phases; a memetic algorithm with data perturbation",
        modules=f"{_PHASE_ONE_MODULES} motsp.memox",
        has_steps=True,
        slow_from=25,
    ),
    Algorithm(
        name="relink",
        problems=("motsp",),
        prepare=_later("motsp.two_phase.relink"),
        parameters=_later("motsp.two_phase.RelinkParameters"),
        paper=LUST,
        summary="two phases; path relinking",
        modules=f"{_PHASE_ONE_MODULES} motsp.relinking",
        has_steps=True,
        slow_from=25,
    ),
    Algorithm(
        name="exact",
        problems=("motsp",),
        prepare=_later("exact.fronts.exact_tours"),
        parameters=NoParameters,
        paper="",
        summary="the whole front",
        modules="exact.fronts",
        proves_optimality=True,
        slow_from=13,
    ),
)

_ROUTE_MODULES = "grasp.method grasp.guidance grasp.orienteering"

_FOR_ORIENTEERING = (
    Algorithm(
        name="auto",
        problems=("orienteering",),
        prepare=_exact_if_tiny("ROUTES", "beyond._any_routes.auto_any_routes"),
        parameters=_later("beyond._any_routes.RouteParameters"),
        paper="",
        summary="evolution, or annealing walks for a front",
        modules=(
            "beyond._any_routes beyond.orienteering beyond._rerouting beyond._route_moves "
            "beyond._network beyond._site_evolution beyond._site_crossover beyond._site_changes "
            "beyond._site_shortening beyond._site_route beyond._sites beyond._tiny"
        ),
        shares_time=True,
        slow_from=20,
    ),
    Algorithm(
        name="grasp",
        problems=("orienteering",),
        prepare=_later("grasp.tuned_routes.tuned_grasp_routes"),
        parameters=_later("grasp.parameters.RouteGraspParameters"),
        paper=MARTI,
        summary="multi-objective GRASP",
        modules=_ROUTE_MODULES,
        has_steps=True,
        twin_modules="grasp.tuned_routes",
        plain_settings=(("tuned", False),),
        inserts_singly=True,
        slow_from=25,
    ),
    Algorithm(
        name="grasp-pr",
        problems=("orienteering",),
        prepare=_later("grasp.tuned_routes.tuned_grasp_routes"),
        parameters=_later("grasp.parameters.RouteGraspPrParameters"),
        paper=MARTI,
        summary="GRASP with path relinking",
        modules=_ROUTE_MODULES,
        has_steps=True,
        twin_modules="grasp.tuned_routes",
        plain_settings=(("tuned", False),),
        inserts_singly=True,
        slow_from=25,
    ),
    Algorithm(
        name="exact",
        problems=("orienteering",),
        prepare=_later("exact.fronts.exact_routes"),
        parameters=NoParameters,
        paper="",
        summary="the whole front",
        modules="exact.fronts",
        proves_optimality=True,
        slow_from=17,
    ),
)

_PATH_SET_MODULES = "grasp.method grasp.guidance grasp.dissimilarity grasp.paths grasp.graphs"
# Removing 2000 paths one by one would fill a page of steps before any front appears.
_PATH_REMOVALS = (events.SELECT,)

_FOR_PATH_SETS = (
    Algorithm(
        name="auto",
        problems=("path-dissimilarity",),
        prepare=_exact_if_tiny("PATH_SETS", "beyond.dissimilarity.auto_path_sets"),
        parameters=_later("beyond._tiny.TinyParameters"),
        paper="",
        summary="Pareto local search over a wider pool",
        modules="beyond.dissimilarity beyond._tiny",
        shares_time=True,
    ),
    Algorithm(
        name="grasp",
        problems=("path-dissimilarity",),
        prepare=_later("grasp.dissimilarity.grasp_path_sets"),
        parameters=_later("grasp.parameters.PathGraspParameters"),
        paper=MARTI,
        summary="multi-objective GRASP",
        modules=_PATH_SET_MODULES,
        has_steps=True,
        hidden_steps=_PATH_REMOVALS,
    ),
    Algorithm(
        name="grasp-pr",
        problems=("path-dissimilarity",),
        prepare=_later("grasp.dissimilarity.grasp_path_sets"),
        parameters=_later("grasp.parameters.PathGraspPrParameters"),
        paper=MARTI,
        summary="GRASP with path relinking",
        modules=_PATH_SET_MODULES,
        has_steps=True,
        hidden_steps=_PATH_REMOVALS,
    ),
    Algorithm(
        name="exact",
        problems=("path-dissimilarity",),
        prepare=_later("exact.fronts.exact_path_sets"),
        parameters=NoParameters,
        paper="",
        summary="the whole front",
        modules="exact.fronts",
        proves_optimality=True,
        slow_from=25,
    ),
)

ALGORITHMS = (
    *_FOR_TOURS,
    *_FOR_CLUSTERS,
    *_FOR_SEVERAL_OBJECTIVES,
    *_FOR_ORIENTEERING,
    *_FOR_PATH_SETS,
)


def named(name: str) -> list[Algorithm]:
    """The algorithms of this name, one for each group of problems."""
    matches = [algorithm for algorithm in ALGORITHMS if algorithm.name == name.lower()]
    if not matches:
        raise InputError(unknown("algorithm", name, (algorithm.name for algorithm in ALGORITHMS)))
    return matches


def find(name: str, kind: str) -> Algorithm:
    """The algorithm of this name that solves this kind of problem."""
    suitable = {row.name: row for row in ALGORITHMS if kind in row.problems}
    if name.lower() in suitable:
        return suitable[name.lower()]
    if any(row.name == name.lower() for row in ALGORITHMS):
        raise InputError(f"{name} does not solve {kind} problems; these do: {', '.join(suitable)}")
    raise InputError(unknown("algorithm", name, suitable))
