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
