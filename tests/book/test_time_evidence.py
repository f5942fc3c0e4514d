"""The chapter "Time-variant reliability": checks too slow for its page, and its explorers."""

import ast

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.signal import fftconvolve
from scipy.special import ndtr
from scipy.stats import norm

from tests.book.cells import run
from tools.book import Book


@pytest.fixture(scope="module")
def page():
    return Book().page("time-evidence")


@pytest.fixture(scope="module")
def realisations(page):
    """The chapter's own function."""
    (cell,) = [code for code in page.code if code.startswith("def realisations")]
    names = {"np": np}
    exec(ast.unparse(ast.parse(cell).body[0]), names)
    return names["realisations"]


@pytest.mark.parametrize("beta", [2.5, 3.0])
def test_crossings_of_a_known_level_are_counted_by_rice_and_nearly_poisson(realisations, beta):
    """Expected values: Rice's formula for a constant level, and 1 - (1 - p_0) exp(-m)."""
    above = realisations(np.linspace(0, 100, 1001), ell=1, count=20_000, rng=0) > beta
    m = 100 * np.sqrt(2) / (2 * np.pi) * np.exp(-(beta**2) / 2)
    assert (above[:, 1:] & ~above[:, :-1]).sum(axis=1).mean() == approx(m, rel=0.05)
    assert above.any(axis=1).mean() == approx(1 - ndtr(beta) * np.exp(-m), rel=0.05)


def test_the_rusting_beam_fails_as_often_under_simulated_loads(page):
    """Against 200 lives of load, made by smoothing noise: no Rice, and no Poisson."""
    names = run(page, "= RustingBeam(", "def crossings", "def grid")
    F_y, b, d = (names["beams"][name][:, None] for name in ("F_y", "b", "d"))
    c = 0.05e-3 * (np.arange(20) + 0.5)  # at the middle of each year
    capacity = (b - 2 * c) * (d - 2 * c) ** 2 * F_y * 1000 / 5 - 78.5 * b * d * 5 / 2

    kernel = np.exp(-2 * (np.arange(-30, 31) / 10) ** 2)  # ten steps a day, and exp(-days²)
    kernel /= np.linalg.norm(kernel)
    rng, failed = np.random.default_rng(0), []
    for _ in range(200):
        load = 3.5 + 0.7 * fftconvolve(rng.normal(size=20 * 3650 + 60), kernel, "valid")
        failed.append(names["weight"] @ (load.reshape(20, -1).max(axis=1) > capacity).any(axis=1))
    assert names["beam_pf"] == approx(np.mean(failed), rel=0.05)


def test_the_explorer_names_a_safest_year_only_where_the_hazard_turns(page):
    names = run(page, "= Tie(", "def lifetime")
    explorer = names["explorers"].tie_hazard(names["tie"], names["lifetime"], names["hazard"])

    def course(cov, decay):
        return explorer.readouts(cov=cov, decay=decay)["In 75 years the hazard"]

    assert {course(cov, 0.0) for cov in explorer.sliders["cov"].values} == {"never rises"}
    assert course(0.02, 0.4) == "never falls"
    P = names["lifetime"](names["rc"].Lognormal(mean=200, cov=0.22), 75, 0.004)
    assert course(0.22, 0.4) == f"falls until year {names['hazard'](P).argmin() + 1}, then rises"


def test_relcore_gives_the_rusting_ties_hazard_as_the_chapters_integral_does(page):
    names = run(page, "= Tie(", "def lifetime", "P_rusting = ", "rc.service_life(")
    found, exact = names["found"], names["h_rusting"]
    assert found.hazard == approx(exact, rel=0.1)
    crossing = 1 + np.argmax(exact > ndtr(-names["annual_target"]))
    assert 1 < crossing == approx(found.reaches(beta=names["annual_target"]), abs=6)


def test_the_explorers_bound_is_sudrets(page):
    """Expected values: the closed form of the rate, with the strength left random."""
    names = run(page, "= SlowLoad(")
    t = np.linspace(0, 50, 101)
    instant, bound, _ = names["explorers"].first_passage(names["slow"], t, 5, 0.3, 10)
    beta, x = (2 - 0.01 * t) / np.sqrt(0.34), -0.01 / np.sqrt(0.005)
    rate = np.sqrt(0.005 / 0.34) * (norm.pdf(x) - x * ndtr(-x)) * norm.pdf(beta)
    assert instant == approx(ndtr(-beta))
    assert bound[-1] == approx(ndtr(-beta[0]) + np.trapezoid(rate, t))


def test_the_chapter_needs_no_file_from_another_folder(page):
    assert [name for name in page.files if name.startswith("..")] == []


@pytest.mark.parametrize("std", [0.035, 0.1])
def test_rust_that_is_fast_beside_the_force_is_refused(page, std):
    """The rate of crossings leaves out the rust, and would miss a beam that it alone breaks."""
    rusting = run(page, "= RustingBeam(")["rusting"]
    with pytest.raises(ValueError, match="rust is not slow"):
        rusting.but(force=(3.5, std), force_days=30, rust_rate=0.3)


def test_the_crossings_of_a_beam_that_rusts_fast_against_quadrature(page):
    names = run(page, "= RustingBeam(", "def crossings")
    names.update(rust_rate=0.3, rusting=names["rusting"].but(rust_rate=0.3))

    def rate(t):
        capacity = (0.2 - 6e-4 * t) * (0.04 - 6e-4 * t) ** 2 * 48_000 - 78.5 * 0.02
        return 365 * np.sqrt(2) / (2 * np.pi) * np.exp(-(((capacity - 3.5) / 0.7) ** 2) / 2)

    assert names["crossings"](240, 0.2, 0.04)[1] == approx(quad(rate, 0, 20)[0], rel=0.03)
