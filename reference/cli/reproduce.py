"""Run a table of one of the papers, or a grid of your own, and print its figures."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from dataclasses import replace

from reference.cli import arguments
from reference.core.errors import InputError, printable, unknown
from reference.experiments import auto, executors, helsgaun, karapetyan, marti, two_phase
from reference.experiments.comparison import general_tables, samples_by_measure
from reference.experiments.data import Data, publisher
from reference.experiments.grid import finished_elsewhere, read_grid
from reference.experiments.running import run_tasks
from reference.experiments.tasks import Experiment, Outcome, Results, Task
from reference.formats.output import check_outputs, write_lines
from reference.formats.text import load
from reference.views.plots import box_plots
from reference.views.tables import STYLES, Table, render

EXPERIMENTS = {
    experiment.name: experiment
    for module in (helsgaun, karapetyan, two_phase, marti, auto)
    for experiment in module.EXPERIMENTS
}


def _parser() -> arguments.Parser:
    parser = arguments.Parser("reproduce", __doc__)
    add = parser.add_argument
    add("name", nargs="?", metavar="NAME", help="an experiment from --list, or a grid file")
    add("--list", action="store_true", help="list the experiments")
    add(
        "--compare",
        nargs="+",
        metavar="[LABEL=]FILE",
        help="compare finished results or fronts of one instance",
    )
    add(
        "--maximise",
        type=arguments.positive,
        nargs="+",
        default=[],
        metavar="K",
        help="the objectives of those fronts that are maximised",
    )
    add(
        "--data",
        metavar="DIR",
        default=os.environ.get("LKREF_DATA"),
        help="the public instances (default: $LKREF_DATA)",
    )
    add = parser.add_argument_group("doing less").add_argument
    add("--quick", action="store_true", help="a subset that takes a few minutes")
    add("--only", nargs="+", metavar="INSTANCE", help="these instances alone")
    add("--algorithms", nargs="+", metavar="LABEL", help="these of the table's algorithms alone")
    add("--runs", type=arguments.positive, metavar="N", help="seeds up to N alone")
    add(
        "--time-limit",
        type=arguments.number,
        metavar="SECONDS",
        help="for each run, in place of the protocol's",
    )
    add("--no-run", action="store_true", help="show what the log holds so far")
    add = parser.add_argument_group("running").add_argument
    add("--log", metavar="FILE", help="where finished runs are kept (default: logs/NAME.jsonl)")
    add("--retry-failed", action="store_true", help="run again what the log holds as failed")
    add("--jobs", type=arguments.positive, default=1, metavar="N", help="processes")
    add("--mpi", action="store_true", help="spread the runs over MPI ranks")
    add = parser.add_argument_group("the output").add_argument
    add("--format", choices=STYLES, default="text")
    add("--plot", metavar="FILE.svg", help="draw box plots")
    add("--measure", choices=("H", "epsilon", "cost"), help="what the box plots show")
    return parser


def main(argv: Sequence[str]) -> int:
    args = _parser().parse_args(argv)
    if args.list:
        rows = [[e.name, e.title, e.quick] for e in EXPERIMENTS.values()]
        arguments.emit([render(Table("", ["name", "what", "--quick"], rows), args.format)])
        return 0
    if bool(args.name) == bool(args.compare):
        raise InputError("give one of NAME, --compare and --list")
    check_outputs(
        [args.plot],
        [args.name, args.log, *(each.rpartition("=")[2] for each in args.compare or ())],
    )
    if args.compare:
        data, finished = Data(None), finished_elsewhere(args.compare, args.maximise)
        experiment, is_whole = Experiment("", "", lambda _: [], general_tables, ""), True
    else:
        experiment, data = _experiment(args)
        finished, is_whole = _run(args, experiment, data)
    failed = [(task, outcome["error"]) for task, outcome in finished if "error" in outcome]
    for task, error in failed:
        print(
            printable(f"failed: {task.instance}, {task.label}, seed {task.seed}: {error}"),
            file=sys.stderr,
        )
    results = Results(finished, data)
    if results.runs:
        tables = experiment.tables(results)
        subset = f" (--quick: {experiment.quick})" if args.quick and experiment.quick else ""
        for table in tables[:1]:
            table.title = table.title or f"{experiment.name}. {experiment.title}{subset}"
        arguments.emit(["\n\n".join(render(table, args.format) for table in tables)])
        if args.plot:
            _plot(args, results)
    return 0 if is_whole and not failed else 1


def _experiment(args: argparse.Namespace) -> tuple[Experiment, Data]:
    if args.name in EXPERIMENTS:
        return EXPERIMENTS[args.name], Data(args.data)
    if not os.path.exists(args.name) and not args.name.endswith(".json"):
        raise InputError(unknown("experiment", args.name, EXPERIMENTS))
    source = load(args.name)
    tasks, data = read_grid(source), Data(os.path.dirname(args.name) or ".", by_name=False)
    return Experiment(source.stem, "", lambda _: tasks, general_tables, ""), data


def _run(
    args: argparse.Namespace, experiment: Experiment, data: Data
) -> tuple[list[tuple[Task, Outcome]], bool]:
    """The finished runs, and whether they are all that were asked for."""
    every = experiment.tasks(args.quick)
    if args.time_limit is not None:
        every = [replace(task, time_limit=args.time_limit) for task in every]
    names = {task.instance.partition(",")[0] for task in every} | {task.instance for task in every}
    for name in set(args.only or ()) - names:
        raise InputError(unknown("instance", name, sorted(names)))
    for label in set(args.algorithms or ()) - {task.label for task in every}:
        raise InputError(unknown("algorithm", label, sorted({task.label for task in every})))
    asked = [
        task
        for task in every
        if (not args.only or {task.instance, task.instance.partition(",")[0]} & set(args.only))
        and task.label in (args.algorithms or [task.label])
        and task.seed <= (args.runs or task.seed)
    ]
    _report_missing(asked, data, args.name in EXPERIMENTS)
    tasks, others = ([t for t in group if all(map(data.find, t.files))] for group in (asked, every))
    if not tasks:
        raise InputError(
            "there is nothing to run: give --data DIR, a folder that holds the instances"
        )
    in_processes = args.jobs > 1 or experiment.cold
    executor = executors.processes(args.jobs, experiment.cold) if in_processes else executors.serial
    log = args.log or os.path.join(
        "logs", f"{experiment.log or experiment.name}{'-quick' * args.quick}.jsonl"
    )
    chosen = None if args.no_run else executors.mpi if args.mpi else executor
    finished = run_tasks(tasks, data, log, chosen, args.retry_failed, _progress, others)
    return finished, len(finished) == len(asked)


def _report_missing(tasks: Sequence[Task], data: Data, is_public: bool) -> None:
    missing: dict[str, list[str]] = {}
    for name in dict.fromkeys(name for task in tasks for name in task.files):
        if not data.find(name):
            if not is_public:
                raise InputError("the grid names this file, but there is none beside it", name)
            missing.setdefault(publisher(name), []).append(name)
    for where, names in missing.items():
        print(f"missing: {' '.join(names)} (published by {where})", file=sys.stderr)


def _progress(done: int, total: int) -> None:
    if sys.stderr.isatty():
        print(
            f"\r{done} of {total} runs" if done < total else "\r\x1b[K",
            end="",
            file=sys.stderr,
            flush=True,
        )


def _plot(args: argparse.Namespace, results: Results) -> None:
    samples = samples_by_measure(results)
    measure = args.measure or next(iter(samples), "cost")
    if measure not in samples:
        raise InputError(f"these runs have no {measure} to plot")
    write_lines(args.plot, [box_plots(samples[measure], measure)])
