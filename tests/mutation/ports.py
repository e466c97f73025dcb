"""Mutants of the reference, run as ports: how many of them do conform.py's default cases catch?

Each mutant is an oracle with one changed line. It is asked the cases of those operations that call
the changed function. One that passes is then compared with the reference on the cases of other
seeds, with traces, and on the runs of behaviour.py. If nothing differs there either, it is set
aside as alike, and does not count. The run fails if under 98% of the other mutants are caught.
"""

import argparse
import ast
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from contextlib import closing
from functools import cache
from pathlib import Path

from reference.oracle import _suite
from reference.oracle.conformance import difference
from reference.oracle.port import Port, PortFailure
from reference.oracle.server import OPERATIONS
from tests.mutation.__main__ import source_files
from tests.mutation.mutants import sample
from tests.oracle import keeping
from tests.support import ROOT

VERDICTS = ["caught", "missed", "alike"]
FLOOR = 0.98
NOT_OF_THE_PAPERS = "_supported.py"  # our proof of phase one, which no port is asked for
SEEDS_TO_KEEP = 4  # whose cases are searched for one that shows a missed mutant
TIMEOUT = 15  # seconds for one answer; no case takes the reference more than a few


def arguments():
    parser = argparse.ArgumentParser("python -m tests.mutation.ports", description=__doc__)
    add = parser.add_argument
    add("paths", nargs="*", default=list(keeping.TESTED_BY), help="as tsp or tsp/trial.py")
    add("--count", type=int, default=350, help="the size of the sample (default: 350)")
    add("--seed", type=int, default=1, help="of the sample (default: 1)")
    add("--version", type=int, default=2, help="that the ports speak; 2 has every option")
    add("--max-nodes", type=int, help="as for conform.py")
    add("--more-seeds", type=int, default=1, help="to try a mutant that passes on (default: 1)")
    add("--keep", action="store_true", help="keep a case that shows each missed mutant")
    add("--python", default=sys.executable, help="the interpreter that runs the ports")
    return parser.parse_args()


@cache
def calls_of(name):
    """The functions that an operation calls, as files and names, on its small kept cases."""
    called = set()
    operation = OPERATIONS[name]
    small = [recipe for recipe in _suite.kept_recipes(name) if recipe.size <= 32]
    inputs = [keeping.request(operation, recipe, recipe.version) for recipe in small]
    sys.setprofile(lambda frame, *_: called.add((frame.f_code.co_filename, frame.f_code.co_name)))
    for given in inputs:
        operation.answer(**given)
    sys.setprofile(None)
    return {(Path(file).resolve(), function) for file, function in called}


def operations_reaching(mutant):
    """Those that call the changed function; else any function of its file; else all."""
    changed = {
        (mutant.path, node.name)
        for node in ast.walk(ast.parse(mutant.path.read_text(encoding="utf-8")))
        if isinstance(node, ast.FunctionDef) and node.lineno <= mutant.line <= node.end_lineno
    }
    names = [operation.name for operation in keeping.operations_of(mutant.path.parent.name)]
    callers = [name for name in names if calls_of(name) & changed]
    return callers or [name for name in names if mutant.path in dict(calls_of(name))] or names


class Laboratory:
    """Holds the cases with the reference's answers, and tries mutants on them."""

    def __init__(self, args):
        self.args = args
        self.reference = Port([args.python, ROOT / "scripts/oracle.py"], timeout=600)
        self.default_cases = cache(self.default_cases)
        self.other_cases = cache(self.other_cases)
        self.behaviour = cache(self.behaviour)

    def default_cases(self, name):
        args = self.args
        inputs = _suite.suite(
            OPERATIONS[name], 1, None, args.version, keeping.OPTIONS, args.max_nodes
        )
        return [(given, self.reference.ask(name, given), None) for given in inputs]

    def other_cases(self, name, seed, version):
        operation = OPERATIONS[name]
        largest = self.args.max_nodes or _suite.largest_size(operation, self.args.version)
        cases = []
        for recipe in keeping.recipes(operation, seed, version, largest):
            given = keeping.request(operation, recipe, version)
            if _suite.is_fair(operation, given):
                cases.append((given, self.reference.ask(name, given), recipe))
        return cases

    def behaviour(self, package):
        """The lines of behaviour.py without a mutant, and the seconds that they took."""
        command = [self.args.python, "-m", "tests.mutation.behaviour", package, "whole"]
        start = time.monotonic()
        lines = subprocess.check_output(command, cwd=ROOT)
        return lines, time.monotonic() - start

    def verdict(self, mutant):
        """One of VERDICTS, and where the mutant first differs."""
        with tempfile.NamedTemporaryFile("w", encoding="utf-8") as source:
            source.write(mutant.source())
            source.flush()
            launcher = ROOT / "tests/mutation/with_mutant.py"
            command = [self.args.python, launcher, mutant.path, source.name]
            with closing(Port([*command, "oracle"], TIMEOUT)) as port:
                names = operations_reaching(mutant)
                for name in names:
                    if first_failure(port, name, self.default_cases(name)):
                        return "caught", name
                place = self.other_difference(port, names, version=2, seeds=self.args.more_seeds)
                place = place or self.behaviour_difference(command, mutant.path.parent.name)
                if place and self.args.keep:
                    place = f"{place}: {self.keep_a_case(port, names)}"
        return ("missed", place) if place else ("alike", "")

    def other_difference(self, port, names, version, seeds):
        """An operation and a recipe on which the mutant's result or trace differs, or None."""
        for seed in range(2, 2 + seeds):
            for name in names:
                failure = first_failure(port, name, self.other_cases(name, seed, version))
                if failure:
                    *_, recipe = failure
                    return name, recipe
        return None

    def keep_a_case(self, port, names):
        found = self.other_difference(port, names, self.args.version, SEEDS_TO_KEEP)
        if found:
            name, recipe = found
            keeping.keep(OPERATIONS[name], recipe, "mutant")
        return "kept" if found else "no case to keep"

    def behaviour_difference(self, command, package):
        lines, seconds = self.behaviour(package)
        command = [*command, "tests.mutation.behaviour", package, "whole"]
        try:
            done = subprocess.run(command, cwd=ROOT, capture_output=True, timeout=10 * seconds)
        except subprocess.TimeoutExpired:
            return "behaviour.py hangs"
        changed = [line for line in lines.splitlines() if line not in done.stdout]
        return changed[0].decode() if changed else None


def first_failure(port, name, cases):
    for case in cases:
        given, expected, _ = case
        try:
            found = port.ask(name, given)
        except PortFailure:
            return case
        if found != expected and difference(expected, found):
            return case
    return None


def share_caught(counts):
    return counts["caught"] / max(1, counts["caught"] + counts["missed"])


def main():
    args = arguments()
    laboratory = Laboratory(args)
    counts = defaultdict(Counter)
    files = [file for file in source_files(ROOT, args.paths) if file.name != NOT_OF_THE_PAPERS]
    for mutant in sample(files, args.count, args.seed):
        verdict, place = laboratory.verdict(mutant)
        counts[mutant.path.parent.name][verdict] += 1
        lines = [f"{verdict:7}{mutant.path.relative_to(ROOT)}:{mutant.line} {place}"]
        if verdict != "caught":
            lines += [f"{'':11}{line}" for line in mutant.difference()]
        print("\n".join(lines), flush=True)
    laboratory.reference.close()

    counts["all"] = sum(counts.values(), Counter())
    print(f"\n{'':8}" + "".join(f"{title:>10}" for title in [*VERDICTS, "share"]))
    for name, count in counts.items():
        cells = "".join(f"{count[verdict]:10}" for verdict in VERDICTS)
        print(f"{name:8}{cells}{share_caught(count):10.1%}")
    return 0 if share_caught(counts["all"]) >= FLOOR else 1


if __name__ == "__main__":
    sys.exit(main())
