"""The textbook's equations by themselves, against closed forms."""

import numpy as np
from pytest import approx
from scipy.special import ndtr

from relcore.systems import textbook


def test_independent_elements_and_their_bounds():
    p, nil = np.array([0.5, 0.2, 0.1]), np.zeros((3, 3))
    assert (textbook.series(p), textbook.parallel(p)) == approx((0.64, 0.01))
    assert textbook.series(np.array([1e-30, 2e-30])) == approx(3e-30, rel=1e-12, abs=0)
    assert textbook.simple(p, nil) == approx((0.5, 0.64))
    assert textbook.simple(p, nil - 0.1) == approx((0.5, 0.8))
    pairs = np.tril(np.outer(p, p), -1)
    assert textbook.ditlevsen(p, pairs, pairs) == approx((0.5 + 0.1 + 0.03, 0.5 + 0.1 + 0.05))


def test_at_full_correlation_a_pair_is_the_rarer_failure():
    least, most = textbook.hand_pairs(np.array([2.0, 2]), np.array([3.0, 2]), np.ones(2))
    assert least == approx(ndtr([-3, -2]))
    assert most == approx(least)


def test_exclusive_events_add_up_to_sheppards_formula():
    """Two planes through the origin, at an angle theta: either fails on 1/2 + theta / 2 pi."""
    alpha = np.array([[1.0, 0], [0.6, 0.8]])
    assert textbook.correlation(alpha) == approx(np.array([[1, 0.6], [0.6, 1]]))
    assert textbook.correlation(np.array([[1 + 1e-12], [-1]])).tolist() == [[1, -1], [-1, 1]]
    events = [{0: True}, {0: False, 1: True}]
    pf, _ = textbook.exclusive_sum(np.zeros(2), alpha, events, 1e-4)
    assert pf == approx(0.5 + np.arccos(0.6) / (2 * np.pi), rel=1e-3)
    pf, _ = textbook.exclusive_sum(np.array([1.0, 2]), np.eye(2), events, 1e-4)
    assert pf == approx(1 - ndtr(1) * ndtr(2), rel=1e-3)


def test_the_gradient_of_one_margins_index_is_its_alpha():
    alpha = np.array([[0.6, -0.8]])
    normal, slope = textbook.equivalent_alpha(lambda beta: 2 * sum(beta), 3.0, alpha, np.eye(2))
    assert (*normal, slope) == approx((0.6, -0.8, 2))
