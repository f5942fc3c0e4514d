"""The chapter "Decisions": its sums, against closed forms, counts and its neighbours' inputs."""

from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize_scalar
from scipy.special import ndtr, ndtri

from tests.book.cells import run
from tools.book import Book


@pytest.fixture(scope="module")
def page():
    return Book().page("decisions")


@pytest.fixture(scope="module")
def bridge(page):
    inputs = "= Pile(", "= Girder(", "= Offers("
    sums = "def expected_cost", "def carries", "def present_loss", "totals = {", "studies.States("
    return run(page, *inputs, *sums)


def test_the_pile_costs_what_the_lecture_notes_print(page):
    names = run(page, "= Pile(", "def expected_cost")
    pile, cost = names["pile"], names["expected_cost"]
    assert cost(np.ones((1, 2)), pile.prior, pile.costs) == approx(70)
    assert cost(pile.likelihood, pile.prior, pile.costs) == approx(40)


def test_the_preposterior_sum_is_the_cost_of_the_best_of_all_rules(page):
    cost, rng = run(page, "= Pile(", "def expected_cost")["expected_cost"], np.random.default_rng(0)
    prior, likelihood = rng.dirichlet(np.ones(5)), rng.dirichlet(np.ones(4) / 3, 5).T
    costs = rng.uniform(size=(5, 3))
    rules = product(range(3), repeat=4)
    best = min(prior @ (likelihood.T * costs[:, rule]).sum(axis=1) for rule in rules)
    assert cost(likelihood, prior, costs) == approx(best)
    assert best < (prior @ costs).min() - 0.01


@pytest.mark.parametrize(("loss", "c", "rate"), [(5000, 40, 0.03), (3e5, 7, 0.05)])
def test_the_best_index_is_where_a_search_finds_the_least_discounted_cost(page, loss, c, rate):
    discount = ((1 + rate) ** -np.arange(1.0, 2000)).sum()
    found = minimize_scalar(lambda beta: c * beta + loss * discount * ndtr(-beta), bounds=(2, 7))
    assert run(page)["studies"].best_index(loss, c, rate) == approx(found.x, abs=1e-3)


def test_form_gives_the_published_column_and_its_exact_index_is_that_of_a_count(page):
    names = run(page, "= Column(", "def yields")
    assert names["by_form"] == approx(8.668, abs=1e-3)
    failed = names["yields"](**names["loads"].sample(10**6, rng=0), b=7, h=24) <= 0
    assert names["column"].exact_index(7, 24) == approx(-ndtri(failed.mean()), abs=0.005)


def test_the_girder_and_its_losses_are_those_of_the_earlier_chapters(page, paper_model):
    for stem, some in [
        ("updating", {"steel_yield", "rust_exponent", "served", "reading_error"}),
        ("redundancy-risk", {"discount_rate"}),
    ]:
        ours, theirs = page.parameters, Book().page(stem).parameters
        shared = (ours.keys() & theirs.keys()) - {"readings"} if stem == "updating" else some
        assert some <= shared
        assert {n: ours[n].value for n in shared} == {n: theirs[n].value for n in shared}
    paper = paper_model("yang-kim-2021")
    whole, lives = paper.BRIDGE.collapse_loss, paper.loss_of_collapse().safety
    assert ours["collapse_loss"].value == round(whole / 1000)
    assert ours["broken_loss"].value == round((whole - lives) / 1000)


def test_the_truck_that_a_girder_carries_uses_up_the_papers_margin(bridge, paper_model):
    g, _ = paper_model("yang-kim-2021").BRIDGE.whole_problem("B-CS", "3 to 7")
    x = bridge["middle"].lasting.sample(1000, rng=0)
    assert g(year=50, M_truck=bridge["carries"](50, **x), **x) == approx(0, abs=1e-6)
    heaviest = bridge["rc"].Maximum(bridge["truck"], n=50)
    assert (heaviest.mean, heaviest.std) == approx(bridge["truck_moment"], rel=1e-4)


def test_each_action_costs_what_simulated_owners_pay(bridge):
    """Within three standard errors of the two routes together."""
    middle, offers, states = bridge["middle"], bridge["offers"], bridge["states"]
    bills = bridge["studies"].lived(middle, offers, bridge["carries"], states, 400_000)
    totals = np.array(list(bridge["totals"].values()))
    assert np.all(abs(totals - bills.mean(axis=1)) < [7.5, 2.7, 4.6, 0.4])
    assert states.paid(offers) @ states.weight == approx(totals)


def test_the_two_span_girder_costs_what_a_plain_sample_of_it_pays(page):
    """The girder is written out afresh, and its gaugings are met by rejection."""
    names = run(page, "def spare", "nothing, restore =")
    rng, n = np.random.default_rng(1), 600_000

    def lognormal(mean, cov):
        return mean / np.hypot(1, cov) * np.exp(rng.normal(0, np.log(1 + cov**2) ** 0.5, n))

    x = np.array([lognormal(300, 0.1), rng.normal(25, 2.5, n), lognormal(0.08, 0.3)])
    x = np.vstack([x, rng.normal(0.7, 0.1, n)])
    off = 9 - 2 * x[2] * 45 ** x[3] - np.mean([5.9, 6.8, 5.6])
    f_y, dead, A, B = x[:, rng.random(n) < np.exp(-3 * off**2 / 2)]

    def spare(year):
        c = A * year**B
        web = np.maximum(9 - 2 * c, 0)
        Z = 300 * (20 - 2 * c) * 780 + web * (760 + 2 * c) ** 2 / 4
        return np.minimum(Z * f_y * 8e-8, 0.58 * f_y * 760 * web * 1.6e-4) - dead

    scale, fell = 7 * 6**0.5 / np.pi, np.full(len(A), np.inf)
    for year in range(75, 0, -1):
        fell[rng.gumbel(35 - np.euler_gamma * scale, scale, len(A)) > spare(year)] = year
    left, stood = 5000 * 1.02 ** (45 - fell), fell > 45
    thin = rng.normal(9 - 2 * A * 45**B, 0.2) < 5.75
    paid = [left, 20 + np.where(thin, 180, left), 30 + np.where(spare(45) > 75, left, 500)]
    found = [names[action] for action in ("nothing", "gauge", "prove")]
    assert found == approx([bill[stood].mean() for bill in paid], rel=0.04)


def test_the_chapter_needs_no_file_from_another_folder(page):
    assert [name for name in page.files if name.startswith("..")] == []


@pytest.mark.parametrize(("costs", "action"), [([50, 200], "leave"), ([200, 50], "strengthen")])
def test_no_cost_is_quoted_for_advice_that_is_never_given(bridge, costs, action):
    costs = np.broadcast_to(costs, bridge["costs"].shape)
    states = bridge["studies"].States(
        bridge["weight"], costs, *map(bridge.get, ("mm", "today", "edges"))
    )
    text = bridge["workings"].two_tests(bridge["offers"], states).data
    assert f"Whatever the reading, it says to {action} the bridge" in text
    assert "at an expected cost of 50.0. With the price" in text


def test_a_gauge_tells_deep_rust_from_deeper(bridge):
    """Half of these bridges have lost 12 mm, and half 30. Only the second need plates."""
    costs, depths = np.array([[0.0, 200], [1000, 200]]), np.array([12.0, 30])
    states = bridge["studies"].States(np.full(2, 0.5), costs, depths, depths, bridge["edges"])
    assert states.sums(states.gauge(0.1))[1].min(axis=1).sum() == approx(100, abs=1)
