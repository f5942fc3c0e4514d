"""Programs whose input or output has few digits: the right index, or a refusal."""

import math
import sys

import pytest
from pytest import approx

import relcore as rc
from relcore import solvers

MODEL = rc.Model({"R": rc.Normal(mean=200, std=20), "Q": rc.Normal(mean=100, std=20)})
EXACT = 100 / math.hypot(20, 20)


def program(template, result, form=".12e"):
    command = ["awk", f'{{ R = $1; Q = $2; printf "%{form}", {result} }}', "in"]
    return solvers.Program(command, template=template, input_file="in", pattern=r"(\S+)")


@pytest.mark.parametrize("method", [rc.form, rc.fosm])
@pytest.mark.parametrize("template", ["${R:10.4f} ${Q:10.4f}", "${R:.2f} ${Q}", "${R:.3e} ${Q}"])
def test_the_step_grows_to_suit_the_template(method, template):
    assert method(program(template, "R - Q"), MODEL).beta == approx(EXACT, abs=0.02)


@pytest.mark.parametrize("method", [rc.form, rc.fosm])
def test_a_step_that_the_template_hides_is_refused(method):
    model = rc.Model({"R": rc.Normal(mean=200, std=0.1), "Q": rc.Normal(mean=199.5, std=0.1)})
    with pytest.raises(ValueError, match="writes R to too few digits"):
        method(program("${R:.1f} ${Q}", "R - Q"), model)


@pytest.mark.parametrize("method", [rc.form, rc.fosm])
def test_a_result_of_one_or_two_digits_is_refused(method):
    ratio = program("${R} ${Q}", "0.01 * Q / R", ".4f")
    with pytest.raises(rc.ConvergenceError, match="three significant"):
        method(lambda R, Q: 0.01 - ratio(R=R, Q=Q), MODEL)


def test_a_round_result_at_the_medians_is_not_taken_for_a_coarse_one():
    ratio = program("${R} ${Q}", "Q / R", ".8g")
    assert rc.form(lambda R, Q: 1 - ratio(R=R, Q=Q), MODEL).beta == approx(EXACT, abs=1e-3)


def test_a_pattern_that_is_no_regular_expression():
    with pytest.raises(ValueError, match="not a regular expression"):
        solvers.Program([sys.executable], template="${x}", input_file="in", pattern="(a")
