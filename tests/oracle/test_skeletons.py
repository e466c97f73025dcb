"""The skeletons in C++ and Rust build without a warning, and speak the protocol."""

import json
import os
import re
import shlex
import subprocess
import sys

import pytest

from reference.oracle._tracing import digest
from tests.support import ROOT, tool

pytestmark = pytest.mark.slow

# The variable that can name another compiler, the usual one, and what makes warnings errors.
COMPILERS = {
    "cpp": ("CXX", "g++", "-Wpedantic -Wconversion -Wshadow -Werror"),
    "rust": ("RUSTC", "rustc", "-Dwarnings"),
}
GOOD = {"seed": 1, "count": 0, "bound": 1}
NO_DRAWS = {"words": [], "below": [], "permutation": []}

# Programs that read inputs, and emit the event "keep" for each of an input's "gains". The last
# event has fields that are not in alphabetical order.
TRACERS = {
    "cpp": """
        #include <iostream>
        #include "json.cpp"
        #include "trace.hpp"
        static_assert(floor_div(-7, 2) == -4 && floor_div(-8, 2) == -4 && floor_div(7, 2) == 3);
        int main() {
            for (std::string line; std::getline(std::cin, line);) {
                const Json input = Json::parse(line);
                Trace trace(input);
                for (const Json& gain : input["gains"].as<Json::List>()) {
                    trace.emit("keep", {{"gain", gain}});
                }
                trace.emit("trial", {{"trial", 1}, {"tour", -2}});
                std::cout << trace.added_to({{"cost", 3}}).dump() << std::endl;
            }
        }""",
    "rust": """
        #![allow(dead_code)]
        mod json;
        mod trace;
        use json::Json;
        fn main() {
            for line in std::io::stdin().lines() {
                let input = Json::parse(line.unwrap().as_bytes()).unwrap();
                let mut trace = trace::Trace::new(&input).unwrap();
                for gain in input.get::<Vec<Json>>("gains").unwrap() {
                    trace.emit("keep", [("gain", gain)]);
                }
                trace.emit("trial", [("trial", 1.into()), ("tour", (-2).into())]);
                println!("{}", trace.added_to(Json::object([("cost", 3.into())])));
            }
        }""",
}


def compiler_for(language):
    variable, compiler, _ = COMPILERS[language]
    return tool(os.environ.get(variable, compiler))


def follow_the_manual(language, folder):
    """Copies, builds and checks a skeleton as porting.md says, but strictly and unoptimised."""
    _, compiler, strict = COMPILERS[language]
    chosen = shlex.quote(compiler_for(language))
    page = (ROOT / "docs/porting.md").read_text(encoding="utf-8")
    (commands,) = re.findall(rf"^```bash\n(cp -r skeletons/{language} .*?)^```", page, re.M | re.S)
    commands = re.sub(r" -O2? ", f" {strict} ", commands).replace(f"\n{compiler} ", f"\n{chosen} ")
    assert f"\n{chosen} " in commands and strict in commands
    commands = commands.replace("scripts/pypy", shlex.quote(sys.executable))
    for name in ("scripts", "skeletons"):
        (folder / name).symlink_to(ROOT / name)
    return subprocess.check_output(["bash", "-ec", commands], cwd=folder, text=True)


def request(identity, op, values):
    return json.dumps({"id": identity, "op": op, "input": values})


def answers_to(port, lines):
    text = "".join(f"{line}\n" for line in lines)
    output = subprocess.check_output([port], input=text.encode(), timeout=60)
    return [json.loads(line) for line in output.splitlines()]


def check_refusals(port):
    unparsable = ["", "nonsense", '{"id": 5, "op": "hel', '{"id": 5} x', '{"id": 5,}', "[" * 10**5]
    unanswerable = [
        ('no "such" operation', GOOD),
        ("random", []),
        ("random", {"seed": 1}),
        ("random", {**GOOD, "seed": "1"}),
        ("random", {**GOOD, "seed": 1.5}),
        ("random", {**GOOD, "seed": 2**32}),
        ("random", {**GOOD, "count": -1}),
    ]
    lines = [*unparsable, *(request(7, *bad) for bad in unanswerable), request(8, "random", GOOD)]
    *refusals, last = answers_to(port, lines)
    assert [each["id"] for each in refusals] == [None] * len(unparsable) + [7] * len(unanswerable)
    assert all(each.keys() == {"id", "error"} for each in refusals)
    assert last == {"id": 8, "output": NO_DRAWS}


def check_json(port):
    """A skeleton returns any value as the id, which takes it through its reader and its writer."""
    value = {
        "integers": [0, 2**53 + 1, 2**63 - 1, -(2**63)],
        "doubles": [1.0, -0.0, 0.1 + 0.2, -2.5e-7, 1e22, 5e-324, 1.7976931348623157e308],
        "others": [True, False, None, [], {}, [[1], [{"a": []}]]],
        "text": '"\\/\b\f\n\r\t\0 í € \U0001f600',
        "long": list(range(20_000)),
    }
    (answer,) = answers_to(port, [request(value, "random", GOOD)])
    assert json.dumps(answer["id"], sort_keys=True) == json.dumps(value, sort_keys=True)


def build_tracer(language, copy):
    source, flags = {
        "cpp": (copy / "tracer.cpp", "-std=c++17 -Wall -Wextra"),
        "rust": (copy / "src/tracer.rs", "--edition 2021"),
    }[language]
    source.write_text(TRACERS[language], encoding="utf-8")
    flags = f"{flags} {COMPILERS[language][2]}".split()
    subprocess.check_call([compiler_for(language), *flags, "-o", copy / "tracer", source])
    return copy / "tracer"


def check_traces(tracer):
    gains = [7, -7, 2**31 - 1, 2**63 - 1, -(2**63), [], [[]], [[1, -2], [], [[2**40]]]]
    events = [{"event": "keep", "gain": gain} for gain in gains]
    events.append({"event": "trial", "trial": 1, "tour": -2})
    forms = [{}, {"trace": "none"}, {"trace": "events"}, {"trace": "digests"}]
    assert answers_to(tracer, [json.dumps({"gains": gains, **form}) for form in forms]) == [
        {"cost": 3},
        {"cost": 3},
        {"cost": 3, "trace": events},
        {"cost": 3, "trace": [digest(event) for event in events]},
    ]


# One test for each language, so that parallel workers do not each build both.
@pytest.mark.parametrize("language", COMPILERS)
def test_a_skeleton_builds_and_speaks_the_protocol(language, tmp_path):
    assert "1 passed, 0 failed" in follow_the_manual(language, tmp_path)
    port = tmp_path / "my-port/port"
    hello = {"protocol": "lkref-oracle/2", "operations": ["random"], "options": []}
    assert answers_to(port, [request(1, "hello", {})]) == [{"id": 1, "output": hello}]
    check_refusals(port)
    check_json(port)
    check_traces(build_tracer(language, port.parent))
