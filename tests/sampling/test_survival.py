"""Failure given survival, against closed forms, quadrature and published values."""

import numpy as np
import pytest
from scipy import integrate, stats
from scipy.special import ndtr

import relcore as rc

X = rc.Normal(mean=0, std=1)
ONE, TWO = rc.Model({"x": X}), rc.Model({"x": X, "y": X})
R, S = rc.Lognormal(mean=400, cov=0.12), rc.Gumbel(mean=150, cov=0.2)


def over_resistance(f, low=1):
    return integrate.quad(lambda r: R.pdf(r) * f(r), low, 1500, epsabs=0, points=[low + 200])[0]


def year_after(n):
    past = rc.Maximum(S, n=n)
    exact = over_resistance(lambda r: past.cdf(r) * S.sf(r)) / over_resistance(past.cdf)
    model = rc.Model({"R": R, "S": S, "past": past})
    return lambda R, S: R - S, lambda R, past: R - past, model, exact


def proof_load(load, unit):
    exact = over_resistance(S.sf, load) / R.sf(load)
    return lambda R, S: R - S, lambda R: unit * (R - load), rc.Model({"R": R, "S": S}), exact


def between(low, high):
    """Of those below `high`, the share above `low`."""
    exact = (ndtr(-low) - ndtr(-high)) / ndtr(high)
    return lambda x: low - x, lambda x: high - x, ONE, exact


CASES = {
    "the year after thirty": lambda: year_after(30),
    "a proof load": lambda: proof_load(350, 1),
    "a proof load in other units": lambda: proof_load(350, 1e9),
    "a proof load that few survive": lambda: proof_load(600, 1e-9),
    "a thin band far out": lambda: between(4.5, 4.52),
    "failure is nearly certain": lambda: between(-3, 1),
    "evidence of something else": lambda: (lambda x: 4 - x, lambda y: y - 3, TWO, ndtr(-4)),
    "a verdict of pass or fail": lambda: (
        lambda x: 3 - x,
        lambda x: np.where(x < 3.2, 1.0, 0.0),
        *between(3, 3.2)[2:],
    ),
    "g is undefined where h fails": lambda: (
        lambda x: np.sqrt(x + 1) - 0.1,
        lambda x: x + 1,
        ONE,
        (ndtr(-0.99) - ndtr(-1)) / ndtr(1),
    ),
    "the evidence closes the nearer of two modes": lambda: (
        lambda x, y: np.minimum(3 - x, 4.5 - y),
        lambda x: 2.9 - x,
        TWO,
        ndtr(-4.5),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_it_agrees_with_the_exact_answer(name):
    g, h, model, exact = CASES[name]()
    result = rc.failure_probability(g, model, survived=h, cov=0.02, rng=0)
    assert result.cov < 0.03
    assert abs(result.pf - exact) < 4 * result.std_error
    assert result.interval[0] < result.pf < result.interval[1]
    assert result.estimates[result.method].pf == result.estimates[result.method].history.pf[-1]
    assert result.estimates[result.method].pf == result.pf


def test_a_bar_that_carried_its_proof_load():
    """Faber's bar. The two ends of the band give 0.00494 in closed form."""
    model = rc.Model({"f": rc.Normal(mean=350, std=np.hypot(17.5, 10)), "area": 10.0})
    result = rc.failure_probability(
        lambda f, area, load: f * area - load,
        model,
        survived=lambda f, area, proof: f * area - proof,
        parameters={"load": 3041.5, "proof": 3000},
        rng=0,
    )
    assert result.pf == pytest.approx(0.00494, rel=0.03)
    assert "FORM" not in repr(result)


def test_a_measurement_as_survival():
    """Straub's example: a likelihood, above a uniform variable. Quadrature gives 4.491."""
    resistance = rc.Weibull(shape=3, scale=10)
    model = rc.Model({"R": resistance, "U": rc.Uniform(lower=0, upper=1)})
    result = rc.failure_probability(
        lambda R: R - 2, model, survived=lambda R, U: -((6 - R) ** 2) / 2 - np.log(U), rng=0
    )
    assert result.beta == pytest.approx(4.491, abs=0.01)


def test_the_interval_counts_the_error_of_the_evidence_too():
    """With half of the survivors failing, a and b are equally uncertain."""
    g, h, model, exact = between(-0.7, 0)
    options = {"survived": h, "cov": 0.2, "max_samples": 1000}
    results = [rc.failure_probability(g, model, rng=seed, **options) for seed in range(25)]
    errors = [(result.pf - exact) / result.std_error for result in results]
    assert 0.65 < np.sqrt(np.mean(np.square(errors))) < 1.35
    for result in results:
        assert np.ptp(result.interval) == pytest.approx(2 * 1.96 * result.std_error, rel=0.1)


def test_unlikely_evidence_on_another_variable_changes_nothing():
    result = rc.failure_probability(lambda x: 2 - x, TWO, survived=lambda y: y - 4, rng=0)
    assert (result.pf, result.notes) == (pytest.approx(ndtr(-2), rel=0.04), ())


def test_a_failure_that_the_evidence_makes_certain():
    with pytest.warns(rc.ReliabilityWarning, match="Every survivor"):
        result = rc.failure_probability(lambda x: 1 - x, ONE, survived=lambda x: x - 2, rng=0)
    assert 0.99 < result.interval[0] < result.pf == 1


@pytest.mark.parametrize(
    ("h", "message"),
    [
        (lambda x: -1 - x**2, "evidence cannot happen"),
        (lambda x: 0 * x, "evidence cannot happen"),
        (lambda x: x > 1, "In survived: .*real margin"),
        (lambda z: z, "In survived: .*z, which is not in the model"),
        (3000, "must be a limit state"),
    ],
)
def test_bad_evidence_names_its_cause(h, message):
    with pytest.raises(ValueError, match=message):
        rc.failure_probability(lambda x: 3 - x, ONE, survived=h, rng=0)


def test_evidence_that_rules_failure_out():
    with pytest.raises(rc.ConvergenceError, match="among the survivors"):
        rc.failure_probability(lambda x: 3 - x, ONE, survived=lambda x: 3 - x, rng=0)


def test_a_parameter_that_neither_takes_is_refused():
    with pytest.raises(ValueError, match="does not take the parameter load"):
        rc.failure_probability(lambda x: 3 - x, ONE, survived=lambda x: x, parameters={"load": 1})


def test_evidence_about_a_discrete_and_a_conditional_variable():
    """x is normal about a fair coin. Bayes's rule gives the chance of tails, once x < 0."""
    x = rc.Conditional(lambda coin: stats.norm(coin, 1))
    model = rc.Model({"coin": stats.bernoulli(0.5), "x": x})
    result = rc.failure_probability(
        lambda coin: 0.5 - coin, model, survived=lambda x: -x, cov=0.03, rng=0
    )
    assert result.pf == pytest.approx(ndtr(-1) / (ndtr(-1) + 0.5), abs=4 * result.std_error)


def test_a_margin_that_is_infinite_at_the_medians():
    def g(x):
        return np.where(x < 1.5, np.inf, 2 - x)

    result = rc.failure_probability(g, ONE, survived=lambda x: x + 1, cov=0.03, rng=0)
    assert result.pf == pytest.approx(ndtr(-2) / ndtr(1), abs=4 * result.std_error)


def test_a_margin_of_zero_is_a_failure_and_only_that():
    die = rc.Model({"n": stats.randint(1, 7)})
    result = rc.failure_probability(lambda n: 6 - n, die, survived=lambda n: n - 4, cov=0.03, rng=0)
    assert result.pf == pytest.approx(0.5, abs=4 * result.std_error)  # a six, of five and six


def test_undefined_evidence_is_named_and_g_is_not_blamed():
    def h(y):
        return np.where(y < -2, np.nan, y + 1)

    with pytest.raises(ValueError, match=r"`survived` is nan at y=-[2-5]"):
        rc.failure_probability(lambda x: 3 - x, TWO, survived=h, rng=0)
