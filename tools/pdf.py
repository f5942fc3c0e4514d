"""Print the built book, with its solutions unfolded, to _build/book.pdf."""

import io
import os
import shutil
import sys
from html import escape
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright
from pypdf import PdfWriter

from tools.book import ROOT, Book

NO_CHROMIUM = (
    "Chromium was not found. Install it (on Debian: apt-get install chromium), or set "
    "RELCORE_CHROMIUM to the path of Chromium or Chrome."
)
#: On paper the solutions and the ledgers' claims are open, and a link to a local file is just text.
FOR_PAPER = """async () => {
    await window.MathJax?.startup?.promise;
    document.querySelectorAll('.toggle-hidden').forEach(e => e.classList.remove('toggle-hidden'));
    document.querySelectorAll('.relcore-ledger details')
        .forEach(d => /claims/.test(d.innerText) ? d.open = true : d.remove());
    document.querySelectorAll('a[href]')
        .forEach(a => a.protocol == 'file:' && a.removeAttribute('href'));
    const heading = document.querySelector('article h1').cloneNode(true);
    heading.querySelector('.headerlink')?.remove();
    return heading.textContent;
}"""


def chromium() -> str | None:
    names = [os.environ.get("RELCORE_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    return next((path for name in names if name and (path := shutil.which(name))), None)


def pages() -> list[str]:
    """The book's pages, in order."""
    return [f"{page.name}.html" for page in Book().pages]


def print_book(page: Any, site: Path, names: list[str], target: Path) -> None:
    book = PdfWriter()
    for name in names:
        page.goto((site / name).as_uri())
        title = page.evaluate(FOR_PAPER)
        number = '<span class="pageNumber"></span>'
        footer = f'<p style="font-size:8px;margin:auto">{escape(title)} · {number}</p>'
        printed = page.pdf(
            format="A4",
            scale=0.8,
            print_background=True,
            margin=dict.fromkeys(["top", "bottom", "left", "right"], "18mm"),
            display_header_footer=True,
            header_template="<p></p>",
            footer_template=footer,
        )
        book.append(io.BytesIO(printed), outline_item=title)
    book.write(target)


if __name__ == "__main__":
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium() or sys.exit(NO_CHROMIUM))
        print_book(browser.new_page(), ROOT / "_build/html", pages(), ROOT / "_build/book.pdf")
    print("Open", ROOT / "_build/book.pdf")
