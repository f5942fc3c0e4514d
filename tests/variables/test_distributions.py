import inspect
import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.special import ndtr

import relcore as rc

MOMENTS = {"mean": 10, "std": 2}
#: Each family beside scipy's, built from the family's own parameters.
TWINS = [
    (rc.Normal(**MOMENTS), lambda d: stats.norm(10, 2)),
    (rc.Lognormal(**MOMENTS), lambda d: stats.lognorm(d.log_std, scale=math.exp(d.log_mean))),
    (rc.Gumbel(**MOMENTS), lambda d: stats.gumbel_r(d.location, d.scale)),
    (rc.GumbelMin(**MOMENTS), lambda d: stats.gumbel_l(d.location, d.scale)),
    (rc.Weibull(**MOMENTS), lambda d: stats.weibull_min(d.shape, scale=d.scale)),
    (rc.Frechet(**MOMENTS), lambda d: stats.invweibull(d.shape, scale=d.scale)),
    (rc.Gamma(**MOMENTS), lambda d: stats.gamma(d.shape, scale=d.scale)),
    (rc.ChiSquare(mean=7), lambda d: stats.chi2(7)),
    (rc.Exponential(**MOMENTS), lambda d: stats.expon(8, 2)),
    (rc.Rayleigh(**MOMENTS), lambda d: stats.rayleigh(d.lower, d.scale)),
    (rc.Pareto(**MOMENTS), lambda d: stats.pareto(d.shape, scale=d.lower)),
    (rc.Laplace(**MOMENTS), lambda d: stats.laplace(10, d.scale)),
    (rc.Uniform(**MOMENTS), lambda d: stats.uniform(d.lower, d.upper - d.lower)),
    (rc.Uniform(lower=0, upper=3), lambda d: stats.uniform(0, 3)),
    (rc.Beta(**MOMENTS, lower=0, upper=30), lambda d: stats.beta(d.a, d.b, 0, 30)),
    (rc.Truncated(rc.Normal(**MOMENTS), lower=7), lambda d: stats.truncnorm(-1.5, np.inf, 10, 2)),
    (rc.Truncated(stats.norm(), lower=9, upper=12), lambda d: stats.truncnorm(9, 12)),
    (
        rc.Maximum(stats.gumbel_r(3, 2), n=1e6),
        lambda d: stats.gumbel_r(3 + 2 * math.log(1e6), 2),
    ),
    (
        rc.Maximum(rc.Gumbel(**MOMENTS), n=0.5),
        lambda d: stats.gumbel_r(d.parent.location - d.parent.scale * math.log(2), d.parent.scale),
    ),
]
each_family = pytest.mark.parametrize(("ours", "twin"), TWINS, ids=[repr(d) for d, _ in TWINS])


@each_family
def test_moments_and_functions_equal_scipys(ours, twin):
    theirs = twin(ours)
    assert_allclose([ours.mean, ours.std], [theirs.mean(), theirs.std()], rtol=1e-8)
    x = theirs.ppf([0.001, 0.2, 0.6, 0.999])
    assert_allclose(ours.cdf(x), theirs.cdf(x), rtol=1e-9)
    assert_allclose(ours.sf(x), theirs.sf(x), rtol=1e-9)
    assert_allclose(ours.pdf(x), theirs.pdf(x), rtol=1e-9)


@each_family
@pytest.mark.parametrize("z", [-20, -12, 12, 20])
def test_far_quantiles_equal_scipys(ours, twin, z):
    theirs = twin(ours)
    expected = theirs.ppf(ndtr(z)) if z < 0 else theirs.isf(ndtr(-z))
    if theirs.dist.name == "truncnorm" and z > 0:  # its isf is wrong out here; its mirror is not
        a, b, location, scale = (*theirs.args, 0, 1)[:4]
        expected = location - scale * stats.truncnorm(-b, -a).ppf(ndtr(-z))
    assert_allclose(ours.from_standard(z), expected, rtol=1e-9)


@each_family
def test_transforms_invert(ours, twin):
    # Beside an end of the range that is not zero, x itself cannot hold a far tail.
    low = -12 if ours.lower in (0, -np.inf) else -4
    z = np.linspace(low, 12 if ours.upper == np.inf else 4, 41)
    assert_allclose(ours.to_standard(ours.from_standard(z)), z, atol=1e-7)


@each_family
def test_samples_follow_the_distribution(ours, twin):
    assert stats.kstest(ours.sample(5000, rng=1), twin(ours).cdf).pvalue > 1e-3


@each_family
def test_values_stay_strictly_inside_the_range(ours, twin):
    x = ours.from_standard([-37, 37])
    assert ours.lower < x[0] < x[1] < ours.upper
    assert list(ours.cdf([ours.lower - 1, ours.upper + 1])) == [0, 1]
    assert list(ours.pdf([ours.lower - 1, ours.upper + 1])) == [0, 0]


def test_a_scipy_quantile_that_goes_through_one_minus_q_is_repaired():
    class Plain(stats.rv_continuous):
        def _pdf(self, x):
            return np.exp(-x)

        def _cdf(self, x):
            return -np.expm1(-x)

        def _sf(self, x):
            return np.exp(-x)

        def _ppf(self, p):
            with np.errstate(divide="ignore"):
                return -np.log1p(-p)

    frozen = Plain(a=0)()
    assert np.isinf(frozen.isf(1e-30))
    result = rc.form(lambda S: 80 - S, rc.Model({"S": frozen}))
    assert result.pf == pytest.approx(math.exp(-80), rel=1e-5, abs=0)


def test_scipys_truncated_normal_is_repaired_too():
    ours = rc.Model({"x": stats.truncnorm(0, np.inf)}).variables["x"]
    assert 2 * ndtr(-ours.from_standard(12)) == pytest.approx(ndtr(-12), rel=1e-9, abs=0)


def test_the_density_beside_an_end_of_the_range():
    assert_allclose(rc.Uniform(lower=100, upper=102).pdf([100, 100 + 1e-10, 102]), 0.5, rtol=1e-4)
    assert_allclose(rc.Exponential(mean=1, std=1).pdf([0, 1e-12]), 1, rtol=1e-6)


@each_family
def test_the_density_far_out_equals_scipys(ours, twin):
    x = ours.from_standard([-5.0, 5.0, 9.0] if ours.upper == np.inf else [-5.0, 5.0])
    assert_allclose(ours.pdf(x), twin(ours).pdf(x), rtol=1e-7)


def test_a_density_that_is_infinite_at_an_end_equals_scipys():
    x = np.array([1e-30, 1e-9, 1e-4])
    assert_allclose(rc.Gamma(mean=1, std=2).pdf(x), stats.gamma(0.25, scale=4).pdf(x), rtol=1e-12)
    beta = rc.Beta(mean=0.5, std=8**-0.5)
    assert_allclose(beta.pdf(x), stats.arcsine.pdf(x), rtol=1e-9)


@each_family
def test_a_distribution_cannot_go_stale(ours, twin):
    model = rc.Model({"x": ours})
    copied = pickle.loads(pickle.dumps(ours))
    for thing, name in [(ours, "mean"), (copied, "lower"), (model, "normal_correlation")]:
        with pytest.raises(AttributeError, match="Make a new one"):
            setattr(thing, name, 1)


def test_a_subclass_is_frozen_only_once_its_own_init_has_run():
    class Labelled(rc.Gumbel):
        def __init__(self, label, **moments):
            super().__init__(**moments)
            self.label = label

    wind = Labelled("wind", **MOMENTS)
    assert wind.label == "wind"
    with pytest.raises(AttributeError, match="Make a new one"):
        wind.label = "snow"


def test_help_shows_the_real_arguments():
    assert list(inspect.signature(rc.Model).parameters) == ["variables", "correlation"]
    assert {"mean", "std", "cov"} <= set(inspect.signature(rc.Lognormal).parameters)


def test_a_stretched_variable_equals_scipys_with_another_location_and_scale():
    ours = rc.Truncated(stats.norm(), lower=0)
    stretched, theirs = ours._with_moments(5 + 3 * ours.mean, 3 * ours.std), stats.halfnorm(5, 3)
    z = np.array([-1.0, 0.5, 2])
    assert_allclose(stretched.from_standard(z), theirs.ppf(ndtr(z)))


def test_scipys_newer_distributions_against_closed_forms():
    parts = [stats.Normal(mu=1, sigma=2), stats.Normal(mu=3, sigma=1)]
    mixture = stats.Mixture(parts, weights=[0.25, 0.75])
    for x, pf in [(parts[0], ndtr(-4)), (mixture, 0.25 * ndtr(-4) + 0.75 * ndtr(-6))]:
        model = rc.Model({"x": x})
        assert rc.form(lambda x: 9 - x, model).pf == pytest.approx(pf, rel=1e-5)
        assert "0x" not in repr(model)


@pytest.mark.parametrize("shape", [0.1, -0.1])
def test_a_yearly_gev_from_the_fifty_year_one(shape):
    # F^n is again a GEV, with scale s n^-c and location m + s (1 - n^-c) / c.
    shrink = 0.02**-shape
    theirs = stats.genextreme(shape, 10 + 2 * (1 - shrink) / shape, 2 * shrink)
    ours = rc.Maximum(stats.genextreme(shape, 10, 2), n=0.02)
    z = np.array([-8.0, -2, 0, 4])
    assert_allclose(x := ours.from_standard(z), theirs.ppf(ndtr(z)), rtol=1e-8)
    assert_allclose(ours.pdf(x), theirs.pdf(x), rtol=1e-5)
    assert_allclose([ours.mean, ours.std], [theirs.mean(), theirs.std()], rtol=1e-6)


def test_nominal_and_bias_give_the_mean():
    resistance = rc.Lognormal(nominal=300, bias=1.12, cov=0.1)
    assert (resistance.mean, resistance.std) == pytest.approx((336, 33.6))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: rc.Normal(10, 1), "name each number"),
        (lambda: rc.Maximum(stats.rv_histogram(([1], [0, 1])), n=2), "not frozen"),
        (lambda: rc.Maximum(stats.moyal(), n=0.002), "lower tail"),
        (lambda: rc.Maximum(stats.norm(), 50), "n=50"),
        (lambda: rc.Truncated(stats.norm(), 0, 1), "name each end"),
        (lambda: rc.Uniform(0, 1), "name each number.*lower and upper"),
        (lambda: rc.Beta(2, 3), "name each number"),
        (lambda: rc.Gamma(mean=30, std=9, lower=15), "Truncated"),
        (lambda: rc.Normal(mean=1, std=0).pdf(1), "no density"),
        (lambda: rc.Normal(mean=1), "exactly one of std and cov"),
        (lambda: rc.Normal(mean=1, std=1, cov=1), "exactly one of std and cov"),
        (lambda: rc.Normal(mean=1, nominal=1, bias=1, std=1), "either mean"),
        (lambda: rc.Normal(nominal=1, std=1), "both nominal and bias"),
        (lambda: rc.Normal(nominal=1, bias=0, std=1), "bias"),
        (lambda: rc.Normal(mean=0, cov=0.1), "Give std"),
        (lambda: rc.Normal(mean=np.nan, std=1), "finite number"),
        (lambda: rc.Normal(mean="1", std=1), "finite number"),
        (lambda: rc.Normal(mean=[1, 2], std=1), "one finite number"),
        (lambda: rc.Lognormal(mean=-1, std=1), "Lognormal: the mean must lie"),
        (lambda: rc.Beta(mean=0.5, std=0.6), "std must be below 0.5"),
        (lambda: rc.ChiSquare(mean=8, std=1), "fixes std at 4"),
        (lambda: rc.Uniform(lower=2, upper=1), "must be below"),
        (lambda: rc.Uniform(lower=0, upper=1, mean=0.5), "lower, upper cannot go with mean"),
        (lambda: rc.Truncated(rc.Uniform(lower=0, upper=1), lower=2), "no probability"),
        (lambda: rc.Maximum(stats.norm(), n=0), "positive"),
        (lambda: rc.Maximum(stats.poisson(3), n=2), "continuous"),
    ],
)
def test_bad_input_names_the_cause(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (rc.Gumbel(location=3, scale=2), stats.gumbel_r(3, 2)),
        (rc.Weibull(shape=3, scale=10), stats.weibull_min(3, scale=10)),
        (rc.Uniform(lower=1, upper=4), stats.uniform(1, 3)),
        (rc.Truncated(rc.Normal(mean=0, std=1), lower=-1), stats.truncnorm(-1, np.inf)),
        (rc.Model({"x": stats.binom(9, 0.3)}).variables["x"], stats.binom(9, 0.3)),
    ],
)
def test_a_fractile_is_scipys(ours, theirs):
    p = np.array([[1e-12, 0.05], [0.98, 1]])
    assert ours.ppf(p) == pytest.approx(theirs.ppf(p), rel=1e-9)
    assert ours.ppf(0) == theirs.support()[0]
    assert isinstance(ours.ppf(0.5), float)
    for bad in (95, -0.1, np.nan):
        with pytest.raises(ValueError, match=r"^p "):
            ours.ppf(bad)


def test_a_whole_step_of_a_discrete_variable_has_one_fractile():
    die = rc.Model({"x": stats.randint(1, 7)}).variables["x"]
    assert die.ppf(np.arange(1, 7) / 6).tolist() == [1, 2, 3, 4, 5, 6]
    assert rc.Normal(mean=3, std=0).ppf([0, 0.2, 1]).tolist() == [3, 3, 3]
