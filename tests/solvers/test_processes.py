"""No process outlives its study, and no finished run is lost."""

import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import Executor, Future
from contextlib import suppress
from types import SimpleNamespace
from unittest import mock

import pytest

from relcore import solvers
from relcore.solvers import guard, process

linux = pytest.mark.skipif(sys.platform != "linux", reason="Reads /proc.")
#: A child, and an orphan in a session of its own. Each writes its number to the file $0.
LAUNCHER = """
sleep 60 & echo $! >> "$0"
(setsid sh -c 'echo $$ >> "$0"; exec sleep 60' "$0" &)
until [ $(wc -l < "$0") = 2 ]; do sleep 0.02; done
"""
STUDY = """
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from relcore import solvers

pool = ProcessPoolExecutor(1, get_context("fork")) if sys.argv[1] == "pool" else None
options = {"template": "${x}", "input_file": "in", "pattern": "(.)", "executor": pool}
solvers.Program(["sh", "-c", *sys.argv[2:]], **options)(x=1)
"""


def until(condition):
    deadline = time.monotonic() + 50
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def living(pids):
    return [pid for pid in pids.read_text().split() if guard.parent_of(int(pid)) is not None]


@linux
def test_a_run_that_ends_leaves_nothing(tmp_path):
    command = ["sh", "-c", LAUNCHER + "echo 1", pids := tmp_path / "pids"]
    assert solvers.Program(command, template="${x}", input_file="in", pattern=r"(\d)")(x=1) == 1
    assert not living(pids)


@linux
def test_a_time_out_leaves_nothing(tmp_path):
    (pids := tmp_path / "pids").touch()

    def time_is_up(_, timeout):
        until(lambda: len(living(pids)) == 2)
        raise subprocess.TimeoutExpired("sh", timeout)

    with mock.patch.object(subprocess.Popen, "communicate", time_is_up):
        _, fault = process.execute(["sh", "-c", LAUNCHER + "wait", str(pids)], tmp_path, 9)
    assert (fault, living(pids)) == ("It was stopped after 9 seconds.", [])


@linux
@pytest.mark.parametrize(("where", "number"), [("here", "SIGKILL"), ("pool", "SIGTERM")])
def test_a_study_that_is_ended_leaves_nothing(tmp_path, where, number):
    (pids := tmp_path / "pids").touch()
    command = [sys.executable, "-c", STUDY, where, LAUNCHER + "wait", pids]
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, env=environment, start_new_session=True) as study:
        try:
            until(lambda: len(living(pids)) == 2)
            study.send_signal(getattr(signal, number))
            until(lambda: not living(pids))
        finally:
            with suppress(ProcessLookupError):
                os.killpg(study.pid, signal.SIGKILL)  # the pool's idle worker


class LikeDask(Executor):
    """Its futures never say that they have begun, so a cancel drops a run that is under way."""

    _client = SimpleNamespace(nthreads=lambda: {"one worker": 1, "another": 1})

    def submit(self, run, point):
        future = Future()
        if point["x"] == 1:
            future.set_exception(RuntimeError("diverged"))
        else:
            threading.Timer(0.2, lambda: future.done() or future.set_result(run(point))).start()
        return future


def test_runs_under_way_beside_a_failure_are_kept_and_no_more_begin():
    slow = solvers.Function(lambda x: x, executor=LikeDask())
    with pytest.raises(solvers.SolverError, match="diverged"):
        slow(x=range(100))
    assert slow.runs == 1 + 3  # the first is made alone, to check the workers
