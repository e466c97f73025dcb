"""What the commands' parsers share."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from math import isfinite
from typing import Any, NoReturn

from reference._api.variants import configure_by_name
from reference.cli._reading import add_table_options, read_with_flags
from reference.core.errors import InputError, quoted, unknown
from reference.core.problems import Problem
from reference.core.scaling import Number
from reference.formats.text import Source, parse_number

_MOST_DIGITS = 9  # of a count, which keeps it below a billion


class Parser(argparse.ArgumentParser):
    """The parser of one command. It raises `InputError`, so its errors are one line as well."""

    def __init__(self, command: str, description: str | None) -> None:
        super().__init__(prog=f"lkref {command}", description=description, allow_abbrev=False)

    def error(self, message: str) -> NoReturn:
        raise InputError(message)

    def parse_args(self, args: Any = None, namespace: Any = None) -> Any:
        parsed, left_over = self.parse_known_args(args, namespace)
        self._refuse(left_over)
        return parsed

    def parse_intermixed_args(self, args: Any = None, namespace: Any = None) -> Any:
        parsed, left_over = self.parse_known_intermixed_args(args, namespace)
        self._refuse(left_over)
        return parsed

    def _refuse(self, left_over: list[str]) -> None:
        """Refuse any arguments that were not understood. A mistyped option gets a suggestion."""
        if not left_over:
            return
        if left_over[0].startswith("--"):
            option, _, _ = left_over[0].partition("=")
            self.error(unknown("option", option, self._option_string_actions))
        self.error(f"unrecognized arguments: {' '.join(left_over)}")


def number(text: str) -> Number:
    """The type of a flag that takes any finite number."""
    value = parse_number(text)
    if value is None or not isfinite(value):
        raise argparse.ArgumentTypeError(f"expected a number, found {quoted(text)}")
    return value


def positive(text: str) -> int:
    """The type of a flag that takes a count."""
    if not text.isdecimal() or len(text) > _MOST_DIGITS or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 on, found {quoted(text)}")
    return int(text)


def settings(pairs: Sequence[str]) -> dict[str, object]:
    """The parameters that the --set flags give, by their names in Python."""
    parameters: dict[str, object] = {}
    for pair in pairs:
        if "=" not in pair:
            raise InputError(f"--set takes KEY=VALUE, not {quoted(pair)}")
        key, _, value = pair.partition("=")
        parameters[key.strip().lower().replace("-", "_")] = value
    return parameters


def add_problem_options(parser: Parser) -> None:
    """Add the flags that say how to read a problem, and which variant of it is meant."""
    add = parser.add_argument_group("the problem").add_argument
    add("--open", action="store_true", help="a path that does not return to its start")
    add("--start", metavar="NODE", help="the first node, by the input's own number or name")
    add("--end", metavar="NODE", help="the last node; implies --open for tours")
    add("--max-length", type=number, metavar="L", help="orienteering: the length limit")
    add("--visit-cost", type=number, metavar="C", help="orienteering: the length that a visit adds")
    add("--paths", type=int, metavar="P", help="find P short and dissimilar paths")
    add("--unrounded", action="store_true", help="do not round a TSPLIB file's Euclidean distances")
    add("--encoding", help="of the input, such as cp1251, if it is neither UTF-8 nor UTF-16")
    add_table_options(parser)


def problem_from(sources: Sequence[Source], args: argparse.Namespace) -> Problem:
    """The problem in these files, with the flags of `add_problem_options` applied."""
    problem = read_with_flags(sources, args)
    return configure_by_name(problem, vars(args), sources[0].name)


def emit(lines: Iterable[str]) -> bool:
    """Print the lines. A closed pipe gives False, and leaves the exit status as it is."""
    try:
        for line in lines:
            sys.stdout.write(line + "\n")
        sys.stdout.flush()
    except OSError as error:
        # Python flushes standard output once more as it exits, and that must not fail too.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise InputError(f"cannot write to standard output: {error.strerror}") from None
        return False
    return True
