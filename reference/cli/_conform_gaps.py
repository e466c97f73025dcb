"""What a run of conform.py did not test, so that a pass is not taken for more than it is."""

from __future__ import annotations

import argparse
from collections.abc import Iterator

from reference.oracle._judging import percent
from reference.oracle._papers import PAPERS, by_paper
from reference.oracle._suite import NODES_IN_VERSION_1, POINTS_IN_VERSION_1, USUAL_NODES
from reference.oracle.conformance import Offer, Verdict
from reference.oracle.server import OPERATIONS, PROTOCOLS

_MOST_NAMED = 6  # operations in one sentence


def gaps(
    args: argparse.Namespace,
    offer: Offer,
    verdicts: list[Verdict],
    skipped: list[str],
    without_cases: list[str],
) -> Iterator[str]:
    """A sentence or two on each gap, the gravest first."""
    passed = [verdict for verdict in verdicts if not verdict.failure]
    if passed and args.level == "valid":
        yield _valid_level(passed)
    if passed and args.replay:
        yield "Any case but the saved one."
    elif passed:
        yield _sizes(offer, args.max_nodes)
        yield from _fewer_cases(passed, args.cases)
    if args.level != "valid":
        yield from _traces(offer, passed)
    if not args.replay:
        yield from _fields(offer, passed)
    if without_cases:
        yield f"Operations with no case within --max-nodes: {', '.join(without_cases)}."
    unreached = [name for name in skipped if name in offer.operations and name not in without_cases]
    if unreached:
        yield f"Operations not reached, because the port hung on others: {_some(unreached)}."
    yield from _not_offered(set(skipped) - set(offer.operations))


def _not_offered(operations: set[str]) -> Iterator[str]:
    whole_papers = []
    for paper, names in by_paper(operations).items():
        if names == PAPERS[paper]:
            whole_papers.append(f"{paper} ({len(names)})")
        else:
            yield f"Not offered, of {paper}: {', '.join(names)}."
    if whole_papers:
        yield f"Not offered: all operations of {', '.join(whole_papers)}."


def _some(names: list[str]) -> str:
    if len(names) <= _MOST_NAMED:
        return ", ".join(names)
    named = _MOST_NAMED - 1
    return f"{', '.join(names[:named])} and {len(names) - named} more"


def _valid_level(passed: list[Verdict]) -> str:
    text = "Whether the port makes our moves: the level valid takes other answers, and no traces."
    runs = [verdict for verdict in passed if OPERATIONS[verdict.operation].is_whole_run]
    if runs:
        text += (
            f" Of whole runs ({_some([verdict.operation for verdict in runs])}) it shows only that "
            "the result is feasible and truthfully valued: a port that does not search at all "
            "passes too."
        )
        worst = max(runs, key=lambda verdict: verdict.excess)
        if worst.excess > 0:
            text += f" A tour of {worst.operation} was {percent(worst.excess)} longer than ours."
    return text


def _sizes(offer: Offer, max_nodes: int | None) -> str:
    if offer.version == 1 and max_nodes is None:
        return (
            f"ANYTHING ABOVE {NODES_IN_VERSION_1} NODES or {POINTS_IN_VERSION_1} points, the "
            f"limits of {PROTOCOLS[1]}. Many bugs show only on larger inputs: run again with "
            f"--max-nodes {USUAL_NODES}."
        )
    return 'Sizes above the column "largest". --max-nodes raises the limit where cases can grow.'


def _fewer_cases(passed: list[Verdict], count: int | None) -> Iterator[str]:
    names = [v.operation for v in passed if count and count < OPERATIONS[v.operation].cases]
    if names:
        yield f"Some of the default cases: --cases {count} gives fewer for {_some(names)}."


def _taking(option: str, verdicts: list[Verdict]) -> list[str]:
    """Those of the operations that have this field."""
    operations = [OPERATIONS[verdict.operation] for verdict in verdicts]
    return [op.name for op in operations if any(field.name == option for field in op.fields)]


def _traces(offer: Offer, passed: list[Verdict]) -> Iterator[str]:
    if "trace" in offer.options:
        names = [verdict.operation for verdict in passed if verdict.is_traced is False]
        remedy = "The port left them out."
    else:
        names = _taking("trace", passed)
        remedy = f'Offer the option "trace"{_with_version(offer)}.'
    if names:
        yield f"The traces of {_some(names)}, so a wrong step passes if the result agrees. {remedy}"


def _with_version(offer: Offer) -> str:
    return f", which needs {PROTOCOLS[2]}" if offer.version == 1 else ""


def _fields(offer: Offer, passed: list[Verdict]) -> Iterator[str]:
    """An older port is held to the behaviour of its version, which its author should know."""
    newer: dict[str, None] = {}
    options: dict[str, None] = {}
    for verdict in passed:
        for field in OPERATIONS[verdict.operation].fields:
            if field.is_optional:
                options[field.name] = None
            elif field.since > offer.version:
                newer[verdict.operation] = None
    if newer:
        yield (
            f"Today's defaults. The port speaks {PROTOCOLS[offer.version]}, so it was not sent the "
            f"newer fields of {_some(list(newer))}."
        )
    for option in options:
        if option not in offer.options and option != "trace":
            names = _some(_taking(option, passed))
            yield f'The option "{option}" of {names}{_with_version(offer)}.'
