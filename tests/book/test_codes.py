"""The chapter "Codes and load combination": its own cells, against published values.

The published values are for Example 4 of Sørensen (2004), as amended in Pystra's tutorial
ex_factor_calibration.ipynb, at commit 1902ed5.
"""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from tests.book.cells import run
from tools.book import Book

# z, and the design point's R, G, Q1 and Q2, with Q1 leading and with Q2 leading.
PUBLISHED = [
    [3.043135, 0.655286, 1.037132, 1.623560, 2.017120],
    [3.047713, 0.655030, 1.037126, 1.512911, 2.245823],
]


@pytest.fixture(scope="module")
def chapter():
    """The names that the cells of the published example define."""
    marks = ["= Member(", "def member(", "stars = ", "S1_pulse, S2_pulse =", "def sum_exceeds("]
    return run(Book().page("codes"), *marks)


@pytest.mark.parametrize("case", [0, 1])
def test_each_of_turkstras_cases_has_the_published_size_and_design_point(chapter, case):
    ours = [chapter[f"z_{case + 1}"], *chapter["stars"][case].values()]
    assert ours == approx(PUBLISHED[case], abs=5e-4)
    assert chapter["tables"].PUBLISHED[case] == approx(PUBLISHED[case], abs=5e-4)


def test_the_design_points_give_the_published_combination_factors(chapter):
    first, second = chapter["stars"]
    factors = [second["Q1"] / first["Q1"], first["Q2"] / second["Q2"]]
    assert factors == approx([0.931848, 0.898165], abs=5e-4)


def test_the_exact_peak_agrees_with_adaptive_quadrature(chapter):
    """Expected values: the Ferry Borges-Castanheta integral, by scipy alone."""
    a = 0.12 * np.sqrt(6) / np.pi
    one, two = (stats.gumbel_r(mean - a * (np.euler_gamma + np.log(2)), a) for mean in (0.6, 0.3))
    for i in np.searchsorted(chapter["s"], [1, 1.5, 2]):
        level = chapter["s"][i]
        p, _ = integrate.quad(lambda q, s: one.pdf(q) * two.sf(s - q), 0, 4, args=(level,))
        assert chapter["peak_exceeds"][i] == approx(1 - (1 - p) ** 2, rel=1e-4)


def test_the_exact_answer_lies_between_turkstras_rule_and_the_maxima_added(chapter):
    """Expected values: a separate quadrature, checked by simulation. They are not published."""
    found = [chapter["member_pf"](curve, z=3.05) for curve in chapter["rules"].values()]
    assert found == approx([1.584e-5, 1.584e-5, 1.715e-5, 2.903e-5], rel=1e-3)


@pytest.mark.parametrize("capacity", [10, 30, 50, 70, 90])
def test_the_post_fails_as_often_as_a_list_of_every_year_says(chapter, capacity):
    """Expected values: all 729 years of two slow pulses, with two lifts in each."""
    post = chapter["Post"]().but(slow_pulses=2, fast_pulses=2)
    years = np.indices([3] * 6).reshape(2, 3, -1)
    goods, lifts = years[:, 0], years[:, 1:]
    chance = np.take(post.p_goods, goods).prod(0) * np.take(post.p_lift, lifts).prod((0, 1))
    Q1, each_lift = np.take(post.goods_values, goods), np.take(post.lift_values, lifts)
    Q2 = each_lift.max(axis=1)
    ways = chapter["workings"].Failure(post, capacity)
    peaks = [(Q1 + Q2).max(0), Q1.max(0) + Q2[0], Q1[0] + Q2.max(0), Q1.max(0) + Q2.max(0)]
    assert [ways.exact, *ways.cases, ways.both] == approx([chance @ (x > capacity) for x in peaks])
    assert ways.original == approx(chance @ (Q1.max(0) + each_lift[0, 0] > capacity))


def test_turkstras_original_rule_is_below_its_refinement_unless_the_loads_change_together(chapter):
    """Expected value: with one slow pulse, a normal plus the largest of ten, by scipy alone."""
    studies, levels = chapter["studies"], np.array([4.0, 5.0])
    for m, is_below in [(1, False), (100, True)]:
        original = studies.original_rule(studies.normal_largest, levels, 1000, m, 0.3)
        exact, refined, _ = studies.three_rules(studies.normal_largest, levels, 1000, m, 0.3)
        assert np.all(original < refined) == is_below
        assert np.all(original <= refined)
        assert np.all(refined < exact)
    expected, _ = integrate.quad(
        lambda q: stats.norm.pdf(q) * (1 - stats.norm.cdf(5 - q) ** 10), -8, 8
    )
    assert studies.original_rule(studies.normal_largest, levels, 1, 10, 1)[1] == approx(expected)
