"""All the cases that one port is sent for an operation. They are of three kinds.

- Random cases are small, and each of their fields is drawn by itself.
- The cases of a family, in `_families/`, are built to reach rare branches and large sizes.
- Kept cases are sent whatever the seed. A search among the other two kinds has found each to take
  a branch, or to show a mistake, that they may miss. `_families/kept.csv` lists their recipes.
"""

from __future__ import annotations

import csv
import json
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from math import ceil
from pathlib import Path
from typing import NamedTuple, TypeVar
from zlib import crc32

from reference.core.rng import Random
from reference.oracle._families import FAMILIES
from reference.oracle._widths import fits_in_64_bits
from reference.oracle.schema import Operation, Values, size_of
from reference.oracle.server import cases

_T = TypeVar("_T")

KEPT = Path(__file__).parent / "_families" / "kept.csv"
RANDOM = "random"  # stands for a family in the recipe of a random case

# What version 1 of the protocol promises of every case.
NODES_IN_VERSION_1 = 32
POINTS_IN_VERSION_1 = 60
_BYTES_IN_VERSION_1 = 64 * 1024 - 100  # the rest of a request is shorter than 100 bytes

_REPEAT_EVERY = 12  # cases; that one is sent twice in a row
_RESENT_AT_THE_END = 6  # small cases

USUAL_NODES = 300  # the most that a later version is sent, unless the user asks for more


class Recipe(NamedTuple):
    """How to make one case. With version 1, it asks for the behaviour of that version."""

    family: str
    seed: int
    size: int
    version: int


def suite(
    operation: Operation,
    seed: int = 1,
    count: int | None = None,
    version: int = 1,
    options: Collection[str] = (),
    max_nodes: int | None = None,
) -> Iterator[Values]:
    """The inputs for a port of this version that has these options, mostly by rising size.

    `count` is the number of random cases, and the other kinds grow or shrink in proportion.
    Without `max_nodes`, the sizes are those of the version.
    """
    largest = max_nodes or largest_size(operation, version)
    share = (count or operation.cases) / operation.cases
    kept = [recipe for recipe in kept_recipes(operation.name) if recipe.version <= version]
    recipes = [
        *family_recipes(operation.name, seed, version, largest, share),
        *_sample(kept, min(share, 1)),
    ]
    recipes.sort(key=lambda recipe: recipe.size)

    def all_cases() -> Iterator[Values]:
        yield from cases(operation, seed, count, version)
        yield from (made(operation, recipe) for recipe in recipes if recipe.size <= largest)

    must_be_short = version == 1 and max_nodes is None
    first_few: list[Values] = []
    most_nodes = 0
    for number, case in enumerate(all_cases(), 1):
        given = for_port(operation, case, version, options)
        is_too_long = must_be_short and len(json.dumps(given)) > _BYTES_IN_VERSION_1
        if nodes_in(given) > largest or is_too_long or not is_fair(operation, given):
            continue
        yield given
        if number % _REPEAT_EVERY == 0 and nodes_in(given) <= NODES_IN_VERSION_1:
            yield given  # whatever a port has kept of the last request now fits this one
        most_nodes = max(most_nodes, nodes_in(given))
        if len(first_few) < _RESENT_AT_THE_END * share:
            first_few.append(given)
    # Whatever a port has kept of the large cases now lies beyond the end of its data.
    yield from (given for given in first_few if nodes_in(given) < most_nodes)


def is_fair(operation: Operation, given: Values) -> bool:
    """Whether the integers that the manual asks of a port are wide enough for this case."""
    return operation.name != "lkh" or fits_in_64_bits(given)


def largest_size(operation: Operation, version: int) -> int:
    """The most nodes or points that a port of this version is sent by default."""
    if version > 1:
        return USUAL_NODES
    has_points = any(field.name == "points" for field in operation.fields)
    return POINTS_IN_VERSION_1 if has_points else NODES_IN_VERSION_1


def nodes_in(given: Values) -> int:
    """The size of an input: its nodes, its points or the length of its permutation, or else 0."""
    if "costs" in given or "objectives" in given:
        return size_of(given)
    if "points" in given:
        return max(len(given["points"]), len(given.get("reference_set", ())))
    return int(given.get("count", 0))


def family_recipes(
    name: str, seed: int, version: int, largest: int, share: float = 1
) -> Iterator[Recipe]:
    """The cases of the named operation's families. Those that are too large are made smaller."""
    rng = Random(seed + crc32(name.encode()))  # operations that share a family get other cases
    for family_name, family in FAMILIES.get(name, {}).items():
        if family.since > version:
            continue
        sizes = [min(size, largest) for size in _sample(family.sizes, share)]
        if min(largest, family.grows_to) > max(family.sizes):
            sizes.append(min(largest, family.grows_to))
        first_seed = rng.below(2**31)
        for number, size in enumerate(sizes):
            yield Recipe(family_name, first_seed + number, size, version)


def _sample(items: Sequence[_T], share: float) -> list[_T]:
    """This share of the items, evenly spaced and with the last. A share above 1 repeats them."""
    count = ceil(share * len(items))
    return [items[ceil((number + 1) * len(items) / count) - 1] for number in range(count)]


def kept_recipes(name: str) -> list[Recipe]:
    return [
        Recipe(row["family"], int(row["seed"]), int(row["size"]), int(row["version"]))
        for row in _kept_rows()
        if row["operation"] == name
    ]


@cache
def _kept_rows() -> list[dict[str, str]]:
    return list(csv.DictReader(KEPT.read_text(encoding="utf-8").splitlines()))


def made(operation: Operation, recipe: Recipe) -> Values:
    """The input that a recipe stands for, with all the fields of its version."""
    rng = Random(recipe.seed)
    built = {}
    if recipe.family != RANDOM:
        built = FAMILIES[operation.name][recipe.family].draw(rng, recipe.size)
    values: Values = {}
    for field in operation.fields:
        if field.name in built:
            values[field.name] = built[field.name]
        else:
            values[field.name] = field.draw(rng, recipe.size, values)
    names = [field.name for field in operation.fields if field.since <= recipe.version]
    return {name: values[name] for name in names}


def for_port(operation: Operation, case: Values, version: int, options: Collection[str]) -> Values:
    """The case with just the fields that the port knows. One that can trace is asked to."""
    given = {}
    for field in operation.fields:
        if field.since <= version and (not field.is_optional or field.name in options):
            given[field.name] = case.get(field.name, field.if_missing)
    if "trace" in given:
        given["trace"] = "digests"
    return given
