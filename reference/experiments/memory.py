"""The peak memory of this process."""

from __future__ import annotations

from reference.experiments._numbers import megabytes


def peak_megabytes() -> int | None:
    try:
        import resource
    except ImportError:  # as on Windows
        return None
    return megabytes(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
