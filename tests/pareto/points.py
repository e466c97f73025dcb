"""Sets of points, and dominance as the papers define it."""

import random


def cloud(seed, count, p, side):
    """Points near a plane, of which many are nondominated. A small side gives many ties."""
    rng = random.Random(seed)
    heads = [[rng.randrange(side) for _ in range(p - 1)] for _ in range(count)]
    return [(*head, (p - 1) * side - sum(head) + rng.randrange(side // 4 + 1)) for head in heads]


def nowhere_worse(a, b):
    return all(x <= y for x, y in zip(a, b))


def better(a, b):
    return nowhere_worse(a, b) and any(x < y for x, y in zip(a, b))
