import math
import tracemalloc

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.special import ndtr

import relcore as rc
from benchmarks.problems import PROBLEMS
from relcore.limit_state.evaluation import LimitState
from relcore.sampling.failure_probability import FORMULA
from relcore.sampling.importance_density import Anchors
from relcore.sampling.importance_sampling import weigh_samples

Z = rc.Normal(mean=0, std=1)
PLANE = rc.Model({"a": Z, "b": Z})
SEEDS = range(300)


def plane(a, b, beta=2.0):
    return beta - (a + b) / math.sqrt(2)


def covers_95_percent(results, exact):
    """In 300 trials the count has a standard deviation of 1.3%; the band is three of those."""
    return 0.91 <= np.mean([one.interval[0] <= exact <= one.interval[1] for one in results]) <= 0.99


def test_the_interval_of_monte_carlo_covers():
    one = PROBLEMS["RP75"]
    results = [rc.monte_carlo(one.g, one.model, samples=20_000, rng=seed) for seed in SEEDS]
    assert covers_95_percent(results, one.pf)


def wrapped():
    """A surface that wraps around the origin. Given b, failure is a normal tail."""
    b = np.linspace(-9, 9, 2001)
    exact = np.trapezoid(stats.norm.pdf(b) * ndtr(0.12 * b**2 - 4), b)
    return lambda a, b: 4 - a - 0.12 * b**2, PLANE, exact


def side_lobes():
    """The exact value integrates over a - b; for each, failure is a tail in a + b."""
    x, d = rc.Normal(mean=0.25, std=1), np.linspace(-12, 12, 48001)
    edge = 4 + np.cbrt((20 - d**2) / 8)
    exact = np.trapezoid(stats.norm.pdf(d, 0, 2**0.5) * stats.norm.sf(edge, 0.5, 2**0.5), d)
    return lambda a, b: 20 - (a - b) ** 2 - 8 * (a + b - 4) ** 3, rc.Model({"a": x, "b": x}), exact


@pytest.mark.parametrize(
    ("problem", "samples"), [("RP89", 2000), ("RP8", 2000), (wrapped, 2000), (side_lobes, 4000)]
)
def test_the_interval_of_importance_sampling_covers(problem, samples):
    """The density does not depend on the seed, so it is found once."""
    one = PROBLEMS.get(problem)
    g, model, exact = (one.g, one.model, one.pf) if one else problem()
    state = LimitState(g, model)
    h = Anchors(state).density({}, False, None)
    results = [weigh_samples(state, h, samples, np.random.default_rng(s), False) for s in SEEDS]
    assert rc.importance_sampling(g, model, samples=samples, rng=7).interval == results[7].interval
    assert covers_95_percent(results, exact)


@pytest.mark.parametrize(("beta", "verify"), [(4.2, False), (2.5, True)])
def test_the_interval_of_subset_simulation_covers(beta, verify, found_by):
    """Its chains move alike in every direction, so one variable stands for a plane in many."""
    options = {"samples": 500, "runs": 10, "verify": verify}
    results = [
        found_by(rc.subset_simulation, lambda a: beta - a, PLANE, rng=s, **options) for s in SEEDS
    ]
    assert covers_95_percent(results, ndtr(-beta))


def test_the_interval_of_the_checked_answer_covers(found_by, monkeypatch):
    """Importance sampling gives it. Subset simulation only guides that, so a few runs will do."""
    few = FORMULA._replace(level=500, runs=(2, 2))
    monkeypatch.setattr("relcore.sampling.failure_probability.FORMULA", few)
    one, options = PROBLEMS["RP33"], {"cov": 0.03, "max_samples": 20_000}
    results = [found_by(rc.failure_probability, one.g, one.model, rng=s, **options) for s in SEEDS]
    assert covers_95_percent(results, one.pf)


def test_the_interval_is_scipys_exact_binomial_one():
    result = rc.monte_carlo(plane, PLANE, samples=5000, rng=0)
    expected = stats.binomtest(round(result.pf * 5000), 5000).proportion_ci()
    assert result.interval == approx(expected)


def test_the_history_is_the_running_count():
    seen = []

    def g(a, b):
        seen.append(plane(a, b))
        return seen[-1]

    history = rc.monte_carlo(g, PLANE, samples=50_000, rng=0).history
    failed = np.concatenate([block for block in seen if len(block) > 10]) <= 0
    assert history.samples[-1] == 50_000
    assert history.pf == approx([failed[:n].mean() for n in history.samples])


def test_no_failure_is_a_refusal_with_an_upper_bound():
    with pytest.raises(rc.ConvergenceError, match="None of 1,000 samples failed") as refusal:
        rc.monte_carlo(plane, PLANE, samples=1000, parameters={"beta": 6}, rng=0)
    assert refusal.value.result.interval == approx((0, 1 - 0.025 ** (1 / 1000)))


def test_memory_does_not_grow_with_the_samples():
    tracemalloc.start()
    rc.monte_carlo(plane, PLANE, samples=5 * 10**6, rng=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5 * 10**6  # less than a byte for each sample


@pytest.mark.parametrize(
    "method", [rc.monte_carlo, rc.importance_sampling, rc.subset_simulation, rc.failure_probability]
)
def test_correlated_lognormals_against_the_closed_form(method):
    R, S = rc.Lognormal(mean=10, cov=0.2), rc.Lognormal(mean=5, cov=0.3)
    model = rc.Model({"R": R, "S": S}, {("R", "S"): 0.5})
    variance = R.log_std**2 + S.log_std**2 - 2 * math.log1p(0.5 * 0.2 * 0.3)
    exact = ndtr((S.log_mean - R.log_mean) / math.sqrt(variance))
    result = method(lambda R, S: R - S, model, rng=3)
    assert abs(result.pf - exact) < 3 * result.std_error < 0.15 * exact
    assert method(lambda R, S: R - S, model, rng=3).pf == result.pf
    with pytest.raises(ValueError, match="only form and sorm solve a batch"):
        method(plane, PLANE, parameters={"beta": [1, 2]})


def test_the_checked_answer_says_whether_form_would_have_done():
    assert rc.failure_probability(plane, PLANE, rng=0).form_adequate
    curved = PROBLEMS["RP31"]
    result = rc.failure_probability(curved.g, curved.model, rng=0)
    assert not result.form_adequate
    assert f"its probability is {ndtr(-2) / result.pf:.3g} times" in result.notes[0]


def cliff(a, b):
    """Subset simulation by size follows the gentle slope, and never sees the cliff at b = 6."""
    return np.where(b > 6, -1, 8 - a)


def test_a_method_that_missed_a_mode_is_overruled_by_two_that_agree():
    result = rc.failure_probability(cliff, PLANE, rng=1)
    assert result.agree
    assert result.interval == approx((ndtr(-6), ndtr(-6)), rel=0.05, abs=0)
    assert result.estimates["subset simulation"].pf < result.pf / 100
    assert "overrule" in result.notes[0]


def test_a_disagreement_is_a_refusal_that_carries_the_estimate_believed():
    """A cliff with a far side is beyond the descent by sign, so nothing settles the dispute."""

    def ledge(a, b):
        return np.where(b < 7, cliff(a, b), 8 - a)

    with pytest.raises(rc.ConvergenceError, match="The methods disagree") as refusal:
        rc.failure_probability(ledge, PLANE, rng=1)
    result = refusal.value.result
    assert not result.agree
    assert result.pf == approx(ndtr(-6) - ndtr(-7), rel=0.05, abs=0)
    assert result.interval[0] < result.estimates["subset simulation"].pf < result.pf / 100


def test_a_pass_or_fail_function_is_not_biased_by_its_plateau():
    result = rc.subset_simulation(lambda a, b: np.sign(plane(a, b, 2.5)), PLANE, runs=200, rng=0)
    assert result.pf == approx(ndtr(-2.5), 0.06)


def test_a_precision_that_was_not_reached_is_noted():
    result = rc.failure_probability(plane, PLANE, cov=1e-4, max_samples=10**4, rng=0)
    assert [note.kind for note in result.notes] == ["precision"]


def test_certain_failure():
    with pytest.warns(rc.ReliabilityWarning, match="sign of g"):
        assert rc.failure_probability(lambda a: -1 - a**2, PLANE, rng=0).pf == 1


def test_a_bar_appears_only_on_a_long_run(monkeypatch, capsys):
    monkeypatch.delenv("RELCORE_PROGRESS", raising=False)
    monkeypatch.setattr("relcore.core.progress.PATIENCE", 1e6)
    rc.monte_carlo(plane, PLANE, samples=1000, rng=0)
    assert not capsys.readouterr().err
    monkeypatch.setattr("relcore.core.progress.PATIENCE", 0)
    rc.monte_carlo(plane, PLANE, samples=1000, rng=0)
    assert "Monte Carlo" in capsys.readouterr().err
    monkeypatch.setenv("RELCORE_PROGRESS", "0")
    rc.monte_carlo(plane, PLANE, samples=1000, rng=0)
    assert not capsys.readouterr().err


@pytest.mark.parametrize("samples", [0, -5, 2.5, "many", 1e11])
def test_a_bad_sample_count(samples):
    with pytest.raises(ValueError, match="samples must be"):
        rc.monte_carlo(plane, PLANE, samples=samples)
