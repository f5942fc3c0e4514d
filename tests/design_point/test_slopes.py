"""A rounded result must not pass for one that ignores a variable. The margin is linear."""

import math

import numpy as np
import pytest
from pytest import approx

import relcore as rc
from relcore import solvers

VARIABLES = {"w": rc.Normal(mean=20, std=3), "R": rc.Normal(mean=1600, std=120)}
MODEL, EXACT = rc.Model(VARIABLES), 600 / math.hypot(120, 150)


def rounded(decimals, **options):
    moment = solvers.Function(lambda w: round(50 * w, decimals), **options)
    return lambda R, w, phi=1: R / phi - moment(w=w)


@pytest.mark.parametrize("method", [rc.fosm, rc.form, rc.sorm])
@pytest.mark.parametrize("decimals", [-1, 0, 1])
@pytest.mark.parametrize("correlation", [{}, {("w", "R"): 0.3}])
def test_a_hidden_slope_is_refused(method, decimals, correlation):
    with pytest.raises(rc.ConvergenceError, match=r"slope of g with w .*`digits`"):
        method(rounded(decimals), rc.Model(VARIABLES, correlation))


def test_so_it_is_in_a_plain_function_a_batch_a_mode_and_a_calibration():
    for call in (
        lambda: rc.fosm(lambda R, w: R - np.round(50 * w, 2), MODEL),
        lambda: rc.form(rounded(2), MODEL, parameters={"phi": [0.9, 1]}),
        lambda: rc.form({"bending": rounded(2), "other": lambda R: R - 100}, MODEL),
        lambda: rc.calibrate(rounded(2), MODEL, target=3.5),
    ):
        with pytest.raises(rc.ConvergenceError, match="slope of g with w"):
            call()


@pytest.mark.parametrize("method", [rc.fosm, rc.form, rc.sorm])
def test_the_true_digits_give_the_index(method):
    assert method(rounded(2, digits=6), MODEL).beta == approx(EXACT, abs=0.01)


@pytest.mark.parametrize("method", [rc.fosm, rc.form])
@pytest.mark.parametrize("onset", [20.01, 21, 40])
def test_a_variable_that_acts_only_farther_out_is_no_rounding(method, onset):
    extra = solvers.Function(lambda w: 1000 + 50 * max(w - onset, 0))
    assert method(lambda R, w: R - extra(w=w), MODEL).beta == approx(5)


@pytest.mark.parametrize("power", [2, 3])
def test_nor_is_one_whose_tangent_is_level(power):
    assert rc.fosm(lambda R, w: R - 1000 - (w - 20) ** power, MODEL).beta == approx(5)


@pytest.mark.parametrize("method", [rc.fosm, rc.form])
@pytest.mark.parametrize("tread", [1, 2, 2.5, 4])
def test_a_table_with_wide_steps_is_refused_on_an_edge_or_between_two(method, tread):
    for offset in (0, 0.5):
        moment = solvers.Function(lambda w, o=offset: 50 * tread * math.floor(w / tread + o))
        with pytest.raises(rc.ConvergenceError, match="slope of g with w"):
            method(lambda R, w, moment=moment: R - moment(w=w), MODEL)


def test_digits_that_a_solver_claims_and_has_not():
    with pytest.raises(rc.ConvergenceError, match="slope of g with w"):
        rc.form(rounded(0, digits=8), MODEL)


def test_a_check_that_no_variable_enters_beside_a_solver():
    moment = solvers.Function(lambda w: 50 * w)
    found = rc.form(lambda R, w: {"bending": R - moment(w=w), "slenderness": 1.0}, MODEL)
    assert (found.beta, found.modes["slenderness"].beta) == (approx(EXACT), math.inf)
