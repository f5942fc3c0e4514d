"""Cells whose results hold only within a range, on inputs beyond the book's own."""

import numpy as np
from pytest import approx
from scipy.special import ndtr

from tests.book.cells import run
from tools.book import Book


def test_the_strips_reach_a_normal_resistance_that_is_negative():
    page = Book().page("reliability-index")
    (cell,) = [code for code in page.code if "def exact_pf" in code]
    names = run(page)
    exec(cell.partition("\n\n\n")[0], names)
    R, S = names["rc"].Normal(mean=400, std=100), names["rc"].Normal(mean=50, std=10)
    assert names["exact_pf"](R, S) == approx(ndtr(-350 / np.hypot(100, 10)), 1e-4)


def test_a_field_that_is_shorter_than_the_elements_gets_no_number(capsys):
    page = Book().page("stiffness-method")
    names = run(page, "= Cantilever(") | {"correlation_length": 0.2}
    (cell,) = [code for code in page.code if code.startswith("n = 40")]
    capsys.readouterr()
    exec(cell, names)
    shortest, *others = capsys.readouterr().out.splitlines()[1:]
    assert "0.04 m: the elements are too long" in shortest
    assert ["standard deviation" in line for line in others] == [True] * 3


def test_exponential_crowds_do_not_depend_on_the_gammas_scatter():
    names = run(Book().page("loads"), "= Floor(", "def floor_loads", "def largest_cdf")
    rc, sustained = names["rc"], names["sustained"]

    def row(std):
        crowd = rc.Gamma(mean=0.2, std=std)
        parts = names["floor"], sustained, crowd, names["largest_cdf"], names["Q"]
        return [x for x in names["tables"].indices(*parts).data.splitlines() if "exponential" in x]

    assert row(0.02) == row(0.4) != []


def test_a_precise_gauge_on_a_widely_scattered_tie():
    """A perfect gauge would give the strength, and this one all but does."""
    page = Book().page("updating")
    names = run(page, "= Tie(")
    names["tie"] = names["tie"].but(cov_R=0.4, mean_R=300, gauged=(167, 0.3))
    (cell,) = [code for code in page.code if "def updated" in code]
    exec(cell, names)
    r = names["r"]
    for strength in (166, 167, 168):
        found = names["updated"](r, np.exp(-(((r - strength) / 0.3) ** 2) / 2))
        assert found == approx(strength, abs=0.01)
