"""Algorithms 1 and 2 of Carvalho et al."""

import random

import pytest

from reference.core.budget import Budget
from reference.motsp.instance import Instance
from reference.motsp.mlk import MLK, invert_path
from reference.pareto.archive import Archive, Member
from tests.motsp.naive import Twin, covers, objectives, recording, z
from tests.support import edges_of


@pytest.mark.parametrize("p", [2, 3])
@pytest.mark.parametrize("alpha", [1, 2, 3, 5])
@pytest.mark.parametrize("both_ends", [False, True])
@pytest.mark.parametrize("prose", [False, True])
def test_start_has_the_trace_and_the_cycles_of_its_twin(p, alpha, both_ends, prose):
    for seed, (n, high) in enumerate([(4, 3), (5, 1), (7, 2), (9, 1), (9, 3), (10, 5), (10, 100)]):
        W = objectives(seed, n, p, high)
        s = random.Random(seed).sample(range(n), n)
        twin = Twin(W)
        expected = twin.mlk(s, alpha, both_ends, prose)

        context = recording()
        PS = MLK(alpha, both_ends, prose).start(Instance(W), s, context)
        assert context.trace == twin.trace
        assert [invert_path(*member.solution) for member in PS] == expected
        assert [member.objectives for member in PS] == [z(W, tour) for tour in expected]


def test_the_defaults_are_the_printed_algorithm_with_the_papers_alpha():
    assert MLK() == MLK(alpha=2, both_ends=False, prose=False)


def test_inverting_a_path_replaces_u_v_by_u_a():
    assert invert_path([5, 3, 0, 1, 4, 2], 1) == [5, 3, 2, 4, 1, 0]


@pytest.mark.parametrize("alpha", [1, 2, 3])
def test_a_neighbour_replaces_at_most_one_edge_more_than_alpha(alpha):
    s = list(range(30))
    PS = MLK(alpha).start(Instance(objectives(1, 30, 3)), s, recording())
    changes = [len(edges_of(invert_path(*member.solution)) - edges_of(s)) for member in PS]
    assert max(changes) == alpha + 1


def test_the_neighbourhood_leaves_out_what_the_archive_covers():
    W = objectives(3, 12, 3)
    s = list(range(12))
    first, *others = Twin(W).mlk(s)
    NS = Archive()
    NS.update(z(W, first), first)
    neighbours = list(MLK()(Instance(W), Member(z(W, s), s), NS, recording()))
    assert others and not any(covers(z(W, first), z(W, tour)) for tour in others)
    assert neighbours == [(z(W, tour), tour) for tour in others]


def test_a_spent_budget_ends_the_recursion_and_the_loop():
    context = recording()
    context.budget = Budget(interrupted=lambda: len(context.trace) > 0)
    PS = MLK(alpha=5).start(Instance(objectives(1, 20)), list(range(20)), context)
    assert {(name, depth) for name, depth, *_ in context.trace} == {("mlk_insert", 1)}
    assert len({member.solution[0][0] for member in PS}) == 1  # all come from one path
