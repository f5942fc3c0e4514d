"""A structure that more often fails than stands, against normal theory."""

import math

import pytest
from pytest import approx
from scipy.special import ndtr

import relcore as rc

MODEL = rc.Model({"R": rc.Normal(mean=20, std=4), "S": rc.Normal(mean=10, std=3)})


@pytest.mark.parametrize("reading", [9, 7, 6])
def test_a_reading_that_makes_failure_likely(reading):
    mean, variance = (20 / 16 + reading) * 16 / 17, 16 / 17
    gauge = rc.Measured(lambda R: R, [reading], std=1)
    found = rc.failure_probability(lambda R, S: R - S, MODEL, measured=gauge, rng=0)
    assert found.pf == approx(ndtr((10 - mean) / math.sqrt(variance + 9)), rel=0.04)


@pytest.mark.parametrize("method", [rc.monte_carlo, rc.importance_sampling, rc.active_learning])
def test_the_survivors_tell_which_variables_matter(method):
    found = method(lambda R, S: R - S - 20, MODEL, rng=0)
    assert found.importance["R"] == approx(16 / 25, abs=0.05)


def test_failures_alone_do_not():
    assert rc.subset_simulation(lambda R, S: R - S - 20, MODEL, rng=0).importance == {}
