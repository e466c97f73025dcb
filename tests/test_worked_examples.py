"""The numbers in the text and the tables of the worked examples.

tests/test_docs.py runs the sessions of the pages. Here each table is worked out anew from the data
of its page, by plain sums and brute force, and must stand on the page as it comes out.
"""

import re
from itertools import permutations, product
from math import dist

import pytest

from docs.drawing.maps import pair
from docs.drawing.sessions import session
from reference.core.context import Context
from tests.support import ROOT, minimal

PAPERS = ["helsgaun.md", "karapetyan-gutin.md", "lust-teghem.md", "carvalho.md", "marti.md"]
MINUS = "\N{MINUS SIGN}"
TIMES = "\N{MULTIPLICATION SIGN}"


def prose(page):
    """The text of a page on one line."""
    return " ".join((ROOT / "docs" / page).read_text(encoding="utf-8").split())


def row(*cells):
    return "| " + " | ".join(map(str, cells)) + " |"


def named(a, b):
    return f"{a}\N{EN DASH}{b}"


def spaced(nodes):
    return " ".join(map(str, nodes))


def distances(points):
    return [[int(dist(a, b) + 0.5) for b in points] for a in points]


def along(w, nodes):
    return sum(w[a][b] for a, b in zip(nodes, nodes[1:]))


def around(w, nodes):
    return along(w, [*nodes, nodes[0]])


def tours(n):
    return [[0, *others] for others in permutations(range(1, n))]


def inverted(path, i):
    return path[: i + 1] + path[:i:-1]


@pytest.mark.parametrize("page", PAPERS)
def test_every_sum_that_is_written_out_is_right(page):
    sums = re.findall(rf"([\d.]+(?: [+{MINUS}{TIMES}] [\d.]+)+) = (\d+)", prose(page))
    assert sums
    for left, right in sums:
        assert eval(left.replace(MINUS, "-").replace(TIMES, "*")) == int(right), left


def test_helsgauns_move():
    page, text = session("helsgaun.md"), prose("helsgaun.md")
    w = distances(page.points)
    t = page.move.best
    gain = 0
    for place, (a, b) in enumerate(zip(t, [*t[1:], t[0]])):
        is_removed = place % 2 == 0
        gain += w[a][b] if is_removed else -w[a][b]
        assert row(named(a, b), w[a][b], gain) in text
    assert min(around(w, tour) for tour in tours(7)) == 70 - gain == 62


def test_helsgauns_penalties_and_double_bridge():
    page, text = session("helsgaun.md"), prose("helsgaun.md")
    w = distances(page.points)
    assert f"{named(4, 5)} now costs {w[4][5]} + 3" in text
    assert f"{named(3, 5)} costs {w[3][5]} {MINUS} 3" in text
    assert f"is therefore {w[3][5]} {MINUS} {max(w[3][4], w[4][5])} =" in text

    w = distances(page.eight)
    split = w[7][0] + w[3][4] - w[0][3] - w[4][7]
    join = w[2][5] + w[3][6] - w[2][3] - w[5][6]
    assert f"The split gains {split} and the join loses {join}," in text
    assert around(w, range(8)) - around(w, [0, 1, 2, 5, 4, 7, 6, 3]) == split - join == 2


def test_karapetyan_and_gutins_moves():
    page, text = session("karapetyan-gutin.md"), prose("karapetyan-gutin.md")
    w = distances(page.points)
    path = list(page.T.nodes)
    for i in (1, 2):
        x, y, e = path[i], path[i + 1], path[-1]
        path = inverted(path, i)
        edges = f"{named(x, y)}, of {w[x][y]}", f"{named(x, e)}, of {w[x][e]}"
        closed = f"{along(w, path)} + {w[y][0]} = {around(w, path)}"
        assert row(f"x = {x}, y = {y}", *edges, spaced(path), along(w, path), closed) in text


def test_karapetyan_and_gutins_layers():
    page, text = session("karapetyan-gutin.md"), prose("karapetyan-gutin.md")
    w = distances(page.points)
    shortest = {0: 0}
    for layer in ([1, 2], [7, 8], [3, 4], [5, 6], [0]):
        before, shortest = shortest, {}
        for v in layer:
            ways = [f"{way} + {w[u][v]} = {way + w[u][v]}" for u, way in before.items()]
            shortest[v] = min(way + w[u][v] for u, way in before.items())
            assert row(v, *ways, shortest[v]) in text.replace("| |", "|")
    orders = permutations(page.clusters[1:])
    assert min(around(w, [0, *rest]) for order in orders for rest in product(*order)) == 66


def test_lust_and_teghems_gaps():
    page, text = session("lust-teghem.md"), prose("lust-teghem.md")
    points = {(around(page.time, tour), around(page.toll, tour)) for tour in tours(5)}
    assert minimal(points) == [member.objectives for member in page.archive]
    left, middle, right = page.supported
    for a, b in [(left, right), (left, middle), (middle, right)]:
        weights = a[1] - b[1], b[0] - a[0]
        sums = {z: weights[0] * z[0] + weights[1] * z[1] for z in points}
        best = min(sums, key=sums.get)
        found = pair(best) if sums[best] < sums[a] else "nothing new"
        gap = f"{pair(a)} to {pair(b)}"
        assert row(gap, "{} and {}".format(*weights), sums[b], sums[best], found) in text


def test_carvalhos_chain():
    page, text = session("carvalho.md"), prose("carvalho.md")
    both = page.time, page.toll
    for path in (page.s, inverted(page.s, 1)):
        for i in range(3):
            u, v, a = path[i], path[i + 1], path[-1]
            removed = f"{named(u, v)}, of {pair(w[u][v] for w in both)}"
            added = f"{named(u, a)}, of {pair(w[u][a] for w in both)}"
            gain = pair(w[u][v] - w[u][a] for w in both)
            z = pair(around(w, inverted(path, i)) for w in both)
            assert row(removed, added, gain, z) in text

    squares = product(range(page.corner[0]), range(page.corner[1]))
    area = sum(any(a <= x and b <= y for a, b in page.found) for x, y in squares)
    assert f"= {area}." in text


def test_martis_routes():
    page, text = session("marti.md"), prose("marti.md")
    assert f"within {Context().rng.between(0, 100)}% of the range" in text
    w = distances(page.points)
    for name, route in [("x", page.x), ("between", page.steps[0]), ("y", page.y)]:
        sights = route.nodes[1:-1]
        legs = [w[a][b] for a, b in zip(route.nodes, route.nodes[1:])]
        culture, leisure = zip(*[page.scores[v] for v in sights])
        sums = [
            f"{' + '.join(map(str, terms))} = {sum(terms)}" for terms in (legs, culture, leisure)
        ]
        assert row(name, spaced(sights), *sums) in text
    assert f"shortens the route to {around(w, [0, 1, 3])}," in text


def test_martis_paths():
    page = session("marti.md")
    w = distances(page.places)

    def mean_distance(path, other):
        return sum(min(w[u][v] for v in other) for u in path) / len(path)

    for point in page.front:
        a, b = point.paths
        mean_length = (along(w, a) + along(w, b)) / 2
        dissimilarity = mean_distance(a, b) + mean_distance(b, a)
        assert point.objectives == pytest.approx((mean_length, dissimilarity))
