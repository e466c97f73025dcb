"""Small calculations that several experiments share."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from statistics import mean


def fitted_line(points: Sequence[tuple[float, float]]) -> tuple[float, float]:
    """The slope and the intercept of the least-squares line through two or more points."""
    x0 = mean(x for x, _ in points)
    y0 = mean(y for _, y in points)
    covariance = sum((x - x0) * (y - y0) for x, y in points)
    variance = sum((x - x0) ** 2 for x, _ in points)
    slope = covariance / variance
    return slope, y0 - slope * x0


def megabytes(ru_maxrss: int) -> int:
    """A process's peak memory, which macOS reports in bytes and other systems in kilobytes."""
    per_megabyte = 1024**2 if sys.platform == "darwin" else 1024
    return ru_maxrss // per_megabyte
