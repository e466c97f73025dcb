"""What the commands' parsers share."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from math import isfinite
from typing import NoReturn

from reference._api.variants import configure_by_name
from reference.core.errors import InputError, quoted, unknown
from reference.core.problems import Problem
from reference.core.scaling import Number
from reference.formats.problems import read_problem
from reference.formats.text import Source, parse_number


class Parser(argparse.ArgumentParser):
    """Its errors are one line, like all others."""

    def __init__(self, command: str, description: str | None) -> None:
        super().__init__(prog=f"lkref {command}", description=description, allow_abbrev=False)

    def error(self, message: str) -> NoReturn:
        if message.startswith("unrecognized arguments: --"):
            message = unknown(
                "option", message.split()[2].partition("=")[0], self._option_string_actions
            )
        raise InputError(message)


def number(text: str) -> Number:
    value = parse_number(text)
    if value is None or not isfinite(value):
        raise argparse.ArgumentTypeError(f"expected a number, found {quoted(text)}")
    return value


def positive(text: str) -> int:
    if not text.isdecimal() or len(text) > 9 or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 on, found {quoted(text)}")
    return int(text)


def settings(pairs: Sequence[str]) -> dict[str, object]:
    for pair in pairs:
        if "=" not in pair:
            raise InputError(f"--set takes KEY=VALUE, not {quoted(pair)}")
    return {
        key.strip().lower().replace("-", "_"): value
        for key, _, value in (p.partition("=") for p in pairs)
    }


def add_problem_options(parser: Parser) -> None:
    add = parser.add_argument_group("the problem").add_argument
    add("--open", action="store_true", help="a path that does not return to its start")
    add("--start", metavar="NODE", help="the first node, by the input's own number or name")
    add("--end", metavar="NODE", help="the last node; implies --open for tours")
    add("--max-length", type=number, metavar="L", help="orienteering: the length limit")
    add("--visit-cost", type=number, metavar="C", help="orienteering: the length that a visit adds")
    add("--paths", type=int, metavar="P", help="find P short and dissimilar paths")
    add("--unrounded", action="store_true", help="do not round a TSPLIB file's Euclidean distances")
    add("--encoding", help="of the input, such as cp1251, if it is neither UTF-8 nor UTF-16")


def problem_from(sources: Sequence[Source], args: argparse.Namespace) -> Problem:
    return configure_by_name(read_problem(sources, args.unrounded), vars(args), sources[0].name)


def emit(lines: Iterable[str]) -> None:
    """Print. A closed pipe is quiet, and leaves the exit status as it is."""
    try:
        for line in lines:
            sys.stdout.write(line + "\n")
        sys.stdout.flush()
    except OSError as error:
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise InputError(f"cannot write to standard output: {error.strerror}") from None
