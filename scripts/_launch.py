"""Lets the scripts beside this file run from a checkout, with nothing installed."""

import os
import sys


def launch(command: str) -> None:
    scripts = os.path.dirname(os.path.realpath(__file__))  # pathlib is slow to import
    sys.path.insert(0, os.path.dirname(scripts))
    from reference.cli.main import main

    sys.exit(main([command, *sys.argv[1:]]))
