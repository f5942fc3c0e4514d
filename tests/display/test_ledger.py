import csv
import pickle

import numpy as np
import pytest

from relcore.display import Ledger, glue, scientific, table
from relcore.display.ledger_view import side_by_side


@pytest.mark.parametrize(
    ("printed", "computed", "options", "verdict"),
    [
        ("3.20", 3.2049, {}, "matches"),
        ("3.20", 3.206, {}, "close"),
        ("3.2", 3.249, {}, "matches"),
        ("3.20", 3.26, {}, "close"),
        ("3.20", 3.26, {"index": True}, "differs"),
        ("0.20", 0.24, {"index": True}, "close"),
        ("0.200e-2", 0.0020004, {}, "matches"),
        ("0.200e-2", 0.00211, {}, "differs"),
        ("0.200e-2", 0.00211, {"interval": (0.0019, 0.0023)}, "close"),
        ("−156672", -156672.4, {}, "matches"),
        ("0.000", 1e-7, {}, "matches"),
        ("-0.00", 0.004, {}, "matches"),
        ("0.000", 0.0006, {}, "differs"),
        ("0.00e-8", 1e-7, {}, "differs"),
        ("3.20", 3.2, {"used_in_fit": True}, "used in fit"),
    ],
)
def test_the_verdict_follows_the_one_rule(printed, computed, options, verdict):
    ledger = Ledger("paper")
    ledger.value("Table 1", "cell", printed, computed, basis="printed", why="Because.", **options)
    (row,) = ledger.rows
    assert row.verdict == verdict
    assert row.note == ("" if verdict == "matches" else "Because.")
    assert float(row.computed) == pytest.approx(computed, rel=1e-3, abs=0)


@pytest.mark.parametrize(
    ("record", "message"),
    [
        (lambda it: it.value("T", "q", 3.2, 3.2, basis="printed"), "as text"),
        (lambda it: it.value("T", "q", "1,000", 1000, basis="printed"), "plain number"),
        (lambda it: it.value("T", "q", "3.2", np.nan, basis="printed"), "finite"),
        (lambda it: it.value("T", "q", "3.2", 9, basis="printed"), "Say why"),
        (lambda it: it.value("T", "q", "3.2", 3.2, basis="recalled"), "basis must be"),
        (lambda it: it.claim("T", "q", np.array([True, False]), basis="printed"), "one true"),
        (lambda it: it.claim("T", "q", False, basis="printed"), "Say why"),
    ],
)
def test_a_row_that_cannot_be_judged_is_refused(record, message):
    ledger = Ledger("paper")
    with pytest.raises(ValueError, match=message):
        record(ledger)
    assert not ledger.rows


def test_labels_stay_text_in_the_page_and_in_the_file(tmp_path):
    ledger = Ledger("paper")
    ledger.value("<b>", "=1+1", "-2", -2, basis="printed")
    ledger.claim("T", "@claim", np.True_, basis="assumed")
    ledger.missing("T", "lost", "5", why="No data.")
    assert "<b>" not in ledger._repr_mimebundle_()["text/html"]
    ledger.to_csv(tmp_path / "ledger.csv")
    with open(tmp_path / "ledger.csv", encoding="utf-8") as file:
        rows = [(r["quantity"], r["printed"], r["verdict"]) for r in csv.DictReader(file)]
    assert rows == [
        ("'=1+1", "-2", "matches"),
        ("'@claim", "", "holds"),
        ("lost", "5", "not recomputable"),
    ]


def test_tables_escape_all_but_mathematics():
    text = table({r"$\beta_s$": [-1.0, -1e-9, None], "name": ["<i>", "a|b", "*"]}, ".1f").data
    assert text.splitlines() == [
        r"| $\beta_s$ | name |",
        "| --: | :-- |",
        r"| −1.0 | \<i\> |",
        r"| 0.0 | a\|b |",
        r"| – | \* |",
    ]


def test_numbers_for_prose():
    assert scientific(9.96e-5) == "1.0\u00a0×\u00a010⁻⁴"
    with pytest.raises(ValueError, match="Format beta"):
        glue(beta=3.0)


@pytest.mark.parametrize(
    ("outcomes", "verdict", "note"),
    [
        ({"a": True, "b": np.True_}, "holds", ""),
        ({"a": False, "b": False}, "fails", "Why."),
        (
            {"a": True, "b": False, "c": True},
            "undecided",
            "It fails in 1 of the 3 cases tried: b. Why.",
        ),
        (
            {"a": True, "b": False, "c": False},
            "undecided",
            "It holds in 1 of the 3 cases tried: a. Why.",
        ),
    ],
)
def test_a_claim_that_a_choice_reverses_is_undecided(outcomes, verdict, note):
    ledger = Ledger("paper")
    ledger.claim("4.2", "claim", outcomes, basis="assumed", why="Why.")
    assert (ledger.rows[0].verdict, ledger.rows[0].note) == (verdict, note)
    assert f"{verdict} (1)" in repr(ledger)


@pytest.mark.parametrize("outcomes", [{}, {"a": True, "b": 0.3}, {"a": np.array([True])}])
def test_each_choice_needs_one_true_or_false(outcomes):
    with pytest.raises(ValueError, match="one for each choice"):
        Ledger("paper").claim("4.2", "claim", outcomes, basis="assumed", why="Why.")


def test_the_statement_is_the_last_column(tmp_path):
    ledger = Ledger("paper")
    ledger.claim("4.2", "claim", True, basis="printed", statement="=It rises <b>(4.2).")
    ledger.missing("5", "lost", why="No data.", statement="It falls (5).")
    assert ledger.rows[0]._replace(note="So.")[-3:] == ("holds", "So.", "=It rises <b>(4.2).")
    assert pickle.loads(pickle.dumps(ledger)).rows[1].statement == "It falls (5)."
    assert "It rises &lt;b&gt;" in ledger._repr_mimebundle_()["text/html"]
    ledger.to_csv(tmp_path / "ledger.csv")
    with open(tmp_path / "ledger.csv", encoding="utf-8") as file:
        last = [row[7:] for row in csv.reader(file)]
    assert last == [
        ["note", "statement"],
        ["", "'=It rises <b>(4.2)."],
        ["No data.", "It falls (5)."],
    ]


def test_a_long_printed_number_gets_no_digits_that_rounding_decides():
    ledger = Ledger("A paper")
    for quantity, noise in [("low", -1e-6), ("high", 1e-6)]:
        ledger.value("Table 2", quantity, "89733.3333", 269200 / 3 + noise, basis="printed")
    assert [(row.computed, row.verdict) for row in ledger.rows] == [("89733.3333", "matches")] * 2


@pytest.mark.parametrize(
    ("printed", "computed", "expected"),
    [
        ("0.1772e-2", 0.000429542, ("0.1772 × 10⁻²", "0.0429542 × 10⁻²")),
        ("0.0023", 4.5e-5, ("0.0023", "0.000045")),
        ("-3.20", -3.24, ("−3.20", "−3.24")),
        ("1.0", 2e-14, ("1.0", "2.00 × 10⁻¹⁴")),
    ],
)
def test_printed_and_computed_stand_in_one_format(printed, computed, expected):
    ledger = Ledger("paper")
    ledger.value("Table 1", "cell", printed, computed, basis="arithmetic", why="Why.")
    ledger.missing("Table 2", "other", "5", why="No data.")
    (row,) = ledger.part("Table 1").rows
    assert tuple(text.replace("\u00a0", " ") for text in side_by_side(row)) == expected
    with pytest.raises(ValueError, match="no item Table 3"):
        ledger.part("Table 3")
