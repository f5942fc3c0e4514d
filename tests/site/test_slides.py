"""The decks in Chromium, at a projector's size."""

import io

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tools.book import Book
from tools.slides import folder, review, source

DECKS = source.with_decks(Book())
FIRST = "slides/reliability-index.html"


@pytest.fixture(params=["served", "from disk"])
def root(request, address, site):
    return address if request.param == "served" else f"{site.as_uri()}/"


def go_to_explorer(page):
    find = "Reveal.getSlides().findIndex(slide => slide.querySelector('.explorer'))"
    return page.evaluate(f"() => (Reveal.slide({find}), Reveal.getIndices().h)")


@pytest.mark.parametrize("chapter", DECKS, ids=lambda chapter: chapter.stem)
def test_every_slide_fits_and_works(page, address, site, chapter):
    review.visit(page, address + folder.address(chapter))
    assert page.evaluate("Reveal.getTotalSlides()") == len(source.read(chapter))
    assert review.faults(page) == []
    assert page.faults == []
    assert f'/{folder.address(chapter)}"' in (site / f"{chapter.name}.html").read_text("utf-8")
    assert f'"{chapter.stem}.html"' in (site / "slides/index.html").read_text("utf-8")


def test_planted_faults_are_found(page, address):
    planted = {
        "too tall": f"<div class='fragment'>{'<p>line</p>' * 20}</div>",
        "too wide": f"<p>{'w' * 90}</p>",
        "faulty mathematics": r"<p class='planted'>\(\nosuch x\)</p>",
        "raw markup": r"<p>\(x\)</p>",
        "missing image": "<img alt='a' src='data:,'>",
        "type under": "<p style='font-size: 15px'>small</p>",
    }
    review.visit(page, address + FIRST)
    page.evaluate(
        """async planted => {
            planted.forEach((html, k) => Reveal.getSlide(k + 1).querySelector('.column').innerHTML = html);
            await MathJax.typesetPromise(['.planted']);
            const controls = document.querySelector('.explorer .controls');
            controls.replaceWith(controls.cloneNode(true));
        }""",  # noqa: E501
        list(planted.values()),
    )
    expected = [*enumerate(planted, 2), (go_to_explorer(page) + 1, "does not move")]
    for (_, fault), (number, words) in zip(review.faults(page), expected, strict=True):
        assert fault.startswith(f"slide {number} ")
        assert words in fault


def test_a_slider_does_not_turn_the_slide_but_a_clicker_does(page, root):
    review.visit(page, root + FIRST)
    at = go_to_explorer(page)
    index, seen = page.locator(".present dd").first, set()
    for move in [
        lambda: page.keyboard.press("Tab"),
        lambda: page.keyboard.press("ArrowRight"),
        lambda: page.get_by_role("slider").first.click(position={"x": 5, "y": 10}),
    ]:
        move()
        seen.add(index.inner_text())
    assert len(seen) == 3
    assert page.evaluate("Reveal.getIndices().h") == at
    last = index.inner_text()
    page.keyboard.press("PageDown")
    assert page.evaluate("Reveal.getIndices().h") == at + 1
    assert page.locator(".explorer dd").first.text_content() == last
    assert page.faults == []


def test_an_answer_waits_for_the_next_step(page, address):
    review.visit(page, f"{address}{FIRST}#/3")
    expect(page.locator(".present .question")).to_be_visible()
    expect(page.locator(".present .answer")).to_be_hidden()
    page.keyboard.press("Space")
    expect(page.locator(".present .answer")).to_be_visible()


def test_the_speaker_sees_notes_and_moves_the_projectors_sliders(page, root):
    review.visit(page, f"{root}{FIRST}#/2")
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    notes = opened.value.locator(".speaker-controls-notes .value")
    expect(notes).to_contain_text("Have the class check", timeout=20_000)
    expect(notes.locator("math").first).to_be_visible()
    copy = opened.value.frame_locator("#current-slide iframe")
    expect(copy.locator(".reveal.ready")).to_be_visible(timeout=20_000)
    go_to_explorer(page)
    copy.get_by_role("slider").first.fill("6")
    expect(page.locator(".present .controls b").first).to_have_text("2.5")


def test_a_deck_prints_one_slide_to_a_page(page, address):
    review.visit(page, f"{address}{FIRST}?print-pdf")
    expect(page.locator(".pdf-page")).to_have_count(len(source.read(DECKS[0])))
    printed = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True)))
    assert len(printed.pages) == len(source.read(DECKS[0]))
    assert "The water is known closely" in " ".join(printed.pages[2].extract_text().split())
