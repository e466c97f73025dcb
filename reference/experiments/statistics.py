"""The Kruskal-Wallis test, and multiple comparisons after it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from math import erfc, exp, gamma, sqrt

Samples = Sequence[Sequence[float]]


def _mean_ranks(samples: Samples) -> tuple[list[float], float]:
    """Each sample's mean rank, and the variance of a single rank.

    Ranks are counted from the middle, so that their overall mean is 0. Equal values share the mean
    of their ranks.
    """
    counts = Counter(value for sample in samples for value in sample)
    total = sum(counts.values())
    rank = {}
    below = 0  # the number of smaller values
    for value in sorted(counts):
        rank[value] = below + (counts[value] - total) / 2
        below += counts[value]
    variance = sum(count * rank[value] ** 2 for value, count in counts.items()) / (total - 1)
    means = [sum(rank[value] for value in sample) / len(sample) for sample in samples]
    return means, variance


def kruskal_wallis(samples: Samples) -> tuple[float, float]:
    """Carvalho et al. 2018, Sec. 4.1: the statistic H and its p-value.

    Where all values are equal, the p-value is 1.
    """
    means, variance = _mean_ranks(samples)
    if variance == 0:
        return 0.0, 1.0
    H = sum(len(sample) * mean**2 for sample, mean in zip(samples, means)) / variance
    return H, chi_squared_tail(H, len(samples) - 1)


def multiple_comparisons(samples: Samples) -> dict[tuple[int, int], float]:
    """Carvalho et al. 2018, Sec. 4.1: the p-value for each pair of samples.

    This is Dunn's test, with Bonferroni's correction for the number of pairs.
    """
    means, variance = _mean_ranks(samples)
    pairs = list(combinations(range(len(samples)), 2))

    def p_value(i: int, j: int) -> float:
        spread = sqrt(2 * variance * (1 / len(samples[i]) + 1 / len(samples[j])))
        if spread == 0:
            return 1.0
        uncorrected = erfc(abs(means[i] - means[j]) / spread)
        return min(1.0, len(pairs) * uncorrected)

    return {pair: p_value(*pair) for pair in pairs}


def chi_squared_tail(x: float, degrees: int) -> float:
    """The probability that a chi-squared variable with these degrees of freedom exceeds x.

    There is a closed form for k = 1 and for k = 2 degrees, and each two more add one term.
    """
    if degrees % 2 == 1:
        k = 1
        tail = erfc(sqrt(x / 2))
    else:
        k = 2
        tail = exp(-x / 2)
    term = (x / 2) ** (k / 2) * exp(-x / 2) / gamma(k / 2 + 1)
    while k < degrees:
        tail += term
        k += 2
        term = term * x / k
    return float(tail)
