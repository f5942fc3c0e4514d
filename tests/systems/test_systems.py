import itertools
import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats
from scipy.special import log_ndtr, ndtr

import relcore as rc


def exact(kind, beta, loadings):
    """With correlations l_i l_j the elements are independent given one normal: a single sum."""
    own = np.sqrt(1 - loadings[:, None] ** 2)
    t = np.arange(-30, 30, own.min() / 8)  # the rule is exact once it resolves the sharpest step
    reserve = (beta[:, None] - loadings[:, None] * t) / own
    if kind is rc.series:
        given = -np.expm1(log_ndtr(reserve).sum(axis=0))
    else:
        given = np.exp(log_ndtr(-reserve).sum(axis=0))
    return np.trapezoid(stats.norm.pdf(t) * given, t)


def matrix(loadings):
    return np.where(np.eye(len(loadings)), 1, np.outer(loadings, loadings))


@pytest.mark.parametrize(("kind", "allowed"), [(rc.series, 1e-3), (rc.parallel, 1e-2)])
@pytest.mark.parametrize("pf", [0.3, 1e-3, 1e-6, 1e-12])
@pytest.mark.parametrize(("n", "least"), [(3, -0.9), (8, -0.5), (8, 0.93), (20, 0.2)])
def test_any_matrix_against_the_one_factor_integral(kind, allowed, pf, n, least):
    rng = np.random.default_rng(n)
    loadings, spread = rng.uniform(least, 0.99, n), rng.uniform(0, 0.5, n)
    level = optimize.brentq(lambda b: exact(kind, b + spread, loadings) - pf, -5, 9, xtol=1e-2)
    expected = exact(kind, level + spread, loadings)
    assert kind(level + spread, matrix(loadings)).pf == approx(expected, rel=allowed, abs=0)


@pytest.mark.parametrize("kind", [rc.series, rc.parallel])
@pytest.mark.parametrize("rho", [1e-6, 0.3, 0.9, 0.9999])
@pytest.mark.parametrize("beta", [[-1, 0, 2], [3] * 5, [7, 7.5, 8], [4] * 20])
def test_dunnett_sobel_against_the_trapezoid_rule(kind, rho, beta):
    expected = exact(kind, np.array(beta, float), np.full(len(beta), math.sqrt(rho)))
    assert kind(beta, rho).pf == approx(expected, rel=1e-9, abs=0)


def test_correlation_zero_and_one():
    beta = np.array([3, 3.5, 9])
    assert rc.series(beta, 0).pf == approx(1 - ndtr(beta).prod(), 1e-12)
    assert rc.parallel(beta, 0).pf == approx(ndtr(-beta).prod(), rel=1e-13, abs=0)
    assert rc.series(beta, 1).beta == approx(3, 1e-12)
    assert rc.parallel(beta, 1).beta == approx(9, 1e-12)
    assert rc.series([2.5], 0.3).beta == approx(2.5)


def test_infinite_and_very_negative_indices():
    assert rc.series([3, np.inf], 0.5).beta == approx(3)
    assert rc.parallel([3, -np.inf], -0.5).beta == approx(3)
    assert rc.parallel([3, np.inf], -0.5).pf == 0
    assert rc.series([-9, -9], 0.5).beta == approx(-rc.parallel([9, 9], 0.5).beta)


def test_singular_matrices_with_a_closed_form():
    opposite = [[1, -1], [-1, 1]]
    assert rc.series([6, 6.5], opposite).pf == approx(ndtr(-6) + ndtr(-6.5), rel=1e-9, abs=0)
    assert rc.parallel([3, 3], opposite).pf == 0
    assert rc.parallel([3, -4], opposite).pf == approx(ndtr(-3) - ndtr(-4))
    repeated = [[1, 1, 0], [1, 1, 0], [0, 0, 1]]
    assert rc.parallel([3, 4, 5], repeated).pf == approx(ndtr(-4) * ndtr(-5), rel=1e-9, abs=0)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize(("kind", "allowed"), [(rc.series, 1e-3), (rc.parallel, 1e-2)])
def test_many_planes_in_two_dimensions_against_a_polar_integral(kind, allowed, seed):
    rng = np.random.default_rng(seed)
    turn = rng.uniform(0, 2 * np.pi if kind is rc.series else 1.8, 9)
    alpha, beta = np.column_stack([np.cos(turn), np.sin(turn)]), rng.uniform(3, 3.5, 9) + seed / 4
    angle = np.linspace(0, 2 * np.pi, 200_000, endpoint=False)
    reach = beta[:, None] / np.maximum(np.cos(angle - turn[:, None]), 1e-9)
    radius = reach.min(axis=0) if kind is rc.series else reach.max(axis=0)
    expected = np.exp(-(radius**2) / 2).mean()
    assert kind(beta, alpha @ alpha.T).pf == approx(expected, rel=allowed, abs=0)


@pytest.mark.parametrize("seed", range(25))
def test_bounds_contain_the_exact_value(seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(2, 10)
    beta, loadings = rng.uniform(0, 2, n) + rng.uniform(-1, 6), rng.uniform(-0.5, 0.99, n)
    pf, rho = exact(rc.series, beta, loadings), matrix(loadings)
    narrow, hand = rc.ditlevsen_bounds(beta, rho), rc.ditlevsen_bounds(beta, rho, pairs="hand")
    chain = [hand.lower, narrow.lower, pf, narrow.upper, hand.upper]
    assert all(a <= b * (1 + 1e-10) for a, b in itertools.pairwise(chain))
    simple = rc.simple_bounds(beta, rho)
    assert simple.lower <= pf * (1 + 1e-10)
    assert pf <= simple.upper * (1 + 1e-10)
    order = rng.permutation(n)
    shuffled = beta[order], rho[np.ix_(order, order)]
    assert rc.ditlevsen_bounds(*shuffled) == approx(narrow, rel=1e-12, abs=0)
    assert rc.series(*shuffled).pf == approx(pf, rel=1e-3, abs=0)


@pytest.mark.parametrize("pairs", ["exact", "hand"])
def test_bounds_at_the_ends_of_the_correlation(pairs):
    p = ndtr(-3)
    assert rc.ditlevsen_bounds([3, 3, 5], 1, pairs=pairs) == approx((p, p))
    assert rc.ditlevsen_bounds([3, 3], 0, pairs=pairs) == approx((2 * p - p * p,) * 2)
    assert rc.ditlevsen_bounds([3], 0.5, pairs=pairs).beta == approx((3, 3))
    assert rc.simple_bounds([3, 3]) == approx((p, 2 * p - p * p))


STATES = np.array(list(itertools.product([False, True], repeat=7))).T


@pytest.mark.parametrize("seed", range(10))
def test_random_cut_sets_against_every_state(seed):
    rng = np.random.default_rng(seed)
    cuts = [rng.choice(7, rng.integers(1, 4), replace=False) for _ in range(5)]
    arrangement = rc.Arrangement.from_cut_sets(cuts, 7)
    down = np.any([STATES[cut].all(axis=0) for cut in cuts], axis=0)
    assert (arrangement.fails(STATES) == down).all()
    dual = rc.Arrangement.from_path_sets(arrangement.path_sets, 7)
    assert (dual.fails(STATES) == down).all()
    minimal = {frozenset(c) for c in cuts if not any(set(other) < set(c) for other in cuts)}
    assert set(map(frozenset, dual.cut_sets)) == minimal

    beta, t = rng.uniform(2, 4, 7), np.linspace(-30, 30, 601)
    for loadings, allowed in [(np.full(7, 0.7), 1e-9), (rng.uniform(-0.5, 0.9, 7), 1e-2)]:
        p = ndtr((loadings[:, None] * t - beta[:, None]) / np.sqrt(1 - loadings[:, None] ** 2))
        given = np.where(STATES[:, down, None], p[:, None], 1 - p[:, None]).prod(axis=0).sum(axis=0)
        expected = np.trapezoid(stats.norm.pdf(t) * given, t)
        for view in (arrangement, dual):
            assert rc.system(beta, matrix(loadings), view).pf == approx(expected, allowed, 0)


@pytest.mark.parametrize("k", range(1, 8))
def test_k_out_of_n_and_consecutive_against_every_state(k):
    assert (rc.Arrangement.k_out_of_n(k, 7).fails(STATES) == (STATES.sum(axis=0) >= k)).all()
    runs = ["1" * k in "".join(map(str, state.astype(int))) for state in STATES.T]
    assert list(rc.Arrangement.consecutive(k, 7).fails(STATES)) == runs


def test_a_large_k_out_of_n_is_binomial():
    result = rc.system([2] * 200, 0, rc.Arrangement.k_out_of_n(30, 200))
    assert result.pf == approx(stats.binom.sf(29, 200, ndtr(-2)), rel=1e-10, abs=0)


@pytest.fixture(scope="module")
def failed():
    """Whether each of six girders has failed, in a million decks."""
    z = np.random.default_rng(0).standard_normal((7, 10**6))
    return 0.6**0.5 * z[0] + 0.4**0.5 * z[1:] > 1.5


@pytest.mark.parametrize(
    ("level", "overlapping"), list(itertools.product([1, 2, 3], [True, False]))
)
def test_adjacent_girders_against_simulation(failed, level, overlapping):
    starts = range(0, 7 - level, 1 if overlapping else level)
    pf = np.any([failed[i : i + level].all(axis=0) for i in starts], axis=0).mean()
    result = rc.adjacent_girders(1.5, 0.6, girders=6, level=level, overlapping=overlapping)
    assert result.pf == approx(pf, abs=4 * math.sqrt(pf / 10**6))


@pytest.mark.parametrize(
    ("rho_e", "rho_m", "printed"),
    [(0.7, 0.6, 3.08), (0.8, 0.8, 3.01), (1, 0.9, 2.705), (0.6, 1, 3.63)],
)
def test_the_two_step_estimate_against_table_1_of_cho_and_koo(rho_e, rho_m, printed):
    result = rc.adjacent_girders(3, rho_e, girders=6, mode_correlation=rho_m)
    assert result.beta == approx(printed, abs=0.005)


def test_linear_limit_states_are_their_own_planes():
    normal = rc.Normal(mean=0, std=1)
    model = rc.Model(dict.fromkeys("abc", normal), {("a", "b"): 0.5})
    modes = {"one": lambda a, c, k: k - a - c, "two": lambda b: 2.5 - b}
    result = rc.system_form(modes, model, parameters={"k": 4})
    beta, rho = [4 / 2**0.5, 2.5], 0.5 / 2**0.5
    both = rc.bivariate_normal_cdf(-beta[0], -beta[1], rho)
    assert result.correlation[0, 1] == approx(rho)
    assert result.pf == approx(ndtr(-np.array(beta)).sum() - both)
    together = rc.system_form(modes, model, rc.Arrangement.k_out_of_n(2, 2), parameters={"k": 4})
    assert together.pf == approx(both)
    with pytest.raises(rc.ConvergenceError, match="No failure point"):
        rc.system_form({"never": lambda a: 1 + a**2}, model)


def test_the_equivalent_margin_of_independent_modes():
    """For a parallel pair, d ln P / d beta_i is minus the normal hazard."""
    beta = np.array([2.0, 3.0])
    margin = rc.equivalent_margin(beta, np.eye(2), rc.Arrangement.k_out_of_n(2, 2))
    hazard = stats.norm.pdf(beta) / ndtr(-beta)
    assert ndtr(-margin.beta) == approx(ndtr(-beta).prod())
    assert margin.alpha == approx(hazard / np.linalg.norm(hazard), abs=1e-4)
    with pytest.raises(ValueError, match="opposite"):
        rc.equivalent_margin([3, 3], [[1], [-1]], rc.Arrangement.k_out_of_n(1, 2))


def tangle():
    rng = np.random.default_rng(0)
    return rc.Arrangement.from_cut_sets(rng.integers(100, size=(300, 3)), 100)


def unequal(n):
    return matrix(np.linspace(0.1, 0.9, n))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rc.series([], 0), "one index for each element"),
        (lambda: rc.series(3, 0), "one index for each element"),
        (lambda: rc.series([3, np.nan], 0), "without a nan"),
        (lambda: rc.series([3, 3], 1.2), "between -1 and 1"),
        (lambda: rc.series([3] * 3, -0.6), "least possible is -0.5"),
        (lambda: rc.series([3] * 3, np.eye(2)), "shape"),
        (lambda: rc.series([3, 3], [[1, 0.2], [0.3, 1]]), "symmetric"),
        (lambda: rc.series([3] * 3, [[1, 0.9, 0], [0.9, 1, 0.9], [0, 0.9, 1]]), "contradict"),
        (lambda: rc.series([3] * 1001, 0.5), "limit is 1,000"),
        (lambda: rc.series([3] * 201, unequal(201)), "limit is 200"),
        (lambda: rc.system([3] * 30, unequal(30), rc.Arrangement.k_out_of_n(9, 30)), "3,000"),
        (lambda: rc.system([3] * 3, 0, rc.Arrangement.k_out_of_n(1, 2)), "of 3 elements"),
        (lambda: rc.Arrangement.from_cut_sets([[1, 2]], 2), "from 0 to 1"),
        (lambda: rc.Arrangement.from_cut_sets([0, 1], 2), "must list its elements"),
        (lambda: rc.Arrangement.from_cut_sets(itertools.combinations(range(99), 9), 99), "2,000"),
        (tangle, "too tangled"),
        (lambda: rc.Arrangement.k_out_of_n(4, 3), "k must be"),
        (lambda: rc.ditlevsen_bounds([3, 3], 0, pairs="rough"), "pairs must be"),
        (lambda: rc.adjacent_girders(3, 0.5, girders=5, overlapping=False), "do not divide"),
    ],
)
def test_bad_input_and_limits_name_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("seed", range(30))
def test_near_twins_against_the_one_factor_integral(seed):
    """One of two nearly identical elements failing alone is a thin event, and easily lost."""
    rng = np.random.default_rng(seed)
    n = rng.integers(2, 11)
    loadings = (1 - 10 ** rng.uniform(-5, -2, n)) * np.where(
        rng.random(n) < 0.1 * (seed % 2), -1, 1
    )
    beta = rng.uniform(1, 6) + rng.uniform(0, 0.03, n) * (seed % 3)
    expected = exact(rc.series, beta, loadings)
    assert rc.series(beta, matrix(loadings)).pf == approx(expected, rel=1e-3, abs=0)


@pytest.mark.parametrize(
    ("beta", "rho"), [([3, -3], -0.9995), ([1, 1], -0.99), ([2, -2.1], -0.999999)]
)
def test_nearly_opposite_elements_against_the_bivariate_normal(beta, rho):
    expected = rc.bivariate_normal_cdf(-beta[0], -beta[1], rho)
    assert rc.parallel(beta, rho).pf == approx(expected, rel=1e-2, abs=0)


def test_a_ring_of_planes_is_a_polygon():
    turn = np.arange(90) * 2 * np.pi / 90
    expected = np.exp(-4.5 / np.cos(np.linspace(0, np.pi / 90, 1001)) ** 2).mean()
    assert rc.series([3] * 90, np.cos(turn[:, None] - turn)).pf == approx(expected, 1e-3)


def test_a_smooth_random_field_against_counting():
    x = np.linspace(0, 10, 40)
    rho = np.exp(-(((x[:, None] - x) / 2) ** 2))
    z = np.random.default_rng(0).multivariate_normal(np.zeros(40), rho, 400_000, method="eigh")
    assert rc.series([2.5] * 40, rho).pf == approx((z.max(axis=1) > 2.5).mean(), 0.025)


@pytest.mark.parametrize("nudge", [1e-12, 1e-10, 1e-9, 1e-8, 1e-7, 1e-6])
def test_a_matrix_that_is_all_but_singular_gives_the_singular_answer(nudge):
    angles, beta = np.array([2.575, 1.4, 2.49, 1.572, 2.869]), [3.87, 4.65, 4.77, 4.21, 1.49]
    flat = np.cos(angles[:, None] - angles)
    nudged = rc.parallel(beta, (1 - nudge) * flat + nudge * np.eye(5))
    assert nudged.pf == approx(rc.parallel(beta, flat).pf, rel=0.01, abs=0)
