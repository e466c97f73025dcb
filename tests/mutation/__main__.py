"""Mutation testing: plant one mistake at a time, and count how many the tests notice.

A mutant of reference/PKG meets the tests in tests/PKG alone: no vectors, and no public data. One
that survives is then run by behaviour.py. If no result or trace differs there, it is set aside as
alike, and does not count. The run fails if under 90% of the other mutants die.
"""

import argparse
import os
import resource
import shutil
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from tests.mutation.mutants import sample
from tests.support import ROOT

PACKAGES = ["tsp", "gtsp", "motsp", "grasp", "pareto", "beyond"]
VERDICTS = ["killed", "hung", "survived", "alike"]
FLOOR = 0.9
SLOWDOWN = 2  # a mutant that takes this many times the usual time, and a bit, hangs
MOST_BYTES = 4 << 30


def arguments():
    parser = argparse.ArgumentParser("python -m tests.mutation", description=__doc__)
    add = parser.add_argument
    add("paths", nargs="*", default=PACKAGES, help="within reference/, as tsp or tsp/trial.py")
    add("--count", type=int, default=180, help="the size of the sample (default: 180)")
    add("--seed", type=int, default=1, help="of the sample (default: 1)")
    add("--jobs", type=int, default=os.cpu_count(), help="mutants to try at a time")
    add("--python", default=sys.executable, help="the interpreter that runs the tests")
    return parser.parse_args()


@contextmanager
def checkout(source):
    """A copy of the project that may be changed."""
    with tempfile.TemporaryDirectory() as folder:
        for name in ("reference", "tests", "instances", "scripts"):
            shutil.copytree(source / name, Path(folder, name))
        shutil.copy(source / "pyproject.toml", folder)
        yield Path(folder)


class Laboratory:
    """Runs the tests and behaviour.py on copies of `project`, each with one mutant."""

    def __init__(self, project, python):
        self.project = project
        self.python = python
        self.test_seconds = {}
        self.behaviour = {}
        self.behaviour_seconds = {}

    def start(self, folder, module_and_arguments, usual_seconds):
        """Starts Python within limits. They count processor time, so load makes no false hang."""
        environment = {name: value for name, value in os.environ.items() if name != "LKREF_DATA"}
        process = subprocess.Popen(
            [self.python, "-m", *module_and_arguments],
            cwd=folder,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        resource.prlimit(process.pid, resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
        if usual_seconds is not None:
            seconds = int(SLOWDOWN * usual_seconds) + 10
            resource.prlimit(process.pid, resource.RLIMIT_CPU, (seconds, seconds))
        return process

    def start_tests(self, folder, package, module=""):
        """The test files that import the mutated module come first, to end most runs early."""
        files = sorted((folder / "tests" / package).glob("test_*.py"))
        files.sort(key=lambda file: f"{package}.{module} import" not in file.read_text("utf-8"))
        command = ["pytest", "-x", "-q", "--tb=line", "--assert=plain", "-p", "no:cacheprovider"]
        command += ["--hypothesis-profile", "mutation", *map(str, files)]
        return self.start(folder, command, self.test_seconds.get(package))

    def start_behaviour(self, folder, package):
        command = ["tests.mutation.behaviour", package]
        return self.start(folder, command, self.behaviour_seconds.get(package))

    def calibrate(self, package):
        """Notes what the package does without a mutant, and how long that takes."""
        _, self.test_seconds[package] = finish(self.start_tests(self.project, package))
        lines, seconds = finish(self.start_behaviour(self.project, package))
        self.behaviour[package], self.behaviour_seconds[package] = lines, seconds

    def verdict(self, mutant):
        """One of VERDICTS."""
        package = mutant.path.parent.name
        with checkout(self.project) as folder:
            changed = folder / mutant.path.relative_to(self.project)
            changed.write_text(mutant.source(), encoding="utf-8")
            for compiled in changed.parent.glob(f"__pycache__/{changed.stem}.*"):
                compiled.unlink()

            tests = self.start_tests(folder, package, changed.stem)
            tests.communicate()
            if tests.returncode < 0:  # a signal, for passing the limit on time
                return "hung"
            if tests.returncode != 0:
                return "killed"

            with self.start_behaviour(folder, package) as runs:
                is_alike = all(runs.stdout.readline() == line for line in self.behaviour[package])
                runs.kill()
            return "alike" if is_alike else "survived"


def finish(process):
    """The lines that a process prints, and its processor time. It must succeed."""
    lines = process.stdout.readlines()
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit("".join(lines) + "This fails without any mutant.")
    return lines, usage.ru_utime + usage.ru_stime


def source_files(project, names):
    files = []
    for name in names:
        path = project / "reference" / name
        if not path.exists() or Path(name).parts[0] not in PACKAGES:
            sys.exit(f"{name} is not within reference/ and one of {', '.join(PACKAGES)}")
        files += sorted(path.glob("*.py")) if path.is_dir() else [path]
    return files


def share_dead(counts):
    dead = counts["killed"] + counts["hung"]
    return dead / max(1, dead + counts["survived"])


def main():
    args = arguments()
    counts = defaultdict(Counter)
    with checkout(ROOT) as project, ThreadPoolExecutor(args.jobs) as pool:
        mutants = sample(source_files(project, args.paths), args.count, args.seed)
        laboratory = Laboratory(project, args.python)
        list(pool.map(laboratory.calibrate, {mutant.path.parent.name for mutant in mutants}))
        for mutant, verdict in zip(mutants, pool.map(laboratory.verdict, mutants)):
            counts[mutant.path.parent.name][verdict] += 1
            lines = [f"{verdict:9}{mutant.path.relative_to(project)}:{mutant.line}"]
            if verdict != "killed":
                lines += [f"{'':13}{line}" for line in mutant.difference()]
            print("\n".join(lines), flush=True)

    counts["all"] = sum(counts.values(), Counter())
    print(f"\n{'':8}" + "".join(f"{title:>10}" for title in [*VERDICTS, "dead"]))
    for name, count in counts.items():
        cells = "".join(f"{count[verdict]:10}" for verdict in VERDICTS)
        print(f"{name:8}{cells}{share_dead(count):10.0%}")
    return 0 if share_dead(counts["all"]) >= FLOOR else 1


if __name__ == "__main__":
    sys.exit(main())
