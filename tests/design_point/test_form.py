import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import integrate, optimize, stats
from scipy.special import ndtr

import relcore as rc

Z = rc.Normal(mean=0, std=1)
GIRDER = {
    "R": rc.Lognormal(nominal=300, bias=1.12, cov=0.10),
    "D": rc.Normal(mean=100, std=10),
    "L": rc.Gumbel(mean=60, cov=0.25),
}
CORRELATION = {("D", "L"): 0.3}


def margin(R, D, L, year=0):
    return R * (1 - 0.002 * year) - D - L


def normals(n):
    return rc.Model({f"x{i}": Z for i in range(n)})


def nearest_by_slsqp(constraints, n):
    return optimize.minimize(
        lambda u: u @ u,
        np.full(n, 0.1),
        constraints={"type": "ineq", "fun": lambda u: -constraints(u)},
        tol=1e-11,
    )


def test_correlated_normals_equal_the_closed_form():
    model = rc.Model(
        {"R": rc.Normal(mean=10, std=2), "S": rc.Normal(mean=4, std=1)}, {("R", "S"): 0.4}
    )
    beta = 6 / math.sqrt(4 + 1 - 2 * 0.4 * 2)
    result = rc.form(lambda R, S: R - S, model)
    assert result.beta == approx(beta)
    assert result.alpha == approx({"R": -2 / 5**0.5, "S": 1 / 5**0.5})
    assert result.design_point["R"] == approx(result.design_point["S"])
    assert rc.fosm(lambda R, S: R - S, model).beta == approx(beta)


def test_fosm_changes_with_the_way_g_is_written_and_form_does_not():
    model = rc.Model({"R": rc.Normal(mean=10, std=1), "S": rc.Normal(mean=5, std=1)})
    assert rc.fosm(lambda R, S: np.log(R / S), model).beta == approx(math.log(2) / 0.05**0.5)
    assert rc.form(lambda R, S: np.log(R / S), model).beta == approx(5 / 2**0.5)
    with pytest.raises(ValueError, match="no slope"):
        rc.fosm(lambda x0, x1: 3 - x0 * x1, normals(2))


def test_the_design_point_equals_a_general_optimisers():
    model = rc.Model(GIRDER, CORRELATION)
    expected = nearest_by_slsqp(lambda u: margin(**model.from_standard(u)) / 100, 3)
    result = rc.form(margin, model)
    assert result.beta == approx(expected.fun**0.5, abs=1e-7)
    assert_allclose(result.u, expected.x, atol=1e-3)


def test_an_unused_variable_follows_the_one_it_is_correlated_with():
    result = rc.form(lambda b: 3 - b, rc.Model({"a": Z, "b": Z}, {("a", "b"): 0.5}))
    assert result.design_point == approx({"a": 1.5, "b": 3})
    assert result.alpha == {"a": 0, "b": 1}


def test_a_batch_equals_a_loop():
    model, years = rc.Model(GIRDER, CORRELATION), np.array([[0, 50, 100], [200, 300, 400]])
    batch = rc.form(margin, model, parameters={"year": years})
    assert batch.beta.shape == batch.status.shape == (2, 3)
    assert batch.beta[1, 2] < 0
    for at in np.ndindex(2, 3):
        one = rc.form(margin, model, parameters={"year": years[at]})
        assert batch.beta[at] == approx(one.beta, abs=1e-8)
        assert batch.design_point["L"][at] == approx(one.design_point["L"], 1e-4)
        assert batch.sensitivity.std["L"][at] == approx(one.sensitivity.std["L"], 1e-3)
        assert_allclose(batch.history.beta[: len(one.history.beta), *at], one.history.beta)


def test_a_batch_marks_the_problems_without_an_answer():
    model = rc.Model({"R": rc.Uniform(lower=1, upper=2)})
    with pytest.warns(rc.ReliabilityWarning, match="In 1 of 2 problems"):
        result = rc.form(lambda R, S: R - S, model, parameters={"S": [0.5, 1.1]})
    assert list(result.status) == ["no surface found", "converged"]
    assert_allclose(result.pf, [np.nan, 0.1], rtol=1e-6)


@pytest.mark.filterwarnings("ignore:.*Phi.-beta:RuntimeWarning")  # these test the distance alone
def test_a_large_batch_switches_to_the_nearer_mode():
    b = np.linspace(2, 4, 2001)
    result = rc.form(
        lambda x0, x1, b: np.minimum(3 - x0, 5 * (b + x1)), normals(2), parameters={"b": b}
    )
    assert_allclose(result.beta, np.minimum(b, 3), atol=1e-5)
    assert_allclose(result.other_points[0].beta, np.maximum(b, 3), atol=1e-5)


@pytest.mark.parametrize("moment", ["mean", "std"])
@pytest.mark.parametrize("name", GIRDER)
def test_sensitivities_equal_differences_of_whole_solves(name, moment):
    def beta(change):
        old = GIRDER[name]
        moments = {"mean": old.mean, "std": old.std}
        moments[moment] += change
        return rc.form(margin, rc.Model(GIRDER | {name: type(old)(**moments)}, CORRELATION)).beta

    found = getattr(rc.form(margin, rc.Model(GIRDER, CORRELATION)).sensitivity, moment)[name]
    assert found == approx((beta(0.01) - beta(-0.01)) / 0.02, 2e-4)


def test_a_scipy_variable_is_shifted_and_stretched_for_its_sensitivity():
    result = rc.form(lambda S: 10 - S, rc.Model({"S": stats.norm(4, 2)}))
    assert (result.sensitivity.mean["S"], result.sensitivity.std["S"]) == approx((-0.5, -1.5))


def test_the_history_starts_at_the_origin_and_ends_at_the_design_point():
    result = rc.form(margin, rc.Model(GIRDER))
    assert not result.history.u[0].any()
    assert_allclose(result.history.u[-1], result.u, atol=1e-4)


def test_evaluations_are_counted_and_the_callers_points_are_safe():
    seen = []

    def g(R, D, L):
        seen.append(len(R))
        R -= D + L
        return R

    result = rc.form(g, rc.Model(GIRDER))
    assert result.evaluations == sum(seen)
    assert result.beta == approx(rc.form(margin, rc.Model(GIRDER)).beta)


@pytest.mark.parametrize("seed", range(12))
def test_units_and_the_order_of_variables_change_nothing(seed):
    rng = np.random.default_rng(seed)
    kinds = [rc.Normal, rc.Lognormal, rc.Gumbel, rc.Weibull, rc.Gamma, rc.Frechet]
    families, covs = rng.choice(kinds, 4), rng.uniform(0.05, 0.2, 4)
    correlation = {("a", "c"): rng.uniform(-0.4, 0.4), ("c", "d"): rng.uniform(0, 0.6)}

    def solve(order, units, scale):
        variables = {"abcd"[i]: families[i](mean=units[i], cov=covs[i]) for i in order}

        def g(a, b, c, d):
            return scale * (4 * a * b / units[0] / units[1] - c / units[2] - d / units[3])

        return rc.form(g, rc.Model(variables, correlation))

    plain = solve(range(4), np.ones(4), 1)
    other = solve(rng.permutation(4), 10 ** rng.uniform(-9, 9, 4), 10 ** rng.uniform(-12, 12))
    assert other.beta == approx(plain.beta, abs=1e-6)
    assert other.alpha == approx(plain.alpha, abs=1e-3)


@pytest.mark.parametrize("n", [2, 5, 20, 50])
@pytest.mark.parametrize("combine", [np.min, np.max])
@pytest.mark.filterwarnings("ignore:.*Phi.-beta:RuntimeWarning")  # these test the distance alone
def test_random_planes_of_very_different_slopes(combine, n):
    """The nearest of several planes is known; the corner between them comes from SLSQP."""
    rng = np.random.default_rng(n)
    for _ in range(4):
        a = rng.standard_normal((4, n)) + 1.5 * (combine is np.max)
        a /= np.linalg.norm(a, axis=1, keepdims=True)
        b, slope = rng.uniform(2.5, 4, (4, 1)), 10 ** rng.uniform(-1, 1, (4, 1))

        def g(a=a, b=b, slope=slope, **x):
            return combine(slope * (b - a @ np.array(list(x.values()))), axis=0)

        corner = nearest_by_slsqp(lambda u, a=a, b=b: b[:, 0] - a @ u, n).fun ** 0.5
        expected = b.min() if combine is np.min else corner
        assert rc.form(g, normals(n)).beta == approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("g", "n", "beta"),
    [
        (lambda x0, x1, x2: np.where(x0 + x1 + x2 > 6, -1, 1), 3, 12**0.5),
        (lambda x0, x1, x2: np.round(6.005 - x0 - x1 - x2, 2), 3, 12**0.5),
        (lambda x0, x1: np.maximum(4 - x0 - x1, 0), 2, 8**0.5),
        (lambda x0, x1, x2: (x0 - 2) ** 2 + (x1 - 2) ** 2 + (x2 + 1) ** 2 - 0.25, 3, 2.5),
        (lambda **x: 30 - sum(v**2 for v in x.values()), 5, 30**0.5),
        (lambda x0, x1: 4 - x0 - x1**2, 2, 3.75**0.5),
        (lambda x0, x1: np.exp(-3 * (x0 + x1)) - np.exp(-18), 2, 18**0.5),
        (lambda x0, x1: np.where(x0 < 5, 3 - x0 - 0 * x1, -np.inf), 2, 3),
        (lambda x0, x1: x0 - x1, 2, 0),
        (lambda x0, x1: x0 * x1 - 3, 2, -(6**0.5)),
    ],
    ids=[
        "pass or fail",
        "rounded",
        "flat at zero",
        "island",
        "sphere",
        "saddle",
        "exponential",
        "infinite",
        "through the origin",
        "origin fails, no gradient",
    ],
)
@pytest.mark.filterwarnings("ignore:.*Phi.-beta:RuntimeWarning")  # these test the distance alone
def test_awkward_shapes_with_a_closed_form(g, n, beta):
    assert rc.form(g, normals(n)).beta == approx(beta, abs=1e-3)


@pytest.mark.filterwarnings("ignore:.*Phi.-beta:RuntimeWarning")  # these test the distance alone
def test_a_saddle_is_not_reported_as_a_design_point():
    result = rc.form(lambda x0, x1: 4 - x0 - x1**2, normals(2))
    assert [p.beta for p in result.other_points] == approx([result.beta])


def test_a_noisy_function_is_solved_with_a_wider_step():
    def g(R, D, L):
        return np.round(margin(R, D, L), 3)

    result = rc.form(g, rc.Model(GIRDER), verify=False, step=0.01, tolerance=1e-3)
    assert result.beta == approx(rc.form(margin, rc.Model(GIRDER)).beta, abs=2e-3)


@pytest.mark.parametrize("sign", [1, -1])
def test_sorm_on_a_paraboloid(sign):
    def g(x0, x1, x2):
        return sign * (3 - x0 + 0.1 * (x1 + x2) ** 2 / 2 - 0.03 * (x1 - x2) ** 2 / 2)

    result = rc.sorm(g, normals(3))
    assert_allclose(result.curvatures, sorted([sign * 0.2, sign * -0.06]), atol=1e-6)
    far_side = [p if sign > 0 else 1 - p for p in (result.breitung, result.hohenbichler)]
    assert far_side[0] == approx(ndtr(-3) / math.sqrt(1.6 * 0.82), 1e-5)
    exact, _ = integrate.dblquad(
        lambda a, b: np.exp(-(a * a + b * b) / 2) * ndtr(-3 - 0.1 * a * a + 0.03 * b * b),
        -8,
        8,
        -8,
        8,
    )
    assert far_side[1] == approx(exact / (2 * math.pi), 0.02)


def test_a_batch_of_sorm_equals_a_loop_and_marks_a_refusal():
    def g(x0, x1, x2, kappa):
        return 3 - x0 + kappa * (x1**2 + 0.5 * x2**2) / 2

    with pytest.warns(rc.ReliabilityWarning, match="In 1 of 3 problems"):
        batch = rc.sorm(g, normals(3), parameters={"kappa": [0.3, -0.1, -0.32]})
    loop = [rc.sorm(g, normals(3), parameters={"kappa": k}).beta for k in (0.3, -0.1)]
    assert_allclose(batch.beta, [*loop, np.nan])
    assert "3 problems" in repr(batch)


def test_sorm_refuses_a_sphere_and_accepts_one_variable():
    with pytest.raises(rc.ConvergenceError, match="sphere"):
        rc.sorm(lambda x0, x1: 9 - x0**2 - x1**2, normals(2))
    assert rc.sorm(lambda x0: 3 - x0, normals(1)).beta == approx(3)


@pytest.mark.parametrize(
    ("g", "options", "message"),
    [
        (lambda R, d: R - d, {}, "needs d, which is not in the model. Did you mean D"),
        (margin, {"parameters": {"years": 1}}, "does not take the parameter years"),
        (margin, {"parameters": {"R": 1}}, "both a random variable and a parameter"),
        (margin, {"parameters": {"year": [1, np.nan]}}, "year is empty or holds a nan"),
        (margin, {"parameters": {"year": np.zeros(100_001)}}, "limit is 100,000"),
        (lambda R, a, b: R - a - b, {"parameters": {"a": [1, 2], "b": [1, 2, 3]}}, "broadcast"),
        (lambda *x: x[0], {}, "by name"),
        (lambda R, D: R < D, {}, "returned bool"),
        (lambda R: None, {}, "returned None"),
        (lambda R: np.sqrt(-R), {}, "nan at the medians, R=334"),
        (lambda R: R - 300 + np.random.default_rng().random(len(R)), {}, "random numbers"),
        (margin, {"step": 0}, "step must be positive"),
    ],
)
def test_bad_input_names_the_cause(g, options, message):
    with pytest.raises(ValueError, match=message):
        rc.form(g, rc.Model(GIRDER), **options)
