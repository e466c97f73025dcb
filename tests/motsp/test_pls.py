"""Algorithm 3 of Carvalho et al., Angel's scheme, and the 2-exchange neighbourhood."""

import random

import pytest

from reference.core.budget import Budget
from reference.motsp.instance import Instance
from reference.motsp.pls import explore, pls_angel, pls_paquete, two_exchange
from reference.pareto.archive import Archive, Member
from reference.pareto.nd_tree import new_archive
from tests.motsp.naive import Twin, covers, listed, objectives, recording, two_exchanges, z

SCHEMES = [pls_paquete, pls_angel]


def archive_of(instance, tours):
    NS = new_archive(instance.p)
    for tour in tours:
        instance.store(NS, instance.z(tour), tour, recording())
    return NS


@pytest.mark.parametrize("scheme, naive", [(pls_paquete, Twin.paquete), (pls_angel, Twin.angel)])
@pytest.mark.parametrize("n, p, high", [(4, 2, 9), (11, 2, 100), (12, 2, 3), (7, 3, 99), (7, 4, 2)])
def test_a_scheme_has_the_trace_of_its_twin(scheme, naive, n, p, high):
    W = objectives(n, n, p, high)
    tours = [random.Random(seed).sample(range(n), n) for seed in range(4)]
    twin = Twin(W)
    for tour in tours:
        twin.offer(tour)
    naive(twin, two_exchanges)

    instance = Instance(W)
    NS = archive_of(instance, tours)
    context = recording()
    assert scheme(instance, NS, two_exchange, context) is NS
    twin.check(context, NS.front())


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("n, p", [(12, 2), (7, 3)])
def test_a_finished_archive_is_a_pareto_local_optimum_set(scheme, n, p):
    W = objectives(5, n, p)
    instance = Instance(W)
    NS = scheme(instance, archive_of(instance, [list(range(n))]), two_exchange, recording())
    front = listed(NS.front())
    neighbours = {z(W, T) for _, tour in front for T in two_exchanges(tour)}
    assert all(any(covers(point, neighbour) for point, _ in front) for neighbour in neighbours)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_scheme_explores_nothing_more_once_the_budget_is_spent(scheme):
    instance = Instance(objectives(1, 12))
    context = recording()
    context.budget = Budget(interrupted=lambda: len(context.trace) > 0)
    NS = archive_of(instance, [list(range(12))])
    assert scheme(instance, NS, two_exchange, context) is NS
    assert [event[0] for event in context.trace].count("explore") == 1


def test_explore_drops_what_s_dominates_and_returns_what_stays():
    def neighbours(*_):
        return [(point, [0, 1, 2, 3]) for point in [(6, 6), (3, 9), (9, 3), (2, 8), (9, 3)]]

    context = recording()
    s = Member((5, 5), [0, 1, 2, 3])
    added = explore(Instance(objectives(1, 4)), s, Archive(), neighbours, context)
    assert [member.objectives for member in added] == [(9, 3), (2, 8)]
    assert context.trace == [
        ("explore", (5, 5)),
        ("update", (3, 9)),
        ("update", (9, 3)),
        ("update", (2, 8)),
    ]


@pytest.mark.parametrize("n, p, high", [(4, 2, 9), (40, 2, 100), (12, 3, 2), (12, 4, 100)])
def test_two_exchange_gives_each_uncovered_reversal_in_order(n, p, high):
    W = objectives(2, n, p, high)
    instance = Instance(W)
    tour = random.Random(n).sample(range(n), n)
    NS = archive_of(instance, [tour])
    (s,) = NS
    expected = [(z(W, T), T) for T in two_exchanges(tour) if not covers(z(W, tour), z(W, T))]
    assert listed(two_exchange(instance, s, NS, recording())) == expected


def test_two_exchange_ends_early_in_a_long_tour_when_the_budget_is_spent():
    instance = Instance(objectives(1, 70))
    tour = list(range(70))
    context = recording(budget=Budget(interrupted=lambda: True))
    neighbours = two_exchange(instance, Member(instance.z(tour), tour), Archive(), context)
    assert all(T[:33] != tour[:33] for _, T in neighbours)
