"""Compares the installed package with the source tree that is named, and imports all of it."""

import subprocess
import sys
from importlib import import_module, metadata
from importlib.util import find_spec
from pathlib import Path, PurePosixPath

import reference

# Each folder of the source tree that is installed, and where it goes.
INSTALLED_AS = {"reference": "reference", "instances/published": "reference/published"}


def expected_files(source: Path) -> dict[PurePosixPath, Path]:
    """Each file that git has in those folders, by the path at which it should be installed."""
    expected = {}
    for folder, destination in INSTALLED_AS.items():
        listing = subprocess.check_output(["git", "ls-files", "-z"], cwd=source / folder, text=True)
        for name in filter(None, listing.split("\0")):
            expected[PurePosixPath(destination, name)] = source / folder / name
    return expected


def installed_files() -> dict[PurePosixPath, Path]:
    """All that pip installed, but for its own records, compiled files and the `lkref` command."""
    installed = {}
    for file in metadata.files("lk-reference") or []:
        is_pips_own = file.parts[0].endswith(".dist-info") or file.suffix == ".pyc"
        if not is_pips_own and file.stem != "lkref":
            installed[PurePosixPath(file)] = Path(file.locate())
    return installed


def faults(source: Path) -> list[str]:
    if source in Path(reference.__file__).resolve().parents:
        return [f"reference is imported from the source tree, {source}"]
    expected = expected_files(source)
    installed = installed_files()
    found = [f"{name} is not installed" for name in expected if name not in installed]
    for name, path in installed.items():
        if name not in expected:
            found.append(f"{name} is installed, but should not be")
        elif path.read_bytes() != expected[name].read_bytes():
            found.append(f"{name} differs from its source")
    return found


def import_everything() -> None:
    """Only the strategies may need Hypothesis, which is an extra."""
    has_hypothesis = find_spec("hypothesis") is not None
    for name in installed_files():
        if name.suffix == ".py" and (has_hypothesis or "strategies" not in name.parts):
            import_module(".".join(name.with_suffix("").parts).removesuffix(".__init__"))
    for public_name in reference.__all__:
        getattr(reference, public_name)


if __name__ == "__main__":
    if all_faults := faults(Path(sys.argv[1]).resolve()):
        sys.exit("\n".join(f"installed: {fault}" for fault in all_faults))
    import_everything()
