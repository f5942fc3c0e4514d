"""The book's outline, read from its site, and the title page and contents that show it."""

from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import yaml
from bs4 import BeautifulSoup, SoupStrainer, Tag

from tools.book import Book

#: While a page is printed, its links into the book lead here. binding.py then makes them internal.
INSIDE = "https://book.invalid/"

FRONT = """<!doctype html><html lang="en-GB"><meta charset="utf-8"><title>{title}</title><style>
body {{ margin: 0; color: #1a1a1a; font: 16px/1.45 Arial, "Liberation Sans", sans-serif; }}
.title {{ break-after: page; padding: 300px 40px 0; font-size: 22px; }}
.title h1 {{ padding-bottom: 24px; border-bottom: 6px solid #0072b2; font-size: 60px; line-height: 1.1; }}
.title small {{ display: block; margin-top: 420px; color: #595959; font-size: 15px; }}
h1, h2 {{ color: #0072b2; }}
h2 {{ margin: 26px 0 0; font-size: 21px; break-after: avoid; }}
.chapter {{ margin-top: 10px; break-inside: avoid; }}
.chapter > a {{ font-weight: 700; }}
.sections {{ columns: 2; column-gap: 32px; margin: 2px 0 0 24px; font-size: 14px; }}
a {{ display: flex; align-items: last baseline; gap: 6px; color: inherit; text-decoration: none; break-inside: avoid; }}
a i {{ flex: 1; min-width: 12px; border-bottom: 1px dotted #999; }}
a b {{ width: 1.8em; flex: none; font-weight: inherit; text-align: right; }}
</style><div class="title"><h1>{title}</h1><p>By {author}</p><small>© {year}. {licence}</small></div>
<h1>Contents</h1>{contents}</html>"""  # noqa: E501


class Heading(NamedTuple):
    text: str
    address: str  # a page of the site, and for a section its anchor


@dataclass(frozen=True)
class Chapter:
    part: str
    heading: Heading
    sections: list[Heading]


class Imprint(NamedTuple):
    title: str
    author: str
    year: str
    licence: str


def imprint(book: Book) -> Imprint:
    config = yaml.safe_load((book.root / "_config.yml").read_text("utf-8"))
    return Imprint(
        book.title, config["author"], config["copyright"], config["html"]["extra_footer"]
    )


def outline(book: Book, site: Path, names: list[str]) -> list[Chapter]:
    toc = yaml.safe_load((book.root / "_toc.yml").read_text("utf-8"))
    captions = ["", *(part["caption"] for part in toc["parts"] for _ in part["chapters"])]
    parts = {f"{page.name}.html": caption for page, caption in zip(book.pages, captions)}
    chapters = []
    for name in names:
        html = (site / name).read_text("utf-8")
        article = BeautifulSoup(html, "html.parser", parse_only=SoupStrainer("article"))
        title, *others = article.select("section > h1, section > h2")
        anchors = [str(h.select("a.headerlink")[0]["href"]) for h in others]
        sections = [Heading(_text(h), name + anchor) for h, anchor in zip(others, anchors)]
        chapters.append(Chapter(parts[name], Heading(_text(title), name), sections))
    return chapters


def _text(heading: Tag) -> str:
    return heading.get_text().removesuffix("#").replace(r"\(", "").replace(r"\)", "").strip()


def front(about: Imprint, chapters: list[Chapter], numbers: Mapping[str, int]) -> str:
    """A number's column has a fixed width, so the length does not depend on the numbers."""

    def line(heading: Heading) -> str:
        text, number = escape(heading.text), numbers.get(heading.address, 0)
        return f'<a href="{INSIDE}{heading.address}"><span>{text}</span><i></i><b>{number}</b></a>'

    contents = ""
    for part, members in groupby(chapters, lambda chapter: chapter.part):
        contents += f"<h2>{escape(part)}</h2>" if part else ""
        for chapter in members:
            sections = f'<div class="sections">{"".join(map(line, chapter.sections))}</div>'
            contents += f'<div class="chapter">{line(chapter.heading)}{sections}</div>'
    fields = {name: escape(str(value)) for name, value in about._asdict().items()}
    return FRONT.format(contents=contents, **fields)
