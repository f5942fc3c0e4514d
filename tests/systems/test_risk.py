import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import stats
from scipy.special import ndtr, ndtri

import relcore as rc

PAIR, CHAIN = rc.Arrangement.k_out_of_n(2, 2), rc.Arrangement.k_out_of_n(1, 2)


@pytest.mark.parametrize("rho", [0, 0.4, 0.99, 1, [[1, 0.2, -0.3], [0.2, 1, 0.5], [-0.3, 0.5, 1]]])
def test_a_batch_of_systems_equals_a_loop(rho):
    beta, rule = (
        np.random.default_rng(0).uniform(-4, 6, (3, 2, 5)),
        rc.Arrangement.consecutive(2, 3),
    )
    batch = rc.system(beta, rho, rule).beta
    for at in np.ndindex(2, 5):
        assert batch[at] == approx(rc.system(beta[:, *at], rho, rule).beta, abs=1e-9)


def test_the_redundancy_of_an_independent_pair_in_closed_form():
    p, q = ndtr(-2), ndtr(-3)
    intact = -ndtri(p * q)
    assert rc.redundancy_index([2, 3], 0, PAIR) == approx(intact + ndtri(p + q - p * q))
    assert rc.redundancy_index([2, 3], 0, PAIR, damaged="weakest") == approx(intact - 2)
    assert rc.redundancy_index([2, 3], 0, PAIR, damaged=0) == approx(intact - 3)
    assert rc.redundancy_index([2, 3], 0.5, CHAIN) == 0


def test_risk_against_counting():
    beta, rule = np.array([1, 1.5, 0.5, 2]), rc.Arrangement.from_cut_sets([[0, 1], [1, 2], [3]], 4)
    z = np.random.default_rng(0).standard_normal((5, 10**6))
    failed = (z[0] + z[1:]) / 2**0.5 > beta[:, None]
    result = rc.risk(beta, 0.5, rule, direct=[1, 2, 3, 4], indirect=100)
    assert_allclose(result.direct, ndtr(-beta) * [1, 2, 3, 4])
    assert_allclose(result.indirect, 100 * (failed & rule.fails(failed)).mean(axis=1), rtol=0.03)
    assert rc.risk(np.tile(beta, (3, 1)).T, 0.5, rule, direct=1, indirect=1).total.shape == (4, 3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rc.redundancy_index([2, 3], 0, PAIR, damaged="some"), "damaged must be"),
        (lambda: rc.redundancy_index([2, 3], 0, PAIR, damaged=2), "from 0 to 1"),
        (lambda: rc.risk([2, 3], 0, PAIR, direct=-1, indirect=1), "direct must be"),
        (lambda: rc.risk([2, 3], 0, PAIR, direct=[1, 2, 3], indirect=1), "one number or 2"),
    ],
)
def test_bad_input_names_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_risk_needs_no_list_of_cut_sets():
    """Of independent elements, one fails with the system if six or more of the other 13 do."""
    p = ndtr(-1)
    found = rc.risk([1] * 14, 0, rc.Arrangement.k_out_of_n(7, 14), direct=0, indirect=1)
    assert_allclose(found.indirect, p * stats.binom.sf(5, 13, p))
