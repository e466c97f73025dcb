"""Problems and results of every kind, and some that are hard to draw."""

import math
from functools import cache

import reference
from reference import FrontPoint, Result
from reference.views.plots import box_plots
from tests.support import INSTANCES, random_clusters, random_matrix, random_points

MARKUP = '</svg><b id="injected">$x$ &amp; \x1b'
POINTS = random_points(1, 7)
FOUR = [(0, 0), (3, 4), (3, 0), (0, 4)]


def made_up(problem, **found):
    return Result(problem, "auto", {}, 1, 0.5, "completed", **found)


def in_order(problem):
    return made_up(problem, cost=1, tour=list(range(problem.n)))


@cache
def kinds():
    """A small problem of each kind, with coordinates and without."""
    matrix = random_matrix(1, 7, 1)
    ring = [(i, (i + 1) % 7, 1 + i) for i in range(7)] + [(0, 3, 2), (1, 5, 2)]
    tsps = [reference.from_points(random_points(seed, 6)) for seed in range(3)]
    clusters = random_clusters(1, 7, 3)
    sights = reference.from_points(POINTS, scores=range(7))
    streets = reference.from_points(POINTS, edges=[edge[:2] for edge in ring])
    return {
        "tsp": reference.from_points(POINTS, names=[MARKUP, *"bcdefg"], fixed_edges=[(0, 1)]),
        "one node": reference.from_points([(1, 1)]),
        "one cost": reference.from_matrix([[0]]),
        "open": reference.configure(tsps[0], open=True, start=1, end=2),
        "in space": reference.from_points([(x, y, x % 7) for x, y in POINTS]),
        "matrix": reference.from_matrix(matrix),
        "atsp": reference.from_matrix(random_matrix(1, 6, -5, 5, symmetric=False)),
        "graph": reference.from_graph(ring, directed=True),
        "no tour": reference.from_matrix([[0, 1, None], [1, 0, 1], [None, 1, 0]]),
        "gtsp": reference.from_points(POINTS, clusters=clusters),
        "gtsp matrix": reference.from_matrix(matrix, clusters=clusters),
        "two objectives": reference.combine(*tsps[:2]),
        "three objectives": reference.combine(*tsps),
        "two matrices": reference.combine(*[reference.from_matrix(matrix)] * 2),
        "one score": reference.configure(sights, max_length=1500, end=3),
        "two scores": reference.configure(
            reference.from_matrix(matrix, scores=POINTS), max_length=90
        ),
        "paths": reference.configure(streets, paths=2, start=0, end=4),
    }


@cache
def solved(kind):
    return reference.solve(kinds()[kind], "exact")


def crowded():
    """Pictures by name, whose labels are long, wide, many, or all in one place."""
    cluster = random_points(2, 40, side=30)
    names = {
        "long": [f"Warehouse WM-{i} of the north-western branch" for i in range(40)],
        "wide": [f"{'WŒ漢ЖЩ'[i % 5] * 7}{i}" for i in range(40)],
    }
    pictures = {}
    for what, labels in names.items():
        problem = reference.from_points([*cluster[1:], (100, 100)], names=labels)
        pictures[what] = reference.plot(in_order(problem), title=labels[0] * 20)
    pictures["one place"] = reference.plot(reference.from_points([(5, 5)] * 40))
    many = reference.from_points(random_points(3, 300))
    pictures["many"] = reference.plot(many, labels=True)
    for origin, unit in (0, 1e11), (-1e14, 1), (123456.789, 1e-6), (0, 1e-12), (-9e6, 1e3):
        points = [(origin + unit * x, origin + unit * y) for x, y in POINTS]
        pictures[f"{origin} {unit}"] = reference.plot(reference.from_points(points))
    for p in 2, 3, 5, 7, 12, 32:
        problem = reference.combine(*[reference.from_points(FOUR)] * p)
        values = [[-1.2345678e12 * math.sin(i * k + 1) for k in range(p)] for i in range(9)]
        front = [FrontPoint(tuple(point), range(4)) for point in values]
        pictures[f"{p} objectives"] = reference.plot(made_up(problem, front=front))
    streets = reference.from_points(cluster, edges=[(i, i + 1) for i in range(39)], scores=cluster)
    route = reference.configure(streets, max_length=9, start=0, end=2)
    pictures["long legend"] = reference.plot(route, [0, 1, 2])
    pictures["clusters"] = reference.plot(reference.read(INSTANCES / "20uniform100.gtsp"))
    for count in 1, 4, 12, 60:
        samples = {f"lkh with MOVE_TYPE={i}": [i, 2e9 + i] for i in range(count)}
        pictures[f"{count} boxes"] = box_plots({"W" * 90: samples}, "cost")
    return pictures
