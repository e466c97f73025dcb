"""The families of cases of each operation, by their names."""

from __future__ import annotations

from reference.oracle._families import basics, helsgaun, helsgaun_runs, karapetyan, marti, two_phase
from reference.oracle._families.family import Family

FAMILIES: dict[str, dict[str, Family]] = {
    **basics.FAMILIES,
    **helsgaun.FAMILIES,
    **helsgaun_runs.FAMILIES,
    **karapetyan.FAMILIES,
    **two_phase.FAMILIES,
    **marti.FAMILIES,
}
