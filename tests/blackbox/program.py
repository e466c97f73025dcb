"""A solver as people write them: it reads TSPLIB, and shares no code with the package.

program.py STYLE [PROBLEM [TOUR]] visits the nearest node next. STYLE is how it answers, or fails.
"""

import os
import subprocess
import sys
import time
from math import floor, hypot


def costs_in(text, style):
    if "NODE_COORD_SECTION" in text:
        assert style != "matrices-only"
        rows = text.partition("NODE_COORD_SECTION")[2].partition("EOF")[0].strip().splitlines()
        points = [[float(word) for word in row.split()[1:]] for row in rows]
        if style == "loses-a-point":
            points.pop()
        half = 0 if style == "rounds-down" else 0.5
        return [[floor(hypot(x - u, y - v) + half) for u, v in points] for x, y in points]
    rows = text.partition("EDGE_WEIGHT_SECTION")[2].partition("EOF")[0].strip().splitlines()
    return [[int(word) for word in row.split()] for row in rows]


def answer(style, tour, cost):
    from_0 = " ".join(map(str, tour))
    from_1 = [str(v + 1) for v in tour]
    if style == "concorde":
        return f"{len(tour)}\n{from_0}\n"
    if style == "chatty":
        return f"reading 3 files\nbest 99999\ncost: {cost}\nTour: {' -> '.join(from_1)}\ndone\n"
    if style == "cost-first":
        return f"{cost}\n{from_0}\n"
    if style == "file-from-0":
        from_1 = from_0.split()
    if style == "claims-1":
        cost = 1
    return "\n".join([f"COMMENT : Length = {cost}", "TOUR_SECTION", *from_1, "-1", "EOF"])


def misbehave(style, tour_file):
    if style == "leaves-a-daemon":
        sleeper = [sys.executable, "-c", "import time; time.sleep(600)"]
        with open("pids", "a") as pids:
            print(os.getpid(), subprocess.Popen(sleeper, start_new_session=True).pid, file=pids)
        time.sleep(600)
    if style == "floods":
        with open(tour_file, "w") as stream:
            while True:
                stream.write("1\n" * 2**19)
    if style == "aborts":
        sys.exit("out of cheese")
    if style == "writes-nothing":
        sys.exit()


def main(style, problem_file=None, tour_file=None):
    if problem_file and problem_file.endswith(".par"):
        with open(problem_file) as lines:
            settings = dict(line.strip().split(" = ") for line in lines)
        problem_file, tour_file = settings["PROBLEM_FILE"], settings["TOUR_FILE"]
    misbehave(style, tour_file)
    with open(problem_file or 0) as stream:
        w = costs_in(stream.read(), style)
    tour = [0]
    while len(tour) < len(w):
        tour.append(min(set(range(len(w))) - set(tour), key=w[tour[-1]].__getitem__))
    cost = sum(w[tour[i - 1]][tour[i]] for i in range(len(w)))
    with open(tour_file or 1, "w") as stream:
        stream.write(answer(style, tour, cost))


if __name__ == "__main__":
    main(*sys.argv[1:])
