"""The program that a PyPy runs to become our worker: `pypy3 -I -S _guest.py NAME=FOLDER ...`.

Those flags keep out the working directory, PYTHONPATH and all that is installed in that PyPy. Each
argument then lends it one package from the caller's installation, and nothing else in that folder.

An old Python must be able to read this file, so that it can say that it is too old.
"""

import sys
from importlib.machinery import ModuleSpec, PathFinder

OLDEST = (3, 9)


class _LentPackages:
    """An importer that knows only the packages that it was given, each with its folder."""

    def __init__(self, folders: "dict[str, str]") -> None:
        self._folders = folders

    def find_spec(self, name: str, path: object, target: object = None) -> "ModuleSpec | None":
        if name not in self._folders:
            return None
        return PathFinder.find_spec(name, [self._folders[name]])


def is_this_process() -> bool:
    """Whether this process was started by this file."""
    return sys.argv[:1] == [__file__]


def main() -> None:
    if sys.implementation.name != "pypy":
        sys.exit(f"it is {sys.implementation.name}, and no PyPy")
    if sys.version_info < OLDEST:
        sys.exit("it is Python {}.{}, and {}.{} is needed".format(*sys.version_info[:2], *OLDEST))
    folders = dict(argument.split("=", 1) for argument in sys.argv[1:])
    sys.meta_path.insert(0, _LentPackages(folders))
    from reference._api import serving

    serving.main(has_standard_error=False)


if __name__ == "__main__":
    main()
