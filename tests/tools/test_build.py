"""Building the small book of conftest.py: fresh numbers, previews and launch buttons."""

import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat

ONE = "book/papers/tie/one"


def call(root, *command):
    done = subprocess.run(command, cwd=root, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def build(root):
    return call(root, Path(sys.executable).with_name("jupyter-book"), "build", ".", "-W", "-n")


def test_a_second_build_publishes_no_stale_number_anywhere(small_book, edit):
    edit(small_book / "_config.yml", ' url: ""', " url: https://github.com/OWNER/NAME")
    site = small_book / "_build/html"
    nbformat.write(nbformat.v4.new_notebook(), small_book / f"{ONE}.ipynb")  # a stale one
    build(small_book)
    page = (site / f"{ONE}.html").read_text(encoding="utf-8")
    assert "2.5\u00a0×\u00a010⁻¹" in page
    assert f"https://mybinder.org/v2/gh/OWNER/NAME/main?urlpath=lab/tree/{ONE}.ipynb" in page
    assert f"https://colab.research.google.com/github/OWNER/NAME/blob/main/{ONE}.ipynb" in page
    assert page.count("Example 1.1") == page.count("Problem 1.1") == 2  # the box and the link

    edit(small_book / "relcore/display/text.py", "digits: int = 2", "digits: int = 3")
    edit(small_book / "book/papers/tie/data/load.csv", "2.0", "3.0")
    build(small_book)
    chapter, whole = zipfile.ZipFile(site / f"{ONE}.zip"), zipfile.ZipFile(site / "notebooks.zip")
    for published in [
        (site / f"{ONE}.html").read_bytes(),
        (site / f"_sources/{ONE}.ipynb").read_bytes(),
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
    assert (small_book / "book/reproduction.csv").read_text() == "stale\n"  # no source is written


def test_a_preview_runs_one_chapter_and_leaves_the_site_alone(small_book, edit):
    edit(small_book / "_config.yml", ' url: ""', f" url: {small_book.as_uri()}")
    call(small_book, sys.executable, "-m", "tools.refresh")
    preview = [sys.executable, "-m", "tools.preview", "one"]
    page = small_book / f"_build/preview/html/{ONE}.html"
    assert call(small_book, *preview) == f"Open {page.as_uri()}\n"
    assert "mybinder" not in page.read_text(encoding="utf-8")

    edit(small_book / "book/papers/tie/model.py", "8.0", "4.0")
    edit(small_book / f"{ONE}.md", "Double it.", "Twice that.")
    printed = call(small_book, *preview)
    assert printed.startswith("Ran one")
    assert printed.count("Ran") == 1
    assert "5.0\u00a0×\u00a010⁻¹" in page.read_text(encoding="utf-8")
    assert "Twice that." in page.read_text(encoding="utf-8")
    assert not (small_book / "_build/html").exists()
