"""Prints the branches of the papers' modules that no kept case takes.

    python -m tests.oracle.branches [--keep SEEDS] [PACKAGE ...]

With --keep, it first looks through the cases of so many seeds, and keeps those that take a new
branch. Each operation gets cases for all that it can reach, because a port may offer only that one.

A branch is the body of a function, of a loop or of an `except`, the end of a loop, or one outcome
of a condition, in a statement or an expression. The modules are rewritten to note each as they are
imported, which keeps PyPy's compiler at work, as a tracing function would not.
"""

import argparse
import ast
import builtins
from importlib import import_module
from importlib.machinery import SourceFileLoader
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[2] / "reference"
PAPERS = ["tsp", "gtsp", "motsp", "grasp", "pareto"]

NAMES = []  # of the branches, such as "tsp/trial.py Trial.run: if not touched is True"
TAKEN = []  # for each, whether it has been taken


def note(branch):
    TAKEN[branch] = True


def note_outcome(branch, condition):
    """The branch for False is the one after that for True."""
    TAKEN[branch if condition else branch + 1] = True
    return condition


class Instrumenter(ast.NodeTransformer):
    def __init__(self, file):
        self.file = file
        self.scope = []

    def branch(self, text):
        NAMES.append(f"{self.file} {'.'.join(self.scope)}: {text}")
        TAKEN.append(False)
        return len(NAMES) - 1

    def mark(self, text):
        return ast.parse(f"_note({self.branch(text)})").body[0]

    def watched(self, condition):
        if isinstance(condition, ast.Constant) or not self.scope:
            return condition
        text = ast.unparse(condition)
        call = ast.parse(f"_note_outcome({self.branch(f'if {text} is True')})").body[0].value
        self.branch(f"if {text} is False")
        call.args.append(self.visit(condition))
        return call

    def visit_ClassDef(self, node):
        self.scope.append(node.name)
        self.generic_visit(node)
        self.scope.pop()
        return node

    def visit_FunctionDef(self, node):
        self.scope.append(node.name)
        self.generic_visit(node)
        node.body.insert(1 if ast.get_docstring(node) else 0, self.mark("called"))
        self.scope.pop()
        return node

    def visit_If(self, node):
        condition, node.test = node.test, None
        self.generic_visit(node)
        node.test = self.watched(condition)
        return node

    visit_While = visit_IfExp = visit_If

    def visit_comprehension(self, node):
        conditions, node.ifs = node.ifs, []
        self.generic_visit(node)
        node.ifs = [self.watched(condition) for condition in conditions]
        return node

    def visit_For(self, node):
        text = f"for {ast.unparse(node.target)} in {ast.unparse(node.iter)}"
        self.generic_visit(node)
        node.body.insert(0, self.mark(f"{text} is entered"))
        node.orelse.insert(0, self.mark(f"{text} runs out"))
        return node

    def visit_ExceptHandler(self, node):
        self.generic_visit(node)
        node.body.insert(0, self.mark(f"except {ast.unparse(node.type)}"))
        return node


def import_instrumented():
    builtins._note, builtins._note_outcome = note, note_outcome
    files = {str(path): path for name in PAPERS for path in sorted((PACKAGE / name).glob("*.py"))}
    unchanged = SourceFileLoader.get_code

    def get_code(loader, name):
        path = files.get(str(Path(loader.path).resolve()))
        if path is None:
            return unchanged(loader, name)
        tree = ast.parse(path.read_text(encoding="utf-8"))
        tree = Instrumenter(path.relative_to(PACKAGE).as_posix()).visit(tree)
        return compile(ast.fix_missing_locations(tree), loader.path, "exec")

    SourceFileLoader.get_code = get_code
    for path in files.values():
        import_module(f"reference.{path.parent.name}.{path.stem}")


def taken_by(operation, recipe, package, afresh=False):
    """The package's branches that our answer takes. Those that make the input do not count."""
    given = keeping.request(operation, recipe, recipe.version)
    if not _suite.is_fair(operation, given):
        return set()
    if afresh:  # making the input may have filled a table that is filled only once
        import_module("reference.tsp.exchange")._shortest_reversals.cache_clear()
    TAKEN[:] = [False] * len(TAKEN)
    operation.answer(**given)
    taken = {branch for branch, is_taken in enumerate(TAKEN) if is_taken}
    return {branch for branch in taken if NAMES[branch].startswith(f"{package}/")}


def keep_more(operation, package, seeds):
    """Cases that any port is sent come first. Each next one takes the most new branches."""
    taken = set()
    for version, largest in ((1, _suite.largest_size(operation, 1)), (2, 32), (2, 300)):
        for recipe in _suite.kept_recipes(operation.name):
            if recipe.version <= version and recipe.size <= largest:
                taken |= taken_by(operation, recipe, package)
        offers = {}
        for seed in range(101, 101 + seeds):
            for recipe in keeping.recipes(operation, seed, version, largest):
                if largest < 300 or recipe.size > 32:
                    offers[recipe] = taken_by(operation, recipe, package) - taken
        while any(offers.values()):
            best = max(offers, key=lambda recipe: (len(offers[recipe]), -recipe.size))
            keeping.keep(operation, best, "branch")
            taken |= offers[best]
            offers = {recipe: new - taken for recipe, new in offers.items()}


def missed(package):
    taken = set()
    for operation in keeping.operations_of(package):
        for recipe in _suite.kept_recipes(operation.name):
            taken |= taken_by(operation, recipe, package, afresh=True)
    ours = [branch for branch, name in enumerate(NAMES) if name.startswith(f"{package}/")]
    return [NAMES[branch] for branch in ours if branch not in taken], len(ours)


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m tests.oracle.branches", description=__doc__)
    parser.add_argument("packages", nargs="*", default=PAPERS)
    parser.add_argument("--keep", type=int, metavar="SEEDS")
    args = parser.parse_args()

    import_instrumented()  # before anything else imports those modules
    from reference.oracle import _suite
    from tests.oracle import keeping

    for package in args.packages:
        for operation in keeping.operations_of(package) if args.keep else ():
            keep_more(operation, package, args.keep)
        _suite._kept_rows.cache_clear()
        names, count = missed(package)
        print(*names, f"# {package}: {count - len(names)} of {count} are taken", sep="\n")
