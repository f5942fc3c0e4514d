"""The methods with a discrete variable. Each exact answer is a sum over its values."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.special import ndtr

import relcore as rc
from relcore import frames

Z, K = rc.Normal(mean=0, std=1), np.arange(100)
#: For each: the discrete variable, the limit state, and its probability.
CASES = {
    "count and normal": (
        stats.poisson(3),
        lambda n, z: 14 - n - z,
        stats.poisson(3).pmf(K) @ ndtr(K - 14),
    ),
    "ties at zero": (stats.poisson(3), lambda n: 15 - n, stats.poisson(3).sf(14)),
    "far tail": (stats.geom(0.5), lambda n: 70.5 - n, 2.0**-70),
    "flat": (stats.binom(20, 0.1), lambda n: np.where(n > 10, -1, 1), stats.binom(20, 0.1).sf(10)),
    "rare damage": (
        stats.bernoulli(1e-5),
        lambda n, z: 5 - 5 * n - z,
        0.5e-5 + (1 - 1e-5) * ndtr(-5),
    ),
    "rare value in the middle": (
        stats.rv_discrete(values=([0, 1, 2], [0.6, 1e-5, 0.4 - 1e-5])),
        lambda n, z: np.where(n == 1, 0, 5) - z,
        0.5e-5 + (1 - 1e-5) * ndtr(-5),
    ),
    "only when present": (stats.bernoulli(0.01), lambda n, z: 3.5 - n * z, 0.01 * ndtr(-3.5)),
    "medians fail": (stats.bernoulli(0.6), lambda n, z: 3 - 3.5 * n - z, 0.6 * ndtr(0.5) + 5.4e-4),
}


@pytest.mark.filterwarnings("ignore:Some failures are safe again")
@pytest.mark.parametrize(
    "method", [rc.importance_sampling, rc.subset_simulation, rc.failure_probability]
)
@pytest.mark.parametrize("case", CASES)
def test_a_sampler_finds_the_sum(case, method):
    n, g, exact = CASES[case]
    result = method(g, rc.Model({"n": n, "z": Z}), rng=1)
    assert result.cov < 0.2
    assert abs(result.pf - exact) < 3.5 * result.std_error


@pytest.mark.parametrize("seed", range(6))
def test_importance_sampling_finds_one_value_that_is_worse_than_its_neighbours(seed):
    model, n = rc.Model({"n": stats.poisson(3), "z": Z}), stats.poisson(3).pmf(12)
    result = rc.importance_sampling(lambda n, z: np.where(n == 12, 1, 4.5) - z, model, rng=seed)
    assert result.pf == approx(n * ndtr(-1) + (1 - n) * ndtr(-4.5), rel=0.2)


def test_monte_carlo_counts_a_tie_as_a_failure():
    result = rc.monte_carlo(lambda n: 7 - n, rc.Model({"n": stats.poisson(3)}), rng=0)
    assert result.pf == approx(stats.poisson(3).sf(6), rel=0.02)


def test_the_checked_answer_says_why_it_has_no_form():
    result = rc.failure_probability(lambda n: 7 - n, rc.Model({"n": stats.poisson(3)}), rng=0)
    assert result.form is None
    assert "FORM was not run, since n is discrete." in result.notes


@pytest.mark.parametrize(
    "method",
    [
        rc.form,
        rc.sorm,
        rc.fosm,
        rc.response_surface,
        rc.adaptive_surface,
        lambda g, model: rc.experimental_design(model),
        lambda g, model: rc.system_form({"a": g}, model),
        lambda g, model: rc.calibrate(g, model, target=3),
        lambda g, model: frames.collapse_probability(frames.propped_cantilever(), model),
    ],
)
def test_a_method_that_needs_a_slope_refuses(method):
    model = rc.Model({"P": stats.poisson(50), "Mp": rc.Normal(mean=60, std=4)})
    with pytest.raises(ValueError, match=r"P is discrete.*failure_probability"):
        method(lambda P, Mp, phi=1: phi * Mp - P, model)


def test_a_discrete_variable_that_g_does_not_take_is_no_obstacle():
    result = rc.form(lambda z: 3 - z, rc.Model({"n": stats.poisson(3), "z": Z}))
    assert (result.beta, result.alpha["n"]) == approx((3, 0))
    assert result.sensitivity.mean == approx({"z": -1})


def test_a_frames_paths_can_be_sampled():
    P = stats.rv_discrete(values=([60, 90], [0.9, 0.1]))  # collapse is at P = 1.5 Mp
    model = rc.Model({"Mp": rc.Normal(mean=60, std=4), "P": P})
    result = frames.sample_paths(frames.propped_cantilever(), model, samples=10**5, rng=0)
    assert result.pf == approx(0.05, rel=0.05)
