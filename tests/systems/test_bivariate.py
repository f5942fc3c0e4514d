import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import ndtr

import relcore as rc


def conditional_integral(h, k, rho):
    """The integral of phi(t) Phi((k - rho t) / sqrt(1 - rho^2)) up to h, in 20 digits."""
    with mp.workdps(20):
        h, k, rho = map(mp.mpf, (h, k, rho))
        spread = mp.sqrt(1 - rho**2)

        def f(t):
            return mp.npdf(t) * mp.ncdf((k - rho * t) / spread)

        edges = {h - mp.mpf(2) ** e for e in range(-12, 6)} | {h}
        edges |= {t for j in range(-8, 9) if (t := k / rho + j * spread) < h}
        scale = max(map(f, edges))
        return float(
            scale * mp.quad(lambda t: f(t) / scale, sorted(edges), method="gauss-legendre")
        )


@pytest.mark.parametrize("rho", [-0.9, -0.3, 0.01, 0.6, 0.95, 0.999999])
@pytest.mark.parametrize(("h", "k"), [(-3, -3), (-8, -5), (-7, 7), (-2, 2.001), (1, 2), (-25, 3)])
def test_full_relative_accuracy(h, k, rho):
    assert_allclose(rc.bivariate_normal_cdf(h, k, rho), conditional_integral(h, k, rho), rtol=1e-11)


def test_closed_forms():
    rho = np.linspace(-1, 1, 21)
    assert_allclose(rc.bivariate_normal_cdf(0, 0, rho), 0.25 + np.arcsin(rho) / 2 / np.pi, 1e-13)
    h, k = np.array([-20, -3, 1, np.inf]), np.array([[-12], [2]])
    assert_allclose(rc.bivariate_normal_cdf(h, k, 0), ndtr(h) * ndtr(k), 1e-12)
    assert_allclose(rc.bivariate_normal_cdf(h, k, 1), ndtr(np.minimum(h, k)), 1e-15)
    assert_allclose(rc.bivariate_normal_cdf([1, -1], 0.5, -1), [ndtr(1) - ndtr(-0.5), 0], 1e-14)


@pytest.mark.parametrize("arguments", [(0, 0, 1.1), (np.nan, 0, 0), ("0", 0, 0)])
def test_bad_input(arguments):
    with pytest.raises(ValueError, match=r"between -1 and 1|numbers only"):
        rc.bivariate_normal_cdf(*arguments)
