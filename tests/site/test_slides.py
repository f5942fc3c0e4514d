"""The decks in Chromium, at a projector's size."""

import io
import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tools.book import Book
from tools.slides import folder, pdf, review, source

DECKS = source.with_decks(Book())
FIRST = "slides/reliability-index.html"


@pytest.fixture(params=["served", "from disk"])
def root(request, address, site):
    return address if request.param == "served" else f"{site.as_uri()}/"


def go_to_explorer(page):
    find = "Reveal.getSlides().findIndex(slide => slide.querySelector('.explorer'))"
    return page.evaluate(f"() => (Reveal.slide({find}), Reveal.getIndices().h)")


@pytest.mark.parametrize("chapter", DECKS, ids=lambda chapter: chapter.stem)
def test_every_slide_fits_and_works(reader, address, site, chapter):
    review.visit(reader, address + folder.address(chapter))
    assert reader.evaluate("Reveal.getTotalSlides()") == len(source.read(chapter))
    assert review.faults(reader) == []
    assert reader.faults == []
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
        'speaks of "step 2"': "<p>As in step 2</p>",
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


def test_the_speakers_view_opens_in_place_and_follows_both_ways(page, root):
    review.visit(page, f"{root}{FIRST}#/17")
    page.locator(".present").get_by_role("slider").last.fill("5")
    page.evaluate("""() => {
        Reveal.slide(6, 0, 0);
        window.moves = [];
        for (const move of ["slidechanged", "fragmentshown", "fragmenthidden"])
            Reveal.on(move, () => moves.push(location.hash));
    }""")
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    speaker = opened.value
    notes = speaker.locator(".speaker-controls-notes .value")
    expect(notes).to_contain_text("Derive it on the board", timeout=30_000)
    expect(notes.locator("math").first).to_be_visible()
    copy, upcoming = (speaker.frame_locator(f"#{k}-slide iframe") for k in ("current", "upcoming"))
    for frame, steps in [(copy, 1), (upcoming, 2)]:
        expect(frame.locator(".present .fragment.visible")).to_have_count(steps, timeout=30_000)
        expect(frame.locator(".present footer")).to_contain_text("7 / ")
        expect(frame.locator(".controls b").last).to_have_text("0.35")  # moved before it opened

    # The speaker's key comes after anything that the view may have sent as it opened.
    speaker.keyboard.press("Space")
    expect(page.locator(".present .fragment.visible")).to_have_count(2)
    assert len(page.evaluate("moves")) == 1

    go_to_explorer(page)
    copy.get_by_role("slider").first.fill("6")
    expect(page.locator(".present .controls b").first).to_have_text("2.5")
    page.get_by_role("slider").first.fill("0")
    expect(copy.locator(".present .controls b").first).to_have_text("1.3")
    expect(copy.locator("dd").first).to_have_text(page.locator("dd").first.inner_text())
    assert page.faults == []


def texts(printed):
    return [" ".join(sheet.extract_text().split()) for sheet in PdfReader(printed).pages]


def test_print_gives_a_page_to_a_slide_and_the_setting_that_settles_the_question(page, address):
    review.visit(page, f"{address}slides/systems.html#/15")
    page.get_by_role("slider").first.fill("0")
    printed = io.BytesIO(page.pdf(prefer_css_page_size=True))
    pages = texts(printed)
    count = page.evaluate("Reveal.getTotalSlides()")
    assert len(pages) == count
    for number, text in enumerate(pages[1:], 2):
        assert re.findall(rf"(\d+) / {count}", text) == [str(number)]
    assert "One heavy load threatens both ties" in pages[4]
    # Twelve girders, any two: below the 3 of one girder. At its start the explorer says above.
    assert "Elements, n 12" in pages[14]
    assert "Index, any k 2.84" in pages[14]
    fonts = PdfReader(printed).pages[5]["/Resources"]["/Font"].values()
    assert any(
        "MathJax" in repr(font.get_object().get("/FontDescriptor", font).get_object())
        for font in fonts
    )
    expect(page.locator(".present .controls b").first).to_have_text("2")  # as the lecturer left it


def test_the_version_without_answers_has_none(page, site, tmp_path):
    full, bare = map(texts, pdf.print_deck(page, f"{site.as_uri()}/{FIRST}", tmp_path / "a.pdf"))
    assert len(full) == len(bare)
    for number, answer in [
        (3, "The water is known closely"),
        (7, "counts standard deviations"),  # the next slide
        (9, "3.019"),  # after "Your turn"
        (17, "larger uncertainty"),  # an explorer's title,
        (17, "0.25"),  # and its setting
    ]:
        assert answer in full[number - 1]
        assert answer not in bare[number - 1]
    assert "Are they equally safe?" in bare[2]
    assert bare[3] == full[3]
    assert page.faults == []


def test_the_notes_can_be_printed_too(page, address):
    review.visit(page, f"{address}slides/systems.html?print-pdf&showNotes=separate-page")
    count = len(source.read(Book().page("systems")))
    expect(page.locator(".pdf-page")).to_have_count(count)
    pages = texts(io.BytesIO(page.pdf(prefer_css_page_size=True)))
    assert len(pages) == 2 * count
    assert "Elements, n 12" in pages[28]
    assert "watch the solid curve" in pages[29]
