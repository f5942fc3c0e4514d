"""Puts the decks in the site, and a link to each under its chapter's title."""

from pathlib import Path
from typing import Any

from sphinx.errors import SphinxError

from tools.book import BookError, Page
from tools.labels import Labels
from tools.runs import Runs
from tools.slides import folder, source
from tools.slides.deck import Deck
from tools.slides.material import Material


class Decks:
    def make(self, _app: Any, runs: Runs, labels: Labels, published: list[Page]) -> None:
        """Before any page is read, so that a fault in a deck stops the build early."""
        self.book = runs.book
        try:
            self.decks = {
                page: Deck(Material(page, runs.outputs[page.name], labels)).html()
                for page in source.with_decks(self.book)
                if page in published
            }
        except BookError as error:
            raise SphinxError(str(error)) from None
        self.addresses = {page.name: folder.address(page) for page in self.decks}

    def outdated(self, _app: Any, env: Any, *_: Any) -> list[str]:
        """The pages that have gained or lost a deck since the last build."""
        before: set[str] = getattr(env, "book_decks", set())
        env.book_decks = set(self.addresses)
        return sorted((before ^ env.book_decks) & env.found_docs)

    def offer(self, _app: Any, name: str, _template: str, context: dict[str, Any], _: Any) -> None:
        if name in self.addresses:
            link = f'<a href="{context["pathto"](self.addresses[name], 1)}">its slides</a>'
            line = f'<p class="take-away">To teach this chapter, open {link}.</p>'
            context["body"] = context["body"].replace("</h1>", f"</h1>\n{line}", 1)

    def write(self, app: Any, error: Exception | None) -> None:
        if error is None and app.builder.format == "html":
            folder.write(self.book, self.decks, Path(app.outdir))


def setup(app: Any) -> dict[str, bool]:
    decks = Decks()
    app.connect("chapters-run", decks.make)
    app.connect("env-get-outdated", decks.outdated)
    app.connect("html-page-context", decks.offer, priority=890)  # so that it ends up second
    app.connect("build-finished", decks.write)
    return {"parallel_read_safe": True}
