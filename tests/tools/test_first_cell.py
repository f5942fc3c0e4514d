"""A notebook opened alone, in an environment that has no relcore. Nothing here uses the network."""

import json
import os
import re
import site
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from tools.book import ROOT, Book, only_quotes
from tools.notebook import extras, first_cell

# pip reads "no build isolation = 0" as the flag --no-build-isolation.
OFFLINE = {"PIP_NO_INDEX": "1", "PIP_NO_BUILD_ISOLATION": "0", "PIP_COMPILE": "0", "PYTHONPATH": ""}
OURS = Path(site.getsitepackages()[0])
#: Enough for pip to install something called relcore, with one requirement.
PROJECT = """
[project]
name = "relcore"
version = "1"
dependencies = ["inuse @ {}"]

[tool.setuptools]
packages = ["relcore"]
"""


@pytest.fixture
def packages(tmp_path):
    """The folder of packages, as yet empty, of a new environment."""
    venv.create(tmp_path / "new", symlinks=True)
    return next((tmp_path / "new").glob("lib/*/site-packages"))


@pytest.fixture
def python(tmp_path, packages):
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


def environment(python):
    return os.environ | OFFLINE | {"PATH": f"{python.parent}:{os.environ['PATH']}"}


def run(python, folder, code):
    return subprocess.run(
        [python, "-c", code], cwd=folder, env=environment(python), capture_output=True, text=True
    )


def cell(root, name="one"):
    return first_cell(Book(root).page(name)).source


def test_a_chapter_fetches_what_it_needs_and_runs(small_book, edit, python, packages, alone):
    (packages / "borrowed.pth").write_text(str(OURS))  # like Colab, it has the usual packages
    publish(small_book, edit)
    page = Book(small_book).page("one")
    own = [cell.source for cell in page.code_cells if not only_quotes(cell)]
    codes = map(nbformat.v4.new_code_cell, [*own, "import relcore; print(relcore.__file__)"])
    notebook = nbformat.v4.new_notebook(cells=[first_cell(page), *codes])
    assert "No module named 'relcore'" in run(python, alone, "import relcore").stderr

    client = NotebookClient(notebook, kernel_name="python3")
    client.create_kernel_manager().kernel_spec.argv[0] = str(python)
    cells = client.execute(cwd=alone, env=environment(python)).cells
    printed = [o.text for c in cells for o in c.outputs if "text" in o]
    assert printed[0].startswith("Fetching relcore, data/")
    assert printed[1] == "12.0\n"
    assert printed[2].startswith(str(python.parent.parent))
    again = run(python, alone, cells[0].source)
    assert (again.returncode, again.stdout) == (0, "")


def test_with_no_repository_it_says_what_to_do(small_book, python, alone):
    done = run(python, alone, cell(small_book))
    assert "Missing: relcore, data/load.csv, model.py." in done.stdout
    assert "Download its zip file" in done.stdout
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


def test_it_asks_for_a_restart_if_pip_replaces_what_is_loaded(
    small_book, edit, python, packages, alone
):
    """As Colab has loaded a numpy that is too old for one of the extras."""
    for version in (1, 2):
        with zipfile.ZipFile(alone.parent / f"inuse-{version}-py3-none-any.whl", "w") as wheel:
            files = {
                "METADATA": f"Metadata-Version: 2.1\nName: inuse\nVersion: {version}\n",
                "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
                "RECORD": "inuse.py,,\n",
            }
            files["RECORD"] += "".join(f"inuse-{version}.dist-info/{name},,\n" for name in files)
            wheel.writestr("inuse.py", "")
            for name, text in files.items():
                wheel.writestr(f"inuse-{version}.dist-info/{name}", text)
    old, new = sorted(alone.parent.glob("*.whl"))
    zipfile.ZipFile(old).extractall(packages)
    for installer in [*OURS.glob("pip"), *OURS.glob("setuptools*"), *OURS.glob("*distutils*")]:
        (packages / installer.name).symlink_to(installer)
    (small_book / "pyproject.toml").write_text(PROJECT.format(new.as_uri()))
    publish(small_book, edit)

    program = f"import inuse\n{cell(small_book)}"
    assert "replaced inuse, already in use here.\nRestart" in run(python, alone, program).stderr
    assert (alone / "model.py").exists()
    again = run(python, alone, program)
    assert (again.returncode, again.stdout) == (0, "")


def test_an_edit_to_the_model_counts_when_all_is_run_again(small_book):
    once = f"{cell(small_book)}\nfrom model import STRENGTH\nprint(STRENGTH)\n"
    # Python's own cache would miss an edit that keeps the size, within one second.
    program = once + "open('model.py', 'w').write('STRENGTH = 12.25')\n" + once
    folder = small_book / "book/papers/tie"
    assert subprocess.check_output([sys.executable, "-c", program], cwd=folder) == b"8.0\n12.25\n"


def test_binder_installs_every_extra_that_a_chapter_needs():
    installed = re.search(r'"\.\[(.*)\]"', (ROOT / ".binder/postBuild").read_text())[1].split(",")
    assert {extra for page in Book().chapters for extra in extras(page)} <= set(installed)
