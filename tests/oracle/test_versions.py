"""A port is sent only what its version of the protocol has, and is held to that behaviour."""

import json
import sys
from pathlib import Path

import pytest

from reference.oracle.server import output_of
from tests.support import ROOT

# Answers as the oracle does, but with its own hello. It notes each input, and may ignore a field.
PORT = """
import json, sys
sys.path.insert(0, sys.argv[1])
from reference.oracle.server import output_of
for line in sys.stdin:
    request = json.loads(line)
    print(*request["input"], file=open("fields.txt", "a"), flush=True)
    request["input"].pop(sys.argv[3], None)
    output = output_of(request["op"], request["input"])
    if request["op"] == "hello":
        output = {**json.loads(sys.argv[2]), "operations": ["ascent"]}
    print(json.dumps({"id": request["id"], "output": output}), flush=True)
"""
ONE, TWO = {"protocol": "lkref-oracle/1"}, {"protocol": "lkref-oracle/2"}
BOTH = {**ONE, "protocols": ["lkref-oracle/1", "lkref-oracle/2", "lkref-oracle/99"]}


def port(hello, ignored=""):
    return "--", sys.executable, "-c", PORT, ROOT, json.dumps(hello), ignored


@pytest.mark.parametrize("hello, is_newer", [(ONE, False), (TWO, True), (BOTH, True)])
def test_only_a_port_of_version_2_is_sent_the_new_fields(cli, hello, is_newer):
    status, out, _ = cli("conform", "--cases", 4, *port(hello))
    assert status == 0 and ("patience" in Path("fields.txt").read_text()) == is_newer
    assert ("not sent the newer fields of ascent" in out) == (not is_newer)


def test_a_port_that_ignores_a_new_field_passes_version_1_and_fails_version_2(cli):
    assert cli("conform", "--cases", 1, *port(ONE, "patience"))[0] == 0
    assert cli("conform", "--cases", 1, *port(TWO, "patience"))[0] == 1
    (saved,) = Path("conform-failures").iterdir()
    assert cli("conform", "--replay", saved, *port(TWO))[0] == 0
    status, out, _ = cli("conform", "--replay", saved, *port(ONE))
    assert status == 1 and "needs a port that speaks lkref-oracle/2" in out


def test_an_unknown_version_is_refused(cli):
    status, out, _ = cli("conform", *port({"protocol": "lkref-oracle/99"}))
    assert status == 1 and "must name the protocol" in out


def test_a_client_of_version_1_finds_its_version_in_our_hello():
    hello = output_of("hello", {})
    assert hello["protocol"] == ONE["protocol"] and TWO["protocol"] in hello["protocols"]
