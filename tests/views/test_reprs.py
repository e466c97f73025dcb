"""What problems, results and reports look like at a prompt and in a notebook."""

import pickle
from base64 import b64decode
from dataclasses import asdict, replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

import reference
from reference import Check, CrosscheckReport, FrontPoint, Report, Run, verify
from reference.strategies import Example
from tests.views.pictures import FOUR, MARKUP, kinds, made_up, solved

RECTANGLE = reference.from_points(FOUR, metric="EUC_2D")


class Page(HTMLParser):
    """The tags, the text and the pictures of some HTML."""

    def __init__(self, source):
        super().__init__()
        self.tags, self.text, self.pictures = set(), "", []
        self.feed(source)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        assert "id" not in dict(attrs)
        if tag == "img":
            svg = b64decode(dict(attrs)["src"].removeprefix("data:image/svg+xml;base64,"))
            self.pictures.append(ElementTree.fromstring(svg))

    def handle_data(self, data):
        self.text += data + "\n"


@pytest.mark.parametrize(
    "kind, expected",
    [
        ("tsp", "<TSP of 7 nodes, 1 fixed edge>"),
        ("one node", "<TSP of 1 node>"),
        ("open", "<TSP of 6 nodes, open, from 1, to 2>"),
        ("graph", "<TSP of 7 nodes, asymmetric, missing edges>"),
        ("gtsp", "<GTSP of 7 nodes, 3 clusters>"),
        ("three objectives", "<MultiObjectiveTSP of 6 nodes, 3 objectives>"),
        ("one score", "<Orienteering of 7 nodes, 1 score, max_length 1500, to 3>"),
        ("paths", "<PathDissimilarity of 7 nodes, 9 edges, 2 paths, from 0, to 4>"),
    ],
)
def test_a_problem_says_what_a_solution_depends_on(kind, expected):
    assert repr(kinds()[kind]) == expected


def test_a_result_says_what_was_found_and_why_it_ended():
    best = reference.solve(replace(RECTANGLE, name="four"), "exact")
    assert repr(best) == "<Result of exact on TSP 'four' of 4 nodes: cost 14, optimal>"
    cut = replace(best, lower_bound=12, stopped_by="time_limit")
    assert repr(cut).endswith(": cost 14, lower bound 12, stopped by time_limit>")
    assert f"a front of {len(solved('paths').front)} points" in repr(solved("paths"))
    assert f"score {solved('one score').cost}" in repr(solved("one score"))
    assert f"no solution ({solved('no tour').message[:20]}" in repr(solved("no tour"))


def test_the_parts_of_a_result():
    assert repr(Run(1, 14, 0.123456)) == "Run(seed=1, cost=14, seconds=0.123)"
    for point in FrontPoint((1,), [0, 2, 1]), FrontPoint((1, 2.5), paths=[[0, 1], [0, 2, 1]]):
        assert eval(repr(point)) == point
    long = "FrontPoint(objectives=(1, 2), tour=[0, 1, 2, 3, 4, 5, 6, 7, ..., 99])"
    assert repr(FrontPoint((1, 2), range(100))) == long


def test_a_report_leads_with_its_verdict():
    assert repr(verify(RECTANGLE, [0, 2, 1, 3])) == "<Report passed (feasible): cost 14>"
    wrong = verify(RECTANGLE, [0, 1, 2, 3], cost=17, checks=["2opt"])
    assert repr(wrong) == "<Report FAILED cost: stated [17], but it is [18]; and 1 more>"
    unsure = Check("optimal", False, "could not tell", decided=False)
    assert repr(unsure) == "<Check UNKNOWN optimal: could not tell>"
    assert repr(Report([unsure])) == "<Report UNKNOWN optimal: could not tell>"
    assert "passed" not in repr(CrosscheckReport("tsp", 1))


def test_long_text_is_cut_short_and_stays_on_its_line():
    text = "a\n\x1b" * 10_000
    problem = replace(RECTANGLE, name=text, labels=[text, 1, 2, 3], start=0)
    report = Report([Check("cost", False, text)] * 1000)
    for subject in problem, made_up(problem, message=text), report:
        assert len(repr(subject)) < 450 and repr(subject).isprintable()
    assert len(report._repr_html_()) < 100_000


@pytest.mark.parametrize("kind", kinds())
def test_every_kind_draws_itself(kind):
    problem, result = kinds()[kind], solved(kind)
    assert problem._repr_svg_() == reference.plot(problem)
    assert result._repr_svg_() == reference.plot(result)
    report = verify(problem, result)
    page = Page(report._repr_html_())
    assert page.text.startswith("passed" if result.feasible else "FAILED")
    assert len(page.pictures) == 1


@pytest.mark.parametrize("solution", [[MARKUP, *"bcdefg"], [MARKUP, MARKUP], [0, 99]])
def test_a_report_shows_its_messages_as_text(solution):
    report = verify(kinds()["tsp"], solution, checks=["optimal"])
    page = Page(report._repr_html_())
    assert page.tags == {"div", "p", "b", "table", "tr", "td", "img"}
    assert not report.passed and all(check.message in page.text for check in report.checks)


def test_the_picture_is_no_field_of_a_report():
    report = verify(RECTANGLE, [0, 2, 1, 3])
    assert len(asdict(report)) == 5 and report == replace(report)
    assert reference.plot(pickle.loads(pickle.dumps(report))) == reference.plot(report)


def test_the_report_of_a_crosscheck():
    def crashes(matrix):
        if len(matrix) > 2:
            raise ValueError("<script>" * 1000)
        return range(len(matrix))

    report = reference.crosscheck(crashes, max_nodes=4, cases=5)
    for subject in report, report.failures[0]:
        assert "crash on 3 node(s)" in repr(subject) and len(repr(subject)) < 250
        page = Page(subject._repr_html_())
        assert "<script>" in page.text and "script" not in page.tags and page.pictures
    passed = reference.crosscheck(crashes, max_nodes=2, cases=5)
    assert Page(passed._repr_html_()).text.startswith("passed")


def test_an_example_draws_its_best_solutions():
    shown = Example(points=FOUR)._repr_mimebundle_(include=None, exclude=None)
    assert shown["text/plain"] == "<Example of <TSP of 4 nodes>>"
    assert "optimum is 14" in shown["image/svg+xml"]
    assert "objective 2" in reference.plot(Example(point_sets=[FOUR, FOUR[::-1]]))
