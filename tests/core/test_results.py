"""What every result has. It reads as text and as a table, and a user's names stay text."""

from functools import cache

import numpy as np
import pytest
from scipy.special import ndtr

import relcore as rc

NAME = "<b>R</b>"
MODEL = rc.Model({NAME: rc.Normal(mean=5, std=1), "c": 2})


def g(phi=1.0, **x):
    return x[NAME] - x["c"] * phi


RESULTS = {
    "model": lambda: MODEL,
    "fosm": lambda: rc.fosm(g, MODEL),
    "form": lambda: rc.form(g, MODEL),
    "batch": lambda: rc.form(g, MODEL, parameters={"phi": np.linspace(1, 2, 30)}),
    "sorm": lambda: rc.sorm(g, MODEL),
    "monte carlo": lambda: rc.monte_carlo(g, MODEL, rng=0),
    "checked": lambda: rc.failure_probability(g, MODEL, rng=0),
    "calibration": lambda: rc.calibrate(g, MODEL, target=3),
    "series": lambda: rc.series([3, 4], 1),
    "bounds": lambda: rc.simple_bounds([3, 4]),
    "system form": lambda: rc.system_form({NAME: g}, MODEL),
    "margin": lambda: rc.equivalent_margin([3], [[1]], rc.Arrangement.k_out_of_n(1, 1)),
    "arrangement": lambda: rc.Arrangement.consecutive(2, 4),
}
SHOWN = {"model": "Normal", "monte carlo": "95% interval", "arrangement": "{0, 1} or {1, 2}"}


@cache
def result_of(kind):
    return RESULTS[kind]()


@pytest.mark.parametrize("kind", RESULTS)
def test_a_result_shows_its_answer(kind):
    result = result_of(kind)
    text, html = repr(result), result._repr_html_()
    assert SHOWN.get(kind, "3.000") in text
    assert SHOWN.get(kind, "3.000") in html
    assert "<table>" in html
    assert NAME not in html
    assert (NAME in text) == ("&lt;b&gt;R" in html)


@pytest.mark.parametrize(
    "kind", [k for k in RESULTS if k not in ("model", "bounds", "arrangement")]
)
def test_a_result_has_the_common_fields_and_cannot_be_changed(kind):
    result = result_of(kind)
    assert isinstance(result, rc.Result)
    assert result.method
    assert result.pf == pytest.approx(ndtr(-result.beta))
    assert (result.evaluations > 0) == (kind not in ("series", "margin"))
    assert all(isinstance(note, rc.Note) for note in result.notes)
    if kind in ("monte carlo", "checked", "series"):
        assert result.interval[0] <= result.pf <= result.interval[1]
    else:  # an approximation claims none
        assert getattr(result, "interval", None) is None
    with pytest.raises(AttributeError):
        result.pf = 0
    with pytest.raises(TypeError, match="positional"):
        type(result)(*vars(result).values())


def test_the_interval_of_an_integral_holds_the_truth_nineteen_times_in_twenty():
    """With rho_ij = a_i a_j they are independent given one normal, so quadrature serves."""
    rng, t, held = np.random.default_rng(0), np.linspace(-12, 12, 2401), []
    for n in rng.integers(3, 9, 200):
        a, beta = rng.uniform(-0.5, 0.95, n), rng.uniform(1, 4, n)
        given_t = ndtr((np.outer(t, a) - beta) / np.sqrt(1 - a**2)).prod(axis=1)
        exact = np.trapezoid(given_t * np.exp(-(t**2) / 2), t) / np.sqrt(2 * np.pi)
        low, high = rc.parallel(beta, np.outer(a, a) + np.diag(1 - a**2)).interval
        assert high < 1.02 * low
        held.append(low <= exact <= high)
    assert np.mean(held) >= 0.95


def test_planes_claim_no_interval_for_curved_modes():
    """A sum of gammas is a gamma, and its plane has a third of its probability."""
    model = rc.Model(dict.fromkeys("abc", rc.Gamma(shape=2, scale=0.5)))
    result = rc.system_form({"sum": lambda a, b, c: 9 - a - b - c}, model)
    assert (result.interval, result.error) == (None, None)
