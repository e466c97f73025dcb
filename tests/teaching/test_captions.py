"""What the single-objective lessons say is worked out again, from the costs and the pictures."""

import re
from collections import Counter
from itertools import product

import pytest

from reference import from_matrix
from reference._teaching.lesson import Example
from tests.support import length, random_clusters, random_matrix
from tests.teaching.reading import NUMBER, drawn, taught, value, watched, written_sums

# So short an ascent leaves something for the search to do.
SHORT_LKH = {"initial_period": 1, "max_candidates": 3, "max_trials": 3}


def lesson_on(algorithm, seed, parameters, symmetric=True):
    """Seed 0 is the teaching instance. The others have random costs, which are not metric."""
    if seed == 0:
        return taught(algorithm, None if symmetric else "atsp")
    is_generalized = algorithm.startswith("gtsp")
    n = 16 if is_generalized else 15
    clusters = random_clusters(seed, n, 7) if is_generalized else None
    problem = from_matrix(random_matrix(seed, n, 1, 99, symmetric), clusters=clusters)
    return watched(algorithm, Example(problem, parameters, seed))[0]


def steps_of(lesson, *ideas):
    return [step for step in lesson.book.steps if step.idea in ideas]


def numbers_of(lesson):
    return {str(name): v for v, name in enumerate(lesson.problem.node_labels)}


def said(pattern, step):
    """The number that stands at the # of the pattern, if the caption has it."""
    found = re.search(pattern.replace("#", f"({NUMBER})"), step.caption)
    return found and value(found[1])


def parts(edges):
    """The sets of nodes that the edges connect."""
    found = []
    for edge in map(set, edges):
        found = [p for p in found if not p & edge] + [edge.union(*(p for p in found if p & edge))]
    return sorted(map(sorted, found))


def is_tour(edges, n):
    degrees = Counter(v for edge in edges for v in edge)
    return list(degrees.values()) == [2] * n and len(parts(edges)) == 1


def total(w, edges):
    return sum(w[a][b] for a, b in edges)


def penalties(step, n):
    notes = {k.at[0]: value(k.text) for k in step.panels[0].labels if k.style == "note"}
    return [notes.get(v, 0) for v in range(n)]


def lengths(w, pi):
    return [[cost + pi[i] + pi[j] for j, cost in enumerate(row)] for i, row in enumerate(w)]


def search_lengths(lesson):
    """The costs, plus the penalties that the last step of any ascent has written on the map."""
    w = lesson.problem.costs.rows()
    for step in steps_of(lesson, "The lower bound"):
        return lengths(w, penalties(step, len(w)))
    return w


def spanning_length(d, forced=()):
    """Kruskal's algorithm, after the forced edges."""
    tree = list(forced)
    pairs = [(i, j) for i in range(len(d)) for j in range(i)]
    for i, j in sorted(pairs, key=lambda pair: d[pair[0]][pair[1]]):
        if not any(i in part and j in part for part in parts(tree)):
            tree.append((i, j))
    return total(d, tree)


def check_exchange(step, d, numbers):
    picture = step.panels[0]
    links = {k.text.split(": ")[0]: k for k in picture.labels if len(k.at) == 2}
    nodes = {k.text: k.at[0] for k in picture.labels if len(k.at) == 1}
    gains = {}
    for symbol, label in links.items():
        a, b = label.at
        assert value(label.text.split(": ")[1]) == d[a][b]
        gains[symbol] = d[a][b] if symbol[0] == "x" else -d[a][b]
        first = 2 * int(symbol[1:]) - (symbol[0] == "x")
        if "u1" not in nodes:
            assert [a, b] == [nodes[f"t{first}"], nodes.get(f"t{first + 1}", nodes["t1"])]
    for symbol, a, b in re.findall(r"([xy]\d+) = \((\w+), (\w+)\)", step.caption):
        if symbol in links and step.idea != "Backtracking":
            assert list(links[symbol].at) == [numbers[a], numbers[b]]

    _, symbols, *arithmetic = step.sums[0].split(" = ")
    gain = value(arithmetic[-1])
    carried = value(arithmetic[0].split()[0]) if symbols.startswith("earlier") else 0
    assert re.findall(r"[xy]\d+", symbols) == list(gains)
    assert gain == carried + sum(gains.values())
    for pattern in "it is #", "would be #", "# shorter", "tour by #", "would gain #", "gains #":
        assert said(pattern, step) in (None, gain)
    assert said("# longer", step) in (None, -gain)
    if step.idea in ("Adding y", "The gain criterion"):
        assert (gain > 0) == (step.idea == "Adding y")

    if len(step.panels) == 2 and hasattr(step.panels[1], "marks"):
        closed = drawn(picture, "tour", "added", "closing")
        assert sorted(drawn(step.panels[1], "tour", "series")) == sorted(closed)
        assert is_tour(drawn(picture, "tour", "removed"), len(d))
        cycles = [[numbers[v] for v in c.split()] for c in re.findall(r"\[(.*?)]", step.caption)]
        if cycles:
            assert sorted(map(sorted, cycles)) == parts(closed) and len(cycles) > 1
        else:
            assert is_tour(closed, len(d))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "algorithm, parameters",
    [("lkh", SHORT_LKH), ("lk", {"max_trials": 3}), ("2opt", {}), ("3opt", {})],
)
def test_exchanges_and_tours_are_as_the_captions_say(algorithm, parameters, seed):
    lesson = lesson_on(algorithm, seed, parameters)
    w, d = lesson.problem.costs.rows(), search_lengths(lesson)
    checked = Counter()
    for step in lesson.book.steps:
        if any(label.text.startswith("x1: ") for label in step.panels[0].labels):
            check_exchange(step, d, numbers_of(lesson))
            checked["exchanges"] += 1
        elif cost := said("costs? #", step):
            edges = drawn(step.panels[0], "tour")
            assert is_tour(edges, len(w)) and total(w, edges) == cost
            checked["tours"] += 1
    assert checked["exchanges"] > 3 and checked["tours"] > 1


@pytest.mark.parametrize("seed", range(3))
def test_bounds_and_alphas_are_those_of_kruskals_trees(seed):
    lesson = lesson_on("lkh", seed, SHORT_LKH)
    w = lesson.problem.costs.rows()
    [tree] = steps_of(lesson, "A spanning tree")
    assert said("length #", tree) == spanning_length(w)

    bounds = steps_of(lesson, "A minimum 1-tree", "New penalties", "The lower bound")
    assert len(bounds) > 2
    for step in bounds:
        pi = penalties(step, len(w))
        edges = drawn(step.panels[0], "tour", "added", "closing")
        [(_, bound)] = written_sums(step)
        assert len(edges) == len(w) and bound == total(lengths(w, pi), edges) - 2 * sum(pi)
        if "W" in step.values:
            assert ("is above" in step.caption) == (bound > value(step.values["W"]))

    d = search_lengths(lesson)
    [step] = steps_of(lesson, "An edge that closes a cycle")
    forced = drawn(step.panels[0], "added")
    assert value(step.values["α"]) == spanning_length(d, forced) - spanning_length(d)


def test_the_walk_goes_to_the_nearest_free_node():
    lesson = taught("nn")
    w, numbers = lesson.problem.costs.rows(), numbers_of(lesson)
    *steps, end = lesson.book.steps
    walk = [numbers[steps[0].values["i"]]]
    for step in steps:
        nearest = min(set(range(len(w))) - set(walk), key=w[walk[-1]].__getitem__)
        assert numbers[step.values["j"]] == nearest
        walk.append(nearest)
    assert said("costs #", end) == length(w, walk)


@pytest.mark.parametrize("seed", range(3))
def test_the_gains_of_the_simple_search(seed):
    lesson = lesson_on("lk-simple", seed, {})
    w, numbers = lesson.problem.costs.rows(), numbers_of(lesson)
    w_T = said("weight #", lesson.book.steps[0])
    moves = steps_of(lesson, "A move", "A move without gain", "The best move only")
    closings = steps_of(lesson, "Closing up fails", "Closing up succeeds")
    assert moves and closings
    for step in moves:
        x, y, e = (numbers[re.search(rf"\b{symbol} = (\w+)", step.caption)[1]] for symbol in "xye")
        g = w[x][y] - w[x][e]
        assert said("g = #", step) == g and (g <= 0) == ("refused" in step.caption)
    for step in closings:
        P = [numbers[name] for name in step.values["P"].split(" → ")]
        assert said("# shorter than T", step) == w_T - length(w, P, closed=False)
        assert (length(w, P) < w_T) == (step.idea == "Closing up succeeds")


def arcs_in(panel, *styles):
    """The edges of these styles with their directions, each once."""
    paths = [path for mark in panel.marks if mark.style in styles for path in mark.data]
    return {arc for path in paths for arc in zip(path, path[1:])}


@pytest.mark.parametrize(
    "algorithm, seed, parameters, symmetric",
    [
        *[(name, 0, {}, True) for name in ("gtsp-lk", "gtsp-2opt", "gtsp-3opt")],
        ("2opt", 0, {}, False),
        ("gtsp-lk", 1, {"variation": "basic", "acceptance": 1}, True),
        ("gtsp-lk", 2, {"variation": "closest", "acceptance": 2}, True),
        ("gtsp-lk", 3, {"variation": "shortest", "acceptance": 3}, True),
        ("gtsp-lk", 4, {"variation": "exact", "acceptance": 4}, False),
        *[("gtsp-3opt", option, {"option": option}, option % 2) for option in range(1, 6)],
    ],
)
def test_a_change_leads_from_the_old_weight_to_the_new(algorithm, seed, parameters, symmetric):
    lesson = lesson_on(algorithm, seed, parameters, symmetric)
    w = lesson.problem.costs.rows()
    changes = [step for step in lesson.book.steps if "removed + added" in "".join(step.sums)]
    assert changes
    for step in changes:
        arithmetic = step.sums[0].split(" = ")[2:]
        old, new = value(arithmetic[0].split()[0]), value(arithmetic[-1])
        assert old == total(w, arcs_in(step.panels[0], "tour", "removed"))
        assert new == total(w, arcs_in(step.panels[0], "tour", "added", "closing", "refused"))
        if "neighbour" in step.idea:
            assert (new < old) == step.idea.endswith("wins")
        if step.idea.startswith("Closing up"):
            assert (new < value(step.values["w(T)"])) == step.idea.endswith("succeeds")
    for step in steps_of(lesson, "The gain is acceptable", "The gain is not acceptable"):
        pattern = r": (\d+) \+ (\d+)(?: / (\d+))? [<≥] (\d+)"
        w_P, guess, divisor, w_T = re.search(pattern, step.sums[0]).groups("1")
        assert value(w_P) == total(w, arcs_in(step.panels[0], "tour"))
        is_shorter = value(w_P) + value(guess) / value(divisor) < value(w_T)
        assert is_shorter == ("not" not in step.idea) == ("<" in step.sums[0])


@pytest.mark.parametrize("seed, symmetric", [(0, True), (1, True), (2, False)])
def test_the_layers_hold_the_shortest_of_all_paths(seed, symmetric):
    lesson = lesson_on("gtsp-2opt", seed, {}, symmetric)
    w, numbers = lesson.problem.costs.rows(), numbers_of(lesson)
    [end] = steps_of(lesson, "The shortest path")
    network = end.panels[1]
    layers = [[] for _ in network.headings]
    for label in network.labels:
        name, l = label.text.split(": ")
        j, v = label.at[0][0], numbers[name]
        layers[j].append(v)
        assert value(l) == min(length(w, [*path, v], False) for path in product(*layers[:j]))
    clusters = [lesson.problem.clusters[int(heading) - 1] for heading in network.headings[:-1]]
    shortest = min(length(w, tour) for tour in product(*clusters))
    [path] = [mark.data[0] for mark in network.marks if mark.meaning == "shortest path"]
    assert length(w, [layers[j][i] for j, i in path], closed=False) == shortest
    assert value(end.sums[0].split()[-1]) == shortest
