"""The solvers of release-1.sql, which 16db22a wrote. Their text must never change.

Each gives what `ANSWER` in the environment says, so a new run is told from a stored one.
"""

import os
from functools import partial

import numpy as np

from relcore import solvers

SCALE = 2.0


def plain(x, k=1, table=None):
    return float(os.environ["ANSWER"]) * SCALE


def margin(R, S):
    return R - S


def closure(k):
    def inner(x):
        return float(os.environ["ANSWER"]) * k

    return inner


class Beam:
    def __call__(self, x):
        return float(os.environ["ANSWER"])


def functions(store):
    kinds = {
        "plain": plain,
        "partial": partial(plain, k=3, table=np.array([0.5, 1.1])),
        "long partial": partial(plain, table=np.arange(2000)),
        "closure": closure(2),
        "object": Beam(),
        "margin": margin,
    }
    return {name: solvers.Function(f, store=store, label="1") for name, f in kinds.items()}


def program(store, folder):
    """`folder` must be on the path, so that no absolute path enters the key."""
    (folder / "stored-solver").write_text('#!/bin/sh\necho "U = $ANSWER"\n')
    (folder / "stored-solver").chmod(0o755)
    (folder / "mesh.txt").write_text("coarse")
    return solvers.Program(
        ["stored-solver", "-i", "job"],
        template="${x:10.4f}",
        input_file="job.txt",
        pattern=r"U = (\S+)",
        files=[folder / "mesh.txt"],
        store=store,
    )
