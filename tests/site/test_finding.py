"""Finding things in the built book: by search, by the glossary, by a count, and after Back."""

import re
from pathlib import Path
from urllib.parse import parse_qs, urlsplit
from urllib.request import url2pathname

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from tools.book import Book

BOOK = Book()
FIRST = "book/methods/reliability-index.html"
RESULTS = [f"{page.name}.html" for page in BOOK.pages if page.is_results]
PHONE = {"width": 360, "height": 800}
#: The text that an address leads to, on a page that is parsed but not shown.
PASSAGE = """([html, id]) => {
    const target = new DOMParser().parseFromString(html, 'text/html').getElementById(id);
    return (target.matches('.taught') ? target.parentElement : target).textContent;
}"""


def first_result(page):
    first = page.locator("#book-results li").first
    expect(first.locator("mark").first).to_be_visible()
    assert "\\" not in page.locator("#book-results").inner_text()
    return first.get_by_role("link")


@pytest.mark.parametrize(
    ("query", "chapter", "word"),
    [("Dunnett", "ditlevsen", "Dunnett"), ("most probable point", "reliability-index", "point")],
)
def test_a_search_lands_on_the_passage_that_teaches_a_term(reader, site, query, chapter, word):
    reader.goto((site / "book/reference/ledger.html").as_uri())
    reader.keyboard.press("Control+k")
    reader.keyboard.type(f"{query}\n")
    first_result(reader).click()
    reader.wait_for_url(re.compile(f"/{chapter}.html"))
    expect(reader.locator("article mark", has_text=word).first).to_be_in_viewport()
    assert reader.faults == []


@pytest.mark.parametrize(
    ("query", "chapter", "word"),
    [
        ("Bayesian updating", "updating", "Bayesian"),
        ("nataf", "form-sorm", "Nataf"),
        ("Rosenblatt", "distributions", "Rosenblatt"),
        ("MCMC", "simulation", "MCMC"),
    ],
)
def test_a_search_puts_first_the_passage_that_teaches_a_term(reader, site, query, chapter, word):
    reader.goto(f"{site.as_uri()}/search.html?q={query}")
    target = urlsplit(first_result(reader).get_attribute("href"))
    assert target.path.endswith(f"/{chapter}.html")
    assert word in parse_qs(target.query)["find"][0].split()
    html = Path(url2pathname(target.path)).read_text("utf-8")
    assert word in reader.evaluate(PASSAGE, [html, target.fragment])
    assert reader.faults == []


def test_a_search_keeps_markup_as_text_and_says_when_it_finds_nothing(page, address):
    page.goto(address + "search.html?q=<img src=x onerror=alert(1)> zzzz")
    expect(page.get_by_role("status").last).to_have_text("No passage has these words.")
    assert page.faults == []


def test_each_entry_of_the_glossary_leads_to_a_passage_that_leads_back(site):
    folder = site / "book/reference"
    glossary = BeautifulSoup((folder / "glossary.html").read_text("utf-8"), "html.parser")
    entries = {row["id"]: row.a["href"] for row in glossary.select("tr[id^=term-]")}
    assert len(entries) == len(glossary.select("tr[id^=term-]")) > 350
    for target in {href.partition("#")[0] for href in entries.values()}:
        text = (folder / target).read_text("utf-8")
        own = {name for name, href in entries.items() if href == f"{target}#{name}"}
        assert own == set(re.findall(r'class="taught" id="([^"]+)"', text))
        linked = re.findall(r'glossary\.html#(term-[^"]+)"', text)
        assert len(linked) == len(set(linked)), "Only the first use is linked."
        assert own & set(linked)
        assert set(linked) <= set(entries)


@pytest.mark.parametrize("arrival", ["", "?find=bias#term-bias-factor"])
def test_after_back_an_explorer_agrees_with_itself_and_the_place_is_kept(page, address, arrival):
    page.goto(address + FIRST + arrival)
    page.evaluate(
        "addEventListener('unload', () => {})"
    )  # or the browser would keep the page whole
    explorer, solution = page.locator(".relcore-explorer"), page.locator(".solution").nth(1)
    start = explorer.locator("dd").all_text_contents()
    explorer.get_by_role("slider").first.press("End")
    state = "e => [e.querySelector('input').value, e.textContent, e.querySelector('svg').innerHTML]"
    moved = explorer.evaluate(state)
    assert explorer.locator("dd").all_text_contents() != start
    solution.get_by_text("Solution to Exercise").click(position={"x": 150, "y": 15})
    link = page.locator("#in-relcore a[href*='api.html']").first
    link.evaluate("e => e.scrollIntoView({block: 'center', behavior: 'instant'})")
    link.click()
    page.wait_for_url(re.compile("api.html"))
    page.go_back()
    expect(solution).not_to_have_class(re.compile("toggle-hidden"))
    expect(link).to_be_in_viewport()
    assert explorer.evaluate(state) == moved


def test_each_count_of_the_scorecard_leads_to_so_many_rows(page, address):
    page.goto(address + "book/practice/scorecard.html")
    shown = page.evaluate(
        """async () => {
        const found = [];
        for (const link of document.querySelectorAll('table a[href^="#rows:"]')) {
            const followed = new Promise(done => onhashchange = done);
            if (link.hash != location.hash) link.click(), await followed;
            const rows = document.querySelectorAll('.relcore-ledger li:not([hidden])');
            found.push([+link.textContent, rows.length]);
        }
        return found;
    }"""
    )
    assert len(shown) > 30
    assert [pair for pair in shown if pair[0] != pair[1]] == []
    assert page.locator(
        "table:has(a[href^='#rows:']) td", has_text=re.compile(r"^[1-9]\d*$")
    ).count() == len(shown)


@pytest.mark.parametrize("name", RESULTS)
def test_a_ledger_can_be_filtered_and_no_reason_is_clipped_on_a_phone(reader, address, name):
    reader.set_viewport_size(PHONE)
    reader.goto(address + name)
    ledger = reader.locator(".relcore-ledger:has(form)")
    assert ledger.evaluate("e => e.scrollWidth <= e.clientWidth && e.clientWidth <= innerWidth")
    verdict = ledger.locator("li").last.get_attribute("data-verdict")
    ledger.get_by_role("combobox", name="verdict").select_option(verdict)
    kept = ledger.locator("li:not([hidden]) .verdict").all_text_contents()
    assert kept == [verdict] * ledger.locator(f"li[data-verdict='{verdict}']").count()


def test_an_old_address_follows_its_section(page, address):
    page.goto(address + "book/papers/yang-kim-2021/corrosion.html#corrosion-choices")
    page.wait_for_url(re.compile(r"yang-kim-2021/results\.html#corrosion-choices"))


def test_on_a_phone_the_contents_close_and_an_explorer_can_be_read(page, address):
    page.set_viewport_size(PHONE)
    page.emulate_media(color_scheme="dark")
    page.goto(address + FIRST)
    page.locator(".secondary-toggle:visible").first.click()
    link = page.locator("dialog[open]").get_by_role("link", name="Explore the safety factor")
    link.click()
    expect(link).not_to_be_in_viewport()
    explorer = page.locator(".relcore-explorer")
    expect(explorer).to_be_in_viewport()
    assert explorer.locator(".xtick .text").first.bounding_box()["height"] >= 7.5  # of its digits
    red = explorer.evaluate("e => +getComputedStyle(e).backgroundColor.match(/\\d+/)")
    assert red < 60


def test_the_bibliography_is_labelled_as_it_is_cited(site):
    text = (site / "book/reference/bibliography.html").read_text("utf-8")
    labels = BeautifulSoup(text, "html.parser").select(".citation .label")
    assert "Cho and Koo 1987" in [label.get_text().strip("[]") for label in labels]
