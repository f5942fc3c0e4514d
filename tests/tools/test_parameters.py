"""Cells of parameters, the check of a working's sums, and prose that has gone stale."""

import pytest

from tests.tools.quickly import forked_kernels
from tools import parameters
from tools.arithmetic import false_sums
from tools.book import ROOT, Book
from tools.refresh import refresh
from tools.sentences import one_to_a_line

CELL = """# The tie
span = 8  # Span [m], assumed
d = (
    80.2,
    33.68,
)  # Mean, and scatter [µm], printed in Table 2

tie = Tie(globals())"""


def test_a_cell_is_read_and_retyped():
    assert parameters.read(CELL)["d"] == (
        (80.2, 33.68),
        "Mean, and scatter",
        "µm",
        "printed in Table 2",
    )
    retyped = parameters.read(parameters.changed(CELL, {"span": 9, "d": (1, 2)}))
    assert [given.value for given in retyped.values()] == [9, (1, 2)]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("a = 2 * b  # A [m], assumed", "plain numbers"),
        ("a = 2  # A [m]", "End the line of a"),
        ("a = 2  # A, assumed", "End the line of a"),
        ("print(2)", "is no input"),
    ],
)
def test_an_input_needs_a_plain_value_a_unit_and_a_basis(line, message):
    with pytest.raises(ValueError, match=message):
        parameters.read(line)


@pytest.mark.parametrize(
    "tex",
    [
        r"33.15 - 2 \times 0.88 = 31.39",
        r"\beta = \frac{336 - 200}{\sqrt{33.6^2 + 30^2}} = 3.02, \qquad 1 + 1 = 2",
        r"\Phi(-3.02) = {1.26\times10^{-3}}",
        r"1.12\,(1 - 0.8 \times 3.5 \times 0.10) = 0.8064\ \text{kN}.",
        r"\ln 336 - \tfrac12 \times 0.1^2 = 5.812",
    ],
)
def test_a_sum_passes_only_if_it_is_true(tex):
    assert false_sums(f"$${tex}$$") == []
    for right, wrong in [
        ("31.39", "30.95"),
        ("= 3.02", "= 3.22"),
        ("1.26", "1.46"),
        ("0.8064", "0.99"),
        ("5.812", "5.9"),
    ]:
        if right in tex:
            assert len(false_sums(f"$${tex.replace(right, wrong)}$$")) == 1


def test_prose_is_set_one_sentence_to_a_line():
    text = "- See Fig. 3 and $a. B$. It\n  holds (Lee et al.). **So** it is.\n\n```\nA. B\n```\n"
    assert one_to_a_line(Book(), text) == (
        "- See Fig. 3 and $a. B$.\n  It holds (Lee et al.).\n  **So** it is.\n\n```\nA. B\n```\n"
    )


class Failures:
    """A plugin that collects them. What pytest prints depends on the terminal, and on $CI."""

    def __init__(self):
        self.messages = {}

    def pytest_runtest_logreport(self, report):
        if report.failed:
            self.messages[report.nodeid.partition("::")[2]] = report.longreprtext


@forked_kernels()
def test_nbval_fails_a_stale_number_in_an_output_and_in_the_prose(small_book, edit, monkeypatch):
    """The prose's code is not in the notebook."""
    refresh(book := Book(small_book), ["one"])
    notebook = small_book / "book/papers/tie/one.ipynb"
    assert "glue(" not in notebook.read_text("utf-8")
    edit(small_book / "book/papers/tie/model.py", "8.0", "10.0")
    monkeypatch.setattr("tests.keep_runs.Book", lambda: book)
    monkeypatch.chdir(small_book)
    options = ["-p", "tests.keep_runs", "-p", "nbval", "--nbval", "--nbval-current-env"]
    options += ["--disable-plugin-autoload", "--override-ini=pythonpath="]
    options += [f"--nbval-sanitize-with={ROOT}/tests/sanitize.cfg", str(notebook)]
    pytest.main(options, plugins=[failures := Failures()])
    output, prose = sorted(failures.messages)
    assert output == "Cell 2"
    assert prose.startswith("The prose's numbers")
    assert all("Cell outputs differ" in message for message in failures.messages.values())
