"""Run a table of one of the papers, or a grid of your own, and print its figures."""

from __future__ import annotations

import argparse
import os
import sys
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from reference._api.values import not_negative
from reference._api.variants import check_solvable
from reference.cli import _status, arguments
from reference.core.errors import InputError, printable, unknown
from reference.core.problems import Problem
from reference.experiments import _exact, auto, executors, helsgaun, karapetyan, marti, two_phase
from reference.experiments._doubts import warn_of_doubts
from reference.experiments.comparison import general_tables, samples_by_measure
from reference.experiments.data import Data, publisher
from reference.experiments.grid import finished_elsewhere, read_grid
from reference.experiments.log import has_first_defaults
from reference.experiments.running import run_tasks
from reference.experiments.tasks import Experiment, Outcome, Results, Task
from reference.formats.output import check_outputs, write_lines
from reference.formats.text import load
from reference.views.plots import box_plots
from reference.views.tables import STYLES, Table, render

EXPERIMENTS = {
    experiment.name: experiment
    for module in (helsgaun, karapetyan, two_phase, marti, auto, _exact)
    for experiment in module.EXPERIMENTS
}

_Finished = list[tuple[Task, Outcome]]

_ERASE_REST_OF_LINE = "\x1b[K"
_FOR_AN_INSTANCE = (
    "open", "start", "end", "max_length", "visit_cost", "paths", "unrounded", "encoding",
)  # fmt: skip


def _parser() -> arguments.Parser:
    parser = arguments.Parser("reproduce", __doc__)
    add = parser.add_argument
    add("name", nargs="?", metavar="NAME", help="an experiment from --list, or a grid file")
    add("--list", action="store_true", help="list the experiments")
    add(
        "--compare",
        nargs="+",
        metavar="[LABEL=]FILE",
        help="compare finished tours, results or fronts of one instance",
    )
    add(
        "--instance",
        nargs="+",
        metavar="FILE",
        help="that instance, as for solve; every solution is verified and valued on it",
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
    arguments.add_problem_options(parser)
    return parser


def main(argv: Sequence[str]) -> int:
    args = _parser().parse_args(argv)
    if args.list:
        rows = [[e.name, e.title, e.quick] for e in EXPERIMENTS.values()]
        arguments.emit([render(Table("", ["name", "what", "--quick"], rows), args.format)])
        return _status.DONE
    if args.name and args.compare:
        raise InputError("give one of NAME and --compare; an instance is named by --instance")
    if not args.name and not args.compare:
        raise InputError("give one of NAME, --compare and --list")
    compared = [labelled.split("=")[-1] for labelled in args.compare or ()]
    check_outputs([args.plot], [args.name, args.log, *compared, *(args.instance or ())])
    problem = _instance(args)

    if args.compare:
        experiment = _users_own("", tasks=[])
        data = Data(None)
        finished = finished_elsewhere(args.compare, args.maximise, problem)
        is_whole = True
    else:
        experiment, data = _experiment(args)
        log = args.log or _usual_log(experiment, args.quick)
        if has_first_defaults(log):
            note = f"{log} goes on with the defaults of the first release; for today's, give"
            print(printable(f"{note} another --log"), file=sys.stderr)
            experiment = experiment.first or experiment
        finished, is_whole = _run(args, experiment, data, log)
        _report_changed_programs(finished, log)

    failures = _report_failures(finished)
    results = Results(finished, data)
    if results.runs:
        _print_tables(args, experiment, results)
        if args.plot:
            _plot(args, results)
    return _status.DONE if is_whole and failures == 0 else _status.FAILED


def _instance(args: argparse.Namespace) -> Problem | None:
    """The problem that --instance names, with its options."""
    if not args.instance:
        for option in _FOR_AN_INSTANCE:
            value = getattr(args, option)
            if value is not None and value is not False:
                raise InputError(f"--{option.replace('_', '-')} is for --compare with --instance")
        return None
    if not args.compare:
        raise InputError("--instance is for --compare; to run only some instances, give --only")
    if args.maximise:
        raise InputError("leave out --maximise, for the instance says what is maximised")
    problem = arguments.problem_from([load(path, args.encoding) for path in args.instance], args)
    check_solvable(problem)
    return problem


def _users_own(name: str, tasks: list[Task]) -> Experiment:
    """An experiment that is no paper's. It has the general tables, and no quick subset."""
    return Experiment(name, title="", tasks=lambda quick: tasks, tables=general_tables, quick="")


def _experiment(args: argparse.Namespace) -> tuple[Experiment, Data]:
    """The experiment or the grid that NAME stands for, and where its instances are."""
    if args.name in EXPERIMENTS:
        return EXPERIMENTS[args.name], Data(args.data)
    if not os.path.exists(args.name) and not args.name.endswith(".json"):
        raise InputError(unknown("experiment", args.name, EXPERIMENTS))
    source = load(args.name)
    experiment = _users_own(source.stem, read_grid(source))
    return experiment, Data(os.path.dirname(args.name) or ".", by_name=False)


def _run(
    args: argparse.Namespace, experiment: Experiment, data: Data, log: str
) -> tuple[_Finished, bool]:
    """The finished runs, and whether they are all that were asked for."""
    every = experiment.tasks(args.quick)
    if args.time_limit is not None:
        not_negative(args.time_limit, "the time limit")
        every = [replace(task, time_limit=args.time_limit) for task in every]
    asked = _asked_for(args, every)
    _report_missing(asked, data, is_public=args.name in EXPERIMENTS)
    tasks = _with_all_files(asked, data)
    if not tasks:
        raise InputError(
            "there is nothing to run: give --data DIR, a folder that holds the instances"
        )
    if args.name not in EXPERIMENTS and not args.no_run:
        warn_of_doubts(tasks, data)
    finished = run_tasks(
        tasks,
        data,
        log,
        _executor(args, experiment),
        args.retry_failed,
        _progress,
        also_expected=_with_all_files(every, data),
    )
    return finished, len(finished) == len(asked)


def _asked_for(args: argparse.Namespace, tasks: list[Task]) -> list[Task]:
    """The tasks that --only, --algorithms and --runs leave."""
    _check_known("instance", args.only, {name for task in tasks for name in _names_of(task)})
    _check_known("algorithm", args.algorithms, {task.label for task in tasks})
    if args.only:
        tasks = [task for task in tasks if _names_of(task).intersection(args.only)]
    if args.algorithms:
        tasks = [task for task in tasks if task.label in args.algorithms]
    if args.runs:
        tasks = [task for task in tasks if task.seed <= args.runs]
    return tasks


def _names_of(task: Task) -> set[str]:
    """What --only may call a task's row: "2_p21, limit 15" in full, or "2_p21" for short."""
    short, _, _ = task.instance.partition(",")
    return {task.instance, short}


def _check_known(what: str, names: Sequence[str] | None, known: set[str]) -> None:
    for name in names or ():
        if name not in known:
            raise InputError(unknown(what, name, sorted(known)))


def _with_all_files(tasks: Sequence[Task], data: Data) -> list[Task]:
    return [task for task in tasks if all(map(data.find, task.files))]


def _usual_log(experiment: Experiment, is_quick: bool) -> str:
    name = experiment.log or experiment.name
    if is_quick:
        name += "-quick"
    return os.path.join("logs", f"{name}.jsonl")


def _executor(args: argparse.Namespace, experiment: Experiment) -> executors.Executor | None:
    if args.no_run:
        return None
    if args.mpi:
        return executors.mpi
    if args.jobs > 1 or experiment.cold:
        return executors.processes(args.jobs, experiment.cold)
    return executors.serial


def _report_missing(tasks: Sequence[Task], data: Data, is_public: bool) -> None:
    """Say where missing public instances are published. A grid must have all its files."""
    missing: dict[str, list[str]] = {}
    for name in dict.fromkeys(name for task in tasks for name in task.files):
        if not data.find(name):
            if not is_public:
                raise InputError("the grid names this file, but there is none beside it", name)
            missing.setdefault(publisher(name), []).append(name)
    for where, names in missing.items():
        print(f"missing: {' '.join(names)} (published by {where})", file=sys.stderr)


def _report_failures(finished: _Finished) -> int:
    """Print a line for each run that failed or stated a wrong value, and return their number."""
    lines = []
    for task, outcome in finished:
        run = outcome.get("file") or f"{task.instance}, {task.label}, seed {task.seed}"
        if "error" in outcome:
            lines.append(f"failed: {run}: {outcome['error']}")
        elif "misstated" in outcome:
            lines.append(f"wrong: {run}: {outcome['misstated']}; the true value is counted")
    for line in lines:
        print(printable(line), file=sys.stderr)
    return len(lines)


def _report_changed_programs(finished: _Finished, log: str) -> None:
    """A log outlives a change to an outside program, so say which runs are older than that."""
    commands = {task.command for task, _ in finished}
    digests = {command: command.digest() for command in commands if command}
    older = Counter(
        task.label
        for task, outcome in finished
        if task.command and outcome.get("program") not in (None, digests[task.command])
    )
    for label, count in older.items():
        note = f"the files of {label} have changed since {count} of its runs in {log}"
        print(printable(f"{note}; to make those anew, give another --log"), file=sys.stderr)


def _progress(done: int, total: int) -> None:
    """On a terminal, keep a count on one line, and erase it at the end."""
    if sys.stderr.isatty():
        text = f"{done} of {total} runs" if done < total else _ERASE_REST_OF_LINE
        print("\r" + text, end="", file=sys.stderr, flush=True)


def _print_tables(args: argparse.Namespace, experiment: Experiment, results: Results) -> None:
    """If the first table has no title of its own, it gets that of the experiment."""
    tables = experiment.tables(results)
    if tables and not tables[0].title:
        tables[0].title = f"{experiment.name}. {experiment.title}"
        if args.quick and experiment.quick:
            tables[0].title += f" (--quick: {experiment.quick})"
    arguments.emit(["\n\n".join(render(table, args.format) for table in tables)])


def _plot(args: argparse.Namespace, results: Results) -> None:
    samples = samples_by_measure(results)
    measure = args.measure or next(iter(samples), "cost")
    if measure not in samples:
        raise InputError(f"these runs have no {measure} to plot")
    write_lines(args.plot, [box_plots(samples[measure], measure)])
