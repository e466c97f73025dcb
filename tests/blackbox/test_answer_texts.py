"""What programs write, and what we take it to mean."""

import pytest

import reference
from reference.formats.text import Source
from reference.oracle.blackbox._answer_texts import from_text
from reference.oracle.blackbox._answers import NoAnswer

POINTS = [(0, 0), (3, 0), (3, 4), (0, 4)]
NAMES = [1, 2, 3, 4]
TSP = reference.from_points(POINTS, names=NAMES)
GTSP = reference.from_points(POINTS, names=NAMES, clusters=[[0, 1], [2], [3]])
ROUTE = reference.from_points(POINTS, names=NAMES, scores=[0, 1, 2, 3])
FRONT = reference.combine(TSP, TSP)


@pytest.mark.parametrize(
    "problem, text, expected",
    [
        (TSP, "COMMENT : Length = 18\nTOUR_SECTION\n1\n3\n2\n4\n-1\nEOF", [([0, 2, 1, 3], [18])]),
        (TSP, "a log\nTOUR_SECTION\n1 3 2 4 -1 -1\nmore log", [([0, 2, 1, 3], None)]),
        (TSP, "4\n0 2\n1 3", [([0, 2, 1, 3], None)]),
        (TSP, "4\n1\n3\n2\n4", [([3, 0, 2, 1], None)]),
        (TSP, "[0, 2, 1, 3, 0]", [([0, 2, 1, 3], None)]),
        (TSP, "18\n1 3 2 4", [([0, 2, 1, 3], [18])]),
        (TSP, "1 3 2 4\n1.8e1", [([0, 2, 1, 3], [18])]),
        (TSP, "cost 20\nBest cost: 18\ntime cost: 3\ntour = 1,3,2,4", [([0, 2, 1, 3], [18])]),
        (TSP, '{"tour": [1, 3, 2, 4], "cost": 18}', [([0, 2, 1, 3], [18])]),
        (TSP, '{"tour": [0, 2, 1, 3, 0], "cost": 18}', [([0, 2, 1, 3], [18])]),
        (TSP, "cost 9007199254740993123\n0 2 1 3", [([0, 2, 1, 3], [9007199254740993123])]),
        (TSP, "best cost: 20\n100: 20\nTour: 0 2 1 3\n  Final cost: 18", [([0, 2, 1, 3], [18])]),
        (TSP, "Initial tour: 0 1 2 3\nBest tour found:\n0-2-1-3-0\nok\n7", [([0, 2, 1, 3], None)]),
        (TSP, "Solution: 0 2 1 3\nTour length = 18 km (2 s)", [([0, 2, 1, 3], [18])]),
        (TSP, "18\n0\n2\n1\n3", [([0, 2, 1, 3], [18])]),
        (TSP, "0\n2\n1\n3\n18", [([0, 2, 1, 3], [18])]),
        (TSP, "1\n3\n2\n4\n1", [([0, 2, 1, 3], None)]),
        (TSP, "18 0\n0 2 1 3", [([0, 2, 1, 3], [18])]),
        (TSP, "a log\n([0, 2, 1, 3], 18)", [([0, 2, 1, 3], [18])]),
        (TSP, "a log\n{'route': [0, 2, 1, 3], 'length': 18}", [([0, 2, 1, 3], [18])]),
        (TSP, "COMMENT : Length: 18\nTOUR_SECTION 1 3 2 4", [([0, 2, 1, 3], [18])]),
        (TSP, "0 2 1 1 3", [([0, 2, 1, 1, 3], None)]),
        (ROUTE, "1 4 1\n3", [([0, 3, 0], [3])]),
        (GTSP, "2 4 3", [([1, 3, 2], None)]),
        (GTSP, "3\n12\n2 4 3", [([1, 3, 2], [12])]),
        (ROUTE, "ROUTE_SCORE : 3\nNODE_SEQUENCE_SECTION\n1\n4\n-1\nDEPOT", [([0, 3, 0], [3])]),
        (ROUTE, "length 8\n1 4 1", [([0, 3, 0], None)]),
        (FRONT, "1 2 3 4\n18 18: 1 3 2 4", [([0, 1, 2, 3], None), ([0, 2, 1, 3], [18, 18])]),
        (
            FRONT,
            "TOUR_SECTION\n1 2 3 4 -1\n1 3 2 4 -1",
            [([0, 1, 2, 3], None), ([0, 2, 1, 3], None)],
        ),
    ],
)
def test_readings(problem, text, expected):
    answer = from_text(problem, Source(text), None)
    assert [(claim.paths[0], claim.objectives) for claim in answer.solutions] == expected


@pytest.mark.parametrize("text", ["", "no tour found", "1.5 2.5 3 4", "{", '{"cost": 3}'])
def test_texts_without_a_tour(text):
    with pytest.raises(NoAnswer):
        from_text(TSP, Source(text), None)


def test_a_program_that_counts_from_1_cannot_pass_with_a_0():
    assert from_text(TSP, Source("1 2 3 0"), 1).solutions[0].unknown == "0"
    assert from_text(TSP, Source("TOUR_SECTION 1 2 3 0"), None).solutions[0].unknown == "0"
