"""Path relinking: Lust and Teghem, Sec. 2.2.3."""

import random

from hypothesis import given
from hypothesis import strategies as st

from reference.core.budget import Budget
from reference.motsp.instance import Instance
from reference.motsp.relinking import path, relink_archive
from reference.pareto.archive import Archive
from tests.motsp.naive import Twin, objectives, recording
from tests.support import seeds


@given(seeds, st.integers(4, 11), st.integers(2, 3), st.sampled_from([0, 2, 100]))
def test_each_step_is_the_reducing_exchange_nearest_to_the_line(seed, n, p, high):
    W = objectives(seed, n, p, high)
    rng = random.Random(seed)
    starting, guiding = rng.sample(range(n), n), rng.sample(range(n), n)
    assert list(path(Instance(W), starting, guiding)) == list(Twin(W).path(starting, guiding))


def test_a_path_ends_where_no_exchange_reduces_the_distance():
    double_bridge = [0, 1, 6, 7, 4, 5, 2, 3]
    assert list(path(Instance(objectives(1, 8)), double_bridge, list(range(8)))) == []


def test_relinking_takes_no_further_step_once_the_budget_is_spent():
    NS = Archive()
    for place in range(3):
        NS.update((place, -place), random.Random(place).sample(range(12), 12))
    context = recording(budget=Budget(interrupted=lambda: True))
    relink_archive(Instance(objectives(1, 12)), NS, context)
    assert len(context.trace) == 1
