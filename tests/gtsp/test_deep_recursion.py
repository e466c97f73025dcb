"""Both ImprovePaths go deeper than Python's stack, on a stack of bounded height."""

import sys
import traceback

import pytest

from reference.core._recursion import tail_recursive
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.problems import TSP
from reference.gtsp.instance import Instance
from reference.gtsp.lk import LK, GtspLkParameters
from reference.gtsp.simple import lk_tsp
from reference.gtsp.variations import Basic
from tests.support import length

N = 1100
LAST_END = N // 2 - 5
MOVES = 2 * (LAST_END - 1) - 1


@pytest.fixture(scope="module")
def zigzag():
    """Weights on which one chain of moves turns 0, 1, 2, ... into 0, 1, N - 1, 2, N - 2, ...

    Each move gains 1, and the end e goes 2, N - 2, 3, N - 3, ... Only at LAST_END is the edge back
    to 0 cheap, so the first shorter tour comes after MOVES moves.
    """
    w = [[10 * N] * N for _ in range(N)]
    edges = [(i, (i + 1) % N, 2) for i in range(N)]
    edges += [(i, N - i, 1) for i in range(1, LAST_END)]
    edges += [(i + 1, N - i, 1) for i in range(1, LAST_END)]
    for i, j, weight in [*edges, (0, LAST_END, 2)]:
        w[i][j] = w[j][i] = weight
    return w


class Depths:
    """A tracer that notes the depth of each move, and near the bottom the height of the stack."""

    def __init__(self):
        self.depths = []
        self.highest_stack = 0

    def emit(self, event, *values):
        if event.fields.startswith("depth"):
            self.depths.append(values[0])
            if values[0] > MOVES - 60:
                height = sum(1 for _ in traceback.walk_stack(sys._getframe()))
                self.highest_stack = max(self.highest_stack, height)


def algorithm_1(w, context):
    return lk_tsp(w, list(range(N)), 1, context, TSP(MatrixCosts(w)))


def algorithm_2(w, context):
    G = Instance(w, [[x] for x in range(N)])
    p = GtspLkParameters("basic", alpha=1, acceptance=4, co=False)
    return LK(Basic(G, False), p, G.tour(range(N)), context).run().nodes


@pytest.mark.parametrize("algorithm", [algorithm_1, algorithm_2])
def test_a_chain_of_over_a_thousand_moves(algorithm, zigzag):
    limit = sys.getrecursionlimit()
    trace = Depths()
    tour = algorithm(zigzag, Context(trace=trace, target=2 * N - 1))
    assert trace.depths == list(range(1, MOVES + 1))
    assert length(zigzag, tour) == 2 * N - MOVES
    assert trace.highest_stack < 300
    assert sys.getrecursionlimit() == limit


@tail_recursive(level=lambda k, last: k)
def count_up(k, last):
    """Returns `last`. Below level 0 it does work after its call, which must not be lost."""
    if k < 0:
        return [count_up(k + 1, last)]
    if k == last:
        return k
    return count_up(k + 1, last=last)


@pytest.mark.parametrize("first", [0, 1, 50, 77])
def test_a_chain_may_begin_at_any_level(first):
    assert count_up(first, 100_000) == 100_000


def test_calls_below_level_0_finish_their_work():
    assert count_up(-2, 5000) == [[5000]]


def test_an_error_deep_in_a_chain_comes_out_and_leaves_nothing_behind():
    @tail_recursive(level=lambda k, divisor: k)
    def divide_late(k, divisor):
        return k // divisor if k == 5000 else divide_late(k + 1, divisor)

    with pytest.raises(ZeroDivisionError):
        divide_late(0, 0)
    assert divide_late(7, 2) == 2500
