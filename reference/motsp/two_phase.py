"""The two-phase algorithms: the dichotomic scheme, and then one of the second phases."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from typing import Callable

from reference.core.budget import OutOfTime
from reference.core.context import Context, Front, Search
from reference.core.parameters import parameter
from reference.core.problems import MultiObjectiveTSP
from reference.motsp.dichotomic import phase_one
from reference.motsp.instance import Instance
from reference.motsp.memox import memox
from reference.motsp.mlk import MLK
from reference.motsp.pls import pls_angel, pls_paquete, two_exchange
from reference.motsp.relinking import relink_archive
from reference.motsp.weighted import WeightedSums
from reference.pareto.archive import Archive
from reference.pareto.nd_tree import new_archive


@dataclass(frozen=True)
class PhaseOneParameters:
    max_trials: int = parameter(5, "trials of lkh for each weighted sum in phase one", 1)


@dataclass(frozen=True)
class _Depth:
    alpha: int = parameter(2, "the limit of MLK's recursion depth", 1, 50)
    both_ends: bool = parameter(False, "run MLK from both ends of each path")
    prose: bool = parameter(False, "read lines 8 and 19 of Alg. 2 as the paper's text does")

    def mlk(self) -> MLK:
        return MLK(self.alpha, self.both_ends, self.prose)


@dataclass(frozen=True)
class MlkParameters(_Depth, PhaseOneParameters):
    pass


@dataclass(frozen=True)
class PlsParameters(_Depth):
    neighbourhood: str = parameter("2opt", "the neighbourhood", choices=("2opt", "mlk"))
    scheme: str = parameter("paquete", "the order of exploration", choices=("paquete", "angel"))


@dataclass(frozen=True)
class MemoxParameters(PhaseOneParameters):
    iterations: int = parameter(2000, "offspring to make")
    perturbation: int = parameter(5, "the largest change of a cost, in percent", 0, 100)


@dataclass(frozen=True)
class RelinkParameters(PhaseOneParameters):
    pls: bool = parameter(False, "follow with Pareto local search")


def two_phases(
    problem: MultiObjectiveTSP,
    p: PhaseOneParameters,
    context: Context,
    phase_two: Callable[[WeightedSums, Archive, Context], None],
) -> Search[Front]:
    """Lust and Teghem, Sec. 2: phase one gets at most half of a time limit."""
    instance = Instance.of(problem, context)

    def run(context: Context) -> Front:
        sums = WeightedSums(instance)
        # Sec. 2, phase 1
        NS = phase_one(sums, p.max_trials, context.with_share(0.5))
        # Sec. 2, phase 2
        context.phase("phase two")
        if instance.n > 3:
            with suppress(OutOfTime):
                phase_two(sums, NS, context)
        return NS.front()

    return Search(run)


def twoppls(problem: MultiObjectiveTSP, p: PhaseOneParameters, context: Context) -> Search[Front]:
    """Carvalho et al. 2018, Sec. 4: 2-opt within Angel's scheme."""
    return two_phases(
        problem, p, context, lambda s, NS, c: pls_angel(s.instance, NS, two_exchange, c)
    )


def pls2(problem: MultiObjectiveTSP, p: PhaseOneParameters, context: Context) -> Search[Front]:
    """Lust and Teghem, Sec. 2.2.1: 2-exchange within Paquete's scheme."""
    return two_phases(
        problem, p, context, lambda s, NS, c: pls_paquete(s.instance, NS, two_exchange, c)
    )


def di_lk_a(problem: MultiObjectiveTSP, p: MlkParameters, context: Context) -> Search[Front]:
    """Carvalho et al. 2018, Sec. 3: MLK within Angel's scheme."""
    return two_phases(problem, p, context, lambda s, NS, c: pls_angel(s.instance, NS, p.mlk(), c))


def di_lk_p(problem: MultiObjectiveTSP, p: MlkParameters, context: Context) -> Search[Front]:
    """Carvalho et al. 2018, Sec. 3: MLK within Paquete's scheme."""
    return two_phases(problem, p, context, lambda s, NS, c: pls_paquete(s.instance, NS, p.mlk(), c))


def two_phase_memox(
    problem: MultiObjectiveTSP, p: MemoxParameters, context: Context
) -> Search[Front]:
    return two_phases(
        problem, p, context, lambda s, NS, c: memox(s, NS, p.iterations, p.perturbation, c)
    )


def relink(problem: MultiObjectiveTSP, p: RelinkParameters, context: Context) -> Search[Front]:
    def phase_two(sums: WeightedSums, NS: Archive, context: Context) -> None:
        relink_archive(sums.instance, NS, context)
        if p.pls:
            pls_paquete(sums.instance, NS, two_exchange, context)

    return two_phases(problem, p, context, phase_two)


def pls(problem: MultiObjectiveTSP, p: PlsParameters, context: Context) -> Search[Front]:
    """Lust and Teghem, Sec. 2.2.1: the PLS of Paquete et al., from one random tour."""
    instance = Instance.of(problem, context)
    scheme = pls_paquete if p.scheme == "paquete" else pls_angel

    def run(context: Context) -> Front:
        NS, tour = new_archive(instance.p), context.initial or context.rng.permutation(instance.n)
        instance.store(NS, instance.z(tour), tour, context)
        context.phase("local search")
        scheme(instance, NS, two_exchange if p.neighbourhood == "2opt" else p.mlk(), context)
        return NS.front()

    return Search(run)
