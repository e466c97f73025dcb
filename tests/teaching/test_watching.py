"""A lesson hears each decision of the code that it watches, and changes nothing."""

import sys

import pytest

from reference import catalog, solve
from reference._teaching.anchors import LostAnchor, find
from reference._teaching.contents import LESSONS
from reference._teaching.watching import Watch, Watcher
from tests.teaching.reading import taught


class Events(list):
    def emit(self, event, *values):
        self.append(f"{event.name} {values}")


@pytest.mark.parametrize("row", LESSONS, ids=lambda row: f"{row.algorithm}-{row.problems[0]}")
def test_watching_alters_neither_the_trace_nor_the_result(row):
    example = row.lesson.example()
    algorithm = catalog.find(row.algorithm, example.problem.kind)

    def run():
        trace = Events()
        parameters = {**dict(algorithm.plain_settings), **example.parameters}
        options = {"seed": example.seed, "initial": example.initial, "trace": trace}
        result = solve(example.problem, row.algorithm, parameters, **options)
        return trace, result.tour, result.front

    lesson = row.lesson(example.problem)
    with lesson._watcher.watching():
        watched = run()
    assert watched == run()
    untraced = taught(row.algorithm, row.problems[0]).book.steps
    assert [step.caption for step in lesson.book.steps] == [step.caption for step in untraced]


def first_large_odd(numbers):
    for number in numbers:
        if number % 2 == 0:
            continue
        if number > 5:
            break
    return number


def test_a_watch_hears_which_way_each_test_went():
    heard = []
    watches = [
        Watch("after", *find(first_large_odd, text), lambda at: heard.append((at.number, at.taken)))
        for text in ("% 2", "> 5")
    ]
    earlier = sys.gettrace()
    with Watcher(watches).watching():
        assert first_large_odd([2, 3, 7, 9]) == 7
    assert heard == [(2, True), (3, False), (3, False), (7, False), (7, True)]
    assert sys.gettrace() is earlier


@pytest.mark.parametrize("text", ["if number", "while"])
def test_an_anchor_must_name_one_statement(text):
    with pytest.raises(LostAnchor):
        find(first_large_odd, text)
