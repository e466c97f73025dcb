"""Whole algorithms as operations: a problem, a seed and parameters in, the result out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any, Callable

from reference import catalog
from reference.core import feasibility
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.errors import Infeasible
from reference.core.parameters import parse_parameters
from reference.core.problems import TSP, MultiObjectiveTSP, PathDissimilarity, Problem
from reference.core.rng import Random
from reference.core.tours import normal_form
from reference.oracle import schema
from reference.oracle.schema import Field, Operation, Values
from reference.pareto import indicators

Builder = Callable[[Values], Problem]


def matrix(rows: list[list[int]]) -> MatrixCosts:
    return MatrixCosts([row[:] for row in rows])


def tsp(given: Values) -> Problem:
    return TSP(matrix(given["costs"]))


def parameter_fields(kind: type, usual: Mapping[str, tuple[int, int] | None]) -> list[Field]:
    """The named parameters of an algorithm. `usual` is the range that cases are drawn from."""
    made = []
    for item in (item for item in fields(kind) if item.name in usual):
        if isinstance(item.default, bool):
            made.append(schema.flag(item.name))
        elif isinstance(item.default, str):
            made.append(schema.one_of(item.name, item.metadata["choices"]))
        else:
            made.append(
                schema.integer(
                    item.name, item.metadata["low"], item.metadata["high"], usual[item.name]
                )
            )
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
) -> Operation:
    """`narrowed` holds the parameters of which a port need not take every value that we take."""
    entry = catalog.find(algorithm, kind)

    def answer(**given: Any) -> Values:
        problem, seed = build(given), given["seed"]
        parameters = parse_parameters(entry.parameters, {key: given[key] for key in usual})
        try:
            search = catalog.find(algorithm, problem.kind).prepare(
                problem, parameters, Context(Random(seed))
            )
        except Infeasible:
            return {"front": []}
        found = search.run(Context(Random(seed)))
        if kind in ("tsp", "atsp", "gtsp"):
            return {
                "cost": problem.costs.tour_cost(found),
                "tour": normal_form(found, problem.costs.symmetric),
            }
        return {
            "front": [_entry(problem, z, x) for z, x in sorted(found, key=lambda entry: entry[0])]
        }

    def is_valid(given: Values, output: Values, expected: Values) -> bool:
        problem = build(given)
        if "front" in expected:
            return bool(output["front"]) == bool(expected["front"]) and is_front(
                problem, output["front"]
            )
        return has_values(problem, [output["tour"]], [output["cost"]])

    result = (
        "`cost`, and `tour` in normal form"
        if kind in ("tsp", "atsp", "gtsp")
        else "`front`, as porting.md gives it"
    )
    returns = (
        f"One run of `{algorithm}`: {result}. {rules} Valid: feasible, with true values, and "
        "nothing dominated."
    )
    settings = {field.name: field for field in parameter_fields(entry.parameters, usual)}
    settings.update((field.name, field) for field in narrowed)
    all_fields = (*problem_fields, schema.SEED, *settings.values())
    return Operation(name, entry.paper, all_fields, answer, returns, is_valid, largest, cases)


def _entry(problem: Problem, z: Sequence[int], x: Any) -> Values:
    if isinstance(problem, PathDissimilarity):
        return {"objectives": list(z), "paths": x}
    return {
        "objectives": list(z),
        "tour": normal_form(list(x)) if isinstance(problem, MultiObjectiveTSP) else x,
    }


def has_values(problem: Problem, paths: Any, values: Any) -> bool:
    """Whether the solution is feasible and has these objectives, in the search's integers."""
    if not schema.is_table(paths, None, None, 0, problem.n - 1) or feasibility.fault(
        problem, paths
    ):
        return False
    true = [
        z * divisor for z, divisor in zip(feasibility.objectives(problem, paths), problem.divisors)
    ]
    rounding = problem.paths**2 if isinstance(problem, PathDissimilarity) else 0
    margins = [0] * (len(true) - 1) + [rounding]
    return len(values) == len(true) and all(
        abs(a - b) <= m for a, b, m in zip(true, values, margins)
    )


def is_front(problem: Problem, front: Any) -> bool:
    points = indicators.minimised((entry["objectives"] for entry in front), problem.maximise)
    return len(indicators.nondominated(points)) == len(points) and all(
        has_values(problem, entry.get("paths") or [entry["tour"]], entry["objectives"])
        for entry in front
    )
