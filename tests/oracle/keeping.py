"""What the two searches for kept cases share: where they look, and how they note a find."""

import csv
from importlib import import_module

from reference.core.rng import Random
from reference.oracle import _suite
from reference.oracle._suite import RANDOM, Recipe
from reference.oracle.server import output_of

# For each package of the papers, the modules of `reference.oracle.operations` that test it.
TESTED_BY = {
    "tsp": ["helsgaun"],
    "gtsp": ["karapetyan"],
    "motsp": ["two_phase"],
    "grasp": ["marti"],
    "pareto": ["basics", "two_phase"],
}
OPTIONS = output_of("hello", {})["options"]


def operations_of(package):
    modules = [import_module(f"reference.oracle.operations.{name}") for name in TESTED_BY[package]]
    return [operation for module in modules for operation in module.OPERATIONS]


def recipes(operation, seed, version, largest):
    """About as many cases as a port is sent with one seed, the small ones first."""
    rng = Random(seed)
    found = list(_suite.family_recipes(operation.name, seed, version, largest))
    for _ in range(operation.cases):
        found.append(Recipe(RANDOM, rng.word(), rng.between(1, operation.largest), version))
    return sorted(found, key=lambda recipe: recipe.size)


def request(operation, recipe, version):
    """The input that a port of this version gets for the recipe, if it has every option."""
    return _suite.for_port(operation, _suite.made(operation, recipe), version, OPTIONS)


def keep(operation, recipe, purpose):
    with _suite.KEPT.open("a", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerow([operation.name, *recipe, purpose])
