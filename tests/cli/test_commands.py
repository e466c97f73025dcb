"""What the commands take from the catalog, and what they share."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

from reference import catalog
from reference.cli import explain
from reference.cli.main import COMMANDS
from reference.experiments.tasks import Task, carry_out
from tests.support import INSTANCES, ROOT

SMALL = INSTANCES / "uniform12.tsp"
HUNDRED = INSTANCES / "uniform100.tsp"


def listed_modules(output):
    return re.findall(r"^reference/(\S+)\.py$", output, re.MULTILINE)


def test_explain_shows_the_plain_form_and_says_where_its_twin_is(cli):
    _, plain, _ = cli("explain", "lkh")
    assert "tsp/basic_move" in listed_modules(plain)
    twin = ["tsp/tuned_move", "tsp/chains", "tsp/tuned_tour"]
    assert not set(twin) & set(listed_modules(plain))
    assert "reference/tsp/tuned_move.py" in plain and "--set tuned=false" in plain
    _, everything, _ = cli("explain", "lkh", "--all")
    assert listed_modules(everything) == [*listed_modules(plain), *twin]


@pytest.mark.parametrize("flags, is_tuned", [([], False), (["--set", "tuned=true"], True)])
def test_explain_runs_the_plain_form_unless_told_otherwise(cli, monkeypatch, flags, is_tuned):
    monkeypatch.setattr(explain, "page", lambda result, _: json.dumps(result.parameters))
    assert cli("explain", "lkh", "--run", SMALL, "--html", "page", *flags)[0] == 0
    assert json.loads(Path("page").read_text())["tuned"] is is_tuned


def test_explain_says_that_a_flag_for_the_page_does_nothing_without_one(cli):
    status, output, errors = cli("explain", "nn", "--seed", 3)
    assert (status, output) == cli("explain", "nn")[:2]
    assert errors == "warning: --seed has no effect without --html OUT\n"


@pytest.mark.parametrize("name", ["auto", "AUTO", "exact"])
def test_explain_refuses_to_step_through_what_has_no_steps(cli, name):
    status, _, errors = cli("explain", name, "--run", SMALL, "--html", "page")
    assert status == 2 and "no steps to show" in errors


def test_an_algorithm_does_the_same_under_another_name(cli, monkeypatch):
    Path("run.par").write_text(f"PROBLEM_FILE = {HUNDRED}\nRUNS = 1\nMAX_TRIALS = 2\nPI_FILE = pi")
    Path("star.csv").write_text("0,1,1,1\n1,0,,\n1,,0,inf\n1,,inf,0\n")
    renamed = [replace(row, name=f"my-{row.name}") for row in catalog.ALGORITHMS]
    monkeypatch.setattr(catalog, "ALGORITHMS", renamed)

    result = json.loads(cli("solve", "run.par", "--json")[1])
    assert (result["algorithm"], result["parameters"]["max_trials"]) == ("my-lkh", 2)
    assert Path("pi").exists()
    assert "ruled one out" in cli("solve", "star.csv", "--algorithm", "my-exact")[1]
    assert cli("explain", "my-exact", "--run", SMALL, "--html", "page")[0] == 2
    task = Task("", "", "my-lk", files=[str(SMALL)], parameters={"max_trials": 3})
    assert carry_out(task)["trials"] == 3


def test_a_parameter_file_yields_to_flags_and_says_what_it_ignores(cli):
    Path("run.par").write_text(f"PROBLEM_FILE = {SMALL}\nMAX_TRIALS = 2\nMOVE_TYPE = 3\n")
    result = json.loads(cli("solve", "run.par", "--json", "--set", "max_trials=1")[1])
    parameters = result["parameters"]
    assert (parameters["max_trials"], parameters["move_type"], len(result["runs"])) == (1, 3, 10)
    status, _, errors = cli("solve", "run.par", "--algorithm", "nn")
    assert status == 0 and "run.par:3: ignoring MOVE_TYPE" in errors


def test_an_svg_output_is_the_plot_and_does_not_count_as_saving_the_tour(cli):
    cli("generate", "uniform", 300, "--output", "a.tsp")
    solve = ["solve", "a.tsp", "--algorithm", "nn"]
    assert "\ntour " in cli(*solve, "--output", "a.svg", "--plot", "b.svg")[1]
    assert Path("a.svg").read_bytes() == Path("b.svg").read_bytes()
    assert "\ntour " not in cli(*solve, "--output", "a.tour")[1]
    Path("a.tour").rename("tour.svg")
    assert cli(*solve, "--initial", "tour.svg", "--output", "tour.svg")[0] == 2


def test_verify_warns_when_a_solution_replaces_the_limit_in_the_problems_file(cli):
    Path("a.op").write_text(
        "TYPE : OP\nDIMENSION : 3\nCOST_LIMIT : 2\nEDGE_WEIGHT_TYPE : EUC_2D\n"
        "NODE_COORD_SECTION\n1 0 0\n2 1 0\n3 5 0\nNODE_SCORE_SECTION\n1 0\n2 1\n3 1\n"
    )
    cli("solve", "a.op", "--max-length", 10, "--algorithm", "exact", "--output", "far.json")
    status, _, errors = cli("verify", "a.op", "--solution", "far.json")
    assert status == 0 and "max_length of 10 replaces the problem's 2" in errors
    assert cli("verify", "a.op", "--solution", "far.json", "--max-length", 2)[0] == 1


def test_arguments_that_are_left_over_are_refused(cli):
    assert "did you mean '--context'" in cli("diff_trace", "a", "b", "--contxt=3")[2]
    assert "unrecognized arguments: c d" in cli("diff_trace", "a", "b", "c", "d")[2]


def test_ci_runs_every_command_from_the_installed_package():
    script = (ROOT / ".ci/installed").read_text()
    assert set(re.findall(r"""^run (?:"[^"]*"|'[^']*') (\w+)""", script, re.M)) == set(COMMANDS)


def test_a_perverse_instance_takes_any_m(cli):
    usual, other = (cli("generate", "perverse", 3, *more)[1] for more in ([], ["--dear-edge", 77]))
    assert other == usual.replace("1000", "77").replace("2000", "154") != usual
