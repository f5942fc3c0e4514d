"""Where a notebook's links point, so that none is dead in the place where it is read."""

import posixpath
from collections.abc import Mapping
from dataclasses import dataclass
from urllib.parse import quote

from tools.book import Page


@dataclass(frozen=True)
class Links:
    """The links of one notebook.

    A notebook in the book's tree has no `bundle`. For one that is downloaded with only its own
    files, it maps their paths in the book to their paths beside the notebook.
    """

    page: Page
    bundle: Mapping[str, str] | None = None

    def to(self, text: str, file: str | None = None, on_site: str | None = None) -> str:
        """A link to a file of the book or a place on its site; plain text if neither is in reach.

        A web address comes before a path in the tree, because it also works on Colab.
        """
        book = self.page.book
        if on_site and book.site:
            address = f"{book.site}/{on_site}"
        elif file and self.bundle and file in self.bundle:
            address = quote(self.bundle[file])
        elif file and book.forge:
            address = f"{book.forge}/blob/{quote(book.branch)}/{quote(file)}"
        elif file and self.bundle is None:
            address = quote(posixpath.relpath(file, posixpath.dirname(self.page.name)))
        else:
            return text
        return f"[{text}]({address})"
