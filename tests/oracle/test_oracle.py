import json
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from reference.oracle._suite import kept_recipes, made
from reference.oracle.conformance import difference, judge
from reference.oracle.server import OPERATIONS, VECTOR_FORMAT, cases, output_of, respond
from reference.oracle.shrinking import shrink
from tests.support import ROOT, run_script, script, tool

VECTORS = ROOT / "tests/vectors"


def added_fields(operation):
    return [field for field in operation.fields if field.since > 1 and not field.is_optional]


WIDENED = [name for name, operation in OPERATIONS.items() if added_fields(operation)]


@pytest.mark.parametrize("file", [*OPERATIONS, *(f"version-2/{name}" for name in WIDENED)])
def test_known_answers(file):
    name = Path(file).name
    header, *vectors = map(json.loads, (VECTORS / f"{file}.jsonl").read_text().splitlines())
    assert header == {"format": VECTOR_FORMAT, "op": name} and len(vectors) >= 8
    for vector in vectors:
        assert json.loads(json.dumps(output_of(name, vector["input"]))) == vector["output"]


def test_the_vectors_stay_small():
    assert sum(path.stat().st_size for path in VECTORS.rglob("*.jsonl")) < 2_000_000


def spoiled(value):
    """Each list of integers repeats its first entry, and every other number grows by one."""
    if isinstance(value, dict):
        return {key: spoiled(item) for key, item in value.items()}
    if not isinstance(value, list):
        return value + 1
    if len(value) > 1 and type(value[0]) is int:
        return [value[0], *value[:-1]]
    return [spoiled(item) for item in value]


@pytest.mark.parametrize(
    "name", [name for name, operation in OPERATIONS.items() if operation.is_valid]
)
def test_the_valid_level_takes_our_answers_and_not_spoiled_ones(name):
    operation = OPERATIONS[name]
    rejected = 0
    for given in cases(operation, 3, min(25, operation.cases), version=2):
        ours = json.loads(json.dumps(operation.answer(**given)))
        found_nothing = ours.get("t") == [] or ours.get("paths") == []
        assert found_nothing or operation.is_valid(given, ours, ours), given
        try:
            if not operation.is_valid(given, spoiled(ours), ours):
                rejected += 1
        except (LookupError, ValueError, TypeError):
            rejected += 1
    assert rejected >= 5


def test_bad_requests_get_errors_and_the_server_carries_on():
    good = {"id": 9, "op": "random", "input": {"seed": 1, "count": 1, "bound": 5}}
    bad = [
        "nonsense",
        "[]",
        "{}",
        '{"op": "one_tre"}',
        '{"op": "one_tree", "input": {"costs": [[0]], "pi": [0]}}',
        "[" * 10**5,
    ]
    done = run_script("oracle", input="\n".join([*bad, json.dumps(good), json.dumps(good)]))
    *errors, first, second = map(json.loads, done.stdout.splitlines())
    assert [sorted(answer) for answer in errors] == [["error", "id"]] * len(bad)
    assert first == second and first["id"] == 9 and done.returncode == 0


@pytest.mark.parametrize("name", OPERATIONS)
def test_every_field_is_checked(name):
    given = next(cases(OPERATIONS[name], 1, version=2))
    for key in given:
        for wrong in (None, "x", 0.5, [[None]], {}, [[[-1]]]):
            answer = json.loads(respond(json.dumps({"op": name, "input": {**given, key: wrong}})))
            assert answer["error"].startswith(f"{key} must be")


@pytest.mark.parametrize("name", WIDENED)
def test_a_missing_field_has_the_value_that_the_manual_gives(name):
    operation = OPERATIONS[name]
    stated = {field.name: field.if_missing for field in operation.fields if field.since > 1}
    for given in cases(operation, 5, 6):
        assert not given.keys() & stated.keys()
        assert output_of(name, given) == output_of(name, {**given, **stated})


@pytest.mark.parametrize("name", WIDENED)
def test_a_port_that_ignores_a_field_of_version_2_cannot_pass(name):
    operation = OPERATIONS[name]
    inputs = list(cases(operation, seed=1, count=1, version=2))
    inputs += [made(operation, recipe) for recipe in kept_recipes(name) if recipe.version == 2]
    answers = [output_of(name, given) for given in inputs]
    for field in added_fields(operation):
        ignoring = ({**given, field.name: field.if_missing} for given in inputs)
        assert any(output_of(name, a) != b for a, b in zip(ignoring, answers)), field.name


def test_differences_are_located():
    assert (
        difference({"a": [1, [2, 3]]}, {"a": [1, [2, 4]], "b": 0}) == "output.a[1][1] is 4, not 3"
    )
    assert difference([True], [1]) and difference([1], [1, 1]) and difference({"a": 1}, {})
    assert difference([0.1 + 0.2, 4], [0.3, 4]) is None


def test_a_failure_at_the_valid_level_quotes_the_rule():
    operation = OPERATIONS["dichotomic_weights"]
    port = SimpleNamespace(ask=lambda op, given: {"weights": []})
    failure = judge(port, operation, {"points": [[0, 1], [1, 0]]}, "valid")
    assert failure.cause.startswith("it breaks the rule 'in any order.'")


def test_shrinking_keeps_edges_and_clusters_whole():
    def smallest(name, is_bad):
        operation = OPERATIONS[name]

        def fails(given):
            request = json.dumps({"op": name, "input": given})
            return "output" in json.loads(respond(request)) and is_bad(given)

        *_, largest = cases(operation, 1, 4)
        return shrink(operation, largest, fails, 2000)

    graph = smallest("yen", lambda given: len(given["edges"]) > 0)
    assert len(graph["edges"]) == 1 and len(graph["costs"]) <= 4
    clustered = smallest("gtsp_start", lambda given: len(given["clusters"]) > 1)
    assert sorted(clustered["clusters"]) == [[0], [1]]


@pytest.mark.slow
def test_the_map_of_the_papers_needs_no_checkout(tmp_path):
    shutil.copytree(ROOT / "reference", tmp_path / "site/reference")
    (tmp_path / "link").symlink_to(tmp_path / "site")  # as lib64 is, in many environments
    program = (
        "import sys; sys.path.insert(0, 'link'); "
        "from reference.cli.main import main; sys.exit(main(['explain', '--map']))"
    )
    page = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path)
    assert b"[one_tree](operations.md#one_tree)" in page and b"../tests/" not in page


def test_the_example_port_conforms(cli):
    sources = sorted((ROOT / "tests/port").glob("*.c"))
    subprocess.run(
        [tool("cc"), "-std=c11", "-O1", "-Wall", "-Wextra", "-o", "port", *sources], check=True
    )
    status, out, _ = cli("conform", "--junit", "report.xml", "--", "./port")
    suite = ElementTree.parse("report.xml").getroot()
    assert status == 0 and "6 passed, 0 failed" in out
    assert (suite.get("failures"), suite.get("skipped")) == ("0", str(len(OPERATIONS) - 6))
    assert cli("conform", "--only", "yen", "--", "./port")[0] == 1


def test_the_oracle_conforms_to_itself(cli):
    few = ["--cases", 2, "--max-nodes", 16]
    status, out, _ = cli("conform", *few, "--timeout", 60, "--", *script("oracle"))
    assert status == 0 and f"{len(OPERATIONS)} passed" in out


HELLO = (
    'input(); print(\'{"id": 1, "output": {"protocol": "lkref-oracle/1", "operations": %s}}\', '
    "flush=True); "
)


@pytest.mark.parametrize(
    "program, message",
    [
        ("pass", "ended without an answer"),
        ("print('hello')", "expected an answer"),
        (HELLO % "[]", "supports no operation"),
        (HELLO % '["onetree"]', "did you mean 'one_tree'"),
        (HELLO % '["random"]' + "input(); input()", "no answer within"),
        (HELLO % '["random"]' + "input(); exit('out of memory')", "out of memory"),
        (HELLO % '["random"]' + 'input(); print(\'{"id": 2, "output": null}\')', "FAILED"),
    ],
)
def test_a_port_that_misbehaves_fails(cli, program, message):
    status, out, _ = cli(
        "conform", "--level", "valid", "--timeout", 3, "--", sys.executable, "-S", "-c", program
    )
    assert status == 1 and message in out
    assert cli("conform", "--", Path("no-such-program"))[0] == 1
