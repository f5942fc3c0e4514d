"""Variables as engineers give them, against scipy's distributions and closed forms."""

import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from scipy.special import ndtr

import relcore as rc

RAYLEIGH = math.sqrt(2 / math.pi)  # its scale over its mean


@pytest.mark.parametrize(
    ("family", "given", "theirs"),
    [
        (rc.Exponential, {"mean": 2}, stats.expon(scale=2)),
        (rc.Exponential, {"mean": 5, "lower": 1}, stats.expon(1, 4)),
        (rc.Exponential, {"nominal": 4, "bias": 0.5}, stats.expon(scale=2)),
        (rc.Exponential, {"median": 1 + math.log(2), "lower": 1}, stats.expon(1)),
        (rc.Exponential, {"characteristic": 3, "fractile": 1 - math.exp(-3)}, stats.expon()),
        (rc.Rayleigh, {"mean": 3}, stats.rayleigh(scale=3 * RAYLEIGH)),
        (rc.Rayleigh, {"mean": 3, "lower": -1}, stats.rayleigh(-1, 4 * RAYLEIGH)),
        (rc.Lognormal, {"median": 7, "log_std": 0.4}, stats.lognorm(0.4, scale=7)),
        (rc.Lognormal, {"median": 7, "log_std": 0.4, "lower": 2}, stats.lognorm(0.4, 2, 5)),
        (rc.Lognormal, {"median": 7, "cov": 1}, stats.lognorm(math.log(2) ** 0.5, scale=7)),
        (rc.Normal, {"median": -3, "std": 2}, stats.norm(-3, 2)),
        (rc.Weibull, {"shape": 4, "scale": 80, "lower": 20}, stats.weibull_min(4, 20, 80)),
        (rc.Weibull, {"mean": 5, "std": 3, "lower": 2}, stats.expon(2, 3)),
        (rc.Triangular, {"lower": -5, "mode": -2, "upper": 5}, stats.triang(0.3, -5, 10)),
        (rc.Triangular, {"lower": 0, "mode": 0, "upper": 2}, stats.triang(0, 0, 2)),
        (rc.Triangular, {"lower": 0, "mode": 2, "upper": 2}, stats.triang(1, 0, 2)),
        (rc.Triangular, {"mean": 3, "std": 6**-0.5}, stats.triang(0.5, 2, 2)),
    ],
)
def test_a_family_is_scipys(family, given, theirs):
    ours, p = family(**given), np.array([1e-6, 0.05, 0.4, 0.9, 1 - 1e-6])
    assert (ours.mean, ours.std) == approx((theirs.mean(), theirs.std()))
    assert (ours.lower, ours.upper) == approx(theirs.support())
    assert ours.ppf(p) == approx(x := theirs.ppf(p))
    assert ours.cdf(x) == approx(p)
    assert (ours.cdf(x[1]), ours.pdf(x[1])) == approx((p[1], theirs.pdf(x[1])))
    assert ours.pdf(x) == approx(theirs.pdf(x))
    assert ours.cdf(theirs.support()).tolist() == [0, 1]


@pytest.mark.parametrize(
    ("family", "given", "message"),
    [
        (rc.Exponential, {"mean": -2}, "the mean must lie between 0"),
        (rc.Lognormal, {"median": -1, "log_std": 1}, "median"),
        (rc.Lognormal, {"median": 1, "mean": 1, "cov": 1}, "only one"),
        (rc.Weibull, {"mean": 5, "std": 1, "lower": 6}, "the mean must lie between 6"),
        (rc.Triangular, {"lower": 0, "mode": 3, "upper": 2}, "the mode, 3"),
        (rc.Triangular, {"lower": 0, "upper": 2}, "mode is missing"),
    ],
)
def test_an_impossible_family_is_refused(family, given, message):
    with pytest.raises(ValueError, match=message):
        family(**given)


def test_a_matrix_or_a_table_is_as_good_as_pairs():
    variables = {"span": 8} | dict.fromkeys("abc", rc.Lognormal(mean=1, cov=0.3))
    pairs = rc.Model(variables, {("a", "b"): 0.5, ("b", "c"): -0.2}).normal_correlation
    matrix = np.array([[1, 0.5, 0], [0.5, 1, -0.2], [0, -0.2, 1]])
    table = pd.DataFrame(matrix, list("abc"), list("abc")).loc[list("cab"), list("cab")]
    for given in (matrix, matrix.tolist(), table):
        assert rc.Model(variables, given).normal_correlation == approx(pairs)
    for bad, message in [
        (np.eye(4), "each of the 3"),
        (np.triu(matrix), "symmetric"),
        (0.3, "dict"),
    ]:
        with pytest.raises(ValueError, match=message):
            rc.Model(variables, bad)


@pytest.mark.parametrize("decimals", [15, 3])
def test_a_smooth_field(decimals):
    """The product of lognormals is lognormal, and rho_0 = ln(1 + rho V^2) / ln(1 + V^2)."""
    x, R = 1.2 * np.arange(20), rc.Lognormal(mean=1, cov=0.1)
    rho = np.exp(-(((x[:, None] - x) / 4) ** 2))
    model = rc.Model({f"R{i}": R for i in range(20)}, rho.round(decimals))
    found = rc.form(lambda **R: np.log(list(R.values())).sum(axis=0) + 4, model)
    assert found.beta == approx((4 + 20 * R.log_mean) / np.log1p(rho / 100).sum() ** 0.5, 1e-3)


@pytest.mark.parametrize("rate", [0.2, 3])
@pytest.mark.parametrize(
    "total", [lambda N: stats.gamma(4 * N, scale=2), lambda N: stats.norm(8 * N, 4 * N**0.5)]
)
def test_a_sum_of_no_loads_is_zero(rate, total):
    model = rc.Model({"N": stats.poisson(rate), "S": rc.Conditional(total)})
    x, n = model.sample(20_000, rng=0), np.arange(1, 60)
    assert (x["S"][x["N"] == 0] == 0).all()
    assert np.mean(x["S"] > 10) == approx(stats.poisson.pmf(n, rate) @ total(n).sf(10), abs=0.01)


def test_a_function_with_an_if_is_called_for_each_branch_and_not_each_point():
    calls = []

    def f(H):
        calls.append(H)
        if H > 1:
            return stats.norm(2 * H, 1)
        return stats.norm(0, max(-H, 1)) if H < 0 else rc.Normal(mean=5, std=2)

    model = rc.Model({"H": rc.Normal(mean=0, std=1), "T": rc.Conditional(f)})
    H, z = u = np.random.default_rng(0).standard_normal((2, 10_000))
    expected = np.select([H > 1, H < 0], [2 * H + z, np.maximum(-H, 1) * z], 5 + 2 * z)
    assert model.from_standard(u)["T"] == approx(expected)
    assert len(calls) < 20
    assert ndtr(model.to_standard({"H": H, "T": expected})) == approx(ndtr(u))
