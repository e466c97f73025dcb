"""The run behind `explain NAME --html OUT`: on which problem, and who watches it."""

from __future__ import annotations

import argparse

from reference import catalog
from reference._api.solving import solve
from reference._teaching.contents import LESSONS, lesson_for
from reference._teaching.lesson import Example
from reference.cli import arguments
from reference.core.errors import InputError, quoted
from reference.core.problems import TourProblem
from reference.core.results import Result
from reference.formats.text import load
from reference.views._book import Book
from reference.views.viewer import Recorder


def recorded_run(args: argparse.Namespace) -> tuple[Result, Book | Recorder]:
    """The result of the run that the flags ask for, and its steps."""
    example = _from_files(args) if args.run else _teaching_instance(args)
    problem = example.problem
    algorithm = catalog.find(args.name, problem.kind)
    if not algorithm.has_steps:
        raise _no_steps(args.name)
    if isinstance(problem, TourProblem) and problem.open:
        raise InputError("the page shows closed tours only")

    parameters = {
        **dict(algorithm.plain_settings),
        **example.parameters,
        **arguments.settings(args.set),
    }
    seed = example.seed if args.seed is None else args.seed
    steps: Book | Recorder
    lesson_class = lesson_for(algorithm.name, problem.kind)
    if lesson_class is None:
        steps = recorder = Recorder(args.steps, tuple(e.name for e in algorithm.hidden_steps))
        result = solve(
            problem,
            algorithm.name,
            parameters,
            seed=seed,
            trace=recorder,
            stop=lambda: recorder.is_full,
        )
    else:
        lesson = lesson_class(problem, args.steps, args.chapter_steps)
        # Another seed is to give another run, so it does without the example's starting tour.
        initial = example.initial if seed == example.seed else None
        result = lesson.watch(algorithm.name, parameters, seed, initial)
        steps = lesson.book
    if not steps.steps:
        cause = result.message or "this problem is solved without a step to show"
        raise InputError(cause, args.run[0] if args.run else None)
    return result, steps


def _from_files(args: argparse.Namespace) -> Example:
    if args.problem:
        raise InputError("--problem chooses a teaching instance, so it does not go with --run")
    sources = [load(path, args.encoding) for path in args.run]
    return Example(arguments.problem_from(sources, args))


def _teaching_instance(args: argparse.Namespace) -> Example:
    name = catalog.named(args.name)[0].name
    examples = [row.lesson.example() for row in LESSONS if row.algorithm == name]
    if not examples:
        raise _no_steps(args.name)
    _refuse_problem_options(args)
    for example in examples:
        if args.problem in (None, example.problem.kind):
            return example
    kinds = ", ".join(example.problem.kind for example in examples)
    raise InputError(f"{name} has no teaching instance for {quoted(args.problem)}; it has: {kinds}")


def _refuse_problem_options(args: argparse.Namespace) -> None:
    """A teaching instance is as it is, so the flags that say how to read a problem need a file."""
    parser = arguments.Parser("explain", None)
    arguments.add_problem_options(parser)
    for option, default in vars(parser.parse_args([])).items():
        if getattr(args, option) != default:
            raise InputError(f"--{option.replace('_', '-')} needs a problem: add --run FILE")


def _no_steps(name: str) -> InputError:
    return InputError(f"{name} has no steps to show; choose one of the papers' searches")
