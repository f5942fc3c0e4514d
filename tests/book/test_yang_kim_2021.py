from dataclasses import replace

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from pytest import approx
from scipy.optimize import minimize
from scipy.special import ndtr, ndtri
from scipy.stats import qmc

import relcore as rc
from tools.book import Book

CASES = ["A-CS", "A-WS", "B-CS", "B-WS"]
#: A separate numerical integration with the linear section loss, at 25, 50 and 75 years: the three
#: classes of girder, systems I and II independent and correlated, and two redundancies.
REFERENCE = {
    "A-CS": [
        [2.56, 2.59, 2.27, 2.29, 2.27, 3.86, 2.27, 0.85, 2.43],
        [2.13, 2.53, 2.20, 1.82, 2.13, 3.54, 2.20, 0.59, 2.30],
        [1.91, 2.49, 2.16, 1.58, 1.91, 3.37, 2.16, 0.49, 2.28],
    ],
    "A-WS": [
        [3.35, 2.60, 2.28, 2.99, 2.28, 4.29, 2.28, 1.47, 2.77],
        [2.83, 2.55, 2.23, 2.55, 2.23, 3.99, 2.23, 1.12, 2.57],
        [2.56, 2.52, 2.20, 2.28, 2.20, 3.81, 2.20, 0.93, 2.46],
    ],
    "B-CS": [
        [2.11, 2.17, 1.97, 1.78, 1.97, 3.25, 1.97, 0.84, 2.30],
        [1.67, 1.83, 1.68, 1.26, 1.67, 2.69, 1.68, 0.83, 2.25],
        [1.44, 1.64, 1.51, 0.98, 1.44, 2.38, 1.51, 0.86, 2.25],
    ],
    "B-WS": [
        [4.30, 2.51, 2.22, 3.13, 2.22, 4.28, 2.22, 1.70, 2.85],
        [4.25, 2.30, 2.05, 2.87, 2.05, 3.99, 2.05, 1.68, 2.80],
        [4.22, 2.14, 1.92, 2.66, 1.92, 3.76, 1.92, 1.66, 2.76],
    ],
}


@pytest.fixture
def model(paper_model):
    return paper_model("yang-kim-2021")


@pytest.fixture
def beside(paper_folder):
    return paper_folder("yang-kim-2021")


@pytest.fixture
def claims(beside):
    return beside("claims")


def cell(stem):
    return {name: given.value for name, given in Book().page(stem).parameters.items()}


@pytest.fixture
def given(beside):
    return beside("corrosion.inputs").NineGirders(cell("corrosion"))


@pytest.mark.parametrize("stem", ["corrosion", "redundancy-risk"])
def test_a_chapters_cell_has_the_papers_tables_and_the_models_defaults(model, beside, stem):
    values, shared = cell(stem), beside("bridge_inputs")
    assert shared.BridgeInputs(values).bridge == model.BRIDGE
    assert [list(values[row]) for row in shared.ROWS] == model.TABLE_2.fillna(0).values.tolist()
    printed = model.TABLE_1.to_numpy()[:8]
    ours = np.array([values[name] for name in shared.VARIABLES[:8]])
    assert ((ours == printed) | np.isnan(printed)).all()
    dead = [list(values[f"dead_{name}"]) for name in ("outer", "second", "middle")]
    assert dead == model.EQ_9.drop(columns="factor").values.tolist()
    for name in ("daily_traffic", "truck_share"):
        assert values[name] == model.TABLE_3.loc[name, "value"]


def test_the_cell_of_costs_has_table_3_and_the_models_defaults(model, beside):
    costs = beside("redundancy_risk.inputs").Costs(cell("redundancy-risk"))
    printed = model.TABLE_3["value"].to_dict()
    assert costs.of_users == printed | {"truck_occupants": model.TRUCK_OCCUPANTS}
    assert (costs.direct_loss, costs.outer_pair_cost) == (model.DIRECT_LOSS, model.OUTER_PAIR_COST)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"F_y": (36, 4.3)}, "could not stand when new"),
        ({"nu": (0.128, 1.11)}, "Give its mean first"),
        ({"flange_thickness": (20.4, 22.4)}, "Two flanges must fit"),
        ({"web_thickness": (14.5, 14.7)}, "wider than its web"),
        ({"daily_traffic": 5}, "a truck a day"),
        ({"rho_high": 0}, "less than rho_high"),
        ({"B_CS_outer": (70.6, 46.6, 0.79, 0.39, -1)}, "B_CS_outer.*attainable range"),
    ],
)
def test_impossible_inputs_are_refused(given, change, reason):
    with pytest.raises(ValueError, match=reason):
        given.but(**change)


def simulated(bridge, case, girders, year):
    """The index by conditional sampling of the whole problem, with no design point and no table.

    Given the other five variables, g is linear in five normal ones, and so is normal itself.
    Those others are at Sobol' points, spread and moved towards failure, and weighted back.
    Over other scramblings the index scatters by about 0.002.
    """
    g, whole = bridge.whole_problem(case, girders)
    drawn = {"nu": (-1, 1.5), "psi": (1, 2), "M_truck": (1, 1.5), "d": (0, 1.2), "impact": (0, 1)}
    shift, spread = np.transpose([*drawn.values()])[..., None]
    z = ndtri(qmc.Sobol(5, rng=0).random_base2(16).T)
    u = np.zeros((10, z.shape[1]))
    u[[whole.names.index(name) for name in drawn]] = shift + spread * z
    weights = spread.prod() * np.exp(((z**2).sum(axis=0) - (u**2).sum(axis=0)) / 2)

    x, linear = whole.from_standard(u), [name for name in whole.names if name not in drawn]
    for name, step in zip(linear, np.eye(6)[1:, :, None]):  # the means, and then a step in each
        x[name] = whole.variables[name].from_standard(step)
    mean, *stepped = g(year=year, **x)
    return -ndtri(np.mean(weights * ndtr(-mean / np.linalg.norm(stepped - mean, axis=0))))


def test_conditional_sampling_agrees_with_relcore_where_corrosion_runs_away(model):
    g, variables = model.BRIDGE.whole_problem("B-CS", "1 and 9")
    sampled = rc.failure_probability(g, variables, parameters={"year": 20}, rng=0)
    assert simulated(model.BRIDGE, "B-CS", "1 and 9", 20) == approx(sampled.beta, abs=0.02)


@pytest.mark.parametrize(
    "change",
    [
        {"B_CS_outer": (70.6, 46.6, 0.6, 0.39, 0.5)},
        {"flange_thickness": (1.10, 1.10), "outer_truck": (250, 22.76)},
        {"girder_depth": (66, 66.3)},  # on which SORM is refused
    ],
)
def test_a_readers_bridge_agrees_with_simulation(model, given, change):
    bridge = replace(given.but(life=30, **change).bridge, interval=25)
    sampled = simulated(bridge, "B-CS", "1 and 9", 30)
    assert bridge.girders("B-CS")[0, -1] == approx(sampled, abs=0.02)
    assert abs(sampled - model.BRIDGE.girders("B-CS")[0, 30]) > 0.1


def test_the_integral_that_stands_in_for_sorm_agrees_with_it(model):
    by_sorm = model.corroding(model.BRIDGE, "3 to 7")
    girder = model.integrated(model.BRIDGE, "3 to 7", by_sorm.years, by_sorm.losses)
    assert_allclose(girder.conditional, by_sorm.conditional, atol=0.03)


def test_the_runaway_point_of_a_girder_that_fails_at_its_medians_is_negative(model, given):
    bridge = given.but(B_CS_inner=(80.2, 33.68, 1.6, 0.24, 0)).bridge
    rust = bridge.corrosion("B-CS", "3 to 7")
    nearest = design_point_by_scipy(bridge, "B-CS", "3 to 7", 60, -1.3)
    assert model.runaway_point(bridge, "3 to 7", rust, [60]) == approx(-nearest, abs=0.02)


@pytest.mark.parametrize("case", CASES)
def test_the_linear_section_loss_against_a_separate_integration(model, case):
    bridge = model.Bridge(pattern="linear", interval=25)
    systems = [bridge.system(case, name, rho) for name in ("I", "II") for rho in (0, 1)]
    nine = bridge.girders(case)[model.LAYOUT]
    redundancy = [rc.redundancy_index(nine, 0, rule) for rule in model.SYSTEMS.values()]
    ours = np.vstack([bridge.girders(case), systems, redundancy]).T
    assert_allclose(ours[1:], REFERENCE[case], atol=0.02)
    assert_allclose(bridge.redundancy(case, "I", 0), redundancy[0], atol=1e-8)


@pytest.mark.parametrize("case", CASES)
def test_every_curve_is_smooth_and_agrees_with_simulation(model, case):
    for girders, curve in zip(model.CLASSES, model.BRIDGE.girders(case)):
        assert (np.diff(curve) < 0).all()
        assert abs(np.diff(curve[15:], 2)).max() < 0.01
        for year in (4, 20, 75):
            assert curve[year] == approx(simulated(model.BRIDGE, case, girders, year), abs=0.02)


def share_failed(rule, failed):
    """Of the samples of nine girders' states. The rule is asked once for each pattern."""
    bits = 2 ** np.arange(9, dtype=np.int16)
    counts = np.bincount(sum(bit * row for bit, row in zip(bits, failed)), minlength=512)
    return counts @ rule.fails(bits[:, None] & np.arange(512) > 0) / counts.sum()


def test_the_systems_agree_with_counting(model):
    z = np.random.default_rng(0).standard_normal((10, 2 * 10**6), dtype=np.float32)
    margins = (z[0] + z[1:]) / 2**0.5
    for case in CASES:
        failed = margins > model.BRIDGE.girders(case)[model.LAYOUT, -1:]
        for name, rule in model.SYSTEMS.items():
            counted = rc.Normal(mean=0, std=1).cdf(-model.BRIDGE.system(case, name, 0.5)[-1])
            assert share_failed(rule, failed) == approx(counted, 0.05), (case, name)


def test_the_three_losses_by_hand(model):
    loss = model.loss_of_collapse()
    expected = 156_672, 177_074.55, 9_060_566.67
    assert (loss.distance, loss.time, loss.safety) == approx(expected, abs=0.01)
    with pytest.raises(ValueError, match="truck_share is a fraction"):
        model.loss_of_collapse(truck_share=10)
    with pytest.raises(ValueError, match="detour must be"):
        model.loss_of_collapse(detour=-1)


def design_point_by_scipy(bridge, case, girders, year, u_psi):
    """The distance to the point that a general optimiser reaches from this value of u_psi."""
    g, variables = bridge.whole_problem(case, girders)
    start = [u_psi * (name == "psi") for name in variables.variables]
    margin = {"type": "eq", "fun": lambda u: g(year=year, **variables.from_standard(u)) / 100}
    found = minimize(lambda u: u @ u / 2, start, constraints=margin, method="SLSQP", tol=1e-10)
    assert found.success
    return np.linalg.norm(found.x)


def test_the_local_crossing_is_a_change_of_design_point(model):
    """At year 50 girders 2 and 8 are on the runaway point, and the middle five not yet."""
    _, second, middle = model.LOCAL.girders("B-CS")
    assert list(model.LOCAL.years[second < middle]) == list(range(47, 54))
    runaway = [design_point_by_scipy(model.BRIDGE, "B-CS", k, 50, 2.0) for k in model.CLASSES[1:]]
    ordinary = design_point_by_scipy(model.BRIDGE, "B-CS", "3 to 7", 50, 0.0)
    assert (second[50], middle[50]) == approx((runaway[0], ordinary), abs=0.002)
    assert runaway[1] < runaway[0] < ordinary


def test_exactly_the_second_girders_cross_only_if_they_are_exposed(model, claims):
    exposed = claims.VARIANTS["girders 2 and 8 exposed"]
    for case in ("A-CS", "B-CS"):
        _, second, middle = model.BRIDGE.girders(case)
        assert (second > middle).all()
        _, second, middle = exposed.girders(case)
        assert (second < middle)[exposed.years >= 30].all()


@pytest.mark.filterwarnings("ignore:.*(corner|design points)")
@pytest.mark.parametrize(("case", "year"), [("A-CS", 40), ("B-CS", 20), ("B-CS", 75)])
def test_a_stalled_year_gets_the_nearest_point_of_a_global_search(model, case, year):
    g, variables = model.BRIDGE.whole_problem(case, "1 and 9")
    with pytest.raises(rc.ConvergenceError):
        rc.form(g, variables, parameters={"year": year}, verify=False)
    nearest = rc.form(g, variables, parameters={"year": year})
    assert model.LOCAL.girders(case)[0, year] == approx(nearest.beta, abs=0.005)


def test_the_two_methods_rank_the_weathering_cases_oppositely(model):
    """System I with independent girders, by adding up the probabilities of its 512 states."""
    states = (np.arange(512) >> np.arange(9)[:, None]) % 2 == 1
    down = states[0] | states[8] | (states[1:7] & states[2:8]).any(axis=0)
    pf = {}
    for bridge in (model.BRIDGE, model.LOCAL):
        for case in ("A-WS", "B-WS"):
            p = ndtr(-bridge.girders(case)[model.LAYOUT, -1:])
            pf[bridge.method, case] = np.where(states, p, 1 - p).prod(axis=0)[down].sum()
            assert ndtr(-bridge.system(case, "I", 0)[-1]) == approx(pf[bridge.method, case])
    assert pf["exact", "A-WS"] > pf["exact", "B-WS"]
    assert pf["local FORM", "A-WS"] < pf["local FORM", "B-WS"]


def test_a_moderate_correlation_is_worse_than_either_extreme(model):
    z = np.random.default_rng(1).standard_normal((10, 500_000))
    beta = model.BRIDGE.girders("B-CS")[model.LAYOUT, 50:51]
    counted = [
        model.SYSTEMS["I"].fails(rho**0.5 * z[0] + (1 - rho) ** 0.5 * z[1:] > beta).mean()
        for rho in (0, 0.5, 1)
    ]
    ours = [ndtr(-model.BRIDGE.system("B-CS", "I", rho)[50]) for rho in (0, 0.5, 1)]
    assert ours == approx(counted, 0.02)
    assert counted[1] > 1.1 * max(counted[0], counted[2])


@pytest.mark.parametrize("rho", [0, 0.75, 1])
@pytest.mark.parametrize(
    ("reading", "damaged"),
    [("any girder fails", "any"), ("the weakest girder", "weakest"), ("girder 5 removed", 4)],
)
def test_each_reading_of_the_damaged_state_against_relcore(model, reading, damaged, rho):
    bridge = replace(model.LOCAL, damaged=reading, interval=5)
    nine = bridge.girders("B-CS")[model.LAYOUT]
    for name, rule in model.SYSTEMS.items():
        expected = rc.redundancy_index(nine, rho, rule, damaged=damaged)
        assert_allclose(bridge.redundancy("B-CS", name, rho), expected, atol=1e-8)


@pytest.mark.parametrize(("case", "year"), [("A-CS", 75), ("B-CS", 25), ("B-WS", 0)])
def test_shared_variables_agree_with_counting_nine_girders(model, case, year):
    rng, bridge = np.random.default_rng(0), replace(model.BRIDGE, interval=25).shared
    problems = [bridge.whole_problem(case, girders) for girders in model.CLASSES]
    own = [dict(variables.sample(10**6, rng=rng)) for _, variables in problems]
    alike = {n: own[0][n] for n in ("F_y", "nu", "concrete", "steel", "asphalt", "impact")}
    own[1] |= {name: own[2][name] for name in ("M_truck", "d", "psi")}
    failed = np.array([g(year=year, **x | alike) <= 0 for (g, _), x in zip(problems, own)])
    nine = failed[model.LAYOUT]
    counted = {name: share_failed(rule, nine) for name, rule in model.SYSTEMS.items()}
    counted["any"] = failed.any(axis=0).mean()
    index = {name: -ndtri(share) for name, share in counted.items()}
    for name in counted:
        assert bridge.system(case, name, 1)[year // 25] == approx(index[name], abs=0.015)
    for name in model.SYSTEMS:
        ours = bridge.redundancy(case, name, 1)[year // 25]
        assert ours == approx(index[name] - index["any"], abs=0.008)


@pytest.mark.parametrize("case", CASES)
def test_sharing_variables_changes_no_girder_and_no_independent_deck(model, case):
    found, bridge = model.with_shared_variables(model.BRIDGE, case), model.BRIDGE
    assert_allclose([found[k, None] for k in model.CLASSES], bridge.girders(case), atol=0.05)
    assert (bridge.shared.system(case, "I", 0) == bridge.system(case, "I", 0)).all()
    first, second = (bridge.shared.redundancy(case, name, 1) for name in model.SYSTEMS)
    assert ((first > 0.015) & (first < 0.045) & (first <= second)).all()
    assert first[-1] < first[0]


def test_with_shared_variables_correlation_always_lowers_system_one(model):
    for case in model.CARBON:
        first, second = (model.BRIDGE.shared.system(case, name, 1) for name in model.SYSTEMS)
        assert (first < model.BRIDGE.system(case, "I", 0)).all()
        assert (first < second)[5::5].all()


def test_the_second_reading_of_system_two_makes_system_one_the_safer_at_first(model, beside):
    studies = beside("results.studies")
    only_girder_2 = np.arange(9) == 1
    assert studies.OTHER_II.fails(only_girder_2)
    assert not model.SYSTEMS["I"].fails(only_girder_2)
    for case in model.CARBON:
        lead = model.BRIDGE.system(case, "I", 0) - studies.other_system(model.BRIDGE, case, 0)
        assert lead[0] > 0.5 > lead[-1]


def test_the_risk_explorer_keeps_the_detour_on_its_axis_in_light_traffic(beside, monkeypatch):
    explorers, inputs = beside("redundancy_risk.explorers"), beside("redundancy_risk.inputs")
    monkeypatch.setattr(explorers, "Explorer", lambda draw, update, *_, **__: (draw, update))
    values = cell("redundancy-risk")
    draw, update = explorers.risk(inputs.NineGirders(values), inputs.Costs(values))
    low, _ = draw(Figure())["detour"].axes.get_ylim()
    assert update(rho=0.0, traffic=1000, detour=0.64)["detour"][1].min() > low


def test_the_resistances_carry_the_share_that_their_variant_assumes(model, claims):
    for girders in model.CLASSES:
        variables = rc.Model(model.BRIDGE.variables(girders))
        new = {"loss": 0, "year": 0}
        alpha = rc.form(model.BRIDGE.limit_state(girders), variables, parameters=new).alpha
        share = alpha["F_y"] ** 2 + alpha["nu"] ** 2
        assert share == approx(claims.VARIANTS["only resistances correlated"].perfect, abs=0.1)


@pytest.mark.parametrize(
    ("holds", "verdict", "named"),
    [
        (lambda b: True, "holds", "true on our inputs and on all 63 other choices"),
        (lambda b: False, "fails", "false on our inputs and on all 63 other choices"),
        (
            lambda b: b.interval == 1,
            "undecided",
            "15 of 18 other choices (steps of 5 years; linear",
        ),
        (
            lambda b: b.method == "exact" or b.life != 50,
            "undecided",
            "true on our inputs, but false on 1 of 17 other choices (a life of 50 years).",
        ),
        (
            lambda b: b.life == 50 and b.damaged == "girder 5 removed",
            "undecided",
            "true on 1 of 63 other choices (a life of 50 years with damage read as 'girder 5",
        ),
    ],
)
def test_one_choice_or_a_pair_of_them_leaves_a_claim_undecided(claims, holds, verdict, named):
    ledger = claims.Claims("yang-kim-2021")
    claims.judge(ledger, "Fig. 1", "A claim", holds, statement="It says so.", of_redundancy=True)
    (row,) = ledger.rows
    assert row.verdict == verdict
    assert named in row.note
    assert row.note.count(";") <= 4
    assert row.statement == "It says so."


def test_every_claim_is_stated_and_tried_by_both_methods(ledger_rows):
    rows = ledger_rows("yang-kim-2021")
    assert len(rows) >= 20
    assert all(row["statement"].startswith(("Section", "Conclusion")) for row in rows)
    assert all("exact" in row["note"] and "FORM" in row["note"] for row in rows)
    # Nothing fails on an input of ours.
    assert [row["basis"] for row in rows if row["verdict"] == "fails"] == ["printed"]


def test_the_main_conclusion_misses_its_threshold_narrowly(model, claims, ledger_rows):
    """The one choice that misses, by comparing every pair of decks."""
    lighter = claims.VARIANTS["lighter outer truck"]
    bridge = replace(lighter, method="local FORM", damaged="the weakest girder")
    runs = [(case, name, rho) for case in CASES for name in model.SYSTEMS for rho in (0, 1)]
    beta, redundancy = np.hstack([(bridge.system(*run), bridge.redundancy(*run)) for run in runs])
    widest = (redundancy[:, None] - redundancy)[beta[:, None] < beta].max()
    assert 0.3 < widest < 0.5
    (row,) = (row for row in ledger_rows("yang-kim-2021") if "own assessment" in row["quantity"])
    assert row["verdict"] == "undecided"
    assert f"{widest:.2f}" in row["note"]


@pytest.mark.parametrize("c", [0, 0.025, 0.2, 0.28])
def test_the_modulus_by_the_chapters_formula_until_the_web_is_rusted_through(model, c):
    for girders, section in [("1 and 9", model.OUTER), ("3 to 7", model.INNER)]:
        h, b = section.depth, section.flange_width
        tf, tw = section.flange_thickness, section.web_thickness
        hw = h - 2 * tf
        flange, web = (b - tw) * c, c * hw / 2
        rise = (flange + web) / (2 * tw)
        new = b * tf * (h - tf) + tw * hw**2 / 4
        expected = new - flange * (hw + c) / 2 - web * 3 * hw / 8 - tw * rise**2
        assert model.BRIDGE.modulus(girders, c * model.MICRONS_PER_INCH) == approx(expected)


def test_a_strong_bridge_with_shared_variables_fails_by_its_rare_rust(model):
    """System II is all but the middle girders alone, whose probability relcore samples."""
    bridge = replace(model.BRIDGE, F_y=(450, 30), life=10, interval=5).shared
    g, variables = bridge.whole_problem("B-CS", model.CLASSES[2])
    sampled = rc.failure_probability(g, variables, parameters={"year": 5}, rng=0)
    assert bridge.system("B-CS", "II", 1)[1] == approx(sampled.beta, abs=0.03)
