"""FOSM and SORM through their calls, against closed forms."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.special import ndtr

import relcore as rc

Z = rc.Normal(mean=0, std=1)
PLANE, SPACE = rc.Model(dict.fromkeys("ab", Z)), rc.Model(dict.fromkeys("abcd", Z))
#: A rotation that leaves no axis in place.
TURN = np.linalg.qr([[2, 1, 0, 1], [-1, 3, 1, 0], [1, 1, -2, 1], [1, -2, 1, 3]])[0]


def paraboloid(beta, kappa, side=1):
    def g(a, b, c, d):
        along, *across = (w * a + x * b + y * c + z * d for w, x, y, z in TURN)
        return 7 * side * (beta - along + sum(k * v**2 for k, v in zip(kappa, across)) / 2)

    return g


def second_order(beta, kappa):
    """The formulas of Breitung (1984), and of Hohenbichler and Rackwitz (1988)."""
    tail = stats.norm.sf(beta)
    return [
        tail / math.prod(math.sqrt(1 + psi * k) for k in kappa)
        for psi in (beta, stats.norm.pdf(beta) / tail)
    ]


def test_fosm_of_a_product_by_hand():
    """The slopes times the standard deviations are 5 x 4, 40 x 0.5 and -30."""
    variables = {
        "Y": rc.Lognormal(mean=40, std=4),
        "W": rc.Normal(mean=5, std=0.5),
        "M": rc.Gumbel(mean=100, std=30),
    }
    found = rc.fosm(lambda Y, W, M: Y * W - M, rc.Model(variables, {("Y", "M"): 0.25}))
    std = math.sqrt(20**2 + 20**2 + 30**2 - 2 * 0.25 * 20 * 30)
    assert_allclose([found.mean, found.std, found.beta], [100, std, 100 / std])
    assert_allclose(found.pf, stats.norm.sf(100 / std))


def test_fosm_takes_the_tangent_and_not_a_chord():
    model = rc.Model({"R": rc.Normal(mean=10, std=2)})
    assert_allclose(rc.fosm(lambda R: np.log(R / 5), model).beta, math.log(2) / 0.2)


@pytest.mark.parametrize("g", [lambda a: 3 - a**2, lambda a: a**2, lambda a: 1e6 + 1e-5 * a])
def test_fosm_refuses_a_margin_with_no_slope(g):
    with pytest.raises(ValueError, match="no slope"):
        rc.fosm(g, PLANE)


@pytest.mark.filterwarnings("ignore:overflow")
def test_fosm_refuses_a_variance_that_overflows():
    with pytest.raises(ValueError, match="FOSM has no index"):
        rc.fosm(lambda a: 1 + 1e200 * a, PLANE)


@pytest.mark.parametrize("side", [1, -1])
def test_sorm_on_a_turned_paraboloid(side):
    """If the origin fails, the formulas give the probability of the safe side."""
    kappa = np.array([-0.1, 0.15, 0.3])
    found = rc.sorm(paraboloid(2, kappa, side), SPACE)
    far_side = np.array([found.breitung, found.hohenbichler, found.pf, ndtr(-found.beta)])
    breitung, hohenbichler = second_order(2, kappa)
    assert_allclose(
        far_side if side > 0 else 1 - far_side, [breitung, *[hohenbichler] * 3], rtol=1e-5
    )
    assert_allclose(found.curvatures, np.sort(side * kappa), rtol=1e-5)
    assert not any("correction" in note for note in found.notes)
    assert any("fails at the medians" in note for note in found.notes) == (side < 0)


def test_sorm_on_a_batch_of_circles():
    """Failure is inside a circle of radius r, whose curvature is 1 / r."""
    r, beta = np.array([4.0, 6.0, 9.0]), np.array([1.5, 2.0, 3.0])
    found = rc.sorm(
        lambda a, b, r, beta: np.hypot(a + r + beta, b) - r,
        PLANE,
        parameters={"r": r, "beta": beta},
    )
    assert_allclose(found.curvatures, [1 / r], rtol=1e-4)
    expected = [second_order(distance, [k]) for distance, k in zip(beta, 1 / r)]
    assert_allclose(np.column_stack([found.breitung, found.hohenbichler]), expected, rtol=1e-4)


def test_the_curvature_does_not_need_a_point_exactly_on_the_surface():
    found = rc.sorm(lambda a, b: np.expm1(2 - a + 0.1 * b**2), PLANE, tolerance=0.01)
    assert_allclose(found.curvatures, 0.2, rtol=1e-3)


def test_sorm_of_many_variables_with_a_design_point_all_but_on_an_axis():
    def g(x0, x1, **others):
        return 2 - x0 - 1e-7 * x1 + 0.001 * (x1**2 + sum(x**2 for x in others.values()))

    found = rc.sorm(g, rc.Model({f"x{i}": Z for i in range(130)}), verify=False)
    assert_allclose([found.breitung, found.pf], second_order(2, [0.002] * 129), rtol=1e-4)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    ("g", "reason"),
    [
        (lambda a, b: 3 - a + 0.3 * abs(b), "no definite curvature"),
        (lambda a, b: 3 - a + 0.02 * abs(b) ** 1.5, "no definite curvature"),  # it is infinite
        (lambda a, b: 3 - a - 0.15 * b**2, "sphere"),  # 1 + psi kappa is 0.015
        (lambda a, b: 0.1 - a - 0.5 * b**2, "sphere"),  # Hohenbichler's probability is above one
    ],
)
def test_sorm_refuses_where_its_formulas_have_no_value(g, reason):
    with pytest.raises(rc.ConvergenceError, match=reason):
        rc.sorm(g, PLANE)


def test_a_batch_holds_nan_where_sorm_has_no_value():
    with pytest.warns(rc.ReliabilityWarning) as caught:
        found = rc.sorm(lambda a, b, k: 3 - a + k * b**2 / 2, PLANE, parameters={"k": [0.1, -0.3]})
    assert any("In 1 of 2 problems the index is nan" in str(one.message) for one in caught)
    assert_allclose(found.pf, [second_order(3, [0.1])[1], np.nan], rtol=1e-5)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("kappa", [(-0.25, 0, 0), (1.2, 1.2, 1.2)])
def test_sorm_doubts_a_large_correction(kappa):
    assert any("correction" in note for note in rc.sorm(paraboloid(3, kappa), SPACE).notes)
