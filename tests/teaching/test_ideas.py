"""Each single-objective teaching instance brings out its algorithm's ideas, and soon."""

import pytest

from tests.teaching.reading import missed_ideas, taught

EXCHANGES = (
    "Removing x1; Adding y; Removing the next x; No tour edge is added; Closing up gives cycles; "
    "Backtracking"
)
BASIC_MOVES = f"{EXCHANGES}; The gain criterion; Closing up gains nothing; Closing up succeeds"
JOINS = "The split; The join begins; The cycles are joined"
TRIALS = "A new best tour; No better tour; A known local optimum"
PATHS = "Opening the tour; A move; Closing up fails; Closing up succeeds; Backtracking"
LAYERS = "The layers; The next layer; Another first vertex; The shortest path"
NEIGHBOURS = "A 2-opt neighbour loses; A 2-opt neighbour wins"
IDEAS = {
    ("lkh", "tsp"): (
        "The tree grows; The special node; A minimum 1-tree; The subgradient; New penalties; "
        "Doubling the step; The doubling ends; A longer period; The end of a period; "
        "An edge of the 1-tree; An edge that closes a cycle; An edge at the special node; "
        "The α-nearest; A random candidate; No candidate is left; Following the best tour; "
        f"x1 is in the 1-tree; x1 is in the best tour; {BASIC_MOVES}; One edge more; "
        "A promising move; An added edge stays; A chain succeeds; A chain is undone; "
        f"Don't-look bits; {JOINS}; {TRIALS}; Candidates are reordered"
    ),
    ("lk", "tsp"): (
        f"{EXCHANGES}; The alternatives; X and Y are disjoint; Cycles for a while; "
        "A better close-up; No better close-up; The gain falls to G*; The chain ends; "
        f"An exchange is kept; {JOINS}; {TRIALS}; Reduction; A common edge stays"
    ),
    ("nn", "tsp"): "The nearest free node; Closing the tour",
    ("2opt", "tsp"): f"{EXCHANGES}; The gain criterion; A 2-opt move",
    ("3opt", "tsp"): f"{BASIC_MOVES}; A 2-opt move; A 3-opt move",
    ("2opt", "atsp"): NEIGHBOURS,
    ("lk-simple", "tsp"): (
        f"{PATHS}; A move without gain; A restricted vertex; The best move only; A dead end"
    ),
    ("gtsp-lk", "gtsp"): (
        f"{PATHS}; A hopeless edge; A restricted cluster; The best edge only; An idle iteration; "
        f"The gain is acceptable; The gain is not acceptable; Better vertices; {LAYERS}"
    ),
    ("gtsp-2opt", "gtsp"): f"{NEIGHBOURS}; SlowImprove; {LAYERS}",
    ("gtsp-3opt", "gtsp"): (
        f"{NEIGHBOURS}; A 3-opt neighbour loses; A 3-opt neighbour wins; SlowImprove; {LAYERS}"
    ),
}


@pytest.mark.parametrize("algorithm, kind", IDEAS)
def test_each_idea_occurs_within_forty_steps_of_its_chapter(algorithm, kind):
    book = taught(algorithm, kind).book
    assert missed_ideas(book, IDEAS[algorithm, kind], within=40) == set()
    assert not book.cut and not book.notices


def test_a_five_opt_move_grows_one_labelled_edge_at_a_time():
    chapters = taught("lkh", "tsp").book.chapters
    [steps] = [steps for chapter, steps in chapters.items() if chapter.title == "A long move"]
    edges = ["x1", "y1", "x2", "y2", "x3", "y3", "x4", "y4", "x5", "y5"]
    assert len(steps) == len(edges)
    for count, step in enumerate(steps, 1):
        labels = step.panels[0].labels
        assert [k.text.split(":")[0] for k in labels if len(k.at) == 2] == edges[:count]
    nodes = {label.at[0]: label.text for label in labels if len(label.at) == 1}
    assert list(nodes.values()) == [f"t{i}" for i in range(1, 11)]
