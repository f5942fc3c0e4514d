"""What the prose can refer to: pages, sections, figures, equations, exercises and cited works."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from markdown_it.renderer import RendererHTML
from markdown_it.tree import SyntaxTreeNode
from myst_parser.config.main import MdParserConfig
from myst_parser.parsers.mdit import create_md_parser
from pybtex.backends.plaintext import Backend
from pybtex.database import BibliographyData, Entry, parse_file
from pybtex.richtext import Text
from pybtex.style.formatting.plain import Style

from tools.book import Book, Page

#: The directives that are numbered within a chapter. Each also names the tag of its cell.
BOXES = ("example", "exercise", "problem")

_style = cache(Style)  # making one searches every installed package for plug-ins


class Label(NamedTuple):
    page: Page
    text: str  # what a reference to it reads, as on the site
    anchor: str
    listing: str = ""  # the file that a section shows, which its own source only names


class Directive(NamedTuple):
    name: str
    argument: str
    options: dict[str, str]
    body: str


def blocks(book: Book, text: str) -> list[SyntaxTreeNode]:
    return _parser(frozenset(book.syntax.enable_extensions))(text)


@cache
def _parser(extensions: frozenset[str]) -> Callable[[str], list[SyntaxTreeNode]]:
    """A build asks for each text several times."""
    parser = create_md_parser(MdParserConfig(enable_extensions=set(extensions)), RendererHTML)
    return cache(lambda text: SyntaxTreeNode(parser.parse(text + "\n")).children)


def directive(block: SyntaxTreeNode) -> Directive | None:
    if block.type not in ("fence", "colon_fence"):
        return None
    if not (head := re.fullmatch(r"\{(\S+)\}\s*(.*)", block.info.strip())):
        return None
    option = r"(?m):([\w-]+):(.*)\n"
    options, body = {}, block.content
    while found := re.match(option, body):
        options[found[1]], body = found[2].strip(), body[found.end() :]
    return Directive(head[1], head[2], options, body)


def _listing(page: Page, heading: SyntaxTreeNode) -> str:
    block = heading
    while (after := block.next_sibling) and (block := after).type != "heading":
        if (found := directive(block)) and found.name == "literalinclude":
            return page.in_book(found.argument)
    return ""


class Numbering:
    """Gives each figure, equation and box of a page its number, in the order of reading."""

    def __init__(self, page: Page) -> None:
        self._prefix = f"{page.mark}." if page.mark else ""
        self._counts: Counter[str] = Counter()

    def next(self, kind: str) -> str:
        self._counts[kind] += 1
        number = f"{self._prefix}{self._counts[kind]}"
        return {"figure": f"Fig. {number}", "equation": f"({number})"}.get(
            kind, f"{kind.capitalize()} {number}"
        )


class Labels:
    """All of a book's labels and cited works."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.by_name = {name: label for page in book.pages for name, label in self._of(page)}

    def _of(self, page: Page) -> Iterator[tuple[str, Label]]:
        numbering = Numbering(page)
        for cell in page.myst.cells:
            if figure := cell.metadata.get("mystnb", {}).get("figure"):
                name = figure.get("name", "")
                yield name, Label(page, numbering.next("figure"), name)
            if cell.cell_type == "markdown":
                yield from self._in_prose(page, cell.source, numbering)

    def _in_prose(self, page: Page, text: str, numbering: Numbering) -> Iterator[tuple[str, Label]]:
        for block in (part for top in blocks(self.book, text) for part in top.walk()):
            if block.type == "myst_target" and (after := block.next_sibling):
                if after.type == "heading":
                    title = after.children[0].content
                    yield block.content, Label(page, title, block.content, _listing(page, after))
            elif block.type == "math_block_label":
                yield block.info, Label(page, numbering.next("equation"), f"equation-{block.info}")
            elif found := directive(block):
                if found.name in BOXES:
                    name = found.options.get("label", "")
                    yield name, Label(page, numbering.next(found.name), name)
                yield from self._in_prose(page, found.body, numbering)

    @cached_property
    def works(self) -> BibliographyData:
        works = BibliographyData()
        for path in self.book.bibliographies:
            works.add_entries(parse_file(path, encoding="utf-8").entries.items())
        return works

    def citation(self, key: str) -> tuple[str, str]:
        """The authors and the year, as the text names a work."""
        return cited_as(self.works.entries[key])

    def reference(self, key: str) -> str:
        """A work's entry in a list of references, in the style of the site's."""
        entry = _style().format_entry(key, self.works.entries[key]).text.render(Backend())
        return re.sub(r"\\url\s*", "", entry)


def cited_as(work: Entry) -> tuple[str, str]:
    names = [
        str(Text.from_latex(" ".join([*person.prelast_names, *person.last_names])))
        for person in work.persons["author"]
    ]
    return " and ".join(names) if len(names) < 3 else f"{names[0]} et al.", work.fields["year"]
