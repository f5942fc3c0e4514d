import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import relcore as rc

Z = rc.Normal(mean=0, std=1)


def rho_0(first, second, rho):
    return rc.Model({"a": first, "b": second}, {("a", "b"): rho}).normal_correlation[0, 1]


@pytest.mark.parametrize("rho", [-0.5, 0.3, 0.9])
def test_nataf_equals_the_closed_forms(rho):
    a, b = rc.Lognormal(mean=3, cov=0.3), rc.Lognormal(mean=1, cov=0.6)
    uniform = rc.Uniform(lower=0, upper=1)
    assert rho_0(a, b, rho) == pytest.approx(math.log1p(rho * 0.18) / a.log_std / b.log_std, 1e-10)
    assert rho_0(Z, b, rho) == pytest.approx(rho * 0.6 / b.log_std, 1e-10)
    assert rho_0(uniform, uniform, rho) == pytest.approx(2 * math.sin(math.pi * rho / 6), 1e-10)


@pytest.mark.parametrize("gap", [1e-9, 1e-12, 1e-14])
def test_a_correlation_near_one_keeps_its_distance_from_one(gap):
    x, gap = rc.Lognormal(mean=3, cov=0.5), 1 - (1 - gap)
    assert 1 + rho_0(Z, Z, gap - 1) == pytest.approx(gap, rel=0.01, abs=0)
    closed_form = -math.log1p(-gap * 0.25 / 1.25) / x.log_std**2
    assert 1 - rho_0(x, x, 1 - gap) == pytest.approx(closed_form, rel=0.01, abs=0)


def test_a_finely_sampled_smooth_process_keeps_its_correlations():
    t = np.arange(30) / 10
    wanted = np.exp(-((t[:, None] - t) ** 2))
    pairs = {(f"x{i}", f"x{j}"): wanted[i, j] for i in range(30) for j in range(i)}
    model = rc.Model({f"x{i}": Z for i in range(30)}, pairs)
    factor = np.array(list(model.from_standard(np.eye(30)).values()))
    assert_allclose(factor @ factor.T, wanted, atol=1e-12)


def test_samples_have_the_correlation_asked_for():
    model = rc.Model(
        {"a": rc.Gumbel(mean=5, std=2), "b": rc.Exponential(mean=1, std=1), "c": stats.laplace()},
        {("a", "b"): 0.7, ("c", "b"): -0.4},
    )
    found = np.corrcoef(list(model.sample(400_000, rng=0).values()))
    assert_allclose(found[[0, 1, 0], [1, 2, 2]], [0.7, -0.4, 0], atol=0.005)


def test_the_joint_transform_inverts():
    model = rc.Model({"a": rc.Weibull(mean=5, std=2), "b": Z, "c": 3}, {("a", "b"): 0.7})
    u = 3 * np.random.default_rng(0).standard_normal((2, 50))
    assert_allclose(model.to_standard(model.from_standard(u)), u, atol=1e-9)


def test_perfectly_correlated_variables_act_as_one():
    x = rc.Lognormal(mean=10, cov=0.2)
    model = rc.Model({"a": x, "b": x}, {("a", "b"): 1})
    result = rc.form(lambda a, b: a + b - 10, model)
    assert result.beta == pytest.approx(-x.to_standard(5))
    with pytest.raises(ValueError, match="perfectly correlated"):
        _ = result.sensitivity


@pytest.mark.parametrize(
    ("variables", "correlation", "message"),
    [
        ({"R": "ten"}, None, "The variable R"),
        ({"R": stats.norm}, None, "The variable R"),
        ({"R": rc.Normal}, None, "The variable R"),
        ({"R": stats.norm(0, -1)}, None, "R: scipy's"),
        ({"R": Z, "c": np.nan}, None, "The constant c"),
        ({"c": 1}, None, "no random variable"),
        ({1: Z}, None, "must be text"),
        ({"R": Z, "S": Z}, {("R", "s"): 0.1}, "Did you mean S"),
        ({"R": Z, "c": 1}, {("R", "c"): 0.1}, "c is a constant"),
        ({"R": Z, "S": Z}, {("R", "S"): 1.1}, "R and S must lie between"),
        ({"R": Z, "S": Z}, {("R", "S"): 0.1, ("S", "R"): 0.2}, "given twice"),
        ({"R": Z, "S": Z}, {("R", "R"): 0.1}, "two different names"),
        ({"R": Z, "S": Z}, np.eye(7), "dict of pairs"),
        ({"R": Z, "S": stats.cauchy()}, {("R", "S"): 0.1}, "infinite"),
        (dict.fromkeys("abc", Z), {("a", "b"): 0.9, ("b", "c"): 0.9}, "a, b, c contradict"),
        ({f"x{i}": Z for i in range(1001)}, None, "the limit is 1,000"),
    ],
)
def test_bad_input_names_the_variable(variables, correlation, message):
    with pytest.raises(ValueError, match=message):
        rc.Model(variables, correlation)
