"""The families of cases of each operation, by their names."""

from __future__ import annotations

from reference.oracle._families.family import Family

FAMILIES: dict[str, dict[str, Family]] = {}
