"""Hazards against quadrature over the one variable that lasts, and against closed forms."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats
from scipy.stats import norm

import relcore as rc
from benchmarks.life import WELD, miner
from relcore import display, solvers

Z = np.linspace(-9, 9, 6001)
R, Q = rc.Lognormal(mean=260, cov=0.1), rc.Gumbel(mean=80, cov=0.15)
P, W = rc.Normal(mean=60, std=20), rc.Normal(mean=5, std=50)
MODEL, r = rc.Model({"Q": Q, "P": P, "W": W, "R": R}), R.from_standard(Z)
LOADS = ["Q", "P", "W"]


def exact(chance, years=30, age=0, likelihood=1):
    weights, hazards = norm.pdf(Z) * likelihood, []
    for year in range(1, years + 1):
        hazards.append(np.average(chance(year), weights=weights))
        weights = weights * (1 - chance(year))
    return np.array(hazards[age:])


def life_of(g, model=MODEL, **options):
    return rc.service_life(g, model, **{"years": 30, "renewed": LOADS, "rng": 0} | options)


def left(year):
    return 1 - 0.01 * year


def rusting(R, Q, year):
    return R * left(year) - Q


def by_Q(year):
    return Q.sf(r * left(year))


def by_either(year):
    return 1 - (1 - by_Q(year)) * P.cdf(0.75 * r * left(year))


CASES = {
    "rust": (rusting, by_Q),
    "a ratio": (lambda R, Q, year: 1 - (Q / (R * left(year))) ** 3, by_Q),
    "pass or fail": (lambda R, Q, year: np.where(rusting(R, Q, year) > 0, 1.0, -1.0), by_Q),
    "a repair": (
        lambda R, Q, year: rusting(R, Q, 2 * year if year < 18 else year - 17),
        lambda year: by_Q(2 * year if year < 18 else year - 17),
    ),
    "a load that acts either way": (
        lambda R, W, year: R * left(year) - abs(W),
        lambda year: W.sf(r * left(year)) + W.cdf(-r * left(year)),
    ),
    "a load that helps": (lambda R, P: 0.1 * R + P, lambda year: P.cdf(-0.1 * r)),
    "a hidden mode with its own load": (
        lambda R, Q, P, year: np.minimum(1e4 * rusting(R, Q, year), 0.75 * R * left(year) - P),
        by_either,
    ),
    "the weak fail early": (lambda R, P: R - 180 - P / 4, lambda year: P.sf(4 * (r - 180))),
}


@pytest.mark.parametrize("name", CASES)
def test_each_hazard_is_within_a_tenth(name):
    g, chance = CASES[name]
    life, hazard = life_of(g), exact(chance)
    assert life.hazard == pytest.approx(hazard, rel=0.1, abs=1e-8)
    assert life.cumulative == pytest.approx(1 - np.cumprod(1 - hazard), rel=0.1, abs=1e-8)
    low, high = life.cumulative_interval
    assert (low <= life.cumulative).all()
    assert (life.cumulative <= high).all()
    assert not life.notes


def test_a_mode_that_ends_in_the_first_year_hides_one_that_goes_on():
    life = life_of(lambda R, Q: np.minimum(R - r[2000], 1e3 * (210 - Q)), years=5)
    hazard = exact(lambda year: np.where(r < r[2000], 1, Q.sf(210)), 5)
    assert life.hazard == pytest.approx(hazard, rel=0.1, abs=1e-8)
    assert not life.notes


def test_age_readings_and_a_proof_load_together():
    readings = np.array([205, 216, 211.0])
    likelihood = norm.pdf(readings[:, None], r, 12).prod(axis=0) * (r > 200)
    gauged = rc.Measured(lambda R: R, readings, std=12)
    life = life_of(rusting, age=20, measured=gauged, survived=lambda R: R - 200)
    assert list(life.years) == list(range(21, 31))
    assert life.hazard == pytest.approx(exact(by_Q, 30, 20, likelihood), rel=0.1)
    assert life.cumulative[0] == pytest.approx(life.hazard[0])
    mean = np.average(r, weights=norm.pdf(Z) * likelihood)
    assert life.updated.mean == pytest.approx({"R": mean}, rel=0.005)


def test_a_reading_that_the_years_survived_contradict_is_a_conflict():
    with pytest.warns(rc.ReliabilityWarning, match="chance in 3,000 of what was survived"):
        life = life_of(
            lambda R, Q: R - 170 - Q, age=25, measured=rc.Measured(lambda R: R, [225], std=8)
        )
    expected = exact(lambda year: Q.sf(r - 170), 30, 25, norm.pdf(r, 225, 8))
    assert life.hazard == pytest.approx(expected, rel=0.1)


def test_each_mode_has_its_hazard_and_the_governing_one_changes():
    def shear(R, Q, year):
        return (1.2 * R * left(2 * year) - Q) / 1e3

    life = life_of({"bending": rusting, "shear": shear})
    assert life.hazard == pytest.approx(
        exact(lambda year: Q.sf(r * min(left(year), 1.2 * left(2 * year)))), rel=0.1
    )
    assert list(life.governing[[0, -1]]) == ["bending", "shear"]
    assert life.modes["shear"].hazard[-1] == pytest.approx(life.hazard[-1])
    both = life_of(
        {"bending": rusting, "shear": shear}, arrangement=rc.Arrangement.k_out_of_n(2, 2)
    )
    expected = exact(lambda year: Q.sf(r * max(left(year), 1.2 * left(2 * year))))
    assert both.hazard == pytest.approx(expected, rel=0.1, abs=1e-8)


@pytest.mark.parametrize("age", [0, 12])
def test_miners_rule_in_lognormals_has_a_closed_form(age):
    K, B = rc.Lognormal(median=150, log_std=0.5), rc.Lognormal(median=1, log_std=0.2)
    F = stats.lognorm(np.hypot(0.5, 0.6), scale=150).cdf(np.arange(21))
    life = life_of(
        lambda K, B, year: 1 - year * B**3 / K,
        rc.Model({"K": K, "B": B}),
        years=20,
        age=age,
        renewed=[],
    )
    assert life.hazard == pytest.approx((np.diff(F) / (1 - F[:-1]))[age:], rel=0.1, abs=1e-8)


def test_75_years_of_fatigue_cost_under_five_plain_calls():
    plain = rc.failure_probability(miner, WELD, parameters={"year": 75}, rng=0)
    assert life_of(miner, WELD, years=75, renewed=[]).evaluations < 5 * plain.evaluations


NORMALS = rc.Model(dict.fromkeys("xy", rc.Normal(mean=0, std=1)))
YEARS = np.arange(1, 13)
LIMITS = np.array([3, 2.5, 4, 4, 4, 4, 2, 4, 4, 1.9, 4, 4])
#: With nothing renewed: g, and the chance of having failed by each year.
LASTING = {
    "bands a ten-thousandth wide": (
        lambda x, y, year: np.exp(3 - year / 1e4) - np.exp(0.6 * x + 0.8 * y),
        norm.sf(3 - YEARS / 1e4),
    ),
    "pass or fail": (lambda x, year: np.sign(5.2 - year / 9 - x), norm.sf(5.2 - YEARS / 9)),
    "either way": (lambda x, year: 4 - year / 9 - abs(x), 2 * norm.sf(4 - YEARS / 9)),
    "the other way in one year": (
        lambda x, year: np.minimum(4 - year / 9 - x, 3.6 + x if year == 12 else 9),
        norm.sf(4 - YEARS / 9) + norm.sf(3.6) * (YEARS == 12),
    ),
    "a failure before a repair": (
        lambda x, year: LIMITS[year - 1] - x,
        norm.sf(np.minimum.accumulate(LIMITS)),
    ),
    "a mended failure within a later year's band": (
        lambda x, year: np.where((abs(x - 1.3) < 0.02) & (year == 1), -1, 2.4 - year / 10 - x),
        norm.sf(2.4 - YEARS / 10)
        + (norm.sf(1.28) - norm.sf(np.clip(2.4 - YEARS / 10, 1.28, 1.32))),
    ),
}


@pytest.mark.parametrize("name", LASTING)
def test_with_nothing_renewed_each_hazard_is_within_a_tenth(name):
    g, F = LASTING[name]
    hazard = np.diff(F, prepend=0) / (1 - np.append(0, F[:-1]))
    life = life_of(g, NORMALS, years=12, renewed=[])
    assert life.hazard == pytest.approx(hazard, rel=0.1, abs=1e-8)


def test_each_band_is_weighed_by_the_evidence_and_shared_among_the_modes():
    clear = rc.Measured.nothing_found(lambda x: norm.cdf(x - 2))
    g = {"a": lambda x, year: 4 - year / 9 - x, "b": lambda y, year: 1e4 * (4.5 - year / 9 - y)}
    life = life_of(g, NORMALS, years=12, age=4, renewed=[], measured=clear, survived=lambda y: y)
    weights = norm.pdf(Z) * norm.sf(Z - 2)
    a = np.interp(4 - YEARS / 9, Z, weights.cumsum() - weights / 2) / weights.sum()
    for name, stands in {"a": a, "b": 1 - 2 * norm.sf(4.5 - YEARS / 9)}.items():
        assert life.modes[name].hazard == pytest.approx(1 - stands[4:] / stands[3:-1], rel=0.15)


def test_a_measured_crack_that_is_about_to_run():
    """Paris's law steepens without limit, so the ridge of the reading narrows and levels off."""
    a0, rate = rc.Lognormal(mean=0.15, cov=0.66), rc.Lognormal(median=0.012, log_std=1)

    def left_at(a0, rate, year):
        return a0**-0.44 - rate * year - 30**-0.44

    def log_depth(a0, rate):
        return np.log(np.maximum(left_at(a0, rate, 20), 0) + 30**-0.44) / -0.44

    first, depth = a0.from_standard(Z[::6, None]), np.linspace(-1.5, np.log(30), 2001)
    c = (first**-0.44 - np.exp(-0.44 * depth)) / 20  # quadrature over a0 and the log of the depth
    weights = norm.pdf(Z[::6, None]) * rate.pdf(c) * np.exp(-0.44 * depth)
    weights *= norm.pdf(depth, np.log(2), 0.2)
    F = [np.average(left_at(first, c, year) <= 0, weights=weights) for year in range(21, 27)]
    life = life_of(
        left_at,
        rc.Model({"a0": a0, "rate": rate}),
        years=26,
        age=20,
        renewed=[],
        measured=rc.Measured(log_depth, [np.log(2)], std=0.2),
    )
    assert life.cumulative == pytest.approx(F, rel=0.1, abs=1e-8)


@pytest.mark.parametrize("how", ["conditional", "correlated"])
def test_a_load_may_depend_on_what_lasts(how):
    M = rc.Normal(mean=0, std=1)
    if how == "conditional":
        model = rc.Model({"M": M, "Q": rc.Conditional(lambda M: stats.norm(0.8 * M, 0.6))})
    else:
        model = rc.Model({"Q": M, "M": M}, {("Q", "M"): 0.8})
    life = life_of(lambda Q: 3 - Q, model, years=15, renewed="Q")
    assert life.hazard == pytest.approx(
        exact(lambda year: norm.sf((3 - 0.8 * Z) / 0.6), 15), rel=0.1
    )


def test_the_year_of_a_target_and_the_plot():
    life = life_of(lambda P, year: 160 - 10 * year - P, years=4)  # indices 4.5, 4, 3.5 and 3
    assert [life.reaches(beta=3.8), life.reaches(pf=1e-5), life.reaches(beta=2)] == [3, 2, None]
    assert life.reaches(pf=2.5e-4, cumulative=True) == 3 != life.reaches(pf=2.5e-4)
    for target in {}, {"beta": 1e-4}, {"pf": 3.8}, {"beta": 6}:
        with pytest.raises(ValueError, match="target"):
            life.reaches(**target)
    ax = display.plot_life(life, beta=3.8, cumulative=True, ax=Figure().subplots())
    assert len(display.plot_life(life, beta=3.8, ax=ax).lines) == 3  # the target is drawn once
    assert ax.lines[0].get_ydata() == pytest.approx(life.cumulative)
    assert ax.lines[1].get_ydata()[0] == pytest.approx(norm.sf(3.8))


def test_a_safe_life_is_bounded_and_a_short_one_keeps_its_early_years():
    safe = life_of(lambda R, Q: 9 * R - Q, years=10)
    assert (safe.interval[1] <= 1e-7).all()
    assert safe.reaches(beta=4) is None
    short = life_of(lambda R, Q, year: rusting(R, Q, 4 * year))
    assert short.hazard[:18] == pytest.approx(exact(lambda year: by_Q(4 * year), 18), rel=0.1)
    assert np.isnan(short.hazard[-1])
    assert short.cumulative[-1] > 0.999
    assert "too few" in repr(short)


def test_too_few_samples_are_refused_with_what_was_found():
    with pytest.raises(rc.ConvergenceError, match="ran out") as caught:
        life_of(lambda W, year: 200 - year - abs(W), years=100, renewed=[], max_samples=10**4)
    assert len(caught.value.result.hazard) == 100


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"age": 30}, "must exceed age"),
        ({"years": 10**5}, "years must be a whole number"),
        ({"renewed": ["q"]}, "renewed names q"),
        ({"renewed": None}, "renewed must list"),
        ({"parameters": {"year": 3}}, "gives g the year"),
        ({"measured": rc.Measured(lambda Q: Q, [80], std=1)}, "Q comes anew"),
        ({"g": lambda R, Q, t=0: rusting(R, Q, t)}, "no `year`: if t is time"),
        ({"g": lambda R, Q, t: rusting(R, Q, t)}, "no `year`.*needs t"),
        ({"g": lambda R, Q: R > Q}, "^The limit state returned bool"),
        ({"survived": lambda R, year=0: R * left(year) - 200}, "keep its default, year=0"),
        ({"survived": rusting}, "In survived.*year"),
        ({"g": lambda R, Q, year: np.sqrt(R - 7 * year) - Q / 50}, "is nan at .* in year"),
        ({"g": solvers.Function(lambda R, Q: R - Q)}, "response_surface"),
    ],
)
def test_bad_input_is_refused_by_its_cause(options, words):
    with pytest.raises(ValueError, match=words):
        life_of(**{"g": rusting, "max_samples": 10**4} | options)


def test_the_chance_that_a_mode_ends_the_life_against_quadrature():
    def g(R, Q, P, year):
        return {"a": R - 0.3 * year - Q, "b": R - 0.3 * year - P}

    moments = {"R": (20, 3), "Q": (8, 1), "P": (7, 1)}
    model = rc.Model({k: rc.Normal(mean=m, std=s) for k, (m, s) in moments.items()})
    z = np.linspace(-8, 8, 1601)
    left = 20 + 3 * z - 0.3 * np.arange(1, 46)[:, None]
    stands = np.vstack(
        [np.ones_like(z), np.cumprod(norm.cdf(left - 8) * norm.cdf(left - 7), axis=0)[:-1]]
    )
    exact = np.average(stands * norm.cdf(7 - left), axis=1, weights=np.exp(-(z**2) / 2)).cumsum()
    options = {"years": 45, "renewed": ["Q", "P"], "rng": 0}
    mode = rc.service_life(g, model, **options).modes["b"]
    assert mode.cumulative == pytest.approx(exact, rel=0.08)
    low, high = mode.cumulative_interval
    assert low[-1] < exact[-1] < high[-1]

    both = rc.Arrangement.k_out_of_n(2, 2)
    mode = rc.service_life(g, model, arrangement=both, **options | {"years": 5}).modes["b"]
    with pytest.raises(ValueError, match="in series"):
        mode.reaches(pf=0.1, cumulative=True)
