"""The textbook's equations by themselves, against closed forms."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import relcore as rc
from relcore.limit_state.evaluation import LimitState
from relcore.sampling import textbook
from relcore.sampling.subset_simulation import by_size


def test_a_count_has_the_binomial_error_and_scipys_interval():
    assert list(textbook.failures(lambda x: x - 1, np.arange, 3)) == [True, True, False]
    assert textbook.counted_estimate(20, 100) == approx((0.2, 0.04))
    for k in (0, 1, 20, 99, 100):
        expected = stats.binomtest(k, 100).proportion_ci()
        assert textbook.clopper_pearson(k, 100) == approx(tuple(expected))


@pytest.mark.parametrize("scales", [[[1, 1], [1, 1]], [[1, 2], [0.8, 1]], [[2, 2], [2, 2]]])
def test_a_weight_is_the_ratio_of_two_densities(scales):
    h = textbook.Mixture(np.array([[3.0, 0], [1, -2]]), np.array(scales), np.array([0.7, 0.3]))
    u = h.draw(5, np.random.default_rng(0))
    each = stats.norm.pdf(u[:, None], h.centres[..., None], h.scales[..., None]).prod(axis=0)
    expected, failed = stats.norm.pdf(u).prod(axis=0) / (h.shares @ each), np.arange(5) < 4
    terms = textbook.terms(u, failed, h)
    assert terms == approx(expected * failed)
    assert textbook.weighted_estimate(terms.sum(), terms @ terms, 5) == approx(
        (terms.mean(), stats.sem(terms))
    )


def test_the_chains_keep_a_normal_tail_as_it_is():
    rng = np.random.default_rng(0)
    u = stats.truncnorm.rvs(1, np.inf, size=(1, 20_000), random_state=rng)
    visited, margins, _ = textbook.wander(lambda u: -u[0], u, -u[0], -1, 0.6, rng)
    assert (margins == -visited[0]).all()
    assert visited[0, -20_000:].mean() == approx(stats.truncnorm.mean(1, np.inf), abs=0.01)
    assert np.mean(visited[0, -20_000:] != u[0]) > 0.9


def test_the_last_level_counts_only_what_fails():
    u = np.arange(100.0)[None]
    assert textbook.subset_simulation(lambda u: u[0] - 24, u, np.random.default_rng(0))[0] == 0.25


def test_the_samples_kept_from_a_run_all_fail():
    state = LimitState(lambda a: 2 - a, rc.Model({"a": rc.Normal(mean=0, std=1)}))
    rng = np.random.default_rng(0)
    assert by_size(state, rng.standard_normal((1, 2000)), rng)[1].min() >= 2
