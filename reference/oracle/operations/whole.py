"""Whole algorithms as operations: a problem, a seed and parameters in, the result out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, fields
from typing import Any, Callable

from reference import catalog
from reference.core import feasibility
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.errors import Infeasible
from reference.core.parameters import first_defaults, parse_parameters
from reference.core.problems import TSP, MultiObjectiveTSP, PathDissimilarity, Problem
from reference.core.rng import Random
from reference.core.tours import normal_form
from reference.oracle import schema
from reference.oracle._tracing import TRACE, Recorder
from reference.oracle.schema import Field, Operation, Values
from reference.pareto import indicators

Builder = Callable[[Values], Problem]


def matrix(rows: list[list[int]]) -> MatrixCosts:
    """Costs from a copy of the rows, so that the request stays as it was."""
    return MatrixCosts([row[:] for row in rows])


def tsp(given: Values) -> Problem:
    return TSP(matrix(given["costs"]))


def _specified(page: str, section: str) -> str:
    """A sentence for the manual that links to a section of the specification."""
    anchor = section.lower().replace(" ", "-")
    return f"The rules in full are in [{section}](specification/{page}.md#{anchor})."


def parameter_fields(kind: type, usual: Mapping[str, tuple[int, int] | None]) -> list[Field]:
    """A field for each parameter of the dataclass `kind` that `usual` names.

    For an integer, `usual` gives the range that cases are drawn from, or None for its whole range.
    """
    made = []
    for item in fields(kind):
        if item.name not in usual:
            continue
        if isinstance(item.default, bool):
            made.append(schema.flag(item.name))
        elif isinstance(item.default, str):
            made.append(schema.one_of(item.name, item.metadata["choices"]))
        else:
            low, high = item.metadata["low"], item.metadata["high"]
            made.append(schema.integer(item.name, low, high, usual[item.name]))
    return made


def whole(
    name: str,
    algorithm: str,
    kind: str,
    problem_fields: Sequence[Field],
    build: Builder,
    usual: Mapping[str, tuple[int, int] | None],
    rules: str,
    largest: int = 12,
    cases: int = 30,
    narrowed: Sequence[Field] = (),
    added: Mapping[str, tuple[int, int] | None] | None = None,
    optional: Mapping[str, Field] | None = None,
) -> Operation:
    """The operation that makes one run of an algorithm of the catalog, on problems of this kind.

    `build` makes the problem from the values of `problem_fields`. `usual` names the parameters
    that a request sets, as for `parameter_fields`. `rules` documents the orders and the ties.
    `narrowed` holds the parameters of which a port need not take every value that we take.
    `added` is like `usual`, for the parameters that version 2 of the protocol added.
    `optional` has a field for each parameter that a port may choose to take, by the parameter's
    name. Whatever a request does not set behaves as in the first release.
    """
    entry = catalog.find(algorithm, kind)
    unless_set = {**asdict(entry.parameters()), **first_defaults(entry.parameters)}
    settings = {field.name: field for field in parameter_fields(entry.parameters, usual)}
    settings.update((field.name, field) for field in narrowed)
    for field in parameter_fields(entry.parameters, added or {}):
        settings[field.name] = schema.added(field, unless_set[field.name])
    for parameter, field in (optional or {}).items():
        settings[parameter] = schema.optional(field, unless_set[parameter])
    gives_one_tour = kind in ("tsp", "atsp", "gtsp")

    def answer(trace: str = "none", **given: Any) -> Values:
        recorder = Recorder(trace)
        return recorder.added_to(run(given, None if trace == "none" else recorder))

    def run(given: Values, recorder: Recorder | None) -> Values:
        problem = build(given)
        chosen = {key: given[field.name] for key, field in settings.items() if field.name in given}
        parameters = parse_parameters(entry.parameters, {**unless_set, **chosen})
        prepare = catalog.find(algorithm, problem.kind).prepare
        try:
            search = prepare(problem, parameters, Context(Random(given["seed"]), trace=recorder))
        except Infeasible:
            return {"front": []}
        found = search.run(Context(Random(given["seed"]), trace=recorder))
        if gives_one_tour:
            costs = problem.costs
            return {"cost": costs.tour_cost(found), "tour": normal_form(found, costs.symmetric)}
        by_objectives = sorted(found, key=lambda member: member[0])
        return {"front": [_entry(problem, z, x) for z, x in by_objectives]}

    def is_valid(given: Values, output: Values, expected: Values) -> bool:
        problem = build(given)
        if "front" not in expected:
            return has_values(problem, [output["tour"]], [output["cost"]])
        if bool(output["front"]) != bool(expected["front"]):
            return False
        return is_front(problem, output["front"])

    if gives_one_tour:
        result = "`cost`, and `tour` in normal form"
        validity = "any feasible tour with its true cost."
    else:
        result = "`front`, as porting.md gives it"
        validity = "feasible, with true values, and nothing dominated."
    return Operation(
        name=name,
        paper=entry.paper,
        fields=(*problem_fields, schema.SEED, *settings.values(), TRACE),
        answer=answer,
        returns=f"One run of `{algorithm}`: {result}. {rules}",
        validity=validity,
        is_valid=is_valid,
        largest=largest,
        cases=cases,
        is_whole_run=True,
    )


def _entry(problem: Problem, z: Sequence[int], x: Any) -> Values:
    """The solution x, with its objectives z, as a member of a front in an answer."""
    if isinstance(problem, PathDissimilarity):
        return {"objectives": list(z), "paths": x}
    if isinstance(problem, MultiObjectiveTSP):
        return {"objectives": list(z), "tour": normal_form(list(x))}
    return {"objectives": list(z), "tour": x}


def has_values(problem: Problem, paths: Any, values: Any) -> bool:
    """Whether the solution is feasible and has these objectives, in the search's integers."""
    if not schema.is_table(paths, None, None, 0, problem.n - 1):
        return False
    if feasibility.fault(problem, paths):
        return False
    in_user_units = feasibility.objectives(problem, paths)
    true = [z * divisor for z, divisor in zip(in_user_units, problem.divisors)]
    if len(values) != len(true):
        return False
    margins = [0] * len(true)
    if isinstance(problem, PathDissimilarity):
        margins[-1] = problem.paths**2  # the search rounds once for each ordered pair of paths
    return all(abs(z - value) <= margin for z, value, margin in zip(true, values, margins))


def is_front(problem: Problem, front: Any) -> bool:
    """Whether all members are feasible, have their stated objectives, and are not dominated."""
    points = indicators.minimised((entry["objectives"] for entry in front), problem.maximise)
    if len(indicators.nondominated(points)) != len(points):
        return False
    for entry in front:
        paths = entry.get("paths") or [entry["tour"]]
        if not has_values(problem, paths, entry["objectives"]):
            return False
    return True
