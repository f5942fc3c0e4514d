"""relcore as a user installs it, away from the checkout."""

import os
import re
import shutil
import subprocess
import sys

import pytest

import relcore
from tools.book import ROOT

USE = """
import sys, relcore as rc
assert rc.__file__.startswith(sys.argv[1]), rc.__file__
heavy = {"scipy.stats", "scipy.optimize", "matplotlib", "pandas", "tqdm"} & set(sys.modules)
assert not heavy, heavy
print(round(rc.form(lambda R: R - 4, rc.Model({"R": rc.Normal(mean=10, std=2)})).beta, 6))
"""


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_it_installs_and_works_elsewhere(tmp_path, route):
    source, target = tmp_path / "source", tmp_path / "target"
    shutil.copytree(ROOT / "relcore", source / "relcore", ignore=shutil.ignore_patterns("__py*"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    pip = [sys.executable, "-m", "pip", "--quiet"]
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    if route == "wheel":
        run(*pip, "wheel", *offline, "--wheel-dir", tmp_path, source)
        (package,) = tmp_path.glob("*.whl")
    else:
        git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.org"]
        for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "test"]):
            run(*git, *step)
        package = f"git+{source.as_uri()}"
    run(*pip, "install", *offline, "--target", target, package)

    environment = os.environ | {"PYTHONPATH": str(target)}
    assert run(sys.executable, "-c", USE, target, cwd=tmp_path, env=environment).strip() == "3.0"
    assert (target / "relcore/display/explorer.js").exists()
    metadata = next(target.glob("relcore-*/METADATA")).read_text(encoding="utf-8").splitlines()
    assert f"Version: {relcore.__version__}" in metadata
    required = [
        line for line in metadata if line.startswith("Requires-Dist") and "extra" not in line
    ]
    assert [line.split()[1].partition(">")[0] for line in required] == [
        "numpy",
        "scipy",
        "chardet",
        "cloudpickle",
    ]


@pytest.mark.parametrize("package", ["frames", "bridges", "solvers"])
def test_only_display_needs_the_display_extra(package):
    absent = "dict.fromkeys(['matplotlib', 'ipywidgets', 'pandas', 'IPython', 'sklearn', 'tqdm'])"
    code = f"import sys; sys.modules |= {absent}; from relcore.{package} import *; print('loaded')"
    assert run(sys.executable, "-c", code).strip() == "loaded"


def test_the_changelog_opens_with_this_version():
    versions = re.findall(r"(?m)^## (.*)", (ROOT / "CHANGELOG.md").read_text(encoding="utf-8"))
    assert versions[0] == relcore.__version__
