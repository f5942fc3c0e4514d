"""From MyST text to a plain notebook, on the small book."""

import json

import nbformat
import pytest
from nbformat.v4 import new_output

from relcore.display.text import GLUED
from tests.tools.quickly import forked_kernels
from tools.book import Book, BookError
from tools.format import formatted
from tools.labels import Labels
from tools.links import Links
from tools.notebook import has_current_code, plain_notebook
from tools.refresh import refresh
from tools.runs import Runs

ONE = "book/papers/tie/one.md"


def translate(root, name="one", bundle=None, solutions=True):
    """With made-up outputs, so that nothing has to run."""
    book = Book(root)
    page = book.page(name)
    outputs = [[] for _ in page.code]
    outputs[min(1, len(outputs) - 1)] = [
        new_output(
            "display_data",
            {f"{GLUED}text/plain": repr(text)},
            metadata={"scrapbook": {"name": key}},
        )
        for key, text in {"ratio": "0.250", "stars": "*2*"}.items()
    ]
    return plain_notebook(page, outputs, Labels(book), Links(page, bundle), solutions)


def prose(notebook):
    return "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


def test_roles_become_numbers_names_and_links(small_book):
    text = prose(translate(small_book))
    assert text.startswith("# 1. A tie\n\nIt costs <span>&#36;</span>5 or ")
    assert "by Cho and Koo (1987)." in text
    assert "## References\n\n- Hyo Nam Cho and Bon Sung Koo. Approximate" in text
    assert (
        "The ratio is 0.250, not &#42;2&#42;. See [The score](../../practice/two.ipynb), (1.1), "
        "Example 1.1, Problem 1.1 and [model.py](model.py).\n\n$$g = R - S \\tag{1.1}$$"
    ) in text
    assert (
        "[Exercise 1.1](../papers/tie/one.ipynb) and [(1.1)](../papers/tie/one.ipynb), with "
        "[form](../../relcore/"
    ) in prose(translate(small_book, "two"))


def test_cells_are_tagged_and_solutions_can_be_left_out(small_book):
    def tagged(notebook):
        kinds = {"example", "exercise", "solution", "problem"}
        return [
            (tag, cell.source.splitlines()[0])
            for cell in notebook.cells
            for tag in kinds & set(cell.metadata.get("tags", []))
        ]

    whole, unsolved = translate(small_book), translate(small_book, solutions=False)
    assert tagged(whole) == [
        ("example", "> **Example 1.1: First**"),
        ("exercise", "### Exercise 1.1: Easy"),
        ("solution", "#### Solution to Exercise 1.1"),
        ("solution", "Double it."),
        ("solution", "print(2 * (STRENGTH - load))"),
        ("problem", "### Problem 1.1: Hard"),
    ]
    assert tagged(unsolved) == [pair for pair in tagged(whole) if pair[0] != "solution"]
    assert "Double it" not in json.dumps(unsolved)
    assert sum(not cell.source for cell in unsolved.cells) == 2
    nbformat.validate(unsolved)


@pytest.mark.parametrize(
    ("myst", "plain"),
    [
        ("Term\n: One\n  line.\n\nNext\n: $x$", "**Term.** One line.\n\n**Next.** $x$"),
        ("3. a\n   - b\n4. {eq}`margin`", "3. a\n\n   - b\n4. (1.1)"),
        ("| a | b |\n|--:|---|\n| $x\\|y$ | |", "| a | b |\n| --: | :-- |\n| $x\\|y$ |  |"),
        (":::{note}\n$$\na\n= b\n$$\n:::", "> **Note**\n>\n> $$a = b$$"),
        ("```{dropdown} Why\nSo.\n```", "> **Why**\n>\n> So."),
        ("`` {ref}`kept` `` {cite:p}`leekohkim`", "`` {ref}`kept` `` (Lee et al., n.d.)"),
    ],
)
def test_other_markup(small_book, edit, myst, plain):
    edit(small_book / ONE, "Double it.", myst)
    assert plain in prose(translate(small_book))


@pytest.mark.parametrize(
    ("myst", "message"),
    [
        ("{glue:text}`typo`", "typo` names nothing"),
        ("{ref}`typo`", "typo` names nothing"),
        ("{cite:t}`typo`", "typo` names nothing"),
        ("{py:obj}`relcore.typo`", "typo` names nothing"),
        ("{kbd}`x`", "no plain form for the role kbd"),
        ("```{tab-set}\n```", "no plain form for the directive tab-set"),
    ],
)
def test_what_cannot_be_made_plain_is_an_error_at_its_line(small_book, edit, myst, message):
    line = (small_book / ONE).read_text().splitlines().index("Double it.") + 1
    edit(small_book / ONE, "Double it.", myst)
    with pytest.raises(BookError, match=f"one.md:{line}: .*{message}"):
        translate(small_book)


def test_links_go_to_the_best_place_in_reach(small_book, edit):
    bundle = {"book/papers/tie/model.py": "model.py"}
    assert "See Chapter 2 (*The score*), " in prose(translate(small_book, bundle=bundle))
    edit(small_book / "_config.yml", ' url: ""', " url: https://github.com/OWNER/NAME.git")
    text = prose(translate(small_book, bundle=bundle))
    assert "(https://github.com/OWNER/NAME/blob/main/book/practice/two.ipynb)" in text
    assert "(model.py)" in text
    edit(small_book / "_config.yml", 'baseurl: ""', "baseurl: https://example.org/book/")
    assert "(https://example.org/book/book/practice/two.html#two)" in prose(translate(small_book))


@forked_kernels()
def test_refresh_follows_the_source_and_loses_no_edit(small_book, edit, capsys):
    source, notebook = small_book / ONE, (small_book / ONE).with_suffix(".ipynb")
    refresh(Book(small_book), [])
    assert "The ratio is 2.5\u00a0×\u00a010⁻¹" in notebook.read_text(encoding="utf-8")
    assert "tie,Table 1,load" in (small_book / "book/practice/two.ipynb").read_text()
    assert capsys.readouterr().out.count("Ran ") == 2

    edit(source, "Double it.", "Twice that.")
    refresh(Book(small_book), [str(notebook)])
    assert capsys.readouterr().out == "Wrote one.ipynb\n"  # a change of words runs nothing

    before = notebook.read_bytes()
    line = source.read_text().splitlines().index("print(2 * (STRENGTH - load))")
    edit(source, "2 * (STRENGTH - load)", "1 / 0")
    assert not has_current_code(Book(small_book).page("one"))
    with pytest.raises(BookError, match=f"(?s)one.md:{line}: .*ZeroDivisionError"):
        refresh(Book(small_book), ["one"])
    assert notebook.read_bytes() == before

    edit(notebook, "Twice that.", "My own words.")
    with pytest.raises(BookError, match="edits that would be lost"):
        refresh(Book(small_book), [])
    assert "My own words." in notebook.read_text(encoding="utf-8")


def test_refresh_runs_a_notebook_that_has_no_source_in_place(small_book):
    own = small_book / "book/own.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("print(6 * 7)")]), own)
    refresh(Book(small_book), [str(own)])
    assert nbformat.read(own, as_version=4).cells[0].outputs[0].text == "42\n"


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        (ONE, "2 * (", "3 * ("),
        ("book/papers/tie/model.py", "8.0", "9.0"),
        ("book/papers/tie/data/load.csv", "2.0", "3.0"),
        ("relcore/display/explorer.js", "It computes nothing", "It shows"),
    ],
)
def test_a_kept_run_is_reused_only_on_the_same_inputs(
    small_book, edit, monkeypatch, name, old, new
):
    ran = []
    monkeypatch.setattr(
        "tools.runs.execute", lambda *_: ran.append(1) or nbformat.v4.new_notebook()
    )

    def runs_so_far():
        book = Book(small_book)
        Runs(book).run([book.page("one")])
        return len(ran)

    assert [runs_so_far(), runs_so_far()] == [1, 1]
    edit(small_book / name, old, new)
    assert runs_so_far() == 2


def test_format_tidies_the_code_and_the_lines_of_prose(small_book, edit):
    tidy = (small_book / ONE).read_text()
    edit(small_book / ONE, "2 * (STRENGTH - load)", "2*(STRENGTH-load)")
    edit(small_book / ONE, "Ledger, scientific", "scientific, Ledger")
    edit(small_book / ONE, 'stars="*2*"', "stars = '*2*'")
    edit(small_book / ONE, ".\nSee", ". See")
    assert formatted(Book(small_book).page("one")) == tidy


def test_an_unknown_page_lists_the_known_ones(small_book):
    with pytest.raises(BookError, match=r"no page 'tree'\. Choose from: intro, one, two"):
        Book(small_book).page("tree")
