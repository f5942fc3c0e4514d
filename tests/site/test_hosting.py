"""What the site offers for download."""

import os
import re
import zipfile
from concurrent.futures import ThreadPoolExecutor

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbclient import NotebookClient

from tools.book import Book
from tools.site import licences

BOOK = Book()


def execute(notebook, relcore):
    """Run a notebook from top to bottom, and make sure of which relcore it used."""
    content = nbformat.read(notebook, as_version=4)
    check = f"import relcore; assert relcore.__file__.startswith({str(relcore)!r})"
    content.cells.append(nbformat.v4.new_code_cell(check))
    path = {} if relcore == notebook.parent else {"PYTHONPATH": str(relcore)}
    client = NotebookClient(content, resources={"metadata": {"path": notebook.parent}})
    with ThreadPoolExecutor() as pool:  # Playwright may have this thread's event loop
        pool.submit(client.execute, env=os.environ | path).result()


def test_the_whole_download_runs_away_from_the_checkout(site, tmp_path):
    zipfile.ZipFile(site / "notebooks.zip").extractall(tmp_path)
    folder = tmp_path / "notebooks"
    copy = Book(folder)
    assert all(page.notebook.exists() for page in copy.chapters)
    assert len(copy.chapters) == len(BOOK.chapters)
    for page in BOOK.chapters:
        assert copy.page(page.stem).files == page.files
    execute(folder / "book/intro.ipynb", folder)


@pytest.mark.parametrize("page", BOOK.chapters[1:], ids=lambda page: page.stem)
def test_a_page_offers_its_chapter_with_and_without_solutions(site, page):
    html = (site / f"{page.name}.html").read_text(encoding="utf-8")
    lines = "".join(re.findall(r'<p class="take-away">.*?</p>', html))
    links = BeautifulSoup(lines, "html.parser").select("a[download]")
    offers = {link.get_text(): link["href"] for link in links}
    both = [("with solutions", True), ("without solutions", False)]
    is_solved = "{solution-start}" in page.text
    for offer, has_solutions in both if is_solved else [("with its files", False)]:
        file = (site / page.name).parent / offers[offer]
        folder = zipfile.Path(file, f"{file.stem}/")
        text = (folder / f"{page.stem}.ipynb").read_text(encoding="utf-8")
        assert ('"solution"' in text) == ("Solution to" in text) == has_solutions
        assert ('"exercise"' in text) == is_solved
        own = [*page.source.parent.glob("*.py"), *page.source.parent.glob("data/*")]
        own += page.package.glob("*.*")
        names = [path.relative_to(page.source.parent).as_posix() for path in own]
        names += ["relcore/display/explorer.js", "requirements.txt", "README.txt"]
        names += re.findall(r"\]\((?!http)([\w./-]+\.\w+)\)", text)  # and all that it links to
        assert [name for name in names if not (folder / name).exists()] == []


def test_the_chapter_that_reads_the_ledger_runs_by_itself(site, tmp_path):
    zipfile.ZipFile(site / "book/practice/scorecard-without-solutions.zip").extractall(tmp_path)
    (notebook,) = tmp_path.glob("*/*.ipynb")
    execute(notebook, notebook.parent)


def test_there_are_launch_buttons_only_with_a_repository(site):
    html = (site / "book/methods/systems.html").read_text(encoding="utf-8")
    assert ("mybinder" in html) == bool(BOOK.forge)


def test_the_site_carries_the_licence_of_all_that_it_holds(site):
    _, *parts = re.split(r"\*{3} (.+) \*{3}\n", (site / "licences.txt").read_text(encoding="utf-8"))
    texts = dict(zip(parts[::2], parts[1::2]))
    assert "Apache License" in texts["MathJax, copyright The MathJax Consortium"]
    assert [name for name in licences.PACKAGES.split() if "opyright" not in texts[name]] == []
    assert (site / "slides/reveal/LICENSE").exists()
