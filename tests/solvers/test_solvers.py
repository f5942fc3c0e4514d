import math
import subprocess
import sys
import textwrap
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import relcore as rc
from relcore import solvers

TOY = Path(__file__).with_name("toy.awk")
MODEL = rc.Model({"R": rc.Lognormal(mean=10, cov=0.15), "S": rc.Gumbel(mean=4, cov=0.3)})
DIRECT = rc.form(lambda R, S: R - S, MODEL)


def margin(R, S):
    assert type(R) is float
    return R - S if S > 0 else R


def toy(folder, mode="plain", script=TOY, **options):
    defaults = {
        "template": f"${{R}} ${{S:.9f}} {mode}",
        "input_file": "in.txt",
        "pattern": r"margin = (\S+)",
    }
    command = ["awk", "-f", script, f"calls={folder}/calls.log", "in.txt"]
    return solvers.Program(command, **defaults | options)


def calls(folder):
    return (folder / "calls.log").read_text().splitlines()


@pytest.mark.parametrize(
    ("method", "options", "most"),
    [
        (rc.fosm, {}, 8),
        (rc.form, {}, 25),
        (rc.sorm, {}, 40),
        (rc.adaptive_surface, {}, 40),
        (rc.monte_carlo, {"samples": 15_000, "rng": 0}, 15_001),
        (rc.importance_sampling, {"samples": 500, "rng": 0}, 530),
        (rc.subset_simulation, {"samples": 500, "runs": 6, "verify": False, "rng": 0}, 11_000),
        (rc.failure_probability, {"rng": 0}, 12_000),
    ],
)
def test_a_function_works_with_every_method_and_sparingly(method, options, most):
    slow = solvers.Function(margin)
    allowed = 0.5 if method is rc.fosm else 0.15
    assert method(slow, MODEL, **options).beta == approx(DIRECT.beta, abs=allowed)
    assert slow.runs <= most


def test_it_is_noticed_inside_another_function_and_probes_only_if_asked():
    slow = solvers.Function(margin)
    result = rc.form(lambda R, S, k: slow(R=R, S=S) - k, MODEL, parameters={"k": [0, 1]})
    assert result.beta[0] == approx(DIRECT.beta)
    assert "not looked for" in result.notes[-1]
    assert slow.runs < 50
    assert rc.form(slow, MODEL, verify=True).notes == ()
    assert slow.runs > 1000


def test_a_program_that_prints_four_digits(tmp_path):
    program = toy(tmp_path)
    assert rc.form(program, MODEL).beta == approx(DIRECT.beta, abs=0.005)
    assert len(calls(tmp_path)) == len(set(calls(tmp_path))) == program.runs < 30
    assert toy(tmp_path, "fortran")(R=1, S=1) == 1500


@pytest.mark.parametrize(
    ("mode", "options", "message"),
    [
        ("crash", {}, "(?s)status 1.*singular matrix in element 7"),
        ("hang", {"timeout": 0.3}, "stopped after 0.3 seconds"),
        ("garbage", {}, r"'\*\*\*\*\*', is not a finite number"),
        ("nan", {}, "not a finite number"),
        ("silent", {}, "Nothing in its output matches"),
        ("plain", {"output_file": "out.txt"}, "wrote no out.txt"),
    ],
)
@pytest.mark.parametrize("method", [rc.form, rc.monte_carlo, rc.failure_probability])
def test_a_bad_run_is_an_error_with_the_inputs(tmp_path, method, mode, options, message):
    with pytest.raises(solvers.SolverError, match=message) as caught:
        method(toy(tmp_path, mode, **options), MODEL)
    assert f"R={caught.value.inputs['R']}" in str(caught.value)


@pytest.mark.parametrize(
    "bad", [lambda R: math.sqrt(9 - R), lambda R: math.nan, lambda R: sys.exit(0)]
)
def test_a_function_that_fails_is_never_safe_or_failed(bad):
    with pytest.raises(solvers.SolverError, match="R=9"):
        rc.form(solvers.Function(bad), MODEL)


def test_an_input_is_never_seen_by_a_shell(tmp_path):
    echo = [sys.executable, "-S", "-c", "import sys; print(len(sys.argv[1]))", "$HOME; *"]
    assert solvers.Program(echo, template="${x}", input_file="in", pattern=r"(\d+)")(x=1) == 8


@pytest.mark.filterwarnings("ignore:.*not reused")
def test_old_results_are_reused_only_by_the_same_solver(tmp_path):
    script, extra, store = tmp_path / "toy.awk", tmp_path / "mesh.txt", tmp_path / "runs.db"
    script.write_text(TOY.read_text())
    extra.write_text("coarse")

    def new_runs(**changes):
        program = toy(tmp_path, script=script, store=store, files=[extra], **changes)
        assert program(R=5, S=1) == 4
        return program.runs

    assert [new_runs(), new_runs(), new_runs(timeout=9)] == [1, 0, 0]
    assert [new_runs(mode="other"), new_runs(pattern=r"= (\S+)")] == [1, 1]
    extra.write_text("fine")
    assert new_runs() == 1
    script.write_text(TOY.read_text() + "\n")
    assert [new_runs(), new_runs()] == [1, 0]
    for label, expected in [("a", 1), ("a", 0), ("b", 1)]:
        slow = solvers.Function(margin, store=store, label=label)
        assert (slow(R=5.0, S=1.0), slow.runs) == (4, expected)


def test_a_study_killed_halfway_resumes_and_repeats_only_three_runs(tmp_path):
    study = tmp_path / "study.py"
    study.write_text(
        textwrap.dedent("""
        import os, sys
        import relcore as rc
        from relcore import solvers

        def margin(R):
            if slow.runs == int(sys.argv[1]):
                os.kill(os.getpid(), 9)
            with open("calls.log", "a") as log:
                print(R, file=log)
            return R

        slow = solvers.Function(margin, store="runs.db", label="1")
        model = rc.Model({"R": rc.Normal(mean=1, std=1)})
        print(rc.monte_carlo(slow, model, samples=200, rng=0).pf)
        """)
    )
    killed = subprocess.run([sys.executable, study, "100"], cwd=tmp_path)
    assert killed.returncode != 0
    assert len(calls(tmp_path)) == 100
    resumed = subprocess.run([sys.executable, study, "-1"], cwd=tmp_path, capture_output=True)
    assert len(calls(tmp_path)) - 3 == len(set(calls(tmp_path))) == 201
    whole = rc.monte_carlo(
        lambda R: R, rc.Model({"R": rc.Normal(mean=1, std=1)}), samples=200, rng=0
    )
    assert float(resumed.stdout) == whole.pf


@pytest.fixture(scope="module", params=["processes", "dask"])
def executor(request):
    if request.param == "processes":
        with ProcessPoolExecutor(2, mp_context=get_context("spawn")) as pool:
            yield pool
    else:
        from distributed import Client, LocalCluster

        shape = {"n_workers": 1, "threads_per_worker": 2, "host": "127.0.0.1", "scheduler_port": 0}
        with LocalCluster(**shape, dashboard_address=None) as cluster, Client(cluster) as client:
            yield client.get_executor(pure=False)


def test_an_executor_gives_the_answer_of_a_series_and_reports_a_crash(tmp_path, executor):
    spread = toy(tmp_path, executor=executor)
    assert rc.form(spread, MODEL).pf == rc.form(toy(tmp_path), MODEL).pf
    assert spread(R=range(12), S=2).tolist() == list(range(-2, 10))  # more than are sent at once
    with pytest.raises(solvers.SolverError, match="singular matrix") as caught:
        toy(tmp_path, "crash", executor=executor)(R=9, S=[1, 2, 5, 3])
    assert caught.value.inputs == {"R": 9, "S": 5}


def test_active_learning_sizes_its_batches_to_the_workers(tmp_path, executor, found_by):
    result = found_by(rc.active_learning, toy(tmp_path, executor=executor), MODEL, budget=11)
    assert (result.batch, result.history.samples.tolist()) == (2, [9, 11])
    assert result.pf == approx(DIRECT.pf, rel=0.1)


def test_runs_finished_beside_a_failure_are_kept(tmp_path):
    with ThreadPoolExecutor(4) as pool, pytest.raises(solvers.SolverError):
        toy(tmp_path, "crash", store=tmp_path / "runs.db", executor=pool)(R=9, S=[5, 1, 2, 3])
    again = toy(tmp_path, "crash", store=tmp_path / "runs.db")
    assert list(again(R=9, S=np.array([1, 2, 3]))) == [8, 7, 6]
    assert again.runs == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"command": "ccx -i job"}, "must be lists"),
        ({"command": ["no-such-solver"]}, "was not found"),
        ({"template": "job.inp"}, "the input's text"),
        ({"pattern": "U = .*"}, "one group"),
        ({"input_file": "../job.inp"}, "no folder"),
        ({"executor": 4}, "concurrent.futures"),
    ],
)
def test_bad_input_names_the_cause(options, message):
    defaults = {
        "command": [sys.executable],
        "template": "${x}",
        "input_file": "in",
        "pattern": "(.)",
    }
    with pytest.raises(ValueError, match=message):
        solvers.Program(**defaults | options)
