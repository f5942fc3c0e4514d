"""What must hold for any input, tried on inputs that Hypothesis draws from a fixed seed."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats
from scipy.special import ndtr

import relcore as rc
from relcore import bridges

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=30)

RESISTANCES = [rc.Normal, rc.Lognormal, rc.Weibull, rc.Gamma]
LOADS = [rc.Normal, rc.Lognormal, rc.Gumbel, rc.Gamma]
OTHERS = [rc.GumbelMin, rc.Frechet, rc.Exponential, rc.Rayleigh, rc.Pareto, rc.Laplace, rc.Uniform]


def between(low, high):
    """Numbers of three decimals, so that a failing example can be read and typed."""
    return st.integers(round(1000 * low), round(1000 * high)).map(lambda n: n / 1000)


def several(elements, n):
    return st.lists(elements, min_size=n, max_size=n).map(np.array)


units = between(-6, 9).map(lambda power: 10**power)
families = st.sampled_from([*RESISTANCES, rc.Gumbel, *OTHERS])


@st.composite
def beams(draw):
    """The family, mean and cov of each variable of `bending`, and the correlation of the loads."""
    variables = {
        "Y": (draw(st.sampled_from(RESISTANCES)), draw(between(30, 45)), draw(between(0.05, 0.1))),
        "W": (rc.Lognormal, 5, draw(between(0.02, 0.05))),
        "D": (rc.Normal, 40, draw(between(0.05, 0.1))),
        "L": (draw(st.sampled_from(LOADS)), 50, draw(between(0.15, 0.3))),
    }
    return variables, {("D", "L"): draw(between(-0.3, 0.6))}


def bending(Y, W, D, L):
    return Y * W - D - L


def model_of(beam, order="YWDL", **unit):
    variables, correlation = beam
    made = {
        name: family(mean=mean * unit.get(name, 1), cov=cov)
        for name, (family, mean, cov) in variables.items()
    }
    return rc.Model({name: made[name] for name in order}, correlation)


def indices(g, model):
    return [method(g, model).beta for method in (rc.fosm, rc.form, rc.sorm)]


@st.composite
def systems(draw):
    """Indices, and the loadings of margins on one common cause, so that rho_ij = a_i a_j."""
    n = draw(st.integers(2, 5))
    return draw(several(between(0.5, 5), n)), draw(several(between(-0.95, 0.95), n))


def correlation_of(loadings):
    return np.outer(loadings, loadings) + np.diag(1 - loadings**2)


def exact_series(beta, loadings):
    """Given the common cause, the margins are independent. It is integrated out on a grid."""
    t = np.linspace(-12, 12, 1201)
    p = ndtr((np.outer(t, loadings) - beta) / np.sqrt(1 - loadings**2))
    first_to_fail = p * np.cumprod(np.column_stack([np.ones_like(t), 1 - p[:, :-1]]), axis=1)
    return np.trapezoid(stats.norm.pdf(t) * first_to_fail.sum(axis=1), t)


# Units


@seeded
@given(beams(), units, units, units)
def test_an_index_does_not_depend_on_units(beam, stress, volume, margin):
    moment = stress * volume
    converted = model_of(beam, Y=stress, W=volume, D=moment, L=moment)
    found = indices(lambda Y, W, D, L: margin * bending(Y, W, D, L), converted)
    assert_allclose(found, indices(bending, model_of(beam)), atol=1e-4)


@settings(seeded, max_examples=10)
@given(beams(), units, units)
def test_a_seeded_simulation_does_not_depend_on_units(beam, stress, volume):
    """The load is doubled, so that a few samples suffice."""
    moment = stress * volume
    models = model_of(beam, L=2), model_of(beam, Y=stress, W=volume, D=moment, L=2 * moment)
    for method, options in [
        (rc.importance_sampling, {"samples": 2000}),
        (rc.subset_simulation, {"samples": 500, "runs": 5}),
    ]:
        first, second = (method(bending, model, rng=0, **options) for model in models)
        assert abs(first.pf - second.pf) < first.std_error / 10


@seeded
@given(families, between(0.02, 0.8), units, between(-5, 5))
def test_a_quantile_is_in_the_unit_of_the_mean(family, cov, unit, z):
    found = family(mean=unit, cov=cov).from_standard(z) / unit
    assert_allclose(found, family(mean=1, cov=cov).from_standard(z), rtol=1e-9, atol=1e-12)


@seeded
@given(between(0, 3), units, st.sampled_from(["bottom", "uniform"]))
def test_a_plastic_modulus_is_a_length_cubed(loss, unit, pattern):
    plates = {"depth": 84, "flange_width": 29, "flange_thickness": 2.2, "web_thickness": 1.5}
    converted = bridges.ISection(**{name: unit * size for name, size in plates.items()})
    found = converted.plastic_modulus(unit * loss, pattern=pattern) / unit**3
    expected = bridges.ISection(**plates).plastic_modulus(loss, pattern=pattern)
    assert_allclose(found, expected, atol=1e-7)


# Order


@seeded
@given(beams(), st.permutations("YWDL"))
def test_an_index_does_not_depend_on_the_order_of_the_variables(beam, order):
    found = indices(bending, model_of(beam, order))
    assert_allclose(found, indices(bending, model_of(beam)), atol=1e-4)


@seeded
@given(systems(), st.data())
def test_a_system_does_not_depend_on_the_order_of_its_elements(system, data):
    beta, loadings = system
    order = data.draw(st.permutations(range(len(beta))))
    for method in (rc.series, rc.parallel):
        first = method(beta, correlation_of(abs(loadings)))
        second = method(beta[order], correlation_of(abs(loadings)[order]))
        assert_allclose(first.pf, second.pf, rtol=1e-3)


@seeded
@given(st.lists(between(0.5, 5), min_size=2, max_size=6, unique=True), st.data())
def test_bounds_do_not_depend_on_the_order_in_which_unequal_modes_are_listed(beta, data):
    beta, loadings = np.array(beta), data.draw(several(between(-0.95, 0.95), len(beta)))
    order = data.draw(st.permutations(range(len(beta))))
    found = rc.ditlevsen_bounds(beta[order], correlation_of(loadings[order]))
    assert_allclose(found, rc.ditlevsen_bounds(beta, correlation_of(loadings)), rtol=1e-12)


# Bounds


@settings(seeded, max_examples=100)
@given(systems())
def test_bounds_bracket_the_exact_value(system):
    beta, loadings = system
    exact, rho = exact_series(beta, loadings), correlation_of(loadings)
    for lower, upper in [
        rc.simple_bounds(beta, rho),
        rc.ditlevsen_bounds(beta, rho),
        rc.ditlevsen_bounds(beta, rho, pairs="hand"),
    ]:
        assert lower * (1 - 1e-9) <= exact <= upper * (1 + 1e-9)


@seeded
@given(between(-8, 8), between(-8, 8), between(-1, 1), between(-1, 1))
def test_a_joint_probability_rises_with_the_correlation_between_frechets_bounds(h, k, a, b):
    """Slepian's inequality, and the bounds that hold for any two events."""
    weaker, stronger = rc.bivariate_normal_cdf(h, k, sorted([a, b]))
    least = max(ndtr(min(h, k)) - ndtr(-max(h, k)), 0)
    chain = np.array([least, weaker, stronger, ndtr(min(h, k))])
    assert (chain[:-1] <= chain[1:] * (1 + 1e-11)).all()


@seeded
@given(several(between(0.5, 5), 4), between(0, 1))
def test_a_system_is_safer_the_more_elements_must_fail(beta, rho):
    """The sum of P(k or more fail) over k is the mean number that fail, which is sum p_i."""
    pf = np.array([rc.system(beta, rho, rc.Arrangement.k_out_of_n(k, 4)).pf for k in (1, 2, 3, 4)])
    assert (pf[1:] <= pf[:-1] * (1 + 1e-9)).all()
    assert_allclose(pf.sum(), ndtr(-beta).sum(), rtol=1e-8)


# Maps that invert


@settings(seeded, max_examples=100)
@given(families, units, between(0.02, 0.8), between(-4, 4), between(1, 50))
def test_the_map_of_a_variable_inverts(family, mean, cov, z, n):
    parent = family(mean=mean, cov=cov)
    for variable in (parent, rc.Truncated(parent, lower=mean), rc.Maximum(parent, n=n)):
        x = variable.from_standard(z)
        assert_allclose(variable.to_standard(x), z, atol=1e-6)
        assert_allclose([variable.cdf(x), variable.sf(x)], ndtr([z, -z]), rtol=1e-5)


@seeded
@given(
    several(families, 3),
    several(units, 3),
    several(between(-0.6, 0.6), 3),
    several(between(-2.5, 2.5), 3),
)
def test_the_map_of_a_correlated_model_inverts(kinds, means, loadings, u):
    variables = {name: kind(mean=mean, cov=0.2) for name, kind, mean in zip("abc", kinds, means)}
    rho = correlation_of(loadings)
    pairs = {("a", "b"): rho[0, 1], ("a", "c"): rho[0, 2], ("b", "c"): rho[1, 2]}
    model = rc.Model(variables, pairs)
    assert_allclose(model.to_standard(model.from_standard(u)), u, atol=1e-7)


@settings(seeded, max_examples=10)
@given(beams(), between(2.5, 4.5))
def test_a_calibrated_factor_gives_the_target_index(beam, target):
    def g(Y, W, D, L, phi):
        return bending(Y, W / phi, D, L)

    model = model_of(beam)
    phi = rc.calibrate(g, model, target=target, bracket=(0.3, 2.0)).value
    assert_allclose(rc.form(g, model, parameters={"phi": phi}).beta, target, atol=1e-4)
