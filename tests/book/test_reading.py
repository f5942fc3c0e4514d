"""The page "Reading relcore", the textbook files and the chapters must keep in step."""

import re

import pytest

from tools.book import ROOT, Book
from tools.labels import Labels
from tools.links import Links
from tools.prose import Prose

BOOK = Book()
PAGE = (ROOT / "book/reference/reading.md").read_text(encoding="utf-8")
SECTIONS = dict(re.findall(r"(?ms)^\((read-[\w-]+)\)=$(.*?)(?=^\(|\Z)", PAGE))


@pytest.fixture(scope="module")
def labels():
    return Labels(BOOK)


def test_each_method_is_shown_and_cites_its_equations_by_their_present_numbers(labels):
    files = list(ROOT.glob("relcore/*/textbook.py"))
    assert files
    for path in files:
        _, *parts = re.split(r"(?m)^(# --- .* ---)$", path.read_text(encoding="utf-8"))
        for heading, code in zip(parts[::2], parts[1::2]):
            (section,) = [text for text in SECTIONS.values() if f':start-at: "{heading}"' in text]
            names = re.findall(r"\{eq\}`(.*?)`", section)
            cited = set(re.findall(r"eq\. (\d+\.\d+)", code))
            assert cited, heading
            assert cited <= {labels.by_name[name].text.strip("()") for name in names}, heading


def test_a_chapter_links_to_each_method():
    text = "".join(page.source.read_text(encoding="utf-8") for page in BOOK.chapters)
    assert [label for label in SECTIONS if f"<{label}>" not in text] == []


def test_a_notebook_in_a_clone_links_straight_to_the_file(labels):
    book = Book()
    book.repository = book.site = ""
    page = book.page("form-sorm")
    link = Prose(page, labels, Links(page), {}).inline("{ref}`FORM <read-form>`")
    assert link == "[FORM](../../relcore/design_point/textbook.py)"


def test_every_file_that_the_reference_names_exists():
    for path in [ROOT / "README.md", *ROOT.glob("book/reference/*.md")]:
        named = re.findall(
            r"`((?:relcore|tools|tests|benchmarks)/[\w/.]+)`", path.read_text("utf-8")
        )
        assert [name for name in named if not (ROOT / name).exists()] == [], path
