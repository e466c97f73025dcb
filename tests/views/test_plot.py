"""`reference.plot`: what it draws, what it refuses, and that its labels keep apart."""

import math
import os
import re
from itertools import combinations
from xml.etree import ElementTree

import pytest

import reference
from reference import FrontPoint, InputError, plot
from reference.views._lettering import fitted
from reference.views._placing import placed
from tests.browser import facts_from_browser
from tests.support import INSTANCES, length, random_matrix, random_points
from tests.views.pictures import FOUR, MARKUP, crowded, in_order, kinds, made_up, solved

RECTANGLE = reference.from_points(FOUR, names=["a", "b", "c", "d"])


def elements(svg, tag):
    return list(ElementTree.fromstring(svg).iterfind(f".//{{*}}{tag}"))


def texts(svg):
    return [element.text for element in elements(svg, "text")]


def pairs_in(text):
    return [(float(x), float(y)) for x, y in re.findall(r"([-\d.]+)[, ]([-\d.]+)", text)]


def tour_in(svg):
    (line,) = [each for each in elements(svg, "polyline") if each.get("stroke") == "#0b63ad"]
    return pairs_in(line.get("points"))


@pytest.fixture(scope="module")
def pictures():
    problems = {f"problem {kind}": plot(problem) for kind, problem in kinds().items()}
    return {**problems, **{kind: plot(solved(kind)) for kind in kinds()}, **crowded()}


def test_a_picture_is_plain_svg_that_cannot_reach_beyond_itself(pictures):
    for name, svg in pictures.items():
        everything = list(ElementTree.fromstring(svg).iter())
        tags = {element.tag.partition("}")[2] for element in everything}
        assert tags <= {"svg", "g", "rect", "text", "path", "polyline"}, name
        assert not any({"id", "class", "href"} & set(each.attrib) for each in everything), name
        assert everything[1].get("fill") == "white", name
        assert not re.search(r"\b(nan|inf|None)\b", svg), name


def test_the_tour_is_drawn_to_scale_and_in_its_order():
    corners = tour_in(plot(RECTANGLE, ["a", "b", "c", "d"]))
    legs = [math.dist(a, b) for a, b in zip(corners, corners[1:])]
    assert [round(18 * leg / sum(legs), 2) for leg in legs] == [5, 4, 5, 4]
    assert corners[0][1] > corners[1][1]  # north is up


@pytest.mark.parametrize(
    "tour, title",
    [([0, 1, 2, 3], "cost 18"), ([0, 2, 1, 3, 0], "cost 14"), ([0, 1], "not feasible")],
)
def test_a_tour_of_ones_own_is_measured(tour, title):
    assert texts(plot(RECTANGLE, tour))[0] == title


def test_a_result_is_drawn_on_any_problem_with_its_nodes():
    result = reference.solve(reference.from_points(FOUR))
    assert plot(result.problem, result) == plot(result.problem, result.tour)
    other = reference.from_matrix([[0, 9, 1, 1], [9, 0, 1, 1], [1, 1, 0, 9], [1, 1, 9, 0]])
    same = reference.from_matrix([[0, 1, 9, 1], [1, 0, 1, 9], [9, 1, 0, 1], [1, 9, 1, 0]])
    assert "cost 20" in plot(other, reference.solve(same))
    with pytest.raises(InputError, match="choose one"):
        plot(other, reference.solve(reference.combine(other, same)))


def test_a_route_may_leave_out_its_way_back():
    sights = reference.configure(reference.from_points(FOUR, scores=[0, 1, 2, 4]), max_length=8)
    assert plot(sights, [0, 3]) == plot(sights, [0, 3, 0])
    assert texts(plot(sights, [0, 3]))[0] == "score 4"


@pytest.mark.parametrize("kind", ["two objectives", "three objectives", "paths"])
def test_any_point_of_a_front_can_be_shown(kind):
    result = solved(kind)
    for point in result.front[0], result.front[-1]:
        values = ", ".join(f"{value:.7g}" for value in point.objectives)
        assert f"The solution at ({values})" in texts(plot(result, point))
        assert plot(result.problem, point) == plot(result.problem, point.paths or point.tour)


def test_it_is_saved_as_write_saves_it(tmp_path):
    picture = plot(solved("gtsp"))
    picture.save(tmp_path / "a.svg")
    reference.write(solved("gtsp"), tmp_path / "b.svg")
    saved = [(tmp_path / name).read_text(encoding="utf-8") for name in ("a.svg", "b.svg")]
    assert saved == [picture._repr_svg_() + "\n"] * 2
    assert len(repr(picture)) < 30


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: plot([0, 1, 2]), "expected a problem, a result or a report"),
        (lambda: plot(reference.Report), "expected a problem, a result or a report"),
        (lambda: plot(reference.Report()), "no solution to draw"),
        (lambda: plot(reference.verify(RECTANGLE, [0]), [0]), "on a problem or a result"),
        (lambda: plot(RECTANGLE, [0, 4]), "from 0 to 3"),
        (lambda: plot(RECTANGLE, ["a", "bb"]), "did you mean 'b'"),
        (lambda: plot(RECTANGLE, "out.svg"), "must be a list"),
        (lambda: plot(RECTANGLE, []), "no nodes"),
        (lambda: plot(RECTANGLE, title=1), "must be text"),
        (lambda: plot(RECTANGLE, labels="no"), "True or False"),
        (lambda: plot(RECTANGLE).save("a.png"), "must end in .svg"),
        (lambda: plot(RECTANGLE).save("no/such/folder.svg"), "cannot write"),
        (lambda: plot(RECTANGLE).save(None), "path of a file"),
    ],
)
def test_bad_arguments(call, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=cause):
        call()
    assert not os.listdir()


def test_users_text_stays_text():
    shown = texts(plot(reference.from_points(FOUR, names=["<b>&", *"bcd"]), title=MARKUP))
    assert shown[0] == MARKUP.replace("\x1b", "\\x1b") and "<b>&" in shown


def test_names_can_be_turned_off_and_those_left_out_are_counted(pictures):
    assert {"a", "d"} <= set(texts(plot(RECTANGLE))) - set(texts(plot(RECTANGLE, labels=False)))
    names = [each for each in elements(pictures["one place"], "text") if each.get("paint-order")]
    assert f"{len(names)} of 40 names fit" in texts(pictures["one place"])


def test_a_long_name_keeps_both_its_ends():
    assert re.fullmatch("Ware[a-z]*…[a-z ]* 17", fitted("Warehouse of the northern branch 17", 99))


def test_the_numbers_of_an_axis_say_where_the_points_are():
    origin = 10**14
    svg = plot(reference.from_points([(origin, 0), (origin + 1000, 10)]), [0, 1], labels=False)
    offset = float(re.search(r">x minus ([\d.e+]+)<", svg)[1])
    (left, _), (right, _), _ = tour_in(svg)
    under = [each for each in elements(svg, "text") if each.get("y") == "484"]
    assert len(under) >= 3
    for tick in under:
        at = (float(tick.get("x")) - left) / (right - left) * 1000
        assert offset + float(tick.text) - origin == pytest.approx(at, abs=1)


def test_points_on_a_level_line_fill_the_frame():
    corners = tour_in(plot(reference.from_points([(0, 5000), (1, 5000)]), [0, 1]))
    assert corners[1][0] - corners[0][0] > 400


def test_clusters_differ_in_shape_and_neighbours_never_share_one():
    centres = [(x, y) for x in range(0, 50, 10) for y in range(0, 50, 10)]
    problem = reference.from_points(centres, clusters=[[v] for v in range(25)])
    shapes = {}  # by the place of each node
    for path in elements(plot(problem, labels=False), "path"):
        if path.get("fill") == "none":
            continue
        for outline in path.get("d").split("M")[1:]:
            (x, y), *others = pairs_in(outline)
            if y < 470:  # above the legend
                shapes[x, y] = tuple((round(u - x), round(v - y)) for u, v in others)
    assert len(shapes) == 25 and len(set(shapes.values())) >= 7
    assert all(shapes[a] != shapes[b] for a, b in combinations(shapes, 2) if math.dist(a, b) < 150)


def test_a_matrix_of_plane_distances_gets_its_map_back():
    points = random_points(5, 50)
    matrix = [[math.dist(a, b) for b in points] for a in points]
    found, _ = placed(reference.from_matrix(matrix))
    for i, j in combinations(range(50), 2):
        assert math.dist(found[i], found[j]) == pytest.approx(matrix[i][j], abs=0.01)
    assert "clockwise" in placed(reference.from_matrix(random_matrix(1, 50)))[1]


def test_a_report_draws_the_move_that_improves_the_tour():
    problem = reference.read(INSTANCES / "uniform12.tsp")
    report = reference.verify(problem, range(12), checks=["2opt"])
    svg = plot(report)
    corners = tour_in(svg)
    per_pixel = length(problem.costs.rows(), range(12)) / sum(map(math.dist, corners, corners[1:]))

    def total(colour):
        path = next(each for each in elements(svg, "path") if each.get("stroke") == colour)
        return sum(math.dist(*pairs_in(edge)) for edge in path.get("d").split("M")[1:])

    gain = (total("#c1121f") - total("#1b9e77")) * per_pixel
    assert gain == pytest.approx(report.checks[-1].witness["gain"], abs=1.5)


def test_large_problems_give_small_pictures(tmp_path):
    points = random_points(1, 100_000, side=10**6)
    tsp = reference.from_points(points)
    clusters = [range(v, v + 5) for v in range(0, 100_000, 5)]
    gtsp = reference.GTSP(tsp.costs, points=points, clusters=clusters)
    two = reference.MultiObjectiveTSP(tsp.costs, points=points, other_costs=[tsp.costs])
    front = [FrontPoint((i, -i), range(100_000)) for i in range(5000)]
    for subject in in_order(tsp), gtsp, made_up(two, front=front):
        svg = subject._repr_svg_()
        assert len(svg) < 300_000 and "only a sample is drawn" in svg
        assert len(repr(subject)) < 100
    assert len(repr(front[0])) < 100


def estimated_boxes(svg):
    """The box of each text, for a font whose characters are 0.55 of its size wide."""
    for panel in elements(svg, "g"):
        boxes = []
        for text in panel.iterfind("{*}text"):
            size = float(text.get("font-size", 12))
            width = 0.55 * size * len(text.text or "")
            before = {"start": 0, "middle": 0.5, "end": 1}[text.get("text-anchor")] * width
            x, y = float(text.get("x")) - before, float(text.get("y"))
            if text.get("transform"):
                boxes.append((text.text, y - 0.8 * size, -x - width, y + 0.2 * size, -x))
            elif width:
                boxes.append((text.text, x, y - 0.8 * size, x + width, y + 0.2 * size))
        yield boxes


def assert_apart(name, boxes):
    """Each box is (text, left, top, right, bottom), within a panel of 640 by 560."""
    for text, left, top, right, bottom in boxes:
        assert 0 <= left <= right <= 640 and 0 <= top <= bottom <= 560, (name, text)
    for a, b in combinations(boxes, 2):
        shared_width = min(a[3], b[3]) - max(a[1], b[1])
        shared_height = min(a[4], b[4]) - max(a[2], b[2])
        assert min(shared_width, shared_height) <= 0, (name, a, b)


def test_labels_do_not_overlap(pictures):
    for name, svg in pictures.items():
        for boxes in estimated_boxes(svg):
            assert_apart(name, boxes)


def test_no_name_covers_a_node(pictures):
    (dots,) = [each for each in elements(pictures["many"], "path") if len(each.get("d")) > 999]
    (boxes,) = estimated_boxes(pictures["many"])
    assert len(boxes) > 200
    for x, y in pairs_in(dots.get("d")):
        assert not [b for b in boxes if b[1] - 2 < x < b[3] + 2 and b[2] - 2 < y < b[4] + 2]


MEASURE = """<script>
const panels = [];
for (const font of ["sans-serif", "DejaVu Sans"]) {
  for (const svg of document.querySelectorAll("svg")) {
    svg.setAttribute("font-family", font);
    const page = svg.getBoundingClientRect();
    for (const panel of svg.querySelectorAll("g")) {
      const shift = panel.transform.baseVal[0].matrix;
      const x = page.left + shift.e, y = page.top + shift.f;
      const texts = [...panel.querySelectorAll("text")].filter((text) => text.textContent);
      panels.push([svg.parentNode.title, texts.map((text) => {
        const box = text.getBoundingClientRect();
        return [text.textContent, box.left - x, box.top - y, box.right - x, box.bottom - y];
      })]);
    }
  }
}
document.title = JSON.stringify({ panels, injected: !!document.getElementById("injected") });
</script>"""


@pytest.mark.slow
def test_labels_do_not_overlap_in_a_browser(pictures, tmp_path):
    figures = "".join(f'<div title="{name}">{svg}</div>' for name, svg in pictures.items())
    facts = facts_from_browser('<body style="width:2000px">' + figures + MEASURE, tmp_path)
    assert not facts["injected"] and len(facts["panels"]) >= 2 * len(pictures)
    for name, boxes in facts["panels"]:
        assert_apart(name, boxes)
