"""A stored run is reused by the solver that made it, and by no other."""

import importlib.util
import json
import os
import sqlite3
import threading
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path

import numpy as np
import pytest

import relcore as rc
from relcore import solvers

HERE = Path(__file__).parent


def load(path):
    spec = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(spec)
    exec(compile(path.read_text(), path, "exec"), vars(module))
    return module


@pytest.fixture
def store(tmp_path):
    return tmp_path / "runs.db"


@pytest.fixture
def released(store):
    with closing(sqlite3.connect(store)) as db:
        db.executescript((HERE / "release-1.sql").read_text())
    return load(HERE / "stored.py")


def rows(store):
    with closing(sqlite3.connect(store)) as db:
        return set(db.execute("SELECT * FROM runs"))


def test_a_released_store_is_reused_where_its_key_told_solvers_apart(
    released, store, tmp_path, monkeypatch
):
    monkeypatch.setenv("ANSWER", "7")
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    before, functions = rows(store), released.functions(store)
    assert functions["plain"](x=0.1) == functions["partial"](x=0.1) == 2.5
    assert released.program(store, tmp_path)(x=0.1) == 1.25
    points = [json.loads(inputs) for _, inputs, _, _ in before if '"R"' in inputs]
    assert [functions["margin"](**x) for x in points] == [x["R"] - x["S"] for x in points]
    assert len(points) == 13
    assert rows(store) == before
    for name, fresh in [("long partial", 14), ("closure", 14), ("object", 7)]:
        with pytest.warns(rc.ReliabilityWarning, match="not reused"):
            assert functions[name](x=0.1) == fresh
    assert rows(store) > before


def test_runs_are_reused_after_a_function_of_relcore_has_moved(store, monkeypatch):
    series = rc.series

    def chain(x):
        return series([x, x], 0.5).beta

    first = solvers.Function(chain, store=store, label="1")
    value = first(x=3.0)
    monkeypatch.setattr(series, "__module__", "relcore.elsewhere")
    second = solvers.Function(chain, store=store, label="1")
    assert (second(x=3.0), first.runs, second.runs) == (value, 1, 0)


@dataclass
class Beam:
    k: float

    def __call__(self, x):
        return self.k * x

    def method(self, x):
        return self.k * x


def from_table(x, table):
    return table[len(table) // 2] * x


def from_object(x, beam):
    return beam(x)


def without_source(k):
    scope = {}
    exec(f"def f(x): return {k} * x", scope)
    return scope["f"]


def closure(k):
    return lambda x: k * x


def default(k):
    return lambda x, k=k: k * x


def one_line(k):
    return {2: lambda x: x + x, 3: lambda x: x + x + x}[k]


KINDS = {
    "no source": without_source,
    "object": Beam,
    "method": lambda k: Beam(k).method,
    "long array": lambda k: partial(from_table, table=np.insert(np.ones(2000), 1000, k)),
    "bound object": lambda k: partial(from_object, beam=closure(k)),
    "closure": closure,
    "cached closure": lambda k: lru_cache(closure(k)),
    "default": default,
    "two lambdas on a line": one_line,
}


@pytest.mark.filterwarnings("ignore:.*not reused")
@pytest.mark.parametrize("kind", KINDS)
def test_functions_that_read_alike(store, kind):
    for k, new_runs in [(2, 1), (3, 1), (2, 0), (3, 0)]:
        slow = solvers.Function(KINDS[kind](k), store=store, label="1")
        assert (slow(x=1.0), slow.runs) == (k, new_runs)


def test_an_object_changed_between_calls(store):
    slow = solvers.Function(beam := Beam(2), store=store, label="1")
    assert slow(x=1.0) == 2
    beam.k = 3
    assert slow(x=1.0) == 3
    assert solvers.Function(Beam(2), store=store, label="1")(x=1.0) == 2


@pytest.mark.parametrize(("old", "new"), [("K = 2", "K = 3"), ("return K", "return K + 1")])
def test_a_global_or_a_helper_that_changes(store, tmp_path, old, new):
    text, path = "K = 2\ndef k():\n    return K\ndef f(x):\n    return k() * x\n", tmp_path / "m.py"
    path.write_text(text)
    assert solvers.Function(load(path).f, store=store, label="1")(x=1) == 2
    path.write_text(text.replace(old, new))
    with pytest.warns(rc.ReliabilityWarning, match="not reused"):
        assert solvers.Function(load(path).f, store=store, label="1")(x=1) == 3


def test_a_file_edited_after_it_was_imported(store, tmp_path):
    (path := tmp_path / "m.py").write_text("def f(x):\n    return x + 1\n")
    loaded = load(path)
    path.write_text("def f(x):\n    return x - 1\n")
    assert solvers.Function(loaded.f, store=store, label="1")(x=1) == 2
    with pytest.warns(rc.ReliabilityWarning, match="not reused"):
        assert solvers.Function(load(path).f, store=store, label="1")(x=1) == 0


def test_a_count_of_calls_makes_no_new_function(store):
    calls = []

    def f(x):
        calls.append(x)
        return x

    for _ in range(2):
        solvers.Function(f, store=store, label="1")(x=1)
    assert calls == [1]


def test_a_function_that_cannot_be_identified_says_so(store):
    for k in (2, 3):
        beam = Beam(k)
        beam.connection = threading.Lock()
        with pytest.warns(rc.ReliabilityWarning, match="cannot be identified"):
            slow = solvers.Function(beam, store=store, label="1")
        assert slow(x=1) == k


def shell(*words, template="${x}", **options):
    command = ["sh", *words]
    return solvers.Program(command, template=template, input_file="in", pattern=r"(\S+)", **options)


@pytest.mark.parametrize(
    "naming",
    [
        lambda path: partial(shell, "-c", 'cat "${0#*=}"', f"--mesh={path}"),
        lambda path: partial(shell, "-c", 'cat "${0#-I}"', f"-I{path}"),
        lambda path: partial(shell, "-c", f"cat '{path}'; true"),
        lambda path: partial(shell, "-c", 'cat "$0"', path),
        lambda path: partial(shell, "in", template=f"cat '{path}' # ${{x}}"),
    ],
)
def test_a_named_file_that_changes(store, tmp_path, naming):
    (mesh := tmp_path / "my mesh.txt").write_text("2")
    early = naming(mesh)(store=store)
    assert early(x=1) == 2
    mesh.write_text("3")
    assert [naming(mesh)(store=store)(x=1), early(x=1), early(x=2)] == [3, 3, 3]
    mesh.write_text("2")
    again = naming(mesh)(store=store)
    assert (list(again(x=[1, 2])), again.runs) == ([2, 2], 1)


def test_a_file_that_changes_during_a_run(store, tmp_path):
    (mesh := tmp_path / "mesh.txt").write_text("2")
    with pytest.warns(rc.ReliabilityWarning, match="changed while the program ran"):
        shell("-c", 'echo 3 > "$0"; cat "$0"', mesh, store=store)(x=1)
    assert not rows(store)


@pytest.mark.parametrize("method", [rc.monte_carlo, rc.importance_sampling])
def test_more_samples_reuse_the_earlier_ones(store, method):
    model = rc.Model({"R": rc.Normal(mean=2, std=1), "S": rc.Gumbel(mean=1, std=1)})

    def margin(R, S):
        return R - S

    method(solvers.Function(margin, store=store, label="1"), model, samples=190, rng=0)
    slow = solvers.Function(margin, store=store, label="1")
    longer = method(slow, model, samples=200, rng=0)
    assert slow.runs == 10
    assert longer.pf == method(solvers.Function(margin), model, samples=200, rng=0).pf


@pytest.mark.filterwarnings("ignore:.*not reused:RuntimeWarning")
@pytest.mark.parametrize("call", ["{folder}/inner.sh", '"$(dirname "$0")/inner.sh"'])
def test_a_script_behind_a_launcher(store, tmp_path, call):
    (tmp_path / "launch.sh").write_text("sh " + call.format(folder=tmp_path))
    for value in (1, 2, 1):
        (tmp_path / "inner.sh").write_text(f"echo {value}")
        assert shell(tmp_path / "launch.sh", store=store)(x=1) == value
