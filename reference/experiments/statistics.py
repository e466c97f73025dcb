"""The Kruskal-Wallis test, and multiple comparisons after it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from math import erfc, exp, gamma, sqrt

Samples = Sequence[Sequence[float]]


def _mean_ranks(samples: Samples) -> tuple[list[float], float]:
    """Each sample's mean rank, less the overall mean, and the variance of a rank given the ties."""
    counts, total = Counter(value for sample in samples for value in sample), sum(map(len, samples))
    rank, below = {}, 0
    for value in sorted(counts):
        rank[value] = below + (counts[value] - total) / 2
        below += counts[value]
    variance = sum(count * rank[value] ** 2 for value, count in counts.items()) / (total - 1)
    return [sum(rank[value] for value in sample) / len(sample) for sample in samples], variance


def kruskal_wallis(samples: Samples) -> tuple[float, float]:
    """Carvalho et al. 2018, Sec. 4.1: the statistic H and its p-value. All values equal give 1."""
    means, variance = _mean_ranks(samples)
    if variance == 0:
        return 0.0, 1.0
    H = sum(len(sample) * mean**2 for sample, mean in zip(samples, means)) / variance
    return H, chi_squared_tail(H, len(samples) - 1)


def multiple_comparisons(samples: Samples) -> dict[tuple[int, int], float]:
    """Carvalho et al. 2018, Sec. 4.1: each pair's p-value, by Dunn's test with
    Bonferroni's factor.
    """
    means, variance = _mean_ranks(samples)
    pairs = list(combinations(range(len(samples)), 2))

    def p_value(i: int, j: int) -> float:
        spread = sqrt(2 * variance * (1 / len(samples[i]) + 1 / len(samples[j])))
        return min(1.0, len(pairs) * erfc(abs(means[i] - means[j]) / spread)) if spread else 1.0

    return {pair: p_value(*pair) for pair in pairs}


def chi_squared_tail(x: float, degrees: int) -> float:
    """Each two more degrees of freedom add one term to the tail."""
    tail, k = (erfc(sqrt(x / 2)), 1) if degrees % 2 else (exp(-x / 2), 2)
    term = (x / 2) ** (k / 2) * exp(-x / 2) / gamma(k / 2 + 1)
    while k < degrees:
        tail, term, k = tail + term, term * x / (k + 2), k + 2
    return float(tail)
