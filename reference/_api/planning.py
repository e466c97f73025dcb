"""The first step of every solve: check what is asked for, before any work is done for it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Callable

from reference import catalog
from reference._api._node_lists import listed_nodes
from reference._api._suitability import warn_if_jobs_are_idle, warn_if_unsuited
from reference._api.values import Nodes, checked_seed, not_negative, number, whole
from reference._api.variants import check_solvable
from reference.core.context import Context, Search
from reference.core.errors import InputError, quoted
from reference.core.parameters import parse_parameters
from reference.core.problems import GTSP, TSP, PathDissimilarity, Problem, TourProblem
from reference.core.scaling import Number
from reference.core.tours import rotated

_MOST_RUNS = 10**6
_MOST_JOBS = 1024


@dataclass(frozen=True)
class Plan:
    """A problem with the checked settings of its solve. `parameters` are those of `algorithm`."""

    problem: Problem
    algorithm: catalog.Algorithm
    parameters: Any
    seed: int
    runs: int
    jobs: int
    time_limit: Number | None
    target: Number | None
    initial: list[int] | None

    def prepared_by(self, prepare: Callable[[Any, Any, Context], Search[Any]]) -> Plan:
        """The same plan with another way to do the preprocessing, such as reading it from files."""
        return replace(self, algorithm=replace(self.algorithm, prepare=prepare))


def make_plan(
    problem: Problem,
    algorithm: str,
    parameters: Mapping[str, object] | None,
    *,
    seed: int = 1,
    runs: int = 1,
    jobs: int = 1,
    time_limit: Number | None = None,
    target: Number | None = None,
    initial: Iterable[int | str] | None = None,
) -> Plan:
    """The arguments are those of `solve`, and the problem already has all its options."""
    chosen = catalog.find(str(algorithm), problem.kind)
    check_solvable(problem)
    warn_if_unsuited(chosen, problem)
    plan = Plan(
        problem,
        chosen,
        parse_parameters(chosen.parameters, _as_mapping(parameters)),
        seed=checked_seed(seed),
        runs=checked_runs(runs),
        jobs=checked_jobs(jobs),
        time_limit=checked_time_limit(time_limit),
        target=None if target is None else _checked_target(problem, target),
        initial=None if initial is None else checked_initial(problem, initial),
    )
    warn_if_jobs_are_idle(plan.runs, plan.jobs)
    return plan


def checked_runs(runs: Any) -> int:
    return whole(runs, "the number of runs", 1, _MOST_RUNS)


def checked_jobs(jobs: Any) -> int:
    return whole(jobs, "the number of jobs", 1, _MOST_JOBS)


def checked_time_limit(seconds: Any) -> Number | None:
    return None if seconds is None else not_negative(seconds, "the time limit")


def checked_parameters(algorithm: Any, parameters: Any) -> dict[str, object]:
    """The parameters, if the algorithm of this name takes them for some kind of problem."""
    if not isinstance(algorithm, str):
        raise InputError(f'the algorithm must be a name, such as "auto", not {quoted(algorithm)}')
    given = _as_mapping(parameters)
    refusals = []
    for row in catalog.named(algorithm):
        try:
            parse_parameters(row.parameters, given)
        except InputError as refusal:
            refusals.append(refusal)
        else:
            return given
    raise refusals[0]


def certified_problem(plan: Plan) -> TSP:
    """The plan's problem, if its algorithm can give a certificate for it."""
    if not isinstance(plan.problem, TSP):
        raise InputError(f"there are no certificates for {plan.problem.kind} problems")
    if not plan.algorithm.certifies:
        able = ", ".join(row.name for row in catalog.ALGORITHMS if row.certifies)
        raise InputError(f"{plan.algorithm.name} gives no certificate; use the algorithm {able}")
    return plan.problem


def has_front(problem: Problem) -> bool:
    """Whether the answer to this problem is a front, and not one best tour."""
    return not isinstance(problem, (TSP, GTSP))


def _as_mapping(parameters: Any) -> dict[str, object]:
    try:
        return dict(parameters or {})
    except (TypeError, ValueError):
        raise InputError(f"parameters must map names to values, not {quoted(parameters)}") from None


def _checked_target(problem: Problem, target: Number) -> Number:
    if has_front(problem):
        raise InputError(
            f"a target is a cost to get down to, and {problem.kind} problems have a front"
        )
    return number(target, "the target")


def checked_initial(problem: Problem, initial: Iterable[int | str]) -> list[int]:
    """A solution to start from, with its nodes by place or by name.

    A closed tour may begin anywhere, may list its start again, and may use missing edges.
    """
    from reference.core.feasibility import fault
    from reference.formats._claims import Claim
    from reference.formats._numbering import in_usual_form

    if isinstance(problem, PathDissimilarity):
        raise InputError("path dissimilarity takes no initial solution")
    what = "a node of the initial tour"
    known = Nodes(problem.node_labels)
    as_listed = [known.find(value, what) for value in listed_nodes(initial, "initial")]
    (nodes,) = in_usual_form(problem, Claim([as_listed])).paths
    is_closed = isinstance(problem, TourProblem) and not problem.open
    if is_closed and problem.start is not None and problem.start in nodes:
        nodes = rotated(nodes, problem.start)
    cause = fault(problem, [nodes], may_lack_edges=True)
    if cause:
        raise InputError(f"the initial tour is refused: {cause}")
    return nodes
