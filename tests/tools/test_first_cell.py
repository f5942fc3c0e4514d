"""A notebook opened alone, in an environment that has no relcore. Nothing here uses the network."""

import json
import os
import shutil
import site
import subprocess
import sys
import venv

import nbformat
import pytest

from tools.book import Book
from tools.labels import Labels
from tools.notebook import first_cell, plain_notebook
from tools.runs import stored_outputs

# pip reads "no build isolation = 0" as the flag --no-build-isolation.
OFFLINE = {"PIP_NO_INDEX": "1", "PIP_NO_BUILD_ISOLATION": "0", "PYTHONPATH": ""}
RUN = """
import sys, nbformat, nbclient
notebook = nbformat.read(sys.argv[1], 4)
nbformat.write(nbclient.execute(notebook, kernel_name="python3"), sys.argv[1])
"""


@pytest.fixture
def python(tmp_path):
    """A new environment. Like Colab's it has the usual packages, borrowed from ours."""
    venv.create(tmp_path / "new", symlinks=True)
    (packages,) = (tmp_path / "new").glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(site.getsitepackages()[0])
    return tmp_path / "new/bin/python"


@pytest.fixture
def alone(tmp_path):
    (folder := tmp_path / "downloads" / "a folder").mkdir(parents=True)
    return folder


def publish(root, edit):
    edit(root / "_config.yml", ' url: ""', f" url: {root.as_uri()}")
    git = ["git", "-C", root, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in (["init", "-b", "main"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "test"]):
        subprocess.run([*git, *step], check=True, capture_output=True)


def run(python, folder, *arguments):
    environment = os.environ | OFFLINE | {"PATH": f"{python.parent}:{os.environ['PATH']}"}
    command = [python, "-c", *arguments]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def cell(root, name="one"):
    return first_cell(Book(root).page(name)).source


def test_a_real_chapter_fetches_what_it_needs_and_runs(small_book, edit, python, alone):
    ours = Book()
    page = ours.page("calibration")
    shutil.copytree(page.source.parent, (small_book / page.name).parent)
    publish(small_book, edit)
    ours.repository = small_book.as_uri()
    notebook = plain_notebook(page, stored_outputs(page), Labels(ours), solutions=False)
    notebook.cells.append(nbformat.v4.new_code_cell("print(rc.__file__)"))
    nbformat.write(notebook, alone / "chapter.ipynb")
    assert "No module named 'relcore'" in run(python, alone, "import relcore").stderr

    done = run(python, alone, RUN, "chapter.ipynb")
    assert done.returncode == 0, done.stderr[-3000:]
    cells = nbformat.read(alone / "chapter.ipynb", as_version=4).cells
    assert cells[1].outputs[0].text.startswith("Fetching relcore, data/")
    assert cells[-1].outputs[0].text.startswith(str(python.parent.parent))

    def printed(cells):
        return [o.text for c in cells for o in c.get("outputs", []) if "text" in o]

    assert "".join(printed(cells[2:-1])) == "".join(printed(notebook.cells)) != ""
    again = run(python, alone, cells[1].source)
    assert (again.returncode, again.stdout) == (0, "")


def test_with_no_repository_it_says_what_to_do(small_book, python, alone):
    done = run(python, alone, cell(small_book))
    assert done.returncode
    assert "Missing: relcore, data/load.csv, model.py." in done.stderr
    assert "Download its zip file" in done.stderr
    assert list(alone.iterdir()) == []


def test_a_wrong_address_is_named(small_book, edit, python, alone):
    edit(small_book / "_config.yml", ' url: ""', f" url: {json.dumps(str(alone / 'nowhere'))}")
    assert f"Could not fetch from {alone}" in run(python, alone, cell(small_book)).stderr


def test_with_relcore_present_it_fetches_only_absent_files(small_book, edit, alone, monkeypatch):
    publish(small_book, edit)
    monkeypatch.chdir(alone)
    (alone / "model.py").write_text("# mine")
    for name in ("one", "two"):
        subprocess.run([sys.executable, "-c", cell(small_book, name)], check=True)
    assert (alone / "model.py").read_text() == "# mine"
    found = sorted(p.relative_to(alone).as_posix() for p in alone.parent.rglob("*.*"))
    assert found == ["data/load.csv", "model.py", "reproduction.csv"]
