"""Active learning, against closed forms and the published problems' independent values."""

import pickle
import subprocess
import sys
from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.special import ndtr

import relcore as rc
from benchmarks.slow_problems import DEVELOPED_ON, HELD_BACK
from relcore.core import progress
from relcore.surrogates.active_learning_exploration import cross_validation

Z = rc.Normal(mean=0, std=1)
TWO = rc.Model({"a": Z, "b": Z})


def agrees(result, pf):
    assert result.converged
    assert result.pf == approx(pf, rel=0.1)
    assert result.interval[0] <= pf <= result.interval[1]
    assert result.interval == approx((result.pf, result.pf), rel=0.15)


@pytest.mark.parametrize("name", ["RP25", "RP89", "RP107", "RP111", "Pulse, 0.45", "RP35"])
def test_a_published_problem(name):
    problem = (DEVELOPED_ON | HELD_BACK)[name]
    result = rc.active_learning(problem.g, problem.model)
    agrees(result, problem.pf)
    assert result.runs < 100


def test_correlated_lognormals():
    R, S = rc.Lognormal(mean=300, cov=0.15), rc.Lognormal(mean=80, cov=0.3)
    model = rc.Model({"R": R, "S": S}, correlation={("R", "S"): 0.4})
    variance = R.log_std**2 + S.log_std**2 - 2 * np.log(1 + 0.4 * 0.15 * 0.3)
    beta = (R.log_mean - S.log_mean) / variance**0.5
    result = rc.active_learning(lambda R, S: R - S, model)
    agrees(result, ndtr(-beta))
    assert result.beta == approx(beta, abs=0.02)


def test_a_rare_value_of_a_discrete_variable():
    model = rc.Model({"flaw": stats.bernoulli(1e-3), "S": rc.Normal(mean=35, std=8)})
    result = rc.active_learning(lambda flaw, S, R: R - 45 * flaw - S, model, parameters={"R": 80})
    agrees(result, 1e-3 / 2 + ndtr(-45 / 8))


@pytest.mark.parametrize(
    ("g", "pf"),
    [
        (lambda a, b: 1e-200 * (4 - a), ndtr(-4)),
        (lambda a: 4 - abs(a), 2 * ndtr(-4)),
        (lambda a, b: a - 1, ndtr(1)),
        (lambda a, b: (a - 3) * (a - 3.3), ndtr(-3) - ndtr(-3.3)),
        (lambda a, b: np.where(a > 3.5, -np.inf, 3 - a), ndtr(-3)),
        (lambda a, b: 36 - a**2 - b**2, np.exp(-18)),
    ],
    ids=["tiny units", "one variable", "failed origin", "band", "infinite", "ring"],
)
def test_an_awkward_margin(g, pf):
    agrees(rc.active_learning(g, TWO), pf)


def test_scouts_find_a_mode_of_which_the_first_runs_show_nothing():
    def g(a, b):
        return np.minimum(4 - a, 50 * (3.8 - b))

    agrees(rc.active_learning(g, TWO), ndtr(-4) + ndtr(-3.8))


def test_the_result_accounts_for_every_run_and_a_finer_precision_takes_more():
    asked = []

    def g(a, b):
        asked.extend(a)
        return 3 + np.sin(2 * b) - a

    rough = rc.active_learning(g, TWO, precision=0.5)
    assert rough.runs == len(asked) == rough.history.samples[-1]
    assert (np.diff(rough.history.samples) > 0).all()
    assert (rough.history.pf[-1], rough.history.high[-1]) == (rough.pf, rough.interval[1])
    assert rough.surrogate.response == approx(g(**rough.surrogate.runs))
    fine = rc.active_learning(g, TWO, precision=0.03)
    assert fine.runs > rough.runs
    assert fine.interval == approx((fine.pf, fine.pf), rel=0.045)


def test_the_surrogate_is_a_limit_state_that_can_be_saved():
    model = rc.Model({"R": rc.Lognormal(mean=330, cov=0.1), "S": rc.Gumbel(mean=130, cov=0.2)})
    surrogate = pickle.loads(pickle.dumps(rc.active_learning(lambda R, S: R - S, model).surrogate))
    assert rc.form(surrogate, model).beta == approx(rc.form(lambda R, S: R - S, model).beta, 1e-3)
    assert surrogate(R=280, S=[[270], [290]]) == approx(np.array([[10], [-10]]), abs=0.1)
    assert surrogate.left_out == approx(surrogate.response, abs=2)
    (low, far_low), (high, far_high) = surrogate.band(R=[280, 2000], S=270)
    assert low < 10 < high < low + (far_high - far_low) / 10
    assert np.isnan(surrogate(R=np.nan, S=1))
    with pytest.raises(TypeError, match="value for S"):
        surrogate(R=1)
    elsewhere = rc.Model({"R": rc.Normal(mean=2000, std=50), "S": rc.Normal(mean=1800, std=50)})
    with pytest.warns(rc.ReliabilityWarning, match="extrapolation"):
        rc.form(surrogate, elsewhere, verify=False)


def test_the_surrogate_refuses_a_change_to_what_was_fixed():
    model = {"a": Z, "area": 1.0}
    result = rc.active_learning(lambda a, area, size=1: 3 * area * size - a, rc.Model(model))
    assert rc.form(result.surrogate, rc.Model(model)).beta == approx(3, abs=0.01)
    for name, other in product(["area", "size"], [0.7, rc.Normal(mean=1, std=0.1)]):
        with pytest.raises(ValueError, match=f"made with {name} = 1"):
            rc.form(result.surrogate, rc.Model(model | {name: other}))


def refused(g, model=TWO, **options):
    with pytest.raises(rc.ConvergenceError) as refusal:
        rc.active_learning(g, model, **options)
    result = refusal.value.result
    return result, " ".join(result.notes)


@pytest.mark.parametrize("budget", [8, 15, 19])
def test_the_budget_is_kept_and_its_end_is_told(budget):
    result, notes = refused(lambda a, b: 3 - a * b, budget=budget, batch=3)
    assert (result.runs, result.converged) == (budget, False)
    assert f"budget of {budget} runs" in notes


@pytest.mark.parametrize(("shift", "std", "count"), [(1, 0.1, 1), (1, 1, 0), (0.5, 0.1, 0)])
def test_small_misses_fail_the_cross_validation_if_it_is_sure_of_two_wrong_signs(shift, std, count):
    y = np.array([-20, -0.8, -0.4, 10, 30])
    notes = cross_validation(SimpleNamespace(y=y, left_out=lambda: (y + shift, std)))
    assert ["wrong sign at 2 runs" in note for note in notes] == [True] * count


def test_a_verdict_fails_the_cross_validation():
    _, notes = refused(lambda a, b: np.where(np.sin(9 * a * b) > 0, 1.0, -1.0), budget=40)
    assert "fails its cross-validation" in notes


@pytest.mark.parametrize(
    ("g", "words"),
    [
        (lambda a, b: 1 + 0 * a, "positive at every run"),
        (lambda a, b: np.minimum(4 - a, 1e6 * (3.8 - b)), "different units"),
        (lambda a, b: 7.5 - a, "below 1e-12"),
        (lambda a, b: np.maximum(2 - a, 0), "exactly 0 at"),
    ],
)
def test_what_it_cannot_stand_behind_is_refused(g, words):
    assert words in refused(g, budget=30)[1]


def test_a_structure_that_always_fails_draws_a_warning():
    with pytest.warns(rc.ReliabilityWarning, match="negative at every run") as heard:
        assert rc.active_learning(lambda a, b: -1 - a**2, TWO).pf == approx(1, abs=0.03)
    assert heard[0].filename == __file__


def test_too_many_variables_are_refused():
    def model(n):
        return rc.Model({f"x{i}": Z for i in range(n)})

    with pytest.raises(ValueError, match="16 variables"):
        rc.active_learning(lambda **x: 12 - sum(x.values()), model(16))
    named = rc.active_learning(lambda **x: {"sum": 12 - sum(x.values())}, model(16))
    assert named.pf == approx(ndtr(-3), rel=0.1)
    with pytest.raises(ValueError, match="51 variables"):
        rc.active_learning(lambda **x: 9 - sum(x.values()), model(51))


def test_an_undefined_run_is_never_taken_for_safe():
    with pytest.raises(ValueError, match="nan at a="):
        rc.active_learning(lambda a, b: 3 - a + 0 * np.sqrt(2.9 - a), TWO)
    result = rc.active_learning(lambda a, b: 3 - a + 0 * np.sqrt(b + 3.7), TWO)
    assert "of the exploratory runs, the nearest at a=0, b=-3.9" in result.notes[0]
    assert result.interval[1] > 1.03 * result.pf + ndtr(-3.9)


@pytest.mark.parametrize(
    "options", [{"budget": 3}, {"batch": 0}, {"precision": 10}, {"parameters": {"k": [1, 2]}}]
)
def test_a_bad_option_is_named(options):
    with pytest.raises(ValueError, match=next(iter(options)).rstrip("s")):
        rc.active_learning(lambda a, k=1: k - a, TWO, **options)


def test_progress_shows_the_estimate(monkeypatch, capsys):
    monkeypatch.setattr(progress, "PATIENCE", 0)
    monkeypatch.delenv("RELCORE_PROGRESS", raising=False)
    rc.active_learning(lambda a: 3 - a, TWO)
    assert "Pf " in capsys.readouterr().err


def test_scikit_learn_is_loaded_late_and_its_absence_names_the_cure():
    code = """
import sys, relcore as rc
assert "sklearn" not in sys.modules
sys.modules["sklearn"] = None
rc.active_learning(lambda a: sys.exit("ran"), rc.Model({"a": rc.Normal(mean=0, std=1)}))
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "pip install scikit-learn" in done.stderr.splitlines()[-1]


@pytest.mark.filterwarnings("ignore:g was negative at every run")
@pytest.mark.parametrize("strength", [340, 250, 200])
def test_a_structure_that_nearly_always_fails_has_the_right_index(strength):
    model = rc.Model({"R": rc.Normal(mean=strength, std=30), "S": rc.Normal(mean=400, std=40)})
    found = rc.active_learning(lambda R, S: R - S, model)
    assert found.beta == pytest.approx((strength - 400) / 50, abs=0.05)


def test_a_mode_that_no_run_was_spent_on_is_only_bounded():
    """The bolts govern, and kriging would put the post too low. Against a quadrature."""
    model = rc.Model({"P": rc.Normal(mean=250, std=150), "M": rc.Normal(mean=3, std=10)})

    def g(P, M):
        post = 1 - P / 1000 - abs(M) / 300 / np.maximum(1 - P / 1200, 1e-6)
        return {"post": post, "bolts": 150 + P / 2 - abs(M) / 0.2}

    u = np.linspace(-9, 9, 9001)
    P, weight = 250 + 150 * u, np.exp(-(u**2) / 2)
    limit = 300 * np.maximum(1 - P / 1000, 0) * (1 - P / 1200)
    exact = np.average(ndtr((3 - limit) / 10) + ndtr((-3 - limit) / 10), weights=weight)
    found = rc.active_learning(g, model)
    low, high = found.modes["post"].interval
    assert low <= exact <= high == found.interval[1]
    assert found.modes["bolts"].interval[0] > found.pf / 2
