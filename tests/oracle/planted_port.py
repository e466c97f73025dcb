"""The oracle with one bug planted in its source: planted_port.py FILE OLD NEW."""

import sys
from importlib.machinery import SourceFileLoader
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def replace_source(path, source):
    """From now on, importing the file at this path gives this source."""
    target, unchanged = str(path), SourceFileLoader.get_code

    def get_code(loader, name):
        if loader.path != target:
            return unchanged(loader, name)
        return compile(source, target, "exec")

    SourceFileLoader.get_code = get_code


def plant(file, old, new):
    path = ROOT / "reference" / file
    replace_source(path, path.read_text(encoding="utf-8").replace(old, new, 1))


if __name__ == "__main__":
    sys.path.insert(0, str(ROOT))
    plant(*sys.argv[1:])
    from reference.cli.main import main

    sys.exit(main(["oracle"]))
