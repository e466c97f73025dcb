"""The settings of GRASP and path relinking, in general and for each of the paper's two problems.

The paper gives few values. docs/marti.md says how the defaults were chosen.

The settings come in groups, from which the classes at the end are put together. A dataclass takes
the fields of its last base first. The bases are listed so that a setting never changes its place
among the arguments, which programs may rely on.
"""

from __future__ import annotations

from dataclasses import dataclass

from reference.core.parameters import parameter
from reference.grasp.guidance import _STRATEGIES, _WEIGHT_OPTIONS, CONSTRUCTIONS

_RCL = "the widest restricted candidate list, in percent of g's range"
_IMPROVE_EVERY = "improve the middles of the paths of every n-th pair; 0 is never"
_EVOLUTIONARY = "relink the new elite set until it stays the same"


@dataclass(frozen=True)
class _Search:
    """What the constructions and the local search do."""

    strategy: str = parameter("weighted", "what guides the search", choices=tuple(_STRATEGIES))
    construction: str = parameter(
        "auto",
        "one of the five, in place of the strategy's own",
        choices=("auto", *CONSTRUCTIONS),
    )
    iterations: int = parameter(2000, "constructions", 1)
    rcl: int = parameter(50, _RCL, 0, 100)
    weight_steps: int = parameter(10, "the s that each weight vector adds up to", 1, 1000)
    local_search: bool = parameter(True, "improve each constructed solution")


@dataclass(frozen=True)
class _SearchReadings:
    """The ways to read Secs. 2 and 3."""

    weights: str = parameter(
        "each-step",
        "when the weights of a weighted sum change; the sweep is not the paper's",
        choices=tuple(_WEIGHT_OPTIONS),
        first="sweep",
    )
    offer_neighbours: bool = parameter(False, "count every evaluated neighbour as visited")


@dataclass(frozen=True)
class _Relinking:
    """What the path relinking does."""

    improve_every: int = parameter(10, _IMPROVE_EVERY)
    evolutionary: bool = parameter(False, _EVOLUTIONARY)


@dataclass(frozen=True)
class _RelinkingReadings:
    """The ways to read Sec. 4."""

    improve_pairs: bool = parameter(True, "improve_every counts pairs, not paths", first=False)
    skip_old_pairs: bool = parameter(True, "evolutionary rounds relink no pair a second time")


@dataclass(frozen=True)
class PoolParameters:
    """The settings of the pool of paths."""

    shortest_paths: int = parameter(1000, "paths in the pool by Yen's algorithm", 0, 5000)
    penalty_paths: int = parameter(1000, "paths in the pool by the penalty method", 0, 5000)
    penalty: int = parameter(10, "what a used edge grows by, in percent", 1, 1000)


@dataclass(frozen=True)
class GraspParameters(_SearchReadings, _Search):
    """The settings of the constructions and the local search."""


@dataclass(frozen=True)
class GraspPrParameters(_RelinkingReadings, GraspParameters, _Relinking, _Search):
    """The settings of GRASP, and of the path relinking that follows it."""


@dataclass(frozen=True)
class PathGraspParameters(GraspParameters, PoolParameters, _Search):
    """The settings of the pool and of GRASP, whose constructions take long on this problem."""

    iterations: int = parameter(200, "constructions", 1)


@dataclass(frozen=True)
class PathGraspPrParameters(PathGraspParameters, GraspPrParameters, PoolParameters, _Relinking):
    """The settings of the pool, of GRASP and of the path relinking."""


@dataclass(frozen=True)
class RouteGraspParameters(GraspParameters):
    """The settings of GRASP for orienteering.

    The greedy function is a vertex's profit, whatever its distance. A narrow list never admits a
    poor vertex that lies on the way, so here the list may hold all candidates.
    """

    rcl: int = parameter(100, _RCL, 0, 100, first=50)
    tuned: bool = parameter(True, "use the tuned twin, which finds the same routes sooner")


@dataclass(frozen=True)
class RouteGraspPrParameters(RouteGraspParameters, GraspPrParameters):
    """The settings of GRASP and path relinking for orienteering.

    Fronts of routes are small, so there is time to improve every path, and for further rounds.
    """

    improve_every: int = parameter(1, _IMPROVE_EVERY, first=10)
    # Departs: the default is Sec. 4's evolutionary relinking, where Sec. 6 makes one round. Long
    # routes grow from round to round, and after one they can lack a tenth of the hypervolume.
    evolutionary: bool = parameter(True, _EVOLUTIONARY, first=False)
