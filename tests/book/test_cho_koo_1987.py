"""The findings on Cho and Koo, each reached here by another route than the chapters take."""

import csv
import re

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq, fsolve, minimize_scalar
from scipy.special import ndtr, ndtri

import relcore as rc
from tools.book import ROOT, Book


@pytest.fixture(scope="module")
def rows(ledger_rows):
    return ledger_rows("cho-koo-1987")


@pytest.fixture(scope="module")
def claim(rows):
    """A function from some words of a claim to its verdict, and the decimals in its note."""

    def find(words):
        (row,) = [row for row in rows if words in row["quantity"]]
        return row["verdict"], [float(x) for x in re.findall(r"\d+\.\d+", row["note"])]

    return find


def given_the_common_part(beta, rho):
    """Gauss-Hermite weights, and an element's failure probability at each node."""
    t, weights = np.polynomial.hermite_e.hermegauss(200)
    return weights / weights.sum(), ndtr((np.sqrt(rho) * t - beta) / np.sqrt(1 - rho))


def estimate(beta, rho_e=0.6, modes=5):
    weights, p = given_the_common_part(beta, rho_e)
    weights, p = given_the_common_part(-ndtri(weights @ p**2), 0.95)
    return -ndtri(weights @ (1 - (1 - p) ** modes))


def exact(beta, rho_e=0.6, girders=6):
    """The sum over every state in which two neighbours are down; a state's bits are girders."""
    weights, p = given_the_common_part(beta, rho_e)
    down = [state.bit_count() for state in range(2**girders) if state & (state >> 1)]
    return -ndtri(weights @ sum(p**k * (1 - p) ** (girders - k) for k in down))


def index_with_normal_loads(strength, ratio, resistance_cov, live_bias, live_cov):
    """The two loads sum to one normal, which leaves a search along the resistance alone."""
    zeta = np.sqrt(np.log1p(resistance_cov**2))
    mean, std = 1.05 + live_bias * ratio, np.hypot(0.105, live_bias * live_cov * ratio)

    def distance(u):
        return np.hypot(u, (1.1 * strength * np.exp(zeta * u - zeta**2 / 2) - mean) / std)

    return minimize_scalar(distance, bounds=(-8, 0), options={"xatol": 1e-9}).fun


def test_cho_and_koo_are_all_there_and_the_point_rows_agree(rows):
    numbers = [row for row in rows if row["printed"]]
    assert len(numbers) == 58
    corner = [row["verdict"] for row in numbers if "rho_e = 1.0, rho_m = 1.0" in row["quantity"]]
    assert corner == ["not recomputable"] * 2  # it only repeats the girder's index
    points = [row for row in numbers if row["quantity"].startswith("Point") and row["computed"]]
    assert len(points) == 24
    assert max(abs(float(row["printed"]) - float(row["computed"])) for row in points) <= 0.025


def test_every_claim_says_where_the_paper_makes_it(rows):
    statements = [row["statement"] for row in rows if not row["printed"]]
    assert all(re.search(r"section \d|conclusion \d", text) for text in statements)
    for number in (1, 2, 3):
        assert any(f"conclusion {number}" in text for text in statements)


def test_the_values_that_chose_the_statistics_are_no_tests(rows):
    in_view = [row for row in rows if re.match("WSD element|resistance factor", row["quantity"])]
    assert [(row["basis"], row["verdict"]) for row in in_view] == [("fitted", "used in fit")] * 4


def test_what_only_checks_printed_numbers_against_each_other_is_marked(rows):
    checks = [row["quantity"] for row in rows if row["basis"] == "arithmetic"]
    assert checks[:2] == ["R_n/D_n", "L_n/D_n"]
    assert ["at least 0.5" in quantity for quantity in checks[2:]] == [True]


def test_the_mode_correlations_are_those_of_sampled_sums(claim):
    verdict, numbers = claim("Uncertainty algebra")
    normals = np.random.default_rng(0).standard_normal((5, 400_000))

    def sampled(rho_e):
        z = np.sqrt(rho_e) * normals[0] + np.sqrt(1 - rho_e) * normals[1:]
        return np.corrcoef(z[:-1] + z[1:])[0, 1:]

    assert verdict == "undecided"
    assert numbers[-4:-2] == approx([sampled(0.6)[1], sampled(0.8)[0]], abs=0.007)


def test_the_safe_side_depends_on_how_many_girders_share_load(claim):
    verdict, (*_, papers, same_model, two, six) = claim("on the safe side")
    normals = np.random.default_rng(0).standard_normal((7, 2_000_000), dtype=np.float32)
    z = 0.6**0.5 * normals[0] + 0.4**0.5 * normals[1:]
    assert verdict == "undecided"
    assert [papers, same_model] == approx([estimate(3), exact(3)], abs=0.005)
    assert two == approx(-ndtri((z[:-1] + z[1:] > 6).any(axis=0).mean()), abs=0.02)
    assert six == approx(3 / np.sqrt(0.6 + 0.4 / 6), abs=0.005)  # the mean of six margins
    assert two < same_model < papers < six


def test_the_gain_of_the_deck_over_its_girder(claim):
    verdict, numbers = claim("by about 0.4 to 0.5")
    gains = [deck(beta) - beta for deck in (estimate, exact) for beta in (2.68, 3.90)]
    assert verdict == "holds"
    assert numbers == approx(gains, abs=0.005)


def test_four_girders_do_not_always_gain_a_half_either(claim):
    verdict, numbers = claim("by at least 0.5")
    gains = [estimate(beta, modes=3) - beta for beta in (2.68, 3.90)]
    assert verdict == "fails"
    assert numbers[-3:-1] == approx(gains, abs=0.005)
    assert gains[0] < 0.5 < gains[1]


@pytest.mark.parametrize("girders", [4, 6, 10])
@pytest.mark.parametrize("rho_e", [0.6, 0.8, 0.9])
def test_a_system_target_saves_strength_unless_many_girders_are_alike(claim, girders, rho_e):
    assert claim("more economical")[0] == "undecided"
    for deck in (estimate(3.5, rho_e, girders - 1), exact(3.5, rho_e, girders)):
        assert (deck > 3.5) == ((girders, rho_e) != (10, 0.9))


def test_the_extremes_of_the_refitted_statistics(claim):
    """Normal live loads give the least range under LFD, and the least rise of the factor."""

    def refitted(resistance_cov):
        def index(strength, ratio, bias):
            return index_with_normal_loads(strength, ratio, resistance_cov, bias, 0.2)

        def misses(x):
            return [index(x[0] * (1 + r), r, x[1]) - beta for r, beta in [(0.25, 3.9), (2, 2.68)]]

        bias = fsolve(misses, [2, 1.2])[1]
        return lambda strength, ratio: index(strength, ratio, bias)

    index = refitted(0.20)
    level = np.ptp([index((1.3 + 2.17 * r) / 0.9, r) for r in np.linspace(0.25, 2, 8)])
    verdict, numbers = claim("nearly level")
    assert (verdict, numbers[-3]) == ("undecided", approx(level, abs=0.005))

    index = refitted(0.12)
    for_girder, for_deck = (
        brentq(lambda phi, whole=whole: whole(index(3.2 / phi, 1)) - 3.5, 0.6, 1.1)
        for whole in (float, estimate)
    )
    rise = 0.74 * (for_deck / for_girder - 1)
    verdict, numbers = claim("by about 0.08")
    assert (verdict, numbers[-4]) == ("undecided", approx(rise, abs=0.0005))


def test_the_girder_model_against_a_search_in_one_variable(paper_model):
    model = paper_model("cho-koo-1987")
    samrye = {"strength": 7.469, "ratio": 2.059}
    beta = rc.form(model.bending, model.girder(), parameters=samrye).beta
    assert beta == approx(index_with_normal_loads(*samrye.values(), 0.16, 1.2, 0.3), abs=1e-4)


def test_the_hand_calibration_gives_the_factors_of_the_ledger(rows, paper_model):
    """By design values, from model.py: so its statistics are also those that the chapter shows."""
    model = paper_model("cho-koo-1987")
    (bias, cov), loads = model.RESISTANCE, np.array([model.DEAD_LOAD, model.LIVE_LOAD])
    zeta = np.sqrt(np.log1p(cov**2))
    mean, std = loads[:, 0].sum(), np.hypot(*loads.prod(axis=1))

    def factor(beta):
        load = 3.2
        for _ in range(20):
            alpha_r, alpha_s = np.array([-zeta * load, std]) / np.hypot(zeta * load, std)
            load = mean + alpha_s * beta * std
        return 3.2 * bias * np.exp(alpha_r * beta * zeta - zeta**2 / 2) / load

    needed = brentq(lambda beta: estimate(beta) - 3.5, 2, 4)
    ours = [float(r["computed"]) for r in rows if r["quantity"].startswith("resistance factor")]
    assert ours == approx([factor(3.5), factor(needed)], abs=0.001)


def test_the_explorer_reads_out_factors_that_are_right_to_the_last_digit(paper_folder, monkeypatch):
    """At each of these settings a factor lies just under a boundary of rounding."""
    settings = [(3.0, 0.34), (3.3, 0.2), (3.6, 0.26), (3.8, 0.14), (3.9, 0.28), (4.2, 0.18)]
    beside = paper_folder("cho-koo-1987")
    explorers, inputs = beside("calibration.explorers"), beside("calibration.inputs")
    monkeypatch.setattr(explorers, "Explorer", lambda draw, update, *_, **__: update)
    update = explorers.target_and_traffic(inputs.Bridges(), inputs.Code())
    shown = [text for case in settings for name, text in update(*case).items() if "ϕ" in name]

    def factor(target, cov, whole):
        def miss(phi):
            return whole(index_with_normal_loads(3.2 / phi, 1, 0.16, 1.2, cov)) - target

        return f"{brentq(miss, 0.6, 1):.3f}"

    expected = [factor(*case, whole) for case in settings for whole in (float, estimate, exact)]
    assert shown == expected


@pytest.mark.parametrize(("beta_i", "beta_j", "rho"), [(3, 2.8, 0.7), (3.2, 3, 0.8), (1, 3, 0.9)])
def test_two_right_angles_make_up_the_wedge(beta_i, beta_j, rho):
    """The chapter's derivation, point by point, on the plane of Z_i and W."""
    z_i, w = np.random.default_rng(0).uniform(-10, 10, (2, 20_000))
    root = np.sqrt(1 - rho**2)
    z_j = rho * z_i + root * w
    first = (z_i > beta_i) & (w > (beta_j - rho * beta_i) / root)
    second = (z_j > beta_j) & (z_i - rho * z_j > beta_i - rho * beta_j)
    assert ((first | second) == ((z_i > beta_i) & (z_j > beta_j))).all()
    assert (first & second).any()


def inputs_of(stem):
    return {name: given.value for name, given in Book().page(stem).parameters.items()}


def printed_in(name):
    with open(ROOT / "book/papers/cho-koo-1987/data" / name, encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("stem", ["ditlevsen", "calibration"])
def test_the_cells_statistics_are_the_defaults_of_the_model(stem, paper_model):
    model, cell = paper_model("cho-koo-1987"), inputs_of(stem)
    statistics = [(cell[f"bias_{name}"], cell[f"cov_{name}"]) for name in "RDL"]
    assert statistics == [model.RESISTANCE, model.DEAD_LOAD, model.LIVE_LOAD]


def test_the_cells_printed_inputs_are_those_of_the_papers_tables():
    deck, code = inputs_of("ditlevsen"), inputs_of("calibration")
    (survey,), table = printed_in("table2.csv"), printed_in("table1.csv")
    for name in ("R_n", "D_n", "L_n"):
        assert deck[name] == float(survey[name])
    assert deck["samrye_girders"] == int(survey["girders"])
    assert deck["beta_e"] == float(table[-1]["1.0"])  # with both correlations at 1
    assert str(deck["rho_e"]) in table[0]
    assert str(deck["example_rho_m"]) in [row["rho_m"] for row in table]
    quoted = [float(row["quantity"].split("= ")[1]) for row in printed_in("section4-4.csv")[:2]]
    assert [code["least_ratio"], code["most_ratio"]] == quoted


def test_both_chapters_have_the_same_deck():
    deck, code = inputs_of("ditlevsen"), inputs_of("calibration")
    for name in ("rho_e", "rho_m", "girders"):
        assert deck[name] == code[name]


def test_the_girder_takes_each_of_its_statistics(paper_model):
    model = paper_model("cho-koo-1987").girder((1.2, 0.1), (0.9, 0.2), dead_load=(2, 0.05))
    moments = [x for name in "RDL" for x in (model.variables[name].mean, model.variables[name].std)]
    assert moments == approx([1.2, 0.12, 2, 0.1, 0.9, 0.18])


@pytest.mark.parametrize(("beta", "within"), [(24.5, True), (25.5, False)])
def test_a_girder_is_within_reach_up_to_an_index_of_25(paper_model, beta, within):
    """With a resistance that hardly scatters, the index is that of the normal loads."""
    model = paper_model("cho-koo-1987")
    strength = 1.05 + 1.2 + beta * np.hypot(0.105, 0.36)
    assert model.within_reach(model.girder(resistance=(1, 1e-6)), strength, 1) is within
