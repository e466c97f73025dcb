"""The check of a certificate file: that it is whole and for this problem, and its proof holds."""

from __future__ import annotations

from reference._api.values import file_name
from reference.core.errors import InputError
from reference.core.limits import MAX_PROVED_NODES
from reference.core.problems import TSP, Problem
from reference.formats._certificates import Certificate, Damaged
from reference.formats.solutions import Claim
from reference.formats.text import Path, load
from reference.oracle._proofs import flaw
from reference.oracle._reports import Check, undecided


def read_certificate(problem: Problem, path: Path) -> Certificate:
    if not isinstance(problem, TSP):
        raise InputError(f"there are no certificates for {problem.kind} problems")
    if problem.n > MAX_PROVED_NODES:
        raise InputError(f"certificates are for up to {MAX_PROVED_NODES} nodes")
    return Certificate(load(file_name(path)))


def check_certificate(problem: TSP, claims: list[Claim], certificate: Certificate) -> Check:
    """Whether it proves these feasible solutions optimal or, without any, that none exists."""
    cost_of = problem.costs.path_cost if problem.open else problem.costs.tour_cost
    cost = max((cost_of(claim.paths[0]) for claim in claims), default=None)
    try:
        cause = certificate.mismatch(problem, cost) or flaw(problem, cost, certificate.steps())
    except Damaged:
        cause = "this is no step of a proof"
    if cause:
        return Check("certificate", False, f"line {certificate.line}: {cause}")
    if claims and problem.costs.alteration:
        return undecided("certificate", problem.costs.alteration)
    return Check("certificate", True, "it is optimal" if claims else "there is no tour")
