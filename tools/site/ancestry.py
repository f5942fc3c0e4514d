"""What surrounds a piece of a page. BeautifulSoup's `find_parent` builds a matcher at each call."""

from collections.abc import Collection

from bs4.element import PageElement


def is_within(piece: PageElement, tags: Collection[str], classes: Collection[str] = ()) -> bool:
    return any(
        up.name in tags or any(name in classes for name in up.attrs.get("class", ()))
        for up in piece.parents
    )
