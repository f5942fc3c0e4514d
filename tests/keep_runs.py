"""A pytest plugin that keeps nbval's run of each chapter, so that the build need not repeat it."""

import pytest

from tools.book import Book
from tools.notebook import has_current_code
from tools.runs import Runs

passed = {}


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    result = yield  # raises if the cell failed
    if hasattr(item, "test_outputs") and "fetch" not in item.cell.metadata.get("tags", []):
        passed.setdefault(item.path.resolve(), []).append(item.test_outputs)
    return result


def pytest_sessionfinish():
    runs = Runs(book := Book())
    for page in book.chapters:
        outputs = passed.get(page.notebook, [])
        if len(outputs) == len(page.code) and has_current_code(page):
            names = map(page.in_book, page.files)
            runs.keep(page, outputs, {name: (book.root / name).read_bytes() for name in names})
