"""The operations of each paper, by the short name that conform.py gives it."""

from __future__ import annotations

from collections.abc import Collection

from reference.oracle.operations import basics, helsgaun, karapetyan, marti, two_phase

_MODULES = {
    "basics": basics,
    "helsgaun": helsgaun,
    "karapetyan": karapetyan,
    "two-phase": two_phase,
    "marti": marti,
}
PAPERS: dict[str, list[str]] = {
    paper: [operation.name for operation in module.OPERATIONS] for paper, module in _MODULES.items()
}


def paper_of(operation: str) -> str:
    return next(paper for paper, names in PAPERS.items() if operation in names)


def by_paper(operations: Collection[str]) -> dict[str, list[str]]:
    """The operations in groups. A paper that has none of them is left out."""
    groups = {
        paper: [name for name in names if name in operations] for paper, names in PAPERS.items()
    }
    return {paper: names for paper, names in groups.items() if names}
