"""Small instances and contexts for the tests of GRASP."""

import random
from itertools import combinations

import reference
from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.costs import MatrixCosts
from reference.core.problems import Orienteering, PathDissimilarity
from reference.core.rng import Random
from tests.support import random_matrix, random_points


def routes(seed, n=10, k=2, longest=12, limit=16, end=1, scores=(0, 6)):
    """Orienteering with many ties. The costs are asymmetric and break the triangle inequality."""
    rng = random.Random(seed)
    c = random_matrix(seed, n, 1, longest, symmetric=False)
    columns = [[rng.randint(*scores) for _ in range(n)] for _ in range(k)]
    return Orienteering(MatrixCosts(c), start=0, end=end, scores=columns, max_length=limit)


def plane(seed, n, limit):
    """Orienteering among random points. The two scores conflict, so the front has many points."""
    rng = random.Random(seed)
    scores = [(a, 40 - a + rng.randrange(10)) for a in rng.choices(range(40), k=n)]
    problem = reference.from_points(random_points(seed, n, 100), scores=scores, metric="EUC_2D")
    return reference.configure(problem, max_length=limit)


def path_sets(seed, n=8, p=3, longest=9, density=0.5):
    """Path dissimilarity on a random graph. A chain through all nodes keeps it connected."""
    rng = random.Random(seed)
    c = random_matrix(seed, n, 1, longest)
    pairs = [(i, j) for i, j in combinations(range(n), 2) if rng.random() < density or j == i + 1]
    edges = [(i, j, c[i][j]) for i, j in pairs]
    return PathDissimilarity(MatrixCosts(c), start=0, end=n - 1, edges=edges, paths=p)


class Recorder:
    """Keeps a run's trace in `events`, and what its listener hears in `heard`."""

    def __init__(self):
        self.events = []
        self.heard = []

    def emit(self, event, *values):
        copies = [list(value) if isinstance(value, (list, tuple)) else value for value in values]
        self.events.append((event.name, *copies))

    def context(self, seed=1):
        return Context(Random(seed), trace=self, listener=lambda *news: self.heard.append(news))

    def named(self, name):
        return [event[1:] for event in self.events if event[0] == name]


def stopped():
    """A context whose search has been interrupted before it begins."""
    return Context(budget=Budget(interrupted=lambda: True))
