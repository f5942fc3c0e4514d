"""Conditional variables, against jointly normal closed forms and quadrature."""

import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx
from scipy import integrate, stats
from scipy.special import ndtr

import relcore as rc
from relcore import frames, solvers

M, Z = rc.Normal(mean=10, std=3), rc.Normal(mean=0, std=1)


def around(M):
    return stats.norm(M, 4)


#: Ways to write S | M = normal (M, 4). Then S is normal (10, 5), and 25 - S has an index of 3.
WAYS = {
    "arrays": around,
    "newer": lambda M: stats.Normal(mu=M, sigma=4),
    "family": lambda M: rc.Normal(mean=M, std=4),
    "if": lambda M: stats.norm(M if M > -1e9 else 0, 4),
    "math": lambda M: stats.norm(math.fsum([M]), 4),
    "mixes points": lambda M: stats.norm(np.max(M), 4),
    "constant": lambda M, spread: stats.norm(M, spread),
    "default": lambda M, k=4: stats.norm(M, k),
    "keywords": lambda **x: stats.norm(x["M"], x["spread"]),
}


def pair(f=around):
    return rc.Model({"M": M, "S": rc.Conditional(f), "spread": 4})


def margin(S):
    return 25 - S


@pytest.mark.parametrize("way", WAYS)
def test_both_maps_however_f_is_written(way):
    model, u = pair(WAYS[way]), np.random.default_rng(0).normal(0, 4, (2, 3, 4))
    x = model.from_standard(u)
    assert_allclose(x["S"], 10 + 3 * u[0] + 4 * u[1])
    assert_allclose(model.to_standard(x), u)
    result = rc.form(margin, model, verify=False)
    assert result.beta == approx(3)
    assert result.alpha == approx({"M": 0.6, "S": 0.8, "spread": 0}, abs=1e-6)
    assert result.design_point == approx({"M": 15.4, "S": 25, "spread": 4})


def test_f_is_called_a_few_times_for_many_points():
    calls = []
    model = pair(lambda M: calls.append(M) or around(M))
    x = model.sample(10**5, rng=0)
    assert len(calls) < 10
    assert (x["S"].std(), np.corrcoef(x["M"], x["S"])[0, 1]) == approx((5, 0.6), rel=0.01)


@pytest.mark.parametrize(
    ("method", "options", "error"),
    [
        (rc.sorm, {}, 0.05),
        (rc.monte_carlo, {"rng": 0}, 0.1),
        (rc.importance_sampling, {"rng": 0}, 0.06),
        (rc.subset_simulation, {"rng": 0, "verify": False}, 0.15),
        (rc.failure_probability, {"rng": 0}, 0.03),
    ],
)
def test_waves_against_quadrature(method, options, error):
    def period(H):  # a lognormal, in the form that scipy makes soonest
        return stats.exp(stats.Normal(mu=np.log(5 * H**0.3), sigma=0.12))

    def density_of_failure(H):
        return stats.weibull_min.pdf(H, 1.5, scale=3) * ndtr(np.log(5 * H**1.3 / 120) / 0.12)

    model = rc.Model({"H": rc.Weibull(shape=1.5, scale=3), "T": rc.Conditional(period)})
    exact = integrate.quad(density_of_failure, 1, 40)[0]
    assert method(lambda H, T: 120 - H * T, model, **options).pf == approx(exact, rel=error)


def test_a_chain_from_correlated_variables_in_a_batch():
    variables = {"a": Z, "idle": Z, "b": Z, "c": rc.Conditional(lambda a, b: stats.norm(a + b))}
    variables["d"] = rc.Conditional(lambda c: rc.Normal(mean=2 * c, std=3))
    model = rc.Model(variables, {("a", "b"): 0.5})  # the variance of d is 4 (3 + 1) + 9
    result = rc.form(lambda d, r: r - d, model, parameters={"r": [10, 15]})
    assert_allclose(result.beta, [2, 3], rtol=1e-6)
    assert_allclose(result.design_point["d"], [10, 15], rtol=1e-6)
    assert_allclose(model.to_standard(result.design_point), result.u, atol=1e-9)


def test_sensitivities_hold_the_function():
    # beta = (25 - mean) / sqrt(std^2 + 16)
    result = rc.form(margin, pair())
    assert result.sensitivity.mean == approx({"M": -1 / 5}, rel=1e-4)
    assert result.sensitivity.std == approx({"M": -15 * 3 / 125}, rel=1e-4)
    assert "S given M" in str(result)


def test_calibration_surfaces_and_systems():
    model = pair()
    assert rc.calibrate(lambda S, phi: 20 / phi - S, model, target=3).value == approx(0.8)
    assert rc.adaptive_surface(lambda S: 25**3 - S**3, model).beta == approx(3, abs=0.01)
    assert rc.form(rc.response_surface(margin, model, spacing=3), model).beta == approx(3)
    assert_allclose(rc.experimental_design(model, centre={"M": 4})["S"], [4, 7, 1, 8, 0], atol=1e-9)
    both = rc.system_form({"S": margin, "M": lambda M: 19 - M}, model)
    assert both.correlation[0, 1] == approx(0.6)


def test_a_solver_finds_its_stored_runs(tmp_path):
    calls = []

    def slow(S):
        calls.append(S)
        return 25 - S

    for first in (True, False):
        calls.clear()
        solver = solvers.Function(slow, store=tmp_path / "runs", label="margin")
        assert rc.form(solver, pair()).beta == approx(3, abs=1e-3)
        assert (len(calls) > 3, solver.runs > 0) == (first, first)


def test_a_count_with_an_uncertain_rate_is_negative_binomial():
    model = rc.Model(
        {"r": rc.Gamma(shape=4, scale=1), "n": rc.Conditional(lambda r: stats.poisson(r))}
    )
    result = rc.importance_sampling(lambda n: 20 - n, model, verify=False, rng=0)
    assert result.pf == approx(stats.nbinom(4, 0.5).sf(19), rel=0.1)
    with pytest.raises(ValueError, match="n is discrete"):
        rc.form(lambda n: 20 - n, model)


def test_a_rare_state_that_depends_on_a_class():
    def state(kind):
        rare = 1e-5 * (1 + kind)
        return stats.rv_discrete(values=([0, 1, 2], [0.6, rare, 0.4 - rare]))

    model = rc.Model({"kind": stats.bernoulli(0.5), "state": rc.Conditional(state)})
    result = rc.importance_sampling(lambda state: abs(state - 1), model, rng=0)
    assert result.pf == approx(1.5e-5, rel=0.15)


def test_far_tails_with_arrays_of_parameters():
    def tail(f):
        model = rc.Model({"a": Z, "x": rc.Conditional(f)})
        return model.from_standard([[-1, 0, 0.5, 1], [0, 12, -12, 0]])["x"][1:3]

    assert_array_equal(tail(lambda a: stats.geom(0.5 + 0 * a)), [np.ceil(-np.log2(ndtr(-12))), 1])
    counts = rc.Model({"n": stats.poisson(500)}).variables["n"].from_standard([12, -12])
    assert_array_equal(tail(lambda a: stats.poisson(500 + 0 * a)), counts)
    half = tail(lambda a: stats.truncnorm(0, np.inf, loc=a))
    assert 2 * ndtr(-half[0]) == approx(ndtr(-12), rel=1e-6, abs=0)
    assert half[1] > 0.5


def test_the_largest_of_a_random_number_of_loads():
    def largest(n):
        return rc.Maximum(Z, n=n) if n else rc.Normal(mean=0, std=0)

    model = rc.Model({"n": stats.poisson(2), "S": rc.Conditional(largest)})
    result = rc.monte_carlo(lambda S: 2 - S, model, samples=10**5, rng=0)
    assert result.pf == approx(-math.expm1(-2 * ndtr(-2)), rel=0.05)  # a thinned Poisson count


@pytest.mark.parametrize("f", [lambda M: stats.norm(0, M), lambda M: rc.Normal(mean=0, std=M)])
def test_a_point_without_a_distribution_is_never_counted_as_safe(f):
    model = rc.Model({"M": rc.Normal(mean=2, std=1), "S": rc.Conditional(f)})
    for method in (rc.monte_carlo, rc.subset_simulation):
        with pytest.raises(ValueError, match=r"S given M=-.* has no distribution"):
            method(lambda S: np.where(S > 5, -1, 1), model, samples=1000, rng=0)
    u = np.linspace(0, 3, 3001)  # along the surface, S = (2 + u) v = 8
    with pytest.warns(rc.ReliabilityWarning, match="undefined at points about as likely"):
        result = rc.form(lambda S: 8 - S, model)
    assert result.beta == approx(np.hypot(u, 8 / (2 + u)).min(), abs=1e-3)


def test_it_is_shown_pickled_and_reused():
    model = pickle.loads(pickle.dumps(pair()))
    assert "conditional on M" in str(model)
    again = rc.Model({**model.variables, "M": rc.Normal(mean=0, std=3)})
    assert (rc.form(margin, model).beta, rc.form(margin, again).beta) == approx((3, 5))


def test_a_frame_refuses_only_a_conditional_variable_of_its_own():
    beam, fixed = frames.propped_cantilever(), {"M": M, "Mp": rc.Normal(mean=60, std=4)}
    apart = rc.Model(fixed | {"P": rc.Normal(mean=60, std=8), "S": rc.Conditional(around)})
    assert frames.collapse_probability(beam, apart).beta == approx(3, abs=0.01)  # 30 / 10
    for method in (frames.collapse_probability, frames.sample_paths, frames.stochastic_response):
        with pytest.raises(ValueError, match="P is conditional"):
            method(beam, rc.Model(fixed | {"P": rc.Conditional(around)}))


def changing(M):
    return stats.poisson(1) if M > 11 else Z


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rc.Conditional(stats.norm()), "takes a function"),
        (lambda: pair(lambda m: Z), "conditional on m, which is not in the model. Did you mean M"),
        (lambda: pair(lambda S: Z), "circular"),
        (lambda: pair(lambda *x: Z), "by name"),
        (lambda: pair(lambda M: 2 * M), "Give a distribution"),
        (lambda: pair(lambda M: stats.norm([M, M])), "one number each"),
        (lambda: pair(changing).sample(20, rng=0), "at the medians it is continuous"),
        (lambda: rc.Model({"S": rc.Conditional(around), "M": M}), "List M before it"),
        (lambda: rc.Model({"S": rc.Conditional(around), "M": rc.Conditional(margin)}), "circular"),
        (lambda: rc.Model(pair().variables, {("M", "S"): 0.2}), "S is conditional"),
        (lambda: rc.Maximum(rc.Conditional(around), n=2), "inside its function"),
        (lambda: pair().variables["S"].cdf(1), "S is conditional"),
        (lambda: rc.fosm(margin, pair()), "S is conditional"),
        (
            lambda: rc.form(lambda S, spread: S, pair(WAYS["constant"]), parameters={"spread": 1}),
            "would not reach the function of S",
        ),
    ],
)
def test_what_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("count", "f"),
    [
        (3, lambda k: stats.norm(0 * k + (9 if np.all(k == 1) else 0))),
        (6, lambda k: stats.norm(9 if np.all(k == 1) else 0)),
    ],
)
def test_a_function_that_mixes_the_points_only_between_the_ends(count, f):
    x = rc.Model({"k": stats.randint(0, count), "S": rc.Conditional(f)}).sample(300, rng=0)
    assert_array_equal(x["S"] > 4.5, x["k"] == 1)


def test_the_name_of_the_keywords_is_no_condition():
    model = rc.Model({"M": M, "x": rc.Conditional(lambda **x: around(x["M"]))})
    assert model.from_standard([1, 1])["x"] == approx(17)


def test_a_default_does_not_hide_a_misspelt_condition():
    height = rc.Normal(mean=3, std=1)
    with pytest.raises(ValueError, match=r"T is conditional on h.*H"):
        rc.Model({"H": height, "T": rc.Conditional(lambda h=2: stats.norm(h, 1))})
    both = rc.Model({"H": height, "T": rc.Conditional(lambda H, h=2: stats.norm(H + h, 1))})
    assert rc.form(lambda T: 8 - T, both).beta == pytest.approx(3 / np.sqrt(2))
