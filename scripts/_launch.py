"""Lets the scripts beside this file run from a checkout, with nothing installed."""

import sys
from pathlib import Path


def launch(command: str) -> None:
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
    from reference.cli.main import main

    sys.exit(main([command, *sys.argv[1:]]))
