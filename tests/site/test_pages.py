"""The built book in Chromium, with no kernel behind it."""

import re

import nbformat
import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

import relcore as rc
from tests.site import inspections
from tools.book import Book
from tools.pdf import pages
from tools.site.equations import breakable
from tools.site.mathematics import Typesetter, restore

PAGES = pages()
CHAPTERS = {f"{page.name}.html": page for page in Book().chapters}
DITLEVSEN = "book/papers/cho-koo-1987/ditlevsen.html"


def visit(page, url):
    page.goto(url)
    inspections.lay_out_every_section(page)


def test_the_book_builds_into_pages_of_modest_size(site):
    assert set(CHAPTERS) <= set(PAGES)
    assert max((site / name).stat().st_size for name in PAGES) < 1.5e6


@pytest.fixture(scope="module")
def legible():
    """The pages share most of their kinds of text, and each kind's contrast is judged once."""
    return set()


@pytest.mark.parametrize("name", PAGES)
def test_a_page_passes_every_inspection(reader, address, legible, name):
    """One test for all, since loading a page takes longer than most of them."""
    reader.set_viewport_size({"width": 1280, "height": inspections.HEIGHT})
    reader.goto(address + name)
    inspections.markup_is_all_rendered(reader)
    if name in CHAPTERS:
        inspections.numbers_are_the_notebooks(reader, nbformat.read(CHAPTERS[name].notebook, 4))
    if name in CHAPTERS and CHAPTERS[name].number:
        inspections.every_control_redraws_by_keyboard(reader)
        inspections.markers_stay_inside_their_axes(reader)
    if inspections.texts(reader, ".solution"):
        inspections.solutions_open_by_their_titles(reader)
    inspections.nothing_is_clipped(reader)
    inspections.axe_finds_nothing_serious(reader, legible)
    assert reader.faults == []


def test_an_equation_that_cannot_wrap_is_set_smaller(page, address):
    page.goto(address + "book/papers/lee-lee-2020/deck-analysis.html")
    inspections.solutions_open_by_their_titles(page)
    matrix = r"\begin{pmatrix}" + " & ".join(["a + b + c"] * 9) + r"\end{pmatrix}"
    equation = BeautifulSoup(f'<div class="math">{breakable(matrix)}</div>', "html.parser")
    formulas, style = Typesetter().set(equation, "a test", "../../../")
    page.add_style_tag(content=style)
    html = restore(equation.div.decode_contents(), formulas)
    page.locator("div.math").first.evaluate("(e, html) => e.innerHTML = html", html)
    inspections.nothing_is_clipped(page, smallest=0.2)


def test_korean_is_drawn_with_the_books_own_font(page, address):
    visit(page, address + "book/reference/glossary.html")
    page.evaluate("document.fonts.ready")
    page.get_by_text("구간해 (區間解)").evaluate("e => e.id = 'korean'")
    tools = page.context.new_cdp_session(page)
    tools.send("DOM.enable"), tools.send("CSS.enable")
    root = tools.send("DOM.getDocument")["root"]["nodeId"]
    node = tools.send("DOM.querySelector", {"nodeId": root, "selector": "#korean"})
    fonts = tools.send("CSS.getPlatformFontsForNode", node)["fonts"]
    assert [font["glyphCount"] for font in fonts if font["isCustomFont"]] == [6]


def test_a_glued_number_keeps_its_last_zero(site):
    page = (site / "book/papers/cho-koo-1987/calibration.html").read_text(encoding="utf-8")
    assert re.search(r'class="pasted-text">\d\.\d0<', page)


def test_the_contents_open_on_a_phone(page, address):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(address + "book/reference/ledger.html")
    link = page.locator(".bd-docs-nav").get_by_role("link", name="Bibliography")
    expect(link).not_to_be_in_viewport()
    page.locator(".primary-toggle:visible").first.click()
    link.click()
    expect(page.locator("article h1")).to_contain_text("Bibliography")


@pytest.mark.parametrize("from_disk", [False, True])
def test_a_readout_equals_what_relcore_computes(page, address, site, from_disk):
    page.goto((site / DITLEVSEN).as_uri() if from_disk else address + DITLEVSEN)
    page.locator(".relcore-explorer").scroll_into_view_if_needed()
    for label, place in [
        ("Element correlation", 4),
        ("Mode correlation", 4),
        ("Number of girders", 6),
    ]:
        page.locator(".relcore-explorer").get_by_role("slider", name=label).fill(str(place))
    assert page.locator(".relcore-explorer label b").all_inner_texts() == ["0.8", "0.5", "9"]
    estimate = rc.adjacent_girders(3, 0.8, girders=9, mode_correlation=0.5).beta
    bounds = rc.ditlevsen_bounds([rc.parallel([3, 3], 0.8).beta] * 8, 0.5).beta
    assert page.locator(".relcore-explorer dd").all_inner_texts()[:3] == [
        f"{estimate:.3f}",
        "{:.3f} to {:.3f}".format(*bounds),
        f"{rc.adjacent_girders(3, 0.8, girders=9).beta:.3f}",
    ]
    assert page.faults == []


@pytest.mark.parametrize(
    ("rule", "html"),
    [
        (
            "color-contrast",
            "<style>.z { color: #ddd }</style><pre>" + "<span class=z>pale</span>" * 2,
        ),
        ("color-contrast", "<p style='color: #222832'>As dark as the light scheme's text</p>"),
        ("link-in-text-block", "<p>Only its colour shows <a href=# style='all: unset'>this</a>."),
        ("image-alt", "<img src='data:,'>"),
        ("scrollable-region-focusable", f"<p style='overflow: auto'>{'w' * 200}</p>"),
    ],
)
def test_a_planted_barrier_is_found(reader, address, legible, rule, html):
    visit(reader, address + "book/reference/ledger.html")
    reader.evaluate("s => document.querySelector('article h1').outerHTML += s", html)
    reader.evaluate(inspections.PLAIN_CODE_AND_PICTURES)
    with pytest.raises(AssertionError, match=rule):
        inspections.axe_finds_nothing_serious(reader, legible)


def test_a_fold_says_what_it_holds_and_leads_to_its_function(page, site):
    page.goto((site / "book/methods/reliability-index.html").as_uri())
    page.get_by_text("Show the code for the table of strips").click()
    page.locator("details[open]").get_by_role("link", name="tables.strips").click()
    assert page.locator("#strips").evaluate("e => e.parentNode.innerText").count("def strips(") == 1
    page.get_by_role("article").get_by_role("link", name="Load, resistance").click()
    assert page.url.endswith("reliability-index.html")
