import csv
import importlib.util
import sys
from functools import cache

import pytest

from tools.book import LEDGER, ROOT


@pytest.fixture(scope="session")
def paper_model():
    """A function from a paper's name to the model.py of its chapters."""

    @cache
    def load(paper, name="model"):
        path = ROOT / "book" / "papers" / paper / f"{name}.py"
        spec = importlib.util.spec_from_file_location(f"{paper}-{name}", path)
        sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        return module

    return load


@pytest.fixture
def paper_folder(paper_model, monkeypatch):
    """A function from a paper's name to one that imports its modules, which are then forgotten."""
    papers, before = ROOT / "book" / "papers", set(sys.modules)

    def enter(paper):
        monkeypatch.syspath_prepend(papers / paper)
        monkeypatch.setitem(sys.modules, "model", paper_model(paper))
        before.update(sys.modules)
        return importlib.import_module

    yield enter
    for name in set(sys.modules) - before:
        if str(getattr(sys.modules[name], "__file__", "")).startswith(str(papers)):
            del sys.modules[name]


@pytest.fixture(scope="session")
def ledger_rows():
    """A function from a paper's name to its rows of reproduction.csv."""
    with open(ROOT / LEDGER, encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return lambda paper: [row for row in rows if row["paper"] == paper]
