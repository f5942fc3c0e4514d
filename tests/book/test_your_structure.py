"""The template "Your own structure": an existing structure, and the advice written on it."""

from functools import wraps
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx
from scipy.special import ndtr

import relcore as rc
from tools.book import Book

ALLOWED = ndtr(-3.7)


@pytest.fixture(scope="module")
def page():
    return Book().page("your-structure")


def run(page, names, *marks):
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(page.source.parent)
        patch.setattr("relcore.display.use_book_style", lambda: None)
        for mark in marks:
            (cell,) = [code for code in page.code if mark in code]
            exec(cell, names)
    return names


@pytest.fixture
def book(page):
    """The imports and the existing structure's inputs, with none of steps 1 to 8."""
    return run(page, {}, "use_book_style()", "= Existing(")


def test_another_structure_has_the_hazards_and_the_cost_of_a_quadrature(page, book):
    """A decaying pile, gauged once. The prop must help only after its date."""
    R, S = rc.Normal(mean=10, std=1.5), rc.Normal(mean=5, std=1)
    book.update(AGE=10, MORE=4, RENEWED="S", old=rc.Model({"R": R, "S": S}), proved=None)
    book["OLD_VARIABLES"] = [("S", "Normal", 5, 1, 0.2, "", "", "")]
    book["gauged"] = rc.Measured(lambda R: R, [8], std=1.5)
    book["g_old"] = lambda R, S, year, prop=0: R - 0.1 * year + prop - S
    run(page, book, "def outlook")
    actions = [("Prop it", 50, 2, {"prop": 0.5})]
    (option,) = book["assess"](book["outlook"], actions, book["existing"])

    r, year = np.linspace(2, 18, 801), np.arange(1, 15)[:, None]
    stands = S.cdf(r - 0.1 * year + 0.5 * (year > 12)).cumprod(axis=0)
    left = (stands @ (R.pdf(r) * np.exp(-(((8 - r) / 1.5) ** 2) / 2)))[9:]
    assert option.life.hazard == approx(1 - left[1:] / left[:-1], rel=0.08)
    risk = 5000 * -np.diff(left) / left[0] @ 1.02 ** -np.arange(1.0, 5)
    assert option.risk == approx(risk, rel=0.06)
    assert option.total - option.risk == approx(50 / 1.02**2)


def life(first, last=None, notes=()):
    """A hazard in multiples of the target's, known to 5%."""
    h = ALLOWED * np.geomspace(first, last or first, 30)
    P = 1 - np.cumprod(1 - h)
    return SimpleNamespace(
        hazard=h,
        interval=(0.95 * h, 1.05 * h),
        cumulative=P,
        cumulative_interval=(0.95 * P, 1.05 * P),
        modes={},
        notes=notes,
        updated=SimpleNamespace(mean={}, std={}),
    )


def written(book, standing, *actions):
    """The report, where each action is a name, a price and its life or refusal."""

    def outlook(changes, wait):
        if isinstance(found := changes.get("life", standing), Exception):
            raise found
        return found

    inputs, advice = book["existing"], book["advice"]
    rows = [(name, price, 0, {"life": found}) for name, price, found in actions]
    options = [book["as_it_stands"](outlook, inputs), *book["assess"](outlook, rows, inputs)]
    return advice.report(advice.Words(*"abcdef"), rc.read_variables(inputs.rows), options).data


CONFLICT = (rc.Doubt("conflict", "They differ."),)
REFUSAL = rc.ConvergenceError("No luck.")
# At the target's hazard the risk is about 12.
CASES = {
    "sound": (life(0.1), [("Mend", 9, life(0.01))], ["No work is needed"], ["Restrict"]),
    "sound, but mending pays": (
        life(0.9),
        [("Mend", 2, life(0.01))],
        ["**Mend now.**", "does not demand"],
        ["Restrict"],
    ),
    "the cheapest is not enough": (
        life(0.5, 5),  # 1.05 times this passes 1 in the tenth year
        [("Paint", 1, life(0.5, 2)), ("Mend", 50, life(0.1)), ("Rebuild", 90, life(0.001))],
        ["**Mend now.**", "another 9 years", "54 years old", "enough: “Do nothing”, “Paint now”"],
        ["Restrict", "As good"],
    ),
    "already below": (
        life(3),
        [("Mend", 50, life(0.1))],
        ["**Mend now.**", "already misses", "Restrict its use"],
        [],
    ),
    "too near to call": (
        life(0.99),
        [("Mend", 50, life(0.1))],
        ["**Mend now.**", "already too near", "too near the target to call: “Do nothing”"],
        ["misses"],
    ),
    "nothing is enough": (
        life(3),
        [("Paint", 1, life(2)), ("Mend", 50, life(0.5, 5))],
        ["No action here", "“Mend now”, which gives 9 years", "Restrict its use"],
        ["**Mend"],
    ),
    "no action is given": (life(3), [], ["No action here", "out of service"], ["gives"]),
    "a tie": (
        life(0.5, 5),
        [("Mend", 50, life(0.5)), ("Prop", 50.1, life(0.5))],
        ["**Mend now.**", "error: “Prop now”"],
        [],
    ),
    "a conflict": (
        life(0.1, notes=CONFLICT),
        [("Mend", 0, life(0.01))],
        ["Check the readings", "provisional", "They differ."],
        ["No work", "**Mend"],
    ),
    "a conflict that ends in a refusal": (
        rc.ConvergenceError("No luck.", life(1, notes=CONFLICT)),
        [],
        ["Check the readings", "Restrict its use", "No luck."],
        [],
    ),
    "a refusal": (REFUSAL, [("Mend", 5, life(0.1))], ["None can be made", "No luck."], ["**Mend"]),
    "one action is refused": (
        life(0.5, 5),
        [("Prop", 1, REFUSAL), ("Mend", 50, life(0.1))],
        ["**Mend now.**", "perhaps better: “Prop now”", "No luck."],
        [],
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_recommendation_is_true_of_the_results(book, case):
    standing, actions, said, unsaid = CASES[case]
    text = written(book, standing, *actions)
    assert [words for words in said if words not in text] == []
    assert [words for words in unsaid if words in text] == []


def test_a_structure_that_is_sure_to_fail_or_very_safe_still_gets_its_advice(page, book):
    """The strength meets the load in year 20. Propped, it never comes near."""
    old = rc.Model({"R": rc.Normal(mean=10, std=0.3), "Q": rc.Normal(mean=5, std=0.3)})
    book.update(AGE=5, old=old, gauged=None, proved=None)
    book["g_old"] = lambda R, Q, year, prop=0: R - year / 4 + prop - Q
    run(page, book, "def outlook")
    actions = book["assess"](book["outlook"], [("Prop it", 50, 0, {"prop": 20})], book["existing"])
    advice = book["advice"]
    text = advice.report(advice.Words(*"abcdef"), old, [book["standing"], *actions]).data
    # The index of year 13 is (5 - 13 / 4) / 0.424 = 4.1, and that of year 14 is 3.5.
    for words in ["**Prop it now.**", "until it is 13 years", "over 99%", "less than 1 in 10 m"]:
        assert words in text
    assert "nan" not in text


def test_an_actions_name_stays_text(book):
    text = written(book, life(3), ("<b>Plate</b> | *both* for $5 or $6", 50, life(0.1)))
    assert text.count(r"\<b\>Plate\</b\> \| \*both\* for \$5 or \$6 now") == 2
    assert "<b>" not in text


@pytest.mark.parametrize(("price", "wait"), [(-1, 0), (np.nan, 0), (5, 30), (5, 1.5), (5, -1)])
def test_an_action_with_an_impossible_price_or_date_is_refused(book, price, wait):
    with pytest.raises(ValueError, match="'Mend' needs a price"):
        book["assess"](None, [("Mend", price, wait, {})], book["existing"])


def worked(page, change):
    """The example by hand, after a change to the beam's g or its design choice."""
    names = run(page, {}, "use_book_style()", "= Assessment(", "model = rc.read", "def g(f_y")
    g, choice, bracket = change(names["g"])
    model = names["model"]
    first = rc.form(g, model)
    needed = rc.calibrate(g, model, target=3.8, factor=choice, bracket=bracket)
    study = names["Study"](g, model, choice)
    return names["workings"].by_hand(study, first.governing, first, {}, needed.form, needed).data


def test_the_working_by_hand_claims_only_what_it_has_checked(page):
    def in_newtons(g):
        return wraps(g)(lambda **x: {k: 1000 * z for k, z in g(**x).items()}), "size", (0.8, 1.4)

    def one_margin(g):
        return wraps(g)(lambda **x: g(**x)["bending"]), "size", (0.8, 1.4)

    assert "That is the size" in worked(page, lambda g: (g, "size", (0.8, 1.4)))
    shorter = worked(page, lambda g: (g, "span", (6, 9)))
    assert "as the computer found" in shorter
    assert "That is the size" not in shorter
    for change in (in_newtons, one_margin):
        assert "your `g` has others" in worked(page, change)
