"""The boxes that check answers, in Chromium, and what the site must not hold."""

import random
import re
import zipfile

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from relcore.display.judge import REPLIES, judge
from tests.course.cases import CASES, part
from tools.book import ROOT, Book
from tools.problems import sets

FIRST = "book/methods/reliability-index.html"


def test_the_page_and_the_notebook_judge_alike(page):
    page.add_script_tag(path=ROOT / "book/_static/judge.js")
    pieces, lots = (
        [*"00112349.,,-e %", "x10^", "⁻²", "kN", "=", "３", "£", "k", "$"],
        random.Random(1),
    )
    noise = ["".join(lots.choices(pieces, k=lots.randint(1, 6))) for _ in range(3000)]
    cases = [[p, text] for p, text, _ in CASES] + [[part(12.3, "kN"), text] for text in noise]
    replies = page.evaluate("cases => cases.map(([p, text]) => selfCheck(p, text))", cases)
    assert [case[1] for case, reply in zip(cases, replies) if tuple(reply) != judge(*case)] == []


@pytest.mark.parametrize(("from_disk", "width", "scheme"), [(0, 1280, "light"), (1, 360, "dark")])
def test_a_box_answers_with_no_kernel(page, address, site, from_disk, width, scheme):
    """The median of a lognormal is its mean over √(1 + V²): 42/√1.09 = 40.2."""
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    page.goto((site / FIRST).as_uri() if from_disk else address + FIRST)
    form = page.locator("#problem-index-timber form").first
    box, reply = form.get_by_role("textbox", name="median"), form.get_by_role("status")
    form.get_by_role("button").click()
    expect(reply).to_have_text(REPLIES["empty"])
    for text, words in [("40,2 MPa", "Right."), ("<img src=x>", "not one"), ("42", "is the mean")]:
        box.fill(text)
        expect(reply).to_be_empty()
        box.press("Enter")
        expect(reply).to_contain_text(words)
    assert form.evaluate("e => e.scrollWidth <= e.clientWidth")
    others = "article section:not(:has(#problem-index-timber))"  # axe and print would lay these out
    page.evaluate("s => document.querySelectorAll(s).forEach(e => e.remove())", others)
    found = Axe().run(page, "#problem-index-timber form", {"preload": 0})
    assert found.response["violations"] == []
    page.emulate_media(media="print")
    expect(form).to_be_hidden()
    assert page.faults == []


def test_the_examination_is_tallied_and_its_page_of_progress_follows(page, site):
    paper = sets.load(Book().page("examination")).problems[0].for_book()
    page.goto((site / "book/reference/examination.html").as_uri())
    question = page.locator(f"#{paper.problem.label}")
    for name, answer in paper.answers.items():
        box = question.get_by_label(f"({name}) {answer.asked}", exact=True)
        box.fill(f"{answer.value:.4g}" if name != "b" else "99")
        box.press("Enter")
    back = question.get_by_role("status").get_by_role("link")
    expect(back).to_contain_text("Chapter 2")
    assert (site / "book/reference" / back.get_attribute("href")).exists()
    question.get_by_role("button", name="Show the points").first.click()
    question.get_by_label(paper.points["d"].points[1]).check()
    marks = f"{paper.marks['a'] + paper.marks['c'] + 1:g} of 100 marks"
    expect(page.locator(".problem-tally")).to_contain_text(marks)
    question.get_by_role("link", name="Your progress").click()
    expect(page.locator("#by-chapter tr").last).to_contain_text(marks)
    expect(page.get_by_role("link", name="Problem 1: begun")).to_be_visible()
    for row in page.locator("#by-week tbody tr").all_inner_texts():
        assert re.search(r"0 of \d+$", row.strip())
    assert page.faults == []


def test_no_working_and_no_hint_is_published(site):
    files = [p for p in site.rglob("*") if p.suffix in (".html", ".md", ".ipynb", ".js", ".json")]
    texts = {path.read_bytes() for path in files}
    members = {}  # most are in every archive
    for archive in map(zipfile.ZipFile, site.rglob("*.zip")):
        assert not [name for name in archive.namelist() if "/course/" in name]
        members |= {(file.CRC, file.file_size): (archive, file) for file in archive.infolist()}
    texts |= {archive.read(file) for archive, file in members.values()}
    published = b"".join(texts)
    for page in sets.pages_with_problems(Book()):
        versions = [problem.for_book() for problem in sets.load(page).problems]
        hints = [hint for v in versions for a in v.answers.values() for hint in a.mistakes]
        points = " ".join(p for v in versions for part in v.points.values() for p in part.points)
        # The longest run of plain words, which no chapter will have by chance. Points are public.
        for secret in (" | ".join(version.key for version in versions), " | ".join(hints)):
            runs = [run.strip() for run in re.findall(r"[A-Za-z ,.]*", secret)]
            words = max((run for run in runs if run not in points), key=len, default="")
            assert not words or words.encode() not in published, words
