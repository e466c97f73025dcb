"""Finds public instances in a folder, and reads the tables of published figures."""

from __future__ import annotations

import csv
import hashlib
import os
from pathlib import Path

from reference.core.errors import InputError

_DIGEST_LENGTH = 16  # hexadecimal digits

# Who publishes the files whose names hold each piece of text. The first match counts.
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
    """Where to get the public file of this name."""
    return next(where for part, where in _PUBLISHERS if part in name)


class Data:
    """Files are found by name anywhere below the folder, in any letter case, gzipped or not.

    With `by_name` off, names are paths from the folder.
    """

    def __init__(self, folder: str | None, by_name: bool = True) -> None:
        if folder and not os.path.isdir(folder):
            raise InputError("there is no such folder", folder)
        self._folder = folder or ""
        self._by_name = by_name
        self._paths: dict[str, str] = {}
        self._digests: dict[str, str] = {}
        if folder and by_name:
            self._index(folder)

    def _index(self, folder: str) -> None:
        for root, _, names in sorted(os.walk(folder)):
            for name in sorted(names):
                self._paths.setdefault(name.lower().removesuffix(".gz"), os.path.join(root, name))

    def find(self, name: str) -> str | None:
        """The absolute path of the file, or None if it is not there."""
        path = self._paths.get(name.lower()) if self._by_name else os.path.join(self._folder, name)
        return os.path.abspath(path) if path and os.path.isfile(path) else None

    def digest(self, name: str) -> str:
        """A short hash of the file's content, by which a log notices that its data has changed."""
        if name not in self._digests:
            try:
                content = Path(self.find(name) or name).read_bytes()
            except OSError as error:
                raise InputError(f"cannot read the file: {error.strerror}", name) from None
            self._digests[name] = hashlib.sha256(content).hexdigest()[:_DIGEST_LENGTH]
        return self._digests[name]


def published(name: str) -> list[dict[str, str]]:
    """A table of instances/published, which an installed package carries within itself."""
    package = Path(__file__).resolve().parent.parent
    folder = package / "published"
    if not folder.is_dir():  # in a checkout
        folder = package.parent / "instances" / "published"
    lines = (folder / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))
