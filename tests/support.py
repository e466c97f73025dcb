"""Naive twins and small instances that several test files use."""

import os
import random
import shutil
import subprocess
import sys
from itertools import permutations, product
from pathlib import Path

import pytest
from hypothesis import strategies as st

ROOT = Path(__file__).resolve().parent.parent
INSTANCES = ROOT / "instances"
CASES = ROOT / "tests" / "cases"  # small files as people really have them


def script(name):
    return [sys.executable, str(ROOT / "scripts" / f"{name}.py")]


def run_script(name, *arguments, **options):
    command = [*script(name), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, **options)


def tool(name):
    """A program that CI installs. Elsewhere, tests that need it are skipped."""
    path = shutil.which(name)
    if path is None:
        assert not os.environ.get("CI"), f"CI must install {name}"
        pytest.skip(f"needs {name} on the PATH")
    return path


def random_matrix(seed, n, low=0, high=100, symmetric=True):
    rng = random.Random(seed)
    w = [[rng.randint(low, high) * (i != j) for j in range(n)] for i in range(n)]
    return [[w[min(i, j)][max(i, j)] for j in range(n)] for i in range(n)] if symmetric else w


def random_points(seed, n, side=1000):
    rng = random.Random(seed)
    return [(rng.randrange(side), rng.randrange(side)) for _ in range(n)]


def random_clusters(seed, n, m):
    nodes = random.Random(seed).sample(range(n), n)
    cuts = [0, *sorted(random.Random(seed).sample(range(1, n), m - 1)), n]
    return [nodes[a:b] for a, b in zip(cuts, cuts[1:])]


seeds = st.integers(0, 10**6)


def matrices(fewest=1, most=8, symmetric=True):
    """With ties, zeros and negative costs."""
    ranges = st.sampled_from([(0, 0), (0, 1), (1, 3), (-5, 5), (0, 1000), (-(10**9), 10**9)])
    return st.builds(
        lambda seed, n, r: random_matrix(seed, n, *r, symmetric),
        seeds,
        st.integers(fewest, most),
        ranges,
    )


def length(w, nodes, closed=True):
    return sum(w[nodes[i - 1]][nodes[i]] for i in range(not closed, len(nodes)))


def all_tours(n):
    return ([0, *rest] for rest in permutations(range(1, n)))


def shortest_tour(w):
    return min(length(w, tour) for tour in all_tours(len(w)))


def shortest_gtsp_tour(w, clusters):
    orders = ([clusters[i] for i in order] for order in all_tours(len(clusters)))
    return min(length(w, tour) for order in orders for tour in product(*order))


def edges_of(tour):
    return {frozenset((tour[i - 1], tour[i])) for i in range(len(tour))}


def minimal(points):
    points = set(map(tuple, points))
    return sorted(
        p for p in points if not any(q != p and all(map(lambda a, b: a <= b, q, p)) for q in points)
    )


def cycles_after(tour, *chains):
    """The cycles left by exchanges, found by walking the new edges."""
    edges = [frozenset((tour[i - 1], tour[i])) for i in range(len(tour))]
    for t in chains:
        for i in range(0, len(t), 2):
            edges.remove(frozenset(t[i : i + 2]))
    edges += [frozenset((t[i - 1], t[i])) for t in chains for i in range(0, len(t), 2)]
    parts = [{v} for v in tour]
    for edge in edges:
        parts = [p for p in parts if not p & edge] + [set().union(*(p for p in parts if p & edge))]
    return len(parts), set(edges)
