"""Modes that fail together: in a thin wedge, or where their surfaces have bent."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.special import ndtr

import relcore as rc
from relcore import solvers
from relcore.core.notes import Doubt, announce

Z = rc.Normal(mean=0, std=1)
PLANE = rc.Model({"a": Z, "b": Z})
BOTH = rc.Arrangement.k_out_of_n(2, 2)
GRID = np.linspace(-10, 10, 20001)
WEIGHTS = stats.norm.pdf(GRID) / 1000


@pytest.mark.parametrize("dt", [1e-2, 1e-4, 5e-5, 1e-5, 1e-6])
def test_the_outcrossing_rate_is_rices(dt):
    load = rc.Normal(mean=3, std=0.5)
    model = rc.Model(
        {"R": rc.Normal(mean=5, std=0.3), "A": load, "B": load},
        {("A", "B"): np.exp(-((dt / 10) ** 2))},
    )
    modes = {"now": lambda R, A: A - R, "next": lambda R, B: R - 0.01 * dt - B}
    speed = 0.5 * np.sqrt(2) / 10
    mean_approach = speed * stats.norm.pdf(0.01 / speed) + 0.01 * ndtr(0.01 / speed)
    rice = stats.norm.pdf(0, 2, np.hypot(0.3, 0.5)) * mean_approach
    assert rc.system_form(modes, model, BOTH).pf / dt == approx(rice, rel=0.005)


@pytest.mark.parametrize(
    ("gap", "closed_by"), [(1e-8, 5), (1e-12, -3), (1e-12, 0), (1e-12, 5), (1e-14, 0)]
)
def test_a_thin_wedge_equals_the_bivariate_integral(gap, closed_by):
    beta = 3 + closed_by * np.sqrt(2 * gap)
    exact = rc.bivariate_normal_cdf(3, -beta, gap - 1)
    assert rc.parallel([-3, beta], gap - 1).pf == approx(exact, rel=0.01, abs=0)
    matrix = np.eye(3)
    matrix[0, 1] = matrix[1, 0] = gap - 1
    assert rc.parallel([-3, beta, 1], matrix).pf == approx(exact * ndtr(-1), rel=0.01, abs=0)


def parabolas(c):
    """Two modes in different units, and their joint probability on a fine grid."""
    modes = {"1": lambda a, b: 2.5 - a + c * b**2, "2": lambda a, b: 1e3 * (2.5 - b + c * a**2)}
    a = np.linspace(-10, 10, 1500)[:, None]
    both = (modes["1"](a, a.T) <= 0) & (modes["2"](a, a.T) <= 0)
    mass = stats.norm.pdf(a[:, 0]) * 20 / 1499
    return modes, PLANE, mass @ both @ mass


SQUARE = rc.Model(dict.fromkeys("ab", rc.Uniform(lower=-1, upper=1)))
TRIANGLE = {"1": lambda a, b: 0.1 - 0.2 * a - b, "2": lambda a, b: 0.1 - 0.2 * a + b}
FACING = {"1": lambda a, b: 2 - a - 0.2 * b**2, "2": lambda a, b: 2 + a - 0.2 * b**2}


@pytest.mark.parametrize(
    ("modes", "model", "exact"),
    [
        (TRIANGLE, SQUARE, 0.0125),  # its area over the square's
        (FACING, PLANE, WEIGHTS @ np.maximum(2 * ndtr(0.2 * GRID**2 - 2) - 1, 0)),
        parabolas(0.04),
        parabolas(-0.12),
    ],
)
def test_curved_surfaces_are_sampled_where_they_meet(modes, model, exact):
    result = rc.system_form(modes, model, BOTH)
    assert abs(result.pf - exact) < result.error < 0.1 * exact
    assert ndtr(-result.beta) == approx(result.pf)
    assert "sampling the real modes" in result.notes[0]


@pytest.mark.parametrize(("k", "n"), [(2, 2), (2, 4), (6, 6)])
def test_ordinary_members_keep_their_planes_and_an_honest_error(k, n):
    R, S = rc.Lognormal(mean=100, cov=0.15), rc.Gumbel(mean=45, cov=0.25)
    model = rc.Model({f"R{i}": R for i in range(n)} | {"S": S})
    modes = {f"R{i}": lambda i=i, **x: x[f"R{i}"] - x["S"] for i in range(n)}
    arrangement = rc.Arrangement.k_out_of_n(k, n)
    result = rc.system_form(modes, model, arrangement)
    planes = rc.system([m.beta for m in result.modes.values()], result.correlation, arrangement)
    exact = WEIGHTS @ stats.binom.sf(k - 1, n, R.cdf(S.from_standard(GRID)))
    assert (result.pf, result.notes) == (approx(planes.pf, rel=1e-3), ())
    assert abs(result.pf - exact) < result.error < 0.02 * exact


def test_what_sampling_cannot_settle_is_in_doubt():
    modes, *_ = parabolas(0.04)
    with pytest.warns(rc.ReliabilityWarning, match="rough check"):
        rc.system_form({name: solvers.Function(g) for name, g in modes.items()}, PLANE, BOTH)
    with pytest.warns(rc.ReliabilityWarning, match="never seen to fail together"):
        rc.system_form(parabolas(0.12)[0], PLANE, BOTH)
    with pytest.warns(rc.ReliabilityWarning, match="good to"):
        rc.system_form(
            {"1": lambda a, b: 2 - a + 0 * np.sqrt(3 - b), "2": lambda b: 2 - b}, PLANE, BOTH
        )


def test_the_doubts_of_a_mode_are_passed_on_under_its_name(monkeypatch):
    def doubtful(*arguments, **options):
        return replace(
            rc.form(*arguments, **options),
            notes=announce([Doubt("corner", "Unsure."), rc.Note("sign", "So.")]),
        )

    monkeypatch.setattr("relcore.design_point.system_form.form", doubtful)
    with pytest.warns(rc.ReliabilityWarning) as heard:
        result = rc.system_form({"shear": lambda a: 3 - a}, PLANE)
    assert [str(warning.message) for warning in heard] == ["shear: Unsure."]
    assert result.notes == ("shear: Unsure.", "shear: So.")
    assert [(type(n), n.kind) for n in result.notes] == [(Doubt, "corner"), (rc.Note, "sign")]
