"""Print the built site as one book, with its solutions unfolded, to _build/book.pdf."""

import io
import json
import os
import shutil
import sys
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from tools.book import ROOT, Book
from tools.paper.binding import SPECK, Place, bind, places_in
from tools.paper.contents import INSIDE, front, imprint, outline

NO_CHROMIUM = (
    "Chromium was not found. Install it (on Debian: apt-get install chromium), or set "
    "RELCORE_CHROMIUM to the path of Chromium or Chrome."
)
PAPER = Path(__file__).with_name("paper")
SCALE, MARGIN = 0.8, 18  # the second in mm, on A4
WIDTH = int((210 - 2 * MARGIN) / 25.4 * 96 / SCALE)  # of the text, in the page's own pixels
FOOTER = """@page {{
    @bottom-left {{ content: {title}; font: 11px Arial, sans-serif; color: #595959; }}
    @bottom-right {{ content: counter(page); font: 13px Arial, sans-serif; }}
}}
@page :first {{ counter-increment: page {first}; }}"""
TITLE_PAGE = "@page :first { @bottom-left { content: none; } @bottom-right { content: none; } }"


def chromium() -> str | None:
    names = [os.environ.get("RELCORE_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    return next((path for name in names if name and (path := shutil.which(name))), None)


def pages() -> list[str]:
    """The book's pages, in order."""
    return [f"{page.name}.html" for page in Book().pages]


def prepare(page: Any, site: Path, name: str, names: list[str], part: str = "") -> None:
    """Open a page, laid out as it will be on paper. `part` is one that it begins."""
    page.set_viewport_size({"width": WIDTH, "height": 1200})
    page.emulate_media(media="print", color_scheme="light")
    page.goto((site / name).as_uri())
    page.add_style_tag(path=PAPER / "paper.css")
    roots = {"site": f"{site.as_uri()}/", "inside": INSIDE, "speckRoot": SPECK}
    settings = roots | {"names": names, "part": part}
    page.evaluate((PAPER / "prepare.js").read_text("utf-8"), settings)


def _print(page: Any, title: str, first: int) -> PdfReader:
    footer = FOOTER.format(title=json.dumps(title, ensure_ascii=False), first=first)
    page.add_style_tag(content=footer + (TITLE_PAGE if first == 1 else ""))
    margin = dict.fromkeys(["top", "bottom", "left", "right"], f"{MARGIN}mm")
    printed = page.pdf(format="A4", scale=SCALE, print_background=True, margin=margin)
    return PdfReader(io.BytesIO(printed))


def print_book(page: Any, site: Path, names: list[str], target: Path) -> None:
    book = Book()
    about, chapters = imprint(book), outline(book, site, names)
    places: dict[str, Place] = {}

    def print_front() -> PdfReader:
        page.goto("about:blank")
        page.set_content(front(about, chapters, {key: at.number for key, at in places.items()}))
        return _print(page, "Contents", 1)

    printed, part = [print_front()], ""  # once for its length, and again when the numbers are known
    for name, chapter in zip(names, chapters):
        first = 1 + sum(len(done.pages) for done in printed)
        prepare(page, site, name, names, chapter.part if chapter.part != part else "")
        printed.append(_print(page, chapter.heading.text, first))
        places |= places_in(printed[-1], name, first)
        part = chapter.part
    bind([print_front(), *printed[1:]], chapters, places, about, target)


if __name__ == "__main__":
    built = Path(sys.argv[1] if sys.argv[1:] else ROOT / "_build/html").resolve()
    if absent := [name for name in pages() if not (built / name).exists()]:
        sys.exit(f"{built / absent[0]} is missing. Run make book first.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium() or sys.exit(NO_CHROMIUM))
        print_book(browser.new_page(), built, pages(), ROOT / "_build/book.pdf")
    print("Open", ROOT / "_build/book.pdf")
