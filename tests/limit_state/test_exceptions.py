"""A limit state that raises, near the design point or far from it."""

import numpy as np
import pytest
from pytest import approx
from scipy import interpolate
from scipy.special import ndtr

import relcore as rc
from relcore import bridges
from relcore.limit_state.evaluation import LimitState

Z = rc.Normal(mean=0, std=1)
PLANE = rc.Model({"a": Z, "b": Z})


def ends_at(limit, kind):
    def g(a, b):
        if (a < -limit).any():
            raise kind("out of range")
        return 3 - b

    return g


@pytest.mark.parametrize(
    ("method", "kind"),
    [
        (rc.importance_sampling, ValueError),
        (rc.subset_simulation, AssertionError),  # only the descent by sign may pass over any kind
        (rc.failure_probability, ValueError),
    ],
)
def test_a_sampler_says_of_a_far_exception_what_form_does(method, kind):
    result = method(ends_at(5.5, kind), PLANE, rng=0)
    assert result.pf == approx(ndtr(-3), 0.15)
    assert result.notes == rc.form(ends_at(5.5, ValueError), PLANE).notes
    assert "too far out to matter: at trial points 5 or more" in result.notes[0]


def test_a_sampler_quotes_an_exception_that_is_nearer_than_the_failures():
    def g(a, b):
        assert (np.hypot(a + 4.6, b) > 0.02).all(), "a pocket"
        return 5 - b

    state = LimitState(g, PLANE)
    rows = state.at_far_points(np.array([[0, -4.6, 1, 0], [9, 0, 1, 3]]), "far points")
    assert rows[0] == approx([np.nan, np.nan, 4, 2], nan_ok=True)
    assert state.remarks(beta=5) == state.remarks() == [state.exception]
    assert "AssertionError: a pocket" in state.exception
    assert "too far out" in state.remarks(beta=3)[0]


def test_readings_do_not_bring_the_quotation_back():
    read = rc.Measured(lambda b: b, [0.5], std=1)
    (note,) = rc.failure_probability(ends_at(5.5, ValueError), PLANE, measured=read, rng=0).notes
    assert note == "The limit state is undefined only too far out to matter."


@pytest.mark.parametrize("verify", [True, False])
def test_a_refusal_shows_the_exception_that_kept_the_search_from_the_surface(verify):
    table = interpolate.interp1d([-40, 2.5], [-40, 2.5])
    with pytest.raises(rc.ConvergenceError, match="interpolation range"):
        rc.form(lambda a: 3 - table(a), PLANE, verify=verify)


def test_an_exception_as_near_as_the_design_point_is_shown_in_a_warning():
    with pytest.warns(rc.ReliabilityWarning, match="about as likely.*ValueError: out of range"):
        assert rc.form(ends_at(2.5, ValueError), PLANE).beta == approx(3)


def test_an_exception_too_far_out_to_matter_is_only_a_note():
    table = interpolate.interp1d([-5, 5], [-5, 5])
    result = rc.form(lambda a, b: 2.5 - table(a) + 0 * b, PLANE)
    assert result.beta == approx(2.5)
    (note,) = result.notes
    assert (note.kind, type(note)) == ("exception", rc.Note)
    assert "5 or more standard deviations" in note
    assert "Error" not in note


def test_a_batch_of_girders_is_not_told_to_check_its_units():
    def g(f_ck, M, area):
        section = {"depth": 1.5, "width": 2, "flange": 0.2, "web": 0.25}
        return bridges.prestressed_moment(area=area, stress=1700, strength=f_ck, **section) - M

    model = rc.Model({"f_ck": rc.Normal(mean=40, std=4), "M": rc.Normal(mean=7, std=0.9)})
    (note,) = rc.form(g, model, parameters={"area": [0.004, 0.0042]}).notes
    assert "too far out to matter" in note
    assert "units" not in note
