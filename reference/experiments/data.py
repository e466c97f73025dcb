"""Finds public instances in a folder, and reads the tables of published figures."""

from __future__ import annotations

import csv
import hashlib
import os
from pathlib import Path

from reference.core.errors import InputError

_PUBLISHERS = (
    (".gtsp", "GTSPLIB, http://www.cs.rhul.ac.uk/home/zvero/GTSPLIB/"),
    (
        ".tsv",
        "derived from the results at prolog.univie.ac.at/research/OP/; see docs/reproduction.md",
    ),
    ("2_p", "Schilde et al., prolog.univie.ac.at/research/OP/"),
    ("EPF-", "Florios and Mavrotas, sites.google.com/site/kflorios/motsp"),
    ("2ppls", "Florios and Mavrotas, sites.google.com/site/kflorios/motsp"),
    ("euclid", "Paquete, eden.dei.uc.pt/~paquete/tsp/"),
    ("random", "Paquete, eden.dei.uc.pt/~paquete/tsp/"),
    *(
        (f"kro{x}{n}.", "Lust, sites.google.com/site/thibautlust/")
        for x in "AB"
        for n in (300, 400, 500, 750, 1000)
    ),
    ("Cluster", "Lust, sites.google.com/site/thibautlust/"),
    ("", "TSPLIB, http://comopt.ifi.uni-heidelberg.de/software/TSPLIB95/"),
)


def publisher(name: str) -> str:
    return next(where for part, where in _PUBLISHERS if part in name)


class Data:
    """Files are found by name anywhere below the folder, in any letter case, gzipped or not.

    With `by_name` off, names are paths from the folder.
    """

    def __init__(self, folder: str | None, by_name: bool = True) -> None:
        if folder and not os.path.isdir(folder):
            raise InputError("there is no such folder", folder)
        self._folder, self._by_name = folder or "", by_name
        self._paths: dict[str, str] = {}
        self._digests: dict[str, str] = {}
        for root, _, names in sorted(os.walk(folder)) if folder and by_name else ():
            for name in sorted(names):
                self._paths.setdefault(name.lower().removesuffix(".gz"), os.path.join(root, name))

    def find(self, name: str) -> str | None:
        path = self._paths.get(name.lower()) if self._by_name else os.path.join(self._folder, name)
        return os.path.abspath(path) if path and os.path.isfile(path) else None

    def digest(self, name: str) -> str:
        if name not in self._digests:
            try:
                content = Path(self.find(name) or name).read_bytes()
            except OSError as error:
                raise InputError(f"cannot read the file: {error.strerror}", name) from None
            self._digests[name] = hashlib.sha256(content).hexdigest()[:16]
        return self._digests[name]


def published(name: str) -> list[dict[str, str]]:
    """A table of instances/published, which an installed package carries within itself."""
    package = Path(__file__).resolve().parent.parent
    folder = (
        package / "published"
        if (package / "published").is_dir()
        else package.parent / "instances" / "published"
    )
    lines = (folder / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))
