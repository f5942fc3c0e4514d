"""Joins printed pages into one PDF, with bookmarks and with links that stay inside it."""

from collections.abc import Mapping
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote

from pypdf import PdfReader, PdfWriter
from pypdf.constants import PageLabelStyle
from pypdf.generic import ArrayObject, Destination, Fit, NameObject, TextStringObject

from tools.paper.contents import INSIDE, Chapter, Heading, Imprint

#: The links by which prepare.js marks where each anchor falls.
SPECK = "https://anchor.invalid/"
HEADROOM = 12  # points that a viewer shows above an anchor


class Place(NamedTuple):
    number: int  # of the page, counted from 1
    top: float

    @property
    def view(self) -> Fit:
        return Fit.xyz(top=self.top)


def places_in(printed: PdfReader, name: str, first: int) -> dict[str, Place]:
    """Where a page of the site and each of its anchors fall, if it begins on page `first`.

    The specks that marked the anchors are taken out.
    """
    places = {name: Place(first, float(printed.pages[0].mediabox.top))}
    for number, page in enumerate(printed.pages, first):
        links = ArrayObject()
        for reference in page.annotations or []:
            link = reference.get_object()
            if (uri := _uri(link)).startswith(SPECK):
                place = Place(number, float(link["/Rect"][3]) + HEADROOM)
                places.setdefault(f"{name}#{unquote(uri.removeprefix(SPECK))}", place)
            else:
                links.append(reference)
        page[NameObject("/Annots")] = links
    return places


def _uri(link: Any) -> str:
    return link["/A"].get("/URI", "") if "/A" in link else ""


def bind(
    printed: list[PdfReader],
    chapters: list[Chapter],
    places: Mapping[str, Place],
    about: Imprint,
    target: Path,
) -> None:
    book = PdfWriter()
    for page in (page for part in printed for page in part.pages):
        book.add_page(page)
    _turn_links_inwards(book, places)
    _add_bookmarks(book, chapters, places)
    book.set_page_label(0, len(book.pages) - 1, PageLabelStyle.DECIMAL, start=1)
    book.add_metadata({"/Title": about.title, "/Author": about.author, "/Subject": about.licence})
    book.root_object[NameObject("/Lang")] = TextStringObject("en-GB")
    book.page_mode = "/UseOutlines"
    book.write(target)


def _turn_links_inwards(book: PdfWriter, places: Mapping[str, Place]) -> None:
    """A link to something that is not printed, such as folded code, leads to its chapter."""
    links: list[Any] = [link.get_object() for page in book.pages for link in page.annotations or []]
    sheets: list[Any] = [page.indirect_reference for page in book.pages]
    for link in links:
        if (uri := _uri(link)).startswith(INSIDE):
            address = unquote(uri.removeprefix(INSIDE))
            place = places.get(address) or places[address.partition("#")[0]]
            spot = Destination(address, sheets[place.number - 1], place.view)
            link[NameObject("/Dest")] = ArrayObject(spot.dest_array)
            del link["/A"]


def _add_bookmarks(book: PdfWriter, chapters: list[Chapter], places: Mapping[str, Place]) -> None:
    def mark(heading: Heading, parent: Any, is_open: bool = False) -> Any:
        place = places[heading.address]
        return book.add_outline_item(
            title=heading.text,
            page_number=place.number - 1,
            parent=parent,
            fit=place.view,
            is_open=is_open,
        )

    book.add_outline_item(title="Contents", page_number=1)
    for part, group in groupby(chapters, lambda chapter: chapter.part):
        members = list(group)
        above = mark(Heading(part, members[0].heading.address), None, True) if part else None
        for chapter in members:
            parent = mark(chapter.heading, above)
            for section in chapter.sections:
                mark(section, parent)
