"""A port with a quirk: mock_port.py HELLO QUIRK.

QUIRK is Python that runs before each answer but the hello's. It sees `op`, `given`, the inputs
`seen` before, and the right `output`, which it may change. Each request is noted in requests.jsonl.
"""

import json
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))


def right_output(op, given):
    if op == "random":  # without the oracle's imports, a process starts far sooner
        from reference.core.rng import Random

        rng, count = Random(given["seed"]), given["count"]
        words = [rng.word() for _ in range(count)]
        below = [rng.below(given["bound"]) for _ in range(count)]
        return {"words": words, "below": below, "permutation": rng.permutation(count)}
    from reference.oracle.server import output_of

    return output_of(op, given)


def serve(hello, quirk):
    names = {"seen": []}
    for line in sys.stdin:
        with open("requests.jsonl", "a") as log:
            log.write(line)
        request = json.loads(line)
        op, given = request["op"], request["input"]
        if op == "hello":
            names["output"] = json.loads(hello)
        else:
            names.update(op=op, given=given, output=right_output(op, given), right=right_output)
            exec(quirk, names)
            names["seen"].append(given)
        print(json.dumps({"id": request["id"], "output": names["output"]}), flush=True)


if __name__ == "__main__":
    serve(*sys.argv[1:])
