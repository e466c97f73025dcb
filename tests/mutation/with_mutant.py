"""Runs a module with one file of the project replaced: with_mutant.py FILE MUTANT MODULE ..."""

import resource
import runpy
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MOST_BYTES = 4 << 30  # a mutant may fill the memory

if __name__ == "__main__":
    sys.path[:0] = [str(ROOT), str(ROOT / "scripts")]
    from tests.oracle.planted_port import replace_source

    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    _, file, mutant, *sys.argv = sys.argv
    replace_source(file, Path(mutant).read_text(encoding="utf-8"))
    runpy.run_module(sys.argv[0], run_name="__main__")
