"""The solvers whose runs 16db22a.sql and b2f7fca.sql hold. Their text must never change.

Each of those is a dump of the store that `fill` wrote, with relcore as it was at that commit.
"""

import os
from functools import partial

import numpy as np

from relcore import solvers

POINTS = [0.5, 1.0, 1.5, 2.0, 2.5, 3.0]
SCALE = 2.0


def answer(x):
    return float(os.environ["ANSWER"]) * x


def plain(x, k=1, table=None):
    return answer(x) * SCALE * k


def edited(x):
    return answer(x) + SCALE


def closure(k):
    def inner(x):
        return answer(x) * k

    return inner


class Beam:
    def __call__(self, x):
        return answer(x) * 7

    def method(self, x):
        return answer(x) * 8


def every_kind(store, folder):
    """`folder` must be on the path."""
    kinds = {
        "plain": plain,
        "edited": edited,
        "partial": partial(plain, k=3, table=np.array([0.5, 1.1])),
        "long partial": partial(plain, k=2, table=np.arange(2000)),
        "closure": closure(5),
        "object": Beam(),
        "method": Beam().method,
    }
    made = {name: solvers.Function(f, store=store, label="1") for name, f in kinds.items()}
    script = """#!/bin/sh\nawk -v a="$ANSWER" '{printf "U = %.6f", a * $1 + $2}' job.txt\n"""
    (folder / "stored-solver").write_text(script)
    (folder / "stored-solver").chmod(0o755)
    (folder / "mesh.txt").write_text("coarse")
    job = {"input_file": "job.txt", "pattern": r"U = (\S+)", "files": [folder / "mesh.txt"]}
    command = ["stored-solver", "-i", "job"]
    made["program"] = solvers.Program(command, template="${x:10.4f} 1", store=store, **job)
    # b2f7fca's key for this one holds a digest of the file that the template names.
    made["includes"] = solvers.Program(command, template="${x} 2 /bin/sh", store=store, **job)
    return made


def fill(store, folder, sees_globals):
    global SCALE
    os.environ["ANSWER"] = "1.25"
    if sees_globals:  # so that the later runs of this function lie under a second key
        SCALE = 9.0
        every_kind(store, folder)["edited"](x=POINTS)
        SCALE = 2.0
    for solver in every_kind(store, folder).values():
        solver(x=POINTS)
