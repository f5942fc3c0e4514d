"""A chapter takes a reader's numbers, and keeps the code that only draws out of the way."""

import ast
import re
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor

import nbformat
import pytest

from tools.arithmetic import false_sums
from tools.book import ROOT, Book, BookError, only_quotes
from tools.format import formatted
from tools.kernels import forks
from tools.notebook import has_current_code
from tools.random_inputs import at_random
from tools.runs import stored_outputs
from tools.vary import faults, run, words

BOOK = Book()
TAUGHT = [page for page in BOOK.chapters if page.number and page.stem != "scorecard"]
WITH_INPUTS = [page for page in BOOK.chapters if page in TAUGHT or page.parameters]
each_chapter = pytest.mark.parametrize("page", BOOK.chapters, ids=lambda page: page.stem)
each_taught = pytest.mark.parametrize("page", WITH_INPUTS, ids=lambda page: page.stem)


def own_files(page):
    return [(page.source.parent / n).read_text("utf-8") for n in page.files if n.endswith(".py")]


@each_taught
def test_with_every_input_changed_a_chapter_runs_to_its_end_and_is_right(page):
    """Right: it shows the notice, and no ledger, warning, nan or false arithmetic."""
    with ProcessPoolExecutor(1, forks()) as apart:  # the papers' modules have the same names
        moved = apart.submit(at_random, page.package, page.parameters, seed=0).result()
    fixed = [n for n in page.parameters if n not in moved]
    assert [n for n in fixed if not isinstance(page.parameters[n].value, str)] == []
    assert list(faults(run(page, moved, quick=True))) == [], moved


CORNER = """Explorer(
    lambda figure: {"line": figure.add_subplot(xlim=(0, 1), ylim=(0, 1)).plot([], [])[0]},
    lambda a, b: {"line": (0, 1 / (a + b - 6))},
    {"a": Slider("a", [1, 2, 3]), "b": Slider("b", [1, 2, 3])},
    alt="A line",
)"""


@pytest.mark.parametrize(
    ("code", "error"),
    [(CORNER, "ZeroDivisionError"), ("plt.title('$x^$')\nplt.show()", "ParseSyntaxException")],
    ids=["corner of an explorer", "title of a figure"],
)
def test_a_quick_run_finds_what_fails_only_when_it_is_shown(small_book, edit, code, error):
    source = small_book / "book/papers/tie/one.md"
    imports = "import matplotlib.pyplot as plt\nfrom relcore.display import *\nuse_book_style()"
    edit(source, "from relcore.display import Ledger, scientific", imports)
    edit(source, "print(2 * (STRENGTH - load))", code)
    with pytest.raises(BookError, match=error):
        run(Book(small_book).page("one"), {}, quick=True)


def test_the_command_changes_an_input_and_writes_what_the_chapter_then_shows(tmp_path):
    command = [sys.executable, "-m", "tools.vary", "stiffness-method", "--seed=1", "mean_P=45"]
    done = subprocess.run([*command, f"--out={tmp_path}"], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "P is 45, not 60" in (tmp_path / "outputs.txt").read_text("utf-8")
    assert (tmp_path / "sheet-1.png").exists()


@each_chapter
def test_the_arithmetic_of_the_books_own_workings_is_true(page):
    assert false_sums("\n".join(map(words, stored_outputs(page)))) == []


@each_taught
def test_each_input_stands_once_and_is_used(page):
    assert page.parameters
    assert (page.source.parent / page.record_name).read_bytes() == page.record(), (
        "Run make refresh."
    )
    cells = [c for c in page.code_cells if not only_quotes(c)]
    others = [c.source for c in cells if c.metadata.get("tags") != ["parameters"]]
    assert {n for code in others for n in _set_by(ast.parse(code))} & set(page.parameters) == set()
    code = "\n".join([*others, *own_files(page)])
    assert [n for n in page.parameters if not re.search(rf"\b{n}\b(?!:\s\w)|\.{n}\b", code)] == []


def _set_by(node):
    """The names that a cell sets for the whole notebook."""
    scopes = ast.Lambda, ast.ListComp, ast.DictComp, ast.SetComp, ast.GeneratorExp
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        yield node.name
    elif isinstance(node, ast.alias):
        yield node.asname or node.name
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        yield node.id
    elif not isinstance(node, scopes):
        for child in ast.iter_child_nodes(node):
            yield from _set_by(child)


@pytest.mark.parametrize("page", TAUGHT, ids=lambda page: page.stem)
def test_a_chapter_invites_a_change_to_one_of_its_inputs(page):
    (invitation,) = re.findall(r"(?ms)^## Change an input$(.+?)^## ", page.text)
    assert set(re.findall(r"`(\w+)", invitation)) & set(page.parameters)


@each_chapter
def test_a_notebook_has_no_code_for_the_prose_and_passes_fields_by_name(page):
    assert has_current_code(page), "Run make refresh."
    cells = nbformat.read(page.notebook, as_version=4).cells
    code = "\n".join([c.source for c in cells if c.cell_type == "code"][1:] + own_files(page))
    assert re.findall(r"\bglue\(|\b(?:vars|locals)\(\)|sys\.path", code) == []


def test_the_notebooks_average_at_most_300_folded_lines():
    cells = [c for page in TAUGHT for c in nbformat.read(page.notebook, as_version=4).cells]
    folded = [cell.source for cell in cells if "jupyter" in cell.metadata]
    assert sum(len(code.splitlines()) for code in folded) <= 300 * len(TAUGHT)


@each_chapter
def test_the_code_for_the_prose_passes_ruff(page):
    """The rest is checked in the notebook."""
    cells = [nbformat.v4.new_code_cell(code) for code in page.code]
    command = [sys.executable, "-m", "ruff", "check", "--ignore=F811,E402,I"]
    done = subprocess.run(
        [*command, "--stdin-filename", str(page.notebook)],
        input=nbformat.writes(nbformat.v4.new_notebook(cells=cells)),
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("page", BOOK.pages, ids=lambda page: page.stem)
def test_a_source_has_one_sentence_to_a_line(page):
    assert formatted(page) == page.source.read_text("utf-8"), "Run make format."
