"""The samplers through their calls, against closed forms."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.special import log_ndtr, ndtr, ndtri

import relcore as rc

Z = rc.Normal(mean=0, std=1)
PLANE, SPACE = rc.Model(dict.fromkeys("ab", Z)), rc.Model(dict.fromkeys("abcd", Z))
#: A rotation that leaves no axis in place.
TURN = np.linalg.qr([[2, 1, 0, 1], [-1, 3, 1, 0], [1, 1, -2, 1], [1, -2, 1, 3]])[0]


def plane(a, b, beta=2.0):
    return beta - 0.6 * a - 0.8 * b


def paraboloid(beta, kappa, side=1):
    def g(a, b, c, d):
        along, *across = (w * a + x * b + y * c + z * d for w, x, y, z in TURN)
        return 7 * side * (beta - along + sum(k * v**2 for k, v in zip(kappa, across)) / 2)

    return g


def test_monte_carlo_is_a_count_with_a_binomial_error():
    """Failure includes g = 0. The samples fill several blocks."""
    seen = []

    def g(a, b):
        seen.append(np.maximum(plane(a, b, 0.5), 0))
        return seen[-1]

    found = rc.monte_carlo(g, PLANE, samples=40_000, rng=0)
    failed = np.concatenate([block for block in seen if np.size(block) > 10]) == 0
    assert len(failed) == 40_000
    error = failed.std() / 200
    assert_allclose([found.pf, found.std_error], [failed.mean(), error])
    assert_allclose([found.beta, found.cov], [-ndtri(failed.mean()), error / failed.mean()])
    assert abs(found.pf - ndtr(-0.5)) < 3 * error
    assert_allclose(found.history.pf, [failed[:n].mean() for n in found.history.samples])
    assert_allclose(found.history.samples[:41:20], [10, 100, 1000])


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    ("failures", "remark"), [(0, "None of"), (1, ""), (9, ""), (10, ""), (49, ""), (50, "All 50")]
)
def test_the_interval_of_a_count_leaves_2_5_percent_in_each_tail(failures, remark, found_by):
    """Clopper and Pearson's definition, checked with the binomial distribution itself."""
    draws = np.sort(PLANE.sample(50, rng=0)["a"])
    limit = np.append(-9, draws)[failures]
    found = found_by(rc.monte_carlo, lambda a, b: a - limit, PLANE, samples=50, rng=0)
    assert found.pf == failures / 50
    low, high = found.interval
    assert_allclose(stats.binom.sf(failures - 1, 50, low), 0.025 if failures else 1)
    assert_allclose(stats.binom.cdf(failures, 50, high), 0.025 if failures < 50 else 1)
    assert (low == 0, high == 1) == (failures == 0, failures == 50)
    assert (found.cov == math.inf) == (failures == 0)
    assert remark in found.notes[0] if remark else not found.notes


def test_monte_carlo_warns_if_everything_fails():
    with pytest.warns(rc.ReliabilityWarning, match="samples failed"):
        rc.monte_carlo(plane, PLANE, samples=10, parameters={"beta": -2.5}, rng=0)


def scatter_of_one_sample(history):
    """From the means of the disjoint batches between the points of a history."""
    n, pf = history.samples[history.samples >= 100], history.pf[history.samples >= 100]
    sizes, means = np.diff(n), np.diff(n * pf) / np.diff(n)
    return pf[-1] * math.sqrt(np.mean(sizes * (means / pf[-1] - 1) ** 2))


@pytest.mark.parametrize("beta", [0.3, 3.0, -3.0, 30.0])
def test_importance_sampling_of_a_plane(beta):
    """With a unit normal on the design point, E[w^2] = exp(beta^2) Phi(-2 beta)."""
    found = rc.importance_sampling(plane, PLANE, samples=40_000, parameters={"beta": beta}, rng=0)
    tail = ndtr(-abs(beta))
    square = math.exp(beta**2 + log_ndtr(-2 * abs(beta)) - 2 * math.log(tail))
    ideal = tail * math.sqrt(square - 1) / 200
    assert abs(found.pf - ndtr(-beta)) < 3 * found.std_error
    assert 0.95 * ideal < found.std_error < 1.25 * ideal
    assert_allclose(found.std_error, scatter_of_one_sample(found.history) / 200, rtol=0.25)
    reach = (np.array(found.interval) - found.pf) / found.std_error
    assert_allclose(reach, [-1.96, 1.96], rtol=0.05)
    assert [column[-1] for column in found.history] == [40_000, found.pf, *found.interval]
    assert not found.notes


def test_the_error_of_importance_sampling_at_the_origin_is_that_of_a_count():
    """With the design point there, every weight is one. Failure includes g = 0."""
    seen = []

    def g(a, b):
        seen.append(np.where(a > 0.5, 0, 1e-9 - a))
        return seen[-1]

    found = rc.importance_sampling(g, PLANE, samples=20_000, verify=False, rng=0)
    failed = np.concatenate([block for block in seen if np.size(block) > 1000]) <= 0
    assert len(failed) == 20_000
    assert_allclose([found.pf, found.std_error], [failed.mean(), stats.sem(failed)], rtol=1e-6)


def test_importance_sampling_of_a_strip_too_thin_for_its_samples():
    """k equal weights give a cov of 1 / sqrt(k). About ten of these samples fall in the strip."""
    seen, outcomes = [], set()

    def g(a, b):
        seen.append(abs(a - 3.01) - 0.01)
        return seen[-1]

    for seed in range(12):
        try:
            found = rc.importance_sampling(g, PLANE, samples=1400, verify=False, rng=seed)
        except rc.ConvergenceError:
            found = None
        failed = next(block for block in reversed(seen) if np.size(block) == 1400) <= 0
        assert (found is None) == (failed.sum() <= 10)
        if found:
            assert found.cov == pytest.approx(failed.sum() ** -0.5, rel=0.02)
            assert failed[:10].any() or [column[0] for column in found.history] == [10, 0, 0, 1]
        outcomes.add(found is None)
    assert outcomes == {True, False}


def test_importance_sampling_refuses_when_a_few_weights_carry_the_sum():
    """FORM's plane ends at b = 2.5, where failure comes much nearer to the origin."""

    def g(a, b):
        return np.where(b > 2.5, -1, 4 - a)

    with pytest.raises(rc.ConvergenceError, match="A few samples"):
        rc.importance_sampling(g, PLANE, samples=40_000, verify=False, rng=0)


def test_importance_sampling_of_two_opposite_planes():
    found = rc.importance_sampling(lambda a, b: (3 - a) * (3.8 + a), PLANE, rng=0)
    assert abs(found.pf - ndtr(-3) - ndtr(-3.8)) < 3 * found.std_error < 0.08 * found.pf


@pytest.mark.parametrize("side", [1, -1])
def test_importance_sampling_of_a_surface_that_wraps_around_the_origin(side):
    """Given the distance v across the paraboloid, the probability is a normal tail."""
    v = np.linspace(-9, 9, 361)
    exact = np.trapezoid(stats.norm.pdf(v) * ndtr(0.12 * v**2 - 4), v)
    found = rc.importance_sampling(paraboloid(4, (-0.24, 0, 0), side), SPACE, rng=0)
    far_side = found.pf if side > 0 else 1 - found.pf
    assert abs(far_side - exact) < 3 * found.std_error < 0.09 * exact


def test_the_checked_answer_rightly_weighs_a_density_that_is_no_unit_normal():
    """Its importance sampling also draws from a narrower normal, fitted to known failures."""
    checked = rc.failure_probability(lambda a, b: 2 - a, PLANE, cov=0.003, rng=0)
    found = checked.estimates["importance sampling"]
    assert abs(found.pf - ndtr(-2)) < 3 * found.std_error < 0.01 * found.pf


def test_subset_simulation_of_a_plane():
    found = rc.subset_simulation(plane, PLANE, samples=500, parameters={"beta": 4.5}, rng=0)
    assert abs(found.pf - ndtr(-4.5)) < 3 * found.std_error < 0.4 * found.pf
    assert not found.notes


def test_subset_simulation_pools_its_runs_by_students_t():
    """The runs are recovered from the running mean; the first two from their interval."""
    found = rc.subset_simulation(lambda a, b: plane(a, b, -0.5), PLANE, samples=1000, runs=6, rng=0)
    history = found.history
    error = history.pf[0] * math.log(history.pf[0] / history.low[0]) / stats.t.ppf(0.975, 1)
    runs = [history.pf[0] - error, history.pf[0] + error, *np.diff(history.pf * range(2, 7))]
    assert_allclose([found.pf, found.std_error], [np.mean(runs), stats.sem(runs)])
    expected = stats.t.interval(0.95, 5, math.log(found.pf), found.cov)
    assert_allclose(np.log(found.interval), expected)
    assert abs(found.pf - ndtr(0.5)) < 3 * found.std_error
    assert list(np.diff(history.samples)) == [1000] * 4  # so likely a failure takes one level


def test_subset_simulation_of_certain_failure_has_the_interval_of_a_count():
    with pytest.warns(rc.ReliabilityWarning, match="Every sample failed"):
        found = rc.subset_simulation(lambda a, b: -1 - a**2, PLANE, samples=100, runs=50, rng=0)
    low, high = found.interval
    assert high == 1
    assert_allclose(math.log(0.025) / math.log(low), 5000, atol=2)  # one call only checks g


@pytest.mark.parametrize(
    "g", [lambda a, b: np.sign(np.hypot(a, b) - 0.2), lambda a, b: plane(a, b, 9)]
)
def test_subset_simulation_refuses_if_some_runs_find_nothing_or_they_scatter_widely(g):
    with pytest.raises(rc.ConvergenceError, match="runs differ widely") as refusal:
        rc.subset_simulation(g, PLANE, samples=100, rng=0)
    found = refusal.value.result
    assert 0 <= found.history.low.min() <= found.history.high.max() <= 1


def test_subset_simulation_of_a_margin_that_moves_in_steps():
    """g is zero where the plane fails, and its ties make the levels unequal."""
    found = rc.subset_simulation(
        lambda a, b: np.maximum(np.ceil(2 * plane(a, b, 3)), 0), PLANE, samples=1000, rng=0
    )
    assert abs(found.pf - ndtr(-3)) < 3 * found.std_error < 0.25 * found.pf
    assert not found.notes


def test_subset_simulation_refuses_a_margin_that_never_fails():
    with pytest.raises(rc.ConvergenceError, match="no failure"):
        rc.subset_simulation(lambda a, b: np.maximum(plane(a, b), 1), PLANE, runs=2, rng=0)
