"""Building the small book: fresh numbers, launch buttons, decks, problems and previews."""

import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest

from tests.small_book import POINT, WORKING, add_problems, replace, write_book
from tests.tools.quickly import command, forked_kernels
from tools.book import Book
from tools.problems.sets import publish

ONE = "book/papers/tie/one"
JUPYTER_BOOK = Path(sys.executable).with_name("jupyter-book")


def call(root, *words):
    done = subprocess.run(words, cwd=root, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def build(root):
    assert command(root, JUPYTER_BOOK, "build", str(root), "-W", "-n") == 0
    return root / "_build/html"


def with_problems(root):
    add_problems(root)
    publish(Book(root), [])
    return root


@pytest.fixture(scope="module")
def builds(tmp_path_factory):
    """A book that has been built once, and a copy of that build which no test changes."""
    root = with_problems(write_book(tmp_path_factory.mktemp("small")))
    replace(root / "_config.yml", ' url: ""', " url: https://github.com/OWNER/NAME")
    nbformat.write(nbformat.v4.new_notebook(), root / f"{ONE}.ipynb")  # a stale one
    (root / "book/slides").mkdir()
    (root / "book/slides/one.md").write_text("## The ratio is {glue:text}`ratio`\n")
    (root / "course/handouts").mkdir()
    (root / "course/handouts/key.md").write_text(f"# {WORKING}")
    with forked_kernels():
        build(root)
    return root, shutil.copytree(root / "_build", tmp_path_factory.mktemp("first") / "_build")


@pytest.fixture
def site(builds):
    return builds[1] / "html"


def test_a_page_has_its_numbers_its_boxes_and_its_launch_buttons(site):
    page = (site / f"{ONE}.html").read_text(encoding="utf-8")
    assert "2.5\u00a0×\u00a010⁻¹" in page
    assert f"https://mybinder.org/v2/gh/OWNER/NAME/main?urlpath=lab/tree/{ONE}.ipynb" in page
    assert f"https://colab.research.google.com/github/OWNER/NAME/blob/main/{ONE}.ipynb" in page
    assert page.count("Example 1.1") == page.count("Problem 1.1") == 2  # the box and the link


def test_the_site_gets_the_deck_with_the_numbers_of_its_own_run(site):
    assert "The ratio is 2.5\u00a0×\u00a010⁻¹" in (site / "slides/one.html").read_text("utf-8")
    assert 'href="one.html">A tie' in (site / "slides/index.html").read_text("utf-8")
    assert "../../../slides/one.html" in (site / f"{ONE}.html").read_text("utf-8")
    assert "its slides" not in (site / "book/practice/two.html").read_text("utf-8")
    packed = zipfile.ZipFile(site / "notebooks.zip").namelist()
    assert {"notebooks/book/slides/one.md", "notebooks/tools/slides/slides.css"} <= set(packed)


def test_the_site_has_no_key(site):
    files = {path: path.read_bytes() for path in site.rglob("*") if path.is_file()}
    for path in list(site.rglob("*.zip")):
        archive = zipfile.ZipFile(path)
        files |= {path / name: archive.read(name) for name in archive.namelist()}
    assert [p for p, data in files.items() if WORKING.encode() in data] == []
    ours = [p for p in files if re.match("one|examination|searchindex", p.name)]
    assert [p for p in ours if re.search(rb"\b3\.125|not the variance", files[p])] == []


def test_problems_are_numbered_and_get_their_boxes(site):
    paper = (site / "book/reference/examination.html").read_text(encoding="utf-8")
    assert re.findall(r"Problem [\d.]+", paper) == ["Problem 1.2", "Problem 1", "Problem 1"]
    assert paper.count('<form class="self-check') == 2
    assert paper.count("20 marks in all") == paper.count("problem-tally") == 1
    assert POINT not in (site / "book/papers/tie/one.html").read_text(encoding="utf-8")


def test_a_downloaded_chapter_checks_answers(site, tmp_path):
    zipfile.ZipFile(site / "book/papers/tie/one-without-solutions.zip").extractall(tmp_path)
    alone = tmp_path / "one-without-solutions"
    cells = nbformat.read(alone / "one.ipynb", 4).cells
    code = "\n".join(cell.source for cell in cells if "self_check" in cell.source)
    assert [c.source[:8] for c in cells if POINT in c.source] == ["<details"]
    (alone / "student.py").write_text(code.replace("a=...", "a=30 / 9.6"), encoding="utf-8")
    assert call(alone, sys.executable, "student.py") == "(a) index: Right.\n"


def test_the_site_builds_again_from_its_download(site, tmp_path):
    zipfile.ZipFile(site / "notebooks.zip").extractall(tmp_path)
    shutil.copytree(site.parent / "runs", tmp_path / "notebooks/_build/runs")  # to save time
    call(tmp_path / "notebooks", JUPYTER_BOOK, "build", ".", "-W", "-n")
    again = tmp_path / f"notebooks/_build/html/{ONE}.html"
    assert '<form class="self-check' in again.read_text(encoding="utf-8")


def test_a_second_build_publishes_no_stale_number_anywhere(builds, edit):
    root, _ = builds
    edit(root / "relcore/display/text.py", "digits: int = 2", "digits: int = 3")
    edit(root / "book/papers/tie/data/load.csv", "2.0", "3.0")
    site = build(root)
    chapter, whole = zipfile.ZipFile(site / f"{ONE}.zip"), zipfile.ZipFile(site / "notebooks.zip")
    for published in [
        (site / f"{ONE}.html").read_bytes(),
        (site / f"_sources/{ONE}.ipynb").read_bytes(),
        (site / "slides/one.html").read_bytes(),
        chapter.read("one/one.ipynb"),
        whole.read(f"notebooks/{ONE}.ipynb"),
    ]:
        assert "3.75\u00a0×\u00a010⁻¹" in published.decode()
    for published in [
        (site / "book/practice/two.html").read_bytes(),
        next(site.glob("_downloads/*/reproduction.csv")).read_bytes(),
        zipfile.ZipFile(site / "book/practice/two.zip").read("two/reproduction.csv"),
        whole.read("notebooks/book/reproduction.csv"),
    ]:
        assert b"load,2.0,3,printed,differs" in published
    assert (root / "book/reproduction.csv").read_text() == "stale\n"  # no source is written


@forked_kernels()
def test_a_preview_runs_one_chapter_and_leaves_the_site_alone(small_book, site, edit, capsys):
    edit(small_book / "_config.yml", ' url: ""', f" url: {small_book.as_uri()}")
    shutil.copytree(site.parent / "runs", with_problems(small_book) / "_build/runs")  # to save time
    assert command(small_book, "tools/refresh.py") == 0
    capsys.readouterr()
    page = small_book / f"_build/preview/html/{ONE}.html"
    assert command(small_book, "tools/preview.py", "one") == 0
    assert capsys.readouterr().out == f"Open {page.as_uri()}\n"
    assert "mybinder" not in page.read_text(encoding="utf-8")

    edit(small_book / "book/papers/tie/model.py", "8.0", "4.0")
    edit(small_book / f"{ONE}.md", "Double it.", "Twice that.")
    assert command(small_book, "tools/preview.py", "one") == 0
    printed = capsys.readouterr().out
    assert printed.startswith("Ran one")
    assert printed.count("Ran") == 1
    assert "5.0\u00a0×\u00a010⁻¹" in page.read_text(encoding="utf-8")
    assert "Twice that." in page.read_text(encoding="utf-8")
    assert not (small_book / "_build/html").exists()
