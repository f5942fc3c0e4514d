"""With a lognormal resistance and load, beta = (ln(gamma / phi) + shift) / scatter exactly."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import differential_evolution
from scipy.special import ndtr, ndtri

import relcore as rc

R, S = rc.Lognormal(mean=1.1, cov=0.15), rc.Lognormal(mean=1.0, cov=0.2)
MODEL = rc.Model({"R": R, "S": S})
SHIFT, SCATTER = R.log_mean - S.log_mean, math.hypot(R.log_std, S.log_std)


def g(R, S, phi, gamma=1.6):
    return R * gamma / phi - S


def closed_form(beta, gamma=1.6):
    return gamma * math.exp(SHIFT - beta * SCATTER)


def test_an_element_target():
    result = rc.calibrate(g, MODEL, target=3.5)
    assert (result.value, result.beta) == approx((closed_form(3.5), 3.5))


def test_a_system_target():
    result = rc.calibrate(g, MODEL, target=3.5, system=lambda beta: rc.parallel([beta] * 2, 0).beta)
    assert result.value == approx(closed_form(-ndtri(math.sqrt(ndtr(-3.5)))))


def test_weighted_situations_meet_the_target_on_average():
    gamma, weights = np.array([1.4, 1.6, 2.0]), [1, 2, 5]
    result = rc.calibrate(g, MODEL, target=3.5, parameters={"gamma": gamma}, weights=weights)
    typical = math.exp(np.average(np.log(gamma), weights=weights))
    assert result.value == approx(closed_form(3.5, typical), 1e-5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"bracket": (0.9, 1.0)}, "Widen `bracket`"),
        ({"system": lambda beta: rc.series([beta], 0)}, "The result of `system`"),
        ({"factor": "psi"}, "needs phi"),
        ({"parameters": {"phi": 1}}, "factor to be found"),
        ({"parameters": {"gamma": [1.5, 1.6]}, "weights": [1, -1]}, "not negative"),
    ],
)
def test_bad_input_names_the_cause(options, message):
    with pytest.raises(ValueError, match=message):
        rc.calibrate(g, MODEL, target=3.5, **options)


def test_an_end_of_the_bracket_may_be_too_safe_to_have_an_index():
    R, S = rc.Lognormal(mean=1, cov=0.02), rc.Lognormal(mean=1, cov=0.02)
    result = rc.calibrate(g, rc.Model({"R": R, "S": S}), target=3.5)
    assert result.value == approx(1.6 * math.exp(-3.5 * math.sqrt(2) * R.log_std))


@pytest.mark.parametrize("gamma", [0.1, 4, 40])
def test_a_factor_far_from_one_is_found(gamma):
    result = rc.calibrate(g, MODEL, target=3.5, parameters={"gamma": gamma})
    assert result.value == approx(closed_form(3.5, gamma))


def test_a_situation_that_the_factor_cannot_move():
    """With no variable load, gQ does nothing. 1.939 is from a separate HL-RF and least squares."""
    variables = {
        "R": rc.Lognormal(characteristic=1, fractile=0.05, cov=0.07),
        "G": rc.Normal(mean=1, std=0.1),
        "Q": rc.Gumbel(characteristic=1, fractile=0.98, cov=0.4),
        "theta": rc.Lognormal(mean=1, cov=0.1),
    }

    def rule(a, gQ, R, G, Q, theta):
        return (1.35 * (1 - a) + gQ * a) * R - theta * ((1 - a) * G + a * Q)

    options = {"model": rc.Model(variables), "target": 4.2, "factor": "gQ"}
    found = rc.calibrate(rule, **options, parameters={"a": [0, 0.2, 0.4, 0.6, 0.8]})
    assert found.value == approx(1.939, abs=5e-4)
    with pytest.raises(ValueError, match="uses the factor"):
        rc.calibrate(rule, **options, parameters={"a": [0, 0]})


@pytest.mark.parametrize("situations", [{}, {"gamma": [1.4, 1.6 * 1.6 / 1.4]}])
def test_the_systems_index_may_be_infinite_at_an_end_of_the_bracket(situations):
    def system(beta):
        return beta if abs(beta - 3) < 2 else math.copysign(math.inf, beta - 3)

    result = rc.calibrate(g, MODEL, target=3.5, system=system, parameters=situations)
    assert result.values == {"phi": approx(closed_form(3.5), 1e-5)}


LOADS = rc.Model({"G": rc.Normal(mean=1, std=0.1), "Q": rc.Normal(mean=0.6, std=0.3)})
FACTORS = ["gamma_G", "gamma_Q"]


def member(G, Q, a, gamma_G, gamma_Q, phi=1, unused=0):
    return (gamma_G * (1 - a) + gamma_Q * a) / phi - (1 - a) * G - a * Q


@pytest.mark.parametrize("bracket", [None, (1.1, 3), {"gamma_Q": (0, 5)}])
@pytest.mark.parametrize("weights", [[1, 2, 5, 1], [1e-9, 0, 0, 3e-9]])
def test_two_factors_are_those_of_linear_least_squares(bracket, weights):
    """With normal loads the index is linear in the factors."""
    a, root = np.array([0.1, 0.3, 0.5, 0.9]), np.sqrt(weights)
    mean, std = 1 - 0.4 * a, np.hypot(0.1 * (1 - a), 0.3 * a)
    exact = np.linalg.lstsq((root * [1 - a, a] / std).T, root * (3.8 + mean / std))[0]
    options = {"parameters": {"a": a}, "weights": weights, "bracket": bracket}
    found = rc.calibrate(member, LOADS, target=3.8, factor=FACTORS, **options)
    assert found.values == approx(dict(zip(FACTORS, exact)), 1e-5)
    assert found.beta == approx((exact @ [1 - a, a] - mean) / std, 1e-5)
    assert f"gamma_Q        {exact[1]:.3f}" in str(found)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"factor": [*FACTORS, "phi"]}, "do not determine gamma_G, gamma_Q, phi:"),
        ({"factor": [*FACTORS, "unused"]}, "do not determine unused:"),
        ({"parameters": {"a": 0.5}}, "do not determine .* at least 2"),
        ({"parameters": {"a": [0.5, 0.5, 0.5]}}, "do not determine"),
        ({"weights": [0, 0, 1, 0]}, "do not determine"),
        ({"bracket": {"gamma_Q": (1, 1.2)}}, "gamma_Q lies at an end"),
        ({"bracket": {"gamma_q": (1, 2)}}, "no other in `bracket`"),
        ({"bracket": (1, 2, 3)}, "two different numbers"),
        ({"factor": ["gamma_G", "gamma_G"]}, "each factor once"),
    ],
)
def test_several_factors_are_refused_with_the_cause(options, message):
    usual = {"factor": FACTORS, "parameters": {"a": [0.1, 0.3, 0.5, 0.9]}}
    with pytest.raises(ValueError, match=message):
        rc.calibrate(member, LOADS, target=3.8, **usual | options)


LOAD = rc.Model({"S": rc.Normal(mean=100, std=10)})


def misses(beta, target=3.8):
    return np.sqrt(np.mean((beta - target) ** 2, axis=-1))


@pytest.mark.parametrize("nominal", [100, 30, 210, 260])
@pytest.mark.parametrize("size", [2, 5, 20])
def test_sizes_that_are_rounded_up_against_a_grid(size, nominal):
    def strength(phi, k):
        return size * np.ceil(nominal * k / phi / size)

    k, grid = np.array([1, 1.3, 1.7, 2.9]), np.geomspace(0.1, 3, 50_000)[:, None]
    least = misses((strength(grid, k) / k - 100) / 10).min()
    found = rc.calibrate(
        lambda S, phi, k: strength(phi, k) - k * S, LOAD, target=3.8, parameters={"k": k}
    )
    assert found.beta == approx((strength(found.value, k) / k - 100) / 10)
    assert misses(found.beta) <= least + 0.01 * (1 + misses(found.beta))


def test_a_hollow_among_the_usual_factors_does_not_hide_a_better_one_beyond():
    """One size meets the target at 1, and ends a little short of it. The other meets it at 2."""

    def rule(S, phi, k):
        first = np.interp(phi, [0.2, 1, 1.5, 2, 3], [160, 138, 128, 128, 128])
        return np.where(k, first, np.interp(phi, [1.5, 2, 3], [168, 138, 100])) - S

    found = rc.calibrate(rule, LOAD, target=3.8, parameters={"k": [0, 1]})
    assert found.value == approx(2, abs=0.01)


FORMATS = {
    "Eurocode": lambda q, a, b, c: np.maximum(a * (1 - q) + 0.7 * b * q, c * a * (1 - q) + b * q),
    "dead alone": lambda q, a, b: np.maximum(a * (1 - q), 1.2 * (1 - q) + b * q),
    "a floor": lambda q, a, b: np.maximum(1.35 * (1 - q) + 1.26 * q, a * (1 - q) + b * q),
    "rounded": lambda q, a, b: 0.01 * np.ceil(100 * (a * (1 - q) + b * q)),
}


@pytest.mark.parametrize("name", FORMATS)
def test_the_largest_of_several_combinations_against_a_global_search(name):
    load, q = FORMATS[name], np.linspace(0.02, 0.9, 9)
    factors = [*load.__code__.co_varnames[1:]]
    moments = {"r": (1.1, 0.11), "G": (1.05, 0.1), "Q": (1, 0.25)}
    model = rc.Model({k: rc.Normal(mean=m, std=s) for k, (m, s) in moments.items()})

    def exact(x):
        R = load(q, *x[..., None])
        std = np.sqrt((0.11 * R) ** 2 + (0.1 * (1 - q)) ** 2 + (0.25 * q) ** 2)
        return misses((1.1 * R - 1.05 * (1 - q) - q) / std)

    def rule(r, G, Q, q, **x):
        return r * load(q, **x) - G * (1 - q) - Q * q

    options = {"rng": 0, "popsize": 50, "vectorized": True, "updating": "deferred", "polish": False}
    best = differential_evolution(exact, [(0.5, 3)] * len(factors), **options)
    found = rc.calibrate(rule, model, target=3.8, factor=factors, parameters={"q": q})
    assert exact(found.value) <= best.fun + 0.01


@pytest.mark.parametrize(
    "S", [rc.Uniform(lower=50, upper=130), rc.Normal(mean=100, std=0.1)], ids=["bounded", "narrow"]
)
def test_most_of_the_bracket_may_have_no_index(S):
    found = rc.calibrate(lambda S, phi: 137 / phi - S, rc.Model({"S": S}), target=2)
    assert found.value == approx(137 / S.from_standard(2), 1e-5)


def test_a_situation_with_no_weight_needs_no_index():
    options = {"parameters": {"k": [1, 1000]}, "weights": [1, 0]}
    with pytest.warns(rc.ReliabilityWarning, match="No design point"):
        found = rc.calibrate(lambda S, phi, k: 100 * k / phi - S, LOAD, target=3, **options)
    assert found.value == approx(100 / 130, 1e-5)


def test_a_best_fit_beside_a_missing_index_is_refused():
    """The second size cannot fail unless phi is above 1, and the first needs 0.77."""

    def rule(S, phi, k):
        return np.where(k * phi < k, 1000, 100 / phi - S)

    with pytest.raises(rc.ConvergenceError, match="no index near"):
        rc.calibrate(rule, LOAD, target=3, parameters={"k": [0, 1]})


@pytest.mark.parametrize("size", [0.01, 0.05, 0.1])
def test_rounded_sizes_do_not_hide_that_phi_is_free_beside_the_load_factors(size):
    def rounded(G, Q, a, gamma_G, gamma_Q, phi):
        return size * np.ceil((gamma_G + gamma_Q * a) / phi / size) - G - a * Q

    options = {"factor": [*FACTORS, "phi"], "parameters": {"a": [0.1, 0.25, 0.5, 1, 2, 3, 5]}}
    with pytest.raises(ValueError, match="do not determine"):
        rc.calibrate(rounded, LOADS, target=3.5, **options)


def test_a_size_that_does_not_exist_at_a_trial_factor():
    def rule(S, phi, k=1, least=0.1):
        return np.where(k, 100 / phi, 120) - S + 0 * np.sqrt(phi - least)

    with pytest.raises(ValueError, match=r"at phi = 0\.2.*give `bracket`"):
        rc.calibrate(rule, LOAD, target=3, parameters={"least": 0.4})
    found = rc.calibrate(rule, LOAD, target=3, parameters={"k": [0, 1]})
    assert found.value == approx(100 / 130, 1e-4)
