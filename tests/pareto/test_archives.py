"""Dominance, and each kind of archive against the definition of one."""

import random
from itertools import product

import pytest

from reference.pareto.archive import Archive, Member, SortedArchive, survivors
from reference.pareto.dominance import dominates, weakly_dominates
from reference.pareto.nd_tree import NDTree, new_archive
from tests.pareto.points import better, cloud, nowhere_worse

KINDS = [(Archive, 2), (Archive, 3), (SortedArchive, 2), (NDTree, 2), (NDTree, 3), (NDTree, 5)]


@pytest.mark.parametrize("p", [1, 2, 3, 4])
def test_dominance_is_its_definition(p):
    for a, b in product(product(range(3), repeat=p), repeat=2):
        assert weakly_dominates(a, b) == nowhere_worse(a, b)
        assert dominates(a, b) == better(a, b)


def archive_points(archive):
    return [member.objectives for member in archive]


def as_drawn(points):
    return points


def improving(points):
    """The cloud drifts towards the origin and beyond, so that members keep being driven out."""
    side = max(points)[0]
    return [
        tuple(value - place * side // 1000 for value in point) for place, point in enumerate(points)
    ]


def descending(points):
    return sorted(points, reverse=True)


@pytest.mark.parametrize("kind, p", KINDS)
@pytest.mark.parametrize("side", [6, 40, 10**6])
@pytest.mark.parametrize("order", [as_drawn, improving, sorted, descending])
def test_an_archive_holds_the_first_solution_of_each_nondominated_point(kind, p, side, order):
    archive = kind()
    expected = {}
    entered = []
    for solution, z in enumerate(order(cloud(side, 220, p, side))):
        is_covered = any(nowhere_worse(point, z) for point in expected)
        assert archive.covers(z) == is_covered
        member = archive.update(z, solution)
        assert (member is None) == is_covered
        if member:
            entered.append(member)
            expected = {point: s for point, s in expected.items() if not better(z, point)}
            expected[z] = solution
        assert len(archive) == len(expected)
    assert archive.front() == sorted(expected.items())
    assert [member.alive for member in entered] == [m.objectives in expected for m in entered]


@pytest.mark.parametrize("kind, p", KINDS)
def test_an_empty_archive_covers_nothing_however_often_it_is_asked(kind, p):
    archive = kind()
    assert not any(archive.covers((value,) * p) for value in range(-200, 200))
    assert len(archive) == 0 and archive.front() == []


@pytest.mark.parametrize("count, side", [(1, 5), (2, 90), (6, 9), (5, 200), (40, 60), (12, 400)])
@pytest.mark.parametrize("offset", [-70, 0, 3, 1000])
def test_a_staircase_is_right_on_both_sides_of_every_step_while_it_changes(count, side, offset):
    """So many questions make the archive build its coarse copy, and then answer from it."""
    archive = SortedArchive()
    points = []
    for seed in range(3):
        for x, y in cloud(seed, count, 2, side):
            points.append((x + offset - seed, y - 2 * seed))
            archive.update(points[-1], None)
        heights = {y + change for _, y in archive_points(archive) for change in (-1, 0)}
        for x in range(offset - side, offset + 3 * side):
            lowest = min((b for a, b in points if a <= x), default=None)
            for y in heights:
                assert archive.covers((x, y)) == (lowest is not None and lowest <= y)


@pytest.mark.parametrize("p", [2, 3, 4])
def test_a_tree_covers_each_member_and_nothing_just_below_one(p):
    tree = NDTree()
    for z in cloud(p, 600, p, {2: 300, 3: 20, 4: 8}[p]):
        tree.update(z, None)
    points = archive_points(tree)
    random.Random(p).shuffle(points)
    for point in points:
        assert tree.covers(point)
        for k in range(p):
            assert not tree.covers((*point[:k], point[k] - 1, *point[k + 1 :]))


def test_survivors_marks_those_that_go():
    members = [Member(z, None) for z in [(1, 5), (2, 2), (3, 3), (5, 1)]]
    assert survivors(members, (2, 2)) == [members[0], members[3]]
    assert [member.alive for member in members] == [True, False, False, True]


def test_two_objectives_get_the_staircase_and_others_the_tree():
    assert [type(new_archive(p)) for p in (1, 2, 3, 4)] == [NDTree, SortedArchive, NDTree, NDTree]
