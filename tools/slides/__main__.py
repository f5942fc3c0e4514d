"""Build one deck apart from the site, check it, and draw it: python -m tools.slides corrosion"""

import argparse
import re
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

from tools.book import Book, BookError, Page
from tools.labels import Labels
from tools.notebook import has_current_code
from tools.pdf import NO_CHROMIUM, chromium
from tools.runs import Runs, stored_outputs
from tools.slides import folder, review, source
from tools.slides.deck import Deck
from tools.slides.material import Material


def material_of(page: Page) -> Material:
    """From the stored notebook, unless the chapter's code has changed since."""
    if not page.is_chapter:
        raise BookError(f"{page.name} is no chapter, so it can have no deck.")
    if has_current_code(page):
        return Material(page, stored_outputs(page), Labels(page.book))
    runs = Runs(page.book)
    runs.run([page])
    return Material(page, runs.outputs[page.name], Labels(page.book))


def look(page: Page, site: Path) -> list[str]:
    """What a browser finds wrong."""
    found: list[str] = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium() or sys.exit(NO_CHROMIUM))
        tab = browser.new_page()
        tab.route(re.compile("^https?:"), lambda route: route.abort())
        tab.on("pageerror", lambda error: found.append(f"script error: {error}"))
        tab.on("requestfailed", lambda request: found.append(f"not in the site: {request.url}"))
        review.visit(tab, (site / folder.address(page)).as_uri())
        found += [f"{source.place(page, line)}: {fault}" for line, fault in review.faults(tab)]
        for sheet in review.contact_sheets(tab, site):
            print("Look at", sheet)
    return found


def main() -> int:
    parser = argparse.ArgumentParser("python -m tools.slides", description=__doc__)
    parser.add_argument("chapter", help="its short name, such as corrosion")
    parser.add_argument("--list", action="store_true", help="list what the deck can use")
    arguments = parser.parse_args()
    page = Book().page(arguments.chapter)
    material = material_of(page)
    if arguments.list:
        print(*material.catalogue(), sep="\n")
        return 0
    site = page.book.root / "_build" / "slides" / page.stem
    folder.write(page.book, {page: Deck(material).html()}, site)
    folder.write_static(page.book, site)
    print("Open", (site / folder.address(page)).as_uri())
    faults = source.broken_rules(page) + look(page, site)
    print(*faults or ["No faults."], sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except BookError as error:
        sys.exit(str(error))
