"""An earlier run is reused by the solver that made it, and by no other.

The expected values are those of the edited function, called directly.
"""

import importlib
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np
import pytest
from pytest import approx
from scipy.special import ndtr

import relcore as rc
from relcore import solvers

MODEL = rc.Model({"P": rc.Normal(mean=30, std=10)})
told = partial(pytest.warns, rc.ReliabilityWarning, match="kept, not reused")

#: Where a capacity may be kept: the lines before the function, and how it reads it. @ is its value.
PLACES = {
    "source": ("", "@"),
    "global": ("CAP = @", "CAP"),
    "helper": ("def cap(): return @", "cap()"),
    "package": ("import own.helper", "own.helper.cap()"),
    "namespace": ("from types import SimpleNamespace as S; c = S(Mp=@)", "c.Mp"),
    "dataclass": ("import dataclasses as d; c = d.make_dataclass('C', ['Mp'])(@)", "c.Mp"),
    "method": (
        "class B:\n def cap(s): return s.part()\n def part(s): return @\nb = B()",
        "b.cap()",
    ),
    "table of functions": ("modes = {'a': [lambda: @], 'b': None}", "modes['a'][0]()"),
    "vectorized": ("import numpy\ndef c(x): return x * @\ncap = numpy.vectorize(c)", "cap(1)"),
    "word": ("GRADE = 'S@'", "int(GRADE[1:])"),
    "work space": ("W = {'cap': @, 'P': -1}", "(W.update(P=P) or W['cap'])"),
    "frame": (
        "from relcore.frames import *\nF = Frame(nodes={'A': (0, 0), 'B': (1, 0)}, loads=[], "
        "members={'m': Member('A', 'B', E=@, I=1, A=1)}, supports={'A': 'fixed'})",
        "F.members['m'].E",
    ),
    "inner function": ("from relcore import solvers; c = solvers.Function(lambda x: @)", "c(x=1)"),
    "inner program": (
        "from relcore import solvers\nc = solvers.Program(['cat', 'in'], input_file='in', "
        r"template='${x} U @.000', pattern=r'U (\S+)')",
        "c(x=1)",
    ),
    "data frame": ("import pandas as pd; t = pd.DataFrame({'Mp': [@]})", "t['Mp'][0]"),
    "sparse matrix": ("from scipy.sparse import eye; K = @ * eye(2)", "K.diagonal()[0]"),
    "variable": ("import relcore as rc; R = rc.Normal(mean=@, std=1)", "R.mean"),
    "beside a lock": ("from threading import Lock; c = [Lock(), @]", "c[1]"),
    "data file": ("from pathlib import Path", "int((Path(__file__).parent / 'cap').read_text())"),
    "inner import": ("", "__import__('own.helper').helper.cap()"),
    "environment": ("import os", "int(os.environ['CAP'])"),
}


@pytest.fixture
def edited(tmp_path, monkeypatch):
    """A function of a module that is written, and imported afresh, with this capacity."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (tmp_path / "own").mkdir()

    def forget():
        for name in ("study", "own", "own.helper"):
            sys.modules.pop(name, None)

    def load(place, capacity, body="{} - P"):
        head, reading = PLACES[place]
        study = f"{head}\ndef f(P): return {body.format(reading)}\n"
        files = {"study.py": study, "own/helper.py": "def cap(): return @", "cap": "@"}
        for name, text in files.items():
            (tmp_path / name).write_text(text.replace("@", str(capacity)))
        monkeypatch.setenv("CAP", str(capacity))
        forget()
        importlib.invalidate_caches()
        return importlib.import_module("study").f

    yield load
    forget()


@pytest.mark.parametrize("place", PLACES)
def test_an_edit_is_seen_and_told_and_undoing_it_brings_the_runs_back(edited, store, place):
    def study(capacity):
        slow = solvers.Function(edited(place, capacity), store=store, label="1")
        assert rc.form(slow, MODEL).beta == approx((capacity - 30) / 10)
        assert slow.repeats <= 3
        return slow.runs

    assert study(100)
    with told():
        assert study(50)
    assert (study(100), study(50)) == (0, 0)


UNREAD = {"data frame", "sparse matrix", "data file", "inner import", "environment"}


@pytest.mark.parametrize("place", sorted(PLACES.keys() - UNREAD))
def test_an_edit_to_a_rare_branch_is_read(edited, store, place):
    def at(capacity):
        f = edited(place, capacity, "{} if P == 3 else P")  # the repeats are at 0, 6 and 12
        return solvers.Function(f, store=store, label="1")(P=range(13))[3]

    assert at(10) == 10
    with told():
        assert at(11) == 11


@pytest.mark.parametrize(
    "body",
    [
        "min({} - P, 35)",  # a margin, edited only towards failure
        "max(P / {}, 0.5)",  # a response, likewise
        "1 if P < {} else -1",  # a verdict
        "min(max({} - P, 0), 20)",  # clipped at both ends
    ],
)
@pytest.mark.parametrize("capacity", [50, 70])
def test_the_repeats_are_those_that_tell_most(edited, monkeypatch, body, capacity):
    points = np.random.default_rng(0).normal(30, 15, 200).round(1)
    slow = solvers.Function(f := edited("environment", 56, body))
    slow(P=points)
    monkeypatch.setenv("CAP", str(capacity))
    with told():
        again = slow(P=points)
    assert again.tolist() == [f(P) for P in points]


def test_versions_that_agree_at_both_ends_are_not_mixed_up(edited, store):
    def middle(capacity):
        f = edited("environment", capacity, "{} if 3 < P < 6 else P")
        return (slow := solvers.Function(f, store=store, label="1"))(P=range(10))[4], slow.runs

    assert middle(4) == (4, 10)
    with told():
        assert middle(5) == (5, 10)
    assert [middle(4), middle(5)] == [(4, 0), (5, 0)]


def calibrated(g, model):
    return rc.calibrate(lambda P, k: g(P=P / k), model, target=3, factor="k").value


METHODS = [
    *(rc.fosm, rc.form, rc.sorm, rc.adaptive_surface, rc.response_surface, rc.active_learning),
    partial(rc.monte_carlo, samples=2000, rng=0),
    partial(rc.importance_sampling, samples=300, rng=0),
    partial(rc.subset_simulation, samples=300, rng=0, verify=False),
    lambda g, model: rc.failure_probability(g, model, survived=lambda P: g(P=P) + 20, rng=0),
    lambda g, model: rc.system_form({"a": g, "b": lambda P: 2 * g(P=P - 5)}, model),
    calibrated,
]


@pytest.mark.parametrize("method", METHODS)
def test_a_live_solver_is_checked_once_in_each_study(monkeypatch, method):
    monkeypatch.setenv("CAP", "45")
    slow = solvers.Function(lambda P: int(__import__("os").environ["CAP"]) - P)
    method(slow, MODEL)
    made = slow.runs
    assert slow.repeats == 0
    method(slow, MODEL)
    assert (slow.runs, slow.repeats) == (made, 3)
    monkeypatch.setenv("CAP", "40")
    with told():
        method(slow, MODEL)
    assert slow(P=30.0) == 10


def test_the_result_notes_it_and_the_user_is_warned_once(monkeypatch):
    slow = solvers.Function(lambda P: int(__import__("os").environ["CAP"]) - P)
    monkeypatch.setenv("CAP", "60")
    rc.form(slow, MODEL)
    monkeypatch.setenv("CAP", "50")
    with told() as warnings:
        result = rc.form(slow, MODEL)
    assert (len(warnings), warnings[0].filename) == (1, __file__)
    assert result.pf == approx(ndtr(-2))
    assert "store" in [note.kind for note in result.notes]


def test_calls_by_hand(edited, store, monkeypatch):
    f = edited("environment", 100)
    solvers.Function(f, store=store, label="1")(P=range(50))
    slow = solvers.Function(f, store=store, label="1")
    assert [slow(P=P) for P in range(50)] == [100 - P for P in range(50)]
    assert (slow.runs, slow.repeats) == (0, 3)
    monkeypatch.setenv("CAP", "50")
    with told():
        assert slow(P=20) == 30


@pytest.mark.parametrize(
    ("noise", "digits", "reused"),
    [(4e-5, 6, True), (4e-4, 6, False), (1e-12, 15, True), (1e-8, 15, False)],
)
def test_noise_within_the_digits_is_no_change_even_near_zero(
    store, monkeypatch, recwarn, noise, digits, reused
):
    def study(error):
        monkeypatch.setenv("NOISE", str(error))
        slow = solvers.Function(noisy, store=store, label="1", digits=digits)
        slow(P=[30, 45, 59.9, 60])
        return slow.runs

    def noisy(P):
        return 60 - P + float(__import__("os").environ["NOISE"])

    assert (study(0), study(noise), len(recwarn)) == ((4, 0, 0) if reused else (4, 4, 1))


def test_a_crash_at_a_repeat_is_a_change(edited, store):
    body = "1 / ({} - P)"
    solvers.Function(edited("environment", 9, body), store=store, label="1")(P=[1, 2, 3, 4])
    with told():
        assert solvers.Function(edited("environment", 4, body), store=store, label="1")(P=2) == 0.5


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


def test_a_global_that_only_shares_an_attributes_name_is_no_part(store):
    scope = {"beta": 1.0, "result": rc.form(lambda P: 60 - P, MODEL)}
    exec("def f(x): return result.beta * x", scope)
    solvers.Function(scope["f"], store=store, label="1")(x=range(9))
    scope["beta"] = 2.0
    slow = solvers.Function(scope["f"], store=store, label="1")
    assert (slow(x=range(9))[1], slow.runs) == (approx(3), 0)


def test_an_object_that_refuses_to_be_looked_into(store):
    class Remote:
        def __getattribute__(self, name):
            if name != "capacity":
                raise ConnectionError(name)
            return 100

    remote = Remote()
    assert solvers.Function(lambda P: remote.capacity - P, store=store, label="1")(P=10) == 90


def test_what_runs_change_themselves_makes_no_new_function(store):
    calls, late = [], 0

    def f(x):
        nonlocal late
        calls.append(x)
        late += x == 5
        return x

    slow = solvers.Function(f, store=store, label="1")
    assert [slow(x=x) for x in range(9)] == calls == list(range(9))
    late = 0
    solvers.Function(f, store=store, label="1")(x=range(9))
    assert len(calls) == 9 + 3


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
def test_a_file_that_a_program_reads(store, tmp_path, naming):
    (mesh := tmp_path / "my mesh.txt").write_text("2")
    early = naming(mesh)(store=store)
    assert early(x=1) == 2
    mesh.write_text("3")
    with told():
        assert naming(mesh)(store=store)(x=1) == 3
    mesh.write_text("2")
    again = naming(mesh)(store=store)
    assert (list(again(x=[1, 2])), again.runs) == ([2, 2], 1)
    mesh.write_text("4")
    with told():
        assert early(x=1) == 4


def test_a_file_that_a_program_writes_is_no_input(store, tmp_path):
    (log := tmp_path / "calls.txt").touch()
    for runs in (5, 0):
        program = shell("-c", 'echo >> "$0"; cat in', log, store=store)
        assert (program(x=range(5)).tolist(), program.runs) == ([0, 1, 2, 3, 4], runs)


def test_a_script_that_is_edited_while_the_study_runs(store, tmp_path):
    (script := tmp_path / "solver.sh").write_text(
        'cat in; grep -q 2 in && echo "#" >> "$0"; true\n'
    )
    with pytest.raises(RuntimeError, match=r"solver\.sh changed while the study ran"):
        shell(script, store=store)(x=range(5))
    assert solvers.read_runs(store)["x"].tolist() == [0, 1]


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


def test_studies_that_began_together_each_resume(store):
    """The second begins during the first's first run, and so finds the store empty."""

    def f(P):
        if P == 0 and not store.with_suffix(".begun").exists():
            store.with_suffix(".begun").touch()
            study(range(10, 20))
        return 2 * P

    def study(points):
        slow = solvers.Function(f, store=store, label="1")
        assert slow(P=points).tolist() == [2 * P for P in points]
        return slow.runs

    assert study(range(10)) == 10
    assert (study(range(10)), study(range(10, 20))) == (0, 0)


def test_threads_may_share_a_solver(store):
    """The second call comes and goes during the first's run."""
    with ThreadPoolExecutor(1) as pool:
        slow = solvers.Function(
            lambda P: pool.submit(slow, P=2).result() if P == 1 else 2 * P, store=store, label="1"
        )
        assert slow(P=[1, 3]).tolist() == [4, 6]
