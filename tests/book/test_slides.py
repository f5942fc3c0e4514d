"""The decks' sources keep the rules of book/reference/slides.md."""

import pytest

from tools.book import Book
from tools.labels import Labels
from tools.runs import stored_outputs
from tools.slides import rules, source
from tools.slides.material import Material

BOOK = Book()
DECKS = source.with_decks(BOOK)


@pytest.fixture(scope="module")
def labels():
    return Labels(BOOK)


def test_every_method_and_paper_chapter_has_a_deck():
    taught = [p for p in BOOK.chapters if p.number and "practice/" not in p.name]
    assert [page.stem for page in taught if page not in DECKS] == []


@pytest.mark.parametrize("page", DECKS, ids=lambda page: page.stem)
def test_a_deck_keeps_the_rules(page, labels):
    """Among them: each explorer reads out what its slide claims, at the settings printed."""
    assert rules.broken_rules(Material(page, stored_outputs(page), labels)) == []
