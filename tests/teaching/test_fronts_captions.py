"""What the captions on fronts claim, worked out again from the problems' costs."""

import re
from itertools import combinations, permutations

import pytest

from reference import solve
from reference._teaching.contents import LESSONS
from reference._teaching.fronts.tours import PRIME
from tests.teaching.reading import NUMBER, drawn, taught, value

POINT = rf"\({NUMBER}, {NUMBER}\)"
FRONTS = [
    (row.algorithm, row.problems[0])
    for row in LESSONS
    if row.problems[0] in ("motsp", "orienteering", "path-dissimilarity")
]
TOURS = [algorithm for algorithm, kind in FRONTS if kind == "motsp"]


def numbers(text):
    return tuple(map(value, re.findall(rf"(?<![\w.]){NUMBER}", text)))


def points(text):
    return [numbers(point) for point in re.findall(POINT, text)]


def nodes(problem, text):
    return [problem.node_labels.index(name) for name in re.findall(r"\b[A-Z]\b", text)]


def edges(tour):
    return {tuple(sorted(pair)) for pair in zip(tour, [*tour[1:], tour[0]])}


def z(problem, some_edges):
    return tuple(sum(costs.cost(*edge) for edge in some_edges) for costs in problem.objectives)


def length(problem, path):
    return sum(map(problem.costs.cost, path, path[1:]))


def steps_with(lesson, *symbols, idea=None):
    found = [step for step in lesson.book.steps if set(symbols) <= set(step.values)]
    found = [step for step in found if idea in (None, step.idea)]
    assert found
    return found


def replayed(lesson, name, members):
    """Check each answer of an archive against a plain set, and return that set at the end."""
    signs = [-1 if is_maximised else 1 for is_maximised in lesson.problem.maximise]

    def covers(a, b):
        return all(sign * x <= sign * y for sign, x, y in zip(signs, a, b))

    for step in lesson.book.steps:
        answer = re.search(
            rf"{name} (takes|refuses) \(.*?[a-z]\.( The new point.*?dominates\.)?", step.caption
        )
        if answer is None:
            continue
        offered, *others = points(answer[0])
        if answer[1] == "takes":
            assert not any(covers(member, offered) for member in members), step.caption
            beaten = {member for member in members if covers(offered, member)}
            assert set(others) == beaten or f"drives out {len(beaten)} points" in step.caption
            members = members - beaten | {offered}
        elif others:
            assert others[0] in members and others[0] != offered and covers(others[0], offered)
        else:
            assert offered in members, step.caption
    return members


@pytest.mark.parametrize("algorithm, kind", FRONTS)
def test_the_answers_of_the_archive_are_right_and_add_up_to_the_result(algorithm, kind):
    lesson = taught(algorithm, kind)
    first = set(points(lesson.book.steps[0].caption)) if algorithm == "pls" else set()
    members = sorted(replayed(lesson, "NS" if kind == "motsp" else "ES", first))
    example = lesson.example()
    front = solve(example.problem, algorithm, example.parameters, seed=example.seed).front
    assert len(members) == len(front) > 2
    for member, objectives in zip(members, sorted(point.objectives for point in front)):
        assert list(map(float, member)) == pytest.approx(objectives, abs=0.005)


@pytest.mark.parametrize("algorithm", TOURS)
def test_a_tour_has_the_point_and_the_picture_that_it_is_given(algorithm):
    lesson = taught(algorithm)
    for step in steps_with(lesson, "tour", "z"):
        tour = edges(nodes(lesson.problem, step.values["tour"]))
        assert z(lesson.problem, tour) == numbers(step.values["z"])
        assert set(drawn(step.panels[0], "tour")) == tour


@pytest.mark.parametrize("algorithm", ["twoppls", "di-lk-p", "pls"])
def test_the_edges_of_a_change_lead_from_s_to_its_neighbour(algorithm):
    lesson = taught(algorithm)
    problem = lesson.problem
    for step in steps_with(lesson, "s", f"z(s{PRIME})"):
        old, new = [edges(nodes(problem, step.values[symbol])) for symbol in ("s", f"s{PRIME}")]
        assert z(problem, old) == numbers(step.values["z(s)"])
        assert z(problem, new) == numbers(step.values[f"z(s{PRIME})"]) == points(step.caption)[0]
        for text, changed in zip(step.caption.split(", and adds "), (old - new, new - old)):
            named = nodes(problem, text)
            assert {tuple(sorted(pair)) for pair in zip(named[::2], named[1::2])} == changed
        assert set(drawn(step.panels[0], "removed")) == old - new
        assert set(drawn(step.panels[0], "added", "refused")) == new - old
        if step.idea == "A neighbour that s dominates":
            assert points(step.caption)[1] == z(problem, old)


@pytest.mark.parametrize("algorithm", ["twoppls", "di-lk-a", "memox"])
def test_what_is_said_of_the_hull_holds_among_all_tours(algorithm):
    lesson = taught(algorithm)
    problem = lesson.problem
    every = {z(problem, edges([0, *rest])) for rest in permutations(range(1, problem.n))}
    steps = lesson.book.steps
    gaps = [pair for pair in zip(steps, steps[1:]) if pair[0].idea == "The widest gap"]
    corners = {min(every), min(every, key=lambda point: point[::-1])}
    for gap, outcome in gaps:
        a, b = value(gap.values["λ1"]), value(gap.values["λ2"])
        (at_both_ends,) = {a * x + b * y for x, y in points(gap.caption)}
        least, best = min((a * x + b * y, (x, y)) for x, y in every)
        assert (least < at_both_ends) == (outcome.idea == "A new corner")
        corners.add(best)
    for step in steps_with(lesson, idea="A tour that is not supported"):
        assert numbers(step.values["z"]) not in corners
    for step in steps_with(lesson, idea="A tour of the front"):
        assert numbers(step.values["z"]) in corners


def test_the_gains_and_cycles_of_mlk():
    lesson = taught("di-lk-a")
    problem = lesson.problem
    assert len(replayed(lesson, "PS", set())) > 1
    for step in steps_with(lesson, "G", f"G{PRIME}"):
        path = nodes(problem, step.values[f"s{PRIME}"])
        G, G_new = numbers(step.values["G"]), numbers(step.values[f"G{PRIME}"])
        if "p_aux" in step.values:
            moved = nodes(problem, step.values["p_aux"])
            assert z(problem, edges(moved)) == points(step.caption)[0]
        else:
            u, v, _, a = nodes(problem, re.search(r"removes .*? adds .*?\)", step.caption)[0])
            i = path.index(u)
            assert (v, a) == (path[i + 1], path[-1])
            moved = path[: i + 1] + path[:i:-1]
            if step.idea != "The best move only":
                assert (max(G_new) > 0) == (step.idea == "A move with a gain")
        for costs, before, after in zip(problem.objectives, G, G_new):
            old, new = [sum(map(costs.cost, way, way[1:])) for way in (path, moved)]
            assert after - before == old - new


def test_a_relinking_step_is_the_exchange_nearest_to_the_line():
    lesson = taught("relink")
    problem = lesson.problem
    for step in steps_with(lesson, "tour", "guiding"):
        tour = nodes(problem, step.values["tour"])
        guiding = edges(nodes(problem, step.values["guiding"]))
        distance = len(edges(tour) - guiding)
        assert int(step.values["distance"]) == distance
        assert set(drawn(step.panels[0], "other")) == guiding
        if step.idea == "The two ends":
            (x0, y0), (x1, y1) = z(problem, edges(tour)), z(problem, guiding)
            assert points(step.caption) == [(x0, y0), (x1, y1)]
        elif step.idea in ("The exchange nearest to the line", "The only exchange"):
            pairs = combinations(range(problem.n), 2)
            near = [edges(tour[: i + 1] + tour[j:i:-1] + tour[j + 1 :]) for i, j in pairs]
            closer = [z(problem, new) for new in near if len(new - guiding) < distance]
            offset = {(x, y): abs((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0)) for x, y in closer}
            assert offset[points(step.caption)[0]] == min(offset.values())
            assert step.caption.startswith(f"There are {len(closer)} " if closer[1:] else "Only")


def test_the_offspring_keeps_the_common_paths_of_its_parents():
    lesson = taught("memox")
    (cut,) = steps_with(lesson, idea="The common paths")
    (improved,) = steps_with(lesson, "offspring", "improved")
    first, second = [edges(nodes(lesson.problem, tour)) for tour in cut.values.values()]
    before, after = [edges(nodes(lesson.problem, tour)) for tour in improved.values.values()]
    assert set(drawn(cut.panels[0], "tour")) == first & second <= before
    assert points(improved.caption) == [z(lesson.problem, before)]
    assert set(drawn(improved.panels[0], "added")) == after - before


@pytest.mark.parametrize("algorithm", ["grasp", "grasp-pr"])
def test_a_route_has_the_length_and_the_profits_that_it_is_given(algorithm):
    lesson = taught(algorithm, "orienteering")
    problem = lesson.problem
    for step in steps_with(lesson, "x", "f(x)"):
        route = nodes(problem, step.values["x"])
        assert int(step.values["length"]) == length(problem, route) <= problem.max_length
        profits = tuple(sum(column[v] for v in set(route)) for column in problem.scores)
        assert numbers(step.values["f(x)"]) == profits


@pytest.mark.parametrize("algorithm, kind", [pair for pair in FRONTS if pair[1] != "motsp"])
def test_the_rcl_has_the_candidates_within_the_percentage(algorithm, kind):
    for step in steps_with(taught(algorithm, kind), "C", "RCL"):
        g = {name: value(text) for name, _, text in step.panels[1].rows}
        percent = re.search(r"(\d+)%", step.sums[1])[1]
        best, worst = max(g.values()), min(g.values())
        good = {name for name in g if 100 * (best - g[name]) <= int(percent) * (best - worst)}
        assert good == set(re.findall(r"\w+", step.values["RCL"]))


def test_the_pool_begins_with_the_shortest_paths_and_measures_them_rightly():
    lesson = taught("grasp", "path-dissimilarity")
    problem = lesson.problem
    streets = {pair for i, j, _ in problem.edges for pair in ((i, j), (j, i))}

    def ways(path):
        if path[-1] == problem.n - 1:
            return [path]
        onward = [j for i, j in streets if i == path[-1] and j not in path]
        return [way for j in onward for way in ways([*path, j])]

    listed = [step for step in lesson.book.steps if step.idea.endswith("shortest path")]
    shortest = sorted(length(problem, way) for way in ways([0]))
    assert [numbers(step.caption)[0] for step in listed] == shortest[:4]

    def mean_gap(path, other):
        return sum(min(problem.costs.cost(u, v) for u in other) for v in path) / len(path)

    for step in steps_with(lesson, idea="The dissimilarity of two paths"):
        a, b = [nodes(problem, path) for path in step.values.values()]
        (stated,) = numbers(step.caption)
        assert float(stated) == pytest.approx(mean_gap(a, b) + mean_gap(b, a), abs=0.005)
