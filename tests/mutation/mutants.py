"""A seeded sample of one-line mistakes, made with the operators of Cosmic Ray."""

import ast
import random
from collections import defaultdict
from dataclasses import dataclass
from difflib import ndiff
from pathlib import Path

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator

# The mistakes that a person could make. Cosmic Ray can also turn + into ** or < into `is`, but such
# mutants crash at once, and would only flatter the tests.
BINARY = "Add_Sub Sub_Add Mul_Add Div_Mul FloorDiv_Mul Mod_FloorDiv LShift_RShift RShift_LShift"
BITWISE = "BitAnd_BitOr BitOr_BitAnd BitXor_BitOr"
COMPARISONS = "Eq_NotEq NotEq_Eq Lt_LtE Lt_Gt LtE_Lt LtE_GtE Gt_GtE Gt_Lt GtE_Gt GtE_LtE"
OPERATORS = [
    *(f"ReplaceBinaryOperator_{name}" for name in f"{BINARY} {BITWISE}".split()),
    *(f"ReplaceComparisonOperator_{name}" for name in COMPARISONS.split()),
    "ReplaceUnaryOperator_Delete_USub",
    "ReplaceUnaryOperator_Delete_Not",
    "AddNot",
    "ReplaceTrueWithFalse",
    "ReplaceFalseWithTrue",
    "ReplaceAndWithOr",
    "ReplaceOrWithAnd",
    "ReplaceBreakWithContinue",
    "ReplaceContinueWithBreak",
    "NumberReplacer",
    "ZeroIterationForLoop",
]
DELETION = "DeleteStatement"  # our own: Cosmic Ray has no operator that forgets a step


@dataclass(frozen=True)
class Mutant:
    """The `occurrence`-th change that `operator` can make in the file."""

    path: Path
    line: int
    operator: str
    occurrence: int

    def source(self):
        original = self.path.read_text(encoding="utf-8")
        if self.operator != DELETION:
            return mutate_code(original, operator_named(self.operator), self.occurrence)
        statement = steps(original)[self.occurrence]
        lines = original.splitlines(keepends=True)
        lines[statement.lineno - 1 : statement.end_lineno] = [" " * statement.col_offset + "pass\n"]
        return "".join(lines)

    def difference(self):
        original = self.path.read_text(encoding="utf-8")
        lines = ndiff(original.splitlines(), self.source().splitlines())
        return [f"{line[0]} {line[1:].strip()}" for line in lines if line[0] in "+-"]


def operator_named(name):
    return get_operator(f"core/{name}")()


def steps(source):
    """The statements that are there for their effect: calls, updates, and stores into objects."""

    def is_step(node):
        if isinstance(node, ast.Expr):
            return not isinstance(node.value, ast.Constant)
        if isinstance(node, ast.Assign):
            return isinstance(node.targets[0], (ast.Subscript, ast.Attribute))
        return isinstance(node, ast.AugAssign)

    return list(filter(is_step, ast.walk(ast.parse(source))))


def annotation_spans(source):
    """Type annotations are never evaluated, so a change within one is no mutant."""
    spans = []
    for node in ast.walk(ast.parse(source)):
        note = getattr(node, "annotation", None) or getattr(node, "returns", None)
        if note:
            spans.append(((note.lineno, note.col_offset), (note.end_lineno, note.end_col_offset)))
    return spans


def sites(path):
    """For each place in the file that can be changed, the mutants that change it."""
    source = path.read_text(encoding="utf-8")
    nodes = list(ast_nodes(get_ast(source)))
    annotations = annotation_spans(source)
    by_place = defaultdict(list)
    for name in OPERATORS:
        operator = operator_named(name)
        places = [place for node in nodes for place in operator.mutation_positions(node)]
        for occurrence, (start, end) in enumerate(places):
            if not any(first <= start < last for first, last in annotations):
                by_place[start, end].append(Mutant(path, start[0], name, occurrence))
    deletions = [[Mutant(path, step.lineno, DELETION, i)] for i, step in enumerate(steps(source))]
    return [*by_place.values(), *deletions]


def sample(paths, count, seed):
    """One mutant at each of `count` places. Every place in these files is as likely as another."""
    rng = random.Random(seed)
    places = [site for path in paths for site in sites(path)]
    chosen = [rng.choice(site) for site in rng.sample(places, min(count, len(places)))]
    return sorted(chosen, key=lambda mutant: (mutant.path, mutant.line))
