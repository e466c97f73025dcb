"""Dominance between points in objective space.

A point lists one value for each objective, and lower is better. A point dominates another if it is
better in some objective and worse in none. Two points of which neither dominates the other are
incomparable: choosing between them is a matter of preference.
"""

from __future__ import annotations

from collections.abc import Sequence


def weakly_dominates(a: Sequence[float], b: Sequence[float]) -> bool:
    """Carvalho et al. 2018, Sec. 2: whether a is no worse than b in any objective."""
    # The usual numbers of objectives are much faster without a loop.
    if len(a) == 2:
        return a[0] <= b[0] and a[1] <= b[1]
    if len(a) == 3:
        return a[0] <= b[0] and a[1] <= b[1] and a[2] <= b[2]
    k = 0
    while k < len(a) and a[k] <= b[k]:
        k += 1
    return k == len(a)


def dominates(a: Sequence[float], b: Sequence[float]) -> bool:
    """Carvalho et al. 2018, Sec. 2: whether a is nowhere worse than b, and somewhere better."""
    return weakly_dominates(a, b) and not weakly_dominates(b, a)
