"""A worker computes what the study's own process does, or nothing is stored."""

import os
import subprocess
import sys

import pytest

from relcore import solvers
from tools.book import ROOT

MODULE = """
import os
CAP, built, retries = 100, None, 0

def build():
    global built
    built = 50

def rare(P): return CAP if P == 3 else P
def counts(P):
    global retries
    retries += P == 2
    return 50
def by_environment(P): return float(os.environ.get("CAP", 100))
def in_the_tail(P): return by_environment(P) if P == 5 else P
def on_workers(P): return built + 0
"""
SCRIPT = """
import os, sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from types import SimpleNamespace
import model
from relcore import solvers

settings = [SimpleNamespace(CAP=100)]

def own(P): return settings[0].CAP if P == 3 else P

if __name__ == "__main__":
    with ProcessPoolExecutor(1, get_context("spawn"), model.build) as pool:
        pool.submit(int).result()
        settings[0].CAP = model.CAP = 50
        os.environ["CAP"] = "50"
        imported = model.on_workers, model.counts, model.rare, model.by_environment
        for f in (own, lambda P: 50, *imported):
            for attempt in (1, 2):
                slow = solvers.Function(f, executor=pool, store="runs.db", label=f.__name__)
                try:
                    print(f.__name__, slow(P=range(6))[3], slow.runs)
                except solvers.SolverError as error:
                    print(f.__name__, str(error).split("does: ")[1].split(". ")[0])
        for attempt in (1, 2):
            slow = solvers.Function(model.in_the_tail, executor=pool, store="tail.db", label="1")
            try:
                slow(P=range(6))
            except solvers.SolverError as error:
                print("tail", attempt)
"""


@pytest.fixture(scope="module")
def spawned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    (folder / "model.py").write_text(MODULE)
    (folder / "study.py").write_text(SCRIPT)
    options = {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(ROOT)}, "text": True}
    said = subprocess.check_output([sys.executable, "study.py"], **options).splitlines()
    return said, set(solvers.read_runs(folder / "runs.db").index.unique("label"))


@pytest.mark.parametrize("name", ["own", "<lambda>", "on_workers", "counts"])
def test_it_gives_the_right_value_and_resumes(spawned, name):
    assert {f"{name} 50.0 6", f"{name} 50.0 0"} <= set(spawned[0])


@pytest.mark.parametrize(
    "line", ["rare CAP is different there", "by_environment it gives 100.0 for 50.0"]
)
def test_or_it_is_refused_before_anything_is_stored(spawned, line):
    said, stored = spawned
    assert said.count(line) == 2
    assert line.split()[0] not in stored


def test_a_repeat_that_differs_is_tried_on_a_worker(spawned):
    assert "tail 2" in spawned[0]
