"""What nbval cannot see: a stale notebook or ledger, raw markup, and the shape of a chapter."""

import json
import re
import subprocess
import sys
from functools import cache
from itertools import pairwise
from urllib.parse import unquote

import nbformat
import pytest
from fontTools.ttLib import TTFont

from tools.book import LEDGER, ROOT, Book
from tools.font import FONT, korean_in
from tools.labels import Labels
from tools.notebook import as_text, has_current_code, plain_notebook
from tools.runs import Runs, stored_outputs

BOOK = Book()
each_chapter = pytest.mark.parametrize("page", BOOK.chapters, ids=lambda page: page.stem)
stored_outputs = cache(stored_outputs)
MYST = r"\{[a-z:-]+\}`|(```|:::)\{|^:::|^\(.*\)=$|^:\w+:|^: |\$\$ *\(|^\+\+\+"


@pytest.fixture(scope="module")
def labels():
    return Labels(BOOK)


@pytest.fixture(scope="module")
def runs():
    runs = Runs(BOOK)
    runs.outputs = {page.name: stored_outputs(page) for page in BOOK.chapters}
    return runs


@cache
def stored(page):
    return nbformat.read(page.notebook, as_version=4)


@cache
def unsolved(page, labels):
    return plain_notebook(page, stored_outputs(page), labels, solutions=False)


def cells(page, kind=None):
    return [cell for cell in stored(page).cells if kind in (None, cell.cell_type)]


def tagged(cell, tag):
    return tag in cell.metadata.get("tags", [])


def test_every_notebook_is_a_chapter_generated_from_text():
    found = {p for p in (ROOT / "book").rglob("*.ipynb") if ".ipynb_checkpoints" not in p.parts}
    assert found == {page.notebook for page in BOOK.chapters}


@each_chapter
def test_a_notebook_is_what_its_source_gives(page, labels):
    """nbval checks the outputs, and this checks all else, with the numbers in the prose."""
    assert has_current_code(page), "Run make refresh."
    fresh = plain_notebook(page, stored_outputs(page), labels)
    nbformat.validate(fresh)
    written = json.loads(page.notebook.read_text(encoding="utf-8"))
    assert written == json.loads(as_text(fresh)), "Run make refresh."


@each_chapter
def test_no_markup_is_left_and_every_link_leads_somewhere(page):
    text = "\n".join(cell.source for cell in cells(page, "markdown"))
    assert not re.findall(MYST, text, flags=re.M)
    assert not re.search(MYST, str([cell.metadata for cell in cells(page)]))
    addresses = re.findall(r'(?:\]\(|href=")([^)"]+)', re.sub(r"\$\$?[^$]+\$\$?", "", text))
    assert addresses
    local = [unquote(address) for address in addresses if not address.startswith(("http", "#"))]
    assert [name for name in local if not (page.notebook.parent / name).is_file()] == []


def test_the_notebooks_are_small():
    sizes = [page.notebook.stat().st_size for page in BOOK.chapters]
    assert sum(sizes) / len(sizes) <= 400_000


@each_chapter
def test_every_cell_has_been_run_in_order_and_cleanly(page):
    code = cells(page, "code")
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert tagged(code[0], "fetch")
    for cell in code:
        assert not re.search(r"(?i)nbval", cell.source + str(cell.metadata))
        for output in cell.outputs:
            assert output.output_type != "error"
            assert output.get("name") != "stderr"
            assert not any("widget" in kind for kind in output.get("data", {}))
            assert "text/plain" in output.get("data", {"text/plain": ""}), "Any viewer can show it."


@pytest.mark.parametrize("page", [p for p in BOOK.chapters if p.number], ids=lambda page: page.stem)
def test_a_chapter_has_an_explorer_and_three_solved_exercises(page):
    outputs = [o.get("data", {}) for cell in cells(page, "code") for o in cell.outputs]
    assert any("relcore-explorer" in data.get("text/html", "") for data in outputs)
    text = page.source.read_text(encoding="utf-8")
    exercises = re.findall(r"\{exercise\}.*\n:label: (\S+)", text)
    assert len(exercises) >= 3
    assert "{py:obj}" in text, "A chapter links to the functions that it uses."
    assert re.findall(r"\{solution-start\} (\S+)\n:class: dropdown", text) == exercises
    every = cells(page)
    after = [later for cell, later in pairwise(every) if tagged(cell, "exercise")]
    assert [tagged(cell, "solution") for cell in after] == [True] * len(exercises)


@pytest.mark.parametrize(
    "page",
    [p for p in BOOK.chapters if p.number and "practice/" not in p.name],
    ids=lambda p: p.stem,
)
def test_a_chapter_works_examples_and_closes_with_a_summary_and_reading(page):
    examples = [cell for cell in cells(page) if tagged(cell, "example")]
    assert len(examples) >= (2 if "methods/" in page.name else 1)
    text = page.source.read_text(encoding="utf-8")
    problems = ["Problems"] if page.problems else []  # tests/course says which must have them
    closing = ["Summary", "Further reading", "Exercises", *problems]
    closing += ["Change an input", "In relcore"]
    assert re.findall(r"(?m)^## (.*)", text)[-len(closing) :] == closing
    assert "{cite:" in text[text.index("## Further reading") : text.index("## Exercises")]


@pytest.mark.parametrize("page", [p for p in BOOK.chapters if p.problems], ids=lambda p: p.stem)
def test_each_problem_is_one_tagged_cell_with_or_without_solutions(page, labels):
    titles = [
        f"### {labels.by_name[problem['label']].text}: {problem['title']}"
        for problem in page.problems["problems"]
    ]
    for every in (cells(page), unsolved(page, labels).cells):
        assert [c.source.splitlines()[0] for c in every if tagged(c, "problem")] == titles
        assert sum("not for examination" in cell.source for cell in every) == 1


@each_chapter
def test_no_output_is_a_raw_dictionary_or_array(page):
    outputs = [output for cell in cells(page, "code") for output in cell.outputs]
    texts = [o.get("text") or o.get("data", {}).get("text/plain", "") for o in outputs]
    assert [text for text in texts if re.search(r"\{'|array\(|np\.float", text)] == []


@each_chapter
def test_every_figure_has_a_caption_and_alt_text(page):
    every = cells(page)
    for cell, after in zip(every, [*every[1:], None]):
        if any("image/png" in output.get("data", {}) for output in cell.get("outputs", [])):
            assert re.match(r"\*\*Fig\. [A-Z\d.]+\*\* \S", after.source)
            assert cell.metadata.alt


def test_no_chapter_needs_a_name_from_a_solution(labels, tmp_path):
    for page in BOOK.chapters:
        nbformat.write(unsolved(page, labels), tmp_path / page.notebook.name)
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--select=F821", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0, done.stdout


def test_the_font_has_every_korean_character_of_the_book():
    wanted = korean_in(BOOK)
    assert "부" in wanted
    assert wanted <= set(map(chr, TTFont(FONT).getBestCmap())), "See tools/font.py."


def test_the_ledger_file_is_not_stale(runs):
    assert (ROOT / LEDGER).read_bytes() == runs.read(LEDGER), "Run make refresh."
    assert len({row[:3] for row in runs.rows()}) == len(runs.rows())


def test_a_row_that_was_used_in_a_fit_is_marked_fitted(runs):
    assert {row.basis for row in runs.rows() if row.verdict == "used in fit"} == {"fitted"}


def test_every_claim_says_what_the_paper_says_and_every_undecided_one_why(runs):
    claims = [row for row in runs.rows() if not row.printed]
    assert [row.quantity for row in claims if len(row.statement) < 20] == []
    assert [row.quantity for row in claims if row.verdict == "undecided" and not row.note] == []
    assert len({row.paper for row in claims}) == 5


@each_chapter
def test_no_formula_touches_a_letter_or_a_digit(page):
    """VS Code would show it raw, as it does $i$th."""
    texts = [cell.source for cell in cells(page, "markdown")]
    outputs = [output for cell in cells(page, "code") for output in cell.outputs]
    texts += [output.get("data", {}).get("text/markdown", "") for output in outputs]
    for text in (re.sub(r"\\\$|`[^`]+`|\$\$[^$]+\$\$", " ", text) for text in texts):
        for formula in re.finditer(r"(?a)(\w?)\$[^$]+\$(\w?)", text):
            assert formula.groups() == ("", ""), formula[0]


@each_chapter
def test_what_is_folded_in_jupyterlab_is_folded_on_colab(page):
    notebook = stored(page)
    for marks in (cell.metadata for cell in notebook.cells):
        assert ("jupyter" in marks) == (marks.get("cellView") == "form")
        listed = marks.get("id") in notebook.metadata.colab.collapsed_sections
        assert ("jp-MarkdownHeadingCollapsed" in marks) == listed
