"""Updating on readings, against closed forms and quadrature."""

import numpy as np
import pytest
from scipy import stats
from scipy.stats import norm

import relcore as rc
from relcore import solvers
from relcore.sampling.posterior_charts import Chart

X = rc.Normal(mean=0, std=1)
Z = np.linspace(-9, 9, 3601)
PLANE = rc.Model({"R": rc.Normal(mean=20, std=4), "S": rc.Normal(mean=10, std=3)})


def updated(g, model, measured, **options):
    return rc.failure_probability(g, model, measured=measured, **{"cov": 0.02, "rng": 0} | options)


def test_normal_readings_of_a_normal_strength_have_a_closed_form():
    readings, errors = np.array([25, 23, 27.5]), np.array([3, 2, 5])
    precision = 4**-2 + (errors**-2.0).sum()
    mean = (20 / 16 + readings @ errors**-2.0) / precision
    result = updated(lambda R, S: R - S, PLANE, rc.Measured(lambda R: R, readings, std=errors))
    assert result.pf == pytest.approx(norm.sf((mean - 10) / (1 / precision + 9) ** 0.5), rel=0.08)
    assert result.updated.mean["R"] == pytest.approx(mean, abs=0.1)
    assert result.updated.std["R"] == pytest.approx(precision**-0.5, rel=0.05)
    assert result.updated.samples["R"].std() == pytest.approx(precision**-0.5, rel=0.05)
    assert result.importance["S"] == pytest.approx(9 / (9 + 1 / precision), abs=0.05)
    assert result.agree
    assert not result.notes
    assert "mean after" in repr(result)


@pytest.mark.parametrize(("count", "std"), [(3, 0.4), (60, 0.002)])
def test_precise_readings_leave_a_thin_curved_ridge(count, std):
    A, B = rc.Normal(mean=0.2, std=0.05), rc.Uniform(lower=0.5, upper=0.9)
    Q = rc.Gumbel(mean=4, cov=0.12)
    readings = 9.2 + std * np.random.default_rng(5).standard_normal(count)
    # Quadrature over B and the loss at 45 years, in which the ridge is straight.
    b, error = np.linspace(0.5, 0.9, 801)[:, None], std / count**0.5
    loss = 12 - readings.mean() + error * Z[::6]
    weights = A.pdf(loss / 45**b) / 45**b * norm.pdf(Z[::6])
    exact = np.average(Q.sf(12 - loss * (75 / 45) ** b), weights=weights)
    gauged = rc.Measured(lambda A, B: 12 - A * 45**B, readings, std=std)
    model = rc.Model({"A": A, "B": B, "Q": Q})
    result = updated(lambda A, B, Q: 12 - A * 75**B - Q, model, gauged)
    assert result.pf == pytest.approx(exact, rel=0.08)
    assert not result.notes


def test_readings_at_many_dates_are_a_regression():
    t = np.arange(1.0, 41)
    readings = 0.5 - 0.3 * t + 0.05 * np.random.default_rng(1).standard_normal(40)
    design = np.column_stack([np.ones(40), t]) / 0.05
    covariance = np.linalg.inv(np.eye(2) + design.T @ design)
    mean, at = covariance @ design.T @ readings / 0.05, np.array([1, 60])
    limit = at @ mean - 4 * (at @ covariance @ at) ** 0.5
    gauged = rc.Measured(lambda a, b, t: a + b * t, readings, std=0.05, parameters={"t": t})
    result = updated(lambda a, b: a + 60 * b - limit, rc.Model({"a": X, "b": X}), gauged)
    assert result.pf == pytest.approx(norm.sf(4), rel=0.08)


def test_a_reading_with_two_explanations_keeps_both():
    x = np.linspace(-3, 3, 60001)
    exact = np.average(norm.sf(5 + x), weights=norm.pdf(x, 0.3) * norm.pdf(x**2, 4, 0.002))
    model = rc.Model({"x": rc.Normal(mean=0.3, std=1), "y": X})
    result = updated(lambda x, y: 5 + x - y, model, rc.Measured(lambda x: x**2, [4], std=0.002))
    assert result.pf == pytest.approx(exact, rel=0.08)


def test_a_reading_that_levels_off_leaves_the_tail_of_the_model():
    exact = np.average(norm.sf(2 * (Z + 6)), weights=norm.pdf(Z) * norm.pdf(np.exp(Z), 0.5, 0.3))
    model = rc.Model({"x": X, "y": X})
    gauged = rc.Measured(lambda x: np.exp(x), [0.5], std=0.3)
    assert updated(lambda x, y: x + 6 - y / 2, model, gauged).pf == pytest.approx(exact, rel=0.08)


@pytest.mark.parametrize("found", [False, True])
def test_an_inspection_has_the_likelihood_of_its_outcome(found):
    def detection(x):
        return -np.expm1(-np.exp(x) / 2)

    likelihood = detection(Z) if found else 1 - detection(Z)
    exact = np.average(norm.sf((3.5 - Z) / 0.3), weights=norm.pdf(Z) * likelihood)
    outcome = (rc.Measured.found if found else rc.Measured.nothing_found)(detection)
    result = updated(lambda x, y: 3.5 - x - 0.3 * y, rc.Model({"x": X, "y": X}), outcome)
    assert result.pf == pytest.approx(exact, rel=0.08)


def test_evidence_that_rules_one_mode_out_leaves_the_one_that_it_hid():
    clear = rc.Measured.nothing_found(lambda x: norm.cdf(10 * (x - 1.5)))
    result = updated(
        lambda x, y: np.minimum(3 - x, 1e3 * (4.5 - y)), rc.Model({"x": X, "y": X}), clear
    )
    assert result.pf == pytest.approx(norm.sf(4.5), rel=0.08)


def test_named_modes_in_any_units_beside_a_proof_load():
    model = rc.Model({"x": X, "y": X, "z": X})
    result = updated(
        lambda x, y, z: {"a": 1e5 * (4 - x - y), "b": (4.5 - z) / 1e3},
        model,
        [rc.Measured(lambda x: x, [-0.3], std=0.001)],
        survived=lambda z: z - 1,
    )
    exact = {"a": norm.sf(4.3), "b": norm.sf(4.5) / norm.sf(1)}
    assert {name: m.pf for name, m in result.modes.items()} == pytest.approx(exact, rel=0.15)
    assert result.pf == pytest.approx(sum(exact.values()), rel=0.08)
    assert result.governing == "b"


def test_a_discrete_variable_is_updated_by_bayes_rule():
    kinds, shares, S = np.array([140, 170, 210]), [0.02, 0.18, 0.8], rc.Gumbel(mean=105, std=13)
    model = rc.Model({"R": stats.rv_discrete(values=(kinds, shares)), "S": S})
    exact = np.average(S.sf(kinds), weights=shares * norm.pdf(kinds, 175, 12))
    result = updated(lambda R, S: R - S, model, rc.Measured(lambda R: R, [175], std=12))
    assert result.pf == pytest.approx(exact, rel=0.08)
    assert not result.notes


def test_a_reading_reaches_a_variable_through_its_correlation():
    model = rc.Model({"x": X, "y": X}, {("x", "y"): 0.8})
    result = updated(lambda y: 3 - y, model, rc.Measured(lambda x: x, [1], std=1e-3))
    assert result.pf == pytest.approx(norm.sf(2.2 / 0.6), rel=0.08)


def test_a_solver_may_stand_in_g():
    solver = solvers.Function(lambda R, S: R - S)
    gauged = rc.Measured(lambda R: R, [25], std=3)
    result = rc.failure_probability(lambda R, S: solver(R=R, S=S), PLANE, measured=gauged, rng=0)
    assert result.pf == pytest.approx(norm.sf(13.2 / np.hypot(2.4, 3)), rel=0.3)
    assert result.evaluations < 30_000


@pytest.mark.parametrize(
    ("readings", "words"), [([38, 39], "conflict with the model"), ([15, 20, 25], "scatter")]
)
def test_a_conflict_is_named(readings, words):
    with pytest.warns(rc.ReliabilityWarning, match=words) as caught:
        updated(lambda R, S: R - 2 * S, PLANE, rc.Measured(lambda R: R, readings, std=1))
    assert {warning.message.note.kind for warning in caught} == {"conflict"}


def test_a_flaw_that_the_model_all_but_excludes_is_a_conflict():
    found = rc.Measured.found(lambda x: norm.cdf(3 * (x - 6)))
    with pytest.warns(rc.ReliabilityWarning, match="survived or found"):
        result = updated(lambda x, y: 7 - x - y, rc.Model({"x": X, "y": X}), found)
    exact = np.average(norm.sf(7 - Z), weights=norm.pdf(Z) * norm.cdf(3 * (Z - 6)))
    assert result.pf == pytest.approx(exact, rel=0.08)


def test_a_chart_is_inverted_and_has_the_density_that_it_claims():
    def residuals(u):
        return (np.exp(u[:1]) + u[1:] ** 2 / 4 - 1) / 0.01

    chart = Chart(residuals, np.zeros(2), np.array([[100.0, 0]]))
    v = np.array([[0.5, -1, 2], [1.2, 0.3, -0.9]])
    u, density = chart.u(v)
    assert chart.v(u)[0] == pytest.approx(v, abs=1e-5)
    across = (chart.u(v + np.array([[1e-3], [0]]))[0] - u)[0] / 1e-3  # the map is triangular
    assert density == pytest.approx(-(v**2).sum(axis=0) / 2 - np.log(abs(across)), abs=1e-4)
    assert abs(residuals(u)[0]) == pytest.approx(abs(v[0]), abs=0.15)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: rc.Measured([1, 2], lambda R: R, std=1), "function"),
        (lambda: rc.Measured(lambda R: R, [], std=1), "one or more"),
        (lambda: rc.Measured(lambda R: R, [1, np.nan], std=1), "nan"),
        (lambda: rc.Measured(lambda R: R, [1, 2], std=0), "positive"),
        (lambda: rc.Measured(lambda R: R, [1, 2], std=[1, 2, 3]), "one to a reading"),
        (lambda: rc.Measured(lambda R, t: R, [1, 2], std=1, parameters={"t": [1]}), "one to a"),
        (lambda: rc.Measured(lambda T: T, [1], std=1), "In measured.*needs T"),
        (lambda: rc.Measured(lambda R: {"a": R}, [1], std=1), "one value"),
        (lambda: rc.Measured.nothing_found(lambda R: R), "between 0 and 1"),
        (lambda: rc.Measured.nothing_found(lambda R: (R - 12) ** 0.5 / 10), "evidence is nan"),
        (lambda: [8.9, 8.4], "must be a Measured"),
    ],
)
def test_bad_evidence_is_refused_by_its_cause(make, words):
    with pytest.raises(ValueError, match=words):
        updated(lambda R, S: R - S, PLANE, make(), max_samples=10**4)


def test_evidence_that_cannot_happen_is_refused():
    with pytest.raises(rc.ConvergenceError, match="cannot happen"):
        updated(lambda R, S: R - S, PLANE, rc.Measured.nothing_found(lambda R: 1 + 0 * R))


def test_masked_readings_and_parameters_are_not_used_in_silence():
    values = np.ma.masked_greater([260.0, 270, 400], 350)
    with pytest.raises(ValueError, match="masked entries"):
        rc.Measured(lambda R: R, values, std=30)
    model = rc.Model({"R": rc.Normal(mean=300, std=30)})
    with pytest.raises(ValueError, match="parameter S has masked"):
        rc.form(lambda R, S: R - S, model, parameters={"S": values})
