import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy.special import ndtr

import relcore as rc
from relcore import bridges

SECTION = bridges.ISection(depth=33, flange_width=11.5, flange_thickness=0.805, web_thickness=0.57)
RUST = bridges.Corrosion(rc.Lognormal(mean=0.07, cov=0.6), rc.Lognormal(mean=0.8, cov=0.4), -0.3)
MARGIN = rc.Model({"R": rc.Normal(mean=10, std=1), "S": rc.Normal(mean=4, std=1)})


def test_the_intact_modulus_is_that_of_the_33wf125_in_the_aisc_tables():
    assert SECTION.plastic_modulus() == approx(438.5, abs=0.1)


@pytest.mark.parametrize("pattern", ["bottom", "uniform"])
@pytest.mark.parametrize("loss", [0.05, 0.28, 0.35, 0.7, 5])
def test_the_corroded_modulus_equals_a_sum_over_fibres(pattern, loss):
    y = (np.arange(330_000) + 0.5) / 10_000
    web, face = max(0.57 - 2 * loss, 0), np.minimum(y, 33 - y)
    if pattern == "uniform":
        width = np.select(
            [face < min(loss, 0.4025), face < 0.805 - min(loss, 0.4025)], [0, 11.5], web
        )
    else:
        zones = [y < 0.805 - loss, y < 0.805, y < 0.805 + 31.39 / 4, y < 32.195]
        width = np.select(zones, [11.5, 0.57, web, 0.57], 11.5)
    axis = y[np.searchsorted(np.cumsum(width), width.sum() / 2)]
    assert SECTION.plastic_modulus(loss, pattern=pattern) == approx(
        width @ abs(y - axis) / 10_000, 1e-3
    )


@pytest.mark.parametrize("pattern", ["bottom", "uniform"])
def test_the_modulus_only_falls_and_never_below_zero(pattern):
    modulus = SECTION.plastic_modulus(np.append(np.linspace(0, 2, 500), np.inf), pattern=pattern)
    assert (np.diff(modulus) < 1e-9).all()
    assert modulus[-1] >= 0


def test_the_heaviest_truck_against_the_exact_maximum():
    exact = rc.Maximum(rc.Normal(mean=1, std=0.3), n=850 * 365 * 50).mean
    assert bridges.heaviest_truck(50, trucks_per_day=850, cov=0.3) == approx(exact, 0.003)


def test_the_chance_of_a_depth_against_sampling():
    x = RUST.model.sample(10**6, rng=0)
    expected = [(RUST.depth(x["d"], x["psi"], year) > 2).mean() for year in (0, 10, 75)]
    assert_allclose(RUST.sf(2, [0, 10, 75]), expected, atol=0.0015)


def test_a_linear_margin_against_a_direct_average():
    girder = bridges.CorrodingGirder(
        lambda R, S, loss: R - loss - S, MARGIN, years=[0, 5, 60], losses=np.linspace(0, 15, 16)
    )
    x = RUST.model.sample(2 * 10**6, rng=0)
    expected = [
        ndtr((RUST.depth(x["d"], x["psi"], t) - 6) / math.sqrt(2)).mean() for t in (0, 5, 60)
    ]
    assert_allclose(ndtr(-girder.index(RUST)), expected, rtol=0.04)


@pytest.mark.parametrize(("d_cov", "psi_cov"), [(0.7, 1e-5), (1e-5, 0.15)])
@pytest.mark.parametrize("strength", [30_000, 90_000])
def test_the_scatter_may_be_all_in_d_or_all_in_psi(d_cov, psi_cov, strength):
    """Against a fine grid over the one variable that scatters."""
    d, psi = rc.Lognormal(mean=160, cov=d_cov), rc.Lognormal(mean=1, cov=psi_cov)
    u = np.linspace(-8, 8, 20_001)
    depth = d.from_standard(u) * 75 ** psi.from_standard(u)
    pf = np.average(ndtr((depth / strength - 1) / 0.05), weights=np.exp(-(u**2) / 2))
    girder = bridges.CorrodingGirder(
        lambda R, loss: R - loss,
        rc.Model({"R": rc.Normal(mean=strength, cov=0.05)}),
        years=[75],
        losses=np.linspace(0, 2 * strength, 60),
    )
    assert ndtr(-girder.index(bridges.Corrosion(d, psi))) == approx([pf], 0.003)


def test_a_table_that_stops_too_soon_or_has_two_design_points_is_refused():
    short = bridges.CorrodingGirder(
        lambda R, S, loss: R - loss - S, MARGIN, years=[60], losses=np.linspace(0, 1, 11)
    )
    with pytest.raises(ValueError, match="Extend them"):
        short.index(RUST)
    with pytest.raises(rc.ConvergenceError, match="no single smooth design point"):
        bridges.CorrodingGirder(
            lambda R, S, loss: np.minimum(R - 7 - loss, 7.3 - S),
            MARGIN,
            years=[60],
            losses=np.linspace(0, 1, 11),
        )


def test_a_girder_whose_index_is_beyond_the_horizon_while_it_is_new():
    """The margin's scatter is nothing beside the corrosion's, so it fails at a loss of 96."""
    model = rc.Model({"R": rc.Normal(mean=100, std=1), "S": rc.Normal(mean=4, std=1)})

    def index(g, last):
        losses = np.linspace(0, last, 101)
        return bridges.CorrodingGirder(g, model, years=[0, 20, 75], losses=losses).index(RUST)

    def g(R, S, loss):
        return R - loss - S

    assert ndtr(-index(g, 200)) == approx(RUST.sf(96, [0, 20, 75]), rel=0.01, abs=1e-200)
    assert index(lambda R, S, loss: g(R, S, np.minimum(loss, 10)), 20) == approx([37] * 3)
    for still_falling in (g, {"girder": g}):
        with pytest.raises(ValueError, match="Extend them"):
            index(still_falling, 20)


@pytest.mark.parametrize("beta", [7, 9, 14, 25])
def test_corrosion_so_rare_that_it_alone_sets_a_high_index(beta):
    """With d lognormal and psi normal, ln(d t^psi) is normal. R hardly scatters."""
    d, psi = rc.Lognormal(mean=0.07, cov=0.1), rc.Normal(mean=0.5, std=0.0125)
    slow = bridges.Corrosion(d, rc.Truncated(psi, lower=0))
    zeta = math.sqrt(math.log(1.01))
    scatter = math.hypot(zeta, 0.0125 * math.log(75))
    R = 0.07 * math.exp(-(zeta**2) / 2) * 75**0.5 * math.exp(beta * scatter)
    assert slow.sf(R, 75) == approx(ndtr(-beta), rel=1e-3, abs=0)

    def girder(last):
        model = rc.Model({"R": rc.Normal(mean=R, cov=0.005)})
        losses = np.linspace(0, last, 300)
        return bridges.CorrodingGirder(lambda R, loss: R - loss, model, years=75, losses=losses)

    assert girder(2 * R).index(slow) == approx([beta], abs=0.05)
    with pytest.raises(ValueError, match="Extend them"):
        girder(0.8 * R).index(slow)


def test_a_girder_so_strong_that_it_fails_only_as_one_of_two_factors_vanishes():
    """Given one factor the margin is normal, which leaves an integral over the other."""
    model = rc.Model({"F": rc.Normal(mean=1, std=0.12), "nu": rc.Normal(mean=1, std=0.11)})
    girder = bridges.CorrodingGirder(
        lambda F, nu, loss: F * nu * (40 - loss) - 1, model, years=0, losses=range(10)
    )
    u = np.linspace(-12, 12, 4000)
    Z = 40 * (1 + 0.11 * u)
    pf = np.average(ndtr((1 - Z) / abs(0.12 * Z)), weights=np.exp(-(u**2) / 2))
    assert ndtr(-girder.index(RUST)) == approx([pf], rel=0.1, abs=0)


def test_a_mode_that_a_search_from_the_medians_misses_is_refused():
    def g(R, S, loss):
        return np.minimum(R - 2 - loss / 10, 100 * (7 - S))

    with pytest.raises(rc.ConvergenceError, match="no single smooth design point"):
        bridges.CorrodingGirder(g, MARGIN, years=0, losses=range(10))


def test_the_year_of_a_target():
    years, beta = [0, 10, 20, 30], [4, 3.5, 2.5, 3.2]
    assert [bridges.year_reached(years, beta, t) for t in (5, 3.5, 3, 2)] == [0, 10, 15, math.inf]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: SECTION.plastic_modulus(-0.1), "cannot be negative"),
        (lambda: SECTION.plastic_modulus(pattern="top"), "pattern must be"),
        (
            lambda: bridges.ISection(depth=1, flange_width=1, flange_thickness=1, web_thickness=1),
            "fit",
        ),
        (
            lambda: bridges.Corrosion(rc.Normal(mean=1, std=1), rc.Lognormal(mean=1, std=1)),
            "d must",
        ),
        (lambda: bridges.heaviest_truck(-1, trucks_per_day=10, cov=0.3), "years must be"),
        (lambda: bridges.year_reached([0, 1], [3, np.nan], 2), "nan"),
        (lambda: bridges.year_reached([1, 0], [3, 2], 2), "years must rise"),
    ],
)
def test_bad_input_names_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("last", [60, 200, 5000])
def test_a_table_of_losses_too_coarse_to_interpolate_is_refused(last):
    def g(R, S, loss):
        return R * (0.4 + 0.6 * np.exp(-loss / 1.5)) - S

    girder = bridges.CorrodingGirder(g, MARGIN, years=[20], losses=np.linspace(0, last, 10))
    with pytest.raises(ValueError, match="too far apart"):
        girder.index(RUST)


def test_a_percentage_given_for_a_fraction_is_refused():
    with pytest.raises(ValueError, match="cov is a fraction"):
        bridges.heaviest_truck(50, trucks_per_day=1000, cov=20)
    with pytest.raises(ValueError, match="impact is a fraction"):
        bridges.kl510_effect([0, 15, 30], [0, 7.5, 0], span=30, impact=25)
