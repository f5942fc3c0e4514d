"""Rebuild one page in _build/preview, apart from the site: python -m tools.preview corrosion"""

import sys

from jupyter_book.sphinx import build_sphinx

from tools.book import Book, BookError
from tools.problems.sets import publish
from tools.runs import Runs


def preview(book: Book, name: str) -> int:
    """The other pages are built the first time only, from their stored outputs."""
    page = book.page(name)
    publish(book, [page])
    if page.is_chapter:
        Runs(book).run([page])  # here, so that a failing cell is reported without Sphinx's trace
    site = book.root / "_build" / "preview" / "html"
    status = build_sphinx(
        book.root,
        site,
        noconfig=True,
        path_config=book.root / "_config.yml",
        confoverrides={
            "external_toc_path": str(book.root / "_toc.yml"),
            "book_preview": page.name,
            "latex_individualpages": False,  # Jupyter Book's own command always passes this
            "nitpicky": True,
        },
        quiet=True,
        warningiserror=True,
        keep_going=True,
    )
    if (built := site / f"{page.name}.html").exists() and not isinstance(status, Exception):
        print("Open", built.as_uri())
    return int(status != 0)


if __name__ == "__main__":
    try:
        if len(sys.argv) != 2:
            raise BookError("Name one page, as in: make preview CHAPTER=corrosion")
        sys.exit(preview(Book(), sys.argv[1]))
    except BookError as error:
        sys.exit(str(error))
