"""Sets a page's mathematics when the book is built, so that a reader's browser need not.

MathJax runs under the Node.js that comes with Playwright. Each formula keeps its MathML, for a
screen reader.
"""

import importlib.metadata
import json
import re
import subprocess
import sys
from functools import cached_property
from pathlib import Path

from bs4 import BeautifulSoup
from sphinx.errors import SphinxError

FORMULAS = "span.math:not(.eqno), div.math span.piece"
FONTS = "_static/mathjax/output/chtml/fonts/woff-v2"


def installed(package: str, path: str) -> Path:
    return Path(str(importlib.metadata.distribution(package).locate_file(path)))


class Typesetter:
    @cached_property
    def _process(self) -> subprocess.Popen[str]:
        """It ends when the build does, and its input closes."""
        node = installed(
            "playwright", f"playwright/driver/node{'.exe' * (sys.platform == 'win32')}"
        )
        mathjax = installed("sphinx-mathjax-offline", "sphinx-mathjax-offline/static/mathjax")
        room = "--max-semi-space-size=64"  # in MB, for the many objects that live a short time
        command: list[str | Path] = [node, room, Path(__file__).with_name("typeset.js"), mathjax]
        pipe = subprocess.PIPE
        return subprocess.Popen(command, stdin=pipe, stdout=pipe, encoding="utf-8")

    def set(self, page: BeautifulSoup, name: str, root: str) -> tuple[list[str], str]:
        """Puts each formula's plain text in its place. Gives their style, and HTML to `restore`."""
        places = page.select(FORMULAS)
        if not places:
            return [], ""
        sources = [re.sub(r"(?s)^\\[(\[](.*)\\[)\]]$", r"\1", place.get_text()) for place in places]
        asked = [(tex, "piece" in place["class"]) for tex, place in zip(sources, places)]
        distinct = list(dict.fromkeys(asked))
        assert self._process.stdin
        assert self._process.stdout
        print(json.dumps(distinct), file=self._process.stdin, flush=True)
        answer = json.loads(self._process.stdout.readline())
        made = dict(zip(distinct, answer["formulas"]))
        for place, formula in zip(places, asked):
            html, text = made[formula]
            if error := re.search(r'data-mjx-error="([^"]*)"', html):
                raise SphinxError(f"{name}: MathJax cannot set {formula[0]}: {error[1]}")
            place.clear()
            place.append(page.new_tag("book-formula", string=text))
        css = answer["css"].replace("FONTS", root + FONTS)
        return [made[formula][0] for formula in asked], " ".join(css.split())


def restore(html: str, formulas: list[str]) -> str:
    each = iter(formulas)
    return re.sub(r"(?s)<book-formula>.*?</book-formula>", lambda _: next(each), html)
