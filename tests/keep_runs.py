"""A pytest plugin that keeps nbval's run of each chapter, so that the build need not repeat it.

It also runs the cells that make the prose's numbers, which the notebook lacks, each in its place.
"""

from collections import defaultdict
from functools import cache

import nbval.kernel
import pytest
from nbformat.v4 import new_code_cell
from nbval.plugin import IPyNbCell

from tools.book import Book, only_quotes
from tools.kernels import Forking
from tools.notebook import has_current_code
from tools.runs import Runs, quoting, stored_outputs

passed = {}
nbval.kernel.KernelManager = Forking
nbval.kernel.pformat = id  # it would lay out every message in full, for a log that is off


@cache
def chapters():
    return {page.notebook: page for page in Book().chapters}


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    report = yield
    page = chapters().get(collector.path.resolve())
    if page and report.result and has_current_code(page):
        for place, (cell, outputs) in enumerate(zip(page.code_cells, stored_outputs(page))):
            if only_quotes(cell):
                item = IPyNbCell.from_parent(
                    collector,
                    name=f"The prose's numbers {place}",
                    cell_num=place,
                    cell=new_code_cell(quoting(cell.source), outputs=outputs, execution_count=1),
                    options=defaultdict(bool, check=True),
                )
                report.result.insert(1 + place, item)  # the cell that fetches is first
    return report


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
        if outputs and len(outputs) == len(page.code) and has_current_code(page):
            names = map(page.in_book, page.files)
            runs.keep(page, outputs, {name: (book.root / name).read_bytes() for name in names})
