"""Small problems with ties, zeros, negative costs and constraints, and proofs for them."""

import random

import reference
from reference.core.context import Context
from reference.core.open_paths import Closed
from reference.exact._branching import branch_and_bound
from reference.tsp.assignment import assignment
from tests.support import random_matrix, random_points

RANGES = [(0, 0), (0, 1), (1, 3), (-5, 5), (0, 30), (0, 1000), (-(10**9), 10**9)]


def small_problem(seed, fewest=1, most=10):
    rng = random.Random(seed)
    n = rng.randint(fewest, most)
    symmetric = rng.random() < 0.6
    w = random_matrix(seed, n, *rng.choice(RANGES), symmetric)
    if symmetric and rng.random() < 0.3:
        points = random_points(seed, n, rng.choice([4, 100]))
        w = [[abs(x - a) + abs(y - b) for a, b in points] for x, y in points]
    absent = rng.choice([0, 0, 0.2, 0.5, 0.7])
    for i in range(n):
        for j in range(i if symmetric else n):
            if i != j and rng.random() < absent:
                w[i][j] = None
                if symmetric:
                    w[j][i] = None
    order = rng.sample(range(n), n)
    share = rng.choice([0, 0, 0.3])
    fixed = [arc for arc in zip(order, order[1:]) if rng.random() < share]
    problem = reference.from_matrix(w, fixed_edges=fixed)
    if rng.random() < 0.7:
        return problem
    start = rng.choice([None, order[0]])
    end = rng.choice([None, order[-1]])
    return reference.configure(problem, open=True, start=start, end=end)


def proved(problem, seed):
    """The outcome and the steps of a search from a random tour, or from none."""
    rng = random.Random(seed)
    closed = Closed(problem).problem
    tour = rng.choice([None, rng.sample(range(closed.n), closed.n)])
    steps = []
    context = Context(proof=steps.append)
    outcome = branch_and_bound(closed, tour, context, rng.choice([None, assignment]))
    assert steps.pop()[0] == "proved"
    return outcome, steps


def hard_problem(seed):
    """Triangles joined by paths, where 1-trees fall short of the optimum and blossoms matter."""
    rng = random.Random(seed)
    n = rng.choice([6, 9, 9, 10])
    w = random_matrix(seed, n, 25, rng.choice([26, 60]))
    nodes = rng.sample(range(n), n)
    paths = [nodes[k::3] for k in range(3)]
    for k, path in enumerate(paths):
        for i, j in zip(path, path[1:]):
            w[i][j] = w[j][i] = rng.randint(0, 2)
        for i, j in ((path[0], paths[k - 1][0]), (path[-1], paths[k - 1][-1])):
            w[i][j] = w[j][i] = rng.randint(8, 12)
    return reference.from_matrix(w)
