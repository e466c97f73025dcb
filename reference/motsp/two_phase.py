"""The two-phase algorithms: the dichotomic scheme, and then one of the second phases.

A tour is efficient if no other tour dominates it. It is supported if it is also the shortest under
some weighted sum of the objectives. A single-objective solver can find the supported tours, and
phase one does. But most efficient tours lie between those, where no weighted sum reaches them.
Phase two looks for them, starting from the archive NS that phase one has filled.

The algorithms differ only in phase two. The exception is `pls`, which has no phase one.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Callable

from reference.core.budget import OutOfTime
from reference.core.context import Context, Front, Search
from reference.core.parameters import parameter
from reference.core.problems import MultiObjectiveTSP
from reference.core.rng import Random
from reference.motsp._supported import check_is_provable, prove_supported
from reference.motsp.dichotomic import phase_one
from reference.motsp.instance import Instance
from reference.motsp.memox import memox
from reference.motsp.mlk import MLK
from reference.motsp.pls import Neighbourhood, pls_angel, pls_paquete, two_exchange
from reference.motsp.relinking import relink_archive
from reference.motsp.weighted import WeightedSums
from reference.pareto.archive import Archive
from reference.pareto.nd_tree import new_archive

_PHASE_ONE_SHARE = 0.5  # the most that phase one gets of a time limit

_PhaseTwo = Callable[[WeightedSums, Archive, Context], None]


# A dataclass takes the fields of its last base first. So these classes, in the order in which they
# are inherited, keep `max_trials` as the first argument and `prove` as the last.


@dataclass(frozen=True)
class _Trials:
    max_trials: int = parameter(5, "trials of lkh for each weighted sum in phase one", 1)


@dataclass(frozen=True)
class PhaseOneParameters(_Trials):
    """The parameters of phase one. `twoppls` and `pls2` have no others."""

    prove: bool = parameter(False, "with two objectives, prove the supported points in phase one")


@dataclass(frozen=True)
class _MlkSettings:
    """The parameters of the neighbourhood MLK."""

    alpha: int = parameter(2, "the limit of MLK's recursion depth", 1, 50)
    both_ends: bool = parameter(False, "run MLK from both ends of each path")
    prose: bool = parameter(False, "read lines 8 and 19 of Alg. 2 as the paper's text does")

    def mlk(self) -> MLK:
        """The neighbourhood MLK with these settings, ready for Pareto local search."""
        return MLK(self.alpha, self.both_ends, self.prose)


@dataclass(frozen=True)
class MlkParameters(PhaseOneParameters, _MlkSettings, _Trials):
    """The parameters of `di-lk-a` and `di-lk-p`: those of phase one, and those of MLK."""


@dataclass(frozen=True)
class PlsParameters(_MlkSettings):
    """The parameters of `pls`. Those of MLK count only if it is the neighbourhood."""

    neighbourhood: str = parameter("2opt", "the neighbourhood", choices=("2opt", "mlk"))
    scheme: str = parameter("paquete", "the order of exploration", choices=("paquete", "angel"))


@dataclass(frozen=True)
class _MemoxSettings:
    iterations: int = parameter(2000, "offspring to make")
    perturbation: int = parameter(5, "the largest change of a cost, in percent", 0, 100)


@dataclass(frozen=True)
class MemoxParameters(PhaseOneParameters, _MemoxSettings, _Trials):
    """The parameters of `memox`: those of phase one, the offspring, and the perturbation."""


@dataclass(frozen=True)
class _RelinkSettings:
    pls: bool = parameter(False, "follow with Pareto local search")


@dataclass(frozen=True)
class RelinkParameters(PhaseOneParameters, _RelinkSettings, _Trials):
    """The parameters of `relink`: those of phase one, and whether a local search follows."""


def two_phases(
    problem: MultiObjectiveTSP,
    p: PhaseOneParameters,
    context: Context,
    phase_two: _PhaseTwo,
) -> Search[Front]:
    """Lust and Teghem, Sec. 2: phase one fills an archive, and `phase_two` adds to it."""
    if p.prove:
        return _with_proof(problem, p, context, phase_two)
    instance = Instance.of(problem, context)

    def run(context: Context) -> Front:
        sums = WeightedSums(instance)
        # Sec. 2, phase 1: approximate the supported efficient solutions by weighted sums
        # Departs: it gets at most half of a time limit, so that phase two is always reached.
        NS = phase_one(sums, p.max_trials, context.with_share(_PHASE_ONE_SHARE))
        # Sec. 2, phase 2: look for the non-supported efficient solutions between them
        return _front_after(phase_two, sums, NS, context)

    return Search(run)


def _front_after(phase_two: _PhaseTwo, sums: WeightedSums, NS: Archive, context: Context) -> Front:
    context.phase("phase two")
    if sums.instance.n > 3:  # up to three nodes there is only one tour
        with suppress(OutOfTime):
            phase_two(sums, NS, context)
    return NS.front()


def _with_proof(
    problem: MultiObjectiveTSP, p: PhaseOneParameters, context: Context, phase_two: _PhaseTwo
) -> Search[Front]:
    """The corners of the hull are the same for every seed, so all runs share one phase one."""
    check_is_provable(problem)
    instance = Instance.of(problem, Context())  # never cut short, so that a result can say so
    sums = WeightedSums(instance)
    share = replace(context.with_share(_PHASE_ONE_SHARE), rng=Random(1))
    supported = phase_one(sums, p.max_trials, share)
    is_proved = prove_supported(problem, instance, supported, share)

    def run(context: Context) -> Front:
        NS = new_archive(instance.p)
        for z, tour in supported.front():
            instance.store(NS, z, tour, context)
        return _front_after(phase_two, sums, NS, context)

    return Search(run, is_proved=is_proved)


def twoppls(problem: MultiObjectiveTSP, p: PhaseOneParameters, context: Context) -> Search[Front]:
    """Carvalho et al. 2018, Sec. 4: phase two is 2-opt within Angel's scheme."""

    def phase_two(sums: WeightedSums, NS: Archive, context: Context) -> None:
        pls_angel(sums.instance, NS, two_exchange, context)

    return two_phases(problem, p, context, phase_two)


def pls2(problem: MultiObjectiveTSP, p: PhaseOneParameters, context: Context) -> Search[Front]:
    """Lust and Teghem, Sec. 2.2.1: phase two is 2-exchange within Paquete's scheme."""

    def phase_two(sums: WeightedSums, NS: Archive, context: Context) -> None:
        pls_paquete(sums.instance, NS, two_exchange, context)

    return two_phases(problem, p, context, phase_two)


def di_lk_a(problem: MultiObjectiveTSP, p: MlkParameters, context: Context) -> Search[Front]:
    """Carvalho et al. 2018, Sec. 3: phase two is MLK within Angel's scheme."""

    def phase_two(sums: WeightedSums, NS: Archive, context: Context) -> None:
        pls_angel(sums.instance, NS, p.mlk(), context)

    return two_phases(problem, p, context, phase_two)


def di_lk_p(problem: MultiObjectiveTSP, p: MlkParameters, context: Context) -> Search[Front]:
    """Carvalho et al. 2018, Sec. 3: phase two is MLK within Paquete's scheme."""

    def phase_two(sums: WeightedSums, NS: Archive, context: Context) -> None:
        pls_paquete(sums.instance, NS, p.mlk(), context)

    return two_phases(problem, p, context, phase_two)


def two_phase_memox(
    problem: MultiObjectiveTSP, p: MemoxParameters, context: Context
) -> Search[Front]:
    """Lust and Teghem, Sec. 2.2.2: phase two is the memetic algorithm, on perturbed data."""

    def phase_two(sums: WeightedSums, NS: Archive, context: Context) -> None:
        memox(sums, NS, p.iterations, p.perturbation, context)

    return two_phases(problem, p, context, phase_two)


def relink(problem: MultiObjectiveTSP, p: RelinkParameters, context: Context) -> Search[Front]:
    """Lust and Teghem, Sec. 2.2.3: phase two is path relinking, which PLS may follow."""

    def phase_two(sums: WeightedSums, NS: Archive, context: Context) -> None:
        relink_archive(sums.instance, NS, context)
        if p.pls:
            pls_paquete(sums.instance, NS, two_exchange, context)

    return two_phases(problem, p, context, phase_two)


def pls(problem: MultiObjectiveTSP, p: PlsParameters, context: Context) -> Search[Front]:
    """Lust and Teghem, Sec. 2.2.1: the PLS of Paquete et al., from one random tour."""
    instance = Instance.of(problem, context)
    scheme = pls_paquete if p.scheme == "paquete" else pls_angel
    neighbor: Neighbourhood = two_exchange if p.neighbourhood == "2opt" else p.mlk()

    def run(context: Context) -> Front:
        tour = context.initial or context.rng.permutation(instance.n)
        NS = new_archive(instance.p)
        instance.store(NS, instance.z(tour), tour, context)
        context.phase("local search")
        return scheme(instance, NS, neighbor, context).front()

    return Search(run)
