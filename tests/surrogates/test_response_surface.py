from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import relcore as rc
from benchmarks.core import g as girder_margin
from benchmarks.core import girder
from benchmarks.problems import PROBLEMS
from relcore.core.notes import held

MODEL = rc.Model({"I": rc.Normal(mean=2e7, cov=0.1), "t": rc.Normal(mean=3e-3, cov=0.1), "c": 1.0})
TRUE = {"1": 5, "I": -2e-7, "t": 400, "I^2": 3e-15, "t^2": -1e5, "I*t": -2e-5}


def quadratic(I, t):
    return sum(c * x for c, x in zip(TRUE.values(), [1, I, t, I * I, t * t, I * t]))


def test_a_quadratic_is_recovered_in_the_users_badly_scaled_units():
    surface = rc.response_surface(quadratic, MODEL, design="central composite")
    assert surface.coefficients == approx(TRUE, rel=1e-9, abs=0)
    assert surface.residual < 1e-12
    assert rc.response_surface(quadratic, MODEL).residual is None


def test_a_table_of_noisy_runs_against_polyfit():
    rng = np.random.default_rng(0)
    runs, y = pd.DataFrame({"wall thickness": rng.uniform(1, 3, 30)}), rng.standard_normal(30)
    expected = np.polyfit(runs["wall thickness"], y, 2)[::-1]
    assert_allclose(list(rc.fit_surface(runs, y).coefficients.values()), expected)


def test_the_two_designs():
    axial = rc.experimental_design(MODEL, spacing=2, centre={"I": 1e7})
    assert_allclose(axial["I"], [1e7, 1.4e7, 0.6e7, 1e7, 1e7])
    u = MODEL.to_standard(rc.experimental_design(MODEL, design="central composite"))
    assert_allclose(np.hypot(*u), [0] + [2**0.5] * 8, atol=1e-9)


@pytest.mark.parametrize("method", [rc.form, rc.sorm, rc.monte_carlo, rc.importance_sampling])
def test_a_surface_works_wherever_a_limit_state_does(method):
    problem = PROBLEMS["RP22"]
    surface = rc.response_surface(problem.g, problem.model, design="central composite", spacing=2)
    options = {} if method in (rc.form, rc.sorm) else {"rng": 0}
    assert method(surface, problem.model, **options).pf == approx(
        method(problem.g, problem.model, **options).pf, 1e-4
    )


@pytest.mark.parametrize("verify", [True, False])
def test_extrapolation_warns_even_from_inside_another_function(verify):
    surface = rc.response_surface(lambda I: I, MODEL)
    with pytest.warns(rc.ReliabilityWarning, match=r"5\.0 times as far out"):
        assert rc.form(lambda I: surface(I=I) - 1e7, MODEL, verify=verify).beta == approx(5)


@pytest.mark.parametrize("design", ["bucher-bourgund", "central composite"])
@pytest.mark.parametrize("name", ["RP8", "RP22", "RP107", "Axial stressed beam", "girder"])
def test_the_adaptive_surface_converges_on_form(name, design):
    g, model = (
        (PROBLEMS[name].g, PROBLEMS[name].model) if name in PROBLEMS else (girder_margin, girder())
    )
    calls = []

    def counted(**x):
        calls.append(len(x["x1"]))
        return g(**x)

    result = rc.adaptive_surface(counted, model, design=design)
    assert result.beta == approx(rc.form(g, model).beta, abs=0.01)
    assert abs(result.check) < 0.01
    assert result.evaluations == sum(calls)


#: The published problems on which Phi(-beta) misleads in a way that a few runs reveal.
DOUBTS = {"RP25": "corner"} | dict.fromkeys(
    ["RP75", "RP89", "RP111", "Four-branch serial system"], "Another design point"
)


@pytest.mark.parametrize("name", [name for name in PROBLEMS if name not in ("RP63", "RP77")])
def test_the_adaptive_surface_finds_the_published_design_points(name):
    problem = PROBLEMS[name]
    with (
        pytest.warns(rc.ReliabilityWarning, match=DOUBTS[name]) if name in DOUBTS else nullcontext()
    ):
        result = rc.adaptive_surface(problem.g, problem.model)
    assert result.beta == approx(problem.beta, abs=0.01)
    assert np.linalg.norm(result.form.u) == approx(problem.beta, abs=0.01)
    assert result.evaluations < 150


def test_the_advice_at_a_jump_is_good():
    problem = PROBLEMS["RP77"]
    with pytest.raises(rc.ConvergenceError, match=r"did not settle.*Use failure_probability"):
        rc.adaptive_surface(problem.g, problem.model)
    with held():
        checked = rc.failure_probability(problem.g, problem.model, rng=0)
    assert checked.pf == approx(problem.pf, rel=0.3)


PLANE = rc.Model(dict.fromkeys("ab", rc.Normal(mean=0, std=1)))


@pytest.mark.parametrize(
    ("g", "beta", "doubt"),
    [  # closed forms: the nearer plane; sqrt(2 * 3 - 1) on the parabola; the corner at (3, 1)
        (lambda a, b: np.minimum(1e-3 * (5 - a), 1e3 * (3 + b)), 3, "g has a corner"),
        (lambda a, b: np.minimum(5 - a, 10 * (3 + b)), 3, None),
        (lambda a, b: 3 - a - b**2 / 2, 5**0.5, "Another design point"),
        (lambda a, b: 3 - a + 2 * abs(b - 1), 10**0.5, "corner"),
        (lambda a, b: a - b, 0, None),
    ],
)
def test_the_adaptive_surface_does_not_stop_at_the_wrong_point(g, beta, doubt):
    with pytest.warns(rc.ReliabilityWarning, match=doubt) if doubt else nullcontext():
        assert rc.adaptive_surface(g, PLANE).beta == approx(beta, abs=0.01)


AXIAL = {"a": [0, 1, -1, 0, 0, 0], "b": [0, 0, 0, 1, -1, 0]}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rc.fit_surface({"a": [1, 2, 3], "b": [3, 1, 2]}, [1, 2, 3]), "needs as many runs"),
        (lambda: rc.fit_surface({"a": [1, 2, 2, 1]}, [1, 2, 3, 4]), "a takes fewer than three"),
        (lambda: rc.fit_surface(AXIAL, range(6), cross_terms=True), "only 5 of the 6"),
        (lambda: rc.fit_surface({"a": range(6), "b": range(6)}, range(6)), "move together"),
        (lambda: rc.fit_surface(AXIAL, [1, 2, np.nan, 4, 5, 6]), "response must hold"),
        (lambda: rc.fit_surface(AXIAL, range(5)), "each of the 5 runs"),
        (lambda: rc.experimental_design(MODEL, design="star"), "design must be"),
        (lambda: rc.experimental_design(MODEL, centre={"i": 1}), "Did you mean I"),
    ],
)
def test_bad_input_names_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    "method", [rc.monte_carlo, rc.subset_simulation, rc.importance_sampling, rc.failure_probability]
)
def test_sampling_a_surface_far_from_its_runs_says_so(method):
    model = rc.Model({"x": rc.Normal(mean=0, std=1)})
    surface = rc.fit_surface({"x": [-1, 0, 1]}, [4, 3, 2])
    with pytest.warns(rc.ReliabilityWarning, match="extrapolation"):
        assert "extrapolation" in " ".join(method(surface, model, rng=0).notes)


@pytest.mark.parametrize("slender", [7.5, 8, 9])
def test_a_drop_in_capacity_that_fails_only_under_load_is_not_passed_over(slender):
    """The nearest failure is at the corner t = slender, S = 115. The sound plate's index is 7."""
    model = rc.Model({"t": rc.Normal(mean=10, std=1), "S": rc.Normal(mean=100, std=10)})
    with pytest.raises(rc.ConvergenceError, match="cannot follow a jump"):
        rc.adaptive_surface(lambda t, S: np.where(t < slender, 115, 170) - S, model)


def test_variables_whose_scatter_is_a_billionth_of_their_means():
    model = rc.Model(
        {k: rc.Normal(mean=5e6 + x, std=0.007) for k, x in {"L": 0.04, "x": 0}.items()}
    )
    found = rc.adaptive_surface(lambda L, x: L - x, model)
    assert found.beta == pytest.approx(0.04 / np.hypot(0.007, 0.007), abs=0.01)
