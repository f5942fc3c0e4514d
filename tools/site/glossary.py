"""Links each term to the glossary at its first use in a chapter, and its entry to its passage."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from bs4 import BeautifulSoup, Tag
from bs4.element import NavigableString
from sphinx.util.logging import getLogger

from tools.book import Page
from tools.labels import Labels
from tools.site.ancestry import is_within

GLOSSARY = "book/reference/glossary"
ROW = re.compile(r"(?m)^\| \{ref\}`(.+?) <(.+?)>` \| (.+?) \|")
#: Terms that are also everyday words. One is linked only where the text marks it as a term.
EVERYDAY = """action adequate arrangement array basis batch bounds branch cell check chord
    complement component coupling cut density element elastic event family flexibility frame
    gradient hazard independent indicator intersection kernel kink knee ledger level location
    mean mesh node noise overlap parameter plastic precision prior pulse reading residual
    resistance rise risk run sample scale seed shear spacing state step stress surface union web
    window"""
NOT_PROSE = ["a", "code", "pre", "book-formula", "script", "style", "summary", "form", "thead"]
PASSAGES = ["p", "li", "dt", "dd", "td", "h1", "h2", "h3", "h4"]


class Term(NamedTuple):
    title: str
    page: Page
    section: str  # where to begin looking for it
    meaning: str

    @property
    def anchor(self) -> str:
        plain = unicodedata.normalize("NFKD", self.title).encode("ascii", "ignore").decode()
        return "term-" + re.sub(r"\W+", "-", plain.lower()).strip("-")

    @property
    def names(self) -> list[str]:
        """What stands in brackets only tells two entries apart."""
        return re.sub(r" \(.*?\)", "", self.title).split("; ")


def pattern(name: str) -> str:
    """In either case and number, with any hyphen or apostrophe."""
    words = [re.escape(word).replace("'", "['’]") for word in re.split(r"[ –-]", name)]
    ending = re.sub(r"(?<!s)s$", "", words.pop())
    ending = ending[:-1] + "(?:y|ies)" if ending.endswith("y") else ending + "(?:e?s)?"
    return r"(?<![\w-])" + r"[\s–-]+".join([*words, ending]) + r"(?![\w-])"


class Glossary:
    def __init__(self, labels: Labels) -> None:
        source = labels.book.root / f"{GLOSSARY}.md"
        rows = ROW.findall(source.read_text("utf-8")) if source.exists() else []
        self.terms = [Term(title, labels.by_name[to].page, to, said) for title, to, said in rows]
        names = {name: term for term in reversed(self.terms) for name in term.names}
        self._names = sorted(names.items(), key=lambda pair: -len(pair[0]))
        self._first_words: dict[str, list[tuple[re.Pattern[str], str, Term]]] = {}
        for name, term in self._names:
            entry = re.compile(pattern(name), re.I), name.lower(), term
            self._first_words.setdefault(_key(name), []).append(entry)

    def lead_to_passages(self, page: BeautifulSoup) -> None:
        """On the glossary's own page."""
        rows = [row for row in page.select("tbody tr") if row.select("td:first-child a")]
        for row, term in zip(rows, self.terms, strict=True):
            link = row.select("a")[0]
            row["id"] = term.anchor
            link["href"] = f"{str(link['href']).partition('#')[0]}#{term.anchor}"

    def mark_passages(self, page: BeautifulSoup, name: str) -> None:
        """Where a term is taught: its first use in italics or bold, or in a heading, or at all."""
        every = [(tag, tag.get_text()) for tag in page.find_all(["em", "strong", *PASSAGES])]
        for term in (term for term in self.terms if term.page.name == name):
            start = page.find(id=term.section)
            within = start.find_parent("section") if isinstance(start, Tag) else None
            wanted = re.compile("|".join(map(pattern, term.names)), re.I)
            found = [tag for tag, text in every if wanted.search(text)]
            if within and within.find_parent("section"):
                found = [tag for tag in found if any(up is within for up in tag.parents)]
            if not found:
                getLogger(__name__).warning(f"{name} never uses the glossary's term {term.title}.")
                continue
            best = min(found, key=lambda tag: _rank(tag, wanted))
            passage = best if best.name in PASSAGES else best.find_parent(PASSAGES) or best
            passage.insert(0, page.new_tag("span", id=term.anchor, attrs={"class": "taught"}))

    def link_first_uses(self, page: BeautifulSoup, address: str) -> None:
        seen: set[Term] = set()
        for text in list(page.find_all(string=True)):
            if type(text) is not NavigableString or not is_within(text, ["p", "li", "dd"]):
                continue
            if is_within(text, NOT_PROSE, ["admonition-title", "relcore-ledger"]):
                continue
            pieces: list[str | Tag] = []
            done = 0
            for use, term in self._uses(text, seen):
                link = page.new_tag("a", href=f"{address}#{term.anchor}", string=use[0])
                link["class"] = "term"
                if "$" not in term.meaning:
                    link["title"] = term.meaning.replace("`", "")
                pieces += [text[done : use.start()], link]
                done = use.end()
            if pieces:
                text.replace_with(*pieces, text[done:])

    def _uses(self, text: NavigableString, seen: set[Term]) -> Iterator[tuple[re.Match[str], Term]]:
        """The longest name wins, so that "design point" is no use of "point"."""
        done, is_marked = 0, text.parent is not None and text.parent.name in ("em", "strong")
        for word in re.finditer(r"\w+", text):
            for wanted, name, term in self._first_words.get(_key(word[0]), []):
                if word.start() >= done and (use := wanted.match(text, word.start())):
                    done = use.end()
                    is_term = name not in EVERYDAY.split() or (is_marked and use[0] == text)
                    if is_term and term not in seen:
                        seen.add(term)
                        yield use, term


def _key(name: str) -> str:
    return re.split(r"\W", name.lower())[0][:3]


def _rank(tag: Tag, wanted: re.Pattern[str]) -> int:
    """A term that is marked as one is being defined. A chapter's opening only announces."""
    if tag.name in ("em", "strong"):
        return 0 if wanted.fullmatch(tag.get_text().strip(" .:")) else 2
    if tag.name.startswith("h"):
        return 1 if tag.name != "h1" else 5
    section = tag.find_parent("section")
    return 3 if section and section.find_parent("section") else 4
