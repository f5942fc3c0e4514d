"""Kinds of fault that users of Pystra, OpenTURNS, UQpy and scipy have reported.

Every expected value is a closed form, except where a test says otherwise.
"""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.special import ndtr

import relcore as rc


def N(mean, std):
    return rc.Normal(mean=mean, std=std)


def LN(mean, std):
    return rc.Lognormal(mean=mean, std=std)


SAMPLERS = [rc.monte_carlo, rc.importance_sampling, rc.subset_simulation, rc.failure_probability]


def guarded_root(X):
    if (X < 0).any():
        raise ValueError("X must not be negative")
    return np.sqrt(X) - 1


@pytest.mark.parametrize("verify", [True, False])
@pytest.mark.parametrize("g", [lambda X: np.sqrt(X) - 1, guarded_root])
def test_a_step_out_of_the_domain_is_shortened(g, verify):
    assert rc.form(g, rc.Model({"X": N(10, 2)}), verify=verify).beta == approx(4.5)


@pytest.mark.parametrize("method", SAMPLERS)
def test_a_nan_sample_is_an_error_that_shows_the_input(method):
    with pytest.raises(ValueError, match=r"nan at X=-\d"):
        method(lambda X: np.sqrt(X) - 1, rc.Model({"X": N(4, 2)}), rng=0)


def test_a_negative_mean_with_a_cov():
    load = rc.Gumbel(mean=-20, cov=0.2)
    assert load.std == 4
    assert rc.form(lambda S: -S, rc.Model({"S": load})).beta == approx(3.11470, abs=1e-5)
    with pytest.raises(ValueError, match="std cannot be negative"):
        rc.Gumbel(mean=-20, std=-4)


def test_gumbel_has_a_scale_and_not_a_rate():
    load = rc.Gumbel(mean=100, std=20)
    assert (load.location, load.scale) == approx((90.99894, 15.59394))
    assert rc.form(lambda S: 200 - S, rc.Model({"S": load})).pf == approx(9.2065e-4, 1e-4)


def test_a_lognormal_is_given_by_its_own_moments():
    R = LN(50, 15)
    assert (R.log_mean, R.log_std) == approx((3.868934, 0.293560), abs=1e-6)
    assert rc.form(lambda R: R - 20, rc.Model({"R": R})).beta == approx(2.97452, abs=1e-5)


@pytest.mark.parametrize("c", [2, N(2, 0), LN(2, 0)])
def test_a_constant_has_no_importance(c):
    result = rc.form(lambda R, S, c: R - S - c, rc.Model({"R": N(10, 1), "S": N(4, 1), "c": c}))
    assert result.beta == approx(math.sqrt(8))
    assert result.importance == approx({"R": 0.5, "S": 0.5, "c": 0})


@pytest.mark.parametrize("g", [lambda R, S: R - S, lambda **x: x["R"] - x["S"]])
def test_unused_variables_change_nothing(g):
    unused = {"a": rc.Gumbel(mean=5, std=2), "b": LN(3e7, 3e6), "c": LN(1e-3, 5e-4)}
    result = rc.form(g, rc.Model({"R": N(10, 1), "S": N(4, 1)} | unused))
    assert result.beta == approx(math.sqrt(18))
    assert [result.alpha[name] for name in unused] == [0, 0, 0]


def test_the_index_is_negative_when_the_origin_fails():
    assert rc.form(lambda R, S: R - S, rc.Model({"R": N(4, 3), "S": N(10, 4)})).beta == approx(-1.2)
    result = rc.form(lambda R: R - 8, rc.Model({"R": LN(10, 10)}))
    assert (result.beta, result.pf) == approx((-0.148255, 0.558929), abs=1e-6)


@pytest.mark.parametrize("seed", range(8))
def test_importance_sampling_takes_the_safe_side(seed):
    result = rc.importance_sampling(
        lambda X: X - 3, rc.Model({"X": N(0, 1)}), samples=2000, rng=seed
    )
    assert 1 - result.pf == approx(ndtr(-3), 0.15)


@pytest.mark.parametrize("k", [1, 1e-8, 1e12])
def test_derivatives_do_not_depend_on_units(k):
    model = rc.Model({"E": LN(2e11, 2e10), "I": LN(8e-6, 8e-7), "F": LN(1e4, 2e3)})
    result = rc.sorm(lambda E, I, F: k * (0.02 - 64 * F / (48 * E * I)), model)
    assert (result.form.beta, result.beta) == approx((3.640275, 3.640275), abs=1e-6)
    assert result.curvatures == approx([0, 0], abs=1e-6)


def test_correlations_that_the_distributions_cannot_have():
    pairs = dict.fromkeys([("a", "b"), ("a", "c"), ("b", "c")], -0.45)
    with pytest.raises(ValueError, match=r"a, b, c form a valid matrix.*normal space.*-0\.373"):
        rc.Model(dict.fromkeys("abc", LN(1, 0.8)), pairs)
    with pytest.raises(ValueError, match=r"a and b .* range is -0\.5 to 1"):
        rc.Model(dict.fromkeys("ab", LN(1, 1)), {("a", "b"): -0.7})


def test_nataf_near_perfect_correlation():
    variables = {"R": LN(10, 2), "S": LN(7, 2.1)}
    model = rc.Model(variables, {("R", "S"): 0.995})
    assert model.normal_correlation[0, 1] == approx(0.997394, abs=1e-6)
    assert rc.form(lambda R, S: R - S, model).beta == approx(3.915424, abs=1e-5)
    with pytest.raises(ValueError, match=r"0\.997676"):
        rc.Model(variables, {("R", "S"): 0.998})


@pytest.mark.parametrize("method", [rc.form, rc.fosm, rc.sorm, *SAMPLERS])
@pytest.mark.parametrize(
    "g",
    [
        lambda R, S: R - S if S > 0 else R,
        lambda R, S: min(R - S, R - 3),
        lambda R, S: math.log(R) - math.log(S),
        lambda R, S: np.min([R - S, R - 3]),
        lambda R, S: R - np.max([S, 0.5 * R]),
    ],
    ids=["if", "min", "math", "collapses the batch", "mixes the batch"],
)
def test_a_limit_state_written_for_scalars_is_refused(method, g):
    with pytest.raises(ValueError, match=r"np\.where"):
        method(g, rc.Model({"R": N(10, 1), "S": N(7, 1)}))


def test_the_cure_that_the_message_names_works():
    g = np.vectorize(lambda R, S: R - S if S > 0 else R)
    assert rc.form(g, rc.Model({"R": N(10, 1), "S": N(4, 1)})).beta == approx(math.sqrt(18))


@pytest.mark.filterwarnings("ignore:.*Phi.-beta:RuntimeWarning")  # these test the distance alone
def test_a_second_failure_region_is_found_and_sampled():
    def g(X, unused):
        return np.minimum(3.2 - X, 2 * (3 + X))

    model = rc.Model({"X": N(0, 1), "unused": N(0, 1)})
    assert rc.form(g, model, verify=False).beta == approx(3.2)
    result = rc.form(g, model)
    assert [result.beta, result.other_points[0].beta] == approx([3, 3.2])
    assert "stops at a farther point, at 3.200" in result.notes[0]
    assert rc.importance_sampling(g, model, rng=0).pf == approx(ndtr(-3) + ndtr(-3.2), 0.05)


@pytest.mark.parametrize(
    "method",
    [rc.form, rc.sorm, rc.importance_sampling, rc.subset_simulation, rc.failure_probability],
)
@pytest.mark.parametrize(
    ("R", "g"),
    [
        (LN(5, 1), lambda R: R),
        (rc.Uniform(lower=1, upper=2), lambda R: R - 1),
        (N(0, 1), lambda R: (R - 1) ** 2 + 0.1),
    ],
)
def test_what_cannot_fail_has_no_finite_index(method, R, g):
    with pytest.raises(rc.ConvergenceError, match=r"(?i)no failure|no method found"):
        method(g, rc.Model({"R": R}))


def test_a_tail_far_below_rounding():
    model = rc.Model({"S": rc.Gumbel(mean=10, std=2)})
    assert rc.form(lambda S: 90 - S, model).pf == approx(2.94541e-23, rel=1e-5, abs=0)
    assert rc.failure_probability(lambda S: 90 - S, model, rng=0).beta == approx(
        9.865215, abs=0.005
    )


def test_multinormal_tails():
    """The expected values are one-dimensional integrals."""
    assert rc.series([5] * 4, 0.5).pf == approx(1.141772e-6, rel=1e-6, abs=0)
    for beta, pf in [(5, 8.247086e-10), (7, 5.055735e-17), (9, 1.712707e-26)]:
        assert rc.parallel([beta, beta], 0.5).pf == approx(pf, rel=1e-6, abs=0)
        assert rc.bivariate_normal_cdf(-beta, -beta, 0.5) == approx(pf, rel=1e-6, abs=0)


@pytest.mark.filterwarnings("ignore:.*Phi.-beta:RuntimeWarning")  # these test the distance alone
def test_a_zero_gradient_is_survived_or_refused():
    model = rc.Model({"a": N(0, 1), "b": N(0, 1)})
    assert rc.form(lambda a, b: 3 - a * b, model).beta == approx(math.sqrt(6))
    with pytest.raises(rc.ConvergenceError, match="verify=True"):
        rc.form(lambda a, b: 3 - a * b, model, verify=False)


def test_a_vectorised_function_that_begins_with_an_integer_is_not_truncated():
    model = rc.Model({"R": N(250, 30), "S": N(100, 10)})
    result = rc.form(np.vectorize(lambda R, S: min(R / S, 2) - 1), model)
    assert (result.beta, result.status) == (approx(150 / math.hypot(30, 10)), "converged")


def test_whole_numbers_in_a_batch_neither_overflow_nor_stop_being_indices():
    model = rc.Model({"w": N(1, 1)})
    assert rc.form(
        lambda w, L: L**4 / 70_000**4 * 4 - w, model, parameters={"L": [70_000]}
    ).beta == approx([3])
    sizes = np.array([3.0, 5.0])
    assert rc.form(lambda w, k: sizes[k] - w, model, parameters={"k": [1, 0]}).beta == approx(
        [4, 2]
    )


@pytest.mark.parametrize("method", [rc.form, *SAMPLERS])
def test_a_branch_that_mixes_points_only_far_from_the_medians(method):
    model = rc.Model({"R": N(200, 20), "S": N(100, 20), "W": N(100, 30)})
    with pytest.raises(ValueError, match="mixes points"):
        method(lambda R, S, W: np.minimum(R - S, 230 - np.max([W, S])), model)


def test_a_narrow_band_of_failure_is_noted():
    with pytest.warns(rc.ReliabilityWarning, match="changes sign again"):
        result = rc.form(lambda f: abs(f - 2.1) - 0.01, rc.Model({"f": N(3, 0.3)}))
    assert any("changes sign again" in note for note in result.notes)


def test_a_default_does_not_hide_a_misspelt_constant():
    with pytest.raises(ValueError, match="Did you mean Wear"):
        rc.form(lambda R, wear=0: R - wear, rc.Model({"R": N(3, 1), "Wear": 0.3}))


def test_a_default_never_stands_in_for_a_name_that_is_nearly_in_the_model():
    model = rc.Model({"R": rc.Normal(mean=5, std=1), "kmod": 0.8})
    with pytest.raises(ValueError, match="Did you mean kmod"):
        rc.form(lambda R, k_mod=1: k_mod * R - 1, model)


@pytest.mark.parametrize("name", ["dead load", "Dead-load"])
def test_a_name_that_cannot_be_an_argument_is_explained(name):
    model = rc.Model({name: rc.Normal(mean=5, std=1)})
    with pytest.raises(ValueError, match="cannot use as an argument"):
        rc.form(lambda dead_load: 8 - dead_load, model)
    assert rc.form(lambda **x: 8 - x[name], model).beta == pytest.approx(3)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_wrong_units_that_fail_every_sample_are_named():
    model = rc.Model({"R": rc.Normal(mean=5, std=0.5), "S": rc.Normal(mean=2000, std=200)})
    assert "signs and units" in " ".join(
        rc.failure_probability(lambda R, S: R - S, model, rng=0).notes
    )


@pytest.mark.parametrize("spread", [0.2, 0], ids=["unequal", "tied"])
def test_a_corner_in_too_many_variables_for_any_ray_is_found_from_its_gradients(spread):
    """All 25 members must fail, each at its own index, so the corner is at their norm."""
    model = rc.Model({f"x{i}": N(0, 1) for i in range(25)})
    indices = 1 + spread * np.linspace(-1, 1, 25)[:, None]
    units = 1 + spread * np.linspace(0, 40, 25)[:, None]
    signs = (-1.0) ** np.arange(25)[:, None]

    def g(**x):
        return (units * (indices - signs * np.array(list(x.values())))).max(axis=0)

    with pytest.warns(rc.ReliabilityWarning, match="corner"):
        assert rc.form(g, model).beta == approx(np.linalg.norm(indices), abs=1e-3)
