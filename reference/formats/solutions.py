"""Reads other people's answers: tour files, lists of nodes, JSON, routes and fronts."""

from __future__ import annotations

from reference.core.problems import Problem
from reference.formats._claims import Claim, Claims
from reference.formats._numbering import claims_in
from reference.formats._solution_files import read_written
from reference.formats._solution_json import parse_json
from reference.formats.text import Source

__all__ = ["Claim", "Claims", "parse_json", "read_claims"]


def read_claims(source: Source, problem: Problem) -> Claims:
    """The solutions in a file of any supported format, which its content tells."""
    return claims_in(read_written(source, problem), problem)
