"""Active learning round a solver: its runs, its store, its workers and its crashes."""

import runpy
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from pytest import approx
from scipy.special import ndtr

import relcore as rc
from relcore import solvers
from tools.book import ROOT

MODEL = rc.Model({"R": rc.Normal(mean=10, std=0.6), "S": rc.Normal(mean=6, std=0.8)})
STUDY = """
import os
import relcore as rc
from relcore import solvers

def margin(a, b):
    with open("calls.log", "a+") as log:
        log.seek(0)
        if os.path.exists("doomed") and len(log.readlines()) == 19:
            os._exit(9)
        print(a, b, file=log)
    return 3 - a * b

z = rc.Normal(mean=0, std=1)
model = rc.Model({"a": z, "b": z})

def study(**options):
    slow = solvers.Function(margin, store="runs.db", label="one")
    return rc.active_learning(slow, model, batch=3, **options)

if __name__ == "__main__":
    study()
"""


def test_a_killed_study_and_a_spent_budget_resume_with_three_runs_repeated(tmp_path, monkeypatch):
    """The study that is killed has a Python of its own, which must ask for the same points."""
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.chdir(tmp_path)
    (script := tmp_path / "study.py").write_text(STUDY)
    own = runpy.run_path(script)

    def calls():
        return (tmp_path / "calls.log").read_text().splitlines()

    with pytest.raises(rc.ConvergenceError, match="budget of 11 runs"):
        own["study"](budget=11)
    (tmp_path / "doomed").touch()
    assert (subprocess.run([sys.executable, script]).returncode, len(calls())) == (9, 19)
    (tmp_path / "doomed").unlink()
    resumed = own["study"]()
    whole = rc.active_learning(lambda a, b: 3 - a * b, own["model"], batch=3)
    assert resumed.pf == approx(whole.pf)
    assert len(calls()) - 6 == len(set(calls())) == resumed.runs == len(whole.surrogate.response)


def test_a_program_that_prints_four_digits():
    command = ["awk", '{ printf "%.3e", $1 - $2 }', "in"]
    program = solvers.Program(command, template="${R} ${S}", input_file="in", pattern=r"(\S+)")
    result = rc.active_learning(program, MODEL)
    assert result.pf == approx(ndtr(-4), rel=0.05)
    assert result.runs == program.runs < 30


def test_every_batch_fills_the_workers():
    threads = set()

    def margin(R, S):
        threads.add(threading.get_ident())
        return R - S

    with ThreadPoolExecutor(6) as pool:
        slow = solvers.Function(margin, executor=pool)
        result = rc.active_learning(lambda R, S: 2 * slow(R=R, S=S), MODEL)
    assert threading.get_ident() not in threads
    assert result.batch == min(result.history.samples[1:] - result.history.samples[:-1]) == 6
    assert result.pf == approx(ndtr(-4), rel=0.05)


def crashing(where):
    def margin(R, S):
        if where(R, S):
            raise ArithmeticError("singular matrix")
        return R - S

    return solvers.Function(margin)


def test_a_crash_where_it_matters_stops_the_study():
    with pytest.raises(solvers.SolverError, match="singular matrix") as caught:
        rc.active_learning(crashing(lambda R, S: R < S), MODEL)
    assert caught.value.inputs["R"] < caught.value.inputs["S"]


def test_a_crashed_scout_is_told_and_is_no_run_of_the_surrogate():
    result = rc.active_learning(crashing(lambda R, S: R > 12.5), MODEL)
    assert "no value at 1 of the exploratory runs" in result.notes[0]
    assert result.pf == approx(ndtr(-4), rel=0.05)
    assert result.runs == len(result.surrogate.response) + 1
    assert "singular matrix" in result.notes[-1]
