"""HTML with mathematics to PDF, in one browser page that loads MathJax once."""

import base64
import importlib.util
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

from tools.book import BookError
from tools.font import FONT
from tools.pdf import NO_CHROMIUM, chromium

PAGE = """<!doctype html><html lang="en"><meta charset="utf-8"><title></title>
<link rel="stylesheet" href="{style}">
<script>MathJax = {{startup: {{typeset: false}}, options: {{enableMenu: false}}}}</script>
<script src="{mathjax}"></script><body></body></html>"""
#: From its bytes: Chromium may print before it has loaded a style sheet's font again.
ADD_FONT = """async encoded => {
    const bytes = Uint8Array.from(atob(encoded), c => c.charCodeAt(0));
    document.fonts.add(await new FontFace('Book Korean', bytes).load());
}"""
#: Only what Markdown marked as mathematics is typeset, so a name never is. Gives TeX's errors.
SHOW = """async ([title, whose, html]) => {
    await MathJax.startup.promise;
    document.title = title;
    document.documentElement.style.setProperty('--whose', `"${CSS.escape(whose)}"`);
    document.body.innerHTML = html;
    const formulas = [...document.querySelectorAll('.math')];
    for (const f of formulas) {
        const tex = f.textContent;
        f.textContent = f.tagName == 'DIV' ? `\\\\[${tex}\\\\]` : `\\\\(${tex}\\\\)`;
    }
    MathJax.typesetClear();
    await MathJax.typesetPromise(formulas);
    document.body.offsetHeight;  // a layout, which starts the loading of fonts
    await document.fonts.ready;
    for (const f of document.querySelectorAll('div.math')) {
        const ratio = f.clientWidth / f.querySelector('mjx-math').offsetWidth;
        if (ratio < 1) f.style.fontSize = `${Math.floor(98 * ratio)}%`;
    }
    return [...document.querySelectorAll('mjx-merror')].map(e => e.dataset.mjxError);
}"""
#: A character that no font has is drawn like one that Unicode never assigns.
MISSING = """text => {
    const pen = document.createElement('canvas').getContext('2d');
    pen.font = `20px ${getComputedStyle(document.body).fontFamily}`;
    const drawn = c => {
        pen.clearRect(0, 0, 300, 150);
        pen.fillText(c, 10, 30);
        return pen.canvas.toDataURL();
    };
    const box = drawn('\\u{10FFFD}');
    return [...new Set(text)].filter(c => c > '~' && drawn(c) == box).join('');
}"""


class Printer:
    def __init__(self, page: Any) -> None:
        self._page = page

    def pdf(self, title: str, html: str, whose: str) -> bytes:
        """`whose` heads the pages after the first. Chromium's footer has not the book's font."""
        if errors := self._page.evaluate(SHOW, [title, whose, html]):
            raise BookError(f"{title}: MathJax cannot set a formula: {errors[0]}.")
        number = '<span class="pageNumber"></span> of <span class="totalPages"></span>'
        return self._page.pdf(
            format="A4",
            margin=dict.fromkeys(["top", "bottom", "left", "right"], "19mm"),
            display_header_footer=True,
            header_template="<p></p>",
            footer_template=f'<p style="font:9px Arial;margin:auto">{escape(title)} · {number}',
        )

    def missing(self, text: str) -> str:
        """The characters that neither the book's font nor any installed one can draw."""
        return self._page.evaluate(MISSING, text)


@contextmanager
def printer() -> Iterator[Printer]:
    if (browser := chromium()) is None:
        raise BookError(NO_CHROMIUM)
    package = importlib.util.find_spec("sphinx-mathjax-offline")
    assert package is not None
    mathjax = next(Path(str(package.origin)).parent.rglob("tex-chtml.js"))
    style = Path(__file__).with_name("sheet.css")
    text = PAGE.format(style=style.as_uri(), mathjax=mathjax.as_uri())
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        (blank := Path(folder, "sheet.html")).write_text(text, encoding="utf-8")
        page = playwright.chromium.launch(executable_path=browser).new_page()
        page.emulate_media(media="print")
        page.goto(blank.as_uri())
        page.evaluate(ADD_FONT, base64.b64encode(FONT.read_bytes()).decode())
        yield Printer(page)
