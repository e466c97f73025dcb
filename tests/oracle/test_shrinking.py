"""The shrinker takes any operation's input, and gets large ones down in few steps."""

import json

import pytest

from reference.core.errors import InputError
from reference.core.rng import Random
from reference.oracle._suite import nodes_in, suite
from reference.oracle.server import OPERATIONS, output_of
from reference.oracle.shrinking import shrink
from tests.support import random_matrix


def accepted(operation, is_bad=lambda given: True):
    def fails(given):
        try:
            operation.check(given)
        except InputError:
            return False
        return is_bad(given)

    return fails


@pytest.mark.parametrize("name", OPERATIONS)
def test_any_input_shrinks_and_stays_as_it_was(name):
    operation = OPERATIONS[name]
    for version, options in ((1, ()), (2, output_of("hello", {})["options"])):
        given = max(suite(operation, 1, 4, version, options, max_nodes=16), key=nodes_in)
        text = json.dumps(given)
        smallest = shrink(operation, given, accepted(operation), 60)
        assert len(json.dumps(smallest)) < len(text) and json.dumps(given) == text


def test_two_nodes_among_300_are_found_in_few_attempts():
    operation = OPERATIONS["lkh"]
    costs = random_matrix(1, 300)
    costs[77][211] = costs[211][77] = 999
    given = {**operation.draw(Random(1), 5), "costs": costs, "max_trials": 50}
    tried = []

    def fails(given):
        tried.append((len(given["costs"]), given["max_trials"]))
        return any(999 in row for row in given["costs"])

    smallest = shrink(operation, given, fails, 100)
    assert len(smallest["costs"]) == 2
    assert max(n for n, max_trials in tried if max_trials == 1) > 20, "parameters come early"


def test_no_attempt_begins_after_the_time():
    operation = OPERATIONS["one_tree"]
    given = operation.draw(Random(1), 8)
    assert shrink(operation, given, accepted(operation), 100, seconds=0) == given
