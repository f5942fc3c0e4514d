"""The text cites by author and year, so the bibliography is labelled in the same way."""

from collections.abc import Iterable, Iterator
from typing import Any

from pybtex.backends.plaintext import Backend
from pybtex.plugin import register_plugin
from pybtex.style.formatting.plain import Style
from pybtex.style.labels import BaseLabelStyle

from tools.labels import cited_as


class AuthorsAndYear(BaseLabelStyle):
    def format_labels(self, sorted_entries: Iterable[Any]) -> Iterator[str]:
        return (" ".join(cited_as(entry)) for entry in sorted_entries)


class Book(Style):
    default_label_style = AuthorsAndYear


def setup(_app: Any) -> dict[str, bool]:
    register_plugin("pybtex.style.formatting", "book", Book, force=True)
    # Or each citation would look for it among all the installed packages.
    register_plugin("pybtex.backends", "plaintext", Backend, force=True)
    return {"parallel_read_safe": True}
